import numpy as np
import pandas as pd
import pytest

from pycond import InputError
from pycond.harness import Tolerance, assert_agrees, compare
from pycond.harness.reading.numbers import parse_numbers
from pycond.heritage import run_legacy

TABLE = """\
       u              T              y
  0.0000000E+00   100.0000      0.0000000E+00
  6.6109537E-06   101.6965      6.2599270E-08
  9.0772937E-06   102.4261      8.9521656E-08
  1.0837450E-05   102.9931      1.1044406E-07"""


def parse(text, name="f"):
    return parse_numbers(text.split("\n"), name)


def texts(reference, candidate, *tolerance, **options):
    return compare(parse(reference, "ref"), parse(candidate, "new"), *tolerance, **options)


@pytest.mark.parametrize(
    ("reference", "candidate", "agrees"),
    [
        ("1.234", "1.2349", True), ("1.234", "1.235", True), ("1.234", "1.23501", False),
        ("1.2340", "1.2349", False), ("1.2349", "1.23", False), ("0.12D+03", "129.9", True),
        ("3", "4", False), ("2389", "2389.3", True), ("0.0", "-0.0", True),
        ("0.30000000000000000", "0.30000000000000004", False),
        ("0.0E+00\n6.2E-08", "5.0E-08\n6.2E-08", False),
        ("0.0E+00\n6.2E-08", "1E-20\n6.2E-08", True),
        ("NaN", "NaN", False), ("Inf", "Inf", False), ("1.0 ****", "1.0 ****", False),
        ("1.0E308", "-1.0E308", False),
    ],
)  # fmt: skip
def test_default_tolerance(reference, candidate, agrees):
    assert texts(reference, candidate).agrees is agrees


@pytest.mark.parametrize(
    ("candidate", "passes", "fails"),
    [
        (100.001, "rtol=1.1e-5", "rtol=0.9e-5"),
        (100.001, "atol=1e-3", "atol=0.9e-3"),
        (100.001, "atol=5e-4,rtol=6e-6", "atol=5e-4,rtol=4e-6"),
        (100.25, "places=3", "places=2"),
        (100 + 3 * 2.0**-46, "ulp=3", "ulp=2"),
        (100 + 3 * 2.0**-17, "ulp=3,single", "ulp=2,single"),
    ],
)
def test_each_tolerance_has_its_edge(candidate, passes, fails):
    assert compare(parse("100.0"), [candidate], Tolerance.parse(passes))
    assert not compare(parse("100.0"), [candidate], Tolerance.parse(fails))


@pytest.mark.parametrize("text", ["rtol=-1", "atol=1e999", "rtol", "rtl=1", "single", "ulp=x"])
def test_bad_tolerances(text):
    with pytest.raises(InputError):
        Tolerance.parse(text)


def test_first_and_worst_difference():
    outcome = texts(TABLE, TABLE.replace("101.6965", "101.6970").replace("8.9521656", "8.9521756"))
    assert (outcome.compared, outcome.differing) == (12, 2)
    assert outcome.first.where == "line 3, column 2 (T)"
    assert (outcome.first.reference, outcome.first.candidate) == ("101.6965", "101.6970")
    assert outcome.worst.where == "line 4, column 3 (y)"
    assert outcome.patterns == ()


@pytest.mark.parametrize(
    ("change", "pattern"),
    [
        (lambda t: t * 1.01, "candidate = reference × 1.01"),
        (lambda t: -t, "candidate = reference × -1 (the sign is reversed)"),
        (lambda t: t * [1, 1, 1e6], "3 (y), candidate = reference × 1000000 (another unit?)"),
        (lambda t: np.add(t, [0, 273.15, 0]), "reference + 273.15 (kelvin for °C?)"),
        (lambda t: np.add(t, [0, -0.5, 0]), "in column 2 (T), candidate = reference - 0.5"),
    ],
)
def test_a_constant_factor_or_offset_is_pointed_out(change, pattern):
    (found,) = compare(parse(TABLE), change(parse(TABLE).table())).patterns
    assert found.endswith(pattern)


def test_noise_has_no_pattern():
    noise = np.random.default_rng(0).uniform(0.99, 1.01, (4, 3))
    assert compare(parse(TABLE), parse(TABLE).table() * noise).patterns == ()


@pytest.mark.parametrize("line", [2, 3, 4, 5])
def test_a_missing_or_extra_row_is_named(line):
    lines = TABLE.split("\n")
    shorter = "\n".join(lines[: line - 1] + lines[line:])
    assert f"missing: line {line} of ref; the rest agrees" in str(texts(TABLE, shorter))
    assert f"extra: line {line} of new; the rest agrees" in str(texts(shorter, TABLE))
    assert not texts(TABLE, shorter)


@pytest.mark.parametrize("empty", ["", "\n \n", []])
def test_nothing_is_not_agreement(empty):
    nothing = parse(empty) if isinstance(empty, str) else empty
    for pair in ((nothing, nothing), (parse(TABLE), nothing), (nothing, parse(TABLE))):
        with pytest.raises(InputError, match="no numbers"):
            compare(*pair)


@pytest.mark.parametrize("words", ["u T y", "u,T\n,", "ERROR: no input file given", "# none"])
def test_files_with_no_numbers_are_compared_as_words(words):
    assert texts(words, words.upper()).summary == "the words are the same, and there are no numbers"
    assert not texts(words, f"{words} today")
    assert not texts(words, TABLE)
    assert not texts(TABLE, words)
    with pytest.raises(InputError, match="no numbers"):
        texts(words, words, words="ignore")
    with pytest.raises(InputError, match="no numbers"):
        compare([1.0], parse(words))


@pytest.mark.parametrize("title", ["Table 3", "Run 2 of 1991", "PLANE 10", "FOR003.DAT"])
def test_a_title_is_left_out_against_another_layout_only(title):
    bare = "\n".join(",".join(map(repr, row)) for row in parse(TABLE).table().tolist())
    for other in (bare, f"u,T,y\n{bare}", bare.replace(",", " ")):
        outcome = texts(f"{title}\n{TABLE}", other)
        assert outcome.summary == "12 values within the last printed place; words were not compared"
        assert ("numbers in a heading" in str(outcome)) == (title != "FOR003.DAT")
    assert not texts(f"{title}\n{TABLE}", TABLE)
    assert texts(f"{title}\n{TABLE}", TABLE, words="ignore")


@pytest.mark.parametrize(
    "result",
    ["U = 2.0 m/s", "N = 12", "EXIT CODE 1", "Number of iterations 12", "NODES....12", "drag 0.4",
     "OK = .TRUE.", "residual NaN", "# of steps = 12", "ERRORS 3", "ISTATE -1"],
)  # fmt: skip
def test_a_labelled_result_is_never_left_out(result):
    for words in (None, "ignore"):
        assert not compare(parse(f"{result}\n{TABLE}"), parse(TABLE).table(), words=words)


@pytest.mark.parametrize(
    ("reference", "candidate"),
    [
        (f"DELTA = 3.68E-07\n{TABLE}", f"DELTA = 3.75E-07\n{TABLE}"),
        (f"EPAISSEUR = 3.68E-07\n{TABLE}", f"thickness 3.75E-07\n{TABLE}"),
        (f"ITERATIONS 12\n{TABLE}", f"iterations 13\n{TABLE}"),
        (f"{TABLE}\nNU = 2389.3", TABLE),
        (f"DELTA-1.234E-07\n{TABLE}", f"DELTA-1.534E-07\n{TABLE}"),
        ("T 100.123\nT1000.123", "T 100.123\nT1000.923"),
        ("10:25.5\n1.0", "10:27.5\n1.0"),
        ("A = 1.0, B = 2.0\n1.0,2.0\n3.0,4.0", "A = 1.0, B = 7.0\n1.0,2.0\n3.0,4.0"),
        (f"{TABLE}\nin 12 steps", TABLE),
        (TABLE, f"residual = NaN\n{TABLE}"),
        (f"CONVERGED = T\n{TABLE}", f"CONVERGED = F\n{TABLE}"),
        (f"wall 0.0 1.0 2.0\n{TABLE}", TABLE),
        ("id,status,x\n1,ok,2.0", "id,status,x\n1,failed,2.0"),
        ("id,x,y\na,1.0,2.0\nb,,", "id,x,y\na,1.0,2.0\nc,,"),
        ("a,b,c\n1.0,,3.0", "a,b,c\n1.0,3.0,"),
        ("a,b,c\n1,2,\n3,4,5", "a,b,c\n1,2,3\n4,5,"),
    ],
)
def test_results_inside_text_count(reference, candidate):
    assert texts(reference, reference)
    assert not texts(reference, candidate)


def test_results_spaced_like_a_heading_are_not_one():
    assert not texts("DRAG 0.4172   LIFT 1.25\n1.0 2.0", "1.0,2.0")


def test_ignore_leaves_lines_out(tmp_path):
    for name, seconds in (("a", 0.11), ("b", 0.52)):
        (tmp_path / name).write_text(f"{TABLE}\nCPU time = {seconds}\n")
    assert not compare(tmp_path / "a", tmp_path / "b")
    assert compare(tmp_path / "a", tmp_path / "b", ignore=["^CPU"])


def test_columns_are_matched_by_name():
    assert texts("u,T (C)\n1.0,2.0", "t;U\n2,0;1,0")
    assert not texts("u,T\n1.0,2.0", "T,u\n1.0,2.0")


def test_a_column_on_one_side_fails_unless_it_is_skipped():
    wide, narrow = "u,when,T\n1.0,5,2.0", "u,T\n1.0,2.0"
    for pair in ((wide, narrow), (narrow, wide)):
        assert "has 'when'" in texts(*pair).problems[0]
        assert texts(*pair, columns={"when": "skip"})


def test_a_skipped_column_may_be_absent_from_a_file_with_no_heading():
    wide, skip = "row,u,T\n1,1.0,2.0\n2,3.0,4.0", {"row": "skip"}
    for bare in ("1.0 2.0\n3.0 4.0", "7 1.0 2.0\n8 3.0 4.0"):
        assert texts(wide, bare, columns=skip).compared == 4
        assert texts(wide, bare, columns=skip)
        assert texts(bare, wide, columns=skip)
    assert texts(wide, "1.0 2.0\n3.0 4.5", columns=skip).differing == 1


def test_a_bare_number_is_no_tolerance():
    with pytest.raises(InputError, match="rtol="):
        compare([1.0], [1.0], 1e-3)


def test_tolerance_by_column():
    warmer = TABLE.replace("101.6965", "101.7000")
    for column in ("T", "t", 2):
        assert texts(TABLE, warmer, columns={column: Tolerance(atol=0.01)})
    assert texts(TABLE, warmer, columns={"T": "skip"}).compared == 8
    assert not texts(TABLE, warmer, columns={"u": Tolerance(atol=0.01)})
    for bad in ({"v": "skip"}, {4: "skip"}, {1: 0.1}, dict.fromkeys("uTy", "skip")):
        with pytest.raises(InputError):
            texts(TABLE, warmer, columns=bad)


def test_wrapped_records():
    wrapped, loose = "1.0 2.0\n3.00\n4.0 5.0\n6.00", {3: Tolerance(atol=0.5)}
    assert texts(wrapped, "1.0 2.0 3.2\n4.0 5.0 6.2", columns=loose)
    assert texts(wrapped, "1.0 2.0\n3.2\n4.0 5.0\n6.2", columns=loose, record=3)
    with pytest.raises(InputError, match="not records of 4"):
        texts(wrapped, wrapped, record=4)


def test_arrays_frames_and_mappings():
    table = parse(TABLE).table()
    frame = pd.DataFrame(table, columns=["u", "T", "y"])
    assert compare(parse(TABLE), frame[["y", "u", "T"]])
    assert compare(frame, dict(frame.items()))
    assert compare({"h": 1.5, "n": 2}, {"n": 2, "h": 1.5})
    assert not compare(table, table.reshape(3, 4))
    assert not compare(table, np.nextafter(table, 1))
    assert not compare([1.0, 2.0], np.ma.array([1.0, 2.0], mask=[0, 1]))
    with pytest.raises(InputError, match="complex"):
        compare([1.0], [1 + 1j])


def test_a_frame_agrees_with_its_own_csv():
    frame = pd.DataFrame({"note": ["a, b", 'the "top"', "New York"], "x": [1.5, 2.5, 3.5]})
    assert compare(parse(frame.to_csv(index=False)), frame)


def test_numbers_that_were_taken_or_built_compare_too():
    numbers = parse(f"DELTA = 0.50\n{TABLE}")
    assert compare(numbers.take(np.arange(4)), [0.505, 0, 100, 0])
    assert not compare(numbers.take(np.arange(4)), [0.52, 0, 100, 0])


def test_the_first_release_s_modules_still_import():
    from pycond.harness.comparison import compare as moved
    from pycond.harness.junit import junit_xml  # noqa: F401
    from pycond.harness.protocol import Trial  # noqa: F401
    from pycond.harness.reader import parse_numbers, read_numbers  # noqa: F401

    assert moved is compare


def test_assert_agrees():
    assert_agrees([1.0, 2.0], [1.0, 2.001], rtol=1e-3)
    with pytest.raises(AssertionError, match="row 2"):
        assert_agrees([1.0, 2.0], [1.0, 2.001], rtol=1e-4)


@pytest.mark.parametrize("edition", ["tables", "listing"])
def test_the_1991_files_compare_although_they_print_stars(edition):
    files, other = (run_legacy(edition, z1=10, tw=tw).files for tw in (100, 99))
    for name, text in files.items():
        assert texts(text, text), name
        assert not texts(text, other[name]), name
