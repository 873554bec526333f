"""`trace`."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from pycond.core.errors import InputError, unknown
from pycond.core.trace_limits import TRACE_DETAIL, TRACE_SECONDS, TRACE_VALUES
from pycond.files.output import refuse_overwrite
from pycond.files.text import FilePath
from pycond.harness.running.building import SUFFIXES
from pycond.harness.running.workspace import workspace
from pycond.harness.tracing.programs import Saved, Side, program_of
from pycond.harness.tracing.recording import Recording, opening_rows, save, saved_slots
from pycond.harness.tracing.runs import Input, Settings, feed_for, several
from pycond.harness.tracing.sites import MAIN, fold
from pycond.harness.tracing.slots import Depth
from pycond.harness.tracing.unset import unset_reads

_SEARCHED_FOR_UNSET = 100_000  # rows


def trace(
    source: Side,
    out: FilePath,
    *,
    arguments: Sequence[str] = (),
    stdin: Input = None,
    flags: str | None = None,
    only: Sequence[str] = (),
    limit: int = TRACE_VALUES,
    timeout: float = TRACE_SECONDS,
    force: bool = False,
) -> Recording:
    """Run a Fortran or Python program, and save the value of each assignment that it makes.

    This runs the program's code, in the current folder. Its source files are not changed, and it
    writes to our own standard output.

    Parameters
    ----------
    source : path, list of paths or function
        Fortran files or folders, a Python script, or a Python function that takes no arguments.
    out : path
        The trace file to write.
    arguments : sequence of str
        The program's command-line arguments.
    stdin : path or bytes, optional
        The program's standard input. By default it reads our own.
    flags : str, optional
        Flags for the Fortran compiler, in place of the environment's ``FFLAGS``.
    only : sequence of str
        Record just these routines. The main program is ``"main"``.
    limit : int
        The most values to record. The program then runs on unrecorded.
    timeout : float
        Seconds after which the program is stopped.
    force : bool
        Overwrite `out` if it exists.

    Returns
    -------
    Recording
        The saved trace. If the program crashed or reached a limit, it holds the values so far,
        and its ``warnings`` say so.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     script = pathlib.Path(folder, "port.py")
    ...     _ = script.write_text("x = 1.5\\nx += 2")
    ...     trace(script, pathlib.Path(folder, "port.trace")).values
    2
    """
    only = several(only)
    with workspace() as folder:
        given = None if stdin is None else feed_for(stdin, folder, timeout)
        settings = Settings(several(arguments), given, only, limit, timeout)
        program = program_of(source, folder / "side", settings, flags)
        if isinstance(program, Saved):
            raise InputError(f"{source} is a trace already: give the program's source")
        inputs = [stdin] if isinstance(stdin, str | os.PathLike) else []
        _refuse_input(out, [*inputs, *settings.arguments, *program.paths], stdin is None)
        refuse_overwrite(out, force=force)
        program.refuse_unreadable()
        recording, run = program.record(Depth(limit, TRACE_DETAIL))
        outline = recording._outline
        if strangers := [name for name in only if fold(name) not in (*outline.routines, MAIN)]:
            raise unknown("routine", strangers[0], sorted(outline.routines))
        rows, _ = opening_rows(recording, _SEARCHED_FOR_UNSET)
        advice = [read.advice() for read in unset_reads(rows, outline) if read.computes]
        if advice and not recording._ending.message:
            told = f"{advice[0]} The traced program may therefore differ from the plain one."
            recording = replace(recording, _ending=recording._ending._replace(message=told))
        save(recording, run.folder / "stream", out, force=force)
    return replace(recording, _open=partial(saved_slots, Path(out).absolute()))


def _refuse_input(out: FilePath, inputs: Sequence[FilePath], own_input: bool) -> None:
    if Path(out).suffix.lower() in (*SUFFIXES, ".py", ".c", ".h", ".inc"):
        raise InputError(f"{out} is the name of a source file: call the trace NAME.trace")
    if not os.path.isfile(out):
        return
    files = [os.stat(path) for path in inputs if os.path.isfile(path)]
    with suppress(OSError):
        files += [os.fstat(0)] if own_input else []
    if any(os.path.samestat(os.stat(out), file) for file in files):
        raise InputError(f"{out} is an input of the program: save the trace under another name")
