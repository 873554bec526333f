"""Marches both layers on one grid, with the Fortran or with its twin."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.core.native import extension
from pycond.cylinder.marching import READABLE_CODES, Intervals
from pycond.cylinder.two_phase.twin import layers_march
from pycond.cylinder.two_phase.twin.layers_model import STALLED, LayerGroups

TwinMarch = Callable[[LayerGroups, int, int, int], tuple[list[list[float]], float, int]]

# The columns of `LayerMarch.planes`. W and THETA run from the first node off the wall.
T, THICKNESS, FLUX, HEAT, PSI = range(5)
W, THETA = slice(5, None, 2), slice(6, None, 2)
# The march keeps 50 planes for each factor of e by which it nears its end: under 1,500 in all.
_MOST_KEPT = 2000


class LayerMarch(NamedTuple):
    """Every output of one march, in scaled variables."""

    planes: Floats  # a row for each that was kept, the last being where the march ended
    gap: float  # in t = tan(φ/4), from there to separation
    status: int


def march(
    groups: LayerGroups, grid: Intervals, most_steps: int, kernel: Literal["readable", "traced"]
) -> LayerMarch:
    """By the Fortran, with the GIL released."""
    planes = np.empty((_MOST_KEPT, 5 + 2 * grid[0]))
    reached, gap, status, refused = extension().corrected_api.march_layers(
        READABLE_CODES[kernel], np.array(groups), *grid, most_steps, planes.T
    )
    if refused:
        raise InputError(f"the two-phase march cannot run on the grid {grid}")
    return LayerMarch(planes[:reached], gap, status)


def march_twin(
    groups: LayerGroups, grid: Intervals, most_steps: int, twin: TwinMarch = layers_march.march
) -> LayerMarch:
    """The same from the twin, or from a recording copy of it."""
    try:
        kept, gap, status = twin(groups, *grid, most_steps)
    except (ZeroDivisionError, ValueError):  # where the Fortran goes on with an infinity or a NaN
        kept, gap, status = [], 1.0, STALLED
    return LayerMarch(np.array(kept).reshape(-1, 5 + 2 * grid[0]), gap, status)
