"""Passes blame from two statements to those that gave them different operands.

This is where names serve: for integers and round numbers, and for a value that is wrong where it
stands although the other side holds it somewhere.
"""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from pycond.harness.diverging.counterparts import likeness
from pycond.harness.diverging.elements import Elements
from pycond.harness.diverging.flow import NO_NAME, Flow, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.pairing import NEAR, Pairing
from pycond.harness.diverging.results import SINGLE_RTOL
from pycond.harness.diverging.rules import applies
from pycond.harness.tracing.slots import Kind

_MOST_STEPS_BACK = 8


class Finding(NamedTuple):
    """A node on each side. In a path, the side named by `idle` did not run its statement here."""

    kind: Literal["value", "path", "constant", "unset"]
    ours: int | None
    theirs: int | None
    idle: Literal["", "reference", "candidate"] = ""
    cause: str = ""
    printed: int | None = None  # the candidate's node whose value to show, if not that of `theirs`


class Operands:
    def __init__(self, pairing: Pairing, names: tuple[Names, Names], elements: Elements) -> None:
        self.pairing, self._names, self._elements = pairing, names, elements
        self._ours, self._theirs = pairing.reference, pairing.candidate
        self._indices = {side.number(name) for side in names for name in side.outline.subscripts}

    def refined(self, ours: int, theirs: int) -> Finding:
        """Two statements that differ, or the earlier ones that gave them different operands."""
        return self.earlier(ours, theirs) or self._told_apart(ours, theirs)

    def earlier(self, ours: int, theirs: int) -> Finding | None:
        pair = None
        for _ in range(_MOST_STEPS_BACK if applies("named-operands") else 0):
            if not (earlier := self._other_operand(*(pair or (ours, theirs)))):
                break
            pair = self._origins(*earlier)
        return self._told_apart(*pair) if pair else None

    def differ(self, ours: int, theirs: int) -> bool:
        """Whether the two statements read some variable, other than an array, with other values."""
        one, other = (
            _operands(self._ours, ours, self._names[0]),
            _operands(self._theirs, theirs, self._names[1]),
        )
        return any(
            self._theirs.real[node]
            and not self._theirs.indices(node)
            and self.pairing.partner[node] not in self.pairing.pool.of_node[one[name]]
            for name in one.keys() & other.keys()
            for node in other[name]
        )

    def _origins(self, ours: int, theirs: int) -> tuple[int, int]:
        """A copy of a value that the other side never holds only passes the fault on."""
        ends = []
        for flow, node, shared in (
            (self._ours, ours, self.pairing.held),
            (self._theirs, theirs, self.pairing.partner),
        ):
            while not shared[node] and flow.is_copy(node):
                (parent,) = flow.parents(node)
                if flow.role[parent] == Role.LEAF or flow.statement_end(parent) == node:
                    break
                node = flow.statement_end(parent) if flow.role[parent] == Role.STEP else parent
            ends.append(node)
        return ends[0], ends[1]

    def _other_operand(self, ours: int, theirs: int) -> tuple[int, int] | None:
        """The first variable that both statements read, and that the two sides set differently."""
        sides = (self._ours, ours, self._names[0]), (self._theirs, theirs, self._names[1])
        one, other = (_operands(*side) for side in sides)
        pairs = (
            self._unlike(name, one[name], node)
            for name in one.keys() & other.keys()
            for node in other[name]
        )
        # A wrong subscript explains a wrong element, and not the other way round.
        return min(filter(None, pairs), key=lambda p: (self._theirs.real[p[1]], p[1]), default=None)

    def _unlike(self, name: int, ours: list[int], theirs: int) -> tuple[int, int] | None:
        """The two statements behind an operand, if they are at fault and its reader is not."""
        pairing, one, other = self.pairing, self._ours, self._theirs
        value = other.value[theirs] + pairing.delta[theirs]
        nearest = min(ours, key=lambda each: abs(value - one.value[each]))
        blur = SINGLE_RTOL * one.terms(nearest) if one.promoted else 0.0
        rescaled = pairing.doubt[theirs] <= NEAR and not pairing.paired[theirs]
        given = Role.LEAF in (other.role[theirs], one.role[nearest])
        filled = other.role[theirs] == Role.ASSIGNED and not other.site_of(theirs).is_value
        if abs(value - one.value[nearest]) <= max(NEAR * abs(value), blur):
            return None
        if rescaled or given or filled or self._is_stored_rightly(name, nearest, theirs):
            return None
        if other.round[theirs] and one.name[nearest] == name == other.name[theirs]:
            return self._first_clash(nearest, theirs)
        pair = one.statement_end(nearest), other.statement_end(theirs)
        return None if self._names[1].is_ignored(other.site_of(pair[1])) else pair

    def _is_stored_rightly(self, name: int, ours: int, theirs: int) -> bool:
        """The reference has that value there at some time, so the reader may have misread it."""
        pairing, one, other = self.pairing, self._ours, self._theirs
        stored = pairing.pool.has(pairing.partner[theirs], name)
        if other.round[theirs]:  # many elements may hold it, and which was read is not known
            return bool(other.indices(theirs) and (stored or not one.round[ours]))
        if not stored or self._elements.misplaced[theirs]:
            return False
        if pairing.held[ours]:
            return True
        # Or the reference went on from there, by another statement or to the end of a loop.
        before = _previous(one, ours) if one.role[ours] == Role.ASSIGNED else None
        more = len(one.assignments(name)) > len(other.assignments(name))
        if more and before is not None and one.site[before] != one.site[ours]:
            return bool(pairing.pool.of_node[before] != pairing.partner[theirs])
        return not (_is_final(one, ours) and _is_final(other, theirs))

    def _first_clash(self, ours: int, theirs: int) -> tuple[int, int] | None:
        """Round values have no fingerprint, so a statement's are compared in their order."""
        one, other = self._ours, self._theirs
        name = other.name[theirs]
        given = other.assignments(name)
        given = given[(other.site[given] == other.site[theirs]) & (given <= theirs)]
        namesakes = one.assignments(name)
        index = not other.real[theirs] and name in self._indices and applies("zero-based")
        index &= ("Fortran" in one.outline.language) != ("Fortran" in other.outline.language)
        best = -1, ours
        for site in dict.fromkeys([one.site[ours], *np.unique(one.site[namesakes])]):
            own = namesakes[one.site[namesakes] == site][: len(given)]
            gaps = other.value[given[: len(own)]] - one.value[own]
            shift = gaps[0] if index and abs(gaps[0]) == 1 else 0
            clashes = np.flatnonzero(np.abs(gaps - shift) > NEAR * np.abs(one.value[own]))
            if not len(clashes) and len(own) == len(given):
                return None if site == one.site[ours] or not other.real[theirs] else (ours, theirs)
            if len(clashes) and clashes[0] > best[0]:
                best = int(clashes[0]), int(own[clashes[0]])
        return (best[1], int(given[best[0]])) if best[0] >= 0 else None

    def _most_alike(self, ours: int, theirs: int) -> int:
        """In place of a starting value, the statement that works the same element out."""
        one, other = self._ours, self._theirs
        site = other.site_of(theirs)
        starting = "copy" in one.site_of(ours).traits or not one.site_of(ours).reads
        if not starting or "copy" in site.traits or not site.reads or self.pairing.paired[theirs]:
            return ours
        later = one.assignments(one.name[ours])
        later = later[(later > ours) & ~self.pairing.held[later]]
        same = one.rows["element"][one.row[later]] == one.rows["element"][one.row[ours]]
        options = [ours, *later[same][:20].tolist()]
        return max(options, key=lambda node: likeness(one.site_of(node), site))

    def _told_apart(self, ours: int, theirs: int) -> Finding:
        """It is a path if one side's value is what the other side had before its statement."""
        ours = self._most_alike(ours, theirs)
        pairing, name = self.pairing, self._ours.name[ours]
        value = self._theirs.value[theirs] + pairing.delta[theirs]
        far = abs(value - self._ours.value[ours]) > NEAR * abs(value)
        uneven = len(self._ours.assignments(name)) != len(self._theirs.assignments(name))
        if name != NO_NAME and name == self._theirs.name[theirs] and far and uneven:
            unmade = not pairing.held[ours] or self._ours.round[ours]
            before = _previous(self._ours, ours)
            if before is not None and self._ours.value[before] == value and unmade:
                return Finding("path", ours, theirs, "candidate")
            before = _previous(self._theirs, theirs)
            if before is not None and pairing.partner[before] == pairing.pool.of_node[ours]:
                return Finding("path", ours, theirs, "reference")
        return Finding("value", ours, theirs)


def _is_final(flow: Flow, node: int) -> bool:
    """Whether its statement never again assigns this element."""
    later = flow.assignments(flow.name[node])
    later = later[(later > node) & (flow.site[later] == flow.site[node])]
    return not (flow.rows["element"][flow.row[later]] == flow.rows["element"][flow.row[node]]).any()


def _previous(flow: Flow, node: int) -> int | None:
    """The last assignment to the same element before this one."""
    earlier = flow.assignments(flow.name[node])
    earlier = earlier[: np.searchsorted(earlier, node)]
    same = flow.rows["element"][flow.row[earlier]] == flow.rows["element"][flow.row[node]]
    last = int(earlier[same][-1]) if same.any() else None
    return (
        last
        if last is not None and flow.site_of(last).routine == flow.site_of(node).routine
        else None
    )


def _operands(flow: Flow, node: int, names: Names) -> dict[int, list[int]]:
    """By name, the nodes whose values a statement read."""
    site, found = flow.site_of(node), defaultdict(list)
    for name, source in flow.operands(node):
        found[name].append(source)
    for name in {names.number(read) for read in set(site.reads) - flow.outline.counters} - set(
        found
    ):
        given = flow.assignments(name)  # a subscript leaves no edge
        for last in given[: np.searchsorted(given, node)][-1:].tolist():
            whole = flow.kind[last] == Kind.INTEGER and not flow.indices(last)
            if whole and flow.site_of(last).routine == site.routine:
                found[name].append(last)
    return found
