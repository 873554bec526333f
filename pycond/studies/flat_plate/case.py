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
    """One face of a smooth isothermal plate in a uniform stream.

    A number is in the SI unit given below, and a string may carry its own. Give the properties at
    the mean of the two temperatures.

    Parameters
    ----------
    model, regime, re_transition
        As for `BoundaryLayer`.
    length, width : float
        The size along the flow and across it, in m. The default width is 1 m.
    u_inf : float
        The speed of the stream, in m/s.
    t_inf, t_wall : float, optional
        The temperatures of the stream and of the wall, in K. The heat rate needs both.
    kinematic_viscosity, mu : float
        The viscosity: either kinematic, in m²/s, or dynamic, in Pa·s, with `rho`.
    rho : float, optional
        The density, in kg/m³. The drag needs it.
    k : float, optional
        The thermal conductivity, in W/m/K. Heat transfer needs it, and `prandtl` or `cp`.
    prandtl, cp : float, optional
        Either the Prandtl number, or the specific heat in J/kg/K with `rho`.
    x : sequence of float, optional
        The stations to report, in m from the leading edge. The default is ten even ones.

    Examples
    --------
    >>> FlatPlateCase(length="50 cm", u_inf=25, kinematic_viscosity=16e-6).length
    0.5
    """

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
    """What `solve` finds for a plate. An output is None if the case lacks a property for it.

    ``outputs()`` lists every field with its unit and meaning.

    Attributes
    ----------
    regime : {"laminar", "turbulent", "mixed"}
        The state of the layer over the whole plate.
    drag, heat_rate : float or None
        The friction force on one face (N), and the heat that it gives to the fluid (W).
    h_mean : float or None
        The mean heat transfer coefficient, in W/m²/K.
    stations : Table
        Local values, and means from the leading edge.
    """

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
