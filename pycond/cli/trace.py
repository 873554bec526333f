"""`pycond trace`."""

import sys

import click

from pycond.cli.common import argument, force_option
from pycond.cli.tracing_options import (
    WithArguments,
    input_option,
    limit_option,
    only_option,
    timeout_option,
)


@click.command(cls=WithArguments)
@argument("source", nargs=-1, required=True, help="Fortran files or folders, or a Python script.")
@click.option("--out", required=True, metavar="FILE", help="Where to save the trace.")
@input_option
@only_option
@limit_option
@timeout_option
@force_option
def command(
    source: tuple[str, ...],
    out: str,
    stdin: str | None,
    only: tuple[str, ...],
    limit: int,
    timeout: float,
    force: bool,
) -> None:
    """Run a Fortran or Python program, and save the value of every assignment.

    This runs your code. Fortran is built from a copy, with FC and FFLAGS, and your files are not
    changed. The program's standard input and output pass through. `pycond diverge` takes the trace
    as either side.

    Exit status: 0 the program ran to its end, 1 it crashed or reached a limit (the trace so far
    is saved), 2 it could not be run.

    \b
    Example:
      pycond trace heat.f --out heat.trace < heat.dat
    """
    from pycond.core.display import counted
    from pycond.harness.tracing import trace

    recording = trace(
        source,
        out,
        arguments=click.get_current_context().args,
        stdin=stdin,
        only=only,
        limit=limit,
        timeout=timeout,
        force=force,
    )
    for warning in recording.warnings:
        print(f"pycond: {warning}", file=sys.stderr)
    print(f"pycond: saved {counted(recording.values, 'value')} in {out}", file=sys.stderr)
    sys.exit(0 if recording.complete else 1)
