"""Draws Plots with Matplotlib. No curve differs from another by colour alone.

Matplotlib is slow to load, so this module is imported only when something is drawn.
"""

import math
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pycond.core.errors import InputError, unknown
from pycond.core.plot import Plot

# Okabe and Ito's palette without its yellow. Seven colours against six dashes repeat after 42.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9")
_DASHES = ((), (5, 2), (1, 1.5), (6, 1.5, 1, 1.5), (10, 2.5), (4, 1.5, 1, 1.5, 1, 1.5))
_MARKERS = "osD^vP<X>"
_LEGEND: dict[str, Any] = {"fontsize": 9, "frameon": False, "handlelength": 3.2}
_LEGEND_CHARACTERS_PER_INCH = 13.5
_TITLE_CHARACTERS_PER_INCH = 10.3
_LEGEND_ROW_INCHES = 0.2


def draw(plots: Sequence[Plot], names: Sequence[str] = (), ax: Axes | None = None) -> Figure:
    """What every `.plot(*names, ax=None)` does: draw the named plots, or all of them.

    A new figure is known to pyplot, so `pyplot.show()` shows it. The user's own axes keep what
    they already hold.
    """
    by_name = {plot.name: plot for plot in plots}
    if not by_name:
        raise InputError("this result has nothing to plot")
    for name in names:
        if not isinstance(name, str) or name not in by_name:
            raise unknown("plot", name, by_name)
    chosen = [by_name[name] for name in names] or plots
    if ax is None:
        from matplotlib import pyplot

        return _shown_once(filled(pyplot.figure(layout="constrained"), chosen))
    if len(chosen) > 1:
        raise InputError(f"ax holds one plot, so name one of: {', '.join(by_name)}")
    figure = ax.figure.figure
    _draw(ax, chosen[0], ax.bbox.width / figure.dpi)
    if any(curve.label for curve in chosen[0].curves):
        ax.legend(**_LEGEND)
    return _shown_once(figure)


def _shown_once(figure: Figure) -> Figure:
    """A notebook shows the value of a cell, and then every open figure. So showing closes it."""
    vars(figure)["_repr_mimebundle_"] = partial(_close_if_inline, figure)
    return figure


def _close_if_inline(figure: Figure, **_: object) -> None:
    if "inline" in mpl.get_backend():
        from matplotlib import pyplot

        pyplot.close(figure)


def filled(figure: Figure, plots: Sequence[Plot]) -> Figure:
    """Lay the plots out two abreast, each with its legend beneath it."""
    across, width, height = (1, 7.0, 4.2) if len(plots) == 1 else (2, 5.4, 3.5)
    down = math.ceil(len(plots) / across)
    legends = [_legend_shape(plot, width) for plot in plots]
    legend_rows = sum(
        max(rows for rows, _ in legends[first : first + across])
        for first in range(0, len(plots), across)
    )
    figure.set_size_inches(across * width, down * height + _LEGEND_ROW_INCHES * legend_rows)
    for place, (plot, (_, columns)) in enumerate(zip(plots, legends, strict=True), start=1):
        axes = figure.add_subplot(down, across, place)
        if lines := _draw(axes, plot, width):
            axes.legend(
                lines,
                [str(line.get_label()) for line in lines],
                loc="upper center",
                bbox_to_anchor=(0.5, 0),
                borderaxespad=4.2,  # in font sizes: clear of the tick labels and the axis label
                ncols=columns,
                **_LEGEND,
            )
    return figure


def _legend_shape(plot: Plot, inches: float) -> tuple[int, int]:
    """Rows and columns, evenly filled."""
    labels = [curve.label for curve in plot.curves if curve.label]
    widest = max(map(len, labels), default=0) + 10
    most_columns = max(1, min(4, int(inches * _LEGEND_CHARACTERS_PER_INCH / widest)))
    rows = max(1, math.ceil(len(labels) / most_columns))
    return rows, math.ceil(len(labels) / rows)


def _draw(axes: Axes, plot: Plot, inches: float) -> list[Line2D]:
    """Returns the lines that have a label."""
    markers = sum(line.get_linestyle() == "None" for line in axes.lines)
    lines = len(axes.lines) - markers
    labelled = []
    for curve in plot.curves:
        look: dict[str, Any] = {"color": _COLOURS[(lines + markers) % len(_COLOURS)]}
        if curve.points or np.size(curve.x) == 1:
            look |= {"marker": _MARKERS[markers % len(_MARKERS)], "markersize": 5}
            look |= {"linestyle": "none", "markerfacecolor": "none", "zorder": 3}
            markers += 1
        else:
            look |= {"dashes": _DASHES[lines % len(_DASHES)], "linewidth": 1.6}
            if lines >= len(_DASHES):
                marker = _MARKERS[(lines // len(_DASHES) - 1) % len(_MARKERS)]
                look |= {"marker": marker, "markersize": 4, "markevery": 0.12}
            lines += 1
        (line,) = axes.plot(curve.x, curve.y, label=_literal(curve.label), **look)
        labelled += [line] if curve.label else []
    if axes.get_xscale() == axes.get_yscale() == "linear":
        axes.ticklabel_format(useOffset=False, scilimits=(-4, 6))
    # A logarithmic axis needs something positive to show.
    if plot.log_x and axes.dataLim.x1 > 0:
        axes.set_xscale("log", nonpositive="mask")
    if plot.log_y and axes.dataLim.y1 > 0:
        axes.set_yscale("log", nonpositive="mask")
    title = textwrap.fill(plot.title, max(20, int(inches * _TITLE_CHARACTERS_PER_INCH)))
    axes.set_title(_literal(title), loc="left", fontsize=11)
    axes.set(xlabel=_literal(plot.x_label), ylabel=_literal(plot.y_label), axisbelow=True)
    axes.grid(visible=True, color="grey", alpha=0.2)
    axes.spines[["right", "top"]].set_visible(False)
    return labelled


def _literal(text: str) -> str:
    """Matplotlib would read what lies between two dollar signs as a formula."""
    return text.replace("$", r"\$")
