"""pycond run"""

import sys
import textwrap
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pycond.cli.common import backend_option, force_option, json_option, print_columns, print_json
from pycond.core.native import Backend

if TYPE_CHECKING:
    from pycond.core.result import Result

_SHORT_TABLE = 20  # rows
_SHORT_LIST = 6
_QUIET_SECONDS = 0.7


@click.command
@click.argument("case", type=Path, help="A TOML case file, or a saved result.json.")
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
    from pycond.api import run
    from pycond.files.output import refuse_overwrite
    from pycond.report.save import RESULT_FILE, result_document, save_result

    if out is not None:
        refuse_overwrite(out / RESULT_FILE, force=force)
    with _spinner("Solving"):
        result = run(case, backend=backend)
    if out is not None:
        with _spinner("Drawing the plots"):
            written = save_result(result, out, force)
    if as_json:
        print_json(result_document(result))
    else:
        _print_summary(result)
    sys.stdout.flush()
    for warning in result.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if out is not None:
        print(f"Wrote {len(written)} files in {out}, listed in {RESULT_FILE}", file=sys.stderr)


@contextmanager
def _spinner(activity: str) -> Iterator[None]:
    """Show on a terminal that work goes on. Quick work ends before Rich is even imported."""
    if not sys.stderr.isatty():
        yield
        return
    with ExitStack() as stack:

        def show() -> None:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

            columns = SpinnerColumn("line"), activity, TimeElapsedColumn()
            progress = Progress(*columns, console=Console(stderr=True), transient=True)
            stack.enter_context(progress).add_task(activity, total=None)

        timer = threading.Timer(_QUIET_SECONDS, show)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


def _print_summary(result: "Result") -> None:
    from pycond.api import study_of
    from pycond.core.result import Table
    from pycond.report.save import headings

    print(f"{study_of(result.case).title} ({result.variant})\n")
    outputs = result.outputs()
    rows = [("status", result.status, "")]
    texts = []
    for name, value, unit, doc in outputs:
        if not isinstance(value, Table):
            shown = _shown(value) if value is None else f"{_shown(value)} {unit}".strip()
            if len(shown) > 30:
                texts.append(f"{name}: {doc}\n  {shown}")
            else:
                rows.append((name, shown, doc))
    print_columns(rows, "<<<")
    for text in texts:
        print(f"\n{text}")
    long_tables = []
    for name, table, _, doc in outputs:
        if isinstance(table, Table) and table.rows > _SHORT_TABLE:
            long_tables.append(f"{name} ({table.rows} rows)")
        elif isinstance(table, Table) and table.rows:
            print(f"\n{name}: {doc}")
            cells = zip(*(map(_shown, column) for column in table.to_dict().values()), strict=True)
            align = "".join(">" if column.dtype.kind in "fiu" else "<" for column in table.values())
            print_columns([headings(table), *cells], align)
    remarks = [f"Note: {note}" for note in result.notes]
    if long_tables:
        remarks.append(f"In --json and --out DIR: {', '.join(long_tables)}.")
    if remarks:
        print(
            "",
            *(textwrap.fill(remark, 100, subsequent_indent="  ") for remark in remarks),
            sep="\n",
        )


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        more = f", ... ({len(value)} values)" if len(value) > _SHORT_LIST else ""
        return ", ".join(map(_shown, value[:_SHORT_LIST])) + more
    if value is None:
        return "none"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
