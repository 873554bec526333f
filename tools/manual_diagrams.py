"""The manual's diagrams: each function draws one on bare axes. None is to scale."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Rectangle

Point = tuple[float, float]

INK, FLOW, HEAT, LIQUID, SOLID = "#222222", "#0072b2", "#d55e00", "#a9d6f2", "#dcd7cc"


def arrow(axes: Axes, tail: Point, head: Point, colour: str = INK, style: str = "-|>") -> None:
    look = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.1}
    axes.annotate("", head, tail, arrowprops=look, annotation_clip=False)


def label(axes: Axes, x: float, y: float, text: str, ha: str = "center", **look: Any) -> None:
    axes.text(x, y, text, ha=ha, va="center", color=INK, **look)


def pointer(axes: Axes, text: str, place: Point, target: Point, ha: str = "left") -> None:
    line = {"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkB": 0}
    line["relpos"] = (float(ha == "right"), 0.5)
    axes.annotate(text, target, place, ha=ha, va="center", color=INK, arrowprops=line)


def span(axes: Axes, start: Point, end: Point, text: str, shift: Point) -> None:
    arrow(axes, start, end, style="<|-|>")
    label(axes, (start[0] + end[0]) / 2 + shift[0], (start[1] + end[1]) / 2 + shift[1], text)


def solid(axes: Axes, corner: Point, width: float, height: float, **look: Any) -> None:
    look.setdefault("facecolor", SOLID)
    axes.add_patch(Rectangle(corner, width, height, edgecolor=INK, linewidth=0.8, **look))


def tube(axes: Axes) -> None:
    def at(radius: float, degrees: float) -> Point:
        return radius * np.sin(np.radians(degrees)), radius * np.cos(np.radians(degrees))

    def surface(degrees: Any) -> Any:
        return 1.14 + 0.16 * (np.abs(degrees) / 130) ** 2 + 0.3 * (np.abs(degrees) / 180) ** 30

    around = np.linspace(-180, 180, 361)
    axes.fill(*at(surface(around), around), facecolor=LIQUID, edgecolor=FLOW)  # type: ignore[arg-type]
    axes.add_patch(Circle((0, 0), 1, facecolor=SOLID, edgecolor=INK))
    for x in np.linspace(-1.2, 1.2, 5):
        arrow(axes, (x, 1.95), (x, 1.55), FLOW)
    label(axes, 0, 2.12, r"saturated vapour at $T_\mathrm{sat}$, moving down at $U_\infty$")
    axes.plot([0, 0, at(1, 55)[0]], [1, 0, at(1, 55)[1]], ":", color=INK, linewidth=1)
    axes.add_patch(Arc((0, 0), 0.7, 0.7, theta1=35, theta2=90, color=INK))
    label(axes, *at(0.5, 27), r"$\varphi$")
    arrow(axes, (0, 0), at(1, -60))
    label(axes, -0.5, 0.13, "$R$")
    label(axes, 0, -0.45, r"wall at $T_\mathrm{wall}$")
    corner = at(1, 55)
    arrow(axes, corner, at(1.65, 55))
    label(axes, *at(1.77, 55), "$y$")
    arrow(axes, corner, (corner[0] + 0.42, corner[1] - 0.6))
    label(axes, 1.33, -0.02, r"$x = R\varphi$", ha="left")
    span(axes, at(1, -125), at(surface(125), -125), r"$\delta$", (-0.1, 0.13))
    pointer(axes, "film of\ncondensate", (-1.75, 0.45), at(1.1, -80), "right")
    pointer(
        axes,
        "interface: $T = T_\\mathrm{sat}$,\nand the vapour drags on it",
        (1.6, -0.95),
        at(surface(120), 120),
    )
    arrow(axes, (-2.3, -0.6), (-2.3, -1.2))
    label(axes, -2.45, -0.9, "$g$")
    axes.set(xlim=(-3.2, 3.9), ylim=(-1.85, 2.3))


def stencil(axes: Axes) -> None:
    for x, name, role in (
        (0, "A", "$i - 1$, known"),
        (2, "B", "$i$, known"),
        (4, "C", "$i + 1$, new"),
    ):
        axes.plot([x, x], [-1.6, 1.6], color="grey", linewidth=0.7)
        label(axes, x, 2.15, f"plane {name}", weight="bold")
        label(axes, x, 1.85, role)
    for y, name in ((1, "$j + 1$"), (0, "$j$"), (-1, "$j - 1$")):
        axes.plot([-0.5, 4.5], [y, y], color="grey", linewidth=0.7)
        label(axes, -0.65, y, f"node {name}", ha="right")
    axes.plot([0, 4, np.nan, 2, 2], [0, 0, np.nan, -1, 1], color=FLOW, linewidth=2.2)
    node: dict[str, Any] = {"markersize": 11, "linestyle": "none"}
    axes.plot([0, 2, 2], [0, 1, -1], marker="o", color=FLOW, **node)
    axes.plot(2, 0, marker="o", color=FLOW, markerfacecolor="white", **node)
    axes.plot(4, 0, marker="s", color=HEAT, **node)
    for x, y, name in ((0, 0, "UA(J)"), (2, 1, "UB(J+1)"), (2, -1, "UB(J-1)"), (4, 0, "UC(J)")):
        label(axes, x + 0.15, y + 0.22, name, ha="left", family="monospace")
    pointer(
        axes,
        "in the diffusion term, UB(J) is replaced\nby the mean of UA(J) and UC(J)",
        (4.7, -0.75),
        (2.08, -0.06),
    )
    arrow(axes, (0.6, -1.95), (3.4, -1.95))
    label(axes, 2, -2.2, "the march, down the tube")
    arrow(axes, (-2.1, -1), (-2.1, 1))
    label(axes, -2.35, 0, r"$\omega$, from wall to interface", rotation=90)
    axes.set(xlim=(-2.6, 8.9), ylim=(-2.45, 2.4))


def _cooled_channel(axes: Axes, coating: float, half_width: str, along: str) -> None:
    """Two vertical walls with a film on each, and a downward flow between them."""
    down = np.linspace(0, 1, 80)
    for side in (-1, 1):
        film = side * (1.2 - coating - 0.3 * down**0.35)
        axes.fill_betweenx(-3 * down, side * 1.2, film, facecolor=LIQUID, edgecolor=FLOW)
        solid(axes, (side * 1.2, -3), -side * coating, 3, facecolor="none", hatch="xxx")
        solid(axes, (side * 1.2, -3), side * 0.15, 3)
    axes.plot([0, 0], [0.05, -3.1], "-.", color="grey", linewidth=0.8)
    for x in np.linspace(-0.8, 0.8, 5):
        arrow(axes, (x, 0.5), (x, 0.12), FLOW)
    span(axes, (0, -3.2), (1.2, -3.2), half_width, (0, -0.17))
    span(axes, (-1.65, 0), (-1.65, -3), "$L$", (-0.17, 0))
    arrow(axes, (0, -0.05), (0, -0.7))
    label(axes, 0.15, -0.6, along)
    axes.set(xlim=(-3.2, 4.6), ylim=(-3.55, 0.9))


def channel(axes: Axes) -> None:
    _cooled_channel(axes, 0, "$R$", "$z$")
    label(axes, 0, 0.7, "humid air, uniform at the inlet")
    for y in (-1.1, -1.5, -1.9):
        arrow(axes, (1.4, y), (1.9, y), HEAT)
    label(
        axes,
        2,
        -1.5,
        "heat to a coolant\nat $T_\\mathrm{coolant}$, through $h_\\mathrm{coolant}$",
        ha="left",
    )
    arrow(axes, (0.3, -1.5), (0.85, -1.5), FLOW)
    label(axes, 0.48, -1.3, "vapour", size=9)
    pointer(axes, "film of condensate", (2, -2.6), (1.05, -2.6))


def porous(axes: Axes) -> None:
    _cooled_channel(axes, 0.3, "$A$", "$x$")
    label(axes, 0, 0.7, r"pure vapour at $T_\mathrm{sat}$, entering at $U_0$")
    pointer(axes, r"wall at $T_\mathrm{wall}$", (1.8, -0.5), (1.28, -0.5))
    pointer(axes, "porous coating of thickness $H$,\nfull of liquid", (1.8, -1.4), (1.05, -1.4))
    pointer(axes, "free film, whose surface is\n$\\delta$ from the wall", (1.8, -2.4), (0.75, -2.4))


def impedance(axes: Axes) -> None:
    for y in (0.6, -0.72):
        solid(axes, (0, y), 7, 0.12)
    for y in np.linspace(-0.45, 0.45, 5):
        arrow(axes, (0.2, y), (0.2 + 1.1 * (1 - (y / 0.6) ** 2), y), FLOW)
    for x in np.linspace(2.2, 4.2, 6):
        for side in (-1, 1):
            arrow(axes, (x, side * 1.2), (x, side * 0.75), HEAT)
    label(axes, 3.2, 1.42, r"a heat flux $\varphi(x)$, of any shape")
    label(axes, -0.1, 0, "fluid at the\ninlet temperature", ha="right")
    label(axes, 5.6, 0, r"$T_\mathrm{bulk}(x)$")
    pointer(axes, r"$T_\mathrm{wall}(x)$", (5.9, 1.15), (5.4, 0.6))
    span(axes, (6.8, 0), (6.8, 0.6), "$r_0$", (0.18, 0))
    arrow(axes, (0, -1.05), (1, -1.05))
    label(axes, 1.15, -1.05, "$x$")
    axes.set(xlim=(-2.1, 7.3), ylim=(-1.4, 1.65))


def flat_plate(axes: Axes) -> None:
    x = np.linspace(0, 7, 281)
    edge = 0.33 * np.sqrt(x) + 0.42 * np.clip(x - 3.5, 0, None) ** 0.7
    axes.fill_between(x, edge, facecolor="#e3f1fa", edgecolor=FLOW)
    solid(axes, (0, -0.14), 7, 0.14)
    for y in np.linspace(0.15, 1.5, 4):
        arrow(axes, (-0.9, y), (-0.25, y), FLOW)
    label(axes, -0.55, 1.8, r"$U_\infty,\ T_\infty$")
    axes.plot([3.5, 3.5], [0, 1.5], ":", color=INK, linewidth=1)
    label(axes, 3.5, 1.7, "transition")
    label(axes, 2.2, 0.2, "laminar")
    label(axes, 5, 0.55, "turbulent")
    span(axes, (6.3, 0), (6.3, float(np.interp(6.3, x, edge))), r"$\delta(x)$", (0.35, 0))
    arrow(axes, (0, -0.4), (1, -0.4))
    label(axes, 1.15, -0.4, "$x$")
    label(axes, 4.5, -0.4, r"plate of length $L$ at $T_\mathrm{wall}$")
    axes.set(xlim=(-1.2, 7.2), ylim=(-0.65, 2.05))


def similitude(axes: Axes) -> None:
    for x, radius, name, mark in ((0, 0.35, "model", "m"), (4.6, 0.8, "prototype", "p")):
        axes.add_patch(Circle((x, 0), radius, facecolor=SOLID, edgecolor=INK))
        for y in (-0.5, 0, 0.5):
            arrow(axes, (x - radius - 0.9, y), (x - radius - 0.3, y), FLOW)
        label(axes, x - radius - 0.6, 0.85, rf"$V_{mark},\ \rho_{mark},\ \nu_{mark}$")
        arrow(axes, (x + radius, 0), (x + radius + 0.6, 0), HEAT)
        label(axes, x + radius + 0.4, 0.25, f"$F_{mark}$")
        span(axes, (x - radius, -0.95), (x + radius, -0.95), f"$D_{mark}$", (0, -0.22))
        label(axes, x, 1.3, name, weight="bold")
    label(
        axes, 2.2, -1.7, r"If both have the same $VD/\nu$, they have the same $F/(\rho V^2 D^2)$."
    )
    axes.set(xlim=(-1.9, 6.3), ylim=(-1.95, 1.55))


DIAGRAMS: dict[str, Callable[[Axes], None]] = {
    "tube": tube,
    "stencil": stencil,
    "channel-geometry": channel,
    "porous-geometry": porous,
    "impedance-geometry": impedance,
    "flat-plate-geometry": flat_plate,
    "similitude-geometry": similitude,
}
