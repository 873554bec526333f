"""Follows one side, the guide, in the order it ran, and looks for each value on the other.

Values match by variable, element and order of occurrence. One with no counterpart is held, since it
may be a step towards a value that has one, as the partial sums of a loop are for `np.sum`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from pycond.harness.tracing.matching.cells import Entry, Queues
from pycond.harness.tracing.matching.faults import Fault, Faults
from pycond.harness.tracing.matching.formulas import is_round
from pycond.harness.tracing.matching.judge import Judge
from pycond.harness.tracing.matching.rounding import CLOSE
from pycond.harness.tracing.matching.statements import Assignment, Need

_MOST_HELD = 200_000
_NEAR = 8  # how far to look ahead again while a value is held
_WINDOWS = 16, 256, 4096, 65536
_SEARCH_BUDGET = 2 * 10**8  # values looked at out of turn


@dataclass(slots=True)
class _Held:
    """The guide's values of one cell since the last that had a counterpart."""

    first: Entry
    last: Entry
    need: Need
    agreed: int
    anchor: int
    looped: bool = False  # whether one statement gave two of them


class Walk:
    def __init__(
        self,
        ours: dict[int, Assignment],
        theirs: dict[int, Assignment],
        queues: Queues,
        judge: Judge,
    ) -> None:
        self._ours, self._theirs, self._queues, self._judge = ours, theirs, queues, judge
        self._held: dict[int, _Held] = {}
        self._totalled = bytearray(len(queues.cursors))
        self._early: dict[int, set[Assignment]] = {}  # what may yet build on a cell's last value
        self._searched = 0
        self._anchor = -1  # the position of the other side's last value that agreed
        self.agreed = 0
        self.faults = Faults(ours, theirs)

    def step(self, statement: Assignment, ours: Entry, cell: int) -> None:
        held = self._held.get(cell)
        if held and not self._may_follow(held, statement, ours):
            self._give_up(cell, held)
            held = None
        head = self._head(statement, cell)
        if (
            self._is_idle(statement, head, cell)
            and not held
            and self._repeats(statement, ours, head, cell, held, idle=True)
        ):
            return
        if head and self._judge.agrees(statement, ours, head):
            if statement.surplus < 0:
                head = self._own_counterpart(statement, ours, head, cell)
            self._accept(statement, ours, head, cell, held)
        elif not (
            self._repeats(statement, ours, head, cell, held)
            or (head and self._skip_to(statement, ours, head, cell, held))
            or (head and self._search(statement, ours, head, cell, held))
        ):
            if head and self._judge.is_excused(ours, head):
                self._accept(statement, ours, head, cell, held)
            else:
                self._hold(statement, ours, head, cell, held)

    def is_waiting(self, position: int) -> bool:
        """Whether a value from before this position might still turn out to be wrong."""
        needed = (held for held in self._held.values() if held.need is Need.UNLESS_BUILT_ON)
        return any(held.first.position < position for held in needed)

    def finish(
        self, starts: Sequence[int], done: Sequence[bool], *, ours_ended: bool, theirs_ended: bool
    ) -> None:
        """Settle the variables that are `done`. `starts` holds the first cell of each."""
        for cell, held in list(self._held.items()):
            statement, spare = self._ours[held.last.site], self._first_needed(cell, _NEAR)
            head = spare or self._queues.peek(cell)
            if not done[statement.variable.number] or (held.need is Need.NONE and not spare):
                continue
            hidden = head and self._theirs[head.site].absorbs(statement)
            if (ours_ended or (head and not hidden)) and (theirs_ended or head):
                self._give_up(cell, held)
        for number, (first, last) in enumerate(pairwise(starts)):
            cells = self._queues.unfinished(first, last) if ours_ended and done[number] else ()
            if extra := next(filter(None, map(self._first_needed, map(int, cells))), None):
                self.faults.add(Fault("extra", None, extra, self.agreed, extra.position))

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

    def _own_counterpart(self, statement: Assignment, ours: Entry, head: Entry, cell: int) -> Entry:
        """The same from the other side: the head may agree only because the next changed little."""
        own, following = self._theirs[head.site], self._queues.peek(cell, 1)
        if not following or following.site == head.site:
            return head
        successor = self._theirs[following.site]
        copied = (
            head.block
            and own.copy
            and statement.partners[successor] >= statement.partners[own]
            and not (statement.copy or statement.constant)
        )
        if not (
            (copied or successor in own.successors)
            and self._judge.agrees(statement, ours, following)
        ):
            return head
        self._queues.advance(cell, 1)
        return following

    def _may_follow(self, held: _Held, statement: Assignment, ours: Entry) -> bool:
        if held.need is Need.UNLESS_BUILT_ON:
            return statement.continues
        return held.need is Need.NONE or held.last.site != ours.site or statement.updates

    def _accept(
        self, statement: Assignment, ours: Entry, theirs: Entry, cell: int, held: _Held | None
    ) -> None:
        partner = self._theirs[theirs.site]
        absorbed = partner.absorbs(statement)
        self._totalled[cell] = absorbed and not partner.updates
        if statement.successors and len(self._early) < _MOST_HELD:
            self._early[cell] = statement.successors
        if held:
            del self._held[cell]
            if held.last.site != ours.site and statement.continues:
                self._ours[held.last.site].successors.add(statement)
            statement.is_summed |= absorbed and held.last.site == ours.site
            again = held.looped or held.last.site == ours.site
            if held.need is Need.UNLESS_BUILT_ON and again and not absorbed:
                self.faults.add(Fault("missing", held.first, None, held.agreed, held.anchor))
        # Zeros and ones agree by chance, so they prove nothing about which statement is which.
        sure = (
            not statement.surplus
            or not is_round(ours.value)
            or (statement.constant and partner.constant)
        )
        if sure:
            statement.partners[partner] += 1
            if statement not in partner.partners:
                partner.partners[statement] = 1
        self._judge.accept(statement, ours, theirs, sure=not (absorbed and statement.continues))
        self._queues.advance(cell, 1)
        self.agreed += 1
        self._anchor = theirs.position
        if theirs.position in self.faults.against:
            self.faults.clear(theirs)

    def _repeats(
        self,
        statement: Assignment,
        ours: Entry,
        head: Entry | None,
        cell: int,
        held: _Held | None,
        *,
        idle: bool = False,
    ) -> bool:
        """Whether the other side holds this value already."""
        mirrored = bool(head) and self._theirs[head.site] in statement.partners  # type: ignore[union-attr]
        if taken := self._queues.peek(cell, -1):
            partner = self._theirs[taken.site]
            moved = held and held.need is Need.UNLESS_BUILT_ON
            idle |= not moved and statement.may_repeat(ours.block, partner in statement.partners)
            summed = (
                statement.continues
                and partner.absorbs(statement)
                and (self._totalled[cell] or partner.updates)
            )
            # A starting value is no repeat of the last total, even if that was the same.
            restarts = statement.constant and partner.opaque and not ours.rank
            if (idle or summed) and not restarts and self._judge.agrees(statement, ours, taken):
                self._held.pop(cell, None)
                self._judge.accept(statement, ours, taken, sure=False)
                return True
        blank = ours.rank and not ours.value and statement.constant and not taken
        if (ours.value in statement.fills and not mirrored and not statement.updates) or blank:
            self._held.pop(cell, None)
            return True
        return False

    def _their_need(
        self, theirs: Entry, before: Entry | None, statement: Assignment | None
    ) -> Need:
        own = self._theirs[theirs.site]
        if before:
            allowed = CLOSE[before.kind] * abs(before.value) + own.variable.slack
            same = theirs.value == before.value or abs(theirs.value - before.value) <= allowed
            summed = any(partner.absorbs(own) for partner in own.partners)
            if same and (summed or own.may_repeat(theirs.block, bool(own.partners))):
                return Need.NONE
        elif theirs.rank and own.constant and (not theirs.value or theirs.value in own.fills):
            return Need.NONE
        if theirs.value in own.fills and own.constant:
            return Need.NONE
        return own.need(theirs.rank, theirs.block, statement in own.partners)

    def _skip_to(
        self, statement: Assignment, ours: Entry, head: Entry, cell: int, held: _Held | None
    ) -> bool:
        """Pass over values that the other side alone has, if one that agrees follows them."""
        if self._sums_up(head, statement):
            return False
        before, ahead, notable, seen = self._queues.peek(cell, -1), 0, None, set()
        while (following := self._queues.peek(cell, ahead + 1)) and (ahead < _NEAR or not held):
            own, successor = self._theirs[head.site], self._theirs[following.site]
            need, absorbed = self._their_need(head, before, statement), statement.absorbs(own)
            if need is not Need.NONE:
                seen.add(head.site)
                notable = notable or head
                if following.site in seen and not (absorbed and successor.continues):
                    return False
                if need is Need.UNLESS_BUILT_ON and not successor.continues:
                    return False
            before, head, ahead = (
                before if need is Need.NONE and not head.block else head,
                following,
                ahead + 1,
            )
            if self._judge.agrees(statement, ours, head):
                if notable and held and self._stand_opposite(held, notable):
                    self.faults.add(Fault("value", held.first, notable, held.agreed, held.anchor))
                if successor.continues and successor is not own:
                    own.successors.add(successor)
                self._queues.advance(cell, ahead)
                self._accept(statement, ours, head, cell, held)
                return True
        return False

    def _sums_up(self, head: Entry, statement: Assignment) -> bool:
        """Whether this statement may still be on its way to the head's value."""
        own = self._theirs[head.site]
        step = statement.updates or statement.constant or statement.extreme
        return step and own.absorbs(statement) and not (own.copy or own.constant)

    def _stand_opposite(self, held: _Held, theirs: Entry) -> bool:
        """Whether two values that were both passed over are one statement's two results."""
        ours, own = self._ours[held.first.site], self._theirs[theirs.site]
        return held.need is not Need.NONE or own in ours.partners or (ours.given and own.constant)

    def _search(
        self, statement: Assignment, ours: Entry, head: Entry, cell: int, held: _Held | None
    ) -> bool:
        """Take a value out of turn. What it overtakes is at fault unless it is taken later."""
        if not statement.variable.any_order or statement.given:
            return False
        if held and held.need is Need.UNLESS_BUILT_ON:
            return False
        if statement.surplus > 0 and not statement.partners and ours.block == head.block:
            return False
        if self._sums_up(head, statement):
            return False
        for window in _WINDOWS[: 1 if ours.rank == head.rank > 0 else None]:
            rows = self._queues.coming(cell, window)
            self._searched += len(rows)
            ahead = self._judge.nearest(statement, ours, rows)
            found = self._queues.peek(cell, ahead)
            if found and self._judge.agrees(statement, ours, found):
                if self._their_need(head, self._queues.peek(cell, -1), statement) is not Need.NONE:
                    self.faults.overtake(Fault("extra", ours, head, self.agreed, self._anchor))
                self._queues.bring_forward(cell, ahead)
                self._accept(statement, ours, found, cell, held)
                return True
            if len(rows) < window or self._searched > _SEARCH_BUDGET:
                break
        return False

    def _hold(
        self, statement: Assignment, ours: Entry, head: Entry | None, cell: int, held: _Held | None
    ) -> None:
        self._judge.rounding.unmatched(ours.site, ours.value, ours.kind)
        partner = head and self._theirs[head.site]
        mirrored = partner in statement.partners
        absorbed = bool(partner and partner.absorbs(statement))
        need = statement.need(ours.rank, ours.block, mirrored)
        if need is Need.NONE and statement.is_temporary and not (statement.given or absorbed):
            self.faults.pass_over(Fault("missing", ours, None, self.agreed, self._anchor))
        if held and (held.need is Need.UNLESS_BUILT_ON or need is not Need.NONE):
            held.looped |= held.last.site == ours.site
            if held.need is Need.NONE and not self._ours[held.first.site].given:
                held.first, held.agreed, held.anchor = ours, self.agreed, self._anchor
            held.last, held.need = ours, max(held.need, need)
        elif len(self._held) < _MOST_HELD or (need is Need.UNLESS_BUILT_ON and not absorbed):
            held = self._held[cell] = _Held(ours, ours, need, self.agreed, self._anchor)
        else:
            return
        alone = mirrored and statement.surplus <= 0
        crowded = len(self._held) > _MOST_HELD
        if need is not Need.NONE and not absorbed and (held.looped or alone or crowded):
            self._give_up(cell, held)

    def _give_up(self, cell: int, held: _Held) -> None:
        del self._held[cell]
        head = self._first_needed(cell, _NEAR) or self._queues.peek(cell)
        ours, last = held.first, self._ours[held.last.site]
        if (
            self._totalled[cell]
            and last.updates
            and self._ours[ours.site].updates
            and (last.is_summed or held.looped or not head)
        ):
            head = self._queues.peek(cell, -1)  # the sum went on after it had met the total
        if head and self._theirs[head.site].absorbs(last):
            ours = held.last
        elif head and last.surplus > 0 and not held.looped:
            ours = min((held.first, held.last), key=lambda entry: abs(entry.value - head.value))
        self.faults.add(Fault("value" if head else "missing", ours, head, held.agreed, held.anchor))

    def _first_needed(self, cell: int, most: float = float("inf")) -> Entry | None:
        """The first value left in a cell that the guide ought to have had too."""
        ahead, before = 0, self._queues.peek(cell, -1)
        unused = before is None and cell not in self._held
        while ahead < most and (theirs := self._queues.peek(cell, ahead)):
            own = self._theirs[theirs.site]
            padding = theirs.block and own.whole and (unused or (own.opaque and not own.partners))
            if not padding and self._their_need(theirs, before, None) is not Need.NONE:
                return theirs
            ahead, before = ahead + 1, theirs
        return None
