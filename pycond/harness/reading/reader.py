"""Reads a file or an array into a Printout, whichever program or spreadsheet wrote it."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import itemgetter
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np

from pycond.core.errors import InputError
from pycond.core.numerals import MANTISSA, TYPOGRAPHY
from pycond.files.dialect import Dialect, find_dialect, spaced_names
from pycond.files.limits import HEADER_ROWS, MB, STREAM_BYTES
from pycond.files.text import FilePath, read_blocks, reading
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
from pycond.harness.reading.scanner import SHAPE, distinct, scan
from pycond.harness.reading.tokens import FAULT, GAP

MAX_REPEATS = 10_000_000

_BLOCK_BYTES, _MEMORY_BYTES = 1 * MB, 4 * MB  # a longer text waits in a temporary file
_NUMBER = rf"{MANTISSA}(?:[edq][-+]?\d+)?"
_REPEAT = re.compile(
    rf"(?<![^\s,=])([1-9]\d{{0,6}})\*([-+]?{_NUMBER}|[tf]|nan|\([-+.,\deq ]+\))(?![^\s,/])", re.I
)
_IMAGINARY = re.compile(rf"(^ *|[(\[,=] *)-?(?={_NUMBER}j\b)", re.MULTILINE | re.IGNORECASE)
_CONTROL_COLUMN = re.compile(r"\n(\f?)[01+]")
_CONTROL_ON_WORD = re.compile(r"\n(\f?)[01](?=[A-Za-z]{3})")  # "1SUMMARY" needs no option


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
        for delimiter, block in chain(
            [("", head), (dialect.delimiter, body + rest)], ((dialect.delimiter, b) for b in blocks)
        ):
            if not block:
                continue
            data = block.encode(errors="replace")
            shapes, shape_of = distinct(data.translate(SHAPE).split(b"\n")[:-1])
            if not dialect.delimiter and (cuts := cuts_of(shapes, self.widths)):
                fields = [itemgetter(*cuts.get(shape, [slice(None)]), slice(0)) for shape in shapes]
                pairs = zip(shape_of.tolist(), data.split(b"\n"), strict=False)
                data = b"".join([b" ".join(fields[at](line)) + b"\n" for at, line in pairs])
                touching = np.array([shape in cuts for shape in shapes])[shape_of]
                cut.append(np.flatnonzero(touching) + above + 1)
                shapes, shape_of = distinct(data.translate(SHAPE).split(b"\n")[:-1])
            lines, tokens = scan(data, shapes, shape_of, delimiter, dialect.mark, strict)
            lines["number"] += above
            for table, found in zip(tables, (lines, tokens), strict=True):
                found["start"] += text.tell()
                table += found.data
            above += len(shape_of)
            text.write(data)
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
        """The blocks in plain characters, with shorthands spelled out and ignored lines blank."""
        controlled, repeats = None, 0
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
            control = _CONTROL_COLUMN if controlled else _CONTROL_ON_WORD
            block = control.sub(r"\n\1 ", f"\n{block}")[1:]
            if "*" in block and b"1*" in block.encode(errors="replace").translate(SHAPE):
                repeats += sum(int(times) for times, _ in _REPEAT.findall(block))
                if repeats > MAX_REPEATS:
                    raise InputError(f"{source}: its repeat counts exceed {MAX_REPEATS:,} values")
                block = _REPEAT.sub(lambda found: " ".join([found[2]] * int(found[1])), block)
            if "j" in block and b"1j" in block.encode(errors="replace").translate(SHAPE):
                # Python leaves out a real part of zero.
                block = _IMAGINARY.sub(lambda found: f"{found[1]}0{'+-'['-' in found[0]]}", block)
            yield block


def _is_printer(block: str) -> bool:
    """Whether nine lines in ten open with a control character, and some clearly do."""
    firsts = [line[0] in " 01+\f" for line in block.split("\n") if line]
    clear = re.search(r"^\f?(?:[1+](?![0-9.,;])|0(?![.,;]))", block, re.MULTILINE)
    return bool(clear) and 10 * sum(firsts) >= 9 * len(firsts)


def _headed(printout: Printout, dialect: Dialect) -> Printout:
    """Find the heading and its repeats, and drop the empty columns on the left of a table."""
    lines, names = printout.lines, dialect.names
    heading = np.flatnonzero(lines["number"] == dialect.heading).tolist()
    if dialect.delimiter:
        lines["role"][(lines["number"] <= dialect.body) & (lines["role"] == ROW)] = TEXT
    elif len(rows := np.flatnonzero((lines["role"] == ROW) & (lines["count"] > 0))):
        above = range(max(rows[0] - 3, 0), rows[0])
        names, at = spaced_names([printout.line(at) for at in above], lines["count"][rows[0]])
        heading = [] if at is None else [above[at]]
    for at in heading:
        like = (lines["key"] == lines["key"][at]) & (lines["count"] == lines["count"][at])
        like &= (printout.count(printout.tokens["kind"] <= FAULT) == 0) & (lines["key"] > 0)
        like[at] = True
        lines["role"][like & (lines["role"] != COMMENT)] = HEADING
    column = printout.tokens["column"]
    column *= printout.spread(lines["role"] == ROW)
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
