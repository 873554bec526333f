"""Looks beyond the head of a queue, for when the other side has more values or another order."""

from collections import Counter
from math import inf
from typing import NamedTuple

from pycond.harness.tracing.matching.cells import Entry, Queues
from pycond.harness.tracing.matching.judge import Judge
from pycond.harness.tracing.matching.rounding import CLOSE
from pycond.harness.tracing.matching.statements import Assignment, Need

NEAR = 8

_WINDOWS = 16, 256, 4096, 65536
_SEARCH_BUDGET = 2 * 10**8  # values looked at out of turn, after which only near ones are


class Skip(NamedTuple):
    """A value that agrees, and what was passed over to reach it."""

    found: Entry
    notable: Entry | None  # the first of them that was not needless
    overwritten: Entry | None  # one that was replaced, not built on


class Lookahead:
    def __init__(self, theirs: dict[int, Assignment], queues: Queues, judge: Judge) -> None:
        self._theirs, self._queues, self._judge = theirs, queues, judge
        self._needless: set[int] = set()  # the positions of such values that were overtaken
        self._searched = 0
        self._fruitless: Counter[Assignment] = Counter()  # searches that failed, less the others

    def need(self, theirs: Entry, before: Entry | None, statement: Assignment | None) -> Need:
        """`before` is the value that it replaces, and `statement` the guide's at this point."""
        own = self._theirs[theirs.site]
        blank = theirs.rank and not (before or theirs.value)
        if theirs.position in self._needless or (
            own.constant and (blank or theirs.value in own.fills)
        ):
            return Need.NONE
        if before:
            allowed = CLOSE[before.kind] * abs(before.value) + own.variable.slack
            if theirs.value == before.value or abs(theirs.value - before.value) <= allowed:
                summed = any(partner.absorbs(own) for partner in own.partners)
                if summed or own.may_repeat(theirs.block, bool(own.partners)):
                    return Need.NONE
        return own.need(theirs.rank, theirs.block, statement in own.partners)

    def first_needed(self, cell: int, most: float = inf, *, unused: bool = False) -> Entry | None:
        """The first value left in a cell that the guide ought to have had too.

        A statement on a whole array may well set an element that the guide leaves `unused`.
        """
        ahead, before = 0, self._queues.peek(cell, -1)
        unused = unused and not before
        while ahead < most and (theirs := self._queues.peek(cell, ahead)):
            own = self._theirs[theirs.site]
            idle = unused or (own.opaque and not own.partners)
            if not (theirs.block and own.whole and idle) and self.need(theirs, before, None):
                return theirs
            ahead, before = ahead + 1, theirs
        return None

    def own_counterpart(self, statement: Assignment, ours: Entry, head: Entry, cell: int) -> Entry:
        """The head agrees, but perhaps only because the value after it changed little."""
        own, following = self._theirs[head.site], self._queues.peek(cell, 1)
        if not following or following.site == head.site:
            return head
        successor = self._theirs[following.site]
        computed = not (statement.copy or statement.constant)
        likelier = statement.partners[successor] >= statement.partners[own]
        step = (head.block and own.copy and computed and likelier) or successor in own.successors
        if step and self._judge.agrees(statement, ours, following):
            self._queues.advance(cell, 1)
            return following
        return head

    def skip(
        self, statement: Assignment, ours: Entry, head: Entry, cell: int, most: float
    ) -> Skip | None:
        """Pass over values that the other side alone has, if one that agrees follows them."""
        before, ahead, seen = self._queues.peek(cell, -1), 1, set()
        notable = overwritten = None
        while ahead <= most and (following := self._queues.peek(cell, ahead)):
            own, successor = self._theirs[head.site], self._theirs[following.site]
            need, absorbed = self.need(head, before, statement), statement.absorbs(own)
            if need:
                seen.add(head.site)
                notable = notable or head
                if following.site in seen and not (absorbed and successor.continues):
                    return None
            if need is Need.UNLESS_BUILT_ON:
                if not successor.continues:
                    return None
                overwritten = overwritten or (None if absorbed or successor.updates else head)
            if self._judge.agrees(statement, ours, following):
                if successor.continues and successor is not own:
                    own.successors.add(successor)
                self._queues.advance(cell, ahead)
                return Skip(following, notable, overwritten)
            before = head if need or head.block else before
            head, ahead = following, ahead + 1
        return None

    def search(self, statement: Assignment, ours: Entry, head: Entry, cell: int) -> Skip | None:
        """Bring a value that agrees to the front of its queue. The head stays for later."""
        untried = not statement.partners
        # Small whole numbers agree by chance, and so may a statement that has no counterpart.
        risky = statement.variable.shifts or (statement.surplus > 0 and ours.block == head.block)
        if not statement.variable.any_order or statement.given or (untried and risky):
            return None
        if self._fruitless[statement] >= NEAR:
            return None
        for window in _WINDOWS[: 1 if ours.rank == head.rank > 0 else None]:
            rows = self._queues.coming(cell, window)
            self._searched += len(rows)
            ahead = self._judge.nearest(statement, ours, rows)
            found = self._queues.peek(cell, ahead)
            if found and self._judge.agrees(statement, ours, found):
                needed = self.need(head, self._queues.peek(cell, -1), statement)
                if not needed:
                    self._needless.add(head.position)
                self._queues.bring_forward(cell, ahead)
                self._fruitless[statement] -= 1
                return Skip(found, head if needed else None, None)
            if len(rows) < window or self._searched > _SEARCH_BUDGET:
                break
        self._fruitless[statement] += 1
        return None
