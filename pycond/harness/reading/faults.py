"""Finds overflow stars, NaN and infinity: those that stand in a number's place."""

import re
from functools import lru_cache

from pycond.harness.reading.tokens import FAULT_MARK

_CLUE = re.compile(rb"\*\*|#[^ ]|nan|inf(?![a-hj-mo-z])")
_WIDEST_FIELD = 26  # a double with all its digits
_NOT_FINITE = re.compile(
    rb"(?i:(?:[-+]?(?:nan|inf(?:inity)?)){2,}(?![a-z])|-?1\.#(?:inf|ind|[qs]nan)\w*"
    rb"|#(?:n/a|div/1!|num!|value!|ref!))"
    # No compiler writes "infinity" or "Nan", and "Inf norm" or "NaN check:" is a name.
    rb"|(?<![A-Za-z_/])(?<![A-Za-z][-+.])[-+]?(?!infinity|Nan)"
    rb"(?i:(?:[qs]?nan[qs]?(?:\(\w*\))?|inf(?:inity|(?!\. )))(?![a-z_]|-[a-z]|\)? *[=:(]))"
)
_STARS = re.compile(rb"\*{3,}|(?<!\w)\*\*|\*\*(?![\w(])")  # but not x**2
_ENDS = re.compile(rb"(?:.1|1\.)[^1.]?$")
_LETTER = re.compile(rb"[A-Za-z\x80-\xff](?<![1.][EeDdQq])")
_AFTER_VALUE = re.compile(rb"(?:..1\.?|[=:]|\.\.) *$")


def fault_names(token: str) -> list[str]:
    """What a fault is, whoever printed it: "nan", "inf", "-inf" or "*". Several may touch."""
    text = re.sub(r"1\.#(?:ind|[qs]nan)|-?nan\(\w*\)", "nan", token.lower()).replace("1.#", "")
    return re.findall(r"nan|-?inf|\*(?!\*)|#.*", text)


def may_have_faults(lines: list[bytes]) -> bool:
    lower = b"\n".join(lines).lower()
    return any(clue[:1] in lower and clue in lower for clue in (b"**", b"nan", b"inf", b"#"))


def with_faults(lines: list[bytes]) -> list[bytes]:
    """These lines, whose digits are all 1, with their faults marked."""
    suspects = {line for line in set(lines) if _CLUE.search(line.lower())}
    views = zip([b"", *lines], lines, [*lines[1:], b""], strict=False)
    return [_marked(*view) if view[1] in suspects else view[1] for view in views]


@lru_cache(maxsize=1024)
def _marked(above: bytes, line: bytes, below: bytes) -> bytes:
    stars, marked = [*_STARS.finditer(line)][:200], bytearray(line)
    overflows = (run for run in stars if _overflows(run, stars, above.rstrip(), below.rstrip()))
    for found in (*overflows, *filter(_is_value, _NOT_FINITE.finditer(line))):
        marked[found.start() : found.end()] = FAULT_MARK.encode() * len(found[0])
    return bytes(marked)


def _is_value(found: re.Match[bytes]) -> bool:
    """Before a word it is prose, unless it is placed like a value, or has a unit or results."""
    line, (start, end) = found.string, found.span()
    before, after = line[max(start - 40, 0) : start], line[end : end + 40].lower()
    if _AFTER_VALUE.search(before) or re.search(rb"\S  +$", before) or found[0][0] in b"+-":
        return True
    has_unit = len(after.split()) == 1 and b"norm" not in after
    is_nan = b"nan" in found[0].lower()
    is_result = (has_unit and (is_nan or len(found[0]) > 3)) or (is_nan and b"1" in line)
    in_prose = re.search(rb"(?i)\b(?:and|any|for|no|or) $", before)
    return not in_prose and (is_result or not re.match(rb" +(?!nan|inf)[a-z]", after))


def _overflows(run: re.Match[bytes], stars: list[re.Match[bytes]], *around: bytes) -> bool:
    line, size, end = run.string.rstrip(), len(run[0]), run.end()
    before, after, letters = line[: run.start()], line[end:], _LETTER.findall(line)
    alike = [other for other in around if b"1" in other and _LETTER.findall(other) == letters]
    # These neighbours have the same words, and a number that ends in the same column.
    twins = [o for o in alike if len(o) == len(line) and _ENDS.match(o[end - 2 : end + 1])]
    paired = sum(len(other[0]) == size or len(other[0]) > 16 for other in stars) > 1
    if size > _WIDEST_FIELD or not (letters or b"1" in line):  # a rule, or the side of a box
        assigned = around[0].endswith(b"=") and _LETTER.search(around[0]) and not paired
        one_field = assigned or (b"." in b"".join(twins) and size > 2)
        return len(twins) == 2 or bool(one_field and size <= _WIDEST_FIELD)
    if twins and (size > 2 or not before.strip()):
        return True
    if before.rstrip().endswith(b"=") or before[-1:] + after[:1] in (b"()", b"(,", b",)"):
        return not (paired and re.match(rb" +[-+.]?1", after))
    if not letters:  # but a list-directed record may open with a string of stars
        astride = before == b" " and any(b" " not in row[end - 1 : end + 1] for row in alike)
        drawn = before.endswith(b"|") or ((paired or size < 3) and b"." not in line)
        return bool(twins) or not (astride or drawn or (paired and size < 4))
    opened = not line[: stars[0].start()].strip(b" 1*Cc!#")
    if size < 4 or (opened and (not before.strip(b" 1*Cc!#") or paired or not after)):
        return False
    if size > 16:  # as long as a rule, so it needs a unit after it
        return not paired and bool(re.fullmatch(rb" +[A-Za-z]\S*", after))
    in_prose = paired or re.search(rb"\w\s+[^1]+$", after[:200])
    return bool(_AFTER_VALUE.search(before[-40:]) or not in_prose)
