"""Against check values, exact limits and the spectral solver."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycond.cylinder import spectral
from pycond.cylinder.dufort_frankel import solve, solve_many
from pycond.cylinder.problem import PROFILE_DEGREES, THESIS

PROMISED = {"rtol": 1e-3, "atol": 0}


@pytest.mark.parametrize(
    ("u_inf", "top", "side", "mean"),
    [(0.0, 2797.14, 2441.87, 2258.721), (2.0, 3038.98, 2582.26, 2389.289)],
)
def test_check_values_of_attached_films(u_inf, top, side, mean):
    film = solve(THESIS._replace(u_inf=u_inf))
    # The check values have six digits.
    assert_allclose([*film.nu[[0, 90]], film.nu_mean_attached], [top, side, mean], 1e-5, 0)
    assert (film.separation, film.end_deg, film.warnings) == (None, 180, ())
    assert film.phi_deg.tolist() == list(range(180))


def test_check_values_of_a_separating_film():
    film = solve(THESIS._replace(u_inf=20.0))
    assert_allclose(film.nu[[0, 90]], [5494.01, 3807.11], 1e-5, 0)
    assert film.separation == "film"
    assert_allclose(film.end_deg, 144.895, 0, 0.05)  # a tenth of what is promised
    assert film.phi_deg[-1] == 144


def test_nusselts_limit():
    p = THESIS._replace(u_inf=0.0, delta_t=1e-6)  # inertia and convection fall to 1e-9
    rayleigh = p.rho_l * (p.rho_l - p.rho_v) * p.g * p.h_fg * (2 * p.radius) ** 3
    rayleigh /= p.mu_l * p.k_l * p.delta_t
    film = solve(p)
    assert_allclose(film.nu_mean_attached / rayleigh**0.25, 0.7280186, film.error_estimate, 0)


def test_the_limit_of_shear_alone():
    p = THESIS._replace(g=0.0, rho_v=1e-20, delta_t=1e-6)
    reynolds = p.rho_l * p.u_inf * 2 * p.radius / p.mu_l
    film = solve(p)
    assert_allclose(film.nu_mean_attached / reynolds**0.5, 8**0.5 / math.pi, film.error_estimate, 0)


@pytest.mark.parametrize("u_inf", [0, 2, 8, 20])
@pytest.mark.parametrize(
    ("fluid", "radius", "delta_t"),
    [("steam", 0.004, 5), ("R134a", 0.01, 30), ("sodium", 0.01, 40), ("oil", 0.01, 5)],
)
def test_real_fluids_agree_with_spectral(tube, fluid, radius, delta_t, u_inf):
    problem = tube(fluid, radius, u_inf, delta_t)
    film, reference = solve(problem), spectral.solve(problem)
    assert film.separation == reference.separation
    assert_allclose(film.end_deg, reference.end_deg, 0, 0.5)
    assert_allclose(film.nu_mean_attached, reference.nu_mean_attached, **PROMISED)
    assert_allclose(film.flow_end, reference.flow_end, **PROMISED)
    assert_allclose(film.nu[:91], reference.nu[:91], **PROMISED)
    assert_allclose(film.delta[:91], reference.delta[:91], **PROMISED)


@pytest.mark.parametrize(("delta_t", "warns"), [(0.3, False), (0.15, False), (0.02, True)])
def test_the_side_is_right_or_warns_when_the_film_separates_just_past_it(tube, delta_t, warns):
    problem = tube("R134a", 0.002, 20, delta_t)
    film, reference = solve(problem), spectral.solve(problem)
    assert 90 < reference.end_deg < 90.2
    assert any("near 90°" in warning for warning in film.warnings) == warns
    right = slice(90 if warns else 91)
    assert_allclose(film.nu[right], reference.nu[right], **PROMISED)
    assert_allclose(film.delta[right], reference.delta[right], **PROMISED)


def test_error_estimates_on_200_seeded_cases(seeded):
    references = [spectral.solve(problem) for problem in seeded]
    truth = np.array([film.nu_mean_attached for film in references])
    for grid in (None, (25, 18000), (12, 2000), (25, 180)):
        means = solve_many(seeded, [grid] * len(seeded), threads=1)
        errors = np.abs([mean.nu_mean_attached for mean in means] / truth - 1)
        ratios = errors / [mean.error_estimate for mean in means]
        assert np.mean(ratios <= 3) >= 0.95
        assert np.median(ratios) > 0.03, "the estimate is too cautious to be of use"
        if grid is None:
            assert errors.max() < 1e-3
            assert [m.separation for m in means] == [film.separation for film in references]
            assert_allclose([m.end_deg for m in means], [f.end_deg for f in references], 0, 0.5)


def observed_order(problem, grids):
    coarse, middle, fine = (solve(problem, grid).nu_mean_attached for grid in grids)
    return math.log2((coarse - middle) / (middle - fine))


@pytest.mark.parametrize(
    "grids",
    [[(8, 20000), (16, 20000), (32, 20000)], [(12, 1000), (12, 2000), (12, 4000)]],
    ids=["across the film", "along it"],
)
def test_second_order(tube, grids):
    for problem in (THESIS, tube("R134a", 0.01, 0.5, 30), tube("sodium", 0.01, 5, 20)):
        # The next term of the error is smaller by about 1/n_omega.
        assert_allclose(observed_order(problem, grids), 2, 0, 0.125)


def test_the_thesis_grid_warns_and_owns_up_to_its_error():
    film = solve(THESIS, (25, 180))
    assert "inconsistent" in film.warnings[0]
    assert_allclose(film.error_estimate, film.nu_mean_attached / 2389.289 - 1, 0.01, 0)
    assert solve(THESIS, (25, 18000)).warnings == ()


def test_a_grid_that_misses_separation_says_so():
    problem = THESIS._replace(u_inf=17.0)
    assert solve(problem).separation == "film"
    assert "misjudges separation" in solve(problem, (60, 100)).warnings[-1]


@pytest.mark.parametrize("fluid", ["steam under vacuum", "oil"])
@pytest.mark.parametrize("grid", [(4, 4000), (7, 4000), (25, 18000)])
def test_strong_shear_on_a_film_with_little_inertia_is_stable(tube, fluid, grid):
    problem = tube(fluid, 0.05, 100, 1)._replace(rho_v=1e-4)
    film, reference = solve(problem, grid), spectral.solve(problem)
    assert film.separation is None
    # Second order, with a constant below 1; growing waves would be of any size.
    assert_allclose(film.nu[:150], reference.nu[:150], grid[0] ** -2, 0)


def test_no_wave_on_a_fine_grid_passes_for_separation(tube):
    problem = tube("steam under vacuum", 0.02, 180, 0.17)._replace(rho_v=0.0029, cp_l=2300)
    ends = [solve(problem, grid).end_deg for grid in [(24, 38400), (48, 153600), (96, 614400)]]
    errors = np.array(ends) - spectral.solve(problem).end_deg
    assert 0.5 > errors[0] > errors[1] > errors[2] > 0


def test_profiles_and_stations_keep_the_energy_balance(tube):
    p = tube("R134a", 0.01, 0.5, 30)
    film = solve(p)
    assert tuple(profile.phi_deg for profile in film.profiles) == PROFILE_DEGREES
    assert not film.profiles[0].u.any()
    for profile in film.profiles[1:]:
        reached = slice(profile.phi_deg + 1)
        wall = np.trapezoid(film.nu[reached], np.radians(film.phi_deg[reached]))
        enthalpy = p.h_fg + p.cp_l * p.delta_t * (1 - profile.theta)
        carried = np.trapezoid(p.rho_l * profile.u * enthalpy, profile.y)
        # The trapezoidal rule on 24 intervals.
        assert_allclose(carried, wall * p.k_l * p.delta_t / 2, 24**-2, 0)
        assert (profile.y[-1], *profile.theta[[0, -1]]) == (film.delta[profile.phi_deg], 0, 1)
