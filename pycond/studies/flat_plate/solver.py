"""The totals of one plate, and where its laws stop holding."""

from collections.abc import Iterator

import numpy as np

from pycond.core.faults import numerical_faults
from pycond.core.validity import compressibility
from pycond.studies.flat_plate.case import FlatPlateCase, FlatPlateResult
from pycond.studies.flat_plate.layer import LIQUID_METAL_PRANDTL
from pycond.studies.flat_plate.stations import prandtl_of, stations

_DEFAULT_STATIONS = 10
_LATEST_TRANSITION = 3e6  # on a smooth plate in a very quiet stream


@numerical_faults()
def solve(case: FlatPlateCase) -> FlatPlateResult:
    """Find the drag and heat transfer of one face of a plate, and local values along it.

    Parameters
    ----------
    case : FlatPlateCase
        The plate, the stream and the fluid's properties.

    Returns
    -------
    FlatPlateResult
        The totals, the stations, and a warning for each law that is used outside its range.

    Examples
    --------
    >>> case = FlatPlateCase(length=2.15, width=3, u_inf=2, kinematic_viscosity=1.46e-5, rho=1.23)
    >>> print(f"{solve(case).drag:.4f}")
    0.0388
    """
    x = case.x or np.linspace(0, case.length, _DEFAULT_STATIONS + 1)[1:]
    edge = {name: column.item() for name, column in stations(case, [case.length]).items()}
    reynolds, prandtl = edge["reynolds"], prandtl_of(case)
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


def _warnings(
    case: FlatPlateCase, regime: str, reynolds: float, prandtl: float | None
) -> Iterator[str]:
    colder, hotter = sorted((case.t_inf or 0, case.t_wall or 0))
    if colder < 150 and hotter > 1.8 * colder:  # as when a temperature lacks its degC
        yield (
            f"{colder:g} K beside {hotter:g} K is too wide a range for constant properties. "
            f'A bare number is in kelvin: for Celsius, write "{colder:g} degC".'
        )
    # At Re = 1000 the layer is already a sixth as thick as the plate is long.
    if reynolds < 1e3:
        yield f"Re = {reynolds:.3g} is below 1000: the boundary layer is not thin"
    elif prandtl and reynolds * prandtl < 100:
        yield f"Re·Pr = {reynolds * prandtl:.3g} is below 100: conduction along the flow matters"
    if (laminar := min(reynolds, case.laminar_limit)) > min(case.re_transition, _LATEST_TRANSITION):
        yield f"Re = {laminar:.3g} is past transition, but the flow was taken as laminar"
    yield from compressibility(case.u_inf, case.t_inf)
    if regime != "laminar" and not 5e5 <= reynolds <= 1e7:
        yield f"Re = {reynolds:.3g} is outside the turbulent laws' range, 5e5 to 1e7"
    if prandtl and not 0.6 <= prandtl <= 60:
        outside = f"Pr = {prandtl:.4g} is outside the range, 0.6 to 60, of"
        if regime != "laminar":
            yield f"{outside} the turbulent heat transfer law"
        if regime != "turbulent" and case.model == "published":
            used = ", so its limit for Pr → 0 was used" if prandtl < LIQUID_METAL_PRANDTL else ""
            yield f'{outside} the published laminar law{used}; model = "corrected" has no limit'
