"""The plots of a 1991 run."""

from collections.abc import Mapping

from pycond.core.plot import Curve, Plot
from pycond.heritage.plane import Plane

_SHOWN_PLANES = (10, 90, 180)
_ZERO_CELSIUS = 273.15


def plots(
    start_planes: Mapping[str, Plane], marched: Mapping[int, Plane], psi: Mapping[int, float]
) -> list[Plot]:
    """Whatever the run finished before it stopped."""
    angles = list(marched)
    along = [
        ("thickness", "Film thickness", "δ (µm)", [p.y[-1] * 1e6 for p in marched.values()]),
        ("flow", "Flow in the film", "ψ (m²/s)", list(psi.values())),
    ]
    found = [
        Plot(
            name=name,
            title=title,
            x_label="angle from the top φ (°)",
            y_label=f"{title.lower()} {symbol}",
            curves=(Curve("", angles, values, points=len(angles) == 1),),
            log_y=min(values) > 0,
        )
        for name, title, symbol, values in along
        if angles
    ]

    shown = [i for i in _SHOWN_PLANES if i in marched] or angles[-1:]
    planes = {f"plane {letter.upper()}": plane for letter, plane in start_planes.items()}
    planes |= {f"{i}°": marched[i] for i in shown}
    across = [
        ("velocity", "u (mm/s)", {label: p.u * 1e3 for label, p in planes.items()}),
        ("temperature", "T (K)", {label: p.t + _ZERO_CELSIUS for label, p in planes.items()}),
    ]
    return found + [
        Plot(
            name=name,
            title=f"{name.capitalize()} across the film",
            x_label="height over thickness y/δ (–)",
            y_label=f"{name} {symbol}",
            curves=tuple(Curve(k, p.y / (p.y[-1] or 1), values[k]) for k, p in planes.items()),
        )
        for name, symbol, values in across
        if planes
    ]
