"""Where each label stands in the Fortran and in the Python."""

import ast
import csv
import inspect
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pycond.core.resources import folder
from pycond.harness.tracing.labelled.fortran import statements

_LABEL = re.compile(r"#\s*@([\w.-]+)")


@dataclass(frozen=True)
class Source:
    """A statement as it is written, without its label. `origin` places it in an older document."""

    path: str
    line: int
    text: str
    origin: str = ""


def _source(path: str, lines: list[str], first: int, last: int, origin: str = "") -> Source:
    text = textwrap.dedent("\n".join(lines[first - 1 : last]))
    return Source(path, first, re.sub(r" *[#!] *@[\w.-]+", "", text), origin)


def _origins(concordance: Path) -> dict[str, str]:
    if not concordance.is_file():
        return {}
    with concordance.open(encoding="utf-8", newline="") as file:
        return {row["label"]: row["position"] for row in csv.DictReader(file)}


@cache
def fortran_sources() -> dict[str, Source]:
    """Every labelled statement of the shipped Fortran, by label."""
    root = folder("legacy_fortran")
    found = {}
    for path in sorted(root.rglob("*.f90")):
        text = path.read_text(encoding="utf-8")
        name, lines = path.relative_to(root.parent).as_posix(), text.splitlines()
        origins = _origins(path.with_name("concordance.csv"))
        for statement in statements(text):
            if label := statement.label:
                span = statement.first_line, statement.last_line
                found[label] = _source(name, lines, *span, origins.get(label, ""))
    return found


def labelled_assignments(tree: ast.AST, text: str) -> Iterator[tuple[str, ast.Assign]]:
    lines = text.splitlines()
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign):
            label = _LABEL.search("\n".join(lines[node.lineno - 1 : node.end_lineno]))
            if label:
                yield label[1], node


def python_sources(text: str, shown_as: str) -> dict[str, Source]:
    return {
        label: _source(shown_as, text.splitlines(), node.lineno, node.end_lineno or node.lineno)
        for label, node in labelled_assignments(ast.parse(text), text)
    }


def caller_source(depth: int) -> Source:
    """The line that called the function `depth` frames up."""
    frame = inspect.stack(context=1)[depth + 1]
    return Source(frame.filename, frame.lineno, "".join(frame.code_context or ()).strip())
