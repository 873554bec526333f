"""The twin with chosen statements changed, to measure what one defect does.

An edit names its statement by label, and is made on the syntax tree. So the layout of the twin,
its comments and its annotations may change freely.
"""

import ast
from typing import NamedTuple

from pycond.harness.tracing.labelled.sources import labelled_assignments
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage.backends import TWIN
from pycond.heritage.choices import Arithmetic
from pycond.heritage.routines import Routines


class Replace(NamedTuple):
    """Makes a statement assign the expression `new`, or puts `new` for each `part` of its value."""

    label: str
    new: str
    part: str = ""

    def statements(self, assignment: ast.Assign) -> list[ast.stmt]:
        new, old = _expression(self.new), _expression(self.part) if self.part else assignment.value

        class Substitution(ast.NodeTransformer):
            found = False

            def visit(self, node: ast.AST) -> ast.AST:
                if ast.dump(node) != ast.dump(old):
                    return self.generic_visit(node)
                self.found = True
                return new

        substitution = Substitution()
        substitution.visit(value := ast.Expr(assignment.value))
        if not substitution.found:
            raise LookupError(f"@{self.label} does not contain {self.part!r}")
        assignment.value = value.value
        return [assignment]


class InsertBefore(NamedTuple):
    """Adds the assignment `new` before a statement."""

    label: str
    new: str

    def statements(self, assignment: ast.Assign) -> list[ast.stmt]:
        return [*ast.parse(self.new).body, assignment]


Edit = Replace | InsertBefore


def mended(*edits: Edit, arithmetic: Arithmetic = "vax") -> Routines:
    """Traced routines that run an edited copy of the twin. The twin itself is left as it is."""
    texts = dict(TWIN.texts)
    for edit in edits:
        if edit.label not in TWIN.sources:
            raise LookupError(f"the twin has no statement @{edit.label}")
        module = TWIN.sources[edit.label].path.removesuffix(".py").replace("/", ".")
        texts[module] = _edited(texts[module], edit)
    routines = Routines("python", arithmetic, trace=True)
    routines.twin = Twin(TWIN.package, texts)
    return routines


def _edited(text: str, edit: Edit) -> str:
    assignment = dict(labelled_assignments(ast.parse(text), text))[edit.label]
    lines, first = text.splitlines(), assignment.lineno - 1
    margin = lines[first][: assignment.col_offset]
    code = "\n".join(margin + ast.unparse(each) for each in edit.statements(assignment))
    lines[first : assignment.end_lineno] = [f"{code}  # @{edit.label}"]
    return "\n".join(lines)


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body
