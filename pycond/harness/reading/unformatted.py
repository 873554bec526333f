"""Fortran's unformatted sequential files, in which each record stands between two lengths.

SciPy's reader must be told the byte order and the size of a length, and takes longer to import
than most comparisons take.
"""

import os
import re
import struct
from collections.abc import Iterator
from itertools import chain, repeat
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from pycond.core.errors import InputError
from pycond.files.limits import MB, STREAM_BYTES
from pycond.files.text import FilePath, at_line, is_wide, too_large

_LENGTHS = [struct.Struct(form) for form in ("<i", ">i", "<q", ">q")]
_FIELD = r"([1-9]\d{0,6})?(f[48]|i[1248]|c8|c16|s[1-9]\d{0,4})"
_PRINTABLE = bytes([*range(32, 127), *b"\t\n\r"])
_SAMPLE, _ROW_VALUES = 4096, 50_000


class Framing(NamedTuple):
    """How a file marks its records, and how far it keeps to that."""

    length: struct.Struct
    records: list[list[tuple[int, int]]]  # the start and size of each part of each record
    whole: bool


def record_types(text: str) -> list[np.dtype[Any]]:
    """The type of each record, from such as "f8" or "i4,i4+3f8". The last repeats."""
    types = []
    for record in str(text).lower().replace(" ", "").split(","):
        fields = [re.fullmatch(_FIELD, field) for field in record.split("+")]
        found = [(f[2].replace("s", "S"), int(f[1] or 1)) for f in fields if f]
        if len(found) < len(fields) or sum(np.dtype(t).itemsize * n for t, n in found) > 1000 * MB:
            raise InputError(
                f"unformatted {text!r}: give f4, f8, i1, i2, i4, i8, c8, c16, or s80 for text. "
                "Join the fields of a record as in i4+3f8, and records as in i4,f8"
            )
        types.append(np.dtype([(f"f{at}", kind, (n,)) for at, (kind, n) in enumerate(found)]))
    return types


def framing_of(path: FilePath) -> Framing | None:
    """The records of an unformatted file, or None for text. Any other file is refused."""
    if not os.path.isfile(path):  # a pipe cannot be read twice
        return None
    with open(path, "rb") as file:
        start, size = file.read(_SAMPLE), os.fstat(file.fileno()).st_size
        if not start[:4].translate(None, _PRINTABLE) and b"\0" not in start:
            return None
        if size > STREAM_BYTES:
            raise too_large(path, STREAM_BYTES)
        tried = (_framed(file, size, length) for length in _LENGTHS)
        found = [framing for framing in tried if any(n for r in framing.records for _, n in r)]
        file.seek(size - 1)
        ends_a_line = file.read(1) in b"\n\r\x1a"
    best = max(found, key=lambda framing: (framing.whole, len(framing.records)), default=None)
    if best and best.whole:
        return best
    has_controls = re.search(rb"[\1-\10\16-\31]\0\0\0|\0{7}", start)
    if is_wide(path, start) and not has_controls and (b"\n" in start or not best):
        return None
    if best:
        raise InputError(
            f"{path} is an unformatted Fortran file, but record {len(best.records) + 1:,} is "
            "damaged or cut short, so --unformatted cannot read it"
        )
    # Text may hold the NULs of an unset string, but it is mostly printable or ends its last line.
    if (
        b"\0" in start
        and not ends_a_line
        and 2 * len(start.translate(None, _PRINTABLE)) > len(start)
    ):
        raise not_text(path)
    return None


def not_text(path: FilePath) -> InputError:
    return at_line(path, 1, "not a text file; --unformatted reads a whole sequential file on disk")


def _framed(file: IO[bytes], size: int, length: struct.Struct) -> Framing:
    """Follow the lengths for as long as they pair up. A negative one says that a record goes on."""
    records, parts, at, width = [], [], 0, length.size
    while at + 2 * width <= size:
        file.seek(at)
        (opening,) = length.unpack(file.read(width))
        if (end := at + width + abs(opening)) + width > size:
            break
        file.seek(end)
        if abs(length.unpack(file.read(width))[0]) != abs(opening):
            break
        parts.append((at + width, abs(opening)))
        at = end + width
        if opening >= 0:
            records.append(parts)
            parts = []
        if at == 64 * width and not any(n for record in records for _, n in record):
            break  # nothing but zeros
    return Framing(length, records, at == size and not parts)


def as_rows(
    path: FilePath, framing: Framing, types: list[np.dtype[Any]], notes: list[str]
) -> Iterator[str]:
    """Blocks of text with a line for each record, a tab between values, and every digit."""
    data, is_big = Path(path).read_bytes(), framing.length.format[0] == ">"
    rows, count, doubted = [], 0, False
    kinds = chain(types, repeat(types[-1]))
    for number, (parts, kind) in enumerate(zip(framing.records, kinds, strict=False), 1):
        record = b"".join(data[start : start + size] for start, size in parts)
        if len(record) % kind.itemsize:
            raise InputError(
                f"{path}: record {number:,} has {len(record):,} bytes, which is no multiple of "
                f"{kind.itemsize}. Give each record its type, as in --unformatted i4,f8"
            )
        items = np.frombuffer(record, kind.newbyteorder(">" if is_big else "<"))
        fields = [items[name] for name in kind.names or ()]
        if not doubted and (doubted := any(map(_has_subnormals, fields))):
            notes.append(f"{path}: record {number:,} may hold integers that were read as reals")
        cells = np.hstack([*map(_cells, fields)]).ravel().tolist()
        rows.append("\t".join(map(str, cells)) + "\n")
        if (count := count + len(cells)) > _ROW_VALUES:
            yield "".join(rows)
            rows, count = [], 0
    yield "".join(rows)


def _has_subnormals(field: Any) -> bool:
    """A small integer has the bits of a subnormal real, and any `atol` would hide its change."""
    if field.dtype.kind != "f":
        return False
    with np.errstate(invalid="ignore"):
        return bool(((field != 0) & (np.abs(field) < np.finfo(field.dtype).tiny)).any())


def _cells(field: Any) -> Any:
    if field.dtype.kind == "c":
        field = np.stack([field.real, field.imag], -1).reshape(len(field), 2 * field.shape[1])
    with np.errstate(invalid="ignore"):  # a signalling NaN
        cells = field.astype(object)
    if field.dtype.kind == "S":
        words = (b" ".join(text.replace(b'"', b"'").split()) for text in cells.flat)
        cells.flat = [f'"{text.decode("latin-1")}"' for text in words]
    return cells
