"""No floating-point assignment escapes the comparison."""

import re
from collections import Counter

import pytest

from pycond.core.resources import folder
from pycond.harness.tracing.labelled.fortran import label_code, statements
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.verification import pairings

TWINNED = sorted(
    path
    for name in ("heritage", "corrected")
    for path in (folder("legacy_fortran") / name).glob("*.f90")
)
# Hands a finished plane to the caller. `verify` compares it with the rest of the answer.
OUTPUT_COPIES = {"KEPT(NEXT) = PLANES(B)"}
DECLARATION = re.compile(r"(REAL|DOUBLE|COMPLEX|INTEGER|LOGICAL|CHARACTER|TYPE\s*\()(.*?)::(.*)")


def without_brackets(code):
    while (shorter := re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", code)) != code:
        code = shorter
    return code


def exact_names(source):
    """The integers and logicals, as (routine, name). Type components have no routine."""
    exact, other = set(), set()
    for statement in statements(source):
        if re.match(r"(INTEGER|LOGICAL) FUNCTION", statement.code):
            exact.add((statement.routine, statement.routine))
        elif declaration := DECLARATION.match(statement.code):
            for item in without_brackets(declaration[3]).split(","):
                kind = exact if declaration[1] in ("INTEGER", "LOGICAL") else other
                kind.add((statement.routine, item.partition("=")[0].strip()))
    return exact - other


def unlabelled(source, exact):
    """Assignments with no label, unless the target is known to be an integer or a logical."""
    found = []
    for statement in statements(source):
        bare = re.sub(r"^(IF|WHERE|FORALL)\b", "", without_brackets(statement.code))
        assigned = re.match(r"\s*((?:\w+\s*%\s*)*)(\w+)\s*=(?!>)", bare)
        floating = assigned and ("" if assigned[1] else statement.routine, assigned[2]) not in exact
        initialised = re.match(r"(REAL|DOUBLE)(?!.*PARAMETER).*::.*=", bare)
        if not statement.label and (floating or initialised):
            found.append(statement.code)
    return found


@pytest.mark.parametrize("path", TWINNED, ids=lambda path: path.name)
def test_every_floating_point_assignment_has_a_label(path):
    exact = exact_names("".join(other.read_text() for other in path.parent.glob("*.f90")))
    assert set(unlabelled(path.read_text(), exact)) <= OUTPUT_COPIES


@pytest.mark.parametrize(
    "line",
    ["x = 1", "a(n + 1) = &\n x", "if (n > 0) x = 2", "s%x = 1", "real :: z = 1", "undeclared = 1"],
)
def test_that_check_can_fail(line):
    source = f"real :: x, a(2)\ninteger :: n\nn = 1\nx = 0  ! @fine\n{line}\n"
    assert len(unlabelled(source, exact_names(source))) == 1


def test_labels_are_unique():
    labels = Counter(
        item.label for path in TWINNED for item in statements(path.read_text()) if item.label
    )
    assert set(labels.values()) == {1}
    assert len(set(map(label_code, labels))) == len(labels) == len(fortran_sources())


def test_every_label_has_a_twin_and_is_reached():
    cases = pairings()
    twins = {label for twin in {case.twin for case in cases} for label in twin.sources}
    reached = {
        label for case in cases for label in set(case.run("fortran", case.twin).trace.labels)
    }
    assert twins == set(fortran_sources())
    assert reached == set(fortran_sources())
