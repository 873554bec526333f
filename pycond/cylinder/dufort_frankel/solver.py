"""One film in full, or the means of many."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from pycond.core.errors import InputError, SolverError
from pycond.core.native import Backend, check_backend
from pycond.cylinder.dufort_frankel import kernels
from pycond.cylinder.dufort_frankel.grid import Grid, check_grid
from pycond.cylinder.dufort_frankel.refinement import Answer, Plan, finer, plan
from pycond.cylinder.dufort_frankel.scaling import Scaled, scale
from pycond.cylinder.dufort_frankel.stations import local_values, side_error, wanted_planes
from pycond.cylinder.dufort_frankel.twin.film_model import SEPARATED, FilmGroups
from pycond.cylinder.problem import Film, Problem

_SIDE_GOAL = 5e-4  # of Nu at 90°; half the promised 0.1%
LANES = 8  # cases that the tuned kernel marches side by side
_NODES_PER_CALL = 500_000_000  # a thread; about a second, during which Ctrl-C has to wait


class Mean(NamedTuple):
    """The totals of a `Film`, without its local values."""

    nu_mean_attached: float
    end_deg: float
    separation: Literal["film", "vapour"] | None
    flow_end: float
    error_estimate: float
    warnings: tuple[str, ...]


def solve(problem: Problem, grid: Grid | None = None, backend: Backend = "fortran") -> Film:
    """The film under Denny's shear law, by the thesis' method as corrected.

    `grid` is (n_omega, n_phi) and is used as it is. Without one, grids are refined and
    extrapolated to within 0.1%. The status of a SolverError is "unstable", "not-converged" or
    "out-of-range".

    >>> from pycond.cylinder.problem import THESIS
    >>> round(solve(THESIS).nu_mean_attached, 1)
    2389.3
    """
    check_backend(backend)
    kernel: kernels.Kernel = "tuned" if backend == "fortran" else "twin"
    steps = plan(None if grid is None else check_grid(grid))
    scaled = scale(problem)

    @cache
    def march(on: Grid) -> kernels.March:
        return kernels.march(scaled.groups, on, kernel, wanted_planes(on[1]))

    try:
        asked = next(steps)
        while True:
            asked = steps.send(march(asked).ending)
    except StopIteration as done:
        answer: Answer = done.value

    mean = _mean(scaled, answer)
    count = math.ceil(mean.end_deg)
    used = [(grid, march(grid)) for grid in answer.grids]
    if grid is None and 90 < mean.end_deg < 91:
        used, warnings = _settle_side(used, march)
        mean = mean._replace(warnings=mean.warnings + warnings)
    nu, delta, profiles = local_values(scaled, used, count)
    degrees = np.arange(count, dtype=float)
    return Film(phi_deg=degrees, nu=nu, delta=delta, profiles=profiles, **mean._asdict())


def _settle_side(
    used: list[tuple[Grid, kernels.March]], march: Callable[[Grid], kernels.March]
) -> tuple[list[tuple[Grid, kernels.March]], tuple[str, ...]]:
    """Separation just past 90° needs finer grids for Nu there than for the mean."""
    while (error := side_error(*used)) > _SIDE_GOAL:
        grid = finer(used[-1][0])
        if grid is None or march(grid).ending.status != SEPARATED:
            return used, (
                f"the film separates so near 90° that nu and delta there are only within about "
                f'{error:.2%}; the mean is not affected. Try method = "spectral"',
            )
        used = [used[-1], (grid, march(grid))]
    return used, ()


def solve_many(
    problems: Sequence[Problem], grids: Sequence[Grid | None], threads: int
) -> list[Mean | SolverError]:
    """What `solve` gives for each problem, to 1e-9. The bits depend on no thread count or order."""
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    checked = {grid: grid and check_grid(grid) for grid in set(grids)}
    results: list[Any] = [None] * len(problems)
    waiting: defaultdict[Grid, list[_Job]] = defaultdict(list)
    for index, (problem, grid) in enumerate(zip(problems, grids, strict=True)):
        try:
            job = _Job(index, scale(problem), plan(checked[grid]))
            waiting[next(job.steps)].append(job)
        except SolverError as error:
            results[index] = error

    while waiting:
        grid = min(waiting)  # the coarsest first, so that batches on finer grids fill up
        for batch in _batches(waiting.pop(grid), grid, threads):
            cases = [job.scaled.groups for job in batch]
            endings = kernels.march_many(cases, grid, "tuned", min(threads, len(cases)))
            for job, ending in zip(batch, endings, strict=True):
                try:
                    following = job.steps.send(ending)
                    waiting[following].append(job)
                except StopIteration as done:
                    results[job.place] = _mean(job.scaled, done.value)
                except SolverError as error:
                    results[job.place] = error.with_traceback(None)
    return results


class _Job(NamedTuple):
    place: int
    scaled: Scaled
    steps: Plan


def _batches(jobs: list[_Job], grid: Grid, threads: int) -> Iterator[list[_Job]]:
    # Lanes run until the last of them ends, so films that separate alike go together.
    jobs.sort(key=lambda job: _adversity(job.scaled.groups))
    size = threads * LANES * max(1, _NODES_PER_CALL // (LANES * grid[0] * grid[1]))
    return (jobs[first : first + size] for first in range(0, len(jobs), size))


def _adversity(groups: FilmGroups) -> float:
    """The force against the film at the back of the tube, over the shear that drags it on."""
    return (groups.pressure - groups.gravity) / (1e-9 + groups.inertia * groups.vapour)


def _mean(scaled: Scaled, answer: Answer) -> Mean:
    return Mean(
        nu_mean_attached=answer.mean * scaled.nu,
        end_deg=math.degrees(answer.end),
        separation="film" if answer.separated else None,
        flow_end=answer.psi * scaled.flow,
        error_estimate=answer.error,
        warnings=answer.warnings,
    )
