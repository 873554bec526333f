"""A coolant that warms, against marches along the tube. With -s, the errors are printed."""

import math
import random
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import pycond
from pycond import InputError
from pycond.cylinder import solve

TUBE = {"fluid": "water", "diameter": 0.025, "t_sat": 308.15, "h_coolant": 4000, "length": 14.3}
WARMS = TUBE | {"t_coolant_in": 293.15, "t_coolant_out": 307.15}
PROMISED = 0.03


def test_the_duty_is_that_of_a_march_with_nusselts_formula():
    # Steam tables near 35 °C. Nothing of pycond enters the march.
    group = 9.81 * 994**2 * 2418e3 * 0.622**3 / (0.72e-3 * 0.025)

    def flux(coolant):
        def film(drop):
            return 0.728 * group**0.25 * drop**0.75

        whole = 308.15 - coolant
        return film(brentq(lambda drop: film(drop) - 4000 * (whole - drop), 0, whole))

    def outlet(capacity):
        def slope(_, coolant):
            return [math.pi * 0.025 * flux(coolant[0]) / capacity]

        return solve_ivp(slope, (0, 14.3), [293.15], rtol=1e-9, atol=1e-9).y[0, -1]

    marched = 14 * brentq(lambda capacity: outlet(capacity) - 307.15, 1000, 3000)
    tube, by_mean = solve(**WARMS), solve(**TUBE, t_coolant=300.15)
    print(f"log-mean {tube.duty / marched - 1:+.1%}, plain mean {by_mean.duty / marched - 1:+.1%}")
    assert_allclose(tube.duty, marched, rtol=PROMISED, atol=0)
    assert tube.warnings == ()
    assert by_mean.duty > 1.4 * marched
    assert "t_coolant_in" in by_mean.notes[-1]


def marched_duty(keys, inlet, outlet):
    """The film is solved afresh along the tube, whose length is ∫ dT/q per unit of capacity."""
    t_sat, (nodes, weights) = keys["t_sat"], np.polynomial.legendre.leggauss(3)
    first, last = math.log(t_sat - inlet), math.log(t_sat - outlet)
    local = np.exp((first + last) / 2 + nodes * (first - last) / 2)
    duties = np.array([solve(**keys, t_coolant=t_sat - each).duty for each in local])
    return (outlet - inlet) / (weights @ (local / duties) * (first - last) / 2)


def test_the_log_mean_is_within_three_percent_or_says_how_far_it_is_off():
    rng, errors = random.Random(1991), {False: [], True: []}
    for _ in range(30):
        keys = TUBE | {"fluid": rng.choice(["water", "R134a"]), "shear": "two-phase"}
        keys |= {"h_coolant": 10 ** rng.uniform(3, 4.5), "u_inf": rng.choice([0, 1, 5])}
        keys["tubes"] = rng.choice([1, 8])
        inlet = 308.15 - rng.uniform(5, 25)
        outlet = 308.15 - (308.15 - inlet) / 10 ** rng.uniform(0.05, 1.5)
        tube = solve(**keys, t_coolant_in=inlet, t_coolant_out=outlet)
        low = 1 - tube.duty / marched_duty(keys, inlet, outlet)
        said = re.search(r"about (\d+)% too little", " ".join(tube.warnings))
        errors[bool(said)].append(low)
        if said:  # for a power of ΔT from −1/6 to −1/3, and rounded to a percent
            assert_allclose(low, int(said[1]) / 100, rtol=1 / 3, atol=0.005)
        else:
            assert abs(low) < PROMISED
    for warned, found in errors.items():
        print(f"warned: {warned}, {len(found)} cases, {min(found):.1%} to {max(found):.1%} low")
        assert len(found) >= 5


def test_the_overall_coefficient_gives_the_duty():
    bank = solve(**WARMS, tubes=5, columns=2)
    area = math.pi * 0.025 * 14.3 * 10
    assert_allclose(bank.log_mean_difference, 14 / math.log(15), rtol=1e-12, atol=0)
    assert_allclose(bank.h_overall * area * 14 / math.log(15), bank.duty, rtol=1e-12, atol=0)
    assert pycond.run(bank.case.to_mapping()).duty == bank.duty


@pytest.mark.parametrize("rise", [0, 1e-12, 1e-7])
def test_a_coolant_that_hardly_warms_is_a_uniform_one(rise):
    uniform = solve(**TUBE, t_coolant=300)
    tube = solve(**TUBE, t_coolant_in=300, t_coolant_out=300 + rise)
    assert_allclose(tube.duty, uniform.duty, rtol=1e-7, atol=0)  # the search's
    assert tube.warnings == uniform.warnings


def test_a_keyword_replaces_the_other_way_of_giving_the_coolant():
    uniform = pycond.run(WARMS, t_coolant=300)
    assert uniform.log_mean_difference is None
    again = pycond.run(uniform.case, t_coolant_in=293.15, t_coolant_out=307.15)
    assert again.duty == solve(**WARMS).duty


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"t_coolant_out": 308.15}, "t_coolant_out (308.15 K) must be below the saturation"),
        ({"t_coolant_out": "40 degC"}, "no length of tube warms a coolant that far"),
        ({"t_coolant_out": 290}, "must not be below t_coolant_in"),
        ({"t_coolant_out": 34}, 't_coolant_out = "34 degC"'),
        ({"t_coolant_in": 20}, 't_coolant_in = "20 degC"'),
        (
            {"t_coolant_in": 250, "h_coolant": 1e5},
            "t_coolant_in: a coolant at 250 K takes the wall",
        ),
        ({"t_coolant_out": None}, "missing key: t_coolant_out"),
        ({"t_coolant_in": None}, "missing key: t_coolant_in"),
        ({"h_coolant": None}, "missing key: h_coolant"),
        ({"t_coolant": 300}, "not both"),
        ({"t_wall": 300}, "not both"),
    ],
)
def test_an_impossible_coolant_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        solve(**WARMS | changes)
