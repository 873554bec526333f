"""Momentum and heat across the coating and the film at one station, on the mapped coordinate η.

On lines of constant η, u·∇φ = u·∂φ/∂X − (∂ψ/∂X)·∂φ/∂y, where ψ is the flow below the line.
Within a cell the velocity is the exact solution of Brinkman's equation, so the boundary layers
of a tight coating, of thickness √K, need no nodes of their own.
"""

from typing import NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.studies.porous.equations import Coefficients


class Upstream(NamedTuple):
    """What a backward difference subtracts: ∂φ/∂X = (φ − upstream.φ)/(X − upstream.x)."""

    x: float
    u: Floats
    theta: Floats
    psi: Floats  # at the middle of each cell
    heat: float  # the quantity that the closure differentiates


def stream_function(cell_flows: Floats) -> Floats:
    psi: Floats = cell_flows.cumsum() - cell_flows / 2
    return psi


class Layers:
    """Nodes run from the wall to the free surface. Coefficients belong to the cells between."""

    def __init__(self, equations: Coefficients, intervals: int) -> None:
        from scipy.linalg.lapack import dgtsv

        self._solve_banded = dgtsv
        self.equations, self.intervals = equations, intervals
        self.coated = intervals if equations.coating else 0  # the interface's node
        crowded = (1 - np.cos(np.linspace(0, np.pi, self.coated + 1))) / 2
        self.eta = np.append(crowded[:-1], np.linspace(1, 2, intervals + 1))
        in_coating = self.eta[1:] <= 1

        def by_layer(coating: Floats | float, film: Floats | float) -> Floats:
            return np.where(in_coating, coating, film)

        self._fixed_widths = by_layer(equations.coating * np.diff(self.eta), 0.0)
        self._film_widths = by_layer(0.0, np.diff(self.eta))
        self._inertia = equations.inertia * by_layer(equations.porosity**-2, 1.0)
        self._weight = by_layer(equations.coating_weight, equations.film_weight)
        self._darcy = by_layer(equations.darcy, 0.0)
        self._form_drag = by_layer(equations.form_drag, 0.0)
        self._viscosity = by_layer(equations.viscosity, 1.0)
        self._conductivity = by_layer(equations.conductivity, 1.0)

    def widths(self, thickness: float) -> Floats:
        return self._fixed_widths + thickness * self._film_widths

    def velocity(
        self, widths: Floats, u: Floats, means: Floats, upstream: Upstream, dx: float
    ) -> tuple[Floats, Floats]:
        """Improved nodal velocities and cell means, by linearising about `u` and `means`."""
        speed = np.abs(means)
        drag = self._darcy + 2 * self._form_drag * speed
        force = self._weight + self._form_drag * speed * means
        # Cell widths in Brinkman lengths. The floor keeps the drag-free limit finite.
        depth = np.maximum(widths * np.sqrt(drag / self._viscosity), 1e-9)
        tanh = np.tanh(depth / 2)
        reach = widths * tanh / depth
        coupling = self._viscosity / widths * depth * (1 - tanh**2) / (2 * tanh)

        inertia = reach * self._inertia / dx
        mass = _at_nodes(inertia)
        slope = np.maximum(2 * u - upstream.u, np.abs(u))  # Newton's, unless the flow is slowing
        suction = inertia * (stream_function(widths * means) - upstream.psi) / widths
        right = _at_nodes(reach * force) + mass * (slope * u - np.abs(u) * (u - upstream.u))
        own = _at_nodes(reach * drag) + mass * slope
        new = self._solve(coupling, suction, own, right, self.equations.surface_velocity)

        # The bulge of the profile between two nodes, under the force less the inertia.
        lost = np.abs(new) * (new - upstream.u)
        net = force - self._inertia / dx * (lost[1:] + lost[:-1]) / 2
        net += suction / reach * np.diff(new)
        bulge = np.where(depth < 1e-2, 1 / 12 - depth**2 / 120, (1 - 2 * tanh / depth) / depth**2)
        means = reach / widths * (new[1:] + new[:-1]) + net * bulge * widths**2 / self._viscosity
        return new, means

    def temperature(self, widths: Floats, flows: Floats, upstream: Upstream, dx: float) -> Floats:
        rate = self.equations.peclet / (2 * dx)
        capacity = _at_nodes(rate * np.abs(flows))
        suction = rate * (stream_function(flows) - upstream.psi)
        conductance = self._conductivity / widths
        return self._solve(conductance, suction, capacity, capacity * upstream.theta, 1.0)

    def wall_flux(self, widths: Floats, theta: Floats) -> float:
        return float(self._conductivity[0] * theta[1] / widths[0])

    def _solve(
        self, coupling: Floats, suction: Floats, own: Floats, right: Floats, surface: float | None
    ) -> Floats:
        """Zero at the wall, and `surface` or no flux at the other end."""
        # Central differences, blending into upwind ones where convection rules.
        coupling = np.sqrt(np.hypot(coupling**2, suction**2))
        upper, lower = -coupling - suction, suction - coupling
        diagonal = own[1:] - lower
        diagonal[:-1] -= upper[1:]
        if surface is not None:
            lower[-1], right[-1] = 0.0, surface * diagonal[-1]
        *_, values, singular = self._solve_banded(lower[1:], diagonal, upper[1:], right[1:])
        return np.concatenate([[np.nan if singular else 0.0], values])


def _at_nodes(cells: Floats) -> Floats:
    """Each node's sum over the one or two cells that touch it."""
    return np.convolve(cells, (1.0, 1.0))
