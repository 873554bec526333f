"""The boundary-layer equations, collocated across the film and the vapour layer.

A state y holds w and θ at the film's nodes, the thickness d, and v, the vapour's counterpart of w.
Its rate is φ·∂y/∂φ, written with a dot. A prime is a derivative across a layer of thickness l,
and Q = ∂ψ/∂φ is the inflow through a grid line. Each of w, θ and v then obeys

    a″ + c·(l·Q·a′ − l²·w·(n·a + ȧ)) + l²·force = 0

where n is 1 for a velocity and 0 for θ, and c is Ja/Pr, Ja and 1 in turn.
Every array has one row for each angle.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.cylinder.collocation.chebyshev import ChebyshevGrid
from pycond.cylinder.collocation.groups import Groups


class Setting(NamedTuple):
    """What is imposed at each angle, as columns."""

    force: Floats  # on the film
    stream: Floats  # v outside the vapour layer
    stream_rate: Floats
    height: Floats  # unit of the vapour's grid
    height_rate: Floats


@dataclass(frozen=True)
class _Layer:
    """The flow in one layer."""

    grid: ChebyshevGrid
    thickness: Floats
    thickness_rate: Floats
    speed: Floats
    inflow: Floats

    @classmethod
    def of(
        cls,
        grid: ChebyshevGrid,
        size: Floats,
        size_rate: Floats,
        w: Floats,
        rate: Floats,
        base: Floats,
    ) -> "_Layer":
        inflow = base + ((size + size_rate) * w + size * rate) @ grid.integral.T
        return cls(grid, size, size_rate, w, inflow)

    def transport(self, c: float, a: Floats, change: Floats) -> Floats:
        """a″ + c·(l·Q·a′ − l²·w·change)."""
        across = self.inflow * (a @ self.grid.first.T)
        along = self.thickness * self.speed * change
        return a @ self.grid.second.T + c * self.thickness * (across - along)

    def by_field(self, c: float) -> Floats:
        """The derivative of `transport` by a."""
        return self.grid.second + (c * self.thickness * self.inflow)[..., None] * self.grid.first

    def by_change(self, c: float) -> Floats:
        return _diagonal(-c * self.thickness**2 * self.speed)

    def by_speed(self, c: float, change: Floats) -> Floats:
        return _diagonal(-c * self.thickness**2 * change)

    def by_inflow(self, c: float, a: Floats) -> Floats:
        return (c * self.thickness * (a @ self.grid.first.T))[..., None]

    def by_thickness(self, c: float, a: Floats, change: Floats) -> Floats:
        return c * (
            self.inflow * (a @ self.grid.first.T) - 2 * self.thickness * self.speed * change
        )


class Equations:
    """The residual and its derivatives. With no vapour grid, the shear is the asymptotic one."""

    def __init__(self, groups: Groups, film: ChebyshevGrid, vapour: ChebyshevGrid | None) -> None:
        self.groups, self.film, self.vapour = groups, film, vapour
        n = film.size
        self.size = 2 * n + 1 + (vapour.size if vapour else 0)
        self.w, self.theta = slice(0, n), slice(n, 2 * n)
        self.d, self.v = slice(2 * n, 2 * n + 1), slice(2 * n + 1, self.size)

    def scale(self, y: Floats) -> Floats:
        """The size against which an error in each unknown is measured."""
        scale = np.ones_like(y)
        for part in (self.w, self.d, self.v):
            scale[..., part] = np.abs(y[..., part]).max(axis=-1, keepdims=True, initial=0)
        return scale

    def nusselt(self, y: Floats) -> Floats:
        slope = y[:, self.theta] @ self.film.first[0]
        return np.asarray(self.groups.nusselt * slope / y[:, self.d.start])

    def residual(self, y: Floats, rate: Floats, at: Setting) -> Floats:
        groups, surface = self.groups, self.film.first[-1]
        w, theta, d, v = y[:, self.w], y[:, self.theta], y[:, self.d], y[:, self.v]
        film = self._film_layer(y, rate)
        momentum = film.transport(groups.inertia, w, w + rate[:, self.w]) + d**2 * at.force
        energy = film.transport(groups.jakob, theta, rate[:, self.theta])
        momentum[:, 0], energy[:, 0], energy[:, -1] = w[:, 0], theta[:, 0], theta[:, -1] - 1
        condensation = d * film.inflow[:, -1:] - theta @ surface[:, None]
        if self.vapour is None:
            drag = groups.inertia * (theta @ surface) * (at.stream[:, 0] - w[:, -1])
            momentum[:, -1] = w @ surface - drag
            return np.hstack([momentum, energy, condensation])
        coupling = groups.inertia / groups.suction * (d / at.height)[:, 0]
        momentum[:, -1] = w @ surface - coupling * (v @ self.vapour.first[0])
        outer = self._vapour_layer(self.vapour, y, rate, at).transport(1.0, v, v + rate[:, self.v])
        outer += at.height**2 * at.stream * (at.stream + at.stream_rate)
        outer[:, 0], outer[:, -1] = v[:, 0] - w[:, -1], v[:, -1] - at.stream[:, 0]
        return np.hstack([momentum, energy, condensation, outer])

    def jacobians(self, y: Floats, rate: Floats, at: Setting) -> Floats:
        """The residual's derivatives by y and by its rate, stacked: (2, angle, row, column)."""
        both = np.zeros((2, len(y), self.size, self.size))
        by_y, by_rate = both
        film = self._film_layer(y, rate)
        d, last = self.d.start, self.w.stop - 1
        surface = self.film.first[-1]

        inflow = np.zeros((2, len(y), self.film.size, self.size))
        inflow[..., self.w] = _inflow_by_speed(film)
        inflow[1, ..., d] = film.speed @ self.film.integral.T
        inflow[0, ..., d] = inflow[1, ..., d] + rate[:, self.w] @ self.film.integral.T
        for part, c, n in ((self.w, self.groups.inertia, 1), (self.theta, self.groups.jakob, 0)):
            a = y[:, part]
            change = n * a + rate[:, part]
            both[:, :, part] = film.by_inflow(c, a) * inflow
            by_y[:, part, part] += film.by_field(c) + n * film.by_change(c)
            by_rate[:, part, part] += film.by_change(c)
            by_y[:, part, self.w] += film.by_speed(c, change)
            by_y[:, part, d] += film.by_thickness(c, a, change) + 2 * n * film.thickness * at.force
        both[:, :, d] = film.thickness * inflow[:, :, -1]
        by_y[:, d, d] += film.inflow[:, -1]
        by_y[:, d, self.theta] -= surface

        fixed = [0, self.theta.start, self.theta.stop - 1]
        both[:, :, last] = 0
        by_y[:, last, self.w] = surface
        if self.vapour is None:
            by_y[:, last, last] += self.groups.inertia * (y[:, self.theta] @ surface)
            slip = at.stream - film.speed[:, -1:]
            by_y[:, last, self.theta] = -self.groups.inertia * slip * surface
        else:
            v = y[:, self.v]
            layer = self._vapour_layer(self.vapour, y, rate, at)
            by_inflow = layer.by_inflow(1.0, v)
            by_flux = by_inflow * self.groups.suction / film.thickness[..., None]
            by_y[:, self.v, self.theta] = by_flux * surface
            by_y[:, self.v, d] = -by_flux[..., 0] * (y[:, self.theta] @ surface / y[:, d])[:, None]
            both[:, :, self.v, self.v] = by_inflow * _inflow_by_speed(layer) + layer.by_change(1.0)
            by_y[:, self.v, self.v] += layer.by_field(1.0) + layer.by_speed(
                1.0, v + rate[:, self.v]
            )
            coupling = self.groups.inertia / self.groups.suction / at.height
            by_y[:, last, self.v] = -coupling * film.thickness * self.vapour.first[0]
            by_y[:, last, d] = -coupling[:, 0] * (v @ self.vapour.first[0])
            fixed += [self.v.start, self.size - 1]
        both[:, :, fixed] = 0
        by_y[:, fixed, fixed] = 1
        if self.vapour is not None:
            by_y[:, self.v.start, last] = -1
        return both

    def _film_layer(self, y: Floats, rate: Floats) -> _Layer:
        d, w = self.d, self.w
        return _Layer.of(self.film, y[:, d], rate[:, d], y[:, w], rate[:, w], np.zeros(1))

    def _vapour_layer(self, grid: ChebyshevGrid, y: Floats, rate: Floats, at: Setting) -> _Layer:
        # From the heat flux, which a guess gets right, and not from the film's equal inflow.
        flux = y[:, self.theta] @ self.film.first[-1:].T / y[:, self.d]
        condensing = self.groups.suction * flux
        return _Layer.of(grid, at.height, at.height_rate, y[:, self.v], rate[:, self.v], condensing)


def _inflow_by_speed(layer: _Layer) -> Floats:
    """The derivatives of Q by the layer's velocity and by that velocity's rate."""
    factors = np.stack([layer.thickness + layer.thickness_rate, layer.thickness])
    return np.asarray(factors[..., None] * layer.grid.integral)


def _diagonal(rows: Floats) -> Floats:
    return rows[..., None] * np.eye(rows.shape[-1])
