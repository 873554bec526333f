"""A coolant that warms along the tube: its log-mean difference, and how far that holds."""

import math
from typing import NamedTuple


class Ends(NamedTuple):
    """What one mean film leaves out."""

    inlet_drop: float  # K, across the film where the coolant enters
    shortfall: float  # the share of the duty that the log-mean misses


def log_mean(inlet: float, outlet: float) -> float:
    """Of the two differences from saturation, which are above zero."""
    if inlet == outlet:
        return inlet
    return (inlet - outlet) / math.log1p((inlet - outlet) / outlet)


def ends(inlet: float, outlet: float, drop: float) -> Ends:
    """Given the two differences, and the `drop` across the film at their log-mean.

    The log-mean is exact for a constant overall coefficient, but a film's h rises as the coolant
    warms. With Nusselt's flux, which goes as drop^(3/4), the area ∫ dθ/flux has a closed form.
    """
    mean = log_mean(inlet, outlet)
    if inlet == outlet:
        return Ends(drop, 0.0)
    share = min(drop / mean, 1.0)
    first, last = _fourth_root(inlet / mean, share), _fourth_root(outlet / mean, share)
    area = 4 * share * (first - last) + 3 * (1 - share) * math.log(first / last)
    return Ends(drop * first**4, 1 - area * mean / (inlet - outlet))


def _fourth_root(difference: float, share: float) -> float:
    """x in share·x⁴ + (1 − share)·x³ = difference: the local drop is x⁴ times the mean one."""
    x = max(math.pow(difference, 1 / 3), math.pow(difference, 1 / 4))
    # From above the root of a convex function, Newton's method falls until rounding stops it.
    while True:
        excess = x**3 * (share * x + 1 - share) - difference
        following = x - excess / (x**2 * (4 * share * x + 3 * (1 - share)))
        if not following < x:
            return x
        x = following
