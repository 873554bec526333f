"""`diverge`."""

import math
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from pycond.core.errors import InputError
from pycond.core.trace_limits import TRACE_SECONDS, TRACE_VALUES
from pycond.files.output import writing
from pycond.files.text import FilePath
from pycond.harness.diverging.findings import DivergenceReport
from pycond.harness.diverging.hearing import Hearing
from pycond.harness.diverging.inquiry import Inquiry
from pycond.harness.diverging.names import Naming
from pycond.harness.diverging.results import Tolerance
from pycond.harness.diverging.verdict import report
from pycond.harness.running.scratch import Plan, Scratch
from pycond.harness.running.workspace import workspace
from pycond.harness.tracing.programs import Saved, Side, program_of
from pycond.harness.tracing.runs import PRINTED, Input, Settings, feed_for, several

_ROLES = "reference", "candidate"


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
    rtol: float | None = None,
    atol: float | None = None,
    keep: FilePath | None = None,
    link: Sequence[str] = (),
) -> DivergenceReport:
    """Run two programs, compare their results, and name the statement that makes them differ.

    This runs the code of both, each in its own copy of the current folder. The results are the
    numbers that a side prints, writes to files or, if it is a function, returns.

    Parameters
    ----------
    reference, candidate : path, list of paths, function or Recording
        Each is Fortran files or folders, a Python script, a saved trace, or a Python function that
        takes no arguments.
    arguments : sequence of str
        Command-line arguments for both programs.
    stdin : path or bytes, optional
        Standard input for both programs. By default it is empty.
    map : mapping, optional
        The candidate's name for a renamed routine or variable, such as ``{"XL": "length"}``.
        Names only break ties, so this is seldom needed.
    only : sequence of str
        Record and blame just these routines. The main program is ``"main"``.
    ignore : sequence of str
        Variables or routines to leave out, such as a timer.
    ulp : float, optional
        The distance allowed to results and to every assigned value, in units of the reference's
        last binary place. 0 demands the same bits.
    reference_flags, candidate_flags : str, optional
        Flags for the Fortran compiler, in place of the environment's ``FFLAGS``.
    limit : int
        The most values to record on each side.
    timeout : float
        Seconds after which each program is stopped.
    rtol, atol : float, optional
        How far a result may be from the reference's: a fraction of it, and a distance. They add
        up. By default, a result is held to the precision that the reference holds and both print.
    keep : path, optional
        A folder in which to keep what each side printed and wrote.
    link : sequence of str
        Files or folders that the sides only read, and that are too large to copy.

    Returns
    -------
    DivergenceReport
        True only if the sides agree. Print it to see the wrong result and both statements.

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
    tolerance = Tolerance(rtol, atol, ulp)
    for name, bound in tolerance._asdict().items():
        if bound is not None and not 0 <= bound < math.inf:
            raise InputError(f"{name} must be a finite number that is not negative, not {bound}")
    if keep is not None and any(Path(keep, role).exists() for role in _ROLES):
        raise InputError(f"{keep} already holds the files of an earlier run: name another folder")
    naming = Naming(map or {}, several(only), several(ignore))
    with workspace() as folder:
        given = feed_for(stdin, folder, timeout)
        settings = Settings(several(arguments), given, naming.routines, limit, timeout)
        ours = program_of(reference, folder / "reference", settings, reference_flags)
        theirs = program_of(candidate, folder / "candidate", settings, candidate_flags)
        if live := [program for program in (ours, theirs) if not isinstance(program, Saved)]:
            texts = [*(text for program in live for text in program.texts()), given.start()]
            plan = Plan(
                [*texts, *(str(each) for each in settings.arguments)], several(link), folder
            )
            for number, program in enumerate(live):
                program.scratch = Scratch(plan, folder / f"copy-{number}")
        hearing = Hearing((ours, theirs), naming, tolerance, limit)
        built = hearing.as_built()
        if keep is not None:
            _keep(built, Path(keep))
        return report(built, hearing.promoted(built))


def _keep(inquiry: Inquiry, folder: Path) -> None:
    for role, side in zip(_ROLES, (inquiry.reference, inquiry.candidate), strict=True):
        for name, path in side.run.outputs.items() if side.run else ():
            inside = "standard-output.txt" if name == PRINTED else name.replace("../", "above/")
            with writing(copy := folder / role / inside):
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
