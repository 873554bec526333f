"""Spares plain files the search for a dialect, which takes longer than reading a small one."""

import re
from functools import lru_cache

from pycond.files.dialect import DELIMITERS, Dialect, find_dialect
from pycond.files.limits import HEADER_CHARACTERS, HEADER_ROWS

_SMALL = 100_000
_IN_A_NUMBER = b"0123456789+-.,'\"* \t\n\v\f\x1c\x1d\x1e\x1fEeDdQqNnAa"


def dialect_of(block: str, delimited: bool) -> Dialect:
    """What `find_dialect` gives for the first lines of this block."""
    if len(block) < _SMALL and block.isascii() and "sep=" not in block[:200].lower():
        marks = [mark for mark in DELIMITERS if mark in block and _may_part_numbers(block, mark)]
        if not marks:
            return Dialect()
        if delimited and (dialect := _of_plain_table(block, marks[0])):
            return dialect
    return find_dialect(block[:HEADER_CHARACTERS].split("\n", HEADER_ROWS)[:HEADER_ROWS], delimited)


def _may_part_numbers(block: str, mark: str) -> bool:
    """Whether some cell might be a number alone, as none is in "x = 1.5, y = 2.5"."""
    between = mark.encode()
    rest = f"\n{block}".encode().translate(None, _IN_A_NUMBER.translate(None, between + b"\n"))
    return any(cell in rest for cell in (between * 2, b"\n" + between, between + b"\n"))


def _of_plain_table(block: str, mark: str) -> Dialect | None:
    """If like rows of numbers with points follow any heading, two model rows stand for them."""
    first, _, rest = block.partition("\n")
    has_heading = not _row(mark).match(block)
    if has_heading and not _row(mark).match(rest):
        return None
    bare = (rest if has_heading else block).encode().translate(None, b"0123456789+-eE")
    model = bare[: bare.find(b"\n") + 1]
    if b"." not in model or bare == model or bare != model * (len(bare) // len(model)):
        return None
    return _over_model_rows((first,) * has_heading, model.decode(), mark)


@lru_cache
def _row(mark: str) -> re.Pattern[str]:
    number = r"[-+]?\d++(?:\.\d*+)?(?:[eE][-+]?\d++)?"
    return re.compile(rf"{number}(?:[{mark}]{number})++\n")


@lru_cache(maxsize=256)
def _over_model_rows(heading: tuple[str, ...], model: str, mark: str) -> Dialect:
    row = mark.join("1.5" if cell else "1" for cell in model[:-1].split(mark))
    return find_dialect([*heading, row, row])
