"""The rear of the tube, past separation, where gravity alone still drains a film."""

import math

import numpy as np

from pycond.cylinder.correlations.tube import TUBE_CONSTANT
from pycond.cylinder.problem import Film, Problem

_WHOLE_BETA = math.gamma(2 / 3) ** 2 / math.gamma(4 / 3)


def whole_tube(problem: Problem, h_mean: float, end_deg: float) -> float:
    """Mean h (W/m²/K) of a tube on which Nusselt's film carries on from `end_deg` to 180°.

    `h_mean` is the heat up to `end_deg`, spread over the whole tube. In Nusselt's film the flow
    to the power 4/3 grows as ∫ sin^(1/3), whatever flow it starts from, so those powers add.
    """
    if end_deg >= 180:
        return h_mean
    wake = (still_vapour(problem) / h_mean) ** (4 / 3) * _rear_share(end_deg)
    return h_mean * math.pow(1 + wake, 3 / 4)


def wake_error(still: Problem, film: Film, end_deg: float) -> float:
    """The relative error of a wake from `end_deg`, on a tube whose `film` is known all round."""
    angles = np.append(film.phi_deg[film.phi_deg < end_deg], end_deg)
    nu_to_end = float(np.trapezoid(np.interp(angles, film.phi_deg, film.nu), angles)) / 180
    h_per_nu = still.k_l / (2 * still.radius)
    with_wake = whole_tube(still, nu_to_end * h_per_nu, end_deg)
    return abs(with_wake / (film.nu_mean_attached * h_per_nu) - 1)


def still_vapour(problem: Problem) -> float:
    """`correlations.nusselt_tube` without its checks of arrays, which would slow a sweep."""
    p = problem
    weight = p.g * p.rho_l * (p.rho_l - p.rho_v) * p.h_fg
    return TUBE_CONSTANT * math.pow(weight * p.k_l**3 / (p.mu_l * p.delta_t * 2 * p.radius), 1 / 4)


def _rear_share(phi_deg: float) -> float:
    """The share of ∫ sin^(1/3) over 0 to 180° that lies past φ: an incomplete beta function.

    It is summed here because importing SciPy's would take longer than a whole run.
    """
    if phi_deg < 90:
        return 1 - _rear_share(180 - phi_deg)
    x = math.cos(math.radians(phi_deg) / 2) ** 2
    total, term, n = 0.0, math.pow(x, 2 / 3), 0
    while term > 1e-17 * total:
        total += term / (n + 2 / 3)
        term *= x * (n + 1 / 3) / (n + 1)
        n += 1
    return total / _WHOLE_BETA
