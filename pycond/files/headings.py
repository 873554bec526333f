"""Column headings: which key each one names, and in what unit."""

import re
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.keys import key_and_unit, squeezed, unit_in
from pycond.core.units import is_unit
from pycond.files import limits

_NUMBER = re.compile(r"\W*\d(?!/)")


class Column(NamedTuple):
    heading: str  # as typed, without outer spaces
    key: str | None  # None for a column that is only passed through
    unit: str


def keys_named(rows: Iterable[Sequence[str]], known: Collection[str]) -> list[int]:
    """How many of the `known` keys each row names."""
    keys = {squeezed(key): key for key in known}
    # No key begins with a digit, and most of the cells searched do.
    worded = (
        [cell for cell in cells[: limits.COLUMNS] if not cell[:1].isdigit()] for cells in rows
    )
    return [
        len({key_and_unit(cell, keys)[0] for cell in cells if cell} - {None}) for cells in worded
    ]


def read_columns(header: Sequence[str], known: Collection[str]) -> list[Column]:
    width = max(i for i, cell in enumerate(header, 1) if cell.strip())
    if width > limits.COLUMNS:
        raise InputError(f"more than {limits.COLUMNS} columns")
    keys = {squeezed(key): key for key in known}
    columns = [Column(cell.strip(), *key_and_unit(cell, keys)) for cell in header[:width]]
    first: dict[str, Column] = {}
    for column in columns:
        if column.key and first.setdefault(column.key, column) is not column:
            raise InputError(
                f"columns {first[column.key].heading!r} and {column.heading!r} both give "
                f"{column.key}: rename one"
            )
    return columns


def with_unit_row(
    columns: Sequence[Column], cells: Sequence[str], below: Sequence[str]
) -> list[Column] | None:
    """`columns` with the units in `cells`, or None if that is not a row of units.

    It is one if it has no number, and a unit above a number. Its other units may be misspelt:
    each row then says so, where ignoring them all would give wrong answers.
    """
    units = {i: unit_in(cell) for i, cell in enumerate(cells[: len(columns)]) if columns[i].key}
    if any(map(_NUMBER.match, units.values())) or not any(
        units.get(i) and _NUMBER.match(cell) and is_unit(units[i]) for i, cell in enumerate(below)
    ):
        return None
    return [column._replace(unit=units.get(i) or column.unit) for i, column in enumerate(columns)]


def near_misses(columns: Sequence[Column], known: Collection[str]) -> list[str]:
    """A misspelt key would otherwise pass for a label, and its default be used."""
    absent = set(known) - {column.key for column in columns}
    return [
        f"column {column.heading!r} is not a key and is only copied; did you mean {key!r}?"
        for column in columns
        if column.key is None
        for key in get_close_matches(_stem(column.heading), absent, 1, 0.75)
    ]


def _stem(heading: str) -> str:
    """Without a unit, or the table that the key is under in a case file, as in grid.n_phi."""
    return re.sub(r"^\w+\.(?=\w+_)|[(\[].*", "", heading[:100].lower(), flags=re.DOTALL).strip()
