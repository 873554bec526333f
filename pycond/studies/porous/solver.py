"""Runs the march and gathers its stations into a result."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from pycond.core.result import Table
from pycond.core.vary import solve_each, with_variations
from pycond.studies.porous.case import PorousCase
from pycond.studies.porous.equations import Coefficients
from pycond.studies.porous.layers import Layers
from pycond.studies.porous.march import Station, march
from pycond.studies.porous.result import PorousResult

_PROFILES_NEAR = (0.1, 0.25, 0.5, 1.0)
_LAMINAR_STREAM = 5e5
_JAKOB_AT_ABSOLUTE_ZERO = 4217 * 373.15 / 2257e3
_SMOOTH_FILM, _LAMINAR_FILM = 30, 1800


def solve(case: PorousCase) -> PorousResult:
    """March down the wall, then run any parameter studies in ``case.vary``.

    Parameters
    ----------
    case : PorousCase
        The inputs, and the choice of model.

    Returns
    -------
    PorousResult
        The outlet values, tables along and across the flow, and any warnings.

    Raises
    ------
    SolverError
        With the status "film-fills-channel" or "not-converged".

    Examples
    --------
    >>> case = PorousCase(reynolds=1000, froude=1e-3, jakob=1e-4, prandtl=2, aspect=125,
    ...                   coating=0.002, conductivity_ratio=2.9, viscosity_ratio=1,
    ...                   porosity=0.4, darcy=1e12, density_ratio=0)
    >>> round(solve(case).film_out, 4)
    0.0817
    """
    result = solve_equations(case, Coefficients.of(case))
    return with_variations(result, solve, ("delta_out", "nu_mean"), ("x", "delta"))


def parameter_study(
    case: PorousCase, key: str, values: Iterable[object]
) -> tuple[PorousResult, ...]:
    """Solve a case once for each of several values of one key.

    Parameters
    ----------
    case : PorousCase
        The case whose other keys are held.
    key : str
        The name of any key of the case.
    values : iterable
        The values to try, written as the case would take them.

    Returns
    -------
    tuple of PorousResult
        One result for each value, in order.

    Examples
    --------
    >>> case = PorousCase(reynolds=1000, froude=1e-3, jakob=1e-4, prandtl=2, aspect=125,
    ...                   coating=0.002, conductivity_ratio=2.9, viscosity_ratio=1,
    ...                   porosity=0.4, darcy=1e12, density_ratio=0, grid={"n_x": 40})
    >>> [round(run.film_out, 2) for run in parameter_study(case, "froude", [1e-3, 1e-2])]
    [0.08, 0.15]
    """
    return solve_each(solve, case, key, values)


def solve_equations(case: PorousCase, equations: Coefficients) -> PorousResult:
    """The errata pass `equations` that carry a misprint."""
    layers = Layers(equations, case.grid.n_eta)
    with np.errstate(all="ignore"):  # a trial state may overflow; a result never holds one
        inlet, *stations = march(layers, case.grid.n_x)
    outlet = stations[-1]
    # The closure is the integral of the wall flux, which spares a quadrature of its singularity.
    condensed = outlet.heat - inlet.heat
    subcooling = case.jakob * (_coldness(outlet) - _coldness(inlet))
    flow_inlet, flow_out = inlet.flows.sum(), outlet.flows.sum()
    result = PorousResult(
        case=case,
        variant="as published" if case.is_published else "corrected",
        notes=tuple(_notes(case)),
        delta_out=case.coating + outlet.thickness,
        film_out=outlet.thickness,
        flow_out=float(flow_out),
        flow_inlet=float(flow_inlet),
        nu_out=outlet.wall_flux,
        nu_mean=condensed * equations.peclet / case.jakob,
        flow_over_condensed=float((flow_out - flow_inlet) / (condensed - subcooling)),
        stations=Table(
            x=([at.x for at in stations], ""),
            delta=([case.coating + at.thickness for at in stations], ""),
            nu=([at.wall_flux for at in stations], ""),
            flow=([at.flows.sum() for at in stations], ""),
            u_interface=([at.u[layers.coated] for at in stations], ""),
            u_surface=([at.u[-1] for at in stations], ""),
            theta_interface=([at.theta[layers.coated] for at in stations], ""),
        ),
        profiles=_profiles(layers, stations),
        variations=None,
        variation_stations=None,
    )
    return replace(result, warnings=tuple(_warnings(result)))


def _coldness(station: Station) -> float:
    """∫(1 − θ)·u dy"""
    return float(station.flows @ (1 - (station.theta[1:] + station.theta[:-1]) / 2))


def _profiles(layers: Layers, stations: list[Station]) -> Table:
    x = np.array([station.x for station in stations])
    nearest = {int(np.abs(x - target).argmin()) for target in _PROFILES_NEAR}
    shown = [stations[index] for index in sorted(nearest)]
    heights = [np.append(0.0, layers.widths(at.thickness).cumsum()) for at in shown]
    return Table(
        x=(np.repeat([at.x for at in shown], layers.eta.size), ""),
        eta=(np.tile(layers.eta, len(shown)), ""),
        y=(np.concatenate(heights), ""),
        u=(np.concatenate([at.u for at in shown]), ""),
        theta=(np.concatenate([at.theta for at in shown]), ""),
    )


def _notes(case: PorousCase) -> Iterator[str]:
    yield (
        f"The dissertation gives no density_ratio, darcy or forchheimer for its runs. Here they "
        f"are {case.density_ratio:g}, {case.darcy:g} and {case.forchheimer:g}."
    )
    if case.is_published:
        yield "As published, δ ignores what the liquid can carry: flow_over_condensed should be 1."


def _warnings(result: PorousResult) -> Iterator[str]:
    case = result.case
    if case.coating and case.darcy <= 1:
        usual = f" If {case.darcy:g} is K/A², give {1 / case.darcy:g}." if case.darcy else ""
        yield (
            f"darcy is A²/K, the inverse of the usual Darcy number, and {case.darcy:g} means pores "
            f"as wide as the channel or wider. A tight coating has a large value.{usual}"
        )
    if case.aspect < 1:
        yield f"aspect is L/A. If {case.aspect:g} is its inverse A/L, give {1 / case.aspect:g}."
    if case.jakob > _JAKOB_AT_ABSOLUTE_ZERO:
        yield f"For steam at 1 atm, jakob = {case.jakob:g} puts the wall below absolute zero."
    if case.reynolds > _LAMINAR_STREAM:
        yield f"The Reynolds number, {case.reynolds:g}, is above 5e5: the flow may be turbulent."
    film_reynolds = 4 * result.flow_out * case.reynolds / case.aspect
    if film_reynolds > _LAMINAR_FILM:
        yield f"The film's Reynolds number, {film_reynolds:.0f}, is above 1800: it is turbulent."
    elif film_reynolds > _SMOOTH_FILM:
        yield f"The film's Reynolds number, {film_reynolds:.0f}, is above 30: it is wavy."
    if result.delta_out > 0.1 * case.aspect:
        yield "δ is over a tenth of the length: the boundary-layer equations do not hold."
    if result.delta_out > 0.5:
        yield "The liquid takes over half the channel: the vapour's drag, left out here, matters."
    if not case.is_published and result.flow_inlet > 0.05 * result.flow_out:
        yield (
            f"The coating drains {result.flow_inlet / result.flow_out:.0%} of the outlet flow "
            "from the inlet on. The model assumes it full, but condensate alone would not fill it."
        )
