"""The problem without dimensions, scaled so that the film at the top is of order one.

With x = Rφ, the velocity is u = velocity·φ·w and the film's thickness is δ = length·d.
Heights in the vapour are in units of √(ν_v·R / velocity).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.cylinder.collocation.chebyshev import ChebyshevGrid
from pycond.cylinder.problem import Problem, Profile, Shear

# No ratio of two forces in a real film comes near this, and its square is still a double.
_LARGEST = 1e100


@dataclass(frozen=True)
class Groups:
    """The coefficients of the equations, and the units of their solution."""

    inertia: float  # Ja/Pr = k·ΔT / (μ·h_fg)
    jakob: float  # cp·ΔT / h_fg
    gravity: float  # coefficient of sin φ in the film's momentum equation
    pressure: float  # coefficient of sin φ·cos φ there
    stream: float  # 2U / velocity
    suction: float  # the vapour's stream function at the interface over the film's
    velocity: float  # m/s
    length: float  # m
    nusselt: float  # Nu of a film one `length` thick
    flow: float  # kg/s per metre

    @classmethod
    def of(cls, problem: Problem, shear: Shear) -> "Groups":
        """Raises SolverError if nothing drains the film or the scales are beyond a double."""
        radius, u_inf, delta_t, g, rho_l, rho_v, mu_l, mu_v, k_l, cp_l, h_fg = np.array(problem)
        if g == 0 and u_inf == 0:
            raise SolverError("no-flow", "with no gravity and still vapour the film never drains")
        with np.errstate(all="ignore"):
            inertia = k_l * delta_t / (mu_l * h_fg)
            suction = np.sqrt(inertia * (rho_l / rho_v) * (mu_l / mu_v))
            # The squared speed at which each force alone would drive the film.
            by_gravity = g * (1 - rho_v / rho_l) * radius * inertia
            by_pressure = rho_v / rho_l * (2 * u_inf) ** 2 * inertia
            by_shear = (2 * u_inf * inertia) ** 2 / (1 + inertia)
            if shear == "two-phase":
                by_shear += (2 * u_inf) ** 2 * (inertia / suction) ** (4 / 3)
            squared = (by_gravity + by_pressure + by_shear) / (1 + inertia)
            velocity = np.sqrt(squared)
            length = np.sqrt(mu_l / rho_l * radius * inertia / velocity)
            forces = by_gravity / squared, by_pressure / squared, 2 * u_inf / velocity
            units = velocity, length, 2 * radius / length, rho_l * velocity * length
            jakob = cp_l * delta_t / h_fg
        if not (
            all(1 / _LARGEST < value < _LARGEST for value in (inertia, suction, *units))
            and all(0 <= value < _LARGEST for value in (jakob, *forces))
        ):
            raise SolverError("out-of-range", "the inputs are too far from those of any real film")
        return cls(*map(float, (inertia, jakob, *forces, suction, *units)))

    def profile(
        self, degrees: int, grid: ChebyshevGrid, d: float, w: Floats, theta: Floats
    ) -> Profile:
        """The film at one angle, in SI."""
        speed = self.velocity * math.radians(degrees) * w
        speed[0] = 0.0
        temperature = np.concatenate([[0.0], theta[1:-1], [1.0]])
        return Profile(degrees, self.length * d * grid.nodes, speed, temperature)


class RoughTop(NamedTuple):
    """A first guess at φ = 0, for Newton's method: a parabola in the film, a decay above it."""

    d: float
    w: Floats
    vapour_thickness: float
    v: Floats


def rough_top(groups: Groups, shear: Shear, film: ChebyshevGrid, vapour: ChebyshevGrid) -> RoughTop:
    """Bisect on the thickness until the parabola carries away what conduction condenses."""
    low, high = 1e-3, 1e3
    for _ in range(30):
        d = math.sqrt(low * high)
        # d·w_mean = 1/d, so the mean velocity is 1/d² and its inertia is known.
        curvature = (groups.gravity + groups.pressure) * d**2 / (1 + groups.inertia)
        thickness = 1 / math.hypot(groups.suction / d, math.sqrt(groups.stream + 1 / d**2))
        drag = groups.inertia
        if shear == "two-phase":
            drag *= d / (groups.suction * thickness)
        surface = (curvature / 2 + drag * groups.stream) / (1 + drag)
        low, high = (d, high) if (surface / 2 + curvature / 12) * d**2 < 1 else (low, d)
    w = surface * film.nodes + curvature / 2 * film.nodes * (1 - film.nodes)
    v = groups.stream + (surface - groups.stream) * np.exp(-vapour.nodes)
    return RoughTop(d, w, thickness, v)
