"""Draws the manual's diagrams, and a result of each study: python tools/manual_figures.py."""

import tomllib
from pathlib import Path

import matplotlib as mpl
from manual_diagrams import DIAGRAMS
from matplotlib.figure import Figure

import pycond

FOLDER = Path(__file__).parents[1] / "docs" / "figures"
# The example of each study, and the plots of it that its page shows.
RESULTS = {
    "cylinder": ("thickness", "nusselt"),
    "channel": ("liquid-flow", "t-wall"),
    "porous": ("thickness", "u-profiles"),
    "impedance": ("wall-rise", "h"),
    "flat-plate": ("thickness", "heat-transfer"),
    "similitude": ("scaling",),
}


def save(figure: Figure, name: str) -> None:
    with mpl.rc_context({"svg.hashsalt": name}):  # the same bytes each time
        figure.savefig(FOLDER / f"{name}.svg", bbox_inches="tight", metadata={"Date": None})


def main() -> None:
    for name, draw in DIAGRAMS.items():
        figure = Figure(figsize=(8, 4.4))
        axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
        axes.set_axis_off()
        with mpl.rc_context({"font.size": 11}):
            draw(axes)
        save(figure, name)
    for name, plots in RESULTS.items():
        save(pycond.run(tomllib.loads(pycond.example(name))).plot(*plots), f"{name}-result")


if __name__ == "__main__":
    main()
