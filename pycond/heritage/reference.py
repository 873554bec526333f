"""The twenty tables printed in the thesis, as they were scanned."""

import csv
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from pycond.core.errors import InputError, unknown
from pycond.core.resources import folder
from pycond.files.text import read_lines

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("u", "T", "y")
START_TABLES = ("start-a-10k", "start-b-10k", "start-a-30k", "start-b-30k")
_LOST_STATIONS = {"march-070": 70, "march-080": 80}
STATIONS = {f"march-{i:03d}": i for i in range(10, 181, 10) if i not in _LOST_STATIONS.values()}

_HEADING = ["row", *COLUMNS, "mark", "check"]
# Only the scan's own gaps may be marked, or a mark would hide a value from the score.
_MARKS = {
    ("march-010", 1): "lost",
    **{("march-090", row): "lost" for row in range(1, 8)},
    **dict.fromkeys([("march-030", 20), ("march-150", 16), ("march-160", 19)], "damaged u"),
}


class PrintedValue(NamedTuple):
    row: int
    column: str
    text: str  # empty if lost
    mark: str  # "", "lost" or "damaged"
    intact: bool  # whether it still agrees with the check digits stored beside it


def table_names() -> tuple[str, ...]:
    """The names of the printed tables.

    Returns
    -------
    tuple of str
        The four start tables, then the sixteen march tables.

    Examples
    --------
    >>> table_names()[3:5]
    ('start-b-30k', 'march-010')
    """
    return (*START_TABLES, *STATIONS)


def last_row(name: str) -> int:
    return 25 if name in STATIONS else 26


def check_digits(text: str) -> str:
    """Two digits that change if any one character of `text` does."""
    return f"{sum(place * ord(character) for place, character in enumerate(text, 1)) % 97:02d}"


def printed_values(name: str) -> list[PrintedValue]:
    if name in _LOST_STATIONS:
        raise InputError(f"the page with {name} is lost; `run_legacy` computes that plane")
    if name not in table_names():
        raise unknown("table", name, table_names())
    return [
        PrintedValue(
            int(row),
            column,
            text,
            mark.split()[0] if mark in ("lost", f"damaged {column}") else "",
            check_digits(text) == check,
        )
        for row, *texts, mark, checks in _rows(name)
        for column, text, check in zip(COLUMNS, texts, checks.split(":"), strict=True)
    ]


def _rows(name: str) -> list[list[str]]:
    """The cells of each row. A file with a row missing, renumbered or misshapen is refused."""
    path = folder("reference_outputs") / "thesis" / f"{name}.csv"
    lines = [cells for cells in csv.reader(read_lines(path)) if cells]
    if lines[:1] != [_HEADING]:
        raise InputError(f"{path} is damaged: its heading is not {','.join(_HEADING)}")
    expected = range(1, last_row(name) + 1)
    for row, cells in zip_longest(expected, lines[1:], fillvalue=None):
        shape = cells and (len(cells), cells[0], cells[4:5], cells[-1].count(":"))
        if shape != (len(_HEADING), str(row), [_MARKS.get((name, row or 0), "")], 2):
            where = f"row {row}" if row else "its end"
            raise InputError(f"{path} is damaged at {where}: restore it, or reinstall pycond")
    return lines[1:]


def load_table(name: str, *, as_text: bool = False) -> "pd.DataFrame":
    """A table printed in the thesis. It is as published, and physically wrong.

    Parameters
    ----------
    name : str
        One of `table_names`, such as "march-090".
    as_text : bool
        Whether to give the printed strings in place of numbers.

    Returns
    -------
    pandas.DataFrame
        u (m/s), T (°C), y (m) and `mark`, indexed by row from 1 at the wall. A lost row is NaN.

    Examples
    --------
    >>> load_table("start-a-10k", as_text=True).loc[2, "y"]
    '6.2599270E-08'
    """
    import pandas as pd

    rows: dict[int, dict[str, str | float]] = {}
    for value in printed_values(name):
        row = rows.setdefault(value.row, {"mark": ""})
        row[value.column] = value.text if as_text else float(value.text or "nan")
        if value.mark:
            row["mark"] = "lost" if value.mark == "lost" else f"damaged {value.column}"
    return pd.DataFrame.from_dict(rows, orient="index")[[*COLUMNS, "mark"]].rename_axis("row")
