"""The usual causes: rounding, single precision, and variables that were never set."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import DOUBLE_EPS, Array, Flow, Role
from pycond.harness.diverging.pairing import Cause, Pairing, Residual, State
from pycond.harness.diverging.results import Mismatch
from pycond.harness.diverging.rules import applies
from pycond.harness.tracing.slots import Kind
from pycond.harness.tracing.unset import UnsetRead, unset_reads

# Rounding excuses a result only while it leaves this much of the terms that it was made from.
_MOST_MAGNIFIED = 1e-3
_SHALLOW = 40  # unpaired steps, beyond which a prediction is not trusted
_NOTABLE = 0.05  # a smaller share is within the error of the derivatives
_DOUBLE_TERMS = 64 * DOUBLE_EPS  # the roundings of the nodes that count as terms, all one way


class Account(NamedTuple):
    """Why some results differ. `shares` is each residual's effect, over the worst difference."""

    unexplained: list[Mismatch]  # no chain of paired values leads to these
    explained: list[Mismatch]
    grown: list[Mismatch]  # those of the explained that are too far apart for rounding to excuse
    shares: dict[Residual, float]

    def share_of(self, cause: Cause) -> float:
        return float(abs(sum(x for each, x in self.shares.items() if each.cause is cause)))

    def owes_to(self, cause: Cause) -> bool:
        return self.share_of(cause) > _NOTABLE

    def largest(self, flow: Flow, cause: Cause) -> list[Residual]:
        """The first residual of each statement that counts, the likeliest culprit first.

        Large shares may cancel, so the routine comes first without which least would be left.
        Within it the earliest comes first, since one wrong value may show in many statements.
        """
        by_place: dict[tuple[str, object], list[Residual]] = defaultdict(list)
        for each in self.shares:
            if each.cause is cause:
                by_place[flow.site_of(each.node).routine, flow.place(each.node)].append(each)
        weights = {key: sum(map(self.shares.__getitem__, own)) for key, own in by_place.items()}
        routines: Counter[str] = Counter()
        for (routine, _), weight in weights.items():
            routines[routine] += weight  # type: ignore[assignment]
        total = sum(weights.values())
        weighty = [key for key, weight in weights.items() if abs(weight) >= abs(total) / 5]
        weighty = weighty or sorted(weights, key=lambda key: -abs(weights[key]))[:1]
        weighty.sort(key=lambda key: (abs(total - routines[key[0]]), by_place[key][0].node))
        return [by_place[key][0] for key in weighty]

    @property
    def is_faulty(self) -> bool:
        """Beside single precision, a far smaller share is the rounding of an unstable formula."""
        singles = self.share_of(Cause.REFERENCE_SINGLE) + self.share_of(Cause.CANDIDATE_SINGLE)
        return self.share_of(Cause.FAULT) > max(_NOTABLE, singles / 10)


def account_for(mismatches: Sequence[Mismatch], pairing: Pairing) -> Account:
    flow = pairing.candidate
    seeds, unexplained, explained, worst = np.zeros(len(flow)), [], [], 0.0
    factors = np.random.default_rng(0).uniform(0.7, 1.3, len(mismatches))
    for mismatch, factor in zip(mismatches, factors, strict=True):
        if mismatch.theirs and mismatch.theirs.node is not None and _follows(mismatch, pairing):
            node = mismatch.theirs.node
            terms = flow.terms(node) or 1.0
            seeds[node] += np.sign(pairing.delta[node]) * factor / terms
            worst = max(worst, abs(pairing.delta[node]) / terms)
            explained.append(mismatch)
        else:
            unexplained.append(mismatch)
    grown = [each for each in explained if _has_grown(each, pairing)]
    if not (worst and pairing.residuals):
        return Account(unexplained, explained, grown, {})
    effect = flow.influence(seeds / worst, np.ones(len(flow), bool))
    shares = {
        each: effect[each.node] * each.size for each in pairing.residuals if effect[each.node]
    }
    return Account(unexplained, explained, grown, shares)


def _follows(mismatch: Mismatch, pairing: Pairing) -> bool:
    """Whether the reference's result is what the candidate's steps give with its values."""
    ours, theirs, flow = mismatch.ours, mismatch.theirs, pairing.candidate
    if not (ours and theirs and theirs.node is not None and applies("rounding")):
        return False
    node = theirs.node
    if not (flow.real[node] and np.isfinite(mismatch.distance)) or pairing.depth[node] > _SHALLOW:
        return False
    slack = pairing.radius[node] + pairing.single_radius[node]
    held = ours.value if ours.node is None else pairing.reference.value[ours.node]
    allowed = mismatch.allowed if ours.node is None else 1e-12 * abs(held)
    return bool(abs(flow.value[node] + pairing.delta[node] - held) <= slack + allowed)


def _has_grown(mismatch: Mismatch, pairing: Pairing) -> bool:
    """The reference's terms count: a cancellation that only the candidate has is its fault."""
    ours, theirs = mismatch.ours, mismatch.theirs
    flow, side = (
        (pairing.reference, ours)
        if ours and ours.value and ours.node is not None
        else (pairing.candidate, theirs)
    )
    terms = flow.terms(side.node) if side and side.node is not None else 0.0
    return not mismatch.distance <= mismatch.allowed + _MOST_MAGNIFIED * terms


def is_remainder(mismatch: Mismatch, pairing: Pairing, single_rtol: float) -> bool:
    """Whether a result differs by no more than the rounding of the reference's terms.

    An exact zero has no terms, so the candidate's then stand in.
    """
    ours, theirs = mismatch.ours, mismatch.theirs
    if not (ours and theirs and ours.node is not None and applies("cancellation")):
        return False
    if not pairing.reference.real[ours.node]:
        return False
    if theirs.node is not None and pairing.state[theirs.node] == State.ALONE:
        place = pairing.pool.of_node[ours.node]
        if not pairing.pool.round[place] and place in pairing.anchors(theirs.node):
            return False  # the candidate reaches the reference's very result, and then changes it
    terms = pairing.reference.terms(ours.node)
    own = 0.0 if theirs.node is None else pairing.candidate.terms(theirs.node)
    if not ours.value:
        terms = max(terms, own)
    elif own * _MOST_MAGNIFIED > terms:
        return False  # the candidate's remainder is that of something far larger
    rtol = single_rtol if mismatch.single else _DOUBLE_TERMS
    return bool(mismatch.distance <= mismatch.allowed + rtol * terms < np.inf)


def single_constants(flow: Flow, results: Sequence[int], other: Array) -> list[int]:
    """Single-precision constants that enter double precision on the way to these results.

    `other` marks the nodes whose very values the other side holds too.
    """
    behind = flow.upstream(results) if len(results) else np.ones(len(flow), bool)
    assigned = flow.role == Role.ASSIGNED
    into_double = assigned & (flow.kind == Kind.DOUBLE)
    into_double[flow.parent[flow.kind[flow.child] == Kind.DOUBLE]] = True
    derived = np.zeros(len(flow), bool)
    derived[flow.child[(flow.coarse & assigned)[flow.parent]]] = True
    nodes = np.flatnonzero(flow.coarse & behind & into_double & ~derived & ~other)
    firsts = np.sort(nodes[np.unique(flow.site[nodes], return_index=True)[1]]).tolist()
    by_place: dict[object, int] = {}
    for node in firsts:
        variable = assigned[node] and flow.kind[node] == Kind.SINGLE and flow.site_of(node).reads
        operands = (source for _, source in flow.operands(flow.statement_end(node)))
        worked = flow.role[node] != Role.LEAF and any(
            flow.kind[n] == Kind.SINGLE and flow.coarse[n] for n in operands
        )
        if not (variable or worked) and flow.role[node] != Role.WRITTEN:
            by_place.setdefault(flow.place(node), node)
    return list(by_place.values())


def first_single(flow: Flow, nodes: Sequence[int]) -> int | None:
    """The first variable in single precision behind these nodes."""
    behind = flow.upstream(nodes)
    for role in (Role.ASSIGNED, Role.STEP, Role.WRITTEN):
        if len(found := np.flatnonzero(behind & flow.coarse & (flow.role == role))):
            return flow.statement_end(int(found[0]))
    return None


def harmful_unset(flow: Flow) -> Iterator[tuple[UnsetRead, int]]:
    """Each read of a variable that was never set, with its node, if a result is made from it."""
    reads = unset_reads(flow.rows, flow.outline) if applies("unset") else []
    if not reads:
        return
    written = np.flatnonzero(flow.role == Role.WRITTEN)
    behind = flow.upstream(written) if flow.whole and len(written) else None
    for read in reads:
        for node in np.flatnonzero(flow.row == read.row)[-1:].tolist():
            if behind[node] if behind is not None else read.computes and flow.children(node):
                yield read, node
