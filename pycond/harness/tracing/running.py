"""Runs one side, whatever it is, and says how the run ended."""

import json
import math
import os
import sys
import time
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from pycond.core.errors import InputError
from pycond.files.text import FilePath
from pycond.harness import process
from pycond.harness.running.building import SUFFIXES, Builder
from pycond.harness.tracing.fortran.build import build
from pycond.harness.tracing.labelled.checkpoints import Checkpoints
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.python.recorder import Recorder
from pycond.harness.tracing.python.session import run_function
from pycond.harness.tracing.recording import Ending, Recording, from_labels, load, read_rows
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import KINDS, SLOT, Kind, Mark

Side = FilePath | Sequence[FilePath] | Callable[[], object] | Recording | Trace | Checkpoints

_PACKAGE_FOLDER = str(Path(__file__).resolve().parents[3])
_RUN_SCRIPT = (
    "import sys; sys.path.append(sys.argv.pop(1)); "
    "from pycond.harness.tracing.python.session import run_script; sys.path.pop(); run_script()"
)


@dataclass(frozen=True)
class Settings:
    """How to run a side. With `passing`, it has our own output and runs on past the limit."""

    arguments: Sequence[str]
    stdin: Callable[[], Path | None]  # asked for once the program is built
    only: Sequence[str]
    limit: int
    timeout: float
    passing: bool

    def __post_init__(self) -> None:
        if not 0 < self.limit < 2**31:
            raise InputError(f"the limit must be 1 to {2**31 - 1:,} values, not {self.limit}")
        if not self.timeout > 0:
            raise InputError(f"the time limit must be above 0 s, not {self.timeout}")


def record(side: Side, folder: Path, settings: Settings, flags: str | None = None) -> Recording:
    """Run a side with its files in `folder`, or open it if it is a trace already."""
    if isinstance(side, Recording):
        return side
    if isinstance(side, Trace):
        return from_labels(side, "the labelled trace")
    if isinstance(side, Checkpoints):
        return from_labels(side.to_trace(), "the checkpoints", side._sources)
    folder.mkdir()
    stream = folder / "stream"
    outline = Outline("Python", only=[fold(name) for name in settings.only])
    if callable(side):
        return _call(side, stream, outline, settings)
    paths = [Path(path) for path in ([side] if isinstance(side, str | PathLike) else side)]
    name, language = ", ".join(map(str, paths)), _language(paths)
    if language == "trace":
        return load(paths[0])
    stream.touch()
    if language == "Fortran":
        outline.language = language
        command = [str(build(Builder(folder, flags), paths, outline))]
        ending = _run(command, stream, settings)
    else:
        told = folder / "outline.json"
        told.write_text(json.dumps(outline.to_dict()), encoding="utf-8")
        command = [sys.executable, "-P", "-c", _RUN_SCRIPT, _PACKAGE_FOLDER, str(told), name]
        ending = _run(command, stream, settings)
        outline = Outline.from_dict(json.loads(told.read_text(encoding="utf-8")))
    said = [] if settings.passing else process.last_lines(folder / "stderr")
    return _recording(name, stream, outline, settings, ending, said)


def _language(paths: Sequence[Path]) -> str:
    for path in paths:
        if not os.path.exists(path):
            raise InputError(f"cannot read {path}: there is no such file or folder")
    if paths and all(path.is_dir() or path.suffix.lower() in SUFFIXES for path in paths):
        return "Fortran"
    if len(paths) != 1:
        raise InputError("give one Python script, or any number of Fortran files and folders")
    if paths[0].suffix.lower() == ".py":
        return "Python"
    if zipfile.is_zipfile(paths[0]):
        return "trace"
    raise InputError(
        f"{paths[0]} is not a Fortran file ({', '.join(SUFFIXES)}), a Python script (.py) "
        "or an undamaged trace"
    )


def _run(command: list[str], stream: Path, settings: Settings) -> process.Ending:
    environment = os.environ | {
        "PYCOND_STREAM": str(stream),
        "PYCOND_LIMIT": str(settings.limit),
        "PYCOND_STOP_WHEN_FULL": str(int(not settings.passing)),
        "NUMBA_DISABLE_JIT": "1",
    }
    if not settings.passing:
        environment.setdefault("MPLBACKEND", "Agg")  # a plot's window would wait for a click
    sys.stdout.flush()
    return process.run(
        [*command, *map(str, settings.arguments)],
        stdin=settings.stdin(),
        stdout=None if settings.passing else Path(os.devnull),
        stderr=None if settings.passing else stream.with_name("stderr"),
        timeout=settings.timeout,
        env=environment,
    )


def _call(
    function: Callable[[], object], stream: Path, outline: Outline, settings: Settings
) -> Recording:
    with stream.open("wb") as file:
        stop, began = not settings.passing, time.monotonic()
        recorder = Recorder(file, settings.limit, stop_when_full=stop, seconds=settings.timeout)
        raised = run_function(function, recorder, outline)
    ending = process.Ending(1, "the function raised an exception") if raised else None
    if not raised and time.monotonic() - began > settings.timeout:
        ending = process.Ending(None, f"it was stopped at the time limit of {settings.timeout:g} s")
    name = getattr(getattr(function, "func", function), "__name__", "function") + "()"
    said = raised.splitlines()[-8:]
    return _recording(name, stream, outline, settings, ending or process.Ending(0, None), said)


def _recording(
    name: str,
    stream: Path,
    outline: Outline,
    settings: Settings,
    ending: process.Ending,
    said: list[str],
) -> Recording:
    opener: Any = partial(stream.open, "rb")
    named = np.zeros(len(outline.sites) + len(outline.operands), bool)
    named[[number for number, site in outline.sites.items() if site.is_value]] = True
    values, last = 0, ""
    for rows in read_rows(opener, outline):
        numbers = rows["site"][named[rows["site"]]]
        values += len(numbers)
        if len(numbers):
            site = outline.sites[int(numbers[-1])]
            last = f" Its last value came from {site.file}:{site.line}."
    mark, number = _last_mark(stream)
    at = (
        f" at {s.file}:{s.line}"
        if outline.language == "Fortran" and (s := outline.sites.get(number))
        else ""
    )
    complete, message = _explain(ending, mark, at, last, settings)
    if ending.status is None and mark is Mark.READING:
        said = []
    told = "".join(f"\n    {line}" for line in _before_backtrace(said)) if not complete else ""
    return Recording(name, values, outline, Ending(complete, message + told), opener)


def _before_backtrace(said: list[str]) -> list[str]:
    return [line for line in said if line.strip() and not line.lstrip().startswith(("#", "at "))]


def _last_mark(stream: Path) -> tuple[Mark | None, int]:
    """The mark that ends a stream, if one does, and the number of its site."""
    slots = stream.stat().st_size // SLOT.itemsize
    last = np.fromfile(stream, SLOT, min(slots, 1), offset=max(slots - 1, 0) * SLOT.itemsize)
    for code, value in last.tolist():
        if code % KINDS == Kind.MARK and code // KINDS in list(Mark) and math.isfinite(value):
            return Mark(code // KINDS), int(value)
    return None, -1


def _explain(
    ending: process.Ending, mark: Mark | None, at: str, last: str, settings: Settings
) -> tuple[bool, str]:
    """Whether the trace is whole, and what to say of the run."""
    reason = ending.reason
    if mark is Mark.FULL:
        return False, (
            f"the trace was cut at the limit of {settings.limit:,} values"
            f"{f', and {reason}' if reason else ''}.{last} "
            "Unless that is an endless loop, raise --limit or trace less with --only."
        )
    if reason is None:
        return True, ""
    if mark is Mark.STOPPING and (ending.status or 0) > 0:
        return True, f"the program stopped itself{at} with status {ending.status}."
    if mark is Mark.READING and ending.status is None:
        return False, f"{reason}, while it waited for input{at}. Give it a file with --input."
    if mark is Mark.READING:
        return False, (
            f"{reason} as it read its input{at}. "
            "If it waits for standard input, give it a file with --input."
        )
    if ending.status is None:
        return False, (
            f"{reason}.{last} It may be in an endless loop or waiting for input; "
            "if it is only slow, raise --timeout."
        )
    return False, f"{reason}.{last} The trace holds what came before."
