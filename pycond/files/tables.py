"""A table of cases from CSV, TSV or .xlsx, one row at a time.

with open_table("cases.csv", known=("radius", "t_sat")) as table:
    for row in table:
        row.line, row.cells, row.values, row.error
"""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.keys import with_unit
from pycond.core.numerals import DecimalMark, decimal_mark, split_number
from pycond.files import limits
from pycond.files.dialect import as_text, find_delimiter, find_heading, split_rows
from pycond.files.headings import Column, near_misses, read_columns, with_unit_row
from pycond.files.text import FilePath, at_line, is_in_code_page, read_lines, reading
from pycond.files.workbook import Rows, StoredNumber, is_workbook, sheets

__all__ = ["CaseTable", "Column", "Row", "as_text", "open_table"]

_TOTALS = ("total", "totals", "totaux", "somme", "grand total", "total général")
# What other code pages give when read as Windows-1252, and Western text seldom does: rare signs
# and letters, a run of accents, or an accented capital after a small letter.
_WRONG_CODE_PAGE = re.compile("[ƒ‚†‡ˆ‹›˜¡¤¦¨¬¯¸¹¶¾÷ÐðÞþÝýŽ\ufffd]|[¿-ÿ]{3}|[à-ÿ][À-ÖØ-Þ]")


class Row(NamedTuple):
    line: int
    cells: list[str]  # as typed, one for each column
    values: dict[str, float | str]  # by key, with the heading's unit; empty cells are left out
    error: str | None  # why this row cannot be used; it names the line


class CaseTable:
    """The `columns` under the header, the rows, which iterate once, and the `warnings` so far."""

    def __init__(
        self, path: FilePath, rows: Rows, known: Collection[str], delimiter: str | None
    ) -> None:
        start = list(islice(rows, limits.HEADER_ROWS))
        index = find_heading([cells for _, cells in start], known)[1] or 0
        line, self._header = start[index]
        try:
            self.columns = read_columns(self._header, known)
        except InputError as error:
            raise at_line(path, line, error) from None
        below = [row for row in start[index + 1 :] if not self._is_filler(row[1])]
        if len(below) > 1 and (columns := with_unit_row(self.columns, below[0][1], below[1][1])):
            self.columns, below = columns, below[1:]
        self.warnings = near_misses(self.columns, known)
        self._is_guessed = delimiter is not None and is_in_code_page(path)
        self._check_code_page(line, self._header)
        self._keyed = [(i, key, unit) for i, (_, key, unit) in enumerate(self.columns) if key]
        self._rows = chain(below, rows)
        self._is_workbook = delimiter is None
        self._mark = self._decimal_mark((cells for _, cells in below), delimiter)

    def __iter__(self) -> Iterator[Row]:
        width = len(self.columns)
        for line, cells in self._cases():
            try:
                values, error = self._values(cells), None
            except InputError as cause:
                values, error = {}, f"line {line}: {cause}"
            yield Row(line, cells[:width] + [""] * (width - len(cells)), values, error)

    def count(self) -> int:
        """Use up the rows without reading their values. A fault of the file still shows."""
        return sum(1 for _ in self._cases())

    def _cases(self) -> Rows:
        for line, cells in self._rows:
            if not self._is_filler(cells):
                self._check_code_page(line, cells)
                yield line, cells

    def _check_code_page(self, line: int, cells: Sequence[str]) -> None:
        if self._is_guessed and (cell := next(filter(_WRONG_CODE_PAGE.search, cells), None)):
            self._is_guessed = False  # one warning is enough
            self.warnings.append(
                f"line {line}: {cell[:40]!r} may be garbled, because the file was read as "
                "Windows-1252: save it as UTF-8"
            )

    def _is_filler(self, cells: list[str]) -> bool:
        """An empty row, the header again, or a comment. A label such as #1 has data beside it."""
        if not any(map(str.strip, cells)) or cells == self._header:
            return True
        return cells[0].startswith("#") and not any(map(str.strip, cells[1:]))

    def _decimal_mark(
        self, rows: Iterable[Sequence[str]], delimiter: str | None
    ) -> DecimalMark | None:
        typed = [
            cells[i]
            for cells in rows
            for i, _, _ in self._keyed
            if i < len(cells) and type(cells[i]) is not StoredNumber
        ]
        semicolons_imply_commas = delimiter == ";" and not any("." in cell for cell in typed)
        return decimal_mark(typed) or ("," if semicolons_imply_commas else None)

    def _values(self, cells: Sequence[str]) -> dict[str, float | str]:
        width = len(self.columns)
        if len(cells) > width and any(map(str.strip, cells[width:])):
            raise InputError(
                f"{len(cells)} cells under {width} headings: is there a decimal comma, "
                "or a separator in text that has no quotes?"
            )
        if len(cells) <= self._keyed[-1][0] and not self._is_workbook:
            raise InputError(f"only {len(cells)} of {width} cells: is one missing?")
        if cells[0].strip(" :").lower() in _TOTALS:
            raise InputError("a row of totals is not a case")
        values = {}
        for i, key, unit in self._keyed:
            if i < len(cells) and cells[i].strip():
                try:
                    values[key] = self._value(cells[i], unit)
                except InputError as error:
                    raise InputError(f"{key}: {error}") from None
        return values

    def _value(self, cell: str, unit: str) -> float | str:
        if self._mark != "," or "." not in cell or type(cell) is StoredNumber:
            try:
                number = float(cell.replace(",", ".") if self._mark == "," else cell)
            except ValueError:
                pass
            else:
                return f"{number!r} {unit}" if unit else number
        parts = split_number(cell, self._mark)
        if parts is None:
            return cell.strip()
        value: float | str = with_unit(f"{parts[0]!r} {parts[1]}" if parts[1] else parts[0], unit)
        return value


@contextmanager
def open_table(path: FilePath, known: Collection[str]) -> Iterator[CaseTable]:
    """Open a table whose header is the early row that names most of the `known` keys."""
    with ExitStack() as stack:
        with reading(path):
            table = (_from_workbook if is_workbook(path) else _from_text)(path, known, stack)
        if table is None:
            raise InputError(
                f"{path}: no header in the first {limits.HEADER_ROWS} rows; "
                f"expected columns among {', '.join(known)}"
            )
        yield table


def _from_text(path: FilePath, known: Collection[str], stack: ExitStack) -> CaseTable | None:
    lines = read_lines(path)
    stack.callback(lines.close)
    start, size = [], 0
    for line in islice(lines, limits.HEADER_ROWS):
        start.append(line)
        size += len(line)
        if size > limits.HEADER_CHARACTERS:
            raise at_line(path, len(start), "these rows are too long for a table of cases")
    if (delimiter := find_delimiter(start, known)) is None:
        return None
    return CaseTable(path, split_rows(chain(start, lines), delimiter, path), known, delimiter)


def _from_workbook(path: FilePath, known: Collection[str], stack: ExitStack) -> CaseTable | None:
    rows = sheets(path, stack)
    starts = {name: list(islice(rows[name], limits.HEADER_ROWS)) for name in rows}
    counts = {
        name: count
        for name, start in starts.items()
        if (count := find_heading([cells for _, cells in start], known)[0])
    }
    if not counts:
        return None
    name = max(counts, key=counts.__getitem__)
    table = CaseTable(path, chain(starts[name], rows[name]), known, delimiter=None)
    table.warnings += [
        f"sheet {other!r} is not read, only {name!r}" for other in counts if other != name
    ]
    return table
