"""Settles, a chunk at a time, the values that plainly agree, so that the walk need not."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from pycond.harness.tracing.matching.cells import Queues, take_turns
from pycond.harness.tracing.matching.judge import Judge
from pycond.harness.tracing.matching.statements import Assignment
from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.slots import Integers


class Shortcut:
    def __init__(
        self,
        ours: dict[int, Assignment],
        theirs: dict[int, Assignment],
        queues: Queues,
        judge: Judge,
    ) -> None:
        self._ours, self._queues, self._judge = ours, queues, judge
        self._numbers = {statement: number for number, statement in theirs.items()}

    def settle(
        self, rows: Rows, cells: Integers, busy: Collection[int]
    ) -> tuple[Integers, Integers]:
        """Which rows were settled, and the positions of their counterparts, which are taken.

        A cell is settled only if each of its values in the chunk is close to the next in turn, and
        that comes from the one statement that has always been its partner.
        """
        queues, at = self._queues, np.flatnonzero(cells >= 0)
        own = cells[at]
        before = queues.cursors[own]
        places = take_turns(queues.cursors, own)
        plain: NDArray[np.bool_] = places < queues.bounds[own + 1]
        positions = np.zeros(len(at), np.int64)
        positions[plain] = queues.order[places[plain]]
        ours, theirs = rows[at], queues.rows[positions]
        plain &= self._judge.plainly_agree(ours, theirs) & ~ours["complex"]
        sites, which = np.unique(ours["site"], return_inverse=True)
        partners = np.array([self._partner(self._ours[site]) for site in sites.tolist()], int)
        plain &= partners[which] == theirs["site"]
        settled = ~np.isin(own, [*busy, *np.unique(own[~plain])])
        queues.cursors[own[~settled]] = before[~settled]
        for site, count in zip(sites.tolist(), np.bincount(which[settled]).tolist(), strict=False):
            for partner in self._ours[site].partners:
                self._ours[site].partners[partner] += count
        return at[settled], positions[settled]

    def _partner(self, statement: Assignment) -> int:
        """The site of its only partner, or -1 if their values may not be one for one."""
        if len(statement.partners) != 1 or statement.variable.misses:
            return -1
        (partner,) = statement.partners
        summed = statement.continues and partner.absorbs(statement)
        uneven = statement.extreme or statement.successors or partner.successors or summed
        return -1 if uneven else self._numbers[partner]
