"""Pairs the elements of arrays that have the same name on both sides.

A field that starts uniform, or is symmetric, holds the same value in many places. A wrong
subscript then gives a value that the reference holds too, and only its element shows the fault.
"""

from collections import Counter
from functools import cached_property

import numpy as np

from pycond.harness.diverging.flow import Array, Role
from pycond.harness.diverging.pairing import Pairing
from pycond.harness.diverging.rules import applies

_SAMPLE, _LEAST = 40, 3  # paired values, from which an array's offset is learnt
_SAME = 1e-6


class Elements:
    def __init__(self, pairing: Pairing) -> None:
        self._pairing, self._ours, self._theirs = pairing, pairing.reference, pairing.candidate
        self._our_elements = self._ours.rows["element"][self._ours.row]
        self._their_elements = self._theirs.rows["element"][self._theirs.row]

    @cached_property
    def _offsets(self) -> dict[int, int]:
        """By name, what turns the candidate's packed indices into the reference's."""
        ours, theirs, pairing, offsets = self._ours, self._theirs, self._pairing, {}
        usable = pairing.paired & ~theirs.round & (theirs.role == Role.ASSIGNED)
        usable &= theirs.rows["rank"][theirs.row] > 0
        for name in np.unique(theirs.name[usable]).tolist() if applies("elements") else ():
            own, given = ours.assignments(name), theirs.assignments(name)
            sample, places = given[usable[given]][:_SAMPLE], pairing.pool.of_node[own]
            votes: Counter[int] = Counter()
            for seen, node in enumerate(sample, 1):
                holders = own[places == pairing.partner[node]][:_SAMPLE]
                gaps = self._our_elements[holders] - self._their_elements[node]
                votes.update(set(gaps.tolist()))
                # The first values decide, since those after a fault are paired only by chance.
                (offset, count), (_, rival) = [*votes.most_common(2), (0, 0), (0, 0)][:2]
                if count >= max(_LEAST, 0.7 * seen) and rival < count:
                    offsets[name] = offset
                    break
        return offsets

    @cached_property
    def misplaced(self) -> Array:
        """The candidate's values that the reference holds, but never in that element."""
        pairing, flags = self._pairing, np.zeros(len(self._theirs), bool)
        for name, offset in self._offsets.items():
            own, given = self._ours.assignments(name), self._theirs.assignments(name)
            given = given[pairing.paired[given] & ~self._theirs.round[given]]
            elements, which = np.unique(self._our_elements[own], return_inverse=True)
            wanted = self._their_elements[given] + offset
            at = np.searchsorted(elements, wanted).clip(0, len(elements) - 1)
            keys = np.unique(which.astype(np.int64) << 32 | pairing.pool.of_node[own])
            above = np.searchsorted(keys, at.astype(np.int64) << 32 | pairing.partner[given])
            value, found = pairing.pool.values[pairing.partner[given]], np.zeros(len(given), bool)
            for near in (keys[above.clip(0, len(keys) - 1)], keys[(above - 1).clip(0)]):
                gap = np.abs(pairing.pool.values[near & 0xFFFFFFFF] - value)
                found |= (near >> 32 == at) & (gap <= _SAME * np.abs(value))
            flags[given[~found & (elements[at] == wanted)]] = True
        return flags

    def twin(self, node: int) -> int | None:
        """What the reference gave this element next, after the last value that the two shared."""
        theirs, name = self._theirs, self._theirs.name[node]
        if theirs.role[node] != Role.ASSIGNED or name not in self._offsets:
            return None
        own, given = self._ours.assignments(name), theirs.assignments(name)
        own = own[self._our_elements[own] == self._their_elements[node] + self._offsets[name]]
        for before in given[
            (given < node) & (self._their_elements[given] == self._their_elements[node])
        ][-1:]:
            value = theirs.value[before] + self._pairing.delta[before]
            same = np.abs(self._ours.value[own] - value) <= _SAME * abs(value)
            after = np.flatnonzero(np.maximum.accumulate(same) & ~same)
            return int(own[after[0]]) if len(after) else None
        computed = own[~self._ours.round[own]]
        return int(computed[0]) if len(computed) else None
