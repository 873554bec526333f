"""Follows one side, the guide, in the order it ran, and looks for each value on the other.

Values match by variable, element and order of occurrence. One with no counterpart is held, since it
may be a step towards a value that has one, as the partial sums of a loop are for `np.sum`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

from pycond.harness.tracing.matching.cells import Entry, Queues
from pycond.harness.tracing.matching.faults import Fault, FaultKind, Faults
from pycond.harness.tracing.matching.formulas import is_round
from pycond.harness.tracing.matching.judge import Judge
from pycond.harness.tracing.matching.lookahead import NEAR, Lookahead
from pycond.harness.tracing.matching.statements import Assignment, Need

_MOST_HELD = 100_000


@dataclass(slots=True)
class _Held:
    """The guide's values of one cell since the last that had a counterpart."""

    first: Entry
    head: Entry | None  # what the other side had next at that point
    agreed: int
    anchor: int
    last: Entry
    need: Need
    lone: bool  # whether they are a use of a scratch variable that the other side may do without
    looped: bool = False  # whether one statement gave two of them

    def fault(self, ours: Entry, theirs: Entry | None) -> Fault:
        return Fault("value" if theirs else "missing", ours, theirs, self.agreed, self.anchor)


class Walk:
    def __init__(
        self,
        ours: dict[int, Assignment],
        theirs: dict[int, Assignment],
        queues: Queues,
        judge: Judge,
        ended: tuple[bool, bool],
    ) -> None:
        """`ended` says whether the guide, and the other side, ran to its end."""
        self._ours_ended, self._theirs_ended = ended
        self._ours, self._theirs, self._queues, self._judge = ours, theirs, queues, judge
        self._ahead = Lookahead(theirs, queues, judge)
        self._held: dict[int, _Held] = {}
        self._totalled = bytearray(len(queues.cursors))  # whether a cell's sum has met its total
        self._early: dict[int, set[Assignment]] = {}  # what may yet build on a cell's last value
        self._anchor = -1  # the position of the other side's last value that agreed
        self.agreed = 0
        self.faults = Faults(ours, theirs)

    def step(self, statement: Assignment, ours: Entry, cell: int) -> None:
        held = self._held.get(cell)
        if held and not statement.may_follow(held.need, self._ours[held.last.site]):
            self._give_up(cell, held)
            held = None
        head = self._head(statement, cell)
        idle = self._is_idle(statement, head, cell) and not held
        if idle and self._repeats(statement, ours, head, cell, idle=True):
            return
        if head and self._judge.agrees(statement, ours, head):
            if statement.surplus < 0:
                head = self._ahead.own_counterpart(statement, ours, head, cell)
            self._accept(statement, ours, head, cell)
        elif not self._repeats(statement, ours, head, cell, idle=False):
            found = head and self._look_ahead(statement, ours, head, cell)
            if found:
                self._accept(statement, ours, found, cell)
            else:
                self._hold(statement, ours, head, cell)

    @property
    def busy(self) -> Collection[int]:
        """The cells that hold values which have had no counterpart yet."""
        return self._held.keys()

    def pass_settled(self, position: int) -> None:
        self.agreed += 1
        self._anchor = position

    def is_waiting(self, position: int) -> bool:
        """Whether a value from before this position might still turn out to be wrong."""
        needed = (held for held in self._held.values() if held.need is Need.UNLESS_BUILT_ON)
        return any(held.first.position < position for held in needed)

    def finish(self, starts: Sequence[int], done: Sequence[bool]) -> Fault | None:
        """Settle the variables that are `done`, whose first cells are `starts`."""
        ours_ended, theirs_ended = self._ours_ended, self._theirs_ended
        for cell, held in list(self._held.items()):
            statement, left = self._ours[held.last.site], self._ahead.first_needed(cell, NEAR)
            head = left or self._queues.peek(cell)
            if done[statement.variable.number] and (held.need or left):
                plain = head and not self._theirs[head.site].absorbs(statement)
                if (ours_ended or plain) and (theirs_ended or head):
                    self._give_up(cell, held)
        for number, (first, last) in enumerate(pairwise(starts)):
            cells = self._queues.unfinished(first, last) if ours_ended and done[number] else ()
            extras = (self._ahead.first_needed(int(cell), unused=True) for cell in cells)
            if extra := next(filter(None, extras), None):
                self.faults.add(Fault("extra", None, extra, self.agreed, extra.position))
        return self.faults.first(ours_ended=ours_ended, theirs_ended=theirs_ended)

    def _head(self, statement: Assignment, cell: int) -> Entry | None:
        """The value that is next in turn. A sum that has met its total gets no second one."""
        head = self._queues.peek(cell)
        if not (statement.updates or statement.extreme):
            self._totalled[cell] = False
        elif head and self._totalled[cell] and (statement.is_summed or statement.extreme):
            taken = self._queues.peek(cell, -1)
            return None if taken and taken.site == head.site else head
        return head

    def _is_idle(self, statement: Assignment, head: Entry | None, cell: int) -> bool:
        """Whether the other side may well lack this value.

        Where values are zeros, noise or settled, it would agree with the head and take its place.
        """
        if statement.extreme or (self._early and statement in self._early.pop(cell, ())):
            return True
        filled = statement.constant and statement.surplus > 0 and bool(statement.fills)
        return filled and not (head and self._theirs[head.site].constant)

    def _repeats(
        self, statement: Assignment, ours: Entry, head: Entry | None, cell: int, *, idle: bool
    ) -> bool:
        """Whether the other side holds this value already, by assignment or by allocation."""
        mirrored = head is not None and statement.mirrors(self._theirs[head.site])
        if taken := self._queues.peek(cell, -1):
            partner, held = self._theirs[taken.site], self._held.get(cell)
            if not (held and held.need is Need.UNLESS_BUILT_ON):
                idle |= statement.may_repeat(ours.block, mirrored or partner in statement.partners)
            if statement.continues and partner.absorbs(statement):
                idle |= bool(self._totalled[cell]) or partner.updates
            # A starting value is no repeat of the last total, even if that was the same.
            restarts = statement.constant and partner.opaque and not ours.rank
            if idle and not restarts and self._judge.agrees(statement, ours, taken):
                self._held.pop(cell, None)
                self._judge.accept(statement, ours, taken, sure=False)
                return True
        blank = ours.rank and statement.constant and not (ours.value or taken or statement.fills)
        if blank or (ours.value in statement.fills and not (mirrored or statement.updates)):
            self._held.pop(cell, None)
            return True
        return False

    def _look_ahead(
        self, statement: Assignment, ours: Entry, head: Entry, cell: int
    ) -> Entry | None:
        held = self._held.get(cell)
        if statement.may_lead_to(self._theirs[head.site]):
            return None
        if skip := self._ahead.skip(statement, ours, head, cell, NEAR if held else inf):
            if held and skip.notable:  # both sides passed one over: are they one statement's?
                first, own = self._ours[held.first.site], self._theirs[skip.notable.site]
                if held.need or own in first.partners or (first.given and own.constant):
                    self.faults.add(held.fault(held.first, skip.notable))
            if skip.overwritten:
                self.faults.suspect(
                    self._now("value", ours, skip.overwritten), theirs_until=skip.found.position
                )
            return skip.found
        waiting = held and held.need is Need.UNLESS_BUILT_ON
        if not waiting and (skip := self._ahead.search(statement, ours, head, cell)):
            if skip.notable:
                self.faults.overtake(self._now("extra", ours, head))
            return skip.found
        return head if self._judge.is_excused(ours, head) else None

    def _accept(self, statement: Assignment, ours: Entry, theirs: Entry, cell: int) -> None:
        partner = self._theirs[theirs.site]
        absorbed = partner.absorbs(statement)
        self._totalled[cell] = absorbed and not partner.updates
        if statement.successors and len(self._early) < _MOST_HELD:
            self._early[cell] = statement.successors
        if held := self._held.pop(cell, None):
            self._release(held, statement, ours, absorbed=absorbed)
        # Zeros and ones agree by chance, so they prove nothing about which statement is which.
        if not (statement.surplus and is_round(ours.value)) or (
            statement.constant and partner.constant
        ):
            statement.partners[partner] += 1
            if statement not in partner.partners:
                partner.partners[statement] = 1
        self._judge.accept(statement, ours, theirs, sure=not (absorbed and statement.continues))
        self._queues.advance(cell, 1)
        self.agreed += 1
        self._anchor = theirs.position
        if theirs.position in self.faults.against:
            self.faults.clear(theirs)

    def _release(self, held: _Held, statement: Assignment, ours: Entry, *, absorbed: bool) -> None:
        """A later value has agreed. Were those before it steps on the way?"""
        last = self._ours[held.last.site]
        statement.is_summed |= absorbed and last is statement
        if last is not statement and statement.continues:
            last.successors.add(statement)
        if held.need is Need.UNLESS_BUILT_ON and not absorbed:
            if held.looped or last is statement:
                self.faults.add(held.fault(held.first, None))
            elif not statement.updates:
                self.faults.suspect(held.fault(held.first, held.head), ours_until=ours.position)

    def _hold(self, statement: Assignment, ours: Entry, head: Entry | None, cell: int) -> None:
        self._judge.rounding.unmatched(ours.site, ours.value, ours.kind)
        held, partner = self._held.get(cell), head and self._theirs[head.site]
        mirrored = partner in statement.partners
        absorbed = bool(partner and partner.absorbs(statement))
        need = statement.need(ours.rank, ours.block, mirrored)
        if not (need or statement.given or absorbed or ours.rank):
            self.faults.pass_over(self._now("missing", ours, None))
        if held and (held.need is Need.UNLESS_BUILT_ON or need):
            held.looped |= held.last.site == ours.site
            if not (held.need or self._ours[held.first.site].given):
                held.first, held.agreed, held.anchor = ours, self.agreed, self._anchor
            held.last, held.need = ours, max(held.need, need)
            held.lone &= statement.is_scratch(ours.rank)
        elif len(self._held) < _MOST_HELD or (need is Need.UNLESS_BUILT_ON and not absorbed):
            lone = statement.is_scratch(ours.rank) and not statement.updates
            held = self._held[cell] = _Held(ours, head, self.agreed, self._anchor, ours, need, lone)
        else:
            return
        hopeless = held.looped or (mirrored and statement.surplus <= 0)
        if need and not (absorbed or held.lone) and (hopeless or len(self._held) > _MOST_HELD):
            self._give_up(cell, held)

    def _give_up(self, cell: int, held: _Held) -> None:
        ours, last = held.first, self._ours[held.last.site]
        head, needed = self._queues.peek(cell), self._ahead.first_needed(cell, NEAR)
        # A needless head is blamed if it is this statement's own, or if nothing else can be.
        own = head and self._theirs[head.site].site.reads == self._ours[ours.site].site.reads
        if not own and (needed or not self._theirs_ended):
            head = needed
        del self._held[cell]
        went_on = self._totalled[cell] and last.updates and self._ours[ours.site].updates
        if went_on and (last.is_summed or held.looped or not head):
            head = self._queues.peek(cell, -1)  # the total that it passed on its way
        if head and self._theirs[head.site].absorbs(last):
            ours = held.last
        elif head and last.surplus > 0 and not held.looped:
            ours = min((held.first, held.last), key=lambda entry: abs(entry.value - head.value))
        fault = held.fault(ours, head)
        if held.lone and last.updates:
            self.faults.overtake(fault)
            self.faults.pass_over(replace(fault, kind="missing", ours=held.last, theirs=None))
        else:
            self.faults.add(fault)

    def _now(self, kind: FaultKind, ours: Entry, theirs: Entry | None) -> Fault:
        return Fault(kind, ours, theirs, self.agreed, self._anchor)
