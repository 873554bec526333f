"""`pycond check`."""

import os
import shutil
import sys
from pathlib import Path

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
from pycond.cli.compare import atol_option, ignore_option, junit_option, rtol_option
from pycond.core.errors import InputError
from pycond.core.native import Backend
from pycond.heritage.choices import Arithmetic


# Whatever follows the program's name is the program's own.
@click.command(context_settings={"allow_interspersed_args": False})
@argument("program", nargs=-1, metavar="[-- COMMAND...]", help="Your program and its arguments.")
@click.option("--suite", default="simps", help="What your program computes; see --list.")
@click.option("--case", help="Only this case of the suite.")
@click.option("--list", "list_suites", is_flag=True, help="List the suites.")
@click.option(
    "--show",
    type=click.Choice(["input", "output"]),
    help="Print what a case is given, or an answer that passes, and run nothing.",
)
@arithmetic_option("double")
@rtol_option
@atol_option
@click.option("--timeout", default=30.0, help="Seconds allowed for one case.")
@ignore_option
@backend_option
@junit_option
@force_option
@json_option
def command(
    program: tuple[str, ...],
    suite: str,
    case: str | None,
    list_suites: bool,
    show: str | None,
    arithmetic: Arithmetic,
    rtol: float | None,
    atol: float | None,
    timeout: float,
    ignore: tuple[str, ...],
    backend: Backend,
    junit: Path | None,
    force: bool,
    as_json: bool,
) -> None:
    """Test a program in any language against the Fortran, as published or corrected.

    The program is started once for each case, with no shell. It reads lines of `name value` on
    standard input and prints its answer. Exit status: 0 agrees, 1 differs, 2 could not run.

    \b
    Example:
      pycond check --suite step --show input
      pycond check --suite step -- ./my_port
    """
    from pycond.harness.comparing.junit import junit_report
    from pycond.testing.checking import check
    from pycond.testing.oracle import Oracle
    from pycond.testing.suites import SUITES, trials

    if (list_suites or show) and (program or junit):
        raise InputError("--list and --show run nothing: leave out the command and --junit")
    if list_suites:
        rows = [(name, known.variant, known.title) for name, known in SUITES.items()]
        if as_json:
            print_json([dict(zip(("suite", "variant", "title"), row, strict=True)) for row in rows])
        else:
            print_columns(rows, "<<<")
        return
    if show:
        trial = trials(suite, Oracle(backend, arithmetic), case)[0]
        text = trial.request(suite) if show == "input" else trial.answer()
        if as_json:
            print_json({"suite": suite, "case": trial.name, show: text})
        else:
            print(text, end="")
        return
    if not program:
        raise InputError("name your program after two hyphens: pycond check -- ./my_port")
    _refuse_two_files(program)
    with junit_report(junit, f"pycond.check.{suite}", force) as outcomes:
        report = check(
            program, suite, case=case, arithmetic=arithmetic, backend=backend,
            rtol=rtol, atol=atol or 0.0, timeout=timeout, ignore=ignore,
        )  # fmt: skip
        outcomes.update(report.cases)
    if as_json:
        print_json({"format": "pycond-check", "version": 1, **report.to_dict()})
    else:
        click.echo(report)
    sys.exit(0 if report.agrees else 1)


def _refuse_two_files(words: tuple[str, ...]) -> None:
    """Two files, of which the first cannot be run, were meant for another command."""
    if len(words) < 2 or shutil.which(words[0]) or not all(map(os.path.isfile, words[:2])):
        return
    pair = " ".join(words[:2])
    raise InputError(
        f"check runs one program, and {words[0]} is not executable.\n"
        f"  To compare two outputs: pycond compare {pair}\n"
        f"  To compare a program with its port: pycond diverge {pair}"
    )
