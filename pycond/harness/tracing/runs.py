"""How a side is run, and what one run leaves behind."""

import math
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from pycond.core.errors import InputError
from pycond.files.text import FilePath
from pycond.harness import process
from pycond.harness.running.feed import Feed, feed_of
from pycond.harness.running.scratch import Scratch
from pycond.harness.tracing.recording import Ending, Recording, count_values
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import KINDS, SLOT, Depth, Kind, Mark

Input = FilePath | bytes | Callable[[], bytes] | None
PRINTED = "the printed output"

_MOST_OUTPUT = 2**30
_COMPLAINT = re.compile(
    r"(?im)^(?:Fortran )?STOP\b.*(error|can ?not|can't|unable|fail|not found|abort|invalid|bad|"
    r"illegal|wrong|missing|no conv|not conv|too (many|large|small|big|few)).*"
)


class OwnInput:
    """Stands for our own standard input, which is passed on as it arrives."""


@dataclass(frozen=True)
class Settings:
    """How to run a side. With no `stdin`, it reads our own."""

    arguments: Sequence[str]
    stdin: Feed | None
    only: Sequence[str]
    limit: int
    timeout: float

    def __post_init__(self) -> None:
        if not 0 < self.limit < 2**31:
            raise InputError(f"the limit must be 1 to {2**31 - 1:,} values, not {self.limit}")
        if not self.timeout > 0:
            raise InputError(f"the time limit must be above 0 s, not {self.timeout}")


@dataclass(frozen=True)
class Run:
    """`outputs` are the files that it wrote, by name, and what it printed, under PRINTED."""

    folder: Path
    ending: process.Ending
    said: Sequence[str] = ()  # the end of its standard error
    outputs: Mapping[str, Path] = field(default_factory=dict)
    returned: Sequence[tuple[str, np.ndarray]] = ()  # by a function, each array with its name
    faithful: bool = (
        True  # false if the Fortran that a function calls answered otherwise when recorded
    )

    @property
    def complaint(self) -> str:
        """Why the run is a failure, or "" if it is not. STOP 'NO FILE' gives the status 0."""
        stopped = _COMPLAINT.search("\n".join(self.said))
        return self.ending.reason or ("the program gave up" if stopped else "")

    def quoted(self) -> str:
        return "".join(f"\n    {line}" for line in self.said if line.strip())


def several(names: Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def feed_for(stdin: Input | OwnInput, folder: Path, seconds: float) -> Feed:
    spool = folder / "input"
    if isinstance(stdin, OwnInput):
        return Feed(spool, sys.stdin.fileno())
    if isinstance(stdin, str | os.PathLike):
        return feed_of(stdin, spool, seconds)
    spool.write_bytes(stdin() if callable(stdin) else stdin or b"")
    return Feed(spool)


def run_command(
    command: Sequence[str],
    folder: Path,
    settings: Settings,
    scratch: Scratch | None,
    environment: Mapping[str, str],
) -> Run:
    """With no scratch copy, the program runs in place and has our own output."""
    quiet = {"MPLBACKEND": "Agg"} if scratch else {}  # a plot's window would wait for a click
    place = {"PWD": str(scratch.folder), "PYTHONDONTWRITEBYTECODE": "1"} if scratch else {}
    sys.stdout.flush()
    with settings.stdin.opened() if settings.stdin else nullcontext() as stdin:
        ending = process.run(
            [*command, *(_argument(str(each), scratch) for each in settings.arguments)],
            stdin=stdin,
            stdout=folder / "stdout" if scratch else None,
            stderr=folder / "stderr" if scratch else None,
            timeout=settings.timeout,
            cwd=scratch.folder if scratch else None,
            env={**quiet, **os.environ, **place, **environment},
            max_output=_MOST_OUTPUT,
        )
    if settings.stdin and ending.status is None:
        settings.stdin.give_up()
    if not scratch:
        return Run(folder, ending)
    said = list(map(scratch.as_original, process.last_lines(folder / "stderr")))
    return Run(folder, ending, said, {PRINTED: folder / "stdout", **scratch.collect(folder)})


def _argument(text: str, scratch: Scratch | None) -> str:
    """A full path into the working folder leads into the copy instead."""
    here = f"{Path.cwd()}{os.sep}"
    return text.replace(here, f"{scratch.folder}{os.sep}") if scratch and len(here) > 4 else text


def recording_of(name: str, run: Run, outline: Outline, depth: Depth) -> Recording:
    stream = run.folder / "stream"
    stream.touch()
    values, site = count_values(stream, outline)
    last = f" Its last value came from {site.file}:{site.line}." if site else ""
    mark, number = _last_mark(stream)
    marked = outline.sites.get(number) if outline.language == "Fortran" else None
    at = f" at {marked.file}:{marked.line}" if marked else ""
    ending = _explain(run, mark, at, last, depth)
    if ending.message and not (run.ending.status is None and mark is Mark.READING):
        ending = ending._replace(message=ending.message + run.quoted())
    return Recording(name, values, outline, ending, lambda: stream.open("rb"))


def in_own_folder(outline: Outline, scratch: Scratch | None) -> Outline:
    """The outline with the user's own paths for those in the copy."""
    if scratch:
        sites = outline.sites.items()
        outline.sites = {n: replace(site, file=scratch.as_original(site.file)) for n, site in sites}
    return outline


def _last_mark(stream: Path) -> tuple[Mark | None, int]:
    """The mark that ends a stream, if one does, and the number of its site."""
    slots = stream.stat().st_size // SLOT.itemsize
    last = np.fromfile(stream, SLOT, min(slots, 1), offset=max(slots - 1, 0) * SLOT.itemsize)
    for code, value in last.tolist():
        if code % KINDS == Kind.MARK and code // KINDS in list(Mark) and math.isfinite(value):
            return Mark(code // KINDS), int(value)
    return None, -1


def _explain(run: Run, mark: Mark | None, at: str, last: str, depth: Depth) -> Ending:
    reason, status = run.complaint, run.ending.status
    if mark is Mark.BRIEF and depth.stop_at == Mark.BRIEF:
        return Ending(False)
    if mark is Mark.FULL:
        return Ending(
            False,
            f"the trace was cut at the limit of {depth.limit:,} values"
            f"{f', and {reason}' if reason else ''}.{last} "
            "Unless that is an endless loop, raise --limit or trace less with --only.",
        )
    if not reason:
        return Ending()
    if status == 0 or (mark is Mark.STOPPING and (status or 0) > 0):
        return Ending(True, f"the program stopped itself{at} with status {status}.", gave_up=True)
    if mark is Mark.READING and status is None:
        return Ending(
            False, f"{reason}, while it waited for input{at}. Give it a file with --input."
        )
    if mark is Mark.READING:
        return Ending(
            False,
            f"{reason} as it read its input{at}. "
            "If it waits for standard input, give it a file with --input.",
        )
    if status is None:
        return Ending(
            False,
            f"{reason}.{last} It may be in an endless loop or waiting for input; "
            "if it is only slow, raise --timeout.",
        )
    return Ending(False, f"{reason}.{last} The trace holds what came before.")
