"""pycond run"""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pycond.cli.common import (
    argument,
    backend_option,
    force_option,
    json_option,
    print_columns,
    print_json,
)
from pycond.core.native import Backend
from pycond.core.progress import spinner

if TYPE_CHECKING:
    from pycond.core.display import Row
    from pycond.core.result import Result

_SHORT_TABLE = 20  # rows
_WIDTH = 100


@click.command
@argument("case", type=Path, help="A TOML case file, or a saved result.json.")
@json_option
@click.option(
    "--out", type=Path, metavar="DIR", help="Write result.json, CSV tables and plots here."
)
@force_option
@backend_option
def command(case: Path, as_json: bool, out: Path | None, force: bool, backend: Backend) -> None:
    """Solve a case of any study.

    \b
    Example:
      pycond example > tube.toml
      pycond run tube.toml --out results
    """
    with spinner("Solving"):  # loading the libraries is part of the wait
        from pycond.api import run
        from pycond.files.output import refuse_overwrite
        from pycond.report.save import RESULT_FILE, result_document, save_result

        if out is not None:
            refuse_overwrite(out / RESULT_FILE, force=force)
        result = run(case, backend=backend)
    if out is not None:
        with spinner("Drawing the plots"):
            written = save_result(result, out, force)
    if as_json:
        print_json(result_document(result))
    else:
        _print_summary(result)
    sys.stdout.flush()
    for warning in result.warnings:
        line = f"warning: {warning}"  # a log keeps it on one line, for grep
        print(_wrapped(line) if sys.stderr.isatty() else line, file=sys.stderr)
    if out is not None:
        print(f"Wrote {len(written)} files in {out}, listed in {RESULT_FILE}", file=sys.stderr)


def _print_summary(result: "Result") -> None:
    from pycond.api import study_of
    from pycond.core.display import Row, shown
    from pycond.core.result import Table
    from pycond.cylinder import CylinderResult, summary

    study, outputs = study_of(result.case), result.outputs()
    print(f"{study.title} ({result.variant})\n")
    if isinstance(result, CylinderResult):
        print(*summary.question(result), "", sep="\n")
        answer, details = summary.rows(result)
        _print_rows([*answer, Row("", ""), *details])
    else:
        values = [Row(*item) for item in outputs if not isinstance(item.value, Table | None)]
        _print_rows([Row("status", result.status), *values])
    long_tables = []
    for name, table, _, doc in outputs:
        if isinstance(table, Table) and table.rows > _SHORT_TABLE:
            long_tables.append(f"{name} ({table.rows} rows)")
        elif isinstance(table, Table) and table.rows:
            print(f"\n{name}: {doc}")
            cells = zip(*(map(shown, column) for column in table.to_dict().values()), strict=True)
            align = "".join(">" if column.dtype.kind in "fiu" else "<" for column in table.values())
            print_columns([table.headings, *cells], align)
    remarks = [f"Note: {note}" for note in result.notes]
    if long_tables:
        remarks.append(f"In --json and --out DIR: {', '.join(long_tables)}.")
    if remarks:
        print("", *map(_wrapped, remarks), sep="\n")


def _print_rows(rows: "list[Row]") -> None:
    """Short values in columns, and then each long one under its name."""
    from pycond.core.display import shown

    cells = [(name, f"{shown(value)} {unit}".strip(), doc) for name, value, unit, doc in rows]
    print_columns([row for row in cells if len(row[1]) <= 30], "<<<")
    for name, text, doc in cells:
        if len(text) > 30:
            print(f"\n{name}: {doc}\n  {text}")


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _WIDTH, subsequent_indent="  ")
