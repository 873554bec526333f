"""What section II.2.2 of the thesis says of Gaddis' series, tried on the thesis' six cases.

It says that order 3 gives a good mean Nu, and that order 8 is needed to find the separation.
"""

import math

import numpy as np

from pycond.cylinder import spectral
from pycond.cylinder.collocation.chebyshev import vapour_grid
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.gaddis.expansion import expand
from pycond.cylinder.gaddis.solver import _FINE, _mean, _nusselt
from pycond.cylinder.problem import THESIS

DEGREES = np.arange(1, 1800) / 10


def errors(problem):
    """By order: the error of the attached film's mean Nu in %, and that of separation in degrees.

    The series separates where its vapour first flows backwards, which may be nowhere.
    """
    marched, groups = spectral.solve(problem, "two-phase"), Groups.of(problem, "two-phase")
    assert marched.separation == "vapour"
    expansion = expand(groups, "two-phase", 8, *_FINE)
    nu = _nusselt(groups, expansion)
    velocity = expansion.vapour_slope.apply(vapour_grid(_FINE[1]).oversample)
    found = {}
    for order in (3, 8):
        mean = _mean(nu.truncated(order), math.radians(marched.end_deg))
        backwards = DEGREES[velocity.truncated(order).at(np.radians(DEGREES)).min(axis=1) < 0]
        late = backwards.min(initial=math.inf) - marched.end_deg
        found[order] = 100 * (mean / marched.nu_mean_attached - 1), late
    return found


def test_gaddis_order_3_gives_the_mean_and_order_8_finds_separation_but_late():
    cases = [THESIS._replace(u_inf=u, delta_t=dt) for dt in (10, 30) for u in (2, 10, 20)]
    found = [errors(case) for case in cases]
    (mean_3, late_3), (mean_8, late_8) = (np.transpose([f[n] for f in found]) for n in (3, 8))
    print(f"\nOrder 3: mean {mean_3.round(2)} %, separation late by {late_3.round()}°")
    print(f"Order 8: mean {mean_8.round(2)} %, separation late by {late_8.round()}°")
    assert [round(mean.max(), 1) for mean in (abs(mean_3), abs(mean_8))] == [0.9, 0.2]
    assert (np.isinf(late_3).sum(), round(late_3.min())) == (3, 16)
    assert (round(late_8.min()), round(late_8.max())) == (8, 27)
