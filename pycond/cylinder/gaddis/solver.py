"""Sum the series to a chosen order, over the range in which it has converged."""

import math

import numpy as np

from pycond.core.arrays import whole
from pycond.core.errors import SolverError
from pycond.cylinder.collocation.chebyshev import film_grid
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.collocation.threads import one_blas_thread
from pycond.cylinder.gaddis.convergence import radius_of_convergence, remainder
from pycond.cylinder.gaddis.expansion import Expansion, expand
from pycond.cylinder.gaddis.series import Series
from pycond.cylinder.problem import PROFILE_DEGREES, Film, Problem, Shear

DEFAULT_ORDER = 20
MAX_ORDER = 30

_COMPUTED_ORDER = 36  # the terms beyond the chosen order measure its error
_FINE, _COARSE = (28, 72), (20, 52)  # polynomial degrees across the film and the vapour
_RANGE_TOLERANCE = 1e-3  # on the local Nu, thickness and flow
_RADIUS_MARGIN = 0.95  # the radius is itself an estimate


@one_blas_thread()
def solve(problem: Problem, order: int = DEFAULT_ORDER, shear: Shear = "two-phase") -> Film:
    """Solve the film on one tube as a power series in the angle φ from the top.

    Parameters
    ----------
    problem : Problem
        The tube and the fluid, in SI units. The values are not checked.
    order : int
        The series for Nu ends with the term in φ^(2·order). From 0 to 30.
    shear : {"two-phase", "asymptotic"}
        The vapour's shear on the film: that of its own boundary layer, or Denny's law.

    Returns
    -------
    Film
        The film up to `end_deg`, where the omitted terms reach 0.1%. That is before any
        separation, so the mean covers only part of the tube.

    Raises
    ------
    SolverError
        With the status "no-flow", "out-of-range", "no-start" or "not-converged".

    Examples
    --------
    >>> from pycond.cylinder.problem import THESIS
    >>> print(f"{solve(THESIS).nu[90]:.2f}")
    2584.10
    """
    order = whole("order", order, 0, MAX_ORDER)
    groups, grid = Groups.of(problem, shear), film_grid(_FINE[0])
    expansion = expand(groups, shear, _COMPUTED_ORDER, *_FINE)
    nu, flow = _nusselt(groups, expansion), expansion.film_slope.apply(grid.integral[-1:])
    # The vapour can separate far from the interface, with barely a trace in the film's terms.
    outermost = expansion.vapour_slope if shear == "two-phase" else expansion.film_slope
    radius = radius_of_convergence(outermost)
    end_deg = _range(order, radius, nu, flow, expansion.thickness)
    end = math.radians(end_deg)

    mean = _mean(nu.truncated(order), end)
    coarse = _mean(_nusselt(groups, expand(groups, shear, order, *_COARSE)), end)
    grid_error = abs(coarse / mean - 1)
    if not grid_error < _RANGE_TOLERANCE:
        raise SolverError("not-converged", "the series' terms still change on the finest grid")

    degrees = np.arange(end_deg, dtype=float)
    phi = np.radians(degrees)
    d = expansion.thickness.truncated(order).at(phi)
    w = expansion.film_slope.truncated(order).at(phi) / d
    theta = expansion.theta.truncated(order).at(phi)
    return Film(
        phi_deg=degrees,
        nu=nu.truncated(order).at(phi)[:, 0],
        delta=groups.length * d[:, 0],
        profiles=tuple(
            groups.profile(angle, grid, d[angle, 0], w[angle], theta[angle])
            for angle in PROFILE_DEGREES
            if angle < end_deg
        ),
        end_deg=float(end_deg),
        separation=None,
        nu_mean_attached=mean,
        flow_end=groups.flow * end * flow.truncated(order).at(np.array([end])).item(),
        error_estimate=grid_error + remainder(nu.mean(), order, radius, np.array([end])).item(),
        warnings=(
            f"the series of order {order} holds to {_RANGE_TOLERANCE:.1%} from 0° to {end_deg}°, "
            f"where the results end; its radius of convergence is about "
            f"{math.degrees(radius):.0f}°. The spectral method goes further",
        ),
    )


def _nusselt(groups: Groups, expansion: Expansion) -> Series:
    """Equations (83) to (85)."""
    wall = film_grid(expansion.theta.terms.shape[1] - 1).first[:1]
    return groups.nusselt * (expansion.theta.apply(wall) / expansion.thickness)


def _mean(series: Series, end: float) -> float:
    return float(series.mean().at(np.array([end])).item())


def _range(order: int, radius: float, *quantities: Series) -> int:
    """The last whole degree up to which every quantity has converged."""
    phi = np.radians(np.arange(1, _RADIUS_MARGIN * math.degrees(radius)))
    converged = [remainder(series, order, radius, phi) < _RANGE_TOLERANCE for series in quantities]
    end_deg = int(np.logical_and.accumulate(np.all(converged, axis=0)).sum())
    if end_deg == 0:
        raise SolverError("not-converged", f"the series of order {order} fails within a degree")
    return end_deg
