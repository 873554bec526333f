"""Compiles the recording copy of a Fortran program."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain

from pycond.core.errors import InputError
from pycond.harness.running.building import Builder, SourceFile
from pycond.harness.running.failures import brief
from pycond.harness.running.scopes import Placed, Scope, Sort, place
from pycond.harness.tracing.fortran.instrument import UNTRACED, Copying, instrument, place_of
from pycond.harness.tracing.fortran.runtime import REAL_KINDS, runtime_sources
from pycond.harness.tracing.sites import Outline

# By whether the compiler is GNU's, whose flag also widens an explicit REAL*4.
PROMOTION = {True: "-freal-4-real-8", False: "-fdefault-real-8 -fdefault-double-8"}

_MOST_RETRIES = 6
_PLACE = re.compile(r"([^\s/\\:][^/\\:\n]*?)(?::(\d+):\d+|\((\d+)\)):")
_STATIC = re.compile(r"-fno-automatic|-finit-(local-zero|real=zero)|-q?save|-zero")


def compile_recording(
    builder: Builder, files: Sequence[SourceFile], outline: Outline, flags: str
) -> None:
    """Compile the runtime and a copy of each file. Their sites are added to `outline`."""
    for kinds in REAL_KINDS:
        stream, module = runtime_sources(kinds).items()
        # The runtime only passes values on, and would take long to optimise.
        if builder.compile_own(dict([module])):
            builder.compile_own(dict([stream]), ["-O2"])
            break
    else:
        raise InputError(f"the compiler cannot compile Fortran 2008:\n{brief(builder.said)}")
    modules: dict[str, Scope] = {}
    placed = [list(place(file.statements, modules)) for file in files]
    copying = Copying(outline, _routines(chain(*placed)), {}, bool(_STATIC.search(flags)))
    for file, statements in zip(files, placed, strict=True):
        _compile(builder, file, statements, copying)


def _routines(placed: Iterable[Placed]) -> dict[str, Sort]:
    routines: dict[str, Sort] = {}
    for statement, scope, role in placed:
        if role == "header" and scope.kind in ("FUNCTION", "SUBROUTINE"):
            routines[scope.name.upper()] = scope.sort(scope.result) if scope.result else "other"
        elif role == "function":
            name = statement.key.partition("(")[0]
            routines[name] = scope.sort(name)
        elif generic := re.fullmatch(r"INTERFACE(\w+)", statement.key):
            routines[generic[1]] = "other"
    return routines


def _compile(builder: Builder, file: SourceFile, placed: list[Placed], copying: Copying) -> None:
    """Where the compiler refuses a recording statement, hold back there and try again."""
    places = {place_of(statement) for statement in file.statements}
    setbacks: dict[tuple[str, int], int] = {}
    untraced = copying.outline.untraced
    told = len(untraced)
    for _ in range(0 if file.unreadable else _MOST_RETRIES):
        text = instrument(placed, file.form, replace(copying, setbacks=setbacks))
        if builder.compile_copy(file, text):
            return
        del untraced[told:]
        named = {(name, int(a or b)) for name, a, b in _PLACE.findall(builder.said)} & places
        if all(setbacks.get(where) == UNTRACED for where in named):
            break
        setbacks |= {where: min(setbacks.get(where, 0) + 1, UNTRACED) for where in named}
    builder.compile(file)
    why = file.unreadable or "the compiler refused its recording copy"
    untraced.append(f"{file.path}: {why}")
