"""Gaddis' expansion about the top of the tube.

Equation numbers are those of Lounici (1991), section II.2.2.
The film's stream function is φ·F, the vapour's φ·f and the thickness b, each a series in φ²,
as is θ. Both layers are measured in film thicknesses. The unknowns are F′, θ, b and f′ at the
nodes. The first term is nonlinear; each later one solves a linear problem driven by those before.
"""

from dataclasses import dataclass
from math import factorial

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import SolverError
from pycond.cylinder.collocation.chebyshev import ChebyshevGrid, film_grid, vapour_grid
from pycond.cylinder.collocation.groups import Groups, rough_top
from pycond.cylinder.collocation.newton import factorise, newton
from pycond.cylinder.gaddis.series import Series
from pycond.cylinder.problem import Shear


@dataclass(frozen=True)
class Expansion:
    """The unknowns, each as a series. `vapour_slope` has no nodes under asymptotic shear."""

    film_slope: Series  # F′
    theta: Series
    thickness: Series  # b
    vapour_slope: Series  # f′

    @classmethod
    def split(cls, y: Series, film: ChebyshevGrid) -> "Expansion":
        n = film.size
        return cls(y[:n], y[n : 2 * n], y[[2 * n]], y[2 * n + 1 :])


@dataclass(frozen=True)
class _System:
    groups: Groups
    film: ChebyshevGrid
    vapour: ChebyshevGrid | None
    height: float  # unit of the vapour's grid over b

    def residual(self, y: Series, sine: Series, sine_cosine: Series) -> Floats:
        """Each term of each equation, given the series of sin φ / φ and sin φ·cos φ / φ."""
        groups, film, unknowns = self.groups, self.film, Expansion.split(y, self.film)
        slope, theta, b = unknowns.film_slope, unknowns.theta, unknowns.thickness
        stream_function, cube = slope.apply(film.integral), b * b * b
        inflow = stream_function + stream_function.rate()
        shear, gradient = slope.apply(film.first), theta.apply(film.first)

        force = groups.gravity * sine + groups.pressure * sine_cosine
        inertia = groups.inertia * _inertia(slope, shear, inflow, b)
        momentum = slope.apply(film.second) - inertia + cube * force  # (25)
        convection = b * (slope * theta.rate() - inflow * gradient)
        energy = theta.apply(film.second) - groups.jakob * convection  # (60)
        subcooling = (slope - slope * theta).apply(film.integral[-1:])
        enthalpy = stream_function[[-1]] + groups.jakob * subcooling
        balance = gradient[[0]] - b * (enthalpy + enthalpy.rate())  # (76)
        equations = [momentum[1:-1], energy[1:-1], balance, slope[[0]], theta[[0]]]

        outside = groups.stream * (b * sine)
        if self.vapour is None:
            drag = groups.inertia * (b * inflow[[-1]] * (outside - slope[[-1]]))
        else:
            v = unknowns.vapour_slope
            f = groups.suction * stream_function[[-1]] + self.height * v.apply(self.vapour.integral)
            v_shear = v.apply(self.vapour.first / self.height)
            vapour = v.apply(self.vapour.second / self.height**2)
            vapour += groups.stream**2 * (cube * sine_cosine) - _inertia(
                v, v_shear, f + f.rate(), b
            )
            equations += [vapour[1:-1], v[[0]] - slope[[-1]], v[[-1]] - outside]  # (52), (70), (75)
            drag = groups.inertia / groups.suction * v_shear[[0]]  # (72)
        equations += [shear[[-1]] - drag, theta[[-1]]]
        return np.concatenate([equation.terms for equation in equations], axis=-1)

    def term(self, known: Floats) -> Floats:
        """The last term of the residual of the series that has the terms `known`."""
        sine = np.array([[(-1) ** n / factorial(2 * n + 1)] for n in range(len(known))])
        sine_cosine = sine * 4.0 ** np.arange(len(known))[:, None]
        terms = self.residual(Series(known, 2), Series(sine, 2), Series(sine_cosine, 2))
        terms[0, -1] -= 1  # θ = 1 at the interface
        return np.asarray(terms[-1])

    def operator(self, first: Floats, power: int) -> Floats:
        """The matrix through which a term in φ^power enters the residual's term in φ^power."""
        identity = np.eye(len(first))
        trial = Series(np.stack([np.broadcast_to(first, identity.shape), identity]), power)
        one = Series(np.array([[[1.0]], [[0.0]]]), power)
        return np.asarray(self.residual(trial, one, one)[1].T)


def _inertia(slope: Series, shear: Series, inflow: Series, b: Series) -> Series:
    """u·∂u/∂x + v·∂u/∂y, the left side of (25)."""
    return b * (slope * (slope + slope.rate()) - inflow * shear) - b.rate() * slope * slope


@np.errstate(all="ignore")  # overflow leaves terms that are not finite, which are refused
def expand(
    groups: Groups, shear: Shear, order: int, film_degree: int, vapour_degree: int
) -> Expansion:
    """The terms up to φ^(2·order)."""
    film, vapour = film_grid(film_degree), vapour_grid(vapour_degree)
    rough = rough_top(groups, shear, film, vapour)
    two_phase = shear == "two-phase"
    system = _System(groups, film, vapour if two_phase else None, rough.vapour_thickness / rough.d)
    parts = [rough.d * rough.w, film.nodes, np.array([rough.d]), rough.d * rough.v]
    parts = parts if two_phase else parts[:-1]
    sizes = [len(part) for part in parts]
    starts = np.cumsum(sizes) - sizes
    first = newton(
        lambda y: system.term(y[None]),
        lambda y: system.operator(y, 0),
        np.concatenate(parts),
        lambda y: np.repeat(np.maximum.reduceat(np.abs(y), starts), sizes),
        iterations=60,
    )
    if first is None or first[2 * film.size] <= 0:
        raise SolverError("no-start", "no solution was found for the series' first term")
    terms = np.zeros((order + 1, len(first)))
    terms[0] = first
    for n in range(1, order + 1):
        terms[n] = -factorise(system.operator(first, 2 * n))(system.term(terms[: n + 1]))
    if not np.isfinite(terms).all():
        raise SolverError("not-converged", "the series' terms are not finite")
    return Expansion.split(Series(terms, 2), film)
