"""The `impedance` study: wall temperature from a flux or the reverse, steady or transient."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.plot import Curve, Plot
from pycond.core.result import Result, Table, output
from pycond.core.study import Study
from pycond.studies.impedance.case import ImpedanceCase
from pycond.studies.impedance.examples import IMPEDANCE_EXAMPLES
from pycond.studies.impedance.flow import SHORTEST, Flow
from pycond.studies.impedance.plates import CorrelationPlate
from pycond.studies.impedance.response import WallResponse, wall_flux, wall_temperature
from pycond.studies.impedance.stream import PLATE_TRANSITION, extremes, turbulence
from pycond.studies.impedance.transient import transient_wall_flux, transient_wall_temperature
from pycond.studies.impedance.tubes import Tube

_MAX_CURVES = 6
_ALONG = "distance along the wall x (m)"


@dataclass(frozen=True, kw_only=True)
class ImpedanceResult(Result):
    case: ImpedanceCase
    stations: Table = output("", "the wall at each x and, in a transient, each t")

    def _plots(self) -> list[Plot]:
        return plots(self)


def solve(case: ImpedanceCase) -> ImpedanceResult:
    """Convolve the case's wall condition with its flow's kernel."""
    flow = case.make_flow()
    wall = _respond(case, flow, np.array(case.x), case.t)
    x, h = wall.x.ravel(), wall.h.ravel()
    in_tube = isinstance(flow, Tube)
    length = 2 * flow.radius if isinstance(flow, Tube) else x
    times = {"t": (np.repeat(case.t, len(case.x)), "s")} if case.t else {}
    stations = Table(
        **times,
        x=(x, "m"),
        flux=(wall.flux.ravel(), "W/m^2"),
        wall_rise=(wall.wall_rise.ravel(), "K"),
        bulk_rise=(wall.bulk_rise.ravel(), "K"),
        h=(h, "W/m^2/K"),
        nu=(h * length / case.k_fluid, ""),
    )
    return ImpedanceResult(
        case=case,
        variant="corrected" if in_tube else "as published",
        stations=stations,
        warnings=tuple(_warnings(case, flow, wall)),
        notes=(
            "Rises are above the inlet temperature. h is flux/(wall_rise − bulk_rise).",
            f"Nu is on {'the diameter' if in_tube else 'the distance from the leading edge'}.",
        ),
    )


def _respond(
    case: ImpedanceCase, flow: Flow, x: Floats, t: tuple[float, ...] | None
) -> WallResponse:
    if t is None:
        places, values = case.samples or (x, case.values[0])
        return (wall_temperature if case.flux else wall_flux)(flow, places, values, at=x)
    samples = None if case.samples is None else np.array(case.samples)

    def history(along: Floats, time: Floats) -> Floats:
        level = (
            case.values[0] if samples is None else np.interp(along, samples[0], samples[1], 0, 0)
        )
        return np.where(time <= (case.duration or np.inf), level, 0.0)

    breaks = (() if samples is None else samples[0], case.duration or ())
    respond = transient_wall_temperature if case.flux else transient_wall_flux
    return respond(flow, x, t, history, breaks=breaks)


def _warnings(case: ImpedanceCase, flow: Flow, wall: WallResponse) -> Iterator[str]:
    length = 2 * flow.radius if isinstance(flow, Tube) else max(case.x)
    peclet = case.velocity * length / case.diffusivity
    if 0 < peclet < 100 and not case.axial_diffusion:
        yield (
            f"The Péclet number is {peclet:.3g}: conduction along the fluid, which is neglected, "
            "matters below about 100."
        )
    if isinstance(flow, CorrelationPlate):
        yield (
            "The published method ignores the growth of the boundary layer: from a uniform "
            "temperature to a uniform flux, h comes out 15% high if laminar and 3% if turbulent."
        )
        if case.flow == "turbulent-plate" and (re := peclet / flow.prandtl) < PLATE_TRANSITION:
            yield f"Re is {re:.3g} at the last station, and transition is usually near 5e5."
    if case.flow != "turbulent-plate":
        yield from turbulence(case, length, in_tube=isinstance(flow, Tube))
    yield from extremes(case, min(wall.wall_rise.min(), _lowest_rise(case, flow)))


def _lowest_rise(case: ImpedanceCase, flow: Flow) -> float:
    """The stations may miss the coldest point, which is usually where or when the cooling ends."""
    if case.wall_rise or min(case.values) >= 0:
        return min(case.wall_rise or (0.0,))
    places = np.array(case.samples[0] if case.samples else case.x)
    coldest = places[np.argsort(case.samples[1])[:20]] if case.samples else places[:0]
    x = np.append(coldest, np.linspace(0, max(places.max(), 0), 41))
    times = case.t and (max(case.t), min(max(case.t), case.duration or np.inf))
    return float(_respond(case, flow, x, times).wall_rise.min())


def plots(result: ImpedanceResult) -> list[Plot]:
    case = result.case
    flow = case.make_flow()
    last = max(*case.x, 1e6 * SHORTEST)
    x = np.linspace(min(*case.x, 0), last, 402)[1:]
    times = case.t and case.t[:: -(-len(case.t) // _MAX_CURVES)]
    wall = _respond(case, flow, x, times)
    labels = [f"t = {time:g} s" for time in times] if times else ["this wall"]

    def curves(values: Floats) -> list[Curve]:
        rows = values.reshape(len(labels), -1)
        return [Curve(label, x, row) for label, row in zip(labels, rows, strict=True)]

    def plot(name: str, title: str, y_label: str, shown: list[Curve]) -> Plot:
        heading = f"{title}: {case.flow} ({result.variant})"
        return Plot(name=name, title=heading, x_label=_ALONG, y_label=y_label, curves=tuple(shown))

    rises = curves(wall.wall_rise)
    if isinstance(flow, Tube) and not times:
        rises.append(Curve("bulk of the fluid", x, wall.bulk_rise))
    past_edge = x[x > last / 100]  # h is infinite at the edge itself
    classical = [Curve("steady uniform flux", past_edge, flow.h_uniform_flux(past_edge))]
    if not case.axial_diffusion:
        uniform = flow.h_uniform_temperature(past_edge)
        classical.append(Curve("steady uniform temperature", past_edge, uniform))
    # h passes through infinity where the wall crosses the bulk temperature.
    h = np.ma.masked_where(abs(wall.h) > 3 * np.max(classical[0].y), wall.h)
    return [
        plot("wall-rise", "Wall temperature", "rise above the inlet, T − T₀ (K)", rises),
        plot("flux", "Wall flux", "heat flux into the fluid φ (W/m²)", curves(wall.flux)),
        plot("h", "Local h", "heat transfer coefficient h (W/m²/K)", curves(h) + classical),
    ]


STUDY = Study(
    name="impedance",
    title="Wall temperature and local h under any wall condition, by the generalised impedance",
    case_type=ImpedanceCase,
    solve=solve,
    examples=IMPEDANCE_EXAMPLES,
)
