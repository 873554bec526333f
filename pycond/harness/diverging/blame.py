"""Walks back from wrong results, through values that the other side does not vouch for."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from pycond.harness.diverging.counterparts import Counterpart, Counterparts
from pycond.harness.diverging.flow import NO_NAME, Array, Flow, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.pairing import NEAR, Pairing, State
from pycond.harness.diverging.results import Mismatch, Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.tracing.slots import Kind

_MOST_STATEMENTS = 60  # that are examined, each at its first doubted run
_MOST_STEPS_BACK = 8
_MOST_FOLLOWED = 400


class Finding(NamedTuple):
    """A node on each side. In a path, the side named by `idle` did not run its statement here."""

    kind: Literal["value", "path", "constant", "unset"]
    ours: int | None
    theirs: int | None
    idle: Literal["", "reference", "candidate"] = ""
    cause: str = ""


class Blame:
    def __init__(self, pairing: Pairing, names: tuple[Names, Names], tolerance: Tolerance) -> None:
        self.pairing, self._names, self._tolerance = pairing, names, tolerance
        self._ours, self._theirs = pairing.reference, pairing.candidate
        self.counterparts = Counterparts(pairing, names)
        self._found: dict[int, Counterpart | None] = {}

    @cached_property
    def _open(self) -> Array:
        """The candidate's nodes that nothing confirms."""
        return self.pairing.doubt > NEAR

    @cached_property
    def _suspect(self) -> Array:
        """Those that could be wrong themselves. An integer may well be an index from zero."""
        flow = self._theirs
        made = (flow.role != Role.LEAF) & flow.real & _heeded(flow, self._names[1])
        return made & (self.pairing.state == State.ALONE)

    def behind(self, wrong: Sequence[Mismatch]) -> Finding | None:
        """The statement that explains these results."""
        theirs = [m.theirs.node for m in wrong if m.theirs and m.theirs.node is not None]
        reached = self._theirs.upstream(theirs, self._open) & self._open & self._suspect
        if found := self._first_of(reached):
            return found
        if found := self._omitted(wrong):
            return found
        for ours, other, *_ in wrong:
            if ours and other and ours.node is not None and other.node is not None:
                pair = _giver(self._ours, ours.node), _giver(self._theirs, other.node)
                return self._refined(*pair)
        return None

    def behind_pair(self, node: int, size: float) -> Finding:
        """The statement that explains the small difference that a pair adds."""
        flow, pairing = self._theirs, self.pairing
        slopes = flow.region(node, pairing.paired.__getitem__, _MOST_FOLLOWED)
        viable = np.zeros(len(flow), bool)
        for each, slope in slopes.items():
            needed = abs(size) / (abs(slope * flow.value[each]) or 1e-300)
            viable[each] = pairing.doubt[each] > min(needed / 10, NEAR) and self._suspect[each]
        own = self._finding(flow.statement_end(node), flow.statement_end(node) == node)
        return self._first_of(viable, unless=flow.place(node)) or own

    def differing(self) -> Iterator[tuple[Finding, bool]]:
        """Statements that get the same operands on both sides but give other values.

        With each comes whether the two values spread, to another variable or to a result.
        """
        doubted = self._open & self._suspect
        tainted = np.zeros(len(doubted), bool)
        for node in self._statements(doubted):
            other = self._counterpart(node)
            if tainted[node] or not (other and other.is_sure and self._differ(other.node, node)):
                continue
            if self.pairing.reference_doubt[other.node] <= NEAR:
                continue
            after = list(islice(self._theirs.downstream([node], self._is_closed), 20_000))
            tainted[after] = True
            spreads = _spreads(self._theirs, node, after) and _spreads(
                self._ours,
                other.node,
                list(islice(self._ours.downstream([other.node], self._is_held), _MOST_FOLLOWED)),
            )
            yield self._refined(other.node, node), spreads

    def _is_closed(self, node: int) -> bool:
        return not self._open[node]

    def _is_held(self, node: int) -> bool:
        return bool(self.pairing.held[node] and not self._ours.round[node])

    def _differ(self, ours: int, theirs: int) -> bool:
        expected, actual = self._ours.value[ours], self._theirs.value[theirs]
        allowed = max(NEAR * abs(expected), self._tolerance.around(expected, False))
        return not abs(expected - actual) <= allowed

    def _statements(self, nodes: Array) -> Iterator[int]:
        """The end of the first run of each statement that has one of these nodes."""
        marked = np.flatnonzero(nodes)
        firsts = np.sort(marked[np.unique(self._theirs.site[marked], return_index=True)[1]])
        ends = dict.fromkeys(map(self._theirs.statement_end, firsts[: 8 * _MOST_STATEMENTS].tolist()))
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
        if applies("counterpart-first"):
            likely = (n for n in statements if (other := self._counterpart(n)) and other.is_likely)
            chosen = next(likely, chosen)
            # An unconfirmed value that it reads, which the reference would have made otherwise.
            feeding = self._theirs.upstream([chosen], self._open)
            chosen = next((n for n in statements if feeding[n] and self._is_read_by(n, chosen)), chosen)
        if self._was_right_before(chosen) and applies("steering"):
            earlier = (found for found, _ in self.differing() if (found.theirs or 0) < chosen)
            if found := next(earlier, None):
                return found
        return self._finding(chosen)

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
            guesses = np.array([own + (wanted - made) / slope, own * (wanted / made) ** (1 / power)])
        at, distance = self.pairing.pool.nearest(guesses)
        found = (distance <= 1e-9 * np.abs(guesses)) & ~self.pairing.taken[at]
        return bool((found & (at != self.pairing.pool.of_node[other.node])).any())

    def _was_right_before(self, node: int) -> bool:
        flow = self._theirs
        own = (flow.site[:node] == flow.site[node]) & (flow.role[:node] == flow.role[node])
        return bool((own & self.pairing.paired[:node] & ~flow.round[:node]).any())

    def _finding(self, node: int, paired: bool = False) -> Finding:
        if paired or self.pairing.paired[node]:
            holders = self.counterparts.holders(self.pairing.partner[node])
            named = holders[self._ours.name[holders] == self._theirs.name[node]]
            first = named[0] if len(named) and self._theirs.name[node] else holders[0]
            return self._refined(self._ours.statement_end(int(first)), node)
        other = self._counterpart(node)
        if not other:
            return Finding("value", None, node)
        if not other.unheld and self._was_right_before(node):
            return self._by_operands(other.node, node) or Finding("path", other.node, node, "reference")
        return self._refined(other.node, node)

    def _omitted(self, wrong: Sequence[Mismatch]) -> Finding | None:
        """The first value behind the reference's results that the candidate never made."""
        flow, pairing = self._ours, self.pairing
        ours = [m.ours.node for m in wrong if m.ours and m.ours.node is not None]
        open_ = pairing.reference_doubt > NEAR
        lone = ~pairing.held & flow.real & (flow.role != Role.LEAF) & _heeded(flow, self._names[0])
        doubted = np.flatnonzero(flow.upstream(ours, open_) & open_ & lone)
        if not len(doubted):
            return None
        node = flow.statement_end(int(doubted[0]))
        namesakes = self._theirs.assignments(flow.name[node]) if flow.name[node] else []
        givers = [m.theirs.node for m in wrong if m.theirs and m.theirs.node is not None]
        sites = [site for site, votes in self.counterparts.votes.items() if flow.site[node] in votes]
        if sites:
            own = np.isin(self._theirs.site, sites) & (self._theirs.role == Role.ASSIGNED)
            return Finding("path", node, int(np.flatnonzero(own)[-1]), "candidate")
        if len(namesakes) or givers:
            other = int(namesakes[-1]) if len(namesakes) else _giver(self._theirs, givers[0])
            return self._refined(node, other)
        return Finding("path", node, None, "candidate")

    def _refined(self, ours: int, theirs: int) -> Finding:
        """Two statements that differ, or the earlier ones that gave them different operands."""
        return self._by_operands(ours, theirs) or self._told_apart(ours, theirs)

    def _by_operands(self, ours: int, theirs: int) -> Finding | None:
        pair = None
        for _ in range(_MOST_STEPS_BACK if applies("named-operands") else 0):
            if not (earlier := self._other_operand(*(pair or (ours, theirs)))):
                break
            pair = earlier
        return self._told_apart(*pair) if pair else None

    def _other_operand(self, ours: int, theirs: int) -> tuple[int, int] | None:
        """The first variable that both statements read, and that the two sides set differently."""
        sides = (self._ours, ours, self._names[0]), (self._theirs, theirs, self._names[1])
        one, other = (dict(_operands(*side)) for side in sides)
        pairing, found = self.pairing, []
        indices = {n.number(name) for n in self._names for name in n.outline.subscripts}
        for name in one.keys() & other.keys():
            for node in other[name]:
                value = self._theirs.value[node] + pairing.delta[node]
                gaps = [abs(value - self._ours.value[each]) for each in one[name]]
                nearest = one[name][int(np.argmin(gaps))]
                index = self._theirs.kind[node] == Kind.INTEGER and name in indices
                if min(gaps) <= NEAR * abs(value) or (index and min(gaps) == 1):
                    continue
                # Of an array, the statement itself may have read the wrong element.
                element = self._ours.indices(nearest) or self._theirs.indices(node)
                stored = pairing.partner[node] and pairing.pool.has(pairing.partner[node], name)
                rescaled = not self._open[node] and not pairing.paired[node]
                if not (element and stored) and not rescaled:
                    found.append((node, nearest))
        found = [pair for pair in found if not self._names[1].is_ignored(self._theirs.site_of(pair[0]))]
        return min(found)[::-1] if found else None

    def _told_apart(self, ours: int, theirs: int) -> Finding:
        """It is a path if one side's value is what the other side had before its statement."""
        pairing, name = self.pairing, self._ours.name[ours]
        if name != NO_NAME and name == self._theirs.name[theirs]:
            value = self._theirs.value[theirs] + pairing.delta[theirs]
            unmade = not pairing.held[ours] or self._ours.round[ours]
            before = _previous(self._ours, ours)
            if before is not None and self._ours.value[before] == value and unmade:
                return Finding("path", ours, theirs, "candidate")
            before = _previous(self._theirs, theirs)
            if before is not None and pairing.partner[before] == pairing.pool.of_node[ours]:
                return Finding("path", ours, theirs, "reference")
        return Finding("value", ours, theirs)


def _heeded(flow: Flow, names: Names) -> Array:
    """The nodes outside whatever the user asked to leave out."""
    if not (names.naming.ignored or names.naming.only):
        return np.ones(len(flow), bool)
    sites = flow.outline.sites
    places = {(s.file, s.line) for s in sites.values() if s.is_assignment and not names.is_wanted(s)}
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


def _previous(flow: Flow, node: int) -> int | None:
    """The last assignment to the same element before this one."""
    earlier = flow.assignments(flow.name[node])
    earlier = earlier[: np.searchsorted(earlier, node)]
    same = flow.rows["element"][flow.row[earlier]] == flow.rows["element"][flow.row[node]]
    return int(earlier[same][-1]) if same.any() else None


def _operands(flow: Flow, node: int, names: Names) -> Iterator[tuple[int, list[int]]]:
    """By name, the assignments whose values a statement read."""
    site = flow.site_of(node)
    used = flow.region(node, lambda each: flow.role[each] == Role.ASSIGNED, _MOST_FOLLOWED)
    for read in site.reads:
        name = names.number(read)
        nodes = [n for n in used if n != node and flow.role[n] == Role.ASSIGNED and flow.name[n] == name]
        if not nodes and read not in flow.outline.counters:  # a subscript leaves no edge
            given = flow.assignments(name)
            last = given[: np.searchsorted(given, node)][-1:].tolist()
            whole = (n for n in last if flow.kind[n] == Kind.INTEGER and not flow.indices(n))
            nodes = [n for n in whole if flow.site_of(n).routine == site.routine]
        if nodes:
            yield name, nodes


def _spreads(flow: Flow, node: int, after: list[int]) -> bool:
    roles, names = flow.role[after], flow.name[after]
    other = (roles == Role.ASSIGNED) & (flow.value[after] != flow.value[node])
    return bool((other & (names != flow.name[node]) | (roles == Role.WRITTEN)).any())
