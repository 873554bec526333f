"""The twenty tables printed in the thesis, as an OCR text of it gives them."""

import csv
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pycond.core.errors import InputError, unknown
from pycond.core.resources import folder
from pycond.files.text import read_lines

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("u", "T", "y")
START_TABLES = ("start-a-10k", "start-b-10k", "start-a-30k", "start-b-30k")
_MISSING_STATIONS = {"march-070": 70, "march-080": 80}
STATIONS = {f"march-{i:03d}": i for i in range(10, 181, 10) if i not in _MISSING_STATIONS.values()}

# The flaws of the OCR text. They are not kept in the files, where a mark could hide a value.
_MARKS = {
    ("march-010", 1): "lost",
    **{("march-090", row): "lost" for row in range(1, 8)},
    **dict.fromkeys([("march-030", 20), ("march-150", 16), ("march-160", 19)], "damaged u"),
}


class PrintedValue(NamedTuple):
    row: int
    column: str
    text: str  # empty if our copy lacks it
    mark: str  # "", "lost" or "damaged"
    intact: bool  # whether it still agrees with its check digits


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


def require_table(name: str) -> None:
    if name in _MISSING_STATIONS:
        raise InputError(
            f"{name} is missing from our copy of the thesis, so there is nothing to compare it "
            "with. `pycond legacy` and `run_legacy` compute that plane"
        )
    if name not in table_names():
        raise unknown("table", name, table_names())


def printed_values(name: str) -> list[PrintedValue]:
    require_table(name)
    values = []
    for row, (texts, checks) in enumerate(zip(_rows(name), _checks(name), strict=True), 1):
        flaw = _MARKS.get((name, row), "")
        for column, text, check in zip(COLUMNS, texts, checks, strict=True):
            mark = flaw.split()[0] if flaw in ("lost", f"damaged {column}") else ""
            values.append(PrintedValue(row, column, text, mark, check_digits(text) == check))
    return values


def _rows(name: str) -> list[list[str]]:
    path = folder("reference_outputs") / "thesis" / f"{name}.csv"
    lines = [cells for cells in csv.reader(read_lines(path)) if cells]
    if lines[:1] != [list(COLUMNS)]:
        raise InputError(f"{path} is damaged: its heading is not {','.join(COLUMNS)}")
    return _whole(lines[1:], name, path)


def _checks(name: str) -> list[list[str]]:
    path = folder("reference_outputs") / "thesis" / "checks.txt"
    lines = (line.split()[1:] for line in read_lines(path) if line.startswith(f"{name} "))
    return _whole([row.split(":") for row in next(lines, [])], name, path)


def _whole(rows: list[list[str]], name: str, path: Path) -> list[list[str]]:
    """Refuses a table with a row missing, added or misshapen."""
    misshapen = [number for number, row in enumerate(rows, 1) if len(row) != len(COLUMNS)]
    if misshapen:
        cause = f"row {misshapen[0]} of {name} lacks its three values"
    elif len(rows) != last_row(name):
        cause = f"{name} has {len(rows)} rows, and not {last_row(name)}"
    else:
        return rows
    raise InputError(f"{path} is damaged: {cause}. Restore it, or reinstall pycond")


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
        u (m/s), T (°C), y (m) and `mark`, indexed by row from 1 at the wall. A row that our
        copy of the thesis lacks is NaN, and is marked "lost".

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
