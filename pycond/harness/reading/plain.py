"""The quick way through rows of nothing but numbers, which are most of a large file."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycond.harness.reading.printout import LINE, ROW, TOKEN, ranges
from pycond.harness.reading.tokens import WHOLE, Form, read_piece

_LONGEST = 32
_LOW_BYTES = np.array([256**n - 1 for n in range(9)], np.uint64)
_ODD = np.uint64(0x9E3779B97F4A7C15)


class PlainRows(NamedTuple):
    lines: NDArray[Any]
    tokens: NDArray[Any]  # a token's `power` is its place in the forms
    forms: list[Form | None]
    rest: bytes  # the text with these rows blank, if it holds anything else


def plain_rows(text: bytes, delimiter: str, mark: str) -> PlainRows | None:
    """Those rows of `text`, whose digits are all 1. None if there is much else in it."""
    if 20 * len(text.translate(None, f"1.+-EeDd \t\n{delimiter}{mark}".encode())) > len(text):
        return None
    padded = b"\n" + text + bytes(_LONGEST)
    codes, previous = (np.frombuffer(padded, np.uint8, len(text), at) for at in (1, 0))
    solid, was_solid = ((c > 32) & (c != ord(delimiter or " ")) for c in (codes, previous))
    touching = (codes == ord("-")) & (previous <= ord("1")) & was_solid & (not delimiter)
    starts = np.flatnonzero(opens := (solid > was_solid) | touching)
    lengths = np.flatnonzero((solid < was_solid) | touching) - starts
    # Fields of one shape get one checksum, eight bytes at a time.
    eights, keys = np.ndarray(len(padded) - 8, "<u8", padded, 1, (1,)), lengths.astype(np.uint64)
    for at in range(0, min(lengths.max(initial=0), _LONGEST), 8):
        keys = (keys ^ (keys >> 29)) * _ODD
        keys += eights[starts + at] & _LOW_BYTES.take(lengths - at, mode="clip")
    slots, table = (keys * _ODD >> 48).view(np.int64), np.full(1 << 16, -1)
    table[slots] = np.arange(len(keys))
    examples = table[used := np.flatnonzero(table >= 0)]
    table[used] = np.arange(len(used))
    shape_of = table.take(slots)
    fields = [text[starts[n] : starts[n] + lengths[n]].lower().decode("latin-1") for n in examples]
    pieces = [read_piece(field, mark * bool(delimiter)) for field in fields]
    numeric = np.array([piece.kind <= WHOLE and not piece.lead for piece in pieces], bool)
    numeric &= np.array([piece.length for piece in pieces]) == lengths[examples].clip(0, _LONGEST)
    pointed = np.array(["." in field for field in fields], bool)
    read = numeric.take(shape_of) & (keys[examples].take(shape_of) == keys)
    trouble = starts[~read | (touching[starts] > pointed.take(shape_of))]
    if delimiter:  # an empty cell, or two fields in one
        parts = codes == ord(delimiter)
        trouble = np.append(
            trouble, np.flatnonzero((parts > was_solid) | ((codes == 32) & was_solid))
        )
    ends = np.flatnonzero(codes == ord("\n")) + 1
    sizes = np.diff(ends, prepend=0)
    counts = np.add.reduceat(opens, ends - sizes, dtype=np.intp)
    other = np.zeros(len(ends), bool)
    other[np.searchsorted(ends, trouble, "right")] = True
    if not delimiter:  # columns may touch in a row that has fewer fields than others of its length
        most = np.zeros(sizes.max() + 1, np.intp)
        np.maximum.at(most, sizes, counts * ~other)
        other |= np.isin(sizes, sizes[(counts < most[sizes]) & (counts > 0) & ~other])
    other |= np.roll(other, 1) | np.roll(other, -1)  # stars are judged by the rows beside them
    facts = [(0, 0, 0, n, piece.length % 256, piece.kind) for n, piece in enumerate(pieces, 1)]
    tokens = np.array(facts, TOKEN).take(shape_of)
    tokens["start"], tokens["column"] = starts, ranges(counts * 0 + 1, counts)
    lines, rest = np.zeros(len(ends), LINE), b""
    lines["number"], lines["start"] = np.arange(1, len(ends) + 1), ends - sizes
    lines["count"], lines["role"] = counts, ROW
    if (other | (counts == 0)).any():
        rest = np.where(np.repeat(other, sizes) | (codes == ord("\n")), codes, 32).tobytes()
        lines, tokens = lines[~other & (counts > 0)], tokens.compress(np.repeat(~other, counts))
    return PlainRows(lines, tokens, [None, *(piece.form for piece in pieces)], rest)
