"""The figures of the thesis' results chapter, for any solved tube."""

from typing import TYPE_CHECKING

import numpy as np

from pycond.core.plot import Curve, Plot
from pycond.cylinder import nusselt
from pycond.cylinder.coolant import at_wall
from pycond.cylinder.correlations.condensate import SMALLEST

if TYPE_CHECKING:
    from pycond.cylinder.result import CylinderResult

_ANGLE = "angle from the top φ (°)"
_PROFILE_DEGREES = (10, 50, 90, 120, 160)
# The thickness soars towards 180°, and would flatten the rest of its curve.
_LAST_THICKNESS_DEG = 175


def plots(result: "CylinderResult") -> list[Plot]:
    law = "no shear" if result.method == "nusselt" else f"{result.shear} shear"
    label = f"{result.scheme}, {law}, U = {result.case.u_inf:g} m/s"
    phi, nu, delta = (result.stations[name] for name in ("phi_deg", "nu", "delta"))
    shown = phi <= _LAST_THICKNESS_DEG
    local = [Curve(label, phi, nu)]
    thickness = [Curve(label, phi[shown], np.asarray(delta[shown]) * 1e6)]
    if result.method != "nusselt" and result.case.g >= SMALLEST:
        still = nusselt.solve(at_wall(result.case, result.t_wall).problem)
        shown = still.phi_deg <= _LAST_THICKNESS_DEG
        local.append(Curve("Nusselt, still vapour", still.phi_deg, still.nu))
        thickness.append(
            Curve("Nusselt, still vapour", still.phi_deg[shown], still.delta[shown] * 1e6)
        )
    if result.separation:
        last = f"last station before {result.separation} separation at {result.end_deg:.1f}°"
        local.append(Curve(last, phi[-1:], nu[-1:], points=True))
    return [
        Plot(
            name="nusselt",
            title="Local Nusselt number (corrected)",
            x_label=_ANGLE,
            y_label="local Nusselt number Nu = hD/k (–)",
            curves=tuple(local),
        ),
        Plot(
            name="thickness",
            title="Film thickness (corrected)",
            x_label=_ANGLE,
            y_label="film thickness δ (µm)",
            curves=tuple(thickness),
        ),
        _profile_plot(result, law, "velocity", "u", "velocity along the wall u (m/s)"),
        _profile_plot(result, law, "temperature", "t", "temperature T (K)"),
    ]


def _profile_plot(result: "CylinderResult", law: str, name: str, column: str, y_label: str) -> Plot:
    table = result.profiles
    angles = [angle for angle in _PROFILE_DEGREES if angle <= table["phi_deg"].max()] or [0]
    rows = {angle: table["phi_deg"] == angle for angle in angles}
    return Plot(
        name=name,
        title=f"{name.capitalize()} profiles, {law} (corrected)",
        x_label="distance from the wall y (µm)",
        y_label=y_label,
        curves=tuple(
            Curve(f"φ = {angle}°", table["y"][at] * 1e6, table[column][at])
            for angle, at in rows.items()
        ),
    )
