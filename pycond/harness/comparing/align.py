"""Decides which line of the candidate answers which line of the reference, in linear time."""

import operator
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycond.core.arrays import Floats
from pycond.harness.reading.printout import NOISY, ROW, Indices, Printout, ranges

_SURE = 2.999  # the score of two lines with the same words, and values within a millionth
_MOST_CELLS, _MOST_ROWS = 250_000, 20_000  # of one table of scores, and of all of them
_ANCHORS = 2000
_BITS = (20, 20, 8, -12)  # of the values' sum, that an anchor must match at each depth
_ODD = np.uint64(0x9E3779B97F4A7C15)
_TRAITS = np.dtype([("key", "u4"), ("count", "i4"), ("sum", "f8")])


class Pairing(NamedTuple):
    """Tokens that answer each other, pairs of lines that do not match, and lines left over."""

    ours: Indices
    theirs: Indices
    changed: tuple[Indices, Indices] = (np.arange(0), np.arange(0))
    missing: Indices = np.arange(0)
    extra: Indices = np.arange(0)
    uneven: bool = False  # tokens are left over, on no line in particular


def in_order(reference: Printout, candidate: Printout, words: bool) -> Pairing | None:
    """Each token with the one in the same place, if the two differ at most in how rows wrap."""
    sides = reference, candidate
    reshaped = not np.array_equal(reference.row_lengths, candidate.row_lengths)
    if len(reference.tokens) != len(candidate.tokens) or (
        reshaped and all(s.tabular for s in sides)
    ):
        return None
    tokens = np.arange(len(reference.tokens), dtype=np.int32)
    if not words:
        return Pairing(tokens, tokens)
    a, b = (np.flatnonzero((s.lines["key"] > 0) | (s.lines["role"] != ROW)) for s in sides)
    if not np.array_equal(reference.offsets[a], candidate.offsets[b]):
        return None
    changed = reference.lines["key"][a] != candidate.lines["key"][b]
    return Pairing(tokens, tokens, (a[changed], b[changed]))


def by_lines(reference: Printout, candidate: Printout, words: bool) -> Pairing:
    """Line with line, as `diff` pairs them. Among like lines, the nearest values decide."""
    one, other = _traits(reference), _traits(candidate)
    runs = [(0, 0, 0), *_runs(one, other, 0, 0, 0, [_MOST_ROWS])]
    firsts, partners, lengths = np.array(runs).T
    a, b = ranges(firsts, lengths), ranges(partners, lengths)
    counts = one["count"][a] * (even := one["count"][a] == other["count"][b])
    changed = ~even | ((one["key"][a] != other["key"][b]) & words)
    return Pairing(
        ranges(reference.offsets[a], counts),
        ranges(candidate.offsets[b], counts),
        (a[changed], b[changed]),
        np.flatnonzero(np.bincount(a, minlength=len(one)) == 0),
        np.flatnonzero(np.bincount(b, minlength=len(other)) == 0),
    )


def common_start(one: Sequence[str], other: Sequence[str]) -> int:
    return sum(takewhile(bool, map(operator.eq, one, other)))


def _traits(side: Printout) -> NDArray[Any]:
    traits, tokens = np.zeros(len(side.lines), _TRAITS), side.tokens
    traits["key"], traits["count"] = side.lines["key"], side.lines["count"]
    terms = np.nan_to_num(tokens["value"]).clip(-1e280, 1e280) * (tokens["power"] != NOISY)
    terms *= np.sqrt(ranges(traits["count"] * 0 + 1, traits["count"]))
    filled = traits["count"] > 0
    traits["sum"][filled] = np.add.reduceat(terms, side.offsets[:-1][filled])
    return traits


def _scores(one: NDArray[Any], other: NDArray[Any]) -> Floats:
    """Up to 3 for a pair of lines. Any pair scores more than leaving both over."""
    gap = np.abs(one["sum"] - other["sum"])
    gap /= np.abs(one["sum"]) + np.abs(other["sum"]) + 1e-300
    worded, even = one["key"] == other["key"], one["count"] == other["count"]
    scores: Floats = np.array([0.01, 0.1, 0.3, 2])[2 * worded + even]
    scores += np.where(worded, 1, 0.1) * even / (1 + 2000 * gap)
    return scores


def _runs(
    one: NDArray[Any], other: NDArray[Any], a: int, b: int, depth: int, budget: list[int]
) -> Iterator[tuple[int, int, int]]:
    """Runs of paired lines, as two starts and a length. These lines start at `a` and `b`."""
    n, m, short = len(one), len(other), min(len(one), len(other))
    if not short:
        return
    # The best answer with a single gap: some lines pair from the top, and the rest from the end.
    top = _scores(one[:short], other[:short])
    end = top if n == m else _scores(one[n - short :], other[m - short :])
    gain = np.cumsum(np.insert(top - end, 0, 0))
    cut = short - int(np.argmax(gain[::-1]))
    sure = min(top[:cut].min(initial=3), end[cut:].min(initial=3)) > _SURE or short == 1 == n * m
    del top, end, gain  # before going deeper
    if not sure and n * m <= _MOST_CELLS and n + m <= budget[0]:
        budget[0] -= n + m
        yield from ((a + i, b + j, 1) for i, j in _best_path(_scores(one[:, None], other)))
    elif not sure and depth < len(_BITS) and budget[0] > 0:
        budget[0] -= 2
        i = j = 0
        for x, y in [*_anchors(one, other, _BITS[depth]), (n, m)]:
            yield from _runs(one[i:x], other[j:y], a + i, b + j, depth + 1, budget)
            i, j = x, y
    else:
        yield from ((a, b, cut), (a + n - short + cut, b + m - short + cut, short - cut))


def _best_path(scores: Floats) -> list[tuple[int, int]]:
    best = np.zeros(np.add(scores.shape, 1))
    for i, row in enumerate(scores):
        np.maximum.accumulate(np.maximum(best[i, 1:], best[i, :-1] + row), out=best[i + 1, 1:])
    (i, j), path = scores.shape, []
    while i and j:
        if best[i, j] == best[i - 1, j]:
            i -= 1
        elif best[i, j] == best[i, j - 1]:
            j -= 1
        else:
            i, j = i - 1, j - 1
            path.append((i, j))
    return path[::-1]


def _anchors(one: NDArray[Any], other: NDArray[Any], bits: int) -> list[tuple[int, int]]:
    """Places, in order, where three lines in a row occur once on each side."""
    found = []
    for side in (one, other):
        marks = ((side["sum"].view(np.uint64) >> np.uint64(52 - bits)) * _ODD + side["key"]) * _ODD
        marks = ((marks[:-2] * _ODD + marks[1:-1]) * _ODD + marks[2:]) * _ODD
        limit = 2**64 * _ANCHORS // max(len(one), len(other), _ANCHORS + 1)
        places = np.flatnonzero(marks <= limit)  # a sample that is the same on both sides
        _, first, counts = np.unique(marks[places], return_index=True, return_counts=True)
        places = np.sort(places[first[counts == 1]])
        found += [marks[places].tolist(), (places + 1).tolist()]
    blocks = SequenceMatcher(None, found[0], found[2]).get_matching_blocks()[:-1]
    return [(found[1][i + n], found[3][j + n]) for i, j, size in blocks for n in (0, size - 1)]
