"""Lets a sweep that an earlier release left unfinished resume.

Two releases called themselves 0.1.0. Rows of the first gain the later columns, which follow from
each film's totals with nothing solved again. A sweep of the second keeps its own columns.
"""

from collections.abc import Iterator
from pathlib import Path

from pycond.core.errors import InputError
from pycond.core.native import Backend
from pycond.cylinder.case import WARMING
from pycond.cylinder.marching import Mean
from pycond.cylinder.sweep import records
from pycond.cylinder.sweep.chunks import Outcome, solve_chunk, success
from pycond.cylinder.sweep.columns import KEYS, Layout, Values, case_from
from pycond.cylinder.sweep.formats import CSV, WORKBOOK, Format
from pycond.cylinder.totals import totals, with_wake_error
from pycond.cylinder.validity import warnings_of
from pycond.files.output import write_atomic
from pycond.files.tables import open_table

_LATER_KEYS = ("diameter", "t_coolant", "h_coolant", "columns", "length", "inundation", *WARMING)
_FIRST_RESULTS = (
    "status", "nu_mean", "nu_mean_attached", "separation_deg", "separation", "end_deg",
    "error_estimate", "h_mean", "h_mean_attached", "heat_rate", "condensate_rate", "film_reynolds",
    "h_column_nusselt", "h_column_kern", "warnings", "reason",
)  # fmt: skip

# The first release's words for what is now said otherwise.
_REWORDED = "the column factors are for still vapour"


def released_layout(draft: Path, cases: Path, units: bool, form: Format) -> Layout | None:
    """The layout of a `draft` that was begun when a coolant's inlet and outlet were labels."""
    keys = [key for key in KEYS if key not in WARMING]
    with open_table(cases, KEYS) as table:
        if not any(column.key in WARMING for column in table.columns):
            return None
    try:
        with open_table(cases, keys) as table:
            layout = Layout(table.columns, units, keys)
        with open_table(cases, layout.keys) as table:
            header = records.header(table.columns, layout.headings, form.encode)
    except InputError:  # so no release began it
        return None
    with draft.open("rb") as file:
        return layout if file.read(len(header)) == header else None


def upgrade(draft: Path, cases: Path, layout: Layout, form: Format, backend: Backend) -> None:
    """Rewrite `draft`, whole or not at all, if it has the first version's columns."""
    encode = (WORKBOOK if form is WORKBOOK else CSV).encode
    with (
        open_table(cases, [key for key in KEYS if key not in _LATER_KEYS]) as old,
        open_table(cases, layout.keys) as table,
    ):
        header = records.header(old.columns, _FIRST_RESULTS, encode)
        with draft.open("rb") as file:
            if not header.startswith(file.read(len(header))):
                return

        def lines() -> Iterator[bytes]:
            yield records.header(table.columns, layout.headings, form.encode)
            with draft.open("rb") as file:
                file.seek(len(header))
                stored = records.written(file, iter(old), old.columns, encode)
                for (_, cells), (row, values) in zip(stored, records.cases_of(table), strict=False):
                    try:
                        outcome = _outcome(values, cells, backend)
                    except (ValueError, ArithmeticError):
                        raise records.altered(draft) from None
                    line = [*records.echo(row, table.columns), *layout.shown(outcome)]
                    yield form.encode([line]).encode()

        write_atomic(draft, lines(), force=True)


def _outcome(values: Values, cells: list[str], backend: Backend) -> Outcome:
    old = dict(zip(_FIRST_RESULTS, cells, strict=True))
    try:
        case = None if isinstance(values, InputError) else case_from(values)
    except InputError:
        case = None
    if case is None or old["status"] != "ok":
        return solve_chunk([values], 1, backend)[0]
    assert not isinstance(values, InputError)
    both_sides = old["condensate_rate"] or float(old["film_reynolds"]) * case.problem.mu_l / 2
    film = Mean(
        nu_mean_attached=float(old["nu_mean_attached"]),
        end_deg=float(old["end_deg"]),
        separation="film"
        if old["separation"] == "film"
        else "vapour"
        if old["separation"]
        else None,
        flow_end=float(both_sides) / 2,
        error_estimate=float(old["error_estimate"]),
        warnings=(),
    )
    found = with_wake_error(totals(case, film), case)
    present = warnings_of(case, case, found)
    kept = [text for text in old["warnings"].split(" | ") if text and text not in present]
    solvers = tuple(text for text in kept if not text.startswith(_REWORDED))
    return success(values, case, case, found._replace(warnings=solvers))
