"""Compares the matched variables of two recordings."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pycond.harness.tracing.matching.cells import Cells, Entry, Queues, take_turns
from pycond.harness.tracing.matching.faults import Fault
from pycond.harness.tracing.matching.judge import Judge
from pycond.harness.tracing.matching.names import Matches
from pycond.harness.tracing.matching.rounding import EPS, Rounding
from pycond.harness.tracing.matching.shortcut import Shortcut
from pycond.harness.tracing.matching.statements import (
    Assignment,
    MatchedVariable,
    assignments,
    comes_in_any_order,
)
from pycond.harness.tracing.matching.survey import Holding
from pycond.harness.tracing.matching.walk import Walk
from pycond.harness.tracing.recording import Recording, Rows, rows_of
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Kind

_MOST_MISSES = 20  # a variable that has gone wrong is followed this far, to see how
_AFTERMATH = 100_000  # and the others for this many values


class Alignment:
    """The guide is the side that has formulas: the Fortran, and of two the less precise."""

    def __init__(
        self, reference: Recording, candidate: Recording, matches: Matches, ulp: float | None
    ) -> None:
        pairs = matches.pairs
        sides = [(pair.reference, pair.candidate) for pair in pairs]
        lone = [matches.reference_only, matches.candidate_only]
        claims = [
            (
                side._outline.language == "Fortran",
                sum(Kind.SINGLE in pair[n].kinds for pair in sides),
            )
            for n, side in enumerate((reference, candidate))
        ]
        self.swapped = claims[1] > claims[0]
        turn = slice(None, None, -1 if self.swapped else 1)
        self.guide, self.other = [reference, candidate][turn]
        self._sides = [(pair[self.swapped], pair[not self.swapped]) for pair in sides]
        outlines = self.guide._outline, self.other._outline
        self.ours: dict[int, Assignment] = {}
        self.theirs: dict[int, Assignment] = {}
        reads = [_reads(outline) for outline in outlines]
        for number, (pair, (ours, theirs)) in enumerate(zip(pairs, self._sides, strict=True)):
            shifts = _shifts(*outlines) if pair.is_index and ours.kinds == {Kind.INTEGER} else ()
            any_order = comes_in_any_order(ours, theirs)
            variable = MatchedVariable(number, pair.reference.shown, shifts, ours.peak, any_order)
            self.ours |= assignments(variable, ours, theirs, reads[0])
            self.theirs |= assignments(variable, theirs, ours, reads[1])
        sizes = [len(outline.sites) + len(outline.operands) for outline in outlines]
        self.cells = Cells(self._sides, (sizes[0], sizes[1]))
        held = [[*(pair[n] for pair in self._sides), *lone[turn][n].values()] for n in (0, 1)]
        rounding = Rounding(outlines[0], held[0], _coarse(outlines[0], held[1]))
        self.judge = Judge(rounding, ulp, guide_is_reference=not self.swapped)
        self.agreed = self.not_finite = 0
        self.passed_over: list[int] = []

    def run(self, folder: Path) -> Fault | None:
        queues = Queues(self.other, self.cells, folder)
        try:
            for number, (ours, theirs) in enumerate(self._sides):
                if (
                    not self.cells.layouts[number].rank
                    and ours.count
                    and theirs.sample["block"].any()
                ):
                    queues.follow_loops(self.cells.starts[number], ours.sample)
            if self._plainly_agrees(queues):
                return None
            queues.rewind()
            return self._walk(queues)
        finally:
            queues.close()

    def _plainly_agrees(self, queues: Queues) -> bool:
        """The quick case: both sides have the same assignments, and each pair is close."""
        if any(ours.count != theirs.count for ours, theirs in self._sides):
            return False
        agreed = not_finite = 0
        for rows in rows_of(self.guide):
            cells = self.cells.of(rows, 0)
            rows, cells = rows[cells >= 0], cells[cells >= 0]
            places = take_turns(queues.cursors, cells)
            if (places >= queues.bounds[cells + 1]).any():
                return False
            if not self.judge.plainly_agree(rows, queues.rows[queues.order[places]]).all():
                return False
            agreed += len(rows)
            not_finite += int((~np.isfinite(rows["real"])).sum())
            queues.refresh()
        self.agreed, self.not_finite = agreed, not_finite
        return True

    def _walk(self, queues: Queues) -> Fault | None:
        ended = self.guide.complete, self.other.complete
        walk, position = Walk(self.ours, self.theirs, queues, self.judge, ended), 0
        shortcut = Shortcut(self.ours, self.theirs, queues, self.judge)
        remaining = np.array([ours.count for ours, _ in self._sides])
        for rows in rows_of(self.guide):
            position = self._follow(walk, shortcut, queues, rows, position)
            variables = self.cells.variables[0][rows["site"]]
            remaining -= np.bincount(variables[variables >= 0], minlength=len(remaining))
            self.not_finite += int((~np.isfinite(rows["real"][variables >= 0])).sum())
            queues.refresh()
            earliest = walk.faults.earliest
            if position > earliest + _AFTERMATH and not walk.is_waiting(int(earliest)):
                break
        fault = walk.finish(self.cells.starts, (remaining == 0).tolist())
        until = fault.our_time if fault else math.inf
        passed = walk.faults.passed_over.items()
        self.passed_over = [site for site, (first, _) in passed if first.our_time < until]
        self.agreed = walk.agreed
        return fault and self._reconsidered(fault)

    def _reconsidered(self, fault: Fault) -> Fault:
        """With equally many values, neither side has one more: a later one agreed by chance."""
        if fault.kind in ("extra", "missing") and fault.ours and fault.theirs:
            statement = self.ours[fault.ours.site]
            ours, theirs = self._sides[statement.variable.number]
            if ours.count == theirs.count and not statement.is_elsewhere(
                self.theirs[fault.theirs.site]
            ):
                return replace(fault, kind="value")
        return fault

    def _follow(
        self, walk: Walk, shortcut: Shortcut, queues: Queues, rows: Rows, start: int
    ) -> int:
        """Walk one chunk. Return `start` plus the number of its matched values."""
        cells = self.cells.of(rows, 0)
        positions = start - 1 + np.cumsum(cells >= 0)
        at, taken = np.empty((2, 0), int)
        if not walk.faults.against:
            at, taken = shortcut.settle(rows, cells, walk.busy)
        found, counterparts = np.full(len(rows), -1), np.zeros(len(rows))
        found[at], counterparts[at] = taken, queues.rows["real"][taken]
        values = rows["real"].tolist()
        for number in np.flatnonzero(rows["complex"]).tolist():
            values[number] = complex(values[number], rows["imag"][number])
        rounding, statements, sites = self.judge.rounding, self.ours, self.guide._outline.sites
        arrays = rows["site"], rows["kind"], cells, found, counterparts
        columns = zip(range(len(rows)), values, *(array.tolist() for array in arrays), strict=True)
        details = [array.tolist() for array in (rows["rank"], rows["block"], rows["element"])]
        ranks, blocks, elements = details
        for n, value, site, kind, cell, position, counterpart in columns:
            if site not in sites:
                rounding.operand(site, value, kind)
            elif cell < 0:
                rounding.unmatched(site, value, kind)
            elif position >= 0:
                walk.pass_settled(position)
                if EPS[kind]:
                    rounding.remember(statements[site].name, value, counterpart)
            elif statements[site].variable.misses <= _MOST_MISSES:
                entry = Entry(
                    int(positions[n]), site, kind, ranks[n], blocks[n], elements[n], value
                )
                walk.step(statements[site], entry, cell)
        return int(positions[-1]) + 1 if len(rows) else start


def _reads(outline: Outline) -> set[tuple[str, str]]:
    names = ((site.name, site.reads) for site in outline.sites.values())
    return {
        (name.routine, read) for name, reads in names for read in reads if read != name.variable
    }


def _shifts(guide: Outline, other: Outline) -> tuple[int, ...]:
    return (-1,) if (guide.language, other.language) == ("Fortran", "Python") else (-1, 1)


def _coarse(guide: Outline, holdings: Sequence[Holding]) -> set[int]:
    """The guide's sites in routines that the other side computes partly in single precision."""
    single: dict[str, bool] = {}
    for holding in holdings:
        for routine in {site.name.routine for site in holding.sites.values()}:
            single[routine] = single.get(routine, False) or Kind.SINGLE in holding.kinds
    anywhere = any(single.values())
    return {n for n, site in guide.sites.items() if single.get(site.name.routine, anywhere)}
