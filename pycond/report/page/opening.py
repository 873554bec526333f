"""The opening: the two films on one tube, and how far apart they are."""

from typing import NamedTuple

import numpy as np

from pycond.report.page.chart import points
from pycond.report.page.runs import Runs
from pycond.report.page.tube import half_outline

MAGNIFICATION = 100


class Opening(NamedTuple):
    published_top: float  # m
    corrected_top: float
    published_bottom: float
    too_thin: float  # corrected over published, at the top
    too_thick: float  # published over corrected, at its worst
    too_thick_deg: float
    crossing_deg: float  # the first station at which the published film is the thicker
    magnification: int
    published_polygon: str
    corrected_polygon: str


def section(runs: Runs) -> Opening:
    published, corrected = runs.published_film, runs.corrected_film
    radius = runs.corrected().case.radius
    ratio = np.interp(corrected.phi_deg, published.phi_deg, published.delta) / corrected.delta
    return Opening(
        published_top=published.delta[0],
        corrected_top=corrected.delta[0],
        published_bottom=published.delta[-1],
        too_thin=1 / ratio[0],
        too_thick=ratio.max(),
        too_thick_deg=corrected.phi_deg[ratio.argmax()],
        crossing_deg=corrected.phi_deg[ratio > 1][0],
        magnification=MAGNIFICATION,
        published_polygon=points(*half_outline(published, radius, MAGNIFICATION)),
        corrected_polygon=points(*half_outline(corrected, radius, MAGNIFICATION)),
    )
