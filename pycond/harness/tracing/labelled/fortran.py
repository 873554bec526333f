"""Finds the labelled statements of free-form Fortran, and writes its traced copy.

The build loads this file by its path, so it imports the standard library alone.
"""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

INDEX_NAMES = ("I", "J", "K")

_LABEL = re.compile(r"!\s*@([\w.-]+)\s*$")
_STRING = re.compile(r"'[^']*'|\"[^\"]*\"")
_ROUTINE = re.compile(r"(?!END\b)[\w\s(),=]*?\b(?:SUBROUTINE|FUNCTION)\s+(\w+)\s*(?:\((.*?)\))?")
_LOOP = re.compile(r"(?:\w+\s*:\s*)?DO\b\s*(?:(\w+)\s*=|WHILE\b|CONCURRENT\b|$)")
_ASSIGNMENT = re.compile(r"(\w+(?:\s*\([^=]*\))?(?:\s*%\s*\w+(?:\s*\([^=]*\))?)*)\s*=(?![=>])")
_MODULE = re.compile(r"MODULE\s+(\w+)$")


@dataclass(frozen=True)
class Statement:
    """One statement, its continuation lines joined."""

    code: str  # upper case, without comments or string contents
    first_line: int
    last_line: int
    label: str | None
    routine: str
    indices: frozenset[str]  # those of I, J, K that are arguments or loop variables here

    @property
    def target(self) -> str | None:
        """What the statement assigns, if it is an assignment."""
        match = _ASSIGNMENT.match(self.code)
        return match[1] if match and not re.match(r"(IF|WHERE|FORALL)\b", self.code) else None

    @property
    def module(self) -> str | None:
        """The module that the statement opens, if it opens one."""
        match = _MODULE.match(self.code)
        return match[1] if match else None


def label_code(label: str) -> int:
    """The integer that stands for a label in the compiled code."""
    return zlib.crc32(label.encode()) & 0x7FFFFFFF


def statements(source: str) -> Iterator[Statement]:
    routines: list[tuple[str, set[str]]] = []
    loops: list[str | None] = []
    for code, first_line, last_line, label in _joined_lines(source):
        if header := _ROUTINE.match(code):
            routines.append((header[1], set(re.findall(r"\w+", header[2] or ""))))
        elif loop := _LOOP.match(code):
            loops.append(loop[1])
        name, arguments = routines[-1] if routines else ("", set())
        indices = frozenset(index for index in INDEX_NAMES if index in arguments or index in loops)
        yield Statement(code, first_line, last_line, label, name, indices)
        if re.match(r"END\s*DO\b", code):
            loops.pop()
        elif re.match(r"END\s*(SUBROUTINE|FUNCTION)\b", code):
            routines.pop()


def _joined_lines(source: str) -> Iterator[tuple[str, int, int, str | None]]:
    pieces: list[str] = []
    first_line = 0
    for number, line in enumerate(source.splitlines(), 1):
        code = _STRING.sub("''", line).partition("!")[0].strip()
        if not code:
            continue
        if not pieces:
            first_line = number
        pieces.append(code.strip("& "))
        if not code.endswith("&"):
            label = _LABEL.search(line)
            yield " ".join(pieces).upper(), first_line, number, label[1] if label else None
            pieces = []


def traced_copy(source: str) -> str:
    """The same source with a call that records each labelled assignment."""
    lines = source.splitlines()
    for statement in statements(source):
        if statement.module:
            addition = "USE STATEMENT_TRACE, ONLY: TRACE_RECORD"
        elif statement.label:
            if statement.target is None:
                raise ValueError(f"@{statement.label} is not on an assignment")
            indices = ", ".join(name if name in statement.indices else "0" for name in INDEX_NAMES)
            code = label_code(statement.label)
            addition = f"CALL TRACE_RECORD({code}, {indices}, DBLE({statement.target}))"
        else:
            continue
        lines[statement.last_line - 1] += "\n" + addition
    return "\n".join(lines) + "\n"
