"""The formats of a sweep's results. Rows gather in a CSV draft, which is converted at the end."""

import csv
import io
import json
import math
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pycond.core.errors import InputError
from pycond.cylinder.sweep.columns import UNITS, unclashed
from pycond.files.dialect import csv_text

Encode = Callable[[Iterable[Iterable[object]]], str]

# CSV under one of these names would be a file that its own program cannot open.
_UNWRITTEN = """
    .xls .xlsm .xlsb .xltx .ods .fods .numbers .parquet .pq .feather .arrow .orc .avro .h5 .hdf
    .hdf5 .nc .npy .npz .mat .pkl .pickle .db .sqlite .sqlite3 .sql .dta .sav .rds .rdata .jsonl
    .ndjson .yaml .yml .toml .xml .html .htm .md .tex .rst .pdf .doc .docx .odt .png .svg .ipynb
    .gz .bz2 .xz .zst .zip .tar .tgz .7z
"""


class Format(NamedTuple):
    encode: Encode  # the rows of the draft
    convert: Callable[[Path, Collection[int]], Iterable[bytes]]  # given the columns of numbers
    most_rows: float = math.inf


def format_of(out: Path) -> Format:
    """The format that the name asks for. A name that asks for none gets CSV."""
    suffix = out.suffix.lower()
    if suffix in _UNWRITTEN.split():
        raise InputError(
            f"cannot write {out}: a sweep writes no {suffix} files; "
            "end the name in .csv, .tsv, .xlsx or .json"
        )
    return _FORMATS.get(suffix, CSV)


def _verbatim(rows: Iterable[Iterable[object]], delimiter: str = ",") -> str:
    """For a format whose cells have types, so that text needs no guarding apostrophe."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return buffer.getvalue()


def _rows(draft: Path, numeric: Collection[int] = ()) -> Iterator[list[Any]]:
    with draft.open(encoding="utf-8", newline="") as file:
        for row in csv.reader(file):
            yield [_number(text) if i in numeric else text or None for i, text in enumerate(row)]


def _number(text: str) -> float | str | None:
    try:
        return number if math.isfinite(number := float(text)) else text
    except ValueError:
        return text or None


def _csv(draft: Path, numeric: Collection[int]) -> Iterator[bytes]:
    with draft.open("rb") as file:
        yield from file


def _tsv(draft: Path, numeric: Collection[int]) -> Iterator[bytes]:
    return (_verbatim([row], "\t").encode() for row in _rows(draft))


def _json(draft: Path, numeric: Collection[int]) -> Iterator[bytes]:
    rows = _rows(draft, numeric)
    names: list[str] = []
    for heading in reversed(next(rows)):  # copied columns may share a heading, and keys may not
        names = [*unclashed([heading or ""], names), *names]
    units = {name: UNITS[name] for name in names[names.index("status") :] if UNITS.get(name)}
    start = {"format": "pycond-sweep", "version": 1, "variant": "corrected", "units": units}
    yield f'{json.dumps(start)[:-1]}, "rows": ['.encode()
    for index, row in enumerate(rows):
        record = json.dumps(dict(zip(names, row, strict=True)), allow_nan=False)
        yield f"{',' if index else ''}\n{record}".encode()
    yield b"\n]}\n"


def _workbook(draft: Path, numeric: Collection[int]) -> Iterator[bytes]:
    """One sheet, in which text such as 007 or 1-2 stays text."""
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("results")
    sheet.freeze_panes = "A2"

    def as_text(text: str) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", text))
        cell.data_type = "s"  # or "=A1" would be a formula
        return cell

    for row in _rows(draft, numeric):
        sheet.append([as_text(value) if isinstance(value, str) else value for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    yield buffer.getvalue()


CSV = Format(csv_text, _csv)
WORKBOOK = Format(_verbatim, _workbook, most_rows=1_048_575)
_FORMATS = {
    ".xlsx": WORKBOOK,
    ".tsv": Format(csv_text, _tsv),
    ".tab": Format(csv_text, _tsv),
    ".json": Format(_verbatim, _json),
}
