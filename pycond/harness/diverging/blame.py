"""Walks back from wrong results, through values that the other side does not vouch for."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from pycond.harness.diverging.counterparts import Counterpart, Counterparts
from pycond.harness.diverging.flow import NO_NAME, Array, Flow, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.operands import Finding as Finding
from pycond.harness.diverging.operands import Operands
from pycond.harness.diverging.pairing import NEAR, Cause, Pairing, Residual, State
from pycond.harness.diverging.results import SINGLE_RTOL, Mismatch, Tolerance
from pycond.harness.diverging.rules import applies

_MOST_STATEMENTS = 120  # that are examined, each at its first doubted run
_MOST_FOLLOWED = 400
_DRIFT = 1e-6  # relative: more than single precision adds in one statement
_LEADS = (
    "The reference has no counterpart of the candidate's statement. Its own is the first whose "
    "value that one spoils."
)
_ALIAS = (
    "The candidate's variable changes after this statement, with no assignment to it. It probably "
    "shares its memory with another array, where the reference has a copy."
)


class Blame:
    """`_found` keeps the counterpart of each statement that has been looked up."""

    def __init__(self, pairing: Pairing, names: tuple[Names, Names], tolerance: Tolerance) -> None:
        self.pairing, self._names, self._tolerance = pairing, names, tolerance
        self._ours, self._theirs = pairing.reference, pairing.candidate
        self.counterparts = Counterparts(pairing, names)
        self._found: dict[int, Counterpart | None] = {}
        self.operands = Operands(pairing, names, self.counterparts.elements)

    @cached_property
    def _open(self) -> Array:
        """The candidate's nodes that nothing confirms."""
        return self.pairing.doubt > NEAR

    @cached_property
    def _suspect(self) -> Array:
        """Those that could be wrong themselves. An integer may well be an index from zero."""
        flow = self._theirs
        made = (flow.role != Role.LEAF) & flow.real & _heeded(flow, self._names[1])
        return made & (self.pairing.state == State.ALONE) & ~self._all_but_paired

    @cached_property
    def _all_but_paired(self) -> Array:
        """In a crowd of converging values, what single precision has left is too blunt to pair."""
        values, widened = self._theirs.value, self._ours.promoted or self._theirs.promoted
        return (self.pairing.pool.nearest(values)[1] <= _DRIFT * np.abs(values)) & widened

    def behind(self, wrong: Sequence[Mismatch]) -> Finding | None:
        """The statement that explains these results."""
        theirs = [m.theirs.node for m in wrong if m.theirs and m.theirs.node is not None]
        if not theirs and (found := self._without_a_start()):
            return found
        reached = self._theirs.upstream(theirs, self._open) & self._open & self._suspect
        if (misplaced := self.counterparts.elements.misplaced).any():
            heeded = _heeded(self._theirs, self._names[1])
            reached |= misplaced & heeded & self._theirs.upstream(theirs)
        found = self._first_of(reached)
        if found and not self.seems_right(found.theirs or 0):
            return found
        omitted = self._omitted(wrong)
        if found := omitted if omitted and (not found or self._ran_less(omitted)) else found:
            return found
        for ours, other, *_ in wrong:
            if ours and other and ours.node is not None and other.node is not None:
                return self._misplaced(ours.node, other.node)
        return None

    def _without_a_start(self) -> Finding | None:
        """The candidate lacks the result, so look for a statement that was never right."""
        for node in self._statements(self._open & self._suspect):
            other = self._counterpart(node)
            wrong = other and other.named and other.is_likely and not self.was_right_before(node)
            if wrong and self.has_right_operands(node):
                drift = self.drifting.get(self._theirs.place(node))
                return self.behind_pair(drift.node, drift.size) if drift else self._finding(node)
        return None

    def _ran_less(self, omitted: Finding) -> bool:
        ours, theirs = self._ours, self._theirs
        if omitted.ours is None or omitted.theirs is None or omitted.kind != "path":
            return False
        count = len(ours.assignments(ours.name[omitted.ours]))
        return len(theirs.assignments(theirs.name[omitted.theirs])) < count

    def _misplaced(self, ours: int, theirs: int) -> Finding:
        """Each side holds both results, so blame the statements that put them where they are."""
        one, other = _giver(self._ours, ours), _giver(self._theirs, theirs)
        alike = self._ours.assignments(self._ours.name[one])
        alike = alike[(self._ours.value[alike] == self._ours.value[one]) & (alike <= one)]
        wanted = self._theirs.indices(other)
        for node in alike[self._ours.site[alike] == self._ours.site[one]][-2000:].tolist():
            if wanted and tuple(index - 1 for index in self._ours.indices(node)) == wanted:
                one = node
        if self._theirs.value[other] != self._theirs.value[theirs]:
            return Finding("value", one, other, cause=_ALIAS, printed=theirs)
        for parent in self._theirs.parents(other, 1) if self._theirs.is_copy(other) else ():
            other = parent if "result" in self._theirs.site_of(parent).traits else other
        return self.operands.refined(one, other)

    def behind_pair(self, node: int, size: float) -> Finding:
        """The statement that explains the small difference that a pair adds."""
        flow, pairing = self._theirs, self.pairing
        slopes = flow.region(node, pairing.paired.__getitem__, _MOST_FOLLOWED)
        viable = np.zeros(len(flow), bool)
        for each, slope in slopes.items():
            needed = abs(size) / (abs(slope * flow.value[each]) or 1e-300)
            viable[each] = pairing.doubt[each] > min(needed / 10, NEAR) and self._suspect[each]
        holders = self.counterparts.holders(pairing.partner[node])
        named = holders[self._ours.name[holders] == flow.name[node]] if flow.name[node] else ()
        ours = self._ours.statement_end(int(next(iter(named), holders[0])))
        own = Finding("value", ours, flow.statement_end(node))
        earlier = self._first_of(viable, unless=flow.place(node))
        if not earlier:
            return self.operands.earlier(ours, flow.statement_end(node)) or own
        # A temporary that the reference lacks is shown beside the statement that it leads to.
        if earlier.ours is None and self._theirs.site_of(earlier.theirs or 0).reads:
            return earlier._replace(ours=ours, cause=_LEADS)
        return own if earlier.ours is None else earlier

    @cached_property
    def differing(self) -> list[tuple[Finding, bool]]:
        """Statements that get the same operands on both sides but give other values.

        With each comes whether the two values spread, to another variable or to a result.
        """
        doubted = self._open & self._suspect
        tainted = np.zeros(len(doubted), bool)
        found: list[tuple[Finding, bool]] = []
        for node in self._statements(doubted):
            inherits = any(doubted[source] for _, source in self._theirs.operands(node))
            echo = (found and inherits) or self.was_right_before(node)
            other = None if tainted[node] or echo else self._counterpart(node)
            if not (other and (other.is_sure or other.is_twin) and self._differ(other.node, node)):
                continue
            if not other.is_twin and self.pairing.reference_doubt[other.node] <= NEAR:
                continue
            after = list(islice(self._theirs.downstream([node], self._is_paired), 20_000))
            tainted[after] = True
            own = list(islice(self._ours.downstream([other.node], self._is_held), _MOST_FOLLOWED))
            # On one side it may only steer a condition, and so turn the other's step down.
            spreads = bool(after and own and other.unheld) and (
                _spreads(self._theirs, node, after) or _spreads(self._ours, other.node, own)
            )
            spreads |= other.unheld and self._ours.name[other.node] in self._printed
            found.append((self.operands.refined(other.node, node), spreads))
        return found

    @cached_property
    def _printed(self) -> set[int]:
        return set(self._ours.name[self._ours.role == Role.WRITTEN].tolist()) - {NO_NAME}

    def _is_paired(self, node: int) -> bool:
        return bool(self.pairing.paired[node])

    def _is_held(self, node: int) -> bool:
        return bool(self.pairing.held[node] and not self._ours.round[node])

    def _differ(self, ours: int, theirs: int) -> bool:
        expected, actual = self._ours.value[ours], self._theirs.value[theirs]
        allowed = max(NEAR * abs(expected), self._tolerance.around(expected, False))
        if self._ours.promoted or self._theirs.promoted:  # a library's function may be an ulp off
            allowed = max(allowed, SINGLE_RTOL * self._ours.terms(ours))
        return not abs(expected - actual) <= allowed

    def _statements(self, nodes: Array) -> Iterator[int]:
        """The end of the first run of each statement that has one of these nodes."""
        marked = np.flatnonzero(nodes)
        firsts = np.sort(marked[np.unique(self._theirs.site[marked], return_index=True)[1]])
        ends = dict.fromkeys(
            map(self._theirs.statement_end, firsts[: 8 * _MOST_STATEMENTS].tolist())
        )
        return islice(ends, _MOST_STATEMENTS)

    def _counterpart(self, node: int) -> Counterpart | None:
        if node not in self._found:
            self._found[node] = self.counterparts.find(node)
        return self._found[node]

    def _first_of(self, doubted: Array, unless: object = None) -> Finding | None:
        statements = [n for n in self._statements(doubted) if self._theirs.place(n) != unless]
        if not statements:
            return None
        chosen = statements[0]
        if applies("counterpart-first") and np.isfinite(self._theirs.value[chosen]):
            likely = (n for n in statements if (other := self._counterpart(n)) and other.is_likely)
            chosen = next(likely, chosen)
            # An unconfirmed value that it reads, which the reference would have made otherwise.
            feeding = self._theirs.upstream([chosen], self._open)
            chosen = next(
                (n for n in statements if feeding[n] and self._is_read_by(n, chosen)), chosen
            )
        twin = (
            (other := self._counterpart(chosen))
            and other.is_twin
            and self._differ(other.node, chosen)
        )
        if (
            self.was_right_before(chosen) and not twin
        ):  # it may only have drifted, and a later one be wrong
            later = (n for n in statements if n > chosen and not self.was_right_before(n))
            chosen = next((n for n in later if self.has_right_operands(n)), chosen)
        # A slip may be small enough to pair at first, and show plainly only when it has grown.
        places = map(self._theirs.place, statements[: statements.index(chosen) + 1])
        drift = None if unless else next(filter(None, map(self.drifting.get, places)), None)
        if drift and drift.node < chosen:
            own = self._theirs.place(drift.node) == self._theirs.place(chosen)
            if own or self.seems_right(chosen):
                return self.behind_pair(drift.node, drift.size)
        return self._finding(chosen)

    def _is_plainly_wrong(self, node: int) -> bool:
        """Right operands, and a counterpart whose value the candidate never holds."""
        other = self._counterpart(node)
        sure = other and other.is_sure and self._differ(other.node, node)
        return bool(sure) and self.has_right_operands(node)

    def has_right_operands(self, node: int) -> bool:
        sources = [source for _, source in self._theirs.operands(node)]
        right = (
            (self.pairing.partner[sources] > 0) | self._all_but_paired[sources]
        ) & ~self.counterparts.elements.misplaced[sources]
        return bool(sources) and bool(right.mean() > 0.9)

    def _is_read_by(self, node: int, reader: int) -> bool:
        """Whether some value of the reference, in place of this one, would put the reader right."""
        other, flow = self._counterpart(reader), self._theirs
        if node == reader or not other:
            return False
        slope = flow.region(reader, self.pairing.paired.__getitem__, _MOST_FOLLOWED).get(node)
        if not slope:
            return False
        own, made = (flow.value[n] + self.pairing.delta[n] for n in (node, reader))
        wanted = self._ours.value[other.node]
        with np.errstate(all="ignore"):
            power = slope * own / made
            guesses = np.array(
                [own + (wanted - made) / slope, own * (wanted / made) ** (1 / power)]
            )
        at, distance = self.pairing.pool.nearest(guesses)
        found = (distance <= 1e-9 * np.abs(guesses)) & ~self.pairing.taken[at]
        return bool((found & (at != self.pairing.pool.of_node[other.node])).any())

    def seems_right(self, node: int) -> bool:
        """Whether a statement only passes a value on, or has given right values before."""
        return "copy" in self._theirs.site_of(node).traits or (
            self.was_right_before(node) and not self._is_plainly_wrong(node)
        )

    def was_right_before(self, node: int) -> bool:
        flow = self._theirs
        own = (flow.site[:node] == flow.site[node]) & (flow.role[:node] == flow.role[node])
        first = np.flatnonzero(
            own & ~flow.round[:node] & (self.pairing.state[:node] != State.BLURRED)
        )[:1]
        drift = self.drifting.get(flow.place(node))
        return any(
            self.pairing.paired[n]
            and not self.counterparts.elements.misplaced[n]
            and not (drift and drift.node <= n)
            for n in first
        )

    @cached_property
    def drifting(self) -> dict[tuple[str, int], Residual]:
        """For each statement that adds more than single precision would, the first time it does."""
        flow = self._theirs
        firsts: dict[tuple[str, int], Residual] = {}
        for each in self.pairing.residuals:
            large = each.cause is Cause.FAULT and abs(each.size) > _DRIFT * abs(
                flow.value[each.node]
            )
            if (
                large
                and flow.place(each.node) not in firsts
                and abs(each.size) > _DRIFT * flow.terms(each.node)
            ):
                firsts[flow.place(each.node)] = each
        return firsts

    def _finding(self, node: int) -> Finding:
        other = self._counterpart(node)
        if not other:
            return Finding("value", None, node)
        counts = (
            len(f.assignments(f.name[n]))
            for f, n in ((self._ours, other.node), (self._theirs, node))
        )
        # The reference ran a statement that answers to another of the candidate's.
        votes, site = self.counterparts.votes, self._ours.site[other.node]
        own = votes.get(self._theirs.site[node], ())
        branch = bool(own) and site not in own and any(site in each for each in votes.values())
        if branch or (not other.unheld and self.was_right_before(node) and len(set(counts)) > 1):
            return self.operands.earlier(other.node, node) or Finding(
                "path", other.node, node, "reference"
            )
        return self.operands.refined(other.node, node)

    def _omitted(self, wrong: Sequence[Mismatch]) -> Finding | None:
        """The first value behind the reference's results that the candidate never made."""
        flow, pairing = self._ours, self.pairing
        ours = [m.ours.node for m in wrong if m.ours and m.ours.node is not None]
        open_ = pairing.reference_doubt > NEAR
        lone = ~pairing.held & flow.real & (flow.role != Role.LEAF) & _heeded(flow, self._names[0])
        doubted = np.flatnonzero(flow.upstream(ours, open_) & open_ & lone)
        ends = map(flow.statement_end, doubted[:_MOST_FOLLOWED].tolist())
        if (node := next((end for end in ends if not pairing.held[end]), None)) is None:
            return None
        namesakes = self._theirs.assignments(flow.name[node]) if flow.name[node] else []
        givers = [m.theirs.node for m in wrong if m.theirs and m.theirs.node is not None]
        sites = [
            site for site, votes in self.counterparts.votes.items() if flow.site[node] in votes
        ]
        if sites:
            own = np.isin(self._theirs.site, sites) & (self._theirs.role == Role.ASSIGNED)
            return Finding("path", node, int(np.flatnonzero(own)[-1]), "candidate")
        if len(namesakes) or givers:
            other = int(namesakes[-1]) if len(namesakes) else _giver(self._theirs, givers[0])
            return self.operands.refined(node, other)
        return Finding("path", node, None, "candidate")


def _heeded(flow: Flow, names: Names) -> Array:
    """The nodes outside whatever the user asked to leave out."""
    if not (names.naming.ignored or names.naming.only):
        return np.ones(len(flow), bool)
    sites = flow.outline.sites
    places = {(s.file, s.line) for s in sites.values() if s.variable and not names.is_wanted(s)}
    return ~np.isin(flow.site, [n for n, site in sites.items() if (site.file, site.line) in places])


def _giver(flow: Flow, node: int) -> int:
    """The assignment that gave a printed variable its value, if one did."""
    if flow.role[node] != Role.WRITTEN or not flow.name[node]:
        return flow.statement_end(node) if flow.role[node] == Role.STEP else node
    parents = [p for p in flow.parents(node) if flow.role[p] == Role.ASSIGNED]
    named = flow.assignments(flow.name[node])
    if len(named := named[named < node]) and not (parents and parents[0] in named):
        same = [n for n in named[-2000:].tolist() if flow.indices(n) == flow.indices(node)]
        return int((same or named)[-1])  # it was changed behind its back, as an alias is
    return parents[0] if parents else node


def _spreads(flow: Flow, node: int, after: list[int]) -> bool:
    roles, names = flow.role[after], flow.name[after]
    other = (roles == Role.ASSIGNED) & (flow.value[after] != flow.value[node])
    return bool((other & (names != flow.name[node]) | (roles == Role.WRITTEN)).any())
