"""Where a channel result stops being trustworthy, and what it assumes."""

from collections.abc import Iterator

import numpy as np

from pycond.core.result import Table
from pycond.core.validity import compressibility
from pycond.studies.channel import mixture
from pycond.studies.channel.case import ChannelCase
from pycond.studies.channel.states import Inlet
from pycond.studies.channel.water import water

_LAMINAR_GAS = 2200  # the dissertation's own limit
_SMOOTH_FILM, _LAMINAR_FILM = 30, 1800
_VAPOUR_FITS = 393.15  # above this, saturated steam is a poor stand-in for superheated vapour


def warnings(case: ChannelCase, inlet: Inlet, stations: Table) -> tuple[str, ...]:
    return (
        *_correlations(case, inlet, stations),
        *_gas_flow(case, inlet, stations),
        *_film(case, stations),
    )


def notes(case: ChannelCase) -> tuple[str, ...]:
    if not case.is_published:
        film = "left out" if case.film_resistance is False else "counted"
        return (f"Properties are local. The film's resistance is {film}. Buoyancy is left out.",)
    state = "mean state, as the text says" if case.properties_at == "mean" else "wall state"
    return (
        "As published, the wall balance has no latent heat: see heat_released and heat_to_coolant.",
        f"Properties are taken at the {state}. The printed numbers fit the wall state.",
    )


def _correlations(case: ChannelCase, inlet: Inlet, stations: Table) -> Iterator[str]:
    coldest = min(case.t_inlet, stations["t_surface"].min())
    hottest = max(case.t_inlet, stations["t_surface"].max())
    if coldest < 280 or hottest > 450:
        yield (
            f"The gas spans {coldest:.1f} to {hottest:.1f} K, outside the range of the diffusivity "
            "correlation, 280 to 450 K."
        )
    if stations["t_wall"].min() < 273.16:
        yield (
            "The wall is below 273.16 K, outside the range of the vapour pressure correlation. "
            "Frost is not modelled."
        )
    if hottest > _VAPOUR_FITS and inlet.c > 0.05:
        yield (
            f"The gas reaches {hottest:.1f} K. The vapour correlations are for saturated steam, "
            f"and overstate the heat capacity of superheated vapour above {_VAPOUR_FITS:.0f} K."
        )


def _gas_flow(case: ChannelCase, inlet: Inlet, stations: Table) -> Iterator[str]:
    if case.reynolds > _LAMINAR_GAS:
        yield (
            f"The Reynolds number, {case.reynolds:g}, is above {_LAMINAR_GAS}: the flow may be "
            "turbulent, and the model is laminar."
        )
    yield from compressibility(inlet.velocity, case.t_inlet)
    if case.reynolds * min(1.0, case.length / case.half_width) < 20:
        yield "The flow is slow or the channel short: diffusion along it, left out here, matters."
    if (peak := stations["humidity_max"].max()) > 1.02:
        yield f"The relative humidity reaches {peak:.3g} inside the gas. Fog is not modelled."
    lost = np.trapezoid(stations["pressure_gradient"], stations["z"])
    if abs(lost) > 0.05 * case.pressure:
        yield f"The pressure changes by {lost:.3g} Pa, but properties use the inlet pressure."
    surface = mixture.properties(stations["t_surface"], stations["c_surface"], case.pressure)
    contrast = np.abs(surface.density / inlet.gas.density - 1).max()
    richardson = contrast * mixture.GRAVITY * 2 * case.half_width / inlet.velocity**2
    if richardson > 0.1:
        yield f"Gr/Re² is {richardson:.2g}, above 0.1: buoyancy, left out here, matters."


def _film(case: ChannelCase, stations: Table) -> Iterator[str]:
    flow = stations["liquid_flow"]
    if flow.min() < 0:
        yield (
            "The liquid flow is negative: the published model evaporates water from a dry wall "
            'that is above the dew point. Use model = "corrected".'
        )
    reynolds = 4 * flow[-1] / water(stations["t_wall"][-1]).viscosity
    if reynolds > _SMOOTH_FILM:
        regime = "turbulent" if reynolds > _LAMINAR_FILM else "wavy"
        yield f"The film's Reynolds number is {reynolds:.0f}: it is {regime}, not smooth."
    if (share := stations["film_thickness"].max() / case.half_width) > 0.05:
        yield f"The film takes {share:.0%} of the gap, but the gas is given the whole of it."
