"""A plot is data. Studies describe it, and `pycond.core.drawing` draws it."""

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike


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
