"""The places where two sides part, and which of them came first."""

import math
from collections import deque
from dataclasses import dataclass, replace
from typing import Literal

from pycond.harness.tracing.matching.cells import Entry
from pycond.harness.tracing.matching.statements import Assignment

FaultKind = Literal["value", "missing", "extra", "branch"]

_MOST_SUSPECTS = 100_000


@dataclass(frozen=True)
class Fault:
    """`missing`: the other side lacks the guide's value. `extra`: it has one more.

    `branch`: each side assigned the variable, but by statements that do not correspond.
    """

    kind: FaultKind
    ours: Entry | None
    theirs: Entry | None
    agreed: int  # how many values had agreed by then
    anchor: int  # the position that the other side had reached

    @property
    def our_time(self) -> float:
        return self.ours.position if self.ours else math.inf

    @property
    def their_time(self) -> float:
        waiting = self.theirs.position if self.theirs else math.inf
        return min(waiting, self.anchor + 0.5) if self.kind == "missing" else waiting


class Faults:
    def __init__(self, ours: dict[int, Assignment], theirs: dict[int, Assignment]) -> None:
        self._ours, self._theirs = ours, theirs
        self._found: list[Fault] = []
        self.against: dict[int, Fault] = {}  # by the position of the other side's value
        self._overtaken: set[int] = set()
        self._suspects: deque[tuple[Fault, float, float]] = deque(maxlen=_MOST_SUSPECTS)
        self.passed_over: dict[int, tuple[Fault, int]] = {}  # the first and the count, by site
        self.earliest = math.inf  # in the guide's order

    def add(self, fault: Fault) -> None:
        ours, theirs = fault.ours, fault.theirs
        if ours:
            self._ours[ours.site].variable.misses += 1
            self.earliest = min(self.earliest, ours.position)
        if ours and theirs and self._ours[ours.site].is_elsewhere(self._theirs[theirs.site]):
            fault = replace(fault, kind="branch")
        if theirs and theirs.position not in self.against:
            self.against[theirs.position] = fault
        elif not theirs:
            self._found.append(fault)
        elif ours and theirs.position in self._overtaken:
            self._found.append(replace(fault, kind="missing", theirs=None))

    def overtake(self, fault: Fault) -> None:
        if fault.theirs and self.against.setdefault(fault.theirs.position, fault) is fault:
            self._overtaken.add(fault.theirs.position)

    def suspect(self, fault: Fault, *, ours_until: float = 0, theirs_until: float = 0) -> None:
        """A value that was overwritten is at fault only if something went wrong while it stood."""
        if fault.our_time < self.earliest:
            self._suspects.append((fault, ours_until, theirs_until))

    def clear(self, theirs: Entry) -> None:
        """A value that was held to be wrong has found a counterpart after all."""
        fault = self.against.pop(theirs.position)
        if theirs.position in self._overtaken:
            self._overtaken.remove(theirs.position)
        else:
            self._found.append(replace(fault, kind="missing"))

    def pass_over(self, fault: Fault) -> None:
        if fault.ours:
            first, count = self.passed_over.get(fault.ours.site, (fault, 0))
            self.passed_over[fault.ours.site] = first, count + 1

    def first(self, *, ours_ended: bool, theirs_ended: bool) -> Fault | None:
        """Both orders are causal, so the first fault in either has no earlier one as its cause.

        But a step that only one side takes shows late in the order of the side that lacks it.
        """
        # A statement that mostly has a counterpart is no temporary after all.
        skipped = [
            fault
            for site, (fault, count) in self.passed_over.items()
            if self._ours[site].partners.total() >= count
        ]
        faults = [
            fault
            for fault in (*self._found, *skipped, *self.against.values())
            if (theirs_ended or fault.kind != "missing" or fault.theirs)
            and (ours_ended or fault.kind != "extra")
        ]
        if not faults:
            return None
        began = min(f.our_time for f in faults), min(f.their_time for f in faults)
        faults += [
            fault
            for fault, ours_until, theirs_until in self._suspects
            if fault.our_time < began[0] < ours_until or fault.their_time < began[1] < theirs_until
        ]
        ours = min(faults, key=lambda fault: (fault.our_time, fault.their_time))
        theirs = min(faults, key=lambda fault: (fault.their_time, fault.our_time))
        if ours.kind == "missing":
            own = (fault for fault in faults if fault.kind != "missing")
            theirs = min(own, key=lambda fault: fault.their_time, default=ours)
            return theirs if theirs.their_time < ours.their_time else ours
        return theirs if theirs.theirs and theirs.kind != "missing" else ours
