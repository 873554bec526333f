"""The cases on which the readable Fortran is held against its twin."""

from collections.abc import Iterator
from dataclasses import astuple
from functools import partial

import numpy as np

from pycond.core.native import Backend
from pycond.cylinder.dufort_frankel import kernels
from pycond.cylinder.dufort_frankel.grid import Intervals
from pycond.cylinder.dufort_frankel.scaling import scale
from pycond.cylinder.problem import THESIS, Problem
from pycond.cylinder.two_phase import verification as two_phase
from pycond.harness.tracing.labelled.compiled import capture
from pycond.harness.tracing.labelled.pairing import Outcome, Pairing
from pycond.harness.tracing.labelled.twin import Twin

TWIN = Twin("pycond.cylinder.dufort_frankel.twin")

# One of each ending, on odd and even grids.
CASES: dict[str, tuple[Problem, Intervals]] = {
    "thesis data": (THESIS, (25, 180)),
    "thesis data, 20 m/s": (THESIS._replace(u_inf=20.0), (6, 60)),
    "still vapour": (THESIS._replace(u_inf=0.0), (5, 36)),
    "too much inertia for the grid": (THESIS._replace(u_inf=0.0, k_l=1e4), (4, 36)),
    "too much convection for the grid": (THESIS._replace(cp_l=1e12), (4, 36)),
}
_STATUSES = ("attached", "separated", "not-converged", "unstable")


def random_case(rng: np.random.Generator) -> tuple[Problem, Intervals]:
    """Each input within a factor of 10 of the thesis', on a small grid."""
    factors = 10 ** rng.uniform(-1, 1, len(THESIS))
    problem = Problem(*(factors * THESIS).tolist())
    return problem, (int(rng.integers(4, 10)), int(rng.integers(36, 100)))


def pairings(rng: np.random.Generator, random_cases: int) -> Iterator[Pairing]:
    cases = CASES | {f"random {number}": random_case(rng) for number in range(1, random_cases + 1)}
    for name, (problem, grid) in cases.items():
        yield Pairing("corrected", name, "double", TWIN, partial(run, problem, grid))
    yield from two_phase.pairings(random_case(rng)[0] for _ in range(random_cases))


def run(problem: Problem, grid: Intervals, backend: Backend, twin: Twin | None) -> Outcome:
    """Every plane of the readable Fortran or the twin; with its trace if `twin` is given."""
    groups, wanted = scale(problem).groups, range(1, grid[1])
    trace = None
    if twin is None:
        march = kernels.march(groups, grid, "readable" if backend == "fortran" else "twin", wanted)
    elif backend == "fortran":
        march, trace = capture(partial(kernels.march, groups, grid, "traced", wanted), "double")
    else:
        march, trace = twin.capture(
            "film_march",
            lambda copy: kernels.march_twin(groups, grid, wanted, copy.march),
            "double",
        )
    numbers = np.concatenate([astuple(march.ending), march.flux, march.profiles.ravel()])
    return Outcome(_STATUSES[march.ending.status], numbers, trace)
