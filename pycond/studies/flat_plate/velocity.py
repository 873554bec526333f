"""Blasius' laminar velocity profile."""

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked

if TYPE_CHECKING:
    from scipy.interpolate import PPoly

# Beyond this η, f″ is below 1e-22 and f is a straight line to rounding.
EDGE = 16.0

# The nearest singularity is 4 or more from any knot, so the first term left out is below 1e-19.
_STEP = 0.25
_TERMS = 20


class Blasius(NamedTuple):
    f: Floats  # stream function ψ/√(νUx)
    u: Floats  # f′ = u/U
    shear: Floats  # f″
    v: Floats  # (ηf′ − f)/2 = v·√Re_x/U


class BlasiusConstants(NamedTuple):
    """Each thickness is in units of x/√Re_x."""

    wall_shear: float  # f″(0)
    thickness: float  # where u = 0.99·U
    displacement: float
    momentum: float
    outflow: float  # v·√Re_x/U far from the wall


def _march(wall_shear: float) -> "PPoly":
    """f on [0, EDGE] from a given f″(0), as one Taylor series for each step.

    Unlike an ODE solver's interpolant, the series keeps its relative accuracy as η → 0, which
    is where the whole thermal layer lies at large Prandtl numbers.
    """
    from scipy.interpolate import PPoly

    knots = np.arange(0, EDGE + _STEP, _STEP)
    pieces = np.zeros((len(knots) - 1, _TERMS))
    start = [0.0, 0.0, wall_shear / 2]
    for series in pieces:
        series[:3] = start
        for n in range(_TERMS - 3):
            k = np.arange(n + 1)
            product = series[n - k] @ ((k + 1) * (k + 2) * series[k + 2])  # of f·f″
            series[n + 3] = -product / (2 * (n + 1) * (n + 2) * (n + 3))
        f, slope, shear = (
            float(polynomial.polyval(_STEP, polynomial.polyder(series, order)))
            for order in range(3)
        )
        start = [f, slope, shear / 2]
    return PPoly(pieces.T[::-1], knots)


@cache
def stream_function() -> "PPoly":
    """f on [0, EDGE]. If g solves the equation so does c·g(cη), so one trial gives f″(0)."""
    trial = 0.33
    return _march(trial * float(_march(trial)(EDGE, 1)) ** -1.5)


@cache
def stream_integral() -> "PPoly":
    """∫f dη from the wall, on [0, EDGE]."""
    return stream_function().antiderivative()


@cache
def blasius_constants() -> BlasiusConstants:
    """Compute the constants of Blasius' solution.

    Returns
    -------
    BlasiusConstants
        `wall_shear` is f″(0). `thickness` (where u = 0.99·U), `displacement` and `momentum` are
        the three thicknesses, in units of x/√Re_x. `outflow` is v·√Re_x/U far from the wall.

    Examples
    --------
    >>> print(f"{blasius_constants().wall_shear:.12f} {blasius_constants().displacement:.6f}")
    0.332057336215 1.720788
    """
    f = stream_function()
    wall_shear, displacement = float(f(0, 2)), EDGE - float(f(EDGE))
    thickness = float(f.derivative().solve(0.99, extrapolate=False)[0])
    return BlasiusConstants(wall_shear, thickness, displacement, 2 * wall_shear, displacement / 2)


def blasius(eta: ArrayLike) -> Blasius:
    """Compute the laminar velocity profile over a plate.

    The profile solves 2f‴ + f·f″ = 0 with f(0) = f′(0) = 0 and f′(∞) = 1. It is valid with no
    pressure gradient, from Re_x of a few thousand to transition.
    Source: the course notes, chapter 2, equation (5).

    Parameters
    ----------
    eta : array_like
        The scaled distance from the wall, η = y·√(U/νx), from 0 up.

    Returns
    -------
    Blasius
        Four dimensionless arrays: the stream function `f`, the velocity `u` = f′ = u/U, its slope
        `shear` = f″, and the normal velocity `v` = v·√Re_x/U.

    Examples
    --------
    >>> blasius([1, 5]).u.round(5)
    array([0.32978, 0.99154])
    """
    eta = checked("eta", eta, at_least=0)
    inner = np.minimum(eta, EDGE)
    f, u = stream_function()(inner), np.minimum(stream_function()(inner, 1), 1)
    decay = np.exp(-stream_integral()(inner) / 2) * (eta <= EDGE)
    shear = blasius_constants().wall_shear * decay
    return Blasius(f + (eta - inner), u, shear, (inner * u - f) / 2)
