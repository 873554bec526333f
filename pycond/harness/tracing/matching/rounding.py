"""Tells rounding from error.

Two values that are close agree. If they are not, the guide's statement is worked out again from the
values that the *other* side holds for its operands. A difference that it inherited is so explained,
however large cancellation has made it, and only a statement that adds one of its own is blamed.

What the other side holds is remembered by the guide's value, not by name. That follows a value
through arguments, COMMON and EQUIVALENCE.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pycond.harness.tracing.matching.formulas import (
    DOUBLE_EPS,
    SINGLE_EPS,
    Ball,
    Evaluator,
    evaluator,
    is_round,
    total,
)
from pycond.harness.tracing.matching.survey import Holding
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Kind

# By the kind of a value. A relative difference under CLOSE needs no explaining. LOOSE is what may
# have built up in a value whose history is not known.
EPS = (0.0, SINGLE_EPS, DOUBLE_EPS, 0.0)
CLOSE = (0.0, 1e-5, 1e-12, 0.0)
LOOSE = (0.0, 3e-5, 1e-10, 0.0)
SAFETY = 4

_REMEMBERED = 150_000  # values in each of two generations, about 60 MB in all
_FREE_RUNS = 16
_FAULTS = (ArithmeticError, ValueError, TypeError, LookupError, RecursionError)

_Known = tuple[Any, float, float]  # a centre, its spread and its doubt


class Rounding:
    """`holdings` are the guide's variables. `coarse` sites are single on the other side."""

    def __init__(self, outline: Outline, holdings: Sequence[Holding], coarse: set[int]) -> None:
        self._outline, self._coarse = outline, coarse
        named = [(site.name.variable, each) for each in holdings for site in each.sites.values()]
        self._peaks = {name: each.peak for name, each in sorted(named, key=lambda x: x[1].peak)}
        self._vast = {name for name, each in named if each.size > _REMEMBERED / 4}
        self.slack: dict[str, float] = {}  # by name, for a largest value that either side picks
        self._generation = 0
        self._written: dict[str, int] = {}  # the generation of each name's last value
        self._young: dict[Any, _Known] = {}
        self._old: dict[Any, _Known] = {}
        self._named: dict[tuple[str, float], _Known] = {}
        self._blind = bool(outline.only or outline.untraced)  # some values come from unseen code
        self._names = {n: site.name.variable for n, site in outline.sites.items()}
        self._latest: dict[int, tuple[Any, int]] = {}
        totals = (each for site in outline.sites.values() for each in _totals(site.formula))
        self._terms = {result: numbers for _, _, result, numbers in totals}
        self._summed: dict[int, list[tuple[Any, int]]] = {
            number: [] for numbers in self._terms.values() for number in numbers
        }
        self._totals: dict[int, list[list[tuple[Any, int]]]] = {}
        self._evaluators: dict[int, Evaluator] = {}
        self._view: Callable[[Any, int, int], Ball] = self._held
        self._budgets: dict[int, tuple[int, float]] = {}
        self._drift: dict[str, float] = defaultdict(float)  # the largest difference, by name

    def operand(self, number: int, value: Any, kind: int) -> None:
        self._latest[number] = value, kind
        if number in self._summed and len(self._summed[number]) <= _REMEMBERED:
            self._summed[number].append((value, kind))
        if number in self._terms and self._summed[self._terms[number][0]]:
            self._totals[number] = [self._summed[term] for term in self._terms[number]]
            self._summed |= {term: [] for term in self._terms[number]}

    def remember(self, name: str, value: Any, centre: Any, doubt: float = 0.0) -> None:
        """The other side holds `centre`, give or take `doubt`, where the guide holds `value`.

        Unrelated quantities can have the same value, so an entry spreads to hold all their centres.
        A counterpart ends the doubt of an estimate, as when a temporary is copied to a variable.
        """
        if not (doubt < math.inf and centre == centre):
            return
        self._written[name] = self._generation
        if abs(centre - value) > self._drift[name]:
            self._drift[name] = abs(centre - value)
        known = self._young.get(value) or self._old.get(value)
        if is_round(value):
            # Many variables hold 0 or 1, and for different reasons, so these are also kept by name.
            if len(self._named) < _REMEMBERED:
                self._named[name, value] = _merged(self._named.get((name, value)), centre, doubt)
            known = known or (value, 0.0, 0.0)
        self._young[value] = _merged(known, centre, doubt) if known else (centre, 0.0, doubt)
        if len(self._young) > _REMEMBERED:
            self._generation += 1
            self._young, self._old = {}, self._young

    def unmatched(self, site: int, value: Any, kind: int) -> None:
        """Remember what the other side would hold, if it had this variable."""
        if not EPS[kind]:
            return
        centre, radius = self._evaluate(site, value, kind, self._held) or self._unknown(value, kind)
        # Bounds that feed on themselves grow exponentially where true errors do not.
        runs, budget = self._budgets.get(site, (0, 0.0))
        if radius > budget:
            if runs >= _FREE_RUNS:
                fresh = self._evaluate(site, value, kind, self._recorded)
                radius = min(radius, budget + SAFETY * (fresh[1] if fresh else radius))
            self._budgets[site] = runs + 1, radius
        self.remember(self._names[site], value, centre, radius)

    def expected(self, site: int, value: Any, kind: int, *, single: bool = False) -> Ball:
        """Where the other side's value should lie. With `single`, it may round as REAL*4 does."""
        ball = self._evaluate(site, value, kind, self._held, single)
        return (ball[0], SAFETY * ball[1]) if ball else self.roughly(site, value, kind, single)

    def inherited(self, site: int, value: Any, kind: int) -> float:
        """How far the sides may be apart here, in either direction."""
        ball = self._evaluate(site, value, kind, self._either, kind == Kind.SINGLE)
        return SAFETY * ball[1] if ball else 0.0

    def is_understood(self, site: int, value: Any, kind: int) -> bool:
        """Whether the formula gives the guide's own value. Recursion, for one, can upset that."""
        ball = self._evaluate(site, value, kind, self._recorded, True)
        return not ball or not abs(ball[0] - value) > SAFETY * ball[1] + LOOSE[1] * abs(value)

    def roughly(self, number: int, value: Any, kind: int, single: bool) -> Ball:
        """For a statement with no formula, judge by the size of what it reads."""
        site = self._outline.sites[number]
        kind = Kind.SINGLE if single or number in self._coarse else kind
        if "constant" in site.traits or "given" in site.traits:
            return value, CLOSE[kind] * abs(value)
        names = (*site.reads, site.name.variable)
        peak = max(self._peaks.get(name, 0.0) for name in names)
        drift = max(self._drift.get(name, 0.0) for name in names)
        return value, SAFETY * (LOOSE[kind] * abs(value) + SAFETY * EPS[kind] * peak + drift)

    def _evaluate(
        self,
        site: int,
        value: Any,
        kind: int,
        view: Callable[[Any, int, int], Ball],
        single: bool = False,
    ) -> Ball | None:
        formula = self._outline.sites[site].formula
        if formula is None:
            return None
        self._view = view
        try:
            if formula[0] == "same":
                return self._view(value, kind, -1)
            if site not in self._evaluators:
                self._evaluators[site] = evaluator(formula, self._leaf)
            eps = SINGLE_EPS if single or site in self._coarse else DOUBLE_EPS
            centre, radius = self._evaluators[site](eps)
            centre = centre if type(value) is complex else centre.real
            return centre, radius + eps * abs(centre)
        except _FAULTS:
            return None

    def _leaf(self, formula: Any) -> Evaluator:
        latest = self._latest
        if formula[0] == "operand":
            number = formula[1]
            return lambda eps: self._view(*latest[number], number)
        _, how, result, _ = formula

        def evaluate(eps: float) -> Ball:
            value, kind = latest[result]
            arrays = self._totals[result]
            if not EPS[kind] or not 0 < max(map(len, arrays)) <= _REMEMBERED:
                return (value, LOOSE[kind] * abs(value)) if EPS[kind] else (int(value), 0.0)
            views = [[(own, self._view(own, sort, -1)) for own, sort in a] for a in arrays]
            return total(how, value, views, eps)

        return evaluate

    def _held(self, value: Any, kind: int, number: int) -> Ball:
        if not EPS[kind]:
            return int(value), 0.0
        known, name = (
            self._young.get(value) or self._old.get(value),
            self._outline.operands.get(number),
        )
        if not known:
            unseen = self._blind or self._generation > 1
            return (
                (value, self._drift_of(name, value, kind)) if unseen else self._unknown(value, kind)
            )
        if name and (known[1] or known[2]):
            known = self._named.get((name, value), known)
        centre, radius = known[0], known[1] + known[2] + self.slack.get(name or "", 0.0)
        stale = name in self._vast or self._written.get(name or "", 0) < self._generation - 1
        if stale and self._generation > 1:  # its own entry may be gone, and this another quantity's
            radius += abs(centre - value) + self._drift_of(name, value, kind)
        return centre, radius

    def _drift_of(self, name: str | None, value: Any, kind: int) -> float:
        if name and name in self._drift and not self._blind:
            return self._drift[name] + EPS[kind] * float(abs(value))
        # An argument may be an element of any array that is too large to remember.
        drifts = (self._drift.get(each, 0.0) for each in (name or "", *self._vast))
        return max(drifts) + LOOSE[kind] * float(abs(value))

    def _unknown(self, value: Any, kind: int) -> Ball:
        return value, 0.0 if is_round(value) else EPS[kind] * abs(value)

    def _recorded(self, value: Any, kind: int, number: int) -> Ball:
        return (value, EPS[kind] * abs(value)) if EPS[kind] else (int(value), 0.0)

    def _either(self, value: Any, kind: int, number: int) -> Ball:
        # Not the remembered radius too: that may hold this very allowance, which would feed itself.
        own, rounding = self._recorded(value, kind, number)
        return own, abs(self._held(value, kind, number)[0] - value) + rounding


def _merged(known: _Known | None, centre: Any, doubt: float) -> _Known:
    if not known:
        return centre, 0.0, doubt
    middle, spread, earlier = known
    apart = abs(centre - middle)
    if not (spread or doubt) and apart <= SAFETY * earlier:
        return centre, 0.0, 0.0
    doubt = max(doubt, earlier) if doubt else 0.0
    if apart <= spread:
        return middle, spread, doubt
    wider = (apart + spread) / 2
    return centre + (middle - centre) * wider / apart, wider, doubt


def _totals(formula: Any) -> Iterator[Any]:
    if isinstance(formula, list) and formula[0] == "total":
        yield formula
    elif isinstance(formula, list):
        for part in formula[1:]:
            yield from _totals(part)
