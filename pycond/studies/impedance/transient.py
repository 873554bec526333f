"""Plug flow under a wall condition that changes in time.

The kernel is the steady one times δ(t − x/U): each slice of fluid meets the wall's history
along its own path, so the double convolution is one integral for each place and time.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.studies.impedance.flow import SHORTEST, Flow, bounded
from pycond.studies.impedance.quadrature import Indices, adaptive_simpson
from pycond.studies.impedance.response import WallResponse, local_h
from pycond.studies.impedance.sampling import LARGEST_VALUE, axis, evaluate
from pycond.studies.impedance.spectrum import Spectrum

History = ArrayLike | Callable[[Floats, Floats], ArrayLike]
Breaks = tuple[ArrayLike, ArrayLike]

_FIRST_PANELS = 128
_BATCH_PANELS = 32_768
_MAX_PANELS = 100_000_000
_NEAREST = 1e-24  # fraction of a path: nearer the point than this, kernels follow their limit
_DIFFERENCE = 1e-8  # fraction of a path over which the wall temperature is differentiated


def transient_wall_temperature(
    flow: Flow, x: ArrayLike, t: ArrayLike, flux: History, *, breaks: Breaks = ((), ())
) -> WallResponse:
    """Find the wall temperature in plug flow, under a flux that starts at x = 0 and t = 0.

    T_wall − T_bulk = ∫ kernel(ξ)·flux(x − ξ, t − ξ/U) dξ.
    Source: Degiovanni and Rémy, Le coefficient h revisité, sections III and VIII.

    Parameters
    ----------
    flow : PlugPlate or PlugTube
        The fluid and the shape of the wall, without axial diffusion.
    x, t : array_like
        Places in m, and times in s, from 0 up.
    flux : float, callable or array_like
        In W/m²: a number, a function of (x, t), or samples with a row for each `t` and a column
        for each `x`, which are interpolated linearly and are zero outside.
    breaks : pair of array_like, optional
        The places (m) and the times (s) at which a function jumps. Without them, a pulse that
        covers under 1/250 of x or of t can be missed.

    Returns
    -------
    WallResponse
        Its arrays have a row for each `t` and a column for each `x`.

    Examples
    --------
    >>> from pycond.studies.impedance import PlugPlate
    >>> air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    >>> transient_wall_temperature(air, [1.0], [0.25, 1.0, 9.0], 100.0).wall_rise.round(2).tolist()
    [[9.7], [19.41], [19.41]]
    """
    paths = _Paths.of("flux", flow, x, t, flux, breaks)
    excess_kernel, bulk_kernel = flow._flux_kernels(*paths.extent)
    excess = paths.integrate(excess_kernel, paths.behind)
    bulk = paths.integrate(bulk_kernel, paths.behind) if bulk_kernel else np.zeros_like(excess)
    return paths.response(paths.here, False, bulk + excess, excess)


def transient_wall_flux(
    flow: Flow, x: ArrayLike, t: ArrayLike, wall_rise: History, *, breaks: Breaks = ((), ())
) -> WallResponse:
    """Find the flux in plug flow, under a wall temperature that changes along x and in time.

    With G the steady flux after a unit step and ℓ = min(x, U·t), flux = G(ℓ)·T(x, t) −
    ∫ G′(ξ)·[T(x, t) − T(x − ξ, t − ξ/U)] dξ.

    Parameters
    ----------
    flow, x, t, breaks
        As for `transient_wall_temperature`.
    wall_rise : float, callable or array_like
        In K above the inlet, given like that function's flux.

    Returns
    -------
    WallResponse
        Its arrays have a row for each `t` and a column for each `x`.

    Examples
    --------
    >>> from pycond.studies.impedance import PlugPlate
    >>> air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    >>> transient_wall_flux(air, [1.0], [0.25, 9.0], 10.0).flux.round(2).tolist()
    [[65.6], [32.8]]
    """
    paths = _Paths.of("wall_rise", flow, x, t, wall_rise, breaks)
    rise = paths.here
    near, nearer = (
        np.abs(rise - paths.behind(np.arange(rise.size), np.array(fraction)))
        for fraction in (_DIFFERENCE, _DIFFERENCE / 1000)
    )
    persists = nearer > np.maximum(0.9 * near, 1e-9 * np.abs(rise).max())
    jumped = np.where(paths.length > 0, persists, rise != 0)

    def drop(points: Indices, fraction: Floats) -> Floats:
        apart = np.maximum(fraction, _DIFFERENCE)  # any closer, the difference is rounding
        change = (rise[points] - paths.behind(points, apart)) * fraction / apart
        return np.where(jumped[points], 0.0, change)

    def superposed(step: Spectrum) -> Floats:
        whole = np.where(paths.length > 0, step(np.maximum(paths.length, SHORTEST)), 0.0)
        decline = Spectrum(step.rates, step.weights * step.rates)
        floor = np.abs(rise).max() * whole
        return np.asarray(whole * rise + paths.integrate(decline, drop, floor))

    flux_kernel, excess_kernel = flow._rise_kernels(*paths.extent)
    if excess_kernel is None:
        return paths.response(superposed(flux_kernel), jumped, rise, rise)
    # The bulk temperature is continuous, so it comes from the wall upstream even at a jump.
    uptake = Spectrum(excess_kernel.rates, excess_kernel.weights * excess_kernel.rates)
    excess = np.where(
        jumped, rise - paths.integrate(uptake, paths.behind), superposed(excess_kernel)
    )
    return paths.response(superposed(flux_kernel), jumped, rise, excess)


@dataclass(frozen=True)
class _Paths:
    """For each place and time, the stretch of wall that the fluid there has passed since t = 0."""

    name: str
    condition: Callable[[Floats, Floats], ArrayLike]
    velocity: float
    shape: tuple[int, int]
    x: Floats
    t: Floats
    length: Floats
    x_breaks: Floats
    t_breaks: Floats

    @classmethod
    def of(
        cls, name: str, flow: Flow, x: ArrayLike, t: ArrayLike, history: History, breaks: Breaks
    ) -> "_Paths":
        if not isinstance(flow, Flow) or not flow._is_plug or flow._upstream_reach:
            raise InputError("a transient needs plug flow without axial diffusion")
        places, times = axis("x", x, at_least=0), axis("t", t, at_least=0)
        is_sampled = not callable(history) and bounded(name, history, LARGEST_VALUE).ndim > 0
        x_breaks, t_breaks = (
            (places, times) if is_sampled else (bounded("breaks", part).ravel() for part in breaks)
        )
        most = _MAX_PANELS // (_FIRST_PANELS + x_breaks.size + t_breaks.size)
        if places.size * times.size > most:
            raise InputError(f"x and t must make at most {most:,} pairs for this {name}")
        condition = history if callable(history) else _interpolant(name, places, times, history)
        every_x, every_t = (grid.ravel() for grid in np.meshgrid(places, times))
        length = np.minimum(every_x, flow.velocity * every_t)
        length[length < SHORTEST] = 0
        shape = (times.size, places.size)
        return cls(
            name, condition, flow.velocity, shape, every_x, every_t, length, x_breaks, t_breaks
        )

    @property
    def extent(self) -> tuple[float, float]:
        lengths = self.length[self.length > 0] if self.length.any() else np.ones(1)
        return _NEAREST * lengths.min(), lengths.max()

    @property
    def here(self) -> Floats:
        return evaluate(self.name, self.condition, self.x, self.t)

    def behind(self, points: Indices, fraction: Floats) -> Floats:
        """The wall condition that the fluid met that fraction of its path ago."""
        back = self.length[points] * fraction
        earlier = np.maximum(self.t[points] - back / self.velocity, 0)
        return evaluate(self.name, self.condition, self.x[points] - back, earlier)

    def integrate(
        self,
        kernel: Spectrum,
        factor: Callable[[Indices, Floats], Floats],
        floor: Floats | None = None,
    ) -> Floats:
        """∫ kernel·factor along each path, in v = √(ξ/ℓ), which removes the singularity."""
        from scipy.interpolate import CubicSpline

        shortest, longest = self.extent
        logs = np.arange(np.log(shortest) - 0.1, np.log(longest) + 0.1, 0.01)
        log_kernel = CubicSpline(logs, np.log(np.maximum(kernel(np.exp(logs)), 1e-300)))

        def integrand(points: Indices, v: Floats) -> Floats:
            length, fraction = self.length[points], np.maximum(v**2, _NEAREST)
            weight = 2 * length * np.sqrt(fraction) * np.exp(log_kernel(np.log(length * fraction)))
            return np.asarray(weight * factor(points, fraction))

        totals = np.zeros_like(self.length)
        moving = np.flatnonzero(self.length)
        batch = 1 + _BATCH_PANELS // (_FIRST_PANELS + self.x_breaks.size + self.t_breaks.size)
        for start in range(0, moving.size, batch):
            points = moving[start : start + batch]
            least = np.zeros(points.size) if floor is None else floor[points]
            totals[points] = adaptive_simpson(
                self.name, integrand, points, self._edges(points), least
            )
        return totals

    def _edges(self, points: Indices) -> Floats:
        """The first panels' ends in v, a row for each point."""
        back = np.hstack(
            (
                self.x[points, None] - self.x_breaks,
                self.velocity * (self.t[points, None] - self.t_breaks),
            )
        )
        crossed = np.sqrt(np.clip(back / self.length[points, None], 0, 1))
        even = np.tile(np.linspace(0, 1, _FIRST_PANELS + 1), (points.size, 1))
        return np.sort(np.hstack((even, crossed)))

    def response(
        self, flux: Floats, infinite: NDArray[np.bool_] | bool, rise: Floats, excess: Floats
    ) -> WallResponse:
        return WallResponse(
            self.x.reshape(self.shape),
            np.ma.masked_array(flux, infinite).reshape(self.shape),
            rise.reshape(self.shape).copy(),
            (rise - excess).reshape(self.shape),
            local_h(flux, excess, infinite).reshape(self.shape),
        )


def _interpolant(
    name: str, x: Floats, t: Floats, samples: ArrayLike
) -> Callable[[Floats, Floats], ArrayLike]:
    from scipy.interpolate import RegularGridInterpolator

    values = bounded(name, samples, LARGEST_VALUE)
    if values.ndim == 0:
        return lambda x, t: values
    if values.shape != (t.size, x.size):
        raise InputError(
            f"{name} must have shape {(t.size, x.size)}, by t then x, not {values.shape}"
        )
    if min(values.shape) < 2 or (np.diff(x) <= 0).any() or (np.diff(t) <= 0).any():
        raise InputError(f"for a sampled {name}, x and t must each increase, over 2 values or more")
    table = RegularGridInterpolator((t, x), values, bounds_error=False, fill_value=0.0)
    return lambda x, t: table((t, x))
