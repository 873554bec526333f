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
    if applies("labels") and (headed := _by_headings(one, other)) is not None:
        yield every[0], headed
        return
    labelled = _by_labels(one, other) if applies("labels") else (every[0][:0], every[1][:0])
    rest = [np.setdiff1d(all_, paired) for all_, paired in zip(every, labelled, strict=True)]
    if len(rest[0]) != len(rest[1]) and applies("progress-lines"):
        rest = _without_progress(one, other, *rest)
    ours, theirs = _in_order(rest[0], rest[1], alike)
    yield np.concatenate([labelled[0], ours]), np.concatenate([labelled[1], theirs])
    if len(labelled[0]):
        return
    if (
        len(one) != len(other)
        and applies("columns")
        and (columns := _by_columns(one, other, alike))
    ):
        yield columns
    own, grid = _grid(one), _grid(other)
    if own and grid and len(one) == len(other) and applies("transposed"):
        # Fortran prints a whole matrix on one line, column by column.
        if (own == grid[::-1] and own != grid) or own[0] == 1:
            yield every[0], every[1].reshape(grid).T.ravel()
        elif grid[0] == 1:
            yield every[0].reshape(own).T.ravel(), every[1]


def _by_headings(one: Output, other: Output) -> Array | None:
    """The candidate's numbers in the reference's order, if the same headings stand in another."""
    ours, theirs = one.headings, other.headings
    if ours == theirs or sorted(set(ours)) != sorted(theirs) or len(one) != len(other):
        return None
    table, order = _table(other), np.arange(len(other))
    if table.shape[1] != len(theirs):
        return None
    order[table] = table[:, [theirs.index(name) for name in ours]]
    return order


def _grid(output: Output) -> tuple[int, int] | None:
    counts = np.unique(output.line, return_counts=True)[1]
    return (len(counts), int(counts[0])) if len(counts) and not np.ptp(counts) else None


def _without_progress(one: Output, other: Output, ours: Array, theirs: Array) -> list[Array]:
    """A line of words that only one side repeats, as a loop goes round, has no counterpart."""
    kept = []
    for output, at in ((one, ours), (other, theirs)):
        shapes = np.unique(np.stack([output.shape[at], output.line[at]]), axis=1)[0]
        shapes, counts = np.unique(shapes, return_counts=True)
        repeated = np.isin(output.shape[at], shapes[counts > 1])
        kept.append((at[~(repeated & (output.shape[at] >> 20 != 0))], repeated.any()))
    (fewer_ours, we_repeat), (fewer_theirs, they_repeat) = kept
    if not we_repeat and len(fewer_theirs) >= len(ours):
        return [ours, fewer_theirs]
    return (
        [fewer_ours, theirs]
        if not they_repeat and len(fewer_ours) >= len(theirs)
        else [ours, theirs]
    )


def _by_columns(one: Output, other: Output, alike: Alike) -> tuple[Array, Array] | None:
    """Two tables with equally many rows, of which one has more columns."""
    ours, theirs = _table(one), _table(other)
    if len(ours) != len(theirs) or len(ours) < 2 or not 1 < ours.shape[1] + theirs.shape[1] < 60:
        return None
    left, right, pairs = [*range(ours.shape[1])], [*range(theirs.shape[1])], []
    counts = {(a, b): int(alike(ours[:, a], theirs[:, b]).sum()) for a in left for b in right}
    # Of columns that are nothing alike, row numbers are the last to be paired.
    whole = {(a, b): one.whole[ours[0, a]] != other.whole[theirs[0, b]] for a, b in counts}
    for a, b in sorted(counts, key=lambda pair: (-counts[pair], whole[pair], pair)):
        if a in left and b in right:
            pairs.append((a, b))
            left.remove(a)
            right.remove(b)
    if [b for _, b in sorted(pairs)] != sorted(b for _, b in pairs):  # their order counts
        return None
    tables = ours[:, [a for a, _ in pairs]].ravel(), theirs[:, [b for _, b in pairs]].ravel()
    rest = _in_order(
        np.setdiff1d(np.arange(len(one)), ours), np.setdiff1d(np.arange(len(other)), theirs), alike
    )
    return np.concatenate([tables[0], rest[0]]), np.concatenate([tables[1], rest[1]])


def _table(output: Output) -> Array:
    """The places of the numbers in the lines of the commonest shape, a row for each line."""
    shapes, counts = np.unique(output.shape, return_counts=True)
    at = np.flatnonzero(output.shape == shapes[np.argmax(counts)])
    rows = len(np.unique(output.line[at]))
    return at[: len(at) // rows * rows].reshape(rows, -1)


def _by_labels(one: Output, other: Output) -> tuple[Array, Array]:
    """The numbers that follow words which each side prints equally often, with as many numbers."""
    if max(len(one), len(other)) > _MOST_LABELLED:
        return np.arange(0), np.arange(0)
    labels = labels_of(one, other)
    counts = [Counter(each) for each in labels]
    shared = {label for label, count in counts[0].items() if label and counts[1][label] == count}
    ours, theirs = (
        np.array(sorted((at for at, x in enumerate(own) if x in shared), key=own.__getitem__), int)
        for own in labels
    )
    return ours, theirs


def labels_of(one: Output, other: Output) -> list[list[str]]:
    """Of the words before each number, those that both sides use. They cover the rest of a line."""
    words = [
        [each.words(at) for at in range(min(len(each), _MOST_LABELLED))] for each in (one, other)
    ]
    shared = set().union(*words[0]) & set().union(*words[1])
    both = []
    for output, own in zip((one, other), words, strict=True):
        labels: list[str] = []
        for at, before in enumerate(own):
            follows = at and not before and output.line[at] == output.line[at - 1]
            labels.append(labels[-1] if follows else " ".join(w for w in before if w in shared))
        both.append(labels)
    return both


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
