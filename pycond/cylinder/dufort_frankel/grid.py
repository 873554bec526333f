"""The grids that the scheme accepts, and the angles of their planes."""

import math
from functools import cache
from numbers import Integral
from typing import NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.cylinder.marching import Intervals as Intervals
from pycond.cylinder.problem import Shear

Grid = Intervals  # its released name


class GridLimits(NamedTuple):
    """The least and the most of each."""

    n_omega: tuple[int, int]
    n_phi: tuple[int, int]
    product: tuple[int, int]


# The largest product takes the tuned kernel a few seconds.
GRID_LIMITS = GridLimits(n_omega=(4, 1000), n_phi=(36, 10_000_000), product=(144, 1_000_000_000))
# As does this one the two-phase march, which has five times the nodes and is implicit.
_TWO_PHASE_LIMITS = GRID_LIMITS._replace(product=(144, 10_000_000))

# DuFort–Frankel adds an error of about 0.7·(n_omega/n_phi)² to the mean: 0.04% at this ratio.
CONSISTENT_RATIO = 40


def check_grid(grid: Intervals, shear: Shear = "asymptotic") -> Intervals:
    if not all(isinstance(count, int | Integral) for count in grid):
        raise InputError(f"grid: n_omega and n_phi must be whole numbers, not {grid}")
    n_omega, n_phi = map(int, grid)
    counts = {"n_omega": n_omega, "n_phi": n_phi, "n_omega × n_phi": n_omega * n_phi}
    limits = _TWO_PHASE_LIMITS if shear == "two-phase" else GRID_LIMITS
    for (name, count), (least, most) in zip(counts.items(), limits, strict=True):
        if not least <= count <= most:
            raise InputError(f"grid: {name} must be from {least:,} to {most:,}, not {count:,}")
    return n_omega, n_phi


def is_consistent(grid: Intervals) -> bool:
    return grid[1] >= CONSISTENT_RATIO * grid[0]


def angle(xi: float) -> float:
    """φ in radians at the fraction `xi` of the planes: tan(φ/2) = 2ξ/(1 − ξ²)²."""
    return 2 * math.atan2(2 * xi, (1 - xi * xi) ** 2)


@cache
def degree_fractions() -> Floats:
    """ξ at 0°, 1°, … 179°, by bisection."""
    tangent = np.tan(np.radians(np.arange(180)) / 2)
    xi = np.zeros(180)
    for bit in range(1, 53):
        trial = xi + 0.5**bit
        xi = np.where(2 * trial <= tangent * (1 - trial * trial) ** 2, trial, xi)
    return xi
