"""Reads which routines a library has, and what each one takes."""

import keyword
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pycond.harness.running.building import SourceFile
from pycond.harness.running.scopes import NAME, Placed, Scope, Symbol, place
from pycond.harness.running.source import FortranStatement, split

_SORTS = {
    "INTEGER": "integer", "BYTE": "integer", "REAL": "real", "DOUBLEPRECISION": "real",
    "COMPLEX": "complex", "DOUBLECOMPLEX": "complex", "LOGICAL": "logical", "CHARACTER": "text",
}  # fmt: skip
_STATEMENTS = ("READ", "WRITE", "OPEN", "CLOSE", "INQUIRE", "REWIND", "FLUSH", "IF", "ALLOCATE")


class Argument(NamedTuple):
    """A dummy argument, or the value of a function, as it is declared."""

    symbol: Symbol
    name: str  # in Python
    sort: str  # one of `_SORTS`, or "procedure", or "" for a derived type
    type: str  # in Fortran, without the length of a text
    length: str  # of a text: an expression, or *

    @property
    def assumed_shape(self) -> bool:
        return any(bounds.endswith(":") for bounds in self.symbol.shape)


@dataclass(eq=False)
class Declared:
    """A routine or an ENTRY. Its `arguments` end with its value if it is a function."""

    number: int
    name: str  # in Fortran
    scope: Scope
    header: FortranStatement
    arguments: list[Argument]
    statements: dict[Scope, list[Placed]]  # of every scope of its file
    private: bool
    refusal: str  # why it cannot be called

    @property
    def dummies(self) -> list[Argument]:
        return self.arguments[:-1] if self.scope.result else self.arguments

    @property
    def module(self) -> str:
        host = self.scope.host
        if not host:
            return ""
        return host.name.upper() if host.kind == "MODULE" else host.uses[0][0]

    @property
    def elemental(self) -> bool:
        return "ELEMENTAL" in self.header.key.partition(self.scope.kind)[0]

    @property
    def pointer(self) -> str:
        """The name under which its module is made to give out a private routine."""
        return f"PYCOND_PRIVATE_{self.number}"


def python_name(name: str) -> str:
    name = name.lower().replace("$", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def read_routines(
    files: Sequence[SourceFile], *, open_private: bool
) -> tuple[list[SourceFile], list[Declared]]:
    """The files to compile, and their routines.

    A file stays as it is unless it has a main program to leave out, or private routines to open.
    """
    modules: dict[str, Scope] = {}
    routines: list[Declared] = []
    kept = []
    for file in files:
        placed = [item for item in place(file.statements, modules) if not _in_main(item.scope)]
        statements = defaultdict(list)
        for item in placed:
            statements[item.scope].append(item)
        first = len(routines)
        for item in placed:
            if found := _routine(item, statements, len(routines)):
                routines.append(found)
        private = [r for r in routines[first:] if r.private and not r.refusal]
        for routine in private:
            if not open_private or routine.elemental:
                routine.refusal = "it is private to its module"
        edited = list(_with_pointers(placed, [r for r in private if not r.refusal]))
        if edited == file.statements:
            kept.append(file)
        elif edited:
            kept.append(replace(file, statements=edited, edited=True))
    return kept, routines


def typed(symbol: Symbol, scope: Scope) -> Argument:
    declared, letter = symbol.type, symbol.name[0]
    for owner in filter(None, (scope, scope.host)):
        declared = declared or owner.implicit_types.get(letter, "")
    declared = declared or ("INTEGER" if letter in "IJKLMN" else "REAL")
    word = re.split(r"[*(/]", declared)[0]
    sort, length = _SORTS.get(word, ""), ""
    if sort == "text":
        given = (symbol.length or declared[len(word) :]).removeprefix("*")
        parts = split(given[1:-1]) if given.startswith("(") else [given or "1"]
        length = next((p.removeprefix("LEN=") for p in parts if not p.startswith("KIND=")), "1")
        kind = re.search(r"[(,](KIND=[^,]*)(?:,.*)?\)$", declared)
        declared = f"CHARACTER({kind[1]})" if kind else word
    elif symbol.length:
        declared = word + symbol.length
    return Argument(symbol, python_name(symbol.name), sort, declared, length)


def _in_main(scope: Scope) -> bool:
    return (scope.host or scope).kind == "PROGRAM"


def _routine(item: Placed, statements: dict[Scope, list[Placed]], number: int) -> Declared | None:
    statement, scope, role = item
    inner = scope.host and "MODULE" not in scope.host.kind.replace("MODULEPROCEDURE", "")
    if inner or scope.kind not in ("SUBROUTINE", "FUNCTION", "MODULEPROCEDURE"):
        return None
    start = rf".*?{scope.kind}(?={re.escape(scope.name.upper())})" if role == "header" else "ENTRY"
    found = re.match(rf"{start}({NAME})(?:\*\d+)?(?:\((.*?)\))?", statement.key)
    if not found or role not in ("header", "declaration"):
        return None
    name, dummies = found[1], list(filter(None, (found[2] or "").split(",")))
    refusal = "it has alternate returns" if {"*", "&"} & set(dummies) else ""
    if scope.kind == "MODULEPROCEDURE":
        refusal = "a MODULE PROCEDURE does not declare its own arguments"
    arguments = [_argument(x, scope, statements[scope]) for x in dummies if x not in "*&"]
    if scope.result:
        named = re.search(rf"\)RESULT\(({NAME})\)", statement.key)
        result = named[1] if named else name
        value = typed(scope.symbols.get(result, Symbol(result)), scope)
        arguments.append(value._replace(name=python_name(name)))
        if value.length == "*":
            refusal = "the length of its value is left to its caller"
    refusal = next(filter(None, map(_unsupported, arguments)), refusal)
    private = bool(scope.host and _is_private(name, statements[scope.host]))
    return Declared(number, name, scope, statement, arguments, statements, private, refusal)


def _argument(name: str, scope: Scope, own: Sequence[Placed]) -> Argument:
    """A procedure need not be declared as one: it is enough that it is called."""
    argument = typed(scope.symbols.get(name, Symbol(name)), scope)
    word = re.escape(name)
    declares = re.compile(
        rf"PROCEDURE\(.*[):,]{word}(,|$)|.*(SUBROUTINE{word}(\(|$)|FUNCTION{word}\()"
    )
    brackets = r"\([^:]*$" if argument.sort == "text" else r"\("  # a substring has a colon
    # In `IF (WRITE) WRITE (6, *) X` the second is a statement.
    before = r"[^\w$%)]" if name in _STATEMENTS else r"[^\w$%]"
    calls = re.compile(rf"(^|\))CALL{word}(\(|$)|{before}{word}{brackets}")
    tests = {"declaration": declares.match, "executable": calls.search, "function": calls.search}
    keys = ((item.statement.key, tests.get(item.role)) for item in own if not argument.symbol.shape)
    found = [key for key, test in keys if test and name in key and test(key)]
    if not found and "EXTERNAL" not in argument.symbol.attributes:
        return argument
    if any(re.match(r"PROCEDURE\(.*,OPTIONAL.*::", key) for key in found):
        argument.symbol.attributes.add("OPTIONAL")
    if any(re.match(r"PROCEDURE\(.*,POINTER.*::", key) for key in found):
        argument.symbol.attributes.add("POINTER")
    return argument._replace(sort="procedure")


def _unsupported(argument: Argument) -> str:
    attributes = argument.symbol.attributes
    for applies, what in (
        (not argument.sort, f"of a derived type, {argument.type}"),
        ("POINTER" in attributes, "a pointer"),
        ("ALLOCATABLE" in attributes, "allocatable"),
        (argument.symbol.shape == ("..",), "of assumed rank"),
        (argument.sort == "procedure" and argument.length, "a function that returns text"),
    ):
        if applies:
            return f"{argument.name} is {what}, which is not supported"
    return ""


def _is_private(name: str, module: Sequence[Placed]) -> bool:
    private = False
    for item in module:
        if found := re.fullmatch(r"(PUBLIC|PRIVATE)(?:::)?(.*)", item.statement.key):
            if name in split(found[2]):
                return found[1] == "PRIVATE"
            private = private or found[0] == "PRIVATE"
    return private


def _with_pointers(
    placed: Sequence[Placed], private: Sequence[Declared]
) -> Iterator[FortranStatement]:
    """A public pointer reaches a private routine, and cannot clash with anyone's name."""
    for statement, scope, _ in placed:
        if statement.key == "CONTAINS":
            for routine in (routine for routine in private if routine.scope.host is scope):
                code = (
                    f"PROCEDURE({routine.name}),POINTER,PUBLIC::{routine.pointer}=>{routine.name}"
                )
                yield replace(statement, label=None, code=code, masked=code)
        yield statement
