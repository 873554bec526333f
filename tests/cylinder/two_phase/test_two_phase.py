"""The compiled two-phase law against the spectral solver, exact limits and its own twin.

Set PYCOND_SURVEY=200 for the full survey against the spectral solver, which takes two minutes.
"""

import math
import os
from importlib import import_module

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pycond.core.errors import InputError, SolverError
from pycond.cylinder import spectral
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.dufort_frankel import solve, solve_many
from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.problem import THESIS, Problem
from pycond.cylinder.totals import totals, with_wake_error
from pycond.cylinder.two_phase import kernels
from pycond.cylinder.two_phase.twin.layers_model import LayerGroups
from pycond.cylinder.wake import still_vapour, whole_tube

PROMISED = 1e-3


def two_phase(problem, grid=None, backend="fortran"):
    return solve(problem, grid, backend, "two-phase")


def h_tube(problem, film):
    h_attached = film.nu_mean_attached * problem.k_l / (2 * problem.radius)
    return whole_tube(problem, h_attached * film.end_deg / 180, film.end_deg)


def errors(problem, film, true):
    """Relative in h_tube, the attached mean and local Nu to 90°, then in degrees at the end."""
    return [
        abs(h_tube(problem, film) / h_tube(problem, true) - 1),
        abs(film.nu_mean_attached / true.nu_mean_attached - 1),
        np.abs(film.nu[:91] / true.nu[:91] - 1).max(),
        abs(film.end_deg - true.end_deg),
    ]


def test_seeded_cases_agree_with_spectral_within_the_error_estimate(seeded):
    rows, endings = [], []
    for problem in seeded[: int(os.environ.get("PYCOND_SURVEY", 12))]:
        film, true = two_phase(problem), spectral.solve(problem, "two-phase")
        rows.append([*errors(problem, film, true), film.error_estimate])
        endings.append((film.separation, true.separation))
    table = np.array(rows)
    honest = np.mean(table[:, :2].max(axis=1) <= table[:, 4])
    same = np.mean([ours == theirs for ours, theirs in endings])
    print(f"largest {table.max(axis=0)}, honest {honest:.1%}, same ending {same:.1%}")
    assert table[:, :3].max() < PROMISED
    assert table[:, 3].max() < 1
    assert min(honest, same) >= 0.95
    assert {theirs for _, theirs in endings} == {None, "film", "vapour"}


@pytest.mark.parametrize(
    "case",
    [
        ("R134a", 0.0095, 1e-6, 5),  # all but still
        ("R134a", 0.0095, 0.03, 5),  # the vapour stops far from the film, near the bottom
        ("steam", 0.0125, 60, 0.05),  # next to no suction
        ("steam at 85 bar", 0.195, 6.4, 156),  # a film with inertia creeps up to separation
    ],
)
def test_hard_cases_agree_with_spectral_in_every_output(tube, case):
    problem = tube(*case)
    film, true = two_phase(problem), spectral.solve(problem, "two-phase")
    assert (film.separation, film.warnings) == (true.separation, ())
    assert max(errors(problem, film, true)[:2]) <= film.error_estimate <= PROMISED
    assert_allclose(film.end_deg, true.end_deg, 0, PROMISED * true.end_deg)
    assert_allclose(film.flow_end, true.flow_end, PROMISED, 0)
    before = int(true.end_deg)  # the last degree may be next to the singularity
    assert_allclose(film.nu[:before], true.nu[:before], PROMISED, 0)
    assert_allclose(film.delta[:before], true.delta[:before], PROMISED, 0)
    for ours, theirs in zip(film.profiles, true.profiles, strict=True):
        # Profiles are not extrapolated: second order on 16 intervals leaves about 1/16².
        for name in ("u", "theta"):
            smooth = np.polynomial.Chebyshev.fit(theirs.y, getattr(theirs, name), 10)(ours.y)
            assert_allclose(getattr(ours, name), smooth, 0, 2 / 16**2 * smooth.max())


def test_with_no_vapour_to_drag_and_no_inertia_the_film_is_nusselts():
    problem = THESIS._replace(u_inf=0.0, delta_t=1e-4, rho_v=1e-9)
    film = two_phase(problem)
    assert_allclose(h_tube(problem, film), still_vapour(problem), film.error_estimate, 0)


def test_strong_suction_gives_dennys_law():
    """The two laws differ by about the stream over the square of the suction: 1e-5 here."""
    problem = THESIS._replace(u_inf=10.0, rho_v=1e-4)
    film, denny = two_phase(problem), solve(problem)
    assert_allclose(film.nu[:170], denny.nu[:170], PROMISED, 0)


def test_with_no_suction_the_vapour_separates_as_on_a_dry_cylinder():
    """That is at 104.45° in the potential flow. The film hardly moves, and stays attached."""
    film = two_phase(THESIS._replace(u_inf=10.0, delta_t=1e-7))
    assert film.separation == "vapour"
    assert_allclose(film.end_deg, 104.45, 0, PROMISED * 104.45)


def test_the_heat_at_the_wall_is_what_the_condensate_gives_up(seeded):
    """The march balances heat only at the interface. With no subcooling the two must be equal."""
    for problem in seeded[:40]:
        p = problem._replace(cp_l=1e-6)
        film = two_phase(p)
        heat = film.nu_mean_attached * p.k_l * p.delta_t / 2 * math.radians(film.end_deg)
        assert_allclose(film.flow_end * p.h_fg, heat, PROMISED, 0)


@pytest.mark.parametrize("speed", [0.0, 2.0])
def test_the_scheme_is_of_second_order(speed):
    films = [two_phase(THESIS._replace(u_inf=speed), (n, 5 * n)) for n in (8, 16, 32)]
    coarse, middle, fine = (film.nu[90] for film in films)
    assert_allclose(math.log2((coarse - middle) / (middle - fine)), 2, 0, 0.15)


def case_of(p):
    fluid = {name: getattr(p, name) for name in PROPERTIES}
    size = {"radius": p.radius, "u_inf": p.u_inf, "g": p.g}
    return CylinderCase(shear="two-phase", fluid=fluid, t_sat=600, t_wall=600 - p.delta_t, **size)


def test_h_tube_does_not_fall_as_the_vapour_speeds_up(seeded):
    rng = np.random.default_rng(16)
    for problem in seeded[:36]:
        speeds = [0.0, *np.sort(10 ** rng.uniform(-2.5, 2, 40))]
        problems = [problem._replace(u_inf=float(speed)) for speed in speeds]
        means = solve_many(problems, [None] * len(speeds), 1, "two-phase")
        solved = zip(map(case_of, problems), means, strict=True)
        tubes = [with_wake_error(totals(case, mean), case) for case, mean in solved]
        h = np.array([tube.h_tube for tube in tubes])
        fall = 1 - h / np.maximum.accumulate(h)
        estimates = np.array([tube.error_estimate for tube in tubes])
        assert (fall <= estimates).all()
        assert h[-1] > 1.01 * h[0]


def test_the_dip_where_the_vapour_first_separates_belongs_to_the_model(tube):
    """The wake has no inertia, which near the bottom helps an attached film along."""
    slow, faster = (tube("R134a", 0.01, speed, 2) for speed in (0.012, 0.017))
    ours, theirs = (
        1 - h_tube(faster, solver(faster)) / h_tube(slow, solver(slow))
        for solver in (two_phase, lambda problem: spectral.solve(problem, "two-phase"))
    )
    assert 0 < theirs < PROMISED
    assert_allclose(ours, theirs, 0, two_phase(faster).error_estimate)


def test_r134a_on_a_19_mm_tube():
    """The values are those of `spectral`, to four digits."""
    from pycond.cylinder import solve as solve_case

    keys = {"fluid": "R134a", "radius": "9.5 mm", "t_sat": "40 degC", "t_wall": "35 degC"}
    tubes = [solve_case(shear="two-phase", u_inf=u, **keys) for u in (0, 0.2, 0.6, 1, 5)]
    assert_allclose([t.h_mean for t in tubes], [2007, 1654, 1905, 2227, 4488], PROMISED, 0.5)
    assert_allclose([t.h_tube for t in tubes], [2007, 2098, 2412, 2732, 4963], PROMISED, 0.5)


def test_the_twin_gives_the_same_bits():
    twin, compiled = two_phase(THESIS, backend="python"), two_phase(THESIS)
    for name in ("nu", "delta", "nu_mean_attached", "end_deg", "flow_end", "error_estimate"):
        assert_array_equal(getattr(twin, name), getattr(compiled, name))


def test_a_batch_gives_the_bits_of_single_cases_and_returns_its_failures(seeded):
    problems = [*seeded[:20], THESIS._replace(g=0.0, u_inf=0.0), THESIS._replace(cp_l=1e30)]
    grids = [None, (8, 40)] * 11
    *means, still, absurd = solve_many(problems, grids, 3, "two-phase")
    assert (still.status, absurd.status) == ("no-flow", "not-converged")
    for problem, grid, mean in zip(problems, grids, means, strict=False):
        film = two_phase(problem, grid)
        assert mean == tuple(getattr(film, name) for name in mean._fields)


@pytest.mark.parametrize("grid", [(4, 36), (25, 180), (200, 36), (4, 5000)])
def test_a_given_grid_is_used_as_it_is_and_knows_its_error(seeded, grid):
    for problem in seeded[:12]:
        film, fine = two_phase(problem, grid), two_phase(problem, (64, 320))
        assert len(film.profiles[0].y) == grid[0] + 1
        assert max(errors(problem, film, fine)[:2]) <= film.error_estimate + fine.error_estimate


def test_a_grid_that_misses_separation_says_so(tube):
    problem = tube("R134a", 0.01, 0.013, 2)
    assert two_phase(problem).separation == "vapour"
    assert "misjudges separation" in two_phase(problem, (4, 36)).warnings[0]


def test_bad_options_are_refused():
    with pytest.raises(InputError, match="n_omega × n_phi must be from 144 to 10,000,000"):
        two_phase(THESIS, (25, 10**6))
    with pytest.raises(InputError, match="shear law"):
        solve(THESIS, shear="two phase")
    with pytest.raises(InputError, match="cannot run"):
        kernels.march(LayerGroups(*[1.0] * 6), (1, 36), 100, "readable")


@pytest.mark.filterwarnings("error")
def test_absurd_inputs_give_a_sound_result_or_a_status():
    rng, outcomes = np.random.default_rng(1), set()
    for decades in (3, 30, 300) * 60:
        exponents = rng.uniform(-decades, decades, len(THESIS)) * (rng.random(len(THESIS)) < 0.4)
        try:
            film = two_phase(Problem(*(np.array(THESIS) * 10**exponents).tolist()))
        except SolverError as error:
            outcomes.add(error.status)
            continue
        outcomes.add("ok")
        numbers = np.hstack([film.nu, film.delta, film.nu_mean_attached, film.flow_end])
        assert (np.isfinite(numbers) & (numbers > 0)).all()
        assert film.error_estimate <= PROMISED or film.warnings or film.end_deg > 179
    assert outcomes == {"ok", "out-of-range", "not-converged"}


def test_the_released_import_paths_lead_to_the_same_modules():
    released = "pycond.cylinder.dufort_frankel"
    assert import_module(f"{released}.two_phase.kernels") is kernels
    assert import_module(f"{released}.two_phase").kernels is kernels
    assert import_module(f"{released}.two_phase.twin.layers_model").LayerGroups is LayerGroups
    assert import_module(f"{released}.mean").Mean is import_module(released).Mean
