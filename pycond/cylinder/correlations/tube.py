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
    """Film thickness over that at the top: ψ⁴ = (4/3)·∫ sin^(1/3)φ dφ / sin^(4/3)φ.

    `phi_deg` runs from 0 at the top to 180, where ψ is infinite. Valid as `nusselt_tube` is.
    Source: Nusselt, in Lounici (1991), section II.2.1 and table 1.

    >>> nusselt_psi([0, 90, 170]).round(3)
    array([1.   , 1.146, 2.425])
    """
    # ψ = 1 + φ²/20 near the top, so this floor costs less than a rounding and avoids 0/0.
    degrees = np.maximum(within("phi_deg", phi_deg, 0, 180), 1e-7)
    sine: Floats = np.sin(np.radians(np.minimum(degrees, 180 - degrees)))
    with np.errstate(divide="ignore"):
        return sine_integral(degrees) ** 0.25 / sine ** (1 / 3)


def nusselt_tube_thickness(film: Condensate, diameter: ArrayLike, phi_deg: ArrayLike) -> Floats:
    """Film thickness δ = ψ(φ)·(3·H·D/(2·G))^(1/4) in m, D in m. Locally h = k/δ.

    Valid as `nusselt_tube` is. Source: Nusselt, in Lounici (1991), section II.2.1.

    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> (nusselt_tube_thickness(water, 0.03, [0, 90]) * 1e6).round()
    array([54., 62.])
    """
    fourth_power = 1.5 * film.condensation_number * within("diameter", diameter)
    return nusselt_psi(phi_deg) * (fourth_power * film.viscous_length() ** 3) ** 0.25


def nusselt_tube(film: Condensate, diameter: ArrayLike) -> Floats:
    """Mean h in W/m²/K from Nu = 0.7280186·(G·D³/H)^(1/4), D in m.

    Valid for still vapour and a thin laminar film without inertia, H below about 0.1.
    Source: Nusselt, in Lounici (1991), section II.2.1, which has 0.71 for the constant.

    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> print(f"{nusselt_tube(water, 0.03):.0f}")
    9254
    """
    diameter = within("diameter", diameter)
    return TUBE_CONSTANT * gravity_group(film, diameter) ** 0.25 * film.k_l / diameter


def shekriladze_gomelauri(film: Condensate, diameter: ArrayLike, u_inf: ArrayLike) -> Floats:
    """Mean h in W/m²/K from Nu = 0.64·√Re·(1 + √(1 + 1.69·F))^(1/2), with F = G·D³/(H·Re²).

    D is in m, and the vapour flows down at `u_inf` m/s. Valid for a laminar film that does
    not separate, under strong suction: S = H·√(ρl·μl/(ρv·μv)) above about 5.
    Due to Shekriladze and Gomelauri (1966).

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
    """Mean h in W/m²/K from Nu = √Re·(χ⁴ + 0.276·F)^(1/4), with χ = 0.9·(1 + 1/S)^(1/3).

    F, S and the units are those of `shekriladze_gomelauri`; `mu_v` is in Pa·s. Valid for a
    laminar film at any suction. It ignores separation. Due to Fujii, Uehara and Kurata (1972).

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
    """Mean h of a column of N `tubes` over that of its top tube: N^(−1/4).

    Valid in still vapour for a laminar sheet that falls from tube to tube; real columns do
    better. Source: Nusselt, in Çengel, Heat and Mass Transfer, equation 10-33.

    >>> nusselt_column([1, 16])
    array([1. , 0.5])
    """
    return _count(tubes) ** INUNDATION["nusselt"]


def kern_column(tubes: ArrayLike) -> Floats:
    """Mean h of a column of N `tubes` over that of its top tube: N^(−1/6).

    Empirical: valid in still vapour for condensate that drips and splashes. Due to Kern.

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
