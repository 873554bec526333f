"""Heat transfer from friction, and the reverse. Every argument and result is dimensionless.

Source: the course notes, "Analogie de Reynolds". Local and mean values obey the same relations.
"""

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, positive
from pycond.core.faults import numerical_faults


@numerical_faults()
def stanton_number(nusselt: ArrayLike, reynolds: ArrayLike, prandtl: ArrayLike) -> Floats:
    """St = h/(ρ·cp·U) = Nu/(Re·Pr).

    >>> print(stanton_number(100, 1e5, 0.5))
    0.002
    """
    nu, re, pr = positive(nusselt=nusselt, reynolds=reynolds, prandtl=prandtl)
    return nu / re / pr


def reynolds_analogy(friction: ArrayLike) -> Floats:
    """St = Cf/2, with Cf = τ/(ρU²/2). Valid for Pr = 1 and no pressure gradient.

    >>> print(reynolds_analogy(0.004))
    0.002
    """
    return chilton_colburn(friction, 1)


@numerical_faults()
def chilton_colburn(friction: ArrayLike, prandtl: ArrayLike) -> Floats:
    """St = (Cf/2)·Pr^(−2/3). Valid for Pr from 0.6 to 60 and no pressure gradient.

    >>> print(chilton_colburn(0.004, 8))
    0.0005
    """
    cf, pr = positive(friction=friction, prandtl=prandtl)
    stanton: Floats = cf / 2 / np.cbrt(pr) ** 2
    return stanton


@numerical_faults()
def friction_from_stanton(stanton: ArrayLike, prandtl: ArrayLike = 1) -> Floats:
    """Cf = 2·St·Pr^(2/3), the inverse of `chilton_colburn`, and valid where it is.

    >>> print(friction_from_stanton(0.0005, 8))
    0.004
    """
    st, pr = positive(stanton=stanton, prandtl=prandtl)
    friction: Floats = 2 * st * np.cbrt(pr) ** 2
    return friction
