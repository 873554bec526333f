"""The convolutions against finite differences, which share no code and no transform with them."""

import numpy as np
import pytest

from pycond.studies.impedance import (
    GraetzTube,
    PlugPlate,
    PlugTube,
    transient_wall_flux,
    transient_wall_temperature,
    wall_flux,
    wall_temperature,
)

VELOCITY, K, DIFFUSIVITY, RADIUS = 2.0, 0.5, 8e-6, 2e-3  # U·r0²/a = 1 m
FLUID = {"velocity": VELOCITY, "k_fluid": K, "diffusivity": DIFFUSIVITY}
FLOWS = {
    "plate": PlugPlate(**FLUID),
    "plug": PlugTube(radius=RADIUS, **FLUID),
    "graetz": GraetzTube(radius=RADIUS, **FLUID),
}
LENGTH = 0.2
# The accuracy that is claimed, at each point. The absolute part, 1e-5 of the largest value,
# is for points that the heat has not reached.
RTOL, FLOOR = 1e-3, 1e-5


def section(name, cells=150):
    """Conduction matrix, heat capacity and its flow, per unit of wall. Node 0 is the wall."""
    depth, stretch = (4 * RADIUS, 5) if name == "plate" else (RADIUS, 3)
    y = depth * np.sinh(np.linspace(0, stretch, cells + 1)) / np.sinh(stretch)
    faces = np.r_[0, (y[1:] + y[:-1]) / 2, depth]
    r = 1 - faces / RADIUS
    area, volume = (np.ones_like(r), faces) if name == "plate" else (r, -RADIUS * r**2 / 2)
    flow = -RADIUS * (r**2 - r**4 / 2) if name == "graetz" else volume
    difference = np.diff(np.eye(cells + 1), axis=0)
    conduction = difference.T @ np.diag(K * area[1:-1] / np.diff(y)) @ difference
    return conduction, K / DIFFUSIVITY * np.diff(volume), VELOCITY * K / DIFFUSIVITY * np.diff(flow)


def stepper(matrix, imposed):
    """Solves matrix·T = history + flux at the wall, given the flux or the wall's temperature."""
    inverse = np.linalg.inv(matrix)

    def step(history, value):
        free = history @ inverse
        flux = value if imposed == "flux" else (value - free[..., 0]) / inverse[0, 0]
        return free + np.multiply.outer(flux, inverse[0]), flux

    return step


def march(name, imposed, condition, steps=2000):
    """Second-order backward differences in x. Nodes are at half steps, so jumps fall between."""
    conduction, _, flow = section(name)
    dx = LENGTH / steps
    x = (np.arange(steps) + 0.5) * dx
    step = stepper(conduction + np.diag(1.5 * flow / dx), imposed)
    old = older = np.zeros_like(flow)
    rows = []
    for value in condition(x):
        new, flux = step(flow * (2 * old - older / 2) / dx, value)
        old, older = new, old
        rows.append((new[0], flux, flow @ new / flow.sum()))
    return x, *np.transpose(rows)


def march_in_time(name, imposed, condition, nx, nt, cells):
    """The same in x and in t, on unrelated steps. Each diagonal of the (t, x) grid is one solve."""
    conduction, capacity, flow = section(name, cells)
    dx, dt = LENGTH / nx, LENGTH / VELOCITY / nt
    x, t = (np.arange(nx) + 0.5) * dx, (np.arange(nt) + 0.5) * dt
    step = stepper(conduction + np.diag(1.5 * (flow / dx + capacity / dt)), imposed)
    old, older = np.zeros((2, nx + 2, flow.size))
    rise, flux, bulk = np.zeros((3, nt, nx))
    for diagonal in range(nx + nt - 1):
        i = np.arange(max(0, diagonal - nt + 1), min(nx, diagonal + 1))
        n = diagonal - i
        history = flow / dx * (2 * old[i + 1] - older[i] / 2)
        history += capacity / dt * (2 * old[i + 2] - older[i + 2] / 2)
        new = np.zeros_like(old)
        new[i + 2], flux[n, i] = step(history, condition(x[i], t[n]))
        rise[n, i], bulk[n, i] = new[i + 2, 0], new[i + 2] @ flow / flow.sum()
        old, older = new, old
    return x, t, rise, flux, bulk


def assert_agrees(computed, reference):
    assert not np.ma.is_masked(computed)
    floor = FLOOR * np.abs(reference).max()
    np.testing.assert_allclose(np.asarray(computed), reference, rtol=RTOL, atol=floor)


CONDITIONS = {
    "step": lambda x: 1.0 * (x > 0.04),
    "pulse": lambda x: 1.0 * (x > 0.04) * (x < 0.1),
    "wave": lambda x: 1.0 + np.sin(10 * x) ** 2,
}


@pytest.mark.parametrize("imposed", ["flux", "rise"])
@pytest.mark.parametrize("shape", CONDITIONS)
@pytest.mark.parametrize("name", FLOWS)
def test_steady(name, shape, imposed):
    x, rise, flux, bulk = march(name, imposed, CONDITIONS[shape])
    kept = slice(100, None, 200)  # a hundred steps from any jump, where differences converge
    respond = wall_temperature if imposed == "flux" else wall_flux
    wall = respond(FLOWS[name], x[kept], CONDITIONS[shape])
    assert_agrees(wall.wall_rise, rise[kept])
    assert_agrees(wall.flux, flux[kept])
    if name != "plate":
        assert_agrees(wall.bulk_rise, bulk[kept])


@pytest.mark.parametrize("imposed", ["flux", "rise"])
@pytest.mark.parametrize("name", ["plate", "plug"])
def test_smooth_transient(name, imposed):
    def condition(x, t):
        return np.sin(12 * x) ** 2 * np.sin(14 * t) ** 2

    x, t, *coarse = march_in_time(name, imposed, condition, 160, 120, 25)
    _, _, *fine = march_in_time(name, imposed, condition, 480, 360, 75)
    rise, flux, bulk = (9 * np.array(fine)[:, 1::3, 1::3] - coarse) / 8  # Richardson
    rows, columns = slice(23, None, 16), slice(31, None, 16)
    respond = transient_wall_temperature if imposed == "flux" else transient_wall_flux
    wall = respond(FLOWS[name], x[columns], t[rows], condition)
    assert_agrees(wall.wall_rise, rise[rows, columns])
    assert_agrees(wall.flux, flux[rows, columns])
    if name != "plate":
        assert_agrees(wall.bulk_rise, bulk[rows, columns])


def test_the_pulse_of_figure_11():
    def condition(x, t):
        return 1.0 * (x > 0.01) * (x < 0.07) * (t < 0.07 / VELOCITY)

    x, t, rise, _, _ = march_in_time("plug", "flux", condition, 800, 600, 70)
    # Away from the fronts that leave the pulse's corners, which differences smear.
    for place, time in [(0.03, 0.025), (0.06, 0.01), (0.06, 0.045), (0.09, 0.025), (0.15, 0.06)]:
        i, n = np.searchsorted(x, place), np.searchsorted(t, time)
        wall = transient_wall_temperature(FLOWS["plug"], x[i], t[n], condition)
        assert_agrees(wall.wall_rise, rise[n, i])


def test_axial_diffusion():
    """Central differences along a long tube at U·r0/a = 2, upstream of the heater too."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    slowdown = 2 * DIFFUSIVITY / RADIUS / VELOCITY
    conduction, capacity, flow = section("plug", 40)
    dx = RADIUS / 50
    x = (np.arange(-400, 300) + 0.5) * dx
    slope = sparse.diags([-0.5, 0.5], [-1, 1], shape=(x.size, x.size)).tolil()
    curvature = sparse.diags([1.0, -2.0, 1.0], [-1, 0, 1], shape=(x.size, x.size)).tolil()
    slope[-1, -1], curvature[-1, -1] = 0.5, -1  # a level outlet
    matrix = (
        sparse.kron(sparse.eye(x.size), sparse.csr_array(conduction))
        + sparse.kron(slope / dx, sparse.diags(slowdown * flow))
        - sparse.kron(curvature / dx**2, sparse.diags(DIFFUSIVITY * capacity))
    )
    heat = np.zeros((x.size, flow.size))
    heat[:, 0] = (x > 0) & (x < 2 * RADIUS)
    field = spsolve(matrix.tocsc(), heat.ravel()).reshape(heat.shape)

    tube = PlugTube(
        radius=RADIUS, axial_diffusion=True, **FLUID | {"velocity": slowdown * VELOCITY}
    )
    kept = slice(325, 600, 50)
    wall = wall_temperature(tube, [0, 2 * RADIUS], [1, 1], at=x[kept])
    assert_agrees(wall.wall_rise, field[kept, 0])
    assert_agrees(wall.bulk_rise, field[kept] @ flow / flow.sum())
