"""Builds the recording copy of a Fortran program."""

import re
from collections.abc import Sequence
from pathlib import Path

from pycond.core.errors import InputError
from pycond.harness.running.building import Builder, SourceFile
from pycond.harness.running.scopes import Scope, place
from pycond.harness.tracing.fortran.instrument import UNTRACED, instrument, place_of
from pycond.harness.tracing.fortran.runtime import REAL_KINDS, runtime_sources
from pycond.harness.tracing.sites import Outline

_MOST_RETRIES = 6
_PLACE = re.compile(r"([^\s/\\:][^/\\:\n]*?)(?::(\d+):\d+|\((\d+)\)):")


def build(builder: Builder, paths: Sequence[Path], outline: Outline) -> Path:
    """The recording program. Its sites are added to the outline."""
    if not any(builder.compile_own(runtime_sources(kinds)) for kinds in REAL_KINDS):
        raise InputError(f"the compiler cannot compile Fortran 2008:\n{builder.said}")
    modules: dict[str, Scope] = {}
    for file in builder.read(paths):
        _compile(builder, file, outline, modules)
    return builder.link(paths)


def _compile(
    builder: Builder, file: SourceFile, outline: Outline, modules: dict[str, Scope]
) -> None:
    """Where the compiler refuses a recording statement, hold back there and try again."""
    placed = list(place(file.statements, modules))
    places = {place_of(statement) for statement in file.statements}
    setbacks: dict[tuple[str, int], int] = {}
    told = len(outline.untraced)
    for _ in range(0 if file.unreadable else _MOST_RETRIES):
        if builder.compile_copy(file, instrument(placed, file.form, outline, setbacks)):
            return
        del outline.untraced[told:]
        named = {(name, int(a or b)) for name, a, b in _PLACE.findall(builder.said)} & places
        if all(setbacks.get(where) == UNTRACED for where in named):
            break
        setbacks |= {where: min(setbacks.get(where, 0) + 1, UNTRACED) for where in named}
    builder.compile(file)
    why = file.unreadable or "the compiler refused its recording copy"
    outline.untraced.append(f"{file.path}: {why}")
