"""A case outside the physics of its study gets a warning or a refusal, in every study."""

import tomllib

import pytest

import pycond

PIPE = {"radius": "25 mm", "velocity": 2}
MERCURY = {"radius": "5 mm", "velocity": 0.1, "k_fluid": 8.5, "diffusivity": 4.4e-6}
PLATE = {"radius": None, "flow": "plug-plate"}
TUNNEL = {"F": 25, "D": 0.01, "rho": 1.2, "nu": 1.5e-5}


def warnings(example, **changes):
    return " ".join(pycond.run(tomllib.loads(pycond.example(example)), **changes).warnings)


@pytest.mark.parametrize(
    ("example", "changes", "words"),
    [
        ("impedance", PIPE, "is 1e+05, past transition at about 2300"),
        ("impedance", PIPE, "give prandtl"),
        ("impedance", PIPE | {"flow": "plug-tube", "prandtl": 7}, "solution is laminar"),
        ("impedance", MERCURY, "solution is laminar"),
        ("impedance", PLATE | {"velocity": 2}, "solution is laminar"),
        ("impedance-wall-temperature", {"velocity": 30}, "solution is laminar"),
        ("impedance-transient", {"velocity": 5}, "solution is laminar"),
        ("conjugate-plate", {"velocity": 30}, "solution is laminar"),
        ("flat-plate", {"re_transition": 1e9, "u_inf": 30}, "past transition"),
        ("flat-plate", {"re_transition": 1e9, "u_inf": 30, "regime": "laminar"}, "past transition"),
        ("flat-plate", {"length": 0.2, "u_inf": 1000}, "supersonic, at Mach 2.91"),
        ("flat-plate", {"length": 0.2, "u_inf": 150}, "is Mach 0.437"),
        ("flat-plate", {"t_inf": 20, "t_wall": 140}, '"20 degC"'),
        ("impedance-wall-temperature", {"flow": "turbulent-plate", "velocity": 700}, "supersonic"),
        ("conjugate-plate", {"velocity": 700}, "supersonic"),
        ("channel", {"half_width": 1e-4, "length": 1e-3, "grid": {"n_z": 10}}, "Mach"),
        ("similitude", {"model": TUNNEL}, "V of the model: A speed of 1154 m/s is supersonic"),
        ("impedance", {"flux": -5e5}, "below absolute zero"),
        ("impedance", {"flux": -5e5, "x": [0.1]}, "below absolute zero"),
        ("impedance", {"flux": -1e5, "t_inlet": 77}, "absolute zero for an inlet at 77 K"),
        ("impedance-wall-temperature", {"wall_rise": [0, -400, 0, 0], "x": 1}, "absolute zero"),
        ("impedance-transient", {"flux": -2e6, "t": 5}, "below absolute zero"),
        ("conjugate-plate", {"flux": -5000, "x": 0.1}, "below absolute zero"),
    ],
)
def test_a_case_beyond_the_model_warns(example, changes, words):
    assert words in warnings(example, **changes)


@pytest.mark.parametrize(
    "changes", [PIPE | {"prandtl": 1000}, {"flux": -5000}, {"flux": -5e5, "t_inlet": 1500}]
)
def test_a_viscous_oil_or_a_hot_inlet_draws_no_warning(changes):
    assert warnings("impedance", **changes) == ""


@pytest.mark.parametrize(
    ("example", "key"),
    [
        *(("flat-plate", key) for key in ("t_inf", "t_wall")),
        *(("channel", key) for key in ("t_inlet", "t_coolant", "t_wall")),
        ("impedance", "t_inlet"),
        ("conjugate-plate", "t_inlet"),
    ],
)
def test_a_given_temperature_below_absolute_zero_is_refused(example, key):
    with pytest.raises(pycond.InputError, match=f"{key}: must be"):
        warnings(example, **{key: "-300 degC"})
