"""What every flow offers: its impedance, its response kernel and the two classical h(x)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.arrays import Floats, checked, together
from pycond.core.case import Case, quantity
from pycond.core.errors import InputError
from pycond.studies.impedance.spectrum import Spectrum

Complexes = NDArray[np.complex128]

# Far outside any real use, and narrow enough that no product of inputs overflows.
LARGEST = 1e12
SHORTEST = 1e-36


def positive(unit: str, doc: str, **options: Any) -> Any:
    """A case key for a physical size or property."""
    return quantity(unit, doc, above=0, at_least=1 / LARGEST, at_most=LARGEST, **options)


def bounded(name: str, values: ArrayLike, largest: float = LARGEST, **bounds: float) -> Floats:
    array = checked(name, values, **bounds)
    if np.abs(array).max(initial=0) > largest:
        raise InputError(f"{name} must be at most {largest:g} in size, not {np.abs(array).max():g}")
    return array


def distances(x: ArrayLike) -> Floats:
    return bounded("x", x, above=0, at_least=SHORTEST)


@dataclass(frozen=True, kw_only=True)
class Flow(Case, ABC):
    """A fluid along a wall, for which T_wall − T_bulk = kernel ⊗ flux whatever the wall does.

    This is the base of the four flows. T_bulk is the mixing-cup temperature in a tube and the free
    stream's on a plate. Properties are constant.
    Source: Degiovanni and Rémy, Le coefficient h revisité.

    Parameters
    ----------
    velocity : float
        The mean or free-stream velocity, in m/s.
    k_fluid, diffusivity : float
        The fluid's thermal conductivity in W/m/K, and its thermal diffusivity in m²/s.
    """

    velocity: float = positive("m/s", "mean or free-stream velocity")
    k_fluid: float = positive("W/m/K", "thermal conductivity of the fluid")
    diffusivity: float = positive("m^2/s", "thermal diffusivity of the fluid")

    def impedance(self, p: ArrayLike, s: ArrayLike = 0.0) -> Complexes:
        """Compute the impedance Z, the transform of the wall's excess temperature over its flux.

        Parameters
        ----------
        p : array_like of complex
            The Laplace variable of x, in 1/m.
        s : array_like of complex, default 0
            The Laplace variable of time, in 1/s, for plug flow only.

        Returns
        -------
        numpy.ndarray of complex
            Z, in K·m²/W.
        """
        along, in_time = together(p=_complexes("p", p), s=_complexes("s", s))
        if in_time.any() and not self._is_plug:
            raise InputError("s must be 0: only plug flow has a transient impedance here")
        with np.errstate(all="ignore"):
            values = self._impedance(along, in_time)
        if not np.isfinite(values).all():
            raise InputError(f"Z is infinite at p = {along[~np.isfinite(values)].flat[0]:g}")
        return values

    @abstractmethod
    def kernel(self, x: ArrayLike) -> Floats:
        """Compute the inverse transform of Z, which is the response to a line source.

        Parameters
        ----------
        x : array_like
            The distance downstream of the source, in m.

        Returns
        -------
        numpy.ndarray
            The kernel, in K·m/W. In transient plug flow it is this times δ(t − x/U).
        """

    @abstractmethod
    def h_uniform_flux(self, x: ArrayLike) -> Floats:
        """Compute the local heat transfer coefficient under a uniform flux.

        Parameters
        ----------
        x : array_like
            The distance from the start of the heating, in m, above 0.

        Returns
        -------
        numpy.ndarray
            h, in W/m²/K.
        """

    @abstractmethod
    def h_uniform_temperature(self, x: ArrayLike) -> Floats:
        """Compute the local heat transfer coefficient under a uniform wall temperature.

        Parameters
        ----------
        x : array_like
            The distance from the start of the heating, in m, above 0.

        Returns
        -------
        numpy.ndarray
            h, in W/m²/K.
        """

    @property
    def _is_plug(self) -> bool:
        return False

    @property
    def _upstream_reach(self) -> float:
        """How far upstream of a source its heat is felt (m)."""
        return 0.0

    @abstractmethod
    def _impedance(self, p: Complexes, s: Complexes) -> Complexes: ...

    @abstractmethod
    def _flux_kernels(self, shortest: float, longest: float) -> tuple[Spectrum, Spectrum | None]:
        """T_wall − T_bulk after a unit line source, and T_bulk if it changes."""

    @abstractmethod
    def _rise_kernels(self, shortest: float, longest: float) -> tuple[Spectrum, Spectrum | None]:
        """The flux after a unit step of T_wall, and T_wall − T_bulk if T_bulk changes."""


def _complexes(name: str, values: ArrayLike) -> Complexes:
    try:
        array = np.asarray(values, dtype=np.complex128)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of them") from None
    bounded(name, np.abs(array), 1 / SHORTEST)
    return array
