"""The rows of a sweep as they stand in its CSV draft."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from pycond.core.errors import InputError
from pycond.cylinder.sweep import doubts
from pycond.cylinder.sweep.columns import Values, unclashed
from pycond.cylinder.sweep.formats import Encode
from pycond.files.headings import Column
from pycond.files.tables import CaseTable, Row


def cases_of(table: CaseTable) -> Iterator[tuple[Row, Values]]:
    """Each row, with what is to be solved for it."""
    watched = doubts.watched(table.columns).items()
    for row in table:
        values = InputError(row.error) if row.error else row.values
        yield row, doubts.with_remarks(values, {name: row.cells[i] for i, name in watched})


def header(columns: Sequence[Column], results: Sequence[str], encode: Encode) -> bytes:
    headings = [f"{c.key} ({c.unit})" if c.unit else c.key or c.heading for c in columns]
    return encode([[*unclashed(headings, results), *results]]).encode()


def echo(row: Row, columns: Sequence[Column]) -> list[object]:
    """The row's inputs: keys as they were understood, and other cells as they were typed."""
    cells: list[object] = []
    for cell, (_, key, unit) in zip(row.cells, columns, strict=True):
        value = row.values.get(key, cell) if key else cell
        if isinstance(value, float):
            cells.append(int(value) if value.is_integer() and abs(value) < 1e15 else value)
        elif unit and value.endswith(f" {unit}"):  # the heading says it
            cells.append(value.removesuffix(f" {unit}").removesuffix(".0"))
        else:
            cells.append(value.strip().replace("\r", "\n"))
    return cells


def written(
    file: BinaryIO, rows: Iterator[Row], columns: Sequence[Column], encode: Encode
) -> Iterator[tuple[int, list[str]]]:
    """The size and the results of each record that was written to its end, using up its row."""
    record = b""
    for line in file:
        record += line
        if record.endswith(b"\n") and record.count(b'"') % 2 == 0:  # a quoted cell may span lines
            row = next(rows, None)
            inputs = row and encode([echo(row, columns)]).encode()[:-1] + b","
            if not inputs or not record.startswith(inputs):
                raise altered(Path(file.name))
            yield len(record), next(csv.reader([record[len(inputs) :].decode(errors="replace")]))
            record = b""


def altered(draft: Path) -> InputError:
    return InputError(
        f"{draft} was changed after its sweep was interrupted: remove it to start again"
    )
