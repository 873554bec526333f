"""Finds the tokens of many lines at once.

The lines are cut into phrases of a field or two. However many there are, few differ in outline,
so each outline is read once, and NumPy repeats the answer.
"""

import re
from itertools import chain

import numpy as np

from pycond.harness.reading.printout import Array, codes_of, ranges
from pycond.harness.reading.tokens import QUOTED_DELIMITER, Piece, pieces_of

# A phrase ends with its line, or before a separator that no number goes on past.
_ENDS = bytes(2 * (code == 10) + (code not in b" \t,;|=:+-/edq") for code in range(256))
_OPENS = bytes(2 + (code in b" \t,;|") for code in range(256))
_LOW_BYTES = np.array([256**n - 1 for n in range(9)], np.uint64)


def outline_of(plain: bytes, delimiter: str, mark: str) -> bytes:
    """A line break, and then lines in lower case with each run of letters made "aaa"."""
    for keyword in (b"true", b"false"):
        if all(letter in plain for letter in keyword):  # far quicker than the search itself
            plain = plain.replace(keyword, keyword.upper())
    codes = codes_of(bytearray(b"\n" + plain))
    letter = codes - np.uint8(ord("a")) < 26
    np.putmask(codes, codes > 127, ord("a"))
    for letters in (codes[1:], codes[:-1]):
        np.putmask(letters, letter[1:] & letter[:-1], ord("a"))
    outline, between, stand_in = codes.tobytes(), delimiter.encode(), QUOTED_DELIMITER.encode()
    if not delimiter:
        return outline.replace(b"1,1", b"1.1") if mark == "," else outline
    quoted = rf'"(?<![^{delimiter}\n ]")[^"{delimiter}\n]*+[{delimiter}][^"\n]*+"'.encode()
    return re.sub(quoted, lambda cell: cell[0].replace(between, stand_in), outline)


def find_tokens(
    outline: bytes, delimiter: str, mark: str, cuts: list[int], has_widths: bool
) -> tuple[list[Piece], Array, Array, Array]:
    """The distinct pieces, and each token's piece, start and line. A field ends at each cut."""
    if delimiter:
        ending = (codes_of(outline) == 10) | (codes_of(outline) == ord(delimiter))
    else:
        ending = codes_of(outline.translate(_ENDS))
        ending = ending & np.roll(codes_of(outline.translate(_OPENS)), -1) > 0
    if not delimiter and b":" in outline:  # after three digits or a fraction, it is in no time
        digit = (codes_of(outline) == ord("1")) | (codes_of(outline) == ord("."))
        ending[2:-1] |= digit[:-3] & digit[1:-2] & digit[2:-1] & (codes_of(outline)[3:] == ord(":"))
    ending[cuts] = True
    edges = np.flatnonzero(ending).astype(np.int32)
    start, examples, piece = edges[:-1], *_distinct(outline, edges[:-1], np.diff(edges) + 1)
    phrases = (outline[edges[n] : edges[n + 1] + 1].decode() for n in examples.tolist())
    read = [pieces_of(phrase, delimiter, mark, has_widths) for phrase in phrases]
    line, sizes = np.cumsum(codes_of(outline)[start] == 10, dtype=np.int32), [*map(len, read)]
    if set(sizes) != {1}:
        counts = np.take(sizes, piece)
        piece = ranges((np.cumsum(sizes) - sizes)[piece], counts)
        start, line = np.repeat(start, counts), np.repeat(line, counts)
    pieces = [*chain.from_iterable(read)]
    return pieces, piece, start + np.array([p.start for p in pieces], np.int32)[piece], line - 1


def _distinct(text: bytes, starts: Array, lengths: Array) -> tuple[Array, Array]:
    """One example of each of these spans, and which example each span is like."""
    eights = np.ndarray(len(text) + 24, "<u8", text + bytes(32), strides=(1,))
    sums, long = np.zeros(len(starts), np.uint64), np.flatnonzero(lengths > 32)
    for at in range(0, min(lengths.max(), 32), 8):  # a checksum, eight bytes at a time
        sums = (sums ^ (sums >> 29)) * np.uint64(0x9E3779B97F4A7C15)
        sums ^= eights[starts + at] & _LOW_BYTES.take(lengths - at, mode="clip")
    spans = map(slice, starts[long].tolist(), (starts + lengths)[long].tolist())
    sums[long] = np.fromiter(map(hash, map(text.__getitem__, spans)), np.int64)
    ranked = np.sort(sums)
    like = np.searchsorted(ranked[np.append(True, ranked[1:] != ranked[:-1])], sums)
    examples = np.empty(like.max() + 1, np.intp)
    examples[like] = np.arange(len(like))
    return examples, like
