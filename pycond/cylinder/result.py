"""The answer for one tube: totals, stations, profiles, and the correlations beside them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pycond.core.plot import Plot
from pycond.core.result import Output, Result, Table, output
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.comparison import compare
from pycond.cylinder.fluids import PROPERTIES, Fluid
from pycond.cylinder.plots import plots
from pycond.cylinder.problem import Film
from pycond.cylinder.totals import Totals

_SCHEMES = {
    "dufort-frankel": "DuFort–Frankel",
    "spectral": "spectral",
    "gaddis-series": "Gaddis' series",
    "nusselt": "Nusselt's formula",
}


@dataclass(frozen=True, kw_only=True)
class CylinderResult(Result):
    """The heat transfer of a tube, or of a bank of tubes, in SI units.

    A coefficient h is the heat flux at the wall over t_sat − t_wall, and Nu = h·D/k. `h_bank`,
    `duty`, `condensate_flow` and the two ``h_column`` values cover several tubes. All else is for
    the top tube. A value that the case does not have is None.

    Attributes
    ----------
    h_tube : float or None
        Mean h of the whole tube, in W/m²/K. Past separation it counts a film that gravity drains.
        It is None only for ``"gaddis-series"``, which stops part way.
    h_tube_two_phase : float or None
        `h_tube` under the two-phase law, if the case has the asymptotic one and the two differ by
        over 5%. It is then the best estimate. Otherwise `h_tube` is.
    h_bank : float or None
        Mean h of all the tubes, in W/m²/K: `h_tube` lowered by the case's law of inundation.
    h_overall : float or None
        Coefficient from the vapour to the coolant, per outer area, in W/m²/K, if there is one.
    log_mean_difference : float or None
        Log-mean of t_sat − t_coolant_in and t_sat − t_coolant_out, in K, if those are given.
    duty : float or None
        Heat that the whole bank takes from the vapour, in W, if the case has a length.
    condensate_flow : float or None
        Condensate from the whole bank, in kg/s, if the case has a length.
    h_mean, heat_rate, condensate_rate : float or None
        Mean h (W/m²/K), heat (W/m) and condensate (kg/s/m) with nothing counted past separation.
        They are lower bounds.
    h_mean_attached, nu_mean_attached : float
        Means from the top of the tube to `end_deg`.
    nu_mean : float or None
        Mean Nu, if the solution reaches 180°.
    end_deg : float
        Where the solution ends, in degrees from the top.
    separation, separation_deg : str or None, float or None
        What separates, ``"film"`` or ``"vapour"``, and at what angle in degrees.
    error_estimate : float
        Relative numerical error of the mean. The model's own error is not in it, except that of
        the wake when compiled two-phase vapour separates past 150°.
    film_reynolds : float
        4Γ/μ at `end_deg`, where Γ is the condensate on one side of the tube.
    h_column_nusselt, h_column_kern : float or None
        `h_mean` lowered by each law of inundation, in W/m²/K, if there are several tubes.
    t_sat, t_wall : float
        Saturation and wall temperatures, in K, whether given or found.
    pressure : float or None
        Saturation pressure of a named fluid, in Pa.
    method, shear : str
        As in the case.
    scheme : str
        What ran. For the default method it is ``"DuFort–Frankel"`` under the asymptotic law, and
        ``"implicit Newton"`` under the two-phase law.
    properties, correlations, stations, profiles : Table
        The properties used, the correlations for this case, the local values at each degree, and
        the velocity and temperature across the film.
    warnings : tuple of str
        Where the model no longer holds. Read them before using a number.

    Examples
    --------
    >>> from pycond.cylinder import solve
    >>> bank = solve(
    ...     fluid="R134a", diameter="19 mm", length="2 m", tubes=4, columns=10,
    ...     t_sat="40 degC", t_coolant="30 degC", h_coolant=4000,
    ... )
    >>> print(f"{bank.duty / 1000:.1f} kW, wall at {bank.t_wall - 273.15:.1f} °C")
    46.6 kW, wall at 32.4 °C
    """

    case: CylinderCase
    h_tube: float | None = output("W/m^2/K", "mean h of one whole tube: the best estimate")
    h_tube_two_phase: float | None = output(
        "W/m^2/K", 'with shear = "two-phase": the best estimate'
    )
    h_bank: float | None = output("W/m^2/K", "mean h of the bank, with inundation")
    h_overall: float | None = output("W/m^2/K", "from vapour to coolant, per outer area")
    log_mean_difference: float | None = output("K", "from vapour to coolant")
    duty: float | None = output("W", "heat taken by all the tubes")
    condensate_flow: float | None = output("kg/s", "condensate from all the tubes")
    scheme: str = output("", "how it was solved")
    method: str = output("", "the case's key, which with shear chooses the scheme")
    shear: str = output("", "interface shear law")
    nu_mean: float | None = output("", "mean Nu over 0–180°, if the solution gets there")
    nu_mean_attached: float = output("", "mean Nu from 0 to end_deg")
    separation_deg: float | None = output("deg", "angle of separation, from the top")
    separation: str | None = output("", "what separates: film or vapour")
    end_deg: float = output("deg", "end of the solution")
    error_estimate: float = output("", "relative numerical error of the mean")
    h_mean: float | None = output("W/m^2/K", "lower bound: counts nothing past separation")
    h_mean_attached: float = output("W/m^2/K", "mean h from 0 to end_deg")
    heat_rate: float | None = output("W/m", "heat to the top tube, from h_mean")
    condensate_rate: float | None = output("kg/s/m", "condensate of the top tube, from h_mean")
    film_reynolds: float = output("", "4Γ/μ of one side at end_deg")
    h_column_nusselt: float | None = output("W/m^2/K", "mean h of a column by Nusselt, from h_mean")
    h_column_kern: float | None = output("W/m^2/K", "mean h of a column by Kern, from h_mean")
    t_sat: float = output("K", "saturation temperature")
    t_wall: float = output("K", "wall temperature")
    pressure: float | None = output("Pa", "saturation pressure of a named fluid")
    properties: Table = output("", "the properties used")
    correlations: Table = output("", "whole-tube correlations for comparison")
    stations: Table = output("", "local values at every whole degree")
    profiles: Table = output("", "velocity and temperature across the film")

    def outputs(self) -> list[Output]:
        """The declared fields, in order."""
        h_tube, *rest = super().outputs()
        if self.shear == "asymptotic" and self.case.u_inf:  # so it may not be the best estimate
            how = "as if in still vapour" if self.method == "nusselt" else "by the asymptotic law"
            h_tube = h_tube._replace(doc=f"mean h of one whole tube, {how}")
        return [h_tube, *rest]

    def _plots(self) -> Sequence[Plot]:
        return plots(self)


def assemble(
    case: CylinderCase,
    trial: CylinderCase,
    film: Film,
    scalars: Totals,
    h_two_phase: float | None = None,
) -> CylinderResult:
    """`trial` is the case that `film` solves: `case` itself, unless that has a coolant."""
    is_implicit = (case.method, case.shear) == ("dufort-frankel", "two-phase")
    return CylinderResult(
        case=case,
        variant="corrected",
        h_tube_two_phase=h_two_phase,
        scheme="implicit Newton" if is_implicit else _SCHEMES[case.method],
        method=case.method,
        shear=case.shear,
        **scalars._asdict(),
        pressure=case.state.pressure,
        properties=_properties(trial),
        correlations=compare(trial, scalars.film_reynolds),
        stations=_stations(trial, film),
        profiles=_profiles(film, scalars),
        notes=(*_notes(trial, scalars), *_coolant_notes(case)),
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


def _profiles(film: Film, scalars: Totals) -> Table:
    profiles = film.profiles
    theta = np.concatenate([profile.theta for profile in profiles])
    return Table(
        phi_deg=(np.concatenate([np.full(len(p.y), float(p.phi_deg)) for p in profiles]), "deg"),
        y=(np.concatenate([profile.y for profile in profiles]), "m"),
        u=(np.concatenate([profile.u for profile in profiles]), "m/s"),
        t=(scalars.t_wall + theta * (scalars.t_sat - scalars.t_wall), "K"),
    )


def _coolant_notes(case: CylinderCase) -> Iterator[str]:
    if case.t_coolant is not None:
        yield (
            "The coolant is at t_coolant all along the tube. If it warms, give t_coolant_in and "
            "t_coolant_out instead: their plain mean overstates the duty."
        )
    elif case.t_coolant_in is not None:
        yield "The wall and the film are those where the coolant is at its log-mean difference."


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
        yield (
            f"h_bank and h_column_* are means over {case.tubes} tubes, and duty and "
            "condensate_flow are totals. All else is for the top tube."
        )
