"""The rear of the tube, past separation, where gravity alone still drains a film."""

import math

from pycond.cylinder.correlations.tube import TUBE_CONSTANT
from pycond.cylinder.problem import Problem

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
