from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad, simpson

from pycond.studies.channel import mixture, solve
from pycond.studies.channel.examples import dissertation_case
from pycond.studies.channel.water import HEAT_CAPACITY, water

case = partial(dissertation_case, model="corrected")
isothermal = partial(case, t_coolant=None, h_coolant=None)
STRONG = {"t_inlet": 371.15, "humidity": 1, "t_coolant": 283.15, "h_coolant": 1e4}


def outlet(result):
    rows = result.profiles["z"] == result.case.length
    return {name: column[rows] for name, column in result.profiles.items()}


def test_the_dissertations_case_with_latent_heat():
    # The reference is our own earlier solution with mean properties, where these are local.
    result = solve(case(film_resistance=False))
    assert_allclose(result.liquid_flow_out, 0.3121e-3, rtol=0.01, atol=0)
    assert_allclose(result.t_wall_out, 273.15 + 86.73, rtol=0, atol=0.1)


@pytest.mark.parametrize("changes", [{}, STRONG, {"humidity": 0.5, "t_coolant": 333.15}])
def test_mass_and_energy_close(changes):
    """Integrates the reported profiles and fluxes by rules that the solver does not use."""
    result = solve(case(film_resistance=False, grid={"n_y": 96}, **changes))
    at, along, t_inlet = outlet(result), result.stations, result.case.t_inlet
    flux = mixture.properties(at["t"], at["c"], 101325.0).density * at["u"]
    condensed = simpson(along["condensation"], x=along["z"])
    gas, air = simpson([flux, flux * (1 - at["c"])], x=at["y"])
    assert_allclose(gas + condensed, result.gas_flow_inlet, rtol=1e-3, atol=0)
    assert_allclose(air, result.gas_flow_inlet * (1 - result.c_inlet), rtol=1e-3, atol=0)

    def cooling(heat_capacity, t):
        return quad(heat_capacity, t, t_inlet)[0]

    sensible = [
        c * cooling(mixture.vapour_heat_capacity, t)
        + (1 - c) * cooling(mixture.air_heat_capacity, t)
        for t, c in zip(at["t"], at["c"], strict=True)
    ]
    dew = result.dew_point
    per_kg = cooling(mixture.vapour_heat_capacity, dew) + water(dew).latent_heat
    per_kg += HEAT_CAPACITY * (dew - result.t_wall_out)
    released = simpson(flux * sensible, x=at["y"]) + result.liquid_flow_out * per_kg
    taken = simpson(result.case.h_coolant * (along["t_wall"] - result.case.t_sink), x=along["z"])
    assert_allclose(taken, released, rtol=1e-3, atol=0)


def test_the_developed_sherwood_number():
    result = solve(isothermal(t_wall=353.15, length=40, film_resistance=False))
    assert_allclose(result.stations["sherwood"][-1], 7.541, rtol=0.002, atol=0)


def test_dry_air_has_the_developed_nusselt_number():
    result = solve(isothermal(t_wall=353.15, length=40, humidity=0))
    along = result.stations
    conductivity = mixture.properties(353.15, 0.0, 101325.0).conductivity
    nusselt = 4 * 0.02 * along["heat_flux"] / (conductivity * (along["t_bulk"] - 353.15))
    assert_allclose(nusselt[-1], 7.541, rtol=0.002, atol=0)
    assert (result.liquid_flow_out, result.dew_point, result.z_wet) == (0, None, None)


@pytest.mark.parametrize("changes", [{}, STRONG])
def test_a_long_channel_reaches_the_analytic_end_state(changes):
    result = solve(case(length=500, **changes))
    at = outlet(result)
    # Conservation makes these exact, up to what is left of an exponential decay.
    assert_allclose(result.liquid_flow_out, result.liquid_flow_end, rtol=1e-6, atol=0)
    assert_allclose(at["c"], result.c_end, rtol=1e-6, atol=0)
    assert_allclose(at["u"] / at["u"][0], 1 - (at["y"] / 0.02) ** 2, rtol=0, atol=1e-6)
    # The trapezoid rule misses a parabola's flow by about (Δy/R)²/4, 4e-4 on the widest cell.
    weight = mixture.properties(at["t"][0], at["c"][0], 101325.0).density * mixture.GRAVITY
    friction = weight - result.stations["pressure_gradient"][-1]
    assert_allclose(friction, weight - result.pressure_gradient_end, rtol=4e-4, atol=0)


def test_nearly_pure_steam_gives_nusselts_film():
    t_inlet = mixture.saturation_temperature(101325.0 * (1 - 1e-6))
    result = solve(isothermal(t_inlet=t_inlet, humidity=1, t_wall=t_inlet - 1, length=0.1))
    liquid = water(t_inlet - 0.5)
    drained = liquid.density * (liquid.density - 0.59) * mixture.GRAVITY / liquid.viscosity
    nusselt = (4 * liquid.conductivity * 0.1 / (drained * liquid.latent_heat)) ** 0.25
    # Nusselt leaves out the subcooling (Ja = 0.002), and the air that gathers at the surface.
    assert_allclose(result.film_thickness_out, nusselt, rtol=0.005, atol=0)


def test_the_film_resists_as_a_conducting_layer():
    with_film, without = (solve(case(film_resistance=flag)) for flag in (None, False))
    assert with_film.liquid_flow_out < without.liquid_flow_out
    last = {name: column[-1] for name, column in with_film.stations.items()}
    drop = last["heat_flux"] * last["film_thickness"] / water(last["t_wall"]).conductivity
    # The conductivity is taken a step upstream, 0.05 K away.
    assert_allclose(last["t_surface"] - last["t_wall"], drop, rtol=1e-4, atol=0)


def test_the_wall_stays_dry_until_it_reaches_the_dew_point():
    result = solve(case(humidity=0.3, t_coolant=323.15, h_coolant=12))
    along = result.stations
    dry = along["t_wall"] > result.dew_point
    assert 0.01 < result.z_wet < 0.9
    assert (dry == (along["z"] < result.z_wet)).all()
    assert not along["liquid_flow"][dry].any()
    assert (along["condensation"][~dry] > 0).all()


def test_a_wall_above_the_boiling_point_only_heats():
    result = solve(isothermal(t_wall=390.0))
    assert result.liquid_flow_out == result.liquid_flow_end == 0
    assert result.heat_to_coolant < 0


def test_the_scheme_is_second_order():
    coarse, medium, fine = (
        solve(case(h_coolant=1000, grid={"n_y": n, "n_z": 4 * n})).liquid_flow_out
        for n in (16, 32, 64)
    )
    assert 3 < (coarse - medium) / (medium - fine) < 5.5


@pytest.mark.parametrize("celsius", [40, 70, 98])
@pytest.mark.parametrize("humidity", [0, 0.5, 1])
@pytest.mark.parametrize(("h_coolant", "t_coolant"), [(1, 303.15), (100, 293.15), (1e5, 278.15)])
def test_it_converges_across_the_range(celsius, humidity, h_coolant, t_coolant):
    conditions = {"humidity": humidity, "h_coolant": h_coolant, "t_coolant": t_coolant}
    result = solve(case(t_inlet=273.15 + celsius, **conditions))
    along = result.stations
    assert (np.diff(along["liquid_flow"]) >= 0).all()
    assert 0 <= result.liquid_flow_out <= result.liquid_flow_end
    assert t_coolant < result.t_wall_out < along["t_bulk"][-1] < 273.15 + celsius
    assert max(abs(result.mass_imbalance), abs(result.energy_imbalance)) < 1e-6


@pytest.mark.parametrize("h_coolant", [2450, 1e5, 1e8])
def test_the_films_first_drop_does_not_stall_a_strongly_cooled_wall(h_coolant):
    narrow = {"length": 20, "half_width": 0.0024, "reynolds": 40, "t_inlet": 322, "humidity": 0.8}
    result = solve(case(t_coolant=289, h_coolant=h_coolant, **narrow))
    assert_allclose(result.liquid_flow_out, result.liquid_flow_end, rtol=1e-6, atol=0)
