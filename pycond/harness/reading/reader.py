"""Reads a file or an array into a Printout, whichever program or spreadsheet wrote it."""

import os
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, repeat
from tempfile import SpooledTemporaryFile
from typing import Any

import numpy as np

from pycond.core.errors import InputError
from pycond.core.numerals import MANTISSA, TYPOGRAPHY
from pycond.files.dialect import Dialect, spaced_names
from pycond.files.limits import MB, STREAM_BYTES
from pycond.files.text import FilePath, read_blocks, reading, too_large
from pycond.harness.reading.dialects import dialect_of
from pycond.harness.reading.printout import LINE, TOKEN, Printout, line_list
from pycond.harness.reading.scanner import scan
from pycond.harness.reading.tokens import FAULT, HEADING, ROW, TEXT
from pycond.harness.reading.unformatted import as_rows, framing_of, not_text, record_types

MAX_REPEATS = 10_000_000

_NUMBER = rf"{MANTISSA}(?:[edq][-+]?\d+)?"
_ITEM = rf"[-+]?{_NUMBER}|[tf]|nan|\([-+.,\deq ]+\)"
_REPEAT = re.compile(rf"(?i)(?<![^\s,=])([1-9]\d{{0,6}})\*({_ITEM})(?![^\s,/])")
_IMAGINARY = re.compile(rf"(?im)(^ *|[(\[,=:] *|[a-z] +)(?:(-)|\b)(?={_NUMBER}j\b)")


class _Spool(SpooledTemporaryFile[bytes]):
    def __del__(self) -> None:
        self.close()


class Reader:
    """How to read. `compare` documents the settings."""

    def __init__(
        self,
        widths: Sequence[int] = (),
        ignore: Sequence[str] = (),
        carriage_control: bool = False,
        mask: Sequence[str] = (),
        unformatted: str | None = None,
    ) -> None:
        self.widths, self.carriage_control = widths, carriage_control
        if any(width < 1 for width in widths):
            raise InputError("widths must be at least 1")
        self.ignore, self.mask = _compiled("ignore", ignore), _compiled("mask", mask)
        self.record_types = [] if unformatted is None else record_types(unformatted)

    def file(self, path: FilePath, source: str = "") -> Printout:
        source = source or os.fspath(path)
        with reading(path):
            if not (framing := framing_of(path)):
                blocks = read_blocks(path, STREAM_BYTES, MB // 2, stray_controls=True)
                first = next(blocks, "")
                if len(first) < MB // 4:  # a last line with no ending comes as a block of its own
                    first += next(blocks, "")
                if "\0" in first[:4] and not os.path.isfile(path):  # a record's length, in a pipe
                    raise not_text(path)
                return self.text(chain([first], blocks), source)
            if not self.record_types:
                raise InputError(
                    f"{path} is an unformatted Fortran file: say what its records hold, as with "
                    "--unformatted f8, f4 or i4"
                )
            notes: list[str] = []
            rows = as_rows(path, framing, self.record_types, notes)
            read = Reader().text(rows, source, Dialect("\t"))
            return replace(read, printed=False, row_name="record", notes=tuple(notes))

    def leaves_as_it_is(self, data: bytes) -> bool:
        """Whether these are lines of bare numbers, for which `parts` has nothing to do."""
        if self.ignore or self.mask or self.carriage_control:
            return False
        return data.endswith(b"\n") and not data.translate(None, b"0123456789+-.EeDd \n")

    def parts(
        self, blocks: Iterable[str], source: str, notes: list[str], dialect: Dialect | None = None
    ) -> tuple[Dialect, Iterator[tuple[bytes, str]]]:
        """The dialect, and the text ready to be scanned. Each part comes with its delimiter."""
        blocks = self._prepared(blocks, source, notes)
        first = next(blocks, "")
        dialect = dialect or dialect_of(first, not self.widths)
        notes += [f"{source}: {doubt}" for doubt in dialect.doubts]
        *head, first = first.split("\n", dialect.body)
        body = zip(chain([first], blocks), repeat(dialect.delimiter))
        parts = chain([("\n".join([*head, ""]), "")], body)
        return dialect, ((_spelled_out(x, by, dialect.margin, source), by) for x, by in parts if x)

    def text(self, blocks: Iterable[str], source: str, dialect: Dialect | None = None) -> Printout:
        """Read blocks of whole lines."""
        notes: list[str] = []
        dialect, parts = self.parts(blocks, source, notes, dialect)
        text, tables = _Spool(4 * MB), (bytearray(), bytearray())
        for data, delimiter in parts:
            widths = None if dialect.delimiter else self.widths
            lines, tokens = scan(data, delimiter, dialect.mark, widths)
            lines["origin"] += text.tell()
            tokens["start"] += text.tell()
            tokens["line"] += len(tables[0]) // LINE.itemsize
            tables[0].extend(lines.data)
            tables[1].extend(tokens.data)
            if text.write(data) and text.tell() > STREAM_BYTES:
                raise too_large(source, STREAM_BYTES)
        lines, tokens = np.frombuffer(tables[0], LINE), np.frombuffer(tables[1], TOKEN)
        if lines["cut"].any() and not self.widths:
            where = line_list(np.flatnonzero(lines["cut"]))
            notes.append(f"{source}, {where}: columns touch, and were cut as their format suggests")
        read = Printout(source, text, lines, tokens, (), tuple(notes), bool(dialect.delimiter))
        return replace(read, names=_find_heading(read, dialect))

    def _prepared(self, blocks: Iterable[str], source: str, notes: list[str]) -> Iterator[str]:
        """The blocks in plain characters, with carriage control and what is left out blank."""
        control = ""
        for block in blocks:
            for char in () if block.isascii() else filter(block.__contains__, map(chr, TYPOGRAPHY)):
                block = block.replace(char, char.translate(TYPOGRAPHY))
            for pattern in self.ignore:
                lines = block.split("\n")
                block = "\n".join(["" if pattern.search(x.rstrip(" ")) else x for x in lines])
            for pattern in self.mask:
                block = "\n".join([x and pattern.sub(_blanked, x) for x in block.split("\n")])
            if not control and self.carriage_control and _is_printer(block):
                notes.append(f"{source}: the first column was taken for carriage control")
                control = r"\n\f?[01+]"
            elif not control:  # only where it is plain, as in "1SUMMARY"
                initial = "A-Za-z" if "\n " in block else "A-Z"
                control = rf"\n\f?[01](?=[{initial}][A-Za-z]{{2}})"
            yield re.sub(control, "\n ", f"\n{block}")[1:]


def _compiled(option: str, patterns: Sequence[str]) -> list[re.Pattern[str]]:
    try:
        return [*map(re.compile, [patterns] if isinstance(patterns, str) else patterns)]
    except (re.error, OverflowError, RecursionError, TypeError) as error:
        raise InputError(f"{option}: not a regular expression: {error}") from None


def _blanked(found: re.Match[str]) -> str:
    """As many blanks, so that columns stay in place. A skipped label stays, with one value."""
    label = found.groupdict().get("skipped_label")
    return (f"{label}0 (skipped)" if label else "").ljust(len(found[0]))


def _is_printer(block: str) -> bool:
    """Whether some lines clearly open with a control character, and few with other digits."""
    firsts = re.findall(r"(?m)^[^\n\w#]|^\d", block)
    clear = re.search(r"(?m)^\f?(?:[1+](?![0-9.,;])|0(?![.,;]))", block)
    indented = re.search(r"(?m)^\f?(?:[ +]|[01](?:  |-| ?[A-Za-z]))", block)
    return bool(clear and indented) and 10 * sum(x in " 01+\f" for x in firsts) >= 9 * len(firsts)


def _spelled_out(block: str, delimiter: str, margin: int, source: str) -> bytes:
    """A block without its shorthands, and without the empty cells beside a table."""
    if "j" in block and re.search(r"j(?<=\dj)", block):  # Python leaves out a real part of zero
        block = _IMAGINARY.sub(lambda found: f"{found[1]}0{found[2] or '+'}", block)
    if "*" in block and re.search(r"\*(?<=\d\*)", block):
        if sum(int(times) for times, _ in _REPEAT.findall(block)) > MAX_REPEATS:
            raise InputError(f"{source}: its repeat counts exceed {MAX_REPEATS:,} values")
        block = _REPEAT.sub(lambda found: " ".join([found[2]] * int(found[1])), block)
    if delimiter and (margin or re.search(rf"\n(?<=[ {delimiter}]\n)", block)):
        block = "\n".join([line.rstrip(f" {delimiter}") for line in block.split("\n")])
        block = re.sub(rf"\n(?: *[{delimiter}]){{{margin}}}", "\n", f"\n{block}")[1:]
    return block.encode(errors="replace")


def _find_heading(read: Printout, dialect: Dialect) -> tuple[str, ...]:
    """Mark the heading and its repeats, and return the names of the columns."""
    names, heading, role = dialect.names, dialect.heading - 1, read.lines["role"]
    role[: dialect.body][role[: dialect.body] == ROW] = TEXT
    read["column"][: bisect_left(read["line"], dialect.body)] = 0
    if not dialect.delimiter and len(read.row_lengths):
        near = read.firsts[: np.argmax(read["column"][read.firsts] > 0)][-3:]
        names, at = spaced_names([*map(read.line, near)], read.row_lengths[0])
        heading = -1 if at is None else read["line"][near[at]]
    if heading >= 0:
        like = (read.lines["key"] == read.lines["key"][heading]) & (read.lines["key"] > 0)
        like[read["line"][read["kind"] <= FAULT]], like[heading] = False, True
        role[like & (role == TEXT)] = HEADING
    return names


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
    printout = Reader().text([text], source, Dialect("\t", names=tuple(str(n) for n, _ in named)))
    return replace(printout, printed=False, delimited=bool(named) or arrays[0].ndim > 1)


def _spelled(cell: object, source: str) -> str:
    if isinstance(cell, float | np.floating):
        return repr(float(cell))
    if isinstance(cell, str):
        return f'"{" ".join(cell.split())}"' if cell.strip() else ""
    if isinstance(cell, int | np.integer | np.bool_ | None):
        return "nan" if cell is None else str(cell)
    raise InputError(f"{source}: cannot compare a value of type {type(cell).__name__}")
