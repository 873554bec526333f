"""Gives each element of each matched variable a cell, and queues one side's values by cell.

The values stay on disk, so that memory grows by only four bytes for each.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from struct import Struct
from typing import Any, NamedTuple

import numpy as np

from pycond.harness.tracing.matching.survey import Holding, grouped
from pycond.harness.tracing.recording import ROW, Recording, Rows, rows_of
from pycond.harness.tracing.slots import Integers, unpack

_PIECE = 2**16
_REORDERED = 2**19  # a larger array statement is matched by search instead
_READ_ROW = Struct("<ibb??qdd").unpack_from
_SAME_DIGITS = 3e3  # samples are matched on about three and a half digits


class Entry(NamedTuple):
    """One recorded value. `position` counts the matched values that its side recorded before."""

    position: int
    site: int
    kind: int
    rank: int
    block: bool
    element: int
    value: float | complex


@dataclass(frozen=True)
class Layout:
    """How the other side's indices become the guide's. With rank 0, order alone counts."""

    rank: int = 0
    transposed: bool = False
    offset: tuple[int, ...] = ()

    def guide_indices(self, indices: Integers) -> Integers:
        return np.asarray((indices[..., ::-1] if self.transposed else indices) + self.offset)


def choose_layout(guide: Holding, other: Holding) -> Layout:
    """The layout under which most of the sampled values are found at their elements."""
    rank = guide.rank
    if not rank or rank != other.rank:
        return Layout()
    ours, theirs = (unpack(side.sample["element"], rank) for side in (guide, other))
    our_values, their_values = (_rounded(side.sample["real"]) for side in (guide, other))
    our_elements = list(map(tuple, ours.tolist()))
    elements, wanted, our_firsts = _placed(our_elements, our_values)

    def score(layout: Layout) -> tuple[int, int]:
        moved = list(map(tuple, layout.guide_indices(theirs).tolist()))
        covered, offered, their_firsts = _placed(moved, their_values)
        found = max(len(our_firsts & offered), len(their_firsts & wanted))
        misfit = np.abs(layout.guide_indices(np.array(other.corners)) - guide.corners).sum()
        by_chance = found < max(2, len(elements & covered) / 4)
        return 0 if by_chance else found, -int(misfit)

    layouts = [
        Layout(rank, transposed, tuple(offset))
        for transposed in (False, True)[: 1 + (rank > 1)]
        for offset in _offsets(guide, other, transposed)
    ]
    scores = {layout: score(layout) for layout in layouts}
    best = max(scores, key=lambda layout: scores[layout])
    # A port may pass a whole array and a starting point, where Fortran passes A(K).
    argument = any("dummy" in site.traits for site in guide.sites.values())
    in_order = our_firsts & set(zip(our_elements, their_values, strict=False))
    found, misfit = scores[best]
    shifted = argument and misfit and len(in_order) > 1.2 * found + 1
    return Layout() if shifted else best


def _placed(elements: list[Any], values: list[float]) -> tuple[set[Any], set[Any], set[Any]]:
    """The elements; each with each of its values; and each with its first. Zeros are left out."""
    pairs = [pair for pair in zip(elements, values, strict=True) if pair[1]]
    return {element for element, _ in pairs}, set(pairs), set(dict(reversed(pairs)).items())


def _offsets(guide: Holding, other: Holding, transposed: bool) -> Iterator[list[int]]:
    """The likeliest first, since it wins a tie."""
    yield from ([shift] * guide.rank for shift in (1, 0, -1))
    for ours, theirs in zip(guide.corners, other.corners, strict=False):
        yield (ours - (theirs[::-1] if transposed else theirs)).tolist()


def _rounded(values: np.typing.NDArray[np.float64]) -> list[float]:
    fraction, exponent = np.frexp(np.nan_to_num(values).astype(np.float64))
    with np.errstate(over="ignore"):
        rounded: list[float] = np.ldexp(np.rint(fraction * _SAME_DIGITS), exponent).tolist()
    return rounded


class Cells:
    """Numbers the cells. `sides` holds the guide's and the other's holding of each variable."""

    def __init__(self, sides: Sequence[tuple[Holding, Holding]], sizes: tuple[int, int]) -> None:
        self.layouts = [choose_layout(*pair) for pair in sides]
        self.variables = [np.full(size, -1) for size in sizes]  # of each site, on each side
        self.starts = [0]
        self._boxes: list[tuple[Integers, Integers]] = []
        for number, (pair, layout) in enumerate(zip(sides, self.layouts, strict=True)):
            for variables, holding in zip(self.variables, pair, strict=True):
                variables[list(holding.sites)] = number
            corners = np.zeros((1, 0), int)
            if layout.rank:
                moved = layout.guide_indices(np.array(pair[1].corners))
                corners = np.vstack([*pair[0].corners, moved])
            low, extent = corners.min(axis=0), np.ptp(corners, axis=0) + 1
            self._boxes.append((low, np.cumprod([1, *extent])[:-1]))
            # The few elements of a vast array share cells, and are told apart by their order.
            size = min(math.prod(extent.tolist()), 2 * max(side.count for side in pair) + 100_003)
            self.starts.append(self.starts[-1] + size)

    def of(self, rows: Rows, side: int) -> Integers:
        """The cell of each row of the guide (0) or the other side (1), or -1."""
        cells = np.full(len(rows), -1)
        for number, part in grouped(self.variables[side][rows["site"]]):
            layout, start = self.layouts[number], self.starts[number]
            cells[part] = start
            if layout.rank:
                indices = unpack(rows["element"][part], layout.rank)
                low, strides = self._boxes[number]
                flat = ((layout.guide_indices(indices) if side else indices) - low) @ strides
                cells[part] += flat % (self.starts[number + 1] - start)
        return cells


def take_turns(cursors: np.typing.NDArray[np.int32], cells: Integers) -> Integers:
    """The place of each of these in its cell's queue. The cursors move past them."""
    order = np.argsort(cells, kind="stable")
    found, firsts, counts = np.unique(cells[order], return_index=True, return_counts=True)
    places = np.empty(len(cells), np.int64)
    places[order] = np.repeat(cursors[found] - firsts, counts) + np.arange(len(cells))
    cursors[found] += counts.astype(np.int32)
    return places


def _loop_order(rows: Rows, by_columns: bool, fused: bool) -> tuple[Integers, int]:
    """An order for the rows, and where its last loop starts. `fused` statements share a loop."""
    element, site = rows["element"], rows["site"]
    new = np.ones(len(rows), bool)
    new[1:] = ~rows["block"][1:] | (site[1:] != site[:-1]) | (element[1:] <= element[:-1])
    starts = np.flatnonzero(new)
    if fused:
        sizes, firsts = np.diff(starts, append=len(rows)), site[starts]
        new[starts[1:]] = (sizes[1:] != sizes[:-1]) | (firsts[1:] <= firsts[:-1])
    indices = list(unpack(element, int(rows["rank"].max())).T)
    keys = (*(indices if by_columns else indices[::-1]), np.cumsum(new))
    return np.lexsort(keys), int(np.flatnonzero(new)[-1])


class Queues:
    """The other side's values. Those of a cell are `order[bounds[cell]:bounds[cell + 1]]`."""

    def __init__(self, recording: Recording, cells: Cells, folder: Path) -> None:
        self._path, homes = folder / "rows", folder / "cells"
        self.bounds = np.zeros(cells.starts[-1] + 1, np.int32)
        with self._path.open("wb") as values, homes.open("wb") as numbers:
            for rows in rows_of(recording):
                found = cells.of(rows, 1)
                values.write(rows[found >= 0].tobytes())
                numbers.write(found[found >= 0].astype(np.int32).tobytes())
                used, counts = np.unique(found[found >= 0], return_counts=True)
                self.bounds[used + 1] += counts.astype(np.int32)
            values.write(bytes(ROW.itemsize))  # an empty file cannot be mapped
        np.cumsum(self.bounds, out=self.bounds)
        self.order = np.empty(self.bounds[-1], np.int32)
        self.cursors = self.bounds[:-1].copy()
        for start in range(0, len(self.order), _PIECE):
            piece = np.fromfile(homes, np.int32, _PIECE, offset=4 * start).astype(np.int64)
            self.order[take_turns(self.cursors, piece)] = np.arange(start, start + len(piece))
        # Indexing a memoryview is several times faster than indexing an array.
        self._order, self._bounds, self._cursors = (
            self.order.data,
            self.bounds.data,
            self.cursors.data,
        )
        self.rewind()

    def follow_loops(self, cell: int, guide: Rows) -> None:
        """Order the elements of array statements as the guide's loops, which set a scalar, do."""
        queue = self.order[self.bounds[cell] : self.bounds[cell + 1]]
        first = self.rows[queue[:_REORDERED]]
        values, places = np.unique(_rounded(guide["real"]), return_index=True)
        own = np.array(_rounded(first["real"]))
        at = np.searchsorted(values, own).clip(max=len(values) - 1)
        # Where in the guide's sample each of our early values stands, if it does.
        met = np.zeros(len(own), bool)
        met[np.unique(own, return_index=True)[1]] = True
        met &= values[at] == own

        def zigzag(way: tuple[bool, ...]) -> int:
            order = _loop_order(first, *way)[0]
            steps = np.diff(places[at[order[met[order]]]])
            return int((steps < 0).sum())

        way, start = min(product((False, True), repeat=2), key=zigzag), 0
        while any(way) and start < len(queue):
            piece = queue[start : start + _REORDERED]
            order, last = _loop_order(self.rows[piece], *way)
            whole = last if last and start + len(piece) < len(queue) else len(piece)
            piece[:whole] = piece[order[:whole]]
            start += whole
            self.refresh()

    def rewind(self) -> None:
        self.cursors[:] = self.bounds[:-1]
        self.refresh()

    def refresh(self) -> None:
        """Map the file anew, so that the pages read so far no longer count as our memory."""
        self.rows = np.asarray(np.memmap(self._path, ROW, "r"))
        self._bytes = self.rows.view(np.uint8).data

    def close(self) -> None:
        del self.rows, self._bytes

    def peek(self, cell: int, ahead: int = 0) -> Entry | None:
        """The next value in a cell's queue, one beyond it, or with -1 the last one taken."""
        place = self._cursors[cell] + ahead
        if not self._bounds[cell] <= place < self._bounds[cell + 1]:
            return None
        position = self._order[place]
        site, kind, rank, block, paired, element, real, imag = _READ_ROW(self._bytes, 32 * position)
        return Entry(
            position, site, kind, rank, block, element, complex(real, imag) if paired else real
        )

    def advance(self, cell: int, count: int) -> None:
        self._cursors[cell] += count

    def coming(self, cell: int, count: int) -> Rows:
        start = self._cursors[cell]
        return self.rows[self.order[start : min(start + count, self._bounds[cell + 1])]]

    def bring_forward(self, cell: int, ahead: int) -> None:
        part = self.order[self._cursors[cell] :][: ahead + 1]
        part[:] = np.concatenate([part[-1:], part[:-1]])

    def unfinished(self, first: int, last: int) -> Integers:
        """Those of the cells from `first` to before `last` that still hold values, oldest first."""
        cells = first + np.flatnonzero(self.cursors[first:last] < self.bounds[first + 1 : last + 1])
        return cells[np.argsort(self.order[self.cursors[cells]])]
