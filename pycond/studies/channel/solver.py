"""Runs either march and gathers its sections into a result."""

from collections.abc import Iterable

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.core.result import Table
from pycond.core.vary import solve_each, with_variations
from pycond.studies.channel import corrected, mixture, published, validity
from pycond.studies.channel.case import ChannelCase
from pycond.studies.channel.result import ChannelResult
from pycond.studies.channel.states import Inlet, Section, end_state

_PROFILE_HEIGHTS = (0.05, 0.1, 0.25, 0.5, 1.0)  # fractions of the length


def solve(case: ChannelCase) -> ChannelResult:
    """March down the channel, then run any parameter studies in ``case.vary``.

    Parameters
    ----------
    case : ChannelCase
        The inputs, and the choice of model.

    Returns
    -------
    ChannelResult
        The outlet values, tables along and across the flow, and any warnings.

    Raises
    ------
    SolverError
        With the status "film-fills-channel", "flow-reversal" or "not-converged".

    Examples
    --------
    >>> case = ChannelCase(length=1, half_width=0.02, t_inlet=363.15, humidity=0.95,
    ...                    reynolds=2000, t_coolant=353.15, h_coolant=100)
    >>> round(1000 * solve(case).liquid_flow_out, 2)
    0.31
    """
    with np.errstate(all="ignore"):  # a trial state may overflow; a result never holds one
        result = _solve_one(case)
    summary = ("liquid_flow_out", "t_wall_out", "heat_to_coolant", "liquid_flow_end", "c_end")
    return with_variations(result, solve, summary, ("z", "liquid_flow", "heat_removed", "t_wall"))


def parameter_study(
    case: ChannelCase, key: str, values: Iterable[object]
) -> tuple[ChannelResult, ...]:
    """Solve a case once for each of several values of one key.

    Parameters
    ----------
    case : ChannelCase
        The case whose other keys are held.
    key : str
        The name of any key of the case.
    values : iterable
        The values to try, written as the case would take them.

    Returns
    -------
    tuple of ChannelResult
        One result for each value, in order.

    Examples
    --------
    >>> case = ChannelCase(length=1, half_width=0.02, t_inlet=363.15, humidity=0.95,
    ...                    reynolds=2000, t_coolant=353.15, h_coolant=100, grid={"n_z": 40})
    >>> runs = parameter_study(case, "h_coolant", [30, 300])
    >>> [round(1000 * run.liquid_flow_out, 1) for run in runs]
    [0.1, 0.7]
    """
    return solve_each(solve, case, key, values)


def _solve_one(case: ChannelCase) -> ChannelResult:
    inlet = Inlet(case)
    sections = []
    for section in (published if case.is_published else corrected).march(case, inlet):
        if section.film_thickness >= case.half_width:
            raise SolverError(
                "film-fills-channel",
                f"the condensate film fills the channel at z = {section.z:.4g} m: widen it",
            )
        sections.append(section)

    outlet, end = sections[-1], end_state(case, inlet)
    stations = _stations(case, sections)
    released, removed = _heat_released(case, inlet, outlet), outlet.heat_removed
    larger = max(abs(released), abs(removed))
    wet = stations["z"][stations["condensation"] > 0]
    return ChannelResult(
        case=case,
        variant="as published" if case.is_published else "corrected",
        warnings=validity.warnings(case, inlet, stations),
        notes=validity.notes(case),
        liquid_flow_out=outlet.liquid_flow,
        t_wall_out=outlet.t_wall,
        film_thickness_out=outlet.film_thickness,
        heat_to_coolant=removed,
        heat_released=released,
        nu_mean=_mean(stations["z"], stations["nu"]),
        z_wet=float(wet[0]) if wet.size else None,
        mass_imbalance=float(outlet.flow.sum() + outlet.liquid_flow) / inlet.flow - 1,
        # Less than a millikelvin's worth of heat leaves the ratio to rounding.
        energy_imbalance=(released - removed) / larger if larger > inlet.flow else None,
        dew_point=inlet.dew_point,
        u_inlet=inlet.velocity,
        c_inlet=inlet.c,
        gas_flow_inlet=inlet.flow,
        c_end=end.c,
        gas_flow_end=end.gas_flow,
        liquid_flow_end=end.liquid_flow,
        pressure_gradient_end=end.pressure_gradient,
        stations=stations,
        profiles=_profiles(case, sections),
        variations=None,
        variation_stations=None,
    )


def _humidity(case: ChannelCase, t: Floats, c: Floats) -> Floats:
    return case.pressure * mixture.mole_fraction(c) / mixture.saturation_pressure(t)


def _stations(case: ChannelCase, sections: list[Section]) -> Table:
    def gather(name: str) -> Floats:
        return np.array([getattr(section, name) for section in sections])

    flow, t, c = gather("flow"), gather("t"), gather("c")
    density, _, conductivity, diffusivity = gather("surface").T
    gas_flow = flow.sum(axis=1)
    c_bulk = (flow * c).sum(axis=1) / gas_flow
    diffused = gather("condensation") * (1 - c[:, -1]) / (density * diffusivity)
    conducted = gather("sensible_flux") / conductivity
    return Table(
        z=(gather("z"), "m"),
        liquid_flow=(gather("liquid_flow"), "kg/s/m"),
        gas_flow=(gas_flow, "kg/s/m"),
        condensation=(gather("condensation"), "kg/s/m²"),
        heat_flux=(gather("heat_flux"), "W/m²"),
        sensible_flux=(gather("sensible_flux"), "W/m²"),
        heat_removed=(gather("heat_removed"), "W/m"),
        nu=(_quotient(case.half_width * conducted, case.t_inlet - t[:, -1]), ""),
        sherwood=(_quotient(4 * case.half_width * diffused, c_bulk - c[:, -1]), ""),
        t_wall=(gather("t_wall"), "K"),
        t_surface=(t[:, -1], "K"),
        t_bulk=((flow * t).sum(axis=1) / gas_flow, "K"),
        c_surface=(c[:, -1], ""),
        c_bulk=(c_bulk, ""),
        humidity_max=(_humidity(case, t, c).max(axis=1), ""),
        pressure_gradient=(gather("pressure_gradient"), "Pa/m"),
        film_thickness=(gather("film_thickness"), "m"),
    )


def _quotient(flux: Floats, difference: Floats) -> Floats:
    """A transfer coefficient, masked where its driving difference is lost in the iteration."""
    lost = np.abs(difference) < 1e-6
    return np.ma.array(flux / np.where(lost, 1.0, difference), mask=lost)


def _mean(z: Floats, values: Floats) -> float | None:
    known = ~np.ma.getmaskarray(values)
    if not known[-1]:
        return None
    z, values = z[known], np.asarray(values)[known]
    return float((z[0] * values[0] + np.trapezoid(values, z)) / z[-1])


def _heat_released(case: ChannelCase, inlet: Inlet, outlet: Section) -> float:
    """What the outlet's liquid, vapour and air have each lost since the inlet."""
    vapour_in = mixture.vapour_enthalpy(case.t_inlet)
    vapour = vapour_in - mixture.vapour_enthalpy(outlet.t)
    air = mixture.air_enthalpy(case.t_inlet) - mixture.air_enthalpy(outlet.t)
    condensed = outlet.liquid_flow * (vapour_in - inlet.liquid_enthalpy(outlet.t_film))
    return float(condensed + outlet.flow @ (outlet.c * vapour + (1 - outlet.c) * air))


def _profiles(case: ChannelCase, sections: list[Section]) -> Table:
    from scipy.interpolate import make_interp_spline

    z, fields = [s.z for s in sections], [(s.u, s.v, s.t, s.c) for s in sections]
    heights = np.unique(np.maximum(case.length * np.array(_PROFILE_HEIGHTS), z[0]))
    u, v, t, c = np.hstack(list(make_interp_spline(z, fields, k=1, check_finite=False)(heights)))
    y = sections[0].y
    return Table(
        z=(heights.repeat(y.size), "m"),
        y=(np.tile(y, heights.size), "m"),
        u=(u, "m/s"),
        v=(v, "m/s"),
        t=(t, "K"),
        c=(c, ""),
        humidity=(_humidity(case, t, c), ""),
    )
