"""Bad grids, and problems far outside any real film."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond.core.errors import InputError, SolverError
from pycond.cylinder.dufort_frankel import solve, solve_many
from pycond.cylinder.problem import THESIS, Problem


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ((3, 1000), "n_omega must be from 4"),
        ((25, -1), "n_phi must be from 36"),
        ((25, 10**12), "n_phi must be from 36"),
        ((1000, 10**7), "n_omega × n_phi"),
        ((25.5, 1000), "whole numbers"),
    ],
)
def test_an_absurd_grid_is_refused(grid, cause):
    with pytest.raises(InputError, match=cause):
        solve(THESIS, grid)
    with pytest.raises(InputError, match=cause):
        solve_many([THESIS], [grid], 1)


def test_bad_options_are_refused():
    with pytest.raises(InputError, match="back end"):
        solve(THESIS, backend="numba")
    with pytest.raises(InputError, match="threads"):
        solve_many([THESIS], [None], 0)


@pytest.mark.parametrize("backend", ["fortran", "python"])
@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"k_l": 1e4, "u_inf": 0.0}, "unstable"),
        ({"cp_l": 1e12}, "not-converged"),
        ({"radius": 1e300}, "out-of-range"),
    ],
)
def test_a_failure_is_named_and_never_passes_for_separation(changes, status, backend):
    with pytest.raises(SolverError) as caught:
        solve(THESIS._replace(**changes), (4, 36), backend)
    assert caught.value.status == status


factors = st.sampled_from([1.0] * 12 + [1e-300, 1e-30, 1e-8, 1e-3, 0.1, 10, 1e3, 1e8, 1e30, 1e300])


@settings(max_examples=200)
@given(st.tuples(*[factors] * len(THESIS)), st.sampled_from([None, (4, 36), (25, 180), (9, 1000)]))
def test_hostile_problems_give_a_finite_film_or_a_named_status(scales, grid):
    problem = Problem(*(value * factor for value, factor in zip(THESIS, scales, strict=True)))
    problem = problem._replace(rho_v=min(problem.rho_v, 0.999 * problem.rho_l))
    (mean,) = solve_many([problem], [grid], 1)
    if isinstance(mean, SolverError):
        assert mean.status in ("unstable", "not-converged", "out-of-range")
        return
    film = solve(problem, grid)
    positive = [film.nu_mean_attached, film.flow_end, film.error_estimate, *film.nu, *film.delta]
    assert np.isfinite(positive).all()
    assert min(positive) > 0
    assert all(np.isfinite([p.y, p.u, p.theta]).all() for p in film.profiles)
    assert 90 <= film.end_deg <= 180


def test_solving_imports_neither_scipy_nor_pandas():
    script = (
        "import sys; from pycond.cylinder import dufort_frankel, problem;"
        "dufort_frankel.solve(problem.THESIS); sys.exit(bool({'scipy', 'pandas'} & {*sys.modules}))"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 0
