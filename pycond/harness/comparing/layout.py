"""Decides whether two outputs share a layout, and what is left to compare in either case."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from pycond.core.errors import InputError
from pycond.harness.comparing.columns import are_reordered, distinct_keys, reordered
from pycond.harness.reading.printout import NOISY, Array, Printout, line_list
from pycond.harness.reading.scanner import SHAPE
from pycond.harness.reading.tokens import COMMENT, GAP, HEADING, LOGICAL, ROW, TEXT, WHOLE, WORD

Sides = list[Printout]  # the reference and the candidate

_SAMPLE = 200
_FORMAT = re.compile(rb"\.1{0,12}|(?<=[1.])[EeDd](?=[-+])|(?<=1)[,;\t](?=[-.1])")
_RESULT = re.compile(
    r"(?i)[=:]\s*[-+]?\d|\.\. ?\.|\s-\d|\b(?:code|count|i?err|error|exit|fail(?:ed|ure)|i?flag|info"
    r"|istate|niter|number of|status|stop|total|warning)s?\b"
    r"|\b(?:calls|cycles|evaluations|iterations|steps|sweeps|converged|diverged)\b"
)
FAILURE = re.compile(
    r"abort|diverged|error(?::| at | in )|failed|fatal|not? converg|segmentation fault|severe"
    r"|traceback|undefined"
)


def same_layout(*sides: Printout) -> bool:
    """Whether the two print their numbers alike, or else are printouts with the same wording."""
    if not all(side.printed for side in sides) or are_reordered(*sides):
        return False
    tables, headed = _are_tables(*sides), {HEADING in side.lines["role"] for side in sides}
    if all(tables) and len(headed) > 1:
        return False
    fewer, more = sorted(map(_formats, sides), key=len)
    if (alike := 2 * sum(map(set(more).__contains__, fewer)) > len(fewer)) or any(tables):
        return alike
    keys, vocabulary = sides[1].keys, set().union(*(words for _, words in _wording(sides[1])))
    paired = [bool(words & vocabulary) or key in keys for key, words in _wording(sides[0])]
    return 2 * sum(paired) > len(paired)


def lone_failure(sides: Sides, comments_only: bool) -> tuple[str, ...]:
    """A line that reports a failure, if only one side has any. It can never be left out."""
    found = []
    for side in sides:
        if (at := next(failures(side, comments_only), None)) is not None:
            where = f"line {side['line'][at] + 1} of {side.source}"
            found.append(
                f"only one side reports a failure\n{where}: {side.line(at).strip()[:80]!r}"
            )
    return tuple(found) if len(found) == 1 else ()


def failures(
    side: Printout, comments_only: bool = False, words: re.Pattern[str] = FAILURE
) -> Iterator[int]:
    """The first token of each line that reports a failure, but for repeats of its words."""
    role, keys = side.roles, side.keys
    worded = (role == COMMENT) if comments_only else (role != HEADING) & (keys > 0)
    for at in np.sort(side.firsts[worded][np.unique(keys[worded], return_index=True)[1]]):
        if words.search(side.line(at).lower()):
            yield int(at)


def with_words(sides: Sides, by_cells: bool, comments: bool, notes: list[str]) -> Sides:
    """All but the comments of two tables. A row's words count as cells, or else in its key."""
    if not comments and any(COMMENT in s.lines["role"] for s in sides) and all(_are_tables(*sides)):
        wording = (side.lines[["key", "capitals"]][side.lines["role"] == COMMENT] for side in sides)
        if not np.array_equal(*wording):
            notes.append("the comments in these tables differ; --words compare counts them")
        sides = [side.only(side["role"] != COMMENT) for side in sides]
    if not by_cells:
        return [side.only(side["kind"] != WORD) for side in sides]
    sides = [replace(side, lines=side.lines.copy()) for side in sides]
    for side in sides:
        side.lines["key"][side.lines["role"] == ROW] = 0
    return sides


def has_words(sides: Sides) -> bool:
    """Whether there is more than rows, under headings that name the same columns."""
    wanted, given = map(distinct_keys, sides)
    read = (ROW, HEADING) if sorted(wanted) == sorted(given) else (ROW,)
    return not all(np.isin(side.roles, read).all() for side in sides)


def without_words(sides: Sides, ignored: bool, notes: list[str]) -> Sides:
    """The values alone, ready to be matched in order."""
    sides = [_values(side, other, ignored) for side, other in permutations(sides)]
    titles = [_titles(side, other) for side, other in permutations(sides)]
    # If both have as many titles and values, the titles are the same in other words.
    if titles[0].sum() != titles[1].sum() or len(sides[0]) != len(sides[1]):
        for n, (side, title) in enumerate(zip(sides, titles, strict=True)):
            if title.any():
                left_out = "numbers in a heading that the other side lacks were not compared"
                notes.append(f"{side.source}, {line_list(side['line'][title])}: {left_out}")
                sides[n] = side.only(~title)
    cells = [(side["kind"] < GAP) | side.delimited for side in sides]
    if len(sides[0]) != len(sides[1]) and cells[0].sum() == cells[1].sum():
        sides = [*map(Printout.only, sides, cells)]
        notes.append("the labels and dashes in the rows of a printout were not compared")
    for side in sides:
        if not (side["kind"] <= LOGICAL).any():
            raise InputError(f"{side.source} holds no numbers")
    wanted, given = map(distinct_keys, sides)
    if are_reordered(*sides):
        notes.append("the columns are in another order, and were matched by name")
        sides[1] = reordered(*sides)
    elif wanted and given and wanted != given:
        listed = " against ".join(", ".join(side.names)[:200] for side in sides)
        notes.append(f"columns are matched by position: {listed}")
    return sides


def _are_tables(*sides: Printout) -> list[bool]:
    """Rows under at most a heading and comments. A delimited table may have titles too."""
    # A phrase above the rows could be a message, unless the other side names its columns so too.
    phrases = int(bool(sides[0].names) and distinct_keys(sides[0]) == distinct_keys(sides[1]))
    return [
        ROW in (role := side.roles)
        and TEXT not in role[np.argmax(role == ROW) :]
        and (side.delimited or np.sum(role == TEXT) <= phrases * (HEADING not in role))
        for side in sides
    ]


def _formats(side: Printout) -> list[tuple[object, ...]]:
    """How each early line prints its numbers, and whether it has words or padding."""
    side = replace(side, tokens=side.tokens[: 100 * _SAMPLE])
    values = np.flatnonzero((side["kind"] <= LOGICAL) & (side["role"] <= ROW))
    lines, firsts = (x[:_SAMPLE] for x in np.unique(side["line"][values], return_index=True))
    shapes = (side.line(at).encode().translate(SHAPE) for at in values[firsts])
    worded = zip(side.lines["key"][lines] > 0, shapes, strict=True)
    return [(words, b"  " in shape, *_FORMAT.findall(shape)) for words, shape in worded]


def _wording(side: Printout) -> Iterator[tuple[int, set[str]]]:
    """The key and the words of each line in an even sample."""
    step = len(side.firsts) // _SAMPLE + 1
    for key, at in zip(side.keys[::step], side.firsts[::step], strict=True):
        yield key, set(re.findall(r"(?<![\d.])[^\W\d]+|[^\W\d]{2,}", side.line(at).lower()))


def _values(side: Printout, other: Printout, ignored: bool) -> Printout:
    """Numbers, logicals and cells. A glued number or a sign counts where both word it alike."""
    kind, shared = side["kind"], np.isin(side.lines["key"], other.lines["key"])[side["line"]]
    cells = (side["column"] > 0) & ~(ignored & (kind == WORD))
    return side.only(((kind <= LOGICAL) | cells | (shared & (kind <= GAP))) & (side["role"] <= ROW))


def _titles(side: Printout, other: Printout) -> Array:
    """Lines such as "PLANE 10", above some row, that the other side lacks. Also lines of noise."""
    if not (lone := np.asarray(side["column"] == 0)).any():
        return lone
    key = side["key"]
    lone[lone] = ~np.isin(key[lone], other.keys)
    above_a_row = np.logical_or.accumulate(side["column"][::-1] > 0)[::-1]
    found = lone & above_a_row & ~side.on_lines_of(lone & (side["kind"] != WHOLE))
    keys, firsts = np.unique(key[found], return_index=True)
    results = [bool(_RESULT.search(side.line(at))) for at in np.flatnonzero(found)[firsts]]
    noise = lone & ~side.on_lines_of(lone & (side["power"] != NOISY))
    return np.asarray(noise | (found & ~np.isin(key, keys[results])))
