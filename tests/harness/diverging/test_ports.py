"""Correct ports pass in any style, and a slip is named at its own statement."""

import ast
import contextlib
import warnings
from pathlib import Path

import pytest

from pycond import InputError
from pycond.harness.tracing import diverge

PROGRAMS = Path(__file__).parents[1] / "tracing" / "programs"
SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}


def port(style):
    return ast.unparse(ast.parse((PROGRAMS / f"plate_{style}.py").read_text(encoding="utf-8")))


def line_of(text, words):
    (number,) = (n for n, line in enumerate(text.splitlines(), 1) if words in line)
    return number


def changed(text, old, new):
    assert text.count(old) == 1
    return text.replace(old, new)


@pytest.fixture(scope="module")
def plate(recorded):
    return recorded("plate.f")


@pytest.mark.parametrize("style", ["loops", "arrays"])
def test_a_double_precision_port_of_single_precision_passes(plate, main_of, style):
    """Its residuals, skew and second difference are mostly or wholly rounding in REAL*4."""
    main = main_of(port(style))
    found = diverge(plate, main)
    assert found.status == "agrees", str(found)
    assert found.compared > 4000
    assert found.unmatched == {"reference": ["main.PI"], "candidate": []}
    assert diverge(main, plate)
    assert not diverge(plate, main, ulp=0)


@pytest.mark.parametrize("style", ["loops", "arrays"])
@pytest.mark.parametrize(
    "start", ["h =", "res =", "rate =", "total", "tiny =", "return (wave", "curve ="]
)
def test_a_slip_of_a_thousandth_is_caught_at_its_own_statement(plate, main_of, style, start):
    """`bend` loses four digits to cancellation, so that its slip is less than its rounding."""
    tree = ast.parse(port(style))
    statements = (node for node in ast.walk(tree) if isinstance(node, ast.stmt))
    *_, slipped = (node for node in statements if ast.unparse(node).startswith(start))
    slipped.value = ast.BinOp(slipped.value, ast.Mult(), ast.Constant(1.001))
    first = diverge(plate, main_of(ast.unparse(tree))).first
    assert (first.kind, first.candidate.line) == ("value", slipped.lineno)


def mutants(text):
    """Each program that differs by one operator of one assignment, and the line of that."""
    for number in range(len(list(ast.walk(ast.parse(text))))):
        tree = ast.parse(text)
        node = list(ast.walk(tree))[number]
        if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in SWAPS:
            node.op = SWAPS[type(node.op)]()
            if not text.splitlines()[node.lineno - 1].lstrip().startswith("for "):
                yield node.lineno, ast.unparse(tree)


@pytest.fixture(scope="module", params=["loops", "arrays"])
def mutant_reports(request, plate, tmp_path_factory):
    """Each mutant's line with its report."""
    folder, reports = tmp_path_factory.mktemp("mutants"), []
    with warnings.catch_warnings(), contextlib.chdir(tmp_path_factory.mktemp("working")):
        warnings.simplefilter("ignore")
        for number, (line, text) in enumerate(mutants(port(request.param))):
            (path := folder / f"mutant_{number}.py").write_text(text, encoding="utf-8")
            exec(compile(text, path, "exec"), namespace := {})
            reports.append((line, diverge(plate, namespace["main"])))
    return reports


def test_every_mutant_is_caught(mutant_reports):
    for _, found in mutant_reports:
        # It may have raised before it could assign, as a wrong subscript does.
        assert found.first or "raised an exception" in found.warnings[0], str(found)
    lines = [(line, found.first.candidate.line) for line, found in mutant_reports if found.first]
    assert len(lines) >= 25
    assert sum(own == named for own, named in lines) >= 0.8 * len(lines)


def test_every_mutant_is_named_at_its_own_statement(mutant_reports):
    for line, found in mutant_reports:
        assert not found.first or found.first.candidate.line == line, str(found)


def test_the_report_gives_both_lines_the_indices_and_the_distance(plate, main_of):
    text = changed(port("loops"), "0.25 * omega", "0.2 * omega")
    found = diverge(plate, main_of(text))
    ours, theirs = found.first.reference, found.first.candidate
    assert (ours.line, ours.indices, theirs.indices) == (19, (2, 4), (1, 3))
    assert (ours.value, theirs.value) == pytest.approx((0.25 * 0.9 * 50, 0.2 * 0.9 * 50), rel=1e-6)
    for words in ("TNEW(I,J) = T(I,J) + 0.25*OMEGA*RES", "tnew[1, 3] = ", "relative 0.2,"):
        assert words in str(found)
    assert len(repr(found)) <= 100
    assert "0.2 * omega" in found._repr_html_()


@pytest.mark.parametrize(
    ("old", "new", "variable", "ran"),
    [
        ("range(120)", "range(20)", "RES TNEW DMAX", "reference"),
        ("for j in range(ny):", "for j in range(ny - 1):", "ROWSUM", "reference"),
        ("    tiny = 1e-12 * total", "    if total < 0:\n        tiny = 0.0", "TINY", "reference"),
    ],
    ids=["sweeps", "terms", "branch"],
)
def test_a_different_path_is_told_from_a_wrong_value(plate, main_of, old, new, variable, ran):
    first = diverge(plate, main_of(changed(port("loops"), old, new))).first
    assert (first.kind, first.variable in variable.split()) == ("path", True)
    values = {"reference": first.reference.value, "candidate": first.candidate.value}
    assert [side for side, value in values.items() if value is not None] == [ran]


def test_a_further_sweep_that_changes_no_result_agrees(plate, main_of):
    found = diverge(plate, main_of(changed(port("loops"), "range(120)", "range(121)")))
    assert found, str(found)


def test_a_sum_that_lacks_its_last_term(plate, main_of):
    text = changed(port("arrays"), "t.sum(axis=1)", "t[:, :-1].sum(axis=1)")
    assert diverge(plate, main_of(text)).first.candidate.line == line_of(text, "rowsum =")


def test_a_wrong_declared_constant(plate, main_of):
    first = diverge(plate, main_of(changed(port("loops"), "0.9", "0.8"))).first
    assert (first.kind, first.reference.text) == ("value", "DATA OMEGA /0.9/")


def test_renamed_variables_are_listed_but_need_no_map(plate, main_of):
    text = port("loops").replace("res", "residual").replace("wave", "ripple")
    found = diverge(plate, main_of(text))
    assert found
    assert found.unmatched["candidate"] == ["main.residual", "ripple.ripple"]
    slipped = main_of(changed(text, "4.0 *", "4.1 *"))
    assert diverge(plate, slipped).first.variable == "RES"
    mapped = diverge(plate, slipped, map={"PLATE.RES": "residual", "WAVE": "ripple"})
    assert (mapped.first.variable, mapped.unmatched["candidate"]) == ("RES", [])
    with pytest.raises(InputError, match="did you mean 'residual'"):
        diverge(plate, slipped, map={"RES": "residuel"})


def test_only_and_ignore(plate, main_of):
    main = main_of(changed(port("loops"), "1e-12", "2e-12"))
    assert diverge(plate, main).first.variable == "TINY"
    assert diverge(plate, main, ignore=["TINY"])
    assert diverge(plate, main, only=["WAVE", "bend"]).compared == 4
    with pytest.raises(InputError, match="unknown routine 'waive'"):
        diverge(plate, main, only=["waive"])


def test_nothing_compared_is_no_pass(plate, main_of):
    found = diverge(plate, main_of("def main():\n    unrelated = 1.0"))
    assert (found.status, bool(found)) == ("nothing-compared", False)


SORT = """\
    import numpy as np
    def main():
        a = np.sin(np.arange(1, 7) * 1.0)
        moves = 0
        for i in range(5):
            k = i + int(a[i:].argmin())
            a[i], a[k] = a[k], a[i]
            moves += k != i
        t = a[-1] - a[0]
        if t > 1:
            t = 1.0
        z = (1 + 2j) * a[0]
    """


@pytest.mark.parametrize(
    ("old", "new", "variable"),
    [
        ("moves = 0", "moves = 0", None),
        ("moves = 0", "moves = -1", "MOVES"),  # a counter is not taken for an index
        ("t > 1:", "t > 9:", "T"),
        ("1 + 2j", "1 - 2j", "Z"),
    ],
)
def test_indices_from_zero_scratch_variables_and_complex_values(
    recorded, main_of, old, new, variable
):
    found = diverge(recorded("sort.f"), main_of(changed(SORT, old, new)))
    assert (found.first and found.first.variable) == variable, str(found)
    assert found.compared


def test_a_run_too_long_to_record_still_passes_and_still_fails():
    text = port("arrays") + "\n    print(total, curve)"
    Path("old.py").write_text(f"{text}\nmain()")
    Path("new.py").write_text(changed(f"{text}\nmain()", "h * np.sum", "1.001 * h * np.sum"))
    assert diverge("old.py", "old.py", limit=500)
    assert diverge("old.py", "new.py", limit=500).wrong.relative == pytest.approx(1e-3)


def test_the_main_program_may_be_spread_over_other_functions(plate, main_of):
    text = port("arrays").replace("def main", "def relax") + "\ndef main():\n    relax()"
    assert diverge(plate, main_of(text)).compared > 4000
    assert diverge(plate, main_of(changed(text, "/ 4", "/ 5"))).first.variable == "TNEW"
