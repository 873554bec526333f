"""The warnings of a tube: where the model ends, and where an input looks mistyped."""

import math
from collections.abc import Iterator

from pycond.cylinder.case import CylinderCase
from pycond.cylinder.correlations.condensate import TURBULENT_REYNOLDS, WAVY_REYNOLDS
from pycond.cylinder.correlations.tube import INUNDATION
from pycond.cylinder.problem import Problem
from pycond.cylinder.state import State, celsius_hint
from pycond.cylinder.wake import still_vapour

# Curvature changes conduction by about δ/2R: 1% here.
_THICK_FILM = 0.02
# ρv/ρl at about 95% of the critical temperature, for most fluids.
_DENSE_VAPOUR = 0.15
# A rigid cylinder's dry boundary layer turns turbulent near this ρv·U·D/μv.
_CRITICAL_VAPOUR_REYNOLDS = 3e5
# Above this fraction of √(p/ρv), the vapour's density varies by over 5% round the tube.
_COMPRESSIBLE = 0.16
# Condenser tubes are centimetres across, so a wider one than this (m) was typed in millimetres.
_WIDEST_TUBE = 2.0
# Handbooks give these in kJ. Helium's h_fg is 2e4 J/kg and mercury's cp 140 J/kg/K, while
# sodium's h_fg is 4e3 kJ/kg and liquid hydrogen's cp 10 kJ/kg/K.
_LEAST_IN_JOULES = {"h_fg": (5e3, "J/kg"), "cp_l": (20.0, "J/kg/K")}
# The asymptotic law draws a warning if it is likely to be this far below the two-phase law.
_SHORTFALL = 0.05
# Vapours are within a factor of two of this, and h goes as its sixth root at most.
_USUAL_MU_V = 1.2e-5


def of_regime(case: CylinderCase, reynolds: float, wake_gain: float | None) -> list[str]:
    """One warning for each regime that the film reaches, on the top tube or below it."""
    top = dict(_top_regime(reynolds))
    column = dict(_column_regime(case, reynolds * wake_gain)) if wake_gain else {}
    return list((top | column).values())


def _top_regime(reynolds: float) -> Iterator[tuple[str, str]]:
    if reynolds > TURBULENT_REYNOLDS:
        yield (
            "turbulent",
            f"turbulent film: its Reynolds number reaches {reynolds:.0f} "
            f"(limit {TURBULENT_REYNOLDS:g}); this laminar model does not hold",
        )
    elif reynolds > WAVY_REYNOLDS:
        yield (
            "wavy",
            f"wavy film: its Reynolds number reaches {reynolds:.1f} (limit {WAVY_REYNOLDS:g}); "
            "waves would raise the heat transfer",
        )


def of_film(problem: Problem, nu: float) -> Iterator[str]:
    if 2 / nu > _THICK_FILM:
        yield (
            f"film not thin: about {2 / nu:.1%} of the radius (limit {_THICK_FILM:.0%}); "
            "curvature and surface tension are ignored"
        )
    if problem.rho_v > _DENSE_VAPOUR * problem.rho_l:
        yield (
            f"near the critical point: rho_v/rho_l is {problem.rho_v / problem.rho_l:.2f} "
            f"(limit {_DENSE_VAPOUR}); properties vary too fast to be taken as constant"
        )


def _vapour_warnings(problem: Problem, state: State) -> Iterator[str]:
    reynolds = problem.rho_v * problem.u_inf * 2 * problem.radius / problem.mu_v
    if "mu_v" in state.properties and reynolds > _CRITICAL_VAPOUR_REYNOLDS:
        yield (
            f"turbulent vapour: its Reynolds number is {reynolds:.2g} "
            f"(limit {_CRITICAL_VAPOUR_REYNOLDS:.0g}); its boundary layer may not stay laminar"
        )
    if state.pressure and problem.rho_v * problem.u_inf**2 > _COMPRESSIBLE**2 * state.pressure:
        yield (
            "fast vapour: its pressure varies by over 5% round the tube, "
            "but density and t_sat are taken as uniform"
        )


def of_case(case: CylinderCase) -> Iterator[str]:
    yield from _vapour_warnings(case.problem, case.state)
    yield from case.state.warnings
    if case.t_wall is not None and (delta_t := case.state.t_sat - case.t_wall) > 273.15:
        yield (
            f"the wall is {delta_t:.0f} K below saturation, too far for constant properties. "
            f"{celsius_hint('t_wall', case.t_wall)}"
        )
    if 2 * case.radius > _WIDEST_TUBE:
        name, size = ("diameter", case.diameter) if case.diameter else ("radius", case.radius)
        yield (
            f"the tube is {2 * case.radius:g} m across. A bare number is in metres: "
            f'for millimetres, write {name} = "{size:g} mm".'
        )
    for name, (least, unit) in _LEAST_IN_JOULES.items():
        if (value := getattr(case.fluid, name)) is not None and value < least:
            yield (
                f"{name} is only {value:g} {unit}, below any ordinary liquid's: "
                f'for kilojoules, write {name} = "{value:g} k{unit}"'
            )
    if case.grid is not None and case.method != "dufort-frankel":
        yield f"the grid is ignored: it is for dufort-frankel, not {case.method}"
    if case.order is not None and case.method != "gaddis-series":
        yield f"the order is ignored: it is for gaddis-series, not {case.method}"
    if case.columns > 1 and case.length is None:
        yield "columns is ignored: give a length too, for the duty of the bank"
    if case.tubes > 1 and case.u_inf > 0:
        yield "the column factors are for still vapour; moving vapour weakens inundation"


def of_wake(separation: str | None, end_deg: float, h_mean: float, h_tube: float) -> Iterator[str]:
    if separation:
        yield (
            f"separation: the {separation} separates at {end_deg:.1f}°, so h_mean is only a lower "
            f"bound; h_tube adds an estimate for the wake, {1 - h_mean / h_tube:.1%} of its heat"
        )


def of_shear_law(case: CylinderCase, problem: Problem, h_tube: float) -> Iterator[str]:
    if case.shear != "asymptotic" or case.method == "nusselt" or not case.u_inf:
        return
    p = problem._replace(mu_v=case.state.properties.get("mu_v", _USUAL_MU_V))
    inverse_suction = math.sqrt(p.rho_v * p.mu_v * p.mu_l / p.rho_l) * p.h_fg / (p.k_l * p.delta_t)
    if (low := _shortfall(p, inverse_suction, h_tube)) > _SHORTFALL:
        yield (
            f"weak suction (S = {1 / inverse_suction:.2g}): the asymptotic shear law leaves out "
            f"the vapour's friction, so h_tube is roughly {low:.0%} too low; "
            'use shear = "two-phase"'
        )


def _shortfall(p: Problem, inverse_suction: float, h_tube: float) -> float:
    """The share of the two-phase h that the asymptotic law is likely to miss.

    Fujii's correlation stands in for the two-phase law. Set against `h_tube` it tends to give too
    little, and against its own limit of strong suction too much, so their mean is taken.
    """
    dragged = (0.9**2 * p.k_l**2 * p.rho_l * p.u_inf / (2 * p.radius * p.mu_l)) ** 2
    drained = still_vapour(p) ** 4
    fujii = math.pow(dragged * math.pow(1 + inverse_suction, 4 / 3) + drained, 1 / 4)
    return 1 - math.sqrt(h_tube * math.pow(dragged + drained, 1 / 4)) / fujii


def _column_regime(case: CylinderCase, top: float) -> Iterator[tuple[str, str]]:
    """The n-th tube sheds the condensate of all those above it too."""
    if case.tubes == 1:
        return
    power = 1 + INUNDATION[case.inundation]
    bottom = top * case.tubes**power
    for state, limit, effect in (
        ("turbulent", TURBULENT_REYNOLDS, "the laminar model and its inundation do not hold there"),
        ("wavy", WAVY_REYNOLDS, "waves would raise the heat transfer there"),
    ):
        if bottom > limit:
            first = min(math.floor((limit / top) ** (1 / power)) + 1, case.tubes)
            where = "low in" if first > 1 else "throughout"
            text = (
                f"{state} film {where} the column: its Reynolds number reaches {bottom:.0f} at "
                f"tube {case.tubes}, and is above {limit:g} from tube {first} down; {effect}"
            )
            yield state, text
            return
