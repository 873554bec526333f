"""Finds the wall temperature at which the coolant takes away what the vapour gives up.

The search is a generator that yields a case with a trial `t_wall` and is sent its film. So one
case and a sweep's batch of them go through the same steps. A bank has one mean wall temperature.
"""

import math
from collections.abc import Generator
from dataclasses import replace

from pycond.core.errors import InputError, SolverError
from pycond.core.native import Backend
from pycond.cylinder import warming
from pycond.cylinder.case import LEAST_DELTA_T, CylinderCase
from pycond.cylinder.correlations.tube import INUNDATION
from pycond.cylinder.state import celsius_hint
from pycond.cylinder.totals import Solved, Totals, totals, with_wake_error
from pycond.cylinder.wake import still_vapour

Search = Generator[CylinderCase, Solved, Totals]

_TOLERANCE = 1e-7  # of t_sat − t_wall
_MOST_TRIALS = 12
# A solver's h jumps by its numerical error where it changes grids. No trial may then balance.
_WIDEST_JUMP = 5e-3
_RATES = ("heat_rate", "condensate_rate", "duty", "condensate_flow")


def at_wall(case: CylinderCase, t_wall: float) -> CylinderCase:
    """The case with this wall temperature in place of its coolant, if it has one."""
    if case.t_wall == t_wall:
        return case
    return replace(
        case, t_wall=t_wall, t_coolant=None, t_coolant_in=None, t_coolant_out=None, h_coolant=None
    )


def search(case: CylinderCase, backend: Backend) -> Search:
    """The totals of any case. They belong to the last film that was sent."""
    if case.h_coolant is None:
        return with_wake_error(totals(case, (yield case)), case, backend)
    t_sat, h_coolant = case.state.t_sat, case.h_coolant
    inlet, outlet = differences(case)
    difference = warming.log_mean(inlet, outlet)
    thawed = t_sat - (case.state.coldest_wall + LEAST_DELTA_T)
    widest = min(difference, thawed)

    def balanced(h_bank: float) -> float:
        """The drop across a film of this h, in series with the coolant's."""
        return difference * h_coolant / (h_coolant + h_bank)

    def bounded(drop: float) -> float:
        return max(min(drop, widest), 2 * LEAST_DELTA_T)

    drop = bounded(widest / 2)
    for _ in range(2):  # Nusselt's film, for a start that costs no solution
        h_still = still_vapour(at_wall(case, t_sat - drop).problem)
        drop = bounded(balanced(h_still * case.tubes ** INUNDATION[case.inundation]))

    slope, earlier = -1.0, None
    for _ in range(_MOST_TRIALS):
        trial = at_wall(case, t_sat - drop)
        found = totals(trial, (yield trial))
        assert found.h_bank is not None
        wanted = balanced(found.h_bank)
        miss = math.log(wanted / drop)
        if abs(miss) < _TOLERANCE:
            break
        if miss > 0 and drop == widest:
            raise _frozen(case)
        if earlier is not None and earlier[0] != drop:
            # The secant, in logarithms. h varies as a power of the drop between −1/2 and 1/2.
            slope = min(max((miss - earlier[1]) / math.log(drop / earlier[0]), -1.5), -0.5)
        earlier = drop, miss
        drop = bounded(drop * math.exp(-miss / slope))
    if abs(miss) > _WIDEST_JUMP:
        raise SolverError(
            "not-converged",
            f"no wall temperature balances the coolant better than {abs(miss):.1%}; give t_wall",
        )
    assert found.h_bank is not None
    # The wall is coldest where the coolant enters.
    if inlet > outlet and warming.ends(inlet, outlet, wanted).inlet_drop > thawed:
        raise _frozen(case)
    return _closed(with_wake_error(found, trial, backend), t_sat - wanted)._replace(
        h_overall=1 / (1 / found.h_bank + 1 / h_coolant),
        log_mean_difference=None if case.t_coolant_in is None else difference,
    )


def differences(case: CylinderCase) -> tuple[float, float]:
    """How far the coolant is below saturation where it enters, and where it leaves, in K."""
    temperatures = case.cold_side.values()
    return case.state.t_sat - min(temperatures), case.state.t_sat - max(temperatures)


def _closed(found: Totals, t_wall: float) -> Totals:
    """The last trial's coefficients at the wall temperature that they balance exactly."""
    scale = (found.t_sat - t_wall) / (found.t_sat - found.t_wall)
    rates = {name: rate * scale for name in _RATES if (rate := getattr(found, name)) is not None}
    error = found.error_estimate + abs(scale - 1)
    return found._replace(t_wall=t_wall, error_estimate=error, **rates)


def _frozen(case: CylinderCase) -> InputError:
    name, coldest = next(iter(case.cold_side.items()))
    could_be_celsius = coldest + 273.15 < case.state.t_sat
    return InputError(
        f"{name}: a coolant at {coldest:g} K takes the wall below "
        f"{case.state.coldest_wall:.2f} K, where the condensate freezes. "
        f"{celsius_hint(name, coldest) if could_be_celsius else ''}".rstrip()
    )
