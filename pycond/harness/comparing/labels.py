"""Finds the values that a label such as "Total energy" names."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from pycond.core.numerals import TYPOGRAPHY
from pycond.harness.reading.printout import Array, Printout
from pycond.harness.reading.tokens import LOGICAL, ROW, STAMP, lower_case

# Between the values of one label stand only signs, or the units of a duration: 1 min 2.5 s.
_JOINS = rb"[^a-z\x80-\xff]*|\s*(?:\xc2\xb1|d|h|hours?|m|min|minutes?)[\s,]*"
_UNIT_AND_SIGNS = rb"(?:\([^()]*\)|\[[^][]*\]|[^\w\x80-\xff])*+"


def skipped_words(label: str) -> str:
    """A pattern for what a skipped label has for its value, if that is no plain number.

    It may be a duration, or words as in "Host: node12". Those end at the next label, number, comma
    or wide space. The label stays, so its line must too.
    """
    word = r"(?![-+.]?\d)(?![^\s,;]+ ?[:=](?!\S*[/\\]))[^\s,;]++"
    bare = r"(?! +[-+.]?\d)"  # a word before a number is that number's label
    part = r"[\d.]++ ?(?:d|h|hours?|m|min|minutes?|m?s|sec|seconds?)(?![a-z/^])"
    value = rf"{part}(?: *{part})*|\d+:\d[\d:.]*|(?![(\[]){word}(?: {word}{bare})*"
    return rf"(?i)(?P<skipped_label>{_pattern(label)} *[:=] *+)(?:{value})"


def labelled(side: Printout, labels: Iterable[str], found: set[str]) -> Array:
    """For each token, the place from 1 of its label, or 0. Labels that occur are added to `found`.

    Where two labels name one value, the longer wins.
    """
    owners, text = np.zeros(len(side), np.int16), lower_case(side.whole_text())
    at = np.flatnonzero((side["kind"] <= LOGICAL) | (side["kind"] == STAMP))
    starts, lines = side["start"][at].astype(np.intp), side["line"][at]
    ends, is_row = starts + side["length"][at], side.lines["role"][lines] == ROW
    for place, label in sorted(enumerate(labels, 1), key=lambda item: len(item[1])):
        for match in re.finditer(_pattern(label.lower()).encode(errors="replace"), text):
            opens, closes = text.rfind(b"\n", 0, match.start()) + 1, text.find(b"\n", match.end())
            first, after, last = starts.searchsorted([opens, match.end(), closes]).tolist()
            head, tail = text[opens : match.start()], text[match.end() : closes]
            if after < last:
                named = [*_run(text, starts, ends, range(after, last))]
            elif first < after and _trails(text[ends[after - 1] : match.start()], tail):
                named = [*_run(text, starts, ends, range(after - 1, first - 1, -1))]
            elif re.fullmatch(_UNIT_AND_SIGNS, head + tail):  # alone, so it heads a list
                named = [*_rows_below(text, starts, ends, is_row, after, closes)]
            else:
                named = []
            owners[at[named]] = place
            if named:
                found.add(label)
    return owners


def _pattern(label: str) -> str:
    """Whole words with any spacing. So E is not in 1.0E+00, in E2 or in ENERGY."""
    words = label.translate(TYPOGRAPHY).strip(" :=").split()
    opening = r"(?<!\w)(?<!\d\.)" if re.match(r"\w", words[0]) else ""
    closing = r"(?:(?!\w)|(?=\d+\.\d))" if re.search(r"[^\W\d]$", words[-1]) else r"(?!\d|\.\d)"
    return opening + "[ \t]+".join(map(re.escape, words)) + closing * words[-1][-1].isalnum()


def _trails(between: bytes, tail: bytes) -> bool:
    """Whether a label names the value before it, as in "12 iterations" or "0.5 s elapsed"."""
    return len(between.split()) < 2 and not re.match(rb" *[:=]", tail)


def _run(text: bytes, starts: Array, ends: Array, values: range) -> Iterator[int]:
    """These values, as far as the next word."""
    yield values[0]
    for value in values[1:]:
        left = min(value, value - values.step)
        if not re.fullmatch(_JOINS, text[ends[left] : starts[left + 1]]):
            return
        yield value


def _rows_below(
    text: bytes, starts: Array, ends: Array, is_row: Array, value: int, place: int
) -> Iterator[int]:
    """The values from this one on, as far as the next line of text or the next page."""
    while value < len(starts) and is_row[value]:
        if re.search(rb"\f|\n[^\n]*[a-z][^\n]*\n", text[place : starts[value]]):
            return
        yield value
        place, value = ends[value], value + 1
