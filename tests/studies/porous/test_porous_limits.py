"""The march against solutions that share no code with it."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import simpson, solve_bvp, solve_ivp
from scipy.optimize import brentq

from pycond.studies.porous import solve
from pycond.studies.porous.examples import baseline

corrected = partial(baseline, model="corrected", density_ratio=6e-4)


def outlet(result):
    rows = result.profiles["x"] == 1
    return (result.profiles[name][rows] for name in ("y", "u", "theta"))


def weight(case):
    return case.reynolds / case.aspect**2 * (1 - case.density_ratio) / case.froude


def conduction(case):
    return case.jakob * case.aspect**2 / (case.reynolds * case.prandtl)


@pytest.mark.parametrize("density_ratio", [1, 0.1])
def test_the_published_closure_meets_its_closed_form(density_ratio):
    case = baseline(density_ratio=density_ratio)
    along, layer = solve(case).stations, 2.9 * 2e-3
    film = np.sqrt(layer**2 + 2 * conduction(case) * along["x"] / density_ratio) - layer
    # The closed form leaves out Ja·u/(ρv/ρl), which is 4e-4 here.
    assert_allclose(along["delta"][-1] - 2e-3, film[-1], rtol=4e-4, atol=0)
    # Upstream, the two first-order steps that start the march leave a tenth of a step.
    assert_allclose(along["delta"] - 2e-3, film, rtol=4e-4, atol=film[0] / 10)


@pytest.mark.parametrize("coating", [0, 2e-3, 0.05])
@pytest.mark.parametrize("viscosity_ratio", [1e-7, 1])
def test_a_tight_coating_meets_the_closed_form_and_a_bare_wall_nusselts(coating, viscosity_ratio):
    case = corrected(coating=coating, viscosity_ratio=viscosity_ratio)
    result, layer = solve(case), 2.9 * coating
    along = {name: column[result.stations["x"] > 0.01] for name, column in result.stations.items()}
    film = np.array(
        [
            brentq(lambda s, target=target: s**4 / 4 + layer * s**3 / 3 - target, 0, 1)
            for target in conduction(case) / weight(case) * along["x"]
        ]
    )
    assert_allclose(along["delta"] - coating, film, rtol=0.005, atol=0)
    assert_allclose(along["nu"], 1 / (film + layer), rtol=0.005, atol=0)
    mean = weight(case) * film[-1] ** 3 / 3 / conduction(case)
    assert_allclose(result.nu_mean, mean, rtol=0.005, atol=0)


def brinkman(case, film, y):
    """The exact velocity of a Brinkman layer under a shear-free film, in decaying exponentials."""
    depth, viscosity = case.coating, 1 / case.viscosity_ratio
    rate, seepage = np.sqrt(case.darcy / viscosity), weight(case) / case.darcy
    far = np.exp(-rate * depth)
    shear = weight(case) * film / (viscosity * rate)
    wall, top = np.linalg.solve([[1, far], [-far, 1]], [-seepage, shear])
    inside, above = np.minimum(y, depth), np.maximum(y - depth, 0)
    layer = seepage + wall * np.exp(-rate * inside) + top * np.exp(rate * (inside - depth))
    return layer + weight(case) * above * (film - above / 2)


@pytest.mark.parametrize("darcy", [1e2, 1e4, 1e6, 1e8, 1e10, 1e12])
@pytest.mark.parametrize("viscosity_ratio", [0.01, 1, 10])
def test_the_exact_two_layer_velocity_profile(darcy, viscosity_ratio):
    case = corrected(darcy=darcy, viscosity_ratio=viscosity_ratio, forchheimer=0)
    result = solve(case)
    y, u, _ = outlet(result)
    # Node by node, so the slow coating counts too. The exact profile has no inertia: Ja/Pr = 5e-5.
    assert_allclose(u[1:], brinkman(case, result.film_out, y[1:]), rtol=2e-4, atol=0)


def test_a_draining_coating_against_the_integrated_lubrication_equation():
    case = corrected(coating=0.05, darcy=1e4, viscosity_ratio=1, forchheimer=0, jakob=1e-5)

    def flow(film):
        layers = np.linspace(0, 0.05, 401), np.linspace(0.05, 0.05 + film, 3)
        return sum(simpson(brinkman(case, film, y), x=y) for y in layers)

    def distance(film, _):
        return (flow(film * 1.001 + 1e-9) - flow(film * 0.999)) / (0.002 * film + 1e-9)

    result = solve(case)
    reached = solve_ivp(
        lambda s, x: distance(s, x) * (s + 2.9 * 0.05) / conduction(case),
        (1e-9, result.film_out),
        [0.0],
        rtol=1e-7,
    )
    # 200 second-order steps, and Ja = 1e-5 left out.
    assert_allclose(reached.y[0, -1], 1, rtol=5e-4, atol=0)
    assert_allclose(result.flow_inlet, flow(1e-12), rtol=1e-6, atol=0)


def test_form_drag_against_a_collocation_solution():
    case = corrected(coating=0.05, darcy=1e3, viscosity_ratio=1, forchheimer=200, jakob=1e-6)
    result = solve(case)
    y, u, _ = outlet(result)
    drag = case.reynolds / case.aspect * 200 * np.sqrt(1e3)
    exact = solve_bvp(
        lambda _, f: [f[1], 1e3 * f[0] + drag * f[0] ** 2 - weight(case)],
        lambda wall, top: [wall[0], top[1] - weight(case) * result.film_out],
        y[:51],
        np.zeros((2, 51)),
        tol=1e-8,
        max_nodes=10_000,
    )
    assert exact.success
    assert drag * u[50] > 1e3, "form drag must outweigh Darcy's"
    # Second order on 50 cells.
    assert_allclose(u[1:51], exact.sol(y[1:51])[0], rtol=1e-3, atol=0)


@pytest.mark.parametrize(("jakob", "prandtl"), [(0.1, 0.01), (1, 1), (1, 100)])
def test_inertia_and_convection_against_the_similarity_solution(jakob, prandtl):
    """With η = c·y/x^¼: f‴ + 3ff″ − 2f′² + 1 = 0, θ″ + 3Pr·fθ′ = 0, and Ja·θ′ = 3Pr·f on top."""

    def slopes(_, state, edge):
        f, f1, f2, _, theta1 = state
        return edge * np.array(
            [f1, f2, 2 * f1**2 - 3 * f * f2 - 1, theta1, -3 * prandtl * f * theta1]
        )

    def ends(wall, top, _):
        return [
            wall[0],
            wall[1],
            wall[3],
            top[2],
            top[3] - 1,
            jakob * top[4] - 3 * prandtl * top[0],
        ]

    share, edge = np.linspace(0, 1, 30), (jakob / prandtl) ** 0.25
    guess = [edge**3 * share**2 / 3, edge**2 * share / 2, edge * (1 - share), share, share * 0 + 1]
    exact = solve_bvp(slopes, ends, share, guess, p=[edge], tol=1e-7)
    assert exact.success

    case = corrected(coating=0, jakob=jakob, prandtl=prandtl, aspect=5)
    result = solve(case)
    scale = (weight(case) * case.reynolds / case.aspect**2 / 4) ** 0.25
    assert abs(exact.y[4, 0] * edge - 1) > 0.05, "Nusselt's theory must miss this flux"
    # Second order on 50 cells.
    assert_allclose(result.delta_out, exact.p[0] / scale, rtol=1e-3, atol=0)
    assert_allclose(result.nu_out, exact.y[4, 0] * scale, rtol=1e-3, atol=0)


def test_an_open_coating_of_pure_liquid_is_part_of_the_film():
    """Inertia and convection in the coating: the film then grows like one begun upstream."""
    liquid = {"jakob": 0.5, "prandtl": 0.5, "aspect": 5, "conductivity_ratio": 1, "porosity": 1}
    bare = solve(corrected(coating=0, **liquid))
    depth = bare.delta_out / 5
    coated = solve(corrected(coating=depth, darcy=0, viscosity_ratio=1, **liquid))
    # δ⁴ is linear in X. The inlet's profiles differ, over a length of (1/5)⁴ = 0.0016.
    assert_allclose(coated.delta_out**4 - depth**4, bare.delta_out**4, rtol=0.0016, atol=0)


def test_the_heat_through_the_wall_condenses_and_cools_the_flow():
    case = corrected(jakob=0.3, aspect=10, darcy=1e7, viscosity_ratio=1, coating=5e-3)
    result = solve(case)
    y, u, theta = outlet(result)
    x, nu = result.stations["x"], result.stations["nu"]
    heat = conduction(case) * (x[0] * nu[0] + simpson(nu, x=x))
    carried = u * (1 + 0.3 * (1 - theta))
    total = simpson(carried[:51], x=y[:51]) + simpson(carried[50:], x=y[50:])
    assert_allclose(total - result.flow_inlet, heat, rtol=1e-3, atol=0)
