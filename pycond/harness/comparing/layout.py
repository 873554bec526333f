"""Decides whether two outputs share a layout, and what is left to compare in either case."""

import re
from dataclasses import replace

import numpy as np

from pycond.harness.comparing.columns import are_reordered, distinct_keys
from pycond.harness.reading import tokens as kinds
from pycond.harness.reading.printout import (
    COMMENT,
    HEADING,
    NOISY,
    ROW,
    TEXT,
    Indices,
    Mask,
    Printout,
)
from pycond.harness.reading.scanner import SHAPE

Sides = tuple[Printout, Printout]

_SAMPLE = 200
_FORMAT = re.compile(rb"\.1{0,12}|(?<=[1.])[EeDd](?=[-+])|(?<=1)[,;\t](?=[-.1])")
_RESULT = re.compile(
    r"[=:]\s*[-+]?\d|\.\. ?\.|\b(?:code|count|error|exit|flag|info|number of|status|total|calls"
    r"|cycles|evaluations|iterations|steps|sweeps|converged|diverged|failed)\b",
    re.IGNORECASE,
)


def same_layout(*sides: Printout) -> bool:
    """Whether the two print their numbers alike, or else are printouts with the same wording."""
    if not all(side.printed for side in sides) or are_reordered(*sides):
        return False
    tables = _are_tables(*sides)
    if all(tables) and len({HEADING in side.lines["role"] for side in sides}) > 1:
        return False
    fewer, more = sorted(map(_formats, sides), key=len)
    if 2 * sum(map(set(more).__contains__, fewer)) > len(fewer):
        return True
    if any(tables):
        return False
    samples = [range(0, len(side.lines), len(side.lines) // _SAMPLE + 1) for side in sides]
    words = [
        [set(re.findall(r"[^\W\d]{2,}", side.line(at).lower())) for at in sample]
        for side, sample in zip(sides, samples, strict=True)
    ]
    longer = int(len(sides[1].lines) > len(sides[0].lines))
    vocabulary = set().union(*words[1 - longer])
    paired = np.isin(sides[longer].lines["key"][samples[longer]], sides[1 - longer].lines["key"])
    return bool(np.mean(paired | [bool(line & vocabulary) for line in words[longer]]) > 0.5)


def with_words(sides: Sides, by_cells: bool, comments: bool, notes: list[str]) -> Sides:
    """All but the comments of two tables. A row's words count as cells, or else in its key."""
    comments = (
        comments
        or all(COMMENT not in s.lines["role"] for s in sides)
        or not all(_are_tables(*sides))
    )

    def prepared(side: Printout) -> Printout:
        if not comments and (gone := side.lines["role"] == COMMENT).any():
            notes.append("the comments in these tables were not compared; --words compare does")
            side = side.without(lines=gone)
        if not by_cells:
            return side.without(side.tokens["kind"] == kinds.WORD)
        lines = side.lines.copy()
        lines["key"][lines["role"] == ROW] = 0
        return replace(side, lines=lines)

    return prepared(sides[0]), prepared(sides[1])


def without_words(sides: Sides, ignored: bool) -> tuple[Sides, list[Indices]]:
    """The values alone, and the lines of each side that were left out as titles."""
    one, other = (_values(side, partner, ignored) for side, partner in (sides, sides[::-1]))
    titles = [_titles(one, other), _titles(other, one)]
    sizes = [one.lines["count"][titles[0]].sum(), other.lines["count"][titles[1]].sum()]
    if sizes[0] == sizes[1] and len(one.tokens) == len(other.tokens):
        titles = [mask & False for mask in titles]  # both have them, in other words
    numbers = [one.lines["number"][titles[0]], other.lines["number"][titles[1]]]
    one, other = one.without(lines=titles[0]), other.without(lines=titles[1])
    if len(one.tokens) != len(other.tokens):  # the labels and dashes in a printout's rows
        bare = [
            s.without((s.tokens["kind"] >= kinds.GAP) & (not s.delimited)) for s in (one, other)
        ]
        if len(bare[0].tokens) == len(bare[1].tokens):
            one, other = bare
    return (one, other), numbers


def _are_tables(*sides: Printout) -> list[bool]:
    """Rows under at most a heading and comments. A delimited table may have titles too."""
    # A phrase above the rows could be a message, unless the other side names its columns so too.
    phrases = int(bool(sides[0].names) and distinct_keys(sides[0]) == distinct_keys(sides[1]))
    roles = [side.lines["role"].copy() for side in sides]
    return [
        ROW in role
        and TEXT not in role[np.argmax(role == ROW) :]
        and (side.delimited or np.sum(role == TEXT) <= phrases * (HEADING not in role))
        for side, role in zip(sides, roles, strict=True)
    ]


def _formats(side: Printout) -> list[tuple[object, ...]]:
    """How each early line prints its numbers, and whether it has words or padding."""
    lines = side.lines[: 50 * _SAMPLE]
    side = replace(side, lines=lines, tokens=side.tokens[: lines["count"].sum()])
    numeric = (side.count(side.tokens["kind"] <= kinds.LOGICAL) > 0) & (lines["role"] <= ROW)
    return [
        (side.lines["key"][at] > 0, b"  " in shape, *_FORMAT.findall(shape))
        for at in np.flatnonzero(numeric)[:_SAMPLE]
        for shape in [side.line(at).encode().translate(SHAPE)]
    ]


def _values(side: Printout, other: Printout, ignored: bool) -> Printout:
    """Numbers, logicals and cells. A glued number or a sign counts where both word it alike."""
    role, kind = side.lines["role"], side.tokens["kind"]
    shared = side.spread(np.isin(side.lines["key"], other.lines["key"]))
    cells = (side.tokens["column"] > 0) & ~(ignored & (kind == kinds.WORD))
    side = side.without(~((kind <= kinds.LOGICAL) | cells | (shared & (kind <= kinds.GAP))))
    return side.without(lines=(role > ROW) | (side.lines["count"] == 0))


def _titles(side: Printout, other: Printout) -> Mask:
    """Lines such as "PLANE 10", above some row, that the other side lacks. Also lines of noise."""
    key, role = side.lines["key"], side.lines["role"]
    lone = (role == TEXT) & ~np.isin(key, other.lines["key"])
    above_a_row = np.cumsum(role[::-1] == ROW)[::-1] > 0
    found = lone & above_a_row & (side.count(side.tokens["kind"] != kinds.WHOLE) == 0)
    keys, firsts = np.unique(key[found], return_index=True)
    results = [bool(_RESULT.search(side.line(at))) for at in np.flatnonzero(found)[firsts]]
    noise = lone & (side.count(side.tokens["power"] != NOISY) == 0)
    titles: Mask = noise | (found & ~np.isin(key, keys[results]))
    return titles
