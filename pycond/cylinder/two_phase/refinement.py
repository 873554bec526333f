"""Which grids to march on, and the answer and error estimate that follow from them."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from pycond.core.errors import SolverError
from pycond.core.native import Backend
from pycond.cylinder.marching import PROMISED_ERROR, USABLE_ERROR, Intervals, doubts
from pycond.cylinder.two_phase import kernels
from pycond.cylinder.two_phase.kernels import FLUX, HEAT, PSI, LayerMarch, T
from pycond.cylinder.two_phase.twin.layers_march import LAST_T
from pycond.cylinder.two_phase.twin.layers_model import (
    ATTACHED,
    FILM_SEPARATED,
    NO_START,
    STALLED,
    LayerGroups,
)

# The scheme is of second order both ways, so each rung divides the error by four.
LADDER = tuple((4 * 2**rung, 20 * 2**rung) for rung in range(5))
_LAST_ANGLE = 4 * math.atan(LAST_T)
# The last half degree is extrapolated and not marched. It holds under 0.1% of the heat, and the
# extrapolation is good to a twentieth of that.
_LEAST_ERROR = 5e-5


class LayerAnswer(NamedTuple):
    """The film's totals in scaled variables."""

    heat: float  # ∫ flux dφ up to `end`
    psi: float
    end: float  # radians
    separation: Literal["film", "vapour"] | None
    marches: tuple[tuple[LayerMarch, float], ...]  # one, or a coarse and a fine one, with its end
    error: float = math.inf
    warnings: tuple[str, ...] = ()


def answer(groups: LayerGroups, grid: Intervals | None, backend: Backend) -> LayerAnswer:
    """On the given grid, whose error is its distance from the default answer, or that answer."""
    best = _climb(groups, backend)
    if grid is None:
        return best
    found = _on_grid(groups, grid, backend)
    warnings = []
    if found.separation != best.separation:
        fate = f"the {best.separation} separates" if best.separation else "nothing separates"
        warnings.append(f"this grid misjudges separation: on finer ones {fate}")
    return found._replace(error=_distance(found, best) + best.error, warnings=tuple(warnings))


def _climb(groups: LayerGroups, backend: Backend) -> LayerAnswer:
    """Refine until two extrapolations agree, or settle for the last one."""
    rungs: list[LayerAnswer] = []
    latest = failure = None
    for grid in LADDER:
        try:
            rungs.append(_on_grid(groups, grid, backend))
        except SolverError as error:
            failure, rungs = error, []
        if len(rungs) > 1:
            latest = _extrapolated(rungs)
            if len(rungs) > 2 and latest.error <= PROMISED_ERROR:
                break
    if latest is None or latest.error > USABLE_ERROR:
        raise failure or SolverError(
            "not-converged", 'the finest grids disagree by over 1%; try method = "spectral"'
        )
    if latest.separation and latest.end * (1 + latest.error) > _LAST_ANGLE:
        # A little later, and it would not have counted as separation at all.
        return latest._replace(error=latest.error + 1 - latest.end / math.pi)
    return latest._replace(warnings=doubts(latest.error))


def _extrapolated(rungs: Sequence[LayerAnswer]) -> LayerAnswer:
    limit = _limit(*rungs[-2:])
    earlier = _limit(*rungs[-3:-1]) if len(rungs) > 2 else rungs[-2]
    # Two limits can agree by chance, and upwind differences keep the order a little under two.
    error = max(_distance(limit, earlier), _distance(limit, rungs[-1]) / 5)
    return limit._replace(error=error + _LEAST_ERROR)


def _limit(coarse: LayerAnswer, fine: LayerAnswer) -> LayerAnswer:
    """Richardson's extrapolation, unless only one of the two separates."""
    if bool(coarse.separation) != bool(fine.separation):
        return fine
    end = fine.end + (fine.end - coarse.end) / 3
    if fine.separation and end > _LAST_ANGLE:
        marches = (march._replace(status=ATTACHED) for march, _ in coarse.marches + fine.marches)
        return _limit(*map(_to_the_end, marches))
    return fine._replace(
        heat=fine.heat + (fine.heat - coarse.heat) / 3,
        psi=fine.psi + (fine.psi - coarse.psi) / 3,
        end=end,
        marches=coarse.marches + fine.marches,
    )


def _distance(a: LayerAnswer, b: LayerAnswer) -> float:
    """A bound on the relative change of the heat, of its mean up to the end, and of `h_tube`."""
    return abs(a.heat / b.heat - 1) + abs(a.end / b.end - 1)


def _on_grid(groups: LayerGroups, grid: Intervals, backend: Backend) -> LayerAnswer:
    most_steps = 10 * grid[1] + 100  # a march takes 1.3 to 3 times n_phi
    if backend == "fortran":
        march = kernels.march(groups, grid, most_steps, "readable")
    else:
        march = kernels.march_twin(groups, grid, most_steps)
    if march.status in (NO_START, STALLED) or len(march.planes) < 4:
        raise _failure(grid, march)
    totals = march.planes[1:, : PSI + 1]
    if not (totals.min() > 0 and totals.max() < math.inf):
        raise _failure(grid, march)
    return _to_the_end(march)


def _to_the_end(march: LayerMarch) -> LayerAnswer:
    """The totals, carried on from the last plane to separation or to the bottom."""
    before, last = march.planes[-2:, : PSI + 1].tolist()
    phi = 4 * math.atan(last[T])
    separation: Literal["film", "vapour"] | None = None
    if march.status == ATTACHED:
        # Over what is left, the flux falls as a power of the distance to the bottom.
        power = math.log(last[FLUX] / before[FLUX]) / math.log((1 - last[T]) / (1 - before[T]))
        end, rest = math.pi, (math.pi - phi) / (1 + min(max(power, 0), 1))
    else:
        separation = "film" if march.status == FILM_SEPARATED else "vapour"
        end = 4 * math.atan(last[T] + march.gap)
        rest = end - phi
    heat = last[HEAT] + rest * last[FLUX]
    return LayerAnswer(heat, last[PSI] * heat / last[HEAT], end, separation, ((march, end),))


def _failure(grid: Intervals, march: LayerMarch) -> SolverError:
    advice = f'on the {grid[0]} × {grid[1]} grid; try method = "spectral"'
    if not len(march.planes):
        return SolverError("not-converged", f"no film was found at the top of the tube {advice}")
    degrees = math.degrees(4 * math.atan(march.planes[-1, T]))
    return SolverError(
        "not-converged", f"the march stalled at {degrees:.1f}°, with no separation, {advice}"
    )
