"""Impedances, kernels and modes against closed forms, arbitrary precision and printed values."""

import math

import mpmath
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import jn_zeros

from pycond.core.errors import InputError
from pycond.core.printed import load, score
from pycond.studies.impedance import (
    LAMINAR,
    TURBULENT,
    Correlation,
    CorrelationPlate,
    GraetzTube,
    PlugPlate,
    PlugTube,
    graetz_modes,
)
from pycond.studies.impedance.errata import ERRATA
from pycond.studies.impedance.modes import plug_modes
from pycond.studies.impedance.printed import GRAETZ, PLUG, recompute

FLUID = {"velocity": 2.0, "k_fluid": 0.5, "diffusivity": 3e-3}
FLOWS = [
    PlugPlate(**FLUID),
    CorrelationPlate(correlation=TURBULENT, prandtl=5.0, **FLUID),
    PlugTube(radius=0.1, **FLUID),
    GraetzTube(radius=0.1, **FLUID),
]
SERIES = {"rtol": 1e-9, "atol": 0}  # the kernels' design accuracy is 1e-10


def test_every_printed_verdict_holds():
    computed = recompute()
    scores = score("impedance", computed)
    assert set(scores["id"]) == set(computed)
    assert scores["holds"].all()
    assert {row.erratum for row in load("impedance")} - {""} <= {item.id for item in ERRATA}


def test_constants_to_more_places_than_printed():
    computed = recompute()
    for name, text in {
        "laminar-flux": "0.52150", "laminar-impedance": "1.69937",
        "turbulent-impedance": "29.018", "turbulent-flux": "0.031641",
        "plug-nu-temperature": "5.783186", "graetz-nu-temperature": "3.656793",
        "graetz-alpha1": "7.313587", "graetz-b1": "5.103108", "graetz-b2": "5.808055",
        "graetz-gamma1": "25.679612", "graetz-gamma2": "83.861755",
    }.items():  # fmt: skip
        assert f"{computed[name]:.{len(text.split('.')[1])}f}" == text


def graetz_solution(p, r=1):
    z = 1j * mpmath.sqrt(p)
    return mpmath.exp(-z * r**2 / 2) * mpmath.hyp1f1(0.5 - z / 4, 1, z * r**2)


def graetz_slope(p):
    return mpmath.diff(lambda r: graetz_solution(p, r), 1)


@pytest.mark.parametrize("n", [1, 2, 12, 13, 100])
@pytest.mark.parametrize("wall", ["flux", "temperature"])
def test_graetz_modes_against_arbitrary_precision(wall, n):
    eigenvalues, residues = graetz_modes(n, wall)
    vanishing, other = graetz_solution, graetz_slope
    if wall == "flux":
        vanishing, other = other, vanishing
    with mpmath.workdps(30):
        p = -mpmath.mpf(eigenvalues[-1])
        rate = mpmath.diff(vanishing, p)
        assert abs(vanishing(p) / rate / p) < 1e-13  # Newton's step to the true root
        expected = (other(p) / rate / (1 if wall == "flux" else p)).real
    assert residues[-1] == pytest.approx(float(expected), rel=1e-11, abs=0)


@pytest.mark.parametrize(("wall", "offset"), [("flux", 4 / 3), ("temperature", -4 / 3)])
def test_no_graetz_mode_is_skipped(wall, offset):
    roots = np.sqrt(graetz_modes(20_000, wall).eigenvalues)
    np.testing.assert_allclose(roots, 4 * np.arange(1, 20_001) + offset, rtol=0, atol=0.3)


@pytest.mark.parametrize(("wall", "order"), [("flux", 1), ("temperature", 0)])
def test_plug_modes_are_bessel_zeros(wall, order):
    found = plug_modes(np.arange(1.0, 101), wall).eigenvalues
    np.testing.assert_allclose(found, jn_zeros(order, 100) ** 2, rtol=1e-14, atol=0)


@pytest.mark.parametrize("p", [0.01, 3, 200j, 4e4 + 3e4j, -50, -9e4 + 10j])
def test_graetz_impedance_is_the_hypergeometric_ratio(p):
    with mpmath.workdps(30):
        expected = complex(graetz_solution(p) / graetz_slope(p) - 4 / mpmath.mpc(p))
    np.testing.assert_allclose(GRAETZ.impedance(p / 2), expected, **SERIES)


@pytest.mark.parametrize("flow", FLOWS, ids=lambda flow: type(flow).__name__)
def test_the_kernel_transforms_to_the_impedance(flow):
    x = np.exp(np.arange(-82, 6, 0.2))  # trapezoids in ln x
    transform = 0.2 * np.sum(x * flow.kernel(x) * np.exp(-1.5 * x))
    # The part below the first x is e^(−82/5) = 8e-8 of the turbulent kernel's.
    np.testing.assert_allclose(transform, flow.impedance(1.5), rtol=2e-7, atol=0)


def test_the_two_sided_kernel_transforms_to_the_impedance():
    tube = PlugTube(radius=0.003, axial_diffusion=True, **FLUID)
    x = np.exp(np.arange(-40, 0, 0.1))
    both = tube.kernel(x) * np.exp(-200j * x) + tube.kernel(-x) * np.exp(200j * x)
    np.testing.assert_allclose(0.1 * np.sum(x * both), tube.impedance(200j), **SERIES)


@pytest.mark.parametrize("x", [1e-5, 1e-3, 0.1])
def test_plug_nusselt_numbers_against_plain_sums(x):
    heating, cooling = jn_zeros(1, 700) ** 2, jn_zeros(0, 700) ** 2
    at_flux = 1 / (1 / 8 - np.sum(np.exp(-heating * x) / heating))
    at_temperature = np.sum(np.exp(-cooling * x)) / np.sum(np.exp(-cooling * x) / cooling)
    np.testing.assert_allclose(2 * PLUG.h_uniform_flux(x), at_flux, **SERIES)
    np.testing.assert_allclose(2 * PLUG.h_uniform_temperature(x), at_temperature, **SERIES)


def test_the_graetz_entrance_meets_leveque():
    x, shear = 1e-24, 4.0  # the next term is smaller by x^⅓ = 1e-8
    scale = (shear / (9 * x)) ** (1 / 3)
    limits = [scale / math.gamma(4 / 3), scale * math.gamma(2 / 3)]
    found = [GRAETZ.h_uniform_temperature(x), GRAETZ.h_uniform_flux(x)]
    np.testing.assert_allclose(found, limits, rtol=1e-7, atol=0)


def test_axial_diffusion_vanishes_at_a_high_peclet_number():
    keys = FLUID | {"radius": 0.1, "velocity": 3000.0}  # Pe = 1e5, and the effect is as 1/Pe²
    with_it, without = PlugTube(axial_diffusion=True, **keys), PlugTube(**keys)
    np.testing.assert_allclose(with_it.h_uniform_flux(100), without.h_uniform_flux(100), 1e-6, 0)


@pytest.mark.parametrize("flow", [FLOWS[0], FLOWS[2]], ids=["plate", "tube"])
def test_time_enters_the_impedance_as_a_delay(flow):
    def delayed(root):
        return 2 * root * flow.kernel(root**2) * math.exp(-1.5 * root**2 - 4 * root**2 / 2.0)

    np.testing.assert_allclose(flow.impedance(1.5, 4.0), quad(delayed, 0, 4)[0], 1e-8, 0)


def test_a_correlation_gives_itself_back():
    plate = FLOWS[1]
    reynolds = 2.0 * 0.7 / (5.0 * 3e-3)
    h = 0.5 / 0.7 * reynolds**0.8 * 5 ** (1 / 3)
    at_flux = TURBULENT.under("flux")
    np.testing.assert_allclose(plate.h_uniform_temperature(0.7), 0.0296 * h, **SERIES)
    np.testing.assert_allclose(plate.h_uniform_flux(0.7), at_flux.coefficient * h, **SERIES)
    np.testing.assert_allclose(at_flux.under("temperature").coefficient, 0.0296, **SERIES)
    np.testing.assert_allclose(LAMINAR.coefficient_for_rise(1), 2 * 0.332, **SERIES)


# Erratum → its effects as (wrong, right), to four figures.
EFFECTS = {
    "third-mode": [(6.357, 6.361), (174.2, 174.2)],
    "kummer-parameter": [(1.794, 1.638)],
    "slope-factor": [(1.049, 0.5658), (1.049, 0.5658)],
    "plug-step": [(13.19, 6.179)],
    "plug-flux": [(4.0, 1200.0)],
    "step-h": [(174.5, 4.550)],
    "heater-flux": [(0.09683, 9.683)],
    "plate-inversion": [(-114.5, 9.683)],
    "axial-inversion": [(-0.04620, 8.087)],
}


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.id)
def test_errata(erratum):
    found = [(effect.wrong, effect.right) for effect in erratum.experiment()]
    assert all(wrong != right for wrong, right in found)
    np.testing.assert_allclose(found, EFFECTS[erratum.id.removeprefix("impedance-")], 5e-4, 0)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: graetz_modes(0, "flux"), "count must be"),
        (lambda: graetz_modes(2.5, "flux"), "count must be"),
        (lambda: graetz_modes(3, "flu"), "did you mean 'flux'"),
        (lambda: FLOWS[0].impedance(0), "infinite"),
        (lambda: FLOWS[0].impedance("p"), "must be a number"),
        (lambda: FLOWS[0].impedance([1, 2], [1, 2, 3]), "broadcast"),
        (lambda: GRAETZ.impedance(1, 1), "only plug flow"),
        (lambda: GRAETZ.impedance(-1e20), "left half plane"),
        (lambda: GRAETZ.kernel(0), "above 0"),
        (lambda: PlugTube(radius=-1, **FLUID), "radius"),
        (lambda: Correlation(coefficient=1, reynolds_exponent=1), "reynolds_exponent"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
