"""The adaptive march from the top of the tube to the bottom, or to separation."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.cylinder.collocation.chebyshev import VAPOUR_MIDDLE, film_grid, vapour_grid
from pycond.cylinder.collocation.groups import Groups, rough_top
from pycond.cylinder.problem import Shear
from pycond.cylinder.spectral.equations import Equations
from pycond.cylinder.spectral.step import STAGES, Step, advance, top

# Angles are in radians.
_FIRST_WIDTH = 0.1
_SMALLEST_WIDTH = 1e-12
_MAX_ATTEMPTS = 400
_SEPARATION_GAP = 1e-6  # the march ends this close to separation, which is singular
_BOTTOM = math.pi - 1e-8  # and this is as close to 180° as it goes
_STALLED_GAP = 1e-4  # a march that stalls any further from either has failed
# As the stream comes to rest at 180°, the outer part of the vapour layer leaves for infinity.
# The layer is followed only to this angle.
_WAKE = math.radians(179.5)


class Resolution(NamedTuple):
    film_degree: int
    vapour_degree: int
    tolerance: float  # on the last term of each step's polynomial


class Ending(NamedTuple):
    """What stops the march, and how far ahead it lies."""

    gap: float
    separation: Literal["film", "vapour"] | None


@dataclass(frozen=True)
class SpectralMarch:
    equations: Equations
    steps: list[Step]
    ending: Ending
    wake_heat: float = 0.0  # ∫ Nu dφ past the angle to which the vapour layer was followed

    def at(self, phi: Floats) -> Floats:
        """The states at increasing angles that the march has passed."""
        pieces = np.split(phi, np.searchsorted(phi, [step.end for step in self.steps[:-1]]))
        return np.vstack([step.at(part) for step, part in zip(self.steps, pieces, strict=True)])

    def heat(self) -> float:
        """∫ Nu dφ."""
        return math.fsum(step.heat(self.equations) for step in self.steps)


March = SpectralMarch  # its released name


@np.errstate(all="ignore")  # a trial step may overflow; it is then refused
def march(groups: Groups, shear: Shear, resolution: Resolution) -> SpectralMarch:
    """Solve on one grid. Raises SolverError if the march stops for no physical reason."""
    film, vapour = film_grid(resolution.film_degree), vapour_grid(resolution.vapour_degree)
    equations = Equations(groups, film, vapour if shear == "two-phase" else None)
    rough = rough_top(groups, shear, film, vapour)
    guess = np.concatenate([rough.w, film.nodes, [rough.d], rough.v])[: equations.size]
    last = top(equations, guess, rough.vapour_thickness)
    if last is None:
        raise SolverError("no-start", "no solution was found for the film at the top of the tube")

    if shear == "asymptotic":
        return SpectralMarch(equations, *_run(equations, last, _BOTTOM, resolution.tolerance))

    steps, ending = _run(equations, last, _WAKE, resolution.tolerance)
    equations = _matched_shear(equations, steps[-1])
    steps = [replace(step, states=step.states[:, : equations.size]) for step in steps]
    if ending.separation:
        return SpectralMarch(equations, steps, ending)
    rest, ending = _run(equations, steps[-1], _BOTTOM, resolution.tolerance)
    return SpectralMarch(
        equations, steps + rest, ending, sum(step.heat(equations) for step in rest)
    )


def _run(
    equations: Equations, last: Step, stop: float, tolerance: float
) -> tuple[list[Step], Ending]:
    """The steps that follow `last`, up to the angle `stop` or to separation."""
    steps: list[Step] = []
    ending = Ending(math.pi - last.end, None)
    width, growth, retarded = min(_FIRST_WIDTH, last.width, ending.gap / 2), 0.0, False
    for _ in range(_MAX_ATTEMPTS):
        step = advance(equations, last, width, growth)
        error = math.inf if step is None else _error(equations, step) / tolerance
        factor = min(max(0.8 * (error + 1e-9) ** (-1 / STAGES), 0.3), 2.0)
        if step is not None and error <= 1:
            retarded = retarded or _retards_vapour(equations, step)
            ahead = _nearest_ending(equations, step, retarded)
            if ahead.gap > 0:
                steps.append(step)
                # Near a singularity the steps must shrink with the distance from it.
                factor *= min(1.0, ahead.gap / ending.gap) ** 0.5
                last, ending, growth = step, ahead, _grid_growth(equations, step, ahead.gap)
            else:
                factor = 0.3
        if stop - last.end < _SMALLEST_WIDTH:
            return steps, Ending(math.pi - last.end, None)
        if ending.separation and ending.gap < _SEPARATION_GAP:
            return steps, ending
        width = min(
            width * factor, stop - last.end, ending.gap * (0.7 if ending.separation else 0.99)
        )
        if width < _SMALLEST_WIDTH:
            break
    if ending.gap < _STALLED_GAP:
        return steps, ending
    raise SolverError(
        "not-converged",
        f"the march stalled at {math.degrees(last.end):.2f}° with no sign of separation",
    )


def _matched_shear(equations: Equations, step: Step) -> Equations:
    """The film alone, under the asymptotic law with the stream that gives the step's last shear."""
    groups, surface, state = equations.groups, equations.film.first[-1], step.states[-1]
    w, theta = state[equations.w], state[equations.theta]
    stream = w[-1] + (surface @ w) / (groups.inertia * (surface @ theta))
    matched = replace(groups, stream=float(stream / np.sinc(step.end / np.pi)))
    return Equations(matched, equations.film, None)


def _error(equations: Equations, step: Step) -> float:
    return float(np.abs(step.last_term() / equations.scale(step.states[-1])).max())


def _retards_vapour(equations: Equations, step: Step) -> bool:
    """Whether the film is slower than the stream.

    Vapour that has only ever been dragged forwards has more than the stream's total head, so it
    cannot stop, and a zero in its nearly still outer part is only rounding.
    """
    v = step.states[:, equations.v]
    return equations.vapour is not None and bool((v[:, 0] < v[:, -1]).any())


def _nearest_ending(equations: Equations, step: Step, retarded: bool) -> Ending:
    """The first of the bottom and the two separations; its gap is negative if it was passed."""
    state, slope = step.states[-1], step.end_slope()
    wall = equations.film.first[0]
    endings = [
        Ending(math.pi - step.end, None),
        Ending(_gap(wall @ state[equations.w], wall @ slope[equations.w]), "film"),
    ]
    if equations.vapour is not None and retarded:
        grid, v = equations.vapour, state[equations.v]
        slowest = int(np.argmin(grid.oversample @ v))
        # While the slowest vapour is at the interface, the shear there is part of its margin.
        probe = grid.oversample[slowest] + (grid.first[0] if slowest == 0 else 0)
        endings.append(Ending(_gap(probe @ v, probe @ slope[equations.v]), "vapour"))
    bottom = endings[0]
    nearest = min(endings, key=lambda ending: ending.gap)
    # A margin that falls in proportion to the distance from 180° gives half that distance.
    return nearest if nearest.gap < 0.25 * bottom.gap else bottom


def _gap(margin: float, slope: float) -> float:
    """The distance to the zero of a margin that vanishes like a square root."""
    if margin <= 0:
        return -1.0
    return float(margin / (-2 * slope)) if slope < 0 else math.inf


def _grid_growth(equations: Equations, step: Step, gap: float) -> float:
    """The rate at which the vapour's grid should grow to keep up with its layer."""
    if equations.vapour is None:
        return 0.0
    grid, v = equations.vapour, step.states[-1, equations.v]
    defect, shear = grid.integral[-1] @ np.transpose([v - v[-1], grid.first @ v]) ** 2
    thickness = math.sqrt(defect / shear) if shear > 0 else 1.0
    growth = min(max(0.3 * (thickness - 1) / step.width, 0.0), 0.5 / gap)
    # A slowing stream lifts the layer's outer part as 1/sin φ, however thin the inner part stays.
    outer = np.abs(v[grid.nodes > 2 * VAPOUR_MIDDLE] - v[-1]).max()
    if v[-1] > 0 and outer > max(1e-3 * v[-1], 1e-6 * v.max()):
        return max(growth, -1 / math.tan(step.end))
    return growth
