"""pycond sweep"""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from pycond.cli.common import (
    argument,
    backend_option,
    force_option,
    integer,
    json_option,
    print_json,
    shorten_start_and_exit,
)
from pycond.core.native import Backend


@click.command
@argument("cases", type=Path, help="A CSV or .xlsx table, one case a row.")
@click.option(
    "--out",
    type=Path,
    required=True,
    metavar="RESULTS",
    help="The file to write: .csv, .tsv, .xlsx or .json.",
)
@click.option("--units", is_flag=True, help="Put each result's unit in its heading.")
@click.option("--threads", type=integer, metavar="N", help="Default: one for each processor.")
@force_option
@json_option
@backend_option
def command(
    cases: Path,
    out: Path,
    units: bool,
    threads: int | None,
    force: bool,
    as_json: bool,
    backend: Backend,
) -> None:
    """Solve many cylinder cases, one for each row of a table.

    Columns are the keys of a case, laid flat; others are copied. If the sweep is interrupted,
    the same command resumes it. Exit status: 0 if every row has a result, 1 if some have none
    (see their status and reason), 2 if the table or the output file cannot be used.

    \b
    Example:
      printf 'fluid,diameter,t_sat,t_wall\\nwater,20 mm,100 degC,90 degC\\n' > cases.csv
      pycond sweep cases.csv --out results.csv
    """
    shorten_start_and_exit()  # the part of a sweep that its threads cannot share
    from pycond.cylinder.sweep import sweep_file

    try:
        summary = sweep_file(
            cases,
            out,
            threads=threads,
            backend=backend,
            force=force,
            units=units,
            progress=sys.stderr.isatty(),
            warn=lambda warning: _tell(f"warning: {warning}"),
        )
    except KeyboardInterrupt:
        _tell("Interrupted: run the same command to resume.")
        raise
    failed = summary.rows - summary.statuses.get("ok", 0)
    for failure in summary.failures:
        _tell(failure)
    if as_json:
        print_json(
            {"status": "rows-failed" if failed else "ok", "out": str(out), **asdict(summary)}
        )
    else:
        counts = ", ".join(f"{count:,} {status}" for status, count in summary.statuses.items())
        resumed = f" (resumed after {summary.resumed:,})" if summary.resumed else ""
        print(f"Wrote {out}: {counts}{resumed}.")
        if summary.warned:
            print(f"Rows with warnings: {summary.warned:,}. Read them in the column warnings.")
        if summary.copied_columns:
            print(f"Copied, not used as input: {', '.join(summary.copied_columns)}.")
    sys.exit(1 if failed else 0)


def _tell(message: str) -> None:
    print(message, file=sys.stderr)
