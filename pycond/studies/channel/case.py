"""The inputs of the channel study."""

from dataclasses import dataclass
from typing import Any

from pycond.core.case import Case, choice, flag, integer, quantities, quantity, section
from pycond.core.errors import InputError
from pycond.core.vary import VariedCase
from pycond.studies.channel.mixture import ATMOSPHERE, saturation_pressure

_MAX_NODES = 2_000_000


def _temperature(doc: str, **default: Any) -> Any:
    return quantity("K", doc, at_least=233.15, at_most=600.0, **default)


@dataclass(frozen=True, kw_only=True)
class ChannelGrid(Case):
    n_y: int = integer("intervals across the half-width", at_least=8, at_most=1000, default=48)
    n_z: int | None = integer(
        "steps along the channel: 800 as published, 200 corrected",
        at_least=10,
        at_most=40_000,
        default=None,
    )

    def check(self) -> None:
        if self.n_y * (self.n_z or 0) > _MAX_NODES:
            raise InputError(f"n_y × n_z must be at most {_MAX_NODES:,}")


@dataclass(frozen=True, kw_only=True)
class ChannelVary(Case):
    """The dissertation's two parameter studies. Each list is run with the rest of the case held."""

    h_coolant: tuple[float, ...] = quantities(
        "W/m**2/K", "coolant coefficients", max_length=20, default=None
    )
    t_coolant: tuple[float, ...] = quantities(
        "K", "coolant temperatures", max_length=20, default=None
    )


@dataclass(frozen=True, kw_only=True)
class ChannelCase(VariedCase):
    """Humid air that flows down between two cooled vertical plates.

    A number is in the SI unit given below, and a string may carry its own, as in ``"90 degC"``.
    Give `t_coolant` and `h_coolant` for a cooled wall, or `t_wall` for an isothermal one.

    Parameters
    ----------
    model : {"corrected", "published"}, default "corrected"
        The published model leaves the latent heat out of the wall's heat balance.
    length, half_width : float
        The height of the channel, and half the gap between its walls, in m.
    t_inlet : float
        The temperature of the gas at the inlet, in K.
    humidity : float
        The relative humidity at the inlet, from 0 to 1.
    reynolds : float
        The Reynolds number at the inlet, on the whole gap.
    pressure : float, default 101325
        The total pressure, in Pa.
    t_coolant, h_coolant : float, optional
        The coolant's temperature in K, and its heat transfer coefficient in W/m²/K.
    t_wall : float, optional
        The temperature of an isothermal wall, in K.
    film_resistance : bool, default True
        Whether the corrected model counts conduction across the film.
    properties_at : {"wall", "mean"}, default "wall"
        The state at which the published model takes the properties of the gas.
    grid : mapping, optional
        `n_y` intervals across the half-width (48), and `n_z` steps along the channel (200, or 800
        as published).
    vary : mapping, optional
        Up to 20 values of `h_coolant` and of `t_coolant`, which are run one at a time.

    Examples
    --------
    >>> ChannelCase(length=1, half_width="2 cm", t_inlet="90 degC", humidity=0.95, reynolds=2000,
    ...             t_wall="80 degC").t_wall
    353.15
    """

    model: str = choice(("corrected", "published"), "which equations", default="corrected")
    length: float = quantity("m", "height of the channel", at_least=1e-4, at_most=1e5)
    half_width: float = quantity("m", "half the gap between the walls", at_least=1e-6, at_most=10)
    t_inlet: float = _temperature("inlet temperature")
    humidity: float = quantity("", "inlet relative humidity, 0 to 1", at_least=0, at_most=1)
    reynolds: float = quantity("", "inlet Reynolds number, 2R·U0/ν", at_least=1e-3, at_most=1e6)
    pressure: float = quantity(
        "Pa", "total pressure", at_least=1e3, at_most=2e6, default=ATMOSPHERE
    )
    t_coolant: float | None = _temperature("coolant temperature", default=None)
    h_coolant: float | None = quantity(
        "W/m**2/K", "coolant's heat transfer coefficient", at_least=1e-6, at_most=1e12, default=None
    )
    t_wall: float | None = _temperature("temperature of an isothermal wall", default=None)
    film_resistance: bool | None = flag(
        "corrected only: count the film's thermal resistance (default true)", default=None
    )
    properties_at: str | None = choice(
        ("wall", "mean"), "published only: where properties are taken (default wall)", default=None
    )
    grid: ChannelGrid = section(ChannelGrid, "the marching grid", default=ChannelGrid())
    vary: ChannelVary | None = section(ChannelVary, "values for parameter studies", default=None)

    def check(self) -> None:
        given = (self.t_coolant is not None, self.h_coolant is not None, self.t_wall is not None)
        if given not in ((True, True, False), (False, False, True)):
            raise InputError(
                "give t_coolant and h_coolant for a cooled wall, or t_wall alone for an "
                "isothermal one"
            )
        if self.vapour_pressure >= self.pressure:
            raise InputError(
                f"the inlet vapour pressure, {self.vapour_pressure:.6g} Pa, must be below the "
                f"total pressure, {self.pressure:.6g} Pa: lower humidity or t_inlet"
            )
        if self.is_published and self.film_resistance:
            raise InputError('film_resistance: the published model has none; use "corrected"')
        if self.is_published and self.grid.n_y % 2:
            raise InputError("grid: n_y must be even for the published model's Simpson rule")
        if self.properties_at and not self.is_published:
            raise InputError("properties_at: the corrected model takes them at every node")

    @property
    def is_published(self) -> bool:
        return self.model == "published"

    @property
    def steps(self) -> int:
        return self.grid.n_z or (800 if self.is_published else 200)

    @property
    def vapour_pressure(self) -> float:
        return self.humidity * saturation_pressure(self.t_inlet)

    @property
    def t_sink(self) -> float:
        """The temperature that a long channel ends at: the coolant's, or the isothermal wall's."""
        t_sink = self.t_wall or self.t_coolant
        assert t_sink is not None
        return t_sink

    @property
    def sink_resistance(self) -> float:
        """Thermal resistance from the wall to `t_sink`, in m²·K/W."""
        return 1 / self.h_coolant if self.h_coolant else 0.0


Grid, Vary = ChannelGrid, ChannelVary  # their names in the first release
