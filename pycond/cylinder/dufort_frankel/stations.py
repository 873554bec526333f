"""From the planes of a march to local values at whole degrees."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from pycond.core.arrays import Floats
from pycond.cylinder.dufort_frankel.grid import Intervals, degree_fractions
from pycond.cylinder.dufort_frankel.kernels import FilmMarch
from pycond.cylinder.dufort_frankel.scaling import Scaled
from pycond.cylinder.problem import PROFILE_DEGREES, Profile


@lru_cache(maxsize=16)
def wanted_planes(n_phi: int) -> list[int]:
    """Those on either side of each whole degree. Plane 1 stands for the top of the tube."""
    before = (degree_fractions() * n_phi).astype(int).tolist()
    return sorted({min(max(plane + side, 1), n_phi - 1) for plane in before for side in (0, 1)})


def local_values(
    scaled: Scaled, marches: Sequence[tuple[Intervals, FilmMarch]], count: int
) -> tuple[Floats, Floats, tuple[Profile, ...]]:
    """Nu, δ and the profiles at the first `count` degrees, from one march or from two."""
    grid, finest = marches[-1]
    flux, profiles = _at_degrees(grid, finest, count)
    delta = profiles[:, 0, -1]
    if len(marches) == 2:
        # Richardson's rule on the logarithms, which keeps both positive next to separation.
        coarse_flux, coarse_profiles = _at_degrees(*marches[0], count)
        flux = flux * np.cbrt(flux / coarse_flux)
        delta = delta * np.cbrt(delta / coarse_profiles[:, 0, -1])
    delta = delta * scaled.thickness
    shown = tuple(
        Profile(degree, y / y[-1] * delta[degree], u * scaled.velocity, theta)
        for degree in PROFILE_DEGREES
        if degree < count
        for y, u, theta in [profiles[degree]]
    )
    return flux * scaled.nu, delta, shown


def side_error(coarse: tuple[Intervals, FilmMarch], fine: tuple[Intervals, FilmMarch]) -> float:
    """Relative error of Nu at 90° when it is extrapolated from these two marches."""
    fluxes = [_at_degrees(grid, march, 91)[0][90] for grid, march in (coarse, fine)]
    # The next term goes as the square of the one removed. The factor is measured on spectral.
    return 4 * float(fluxes[1] / fluxes[0] - 1) ** 2


def _at_degrees(grid: Intervals, march: FilmMarch, count: int) -> tuple[Floats, Floats]:
    """Linear between planes; within a step of separation, the last attached plane's values."""
    positions = degree_fractions()[:count] * grid[1]
    reached = len(march.flux)
    rows = np.interp(positions, wanted_planes(grid[1])[:reached], np.arange(reached))
    before = rows.astype(int)
    after = np.minimum(before + 1, reached - 1)
    share = rows - before
    flux = march.flux[before] + share * (march.flux[after] - march.flux[before])
    profiles = march.profiles[before]
    profiles += share[:, None, None] * (march.profiles[after] - profiles)
    profiles[:, 1] *= np.minimum(positions, 1)[:, None]  # up to plane 1, u grows with φ
    return flux, profiles
