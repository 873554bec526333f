"""The case of the `impedance` study: a flow, a wall condition and where to report."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pycond.core.case import choice, flag, quantities, section
from pycond.core.errors import InputError
from pycond.core.units import KELVIN_DIFFERENCE
from pycond.studies.impedance.conjugate import check_heated
from pycond.studies.impedance.correlation import LAMINAR, TURBULENT, Correlation
from pycond.studies.impedance.flow import LARGEST, Flow, positive
from pycond.studies.impedance.plates import CorrelationPlate, PlugPlate
from pycond.studies.impedance.stream import Stream
from pycond.studies.impedance.tubes import GraetzTube, PlugTube

# Each flow's type, the keys it needs and those it may have, beyond those of a Stream.
_FLOWS: dict[str, tuple[type[Flow], tuple[str, ...], tuple[str, ...]]] = {
    "plug-plate": (PlugPlate, (), ("t",)),
    "laminar-plate": (CorrelationPlate, ("prandtl",), ("correlation",)),
    "turbulent-plate": (CorrelationPlate, ("prandtl",), ("correlation",)),
    "plug-tube": (PlugTube, ("radius",), ("t", "axial_diffusion")),
    "graetz": (GraetzTube, ("radius",), ()),
}
_CORRELATIONS = {"laminar-plate": LAMINAR, "turbulent-plate": TURBULENT}


def _values(unit: str, doc: str, at_least: float = -LARGEST, **options: Any) -> Any:
    return quantities(unit, doc, at_least=at_least, at_most=LARGEST, **options)


@dataclass(frozen=True, kw_only=True)
class ImpedanceCase(Stream):
    """A flow along a wall whose flux or temperature is given.

    Parameters
    ----------
    flow : {"plug-plate", "laminar-plate", "turbulent-plate", "plug-tube", "graetz"}
        The velocity profile and the shape of the wall. The laminar and the turbulent plate need
        `prandtl`, and the two tubes need `radius`.
    velocity : float
        The mean or free-stream velocity, in m/s.
    k_fluid, diffusivity : float
        The fluid's thermal conductivity in W/m/K, and its thermal diffusivity in m²/s.
    prandtl, t_inlet : float, optional
        The Prandtl number, and the inlet temperature in K. The warnings use them to tell whether
        the flow is turbulent or near the speed of sound, and the wall below absolute zero.
    radius : float, optional
        The inner radius of a tube, in m.
    correlation : Correlation or mapping, optional
        Your own Nu(Re, Pr), for the laminar or the turbulent plate.
    axial_diffusion : bool, default False
        Whether the fluid conducts along a plug-tube.
    flux, wall_rise : float or sequence of float
        Either the flux into the fluid, in W/m², or the wall's temperature above the inlet, in K.
    wall_x : sequence of float, optional
        Where those values are, in m, if there are several. The default is `x`.
    heated : pair of float, optional
        Where a single value starts and ends, in m. By default it applies from x = 0 on.
    x : sequence of float
        The stations to report, in m.
    t, duration : optional
        For a transient in plug flow, up to 50 times to report and the time at which the wall
        condition ends, in s.

    Examples
    --------
    >>> ImpedanceCase(flow="graetz", radius="2 mm", velocity=0.1, k_fluid=0.6,
    ...               diffusivity=1.45e-7, flux="5 kW/m^2", x=[0.5, 1]).flux
    (5000.0,)
    """

    flow: str = choice(tuple(_FLOWS), "the velocity profile and the wall's shape")
    radius: float | None = positive("m", "inner radius of a tube", default=None)
    correlation: Correlation | None = section(Correlation, "your own Nu(Re, Pr)", default=None)
    axial_diffusion: bool = flag("conduction along a plug-tube", default=False)
    flux: tuple[float, ...] | None = _values("W/m^2", "flux into the fluid", default=None)
    wall_rise: tuple[float, ...] | None = _values(
        KELVIN_DIFFERENCE, "wall above inlet", default=None
    )
    wall_x: tuple[float, ...] | None = _values("m", "where those samples are", 0, default=None)
    heated: tuple[float, ...] | None = _values("m", "where one value applies", 0, default=None)
    x: tuple[float, ...] = _values("m", "stations")
    t: tuple[float, ...] | None = _values(
        "s", "times since the start", 0, default=None, max_length=50
    )
    duration: float | None = positive("s", "when the wall condition ends", default=None)

    def check(self) -> None:
        _, needed, allowed = _FLOWS[self.flow]
        for name in ("radius", "prandtl", "correlation", "axial_diffusion", "t"):
            if name in needed and not getattr(self, name):
                raise InputError(f"missing key: {name}, which flow {self.flow!r} needs")
            if getattr(self, name) and name not in (*needed, *allowed, "prandtl"):
                raise InputError(f"{name}: does not apply to flow {self.flow!r}")
        if (self.flux is None) == (self.wall_rise is None):
            raise InputError("give either flux or wall_rise")
        if self.duration and not self.t:
            raise InputError("duration: needs t, the times at which to report")
        if self.axial_diffusion and (self.t or self.wall_rise):
            raise InputError("axial_diffusion: needs a steady flux, so no t and no wall_rise")
        if self.t and min(self.x) < 0:
            raise InputError("x: must be at least 0 in a transient")
        self._check_wall()

    def _check_wall(self) -> None:
        name, count = "flux" if self.flux else "wall_rise", len(self.values)
        if self.heated:
            check_heated(self.heated)
            if self.wall_x or count > 1:
                raise InputError(f"heated: goes with a single {name}, and without wall_x")
        elif self.wall_x or count > 1:
            where, places = ("wall_x", self.wall_x) if self.wall_x else ("x", self.x)
            if len(places) != count or count < 2:
                raise InputError(
                    f"{name}: must be one value, or one for each of at least two {where}; "
                    f"found {count} for {len(places)}"
                )
            if any(after < before for before, after in pairwise(places)):
                raise InputError(f"{where}: must not decrease, since it places the {name} samples")

    @property
    def values(self) -> tuple[float, ...]:
        """The imposed flux or wall rise."""
        return self.flux or self.wall_rise or ()

    @property
    def samples(self) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
        """The wall condition's places and values, unless it is uniform."""
        if self.heated:
            return self.heated, 2 * self.values
        return (self.wall_x or self.x, self.values) if len(self.values) > 1 else None

    def make_flow(self) -> Flow:
        flow_type, _, _ = _FLOWS[self.flow]
        keys = {name: getattr(self, name) for name in flow_type.key_specs()}
        if "correlation" in keys:
            keys["correlation"] = self.correlation or _CORRELATIONS[self.flow]
        return flow_type(**keys)
