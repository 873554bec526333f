"""Finds the run of a statement in the reference that answers to one in the candidate."""

import re
from collections import Counter
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.elements import Elements
from pycond.harness.diverging.flow import NO_NAME, Array, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.pairing import Pairing
from pycond.harness.tracing.sites import Site

_MOST_SEARCHED, _MOST_NAMESAKES, _MOST_HOLDERS = 600, 12, 30
_TOKEN = re.compile(r"[a-z]\w*|[-+*/]")
_MOST_SCORED = 40


class Counterpart(NamedTuple):
    node: int
    overlap: float  # the share of their paired operands that the two have in common
    named: bool  # they assign the same name, or have given the same values before
    unheld: bool  # the candidate never holds the reference's value
    score: float

    @property
    def is_twin(self) -> bool:
        """The same name from the very same operands, even if the candidate holds its value too."""
        return self.named and self.overlap == 1

    @property
    def is_likely(self) -> bool:
        fair = self.overlap >= 0.5 or (self.named and self.overlap > 0)
        return self.is_twin or (self.unheld and fair)

    @property
    def is_sure(self) -> bool:
        return self.unheld and self.named and self.overlap >= 0.5


class Counterparts:
    def __init__(self, pairing: Pairing, names: tuple[Names, Names]) -> None:
        self._pairing, self._names, self.elements = pairing, names, Elements(pairing)
        self._ours, self._theirs, self._pool = pairing.reference, pairing.candidate, pairing.pool

    @cached_property
    def _holders(self) -> tuple[Array, Array]:
        """The reference's nodes in the order of their values, and where each value begins."""
        order = np.argsort(self._pool.of_node, kind="stable").astype(np.int32)
        return order, np.searchsorted(
            self._pool.of_node[order], np.arange(len(self._pool.values) + 1)
        )

    def holders(self, at: int) -> Array:
        order, firsts = self._holders
        return order[firsts[at] : firsts[at + 1]]

    @cached_property
    def votes(self) -> dict[int, Counter[int]]:
        """For each site of the candidate, the reference's sites that assigned the same values."""
        ours, theirs, pairing = self._ours, self._theirs, self._pairing
        assigned = np.flatnonzero(ours.role == Role.ASSIGNED)[::-1]
        first = np.full(len(self._pool.values), -1)
        first[self._pool.of_node[assigned]] = ours.site[assigned]
        nodes = np.flatnonzero(pairing.paired & (theirs.role == Role.ASSIGNED) & ~theirs.round)
        pairs = theirs.site[nodes].astype(np.int64) << 32 | first[pairing.partner[nodes]] + 1
        votes: dict[int, Counter[int]] = {}
        for pair, count in zip(*np.unique(pairs, return_counts=True), strict=True):
            if pair & 0xFFFFFFFF:
                votes.setdefault(int(pair >> 32), Counter())[int(pair & 0xFFFFFFFF) - 1] = int(
                    count
                )
        return votes

    def find(self, node: int) -> Counterpart | None:
        """`node` ends a statement of the candidate."""
        anchors, twin = self._pairing.anchors(node), self.elements.twin(node)
        if twin is not None and self.elements.misplaced[node]:
            return Counterpart(twin, 1.0, named=True, unheld=True, score=0.0)
        when = self.moment(node, anchors)
        voted = self.votes.get(int(self._theirs.site[node]), Counter())
        sites = [site for site, _ in voted.most_common(1)]
        options = {*self._made_from(anchors, when), *self._namesakes(node, sites, when)}
        for holders in map(self.holders, anchors if self._theirs.name[node] else ()):
            options.update(
                holders[self._ours.name[holders] == self._theirs.name[node]][:1].tolist()
            )
        options = {
            each
            for each in options
            if self._ours.real[each] == self._theirs.real[node]
            or self._ours.name[each] == self._theirs.name[node] != NO_NAME
        }
        options |= set() if twin is None else {twin}
        scored = (self._scored(node, other, anchors, sites, when) for other in sorted(options))
        best = max(scored, key=lambda each: each.score + (each.node == twin), default=None)
        return best if best and (best.named or best.overlap >= 0.2) else None

    def moment(self, node: int, anchors: set[int]) -> int:
        """About how far the reference had come when the candidate came to this node."""
        pairing, first = self._pairing, self._pool.first
        recent = np.flatnonzero(pairing.paired[max(0, node - 2000) : node]) + max(0, node - 2000)
        recent = recent[~self._theirs.round[recent]][-20:]
        telling = [first[at] for at in anchors if not self._pool.round[at]]
        return int(max([*telling, *first[pairing.partner[recent]]], default=0))

    def _made_from(self, anchors: set[int], when: int) -> list[int]:
        ours, starts = self._ours, []
        for at in sorted(anchors, key=lambda each: self._pool.round[each])[:20]:
            holders = self.holders(at)
            middle = int(np.searchsorted(holders, when))
            starts += [
                holders[0],
                *holders[max(0, middle - _MOST_HOLDERS) : middle + _MOST_HOLDERS],
            ]
        held = self._pairing.held
        found = ours.downstream(map(int, starts), lambda each: held[each] and not ours.round[each])
        ends = map(ours.statement_end, islice(found, _MOST_SEARCHED))
        unheld = [end for end in dict.fromkeys(ends) if not held[end] or ours.round[end]]
        return (
            unheld[:_MOST_SCORED] + sorted(unheld, key=lambda end: abs(end - when))[:_MOST_SCORED]
        )

    def _namesakes(self, node: int, sites: list[int], when: int) -> list[int]:
        ours, name = self._ours, self._theirs.name[node]
        groups = [ours.assignments(name)] if name != NO_NAME else []
        groups += [
            np.flatnonzero((ours.site == site) & (ours.role == Role.ASSIGNED)) for site in sites
        ]
        groups += [nodes[~self._pairing.held[nodes]] for nodes in groups]
        found: list[int] = []
        for nodes in groups:
            middle = int(np.searchsorted(nodes, when))
            found += (
                nodes[max(0, middle - 3) : middle + _MOST_NAMESAKES].tolist() + nodes[:2].tolist()
            )
        return found

    def _is_given(self, place: int, name: int) -> bool:
        """Whether the candidate ever gives this value of the reference to this variable."""
        return bool((self._pairing.partner[self._theirs.assignments(name)] == place).any())

    def _scored(
        self, node: int, other: int, anchors: set[int], sites: list[int], when: int
    ) -> Counterpart:
        ours, theirs = self._ours, self._theirs
        own, their_site, our_site = (
            self._pairing.reference_anchors(other), theirs.site_of(node), ours.site_of(other)
        )  # fmt: skip
        overlap = self._pairing.overlap(anchors, own)
        same_name = theirs.name[node] != NO_NAME and theirs.name[node] == ours.name[other]
        voted = ours.site[other] in sites
        reads = [
            set(map(names.common, site.reads))
            for names, site in zip(self._names, (our_site, their_site), strict=True)
        ]
        if same_name and reads[0] == reads[1] and all(self._pool.round[at] for at in anchors & own):
            # Round operands say little, so the names must serve.
            overlap = max(overlap, 0.5 if anchors or own else 1.0)
        indices = zip(ours.indices(other), theirs.indices(node), strict=False)
        same_routine = self._names[0].routine(our_site) == self._names[1].routine(their_site)
        unheld = not self._pairing.held[other] or bool(ours.round[other])
        # The candidate reaches the reference's very value, and goes on to change it.
        place = self._pool.of_node[other]
        if same_name and place in anchors and not self._pool.round[place]:
            step = [
                n
                for n in theirs.region(node, self._pairing.paired.__getitem__, 20)
                if self._pairing.partner[n] == place
            ]
            if any(
                theirs.role[n] == Role.STEP or theirs.name[n] != theirs.name[node] for n in step
            ):
                overlap, unheld = 1.0, not self._is_given(place, theirs.name[node])
        score = (
            2 * overlap
            + same_name
            + 0.7 * voted
            + 0.8 * (not self._pairing.held[other])
            + 0.3 * same_routine
            + 0.4 * _shared(*reads)
            + 0.8 * likeness(our_site, their_site)
            + 0.3 * all(0 <= a - b <= 1 for a, b in indices)
            + 0.1 * (other > when)
            - 0.1 * abs(other - when) / len(ours)
        )
        differs = ours.value[other] != theirs.value[node]
        return Counterpart(other, overlap, bool(same_name or voted), unheld and differs, score)


def likeness(one: Site, other: Site) -> float:
    """The share of their names and operators that two statements have in common."""
    return _shared(*(set(_TOKEN.findall(site.text.lower())) for site in (one, other)))


def _shared(one: set[str], other: set[str]) -> float:
    return len(one & other) / max(len(one | other), 1)
