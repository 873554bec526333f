"""The twin, the readable Fortran and the tuned kernels against one another."""

import multiprocessing
import pickle
from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pycond.core.errors import InputError
from pycond.cylinder.dufort_frankel import kernels, solve, solve_many, verification
from pycond.cylinder.dufort_frankel.scaling import scale
from pycond.cylinder.dufort_frankel.twin.film_model import ATTACHED, UNSTABLE
from pycond.cylinder.problem import THESIS
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.verification import judge


@pytest.fixture(scope="module")
def groups(seeded):
    """With films that fail, mixed in among the others."""
    problems = [problem for problem, _ in verification.CASES.values()] + seeded[:70]
    return [scale(problem).groups for problem in problems]


def table(endings):
    return np.array([astuple(ending) for ending in endings])


def test_the_twin_matches_the_fortran_bit_for_bit_in_every_statement():
    verdicts = [judge(pair) for pair in verification.pairings(np.random.default_rng(0), 4)]
    assert [verdict.mismatches for verdict in verdicts] == [0] * len(verdicts)
    assert {v.status for v in verdicts} == {
        *("attached", "separated", "unstable", "not-converged"),
        *("film separated", "vapour separated", "no-start", "stalled"),
    }
    reached = set().union(*(verdict.labels for verdict in verdicts))
    assert reached == {label for label in fortran_sources() if label.startswith(("df.", "tp."))}


def test_the_python_back_end_gives_the_same_film():
    twin, tuned = solve(THESIS, (8, 1280), "python"), solve(THESIS, (8, 1280))
    for name in ("nu", "delta", "nu_mean_attached", "flow_end"):
        assert_allclose(getattr(twin, name), getattr(tuned, name), 1e-9, 0)


@pytest.mark.parametrize("grid", [(4, 36), (25, 180), (9, 1500), (25, 18000)])
def test_tuned_agrees_with_readable(groups, grid):
    tuned, readable = (table(kernels.march_many(groups, grid, k, 1)) for k in ("tuned", "readable"))
    assert_array_equal(tuned[:, 0], readable[:, 0])
    attached = readable[:, 0] == ATTACHED
    assert 20 < attached.sum() < len(groups) - 20
    assert_allclose(tuned[attached], readable[attached], 1e-9, 0)


def test_a_reversed_speed_stops_every_kernel_on_the_same_plane():
    """The wall shear and the flux may both still be positive there."""
    heavy = [scale(THESIS._replace(u_inf=0.0, k_l=k)).groups for k in (1e3, 1e4, 1e5, 1e6)]
    grid = (25, 180)
    readable = table(kernels.march_many(heavy, grid, "readable", 1))[:, :2]
    assert (readable[:, 0] == UNSTABLE).all()
    for kernel in kernels.tuned_kernels():
        alone = [kernels.march(case, grid, kernel).ending for case in heavy]
        for endings in (alone, kernels.march_many(heavy, grid, kernel, 1)):
            assert_array_equal(table(endings)[:, :2], readable)


def test_tuned_planes_agree_with_readable(groups):
    wanted = range(1, 900, 7)
    for case in groups[5:25]:
        tuned, readable = (kernels.march(case, (11, 900), k, wanted) for k in ("tuned", "readable"))
        assert_allclose(tuned.flux, readable.flux, 1e-9, 0)
        assert_allclose(tuned.profiles, readable.profiles, 1e-9, 0)


@pytest.mark.parametrize("grid", [(4, 200), (13, 700), (70, 1000)])
def test_every_instruction_set_gives_a_batch_the_bits_of_the_portable_fallback(groups, grid):
    expected = table(kernels.march_many(groups, grid, "portable", 1))
    for kernel in kernels.tuned_kernels():
        assert_array_equal(table(kernels.march_many(groups, grid, kernel, 1)), expected)


@pytest.mark.parametrize("grid", [(4, 200), (9, 700), (10, 700), (25, 2000), (70, 3000)])
def test_a_lone_case_agrees_with_readable_on_every_instruction_set(groups, grid):
    readable = table(kernels.march_many(groups, grid, "readable", 1))
    attached = readable[:, 0] == ATTACHED
    for kernel in kernels.tuned_kernels():
        alone = table(kernels.march(case, grid, kernel).ending for case in groups)
        assert_array_equal(alone[:, 0], readable[:, 0])
        assert_allclose(alone[attached], readable[attached], 1e-9, 0)


def test_the_extension_refuses_what_it_has_no_room_for(groups):
    with pytest.raises(InputError, match="grid"):
        kernels.march(groups[0], (3, 100), "tuned")
    with pytest.raises(InputError, match="grid"):
        kernels.march_many(groups, (1001, 100), "readable", 1)


def test_means_do_not_depend_on_threads_order_or_batch(seeded):
    problems, grids = seeded[:60], [None, (12, 2000), (25, 180)] * 20
    means = solve_many(problems, grids, 1)
    assert solve_many(problems[::-1], grids[::-1], 3) == means[::-1]
    assert solve_many(problems[7:18], grids[7:18], 2) == means[7:18]
    assert [solve_many([p], [g], 1)[0] for p, g in zip(problems, grids, strict=True)] == means
    for film, mean in zip(map(solve, problems, grids), means, strict=True):
        assert (film.separation, film.warnings) == (mean.separation, mean.warnings)
        for name in ("nu_mean_attached", "end_deg", "flow_end"):  # both are within 1e-9 of readable
            assert_allclose(getattr(film, name), getattr(mean, name), 1e-9, 0)


def test_a_failure_keeps_its_place_and_spares_the_others():
    failing, grid = verification.CASES["too much inertia for the grid"]
    problems = [THESIS, failing, THESIS._replace(g=0.0, u_inf=0.0), THESIS]
    first, unstable, undriven, last = pickle.loads(
        pickle.dumps(solve_many(problems, [grid] * 4, 2))
    )
    assert (unstable.status, undriven.status) == ("unstable", "out-of-range")
    assert first == last == solve_many([THESIS], [grid], 1)[0]
    assert solve_many([], [], 2) == []


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_forked_after_a_threaded_call_can_use_threads():
    arguments = [THESIS] * 32, [(8, 400)] * 32, 2
    expected = solve_many(*arguments)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solve_many, arguments).get(timeout=120) == expected
