"""Finds, in one reading, which of many small files plainly agree.

A comparison makes hundreds of calls to NumPy however short its files are. So the files are set end
to end, and scanned and judged as one. Only a pair that agrees line for line, with nothing to note,
is settled here. Every other pair is left to be compared alone.
"""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from io import BytesIO
from typing import NamedTuple

import numpy as np

from pycond.core.errors import InputError
from pycond.core.numerals import DecimalMark
from pycond.files.dialect import Dialect
from pycond.files.limits import MB
from pycond.harness.comparing.align import Pairing
from pycond.harness.comparing.blank_columns import shifted
from pycond.harness.comparing.judging import AGREES, LEFT_OUT, Judgement
from pycond.harness.comparing.labels import labelled
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.report import described
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.printout import Array, Printout
from pycond.harness.reading.scanner import scan
from pycond.harness.reading.tokens import COMMENT, GLUED, ROW, TEXT, WHOLE, WORD

_SMALL, _BLOCK = 64_000, MB // 2
_FREE_TEXT = Dialect()
# A file with any other byte needs the care of `read_blocks`. 0xEF may open a byte-order mark.
_PLAIN = bytes({*range(32, 127), *range(128, 256), *b"\t\n"} - {*b"`\xef"})


class _Part(NamedTuple):
    """The heading or the body of a pair."""

    name: str
    texts: tuple[bytes, bytes]
    lines: int


def agreeing(
    pairs: Mapping[str, tuple[str, str]], options: Options, seen: set[str]
) -> dict[str, Comparison]:
    """The verdicts on those of these pairs that plainly agree. Their labels are added to `seen`."""
    by_column = options.columns or options.record is not None
    has_ranges = any(rule.range_tol for rule in _tolerances(options))
    if by_column or has_ranges or options.noise or options.words == "ignore":
        return {}
    # Parts are scanned together if they share a delimiter, a decimal mark, and a kind of file.
    alike: dict[tuple[str, DecimalMark, bool], list[_Part]] = defaultdict(list)
    for name, paths in pairs.items():
        one, other = (_parts(path, options) for path in paths)
        if one and other and one[0] == other[0] and _lines(one[1]) == (lines := _lines(other[1])):
            for (ours, by), (theirs, _), count in zip(one[1], other[1], lines, strict=True):
                key = by, one[0].mark, bool(one[0].delimiter)
                alike[key].append(_Part(name, (ours, theirs), count))
    counts: dict[str, int] = defaultdict(int)
    doubted: set[str] = set()
    for key, parts in alike.items():
        for block in _blocks(parts):
            for part, count in zip(
                block, _judged(block, *key, options, seen).tolist(), strict=True
            ):
                counts[part.name] += count
                doubted |= {part.name} if count < 0 else set()
    tolerance = described(options.tolerance, options.labels.items())
    return {
        name: Comparison(
            reference=pairs[name][0], candidate=pairs[name][1], tolerance=tolerance,
            compared=count, words="compared",
        )
        for name, count in counts.items()
        if count and name not in doubted
    }  # fmt: skip


def _tolerances(options: Options) -> list[Tolerance]:
    return [options.tolerance, *(rule for rule in options.labels.values() if rule != "skip")]


def _parts(path: str, options: Options) -> tuple[Dialect, list[tuple[bytes, str]]] | None:
    """A small file of plain text, ready to be scanned. None if it is anything else."""
    notes: list[str] = []
    try:
        data = _small_file(path)
        data = data.replace(b"\r\n", b"\n") if b"\r" in data else data
        if options.reader.leaves_as_it_is(data):
            return _FREE_TEXT, [(data, "")]
        if not data or data.translate(None, _PLAIN) or data.startswith((b"%PDF", b"{\\rtf")):
            return None
        text = data.decode().removesuffix("\n") + "\n"
        dialect, parts = options.reader.parts([text], path, notes)
        # A label above a table may name its rows, which are in another part.
        return None if notes or (options.labels and dialect.body) else (dialect, [*parts])
    except (OSError, UnicodeDecodeError, InputError):
        return None


def _small_file(path: str) -> bytes:
    """Nothing, if it is large. A file object would cost more than the reading."""
    handle = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
    try:
        data = os.read(handle, _SMALL)
        return b"" if os.read(handle, 1) else data
    finally:
        os.close(handle)


def _lines(parts: list[tuple[bytes, str]]) -> list[int]:
    return [text.count(b"\n") for text, _ in parts]


def _blocks(parts: list[_Part]) -> Iterator[list[_Part]]:
    block, size = [], 0
    for part in parts:
        block.append(part)
        if (size := size + len(part.texts[0])) > _BLOCK:
            yield block
            block, size = [], 0
    yield from [block] * bool(block)


def _judged(
    parts: list[_Part], delimiter: str, mark: str, delimited: bool, options: Options, seen: set[str]
) -> Array:
    """How many values each part has, or -1 if it does not plainly agree."""
    # A blank line follows each part, so that no line has a neighbour from another file. A label
    # names rows past a blank line, but not past a page break.
    between = b"\f\n" if options.labels else b"\n"
    texts = [
        between.join([*side, b""]) for side in zip(*(part.texts for part in parts), strict=True)
    ]
    widths = None if delimited else options.widths
    read = {text: scan(text, delimiter, mark, widths) for text in set(texts)}
    one, other = (
        Printout("", BytesIO(x), read[x][0], read[x][1], (), (), delimited) for x in texts
    )
    owner = np.repeat(np.arange(len(parts)), [part.lines + 1 for part in parts])
    doubted = np.zeros(len(parts), bool)
    doubted[owner[_unlike_lines(one, other, owner, not (delimited or widths))]] = True
    one, other = (side.only(~doubted[owner][side["line"]]) for side in (one, other))
    if not len(one):
        return np.full(len(parts), -1)
    places, part = np.arange(len(one), dtype=np.int32), owner[one["line"]]
    pairing = Pairing(places, places, np.zeros(len(one), np.int8))
    verdicts = Judgement(
        one, other, (), options.tolerance, {}, bool(options.words), pairing,
        labels=options.labels,
        labelled=labelled(one, options.labels, seen) if options.labels else None,
        same_faults=options.nan == "match",
    ).verdicts  # fmt: skip
    doubted[part[(verdicts != AGREES) & (verdicts != LEFT_OUT)]] = True
    doubted[part[np.maximum(one["kind"], WHOLE) != np.maximum(other["kind"], WHOLE)]] = True
    if any(
        rule.places for rule in _tolerances(options)
    ):  # a zero takes its scale from its own file
        doubted[part[(one["value"] == 0) & (other["value"] != 0)]] = True
    if not delimited:
        doubted[part[shifted(one, other, pairing)]] = True
    counted = (verdicts == AGREES) & ((one["kind"] != WORD) | delimited)
    if delimited and not delimiter:  # above a table nothing is a cell
        counted &= one["kind"] <= GLUED
    if options.words != "compare" and COMMENT in one.lines["role"]:
        in_comments = counted & (one["role"] == COMMENT)
        # The comments of a table are not counted. With lines of text, it may or may not be one.
        texts_in, rows_in = (_total(one.roles == x, part[one.firsts], doubted) for x in (TEXT, ROW))
        is_table = (texts_in == 0) & (rows_in > 0)
        doubted |= (_total(in_comments, part, doubted) > 0) & ((texts_in == 1) | delimited)
        counted &= ~(in_comments & is_table[part])
    return np.where(doubted, -1, _total(counted, part, doubted))


def _total(some: Array, part: Array, parts: Array) -> Array:
    return np.bincount(part[some], minlength=len(parts))


def _unlike_lines(one: Printout, other: Printout, owner: Array, may_touch: bool) -> Array:
    """Which lines differ in more than their values, or might be cut otherwise if read alone."""
    counts = [np.bincount(side["line"], minlength=len(owner)) for side in (one, other)]
    unlike = counts[0] != counts[1]
    for field in ("key", "role", "capitals"):
        unlike |= (one.lines[field] != other.lines[field]) & (counts[0] > 0)
    for side, count in zip((one, other), counts, strict=True) if may_touch else ():
        # Rows are cut by the model of a fuller row of their length, in their own file.
        rows = np.flatnonzero((count > 0) & (side.lines["key"] == 0))
        last = np.cumsum(count)[rows] - 1
        length = side["start"][last] + side["length"][last] - side.lines["origin"][rows]
        order = np.argsort(marks := owner[rows] << 32 | length, kind="stable")
        ragged = (np.diff(marks[order]) == 0) & (np.diff(count[rows][order]) != 0)
        unlike[rows[order][1:][ragged]] = True
        unlike |= side.lines["cut"]
    return np.asarray(unlike)
