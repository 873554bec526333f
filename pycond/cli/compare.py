"""`pycond compare`."""

import os
import sys
from pathlib import Path
from time import monotonic
from typing import Any

import click

from pycond.cli.common import (
    argument,
    integer,
    json_option,
    print_json,
    shorten_start_and_exit,
)
from pycond.core.errors import InputError

_QUIET_SECONDS, _LOG_SECONDS, _TERMINAL_SECONDS = 2, 10, 0.2

junit_option = click.option(
    "--junit", type=Path, metavar="FILE", help="Also write a JUnit XML report."
)
ignore_option = click.option(
    "--ignore", multiple=True, metavar="REGEX", help="Leave out lines that match."
)
rtol_option = click.option("--rtol", type=float, help="Allow this fraction of the reference.")
atol_option = click.option("--atol", type=float, help="Allow this absolute difference.")


@click.command
@argument("reference", type=Path, help="The file or folder that you trust.")
@argument("candidate", type=Path, help="The file or folder to test.")
@rtol_option
@atol_option
@click.option(
    "--places", type=float, help="Allow this many units of the reference's last printed place."
)
@click.option("--range-tol", type=float, help="Allow this fraction of the range of each column.")
@click.option("--ulp", type=integer, help="Allow this many representable doubles between the two.")
@click.option("--single", is_flag=True, help="Count ULPs in single precision.")
@click.option(
    "--column",
    multiple=True,
    metavar="COLUMN:RULE",
    help="One column's own tolerance, by name or number: T:atol=1e-3,rtol=0 or 1:skip.",
)
@click.option(
    "--label",
    multiple=True,
    metavar="LABEL:RULE",
    help="The tolerance of the values after a label: 'Total energy:atol=1e-6' or Elapsed:skip.",
)
@click.option(
    "--nan",
    type=click.Choice(["fail", "match"]),
    default="fail",
    help="Whether a NaN or an overflow agrees where the reference has the same.",
)
@click.option(
    "--unformatted",
    metavar="TYPE",
    help="What the records of a Fortran unformatted file hold: f8, f4, i4, or a mix as in i4,f8.",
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
    help="Another run of the reference. Leave out the fields in which the two disagree.",
)
@click.option("--carriage-control", is_flag=True, help="The first column drives a line printer.")
@ignore_option
@click.option("--mask", multiple=True, metavar="REGEX", help="Leave out the parts that match.")
@click.option("--rules", type=Path, metavar="FILE", help="A TOML file of options for each glob.")
@click.option("--accept", is_flag=True, help="Make the candidate the new reference.")
@junit_option
@click.option(
    "--force",
    is_flag=True,
    help="Overwrite the JUnit report. With --accept, take a new NaN, overflow or failure too.",
)
@json_option
def command(
    reference: Path,
    candidate: Path,
    column: tuple[str, ...],
    label: tuple[str, ...],
    widths: str | None,
    rules: Path | None,
    accept: bool,
    junit: Path | None,
    force: bool,
    as_json: bool,
    **settings: Any,
) -> None:
    """Compare the outputs of two programs: printouts, plain columns, CSV, or folders of them.

    With no tolerance given, a value agrees within one unit of the reference's last printed
    place. If the files have the same layout, their words and lines must match too.
    Exit status: 0 agrees, 1 differs, 2 could not compare.

    \b
    Example:
      pycond compare FOR003.DAT mine.csv
      pycond compare old.log new.log --noise old-again.log
      pycond compare old.txt new.txt --rtol 1e-6 --column T:atol=0.01 --ignore 'CPU time'
      pycond compare expected/ results/ --rules rules.toml --junit report.xml
    """
    shorten_start_and_exit()
    from pycond.harness import Tolerance
    from pycond.harness.comparing.comparison import compare_with
    from pycond.harness.comparing.junit import cases_of, junit_report
    from pycond.harness.comparing.options import Options, parse_rules, parse_widths

    if junit and accept:
        raise InputError("--accept writes no JUnit report: give --junit to a run without it")
    if junit:
        _refuse_to_overwrite(junit, reference, candidate, settings["noise"], rules)
    bounds = {x: settings.pop(x) for x in ("places", "rtol", "atol", "range_tol", "ulp", "single")}
    with junit_report(junit, "pycond.compare", force) as outcomes, _Progress() as progress:
        options = Options(
            tolerance=Tolerance(**bounds),
            columns=parse_rules("column", column),
            labels=parse_rules("label", label),
            widths=parse_widths(widths) if widths else (),
            **settings,
        )
        outcome: Any
        if accept:
            from pycond.harness.comparing.suite import accepting

            outcome = accepting.accept(reference, candidate, options, rules, force, progress)
            status = 0 if outcome.complete else 1
        else:
            spared = [junit] if junit else []
            outcome = compare_with(reference, candidate, options, rules, progress, spared)
            outcomes.update(cases_of(outcome) if junit else {})
            status = {"agrees": 0, "differs": 1, "error": 2}[outcome.status]
    if as_json:
        name = "pycond-accept" if accept else "pycond-compare"
        print_json({"format": name, "version": 1, **outcome.to_dict()})
    else:
        click.echo(str(outcome))
    sys.exit(status)


def _refuse_to_overwrite(junit: Path, *inputs: Path | None) -> None:
    """A report may lie in the candidate's folder, unless the reference has a file of that name."""
    target, real = Path(os.path.realpath(junit)), [x and Path(os.path.realpath(x)) for x in inputs]
    reference, candidate = real[:2]
    is_input = target in real
    if reference and candidate and target.is_relative_to(candidate):
        is_input |= (reference / target.relative_to(candidate)).exists()
    elif reference:
        is_input |= target.is_relative_to(reference)
    if is_input:
        raise InputError(f"--junit {junit} would overwrite a file that is being compared")


class _Progress:
    """Counts files on standard error, once a run proves long. A log gets whole lines, and few."""

    def __init__(self) -> None:
        self.due, self.is_open = monotonic() + _QUIET_SECONDS, False

    def __enter__(self) -> "_Progress":
        return self

    def __call__(self, done: int, total: int) -> None:
        if (now := monotonic()) >= self.due:
            self.is_open = sys.stderr.isatty()
            self.due = now + (_TERMINAL_SECONDS if self.is_open else _LOG_SECONDS)
            end = "\r" if self.is_open else "\n"
            print(f"compared {done:,} of {total:,} files", end=end, file=sys.stderr, flush=True)

    def __exit__(self, *_: object) -> None:
        if self.is_open:
            print(" " * 50, end="\r", file=sys.stderr, flush=True)
