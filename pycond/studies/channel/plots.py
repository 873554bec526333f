"""The dissertation's figures, for whichever model was run."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from pycond.core.plot import Curve, Plot

if TYPE_CHECKING:
    from pycond.studies.channel.result import ChannelResult

# column → title, axis label, and the factor from SI to that label's unit
_AXES = {
    "u": ("Axial velocity", "axial velocity U (m/s)", 1),
    "v": ("Velocity towards the wall", "cross velocity V (mm/s)", 1e3),
    "t": ("Temperature", "temperature T (K)", 1),
    "c": ("Vapour mass fraction", "vapour mass fraction C (–)", 1),
    "humidity": ("Relative humidity", "relative humidity Hr (–)", 1),
    "liquid_flow": ("Condensate flow", "condensate flow qL (g/s/m)", 1e3),
    "heat_flux": ("Heat flux to the coolant", "heat flux φ (W/m²)", 1),
    "heat_removed": ("Heat removed since the inlet", "heat removed Φ (W/m)", 1),
    "nu": ("Sensible Nusselt number", "Nusselt number Nu (–)", 1),
    "t_wall": ("Wall temperature", "wall temperature Tw (K)", 1),
    "pressure_gradient": ("Pressure gradient", "pressure gradient dP/dz (Pa/m)", 1),
    "film_thickness": ("Film thickness", "film thickness δ (µm)", 1e6),
    "liquid_flow_end": ("Condensate of an endless channel", "final flow qLf (g/s/m)", 1e3),
    "c_end": ("Vapour left in an endless channel", "final mass fraction Cf (–)", 1),
}
_Z = "distance from the inlet z (m)"
_LEGENDS = {"h_coolant": "coolant h = {:g} W/m²/K", "t_coolant": "coolant at {:g} K"}
_ACROSS = ("u", "v", "t", "c", "humidity")
_ALONG = ("liquid_flow", "t_wall", "film_thickness")
_SINGULAR_AT_INLET = ("heat_flux", "nu", "pressure_gradient")


def plots(result: "ChannelResult") -> list[Plot]:
    return [*_along(result), *_across(result), *_variations(result)]


def _plot(
    result: "ChannelResult", column: str, x_label: str, curves: list[Curve], suffix: str = ""
) -> Plot:
    title, y_label, factor = _AXES[column]
    return Plot(
        name=f"{column}{suffix}".replace("_", "-"),
        title=f"{title}, {result.variant}",
        x_label=x_label,
        y_label=y_label,
        curves=tuple(Curve(c.label, c.x, np.asanyarray(c.y) * factor) for c in curves),
    )


def _across(result: "ChannelResult") -> Iterator[Plot]:
    table = result.profiles
    heights = {z: table["z"] == z for z in table["z"].tolist()}
    for column in _ACROSS:
        curves = [
            Curve(f"z = {z:.3g} m", 1e3 * table["y"][rows], table[column][rows])
            for z, rows in heights.items()
        ]
        yield _plot(result, column, "distance from the axis y (mm)", curves, "_profiles")


def _along(result: "ChannelResult") -> Iterator[Plot]:
    table = result.stations
    for column in (*_ALONG, *_SINGULAR_AT_INLET):
        start = 0.005 * result.case.length if column in _SINGULAR_AT_INLET else 0
        z, values = table["z"][table["z"] >= start], table[column][table["z"] >= start]
        if any(value is not None for value in values.tolist()):
            yield _plot(result, column, _Z, [Curve(result.variant, z, values)])


def _variations(result: "ChannelResult") -> Iterator[Plot]:
    summary, table = result.variations, result.variation_stations
    if summary is None or table is None:
        return
    for key, values in result.case.variations().items():
        runs = {
            _LEGENDS[key].format(value): (table["key"] == key) & (table["value"] == value)
            for value in values
        }
        for column in ("liquid_flow", "heat_removed", "t_wall"):
            curves = [Curve(name, table["z"][at], table[column][at]) for name, at in runs.items()]
            yield _plot(result, column, _Z, curves, f"_by_{key}")
        if key == "t_coolant":
            rows = summary["key"] == key
            for column in ("liquid_flow_end", "c_end"):
                curve = Curve(result.variant, values, summary[column][rows])
                yield _plot(result, column, "coolant temperature Te (K)", [curve], f"_by_{key}")
