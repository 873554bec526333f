"""Thickness, friction and heat transfer of a laminar, turbulent or mixed boundary layer."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, positive
from pycond.core.case import Case, choice, quantity
from pycond.core.faults import numerical_faults
from pycond.studies.flat_plate.temperature import pohlhausen_gradient
from pycond.studies.flat_plate.velocity import blasius_constants

# The course has one formula for "Pr ≪ 1" and one from 0.6. They are equally wrong near here.
LIQUID_METAL_PRANDTL = 0.05

_TURBULENT = 0.0296  # Cf/2 = Nu_x/(Re_x·Pr^(1/3)) = 0.0296·Re_x^(−1/5)


@dataclass(frozen=True, kw_only=True)
class BoundaryLayer(Case):
    """The laws of a smooth isothermal plate, as functions of Re_x = U·x/ν and Pr.

    All results are dimensionless. The turbulent laws are valid for Re_x from 5e5 to 1e7 and Pr
    from 0.6 to 60. Source: the course notes, chapter 2.

    Parameters
    ----------
    model : {"corrected", "published"}, default "corrected"
        Whether laminar flow follows Blasius and Pohlhausen exactly, or the course's rounded
        formulas. The turbulent laws are the same in both.
    regime : {"mixed", "laminar", "turbulent"}, default "mixed"
        Mixed flow changes abruptly from a laminar layer to a turbulent one that is taken to have
        grown from the leading edge.
    re_transition : float, default 5e5
        The Re_x at which mixed flow changes.

    Examples
    --------
    >>> print(f"{BoundaryLayer(regime='turbulent').mean_friction(1e6):.5f}")
    0.00467
    """

    model: str = choice(("corrected", "published"), "which laminar laws", default="corrected")
    regime: str = choice(("mixed", "laminar", "turbulent"), "state of the flow", default="mixed")
    re_transition: float = quantity("", "Re_x at transition, if mixed", at_least=0, default=5e5)

    @property
    def laminar_limit(self) -> float:
        """The largest Re_x at which the flow is laminar."""
        return {"laminar": math.inf, "turbulent": 0.0, "mixed": self.re_transition}[self.regime]

    def thickness(self, reynolds: ArrayLike) -> Floats:
        """Compute the thickness δ of the layer.

        The turbulent law is that of the one-seventh-power profile; the course gives none.

        Parameters
        ----------
        reynolds : array_like
            U·x/ν, with x the distance from the leading edge.

        Returns
        -------
        numpy.ndarray
            δ/x = 4.91/√Re_x if laminar (5 as published), and 0.37·Re_x^(−1/5) if turbulent.

        Examples
        --------
        >>> BoundaryLayer().thickness([1e4, 1e6]).round(4)
        array([0.0491, 0.0233])
        """
        (re,) = positive(reynolds=reynolds)
        laminar = 5.0 if self.model == "published" else blasius_constants().thickness
        return np.where(re <= self.laminar_limit, laminar / np.sqrt(re), 0.37 * re**-0.2)[()]

    def friction(self, reynolds: ArrayLike) -> Floats:
        """Compute the local friction coefficient.

        Parameters
        ----------
        reynolds : array_like
            U·x/ν, with x the distance from the leading edge.

        Returns
        -------
        numpy.ndarray
            Cf = τ/(ρU²/2) = 0.664/√Re_x if laminar, and 0.0592·Re_x^(−1/5) if turbulent.

        Examples
        --------
        >>> BoundaryLayer().friction([1e4, 1e6]).round(5)
        array([0.00664, 0.00374])
        """
        (re,) = positive(reynolds=reynolds)
        return 2 * self._local(re, self._wall_shear(), 1.0) / re

    def mean_friction(self, reynolds: ArrayLike) -> Floats:
        """Compute the drag coefficient of one face, which is the mean of `friction`.

        Parameters
        ----------
        reynolds : array_like
            U·L/ν, with L the length of the plate.

        Returns
        -------
        numpy.ndarray
            C_D = F/(ρU²·L·b/2), with b the width. It is 1.328/√Re_L if laminar, 0.074·Re_L^(−1/5)
            if turbulent, and 1743/Re_L less than that after a transition at 5e5.

        Examples
        --------
        >>> BoundaryLayer().mean_friction([1e4, 1e6]).round(5)
        array([0.01328, 0.00293])
        """
        (re,) = positive(reynolds=reynolds)
        return 2 * self._integrated(re, self._wall_shear(), 1.0) / re

    @numerical_faults()
    def nusselt(self, reynolds: ArrayLike, prandtl: ArrayLike) -> Floats:
        """Compute the local Nusselt number.

        Parameters
        ----------
        reynolds : array_like
            U·x/ν, with x the distance from the leading edge.
        prandtl : array_like
            The Prandtl number.

        Returns
        -------
        numpy.ndarray
            Nu_x = h·x/k = θ′(0)·√Re_x if laminar, and 0.0296·Re_x^0.8·Pr^(1/3) if turbulent. As
            published, θ′(0) is 0.332·Pr^(1/3), or √(Pr/π) below Pr = 0.05.

        Examples
        --------
        >>> BoundaryLayer().nusselt([1e4, 1e6], 0.7).round(1)
        array([  29.3, 1658.3])
        """
        re, pr = positive(reynolds=reynolds, prandtl=prandtl)
        return self._local(re, self._wall_gradient(prandtl), np.cbrt(pr))

    @numerical_faults()
    def mean_nusselt(self, reynolds: ArrayLike, prandtl: ArrayLike) -> Floats:
        """Compute the Nusselt number of the mean heat transfer coefficient.

        Parameters
        ----------
        reynolds : array_like
            U·L/ν, with L the length of the plate.
        prandtl : array_like
            The Prandtl number.

        Returns
        -------
        numpy.ndarray
            Nu = h̄·L/k. It is 2·θ′(0)·√Re_L if laminar, 0.037·Re_L^0.8·Pr^(1/3) if turbulent, and,
            as published, (0.037·Re_L^0.8 − 871)·Pr^(1/3) after a transition at 5e5.

        Examples
        --------
        >>> BoundaryLayer(model="published").mean_nusselt([1e4, 1e6], 1).round(1)
        array([  66.4, 1463.2])
        """
        re, pr = positive(reynolds=reynolds, prandtl=prandtl)
        return self._integrated(re, self._wall_gradient(prandtl), np.cbrt(pr))

    def _wall_shear(self) -> float:
        return 0.332 if self.model == "published" else blasius_constants().wall_shear

    def _wall_gradient(self, prandtl: ArrayLike) -> Floats:
        if self.model == "corrected":
            return pohlhausen_gradient(prandtl)
        (pr,) = positive(prandtl=prandtl)
        return np.where(pr < LIQUID_METAL_PRANDTL, np.sqrt(pr / np.pi), 0.332 * np.cbrt(pr))

    def _local(self, re: Floats, laminar: Floats | float, turbulent: Floats | float) -> Floats:
        """Nu_x, or Re_x·Cf/2, from its factor in each regime."""
        is_laminar = re <= self.laminar_limit
        factor = np.where(is_laminar, laminar, _TURBULENT * turbulent)
        return factor * re ** np.where(is_laminar, 0.5, 0.8)

    def _integrated(self, re: Floats, laminar: Floats | float, turbulent: Floats | float) -> Floats:
        """The integral of `_local` over ln x, from the leading edge."""
        end: Floats = np.minimum(re, self.laminar_limit)
        after: Floats = np.power(re, 0.8) - np.power(end, 0.8)
        before: Floats = 2 * laminar * np.sqrt(end)
        return before + _TURBULENT / 0.8 * turbulent * after
