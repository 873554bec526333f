"""The case and the result of the flat-plate study."""

from dataclasses import dataclass

from pycond.core.case import quantities, quantity
from pycond.core.errors import InputError
from pycond.core.plot import Plot
from pycond.core.result import Result, Table, output
from pycond.studies.flat_plate.layer import BoundaryLayer
from pycond.studies.flat_plate.plots import plots


@dataclass(frozen=True, kw_only=True)
class FlatPlateCase(BoundaryLayer):
    """One face of a plate. Drag needs `rho`; heat transfer needs `k`, and `prandtl` or `cp`."""

    length: float = quantity("m", "length along the flow", above=0)
    width: float = quantity("m", "width across the flow", above=0, default=1.0)
    u_inf: float = quantity("m/s", "free-stream velocity", above=0)
    t_inf: float | None = quantity("K", "free-stream temperature", above=0, default=None)
    t_wall: float | None = quantity("K", "wall temperature", above=0, default=None)
    kinematic_viscosity: float | None = quantity(
        "m^2/s", "kinematic viscosity", above=0, default=None
    )
    mu: float | None = quantity("Pa*s", "dynamic viscosity", above=0, default=None)
    rho: float | None = quantity("kg/m^3", "density", above=0, default=None)
    k: float | None = quantity("W/m/K", "thermal conductivity", above=0, default=None)
    prandtl: float | None = quantity("", "Prandtl number", above=0, default=None)
    cp: float | None = quantity("J/kg/K", "specific heat", above=0, default=None)
    x: tuple[float, ...] | None = quantities(
        "m", "stations, from the leading edge", above=0, max_length=100_000, default=None
    )

    def check(self) -> None:
        if (self.kinematic_viscosity is None) == (self.mu is None):
            raise InputError("give one viscosity: kinematic_viscosity, or mu with rho")
        if self.prandtl and self.cp:
            raise InputError("give prandtl or cp, not both")
        for name, value in (("mu", self.mu), ("cp", self.cp)):
            if value and not self.rho:
                raise InputError(f"{name} needs the density rho")
        if (self.t_inf is None) != (self.t_wall is None):
            raise InputError("give both t_inf and t_wall, or neither")
        if (self.k or self.cp or self.t_wall) and not (self.k and (self.prandtl or self.cp)):
            raise InputError("heat transfer needs the conductivity k, and prandtl or cp")
        if self.x and max(self.x) > self.length:
            raise InputError(
                f"x: {max(self.x):g} m is beyond the plate, whose length is {self.length:g} m"
            )


@dataclass(frozen=True, kw_only=True)
class FlatPlateResult(Result):
    """An output is None if the case lacks a property that it needs."""

    case: FlatPlateCase
    reynolds: float = output("", "U·L/ν")
    prandtl: float | None = output("", "Prandtl number")
    regime: str = output("", "laminar, turbulent or mixed")
    x_transition: float | None = output("m", "end of the laminar part of a mixed layer")
    delta: float = output("m", "thickness at the trailing edge")
    cf_mean: float = output("", "drag coefficient")
    drag: float | None = output("N", "friction force on one face")
    nu_mean: float | None = output("", "mean Nusselt number")
    h_mean: float | None = output("W/m^2/K", "mean heat transfer coefficient")
    heat_rate: float | None = output("W", "from one face to the fluid")
    stations: Table = output("", "local values, and means from the leading edge")

    def _plots(self) -> list[Plot]:
        return plots(self)
