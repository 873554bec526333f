"""The boundary-layer laws applied along one plate, in SI."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.result import Table

if TYPE_CHECKING:
    from pycond.studies.flat_plate.case import FlatPlateCase


def stations(case: "FlatPlateCase", positions: ArrayLike) -> Table:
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
    if prandtl := prandtl_of(case):
        nusselt = case.nusselt(re, prandtl)
        columns["nu"] = (nusselt, "")
        if case.k:
            h_mean = case.mean_nusselt(re, prandtl) * case.k / x
            columns |= {"h": (nusselt * case.k / x, "W/m^2/K"), "h_mean": (h_mean, "W/m^2/K")}
            if case.t_wall and case.t_inf:
                columns["heat_rate"] = (h_mean * area * (case.t_wall - case.t_inf), "W")
    return Table(**columns)


def _kinematic_viscosity(case: "FlatPlateCase") -> np.float64:
    if case.mu and case.rho:
        return np.float64(case.mu) / case.rho
    return np.float64(case.kinematic_viscosity)


def prandtl_of(case: "FlatPlateCase") -> float | None:
    if case.cp and case.rho and case.k:
        prandtl = _kinematic_viscosity(case) * case.rho * case.cp / case.k
        return float(_in_range("Prandtl number", np.asarray(prandtl)))
    return case.prandtl


def _in_range(name: str, values: Floats) -> Floats:
    if not values.all():
        raise SolverError("not-finite", f"the {name} is too small for floating-point numbers")
    return values
