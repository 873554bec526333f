"""`pycond diverge`."""

import sys
import traceback
from typing import Any

import click

from pycond.cli.common import argument, json_option, print_json
from pycond.cli.tracing_options import (
    WithArguments,
    input_option,
    limit_option,
    only_option,
    timeout_option,
)
from pycond.core.errors import InputError, PycondError
from pycond.core.progress import spinner

_SIDE = "A Fortran file, a folder of them, a Python script or a saved trace."


@click.command(cls=WithArguments)
@argument("reference", help=_SIDE)
@argument("candidate", help=_SIDE)
@click.option(
    "--rtol",
    type=float,
    help="Allow a result this fraction of the reference's. By default, it is held to the "
    "precision that the reference holds and both sides print.",
)
@click.option("--atol", type=float, help="Allow a result this distance, in addition.")
@click.option(
    "--map",
    "renamed",
    multiple=True,
    metavar="OLD=NEW",
    help="The candidate's name for a routine or variable of the reference. May be repeated.",
)
@only_option
@click.option(
    "--ignore",
    multiple=True,
    metavar="NAME",
    help="Leave out a variable or routine. May be repeated.",
)
@click.option(
    "--ulp",
    type=float,
    help="Allow results and assigned values this many units of the last binary place. "
    "0 demands the same bits.",
)
@input_option
@click.option("--reference-flags", metavar="FLAGS", help="Compiler flags in place of FFLAGS.")
@click.option("--candidate-flags", metavar="FLAGS", help="The same for the candidate.")
@click.option("--keep", metavar="FOLDER", help="Keep what each side printed and wrote here.")
@click.option(
    "--link",
    multiple=True,
    metavar="PATH",
    help="Share this file or folder, which the sides only read, and do not copy it. "
    "May be repeated.",
)
@limit_option
@timeout_option
@json_option
def command(renamed: tuple[str, ...], stdin: str | None, as_json: bool, **options: Any) -> None:
    """Run two programs, and name the statement that makes their results differ.

    This runs your code, with no edit to either program. Each runs in its own copy of the current
    folder, with the same arguments and standard input. The numbers that they print and write
    decide the verdict, and a recording of their statements explains it.

    Exit status: 0 they agree, 1 they diverge, 2 they could not be compared.

    \b
    Example:
      pycond diverge heat.f heat.py
      pycond diverge old/ new/ --rtol 1e-8 < heat.dat
    """
    from pycond.harness.tracing import diverge
    from pycond.harness.tracing.runs import OwnInput

    piped = sys.stdin is not None and not sys.stdin.isatty()
    given: Any = stdin or (OwnInput() if piped else None)
    arguments = click.get_current_context().args
    try:
        with spinner("Running"):
            found = diverge(arguments=arguments, stdin=given, map=_pairs(renamed), **options)
    except PycondError:
        raise
    except Exception as error:  # Python's own status for this is 1, which would be a verdict
        traceback.print_exc()
        raise InputError(f"no verdict, because of a fault in pycond itself: {error!r}") from None
    if as_json:
        print_json(found.to_dict())
    else:
        print(found)
    sys.exit({"agrees": 0, "diverges": 1}.get(found.status, 2))


def _pairs(renamed: tuple[str, ...]) -> dict[str, str]:
    pairs = [item.partition("=") for text in renamed for item in text.split(",")]
    for old, sign, new in pairs:
        if not (old and new):
            raise InputError(f"--map takes OLD=NEW, such as XL=length, not {old + sign + new!r}")
    return {old: new for old, _, new in pairs}
