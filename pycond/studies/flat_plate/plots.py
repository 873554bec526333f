"""Plots of a flat-plate result."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from pycond.core.plot import Curve, Plot
from pycond.studies.flat_plate.stations import stations
from pycond.studies.flat_plate.temperature import pohlhausen, pohlhausen_thickness
from pycond.studies.flat_plate.velocity import blasius

if TYPE_CHECKING:
    from pycond.studies.flat_plate.case import FlatPlateResult

# File stem, title, axis label, and the legend of each column.
_ALONG = (
    ("thickness", "Boundary-layer thickness", "thickness δ (m)", {"delta": ""}),
    ("friction", "Local friction coefficient", "friction coefficient Cf (–)", {"cf": ""}),
    (
        "heat-transfer",
        "Heat transfer",
        "heat transfer coefficient h (W/m²/K)",
        {"h": "local", "h_mean": "mean up to x"},
    ),
)


def plots(result: "FlatPlateResult") -> list[Plot]:
    return [*_along_the_plate(result), *([] if result.regime == "turbulent" else [_across(result)])]


def _along_the_plate(result: "FlatPlateResult") -> Iterator[Plot]:
    # Friction and h are infinite at the leading edge.
    table = stations(result.case, np.linspace(0.01, 1, 500) * result.case.length)
    for name, title, y_label, legends in _ALONG:
        if legends.keys() <= table.keys():
            yield Plot(
                name=name,
                title=f"{title}, {result.regime} flow",
                x_label="distance from the leading edge x (m)",
                y_label=y_label,
                curves=tuple(Curve(text, table["x"], table[key]) for key, text in legends.items()),
            )


def _across(result: "FlatPlateResult") -> Plot:
    eta = np.linspace(0, 7, 141)
    thermal = []
    if prandtl := result.prandtl:
        eta = np.union1d(eta, np.linspace(0, 1.4, 141) * pohlhausen_thickness(prandtl))
        thermal = [
            Curve(
                f"θ = (T − Tw)/(T∞ − Tw) at Pr = {prandtl:.4g} (Pohlhausen)",
                eta,
                pohlhausen(eta, prandtl),
            )
        ]
    return Plot(
        name="profiles",
        title="Laminar similarity profiles",
        x_label="scaled distance from the wall η = y·√(U/νx) (–)",
        y_label="velocity u/U and temperature θ (–)",
        curves=(Curve("u/U (Blasius)", eta, blasius(eta).u), *thermal),
    )
