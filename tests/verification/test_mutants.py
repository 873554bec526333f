"""Each statement of each twin is altered in turn, and the harness must name that statement."""

import ast
import copy
from functools import cache

import pytest

from pycond.harness.tracing.labelled.divergence import first_divergence
from pycond.harness.tracing.labelled.sources import labelled_assignments
from pycond.harness.tracing.labelled.twin import Twin
from pycond.verification import pairings

SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}

# Mutants that compute the same bits as the original on every input, and why.
EQUIVALENT = {
    (
        f"start.delt{n}",
        f"delt * (FOUR_THIRDS * power(sine(phi{n}), 4 / one / 3)) * simps(zero, phi{n}, 4)",
    ): "multiplying and dividing by one are the same"
    for n in (1, 2)
}

CASES = [case for case in pairings() if case.arithmetic == "double"]
MODULES = [
    (twin, name)
    for twin in {case.twin: 0 for case in CASES}
    for name in twin.texts
    if "# @" in twin.texts[name]
]


def operators(node):
    """The floating-point operators of an expression: those in subscripts are left alone."""
    if isinstance(node, ast.BinOp) and type(node.op) in SWAPS:
        yield node
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.Subscript) and child is node.slice):
            yield from operators(child)


def mutants(value):
    yield f"({ast.unparse(value)}) * 1.000001 + 1e-300"
    for position in range(len(list(operators(value)))):
        mutant = copy.deepcopy(value)
        swapped = list(operators(mutant))[position]
        swapped.op = SWAPS[type(swapped.op)]()
        yield ast.unparse(mutant)


def with_statement(text, node, label, value):
    lines = text.splitlines()
    statement = f"{' ' * node.col_offset}{ast.unparse(node.targets[0])} = {value}  # @{label}"
    lines[node.lineno - 1 : node.end_lineno] = [statement]
    return "\n".join(lines)


@cache
def references():
    """The cases with their Fortran traces, shortest first."""
    traces = [(case, case.run("fortran", case.twin).trace) for case in CASES]
    return [
        (case, trace, set(trace.labels))
        for case, trace in sorted(traces, key=lambda pair: len(pair[1]))
    ]


def named_statement(label, twin):
    for case, reference, labels in references():
        if label in labels:
            divergence = first_divergence(reference, case.run("python", twin).trace, twin.sources)
            if divergence:
                return divergence.label
    return None


@pytest.mark.parametrize(("twin", "module"), MODULES, ids=[name for _, name in MODULES])
def test_the_harness_names_each_altered_statement(twin, module):
    text, survivors = twin.texts[module], set()
    assignments = dict(labelled_assignments(ast.parse(text), text))
    for label, node in assignments.items():
        for value in mutants(node.value):
            mutant = Twin(twin.package, {module: with_statement(text, node, label, value)})
            named = named_statement(label, mutant)
            if named is None:
                survivors.add((label, value))
            else:
                assert named == label, value
    assert survivors == {key for key in EQUIVALENT if key[0] in assignments}
