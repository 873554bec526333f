"""Wall temperature from any steady wall flux, and the reverse."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.arrays import Floats
from pycond.core.display import Sheet, card
from pycond.core.errors import InputError
from pycond.studies.impedance import sampling
from pycond.studies.impedance.flow import Flow, bounded

Profile = ArrayLike | Callable[[Floats], ArrayLike]
Masked = np.ma.MaskedArray[Any, np.dtype[np.float64]]


@dataclass(frozen=True)
class WallResponse:
    """The state of the wall. Rises are above the inlet temperature, and flux is into the fluid.

    Attributes
    ----------
    x : numpy.ndarray
        The places, in m.
    flux : numpy.ma.MaskedArray
        In W/m². It is masked where the wall temperature jumps, since it is infinite there.
    wall_rise, bulk_rise : numpy.ndarray
        In K. The bulk does not rise on a plate.
    h : numpy.ma.MaskedArray
        In W/m²/K. It is masked where the flux is, and where the wall is at the bulk temperature.
    """

    x: Floats
    flux: Masked
    wall_rise: Floats
    bulk_rise: Floats
    h: Masked

    def __repr__(self) -> str:
        lowest, highest = self.wall_rise.min(), self.wall_rise.max()
        return f"<WallResponse {self.x.size} points, wall_rise {lowest:.6g} to {highest:.6g} K>"

    def _repr_html_(self) -> str:
        headings = ("x (m)", "flux (W/m²)", "wall_rise (K)", "bulk_rise (K)", "h (W/m²/K)")
        rows = list(zip(*(column.ravel().tolist() for column in vars(self).values()), strict=True))
        return card("WallResponse", sheets=[Sheet("", headings, rows)])


def local_h(flux: Floats, excess: Floats, infinite: NDArray[np.bool_] | bool = False) -> Masked:
    """flux/excess, masked where it has no finite value."""
    undefined = infinite | (np.abs(excess) <= 1e-280 * np.maximum(np.abs(flux), 1))
    return np.ma.masked_array(flux / np.where(undefined, 1, excess), undefined)


def wall_temperature(
    flow: Flow, x: ArrayLike, flux: Profile, *, at: ArrayLike | None = None
) -> WallResponse:
    """Find the wall temperature under any steady flux: T_wall − T_bulk = kernel ⊗ flux.

    Source: Degiovanni and Rémy, Le coefficient h revisité, section I.

    Parameters
    ----------
    flow : Flow
        The fluid and the shape of the wall.
    x : array_like
        Places along the wall, in m.
    flux : float, callable or array_like
        In W/m². A number or a function of x applies from x = 0 on. An array holds one sample for
        each `x`. Samples may be unevenly spaced, are joined by straight lines, with a repeated x
        for a jump, and are zero beyond their ends. A function's pulse can be missed if it is
        narrower than 1/8000 of the wall and holds no `x`.
    at : array_like, optional
        Where to report, in m. The default is `x`.

    Returns
    -------
    WallResponse
        The wall and bulk temperatures, the flux and the local h.

    Examples
    --------
    >>> from pycond.studies.impedance import PlugPlate
    >>> air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    >>> heater = wall_temperature(air, [0.5, 1.0], [100.0, 100.0], at=[0.75, 1.5])
    >>> heater.wall_rise.round(3).tolist(), heater.h.round(3).tolist()
    ([9.704, 5.685], [10.305, 0.0])
    """
    x, values, stations = _broken_line("flux", flow, x, flux, at)
    excess_kernel, bulk_kernel = flow._flux_kernels(*sampling.extent(x))
    excess = excess_kernel.convolve(x, values)[stations]
    bulk = bulk_kernel.convolve(x, values)[stations] if bulk_kernel else np.zeros_like(excess)
    imposed = values[stations]
    h = local_h(imposed, excess)
    return WallResponse(x[stations], np.ma.masked_array(imposed), bulk + excess, bulk, h)


def wall_flux(
    flow: Flow, x: ArrayLike, wall_rise: Profile, *, at: ArrayLike | None = None
) -> WallResponse:
    """Find the flux under any steady wall temperature: flux = ∫ step flux(x − ξ) dT_wall(ξ).

    This operation differentiates, so smooth noisy measurements first.

    Parameters
    ----------
    flow : Flow
        The fluid and the shape of the wall, without axial diffusion.
    x : array_like
        Places along the wall, in m.
    wall_rise : float, callable or array_like
        In K above the inlet, given like the flux of `wall_temperature`.
    at : array_like, optional
        Where to report, in m. The default is `x`.

    Returns
    -------
    WallResponse
        The wall and bulk temperatures, the flux and the local h.

    Examples
    --------
    >>> from pycond.studies.impedance import PlugPlate
    >>> air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    >>> wall_flux(air, [0.0, 0.25, 1.0], 10.0).flux.round(2).tolist()
    [None, 65.6, 32.8]
    """
    x, values, stations = _broken_line("wall_rise", flow, x, wall_rise, at)
    flux_kernel, excess_kernel = flow._rise_kernels(*sampling.extent(x))
    # A station on a jump takes the state just upstream of it, which is the inlet's at x[0].
    upstream = np.searchsorted(x, x[stations])
    started = upstream > 0
    rise, before = values[stations], values[upstream] * started
    jumped = rise != before
    flux = flux_kernel.superpose(x, values)[upstream] * started
    excess = excess_kernel.superpose(x, values)[upstream] * started if excess_kernel else before
    h = local_h(flux, excess, jumped)
    return WallResponse(x[stations], np.ma.masked_array(flux, jumped), rise, before - excess, h)


def _broken_line(
    name: str, flow: Flow, x: ArrayLike, profile: Profile, at: ArrayLike | None
) -> sampling.BrokenLine:
    if not isinstance(flow, Flow):
        raise InputError(f"flow must be a flow such as PlugPlate(...), not {flow!r}")
    given = sampling.axis("x", x)
    wanted = None if at is None else sampling.axis("at", at)
    stations = given if wanted is None else wanted
    end = max(stations.max(), 0.0) + flow._upstream_reach
    if callable(profile):
        return sampling.from_function(name, profile, stations, end)
    values = bounded(name, profile, sampling.LARGEST_VALUE)
    if values.ndim == 0:
        return sampling.from_samples(name, np.array([0.0, end]), np.full(2, values), stations)
    return sampling.from_samples(name, given, values, wanted)
