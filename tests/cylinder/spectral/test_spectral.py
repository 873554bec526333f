"""The spectral solver against check values, exact limits and the conservation of energy."""

import math
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import beta, betainc

from pycond.core.errors import SolverError
from pycond.cylinder import spectral
from pycond.cylinder.collocation.chebyshev import film_grid, vapour_grid
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.problem import PROFILE_DEGREES, THESIS, Problem
from pycond.cylinder.spectral import march as marching
from pycond.cylinder.spectral import solver
from pycond.cylinder.spectral.equations import Equations, Setting

SODIUM = Problem(0.01, 5.0, 40.0, 9.81, 740.0, 0.27, 1.6e-4, 1.8e-5, 52.0, 1270.0, 3.88e6)
REFRIGERANT = Problem(0.01, 1.0, 40.0, 9.81, 1147.0, 50.0, 1.6e-4, 1.24e-5, 0.075, 1500.0, 1.63e5)

# From a separate spectral program: shear, U, Nu(0°), Nu(90°), mean Nu, separation and its angle.
CHECK_VALUES = [
    ("asymptotic", 0.0, 2797.14, 2441.87, 2258.721, None, 180),
    ("asymptotic", 2.0, 3038.98, 2582.26, 2389.289, None, 180),
    ("asymptotic", 20.0, 5494.01, 3807.11, None, "film", 144.895),
    ("two-phase", 2.0, 3124.83, 2584.10, None, "vapour", 136.814),
    ("two-phase", 20.0, 6663.73, 4140.47, None, "vapour", 116.326),
]

solve = cache(spectral.solve)


@pytest.mark.parametrize(("shear", "u_inf", "top", "side", "mean", "kind", "end"), CHECK_VALUES)
def test_check_values(shear, u_inf, top, side, mean, kind, end):
    film = solve(THESIS._replace(u_inf=u_inf), shear)
    assert_allclose(film.nu[[0, 90]], [top, side], rtol=1e-5, atol=0)
    if mean is not None:
        assert_allclose(film.nu_mean_attached, mean, rtol=1e-5, atol=0)
    assert film.separation == kind
    assert_allclose(film.end_deg, end, rtol=0, atol=1e-3)  # the check value's last place
    assert film.phi_deg.tolist() == list(range(math.ceil(end)))
    assert [p.phi_deg for p in film.profiles] == [a for a in PROFILE_DEGREES if a < end]


def test_still_vapour_without_inertia_is_nusselts_film():
    p = THESIS._replace(u_inf=0.0, delta_t=1e-6)  # Ja/Pr = 8e-10
    film = solve(p)
    weight = p.g * p.rho_l * (p.rho_l - p.rho_v)
    conduction = p.mu_l * p.k_l * p.delta_t / p.h_fg
    constant = film.nu_mean_attached / (weight * (2 * p.radius) ** 3 / conduction) ** 0.25
    assert_allclose(constant, 0.7280186, rtol=0, atol=1e-7)

    phi = np.radians(film.phi_deg[1:])
    integral = 2 ** (1 / 3) * beta(2 / 3, 2 / 3) * betainc(2 / 3, 2 / 3, np.sin(phi / 2) ** 2)
    delta = (4 * conduction * p.radius / weight * integral / np.sin(phi) ** (4 / 3)) ** 0.25
    assert_allclose(film.delta[1:], delta, rtol=1e-5, atol=0)  # the tolerance on each step
    for profile in film.profiles[1:]:
        y, thickness = profile.y, delta[profile.phi_deg - 1]
        pull = weight / p.rho_l * math.sin(math.radians(profile.phi_deg)) / p.mu_l
        assert_allclose(profile.u, pull * (thickness * y - y**2 / 2), rtol=2e-5, atol=0)
        assert_allclose(profile.theta, y / thickness, rtol=1e-5, atol=0)


def test_shear_alone_gives_shekriladze_and_gomelauris_limit():
    p = THESIS._replace(g=0.0, delta_t=1e-5, rho_v=1e-30)
    reynolds = p.rho_l * p.u_inf * 2 * p.radius / p.mu_l
    # The limit neglects terms of order Ja/Pr = 8e-9; the rest is the march's error.
    assert_allclose(solve(p).nu_mean_attached / reynolds**0.5, 8**0.5 / math.pi, rtol=1e-6, atol=0)


def test_a_dry_vapour_layer_separates_where_it_does_on_a_bare_cylinder():
    # Almost no suction, and enough gravity to keep the film itself attached.
    film = solve(THESIS._replace(delta_t=1e-12, g=1e7), "two-phase")
    assert film.separation == "vapour"
    assert_allclose(film.end_deg, 104.45, rtol=0, atol=0.005)


def test_the_shear_laws_meet_under_strong_suction():
    # They differ by about the inverse square of the suction, (v·√(R/2Uν))⁻², which is 1e-6 here.
    p = SODIUM._replace(rho_v=2.7e-4)
    asymptotic, two_phase = solve(p), solve(p, "two-phase")
    assert_allclose(two_phase.nu[:150], asymptotic.nu[:150], rtol=2e-5, atol=0)


@pytest.mark.parametrize(
    ("problem", "shear"),
    [(THESIS._replace(u_inf=row[1]), row[0]) for row in CHECK_VALUES]
    + [(p, shear) for p in (SODIUM, REFRIGERANT) for shear in ("asymptotic", "two-phase")],
)
def test_the_heat_through_the_wall_is_the_enthalpy_that_the_film_carries(problem, shear):
    # The solver imposes only the local balance at the interface, never this integral.
    solution = marching.march(Groups.of(problem, shear), shear, solver.RESOLUTIONS[1])
    film, equations, state = (
        solver.to_film(solution),
        solution.equations,
        solution.steps[-1].states[-1],
    )
    w, theta, weights = state[equations.w], state[equations.theta], equations.film.integral[-1]
    subcooling = problem.cp_l * problem.delta_t * (weights @ (w * (1 - theta))) / (weights @ w)
    heat = film.nu_mean_attached * math.radians(film.end_deg) * problem.k_l * problem.delta_t / 2
    assert_allclose(film.flow_end * (problem.h_fg + subcooling), heat, rtol=1e-8, atol=0)


def test_the_film_separates_only_if_the_pressure_gradient_can_outweigh_gravity():
    p = THESIS
    critical = math.sqrt(p.g * (p.rho_l - p.rho_v) * p.radius / (4 * p.rho_v))  # 16.2 m/s
    assert solve(p._replace(u_inf=0.99 * critical)).separation is None
    assert solve(p._replace(u_inf=1.1 * critical)).separation == "film"


def test_still_vapour_holds_the_film_back_and_never_separates():
    p = REFRIGERANT._replace(u_inf=0.0)
    free, dragged = solve(p), solve(p, "two-phase")
    assert (dragged.separation, dragged.end_deg, len(dragged.nu)) == (None, 180, 180)
    assert (dragged.nu[:90] < free.nu[:90]).all()


def test_a_slow_stream_lifts_the_vapour_layer_far_out_without_a_false_separation():
    steam = Problem(0.00853, 0.0173, 2.76, 9.81, 958, 0.6, 2.8e-4, 1.2e-5, 0.68, 4217, 2.257e6)
    film = solve(steam, "two-phase")
    assert film.separation is None
    assert film.error_estimate < 1e-5


def test_the_change_of_shear_law_in_the_wake_is_within_the_error_estimate(monkeypatch):
    p = REFRIGERANT._replace(u_inf=0.0)
    film = solve(p, "two-phase")
    monkeypatch.setattr(marching, "_WAKE", math.radians(179.99))
    further = spectral.solve(p, "two-phase")
    assert 0 < abs(film.nu_mean_attached / further.nu_mean_attached - 1) < film.error_estimate


def test_the_error_falls_exponentially_with_the_degree():
    groups = Groups.of(REFRIGERANT._replace(u_inf=0.2), "asymptotic")
    *coarse, fine = (
        marching.march(groups, "asymptotic", marching.Resolution(degree, 8, 1e-5)).heat()
        for degree in (4, 6, 8, 20)
    )
    errors = np.abs(np.array(coarse) / fine - 1)
    assert (errors[1:] < errors[:-1] / 20).all()  # a fourth-order method would gain 5, then 3


@pytest.mark.parametrize("vapour", [None, vapour_grid(7)])
def test_the_jacobians_are_the_residuals_derivatives(vapour):
    random = np.random.default_rng(0)
    equations = Equations(Groups(*random.uniform(0.5, 2, 10)), film_grid(5), vapour)
    y, rate, y_change, rate_change = random.uniform(0.5, 2, (4, 3, equations.size))
    at = Setting(*random.uniform(0.5, 2, (5, 3, 1)))
    by_y, by_rate = equations.jacobians(y, rate, at)
    # A complex step differentiates with no cancellation, so only rounding is left.
    moved = equations.residual(y + 1e-30j * y_change, rate + 1e-30j * rate_change, at)
    change = by_y @ y_change[..., None] + by_rate @ rate_change[..., None]
    assert_allclose(change[..., 0], moved.imag / 1e-30, rtol=1e-11, atol=1e-11)


def test_a_failed_iteration_is_not_taken_for_separation(monkeypatch):
    advance = marching.advance

    def fail_past_two_radians(equations, last, width, growth):
        return None if last.end + width > 2 else advance(equations, last, width, growth)

    monkeypatch.setattr(marching, "advance", fail_past_two_radians)
    with pytest.raises(SolverError, match=r"stalled at 114\.59°") as caught:
        spectral.solve(THESIS._replace(u_inf=20.0))
    assert caught.value.status == "not-converged"


def test_grids_that_disagree_give_no_result(monkeypatch):
    coarse = [marching.Resolution(degree, 8, 1e-4) for degree in (2, 4)]
    monkeypatch.setattr(solver, "RESOLUTIONS", coarse)
    with pytest.raises(SolverError, match="still changes"):
        spectral.solve(REFRIGERANT._replace(u_inf=0.0))
