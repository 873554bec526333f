"""Turns a block of text into lines and tokens.

Lines that differ only in their digits share a shape. Each shape is read once, and NumPy repeats
the answer for its lines.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from zlib import crc32

import numpy as np

from pycond.harness.reading import tokens as kinds
from pycond.harness.reading.dates import with_dates
from pycond.harness.reading.faults import may_have_faults, with_faults
from pycond.harness.reading.fixed_width import cuts_of
from pycond.harness.reading.phrases import find_tokens, outline_of
from pycond.harness.reading.printout import LINE, TOKEN, Array, codes_of, ranges
from pycond.harness.reading.tokens import COMMENT, ROW, TEXT
from pycond.harness.reading.values import fill_values

_CONTROLS = bytes({*range(32), 127} - {*b"\t\n"})
SHAPE = bytes.maketrans(b"0123456789" + _CONTROLS, b"1" * 10 + b" " * len(_CONTROLS))
_TELLING = b"MPNS"  # the capitals that tell units apart: MW, Pa, Nm, mS
_COMMENT = re.compile(rb"\n[ \t]*#(?!1| ?aa aa+[^=:\n]*[=:])")  # not "#3", nor "# of steps = 4"


def scan(text: bytes, delimiter: str, mark: str, widths: Sequence[int] | None) -> list[Array]:
    """The lines and the tokens of `text`. If `widths` is None, no columns can touch."""
    shapes, shape = _distinct(text.translate(SHAPE).split(b"\n")[:-1])
    if may_have_faults(shapes):
        shapes, shape = _distinct(with_faults([*map(shapes.__getitem__, shape.tolist())]))
    sizes = np.fromiter(map(len, shapes), np.int32) + 1
    lines, tokens, pieces, piece = _read(shapes, np.cumsum(sizes) - sizes, delimiter, mark, widths)
    if len(shapes) < len(shape):
        counts, origins = np.bincount(tokens["line"], minlength=len(shapes)), lines["origin"][shape]
        which = ranges((np.cumsum(counts) - counts)[shape], counts := counts[shape])
        lines, tokens, piece = lines.take(shape), tokens.take(which), piece[which]
        lines["origin"] = np.cumsum(sizes[shape]) - sizes[shape]
        tokens["line"] = line = np.repeat(np.arange(len(shape)), counts)
        tokens["start"] += (lines["origin"] - origins)[line]
    fill_values(tokens, text, pieces, piece)
    return [lines, tokens]


def _distinct(lines: list[bytes]) -> tuple[list[bytes], Array]:
    """Each line once, and the place of each among those. If few repeat, all are kept."""
    if len(set(lines[:1000])) > 750:
        return lines, np.arange(len(lines))
    places: dict[bytes, int] = defaultdict(count().__next__)
    index = np.fromiter(map(places.__getitem__, lines), np.intp)
    return list(places), index


def _read(
    shapes: list[bytes], origins: Array, delimiter: str, mark: str, widths: Sequence[int] | None
) -> tuple[Array, Array, list[kinds.Piece], Array]:
    """The lines, their tokens without values, the distinct pieces, and each token's piece."""
    lines, cuts = np.zeros(len(shapes), LINE), {} if widths is None else cuts_of(shapes, widths)
    lines["origin"], lines["role"], lines["cut"][[*cuts]] = origins, ROW, True
    plain = kinds.lower_case(cased := b"\n".join([*shapes, b""]))
    outline = outline_of(plain if delimiter else with_dates(plain), delimiter, mark)
    places = [origins[n] + end for n, ends in cuts.items() for end in ends]
    pieces, piece, start, line = find_tokens(outline, delimiter, mark, places, bool(widths))

    def each(fact: str, dtype: type) -> Array:
        return np.array([getattr(found, fact) for found in pieces], dtype).take(piece)

    kind, length = each("kind", np.uint8), each("length", np.int32)
    if any(found.kind > kinds.FAULT or found.assigned for found in pieces):
        line_ends = np.searchsorted(line, np.arange(len(lines), dtype=np.int32), "right")
        lines["key"] = _keys(plain, start, each("wording", np.int32), kind, line_ends)
        lines["capitals"] = _capitals(cased, origins)
        comments = [found.start() for found in _COMMENT.finditer(outline)] if b"#" in plain else []
        lines["role"][np.searchsorted(origins, comments)] = COMMENT
        kept = _settle(lines["role"], line, kind, each("assigned", bool), each("is_cell", bool))
        piece, start, line, kind, length = (x[kept] for x in (piece, start, line, kind, length))
    tokens, counts = np.zeros(len(piece), TOKEN), np.bincount(line, minlength=len(lines))
    tokens["start"], tokens["line"], tokens["kind"] = start, line, kind
    tokens["column"] = ranges(1, counts) * np.repeat(lines["role"] == ROW, counts)
    tokens["length"] = np.minimum(length, 255)
    return lines, tokens, pieces, piece


def _keys(plain: bytes, start: Array, wording: Array, kind: Array, line_ends: Array) -> Array:
    """A checksum of each line's words, and of where values stand among them."""
    codes, is_value = codes_of(bytearray(plain)), kind < kinds.WORD
    codes[(start + wording)[is_value]] = ord("\v")
    codes[start[(kind == kinds.SYMBOL) & (wording == 2)] + 1] |= 128  # so that <= is not <
    shown = wording + is_value
    ends = np.append(0, np.cumsum(shown))[line_ends]
    text = np.insert(codes[ranges(start, shown)], ends, ord("\n")).tobytes()
    lines = text.translate(None, f"{kinds.SEPARATORS}.".encode()).split(b"\n")[:-1]
    return np.fromiter(map(crc32, map(bytes.rstrip, lines)), np.uint32)  # last values may wrap


def _capitals(text: bytes, origins: Array) -> Array:
    """A checksum of each line's telling capitals, in their order."""
    if not any(letter in text for letter in _TELLING):
        return np.zeros(len(origins), np.uint16)
    folded = codes_of(text) & ~np.uint8(32)  # their small letters count for the order
    at = np.flatnonzero(np.logical_or.reduce([folded == letter for letter in _TELLING]))
    line, codes = np.searchsorted(origins, at, "right") - 1, codes_of(text)[at]
    rank = np.arange(len(at)) - np.searchsorted(line, line)
    terms = np.where(codes < ord("a"), (rank % 1024 * 128 + codes) ** 3 % 65521, 0)
    return np.bincount(line, terms, len(origins)).astype(np.int64) % 65521


def _settle(role: Array, line: Array, kind: Array, assigned: Array, is_cell: Array) -> Array:
    """Settle each line's `role` and each token's `kind`, and say which tokens to keep."""

    def total(some: Array) -> Array:
        return np.bincount(line[some], minlength=len(role))

    flag, opens = kind == kinds.FLAG, np.diff(line, prepend=-1) > 0
    numbers, flags = total(kind <= kinds.FAULT), total(flag)
    words = total((kind == kinds.GLUED) | (kind == kinds.CODE) | (kind == kinds.WORD))
    is_row = np.where(numbers + words, numbers > words + flags, flags > 0) | (total(is_cell) > 0)
    role[(role == ROW) & ~(is_row & (total(assigned) == 0))] = TEXT
    in_row = (role == ROW)[line]
    # T and F are logicals in a row, and in a list that follows = or :.
    opener = np.maximum.accumulate(np.where(flag & ~assigned & ~opens, 0, np.arange(len(kind))))
    listed = (flag & assigned)[opener] & ~np.roll(assigned & ~opens, -1)
    kind[flag & (in_row | listed)] = kinds.LOGICAL
    kind[in_row & ((kind == kinds.GLUED) | (kind == kinds.STAMP))] = kinds.CODE
    kind[in_row & is_cell & (kind == kinds.SYMBOL)] = kinds.WORD
    kept = (kind < kinds.WORD) | (in_row & (kind == kinds.WORD))
    kind[prose := opens & (total(kept) == 0)[line]] = kinds.PROSE
    return np.flatnonzero(kept | prose)
