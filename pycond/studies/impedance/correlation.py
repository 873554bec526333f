"""The impedance that a power-law correlation implies, and the correlations that follow."""

import math
from dataclasses import dataclass, replace
from typing import get_args

from pycond.core.arrays import checked
from pycond.core.case import Case, choice, quantity
from pycond.studies.impedance.modes import Wall, check_wall


@dataclass(frozen=True, kw_only=True)
class Correlation(Case):
    """Nu = C·Re^m·Pr^n on a plate, with Nu and Re local, under a stated uniform wall condition.

    Conversions are as published (Degiovanni and Rémy, Le coefficient h revisité, section IV).
    They assume a velocity profile that does not change along x. A boundary layer grows, so
    uniform-flux values come out 15% high when it is laminar and 3% high when it is turbulent.

    Parameters
    ----------
    coefficient, reynolds_exponent : float
        C and m.
    prandtl_exponent : float, default 1/3
        n.
    wall : {"temperature", "flux"}, default "temperature"
        What is uniform on the wall for which the correlation holds.

    Examples
    --------
    >>> round(LAMINAR.under("flux").coefficient, 5), round(LAMINAR.impedance_coefficient, 5)
    (0.5215, 1.69937)
    """

    coefficient: float = quantity("", "C", at_least=1e-6, at_most=1e6)
    reynolds_exponent: float = quantity("", "m", at_least=0.05, at_most=0.95)
    prandtl_exponent: float = quantity("", "n", at_least=0, at_most=1, default=1 / 3)
    wall: Wall = choice(get_args(Wall), "what is uniform on the wall", default="temperature")

    @property
    def impedance_coefficient(self) -> float:
        """K in ρ·c·U·Z = K·Pr^(m − n)/p*^(1 − m), where p* = a·p/U."""
        return 1 / (self.under("temperature").coefficient * math.gamma(self.reynolds_exponent))

    def under(self, wall: Wall) -> "Correlation":
        """Convert the correlation to another wall condition.

        Parameters
        ----------
        wall : {"temperature", "flux"}
            What is to be uniform on the wall.

        Returns
        -------
        Correlation
            The same flow's correlation for that wall.
        """
        check_wall(wall)
        return replace(self, coefficient=self.coefficient_for_rise(self._power(wall)), wall=wall)

    def coefficient_for_rise(self, power: float) -> float:
        """Convert the coefficient to a wall whose temperature rise grows as a power of x.

        Parameters
        ----------
        power : float
            That power, from 0 up.

        Returns
        -------
        float
            C for that wall.
        """
        wanted = float(checked("power", power, at_least=0))
        return self.coefficient * (self._gain(wanted) / self._gain(self._power(self.wall)))

    def _power(self, wall: Wall) -> float:
        return 1 - self.reynolds_exponent if wall == "flux" else 0.0

    def _gain(self, power: float) -> float:
        """Γ(power + 1)/Γ(power + m)."""
        from scipy.special import poch

        return float(poch(power + self.reynolds_exponent, 1 - self.reynolds_exponent))


LAMINAR = Correlation(coefficient=0.332, reynolds_exponent=0.5)
TURBULENT = Correlation(coefficient=0.0296, reynolds_exponent=0.8)
