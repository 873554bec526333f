"""The answer for one tube: totals, stations, profiles, and the correlations beside them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pycond.core.result import Result, Table, output
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.comparison import compare
from pycond.cylinder.fluids import PROPERTIES, Fluid
from pycond.cylinder.problem import Film
from pycond.cylinder.totals import Totals, totals


@dataclass(frozen=True, kw_only=True)
class CylinderResult(Result):
    """Nu = h·D/k, with h = q_wall/(t_sat − t_wall). Rates are per metre of the top tube."""

    case: CylinderCase
    h_tube: float | None = output("W/m^2/K", "mean h of the whole tube: the best estimate")
    method: str = output("", "how it was solved")
    shear: str = output("", "interface shear law")
    nu_mean: float | None = output("", "mean Nu over 0–180°, if the solution gets there")
    nu_mean_attached: float = output("", "mean Nu from 0 to end_deg")
    separation_deg: float | None = output("deg", "angle of separation, from the top")
    separation: str | None = output("", "what separates: film or vapour")
    end_deg: float = output("deg", "end of the solution")
    error_estimate: float = output("", "relative numerical error of the mean")
    h_mean: float | None = output("W/m^2/K", "mean h of the whole tube, zero past separation")
    h_mean_attached: float = output("W/m^2/K", "mean h from 0 to end_deg")
    heat_rate: float | None = output("W/m", "heat to the wall")
    condensate_rate: float | None = output("kg/s/m", "condensate, both sides")
    film_reynolds: float = output("", "4Γ/μ of one side at end_deg")
    h_column_nusselt: float | None = output("W/m^2/K", "mean h of the column, by Nusselt")
    h_column_kern: float | None = output("W/m^2/K", "mean h of the column, by Kern")
    t_sat: float = output("K", "saturation temperature")
    pressure: float | None = output("Pa", "saturation pressure of a named fluid")
    properties: Table = output("", "the properties used")
    correlations: Table = output("", "whole-tube correlations for comparison")
    stations: Table = output("", "local values at every whole degree")
    profiles: Table = output("", "velocity and temperature across the film")


def assemble(case: CylinderCase, film: Film) -> CylinderResult:
    scalars = totals(case, film)
    return CylinderResult(
        case=case,
        variant="corrected",
        method=case.method,
        shear=case.shear,
        **scalars._asdict(),
        t_sat=case.state.t_sat,
        pressure=case.state.pressure,
        properties=_properties(case),
        correlations=compare(case, scalars.film_reynolds),
        stations=_stations(case, film),
        profiles=_profiles(case, film),
        notes=tuple(_notes(case, scalars)),
    )


def _properties(case: CylinderCase) -> Table:
    values = case.state.properties
    names = [name for name in PROPERTIES if name in values]
    return Table(
        name=(names, ""),
        value=([values[name] for name in names], ""),
        unit=([Fluid.key_specs()[name].unit for name in names], ""),
        source=(["CoolProp" if getattr(case.fluid, n) is None else "given" for n in names], ""),
    )


def _stations(case: CylinderCase, film: Film) -> Table:
    phi_deg, nu, delta = film.phi_deg, film.nu, film.delta
    if film.end_deg == 180 and not film.separation:
        # Nusselt's Nu³ falls linearly to zero; with inertia it stays smooth, and above zero.
        cubed = 0.0 if case.method == "nusselt" else nu[-3:] ** 3 @ [1, -3, 3]
        phi_deg, nu = np.append(phi_deg, 180.0), np.append(nu, np.cbrt(max(cubed, 0.0)))
        # The two sides meet and leave the tube here, so the film has no thickness to give.
        delta = np.ma.masked_array(np.append(delta, 0.0), mask=phi_deg == 180)
    return Table(
        phi_deg=(phi_deg, "deg"),
        nu=(nu, ""),
        delta=(delta, "m"),
        h=(nu * case.problem.k_l / (2 * case.radius), "W/m^2/K"),
    )


def _profiles(case: CylinderCase, film: Film) -> Table:
    profiles = film.profiles
    theta = np.concatenate([profile.theta for profile in profiles])
    return Table(
        phi_deg=(np.concatenate([np.full(len(p.y), float(p.phi_deg)) for p in profiles]), "deg"),
        y=(np.concatenate([profile.y for profile in profiles]), "m"),
        u=(np.concatenate([profile.u for profile in profiles]), "m/s"),
        t=(case.t_wall + theta * case.problem.delta_t, "K"),
    )


def _notes(case: CylinderCase, scalars: Totals) -> Iterator[str]:
    if scalars.separation:
        yield (
            f"The {scalars.separation} separates at {scalars.end_deg:.1f}°, where the equations "
            "end. h_mean, heat_rate and condensate_rate count no heat transfer past separation, "
            "so they are lower bounds."
        )
    elif scalars.end_deg < 180:
        yield (
            f"The series is trusted only up to {scalars.end_deg:.0f}°, which is not a separation. "
            'It gives no whole-tube values: use method = "spectral" for those.'
        )
    if case.state.t_reference is not None:
        yield (
            f"CoolProp's liquid properties are taken at {case.state.t_reference:.2f} K, midway "
            "from the wall to saturation; its vapour properties and h_fg at saturation."
        )
    if case.tubes > 1:
        yield f"h_column_* are means over {case.tubes} tubes; all else is for the top one."
