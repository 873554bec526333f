"""Rules for one thing in a log, and changes that are easily missed."""

from random import Random

import pytest

from pycond import InputError
from pycond.harness import Tolerance, assert_agrees, compare

ROWS = "1.00 2.00\n2.00 4.00\n"
LOOSE = Tolerance(atol=1)


@pytest.fixture
def texts(write):
    def compared(reference, candidate, *tolerance, noise=None, **options):
        write({"ref": reference, "new": candidate, "again": noise or ""})
        return compare("ref", "new", *tolerance, noise=noise and "again", **options)

    return compared


@pytest.mark.parametrize(
    ("label", "text", "named"),
    [
        ("Total energy", "TOTAL   ENERGY (eV) = {}\nKinetic energy = {}", [0]),
        ("E", "E = {} T = {}\nE2 = {}\nX = 1.0E+00 {}", [0]),
        ("cpu", "step {} cpu {} s drag {}", [1]),
        ("centre", "centre ( {}, {} ) {} spread {}", [0, 1, 2]),
        ("keff", "keff = {} +/- {}\nkeff = {}\nother = {}", [0, 1, 2]),
        ("Omega D", "Omega D = {}\nOmega OD = {}\nOmega D_C = {}", [0]),
        ("seconds", "drag {} after {} seconds", [1]),
        ("Wall", "Wall: {} min {} s, drag {}", [0, 1]),
        ("Forces", "Forces (eV/A):\n{} {}\n{} {}\nStress\n{} {}", [0, 1, 2, 3]),
        ("State 1", "State 1 {}\nState 12 {}", [0]),
        ("Épaisseur:", "ÉPAISSEUR: {}\nLONGUEUR: {}", [0]),
        ("a(1)", "a(1) = {}\na(2) = {}", [0]),
    ],
)
@pytest.mark.parametrize("rule", [LOOSE, "skip"])
def test_a_label_governs_its_own_values_only(texts, label, text, named, rule):
    count, text = text.count("{}"), f"{text}\nN = 4"
    for changed in range(count):
        values = ["1.750" if n == changed else "1.250" for n in range(count)]
        outcome = texts(text.format(*["1.250"] * count), text.format(*values), labels={label: rule})
        assert outcome.agrees is (changed in named), changed


def test_a_label_may_be_stricter_and_the_longer_one_wins(texts):
    log = "Total energy = {}\nKinetic energy = {}".format
    for order in (1, -1):
        labels = dict([("total energy", Tolerance(atol=0)), ("energy", LOOSE)][::order])
        assert texts(log(1.25, 1.25), log(1.25, 1.75), labels=labels)
        assert not texts(log(1.25, 1.25), log(1.26, 1.25), LOOSE, labels=labels)


def test_a_label_holds_against_another_layout_and_goes_before_a_column(texts):
    assert texts("A = 1.250\nB = 2.500", "1.75,2.5", labels={"A": LOOSE})
    rules = {"labels": {"wall": LOOSE}, "columns": {2: Tolerance(atol=0)}}
    assert texts("wall 1.25 2.5\ncore 1.25 2.5", "wall 1.75 2.5\ncore 1.25 2.5", **rules)
    assert not texts("wall 1.25 2.5\ncore 1.25 2.5", "wall 1.25 2.5\ncore 1.26 2.5", **rules)


def test_a_skipped_label_may_have_words_for_its_value(texts):
    log, skip = "Host: {} drag = {}\nN = 4".format, {"Host": "skip"}
    assert texts(log("node12", 1.25), log("big iron", 1.25), labels=skip)
    for duration in ("0:01:02", "1 min 2.5 s", "***** s"):
        assert texts(log("3.5 s,", 1.25), log(f"{duration},", 1.25), labels=skip)
    for text in ("Host: node12 drag = {}", "Host: node12 drag {}", "drag {} Host: a", "{} Host:"):
        assert not texts(*(f"{text}\nHost: a".format(x) for x in (1.25, 1.75)), labels=skip)


@pytest.mark.parametrize("labels", [{"Enrgy": LOOSE}, {"T": LOOSE}, {"": LOOSE}, {"N": 1}, ["N"]])
def test_a_label_that_names_nothing_is_refused(texts, labels):
    with pytest.raises(InputError, match="label"):
        texts(*[f"Energy = 1.5\nN = 4\n  x    T\n{ROWS}"] * 2, labels=labels)


def test_a_mask_leaves_out_part_of_a_line(texts):
    log = "in /tmp/{} drag {}\n/tmp/\n{}".format
    assert texts(log("a1", 1.25, 2), log("other", 1.25, 2), mask=r"/tmp/\s*\S*")
    assert not texts(log("a1", 1.25, 2), log("other", 1.75, 2), mask=r"/tmp/\s*\S*")
    assert not texts(log("a1", 1.25, 2), log("a1", 1.25, 3), mask=r"/tmp/\s*\S*")
    with pytest.raises(InputError, match="mask: not a regular expression"):
        texts(ROWS, ROWS, mask=["("])


def test_a_range_is_that_of_one_column_of_one_table(texts):
    text = "LOADS\n0.0 1000.0\n1.0 {}\nSTRAINS\n0.0 0.001\n1.0 {}\nres = 100.0\nres = {}".format
    reference, tolerance = text(0.0, 0.002, 0.0), Tolerance.parse("range-tol=1e-3")
    assert texts(reference, text(0.9, 0.0020009, 0.09), tolerance)
    for values in ((1.1, 0.002, 0.0), (0.0, 0.0020011, 0.0), (0.0, 0.002, 0.11)):
        assert not texts(reference, text(*values), tolerance)
    assert not texts("1.0\nInf\n2.0", "9.0\nInf\n2.0", tolerance, nan="match")
    assert_agrees([0.0, 10.0], [0.005, 10.0], range_tol=1e-3)


@pytest.mark.parametrize(
    ("reference", "candidate", "agrees"),
    [
        ("NaN", "-nan", True), ("NaN", "-1.#IND", True), ("NaNQ", "nan(ind)", True),
        ("+Infinity", "inf", True), ("******", "*******", True), ("Inf", "-Inf", False),
        ("NaN", "Inf", False), ("NaN", "*****", False), ("NaN", "2.5", False),
        ("2.5", "NaN", False),
    ],
)  # fmt: skip
def test_a_fault_matches_only_its_like(texts, reference, candidate, agrees):
    assert texts(f"N = 4\nx = {reference}", f"N = 4\nx = {candidate}", nan="match").agrees is agrees


@pytest.mark.parametrize(
    ("text", "passes", "fails"),
    [
        ("1 0.215E-06 {}", "0.100E-09", "0.950E-03"),
        ("0.5 300.0 0.215D-06 {} {}", "0.100E-09", "0.100E-07"),
        ("0.123E+01 {}", "0.100E-15", "0.200E-02"),
        ("0.100E+01 0.120E-16 {}", "0.100E-15", "0.100E-09"),
        ("0.215E-29 {}", "0.100E-33", "0.100E-15"),
        ("FLUX = 0.215E-06\nLEAK = {}", "0.100E-15", "0.950E-03"),
        ("a,b\n0.215E-06,{}", "0.100E-15", "0.950E-03"),
        ("BIG\n0.1E+01 0.2E+01\n0.1E+01 0.2E+01\nSMALL\n0.215E-06 {}", "0.1E-15", "0.950E-03"),
        ("0.215E-06 0.500E+00\n0.215E-06 {}", "0.100E-04", "0.200E-02"),
        ("0.5 0.000E+00 {}\n0.6 0.215E-06 0.000E+00", "0.100E-15", "0.900E-03"),
        ("ERR = {}", "0.100E-07", "0.950E-03"),
    ],
)
def test_an_exact_zero_takes_its_neighbours_scale(texts, text, passes, fails):
    reference = text.replace("{}", "0.000E+00")
    assert texts(reference, text.replace("{}", passes))
    assert not texts(reference, text.replace("{}", fails))


def test_a_zero_with_no_exponent_may_have_been_rounded(texts):
    assert texts("0.215E-06 0.000", "0.215E-06 0.0004")
    assert texts("2.15e-07 0", "2.15e-07 1e-16")
    assert not texts("2.15e-07 0", "2.15e-07 0.0004")


@pytest.mark.parametrize("fault", ["NaN", "-Infinity", "*******", "nan +/- nan"])
@pytest.mark.parametrize("rows", [ROWS, "a,b\n1,2\n2,4.0"])
def test_a_result_in_a_comment_may_not_become_a_fault(texts, fault, rows):
    assert not texts(f"# run\n# keff = 1.002\n{ROWS}", f"# keff = {fault}\n# run\n{rows}")
    assert not texts(f"# it is 1.002 eV at last\n{ROWS}", f"# it is {fault} eV at last\n{rows}")
    assert not texts(f"{ROWS}# keff = 1.002", f"{rows}\n# keff = {fault}", words="ignore")


def test_another_change_in_a_comment_is_a_warning_unless_it_has_a_rule(texts):
    text = "# keff = {} on {}\n# missing = NaN\n1.00 2.00\n".format
    reference = text(1.002, "2026-01-02")
    assert texts(reference, text(1.0021, "2027-03-04")).warnings == ()
    changed = text(1.502, "2026-01-02")
    assert texts(reference, changed)
    assert "keff = 1.002" in texts(reference, changed).warnings[0]
    assert not texts(reference, changed, labels={"keff": Tolerance(atol=0.1)})
    for rule in (LOOSE, "skip"):
        assert texts(reference, changed, labels={"keff": rule}).details() == []
    assert texts(f"# by one\n{ROWS}", f"# missing = NaN\n{ROWS}")


def test_an_integer_that_passes_by_a_general_tolerance_is_a_warning(texts):
    assert "0 became 1" in texts("IERR = 0", "IERR = 1", LOOSE).warnings[0]
    assert not texts("IERR = 0", "IERR = 1", labels={"IERR": LOOSE}).warnings
    assert not texts("P = 0.0", "P = 1.0", LOOSE).warnings


@pytest.mark.parametrize(
    ("second", "options"),
    [
        ("1.25001", {}),
        ("1.25900", {"labels": {"E": Tolerance(atol=0.01)}}),
        ("1.25900", {"columns": {2: Tolerance(atol=0.01)}}),
    ],
)
def test_a_wobble_within_the_tolerance_is_no_noise(texts, second, options):
    log = "E {} 7\nN = 4".format
    assert not texts(log("1.25000"), log("9.00000"), noise=log(second), **options)
    assert texts(log("1.25000"), log("9.00000"), noise=log("1.50000"), **options)


@pytest.mark.parametrize("log", ["CPU time = {}", "done in {} s", " x  elapsed\n 1  {}"])
def test_two_timings_that_happen_to_be_close_are_still_noise(texts, log):
    log = f"{log}\nN = 4".format
    assert texts(log("0.11"), log("7.52"), noise=log("0.12"))
    assert not texts(log("0.1100000"), log("7.52"), noise=log("0.1100001"))


LOG = "cpu = {}\nA = 1.250\nstep 1 res 0.500\nstep 2 res 0.250\nB = 2.503125\ndone\n".format


@pytest.mark.parametrize("tail", ["", "\n", "\nforrtl: severe (174)\nImage\nmain\nstart\n"])
@pytest.mark.parametrize("cut", ["A = 1.250", "res 0.500", "step 2", "B = 2.5"])
def test_a_second_run_that_stops_early_excuses_nothing(texts, cut, tail):
    second = "".join(LOG(0.19).partition(cut)[:2]) + tail
    outcome = texts(LOG(0.11), LOG(7.52), noise=second)
    assert outcome.agrees
    assert "stops early" in outcome.warnings[0]
    assert not texts(LOG(0.11), "".join(LOG(7.52).partition("A = 1.250\n")[:2]), noise=second)
    assert not texts(LOG(0.11), LOG(7.52).replace("B = 2.5", "B = 9.5"), noise=second)


@pytest.mark.parametrize(
    ("reference", "candidate"),
    [
        (" DAY     IN    OUT\n   1   2.50", " DAY     IN    OUT\n   1          2.50"),
        ("   1   2.50\n   2          3.50", "   1          2.50\n   2   3.50"),
        ("  1.0  2.0  3.0\n  1.0  2.0", "  1.0  2.0  3.0\n       1.0  2.0"),
        ("ITEM     IN    OUT\n-----\nRENT   2.50", "ITEM     IN    OUT\n-----\nRENT          2.50"),
        (" DAY     IN    OUT\n   1   2.50", "DAY         IN        OUT\n  1                  2.50"),
        ("| N |   IN |  OUT |\n| 1 | 2.50 |      |", "| N |   IN |  OUT |\n| 1 |      | 2.50 |"),
        ("   1   2.50\n   2   3.50", "   1          2.50\n   2   3.50"),
        (" DAY  IN OUT\n   1   2", " DAY  IN OUT\n   1       2"),
        ("1\t2.50\t\n2\t\t3.50", "1\t\t2.50\n2\t3.50\t"),
    ],
)
def test_a_value_may_not_move_to_a_blank_column(texts, reference, candidate):
    assert not texts(reference, candidate)
    assert not texts(candidate, reference)


def test_a_comment_sign_or_a_sentence_names_no_column(texts):
    assert texts("Read:  the   mesh\nin     0.5", "Read:  the   mesh\nin           0.5")
    assert texts("#      t  T\n       1  2", "#      t  T\n1      2")


@pytest.mark.parametrize("seed", range(25))
def test_spacing_alone_moves_no_value(texts, seed):
    random = Random(seed)
    rows = [[f"{random.uniform(-99, 99):.2f}" for _ in range(4)] for _ in range(6)]
    for row in rows[1:]:
        row[random.randrange(4)] = ""

    def table(width, side):
        return "\n".join("".join(f"{x:{side}{width}}" for x in row) for row in ["abcd", *rows])

    reference = table(9, ">")
    for candidate in (table(22, ">"), table(15, "<"), "\n".join(map(" ".join, ["abcd", *rows]))):
        assert texts(reference, candidate)
    filled = random.choice([n for n in range(4) if rows[3][n]])
    rows[3].insert(filled, rows[3].pop(rows[3].index("")))
    assert "moved to another column" in texts(reference, table(22, ">")).summary
    assert texts(reference, table(22, ">"), words="ignore")


@pytest.mark.parametrize(
    ("one", "other", "agrees"),
    [
        ("MW", "mW", False), ("MPa", "mPa", False), ("MeV", "meV", False), ("Mm", "mm", False),
        ("Nm", "nm", False), ("mS", "ms", False), ("Pa", "pA", False), ("MΩ", "mΩ", False),
        ("MJ/kg", "mJ/kg", False), ("MW mW", "mW MW", False), ("MM", "mm", True),
        ("MS", "ms", True), ("KW", "kW", True), ("MPA", "MPa", True), ("PA", "Pa", True),
        ("W/MK", "W/mK", True), ("MW", "mw", True), ("MB", "Mb", True),
    ],
)  # fmt: skip
def test_case_counts_where_it_makes_another_unit(texts, one, other, agrees):
    for text in ("P = 1.5 MW\nP = 12.50 {}", "t,P ({})\n1.0,2.5", "1.0 2.0 3.0 {}"):
        assert texts(text.format(one), text.format(other)).agrees is agrees
