"""The corrected film round the tube, one frame for each vapour speed."""

from typing import NamedTuple

from pycond.core.plot import Curve, Plot
from pycond.cylinder import CylinderResult
from pycond.report.page.chart import ANGLE, Chart, charts, points
from pycond.report.page.runs import Runs, thickness_of
from pycond.report.page.tube import outline

_SPEED_STEP, _FASTEST = 0.5, 25  # m/s
_MAGNIFICATION = 200


class Frame(NamedTuple):
    speed: float
    result: CylinderResult
    polygon: str
    chart: Chart


class Film(NamedTuple):
    method: str
    magnification: int
    step: float
    frames: list[Frame]
    last_attached: Frame


def section(runs: Runs) -> Film:
    speeds = [_SPEED_STEP * count for count in range(round(_FASTEST / _SPEED_STEP) + 1)]
    results = [runs.corrected(speed) for speed in speeds]
    drawn = charts(*(_nusselt(result, still=results[0]) for result in results))
    frames = [
        Frame(speed, result, _polygon(result), nu)
        for speed, result, nu in zip(speeds, results, drawn, strict=True)
    ]
    attached = [frame for frame in frames if not frame.result.separation]
    return Film(runs.method, _MAGNIFICATION, _SPEED_STEP, frames, attached[-1])


def _polygon(result: CylinderResult) -> str:
    return points(*outline(thickness_of(result), result.case.radius, _MAGNIFICATION))


def _nusselt(result: CylinderResult, still: CylinderResult) -> Plot:
    shown = {f"{result.case.u_inf:g} m/s": result.stations, "still vapour": still.stations}
    return Plot(
        name="",
        title="local Nusselt number against the angle from the top",
        x_label=ANGLE,
        y_label="local Nu (–)",
        curves=tuple(Curve(label, table["phi_deg"], table["nu"]) for label, table in shown.items()),
    )
