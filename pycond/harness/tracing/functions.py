"""Calls a side that is a Python function, in this process."""

import contextlib
import dataclasses
import inspect
import io
import itertools
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from pycond.harness import process
from pycond.harness.running.calling.library import Answer
from pycond.harness.running.scratch import Scratch
from pycond.harness.tracing.libraries import LibraryCalls
from pycond.harness.tracing.python.session import Session, functions_of, run_function
from pycond.harness.tracing.python.writer import Halt, numbers
from pycond.harness.tracing.runs import PRINTED, Run, Settings
from pycond.harness.tracing.sites import MAIN, NUMERAL, Outline, Site
from pycond.harness.tracing.slots import Depth

_MOST_ITEMS = 10**6
_DEEPEST = 6  # containers within containers


def source_texts(function: Callable[[], object]) -> list[str]:
    return [_source_line(each)[1] for each in functions_of(function)]


def call(
    function: Callable[[], object],
    folder: Path,
    outline: Outline,
    depth: Depth,
    settings: Settings,
    scratch: Scratch | None,
    promoted: bool,
) -> Run:
    """What it returns is recorded as if it had been printed.

    With `promoted`, any Fortran that it calls has double precision for single.
    """
    began, libraries = time.monotonic(), LibraryCalls(outline, folder, promoted)
    with (folder / "stream").open("wb") as stream:
        session = Session(stream, depth, outline, settings.timeout)
        try:
            with libraries.watched():
                surroundings = _surroundings(folder, settings, scratch)
                value, raised = run_function(function, session, outline, surroundings)
            returned = list(_arrays(value, "", _DEEPEST, libraries))
            code = functions_of(function)[0].__code__
            line, text = _source_line(functions_of(function)[0])
            place = session.shown(code.co_filename), line, " ".join(text.split("\n")[0].split())
            with contextlib.suppress(Halt):
                for name, array in returned:
                    site = outline.add(Site(MAIN, name, *place, traits=("written",)))
                    session.writer.value(site, array, item=True)
        finally:
            session.writer.close()
    ending = process.Ending(1, "the function raised an exception") if raised else None
    if not raised and time.monotonic() - began > settings.timeout:
        ending = process.Ending(None, f"it was stopped at the time limit of {settings.timeout:g} s")
    outputs = {PRINTED: folder / "stdout", **scratch.collect(folder)} if scratch else {}
    if libraries.lives:
        # What the Fortran writes when it is called again is no result, and must harm no file.
        again = Path(tempfile.mkdtemp(dir=folder))
        slots = libraries.record(depth, scratch.folder if scratch else again)
        (folder / "stream").write_bytes(slots + (folder / "stream").read_bytes())
        if scratch:
            scratch.collect(again)
    ending, said = ending or process.Ending(0, None), raised.splitlines()[-8:]
    return Run(folder, ending, said, outputs, returned, libraries.faithful)


def _source_line(function: Any) -> tuple[int, str]:
    try:
        return function.__code__.co_firstlineno, inspect.getsource(function)
    except (OSError, SyntaxError):
        return function.__code__.co_firstlineno, function.__name__


@contextlib.contextmanager
def _surroundings(folder: Path, settings: Settings, scratch: Scratch | None) -> Iterator[None]:
    """The folder, input and output that a script would have."""
    with contextlib.ExitStack() as stack:
        if settings.stdin:
            stack.callback(setattr, sys, "stdin", sys.stdin)
            sys.stdin = io.TextIOWrapper(stack.enter_context(settings.stdin.opened()))
        if scratch:
            printed = stack.enter_context((folder / "stdout").open("w", encoding="utf-8"))
            stack.enter_context(contextlib.redirect_stdout(printed))
            stack.enter_context(contextlib.chdir(scratch.folder))
        yield


def _arrays(
    value: Any, name: str, depth: int, libraries: LibraryCalls
) -> Iterator[tuple[str, np.ndarray]]:
    """The numbers in what was returned, in order, under the names of their keys or fields."""
    members: Any = None
    if isinstance(value, Iterator):
        value = list(itertools.islice(value, _MOST_ITEMS))
    elif isinstance(value, np.ma.MaskedArray):
        value = value.compressed()
    if isinstance(value, Mapping) or hasattr(value, "columns"):
        members = value.items()
    elif isinstance(value, Answer):
        inputs = libraries.inputs_of(value)
        members = ((key, item) for key, item in vars(value).items() if key not in inputs)
    elif hasattr(value, "_asdict"):
        members = value._asdict().items()
    elif dataclasses.is_dataclass(value):
        members = ((each.name, getattr(value, each.name)) for each in dataclasses.fields(value))
    elif not isinstance(value, tuple) and (array := numbers(value)) is not None:
        yield name, array
    elif isinstance(value, int | Decimal | Fraction):
        yield name, np.array(value if isinstance(value, int) else float(value))
    elif isinstance(value, str):
        found = re.findall(rf"(?<![\w.])[-+]?{NUMERAL}", value.lower())
        yield name, np.array([float(each.replace("d", "e")) for each in found])
    elif isinstance(value, list | tuple):
        members = ((name, item) for item in value)
    elif hasattr(value, "__dict__") and not callable(value):
        members = ((key, item) for key, item in vars(value).items() if not key.startswith("_"))
    for key, item in members if members and depth else ():
        yield from _arrays(item, str(key), depth - 1, libraries)
