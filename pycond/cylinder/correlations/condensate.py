"""The state that every correlation starts from, checked once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked
from pycond.core.errors import InputError

STANDARD_GRAVITY = 9.80665

# Film Reynolds numbers 4Γ/μ at which waves, then turbulence, set in.
WAVY_REYNOLDS = 30.0
TURBULENT_REYNOLDS = 1800.0

# Far beyond any fluid, yet no product of properties can overflow.
SMALLEST, LARGEST = 1e-15, 1e15


def within(name: str, values: ArrayLike, low: float = SMALLEST, high: float = LARGEST) -> Floats:
    """`values` as doubles from `low` to `high`, or an InputError that names the argument."""
    array = checked(name, values, above=0 if low > 0 else None)
    outside = (array < low) | (array > high)
    if outside.any():
        raise InputError(f"{name} must be from {low:g} to {high:g}, not {array[outside].flat[0]:g}")
    return array


@dataclass(frozen=True, init=False, eq=False)
class Condensate:
    """A liquid film under its saturated vapour, in SI. Arrays broadcast against each other.

    Take the liquid's properties at the mean of t_sat and t_wall, and the others at t_sat.

    Parameters
    ----------
    delta_t : array_like
        t_sat − t_wall, in K.
    rho_l, rho_v : array_like
        Densities of the liquid and of the vapour, in kg/m³.
    mu_l : array_like
        Dynamic viscosity of the liquid, in Pa·s.
    k_l : array_like
        Conductivity of the liquid, in W/m/K.
    cp_l : array_like
        Specific heat of the liquid, in J/kg/K.
    h_fg : array_like
        Latent heat, in J/kg.
    g : array_like, default 9.80665
        Gravity, in m/s².

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> print(f"{water.prandtl:.2f}")
    4.83
    """

    delta_t: Floats
    rho_l: Floats
    rho_v: Floats
    mu_l: Floats
    k_l: Floats
    cp_l: Floats
    h_fg: Floats
    g: Floats

    def __init__(
        self,
        *,
        delta_t: ArrayLike,
        rho_l: ArrayLike,
        rho_v: ArrayLike,
        mu_l: ArrayLike,
        k_l: ArrayLike,
        cp_l: ArrayLike,
        h_fg: ArrayLike,
        g: ArrayLike = STANDARD_GRAVITY,
    ) -> None:
        arrays = {
            "delta_t": within("delta_t (t_sat − t_wall)", delta_t),
            "rho_l": within("rho_l", rho_l),
            "rho_v": within("rho_v", rho_v, low=0),
            "mu_l": within("mu_l", mu_l),
            "k_l": within("k_l", k_l),
            "cp_l": within("cp_l", cp_l),
            "h_fg": within("h_fg", h_fg),
            "g": within("g", g, low=0),
        }
        try:
            np.broadcast(*arrays.values())
        except ValueError:
            shapes = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
            raise InputError(f"the arrays' shapes do not match: {shapes}") from None
        if (arrays["rho_v"] >= arrays["rho_l"]).any():
            raise InputError("rho_v must be below rho_l")
        vars(self).update(arrays)

    @property
    def prandtl(self) -> Floats:
        """Pr = μ·cp/k of the liquid."""
        return self.mu_l * self.cp_l / self.k_l

    @property
    def condensation_number(self) -> Floats:
        """H = k·ΔT/(μ·h_fg), the Jakob number over the Prandtl number."""
        return self.k_l * self.delta_t / (self.mu_l * self.h_fg)

    @property
    def drainage(self) -> Floats:
        """G = g·ρl·(ρl − ρv)/μ², in 1/m³."""
        return self.g * self.rho_l * (self.rho_l - self.rho_v) / self.mu_l**2

    def viscous_length(self) -> Floats:
        """ℓ = G^(−1/3), in m: the scale of a film that drains under gravity."""
        within("g", self.g)
        return self.drainage ** (-1 / 3)


def rohsenow(film: Condensate) -> Condensate:
    r"""The same film with Rohsenow's latent heat.

    .. math:: h'_{fg} = h_{fg} + 0.68\,c_p\,\Delta T

    This allows for the subcooling of the condensate and for convection in it. It holds for
    cp·ΔT/h_fg below 1 and Pr above 0.5. Source: Lounici (1991), section II.1.1.

    Parameters
    ----------
    film : Condensate
        The liquid film and its vapour.

    Returns
    -------
    Condensate
        A copy of `film` with the larger latent heat, in J/kg.

    Examples
    --------
    >>> water = Condensate(
    ...     delta_t=10, rho_l=994, rho_v=0.05, mu_l=0.72e-3, k_l=0.623, cp_l=4178, h_fg=2407e3
    ... )
    >>> print(f"{rohsenow(water).h_fg:.0f}")
    2435410
    """
    corrected = object.__new__(Condensate)  # checked already
    vars(corrected).update(vars(film), h_fg=film.h_fg + 0.68 * film.cp_l * film.delta_t)
    return corrected
