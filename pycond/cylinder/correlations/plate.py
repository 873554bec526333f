"""A vertical plate in still vapour. H, G and ℓ are defined on `Condensate`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.arrays import Floats
from pycond.cylinder.correlations.condensate import (
    TURBULENT_REYNOLDS,
    WAVY_REYNOLDS,
    Condensate,
    within,
)


def nusselt_plate_thickness(film: Condensate, x: ArrayLike) -> Floats:
    r"""Thickness of Nusselt's film on a vertical plate.

    .. math:: \delta = (4 H x / G)^{1/4}

    H and G are the ``condensation_number`` and the ``drainage`` of `film`. It holds for a film
    without waves, Re < 30. Source: Nusselt, in Lounici (1991), section II.1.1.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    x : array_like
        Distance from the top of the plate, in m.

    Returns
    -------
    ndarray
        Thickness δ, in m. The local coefficient is h = k/δ.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> (nusselt_plate_thickness(water, [0.01, 0.16]) * 1e6).round()
    array([ 53., 105.])
    """
    x = within("x", x, low=0)
    return (4 * film.condensation_number * x * film.viscous_length() ** 3) ** 0.25


def nusselt_plate(film: Condensate, height: ArrayLike) -> Floats:
    r"""Nusselt's mean coefficient on a vertical plate.

    .. math:: h = \frac{2\sqrt{2}}{3}\, k \left(\frac{G}{H L}\right)^{1/4}

    H and G are the ``condensation_number`` and the ``drainage`` of `film`. It holds for a film
    without waves, Re < 30. Source: Nusselt, in Lounici (1991), section II.1.1.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    height : array_like
        Height L of the plate, in m.

    Returns
    -------
    ndarray
        Mean heat transfer coefficient h, in W/m²/K.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> print(f"{nusselt_plate(water, 0.1):.0f}")
    8869
    """
    return 4 / 3 * film.k_l / nusselt_plate_thickness(film, within("height", height))


def kutateladze(reynolds: ArrayLike) -> Floats:
    r"""Kutateladze's fit for a wavy film on a vertical plate.

    .. math:: \frac{h \ell}{k} = \frac{Re}{1.08\,Re^{1.22} - 5.2}

    It holds for Re from 30 to 1800, and other values are refused. Source: Lounici (1991), section
    II.1.4.

    Parameters
    ----------
    reynolds : array_like
        Film Reynolds number Re = 4Γ/μ at the foot of the plate.

    Returns
    -------
    ndarray
        Mean h·ℓ/k, where ℓ is ``Condensate.viscous_length()``.

    Examples
    --------
    >>> print(f"{kutateladze(1000):.4f}")
    0.2028
    """
    re = within("reynolds", reynolds, WAVY_REYNOLDS, TURBULENT_REYNOLDS)
    return re / (1.08 * re**1.22 - 5.2)


def labuntsov(reynolds: ArrayLike, prandtl: ArrayLike) -> Floats:
    r"""Labuntsov's fit for a film that turns turbulent on a vertical plate.

    .. math:: \frac{h \ell}{k} = \frac{Re}{8750 + 58\,Pr^{-1/2}\,(Re^{0.75} - 253)}

    It holds for Pr of about 1 or more. A Re below 1600 is refused. Source: Lounici (1991), section
    II.1.4, where 0.75 is printed as 0.175.

    Parameters
    ----------
    reynolds : array_like
        Film Reynolds number Re = 4Γ/μ at the foot of the plate.
    prandtl : array_like
        Prandtl number of the liquid.

    Returns
    -------
    ndarray
        Mean h·ℓ/k, where ℓ is ``Condensate.viscous_length()``.

    Examples
    --------
    >>> print(f"{labuntsov(5000, 2):.4f}")
    0.2197
    """
    re = within("reynolds", reynolds, low=1600)
    return re / (8750 + 58 / np.sqrt(within("prandtl", prandtl)) * (re**0.75 - 253))


def kirkbride(reynolds: ArrayLike) -> Floats:
    r"""Kirkbride's fit for a turbulent film on a vertical plate.

    .. math:: \frac{h \ell}{k} = 0.0077\,Re^{0.4}

    It holds for Re from 1800, and lower values are refused. Source: Lounici (1991), section II.1.4.

    Parameters
    ----------
    reynolds : array_like
        Film Reynolds number Re = 4Γ/μ at the foot of the plate.

    Returns
    -------
    ndarray
        Mean h·ℓ/k, where ℓ is ``Condensate.viscous_length()``.

    Examples
    --------
    >>> print(f"{kirkbride(5000):.4f}")
    0.2323
    """
    return 0.0077 * within("reynolds", reynolds, low=TURBULENT_REYNOLDS) ** 0.4


class Plate(NamedTuple):
    h: Floats  # mean, W/m²/K
    reynolds: Floats  # 4Γ/μ at the foot
    regime: NDArray[np.str_]  # "laminar", "wavy" or "turbulent"


def vertical_plate(film: Condensate, height: ArrayLike) -> Plate:
    """The mean coefficient of a vertical plate, whichever regime its film is in.

    The heat balance Re = 4·H·h·L/k is solved exactly. It uses Nusselt's law up to Re = 30,
    Kutateladze's up to 1800 and Labuntsov's beyond, and holds where they do.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    height : array_like
        Height L of the plate, in m.

    Returns
    -------
    Plate
        A named tuple of arrays: ``h`` in W/m²/K, ``reynolds`` at the foot, and ``regime``, which is
        "laminar", "wavy" or "turbulent".

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> vertical_plate(water, [0.1, 2, 40]).regime.tolist()
    ['laminar', 'wavy', 'turbulent']
    """
    length = film.viscous_length()
    load = 4 * film.condensation_number * within("height", height) / length  # Re/(h·ℓ/k)
    laminar = 4 / 3 * load**0.75
    wavy = ((load + 5.2) / 1.08) ** (1 / 1.22)
    turbulent = (253 + np.maximum(load - 8750, 0) * np.sqrt(film.prandtl) / 58) ** (4 / 3)
    laminar, wavy, turbulent = np.broadcast_arrays(laminar, wavy, turbulent)
    holds = [laminar <= WAVY_REYNOLDS, wavy <= TURBULENT_REYNOLDS]
    reynolds = np.select(holds, [laminar, wavy], turbulent)[()]
    regime = np.select(holds, ["laminar", "wavy"], "turbulent")[()]
    return Plate(reynolds / load * film.k_l / length, reynolds, regime)
