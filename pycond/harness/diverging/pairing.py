"""Pairs the candidate's values with the reference's, by replaying its operations in their order.

Each node of the candidate is predicted from the reference's values for its parents. If the
reference holds the prediction, the two are paired, and the reference's value is carried on. So a
statement is charged only with the difference that it adds, and never with one that it inherits.
"""

from bisect import bisect_left
from collections import Counter
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import (
    DOUBLE_EPS,
    SINGLE_EPS,
    Array,
    Curve,
    Flow,
    Role,
    is_round,
    view,
)
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.vouching import doubt_of, is_plain
from pycond.harness.tracing.slots import Kind

NEAR = 1e-4  # the largest relative difference at which two values can still be paired

_FINE, _COARSE = 4 * DOUBLE_EPS, 2 * SINGLE_EPS  # of the terms, for another order of operations
_SAME = 1e-12  # among a million doubles, one in a million has a chance neighbour so near
_FINGERPRINT = 1e-9  # the same among a thousand
_CHANCE = 1e-4  # of the gap between the reference's values
_RARE, _SINGLE = 0.01, 2e-7
_ROUND_WORTH = 0.25
_PATIENCE, _SAMPLED = 40, 25  # after so many failures in a row, a site is tried only now and then
_LIBRARY = 100  # how many times a hidden calculation may magnify an error
_DEEPEST = 16  # unpaired steps, after which a common operand is no longer looked for
_MOST_SEARCHES = 30_000
_REGION = 80  # nodes


class State(IntEnum):
    ALONE = 0
    PAIRED = 1
    ROUND = 2  # the reference holds it too, but perhaps by chance
    BLURRED = 3  # rounding leaves so little of it that nothing can be said


class Cause(IntEnum):
    """Of what a pair adds to the difference between the two sides, beyond double rounding."""

    REFERENCE_SINGLE = 1
    CANDIDATE_SINGLE = 2
    FAULT = 3


class Pool:
    """The distinct values of a flow, in order."""

    def __init__(self, flow: Flow) -> None:
        usable = np.flatnonzero(np.isfinite(flow.value) & (flow.role != Role.HUB))
        values, first, which = np.unique(flow.value[usable], return_index=True, return_inverse=True)
        ends = np.array([-np.inf]), np.array([np.inf])
        self.values = np.concatenate([ends[0], values, ends[1]])
        self.first = np.concatenate([[0], usable[first], [0]]).astype(np.int32)
        self.of_node = np.zeros(len(flow), np.int32)  # 0 is no value
        self.of_node[usable] = which + 1
        self.round = is_round(self.values)
        named = usable[flow.role[usable] == Role.ASSIGNED]
        self._named = view(np.unique(self.of_node[named].astype(np.int64) << 24 | flow.name[named]))

    def nearest(self, values: Array) -> tuple[Array, Array]:
        """For each value, the place of the nearest in the pool, and its distance."""
        above = np.searchsorted(self.values, values).clip(1, len(self.values) - 1)
        with np.errstate(invalid="ignore"):
            at = above - (values - self.values[above - 1] < self.values[above] - values)
            return at.astype(np.int32), np.nan_to_num(np.abs(self.values[at] - values), nan=np.inf)

    def has(self, at: int, name: int) -> bool:
        """Whether a variable of this name was ever given the value at this place."""
        key = int(at) << 24 | int(name)
        found = bisect_left(self._named, key)
        return found < len(self._named) and self._named[found] == key


class Residual(NamedTuple):
    node: int
    size: float
    cause: Cause


class _Guess(NamedTuple):
    """What the reference should hold for a node, and how sure that is."""

    value: float
    slack: float  # for double rounding
    mass: float  # the size of all the terms since the last paired values
    narrow: float  # the slack for those of them that are single precision
    depth: int


class Pairing:
    """For each node of the candidate:

    `state`, and `partner`, its place in the reference's `pool`, or 0.
    `delta`, what must be added to get the reference's value, as paired or as predicted.
    `radius` and `single_radius`, how far rounding in each precision may have moved that prediction.
    `depth`, how many unpaired steps lie behind it.

    `taken` marks the pool's values that the candidate holds, and `residuals` lists the pairs that
    add a difference of their own. All are filled in by `_replay`, and do not change afterwards.
    """

    def __init__(self, reference: Flow, pool: Pool, candidate: Flow) -> None:
        self.reference, self.pool, self.candidate = reference, pool, candidate
        count = len(candidate)
        self.state, self.partner = np.zeros(count, np.int8), np.zeros(count, np.int32)
        self.delta, self.radius = np.zeros(count), np.zeros(count)
        self.single_radius = np.zeros(count)
        self.depth = np.zeros(count, np.int32)
        self.residuals: list[Residual] = []
        nearest, distance = self.pool.nearest(candidate.value)
        self.taken = np.zeros(len(self.pool.values), bool)
        self.taken[nearest[distance <= _FINE * np.abs(candidate.value)]] = True
        self._taker = np.where(self.taken, pool.values, np.nan)  # the candidate's value for each
        self._single = _COARSE * (reference.single_share > 0.5)
        self._votes: Counter[tuple[int, int]] = Counter()  # for sites that were paired loosely
        self._failures: Counter[int] = Counter()  # of each site, since it was last paired loosely
        self._searches = 0
        self._place, self._is_taken = view(pool.of_node), view(self.taken)
        with np.errstate(all="ignore"):
            self._replay(np.where(distance == 0, nearest, 0).astype(np.int32))

    @cached_property
    def paired(self) -> Array:
        return self.state == State.PAIRED

    @cached_property
    def held(self) -> Array:
        """For each node of the reference, whether the candidate holds its value."""
        return self.taken[self.pool.of_node] & (self.pool.of_node > 0)

    @cached_property
    def _added(self) -> Array:
        """For each place in the pool, the difference that its pair added."""
        added = np.zeros(len(self.taken))
        for node, size, _ in self.residuals[::-1]:
            added[self.partner[node]] = abs(size)
        return added

    @cached_property
    def _room(self) -> Array:
        """For each place in the pool, whether a wrong value would hardly have been paired there."""
        values, at = self.pool.values, np.arange(len(self.taken))
        with np.errstate(invalid="ignore"):
            spacing = (values[np.minimum(at + 3, at[-1])] - values[np.maximum(at - 3, 0)]) / 6
            reach = (
                self._added
                + _COARSE
                * np.abs(values)
                * np.append(self.reference.coarse, False)[self.pool.first]
            )
            return ~(reach > _RARE * spacing / 10)

    @cached_property
    def doubt(self) -> Array:
        """For each node of the candidate, the largest relative error that nothing would show."""
        slack = self.radius + self._added[self.partner]
        named = np.zeros(len(slack), bool)
        flow = self.candidate
        for node in np.flatnonzero(
            self.paired & is_plain(flow.value) & (flow.role == Role.ASSIGNED)
        ):
            named[node] = self.pool.has(self.partner[node], flow.name[node])
        return doubt_of(flow, self.paired, slack, named, self._room[self.partner])

    @cached_property
    def reference_doubt(self) -> Array:
        flow, places = self.reference, self.pool.of_node
        sure = np.zeros(len(self.taken), bool)
        sure[self.partner[self.paired]] = True
        paired = self.held & ~flow.round | sure[places]
        return doubt_of(
            flow,
            paired,
            self._added[places],
            sure[places] & (flow.role == Role.ASSIGNED),
            self._room[places],
        )

    def _replay(self, exact: Array) -> None:
        flow, pool = self.candidate, self.pool
        terms = np.abs(flow.weight * np.nan_to_num(flow.value[flow.parent], posinf=0, neginf=0))
        sizes = np.abs(flow.value) + np.bincount(flow.child, terms, len(flow))
        sizes[flow.curve == Curve.OPAQUE] *= _LIBRARY
        if flow.outline.language == "labels" or not flow.outline.operands:
            sizes *= _LIBRARY
        narrow = _COARSE * sizes * flow.coarse
        del terms
        usable = np.isfinite(flow.value) & flow.real & (flow.role != Role.HUB)
        value, start, parent, weight, curve, role, name, exact, mass, narrow, usable = map(
            view,
            (flow.value, flow.start, flow.parent, flow.weight, flow.curve, flow.role, flow.name,
             exact, sizes, narrow, usable),
        )  # fmt: skip
        state, partner, delta, radius, depth, values, round_, taken = map(
            view,
            (self.state, self.partner, self.delta, self.radius, self.depth, pool.values, pool.round,
             self.taken),
        )  # fmt: skip
        single, taker, site = map(view, (self.single_radius, self._taker, flow.site))
        loosely = applies("near-values")
        for node in range(len(flow)):
            moved = inherited = 0.0
            slack, deep = _FINE * mass[node], 0
            for edge in range(start[node], start[node + 1]):
                source, slope = parent[edge], weight[edge]
                if change := slope * delta[source]:
                    moved += change
                    inherited += abs(change)
                if not partner[source]:
                    slack += abs(slope) * radius[source]
                    mass[node] += abs(slope) * mass[source]
                    narrow[node] += abs(slope) * narrow[source]
                    deep = max(deep, depth[source] + 1)
            actual = value[node]
            if inherited and curve[node] == Curve.OPAQUE:
                slack, moved = slack + _LIBRARY * inherited, 0.0
            elif inherited and curve[node] == Curve.SMOOTH:
                slack += inherited * min(1.0, 1e-6 + 4 * inherited / (abs(actual) or 1e-300))
            at = exact[node] if not moved or not usable[node] else 0
            predicted = actual + moved
            if not at and usable[node] and abs(predicted) < 1e308:
                at = bisect_left(values, predicted)
                at -= predicted - values[at - 1] < values[at] - predicted
                gap, scale = abs(values[at] - predicted), abs(predicted)
                other = moved and abs(taker[at] - actual) > slack + self._single * mass[node]
                if other or gap > min(slack, _SAME * scale):
                    if loosely and gap <= NEAR * scale and self._is_worth_trying(site[node]):
                        guess = _Guess(predicted, slack, mass[node], narrow[node], deep)
                        at = self._near(node, at, guess)
                    else:
                        at = 0
            radius[node] = slack
            if at:
                named = role[node] == Role.ASSIGNED and abs(actual) not in (0, 1)
                chance = round_[at] and not (named and pool.has(at, name[node]))
                state[node] = State.ROUND if chance else State.PAIRED
                partner[node], delta[node] = at, values[at] - actual
                if not taken[at]:
                    taken[at], taker[at] = True, actual
            else:
                single[node] = narrow[node] + self._single * mass[node]
                blurred = slack + single[node] > NEAR * abs(predicted) and deep < _DEEPEST
                state[node] = State.BLURRED if blurred else State.ALONE
                delta[node], depth[node] = moved if abs(moved) < 1e300 else 0.0, deep

    def _is_worth_trying(self, site: int) -> bool:
        """Behind a fault, nothing pairs any more, and the search would take most of the time."""
        self._failures[site] += 1
        return self._failures[site] <= _PATIENCE or self._failures[site] % _SAMPLED == 0

    def _near(self, node: int, nearest: int, guess: _Guess) -> int:
        """The place of a value that is the node's counterpart, though not its equal, or 0."""
        values, reference = self.pool.values.data, self.reference
        actual, (predicted, slack, mass, narrow, deep) = self.candidate.value.item(node), guess
        around = range(max(nearest - 2, 1), min(nearest + 3, len(values) - 1))
        spacing = (values[around[-1]] - values[around[0]]) / len(around) or abs(predicted)
        spacing = min(spacing, abs(predicted))
        for at in sorted(around, key=lambda each: abs(values[each] - predicted)):
            residual, first = values[at] - predicted, self.pool.first.item(at)
            if abs(residual) > NEAR * abs(predicted):
                break
            single = reference.kind.item(first) == Kind.SINGLE or reference.coarse.item(first)
            rounding = slack + narrow + single * _COARSE * mass
            rounded = abs(residual) <= rounding
            if abs(self._taker.item(at) - actual) > rounding:  # it answers to another value already
                continue
            telling = abs(residual) <= min(_FINGERPRINT * abs(predicted), _CHANCE * spacing / 100)
            telling |= rounded and rounding < _CHANCE * spacing
            telling |= single and np.float32(actual) == values[at] and self._is_given(node, first)
            rare = abs(residual) < _RARE * spacing or abs(residual) < _SINGLE * abs(predicted)
            if not (telling or self._is_related(node, at, deep, rare)):
                continue
            site = self.candidate.site.item(node)
            self._votes[site, reference.site.item(first)] += 1
            self._failures[site] = 0
            if single and rounded and abs(residual) > slack:
                self.residuals.append(Residual(node, residual, Cause.REFERENCE_SINGLE))
            elif abs(residual) > slack and (
                cause := self._cause(node, first, residual, slack, narrow)
            ):
                self.residuals.append(Residual(node, residual, cause))
            return at
        return 0

    def _is_given(self, node: int, first: int) -> bool:
        """Whether one of the two is data, not the outcome of an operation."""
        return not (self.candidate.parents(node, 1) and self.reference.parents(first, 1))

    def _is_related(self, node: int, at: int, deep: int, rare: bool) -> bool:
        """`rare` says that the reference's values are far apart here, for how near this one is."""
        flow, first = self.candidate, self.pool.first.item(at)
        named = flow.role.item(node) == Role.ASSIGNED and self.pool.has(at, flow.name.item(node))
        if rare and (
            named or self._votes[flow.site.item(node), self.reference.site.item(first)] > 2
        ):
            return True
        self._searches += 1
        if (deep > _DEEPEST and not named) or self._searches > _MOST_SEARCHES:
            return False
        overlap = self.overlap(self.anchors(node), self.reference_anchors(first))
        return overlap > (0.2 if rare or named else 0.6)

    def overlap(self, one: set[int], other: set[int]) -> float:
        """The share of their anchors that two nodes have in common. Round ones count for less."""

        def worth(places: set[int]) -> float:
            return sum(_ROUND_WORTH if self.pool.round.item(at) else 1.0 for at in places)

        return worth(one & other) / (worth(one | other) or 1)

    def anchors(self, node: int) -> set[int]:
        """The nearest paired values that a node of the candidate was made from."""
        region = self.candidate.region(node, self.partner.data.__getitem__, _REGION)
        return {int(self.partner[each]) for each in region if each != node} - {0}

    def reference_anchors(self, node: int) -> set[int]:
        places = (self._place[each] for each in self._reference_region(node) if each != node)
        return {at for at in places if self._is_taken[at]}

    def _reference_region(self, node: int) -> dict[int, float]:
        place, taken, own = self._place, self._is_taken, self._place[node]
        return self.reference.region(node, lambda n: taken[place[n]] and place[n] != own, _REGION)

    def _cause(
        self, node: int, first: int, residual: float, slack: float, narrow: float
    ) -> Cause | None:
        """None if the reference's own way to the value rounds that much in double precision."""
        flow, region = self.reference, self._reference_region(first)
        blind = not self.candidate.parents(node, 1) or self.candidate.curve[node] == Curve.OPAQUE
        fine = coarse = 0.0
        for each, slope in region.items():
            term, at = abs(slope * flow.value[each]), self.pool.of_node[each]
            fine += _FINE * term * (_LIBRARY if len(region) >= _REGION else 1)
            if flow.coarse[each] and (blind or not self.taken[at] or each == first):
                coarse += _COARSE * term * (_LIBRARY if blind else 1)
        left = abs(residual) - slack - fine
        if left <= 0:
            return None
        if left <= coarse:
            return Cause.REFERENCE_SINGLE
        return Cause.CANDIDATE_SINGLE if left <= coarse + narrow else Cause.FAULT
