"""Decides which line of the candidate answers which line of the reference, in linear time."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pycond.harness.reading.printout import NOISY, Array, Printout, ranges
from pycond.harness.reading.tokens import PROSE

# Paired lines are REWORDED if their words differ, and RESHAPED if their counts of values do.
PAIRED, REWORDED, RESHAPED, MISSING, EXTRA = range(5)

_SURE = 2.999  # the score of two lines with the same words, and values within a millionth
_MOST_CELLS, _MOST_ROWS = 250_000, 200_000  # of one table of scores, and of all of them
_ANCHORS = 2000
# At each depth, how many lines in a row an anchor has, and how many bits of their sums must match.
_ANCHORING = ((3, 20), (3, 20), (1, 20), (3, 8), (3, -12))
_ODD = np.uint64(0x9E3779B97F4A7C15)


class Pairing(NamedTuple):
    """Tokens that answer each other, in order. A token with no answer stands against -1."""

    ours: Array
    theirs: Array
    marks: Array  # values are to be judged if the mark is PAIRED or REWORDED


def in_order(reference: Printout, candidate: Printout, words: bool) -> Pairing:
    """Each token with the one in the same place, wherever the lines break."""
    (ours, one), (theirs, other) = map(_stream, (reference, candidate))
    both, marks = min(len(ours), len(theirs)), np.zeros(max(len(ours), len(theirs)), np.int8)
    marks[len(theirs) :], marks[len(ours) :] = MISSING, EXTRA
    changed = np.flatnonzero((one[:both] != other[:both]) & words)
    marks[changed] = REWORDED
    for side, at, keys in ((reference, ours, one), (candidate, theirs, other)):
        own = side.lines["key"][side["line"][at[changed]]]
        at[changed] -= keys[changed] != own  # back to a label that stands alone
    ours, theirs = (np.pad(x, (0, len(marks) - len(x)), constant_values=-1) for x in (ours, theirs))
    return _pairing(reference, candidate, ours, theirs, marks)


def _stream(side: Printout) -> tuple[Array, Array]:
    """Tokens, and the key that each opens. A label alone on its line opens the row below it."""
    keys, prose = np.zeros(len(side), np.uint32), side["kind"] == PROSE
    keys[side.firsts] = side.keys
    labels = np.flatnonzero(prose[:-1] & ~prose[1:] & (keys[:-1] > 0) & (keys[1:] == 0))
    keys[labels + 1] = keys[labels]
    return np.delete(np.arange(len(side), dtype=np.int32), labels), np.delete(keys, labels)


def _pairing(one: Printout, other: Printout, ours: Array, theirs: Array, marks: Array) -> Pairing:
    valueless = (one["kind"] == PROSE)[ours] != (other["kind"] == PROSE)[theirs]
    marks[valueless & (marks < MISSING)] = RESHAPED
    return Pairing(ours, theirs, marks)


def by_lines(
    reference: Printout, candidate: Printout, words: bool, optional: ArrayLike = ()
) -> Pairing:
    """Line with line, as `diff` pairs them. Lines with an `optional` key need no partner."""
    one, other = _traits(reference), _traits(candidate)
    found = _runs(one, other, 0, 0, 0, [_MOST_ROWS])
    runs = np.array([(0, 0, 0), *found, (len(one), len(other), 0)])
    # Before each run come the lines that are missing, and then those that are extra.
    starts, ends = runs[1:, :2], runs[:-1, :2] + runs[:-1, 2:]
    sizes = np.column_stack([starts - ends, runs[1:, 2]]).ravel()
    marks = np.resize(np.array([MISSING, EXTRA, PAIRED], np.int8), len(sizes)).repeat(sizes)
    a, b = (np.cumsum(marks != absent, dtype=np.int32) - 1 for absent in (EXTRA, MISSING))
    marks[(marks == PAIRED) & (one["count"][a] != other["count"][b])] = RESHAPED
    marks[(marks == PAIRED) & (one["key"][a] != other["key"][b]) & words] = REWORDED
    needed = ~np.isin(np.where(marks == EXTRA, other["key"][b], one["key"][a]), optional)
    counts = np.where(marks <= REWORDED, one["count"][a], needed | (marks == RESHAPED))
    ours = ranges(np.where(marks == EXTRA, -1, reference.firsts[a]), counts)
    theirs = ranges(np.where(marks == MISSING, -1, candidate.firsts[b]), counts)
    return _pairing(reference, candidate, ours, theirs, np.repeat(marks, counts))


def _traits(side: Printout) -> Array:
    traits = np.zeros(len(side.firsts), [("key", "u4"), ("count", "i4"), ("sum", "f8")])
    traits["key"], traits["count"] = side.keys, side.counts
    terms = np.nan_to_num(side["value"]).clip(-1e280, 1e280) * (side["power"] != NOISY)
    traits["sum"] = np.add.reduceat(terms * np.sqrt(ranges(1, traits["count"])), side.firsts)
    return traits


def _scores(one: Array, other: Array) -> Array:
    """Up to 3 for a pair of lines. Any pair scores more than leaving both over."""
    gap = np.abs(one["sum"] - other["sum"])
    gap /= np.abs(one["sum"]) + np.abs(other["sum"]) + 1e-300
    worded, even = one["key"] == other["key"], one["count"] == other["count"]
    scores: Array = np.array([0.01, 0.1, 0.3, 2])[2 * worded + even]
    scores += np.where(worded, 1, 0.1) * even / (1 + 2000 * gap)
    return scores


def _runs(
    one: Array, other: Array, a: int, b: int, depth: int, budget: list[int]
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
    elif not sure and depth < len(_ANCHORING) and budget[0] > 0:
        budget[0] -= 2
        i = j = 0
        for x, y in [*_anchors(one, other, *_ANCHORING[depth]), (n, m)]:
            yield from _runs(one[i:x], other[j:y], a + i, b + j, depth + 1, budget)
            i, j = x, y
    else:
        yield from ((a, b, cut), (a + n - short + cut, b + m - short + cut, short - cut))


def _best_path(scores: Array) -> list[tuple[int, int]]:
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


def _anchors(one: Array, other: Array, run: int, bits: int) -> list[tuple[int, int]]:
    """Places, in order, where `run` lines in a row occur once on each side."""
    found = []
    for side in (one, other):
        marks = ((side["sum"].view(np.uint64) >> np.uint64(52 - bits)) * _ODD + side["key"]) * _ODD
        for _ in range(run - 1):
            marks = (marks[:-1] * _ODD + marks[1:]) * _ODD
        limit = 2**64 * _ANCHORS // max(len(one), len(other), _ANCHORS + 1)
        places = np.flatnonzero(marks <= limit)  # a sample that is the same on both sides
        _, first, counts = np.unique(marks[places], return_index=True, return_counts=True)
        places = np.sort(places[first[counts == 1]])
        found += [marks[places].tolist(), (places + run // 2).tolist()]
    blocks = SequenceMatcher(None, found[0], found[2]).get_matching_blocks()[:-1]
    return [(found[1][i + n], found[3][j + n]) for i, j, size in blocks for n in (0, size - 1)]
