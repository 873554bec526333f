"""Pohlhausen's laminar temperature profile over an isothermal plate, at any Prandtl number."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked, positive, together
from pycond.studies.flat_plate.velocity import EDGE, blasius_constants, stream_integral

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
# At η = _DEPTH/Pr^(1/3), if that is within EDGE, the integrand is below exp(−40).
_DEPTH = 15.0


def pohlhausen(eta: ArrayLike, prandtl: ArrayLike) -> Floats:
    """Compute the laminar temperature profile over an isothermal plate.

    The profile solves θ″ + Pr·f·θ′/2 = 0, with f from `blasius`. It is valid for constant
    properties and no viscous heating, at any Pr > 0 as long as Re_x·Pr is large.
    Source: the course notes, chapter 2, "Équation de Pohlhausen".

    Parameters
    ----------
    eta : array_like
        The scaled distance from the wall, η = y·√(U/νx), from 0 up.
    prandtl : array_like
        The Prandtl number.

    Returns
    -------
    numpy.ndarray
        θ = (T − T_wall)/(T∞ − T_wall).

    Examples
    --------
    >>> pohlhausen(1, [0.7, 1, 7]).round(5)
    array([0.29127, 0.32978, 0.61632])
    """
    eta, (prandtl,) = checked("eta", eta, at_least=0), positive(prandtl=prandtl)
    return _integral(*together(eta=eta, prandtl=prandtl)) / _integral(np.inf, prandtl)


def pohlhausen_gradient(prandtl: ArrayLike) -> Floats:
    """Compute the wall gradient of the profile of `pohlhausen`.

    Parameters
    ----------
    prandtl : array_like
        The Prandtl number.

    Returns
    -------
    numpy.ndarray
        θ′(0) = Nu_x/√Re_x = 1/∫exp(−Pr/2·∫f dη) dη. It tends to √(Pr/π) as Pr → 0, and to
        0.33872·Pr^(1/3) as Pr → ∞.

    Examples
    --------
    >>> pohlhausen_gradient([0.01, 0.7, 1, 100]).round(5)
    array([0.05159, 0.29268, 0.33206, 1.57183])
    """
    return 1 / _integral(np.inf, *positive(prandtl=prandtl))


def pohlhausen_thickness(prandtl: ArrayLike) -> Floats:
    """Compute the thickness δ_T of the laminar thermal layer.

    Parameters
    ----------
    prandtl : array_like
        The Prandtl number.

    Returns
    -------
    numpy.ndarray
        δ_T·√Re_x/x, which is the η at which the profile of `pohlhausen` reaches θ = 0.99.

    Examples
    --------
    >>> pohlhausen_thickness([0.7, 1]).round(3)
    array([5.634, 4.91 ])
    """
    from scipy.optimize import newton

    (prandtl,) = positive(prandtl=prandtl)
    target = 0.99 * _integral(np.inf, prandtl)

    def shortfall(multiple: Any) -> Any:
        return _integral(multiple * target, prandtl) / target - 1

    def slope(multiple: Any) -> Any:
        return _integrand(multiple * target, prandtl)

    # θ is concave, so Newton's method climbs to the root from the wall without overshooting.
    return target * newton(shortfall, np.ones_like(target), slope) if target.size else target


def _integrand(eta: Floats, prandtl: Floats) -> Floats:
    """exp(−Pr/2·∫f dη), in which f = η − displacement beyond EDGE."""
    inner, root = np.minimum(eta, EDGE), np.sqrt(prandtl)
    beyond = root * (eta - inner) * root * (eta + inner - 2 * blasius_constants().displacement)
    return np.asarray(np.exp(-prandtl * stream_integral()(inner) / 2 - beyond / 4))


def _integral(eta: Floats | float, prandtl: Floats) -> Floats:
    """The integrand from the wall to `eta`: by Gauss' rule up to EDGE, and exactly beyond."""
    from scipy.special import erf

    half = np.minimum(eta, np.minimum(EDGE, _DEPTH / np.cbrt(prandtl))) / 2
    inner = half * sum(
        weight * np.exp(-prandtl * stream_integral()(half * (1 + node)) / 2)
        for node, weight in zip(_NODES, _WEIGHTS, strict=True)
    )
    shift, root = blasius_constants().displacement, np.sqrt(prandtl)
    offset = stream_integral()(EDGE) - (EDGE - shift) ** 2 / 2
    with np.errstate(over="ignore"):  # erf(∞) = 1 is meant
        span = erf(root * (np.maximum(eta, EDGE) - shift) / 2) - erf(root * (EDGE - shift) / 2)
    total: Floats = inner + np.sqrt(np.pi) / root * np.exp(-offset / 2 * prandtl) * span
    return total
