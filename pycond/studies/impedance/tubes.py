"""Flows in a round tube, whose kernels are series of decaying modes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.case import flag
from pycond.core.errors import InputError
from pycond.studies.impedance.flow import Complexes, Flow, bounded, distances, positive
from pycond.studies.impedance.modes import Modes, Wall, parabolic_modes, plug_modes
from pycond.studies.impedance.spectrum import EXACT_MODES, FORGOTTEN, Spectrum, eigen_series

_ModeFamily = Callable[[Floats, Wall], Modes]


@lru_cache(maxsize=8)
def _series(family: _ModeFamily, wall: Wall, exact: int = EXACT_MODES) -> Spectrum:
    return eigen_series(lambda index: family(index, wall), exact)


@dataclass(frozen=True, kw_only=True)
class Tube(Flow):
    """Z = (r0/k)·Σ B/(p* + γ), where p* = p·length_scale."""

    radius: float = positive("m", "inner radius")

    _family: ClassVar[_ModeFamily]
    _peak_to_mean: ClassVar[float]  # of the velocity

    @property
    def length_scale(self) -> float:
        """The source's k² (m), by which x* = x/k²: r0²/a times the velocity on the axis."""
        return self._peak_to_mean * self.velocity * self.radius**2 / self.diffusivity

    def kernel(self, x: ArrayLike) -> Floats:
        return self._flux_kernels()[0](distances(x))

    def h_uniform_flux(self, x: ArrayLike) -> Floats:
        return 1 / self._flux_kernels()[0].step(distances(x))

    def h_uniform_temperature(self, x: ArrayLike) -> Floats:
        flux, excess = self._rise_kernels()
        # Both decay alike, and would underflow: h is already constant there.
        along = np.minimum(distances(x), FORGOTTEN / flux.rates[0])
        return flux(along) / excess(along)

    def _flux_kernels(self, shortest: float = 0, longest: float = 0) -> tuple[Spectrum, Spectrum]:
        series = _series(type(self)._family, "flux")
        scale = self.radius / (self.k_fluid * self.length_scale)
        bulk = np.array([2 * self._peak_to_mean * scale])
        return self._along_x(series.rates, scale * series.weights), self._along_x(np.zeros(1), bulk)

    def _rise_kernels(self, shortest: float = 0, longest: float = 0) -> tuple[Spectrum, Spectrum]:
        series = _series(type(self)._family, "temperature")
        return (
            self._along_x(series.rates, self.k_fluid / self.radius * series.weights),
            self._along_x(series.rates, 2 * self._peak_to_mean * series.weights / series.rates),
        )

    def _along_x(self, eigenvalues: Floats, weights: Floats) -> Spectrum:
        return Spectrum(eigenvalues / self.length_scale, weights)


@dataclass(frozen=True, kw_only=True)
class PlugTube(Tube):
    """Uniform flow in a tube: Z = (2·r0/k)·[I0(q)/(2q·I1(q)) − 1/q²], in SI units.

    Here q² = r0²·(U·p + s)/a. Sections V, VII and VIII of the source, corrected.

    Parameters
    ----------
    velocity, k_fluid, diffusivity : float
        As for `Flow`.
    radius : float
        The inner radius r0, in m.
    axial_diffusion : bool, default False
        Whether the fluid conducts along the tube, which takes (r0·p)² from q². The tube is then
        endless and insulated where no flux is given, and `kernel` takes x < 0 too. Without it the
        model needs 2·U·r0/a above about 100.

    Examples
    --------
    >>> tube = PlugTube(velocity=1.0, k_fluid=1.0, diffusivity=1.0, radius=1.0)
    >>> (2 * tube.h_uniform_temperature([0.1, 10.0])).round(6).tolist()  # Nu
    [6.178929, 5.783186]
    """

    axial_diffusion: bool = flag("conduction along the tube", default=False)

    _family = plug_modes
    _peak_to_mean = 1.0

    def kernel(self, x: ArrayLike) -> Floats:
        spectrum = self._flux_kernels()[0]
        if spectrum.upstream is None:
            return super().kernel(x)
        signed = bounded("x", x)
        away = distances(np.abs(signed))
        return np.where(signed > 0, spectrum(away), spectrum.upstream(away))

    @property
    def _is_plug(self) -> bool:
        return True

    @property
    def _upstream_reach(self) -> float:
        return FORGOTTEN * self.diffusivity / self.velocity if self.axial_diffusion else 0.0

    def _impedance(self, p: Complexes, s: Complexes) -> Complexes:
        from scipy.special import ive

        axial = p**2 if self.axial_diffusion else 0
        q = self.radius * np.sqrt((self.velocity * p + s) / self.diffusivity - axial)
        # The bracket equals I2/(2q·I1), which does not cancel at small q.
        ratio = np.where(np.abs(q) < 1e-8, 0.25, ive(2, q) / (q * ive(1, q)))
        ratio = np.where(q.real > 1e8, (1 - 1.5 / q) / q, ratio)
        return np.asarray(self.radius / self.k_fluid * ratio, dtype=np.complex128)

    def _rise_kernels(self, shortest: float = 0, longest: float = 0) -> tuple[Spectrum, Spectrum]:
        if self.axial_diffusion:
            raise InputError(
                "with axial diffusion, give the flux: the flux for a wall temperature also "
                "depends on the wall upstream and downstream, and is infinite at every kink"
            )
        return super()._rise_kernels()

    def _along_x(self, eigenvalues: Floats, weights: Floats) -> Spectrum:
        if not self.axial_diffusion:
            return super()._along_x(eigenvalues, weights)
        # Each pole splits in two. The one at p > 0 is a mode that decays upstream.
        advection = self.velocity / self.diffusivity
        root = np.sqrt(1 + 4 * eigenvalues / (advection * self.radius) ** 2)
        upstream = Spectrum(advection * (1 + root) / 2, weights / root)
        return Spectrum(2 * eigenvalues / (1 + root) / self.length_scale, weights / root, upstream)


@dataclass(frozen=True, kw_only=True)
class GraetzTube(Tube):
    """Developed laminar flow in a tube: Z = (2·r0/k)·[X/(2Y) − 2/p*], in SI units.

    X and Y are the radial solution and its slope at the wall, and p* = 2·U·r0²·p/a. It holds
    for Re below about 2300 and 2·U·r0/a above about 100. Section VI of the source, corrected.

    Parameters
    ----------
    velocity, k_fluid, diffusivity : float
        As for `Flow`.
    radius : float
        The inner radius r0, in m.

    Examples
    --------
    >>> tube = GraetzTube(velocity=1.0, k_fluid=1.0, diffusivity=1.0, radius=1.0)
    >>> round(2 * float(tube.h_uniform_flux(10.0)), 6)  # Nu = 48/11
    4.363636
    """

    _family = parabolic_modes
    _peak_to_mean = 2.0

    def _impedance(self, p: Complexes, s: Complexes) -> Complexes:
        reduced = p * self.length_scale
        # Left of the imaginary axis, the poles near p must each be summed, not smoothed.
        farthest = np.abs(reduced).max(where=reduced.real < 0, initial=0)
        if farthest > 1e10:
            raise InputError("p is too far into the left half plane: |p*| must be at most 1e10")
        series = _series(parabolic_modes, "flux", EXACT_MODES + int(math.sqrt(farthest)))
        total = np.zeros_like(reduced)
        for rate, weight in zip(series.rates, series.weights, strict=True):
            total += weight / (reduced + rate)
        return self.radius / self.k_fluid * total
