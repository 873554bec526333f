"""Inputs typed in another unit, and the sound ones that must pass in silence."""

import random
import re
import tomllib

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import pycond
from pycond import InputError, SolverError
from pycond.cylinder import CylinderCase, slips, solve
from pycond.cylinder.examples import EXAMPLES
from pycond.cylinder.fluids import PROPERTIES

STEAM = {"fluid": "water", "diameter": 0.019, "t_sat": 373.15, "t_wall": 368.15}
COOLED = STEAM | {"t_wall": None, "t_coolant": 363.15, "h_coolant": 5000}
# The size in SI of each unit that a handbook might use, from NIST's Special Publication 811.
HANDBOOK = {
    "rho_l": [1e3, 16.01846],
    "rho_v": [1e3, 16.01846],
    "mu_l": [1e-3, 1e-6, 0.1, 4.133789e-4],
    "mu_v": [1e-3, 1e-6, 0.1, 4.133789e-4],
    "k_l": [1e-3, 1e3, 1.730735, 100],
    "cp_l": [1e3, 4186.8],
    "h_fg": [1e3, 1e6, 2326, 4184],
}


def heard(keys):
    case = CylinderCase.from_mapping(keys)
    return [*slips.of_fluid(case.fluid, case.state), *slips.of_case(case)]


def advised(warning):
    """The key and value that the warning says to write."""
    return tomllib.loads(re.search(r'write (\w+ = (?:"[^"]*"|\S+\d))', warning)[1])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (STEAM | {"mu_l": 0.3}, 'mu_l = "0.3 mPa*s"'),
        (STEAM | {"mu_l": 0.316e-6}, "kinematic viscosity in m^2/s, write mu_l = 0.000303"),
        (STEAM | {"mu_v": 2e-5 * 1e6}, "mu_v is 20 Pa*s"),
        (STEAM | {"rho_v": 40}, "rho_v is 40 kg/m^3, but water has 0.598 kg/m^3 here. Check"),
        (STEAM | {"t_sat": 320, "t_wall": 315, "rho_v": 13.9}, "specific volume"),
        (STEAM | {"h_fg": 40660}, "If it counts J per mole"),
        (STEAM | {"cp_l": 75.9}, "J per mole"),
        (COOLED | {"mu_l": 0.3}, 'mu_l = "0.3 mPa*s"'),
        (COOLED | {"h_coolant": 5}, 'h_coolant = "5 kW/m^2/K"'),
        (STEAM | {"length": 3000}, 'length = "3000 mm"'),
        (STEAM | {"length": "3 mm"}, 'length = "3 m"'),
        (STEAM | {"diameter": 0.75}, 'diameter = "0.75 in"'),
        (STEAM | {"diameter": "0.019 mm"}, 'diameter = "0.019 m"'),
        (STEAM | {"g": 981}, 'g = "981 cm/s^2"'),
        (STEAM | {"g": 32.17}, 'g = "32.17 ft/s^2"'),
        (
            COOLED | {"t_coolant": None, "t_coolant_in": 20, "t_coolant_out": 30, "h_coolant": 99},
            't_coolant_in = "20 degC"',
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_slip_is_the_first_warning(keys, words):
    assert words in solve(**keys).warnings[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (COOLED | {"h_coolant": 0.8}, '"0.8 kW/m^2/K"'),
        (STEAM | {"t_sat": None, "pressure": 1013}, 'pressure = "1013 kPa"'),
        (STEAM | {"t_wall": "368 degC"}, 't_wall = "368 K"'),
        (STEAM | {"t_sat": "393 degC"}, 't_sat = "393 K"'),
        (STEAM | {"fluid": "R134a", "t_sat": 313, "t_wall": 308, "rho_l": 1.15}, "g/cm^3"),
    ],
)
def test_a_slip_that_is_refused_names_the_unit(keys, words):
    with pytest.raises(InputError, match=re.escape(words)):
        solve(**keys)


def test_a_slip_that_defeats_the_solver_is_named_in_the_error():
    keys = STEAM | {"h_fg": 40.66, "n_omega": 4, "n_phi": 36}
    with pytest.raises(SolverError, match="kJ per mole"):
        solve(**keys)
    assert "kJ per mole" in pycond.sweep(pd.DataFrame([keys]))["reason"][0]


def seeded_states(count):
    rng = random.Random(1991)
    ranges = {
        "water": (290, 520),
        "R134a": (260, 340),
        "ammonia": (250, 340),
        "ethanol": (320, 420),
    }
    for _ in range(count):
        name = rng.choice(list(ranges))
        t_sat = rng.uniform(*ranges[name])
        keys = {
            "fluid": name,
            "diameter": 0.02,
            "t_sat": t_sat,
            "t_wall": t_sat - rng.uniform(1, 9),
        }
        yield rng, keys, CylinderCase(**keys).state.properties


def test_following_the_advice_restores_any_property_of_a_named_fluid():
    for rng, keys, own in seeded_states(40):
        assert heard(keys | {name: own[name] * rng.uniform(0.8, 1.2) for name in own}) == []
        for name, sizes in HANDBOOK.items():
            typed = {name: own[name] / rng.choice(sizes)}
            if typed.get("rho_l", 1e9) <= own["rho_v"]:
                continue  # which is refused
            (warning,) = heard(keys | typed)
            mended = CylinderCase.from_mapping(keys | advised(warning)).state.properties[name]
            # Pint's Btu per pound and degree is 0.07% from NIST's other one.
            assert_allclose(mended, own[name], rtol=1e-3, atol=0, err_msg=warning)


def test_a_thousandfold_slip_is_caught_without_a_name():
    for _, keys, own in seeded_states(20):
        given = {name: keys[name] for name in keys if name != "fluid"} | own
        assert heard(given) == []
        for name, size in {
            "mu_l": 1e-3,
            "mu_v": 1e-6,
            "k_l": 1e-3,
            "cp_l": 1e3,
            "h_fg": 1e3,
        }.items():
            (warning,) = heard(given | {name: own[name] / size})
            assert advised(warning).keys() == {name}
        assert "kinematic" in heard(given | {"mu_l": own["mu_l"] / 1e3})[0]


def test_sound_cases_draw_nothing():
    textbook = dict(zip(PROPERTIES, (994, 0.05, 0.72e-3, None, 0.623, 4178, 2407e3), strict=True))
    mercury = dict(zip(PROPERTIES, (13400, 0.004, 1.3e-3, 3e-5, 9.4, 137, 3e5), strict=True))
    helium = dict(zip(PROPERTIES, (125, 17, 3.2e-6, 1.2e-6, 0.0187, 5200, 2.06e4), strict=True))
    tube = {"diameter": 0.03, "t_sat": 313.15, "t_wall": 303.15}
    sound = [
        tube | {"fluid": textbook},
        tube | {"fluid": textbook | {"name": "water", "rho_v": 0}},
        tube | {"fluid": mercury},
        tube | {"fluid": helium, "t_sat": 4.2, "t_wall": 4},
        COOLED | {"h_coolant": 40, "length": 25, "g": 1.62},
    ]
    for name in EXAMPLES:
        sound.append(tomllib.loads(pycond.example(name)))
        del sound[-1]["study"]
    assert [heard(keys) for keys in sound] == [[]] * len(sound)
