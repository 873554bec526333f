"""A plot is data. Studies describe it, and `pycond.core.drawing` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from pycond.core.errors import InputError, unknown

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Curve:
    label: str
    x: ArrayLike
    y: ArrayLike
    points: bool = False  # markers with no line, for printed or measured values


@dataclass(frozen=True, kw_only=True)
class Plot:
    """One pair of axes. Each axis label ends with its unit: "y (µm)", or "Nu (–)" for none."""

    name: str  # file stem
    title: str
    x_label: str
    y_label: str
    curves: tuple[Curve, ...]
    log_x: bool = False
    log_y: bool = False

    def labelled(self, variant: str) -> "Plot":
        """The plot, saying in its title whether it is as published or corrected."""
        if variant in self.title.lower():
            return self
        return replace(self, title=f"{self.title} ({variant})")


def draw(plots: Sequence[Plot], names: Sequence[str] = (), ax: "Axes | None" = None) -> "Figure":
    """What every `.plot(*names, ax=None)` does: draw the named plots, or all of them."""
    from pycond.core import drawing

    by_name = {plot.name: plot for plot in plots}
    if not by_name:
        raise InputError("this result has nothing to plot")
    for name in names:
        if not isinstance(name, str) or name not in by_name:
            raise unknown("plot", name, by_name)
    chosen = [by_name[name] for name in names] or plots
    if ax is None:
        return drawing.new_figure(chosen)
    if len(chosen) > 1:
        raise InputError(f"ax holds one plot, so name one of: {', '.join(by_name)}")
    return drawing.draw_into(ax, chosen[0])
