import json
import tomllib

import pytest
from CoolProp.CoolProp import PropsSI, get_global_param_string
from numpy.testing import assert_allclose

import pycond
from pycond import InputError
from pycond.cylinder import CylinderCase, gaddis
from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.problem import THESIS

EXPLICIT = {name: getattr(THESIS, name) for name in PROPERTIES}
TUBE = {"radius": 0.1, "u_inf": 2, "t_sat": 383.15, "t_wall": 373.15, "g": 9.81, "fluid": EXPLICIT}
WATER = {"fluid": "water"}


def case(**changes):
    keys = {name: value for name, value in (TUBE | changes).items() if value is not None}
    return CylinderCase.from_mapping(keys)


def test_first_example_is_the_thesis_case():
    keys = tomllib.loads(pycond.example("cylinder"))
    del keys["study"]
    assert CylinderCase.from_mapping(keys).problem == THESIS


def test_units_give_the_same_problem():
    fluid = EXPLICIT | {"h_fg": "2250 kJ/kg", "mu_l": "0.303992 cP"}
    typed = case(radius="100 mm", u_inf="7.2 km/h", t_sat="110 °C", t_wall="212 degF", fluid=fluid)
    assert_allclose(typed.problem, THESIS, rtol=1e-13, atol=0)  # ΔT cancels two digits


def test_water_matches_the_steam_tables():
    state = case(fluid="Steam", t_sat=None, pressure="1 atm", t_wall="80 degC").state
    assert_allclose([state.t_sat, state.t_reference], [373.124, 363.137], rtol=0, atol=1e-3)
    # Çengel's liquid at 90 °C and latent heat at 100 °C; his conductivity is 0.3% above IAPWS'.
    book = {"rho_l": 965.3, "mu_l": 0.315e-3, "k_l": 0.675, "cp_l": 4206, "h_fg": 2257e3}
    assert_allclose([state.properties[name] for name in book], [*book.values()], rtol=5e-3, atol=0)
    assert_allclose(state.properties["rho_v"], 0.5977, rtol=0, atol=1e-4)


def test_override_replaces_one_property_only():
    plain = case(**WATER).state.properties
    changed = case(fluid={"name": "H2O", "k_l": 0.581}).state.properties
    assert changed == plain | {"k_l": 0.581}


def test_overrides_fill_what_coolprop_lacks():
    with pytest.raises(InputError, match="CoolProp has no mu_l, k_l for Acetone"):
        case(fluid="Acetone")
    fluid = {"name": "Acetone", "mu_l": 1.6e-4, "k_l": 0.13}
    assert case(fluid=fluid).problem.mu_l == 1.6e-4
    with pytest.raises(InputError, match="two-phase shear needs mu_v"):
        case(fluid=fluid, method="spectral", shear="two-phase")


@pytest.mark.parametrize("share", [0.002, 0.5, 0.98])
def test_no_real_liquid_is_taken_for_celsius(share):
    names = get_global_param_string("FluidsList").split(",")
    for name in names:
        triple, critical = PropsSI("Ttriple", name), PropsSI("Tcrit", name)
        t_sat = triple + share * (critical - triple)
        rho_l, h_l = PropsSI(["D", "H"], "T", t_sat, "Q", 0, name)
        fluid = EXPLICIT | {"rho_l": rho_l, "h_fg": PropsSI("H", "T", t_sat, "Q", 1, name) - h_l}
        assert case(fluid=fluid, t_sat=t_sat, t_wall=triple).state.t_sat == t_sat
    assert len(names) > 100


def test_cold_cases_that_are_real():
    assert case(fluid="nitrogen", t_sat=77.4, t_wall=75).state.pressure > 1e5
    assert case(**WATER, t_sat="5 degC", t_wall="0 degC").problem.rho_l > 999


BAD = {
    "hot wall": ({"t_wall": 390}, "must be below the saturation"),
    "wall at saturation": ({"t_wall": 383.15}, "nothing condenses"),
    "hot wall, named": (WATER | {"t_sat": None, "pressure": 1e5, "t_wall": 380}, "must be below"),
    "Celsius": ({"t_sat": 110, "t_wall": 100}, '"100 degC"'),
    "Celsius, wall only": ({"t_wall": 100}, '"100 degC"'),
    "Celsius, vapour only": ({"t_sat": 110}, '"110 degC"'),
    "Celsius, refrigerant": (
        {"t_sat": 40, "t_wall": 30, "fluid": EXPLICIT | {"rho_l": 1168, "h_fg": 163e3}},
        '"30 degC"',
    ),
    "Celsius, named": (WATER | {"t_sat": 110, "t_wall": 100}, '"110 degC"'),
    "Celsius, named wall": (WATER | {"t_wall": 100}, '"100 degC"'),
    "Celsius, above the triple point": ({"fluid": "propane", "t_sat": 90, "t_wall": 87}, "degC"),
    "Celsius, supercritical": ({"fluid": "propane", "t_sat": 100, "t_wall": 90}, "degC"),
    "Celsius, negative": ({"fluid": "CO2", "t_sat": -10, "t_wall": -15}, '"-10 degC"'),
    "mixture": ({"fluid": "R-407F"}, "R-407F is a mixture"),
    "key under a table": ({"fluid": EXPLICIT | {"G": 1.6}}, r"'G'.*put it above \[fluid\]"),
    "bars": (WATER | {"t_sat": None, "pressure": 1.5}, '"1.5 bar"'),
    "dimension": ({"radius": "3 kg"}, "radius.*wrong dimension"),
    "kinematic viscosity": ({"fluid": EXPLICIT | {"mu_l": "3e-7 m^2/s"}}, "mu_l.*dimension"),
    "supercritical": ({"fluid": "CO2", "t_sat": 310, "t_wall": 290}, "supercritical"),
    "supercritical pressure": (WATER | {"t_sat": None, "pressure": "250 bar"}, "supercritical"),
    "unknown fluid": ({"fluid": "watter"}, "did you mean '(?i:water)'"),
    "metal": ({"fluid": "sodium"}, "no liquid metals"),
    "unknown key": ({"raduis": 1}, "did you mean 'radius'"),
    "unknown property": ({"fluid": EXPLICIT | {"h_fgg": 1}}, "did you mean 'h_fg'"),
    "missing property": ({"fluid": {"rho_l": 900}}, "missing properties: rho_v, mu_l"),
    "heavy vapour": ({"fluid": EXPLICIT | {"rho_v": 2000}}, "below rho_l"),
    "both": (WATER | {"pressure": 1e5}, "not both"),
    "pressure, unnamed": ({"t_sat": None, "pressure": 1e5}, "missing key: t_sat"),
    "huge grid": ({"grid": {"n_omega": 25, "n_phi": 10**12}}, "n_phi: must be at most"),
    "huge product": ({"grid": {"n_omega": 1000, "n_phi": 10**7}}, "n_omega × n_phi"),
    "tiny grid": ({"grid": {"n_omega": 1, "n_phi": 1800}}, "n_omega: must be at least"),
    "pairing": ({"shear": "two-phase", "method": "nusselt"}, 'use method = "dufort-frankel"'),
    "no drive": ({"g": 0, "u_inf": 0}, "nothing drains"),
}


@pytest.mark.parametrize(("changes", "cause"), BAD.values(), ids=BAD)
def test_bad_case_names_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        case(**changes)


@pytest.mark.parametrize("name", ["hot wall", "Celsius", "huge grid", "pairing"])
def test_bad_case_exits_2(cli, tmp_path, name):
    changes, cause = BAD[name]
    keys = TUBE | changes
    flat = {name: value for name, value in keys.items() if not isinstance(value, dict)}
    for table in keys.keys() - flat.keys():
        flat |= {f"{table}.{name}": value for name, value in keys[table].items()}
    (tmp_path / "case.toml").write_text(
        "".join(f"{k} = {json.dumps(v)}\n" for k, v in flat.items())
    )
    done = cli("run", "case.toml")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_order_is_bounded_as_the_series_is():
    assert case(order=gaddis.MAX_ORDER).order == gaddis.MAX_ORDER
    with pytest.raises(InputError, match="order"):
        case(order=gaddis.MAX_ORDER + 1)
