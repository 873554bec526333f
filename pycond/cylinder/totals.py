"""From a solver's mean Nu to an engineer's numbers and warnings, for `run` and `sweep` alike."""

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from pycond.core.errors import SolverError
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.correlations import kern_column, nusselt_column
from pycond.cylinder.correlations.condensate import TURBULENT_REYNOLDS, WAVY_REYNOLDS
from pycond.cylinder.fluids import State, celsius_hint
from pycond.cylinder.problem import Problem
from pycond.cylinder.wake import whole_tube

# Curvature changes conduction by about δ/2R: 1% here.
_THICK_FILM = 0.02
# ρv/ρl at about 95% of the critical temperature, for most fluids.
_DENSE_VAPOUR = 0.15
# A rigid cylinder's dry boundary layer turns turbulent near this ρv·U·D/μv.
_CRITICAL_VAPOUR_REYNOLDS = 3e5
# Above this fraction of √(p/ρv), the vapour's density varies by over 5% round the tube.
_COMPRESSIBLE = 0.16
# Handbooks give these in kJ. Helium's h_fg is 2e4 J/kg and mercury's cp 140 J/kg/K, while
# sodium's h_fg is 4e3 kJ/kg and liquid hydrogen's cp 10 kJ/kg/K.
_LEAST_IN_JOULES = {"h_fg": (5e3, "J/kg"), "cp_l": (20.0, "J/kg/K")}


class Solved(Protocol):
    """What a `Film` and a sweep's mean have in common."""

    @property
    def nu_mean_attached(self) -> float: ...
    @property
    def end_deg(self) -> float: ...
    @property
    def separation(self) -> str | None: ...
    @property
    def flow_end(self) -> float: ...
    @property
    def error_estimate(self) -> float: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...


class Totals(NamedTuple):
    """The scalars of `CylinderResult`, which documents them."""

    nu_mean: float | None
    nu_mean_attached: float
    separation_deg: float | None
    separation: str | None
    end_deg: float
    error_estimate: float
    h_mean: float | None
    h_mean_attached: float
    heat_rate: float | None
    condensate_rate: float | None
    film_reynolds: float
    h_column_nusselt: float | None
    h_column_kern: float | None
    h_tube: float | None
    warnings: tuple[str, ...]


def totals(case: CylinderCase, solved: Solved) -> Totals:
    """Past separation the tube is taken to transfer no heat.

    A series that ends before 180° without separating says nothing of the whole tube.
    """
    problem = case.problem
    nu, end_deg, flow = float(solved.nu_mean_attached), float(solved.end_deg), solved.flow_end
    if not (nu > 0 and math.isfinite(nu + end_deg + flow + solved.error_estimate)):
        raise SolverError("not-finite", "the mean Nusselt number is not a finite positive number")
    h_attached = nu * problem.k_l / (2 * problem.radius)
    h_mean = h_tube = heat_rate = condensate_rate = by_nusselt = by_kern = None
    if end_deg == 180 or solved.separation:
        h_mean = h_attached * (end_deg / 180)
        h_tube = whole_tube(problem, h_mean, end_deg)
        heat_rate = h_mean * 2 * math.pi * problem.radius * problem.delta_t
        condensate_rate = 2 * float(flow)
        if case.tubes > 1:
            by_nusselt = h_mean * float(nusselt_column(case.tubes))
            by_kern = h_mean * float(kern_column(case.tubes))
    reynolds = 4 * float(flow) / problem.mu_l
    return Totals(
        nu_mean=nu if end_deg == 180 and not solved.separation else None,
        nu_mean_attached=nu,
        separation_deg=end_deg if solved.separation else None,
        separation=solved.separation,
        end_deg=end_deg,
        error_estimate=float(solved.error_estimate),
        h_mean=h_mean,
        h_mean_attached=h_attached,
        heat_rate=heat_rate,
        condensate_rate=condensate_rate,
        film_reynolds=reynolds,
        h_column_nusselt=by_nusselt,
        h_column_kern=by_kern,
        h_tube=h_tube,
        warnings=(
            *solved.warnings,
            *_film_warnings(problem, nu, reynolds),
            *_vapour_warnings(problem, case.state),
            *_case_warnings(case),
        ),
    )


def _film_warnings(problem: Problem, nu: float, reynolds: float) -> Iterator[str]:
    if reynolds > TURBULENT_REYNOLDS:
        yield (
            f"turbulent film: its Reynolds number reaches {reynolds:.0f} "
            f"(limit {TURBULENT_REYNOLDS:g}); this laminar model does not hold"
        )
    elif reynolds > WAVY_REYNOLDS:
        yield (
            f"wavy film: its Reynolds number reaches {reynolds:.1f} (limit {WAVY_REYNOLDS:g}); "
            "waves would raise the heat transfer"
        )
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


def _case_warnings(case: CylinderCase) -> Iterator[str]:
    yield from case.state.warnings
    if (delta_t := case.state.t_sat - case.t_wall) > 273.15:
        yield (
            f"the wall is {delta_t:.0f} K below saturation, too far for constant properties. "
            f"{celsius_hint('t_wall', case.t_wall)}"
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
    if case.tubes > 1 and case.u_inf > 0:
        yield "the column factors are for still vapour; moving vapour weakens inundation"
