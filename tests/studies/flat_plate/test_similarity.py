import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad, solve_bvp, solve_ivp
from scipy.special import erf, gamma

from pycond.core.errors import InputError
from pycond.studies.flat_plate import (
    blasius,
    blasius_constants,
    pohlhausen,
    pohlhausen_gradient,
    pohlhausen_thickness,
)

WALL_SHEAR = 0.33205733621519630


def test_wall_shear_is_right_to_rounding():
    # 64 steps, each adding a few units of 1e-16.
    assert_allclose(blasius_constants().wall_shear, WALL_SHEAR, rtol=0, atol=1e-14)


def test_profile_agrees_with_runge_kutta_on_both_sides_of_the_far_field():
    eta = np.linspace(0, 20, 97)
    other = solve_ivp(
        lambda _, y: [y[1], y[2], -y[0] * y[2] / 2],
        (0, 20), [0, 0, WALL_SHEAR], "DOP853", eta, rtol=1e-13, atol=1e-14,
    ).y  # fmt: skip
    expected = [*other, (eta * other[1] - other[0]) / 2]
    assert_allclose(blasius(eta), expected, rtol=0, atol=1e-10)  # the other's interpolant


def test_thicknesses_are_their_definitions():
    exact = blasius_constants()
    displacement = quad(lambda eta: 1 - blasius(eta).u, 0, 20, epsabs=1e-12)[0]
    momentum = quad(lambda eta: blasius(eta).u * (1 - blasius(eta).u), 0, 20, epsabs=1e-12)[0]
    assert_allclose(
        [exact.displacement, exact.momentum, blasius(exact.thickness).u, blasius(1e300).v],
        [displacement, momentum, 0.99, exact.outflow],
        rtol=0, atol=1e-11,
    )  # fmt: skip


def test_temperature_is_velocity_at_prandtl_one():
    eta = np.linspace(0, 30, 61)
    assert_allclose(pohlhausen(eta, 1), blasius(eta).u, rtol=0, atol=1e-13)


@pytest.mark.parametrize("prandtl", [0.01, 0.7, 7, 300])
def test_temperature_agrees_with_collocation_of_both_equations(prandtl):
    def slopes(_, y):
        return np.array([y[1], y[2], -y[0] * y[2] / 2, y[4], -prandtl * y[0] * y[4] / 2])

    eta = np.linspace(0, 1, 200) ** 3 * max(16, 14 / prandtl**0.5)
    decay = np.exp(-eta)
    other = solve_bvp(
        slopes,
        lambda wall, far: np.array([wall[0], wall[1], wall[3], far[1] - 1, far[3] - 1]),
        eta, np.array([eta - 1 + decay, 1 - decay, decay, 1 - decay, decay]),
        tol=1e-8, max_nodes=20_000,
    )  # fmt: skip
    assert other.success
    assert_allclose(pohlhausen(eta, prandtl), other.sol(eta)[3], rtol=0, atol=1e-8)
    assert_allclose(pohlhausen_gradient(prandtl), other.y[4, 0], rtol=1e-8, atol=0)


@pytest.mark.parametrize("prandtl", [1e-6, 1e-12, 1e-300])
def test_small_prandtl_limit_is_plug_flow(prandtl):
    # The layer is displaced by δ*, which changes the result by δ*·√(Pr/π); the next term is O(Pr).
    plug = np.sqrt(prandtl / np.pi)
    expected = plug * (1 - blasius_constants().displacement * plug)
    assert_allclose(pohlhausen_gradient(prandtl), expected, rtol=2 * prandtl + 1e-14, atol=0)
    z = np.array([0.3, 1, 2])
    assert_allclose(
        pohlhausen(2 * z / prandtl**0.5, prandtl), erf(z), rtol=0, atol=plug * 2 + 1e-14
    )


@pytest.mark.parametrize("prandtl", [1e3, 1e6, 1e12, 1e300])
def test_large_prandtl_limit_is_linear_shear(prandtl):
    # The η⁵ term of f gives the factor 1 − 1/(45·Pr); the next is O(1/Pr²).
    expected = np.cbrt(WALL_SHEAR * prandtl / 12) / gamma(4 / 3) * (1 - 1 / 45 / prandtl)
    assert_allclose(pohlhausen_gradient(prandtl), expected, rtol=prandtl**-2 + 1e-13, atol=0)


def test_wall_flux_equals_the_heat_carried_downstream():
    for prandtl in (0.05, 20):
        eta = np.linspace(0, 80, 16_001)
        carried = prandtl / 2 * np.trapezoid(blasius(eta).u * (1 - pohlhausen(eta, prandtl)), eta)
        # The trapezoid's error is h²/12 times the slope at the wall, Pr·f″(0)/2.
        assert_allclose(pohlhausen_gradient(prandtl), carried, rtol=0, atol=1e-5)


def test_thermal_thickness_at_every_prandtl_number():
    prandtl = np.array([5e-324, *np.logspace(-300, 300, 13), *np.logspace(-3, 3, 25), 1.7e308])
    assert_allclose(pohlhausen(pohlhausen_thickness(prandtl), prandtl), 0.99, rtol=0, atol=1e-12)


def test_arguments_broadcast_and_scalars_stay_scalars():
    grid = pohlhausen([[0], [1], [1e308]], [1e-300, 1, 1e300])
    assert grid[0].tolist() == [0, 0, 0]
    assert_allclose(grid[2], 1, rtol=1e-15, atol=0)
    assert isinstance(pohlhausen(1, 2), float)
    assert all(isinstance(value, float) for value in blasius(1))
    assert pohlhausen_thickness([]).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: blasius([1, -1]), "eta must be at least 0"),
        (lambda: blasius(np.nan), "eta must be finite"),
        (lambda: pohlhausen(1, 0), "prandtl must be above 0"),
        (lambda: pohlhausen([1, 2], [1, 2, 3]), r"eta \(2,\), prandtl \(3,\)"),
        (lambda: pohlhausen_gradient("air"), "prandtl must be a real number"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
