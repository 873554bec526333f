"""From a solver's mean Nu to an engineer's numbers, for `run` and `sweep` alike."""

import math
from typing import NamedTuple, Protocol

from pycond.core.errors import SolverError
from pycond.core.native import Backend
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.correlations.tube import INUNDATION
from pycond.cylinder.wake import wake_error, whole_tube

# Vapour that separates past this angle is nearly still, and h_tube is passing from the full march
# to the drained wake. The wake's own error then outweighs the march's, so the estimate includes it.
_HANDOVER_DEG = 150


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
    """The scalars of `CylinderResult`, which documents them, in the order of a sweep's columns."""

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
    h_bank: float | None
    duty: float | None
    condensate_flow: float | None
    t_sat: float
    t_wall: float
    h_overall: float | None
    log_mean_difference: float | None
    warnings: tuple[str, ...]


def totals(case: CylinderCase, solved: Solved) -> Totals:
    """The totals of a case that has a `t_wall`, with the solver's warnings alone.

    A series that ends before 180° without separating says nothing of the whole tube.
    """
    problem = case.problem
    assert case.t_wall is not None
    nu, end_deg = float(solved.nu_mean_attached), float(solved.end_deg)
    flow = float(solved.flow_end)
    if not (nu > 0 and math.isfinite(nu + end_deg + flow + solved.error_estimate)):
        raise SolverError("not-finite", "the mean Nusselt number is not a finite positive number")
    h_attached = nu * problem.k_l / (2 * problem.radius)
    reynolds = 4 * flow / problem.mu_l
    h_mean = heat_rate = condensate_rate = by_nusselt = by_kern = None
    h_tube = h_bank = duty = condensate_flow = None
    if end_deg == 180 or solved.separation:
        h_mean = h_attached * (end_deg / 180)
        heat_rate = h_mean * 2 * math.pi * problem.radius * problem.delta_t
        condensate_rate = 2 * flow
        h_tube = whole_tube(problem, h_mean, end_deg)
        h_bank = h_tube * math.pow(case.tubes, INUNDATION[case.inundation])
        if case.tubes > 1:
            by_nusselt = h_mean * math.pow(case.tubes, INUNDATION["nusselt"])
            by_kern = h_mean * math.pow(case.tubes, INUNDATION["kern"])
        if case.length is not None:
            # Each kilogram gives up as much heat as on the top tube, its subcooling included.
            metres = case.length * case.tubes * case.columns * h_bank / h_mean
            duty, condensate_flow = heat_rate * metres, condensate_rate * metres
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
        h_bank=h_bank,
        duty=duty,
        condensate_flow=condensate_flow,
        t_sat=case.state.t_sat,
        t_wall=case.t_wall,
        h_overall=None,
        log_mean_difference=None,
        warnings=solved.warnings,
    )


def with_wake_error(found: Totals, case: CylinderCase, backend: Backend = "fortran") -> Totals:
    """Where the wake takes over from the march, its error counts too. That costs a solution."""
    is_handover = found.separation == "vapour" and found.end_deg > _HANDOVER_DEG and case.g > 0
    if not is_handover or case.method != "dufort-frankel":
        return found
    from pycond.cylinder.two_phase import solver as two_phase  # the only law whose vapour separates

    still = case.problem._replace(u_inf=0.0)
    error = wake_error(still, two_phase.solve(still, None, backend), found.end_deg)
    return found._replace(error_estimate=found.error_estimate + error)
