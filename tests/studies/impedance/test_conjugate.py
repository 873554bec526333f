import json
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.integrate import quad, solve_bvp
from scipy.sparse.linalg import spsolve

from pycond.studies.impedance import ConjugatePlateCase, conjugate_plate
from pycond.studies.impedance.classical import CHOICES, classical_rise
from pycond.studies.impedance.conjugate_study import STUDY


def example(name):
    keys = tomllib.loads(STUDY.examples[name])
    del keys["study"]
    return ConjugatePlateCase.from_mapping(keys)


THIRD = example("conjugate-plate")


def two_dimensional(case, refinement):
    """Plate and fluid on one mesh, with no impedance. Returns x and the rises of both faces."""
    start, end = case.heated

    def graded(length):
        return 1e-3 * np.sinh(np.linspace(0, np.arcsinh(length / 1e-3), 28 * refinement + 1))

    half = graded((end - start) / 2)
    x = np.r_[start - graded(1.0)[:0:-1], start + half, end - half[-2:0:-1], end + graded(1.5)]
    depth = 8 * np.sqrt(case.diffusivity * 2.5 / case.velocity)
    face = 6 * refinement
    y = np.r_[case.thickness * (np.linspace(0, 1, face + 1) ** 2 - 1), graded(depth)[1:]]
    solid = np.arange(y.size - 1) < face

    def conduction(nodes, conductivity):
        difference = sparse.diags([-1.0, 1.0], [0, 1], shape=(nodes.size - 1, nodes.size))
        return difference.T @ sparse.diags(conductivity / np.diff(nodes)) @ difference

    def shared(cells):
        return sparse.diags((np.r_[cells, 0] + np.r_[0, cells]) / 2)

    # Second-order upwind slope on an uneven mesh, with a cold fluid upstream of it.
    steps = np.diff(np.r_[3 * x[0] - 2 * x[1], 2 * x[0] - x[1], x])
    near, far = steps[1:], steps[1:] + steps[:-1]
    slope = sparse.diags(
        [1 / near + 1 / far, (-far / near / (far - near))[1:], (near / far / (far - near))[2:]],
        [0, -1, -2],
    )
    widths = shared(np.diff(x))
    carried = case.k_fluid / case.diffusivity * case.velocity
    matrix = (
        sparse.kron(widths, conduction(y, np.where(solid, case.k_wall, case.k_fluid)))
        + sparse.kron(conduction(x, case.k_wall), shared(np.diff(y) * solid))
        + sparse.kron(widths @ slope, shared(carried * np.diff(y) * ~solid))
    )
    heat = np.zeros((x.size, y.size))
    heat[:, 0] = shared(case.flux * np.diff(np.clip(x, start, end))).diagonal()
    field = spsolve(matrix.tocsc(), heat.ravel()).reshape(heat.shape)
    return x, field[:, [face, 0]].T


@pytest.mark.parametrize("name", STUDY.examples)
def test_printed_cases_agree_with_a_two_dimensional_solve(name):
    case = example(name)
    (x, coarse), (_, fine) = two_dimensional(case, 2), two_dimensional(case, 4)
    extrapolated = (4 * fine[:, ::2] - coarse) / 3
    kept = (x >= 0) & (x <= 1.5)
    exact = conjugate_plate(case, x[kept])
    # The claimed millikelvin, on rises of 3 to 19 K.
    np.testing.assert_allclose(exact[:2], extrapolated[:, kept], rtol=0, atol=1e-3)


def test_the_command_meets_the_check_values(cli, tmp_path):
    (tmp_path / "case.toml").write_text(
        'study = "conjugate-plate"\nvelocity = 1\nk_fluid = 0.026\ndiffusivity = 2e-5\n'
        "thickness = 0.01\nk_wall = 10\nflux = 100\nheated = [0.5, 1.0]\nx = [0.5, 0.75, 1.0]\n"
    )
    rises = json.loads(cli("run", "case.toml", "--json").stdout)["interface_rise"]
    # Half a unit of the values' last place.
    np.testing.assert_allclose(rises, [2.9613, 9.6833, 10.7718], rtol=0, atol=5e-5)


@pytest.mark.parametrize("x", [0.2, 0.75, 1.4])
def test_the_leaning_path_equals_the_fourier_integral(x):
    def integrand(root):
        omega = root**2
        gain = THIRD.admittance * np.sqrt(1j * omega) * np.cosh(omega * 0.01)
        gain += 10 * omega * np.sinh(omega * 0.01)
        heater = 100 * 0.5 * np.sinc(0.25 * omega / np.pi) * np.exp(1j * omega * (x - 0.75))
        return 2 * root * (heater / gain).real / np.pi

    expected, error = quad(integrand, 0, 50, limit=2000, epsabs=1e-10, epsrel=1e-10)
    assert conjugate_plate(THIRD, x).interface_rise == pytest.approx(expected, rel=0, abs=2 * error)


def test_all_the_heat_reaches_the_fluid():
    x = np.sinh(np.linspace(-2, 6, 1500))
    passed = np.trapezoid(conjugate_plate(THIRD, x).interface_flux, x)
    assert passed == pytest.approx(100 * 0.5, rel=1e-4, abs=0)  # the trapezoids' own error


def test_a_thin_plate_hands_the_heater_to_the_fluid():
    case = replace(THIRD, thickness=1e-6, k_wall=0.01)
    x = np.array([0.6, 0.9, 1.3])
    bare = np.sqrt(x - 0.5) - np.sqrt(np.maximum(x - 1, 0))
    bare *= 2 / np.sqrt(np.pi) / case.admittance
    # Spreading changes the rise by about (1e-6 m/0.1 m)^(3/2).
    np.testing.assert_allclose(conjugate_plate(case, x)[0], 100 * bare, rtol=1e-6, atol=0)


@pytest.mark.parametrize("choice", CHOICES)
def test_classical_solutions_tend_to_flux_over_h_in_a_thin_plate(choice):
    case = replace(THIRD, thickness=1e-5, k_wall=0.01)
    x = np.array([0.6, 0.9])
    h = {
        "uniform_temperature": 1 / np.sqrt(np.pi * x),
        "uniform_flux": np.sqrt(np.pi / x) / 2,
        "heater_flux": np.sqrt(np.pi / (x - 0.5)) / 2,
    }[choice]
    rise = classical_rise(case, choice, x)
    np.testing.assert_allclose(rise, 1 / (case.admittance * h), rtol=1e-4, atol=0)  # mesh error


def test_a_classical_solution_tends_to_the_fin_equation():
    case = replace(THIRD, thickness=1e-3, k_wall=100.0)

    def fin(s, state):  # over the heater, in s = √(x − start); no heat passes beyond its ends
        rise, carried = state
        return -2 * s * carried / 0.1, 2 * s - case.admittance * np.sqrt(np.pi) * rise

    s = np.linspace(0, np.sqrt(0.5), 30)
    solved = solve_bvp(fin, lambda a, b: [a[1], b[1]], s, np.zeros((2, 30)), tol=1e-7)
    rise = classical_rise(case, "heater_flux", 0.5 + s[3:] ** 2)
    # A fin ignores the drop across the plate, of the order of the Biot number, 2e-4 at most.
    np.testing.assert_allclose(rise, solved.sol(s[3:])[0], rtol=2e-4, atol=0)


def test_the_comparison_reports_each_worst_point():
    result = STUDY.solve(THIRD)
    table = result.classical
    assert result.warnings == ()
    for choice, error, x in zip(table["h"], table["worst_error"], table["at_x"], strict=True):
        there = STUDY.solve(replace(THIRD, x=x)).stations
        found = there[f"rise_{choice}"][0] - there["interface_rise"][0]
        assert error == pytest.approx(found, rel=1e-6, abs=0)  # the meshes may end differently
    assert np.abs(table["percent_of_peak"]).min() > 40


def test_a_heater_near_the_leading_edge_is_flagged():
    assert "goes on upstream" in STUDY.solve(replace(THIRD, heated=(0, 0.5))).warnings[0]
