"""When a value may go without a counterpart, because the port says the same in another way."""

from collections import Counter
from dataclasses import dataclass, field
from enum import IntEnum

from pycond.harness.tracing.matching.survey import Holding, is_whole
from pycond.harness.tracing.sites import MAIN, Site


class Need(IntEnum):
    """How much a value needs a counterpart."""

    NONE = 0  # a declared value, a copy of an array, a temporary that the other side does without
    UNLESS_REPLACED = 1  # a starting value, which the other side may skip if it is overwritten
    UNLESS_BUILT_ON = 2  # any other, though it may be a step towards a value that does agree


@dataclass(eq=False)
class MatchedVariable:
    number: int
    shown: str
    shifts: tuple[int, ...]  # how far a whole number may differ, because indices start elsewhere
    peak: float
    any_order: bool  # whether its values may come in another order
    slack: float = 0.0
    misses: int = 0


@dataclass(eq=False)
class Assignment:
    """A site, with what the walk has learnt of it."""

    site: Site
    variable: MatchedVariable
    ordinal: int  # among its side's statements for this variable
    surplus: int  # how many more of those there are than on the other side
    fills: set[float]  # what the other side allocates the variable with
    is_read: bool
    has_double: bool  # whether a statement of the other side reads just the same names
    is_summed: bool = False  # whether one value of the other side has stood for several of these
    successors: set["Assignment"] = field(default_factory=set)  # that finish what it begins
    partners: Counter["Assignment"] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        has = self.site.traits.__contains__
        self.name, self.updates = self.site.name.variable, has("updates")
        self.constant, self.guarded, self.opaque = has("constant"), has("guarded"), has("opaque")
        self.given, self.copy, self.whole = has("given"), has("copy"), has("whole")
        self.extreme = has("extreme") and not (self.constant or self.updates)
        self.continues = self.updates or self.guarded  # it builds on the value before
        self._idles = has("choice") or self.guarded or self.constant or self.given or self.copy

    def absorbs(self, other: "Assignment") -> bool:
        """Whether one of its values may stand for a whole run of the other's, as a sum does."""
        closed_form = other.updates and not self.updates and (self.opaque or self.surplus < 0)
        return closed_form or (self.opaque and not other.opaque)

    def may_lead_to(self, other: "Assignment") -> bool:
        """Whether it may be a step on the way to the other's value."""
        step = self.updates or self.constant or self.extreme
        return (
            step
            and other.opaque
            and other.absorbs(self)
            and not (other.copy or other.constant or other.updates)
        )

    def may_follow(self, need: Need, last: "Assignment") -> bool:
        """Whether it can excuse a value of `last` that has had no counterpart."""
        if need is Need.UNLESS_BUILT_ON:
            return self.continues
        return need is Need.NONE or last is not self or self.updates

    def mirrors(self, other: "Assignment") -> bool:
        """Whether they have agreed before, or stand at the same place among equally many."""
        untried = not (self.surplus or self.partners or other.partners)
        return other in self.partners or (untried and self.ordinal == other.ordinal)

    def may_repeat(self, block: bool, mirrored: bool) -> bool:
        """Whether it can be passed over when it changes nothing."""
        return self._idles or block or not mirrored or any(each.guarded for each in self.partners)

    def need(self, rank: int, block: bool, mirrored: bool) -> Need:
        if self.given or (block and self.copy and self.whole and not self.constant):
            return Need.NONE
        if (self.constant and not self.guarded and not mirrored) or block:
            return Need.UNLESS_REPLACED
        inlined = self.is_scratch(rank) and not (self.updates or self.constant or self.is_patch)
        return Need.NONE if inlined else Need.UNLESS_BUILT_ON

    def is_scratch(self, rank: int) -> bool:
        """Whether the other side may do without it, as without the temporary of a swap."""
        shown = "output" in self.site.traits
        return self.surplus > 0 and not (rank or self.partners or shown)

    @property
    def is_patch(self) -> bool:
        """A conditional correction such as a clamp, which a port must not forget."""
        return self.guarded and (self.constant or not self.is_read)

    def is_elsewhere(self, other: "Assignment") -> bool:
        """Whether these are known to be different places in the two programs."""
        if other in self.partners:
            return False
        unlike = self.has_double and other.has_double and self.site.reads != other.site.reads
        if unlike or (self.partners and other.partners):
            return True
        known = bool(self.partners or other.partners)
        return known and not self.surplus and self.ordinal != other.ordinal


def assignments(
    variable: MatchedVariable, own: Holding, other: Holding, read: set[tuple[str, str]]
) -> dict[int, Assignment]:
    """`read` holds each routine and name that some other variable's statement reads."""
    ours, theirs = (
        sorted({(site.file, site.line, site.text) for site in side.sites.values()})
        for side in (own, other)
    )
    return {
        number: Assignment(
            site,
            variable,
            ours.index((site.file, site.line, site.text)),
            len(ours) - len(theirs),
            other.fills,
            site.name in read,
            any(each.reads == site.reads for each in other.sites.values()),
        )
        for number, site in own.sites.items()
    }


def comes_in_any_order(guide: Holding, other: Holding) -> bool:
    """Calls may be swapped, and a scalar's loops be made array statements.

    In the main program, a counter and an array's element keep their order.
    """
    called = any(site.name.routine != MAIN for site in guide.sites.values())
    return called or not (is_whole(guide) or guide.rank == other.rank > 0)
