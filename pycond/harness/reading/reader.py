"""Reads a file or an array into a Printout, whichever program or spreadsheet wrote it."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, repeat
from operator import itemgetter
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np

from pycond.core.errors import InputError
from pycond.core.numerals import MANTISSA, TYPOGRAPHY
from pycond.files.dialect import Dialect, find_dialect, spaced_names
from pycond.files.limits import HEADER_ROWS, MB, STREAM_BYTES
from pycond.files.text import FilePath, read_blocks, reading, too_large
from pycond.harness.reading.fixed_width import cuts_of
from pycond.harness.reading.printout import (
    COMMENT,
    HEADING,
    LINE,
    ROW,
    TEXT,
    TOKEN,
    Printout,
    line_list,
)
from pycond.harness.reading.scanner import Block
from pycond.harness.reading.tokens import FAULT, GAP

MAX_REPEATS = 10_000_000

_BLOCK_BYTES, _MEMORY_BYTES = MB // 2, 4 * MB  # a longer text waits in a temporary file
_NUMBER = rf"{MANTISSA}(?:[edq][-+]?\d+)?"
_ITEM = rf"[-+]?{_NUMBER}|[tf]|nan|\([-+.,\deq ]+\)"
_REPEAT = re.compile(rf"(?i)(?<![^\s,=])([1-9]\d{{0,6}})\*({_ITEM})(?![^\s,/])".encode())
_IMAGINARY = re.compile(rf"(?im)(^ *|[(\[,=] *)(?:(-)|\b)(?={_NUMBER}j\b)".encode())


class _Spool(SpooledTemporaryFile[bytes]):
    def __del__(self) -> None:
        self.close()


@dataclass(frozen=True)
class Reader:
    """How to read. `compare` documents the settings."""

    widths: Sequence[int] = ()
    ignore: Sequence[str] = ()
    carriage_control: bool = False

    def __post_init__(self) -> None:
        if any(width < 1 for width in self.widths):
            raise InputError("widths must be at least 1")
        self._patterns()

    def file(self, path: FilePath, source: str = "") -> Printout:
        with reading(path):
            blocks = read_blocks(path, STREAM_BYTES, _BLOCK_BYTES, stray_controls=True)
            return self.text(blocks, source or os.fspath(path))

    def text(self, blocks: Iterable[str], source: str, dialect: Dialect | None = None) -> Printout:
        """Read blocks of whole lines. If a `dialect` is given, every line is a row in it."""
        notes: list[str] = []
        blocks = self._prepared(blocks, source, notes)
        *start, rest = next(blocks, "").split("\n", HEADER_ROWS)
        strict = dialect is not None
        dialect = dialect or find_dialect(start, delimited=not self.widths)
        notes += [f"{source}: {doubt}" for doubt in dialect.doubts]
        head, body = (
            "".join(f"{line}\n" for line in part)
            for part in (start[: dialect.body], start[dialect.body :])
        )
        text = _Spool(_MEMORY_BYTES)
        tables, cut, above = (bytearray(), bytearray()), [], 0
        parts = chain([("", head)], zip(repeat(dialect.delimiter), chain([body + rest], blocks)))
        for delimiter, part in filter(itemgetter(1), parts):
            split = partial(Block, delimiter=delimiter, mark=dialect.mark, quick=not self.widths)
            block = split(part.encode(errors="replace"))
            if (data := _spelled_out(block, source)) != block.text:
                block = split(data)
            if not dialect.delimiter and (cuts := cuts_of(block.shapes, self.widths)):
                touching = np.array([shape in cuts for shape in block.shapes])[block.shape_of]
                cut.append(np.flatnonzero(touching) + above + 1)
                fields = [itemgetter(*cuts.get(s, [slice(None)]), slice(0)) for s in block.shapes]
                pairs = zip(block.shape_of.tolist(), data.split(b"\n"), strict=False)
                block = split(b"".join([b" ".join(fields[at](line)) + b"\n" for at, line in pairs]))
            lines, tokens = block.tables(strict)
            lines["number"] += above
            for table, found in zip(tables, (lines, tokens), strict=True):
                found["start"] += text.tell()
                table += found.data
            above += data.count(b"\n")
            if text.write(block.text) and text.tell() > STREAM_BYTES:
                raise too_large(source, STREAM_BYTES)
        if cut and not self.widths:
            where = line_list(np.concatenate(cut))
            notes.append(f"{source}, {where}: columns touch, and were cut as their format suggests")
        lines, tokens = np.frombuffer(tables[0], LINE), np.frombuffer(tables[1], TOKEN)
        return _headed(
            Printout(source=source, text=text, lines=lines, tokens=tokens, names=dialect.names,
                     notes=tuple(notes), delimited=bool(dialect.delimiter)),
            dialect,
        )  # fmt: skip

    def _patterns(self) -> list[re.Pattern[str]]:
        try:
            return [
                *map(re.compile, [self.ignore] if isinstance(self.ignore, str) else self.ignore)
            ]
        except (re.error, OverflowError, RecursionError) as error:
            raise InputError(f"ignore: not a regular expression: {error}") from None

    def _prepared(self, blocks: Iterable[str], source: str, notes: list[str]) -> Iterator[str]:
        """The blocks in plain characters, with carriage control and ignored lines blank."""
        controlled = None
        for block in blocks:
            if not block.isascii():
                odd = block.encode(errors="replace").translate(None, bytes(range(128))).decode()
                for char in set(odd):
                    block = block.replace(char, char.translate(TYPOGRAPHY))
            for search in (pattern.search for pattern in self._patterns()):
                lines = block[:-1].split("\n")
                block = "".join(
                    ["\n" if search(line.rstrip(" ")) else f"{line}\n" for line in lines]
                )
            if controlled is None and (controlled := self.carriage_control and _is_printer(block)):
                notes.append(f"{source}: the first column was taken for carriage control")
            yield re.sub(r"(?m)^(\f?)[01+]", r"\1 ", block) if controlled else block


def _spelled_out(block: Block, source: str) -> bytes:
    """A block's text without its shorthands."""
    data, shapes = block.text, b"\n".join([b"", *block.shapes])
    if re.search(rb"\n ?1[A-Za-z]{3}", shapes):  # in "1SUMMARY", the 1 is carriage control
        data = re.sub(rb"(?m)^(\f?)[01](?=[A-Za-z]{3})", rb"\1 ", data)
    if b"j" in shapes and b"1j" in shapes:  # Python leaves out a real part of zero
        data = _IMAGINARY.sub(lambda found: found[1] + b"0" + (found[2] or b"+"), data)
    if b"*" in shapes and b"1*" in shapes:
        if sum(int(times) for times, _ in _REPEAT.findall(data)) > MAX_REPEATS:
            raise InputError(f"{source}: its repeat counts exceed {MAX_REPEATS:,} values")
        data = _REPEAT.sub(lambda found: b" ".join([found[2]] * int(found[1])), data)
    return data


def _is_printer(block: str) -> bool:
    """Whether nine lines in ten open with a control character, and some clearly do."""
    firsts = [line[0] in " 01+\f" for line in block.split("\n") if line]
    clear = re.search(r"^\f?(?:[1+](?![0-9.,;])|0(?![.,;]))", block, re.MULTILINE)
    return bool(clear) and 10 * sum(firsts) >= 9 * len(firsts)


def _headed(printout: Printout, dialect: Dialect) -> Printout:
    """Find the heading and its repeats, and drop the empty columns on the left of a table."""
    lines, names = printout.lines, dialect.names
    heading = np.flatnonzero(lines["number"][:HEADER_ROWS] == dialect.heading).tolist()
    above = np.count_nonzero(lines["number"][:HEADER_ROWS] <= dialect.body)
    if dialect.delimiter:
        lines["role"][:above][lines["role"][:above] == ROW] = TEXT
    elif len(rows := np.flatnonzero(lines["role"] == ROW)):
        near = range(max(rows[0] - 3, 0), rows[0])
        names, at = spaced_names([printout.line(at) for at in near], lines["count"][rows[0]])
        heading = [] if at is None else [near[at]]
    for at in heading:
        like = (lines["key"] == lines["key"][at]) & (lines["count"] == lines["count"][at])
        like &= (printout.count(printout.tokens["kind"] <= FAULT) == 0) & (lines["key"] > 0)
        like[at] = True
        lines["role"][like & (lines["role"] != COMMENT)] = HEADING
    column = printout.tokens["column"]
    column[: lines["count"][:above].sum()] = 0
    if dialect.margin:
        empty = (column > 0) & (column <= dialect.margin) & (printout.tokens["kind"] == GAP)
        column[column > dialect.margin] -= dialect.margin
        printout = printout.without(empty)
    return replace(printout, names=names)


def from_data(data: Any, source: str) -> Printout:
    """An array, a DataFrame, or a mapping of names to columns or to numbers."""
    named = list(data.items()) if isinstance(data, Mapping) or hasattr(data, "columns") else []
    try:
        arrays = [np.atleast_1d(np.asanyarray(item)) for _, item in named or [("", data)]]
    except ValueError:
        raise InputError(f"{source}: rows must be of one length") from None
    if not named:
        rows = arrays[0].reshape(len(arrays[0]), -1).tolist() if arrays[0].size else []
    elif len({array.shape for array in arrays}) > 1 or arrays[0].ndim > 1:
        raise InputError(f"{source}: columns must be one-dimensional and of one length")
    else:
        rows = zip(*(array.tolist() for array in arrays), strict=True)
    text = "".join("\t".join([_spelled(cell, source) for cell in row]) + "\n" for row in rows)
    dialect = Dialect(delimiter="\t", names=tuple(str(name) for name, _ in named))
    printout = Reader().text([text], source, dialect)
    return replace(printout, printed=False, delimited=bool(named) or arrays[0].ndim > 1)


def _spelled(cell: object, source: str) -> str:
    if isinstance(cell, float | np.floating):
        return repr(float(cell))
    if isinstance(cell, str | int | np.integer | np.bool_ | None):
        return "nan" if cell is None else " ".join(str(cell).split())
    raise InputError(f"{source}: cannot compare a value of type {type(cell).__name__}")
