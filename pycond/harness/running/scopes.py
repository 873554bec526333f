"""Which routine each statement belongs to, and what is declared there."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pycond.harness.running.source import FortranStatement, closing, split

MAIN = "main"  # what a main program is called, in any language
NAME = r"[A-Z][\w$]*"

_TYPE = re.compile(
    r"(INTEGER|BYTE|REAL|DOUBLEPRECISION|DOUBLECOMPLEX|COMPLEX|LOGICAL|CHARACTER)(\*\d+|\*(?=\())?"
    r"|(TYPE|CLASS)(?=\((?!\w*\)$))|RECORD/\w+/"
)
_OPERATOR = re.compile(r"\.(EQV?|NEQV|NE|[LG][TE]|AND|X?OR|NOT)\.")
_PREFIX = re.compile(r"RECURSIVE|NON_RECURSIVE|IMPURE|PURE|ELEMENTAL|MODULE(?!PROCEDURE)")
_ROUTINE = re.compile(rf"(SUBROUTINE|FUNCTION)({NAME})(?:\*\d+)?(?:\(([\w$,*&]*)\))?")
_UNIT = re.compile(rf"(PROGRAM|MODULEPROCEDURE|MODULE|BLOCKDATA|SUBMODULE\([\w:]+\))({NAME})?")
_END = re.compile(r"END((PROGRAM|SUBROUTINE|FUNCTION|(SUB)?MODULE|PROCEDURE|BLOCKDATA)[\w$]*)?")
_TYPE_DEFINITION = re.compile(rf"TYPE(,.*::|::|(?!IS\()){NAME}(\(.*\))?|STRUCTURE/.*")
_LISTS = re.compile(
    r"(DIMENSION|VIRTUAL|COMMON|ALLOCATABLE|POINTER|TARGET|PARAMETER|EXTERNAL|OPTIONAL|VALUE|SAVE"
    r"|INTENT\(\w+\))(::)?"
)
_OTHER_DECLARATIONS = re.compile(
    "IMPLICIT|USE|IMPORT|EQUIVALENCE|INTRINSIC|DATA|FORMAT|ENTRY|NAMELIST|PUBLIC|PRIVATE|PROTECTED|"
    "VOLATILE|BIND|PROCEDURE|ENUM|ENDENUM|INCLUDE|AUTOMATIC|STATIC|ASYNCHRONOUS|CONTIGUOUS"
)

Sort = Literal["real", "whole", "other"]  # whole: integer or logical
Role = Literal["header", "declaration", "function", "executable", "end"]


@dataclass
class Symbol:
    name: str
    sort: Sort | None = None
    type: str = ""  # as declared, such as REAL*8 or REAL(KIND=DP)
    shape: tuple[str, ...] = ()  # the bounds of each dimension
    attributes: set[str] = field(default_factory=set)  # such as PARAMETER, COMMON and INTENT(IN)
    given: FortranStatement | None = None  # where it gets its first value
    routine: str = MAIN
    length: str = ""  # what follows its name, such as *8 in `CHARACTER NAME*8`

    @property
    def rank(self) -> int:
        return len(self.shape)


@dataclass(eq=False)
class Scope:
    kind: str
    name: str
    host: "Scope | None"
    modules: dict[str, "Scope"]  # of the whole program
    result: str = ""
    dummies: set[str] = field(default_factory=set)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    components: dict[str, Symbol] = field(default_factory=dict)
    implicit: dict[str, Sort] = field(default_factory=dict)
    implicit_types: dict[str, str] = field(default_factory=dict)  # as declared, by first letter
    uses: list[tuple[str, dict[str, str], bool]] = field(default_factory=list)
    printed: set[str] = field(default_factory=set)
    running: bool = False  # past its first executable statement

    @property
    def routine(self) -> str:
        return self.name if self.kind in ("SUBROUTINE", "FUNCTION", "MODULEPROCEDURE") else MAIN

    def find(self, name: str, *, component: bool = False) -> Symbol | None:
        """The symbol that a name means here: its own, a module's or its host's."""
        if found := (self.components if component else self.symbols).get(name):
            return found
        if name in self.dummies and not component:
            return None
        for module, renamed, only in self.uses:
            used = self.modules.get(module)
            visible = used and used is not self and (component or name in renamed or not only)
            if (
                used
                and visible
                and (found := used.find(renamed.get(name, name), component=component))
            ):
                return found
        return self.host.find(name, component=component) if self.host else None

    def sort(self, name: str, *, component: bool = False) -> Sort:
        symbol = self.find(name, component=component)
        if symbol and symbol.sort:
            return symbol.sort
        if name[0] in self.implicit:
            return self.implicit[name[0]]
        return self.host.sort(name) if self.host else "whole" if name[0] in "IJKLMN" else "real"

    def rank(self, name: str, *, component: bool = False) -> int:
        symbol = self.find(name, component=component)
        return symbol.rank if symbol else 0


class Placed(NamedTuple):
    statement: FortranStatement
    scope: Scope
    role: Role


def designator_end(key: str, start: int = 0) -> int:
    """Where a variable such as `A(I)%B` ends, or `start` if none begins there."""
    at = start
    while name := re.compile(NAME).match(key, at):
        at = name.end()
        while key[at : at + 1] == "(":
            at = closing(key, at) + 1
        if key[at : at + 1] not in ("%", ".") or _OPERATOR.match(key, at):  # DEC writes P.AREA
            return at
        at += 1
    return start


def equals_sign(key: str, start: int = 0) -> int | None:
    """Where the = of an assignment stands. `DO10I=1,5` is a loop, and `DO10I=1.5` is not."""
    at = designator_end(key, start)
    assigns = at > start and key[at : at + 1] == "=" and key[at + 1 : at + 2] != ">"
    return at if assigns and len(split(key[at:])) == 1 else None


def module_names(statements: Iterable[FortranStatement]) -> tuple[set[str], set[str]]:
    """The modules that a file defines, and those that it uses."""
    defined, used = set(), set()
    for key in (statement.key for statement in statements):
        if found := re.fullmatch(rf"MODULE({NAME})|SUBMODULE\(.*\)({NAME})", key):
            defined.add(found[1] or found[2])
        if found := re.match(rf"USE(?:(?:,\w+)?::)?({NAME})(?:,|$)|SUBMODULE\((?:\w+:)?(\w+)", key):
            used.add(found[1] or found[2])
    return defined, used


def place(statements: Iterable[FortranStatement], modules: dict[str, Scope]) -> Iterator[Placed]:
    """Each statement with its scope. The modules that it defines are added to `modules`."""
    scope: Scope | None = None
    expecting, interfaces, in_type = True, 0, 0
    for statement in statements:
        key = statement.key
        assigns = equals_sign(key) is not None
        role: Role = "declaration"
        if expecting and not assigns and (opened := _header(statement, scope, modules)):
            scope, expecting = opened, False
            yield Placed(statement, scope, "header")
            continue
        if scope is None:
            scope, expecting = Scope("PROGRAM", "", None, modules), False
        if not assigns and re.match(r"(ABSTRACT|END)?INTERFACE", key):
            interfaces += -1 if key.startswith("END") else 1
        elif interfaces:
            pass
        elif in_type:
            in_type += key.startswith("STRUCTURE") - key.startswith(("ENDTYPE", "ENDSTRUCTURE"))
            _declare_typed(statement, scope, scope.components)
        elif not scope.running and not assigns and _TYPE_DEFINITION.fullmatch(key):
            in_type = 1
        elif key == "CONTAINS":
            expecting = True
        elif _END.fullmatch(key):
            yield Placed(statement, scope, "end")
            scope, expecting = scope.host, True
            continue
        elif assigns and not scope.running and _defines_function(key, scope):
            role = "function"
        elif (assigns and not _has_initialiser(key, scope)) or not _declare(statement, scope):
            role, scope.running = "executable", True
            if not assigns and (output := re.search(r"(?:^|\))(?:WRITE\(|PRINT)(.*)", key)):
                scope.printed.update(re.findall(NAME, output[1]))
        yield Placed(statement, scope, role)


def _has_initialiser(key: str, scope: Scope) -> bool:
    """VAX FORTRAN allows `PARAMETER N = 5`, which reads like an assignment."""
    return not scope.running and bool(re.match(rf"PARAMETER{NAME}=", key))


def _defines_function(key: str, scope: Scope) -> bool:
    found = re.match(rf"({NAME})\(({NAME}(,{NAME})*)?\)=", key)
    if not found or scope.rank(found[1]):
        return False
    # A module that we have not read may hold an array of this name.
    strangers = any(
        module not in scope.modules and (not only or found[1] in renamed)
        for owner in (scope, scope.host or scope)
        for module, renamed, only in owner.uses
    )
    return not strangers or found[1] in scope.symbols


def _header(
    statement: FortranStatement, host: Scope | None, modules: dict[str, Scope]
) -> Scope | None:
    key, at, sort, declared = statement.key, 0, None, ""
    if (unit := _UNIT.fullmatch(key)) and not (host and unit[1] == "MODULE"):
        parent = re.match(r"SUBMODULE\((\w+)", key)
        name = statement.squeezed(unit.start(2)) if unit[2] else ""
        scope = Scope(unit[1], name, None if parent else host, modules)
        scope.uses += [(parent[1], {}, False)] if parent else []
        if unit[1] == "MODULE":
            modules[name.upper()] = scope
        return scope
    while not (routine := _ROUTINE.match(key, at)):
        if prefix := _PREFIX.match(key, at):
            at = prefix.end()
        elif typed := _type_spec(key, at):
            declared = key[at : typed[1]]
            sort, at = typed
        else:
            return None
    if sort and routine[3] is None:
        return None
    scope = Scope(routine[1], statement.squeezed(*routine.span(2)), host, modules)
    scope.dummies = set((routine[3] or "").split(","))
    if routine[1] == "FUNCTION":
        named = re.search(rf"\)RESULT\(({NAME})\)", key)
        scope.result = named[1] if named else routine[2]
        scope.symbols[scope.result] = Symbol(scope.result, sort, declared)
        scope.symbols[scope.result].length = key[routine.end(2) :].partition("(")[0]
    return scope


def _type_spec(key: str, at: int) -> tuple[Sort, int] | None:
    found = _TYPE.match(key, at)
    if not found:
        return None
    end = closing(key, found.end()) + 1 if key[found.end() :][:1] == "(" else found.end()
    if found[1] in ("INTEGER", "BYTE", "LOGICAL"):
        return "whole", end
    return "other" if found[1] in (None, "CHARACTER") else "real", end


def _declare(statement: FortranStatement, scope: Scope) -> bool:
    """Note what a statement declares. False if it is no declaration."""
    key = statement.key
    if _declare_typed(statement, scope, scope.symbols):
        return True
    if found := _LISTS.match(key):
        rest = key[found.end() :]
        rest = rest[1:-1] if found[1] == "PARAMETER" and rest[:1] == "(" else rest
        for item in split(re.sub(r"/[\w$]*/", ",", rest) if found[1] == "COMMON" else rest):
            if symbol := _entity(item, statement, scope, scope.symbols):
                symbol.attributes.add(found[1])
    elif key.startswith("DATA"):
        for names in split(key[4:], "/")[::2]:
            for name in split(names):
                if re.fullmatch(NAME, name):
                    _entity(name + "=", statement, scope, scope.symbols)
    elif key.startswith("IMPLICIT"):
        for item in split(key[8:]):
            letters = item[item.rfind("(") :]
            if typed := _type_spec(item, 0):
                for first, last in re.findall(r"([A-Z])(?:-([A-Z]))?", letters):
                    span = list(map(chr, range(ord(first), ord(last or first) + 1)))
                    scope.implicit_types |= dict.fromkeys(span, item.removesuffix(letters))
                    scope.implicit |= dict.fromkeys(span, typed[0])
    elif found := re.fullmatch(rf"USE(?:(?:,\w+)?::)?({NAME})(,ONLY:)?(.*)", key):
        pairs = (item.partition("=>") for item in split(found[3]))
        renamed = {local: remote or local for local, _, remote in pairs}
        if not found[1].startswith(("ISO_", "IEEE_")):
            scope.uses.append((found[1], renamed, bool(found[2])))
    elif found := re.match(rf"ENTRY{NAME}\((.*?)\)", key):
        scope.dummies |= set(found[1].split(","))
    else:
        return bool(_OTHER_DECLARATIONS.match(key))
    return True


def _declare_typed(statement: FortranStatement, scope: Scope, symbols: dict[str, Symbol]) -> bool:
    typed = _type_spec(statement.key, 0)
    if not typed:
        return False
    rest = statement.key[typed[1] :]
    attributes, _, entities = rest.partition("::") if "::" in rest else ("", "", rest)
    shapes = [item[10:-1] for item in split(attributes) if item.startswith("DIMENSION(")]
    for item in split(entities):
        if symbol := _entity(item, statement, scope, symbols):
            symbol.sort, symbol.type = typed[0], statement.key[: typed[1]]
            symbol.shape = symbol.shape or (tuple(split(shapes[0])) if shapes else ())
            symbol.attributes.update(filter(None, split(attributes)))
    return True


def _entity(
    item: str, statement: FortranStatement, scope: Scope, symbols: dict[str, Symbol]
) -> Symbol | None:
    name = re.match(NAME, item)
    if not name:
        return None
    symbol = symbols.setdefault(name[0], Symbol(name[0], routine=scope.routine))
    rest = item[name.end() :]
    if rest[:1] == "(":
        end = closing(rest, 0)
        symbol.shape, rest = tuple(split(rest[1:end])), rest[end + 1 :]
    if length := re.match(r"\*(\d+|(?=\())", rest):
        end = length.end() if length[1] else closing(rest, 1) + 1
        symbol.length = rest[:end]
        if rest[end : end + 1] == "(":  # some old compilers took the bounds after the length
            symbol.shape = tuple(split(rest[end + 1 : closing(rest, end)]))
    if rest[:1] in ("=", "/") and rest[:2] != "=>":
        symbol.given = statement
    return symbol
