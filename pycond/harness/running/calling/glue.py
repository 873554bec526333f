"""Writes the Fortran that stands between the host and one routine.

Each routine gets a subroutine that takes a task, the address of each argument, and a table with a
column for each: the length of its text, then its extents. The subroutine repeats the constants
that the routine's declarations use, so that the compiler works out every kind and size.
"""

import re
from collections.abc import Iterator

from pycond.harness.running.calling.host import CALL, DESCRIBE, MEASURE, ROWS
from pycond.harness.running.calling.routines import Argument, Declared, typed
from pycond.harness.running.scopes import NAME, Placed, Scope, Symbol
from pycond.harness.running.source import split

_USED_NAME = re.compile(rf"(?<![A-Z\d.$%])(?>{NAME})(?!=[^=])")
# Renaming these in a routine's glue would hide them from its own USE of ISO_C_BINDING.
BINDING = (
    "MODULE PYCOND_BINDING",
    "USE,INTRINSIC::ISO_C_BINDING,ONLY:PYCOND_I=>C_INT64_T,PYCOND_P=>C_PTR,PYCOND_F=>C_FUNPTR,"
    "PYCOND_POINT=>C_F_POINTER,PYCOND_AIM=>C_F_PROCPOINTER,PYCOND_LOC=>C_FUNLOC,"
    "PYCOND_GIVEN=>C_ASSOCIATED",
    f"INTEGER(PYCOND_I)::PYCOND_VALUE(0:{ROWS - 1})",  # the sizes of a function's value
    "END MODULE",
)


class Glue:
    """The glue of one routine.

    `extents` has an expression for each dimension of each argument, or "" where the declaration
    does not say. With `wary`, it also has "" where more than the arguments would be needed.
    `measures` names the arguments on which sizes depend, and `steady` says that they depend on no
    other variable. `_declared` gathers, for the routine and
    for its module, the declarations to repeat, each after those that it uses.
    """

    def __init__(self, routine: Declared, *, wary: bool = False) -> None:
        self.routine, self._scope = routine, routine.scope
        self._arguments = {a.symbol.name: (k, a) for k, a in enumerate(routine.arguments, 1)}
        self._declared: dict[Scope, dict[str, str]] = {self._scope: {}}
        if self._scope.host:
            self._declared[self._scope.host] = {}
        self._imported: list[str] = []
        self.extents = [
            [self._extent(bounds, wary) for bounds in argument.symbol.shape]
            for argument in routine.arguments
        ]
        self.measures: set[str] = set()
        self.steady = True
        for argument, extents in zip(routine.arguments, self.extents, strict=True):
            # FORTRAN 66 had no *, so A(1) stands for an array of any size.
            if argument.symbol.shape[-1:] == ("1",) and argument in routine.dummies:
                extents[-1] = ""
            sizes = " ".join([argument.length, *extents])
            self._need(f"{_selector(argument)} {sizes}", self._scope)
            used = (self._arguments.get(name) for name in _USED_NAME.findall(sizes))
            self.measures.update(found[1].name for found in used if found)
            self.steady &= all(map(self._is_steady, _USED_NAME.findall(sizes)))
        self.sized = any(
            argument.length not in ("", "*") or any(extents)
            for argument, extents in zip(routine.arguments, self.extents, strict=True)
        )

    @property
    def direct(self) -> bool:
        """Whether it is called by name, since a compiler will not give its address."""
        gives_array = self._scope.result and self.routine.arguments[-1].symbol.shape
        return bool(gives_array or (self.routine.module and self.routine.elemental))

    def lines(self) -> Iterator[str]:
        routine, host = self.routine, self._scope.host
        yield f"MODULE PYCOND_GLUE_{routine.number}"
        if host:
            target = routine.pointer if routine.private else routine.name
            yield f"USE {routine.module},ONLY:PYCOND_TARGET=>{target}"
            yield from (f"USE {routine.module},ONLY:{name}" for name in self._imported)
            if host.kind != "MODULE":  # a submodule sees its parent's constants
                yield f"USE {routine.module}"
            yield from self._specification(host)
        yield "PRIVATE"
        yield f"PUBLIC PYCOND_{routine.number}"
        yield "CONTAINS"
        yield f"SUBROUTINE PYCOND_{routine.number}(PYCOND_TASK,PYCOND_AT,PYCOND_N,PYCOND_IT)BIND(C)"
        yield "USE PYCOND_BINDING"
        yield from self._specification(self._scope)
        yield "END SUBROUTINE"
        yield "END MODULE"

    def _specification(self, scope: Scope) -> Iterator[str]:
        keys = [item.statement.key for item in self._declarations(scope)]
        for key in keys:
            if key.startswith(("INTERFACE", "ABSTRACTINTERFACE")):
                break
            if re.match(rf"USE((,\w+)?::)?{NAME}(,|$)", key):
                yield f"USE {key[3:]}"
        yield "IMPLICIT NONE"
        if scope is self._scope:
            yield "INTEGER(PYCOND_I),VALUE::PYCOND_TASK"
            yield "TYPE(PYCOND_P)::PYCOND_AT(*)"
            yield f"INTEGER(PYCOND_I)::PYCOND_N(0:{ROWS - 1},{len(self._arguments)})"
            yield "TYPE(PYCOND_F)::PYCOND_IT"
        yield from filter(None, self._declared[scope].values())
        if scope is self._scope:
            yield from self._body()

    def _body(self) -> Iterator[str]:
        routine = self.routine
        data = [(k, a) for k, a in self._arguments.values() if a.sort != "procedure"]
        yield from (self._pointer(k, a) for k, a in data if self._local(k, a) != a.symbol.name)
        target = "PYCOND_TARGET" if routine.module else routine.name
        if not self.direct:
            yield from self._interface("PYCOND_FORM")
            yield "PROCEDURE(PYCOND_FORM),POINTER::PYCOND_ROUTINE"
        if routine.module:
            pass
        elif self.direct:
            yield from self._interface(target)
        elif self._binding():
            target = "PYCOND_FORM"
        else:
            value = f"{_with_length(routine.arguments[-1], '1')}," if self._scope.result else ""
            yield f"{value}EXTERNAL::{target}"
        yield f"IF(PYCOND_TASK=={DESCRIBE})THEN"
        if not self.direct:
            yield f"PYCOND_IT=PYCOND_LOC({target})"
        yield from (f"PYCOND_N(0,{k})=KIND({self._local(k, a)})" for k, a in data)
        yield "RETURN"
        yield "END IF"
        for k, argument in data:
            name, rank = self._local(k, argument), argument.symbol.rank
            shape = f",PYCOND_N(1:{rank},{k})" if rank else ""
            yield f"NULLIFY({name})"
            yield f"IF(PYCOND_GIVEN(PYCOND_AT({k})))CALL PYCOND_POINT(PYCOND_AT({k}),{name}{shape})"
        yield f"IF(PYCOND_TASK=={MEASURE})THEN"
        for (k, argument), extents in zip(self._arguments.values(), self.extents, strict=True):
            sizes = enumerate([argument.length, *extents])
            yield from (f"PYCOND_N({row},{k})={size}" for row, size in sizes if size.strip("*"))
        yield f"ELSE IF(PYCOND_TASK=={CALL})THEN"
        if not self.direct:
            target = "PYCOND_ROUTINE"
            yield f"CALL PYCOND_AIM(PYCOND_IT,{target})"
        as_declared = self.direct and routine.module
        actual = ",".join(
            self._local(k, a) if as_declared or _needs_more_than_address(a) else f"PYCOND_AT({k})"
            for k, a in enumerate(routine.dummies, 1)
        )
        if self._scope.result:
            yield f"PYCOND_VALUE=PYCOND_N(:,{data[-1][0]})"
        lead = f"{self._local(*data[-1])}=" if self._scope.result else "CALL "
        yield f"{lead}{target}({actual})"
        yield "END IF"

    def _interface(self, name: str) -> Iterator[str]:
        """The call goes by address through this, so that any procedure can be an argument."""
        routine, kind = self.routine, self._scope.kind
        names = ",".join(f"PYCOND_D{k}" for k in range(1, len(routine.dummies) + 1))
        yield "INTERFACE"
        yield f"{kind} {name}({names}){self._binding()}"
        yield "IMPORT"
        for k, argument in enumerate(routine.dummies, 1):
            if not _needs_more_than_address(argument):
                yield f"TYPE(PYCOND_P),VALUE::PYCOND_D{k}"
                continue
            symbol = argument.symbol
            kept = sorted(symbol.attributes & {"OPTIONAL", "VALUE"})
            shape = _deferred(symbol) if argument.assumed_shape else "(*)" * bool(symbol.shape)
            declared = _with_length(argument, "1" if argument.length == "1" else "*")
            yield f"{','.join([declared, *kept])}::PYCOND_D{k}{shape}"
        if self._scope.result:
            value = routine.arguments[-1]
            shape = ",".join(f"PYCOND_VALUE({row + 1})" for row in range(value.symbol.rank))
            length = value.length if value.length.isdigit() else "PYCOND_VALUE(0)"
            yield f"{_with_length(value, length)}::{name}{f'({shape})' * bool(shape)}"
        yield f"END {kind}"
        yield "END INTERFACE"

    def _binding(self) -> str:
        header, routine = self.routine.header, self.routine
        found = re.search(r"\)BIND\(C(,NAME=#+)?\)", header.key)
        if not found:
            return ""
        if routine.module:
            return "BIND(C,NAME='')"
        return f"BIND(C{header.squeezed(*found.span(1)) or f',NAME={routine.name.lower()!r}'})"

    def _local(self, k: int, argument: Argument) -> str:
        """An argument keeps its name only where a declaration uses it: it might be called KIND."""
        name = argument.symbol.name
        return name if name in self._declared[self._scope] else f"PYCOND_A{k}"

    def _pointer(self, k: int, argument: Argument) -> str:
        declared = _with_length(argument, f"PYCOND_N(0,{k})")
        whole = ",CONTIGUOUS" if argument.symbol.shape else ""
        return f"{declared},POINTER{whole}::{self._local(k, argument)}{_deferred(argument.symbol)}"

    def _extent(self, bounds: str, wary: bool) -> str:
        lower, upper = ["1", *split(bounds, ":")][-2:]
        names = set(_USED_NAME.findall(bounds))
        # The bounds of an ENTRY's array may be arguments of another entry.
        absent = (names if wary else names & self._scope.dummies) - self._arguments.keys()
        return "" if upper in ("", "*") or absent else f"({upper})-({lower})+1"

    def _is_steady(self, name: str) -> bool:
        if name in self._arguments:
            return True
        symbol = self._scope.find(name)
        return "PARAMETER" in symbol.attributes if symbol else name in ("MAX", "MIN", "SIZE", "LEN")

    def _declarations(self, scope: Scope) -> list[Placed]:
        return [item for item in self.routine.statements[scope] if item.role == "declaration"]

    def _need(self, expression: str, scope: Scope) -> None:
        for name in _USED_NAME.findall(expression):
            if name in self._declared[scope]:
                continue
            if scope is self._scope and name in self._arguments:
                self._declared[scope][name] = ""
                self._need(_selector(self._arguments[name][1]), scope)
                self._add(scope, name, self._pointer(*self._arguments[name]))
            elif symbol := scope.symbols.get(name):
                self._repeat(symbol, scope)
            elif scope.host:
                self._need(name, scope.host)
            elif any(s.host is scope and s.name.upper() == name for s in self.routine.statements):
                self._imported.append(name)

    def _repeat(self, symbol: Symbol, scope: Scope) -> None:
        constant = "PARAMETER" in symbol.attributes
        if scope is not self._scope and not constant:
            self._imported.append(symbol.name)
            return
        self._declared[scope][symbol.name] = ""
        declared = typed(symbol, scope)
        shape = f"({','.join(symbol.shape)})" if symbol.shape else ""
        value = _value(symbol) if constant else ""
        self._need(f"{_selector(declared)} {declared.length} {shape} {value}", scope)
        start = _with_length(declared, declared.length) + ",PARAMETER" * constant
        self._add(scope, symbol.name, f"{start}::{symbol.name}{shape}{value}")
        if "COMMON" in symbol.attributes and "COMMON" not in self._declared[scope]:
            self._declared[scope]["COMMON"] = ""
            for key in (item.statement.key for item in self._declarations(scope)):
                if key.startswith("COMMON"):
                    members = re.sub(r"\((?:[^()]|\([^()]*\))*\)", "", key[6:])
                    self._need(re.sub(r"/[\w$]*/", ",", members), scope)
                    self._add(scope, key, f"COMMON {members}")

    def _add(self, scope: Scope, name: str, declaration: str) -> None:
        """At the end, after all that it uses."""
        self._declared[scope].pop(name, None)
        self._declared[scope][name] = declaration


def _needs_more_than_address(argument: Argument) -> bool:
    by_value = "VALUE" in argument.symbol.attributes
    return argument.sort == "text" or argument.assumed_shape or by_value


def _selector(argument: Argument) -> str:
    return argument.type.partition("(")[2]


def _deferred(symbol: Symbol) -> str:
    return f"({','.join(':' * symbol.rank)})" if symbol.rank else ""


def _with_length(argument: Argument, length: str) -> str:
    if argument.sort != "text":
        return argument.type
    kind = _selector(argument)
    return f"CHARACTER(LEN={length}{f',{kind}' if kind else ')'}"


def _value(constant: Symbol) -> str:
    """A constant's definition, from its equals sign on."""
    if not (statement := constant.given):
        return ""
    key = statement.key
    start = key.index("::") + 2 if "::" in key else len("PARAMETER")
    bracketed = key[start] == "("
    start += bracketed
    for item in split(key[start : len(key) - bracketed]):
        if re.match(rf"{re.escape(constant.name)}(?![\w$])", item):
            return statement.squeezed(start + len(split(item, "=")[0]), start + len(item))
        start += len(item) + 1
    return ""
