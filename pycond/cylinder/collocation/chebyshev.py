"""Chebyshev collocation across the film and across the vapour layer."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats

# In thicknesses of the vapour layer: the top of its grid, and about where half the nodes lie.
VAPOUR_HEIGHT = 100.0
VAPOUR_MIDDLE = 5.0


@dataclass(frozen=True)
class ChebyshevGrid:
    """Nodes, and matrices that act on the values there."""

    nodes: Floats
    first: Floats  # derivative
    second: Floats
    integral: Floats  # from the first node to each node
    oversample: Floats  # the interpolant on a finer grid

    @property
    def size(self) -> int:
        return len(self.nodes)


Grid = ChebyshevGrid  # its released name


@cache
def film_grid(degree: int) -> ChebyshevGrid:
    """The interval from the wall, 0, to the interface, 1.

    >>> grid = film_grid(8)
    >>> print(f"{grid.integral[-1] @ grid.nodes**3:.12f}")
    0.250000000000
    """
    points = _lobatto(degree)
    to_series = np.linalg.inv(chebyshev.chebvander(points, degree))

    def values(series: ArrayLike, at: Floats = points) -> Floats:
        return np.asarray(chebyshev.chebval(at, np.asarray(series)), dtype=np.float64).T

    first = values(chebyshev.chebder(to_series, scl=2))
    first -= np.diag(first.sum(axis=1))  # so that a constant's derivative is zero despite rounding
    integral = values(chebyshev.chebint(to_series, lbnd=-1, scl=0.5))
    oversample = values(to_series, _lobatto(16 * degree))
    return ChebyshevGrid((points + 1) / 2, first, first @ first, integral, oversample)


@cache
def vapour_grid(degree: int) -> ChebyshevGrid:
    """From the interface, 0, to VAPOUR_HEIGHT, stretched by z = a·x / (b − x)."""
    unit = film_grid(degree)
    pole = 1 + VAPOUR_MIDDLE / VAPOUR_HEIGHT
    nodes = VAPOUR_MIDDLE * unit.nodes / (pole - unit.nodes)
    stretch = VAPOUR_MIDDLE * pole / (pole - unit.nodes) ** 2
    first = unit.first / stretch[:, None]
    return ChebyshevGrid(nodes, first, first @ first, unit.integral * stretch, unit.oversample)


def _lobatto(degree: int) -> Floats:
    return -np.cos(np.pi * np.arange(degree + 1) / degree)
