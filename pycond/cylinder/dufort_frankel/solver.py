"""One film in full, or the means of many."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple, get_args

import numpy as np

from pycond.core.errors import InputError, SolverError, unknown
from pycond.core.native import Backend, choose_backend
from pycond.cylinder.dufort_frankel import kernels
from pycond.cylinder.dufort_frankel.grid import Intervals, check_grid
from pycond.cylinder.dufort_frankel.refinement import Answer, Plan, finer, plan
from pycond.cylinder.dufort_frankel.scaling import Scaled, scale
from pycond.cylinder.dufort_frankel.stations import local_values, side_error, wanted_planes
from pycond.cylinder.dufort_frankel.twin.film_model import SEPARATED, FilmGroups
from pycond.cylinder.marching import Mean
from pycond.cylinder.problem import Film, Problem, Shear

_SIDE_GOAL = 5e-4  # of Nu at 90°; half the promised 0.1%
LANES = 8  # cases that the tuned kernel marches side by side
_NODES_PER_CALL = 500_000_000  # a thread; about a second, during which Ctrl-C has to wait


def solve(
    problem: Problem,
    grid: Intervals | None = None,
    backend: Backend = "fortran",
    shear: Shear = "asymptotic",
) -> Film:
    """Solve the film on one tube with the compiled march. The physics is the corrected one.

    Parameters
    ----------
    problem : Problem
        The tube and the fluid, in SI units. The values are not checked.
    grid : (int, int), optional
        ``(n_omega, n_phi)``: intervals across the film, and steps over 180°. A given grid is used
        as it is. By default, grids are refined and extrapolated until the mean is within 0.1%.
    backend : {"fortran", "python"}
        The compiled Fortran, or its Python twin.
    shear : {"asymptotic", "two-phase"}
        The vapour's shear on the film. Denny's asymptotic law is marched by the explicit scheme of
        the 1991 thesis. The two-phase law is handed to another solver, an implicit Newton scheme
        that solves the vapour's boundary layer too.

    Returns
    -------
    Film
        Local values at each whole degree, profiles, the mean Nu and its error estimate.

    Raises
    ------
    SolverError
        With the status "unstable", "not-converged", "no-flow" or "out-of-range".

    Examples
    --------
    >>> from pycond.cylinder.problem import THESIS
    >>> round(solve(THESIS).nu_mean_attached, 1)
    2389.3
    >>> film = solve(THESIS, shear="two-phase")
    >>> film.separation, round(film.end_deg)
    ('vapour', 137)
    """
    backend = choose_backend(backend)
    grid = None if grid is None else check_grid(grid, shear)
    if _is_two_phase(shear):
        # Imported late: it would add a tenth to the start of every other run.
        from pycond.cylinder.two_phase import solver as two_phase

        return two_phase.solve(problem, grid, backend)
    kernel: kernels.Kernel = "tuned" if backend == "fortran" else "twin"
    steps = plan(grid)
    scaled = scale(problem)

    @cache
    def march(on: Intervals) -> kernels.FilmMarch:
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


def _is_two_phase(shear: Shear) -> bool:
    if shear not in get_args(Shear):
        raise unknown("shear law", shear, get_args(Shear))
    return shear == "two-phase"


def _settle_side(
    used: list[tuple[Intervals, kernels.FilmMarch]], march: Callable[[Intervals], kernels.FilmMarch]
) -> tuple[list[tuple[Intervals, kernels.FilmMarch]], tuple[str, ...]]:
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
    problems: Sequence[Problem],
    grids: Sequence[Intervals | None],
    threads: int,
    shear: Shear = "asymptotic",
) -> list[Mean | SolverError]:
    """Solve many tubes for their totals alone, on several threads.

    Each answer is that of `solve`, to 1e-9. Its bits depend on neither the threads nor the order.

    Parameters
    ----------
    problems : sequence of Problem
        The tubes and their fluids, in SI units.
    grids : sequence of (int, int) or None
        A grid for each problem, as for `solve`.
    threads : int
        The most threads to use.
    shear : {"asymptotic", "two-phase"}
        The shear law of all the problems.

    Returns
    -------
    list of Mean or SolverError
        An answer for each problem. The error of one that fails is returned, and not raised.

    Examples
    --------
    >>> from pycond.cylinder.problem import THESIS
    >>> speeds = [THESIS._replace(u_inf=speed) for speed in (0.0, 2.0, 40.0)]
    >>> [mean.separation for mean in solve_many(speeds, [None] * 3, 2, "two-phase")]
    [None, 'vapour', 'film']
    """
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    checked = {grid: grid and check_grid(grid, shear) for grid in set(grids)}
    backend = choose_backend("fortran")
    if _is_two_phase(shear):
        from pycond.cylinder.two_phase import solver as two_phase

        return two_phase.solve_many(problems, [checked[grid] for grid in grids], threads, backend)
    kernel: kernels.Kernel = "tuned" if backend == "fortran" else "twin"
    results: list[Any] = [None] * len(problems)
    waiting: defaultdict[Intervals, list[_Job]] = defaultdict(list)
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
            endings = kernels.march_many(cases, grid, kernel, min(threads, len(cases)))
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


def _batches(jobs: list[_Job], grid: Intervals, threads: int) -> Iterator[list[_Job]]:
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
