"""The series against the spectral march, with which it shares no equation's code."""

import math
import re
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycond.core.errors import InputError
from pycond.cylinder import gaddis, spectral
from pycond.cylinder.problem import THESIS

reference = cache(spectral.solve)


@pytest.mark.parametrize("shear", ["two-phase", "asymptotic"])
@pytest.mark.parametrize("u_inf", [0.0, 2.0, 20.0])
def test_agrees_with_spectral(u_inf, shear):
    problem = THESIS._replace(u_inf=u_inf)
    series, marched = gaddis.solve(problem, shear=shear), reference(problem, shear)
    # To 60° the series has converged fully, which leaves the march's tolerance on each step.
    assert_allclose(series.nu[:61], marched.nu[:61], rtol=1e-5, atol=0)
    assert_allclose(series.delta[:61], marched.delta[:61], rtol=1e-5, atol=0)
    for ours, theirs in zip(series.profiles[:5], marched.profiles[:5], strict=True):
        assert ours.phi_deg == theirs.phi_deg
        # The two grids have the same middle node and the same last one.
        for name in ("y", "u", "theta"):
            a, b = getattr(ours, name), getattr(theirs, name)
            assert_allclose(a[[len(a) // 2, -1]], b[[len(b) // 2, -1]], rtol=1e-5, atol=0)


def test_each_order_holds_over_its_stated_range_and_a_higher_one_goes_further():
    marched, ends = reference(THESIS, "two-phase"), []
    for order in (0, 1, 3, 8, gaddis.MAX_ORDER):
        film = gaddis.solve(THESIS, order)
        assert f"order {order} holds to 0.1% from 0° to {film.end_deg:.0f}°" in film.warnings[0]
        assert film.separation is None
        assert_allclose(film.nu, marched.nu[: int(film.end_deg)], rtol=1e-3, atol=0)
        assert_allclose(film.delta, marched.delta[: int(film.end_deg)], rtol=1e-3, atol=0)
        ends.append(film.end_deg)
    assert (np.diff([*ends, marched.end_deg]) > 0).all()


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_error_is_of_the_first_omitted_power(order):
    problem = THESIS._replace(u_inf=20.0)
    full, cut = gaddis.solve(problem), gaddis.solve(problem, order)
    near, far = full.nu[[1, 2]] - cut.nu[[1, 2]]
    # At 2° the next term is about φ² = 1e-3 of this one.
    assert_allclose(math.log2(far / near), 2 * order + 2, rtol=0, atol=0.02)


@pytest.mark.parametrize(
    ("problem", "shear"),
    [
        (THESIS, "two-phase"),
        (THESIS._replace(u_inf=20.0), "two-phase"),
        (THESIS._replace(u_inf=20.0), "asymptotic"),
        (THESIS._replace(u_inf=0.0), "asymptotic"),
    ],
)
def test_the_radius_of_convergence_is_the_angle_of_separation(problem, shear):
    stated = re.search(r"about (\d+)°", gaddis.solve(problem, shear=shear).warnings[0])
    # The range stops 5% short of this estimate, which must use no more than half of that margin.
    assert_allclose(int(stated[1]), reference(problem, shear).end_deg, rtol=0.025, atol=0)


def test_the_condensate_accounts_for_the_heat():
    p = THESIS._replace(cp_l=1e-3)  # no sensible heat
    film = gaddis.solve(p)
    heat = film.nu_mean_attached * math.radians(film.end_deg) * p.k_l * p.delta_t / 2
    assert_allclose(film.flow_end * p.h_fg, heat, rtol=1e-3, atol=0)  # the range's tolerance


@pytest.mark.parametrize("order", [-1, gaddis.MAX_ORDER + 1, 2.5, None])
def test_a_bad_order_is_refused(order):
    with pytest.raises(InputError, match="order must be a whole number from 0 to 30"):
        gaddis.solve(THESIS, order)
