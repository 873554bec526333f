"""`pycond report`."""

import sys
from pathlib import Path

import click

from pycond.cli.common import backend_option, force_option
from pycond.core.native import Backend


@click.command
@click.option(
    "--out", type=Path, default="pycond-report.html", metavar="FILE.html", help="The page to write."
)
@backend_option
@force_option
def command(out: Path, backend: Backend, force: bool) -> None:
    """Write one offline HTML page on the 1991 program, as published and corrected.

    Every result and curve on it is computed now. Open the file in any browser.

    \b
    Example:
      pycond report
      pycond report --out class.html --backend python
    """
    from pycond.report.page import write_report

    written = write_report(out, force, backend=backend, progress=sys.stderr.isatty())
    print(f"Wrote {written}. Open it in a browser.")
