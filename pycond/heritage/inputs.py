"""The inputs of the 1991 program, under their 1991 names. Defaults are the listing's DATA."""

from dataclasses import dataclass
from typing import Any

from pycond.core.case import Case, integer, quantity
from pycond.core.errors import InputError


@dataclass(frozen=True, kw_only=True)
class LegacyInputs(Case):
    """The inputs of the 1991 program, under their 1991 names. The defaults are the listing's DATA.

    Only the grid is bounded, so that the program's own stops show.

    Parameters
    ----------
    pi : float
        The program's value of π.
    z1, z2 : int
        The last plane (one a degree, 4 to 180), and the nodes of the march (1/`dw` if not given).
    dw : float
        The step across the film in ω, the fraction of its flow: 0.005 to 0.2.
    r : float
        The tube's radius, m.
    ts, tw : float
        The temperatures of the saturated vapour and of the wall, °C.
    gg : float
        Gravity, m/s².
    uinf, rov : float
        The vapour's speed (m/s) and density (kg/m³).
    rol, kl, cp, nul, ll : float
        The liquid's density (kg/m³), conductivity (W/(m·K)), specific heat (J/(kg·K)), kinematic
        viscosity (m²/s) and latent heat (J/kg).
    mul : float, optional
        The viscosity of the start planes, Pa·s. If not given it is `nul`, as in 1991.
    eps : float
        The tolerance of the listing's secant.
    kv, nuv : float
        The vapour's conductivity and kinematic viscosity, which nothing reads.

    Examples
    --------
    >>> LegacyInputs(r="50 mm").r
    0.05
    """

    pi: float = quantity("", "the program's value of π", default=3.14159)
    z1: int = integer("last plane, one a degree", at_least=4, at_most=180, default=180)
    dw: float = quantity("", "step in ω", at_least=0.005, at_most=0.2, default=0.04)
    r: float = quantity("m", "tube radius", default=0.1)
    uinf: float = quantity("m/s", "vapour speed", default=2.0)
    rov: float = quantity("kg/m^3", "vapour density", default=0.9)
    rol: float = quantity("kg/m^3", "liquid density", default=962.0)
    kl: float = quantity("W/(m*K)", "liquid conductivity", default=0.581)
    kv: float = quantity("W/(m*K)", "vapour conductivity; never read", default=0.0)
    gg: float = quantity("m/s^2", "gravity", default=9.81)
    ll: float = quantity("J/kg", "latent heat", default=2250e3)
    nul: float = quantity("m^2/s", "liquid kinematic viscosity", default=0.316e-6)
    nuv: float = quantity("m^2/s", "vapour kinematic viscosity; never read", default=0.0)
    ts: float = quantity("degC", "saturation temperature", default=110.0)
    tw: float = quantity("degC", "wall temperature", default=100.0)
    cp: float = quantity("J/(kg*K)", "liquid specific heat", default=1000.0)

    # The printed pages never set these.
    z2: int | None = integer(
        "nodes in the march; 1/DW if not given", at_least=5, at_most=201, default=None
    )
    mul: float | None = quantity(
        "Pa*s", "viscosity of the start planes; NUL if not given", default=None
    )
    eps: float = quantity("", "tolerance of the secant", default=1e-3)

    def check(self) -> None:
        if self.z2 is not None and self.z2 > self.start_rows:
            raise InputError(
                f"z2: the start tables have {self.start_rows} rows with dw = {self.dw:g}, "
                f"so the march cannot read {self.z2}"
            )

    @property
    def start_rows(self) -> int:
        return round(1 / self.dw) + 1

    @property
    def march_rows(self) -> int:
        """The nodes of the march: `z2`, or one fewer than a start table has rows."""
        return self.z2 or self.start_rows - 1

    @property
    def start_viscosity(self) -> float:
        """The viscosity that the start planes use: `mul`, or `nul` if that is not given."""
        return self.nul if self.mul is None else self.mul

    def values(self) -> dict[str, Any]:
        """Every input by name, with the inferred defaults filled in."""
        return {"z2": self.march_rows, "mul": self.start_viscosity} | self.to_mapping()
