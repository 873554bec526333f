"""Judges one pair of runs, and explains what differs."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pycond.harness.diverging import causes
from pycond.harness.diverging.blame import Blame, Finding
from pycond.harness.diverging.flow import Role
from pycond.harness.diverging.judging import Judge
from pycond.harness.diverging.pairing import NEAR, Cause, Pairing, Pool, Residual
from pycond.harness.diverging.results import SINGLE_RTOL, Judgement, Mismatch, Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.selection import Changing
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.slots import Kind

_LONG_RUN = 1e-9  # a random walk of 10¹⁰ roundings, with a hundredfold margin
_GATHERED = 1e-5  # a random walk of 10⁴ roundings in single precision
_MOST_OTHERS = 8


@dataclass(frozen=True, eq=False)
class Inquiry:
    """Each step is worked out when it is first asked for, from those above it."""

    reference: Witness
    candidate: Witness
    tolerance: Tolerance
    changing: tuple[Changing, Changing]

    @cached_property
    def pairing(self) -> Pairing:
        return Pairing(self.reference.flow, self.reference.pool, self.candidate.flow)

    @cached_property
    def judgement(self) -> Judgement:
        held = self.pairing.taken.copy()
        for node, _, cause in self.pairing.residuals:
            held[self.pairing.partner[node]] &= cause is Cause.REFERENCE_SINGLE
        held &= not self.tolerance.by_hand
        return Judge(self.reference, self.candidate, self.tolerance, held, self.changing).judge()

    def knowing(self, changing: tuple[Changing, Changing]) -> "Inquiry":
        again = replace(self, changing=changing)
        vars(again)["pairing"] = self.pairing
        return again

    @cached_property
    def account(self) -> causes.Account:
        return causes.account_for(self.judgement.mismatches, self.pairing)

    @cached_property
    def blame(self) -> Blame:
        pairing, flows = self.pairing, (self.reference.flow, self.candidate.flow)
        if sum(flow.single_share > 0.5 for flow in flows) == 1 and applies("widening"):
            ours, theirs = (flow.widened() if flow.single_share > 0.5 else flow for flow in flows)
            pairing = Pairing(ours, Pool(ours), theirs)
        return Blame(pairing, (self.reference.names, self.candidate.names), self.tolerance)

    @property
    def is_whole(self) -> bool:
        return self.reference.flow.whole and self.candidate.flow.whole

    @cached_property
    def wrong(self) -> list[Mismatch]:
        """The results that differ by more than rounding, in either precision, explains."""
        unexplained, explained, grown, _ = self.account
        if not self.is_whole and applies("long-run") and not self.tolerance.by_hand:
            unexplained = [m for m in unexplained if not _within_long_run(m)]
        wrong = unexplained + (explained if self.account.is_faulty else grown)
        if not self.tolerance.by_hand:
            # A program in single precision gathers rounding as it goes. In double, it shows none.
            single = max(side.flow.single_share for side in (self.reference, self.candidate)) > 0.5
            gathered = single and not self.account.is_faulty
            rtol = _GATHERED if gathered else SINGLE_RTOL
            wrong = [each for each in wrong if not causes.is_remainder(each, self.pairing, rtol)]
        return sorted(wrong, key=self.judgement.precedence)

    @cached_property
    def faults(self) -> list[Finding]:
        """The statements to blame. The first explains the wrong results, if there are any."""
        spreading = [found for found, spreads in self.blame.differing if spreads]
        if not self.wrong and not self.candidate.finished:  # it had no time to spread
            return [found for found, _ in self.blame.differing]
        if not self.wrong:
            return (spreading or self._under_rounding()) if applies("spreading") else []
        largest = self.account.largest(self.candidate.flow, Cause.FAULT)[
            : _MOST_OTHERS * self.account.is_faulty
        ]
        paired = self.blame.pairing.partner
        near = [self.blame.behind_pair(n, size) for n, size, _ in largest if paired[n]]
        explained = set(map(id, self.account.explained if near or self.rounding_grew() else ()))
        far = [each for each in self.wrong if id(each) not in explained]
        located = any(each.theirs and each.theirs.node is not None for each in far)
        lead = self.blame.behind(far) if far and (self.is_whole or located) else None
        found = [
            each
            for each in ([*near, lead] if id(self.wrong[0]) in explained else [lead, *near])
            if each
        ]
        if not found:
            return spreading or self.small_faults * (not self.is_whole)
        return [*self._before(found[0], not near), *found, *spreading]

    def _under_rounding(self) -> list[Finding]:
        """Statements that differ, and lead to a result which rounding alone could have moved."""
        results = (each.theirs and each.theirs.node for each in self.judgement.mismatches)
        if (
            not (nodes := [node for node in results if node is not None])
            or not self.blame.differing
        ):
            return []
        behind = self.candidate.flow.upstream(nodes)
        return [found for found, _ in self.blame.differing if behind[found.theirs]]

    def apart_from(self, first: Finding, others: list[Finding]) -> list[Finding]:
        """Those that are not just consequences of the first."""
        if first.theirs is None or not others:
            return others
        reached, blame = self.candidate.flow.reach(first.theirs), self.blame
        return [
            each
            for each in others
            if each.theirs is None
            or not reached[each.theirs]
            or (blame.has_right_operands(each.theirs) and not blame.seems_right(each.theirs))
        ]

    def _before(self, lead: Finding, far: bool) -> list[Finding]:
        """A statement that is wrong in itself, if it leads to the one that was found."""
        blame, flow, node = self.blame, self.candidate.flow, lead.theirs
        if node is None or not applies("steering"):
            return []
        held = (
            far
            and bool(blame.pairing.partner[node])
            and not blame.counterparts.elements.misplaced[node]
        )
        innocent = held or blame.seems_right(node)
        earlier = [each for each, _ in blame.differing if held or (each.theirs or 0) < node]
        earlier = [each for each in earlier if each.kind == "value"]
        if not earlier and not (far and innocent):
            return []
        behind = flow.upstream([node])
        steered = innocent or blame.was_right_before(node)
        steered |= lead.ours is not None and blame.operands.differ(lead.ours, node)
        found = [each for each in earlier if steered or behind[each.theirs]]
        drifts = (
            each for each in blame.drifting.values() if behind[each.node] and each.node < node
        )
        if not found and far and innocent and (drift := min(drifts, default=None)):
            return [blame.behind_pair(drift.node, drift.size)]
        return found[:1]

    def rounding_grew(self) -> bool:
        """Whether each wrong result is paired with the reference's, by steps that all agree."""
        grown = set(map(id, self.account.grown))
        return not self.account.is_faulty and all(id(each) in grown for each in self.wrong)

    def explained_by(self, finding: Finding) -> list[Mismatch]:
        """The wrong results that were made from a statement's value, or else all of them."""
        if finding.theirs is None or len(self.wrong) < 2:
            return self.wrong
        reached = self.candidate.flow.reach(finding.theirs)
        made = [m for m in self.wrong if m.theirs and m.theirs.node and reached[m.theirs.node]]
        return made or self.wrong

    @cached_property
    def small_faults(self) -> list[Finding]:
        """Statements whose two values are near each other, but further apart than rounding."""
        flow, names = self.candidate.flow, self.candidate.names
        firsts: dict[int, Residual] = {}
        least = 1e-11 if self.blame.pairing is self.pairing else _GATHERED
        for each in self.blame.pairing.residuals:
            large = each.cause is Cause.FAULT and abs(each.size) > least * abs(
                flow.value[each.node]
            )
            if large and names.is_wanted(flow.site_of(flow.statement_end(each.node))):
                firsts.setdefault(flow.site[each.node], each)
        return [
            self.blame.behind_pair(n, size) for n, size, _ in list(firsts.values())[:_MOST_OTHERS]
        ]

    def beyond_ulps(self) -> Finding | None:
        """The first assignment whose two values are further apart than the user allows."""
        flow, pairing = self.candidate.flow, self.pairing
        partners = pairing.pool.first[pairing.partner]
        expected = pairing.pool.values[pairing.partner]
        allowed = self.tolerance.around(expected, self.reference.flow.kind[partners] == Kind.SINGLE)
        apart = (
            (flow.role == Role.ASSIGNED) & (pairing.partner > 0) & (np.abs(pairing.delta) > allowed)
        )
        for node in np.flatnonzero(apart)[:1000].tolist():
            if self.candidate.names.is_wanted(flow.site_of(node)):
                holders = np.flatnonzero(pairing.pool.of_node == pairing.partner[node])
                named = holders[self.reference.flow.name[holders] == flow.name[node]]
                if len(named):
                    return Finding("value", int(named[0]), node)
        return None

    def constants(self) -> list[Finding]:
        """The single-precision constants behind the results that differ, on either side."""
        found = []
        sides = self.reference, self.candidate
        for at, (side, other) in enumerate((sides, sides[::-1])):
            if "Fortran" not in side.outline.language or not applies("constants"):
                continue
            results = (m.theirs if at else m.ours for m in self.judgement.mismatches)
            nodes = [each.node for each in results if each and each.node is not None]
            shared = other.pool.nearest(side.flow.value)[1] == 0
            for node in causes.single_constants(side.flow, nodes, shared):
                end = side.flow.statement_end(node)
                like = _nearest(other, side.flow.value[end], side.flow.name[end])
                pair = node, _nearest(other, side.flow.value[node], 0) if like is None else like
                found.append(Finding("constant", *(pair[::-1] if at else pair)))
        return found

    def narrowing(self) -> Finding | None:
        """Where the candidate first holds a double of the reference in single precision."""
        flow = self.candidate.flow
        results = (m.theirs.node for m in self.judgement.mismatches if m.theirs and not m.single)
        nodes = [node for node in results if node is not None and flow.kind[node] == Kind.SINGLE]
        if self.account.owes_to(Cause.CANDIDATE_SINGLE):
            nodes = [each.node for each in self.account.largest(flow, Cause.CANDIDATE_SINGLE)]
        if not nodes or (node := causes.first_single(flow, nodes)) is None:
            return None
        name = "float32" if self.candidate.outline.language == "Python" else "single precision"
        cause = f"The candidate holds this value in {name}, and the reference in double precision."
        ours = _nearest(self.reference, flow.value[node], flow.name[node])
        return Finding("value", ours, node, cause=cause)

    def unset(self) -> list[Finding]:
        found = []
        for at, side in enumerate((self.reference, self.candidate)):
            other = (self.candidate, self.reference)[at].flow
            for read, node in causes.harmful_unset(side.flow):
                if not side.names.is_ignored(replace(read.site, variable=read.variable)):
                    namesakes = other.assignments(side.flow.name[node]).tolist()
                    alike = [n for n in namesakes if other.site_of(n).reads == read.site.reads]
                    pair = node, next(iter(alike or namesakes), None)
                    ours, theirs = pair[::-1] if at else pair
                    found.append(Finding("unset", ours, theirs, cause=read.advice()))
        return found

    @cached_property
    def coverage(self) -> float:
        """The share of the reference's assigned values that the candidate holds or vouches for."""
        flow = self.reference.flow
        assigned = flow.role == Role.ASSIGNED
        confirmed = self.pairing.held | (self.pairing.reference_doubt <= NEAR)
        if not self.is_whole:  # the two recordings end at different places
            last = self.pairing.partner[self.pairing.paired & ~self.candidate.flow.round][-200:]
            assigned[self.pairing.pool.first[last].max(initial=0) + 1 :] &= not len(last)
        return float(confirmed[assigned].mean()) if assigned.any() else 0.0


def _within_long_run(mismatch: Mismatch) -> bool:
    if not (mismatch.ours and mismatch.theirs and mismatch.allowed):  # integers have no rounding
        return False
    if mismatch.ours.node is not None and mismatch.theirs.node is not None:
        return False
    size = abs(mismatch.ours.value)
    noise = max(size, abs(mismatch.theirs.value)) < 1e-13 * min(mismatch.scale, 1e3)
    return noise or mismatch.distance <= mismatch.allowed + _LONG_RUN * size


def _nearest(side: Witness, value: float, name: int) -> int | None:
    """The first statement that has about this value, under the same name if there is one."""
    flow = side.flow
    near = np.flatnonzero(np.abs(flow.value - value) <= 1e-6 * abs(value))
    named = near[flow.name[near] == name] if name else near[:0]
    return next(map(int, (*named[:1], *near[:1])), None)
