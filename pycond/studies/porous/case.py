"""The inputs of the porous study. All are dimensionless."""

from dataclasses import dataclass
from typing import Any

from pycond.core.case import Case, choice, integer, quantities, quantity, section
from pycond.core.errors import InputError
from pycond.core.vary import VariedCase


@dataclass(frozen=True, kw_only=True)
class PorousGrid(Case):
    n_eta: int = integer("intervals across each layer", at_least=4, at_most=500, default=50)
    n_x: int = integer("steps along the wall", at_least=10, at_most=20_000, default=200)

    def check(self) -> None:
        if self.n_eta * self.n_x > 1_000_000:
            raise InputError("n_eta × n_x must be at most 1,000,000")


def _values() -> Any:
    return quantities("", "values to try", max_length=20, default=None)


@dataclass(frozen=True, kw_only=True)
class PorousVary(Case):
    """The dissertation's nine parameter studies, and the two inputs that it never gives."""

    conductivity_ratio: tuple[float, ...] = _values()
    aspect: tuple[float, ...] = _values()
    jakob: tuple[float, ...] = _values()
    froude: tuple[float, ...] = _values()
    coating: tuple[float, ...] = _values()
    prandtl: tuple[float, ...] = _values()
    reynolds: tuple[float, ...] = _values()
    porosity: tuple[float, ...] = _values()
    viscosity_ratio: tuple[float, ...] = _values()
    darcy: tuple[float, ...] = _values()
    density_ratio: tuple[float, ...] = _values()


@dataclass(frozen=True, kw_only=True)
class PorousCase(VariedCase):
    """Pure vapour that condenses in a vertical channel whose walls have a porous coating.

    Every key is dimensionless. L is the channel's length, A its half-width, H the coating's
    thickness and U0 the vapour's inlet velocity.

    Parameters
    ----------
    model : {"corrected", "published"}, default "corrected"
        The published model takes the liquid flow from a mass balance that it never enforces.
    reynolds, froude : float
        U0·L/ν of the liquid, and U0²/(g·L).
    jakob, prandtl : float
        cp·(Ts − Tw)/hfg, and the Prandtl number of the liquid.
    aspect, coating : float
        L/A and H/A. A `coating` of 0 is a bare wall.
    conductivity_ratio, viscosity_ratio : float
        The liquid's conductivity and kinematic viscosity, each over that of the soaked coating.
    porosity : float
        The share of the coating's volume that is pores.
    darcy : float
        A²/K, with K the permeability. This is the inverse of the usual Darcy number, so it is
        large for a tight coating.
    density_ratio : float
        The vapour's density over the liquid's.
    forchheimer : float, default 0.55
        The coefficient of the coating's form drag.
    grid : mapping, optional
        `n_eta` intervals across each layer (50), and `n_x` steps along the wall (200).
    vary : mapping, optional
        Up to 20 values of any key from `reynolds` to `density_ratio`, run one at a time.

    Examples
    --------
    >>> PorousCase(reynolds=1000, froude=1e-3, jakob=1e-4, prandtl=2, aspect=125, coating=0.002,
    ...            conductivity_ratio=2.9, viscosity_ratio=1, porosity="40 %", darcy=1e12,
    ...            density_ratio=6e-4).porosity
    0.4
    """

    model: str = choice(("corrected", "published"), "which closure", default="corrected")
    reynolds: float = quantity("", "U0·L/ν of the liquid", at_least=1e-3, at_most=1e10)
    froude: float = quantity("", "U0²/(g·L)", at_least=1e-12, at_most=1e8)
    jakob: float = quantity("", "cp·(Ts − Tw)/hfg", at_least=1e-10, at_most=10)
    prandtl: float = quantity("", "Prandtl number of the liquid", at_least=1e-3, at_most=1e6)
    aspect: float = quantity("", "L/A", at_least=1e-2, at_most=1e6)
    coating: float = quantity("", "coating thickness H/A; 0 for a bare wall", at_least=0, below=1)
    conductivity_ratio: float = quantity("", "λ_liquid/λ_effective", at_least=1e-6, at_most=1e6)
    viscosity_ratio: float = quantity("", "ν_liquid/ν_effective", at_least=1e-12, at_most=1e8)
    porosity: float = quantity("", "porosity of the coating", at_least=1e-3, at_most=1)
    darcy: float = quantity("", "A²/K, large for a tight coating", at_least=0, at_most=1e20)
    density_ratio: float = quantity("", "ρ_vapour/ρ_liquid", at_least=0, at_most=1)
    forchheimer: float = quantity(
        "", "form-drag coefficient F", at_least=0, at_most=1e3, default=0.55
    )
    grid: PorousGrid = section(PorousGrid, "the marching grid", default=PorousGrid())
    vary: PorousVary | None = section(PorousVary, "values for parameter studies", default=None)

    def check(self) -> None:
        if 0 < self.coating < 1e-9:
            raise InputError("coating: must be 0 for a bare wall, or at least 1e-9")
        if self.is_published and self.density_ratio < 1e-9:
            raise InputError(
                "density_ratio: the published closure divides by it, so it must be at least 1e-9"
            )
        if not self.is_published and self.density_ratio == 1:
            raise InputError("density_ratio: must be below 1, or nothing drains the film")

    @property
    def is_published(self) -> bool:
        return self.model == "published"


Grid, Vary = PorousGrid, PorousVary  # their names in the first release
