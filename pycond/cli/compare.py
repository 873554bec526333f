"""`pycond compare`."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from pycond.cli.common import (
    argument,
    force_option,
    integer,
    json_option,
    print_json,
    shorten_start_and_exit,
)
from pycond.core.errors import InputError

if TYPE_CHECKING:
    from pycond.harness.comparing.columns import Rule

junit_option = click.option(
    "--junit", type=Path, metavar="FILE", help="Also write a JUnit XML report."
)
ignore_option = click.option(
    "--ignore", multiple=True, metavar="REGEX", help="Leave out lines that match."
)
rtol_option = click.option("--rtol", type=float, help="Allow this fraction of the reference.")
atol_option = click.option("--atol", type=float, help="Allow this absolute difference.")


@click.command
@argument("reference", type=Path, help="The numbers you trust.")
@argument("candidate", type=Path, help="The numbers to test.")
@rtol_option
@atol_option
@click.option(
    "--places", type=float, help="Allow this many units of the reference's last printed place."
)
@click.option("--ulp", type=integer, help="Allow this many representable doubles between the two.")
@click.option("--single", is_flag=True, help="Count ULPs in single precision.")
@click.option(
    "--column",
    multiple=True,
    metavar="COLUMN:RULE",
    help="One column's own tolerance, by name or number: T:atol=1e-3,rtol=0 or 1:skip.",
)
@click.option("--record", type=integer, help="Values in a record, if records wrap over lines.")
@click.option("--widths", metavar="W,W,…", help="Widths of columns that touch. The last repeats.")
@click.option(
    "--words",
    type=click.Choice(["compare", "ignore"]),
    help="Whether words count. By default they do if the two layouts are the same.",
)
@click.option(
    "--noise",
    type=Path,
    metavar="SECOND_RUN",
    help="Another run of the reference. Leave out the fields in which the two differ.",
)
@click.option("--carriage-control", is_flag=True, help="The first column drives a line printer.")
@ignore_option
@junit_option
@force_option
@json_option
def command(
    reference: Path,
    candidate: Path,
    rtol: float | None,
    atol: float | None,
    places: float | None,
    ulp: int | None,
    single: bool,
    column: tuple[str, ...],
    record: int | None,
    widths: str | None,
    words: Literal["compare", "ignore"] | None,
    noise: Path | None,
    carriage_control: bool,
    ignore: tuple[str, ...],
    junit: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Compare the outputs of two programs: printouts, plain columns or CSV.

    With no tolerance given, a value agrees within one unit of the reference's last printed
    place. If the files have the same layout, their words and lines must match too.
    Exit status: 0 agrees, 1 differs, 2 could not compare.

    \b
    Example:
      pycond compare FOR003.DAT mine.csv
      pycond compare old.log new.log --noise old-again.log
      pycond compare old.txt new.txt --rtol 1e-6 --column T:atol=0.01 --ignore 'CPU time'
    """
    shorten_start_and_exit()
    from pycond.harness import Tolerance, compare
    from pycond.harness.comparing.junit import junit_report

    inputs = map(os.path.realpath, (reference, candidate, noise or reference))
    if junit and os.path.realpath(junit) in inputs:
        raise InputError(f"--junit {junit} would overwrite a file that is being compared")
    with junit_report(junit, "pycond.compare", force) as outcomes:
        outcome = outcomes[f"{candidate} against {reference}"] = compare(
            reference,
            candidate,
            Tolerance(places=places, rtol=rtol, atol=atol, ulp=ulp, single=single),
            columns=_rules(column),
            record=record,
            widths=_widths(widths) if widths else (),
            ignore=ignore,
            words=words,
            noise=noise,
            carriage_control=carriage_control,
        )
    if as_json:
        print_json({"format": "pycond-compare", "version": 1, **outcome.to_dict()})
    else:
        click.echo(outcome)
    sys.exit(0 if outcome.agrees else 1)


def _rules(options: tuple[str, ...]) -> dict[str, "Rule"]:
    from pycond.harness import Tolerance

    rules: dict[str, Rule] = {}
    for option in options:
        column, _, rule = option.rpartition(":")
        if not column:
            raise InputError(f"--column {option}: write it as in T:atol=1e-3 or 1:skip")
        if column in rules:
            raise InputError(f"column {column} is given twice")
        rules[column] = "skip" if rule.strip().lower() == "skip" else Tolerance.parse(rule)
    return rules


def _widths(text: str) -> list[int]:
    try:
        return [int(width) for width in text.split(",")]
    except ValueError:
        raise InputError(f"--widths {text}: write it as in 4,7,7") from None
