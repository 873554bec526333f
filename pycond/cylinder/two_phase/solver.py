"""From a problem in SI to the two-phase march, and back."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.native import Backend
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.marching import Intervals, Mean
from pycond.cylinder.problem import PROFILE_DEGREES, Film, Problem, Profile
from pycond.cylinder.two_phase.kernels import (
    FLUX,
    THETA,
    THICKNESS,
    LayerMarch,
    T,
    W,
)
from pycond.cylinder.two_phase.refinement import LayerAnswer, answer
from pycond.cylinder.two_phase.twin.layers_model import LayerGroups


def solve(problem: Problem, grid: Intervals | None, backend: Backend) -> Film:
    scales = Groups.of(problem, "two-phase")
    found = answer(layer_groups(scales), grid, backend)
    mean = _mean(scales, found)
    degrees = np.arange(math.ceil(mean.end_deg), dtype=float)
    # Each march is read at the same fractions of its own end, so that their singularities meet.
    *coarse, fine = (_read(march, end, degrees / mean.end_deg) for march, end in found.marches)
    local = fine[:, [THICKNESS, FLUX]]
    if coarse:
        # Richardson's rule on the logarithms, which keeps both positive next to separation.
        local *= np.cbrt(local / coarse[0][:, [THICKNESS, FLUX]])
    delta, nu = local[:, 0] * scales.length, local[:, 1] * scales.nusselt
    profiles = tuple(
        _profile(scales, degree, delta[degree], fine[degree])
        for degree in PROFILE_DEGREES
        if degree < len(degrees)
    )
    return Film(phi_deg=degrees, nu=nu, delta=delta, profiles=profiles, **mean._asdict())


def solve_many(
    problems: Sequence[Problem], grids: Sequence[Intervals | None], threads: int, backend: Backend
) -> list[Mean | SolverError]:
    def solve_one(case: tuple[Problem, Intervals | None]) -> Mean | SolverError:
        try:
            scales = Groups.of(case[0], "two-phase")
            return _mean(scales, answer(layer_groups(scales), case[1], backend))
        except SolverError as error:
            return error.with_traceback(None)

    cases = list(zip(problems, grids, strict=True))
    if threads == 1:
        return list(map(solve_one, cases))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(solve_one, cases))


def layer_groups(scales: Groups) -> LayerGroups:
    return LayerGroups(*(getattr(scales, name) for name in LayerGroups._fields))


def _mean(scales: Groups, found: LayerAnswer) -> Mean:
    return Mean(
        nu_mean_attached=found.heat / found.end * scales.nusselt,
        end_deg=math.degrees(found.end),
        separation=found.separation,
        flow_end=found.psi * scales.flow,
        error_estimate=found.error,
        warnings=found.warnings,
    )


def _read(march: LayerMarch, end: float, fractions: Floats) -> Floats:
    """The planes at these fractions of the angle `end`. Past the last one, its own values.

    Each comes from the cubic through the four nearest in √(end − φ), in which separation is
    smooth. SciPy's splines take a hundred times longer to import than the case takes to solve.
    """
    nodes = -np.sqrt(end - 4 * np.arctan(march.planes[:, T]))
    wanted = np.minimum(-np.sqrt(end * (1 - fractions)), nodes[-1])
    rows = np.clip(np.searchsorted(nodes, wanted) - 2, 0, len(nodes) - 4) + np.arange(4)[:, None]
    near = nodes[rows]
    others = near[[[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]]]
    weights = ((wanted - others) / (near[:, None] - others)).prod(axis=1)
    return np.asarray(np.einsum("ra,rac->ac", weights, march.planes[rows]))


def _profile(scales: Groups, degree: int, delta: float, plane: Floats) -> Profile:
    speed = scales.velocity * 4 * math.tan(math.radians(degree) / 4)
    u, theta = np.zeros((2, len(plane[W]) + 1))
    u[1:], theta[1:] = speed * plane[W], plane[THETA]
    theta[-1] = 1.0
    return Profile(degree, np.arange(len(u)) / (len(u) - 1) * delta, u, theta)
