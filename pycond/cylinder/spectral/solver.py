"""Refine the march until two resolutions agree, and report the finer."""

import math
from dataclasses import replace

import numpy as np

from pycond.core.errors import SolverError
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.collocation.threads import one_blas_thread
from pycond.cylinder.problem import PROFILE_DEGREES, Film, Problem, Shear
from pycond.cylinder.spectral.march import Resolution, SpectralMarch, march

RESOLUTIONS = (
    Resolution(12, 32, 1e-4),
    Resolution(18, 44, 1e-5),
    Resolution(26, 64, 1e-6),
    Resolution(38, 90, 3e-7),
)
_TARGET = 1e-5  # refinement stops when the mean changes by less
# A larger change on the finest grid is no result. Two sound grids can differ by up to 0.5°/180°,
# if one finds the vapour separating just before 179.5°, past which neither looks.
_WORST = 3e-3


@one_blas_thread()
def solve(problem: Problem, shear: Shear = "asymptotic") -> Film:
    """Solve the film on one tube to high accuracy, up to 180° or to separation.

    Parameters
    ----------
    problem : Problem
        The tube and the fluid, in SI units. The values are not checked.
    shear : {"asymptotic", "two-phase"}
        The vapour's shear on the film: Denny's τ = ṁ·(2U·sin φ − u), or that of the vapour's own
        boundary layer.

    Returns
    -------
    Film
        Local values at each whole degree, profiles, the mean Nu and its error estimate.

    Raises
    ------
    SolverError
        With the status "no-flow", "out-of-range", "no-start" or "not-converged".

    Examples
    --------
    >>> from pycond.cylinder.problem import THESIS
    >>> print(f"{solve(THESIS).nu_mean_attached:.2f}")
    2389.29
    """
    groups = Groups.of(problem, shear)
    coarse, best = None, None
    failures: list[SolverError] = []
    for resolution in RESOLUTIONS:
        try:
            fine = to_film(march(groups, shear, resolution))
        except SolverError as error:
            failures.append(error)
            if len(failures) == 2:  # a finer grid would only fail more slowly
                break
            continue
        if coarse is not None:
            change = abs(fine.nu_mean_attached / coarse.nu_mean_attached - 1)
            best = replace(fine, error_estimate=fine.error_estimate + change)
            if change < _TARGET:
                break
        coarse = fine
    if best is not None and best.error_estimate < _WORST:
        return best
    if failures:
        raise failures[-1]
    raise SolverError("not-converged", "the solution still changes on the finest grid")


def to_film(solution: SpectralMarch) -> Film:
    """One march in SI. Its error estimate covers only the way in which the march ended."""
    equations, (gap, separation) = solution.equations, solution.ending
    groups, grid, last = equations.groups, equations.film, solution.steps[-1]
    end = last.end if separation else math.pi
    degrees = np.arange(math.ceil(math.degrees(last.end)), dtype=float)
    states = solution.at(np.radians(degrees))
    w, theta, d = states[:, equations.w], states[:, equations.theta], states[:, equations.d.start]
    final, heat = last.states[-1], solution.heat()
    flow = last.end * final[equations.d.start] * (grid.integral[-1] @ final[equations.w])
    return Film(
        phi_deg=degrees,
        nu=equations.nusselt(states),
        delta=groups.length * d,
        profiles=tuple(
            groups.profile(angle, grid, d[angle], w[angle], theta[angle])
            for angle in PROFILE_DEGREES
            if angle < len(degrees)
        ),
        end_deg=math.degrees(end),
        separation=separation,
        nu_mean_attached=heat / end,
        flow_end=groups.flow * float(flow),
        # A wrong shear in the wake acts on that share of the heat, through that share of the flow.
        error_estimate=gap / end + (solution.wake_heat / heat) ** 2,
    )
