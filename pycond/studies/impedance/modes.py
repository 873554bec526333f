"""Eigenvalues and residues of plug and parabolic flow in a tube, to any count.

With θ(r) the radial solution, X = θ(1) and Y = θ′(1). Under an imposed flux the modes are the
poles −γ and residues B of X/Y; under an imposed temperature, the poles −α and residues A of
Y/(p*·X). The functions of an index also take fractional ones above 30, to sum a series' tail.
"""

import math
from functools import cache
from numbers import Integral
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.polynomial import Polynomial

from pycond.core.arrays import Floats
from pycond.core.errors import InputError, unknown

Wall = Literal["temperature", "flux"]

_MAX_COUNT = 1_000_000
_DIRECT_BESSEL = 30  # beyond these counts the asymptotic series are exact to rounding
_DIRECT_KUMMER = 12


class Modes(NamedTuple):
    eigenvalues: Floats
    residues: Floats


def check_wall(wall: str) -> None:
    if wall not in get_args(Wall):
        raise unknown("wall condition", wall, get_args(Wall))


def graetz_modes(count: int, wall: Wall) -> Modes:
    """Compute the modes of heat transfer to developed laminar flow in a tube.

    All are dimensionless, and x* = a·x/(2·U·r0²).
    Source: Degiovanni and Rémy, Le coefficient h revisité, section VI.

    Parameters
    ----------
    count : int
        How many modes, up to a million.
    wall : {"flux", "temperature"}
        What is uniform on the wall.

    Returns
    -------
    Modes
        The arrays `eigenvalues` and `residues`. For a flux they are γ and B, with
        Nu = 2/(11/24 − Σ (B/γ)·exp(−γx*)). For a temperature they are α and A, with
        Nu = Σ A·exp(−αx*) / (2·Σ (A/α)·exp(−αx*)).

    Examples
    --------
    >>> graetz_modes(3, "flux").eigenvalues.round(4).tolist()
    [25.6796, 83.8618, 174.1667]
    """
    check_wall(wall)
    if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= count <= _MAX_COUNT:
        raise InputError(f"count must be a whole number from 1 to {_MAX_COUNT:,}, not {count!r}")
    return parabolic_modes(np.arange(1.0, count + 1), wall)


def plug_modes(index: Floats, wall: Wall) -> Modes:
    """Squared zeros of J0 or J1, the high ones by McMahon's expansion. Every residue is 2."""
    from scipy.special import jn_zeros

    order = int(wall == "flux")
    terms = (-3 / 8, 3 / 128, -1179 / 5120) if order else (1 / 8, -31 / 384, 3779 / 15360)
    beta = (index + order / 2 - 0.25) * np.pi
    zeros = beta + Polynomial(terms)(beta**-2) / beta
    low = index <= _DIRECT_BESSEL
    zeros[low] = jn_zeros(order, _DIRECT_BESSEL)[index[low].astype(int) - 1]
    return Modes(zeros**2, np.full_like(zeros, 2.0))


def parabolic_modes(index: Floats, wall: Wall) -> Modes:
    low = index <= _DIRECT_KUMMER
    modes = np.empty((2, len(index)))
    modes[:, low] = _low_modes(wall)[:, index[low].astype(int) - 1]
    modes[:, ~low] = _high_modes(index[~low], wall)
    return Modes(*modes)


@cache
def _low_modes(wall: Wall) -> Floats:
    """From θ = exp(−λr²/2)·₁F₁(½ − λ/4, 1, λr²), where p* = −λ²."""
    from scipy.integrate import fixed_quad
    from scipy.optimize import brentq
    from scipy.special import hyp1f1

    def theta(root: float, squared_radius: Floats | float = 1.0) -> Floats:
        argument = root * squared_radius
        return np.asarray(np.exp(-argument / 2) * hyp1f1(0.5 - root / 4, 1, argument))

    def slope(root: float) -> Floats:
        shifted = math.exp(-root / 2) * hyp1f1(1.5 - root / 4, 2, root)
        return np.asarray(root * ((1 - root / 2) * shifted - theta(root)))

    def weighted(squared_radius: Floats, root: float) -> Floats:
        return (1 - squared_radius) * theta(root, squared_radius) ** 2 / 2

    vanishing, offset = (slope, 4 / 3) if wall == "flux" else (theta, -4 / 3)
    modes = []
    for guess in 4 * np.arange(1, _DIRECT_KUMMER + 1) + offset:
        root = brentq(lambda value: float(vanishing(value)), guess - 1, guess + 1, xtol=1e-14)
        # X·∂Y/∂p* − Y·∂X/∂p* equals this norm, which spares differentiating ₁F₁.
        norm = fixed_quad(weighted, 0, 1, (root,), 48)[0]
        amplitude = theta(root) if wall == "flux" else slope(root) / root
        modes.append((root**2, amplitude**2 / norm))
    return np.array(modes).T


def _high_modes(index: Floats, wall: Wall) -> tuple[Floats, Floats]:
    """From π·X = Re[exp(−iπλ/4)·F0] and π·Y = −λ·Re[exp(−iπλ/4)·F1], since ₁F₁ overflows."""
    power = int(wall == "flux")
    own, other = _saddle_series(power), _saddle_series(1 - power)
    root = 4 * index
    for _ in range(8):  # each pass gains more than two digits
        small = np.cbrt(6 / root)
        root = 4 * (index - 0.5 + np.angle(own(small)) / np.pi)
    value = own(small)
    phase_rate = np.pi / 4 + (own.deriv()(small) / value).imag * small / (3 * root)
    return root**2, 2 * np.abs((other(small) / value).imag) / phase_rate


@cache
def _saddle_series(power: int) -> Polynomial:
    """F = ∫ u^power·exp[λ(artanh u − u)/2]/√(1 − u²) du, as a series in (6/λ)^⅓.

    The path runs from −1 through the saddle at 0 to ∞·exp(iπ/3). With v³/3 = artanh u − u,
    Lagrange's inversion gives the integrand's coefficients in v, and Watson's lemma the rest.
    """
    u = 0.8 * np.exp(2j * np.pi * np.arange(256) / 256)  # Cauchy's formula on a circle
    v = u * (3 * (np.arctanh(u) - u) / u**3) ** (1 / 3)
    series = np.zeros(41, dtype=complex)
    for k in range(power, 40, 2):
        coefficient = np.mean(u ** (power + 1) / np.sqrt(1 - u**2) / v ** (k + 1)).real
        rays = np.exp(1j * np.pi * (k + 1) / 3) + (-1) ** k
        series[k + 1] = coefficient * math.gamma((k + 1) / 3) / 3 * rays
    return Polynomial(series)
