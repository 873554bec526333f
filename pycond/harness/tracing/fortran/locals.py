"""Finds the variables that a routine can set only by assignment, and forgets when it returns."""

import re
from collections.abc import Sequence

from pycond.harness.running.scopes import NAME, Placed, Scope, equals_sign
from pycond.harness.running.source import closing
from pycond.harness.tracing.fortran.assignments import names_in
from pycond.harness.tracing.fortran.expressions import ELEMENTARY, TOTALS

# With any of these, a variable may be set where this routine's own statements do not show it.
_HIDING = re.compile(r"SAVE$|CONTAINS$|ENTRY|INCLUDE")
_SHARING = ("EQUIVALENCE", "NAMELIST", "DATA", "STATIC", "VOLATILE", "POINTER")
_READING = re.compile(rf"(?:{NAME}:)?(?:(?:ELSE)?IF\(|DO\d*,?WHILE\(|PRINT|WRITE\()")


def unsaved_locals(scope: Scope, items: Sequence[Placed], unrecorded: set[str]) -> set[str]:
    """`unrecorded` are the names in statements that record nothing."""
    if scope.host and scope.host.kind != "MODULE":
        return set()
    used, assigned, excluded = set(), set(), set(unrecorded)
    for statement, _, role in items:
        key = statement.key
        if (role == "header" and "RECURSIVE" in key) or (
            _HIDING.match(key) and equals_sign(key) is None
        ):
            return set()
        if role == "executable":
            start = closing(key, 2) + 1 if key.startswith("IF(") and not equals_sign(key) else 0
            if equals_sign(key, start) is not None:
                assigned.update(names_in(key[start:])[:1])
                used.update(names_in(key[start:]))
            elif not _READING.match(key, start):
                excluded |= _maybe_set(key[start:])
            excluded |= _passed(key, scope)
        elif role == "function" or key.startswith(_SHARING):
            excluded |= _maybe_set(key)
    imports = any(item.statement.key.startswith("USE") for item in items) or scope.host
    # A name that is never declared or assigned may come from a module that we have not read.
    own = {name for name in used if name in scope.symbols or not scope.find(name)}
    own &= {*assigned, *scope.symbols} if imports else own
    own &= set(scope.symbols) if any(name not in scope.modules for name, *_ in scope.uses) else own
    return {name for name in own - excluded - scope.dummies if _is_plain(name, scope)}


def _maybe_set(key: str) -> set[str]:
    """Its names. The first runs into its keyword, as in DO10I=1,N, so each ending of it counts."""
    first, *rest = names_in(key) or [""]
    return {*rest, *(first[at:] for at in range(len(first)))}


def _passed(key: str, scope: Scope) -> set[str]:
    """Functions, their arguments, components, keywords and the variables of implied loops."""
    names = set(re.findall(rf"[(,%]({NAME})=(?!=)|({NAME})%|%({NAME})|STAT=({NAME})", key))
    found = {name for group in names for name in group}
    for call in re.finditer(rf"({NAME})\(", key):
        if not scope.rank(call[1]):
            found.add(call[1])
            if call[1] not in (*ELEMENTARY, *TOTALS, "IF", "ELSEIF", "WRITE"):
                found.update(names_in(key[call.end() : closing(key, call.end() - 1)]))
    return found


def _is_plain(name: str, scope: Scope) -> bool:
    symbol = scope.symbols.get(name)
    if not symbol:
        return True
    static = bool(symbol.rank) and scope.kind == "PROGRAM"  # compilers start these at zero
    attributes = [each for each in symbol.attributes if not each.startswith("DIMENSION")]
    return not (symbol.given or attributes or static or symbol.sort == "other")
