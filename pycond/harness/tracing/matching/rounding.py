"""Tells rounding from error.

Two values that are close agree. If they are not, the guide's statement is worked out again from the
values that the *other* side holds for its operands. A difference that it inherited is so explained,
however large cancellation has made it, and only a statement that adds one of its own is blamed.

What the other side holds is remembered by the guide's value, not by name. That follows a value
through arguments, COMMON and EQUIVALENCE.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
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
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Kind

# By the kind of a value. A relative difference under CLOSE needs no explaining. LOOSE is what may
# have built up in a value whose history is not known.
EPS = (0.0, SINGLE_EPS, DOUBLE_EPS, 0.0)
CLOSE = (0.0, 1e-5, 1e-12, 0.0)
LOOSE = (0.0, 3e-5, 1e-10, 0.0)
SAFETY = 4

_REMEMBERED = 200_000  # values in each of two generations, about 70 MB in all
_FREE_RUNS = 16
_FAULTS = (ArithmeticError, ValueError, TypeError, LookupError, RecursionError)


class Rounding:
    """`peaks` holds the largest value of each name. `coarse` sites are single on the other side."""

    def __init__(self, outline: Outline, peaks: Mapping[str, float], coarse: set[int]) -> None:
        self._outline, self._peaks, self._coarse = outline, peaks, coarse
        self._young: dict[Any, Ball] = {}
        self._old: dict[Any, Ball] = {}
        self._named: dict[tuple[str, float], Ball] = {}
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
        self.drift: dict[str, float] = defaultdict(float)  # the largest difference, by name

    def operand(self, number: int, value: Any, kind: int) -> None:
        self._latest[number] = value, kind
        if number in self._summed and len(self._summed[number]) <= _REMEMBERED:
            self._summed[number].append((value, kind))
        if number in self._terms and self._summed[self._terms[number][0]]:
            self._totals[number] = [self._summed[term] for term in self._terms[number]]
            self._summed |= {term: [] for term in self._terms[number]}

    def remember(self, name: str, value: Any, centre: Any, radius: float) -> None:
        """The other side holds `centre` where the guide holds `value`."""
        if not (radius < math.inf and centre == centre):
            return
        known = self._young.get(value) or self._old.get(value)
        if is_round(value):
            # Many variables hold 0 or 1, and for different reasons, so these are also kept by name.
            if len(self._named) < _REMEMBERED:
                self._named[name, value] = _hull(self._named.get((name, value)), centre, radius)
            known, radius = known or (value, 0.0), 0.0
        self._young[value] = _hull(known, centre, radius) if known else (centre, radius)
        if len(self._young) > _REMEMBERED:
            self._blind |= bool(self._old)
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
        drift = max(self.drift[name] for name in names)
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
        ball = self._young.get(value) or self._old.get(value)
        if ball and ball[1] and (name := self._outline.operands.get(number)):
            return self._named.get((name, value), ball)
        return ball or self._unknown(value, kind, number)

    def _unknown(self, value: Any, kind: int, number: int = -1) -> Ball:
        if self._blind:
            drift = self.drift.get(self._outline.operands.get(number, ""), 0.0)
            return value, LOOSE[kind] * abs(value) + drift
        return value, 0.0 if is_round(value) else EPS[kind] * abs(value)

    def _recorded(self, value: Any, kind: int, number: int) -> Ball:
        return (value, EPS[kind] * abs(value)) if EPS[kind] else (int(value), 0.0)

    def _either(self, value: Any, kind: int, number: int) -> Ball:
        # Not the remembered radius too: that may hold this very allowance, which would feed itself.
        own, rounding = self._recorded(value, kind, number)
        return own, abs(self._held(value, kind, number)[0] - value) + rounding


def _hull(known: Ball | None, centre: Any, radius: float) -> Ball:
    """The smallest ball that holds both."""
    apart = abs(centre - known[0]) if known else 0.0
    if not known or apart + known[1] <= radius:
        return centre, radius
    if apart + radius <= known[1]:
        return known
    wider = (apart + radius + known[1]) / 2
    return centre + (known[0] - centre) * (wider - radius) / apart, wider


def _totals(formula: Any) -> Iterator[Any]:
    if isinstance(formula, list) and formula[0] == "total":
        yield formula
    elif isinstance(formula, list):
        for part in formula[1:]:
            yield from _totals(part)
