"""Heat transfer from friction, and the reverse. Every argument and result is dimensionless.

Source: the course notes, "Analogie de Reynolds". Local and mean values obey the same relations.
"""

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, positive
from pycond.core.faults import numerical_faults


@numerical_faults()
def stanton_number(nusselt: ArrayLike, reynolds: ArrayLike, prandtl: ArrayLike) -> Floats:
    """Convert a Nusselt number to a Stanton number.

    Parameters
    ----------
    nusselt, reynolds, prandtl : array_like
        Nu and Re on the same length, and the Prandtl number.

    Returns
    -------
    numpy.ndarray
        St = h/(ρ·cp·U) = Nu/(Re·Pr).

    Examples
    --------
    >>> print(stanton_number(100, 1e5, 0.5))
    0.002
    """
    nu, re, pr = positive(nusselt=nusselt, reynolds=reynolds, prandtl=prandtl)
    return nu / re / pr


def reynolds_analogy(friction: ArrayLike) -> Floats:
    """Find heat transfer from friction, for Pr = 1 and no pressure gradient.

    Parameters
    ----------
    friction : array_like
        The friction coefficient Cf = τ/(ρU²/2).

    Returns
    -------
    numpy.ndarray
        The Stanton number St = Cf/2.

    Examples
    --------
    >>> print(reynolds_analogy(0.004))
    0.002
    """
    return chilton_colburn(friction, 1)


@numerical_faults()
def chilton_colburn(friction: ArrayLike, prandtl: ArrayLike) -> Floats:
    """Find heat transfer from friction, for Pr from 0.6 to 60 and no pressure gradient.

    Parameters
    ----------
    friction : array_like
        The friction coefficient Cf = τ/(ρU²/2).
    prandtl : array_like
        The Prandtl number.

    Returns
    -------
    numpy.ndarray
        The Stanton number St = (Cf/2)·Pr^(−2/3).

    Examples
    --------
    >>> print(chilton_colburn(0.004, 8))
    0.0005
    """
    cf, pr = positive(friction=friction, prandtl=prandtl)
    stanton: Floats = cf / 2 / np.cbrt(pr) ** 2
    return stanton


@numerical_faults()
def friction_from_stanton(stanton: ArrayLike, prandtl: ArrayLike = 1) -> Floats:
    """Find friction from heat transfer. This inverts `chilton_colburn`, and is valid where it is.

    Parameters
    ----------
    stanton : array_like
        The Stanton number h/(ρ·cp·U).
    prandtl : array_like, default 1
        The Prandtl number.

    Returns
    -------
    numpy.ndarray
        The friction coefficient Cf = 2·St·Pr^(2/3).

    Examples
    --------
    >>> print(friction_from_stanton(0.0005, 8))
    0.004
    """
    st, pr = positive(stanton=stanton, prandtl=prandtl)
    friction: Floats = 2 * st * np.cbrt(pr) ** 2
    return friction
