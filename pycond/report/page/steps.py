"""From the published film to the corrected one, a correction at a time."""

from typing import NamedTuple

import numpy as np

from pycond.core.erratum import Erratum
from pycond.core.result import Variant
from pycond.heritage.corrections import Correction, thickness_path
from pycond.heritage.errata import ERRATA
from pycond.heritage.errata.bench import run
from pycond.heritage.mending import Replace, mended
from pycond.report.page.chart import Axis, ticks
from pycond.report.page.runs import Runs

_LOW_DEG = 170  # the last printed table at which the corrected film has a thickness


class Step(NamedTuple):
    title: str
    erratum: Erratum | None
    variant: Variant | None  # None on the way from one to the other
    thickness: float  # m
    factor: float  # over the step before
    bar: float  # per cent of the axis


class Steps(NamedTuple):
    axis: Axis  # µm
    steps: list[Step]
    low_deg: int
    low_published: float  # m, the film there
    low_corrected: float
    low_unscaled: float  # as published, but without the factor 1.001
    growth: float  # of the published flow, over the degree before


def section(runs: Runs) -> Steps:
    path = [*thickness_path(), Correction("The corrected solver", "", runs.corrected_film.delta[0])]
    microns = np.array([step.thickness for step in path]) * 1e6
    axis = Axis(ticks(microns, log=True), 0, 100, log=True)
    errata = {erratum.id: erratum for erratum in ERRATA}
    variants: dict[int, Variant] = {0: "as published", len(path) - 1: "corrected"}
    steps = [
        Step(
            title=step.title,
            erratum=errata[step.erratum] if step.erratum else None,
            variant=variants.get(index),
            thickness=step.thickness,
            factor=step.thickness / path[max(index - 1, 0)].thickness,
            bar=float(axis.place(microns[index])),
        )
        for index, step in enumerate(path)
    ]
    unscaled = run(mended(Replace("tables.psic", "2 * psib - psia")), "tables", z1=_LOW_DEG)
    psi = runs.published.psi
    return Steps(
        axis,
        steps,
        low_deg=_LOW_DEG,
        low_published=runs.published.planes[_LOW_DEG].y[-1],
        low_corrected=runs.corrected_film.delta[_LOW_DEG],
        low_unscaled=unscaled.planes[_LOW_DEG].y[-1],
        growth=psi[_LOW_DEG] / psi[_LOW_DEG - 1] - 1,
    )
