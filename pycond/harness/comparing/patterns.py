"""Explains differences that have one cause: a constant factor or a constant offset."""

import math

import numpy as np

from pycond.core.arrays import Floats

_FAMILIAR_FACTORS = {
    -1.0: "the sign is reversed",
    math.pi / 180: "radians for degrees?",
    180 / math.pi: "degrees for radians?",
    **dict.fromkeys((1e-6, 1e-3, 1e3, 1e6), "another unit?"),
}
_FAMILIAR_OFFSETS = {273.15: "kelvin for °C?", -273.15: "°C for kelvin?"}


def constant_cause(
    reference: Floats, candidate: Floats, noise: tuple[Floats, Floats]
) -> str | None:
    """Describe candidate = k·reference or reference + b, if either holds for every pair.

    `noise` is how far each side may be from its true value. The pairs allow an interval of k
    each, and a common k exists if those intervals overlap; likewise for b.
    """
    with np.errstate(all="ignore"):
        own = noise[0] + 4 * np.spacing(np.abs(reference))
        other = noise[1] + 4 * np.spacing(np.abs(candidate))
        if len(reference) < 3 or not np.ptp(reference):
            return None
        sized = np.abs(reference) > 2 * own
        ratio = candidate[sized] / reference[sized]
        spread = (other[sized] + np.abs(ratio) * own[sized]) / (np.abs(reference) - own)[sized]
        factor = _common(ratio, spread, 1.0) if sized.any() and np.ptp(reference[sized]) else None
        if factor is not None:
            rest = np.abs(candidate - factor * reference) <= other + abs(factor) * own
            if rest[~sized].all():
                return f"candidate = reference × {_named(factor, _FAMILIAR_FACTORS)}"
        offset = _common(candidate - reference, own + other, 0.0)
    if offset is None:
        return None
    size = _named(offset, _FAMILIAR_OFFSETS).removeprefix("-")
    return f"candidate = reference {'+' if offset > 0 else '-'} {size}"


def _common(centres: Floats, radii: Floats, neutral: float) -> float | None:
    """The shortest decimal inside every interval, if they all exclude doing nothing."""
    low, high = float(np.max(centres - radii)), float(np.min(centres + radii))
    middle = (low + high) / 2
    # An effect hardly above the noise would fit any pattern.
    if not (low <= high and math.isfinite(middle)) or abs(middle - neutral) < 2 * (high - low):
        return None
    if np.count_nonzero(np.abs(centres - neutral) > radii) < 2:
        return None
    shortened = (float(f"{middle:.{digits}g}") for digits in range(1, 17))
    return next((value for value in shortened if low <= value <= high), middle)


def _named(value: float, familiar: dict[float, str]) -> str:
    hints = [hint for known, hint in familiar.items() if math.isclose(value, known, rel_tol=2e-4)]
    text = f"{value!r}".removesuffix(".0")
    return f"{text} ({hints[0]})" if hints else text
