"""How far a value may be from its reference."""

import math
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pycond.core.arrays import Floats
from pycond.core.errors import InputError, unknown
from pycond.core.units import to_si


@dataclass(frozen=True, kw_only=True)
class Tolerance:
    """How far a candidate value may be from its reference.

    Parameters
    ----------
    places, rtol, atol : float, optional
        Units of the reference's last printed place, a fraction of the reference, and a distance
        in the value's own unit. They add up. With nothing set, `places` is 1.
    range_tol : float, optional
        A fraction of the range of the reference's column. It adds to those three.
    ulp : float, optional
        A second way to agree: this many representable doubles, or singles if `single` is true.

    Examples
    --------
    >>> print(Tolerance.parse("rtol=1e-6, atol=1e-12"))
    rtol 1e-06, atol 1e-12
    """

    places: float | None = None
    rtol: float | None = None
    atol: float | None = None
    ulp: float | None = None
    single: bool = False
    range_tol: float | None = None

    def __post_init__(self) -> None:
        for name, bound in self._bounds().items():
            if not 0 <= bound < math.inf:
                raise InputError(f"{name} must be finite and at least 0, not {bound}")
        if self.single and self.ulp is None:
            raise InputError("single says how ULPs are counted, so it needs ulp")
        if not self._bounds():
            object.__setattr__(self, "places", 1.0)

    def _bounds(self) -> dict[str, float]:
        named = {"places": self.places, "rtol": self.rtol, "atol": self.atol, "ulp": self.ulp}
        named["range-tol"] = self.range_tol
        return {name: bound for name, bound in named.items() if bound is not None}

    def __str__(self) -> str:
        if self._bounds() == {"places": 1}:
            return "the last printed place"
        text = ", ".join(f"{name} {bound:g}" for name, bound in self._bounds().items())
        return f"{text} (single)" if self.single else text

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read settings such as "rtol=1e-6,atol=0" or "ulp=2,single"."""
        known = [item.name.replace("_", "-") for item in fields(cls)]
        bounds: dict[str, float] = {}
        single = False
        for setting in text.split(","):
            name, _, value = (part.strip() for part in setting.lower().partition("="))
            if name.replace("_", "-") not in known:
                raise unknown("tolerance", name, known)
            if name == "single" and not value:
                single = True
            elif name == "single" or not value:
                raise InputError(f"{setting!r}: write it as in rtol=1e-6 or ulp=2,single")
            else:
                bounds[name.replace("-", "_")] = to_si(value, "")
        return cls(**bounds, single=single)

    def judge(
        self, reference: Floats, candidate: Floats, unit: Floats, span: Floats | None = None
    ) -> tuple[NDArray[np.bool_], Floats]:
        """Which finite pairs agree, and the distance allowed to each.

        `unit` is the last printed place, and `span` the range of the value's column.
        """
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            size = np.abs(reference)
            allowed = (self.atol or 0) + (self.rtol or 0) * size + (self.places or 0) * unit
            if self.range_tol and span is not None:
                allowed += self.range_tol * span
            # Both decimals were rounded to binary: 1.235 − 1.234 comes out above 0.001.
            grain = np.spacing(np.maximum(size, np.abs(candidate)))
            slack = np.where(allowed >= grain, grain + 4 * np.spacing(allowed), 0)
            agrees = np.abs(candidate - reference) <= allowed + np.nan_to_num(slack)
            if self.ulp is not None:
                agrees |= ulps_between(reference, candidate, self.single) <= self.ulp
                step = np.spacing(size.astype(np.float32) if self.single else size)
                allowed = np.fmax(allowed, self.ulp * step.astype(np.float64))
        return agrees, allowed


def ulps_between(first: Floats, second: Floats, single: bool = False) -> Floats:
    """How many representable numbers apart the values are. Infinite beyond the type's range."""
    real, whole = (np.float32, np.int32) if single else (np.float64, np.int64)
    with np.errstate(over="ignore", under="ignore"):
        a, b = first.astype(real), second.astype(real)
    steps_a, steps_b = (np.abs(side).view(whole).astype(np.int64) for side in (a, b))
    across_zero = steps_a.astype(np.float64) + steps_b
    apart = np.where(np.signbit(a) == np.signbit(b), np.abs(steps_a - steps_b), across_zero)
    return np.where(np.isfinite(a) & np.isfinite(b), apart, np.inf)
