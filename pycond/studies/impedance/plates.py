"""Flows over a plate, whose impedance is a power of p."""

import math
from abc import abstractmethod
from dataclasses import dataclass

from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.case import section
from pycond.studies.impedance.correlation import Correlation
from pycond.studies.impedance.flow import Complexes, Flow, distances, positive
from pycond.studies.impedance.spectrum import Spectrum, power_law


@dataclass(frozen=True, kw_only=True)
class PowerLawPlate(Flow):
    """Z = 1/(c·p^(1 − m))."""

    @property
    @abstractmethod
    def _law(self) -> tuple[float, float]:
        """c and m."""

    def kernel(self, x: ArrayLike) -> Floats:
        c, m = self._law
        return distances(x) ** -m / (c * math.gamma(1 - m))

    def h_uniform_flux(self, x: ArrayLike) -> Floats:
        c, m = self._law
        return c * math.gamma(2 - m) * distances(x) ** (m - 1)

    def h_uniform_temperature(self, x: ArrayLike) -> Floats:
        c, m = self._law
        return c / math.gamma(m) * distances(x) ** (m - 1)

    def _impedance(self, p: Complexes, s: Complexes) -> Complexes:
        c, m = self._law
        return (p + s / self.velocity) ** (m - 1) / c

    def _flux_kernels(self, shortest: float, longest: float) -> tuple[Spectrum, None]:
        _, m = self._law
        return power_law(float(self.kernel(1.0)), m, shortest, longest), None

    def _rise_kernels(self, shortest: float, longest: float) -> tuple[Spectrum, None]:
        _, m = self._law
        return power_law(float(self.h_uniform_temperature(1.0)), 1 - m, shortest, longest), None


@dataclass(frozen=True, kw_only=True)
class PlugPlate(PowerLawPlate):
    """Uniform flow over a plate: Z = 1/[k·√((U·p + s)/a)], in SI units.

    It neglects conduction along x, so it holds for U·x/a ≫ 1, and it has no velocity boundary
    layer, which is realistic for Pr ≪ 1. Sections II and III of the source.

    Parameters
    ----------
    velocity, k_fluid, diffusivity : float
        As for `Flow`.

    Examples
    --------
    >>> air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    >>> air.h_uniform_flux([0.25, 1.0]).round(3).tolist()
    [10.305, 5.152]
    """

    @property
    def _is_plug(self) -> bool:
        return True

    @property
    def _law(self) -> tuple[float, float]:
        return self.k_fluid * math.sqrt(self.velocity / self.diffusivity), 0.5


@dataclass(frozen=True, kw_only=True)
class CorrelationPlate(PowerLawPlate):
    """The flow that a correlation implies: Z = K·Pr^(m − n)/[ρ·c·U·(a·p/U)^(1 − m)], in SI units.

    As published, in section IV of the source. See `Correlation` for K and for the method's bias.

    Parameters
    ----------
    velocity, k_fluid, diffusivity : float
        As for `Flow`.
    correlation : Correlation
        `LAMINAR`, `TURBULENT`, or one of your own.
    prandtl : float
        The Prandtl number.

    Examples
    --------
    >>> from pycond.studies.impedance import LAMINAR
    >>> air = CorrelationPlate(
    ...     correlation=LAMINAR, prandtl=0.7, velocity=1.0, k_fluid=0.026, diffusivity=2e-5
    ... )
    >>> round(float(air.h_uniform_temperature(1.0)), 3)
    2.048
    """

    correlation: Correlation = section(Correlation, "Nu = C·Re^m·Pr^n")
    prandtl: float = positive("", "Prandtl number")

    @property
    def _law(self) -> tuple[float, float]:
        m, n = self.correlation.reynolds_exponent, self.correlation.prandtl_exponent
        scale = self.k_fluid * (self.velocity / self.diffusivity) ** m * self.prandtl ** (n - m)
        return scale / self.correlation.impedance_coefficient, m


Plate = PowerLawPlate  # its released name
