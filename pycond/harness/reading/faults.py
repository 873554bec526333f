"""Finds overflow stars, NaN and infinity: those that stand in a number's place."""

import re
from functools import lru_cache

from pycond.harness.reading.tokens import FAULT_MARK

CLUES = (b"**", b"nan", b"inf", b"#")

_WIDEST_FIELD = 26  # a double with all its digits
_NOT_FINITE = re.compile(
    rb"(?i:(?:[-+]?(?:nan|inf(?:inity)?)){2,}(?![a-z])|-?1\.#(?:inf|ind|[qs]nan)\w*"
    rb"|#(?:n/a|div/1!|num!|value!|ref!))"
    # No compiler writes "infinity" in lower case, and "Inf norm" or "NaN check:" is a name.
    rb"|(?<![A-Za-z_/])(?<![A-Za-z][-+.])[-+]?(?!infinity)"
    rb"(?i:(?:[qs]?nan[qs]?(?:\(\w*\))?|inf(?:inity)?)(?![a-z_]|-[a-z]| *[=:(]))"
)
_LETTER = re.compile(rb"[A-Za-z\x80-\xff](?<![1.][EeDdQq])")
_AFTER_VALUE = re.compile(rb"(?:..1\.?|[=:]|\.\.) *$")


@lru_cache(maxsize=1024)
def with_faults(above: bytes, line: bytes, below: bytes) -> bytes:
    """`line` with its faults marked. In all three lines, every digit is 1."""
    stars, marked = [*re.finditer(rb"\*{2,}", line)][:200], bytearray(line)
    overflows = (run for run in stars if _overflows(run, stars, above.rstrip(), below.rstrip()))
    for found in (*overflows, *filter(_is_value, _NOT_FINITE.finditer(line))):
        marked[found.start() : found.end()] = FAULT_MARK.encode() * len(found[0])
    return bytes(marked)


def _is_value(found: re.Match[bytes]) -> bool:
    """Before a word it is prose, unless it is placed like a value, or the word may be its unit."""
    line, (start, end) = found.string, found.span()
    before, after = line[max(start - 40, 0) : start], line[end : end + 40].lower()
    has_unit = b"nan" in found[0].lower() and re.fullmatch(rb" +\S{1,6}\s*", after)
    placed = has_unit or _AFTER_VALUE.search(before) or re.search(rb"\S  +$|^ *-$", before)
    return bool(placed) or found[0][0] in b"+-" or not re.match(rb" +(?!nan|inf)[a-z]", after)


def _overflows(run: re.Match[bytes], stars: list[re.Match[bytes]], *around: bytes) -> bool:
    line, size, end = run.string.rstrip(), len(run[0]), run.end()
    before, after, letters = line[: run.start()], line[end:], _LETTER.findall(line)
    alike = [other for other in around if b"1" in other and _LETTER.findall(other) == letters]
    # These neighbours have the same words, and a number that ends in the same column.
    twins = sum(bool(re.match(rb"(?:.1|1\.)(?![1.])", other[end - 2 :])) for other in alike)
    paired = sum(len(other[0]) == size for other in stars) > 1
    if size > _WIDEST_FIELD or not (letters or b"1" in line):  # a rule, or the side of a box
        assigned = around[0].endswith(b"=") and _LETTER.search(around[0])
        return twins + bool(assigned) > (size > _WIDEST_FIELD or (paired and size < 4))
    if twins or before.rstrip().endswith(b"="):
        return bool(twins or not (paired and re.match(rb" +[-+.]?1", after)))
    if not letters:  # but a list-directed record may open with a string of stars
        astride = before == b" " and any(b" " not in row[end - 1 : end + 1] for row in alike)
        return not (astride or (paired and size < 4))
    opened = not line[: stars[0].start()].strip(b" 1*")
    if size < 4 or (opened and (run is stars[0] or paired or not after)):
        return False
    return bool(
        _AFTER_VALUE.search(before[-40:]) or not (paired or re.search(rb"\w\s+[^1]+$", after))
    )
