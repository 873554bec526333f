"""Thickness, heat transfer and profiles, and one figure for each parameter study."""

from typing import TYPE_CHECKING

from pycond.core.plot import Curve, Plot

if TYPE_CHECKING:
    from pycond.studies.porous.result import PorousResult

_ALONG, _ACROSS = "distance from the inlet X = x/L (–)", "distance from the wall y/A (–)"
_THICKNESS = "thickness from the wall δ/A (–)"
_PROFILES = (
    ("u", "Velocity", "velocity u/U0 (–)"),
    ("theta", "Temperature", "temperature θ = (T − Tw)/(Ts − Tw) (–)"),
)


def plots(result: "PorousResult") -> list[Plot]:
    def plot(name: str, title: str, x_label: str, y_label: str, *curves: Curve) -> Plot:
        title = f"{title}, {result.variant}"
        return Plot(name=name, title=title, x_label=x_label, y_label=y_label, curves=curves)

    stations, profiles, studies = result.stations, result.profiles, result.variation_stations
    x, past_edge = stations["x"], stations["x"] >= 0.005
    surface = Curve("free surface", x, stations["delta"])
    coating = Curve("top of the coating", [0, 1], [result.case.coating] * 2)
    nusselt = Curve(result.variant, x[past_edge], stations["nu"][past_edge])
    figures = [
        plot("thickness", "Film thickness", _ALONG, _THICKNESS, surface, coating),
        plot("nu", "Local Nusselt number", _ALONG, "Nusselt number Nu = h·A/λ (–)", nusselt),
    ]

    cuts = {f"X = {at:.2f}": profiles["x"] == at for at in profiles["x"]}
    for column, title, label in _PROFILES:
        curves = [Curve(name, profiles["y"][at], profiles[column][at]) for name, at in cuts.items()]
        figures.append(plot(f"{column}-profiles", title, _ACROSS, label, *curves))

    for key, values in result.case.variations().items():
        assert studies is not None
        curves = []
        for value in values:
            run = (studies["key"] == key) & (studies["value"] == value)
            curves.append(Curve(f"{key} = {value:g}", studies["x"][run], studies["delta"][run]))
        name = f"thickness-by-{key.replace('_', '-')}"
        figures.append(plot(name, "Film thickness", _ALONG, _THICKNESS, *curves))
    return figures
