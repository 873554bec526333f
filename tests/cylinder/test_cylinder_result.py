import json
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pycond
from pycond import InputError, SolverError
from pycond.cylinder import solve
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.examples import EXAMPLES
from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.plots import plots
from pycond.cylinder.problem import THESIS
from pycond.cylinder.spectral.march import march
from pycond.cylinder.spectral.solver import RESOLUTIONS

FLUID = {name: getattr(THESIS, name) for name in PROPERTIES}
TUBE = {"radius": 0.1, "u_inf": 2, "t_sat": 383.15, "t_wall": 373.15, "g": 9.81, "fluid": FLUID}
ROUNDING = {"rtol": 1e-13, "atol": 0}
DEFAULT_ACCURACY = {"rtol": 1e-3, "atol": 0}


def test_attached_tube():
    result = solve(**TUBE)
    assert_allclose(result.nu_mean, 2389.289, **DEFAULT_ACCURACY)
    assert (result.status, result.separation_deg) == ("ok", None)
    assert_allclose(result.heat_rate, math.pi * result.nu_mean * 0.581 * 10, **ROUNDING)
    # The wall takes the latent heat, and the subcooling of a nearly parabolic film.
    released = result.condensate_rate * (2.25e6 + 3 / 8 * 1000 * 10)
    assert_allclose(released, result.heat_rate, **DEFAULT_ACCURACY)
    stations = result.to_dict()["stations"]
    assert stations["phi_deg"] == list(range(181))
    assert stations["delta"][180] is None
    assert_allclose(result.profiles["t"][[0, -1]], [373.15, 383.15], **ROUNDING)


@pytest.mark.parametrize("k_l", [0.005, 0.581, 50])
def test_last_station_agrees_with_a_march_to_the_very_bottom(k_l):
    result = solve(**TUBE | {"fluid": FLUID | {"k_l": k_l}})
    marched = march(Groups.of(result.case.problem, "asymptotic"), "asymptotic", RESOLUTIONS[1])
    bottom = marched.equations.nusselt(marched.steps[-1].states)[-1]
    nu = result.stations["nu"]
    # Inertia takes over within the last degree for the first fluid: 1% of the plot's height.
    assert_allclose(nu[180], bottom, rtol=0, atol=0.01 * nu[0])


def test_separated_tube_counts_nothing_past_separation():
    result = solve(**TUBE | {"u_inf": 20})
    assert (result.nu_mean, result.separation) == (None, "film")
    assert_allclose(result.separation_deg, 144.895, rtol=0, atol=0.5)
    assert result.stations["phi_deg"].tolist() == list(range(int(result.separation_deg) + 1))
    by_stations = np.trapezoid(result.stations["h"], result.stations["phi_deg"]) / 180
    # The stations miss under one degree of 145, where h is below its mean.
    assert_allclose(result.h_mean, by_stations, rtol=1 / 145, atol=0)
    assert any("no heat transfer past separation" in note for note in result.notes)


def test_end_of_the_series_is_not_a_separation():
    result = solve(**TUBE, method="gaddis-series")
    assert 60 <= result.end_deg < 180
    assert result.separation_deg is result.nu_mean is result.heat_rate is None
    assert any("not a separation" in note for note in result.notes)


def test_nusselt_is_the_limit_of_the_full_equations():
    # No subcooling, and Ja/Pr = 1e-9 for no inertia: what is left is spectral's own 1e-5.
    keys = TUBE | {"u_inf": 0, "fluid": FLUID | {"cp_l": 1e-6, "k_l": 1e-7}}
    exact, full = solve(**keys, method="nusselt"), solve(**keys, method="spectral")
    close = {"rtol": 1e-5, "atol": 0}
    assert_allclose(exact.condensate_rate, full.condensate_rate, **close)
    assert_allclose(exact.stations["nu"][:171], full.stations["nu"][:171], **close)
    surface = [r.profiles["u"][r.profiles["phi_deg"] == 60].max() for r in (exact, full)]
    assert_allclose(*surface, **close)


def test_textbook_column_from_a_case():
    fluid = {"rho_l": 994, "rho_v": 0, "mu_l": 0.72e-3, "k_l": 0.623, "cp_l": 4178}
    result = solve(
        radius=0.015, t_sat=313.15, t_wall=303.15, g=9.81, tubes=3, fluid=fluid | {"h_fg": 2407e3}
    )
    # The book's constant is 0.14% high and it leaves out inertia, 0.1%; the scheme has its 0.1%.
    assert_allclose([result.h_mean, result.h_column_nusselt], [9294, 7062], rtol=3.5e-3, atol=0)
    assert_allclose(result.h_column_kern, result.h_mean / 3 ** (1 / 6), **ROUNDING)
    assert "fujii-uehara-kurata" not in result.correlations["name"]  # it needs mu_v


def test_absent_mu_v_changes_nothing():
    fluid = {name: value for name, value in FLUID.items() if name != "mu_v"}
    for method in ("dufort-frankel", "spectral"):
        full, short = (solve(**TUBE | {"fluid": f}, method=method) for f in (FLUID, fluid))
        assert (short.nu_mean, short.warnings) == (full.nu_mean, full.warnings)


def test_correlations_in_range_are_near_the_solution():
    result = solve(**TUBE | {"u_inf": 5, "t_wall": 343.15, "radius": 0.01})
    table = result.correlations
    assert table["in_range"].tolist() == [False, False, True, True]
    # Fujii's χ keeps up to 7% of vapour friction that the asymptotic law leaves out.
    assert_allclose(table["nu"][table["in_range"]], result.nu_mean_attached, rtol=0.07, atol=0)


QUIET = {"fluid": "water", "radius": 0.01, "t_sat": 320, "t_wall": 315, "method": "nusselt"}


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"radius": 0.1, "t_sat": 373}, "wavy film"),
        ({"radius": 5, "t_sat": 450}, "turbulent film"),
        ({"radius": 9.5}, 'radius = "9.5 mm"'),
        ({"radius": None, "diameter": 19}, 'diameter = "19 mm"'),
        ({"radius": 2e-4}, "film not thin"),
        ({"t_sat": 640, "t_wall": 639}, "near the critical point"),
        ({"t_sat": "300 degC", "t_wall": 290}, 't_wall = "290 degC"'),
        ({"fluid": "R407C"}, "blend"),
        ({"fluid": {"name": "water", "h_fg": 2390}}, 'h_fg = "2390 kJ/kg"'),
        ({"fluid": {"name": "water", "cp_l": 4.18}}, 'cp_l = "4.18 kJ/kg/K"'),
        ({"u_inf": 1}, "ignores u_inf"),
        ({"u_inf": 100}, "fast vapour"),
        ({"fluid": "R134a", "u_inf": 10}, "turbulent vapour"),
        ({"order": 3}, "order is ignored"),
        ({"grid": {"n_omega": 25, "n_phi": 18000}}, "grid is ignored"),
        ({"tubes": 3, "u_inf": 1}, "column factors"),
    ],
)
def test_warnings(changes, warning):
    assert solve(**QUIET).warnings == ()
    assert any(warning in text for text in solve(**QUIET | changes).warnings)


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_run_and_plot(tmp_path, name):
    (tmp_path / "case.toml").write_text(pycond.example(name))
    result = pycond.run(tmp_path / "case.toml")
    assert result.error_estimate < 1e-3
    assert type(result.case).from_mapping(result.case.to_mapping()) == result.case
    for plot in plots(result):
        assert all(len(curve.x) == len(curve.y) > 0 for curve in plot.curves)


def test_explicit_si_cases_load_nothing_heavy(tmp_path):
    (tmp_path / "case.toml").write_text(pycond.example("cylinder"))
    row = {name: value for name, value in TUBE.items() if name != "fluid"} | FLUID
    (tmp_path / "cases.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
    script = (
        "import sys, pycond; from pycond.cylinder.sweep import sweep_file;"
        "pycond.run('case.toml'); assert sweep_file('cases.csv', 'out.csv').statuses == {'ok': 1};"
        "print(sorted({'CoolProp', 'scipy', 'pandas', 'pint', 'matplotlib'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.strip() == b"[]", done.stderr


HOSTILE = st.sampled_from([0.0, -1.0, 1e-300, 1e300, math.nan, math.inf]) | st.floats(-16, 16).map(
    lambda power: 10**power
)
NUMERIC_KEYS = st.sampled_from(["radius", "u_inf", "t_sat", "t_wall", "g", *PROPERTIES])


@settings(max_examples=300)
@given(
    st.dictionaries(NUMERIC_KEYS, HOSTILE, min_size=1, max_size=3),
    st.sampled_from(["nusselt", "dufort-frankel"]),
    st.sampled_from([FLUID, {"name": "water"}]),
)
def test_any_numbers_give_a_result_or_a_named_error(changes, method, fluid):
    keys = TUBE | {name: x for name, x in changes.items() if name in TUBE}
    keys["fluid"] = fluid | {name: x for name, x in changes.items() if name in FLUID}
    try:
        result = solve(**keys, method=method)
    except (InputError, SolverError):
        return
    assert result.h_mean > 0
    json.dumps(result.to_dict(), allow_nan=False)
