"""`pycond legacy`."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import click

from pycond.cli.common import (
    argument,
    arithmetic_option,
    backend_option,
    force_option,
    json_option,
    print_columns,
    print_json,
)
from pycond.core.errors import InputError
from pycond.core.native import Backend
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.inputs import LegacyInputs

if TYPE_CHECKING:
    from pycond.heritage.results import LegacyRun


def _input_options(function: Callable[..., None]) -> Callable[..., None]:
    """A flag for each of the program's inputs."""
    for name, spec in reversed(LegacyInputs.key_specs().items()):
        default = getattr(LegacyInputs, name)
        text = spec.doc if default is None else f"{spec.doc} [{f'{default:g} {spec.unit}'.strip()}]"
        function = click.option(f"--{name}", metavar="X", help=text)(function)
    return function


@click.command
@argument(
    "namelist",
    type=Path,
    required=False,
    metavar="[INPUT]",
    help="A namelist with the 1991 names. Flags override it.",
)
@click.option(
    "--edition",
    type=click.Choice(get_args(Edition)),
    default="tables",
    help="The program as printed, or the revision that printed the tables.",
)
@arithmetic_option("vax")
@backend_option
@click.option(
    "--out", type=Path, default=".", metavar="DIR", help="Where to write the FOR00n.DAT files."
)
@click.option("--trace", type=Path, metavar="FILE", help="Also save the statement trace (.npz).")
@force_option
@json_option
@_input_options
def command(
    namelist: Path | None,
    edition: Edition,
    arithmetic: Arithmetic,
    backend: Backend,
    out: Path,
    trace: Path | None,
    force: bool,
    as_json: bool,
    **inputs: str | None,
) -> None:
    """Run the 1991 program on your inputs, as published.

    Its results are physically wrong. Inputs are SI, with temperatures in °C. If the program
    stops, the files hold what it had finished and the exit status is 1.

    \b
    Example:
      pycond legacy --edition tables --ts 130 --out run130
      pycond legacy --edition listing steam.nml
    """
    from pycond.cli.legacy_slips import doubts, other_command
    from pycond.files.output import refuse_overwrite, write_all
    from pycond.heritage import LegacyStop, run_legacy
    from pycond.heritage.program import FILE_NAMES

    paths = [out / name for name in FILE_NAMES]
    others = map(os.path.realpath, filter(None, [out, namelist, *paths]))
    if trace is not None and os.path.realpath(trace) in others:
        raise InputError(f"--trace {trace} needs a file of its own, such as run.npz")
    refuse_overwrite(*paths, *filter(None, [trace]), force=force)
    given = {name: value for name, value in inputs.items() if value is not None}
    stop = None
    try:
        run = run_legacy(
            edition, namelist, arithmetic=arithmetic, backend=backend, trace=bool(trace), **given
        )
    except InputError as error:
        raise other_command(namelist) or error from None
    except LegacyStop as error:
        if error.run is None:
            raise
        run, stop = error.run, error
    # A unit that was never reached is written empty, so that no older file passes for this run's.
    texts = {name: run.files.get(name, "") for name in FILE_NAMES}
    written = write_all(out, texts, force) if run.files else []
    if trace is not None and run.trace is not None:
        run.trace.save(trace, force=force)
    warnings = list(doubts(run.inputs))
    if as_json:
        ending = {"error": stop and str(stop), "files": list(map(str, written))}
        print_json(run.to_dict() | ending | {"warnings": warnings})
    elif run.start:
        _print_run(run)
    sys.stdout.flush()
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    names = ", ".join(path.name for path in written) or "no FOR00n.DAT file"
    print(f"Wrote {names} in {out}", file=sys.stderr)
    if stop:
        print(f"pycond: {stop}", file=sys.stderr)
        sys.exit(1)


def _print_run(run: "LegacyRun") -> None:
    from pycond.heritage.results import NOTICE, stations_of
    from pycond.vax import format_real

    print(f"{NOTICE}\nEdition: {run.edition}. Arithmetic: {run.arithmetic}. Status: {run.status}.")
    if run.edition == "tables":
        print("In this edition the vapour's speed and density have no effect.")
    if run.arithmetic == "micro":
        print(
            "Nothing here is fitted or run on the VAX. `pycond reproduce` gives the printed digits."
        )
    rows = [["plane", "thickness (m)", "PSI (m2/s)", "NUSSELT" if run.nusselt else ""]]
    for name, *values in stations_of(run):
        rows.append([name, *("" if value is None else format_real(value) for value in values)])
    print()
    print_columns(rows, ">>>>")
