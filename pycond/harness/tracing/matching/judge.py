"""Says whether two values agree."""

import math
from collections.abc import Iterator
from struct import Struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pycond.harness.tracing.labelled.divergence import ulps
from pycond.harness.tracing.matching.cells import Entry
from pycond.harness.tracing.matching.formulas import Ball, is_round
from pycond.harness.tracing.matching.rounding import CLOSE, EPS, SAFETY, Rounding
from pycond.harness.tracing.matching.statements import Assignment
from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.slots import Kind

_SINGLE = Struct("f")
_NO_DIGITS = 0.01  # a relative tolerance above this says little


def distance_in_ulps(reference: Any, candidate: Any, kind: int) -> float:
    arithmetic = "single" if kind == Kind.SINGLE else "double"
    return max(ulps(a, b, arithmetic) for a, b in _parts(reference, candidate))


def _parts(a: Any, b: Any) -> Iterator[tuple[float, float]]:
    yield a.real, b.real
    if isinstance(a, complex) or isinstance(b, complex):
        yield a.imag, b.imag


def _fits_single(value: Any) -> bool:
    """A port may round to REAL*4 itself, and keep the result in a double."""
    real = value.real
    return abs(real) < 1e38 and not is_round(real) and _SINGLE.unpack(_SINGLE.pack(real))[0] == real


class Judge:
    """With `ulp`, values agree within that many units of the reference's last place."""

    def __init__(self, rounding: Rounding, ulp: float | None, *, guide_is_reference: bool) -> None:
        self.rounding, self._ulp, self._guide_is_reference = rounding, ulp, guide_is_reference
        self._expected: tuple[int, Ball] = -1, (0.0, 0.0)
        self.shifts: dict[int, float] = {}  # by the other side's site: its value less the guide's
        self.vague = 0  # how many values agreed only because so few of their digits were sure

    def agrees(self, statement: Assignment, ours: Entry, theirs: Entry) -> bool:
        a, b = ours.value, theirs.value
        if not EPS[ours.kind]:
            if theirs.site in self.shifts:
                return b - a == self.shifts[theirs.site]
            return a == b or b - a in statement.variable.shifts
        if self._ulp is not None:
            return self._is_within_ulps(ours, theirs)
        if a == b or abs(a - b) <= max(CLOSE[ours.kind], CLOSE[theirs.kind]) * abs(a) < math.inf:
            return True
        if a != a or b != b:
            return a != a and b != b
        centre, radius = self.expected(statement, ours)
        if min(abs(b - centre), abs(b - a)) <= radius + CLOSE[ours.kind] * abs(a) < math.inf or (
            radius == math.inf and abs(b) < math.inf
        ):
            return True
        if _fits_single(b):
            centre, radius = self.rounding.expected(ours.site, a, ours.kind, single=True)
            return bool(abs(b - centre) <= radius)
        return False

    def expected(self, statement: Assignment, ours: Entry) -> Ball:
        if self._expected[0] == ours.position:
            return self._expected[1]
        site, value, kind = ours.site, ours.value, ours.kind
        centre, radius = self.rounding.expected(site, value, kind)
        variable = statement.variable
        if statement.extreme:
            # Among values that differ by rounding, the sides may pick different ones as largest.
            variable.slack = max(variable.slack, self.rounding.inherited(site, value, kind))
            self.rounding.slack[statement.name] = variable.slack / SAFETY
        self._expected = ours.position, (centre, radius + variable.slack)
        return self._expected[1]

    def is_excused(self, ours: Entry, theirs: Entry) -> bool:
        """A last resort for a statement whose formula turns out not to describe it."""
        facts = ours.site, ours.value, ours.kind
        if self._ulp is not None or not EPS[ours.kind] or self.rounding.is_understood(*facts):
            return False
        return abs(theirs.value - ours.value) <= self.rounding.roughly(*facts, False)[1]

    def accept(self, statement: Assignment, ours: Entry, theirs: Entry, *, sure: bool) -> None:
        """Note an agreement. If it is `sure`, an index must keep the same origin from now on."""
        a, b = ours.value, theirs.value
        if not EPS[ours.kind]:
            if sure:
                self.shifts.setdefault(theirs.site, (b - a).real)
        elif self._ulp is None:
            if self._expected[0] == ours.position:
                self.vague += self._expected[1][1] > _NO_DIGITS * statement.variable.peak > 0
            self.rounding.remember(statement.name, a, b)

    def nearest(self, statement: Assignment, ours: Entry, rows: Rows) -> int:
        """Which of these rows is most likely to agree."""
        explained = self._ulp is None and EPS[ours.kind]
        target = self.expected(statement, ours)[0] if explained else ours.value
        with np.errstate(all="ignore"):
            apart = np.abs(rows["real"] - target.real) + np.abs(rows["imag"] - target.imag)
        return int(np.nan_to_num(apart, nan=np.inf).argmin())

    def plainly_agree(self, ours: Rows, theirs: Rows) -> NDArray[np.bool_]:
        """Which values agree with no need to look at their statements."""
        a, b = (rows["real"] for rows in (ours, theirs))
        same = (a == b) & (ours["imag"] == theirs["imag"])
        if self._ulp is not None:
            same &= np.signbit(a) == np.signbit(b)
            return np.asarray(same | (np.isnan(a) & np.isnan(b)))
        close = np.array(CLOSE)
        allowed = np.maximum(close[ours["kind"]], close[theirs["kind"]]) * (close[ours["kind"]] > 0)
        with np.errstate(all="ignore"):
            apart = np.hypot(a - b, ours["imag"] - theirs["imag"])
            near = np.isfinite(apart) & (apart <= allowed * np.hypot(a, ours["imag"]))
        agree: NDArray[np.bool_] = same | near | (np.isnan(a) & np.isnan(b))
        return agree

    def _is_within_ulps(self, ours: Entry, theirs: Entry) -> bool:
        reference, candidate = (ours, theirs) if self._guide_is_reference else (theirs, ours)
        if self._ulp == 0 and EPS[theirs.kind]:
            pairs = _parts(ours.value, theirs.value)
            return all(a.hex() == b.hex() for a, b in pairs)
        return distance_in_ulps(reference.value, candidate.value, reference.kind) <= (
            self._ulp or 0
        )
