"""Lines up the numbers of two outputs, which may differ in headings, order and layout."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import Array
from pycond.harness.diverging.outputs import Output
from pycond.harness.diverging.rules import applies

# Whether these numbers of the reference and of the candidate look like the same result.
Alike = Callable[[Array, Array], Array]

_MOST_LABELLED = 5000
_LOOKAHEAD, _MOST_GAPS = 300, 500
_RUN = 3  # numbers that must agree in a row for the two to be in step again


class Lining(NamedTuple):
    """Places in the two outputs. `ours[n]` is paired with `theirs[n]`, and the rest are alone."""

    ours: Array
    theirs: Array
    alike: int  # how many of the pairs look the same


def line_up(one: Output, other: Output, alike: Alike) -> Lining:
    """The first way that pairs everything alike, or else the one that pairs most alike."""
    tried = []
    for ours, theirs in _ways(one, other, alike):
        tried.append(Lining(ours, theirs, int(np.count_nonzero(alike(ours, theirs)))))
        if tried[-1].alike == len(one) == len(other):
            break
    return max(tried, key=lambda lining: lining.alike)


def _ways(one: Output, other: Output, alike: Alike) -> Iterator[tuple[Array, Array]]:
    every = np.arange(len(one)), np.arange(len(other))
    labelled = _by_labels(one, other) if applies("labels") else (every[0][:0], every[1][:0])
    if len(labelled[0]):
        rest = (np.setdiff1d(all_, paired) for all_, paired in zip(every, labelled, strict=True))
        ours, theirs = _in_order(*rest, alike)
        yield np.concatenate([labelled[0], ours]), np.concatenate([labelled[1], theirs])
        return
    yield _in_order(*every, alike)
    grid = _grid(one)
    if grid and grid[0] != grid[1] and grid[::-1] == _grid(other) and applies("transposed"):
        yield every[0], every[1].reshape(grid[::-1]).T.ravel()


def _grid(output: Output) -> tuple[int, int] | None:
    counts = np.unique(output.line, return_counts=True)[1]
    return (len(counts), int(counts[0])) if len(counts) and not np.ptp(counts) else None


def _by_labels(one: Output, other: Output) -> tuple[Array, Array]:
    """The numbers that follow a word which each side prints equally often, with as many numbers."""
    if max(len(one), len(other)) > _MOST_LABELLED:
        return np.arange(0), np.arange(0)
    labels = [_labels(one), _labels(other)]
    counts = [Counter(each) for each in labels]
    shared = {label for label, count in counts[0].items() if label and counts[1][label] == count}
    ours, theirs = (
        np.array(sorted((at for at, x in enumerate(own) if x in shared), key=own.__getitem__), int)
        for own in labels
    )
    return ours, theirs


def _labels(output: Output) -> list[str]:
    """A label covers the numbers that follow it on its line."""
    labels: list[str] = []
    for at in range(len(output)):
        follows = at and output.line[at] == output.line[at - 1]
        labels.append(output.label(at) or (labels[-1] if follows else ""))
    return labels


def _in_order(ours: Array, theirs: Array, alike: Alike) -> tuple[Array, Array]:
    """One for one if they are equally many. Otherwise, step over what only one side has."""
    if len(ours) == len(theirs):
        return ours, theirs
    pairs: list[tuple[Array, Array]] = [(ours[:0], theirs[:0])]
    while len(ours) and len(theirs) and len(pairs) < _MOST_GAPS:
        count = min(len(ours), len(theirs))
        same = alike(ours[:count], theirs[:count])
        count = count if same.all() else int(np.argmin(same))
        skipped, passed = _back_in_step(ours[count:], theirs[count:], alike)
        # What both sides have in a gap is paired, as results that differ.
        both = count + min(skipped, passed)
        pairs.append((ours[:both], theirs[:both]))
        ours, theirs = ours[count + skipped :], theirs[count + passed :]
    count = min(len(ours), len(theirs))
    one, other = zip(*pairs, (ours[:count], theirs[:count]), strict=True)
    return np.concatenate(one), np.concatenate(other)


def _back_in_step(ours: Array, theirs: Array, alike: Alike) -> tuple[int, int]:
    """How many numbers to pass on each side to reach the nearest and longest run that agrees."""
    rows, columns = ours[:_LOOKAHEAD], theirs[:_LOOKAHEAD]
    if not len(rows) or not len(columns):
        return len(ours), len(theirs)
    grid = np.meshgrid(rows, columns, indexing="ij")
    same = alike(grid[0].ravel(), grid[1].ravel()).reshape(grid[0].shape)
    padded = np.pad(same, (0, _RUN), constant_values=True)
    run = np.logical_and.reduce([padded[n:, n:][: len(rows), : len(columns)] for n in range(_RUN)])
    for found in (run, same):
        if found.any():
            down, across = np.nonzero(found)
            best = np.argmin(down + across + np.abs(down - across) / 2)
            nearer = np.nonzero(same[: down[best], : across[best]])
            if len(nearer[0]):  # a lone number on the way, such as an echo of the input
                return int(nearer[0][0]), int(nearer[1][0])
            return int(down[best]), int(across[best])
    return len(ours), len(theirs)
