"""A horizontal tube, alone or in a column. H and G are defined on `Condensate`.

Nu = h·D/k, and Re = ρl·U·D/μl mixes the vapour's speed with the liquid's properties.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.cylinder.correlations.condensate import Condensate, within

# (4/3)·∫ sin^(1/3) from 0 to π, a beta function.
_WHOLE_INTEGRAL: float = 4 / 3 * 2 ** (1 / 3) * math.gamma(2 / 3) ** 2 / math.gamma(4 / 3)
TUBE_CONSTANT: float = (2 / 3) ** 0.25 * _WHOLE_INTEGRAL**0.75 / math.pi
# A column's mean h over its top tube's is this power of the number of tubes.
INUNDATION = {"nusselt": -1 / 4, "kern": -1 / 6}


def sine_integral(phi_deg: ArrayLike) -> Floats:
    """(4/3)·∫ sin^(1/3) from 0 to φ: an incomplete beta function of sin²(φ/2)."""
    from scipy.special import betainc

    half = np.radians(within("phi_deg", phi_deg, 0, 180)) / 2
    share: Floats = betainc(2 / 3, 2 / 3, np.sin(half) ** 2)
    return _WHOLE_INTEGRAL * share


def nusselt_psi(phi_deg: ArrayLike) -> Floats:
    r"""Thickness of Nusselt's film round a tube, over its thickness at the top.

    .. math:: \psi^4 = \frac{4}{3 \sin^{4/3}\varphi} \int_0^\varphi \sin^{1/3} t \, dt

    It holds where `nusselt_tube` does. Source: Nusselt, in Lounici (1991), section II.2.1 and table
    1.

    Parameters
    ----------
    phi_deg : array_like
        Angle φ from the top of the tube, in degrees from 0 to 180.

    Returns
    -------
    ndarray
        The ratio ψ, which is infinite at 180°.

    Examples
    --------
    >>> nusselt_psi([0, 90, 170]).round(3)
    array([1.   , 1.146, 2.425])
    """
    # ψ = 1 + φ²/20 near the top, so this floor costs less than a rounding and avoids 0/0.
    degrees = np.maximum(within("phi_deg", phi_deg, 0, 180), 1e-7)
    sine: Floats = np.sin(np.radians(np.minimum(degrees, 180 - degrees)))
    with np.errstate(divide="ignore"):
        return sine_integral(degrees) ** 0.25 / sine ** (1 / 3)


def nusselt_tube_thickness(film: Condensate, diameter: ArrayLike, phi_deg: ArrayLike) -> Floats:
    r"""Thickness of Nusselt's film on a horizontal tube.

    .. math:: \delta = \psi(\varphi) \left(\frac{3 H D}{2 G}\right)^{1/4}

    H and G are the ``condensation_number`` and the ``drainage`` of `film`. It holds where
    `nusselt_tube` does. Source: Nusselt, in Lounici (1991), section II.2.1.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    diameter : array_like
        Outer diameter D of the tube, in m.
    phi_deg : array_like
        Angle φ from the top of the tube, in degrees from 0 to 180.

    Returns
    -------
    ndarray
        Thickness δ, in m. The local coefficient is h = k/δ.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> (nusselt_tube_thickness(water, 0.03, [0, 90]) * 1e6).round()
    array([54., 62.])
    """
    fourth_power = 1.5 * film.condensation_number * within("diameter", diameter)
    return nusselt_psi(phi_deg) * (fourth_power * film.viscous_length() ** 3) ** 0.25


def nusselt_tube(film: Condensate, diameter: ArrayLike) -> Floats:
    r"""Nusselt's mean coefficient on a horizontal tube in still vapour.

    .. math:: Nu = \frac{h D}{k} = 0.7280186 \left(\frac{G D^3}{H}\right)^{1/4}

    H and G are the ``condensation_number`` and the ``drainage`` of `film`. It holds for a thin
    laminar film without inertia, which means H below about 0.1. Source: Nusselt, in Lounici (1991),
    section II.2.1, which has 0.71 for the constant.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    diameter : array_like
        Outer diameter D of the tube, in m.

    Returns
    -------
    ndarray
        Mean heat transfer coefficient h, in W/m²/K.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> print(f"{nusselt_tube(water, 0.03):.0f}")
    9254
    """
    diameter = within("diameter", diameter)
    return TUBE_CONSTANT * gravity_group(film, diameter) ** 0.25 * film.k_l / diameter


def shekriladze_gomelauri(film: Condensate, diameter: ArrayLike, u_inf: ArrayLike) -> Floats:
    r"""The mean coefficient on a tube in moving vapour, under strong suction.

    .. math:: Nu = 0.64 \sqrt{Re} \left(1 + \sqrt{1 + 1.69 F}\right)^{1/2}

    Here Re = ρl·U·D/μl and F = G·D³/(H·Re²). H and G are the ``condensation_number`` and the
    ``drainage`` of `film`. It holds for a laminar film that does not separate, with the suction S =
    H·√(ρl·μl/(ρv·μv)) above about 5. Source: Shekriladze and Gomelauri (1966).

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    diameter : array_like
        Outer diameter D of the tube, in m.
    u_inf : array_like
        Downward speed U of the vapour, in m/s.

    Returns
    -------
    ndarray
        Mean heat transfer coefficient h, in W/m²/K.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> shekriladze_gomelauri(water, 0.03, [0, 20]).round()
    array([ 9276., 17778.])
    """
    diameter = within("diameter", diameter)
    re = two_phase_reynolds(film, diameter, u_inf)
    nu = 0.64 * np.sqrt(re + np.sqrt(re**2 + 1.69 * gravity_group(film, diameter)))
    return nu * film.k_l / diameter


def fujii_uehara_kurata(
    film: Condensate, diameter: ArrayLike, u_inf: ArrayLike, mu_v: ArrayLike
) -> Floats:
    r"""The mean coefficient on a tube in moving vapour, at any suction.

    .. math:: Nu = \sqrt{Re}\,(\chi^4 + 0.276 F)^{1/4}, \qquad \chi = 0.9\,(1 + 1/S)^{1/3}

    Re, F and S are those of `shekriladze_gomelauri`. It holds for a laminar film, and ignores
    separation. Source: Fujii, Uehara and Kurata (1972).

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.
    diameter : array_like
        Outer diameter D of the tube, in m.
    u_inf : array_like
        Downward speed U of the vapour, in m/s.
    mu_v : array_like
        Dynamic viscosity of the vapour, in Pa·s.

    Returns
    -------
    ndarray
        Mean heat transfer coefficient h, in W/m²/K.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> fujii_uehara_kurata(water, 0.03, [0, 20], mu_v=1e-5).round()
    array([ 9213., 18528.])
    """
    diameter = within("diameter", diameter)
    re = two_phase_reynolds(film, diameter, u_inf)
    chi = 0.9 * np.cbrt(1 + inverse_suction(film, mu_v))
    nu = (chi**4 * re**2 + 0.276 * gravity_group(film, diameter)) ** 0.25
    return nu * film.k_l / diameter


def nusselt_column(tubes: ArrayLike) -> Floats:
    """Nusselt's factor N^(−1/4) for a vertical column of tubes.

    It holds in still vapour, for a laminar sheet that falls from tube to tube. Real columns do
    better. Source: Nusselt, in Çengel, Heat and Mass Transfer, equation 10-33.

    Parameters
    ----------
    tubes : array_like
        Number N of tubes in the column.

    Returns
    -------
    ndarray
        Mean h of the column over that of its top tube.

    Examples
    --------
    >>> nusselt_column([1, 16])
    array([1. , 0.5])
    """
    return _count(tubes) ** INUNDATION["nusselt"]


def kern_column(tubes: ArrayLike) -> Floats:
    """Kern's factor N^(−1/6) for a vertical column of tubes.

    It is empirical, and holds in still vapour for condensate that drips and splashes. Source: Kern.

    Parameters
    ----------
    tubes : array_like
        Number N of tubes in the column.

    Returns
    -------
    ndarray
        Mean h of the column over that of its top tube.

    Examples
    --------
    >>> kern_column([1, 64])
    array([1. , 0.5])
    """
    return _count(tubes) ** INUNDATION["kern"]


def gravity_group(film: Condensate, diameter: ArrayLike) -> Floats:
    """G·D³/H = F·Re², which stays finite in still vapour."""
    return film.drainage * within("diameter", diameter) ** 3 / film.condensation_number


def two_phase_reynolds(film: Condensate, diameter: ArrayLike, u_inf: ArrayLike) -> Floats:
    speed = within("u_inf", u_inf, low=0)
    return film.rho_l * speed * within("diameter", diameter) / film.mu_l


def inverse_suction(film: Condensate, mu_v: ArrayLike) -> Floats:
    """1/S, which stays finite for a weightless vapour."""
    ratio = film.rho_v * within("mu_v", mu_v) / (film.rho_l * film.mu_l)
    return np.sqrt(ratio) / film.condensation_number


def _count(tubes: ArrayLike) -> Floats:
    count = within("tubes", tubes, low=1)
    if (count % 1).any():
        raise InputError("tubes must be a whole number")
    return count
