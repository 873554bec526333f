"""Draws the README's picture: python tools/readme_picture.py [docs/film.png]."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import NullLocator, StrMethodFormatter

from pycond.report.page.chart import ANGLE
from pycond.report.page.opening import MAGNIFICATION, Opening, section
from pycond.report.page.runs import Runs
from pycond.report.page.tube import RADIUS, half_outline

PUBLISHED, CORRECTED, GREY = "#ad4408", "#0b62a4", "#5b6068"
ARROW = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}


def draw_tube(axes: Axes, runs: Runs, top: Opening) -> None:
    radius = runs.corrected().case.radius
    x, y = half_outline(runs.published_film, radius, MAGNIFICATION)
    axes.fill(-x, y, facecolor="#fbe9dc", edgecolor=PUBLISHED, hatch="/////", linewidth=0.6)
    axes.fill(*half_outline(runs.corrected_film, radius, MAGNIFICATION), facecolor=CORRECTED)
    axes.add_patch(Circle((0, 0), RADIUS, facecolor="#f2eee5", edgecolor=GREY, linewidth=0.5))
    for side, align, name, thickness, colour in (
        (-1, "right", "As published", f"{top.published_top * 1e6:.2f}", PUBLISHED),
        (1, "left", "Corrected", f"{top.corrected_top * 1e6:.1f}", CORRECTED),
    ):
        axes.text(12 * side, -152, name, ha=align, color=colour)
        axes.text(12 * side, -120, f"{thickness} µm", ha=align, color=colour, size=15, weight=700)
    axes.text(0, 0, f"film drawn\n{MAGNIFICATION}× thicker", ha="center", va="center", color=GREY)
    axes.set(xlim=(-150, 150), ylim=(210, -175), aspect="equal")
    axes.set_axis_off()


def draw_curves(axes: Axes, runs: Runs, top: Opening) -> None:
    published, corrected = runs.published_film, runs.corrected_film
    axes.semilogy(published.phi_deg, published.delta * 1e6, "--", color=PUBLISHED, linewidth=2)
    axes.semilogy(corrected.phi_deg, corrected.delta * 1e6, color=CORRECTED, linewidth=2)
    axes.text(62, 9, "as published in 1991", color=PUBLISHED)
    axes.text(20, 100, "corrected", color=CORRECTED)
    low, high = (-5, top.published_top * 1e6), (-5, top.corrected_top * 1e6)
    axes.annotate("", low, high, arrowprops=ARROW)
    axes.text(-2, 16, f"{top.too_thin:.0f} times\ntoo thin", weight=700)
    at = top.too_thick_deg
    right, fat = ((at, float(np.interp(at, *film)) * 1e6) for film in (corrected, published))
    axes.annotate("", right, fat, arrowprops=ARROW)
    axes.text(at + 10, 45, f"{top.too_thick:.1f} times\ntoo thick", ha="right", weight=700)
    axes.set(xlabel=ANGLE, ylabel="film thickness δ (µm)", xlim=(-11, 182), ylim=(0.15, 1500))
    axes.set_xticks(range(0, 181, 30))
    axes.yaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
    axes.grid(axis="y", color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)


def main(path: str | Path = Path(__file__).parent.parent / "docs" / "film.png") -> None:
    runs = Runs("fortran")
    top = section(runs)
    figure = Figure(figsize=(8.4, 3.5), layout="constrained")
    tube, curves = figure.subplots(1, 2, width_ratios=(2, 3.4))
    draw_tube(tube, runs, top)
    draw_curves(curves, runs, top)
    figure.savefig(path, dpi=140, metadata={"Software": None})


if __name__ == "__main__":
    main(*sys.argv[1:2])
