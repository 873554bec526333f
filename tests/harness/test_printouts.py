"""Whole printouts: layouts, words, alignment, noise and the report."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from pycond import InputError
from pycond.harness import Tolerance, compare

TABLE = " 1  0.250  1.375\n 2  0.500  2.625\n 3  0.750  3.875"
PAIRS = tomllib.loads(Path(__file__).with_name("pairs.toml").read_text("utf-8"))


@pytest.fixture
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def compared(reference, candidate, *tolerance, noise=None, **options):
        for name, text in (("ref", reference), ("new", candidate), ("again", noise or "")):
            Path(name).write_text(text.replace("TABLE", TABLE), encoding="utf-8")
        return compare("ref", "new", *tolerance, noise=noise and "again", **options)

    return compared


@pytest.fixture
def pair(texts):
    def compared(name):
        reference, control = PAIRS[name]["reference"], "carriage_control" in PAIRS[name]
        return texts(reference, PAIRS[name].get("candidate", reference), carriage_control=control)

    return compared


@pytest.mark.parametrize("name", PAIRS)
def test_each_pair_gets_its_verdict(pair, name):
    assert pair(name).agrees is PAIRS[name]["agrees"]


def test_a_missing_line_does_not_misalign_the_rest(pair):
    outcome = pair("dropped-line-location")
    assert outcome.problems == ("1 missing line\nmissing: line 2 of ref",)
    assert (outcome.differing, outcome.first.reference_line, outcome.first.candidate) == (
        1,
        5,
        "3.50",
    )
    assert [" ".join(line.split()) for line in outcome.excerpt[1:]] == [
        "1 STEPS = 40 1 STEPS = 40",
        "2 CALLS = 91 <",
        "3 SAVED = 91 2 SAVED = 91",
        "4 JACOBIANS = 7 3 JACOBIANS = 7",
        "5 T = 2.50 | 4 T = 3.50",
    ]


def test_agreement_that_rests_on_one_or_two_digits_is_noted(pair, texts):
    assert "3 values agree only because the reference" in pair("last-place-short").notes[0]
    assert not texts("0.25 1.234", "0.2500001 1.235").notes


@pytest.mark.parametrize(
    ("reference", "candidate"),
    [
        (" DRAG = 0.4172D+00\nTABLE", "drag:0.4172\n\n\nTABLE"),
        ("NODES2048 STEP 12", "nodes 2048 step12"),
        ("P......12.50\n--------", "P....12.50\n----------"),
        ("OK = T, X = 1.5", "ok = .true., x = 1.5"),
        ("ÉPAISSEUR = 1.5 °C", "épaisseur = 1.5 °C"),
        ("x is 1.0 2.0 3.0 4.0\n5.0 6.0\ndone", "x is 1.0 2.0\n3.0 4.0 5.0 6.0\ndone"),
        ("Run of 12/06/1991 at 10:22\nTABLE", "Run of 13/ 6/1991 at 11:40\nTABLE"),
        ("# by one\nTABLE", "# by the other\n# on Monday\nTABLE"),
        ("RESULTS\n  i   x   y\nTABLE", "i x y\n1 0.25 1.375\n2 0.5 2.625\n3 0.75 3.875"),
        ("  i   x   y\nTABLE", "TABLE"),
        ("A = 1.50\nB = 2.50", "1.50\n2.50"),
        ("O  0.00 0.12\nH  0.76 -0.47", "0.0,0.12\n0.76,-0.47"),
        ("1  -  2.5\n2  3  4.5", "i,n,x\n1,,2.5\n2,3,4.5"),
        ("(0.0,2.5)", "2.5j"),
        ("the norms are\n 1.50 2.50\nx = 1.5", "the norms are 1.50 2.50\nx = 1.5"),
        ("on Sun Dec 20 03:35:53 UTC 2026\nTABLE", "on Mon Jan  4 11:02:10 CET 2027\nTABLE"),
        ("on December 20, 2026\nX = 1.5", "on 5 Jan 2027\nX = 1.5"),
        ("at 9:15 AM\nTABLE", "at 12:40 PM\nTABLE"),
        ("12 May 2020 1.50\n13 May 2020 2.50", "12,May,2020,1.5\n13,May,2020,2.5"),
        ("1 0.250 1.375\n2 0.500 2.625", "[1, 0.2501, 1.375]\n[2, 0.5, 2.6251]"),
        ("step 1 | loss 0.250 | 1.375", "step 1 | loss 0.251 | 1.375"),
        ("P . . . .12.50\nR = 0.4321E 3", "P . . . 12.501\nR = 432.1"),
        ("TABLE\nEND OF RUN", TABLE.replace("  ", ",")),
        ("All tests\npassed", "ALL TESTS\nPASSED"),
    ],
)
def test_these_agree(texts, reference, candidate):
    assert texts(reference, candidate)


@pytest.mark.parametrize(
    ("reference", "candidate"),
    [
        ("CONVERGED\nTABLE", "TABLE"),
        ("TABLE", "ERROR IN SOLVER\nTABLE"),
        ("CONVERGED\n 0.15D+01  0.25D+01", "NOT CONVERGED\n1.5 2.5"),
        ("x = 1.0", "x = 1.0\nWARNING\nTraceback\nabort"),
        ("DRAG = 0.4172", "DRAG = undefined"),
        ("X = 1.5\nY = 0", "X = 1.5\nY ="),
        ("err < 1.5", "err <= 1.5"),
        ("z 2.50j", "z 2.50"),
        ("0failed, 5passed", "1failed, 5passed"),
        ("GAP = 0.1250E+01 mm\nT = 0.3000E+03 K", "gap = 1.25 km\nT = 300.0 C"),
        ("mesh 16/16/32\nTABLE", "mesh 64/64/64\nTABLE"),
        ("passed 10/0/10\nTABLE", "passed 3/7/10\nTABLE"),
        ("MAR 12 1500\nTABLE", "MAR 12 1700\nTABLE"),
        ("[nan, 1.375]\n[2.0, 2.625]", "[nan, 1.375]\n[2.0, 2.625]"),
        ("DRAG = 1.5", "LIFT = 1.5"),
        ("err < 1.5", "err > 1.5"),
        ("threshold for mt 16.", "threshold for mt 17."),
        ("seed = 12345678901234567890", "seed = 12345678901234567891"),
        ("u,T (C)\n1.5,2.5", "u,T (K)\n1.5,2.5"),
        ("day,x\n2020-01-01,1.5", "day,x\n2020-01-02,1.5"),
        ("2020-01-01 12:00:00 1.5", "2020-01-01 13:00:00 1.5"),
        ("A(1:10) = 1.5", "A(1:20) = 1.5"),
        ("Title\n # limit 12\nx = 1.5", "Title\n # limit 13\nx = 1.5"),
        ("x = 1.5\n=====\ny = 2.5", "x = 1.5\ny = 2.5"),
        ("CONVERGED", "NOT CONVERGED"),
    ],
)
def test_these_differ(texts, reference, candidate):
    assert not texts(reference, candidate)
    assert not texts(candidate, reference)


@pytest.mark.parametrize(
    "line",
    ["ERROR: no root", "SOLUTION NOT CONVERGED", "DRAG = undefined", "# run failed",
     "Segmentation fault (core dumped)", "forrtl: severe: end-of-file during read"],
)  # fmt: skip
def test_a_failure_is_never_left_out_as_a_title(texts, line):
    csv = TABLE.replace("  ", ",")
    for failed in (f"TABLE\n{line}", f"{line}\nTABLE"):
        for outcome in (texts(csv, failed), texts(failed, csv), texts("TABLE", failed)):
            assert not outcome
            assert line in str(outcome)
        assert texts(csv, failed, words="ignore")


def test_a_last_line_needs_no_ending_to_show_the_dialect(texts):
    assert texts("u;T\n1,5;2,5", "u;T\n1,5;2,5\n").compared == 2


def test_a_port_that_prints_more_than_the_reference_has_its_layout(texts):
    outcome = texts("DRAG = 0.4172D+00", "drag = 0.41724\nmesh is inverted\ngiving up")
    assert outcome.problems[0].startswith("2 extra lines")


def test_words_overrides_the_choice(texts):
    assert texts("EPAISSEUR = 1.5", "thickness = 1.5", words="ignore").words == "not compared"
    assert texts("EPAISSEUR = 1.5", "thickness = 1.5", words="ignore")
    assert not texts("TABLE\nFAILED", TABLE.replace("  ", ","), words="compare")
    assert not texts("at 10:22:05 x = 1.5", "at 10:22:06 x = 1.5", words="compare")
    with pytest.raises(InputError, match="did you mean 'ignore'"):
        texts("1.0", "1.0", words="ignored")


@pytest.mark.parametrize("name", ["integer-glued", "detached-sign", "logical-listdirected"])
def test_values_in_words_count_even_when_words_do_not(texts, name):
    assert not texts(PAIRS[name]["reference"], PAIRS[name]["candidate"], words="ignore")


def test_carriage_control_spares_a_file_that_has_none(texts):
    assert texts("1 X\n0 10.25\n   1.50", "10.25\n 1.50", carriage_control=True)
    assert texts("1 X\n0 0 2.50\n  1 1.50\nSTOP", "0 2.5\n1 1.5", carriage_control=True)


LOG = "on {} in /tmp/{}/run\nstep 1 cpu {} s drag {}\n 1  {}  1.375\nstatus {}"
FIRST = LOG.format("Mon Aug 14", "a12", "0.11", "0.4172", "0.31", "ok")
SECOND = LOG.format("Tue Sep 15", "b7x", "0.19", "0.4172", "0.35", "ok")


def test_noise_is_left_out_field_by_field(texts):
    third = LOG.format("Fri Jan 2", "other", "7.52", "0.4172", "9.99", "ok")
    assert not texts(FIRST, third)
    outcome = texts(FIRST, third, noise=SECOND)
    assert (outcome.agrees, outcome.compared) == (True, 4)
    assert outcome.notes == ("left out as noise: 6 fields on 3 of the 4 lines of ref",)
    for old, new in (("0.4172", "0.4199"), ("1.375", "1.5"), ("ok", "bad"), (" in ", " not in ")):
        assert not texts(FIRST, third.replace(old, new), noise=SECOND), new


def test_noise_may_be_a_line_that_comes_and_goes_or_that_a_table_lacks(texts):
    assert texts("x = 1.5\ny = 2.5", "x = 1.5\nretry 3\ny = 2.5", noise="retry 1\nx = 1.5\ny = 2.5")
    assert texts("TABLE\ncpu = 0.11", TABLE.replace("  ", ","), noise="TABLE\ncpu = 0.12")


def test_a_result_between_two_noisy_fields_of_other_lengths_counts(texts):
    line = "wall {} energy {} user {}".format
    first, second = line("59.1s", "-1.250", "ann"), line("1m 2.0s", "-1.250", "bob")
    assert texts(first, line("58.0s", "-1.250", "eve"), noise=second)
    assert not texts(first, line("58.0s", "-9.999", "eve"), noise=second)


def test_noise_hides_no_fault_and_cannot_be_everything(texts):
    assert not texts("x = NaN t = 1", "x = NaN t = 3", noise="x = NaN t = 2")
    for fault in ("NaN", "*****"):
        assert not texts("x = 1.5 t = 1", f"x = 1.5 t = {fault}", noise="x = 1.5 t = 2")
    with pytest.raises(InputError, match="nothing is left"):
        texts("x = 1.5", "x = 3.5", noise="x = 2.5")


@pytest.mark.parametrize("form", ["%14.6E%14.6E", " flux %.6f drag %.6f", "%.7g,%.7g"])
def test_lines_are_located_in_a_long_output_with_rounding_noise(texts, form):
    random = np.random.default_rng(0)
    values = random.normal(size=(45_000, 2))
    rows, noisy = ([form % tuple(row) for row in v.tolist()] for v in (values, values * 1.0000001))
    noisy[30_000:30_000] = [form % (7, 8)]
    del noisy[20_000], noisy[100]
    outcome = texts("\n".join(rows), "\n".join(noisy), Tolerance(rtol=1e-5, atol=2e-6))
    assert outcome.differing == 0
    assert outcome.details()[:2] == ["missing: lines 101, 20001 of ref", "extra: line 29999 of new"]


def test_many_scattered_lines_may_be_missing(texts):
    lines = [f"step {n} res {x:.6f}" for n, x in enumerate(np.random.default_rng(0).random(3000))]
    outcome = texts("\n".join(lines), "\n".join(lines[::2]))
    assert (outcome.summary, outcome.compared) == ("1,500 missing lines", 3000)


def test_the_report_is_narrow_short_in_a_notebook_and_escaped(texts):
    outcome = texts(f"{'long ' * 60}<b>1.5</b> \x1b[2J", f"{'long ' * 60}<b>2.5</b> \x1b[2J")
    assert max(map(len, str(outcome).split("\n"))) <= 100
    assert "\x1b" not in str(outcome)
    assert "<b>2.5" in outcome.excerpt[1]
    assert len(repr(outcome)) <= 100
    assert repr(outcome).startswith("Comparison(DIFFERS: 1 of 2 values")
    assert "<b>" not in outcome._repr_html_()
    assert "&lt;b&gt;2.5" in outcome._repr_html_()
