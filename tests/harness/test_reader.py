import math
import re

import numpy as np
import pytest

from pycond import InputError
from pycond.harness import compare, read_numbers
from pycond.harness.reading.numbers import parse_numbers


def parse(text, **options):
    return parse_numbers(text.split("\n"), "f", **options)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1.5D+02 1.5d-2 2.5Q+01 .5 5. +7", [150, 0.015, 25, 0.5, 5, 7]),
        ("1.0-100 -0.1234+101", [1e-100, -0.1234e101]),
        ("-1.234E+00-2.345E-01", [-1.234, -0.2345]),
        ("  1.234-100.567", [1.234, -100.567]),
        ("0.1234-100-0.5678-101", [0.1234e-100, -0.5678e-101]),
        ("  12-1.500", [12, -1.5]),
        ("3*1.5, 2*7 4.0 /", [1.5, 1.5, 1.5, 7, 7, 4]),
        ("&RUN\n X= 2*1.00000000    ,  2.5 ,\n N=3 ,\n /", [1, 1, 2.5, 3]),
        (" (1.0,-2.0) (3.5,4.5)\n (5.0,6.0) (7.5,8.5)", [1, -2, 3.5, 4.5, 5, 6, 7.5, 8.5]),
        ("1.0 2.0 3.0\n4.0\n\n5.0 6.0", [1, 2, 3, 4, 5, 6]),
        ("u (m/s)  T1  W/M**2  FOR003.DAT\n-----\n1.0 2.0", [1, 2]),
        ("DELTA=3.5E-07, TS: 110°C at 2.5m/s", [3.5e-7, 110, 2.5]),
        ("Run of 12/06/1991 at 10:22:05, v1.2\n1.0", [1]),
        ("2026-12-20 10:22:05.25\n1.0", [1]),
        ("4.3210-3 2.5+4 30.+6-1.0-12", [4.321e-3, 2.5e4, 30e6, -1e-12]),
        ("12.5-100", [12.5, -100]),
        ("0.4321E 03 0.125D-01", [432.1, 0.0125]),
        ("(1.25-2.5j) (-3j) 1 + 2.5i", [1.25, -2.5, 0, -3, 1, 2.5]),
        ("X = - 2.0", [-2]),
        ("P.....12.50 N . . . 3 T1000.5 DELTA-1.5E-3", [12.5, 3, 1000.5, -1.5e-3]),
        ("1SUMMARY OF 53 CALLS", [53]),
        ("1summary of 53 calls\n 2.5", [53, 2.5]),
        ("*** RESULTS ***\nU inf = 2.0", [2]),
        ("# 9.0 9.0\n1.0 2.0", [1, 2]),
        ("   1,50000000       2,25000000E-03", [1.5, 2.25e-3]),
        ("u\n1,5\n2,25", [1.5, 2.25]),
        ("i,j\n1,5\n2,25", [1, 5, 2, 25]),
        ("1,05\n2,25", [1.05, 2.25]),
        ("a;b\n1 234,5;−2,5E-3\n1.234,5;0,5", [1234.5, -2.5e-3, 1234.5, 0.5]),
        ('a,b\n"1,234.5",2.0\n3.5,1.0-100', [1234.5, 2, 3.5, 1e-100]),
        ("sep=;\na;b\n1.5;2.5", [1.5, 2.5]),
        ("| a | b |\n|---|---|\n| 1.5 | 2.5 |\n| 3.5 | 4.5 |", [1.5, 2.5, 3.5, 4.5]),
    ],
)
def test_reads(text, values):
    assert parse(text).values.tolist() == values


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("100.123200.456", [100.123, 200.456]),
        ("0.1234E+010.5678E+02", [1.234, 56.78]),
        ("  1.50   2.250\n100.123200.456", [1.5, 2.25, 100.12, 3200.456]),
        ("  11 99.500\n  12100.123", [11, 99.5, 12, 100.123]),
        ("  1  2\n100200", [1, 2, 100, 200]),
        ("   1.500  12\n   1.500-100", [1.5, 12, 1.5, -100]),
    ],
)
def test_columns_that_touch_without_a_sign_are_cut_with_a_note(text, values):
    numbers = parse(text)
    assert numbers.values.tolist() == values
    assert "columns touch" in numbers.notes[0]


@pytest.mark.parametrize(
    "line",
    [
        "1.23O5E-04", "l.234", "1.2.3", "1O5", "1.25100.125", "1_000.5", "1.0Q-400", "1.0E+400",
        "99999999999*1.0", "v1.2", "FOR003.DAT",
    ],
)  # fmt: skip
def test_what_is_not_clearly_a_number_is_a_word_and_must_be_the_same(line):
    for text in ("X = {} 2.0", "{} 2.0 3.0", "a,b\n1.0,2.0\n{},2.0"):
        one = parse(text.format(line))
        assert compare(one, one)
        assert not compare(one, parse(text.format(re.sub("[1-9]", "7", line, count=1))))


def test_repeat_counts_are_bounded():
    with pytest.raises(InputError, match="repeat counts"):
        parse("9999999*1.0 9999999*1.0")


def test_stray_control_characters_are_blanks_but_binary_is_refused(tmp_path):
    (tmp_path / "out").write_bytes(b"NAME" + bytes(200) + b" X = 1.5\n")
    assert read_numbers(tmp_path / "out").values.tolist() == [1.5]
    np.arange(100).tofile(tmp_path / "out")
    with pytest.raises(InputError, match="not a text file"):
        read_numbers(tmp_path / "out")


def test_widths_settle_what_is_ambiguous():
    numbers = parse("three columns\n1.25100.125-12\n1.50 12.500  3", widths=[4, 7, 3])
    assert numbers.values.tolist() == [1.25, 100.125, -12, 1.5, 12.5, 3]
    assert parse("  12.500-102", widths=[12]).values.tolist() == [12.5e-102]


@pytest.mark.parametrize(
    "text",
    [
        "1.0 ******", "  1.000*******", "*******  1.000", "  12.500\n********", "X = ****",
        "depth ****** m",
        "1.0 NaN", "-nan(ind)", "+Infinity", "residual inf", "1.#INF", "a,b\n1.0,#DIV/0!",
        "* NU = ***** *", "TITLE\n" + "*" * 24 + "\n" + "   1.000" * 3, "-1.000-Infinity",
        "   1.5 m\n****** m", "X =\n*******", "Inf Inf", "-Inf-Inf",
        "ENERGY Infinity EV", "E " + "*" * 20 + " HARTREE", "1.25 2.50\n**** ****",
        "depth********", " *****   101.6965      6.2599270E-08", "*****NU = *****",
    ],
)  # fmt: skip
def test_overflow_and_nan_are_kept_as_faults(text):
    numbers = parse(text)
    assert (~np.isfinite(numbers.values) & ~numbers.is_label).any()


@pytest.mark.parametrize(
    "text",
    [
        "*" * 40, "*** RESULTS ***", "***** WARNING 12", "0*** USER MESSAGE 225", "x**2 + W/M**2",
        "****** one / two ********", "** 3 **", "=======\n**      **", "NOTE **** this ****",
        "p = 0.001 ***", "Inf norm = 2.0", "from zero to infinity", "info = 0", "L-inf 2.0",
        "   1.0000000E+00   100.0\n *****  1.6353733E-06          10", "*****NU = *****   280.9",
        "TITLE\n" + "*" * 32 + "\n" + "   1.000" * 4, "NaN checks passed",
        "**** ****** **  PROGRAM STARTED", "C***** note", "10 ** 3", "5 |******", "no NaN found",
        "Infinity norm", "********** 1 **********", "RST. INF. IS SAVED",
        "MODE " + "*" * 22 + " N A M E S " + "*" * 13,
    ],
)  # fmt: skip
def test_stars_and_names_outside_a_number_s_place_are_text(text):
    numbers = parse(f"{text}\n\n1.0")
    assert compare(numbers, numbers)


def test_one_comma_between_digits_is_not_settled_silently():
    assert "two whole numbers" in parse("1,5\n2,25").notes[0]
    assert "decimal mark" in parse("a;b\n1,234;5,678").notes[0]


@pytest.mark.parametrize(
    ("token", "unit"),
    [("1.234", 1e-3), ("0.123E-02", 1e-5), ("1.50D+03", 10), ("1.0-100", 1e-101), ("5.", 1),
     ("1e5", 1e5), ("1.+100", 1e100), ("12", 0.499999)],
)  # fmt: skip
def test_last_printed_place(token, unit):
    assert math.isclose(parse(token).units[0], unit, rel_tol=1e-15, abs_tol=0)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Title\n u (m/s)  T (C)\n1.0 2.0", ("u", "T")),
        ("# x y\n1.0 2.0", ("x", "y")),
        ("wall heat   film depth\n1.0 2.0", ("wall heat", "film depth")),
        ("Report 2024,,\n\nu,T,y\nm/s,C,m\n1.0,2.0,3.0", ("u", "T", "y")),
        (",u\n0,1.5", ("", "u")),
    ],
)
def test_column_names(text, names):
    assert parse(text).names == names


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_files_as_they_are_saved(tmp_path, encoding, ending):
    path = tmp_path / "FOR003.DAT"
    path.write_bytes(ending.join(["\fT (°C)  y", " 100.5 1.0D-07", "\x1a"]).encode(encoding))
    assert read_numbers(path).table().tolist() == [[100.5, 1e-7]]
