"""Both solvers over seeded cases: real fluids for the error estimate, absurd ones for the status.

Set PYCOND_SURVEY=200 for the full survey of real fluids, which takes about ten minutes.
"""

import math
import os

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycond.core.errors import SolverError
from pycond.cylinder import gaddis, spectral
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.problem import THESIS, Problem
from pycond.cylinder.spectral.march import Resolution, march
from pycond.cylinder.spectral.solver import to_film

# Round values of rho_l, rho_v, mu_l, mu_v, k_l, cp_l and h_fg.
FLUIDS = [
    (958, 0.6, 2.8e-4, 1.2e-5, 0.68, 4217, 2.257e6),  # steam at 1 bar
    (996, 0.03, 8e-4, 1e-5, 0.61, 4180, 2.43e6),  # steam under vacuum
    (1147, 50, 1.6e-4, 1.24e-5, 0.075, 1500, 1.63e5),  # a refrigerant
    (930, 155, 8e-5, 1.6e-5, 0.056, 2100, 1.06e5),  # the same, with dense vapour
    (740, 0.27, 1.6e-4, 1.8e-5, 52, 1270, 3.88e6),  # sodium, Pr = 0.004
    (12740, 3.9, 8.8e-4, 6e-5, 12.2, 136, 2.94e5),  # mercury
    (1000, 0.2, 2e-3, 1e-5, 0.25, 2800, 9e5),  # a glycol
]
REFERENCE = Resolution(32, 76, 2e-7)  # not one of the solver's own
SHEARS = ["asymptotic", "two-phase"]
SOLVERS = [spectral.solve, gaddis.solve]


def real_cases(count):
    """One in ten has still vapour, and another no gravity."""
    random = np.random.default_rng(7)
    for index in range(count):
        kind = random.random()
        logs = random.uniform(np.log([0.002, 0.01, 0.1]), np.log([0.1, 50, 60]))
        radius, u_inf, delta_t = np.exp(logs).tolist()
        u_inf, g = 0.0 if kind < 0.1 else u_inf, 0.0 if kind > 0.9 else 9.81
        yield Problem(radius, u_inf, delta_t, g, *FLUIDS[index % len(FLUIDS)])


def mean_nu(solution, end_deg):
    points, weights = np.polynomial.legendre.leggauss(200)
    states = solution.at(math.radians(end_deg) * (points + 1) / 2)
    return weights @ solution.equations.nusselt(states) / 2


@pytest.mark.parametrize(("shear", "count"), [("asymptotic", 21), ("two-phase", 7)])
def test_real_fluids_are_solved_with_an_honest_error_estimate(shear, count):
    ratios = []
    for index, problem in enumerate(real_cases(int(os.environ.get("PYCOND_SURVEY", count)))):
        solution = march(Groups.of(problem, shear), shear, REFERENCE)
        true, film = to_film(solution), spectral.solve(problem, shear)
        assert film.separation == true.separation
        assert_allclose(film.end_deg, true.end_deg, rtol=0, atol=0.05)

        series = gaddis.solve(problem, (20, 30, 3, 8, 0)[index % 5], shear)
        assert series.end_deg < true.end_deg
        assert_allclose(series.nu, true.nu[: len(series.nu)], rtol=1e-3, atol=0)

        errors = (
            film.nu_mean_attached / true.nu_mean_attached - 1,
            series.nu_mean_attached / mean_nu(solution, series.end_deg) - 1,
        )
        ratios.append(np.abs(errors) / [film.error_estimate, series.error_estimate])
    honest = np.mean(np.array(ratios) < 3, axis=0)
    print(f"{shear}: spectral {honest[0]:.1%}, gaddis-series {honest[1]:.1%} within 3 estimates")
    assert (honest >= 0.95).all()


@pytest.mark.parametrize("shear", SHEARS)
def test_without_gravity_the_pressure_gradient_separates_the_flow(shear):
    film = spectral.solve(THESIS._replace(g=0.0), shear)
    assert film.separation is not None
    assert 90 < film.end_deg < 180  # where the pressure rises


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"g": 0.0, "u_inf": 0.0}, "no-flow"),
        ({"radius": 1e300}, "out-of-range"),
        ({"delta_t": 1e-300}, "out-of-range"),
        ({"u_inf": 1e300}, "out-of-range"),
        ({"mu_l": 0.0}, "out-of-range"),
        ({"delta_t": -10.0}, "out-of-range"),
        ({"k_l": math.nan}, "out-of-range"),
        ({"cp_l": 1e12}, "not-converged"),
    ],
)
def test_no_answer_has_a_named_status(solve, changes, status):
    with pytest.raises(SolverError) as caught:
        solve(THESIS._replace(**changes))
    assert caught.value.status == status


@pytest.mark.parametrize("solve", SOLVERS)
def test_a_film_far_thinner_than_the_first_guess_is_not_taken_as_converged(solve):
    with pytest.raises(SolverError):
        solve(THESIS._replace(cp_l=1e60), shear="two-phase")


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize(("shear", "count"), [("asymptotic", 24), ("two-phase", 6)])
def test_absurd_inputs_give_a_sound_result_or_a_status(solve, shear, count):
    random, outcomes = np.random.default_rng(1), set()
    for index in range(count):
        decades = (3, 30, 300)[index % 3]
        exponents = random.uniform(-decades, decades, len(THESIS)) * (
            random.random(len(THESIS)) < 0.4
        )
        try:
            film = solve(Problem(*(np.array(THESIS) * 10**exponents).tolist()), shear=shear)
        except SolverError as error:
            outcomes.add(error.status)
            continue
        outcomes.add("ok")
        numbers = np.hstack([film.nu, film.delta, film.nu_mean_attached, film.flow_end])
        assert (np.isfinite(numbers) & (numbers > 0)).all()
        assert film.error_estimate < 1e-2
    assert {"ok", "out-of-range"} <= outcomes <= {"ok", "out-of-range", "no-start", "not-converged"}
