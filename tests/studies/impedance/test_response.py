"""The practical calls against closed forms, each other and the energy balance."""

import math

import numpy as np
import pytest

from pycond.core.errors import InputError, SolverError
from pycond.studies.impedance import (
    TURBULENT,
    CorrelationPlate,
    GraetzTube,
    PlugPlate,
    PlugTube,
    transient_wall_flux,
    transient_wall_temperature,
    wall_flux,
    wall_temperature,
)

UNIT = {"velocity": 1.0, "k_fluid": 1.0, "diffusivity": 1.0}
PLATE, TUBE, GRAETZ = PlugPlate(**UNIT), PlugTube(radius=1, **UNIT), GraetzTube(radius=1, **UNIT)
AXIAL = PlugTube(radius=1, axial_diffusion=True, **UNIT)
FLOWS = [PLATE, TUBE, GRAETZ, CorrelationPlate(correlation=TURBULENT, prandtl=0.7, **UNIT)]
each_flow = pytest.mark.parametrize("flow", FLOWS, ids=lambda flow: type(flow).__name__)

SAMPLED = 1e-9  # only the kernel is approximate, to 1e-10
FOLLOWED = 1e-6  # functions are followed to 1e-7 of their size
DIFFERENTIATED = 1e-4  # that over the root of the first spacing, 1/4096


def assert_close(found, expected, rtol):
    assert not np.ma.is_masked(found)
    np.testing.assert_allclose(np.asarray(found), expected, rtol=rtol, atol=0)


def strip(x, start, end):
    """The plate's rise under a unit flux between two places."""
    return 2 * (np.sqrt(np.maximum(x - start, 0)) - np.sqrt(np.maximum(x - end, 0))) / np.pi**0.5


def test_uneven_samples_of_a_ramp_are_exact():
    x = np.r_[0, np.sort(np.random.default_rng(1).random(2000)) ** 4]
    assert_close(wall_temperature(PLATE, x, x).wall_rise, x**1.5 / math.gamma(2.5), SAMPLED)
    assert_close(wall_flux(PLATE, x, x).flux, x**0.5 / math.gamma(1.5), SAMPLED)


def test_a_pulse_by_samples_or_by_function():
    x = np.array([0.9, 0.3, 2.0, 0.7, 0.1])
    expected = strip(x, 0.2, 0.7)
    sampled = wall_temperature(PLATE, [0, 0.2, 0.2, 0.7, 0.7], [0, 0, 1, 1, 0], at=x)
    assert_close(sampled.wall_rise, expected, SAMPLED)
    assert sampled.flux.tolist() == [0, 1, 0, 1, 0]
    for pulse in (lambda x: (x > 0.2) & (x < 0.7), lambda x: 1 if 0.2 < x < 0.7 else 0):
        wall = wall_temperature(PLATE, x, pulse)
        assert_close(wall.wall_rise, expected, FOLLOWED)
        assert wall.flux.tolist() == [0, 1, 0, 0, 0]


def test_a_flux_that_is_infinite_at_the_edge():
    wall = wall_temperature(PLATE, [0.01, 1], lambda x: 1 / np.sqrt(np.pi * x))
    assert_close(wall.wall_rise, 1, FOLLOWED)


@each_flow
def test_uniform_walls_give_the_classical_h(flow):
    x = np.geomspace(1e-9, 20, 12)
    assert_close(wall_temperature(flow, x, 3.0).h, flow.h_uniform_flux(x), SAMPLED)
    assert_close(wall_flux(flow, x, -3.0).h, flow.h_uniform_temperature(x), SAMPLED)


def test_a_uniform_flux_goes_on_past_the_last_station():
    x = np.array([0.1, 1.0])
    for flux in (1.0, np.ones_like):
        assert_close(wall_temperature(AXIAL, x, flux).h, AXIAL.h_uniform_flux(x), SAMPLED)


@each_flow
def test_the_reverse_undoes_the_forward_call(flow):
    x = np.linspace(0, 1, 4001) ** 2
    flux = 1 + np.sin(5 * x)
    back = wall_flux(flow, x, wall_temperature(flow, x, flux).wall_rise).flux
    # Straight lines between temperatures cost about spacing^(4/3) = 4e-5, times their curvature.
    np.testing.assert_allclose(back[400:], flux[400:], rtol=0, atol=2e-4)


@pytest.mark.parametrize("tube", [TUBE, GRAETZ, AXIAL])
def test_the_bulk_carries_all_the_heat(tube):
    wall = wall_temperature(tube, [0, 1, 3], [0, 4, 1], at=50)
    assert_close(wall.bulk_rise, 2 * (2 + 5), SAMPLED)


def test_infinite_values_are_masked():
    wall = wall_flux(TUBE, [0, 0.1, 0.1, 0.2], [1, 1, 2, 2])
    assert wall.flux.mask.tolist() == wall.h.mask.tolist() == [True, False, True, False]
    assert wall.bulk_rise[0] == 0
    assert wall.bulk_rise[1] == wall.bulk_rise[2]
    assert wall_flux(PLATE, [0.5, 1], lambda x: x >= 0.5).flux.mask.tolist() == [True, False]
    assert wall_temperature(PLATE, [0, 1], 1.0).h.mask.tolist() == [True, False]


@pytest.mark.parametrize("flow", [PLATE, TUBE])
def test_a_sudden_uniform_wall_is_steady_behind_the_front(flow):
    x, t = np.array([0.01, 0.3, 5]), np.array([1e-4, 0.1, 1])
    travelled = np.minimum(x, t[:, None])
    heated, held = transient_wall_temperature(flow, x, t, 2.0), transient_wall_flux(flow, x, t, 2.0)
    assert_close(heated.h, flow.h_uniform_flux(travelled), FOLLOWED)
    assert_close(held.h, flow.h_uniform_temperature(travelled), FOLLOWED)


def test_transient_samples_are_bilinear():
    x, t = np.linspace(0, 1, 6), np.linspace(0, 2, 5)
    for respond in (transient_wall_temperature, transient_wall_flux):
        sampled = respond(TUBE, x, t, np.outer(t, 1 + x))
        exact = respond(TUBE, x, t, lambda x, t: t * (1 + x))
        assert_close(sampled.h[1:, 1:], exact.h[1:, 1:], FOLLOWED)


def test_a_late_transient_is_the_steady_state():
    x = np.array([0.1, 0.2, 0.5])
    late = transient_wall_flux(TUBE, x, 9.0, lambda x, t: np.sin(3 * x) + (x >= 0.2))
    steady = wall_flux(TUBE, x, lambda x: np.sin(3 * x) + (x >= 0.2))
    assert late.flux.mask.tolist() == [[False, True, False]]
    assert_close(late.flux[0, ::2], steady.flux[::2], DIFFERENTIATED)
    assert_close(late.bulk_rise[0], steady.bulk_rise, FOLLOWED)


def test_breaks_reveal_a_narrow_pulse():
    ends = (0.3, 0.30001)
    wall = transient_wall_temperature(
        PLATE, 1.0, 2.0, lambda x, t: (x > ends[0]) & (x < ends[1]), breaks=(ends, ())
    )
    assert_close(wall.wall_rise, strip(1.0, *ends), FOLLOWED)


def test_noise_is_refused_as_a_function():
    noise = np.random.default_rng(0).random
    with pytest.raises(SolverError, match="too rough"):
        wall_temperature(PLATE, 1.0, lambda x: noise(x.shape))
    with pytest.raises(SolverError, match="too rough"):
        transient_wall_temperature(PLATE, 1.0, 1.0, lambda x, t: noise(x.shape))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wall_temperature("plate", 1, 1), "flow must be"),
        (lambda: wall_temperature(PLATE, [], 1), "flat list"),
        (lambda: wall_temperature(PLATE, [1], [1]), "two samples"),
        (lambda: wall_temperature(PLATE, [0, 1], [1, 2, 3]), "one value for each x"),
        (lambda: wall_temperature(PLATE, [0, 2, 1], [1, 2, 3]), "1 follows 2"),
        (lambda: wall_temperature(PLATE, [0, 1], [1, np.nan]), "finite"),
        (lambda: wall_temperature(PLATE, [0, 1e-300], [1, 1]), "apart"),
        (lambda: wall_temperature(PLATE, 1, lambda x: [1, 2, 3]), "one value for each point"),
        (lambda: wall_flux(AXIAL, 1, 1), "give the flux"),
        (lambda: transient_wall_temperature(GRAETZ, 1, 1, 1), "plug flow"),
        (lambda: transient_wall_temperature(AXIAL, 1, 1, 1), "plug flow"),
        (lambda: transient_wall_temperature(PLATE, 1, -1, 1), "t must be at least 0"),
        (lambda: transient_wall_temperature(PLATE, [0, 1], [0, 1], [1, 1]), "shape"),
        (lambda: transient_wall_temperature(PLATE, np.ones(2000), np.ones(2000), 1), "pairs"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
