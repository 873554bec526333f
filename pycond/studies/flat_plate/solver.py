"""The boundary-layer laws applied to one plate, in SI."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.faults import numerical_faults
from pycond.core.result import Table
from pycond.studies.flat_plate.case import FlatPlateCase, FlatPlateResult
from pycond.studies.flat_plate.layer import LIQUID_METAL_PRANDTL

_DEFAULT_STATIONS = 10


@numerical_faults()
def solve(case: FlatPlateCase) -> FlatPlateResult:
    """Drag and heat transfer of one face of a plate, and local values along it.

    >>> case = FlatPlateCase(length=2.15, width=3, u_inf=2, kinematic_viscosity=1.46e-5, rho=1.23)
    >>> print(f"{solve(case).drag:.4f}")
    0.0388
    """
    x = case.x or np.linspace(0, case.length, _DEFAULT_STATIONS + 1)[1:]
    edge = {name: column.item() for name, column in stations(case, [case.length]).items()}
    reynolds, prandtl = edge["reynolds"], _prandtl(case)
    regime = "mixed" if 0 < case.laminar_limit < reynolds else edge["regime"]
    return FlatPlateResult(
        case=case,
        variant="as published" if case.model == "published" else "corrected",
        warnings=tuple(_warnings(case, regime, reynolds, prandtl)),
        reynolds=reynolds,
        prandtl=prandtl,
        regime=regime,
        x_transition=case.laminar_limit / reynolds * case.length if regime == "mixed" else None,
        delta=edge["delta"],
        cf_mean=float(case.mean_friction(reynolds)),
        drag=edge.get("drag"),
        nu_mean=float(case.mean_nusselt(reynolds, prandtl)) if prandtl else None,
        h_mean=edge.get("h_mean"),
        heat_rate=edge.get("heat_rate"),
        stations=stations(case, x),
    )


def stations(case: FlatPlateCase, positions: ArrayLike) -> Table:
    """Every column that the case's properties allow. Drag and heat rate are summed up to x."""
    x = np.asarray(positions, dtype=float)
    re = _in_range("Reynolds number", x * case.u_inf / _kinematic_viscosity(case))
    friction, area = case.friction(re), x * case.width
    columns: dict[str, tuple[ArrayLike, str]] = {
        "x": (x, "m"),
        "reynolds": (re, ""),
        "regime": (np.where(re <= case.laminar_limit, "laminar", "turbulent"), ""),
        "delta": (x * case.thickness(re), "m"),
        "cf": (friction, ""),
    }
    if case.rho:
        pressure = case.rho * np.square(case.u_inf) / 2
        columns["tau"] = (friction * pressure, "Pa")
        columns["drag"] = (case.mean_friction(re) * pressure * area, "N")
    if prandtl := _prandtl(case):
        nusselt = case.nusselt(re, prandtl)
        columns["nu"] = (nusselt, "")
        if case.k:
            h_mean = case.mean_nusselt(re, prandtl) * case.k / x
            columns |= {"h": (nusselt * case.k / x, "W/m^2/K"), "h_mean": (h_mean, "W/m^2/K")}
            if case.t_wall and case.t_inf:
                columns["heat_rate"] = (h_mean * area * (case.t_wall - case.t_inf), "W")
    return Table(**columns)


def _kinematic_viscosity(case: FlatPlateCase) -> np.float64:
    if case.mu and case.rho:
        return np.float64(case.mu) / case.rho
    return np.float64(case.kinematic_viscosity)


def _prandtl(case: FlatPlateCase) -> float | None:
    if case.cp and case.rho and case.k:
        prandtl = _kinematic_viscosity(case) * case.rho * case.cp / case.k
        return float(_in_range("Prandtl number", np.asarray(prandtl)))
    return case.prandtl


def _in_range(name: str, values: Floats) -> Floats:
    if not values.all():
        raise SolverError("not-finite", f"the {name} is too small for floating-point numbers")
    return values


def _warnings(
    case: FlatPlateCase, regime: str, reynolds: float, prandtl: float | None
) -> Iterator[str]:
    colder, hotter = sorted((case.t_inf or 0, case.t_wall or 0))
    if colder < 150 and hotter > 273:  # as when only one of them has its unit
        yield (
            f"{colder:g} K beside {hotter:g} K is too wide a range for constant properties. "
            f'A bare number is in kelvin: for Celsius, write "{colder:g} degC".'
        )
    # At Re = 1000 the layer is already a sixth as thick as the plate is long.
    if reynolds < 1e3:
        yield f"Re = {reynolds:.3g} is below 1000: the boundary layer is not thin"
    elif prandtl and reynolds * prandtl < 100:
        yield f"Re·Pr = {reynolds * prandtl:.3g} is below 100: conduction along the flow matters"
    if case.regime == "laminar" and reynolds > case.re_transition:
        yield f"Re = {reynolds:.3g} is past transition, but the flow was taken as laminar"
    if regime != "laminar" and not 5e5 <= reynolds <= 1e7:
        yield f"Re = {reynolds:.3g} is outside the turbulent laws' range, 5e5 to 1e7"
    if prandtl and not 0.6 <= prandtl <= 60:
        outside = f"Pr = {prandtl:.4g} is outside the range, 0.6 to 60, of"
        if regime != "laminar":
            yield f"{outside} the turbulent heat transfer law"
        if regime != "turbulent" and case.model == "published":
            used = ", so its limit for Pr → 0 was used" if prandtl < LIQUID_METAL_PRANDTL else ""
            yield f'{outside} the published laminar law{used}; model = "corrected" has no limit'
