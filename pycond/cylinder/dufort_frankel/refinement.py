"""Which grids to march on, and the answer and error estimate that follow from them.

A plan is a generator that yields a grid and is sent where the march on it ended. So one case
and a batch of thousands go through the same decisions.
"""

import math
from collections.abc import Generator, Sequence
from itertools import pairwise
from typing import NamedTuple

from pycond.core.errors import SolverError
from pycond.cylinder.dufort_frankel.grid import CONSISTENT_RATIO, Intervals, angle, is_consistent
from pycond.cylinder.dufort_frankel.twin.film_model import ATTACHED, NO_START, SEPARATED, FilmEnd
from pycond.cylinder.marching import USABLE_ERROR, doubts

# The errors go as n_omega⁻² and as (n_omega/n_phi)², so each rung divides both by four.
_ATTACHED_LADDER = tuple((6 * 2**rung, 600 * 4**rung) for rung in range(5))
# Separation is abrupt, and needs shorter steps.
_SEPARATED_LADDER = tuple((n_omega, 4 * n_phi) for n_omega, n_phi in _ATTACHED_LADDER)

_GOAL = 3e-4  # of the mean; a third of the promised 0.1%
_ROUNDING = 1e-10
_SECOND_ORDER = 4.0
# Separation converges more slowly: at order 0.8 if the film has no inertia to smooth it.
_SLOWEST_RATIO = 2**0.8


class Answer(NamedTuple):
    """The film's totals in scaled variables."""

    mean: float  # of the wall flux, up to `end`
    psi: float
    end: float  # radians
    separated: bool
    grids: tuple[Intervals, ...]  # whose local values go with it: one, or a coarse and a fine one
    error: float = math.inf
    warnings: tuple[str, ...] = ()


Plan = Generator[Intervals, FilmEnd, Answer]


def plan(grid: Intervals | None) -> Plan:
    return _climb() if grid is None else _given(grid)


def finer(grid: Intervals) -> Intervals | None:
    """The rung after `grid` for a film that separates, if there is one."""
    return dict(pairwise(_SEPARATED_LADDER)).get(grid)


def _climb() -> Plan:
    """Refine until the extrapolated mean is sure enough, or settle for the last one."""
    ladder, level = _ATTACHED_LADDER, 0
    rungs: list[Answer] = []
    latest = failure = None
    while level < len(ladder):
        grid = ladder[level]
        ending = yield grid
        found = _answer(grid, ending)
        level += 1
        if found is None:
            failure = _failure(grid, ending)
            rungs = []
        elif found.separated and ladder is _ATTACHED_LADDER:
            ladder, level, rungs = _SEPARATED_LADDER, level - 1, []
        else:
            rungs.append(found)
            if len(rungs) > 1:
                latest = _extrapolated(rungs)
                if len(rungs) > 2 and latest.error <= _GOAL:
                    return latest

    if latest is None or latest.error > USABLE_ERROR:
        raise failure or SolverError(
            "not-converged", 'the finest grids disagree by over 1%; try method = "spectral"'
        )
    return latest._replace(warnings=doubts(latest.error))


def _extrapolated(rungs: Sequence[Answer]) -> Answer:
    finest = rungs[-1]
    separated = finest.separated
    means = [rung.mean for rung in rungs]
    mean = _limit(means, separated)
    correction = abs(mean - finest.mean)
    change = abs(mean - _limit(means[:-1], separated))
    if not separated:
        error = max(change, correction / 100)  # two limits can agree by chance
    elif len(rungs) > 2 and _SLOWEST_RATIO <= _ratio(means) <= 2 * _SECOND_ORDER:
        error = correction / 5  # the order drifts a little from rung to rung
    else:
        error = max(change, correction)
    psi = _limit([rung.psi for rung in rungs], separated)
    end = finest.end
    if separated:
        # The force is adverse only between 90° and 180°.
        limit = _limit([rung.end for rung in rungs], separated)
        end = min(max(limit, math.pi / 2), (end + math.pi) / 2)
    grids = rungs[-2].grids + finest.grids
    return Answer(mean, psi, end, separated, grids, error / finest.mean + _ROUNDING)


def _limit(values: Sequence[float], separated: bool) -> float:
    """Richardson's extrapolation: at second order, or after separation at the observed one."""
    if len(values) == 1:
        return values[0]
    ratio = _SECOND_ORDER
    if separated and len(values) > 2:
        ratio = min(max(_ratio(values), _SLOWEST_RATIO), ratio)
    return values[-1] + (values[-1] - values[-2]) / (ratio - 1)


def _ratio(values: Sequence[float]) -> float:
    last = values[-1] - values[-2]
    return (values[-2] - values[-3]) / last if last else math.inf


def _given(grid: Intervals) -> Plan:
    """The answer on this grid. Other grids serve only to estimate its error."""
    ending = yield grid
    found = _answer(grid, ending)
    if found is None:
        raise _failure(grid, ending)
    n_omega, n_phi = grid
    warnings = []
    if not is_consistent(grid):
        warnings.append(
            f"the DuFort–Frankel scheme is inconsistent on this {n_omega} × {n_phi} grid: take "
            f"n_phi of at least {CONSISTENT_RATIO * n_omega}, or leave the grid out"
        )

    fewer = n_omega // (3 if n_omega >= 18 else 2)
    coarse = (fewer, n_phi * fewer**2 // n_omega**2)
    if fewer >= 4 and is_consistent(coarse):
        other = _answer(coarse, (yield coarse))
        if other is not None and other.separated == found.separated:
            order = 1 if found.separated else 2
            error = abs(other.mean / found.mean - 1) / ((n_omega / fewer) ** order - 1)
            return found._replace(error=error + _ROUNDING)

    reference = yield from _climb()
    if reference.separated != found.separated:
        fate = "separates" if reference.separated else "stays attached"
        warnings.append(f"this grid misjudges separation: on finer ones the film {fate}")
    error = abs(found.mean / reference.mean - 1) + reference.error
    return found._replace(error=error, warnings=tuple(warnings))


def _answer(grid: Intervals, ending: FilmEnd) -> Answer | None:
    if ending.status not in (ATTACHED, SEPARATED) or not 0 < ending.psi <= ending.heat < math.inf:
        return None
    end = angle(ending.position / grid[1])
    # The energy balance has already integrated the wall flux.
    return Answer(ending.heat / end, ending.psi, end, ending.status == SEPARATED, (grid,))


def _failure(grid: Intervals, ending: FilmEnd) -> SolverError:
    advice = f'on the {grid[0]} × {grid[1]} grid; try another grid, or method = "spectral"'
    if ending.status == NO_START:
        return SolverError("not-converged", f"no film was found at the top of the tube {advice}")
    degrees = math.degrees(angle(ending.position / grid[1]))
    return SolverError(
        "unstable", f"the march broke down at {degrees:.1f}°, with no separation, {advice}"
    )
