"""The coefficients of the dimensionless equations, and their solution without inertia.

With x in L, y in A, u in U0, and momentum multiplied by Re·(A/L)²:

    coating   inertia/ε²·(u·∇u) = weight − darcy·u − form_drag·u² + viscosity·u_yy
    film      inertia·(u·∇u)    = weight + u_yy,  with no shear at the surface
    heat      peclet·(u·∇θ)     = conductivity·θ_yy,  conductivity being 1 in the film
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial import Polynomial

from pycond.core.arrays import Floats
from pycond.studies.porous.case import PorousCase


@dataclass(frozen=True, kw_only=True)
class Coefficients:
    coating: float
    inertia: float
    porosity: float
    film_weight: float
    coating_weight: float
    darcy: float
    form_drag: float
    viscosity: float
    conductivity: float
    peclet: float
    jakob: float
    # The published closure puts this times δ where the corrected one has the liquid flow.
    flow_per_thickness: float | None
    surface_velocity: float | None = None  # in place of no shear; only an erratum sets it

    @classmethod
    def of(cls, case: PorousCase) -> Self:
        inertia = case.reynolds / case.aspect**2
        weight = inertia / case.froude
        buoyant = weight * (1 - case.density_ratio)
        return cls(
            coating=case.coating,
            inertia=inertia,
            porosity=case.porosity,
            film_weight=buoyant,
            coating_weight=weight if case.is_published else buoyant,
            darcy=case.darcy,
            form_drag=inertia * case.forchheimer * math.sqrt(case.darcy) * case.aspect,
            viscosity=1 / case.viscosity_ratio,
            conductivity=1 / case.conductivity_ratio,
            peclet=inertia * case.prandtl,
            jakob=case.jakob,
            flow_per_thickness=case.density_ratio if case.is_published else None,
        )

    @property
    def coating_resistance(self) -> float:
        return self.coating / self.conductivity

    def slow_film(self, steps: int) -> tuple[Floats, Floats]:
        """X from 0 to 1, and the film thickness s there if inertia and convection were absent.

        It is evenly spaced in s, which makes it the marching grid and the first guess.
        """
        from scipy.optimize import brentq

        heat_path = Polynomial([self.coating_resistance, 1])
        distance = (self._flow_slope() * heat_path * self.peclet / self.jakob).integ()
        outlet = math.exp(brentq(lambda log: math.log(distance(math.exp(log))), -100, 100))
        thickness = np.linspace(0, outlet, steps + 1)
        x = distance(thickness)
        return x / x[-1], thickness

    def _flow_slope(self) -> Polynomial:
        """How the flow grows with s. In a draining film, that is twice the surface velocity."""
        if self.flow_per_thickness is not None:
            return Polynomial([self.flow_per_thickness])
        weight, coating = self.film_weight, self.coating
        drag = (self.darcy + math.sqrt(self.darcy**2 + 4 * self.form_drag * weight)) / 2
        depth = max(coating * math.sqrt(drag / self.viscosity), 1e-9)
        slip_length = coating / self.viscosity * math.tanh(depth) / depth
        seepage = slip_length * coating * math.tanh(depth / 2) / depth
        return weight * Polynomial([2 * seepage, 2 * slip_length, 1])


Equations = Coefficients  # its released name
