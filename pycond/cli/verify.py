"""`pycond verify`."""

import sys
import textwrap
from typing import TYPE_CHECKING

import click

from pycond.cli.common import integer, json_option, needing_fortran, print_columns, print_json

if TYPE_CHECKING:
    from pycond.verification import Verification

_PROGRAMS = {
    "tables": "1991 tables, as published",
    "listing": "1991 listing, as published",
    "corrected": "corrected scheme",
}


@click.command
@click.option("--seed", type=integer, default=1991, help="Seed of the random inputs.")
@click.option("--cases", type=integer, default=4, help="Random cases for each program.")
@json_option
def command(seed: int, cases: int, as_json: bool) -> None:
    """Compare the Fortran with its Python twin, statement by statement.

    Every floating-point assignment must give the same bits on both sides.
    Exit status: 0 they do, 1 they do not.

    \b
    Example:
      pycond verify
      pycond verify --seed 7 --cases 50 --json
    """
    from pycond.verification import verify

    with needing_fortran("verify"):
        result = verify(seed, cases, progress=sys.stderr.isatty())
    if as_json:
        print_json(result.to_dict())
    else:
        _print(result)
    sys.exit(1 if result.mismatches else 0)


def _print(result: "Verification") -> None:
    flags = textwrap.fill(f"Flags: {result.build.flags}", 100, break_on_hyphens=False)
    print(f"Compiler: {result.build.compiler}\n{flags}\n")
    rows = [
        [_PROGRAMS[program], arithmetic, *(f"{count:,}" for count in group.counts().values())]
        for (program, arithmetic), group in result.groups().items()
    ]
    print_columns([["program", "arithmetic", *result.counts()], *rows], "<<>>>>")
    print(
        f"\n{result.statements} statements, {result.values:,} values, "
        f"{result.mismatches:,} mismatches (seed {result.seed})."
    )
    if failure := result.first_failure:
        print(f"\n{_PROGRAMS[failure.program]}, {failure.arithmetic}, {failure.case}:")
        print(failure.divergence or "The traces agree, but the statuses or the answers do not.")
    if result.build.fuses_multiply_add:
        print(
            "\nThis build fuses multiply-adds: it rounds a*b + c once where the twin rounds twice."
            "\nRebuild with -ffp-contract=off."
        )
