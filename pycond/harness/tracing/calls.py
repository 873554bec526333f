"""`trace` and `diverge`."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from pycond.core.errors import InputError, unknown
from pycond.core.trace_limits import TRACE_SECONDS, TRACE_VALUES
from pycond.files.output import refuse_overwrite
from pycond.files.text import FilePath
from pycond.harness.running.building import SUFFIXES
from pycond.harness.tracing.findings import DivergenceReport
from pycond.harness.tracing.matching.names import Naming
from pycond.harness.tracing.recording import Recording, save, saved_slots
from pycond.harness.tracing.reporting import report
from pycond.harness.tracing.running import Settings, Side, record
from pycond.harness.tracing.sites import MAIN, fold

Input = FilePath | bytes | Callable[[], bytes] | None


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
    _refuse_source_name(out)
    refuse_overwrite(out, force=force)
    only = _several(only)
    with _workspace() as folder:
        given = (lambda: None) if stdin is None else _input(stdin, folder)
        settings = Settings(_several(arguments), given, only, limit, timeout, passing=True)

        recording = record(source, folder / "run", settings, flags)
        outline, stream = recording._outline, folder / "run" / "stream"
        if not stream.is_file():
            raise InputError(f"{source} is a trace already: give the program's source")
        if strangers := [name for name in only if fold(name) not in (*outline.routines, MAIN)]:
            raise unknown("routine", strangers[0], sorted(outline.routines))
        save(recording, stream, out, force=force)
    return replace(recording, _open=partial(saved_slots, Path(out).absolute()))


def diverge(
    reference: Side,
    candidate: Side,
    *,
    arguments: Sequence[str] = (),
    stdin: Input = None,
    map: Mapping[str, str] | None = None,
    only: Sequence[str] = (),
    ignore: Sequence[str] = (),
    ulp: float | None = None,
    reference_flags: str | None = None,
    candidate_flags: str | None = None,
    limit: int = TRACE_VALUES,
    timeout: float = TRACE_SECONDS,
) -> DivergenceReport:
    """Run two programs, and name the first statement at which their values part.

    This runs the code of both, in the current folder. Their source files are not changed.

    Parameters
    ----------
    reference, candidate : path, list of paths, function or Recording
        Each is Fortran files or folders, a Python script, a saved trace, or a Python function that
        takes no arguments. Values match by routine and variable, in any letter case.
    arguments : sequence of str
        Command-line arguments for both programs.
    stdin : path or bytes, optional
        Standard input for both programs. By default it is empty.
    map : mapping, optional
        The candidate's name for each renamed routine or variable, such as ``{"XL": "length"}``.
        ``"STEP.XL"`` means the variable of one routine.
    only : sequence of str
        Compare just these routines. The main program is ``"main"``.
    ignore : sequence of str
        Variables or routines to leave out, such as a timer.
    ulp : float, optional
        The distance allowed, in units of the reference's last binary place. 0 demands the same
        bits. By default, values may differ by as much as rounding explains.
    reference_flags, candidate_flags : str, optional
        Flags for the Fortran compiler, in place of the environment's ``FFLAGS``.
    limit : int
        The most values to record on each side.
    timeout : float
        Seconds after which each program is stopped.

    Returns
    -------
    DivergenceReport
        True only if the sides agree. Print it to see both statements and both values.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     old, new = pathlib.Path(folder, "old.py"), pathlib.Path(folder, "new.py")
    ...     _ = old.write_text("r = 2.0\\narea = 3.14159 * r**2")
    ...     _ = new.write_text("r = 2.0\\narea = 3.14159 * r**3")
    ...     found = diverge(old, new)
    >>> found.status, found.first.variable, found.first.candidate.line
    ('diverges', 'area', 2)
    """
    if ulp is not None and not 0 <= ulp < math.inf:
        raise InputError(f"ulp must be a finite number that is not negative, not {ulp}")
    naming = Naming(map or {}, _several(only), _several(ignore))
    with _workspace() as folder:
        given = _input(b"" if stdin is None else stdin, folder)
        settings = Settings(
            _several(arguments), given, naming.routines, limit, timeout, passing=False
        )
        ours = record(reference, folder / "reference", settings, reference_flags)
        theirs = record(candidate, folder / "candidate", settings, candidate_flags)
        return report(ours, theirs, naming, ulp, folder)


def _several(names: Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


@contextmanager
def _workspace() -> Iterator[Path]:
    try:
        with TemporaryDirectory(prefix="pycond-", ignore_cleanup_errors=True) as folder:
            yield Path(folder)
    except OSError as error:  # most likely a full disk
        raise InputError(f"cannot keep the trace in the temporary folder: {error}") from None


def _input(stdin: FilePath | bytes | Callable[[], bytes], folder: Path) -> Callable[[], Path]:
    """Gives the file that each side reads. It is a copy, since a pipe can be read only once."""
    copy = folder / "input"
    if not (callable(stdin) or isinstance(stdin, bytes)):
        try:
            copy.write_bytes(Path(stdin).read_bytes())
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"cannot read the input file {str(stdin)[:80]!r}: {reason}") from None

    def path() -> Path:
        if not copy.exists():
            copy.write_bytes(stdin() if callable(stdin) else bytes(stdin))  # type: ignore[arg-type]
        return copy

    return path


def _refuse_source_name(out: FilePath) -> None:
    if Path(out).suffix.lower() in (*SUFFIXES, ".py"):
        raise InputError(f"{out} is the name of a source file: call the trace NAME.trace")
