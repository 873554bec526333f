"""h_tube, banks, coolants, and the warnings that go with them."""

import dataclasses
import math
import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import pycond
from pycond import InputError, SolverError
from pycond.cylinder import CylinderCase, methods, solve, totals

R134A = {"fluid": "R134a", "diameter": "19 mm", "t_sat": "40 degC", "shear": "two-phase"}
WALL = R134A | {"t_wall": "35 degC"}
COOLED = R134A | {"t_coolant": "30 degC", "h_coolant": 4000}
ROUNDING = {"rtol": 1e-12, "atol": 0}


def warned(result, words):
    return [text for text in result.warnings if words in text]


@pytest.mark.parametrize("u_inf", [0.2, 5])
def test_the_wake_is_nusselts_film_marched_on_from_separation(u_inf):
    tube = solve(**WALL, u_inf=u_inf)
    p = tube.case.problem

    def growth(phi, flow):
        weight = p.rho_l * (p.rho_l - p.rho_v) * p.g * abs(math.sin(phi))
        return p.k_l * p.delta_t * p.radius / p.h_fg * np.cbrt(weight / (3 * p.mu_l * flow))

    span = math.radians(tube.end_deg), math.pi
    flow = solve_ivp(growth, span, [tube.heat_rate / 2 / p.h_fg], rtol=1e-11, atol=0).y[0, -1]
    marched = flow * p.h_fg / (math.pi * p.radius * p.delta_t)
    assert_allclose(tube.h_tube, marched, rtol=1e-8, atol=0)  # the integrand is singular at 180°
    assert tube.h_tube > tube.h_mean
    assert f"separates at {tube.end_deg:.1f}°" in warned(tube, "lower bound")[0]


def test_no_wake_without_separation_or_without_gravity():
    for changes in ({}, {"u_inf": 5, "g": 0}):
        tube = solve(**WALL | changes)
        assert tube.h_tube == tube.h_mean
    assert solve(**WALL, method="gaddis-series", length=1).duty is None


def test_the_errors_against_measurements_are_those_in_the_manual():
    tool = runpy.run_path(str(Path(__file__).parents[2] / "tools" / "measured_tube.py"))
    errors = tool["errors"]()
    stated = {
        "h_tube, two-phase": [-5, -20, 19],
        "h_mean, two-phase": [-15, -28, 10],
        "h_mean, asymptotic": [-26, -36, -11],
        "Fujii, Uehara and Kurata": [-1, -16, 28],
    }
    for name, percents in stated.items():
        assert len(errors[name]) == 11
        found = [100 * function(errors[name]) for function in (np.mean, min, max)]
        assert_allclose(found, percents, rtol=0, atol=0.5)  # they are rounded


def test_a_column_warns_from_the_tube_at_which_its_film_turns_wavy():
    keys = {"fluid": "water", "diameter": 0.025, "t_sat": 320, "t_wall": 315, "length": 1}
    (warning,) = warned(solve(**keys, tubes=30), "wavy film low in the column")
    first = int(re.search(r"from tube (\d+)", warning)[1])
    above, at = (solve(**keys, tubes=count) for count in (first - 1, first))
    reynolds = [2 * bank.condensate_flow / bank.case.problem.mu_l for bank in (above, at)]
    assert reynolds[0] <= 30 < reynolds[1]
    assert above.warnings == ()
    assert warned(solve(**WALL, tubes=200), "turbulent film low in the column")


def test_a_column_that_is_wavy_from_the_top_is_warned_of_once():
    keys = {"fluid": "water", "diameter": 0.04, "t_sat": 373, "t_wall": 363}
    assert len(warned(solve(**keys), "wavy film")) == 1
    (warning,) = warned(solve(**keys, tubes=6), "wavy film")
    assert "throughout the column" in warning


def test_a_diameter_is_twice_a_radius():
    by_diameter = solve(**WALL)
    by_radius = solve(**WALL | {"diameter": None, "radius": "9.5 mm"})
    assert by_diameter.to_dict() == by_radius.to_dict()
    assert dataclasses.replace(by_diameter.case, u_inf=1).radius == 0.0095


def test_a_textbook_bank():
    # Four of the columns of test_textbook_column_from_a_case, a metre long.
    fluid = {"rho_l": 994, "rho_v": 0.05, "mu_l": 0.72e-3, "k_l": 0.623, "cp_l": 4178}
    bank = solve(
        fluid=fluid | {"h_fg": 2407e3}, diameter=0.03, t_sat=313.15, t_wall=303.15, g=9.81,
        tubes=3, columns=4, length=1,
    )  # fmt: skip
    area = 12 * math.pi * 0.03
    # The book's constant is 0.14% high and it leaves out inertia, 0.1%; the scheme has its 0.1%.
    # Its latent heat has 0.68·cp·ΔT in it, where the subcooling is 3/8 of that: 0.5% more.
    assert_allclose(bank.duty, 7062 * area * 10, rtol=3.5e-3, atol=0)
    assert_allclose(bank.condensate_flow, 7062 * area * 10 / 2435e3, rtol=9e-3, atol=0)


@pytest.mark.parametrize(("inundation", "power"), [("nusselt", -1 / 4), ("kern", -1 / 6)])
def test_a_bank_in_moving_vapour_counts_the_wake(inundation, power):
    bank = solve(**WALL, u_inf=1, tubes=33, columns=5, length="2 m", inundation=inundation)
    area, p = math.pi * 0.019 * 2 * 33 * 5, bank.case.problem
    assert_allclose(bank.duty, bank.h_tube * 33**power * area * 5, **ROUNDING)
    assert 0 < bank.duty / bank.condensate_flow - p.h_fg < p.cp_l * p.delta_t / 2


def test_columns_without_a_length_warn():
    assert warned(solve(**WALL, columns=3), "give a length")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"u_inf": 2, "tubes": 9, "columns": 2, "inundation": "kern"},
        {"u_inf": 2, "shear": "asymptotic", "h_coolant": 1e8},
        {"u_inf": 2, "g": 0},
        {"h_coolant": 10},
        {"method": "nusselt", "shear": "asymptotic"},
        {"fluid": "water", "t_sat": None, "pressure": "1 atm", "t_coolant": "-20 degC"},
    ],
    ids=str,
)
def test_the_coolant_takes_what_the_vapour_gives(changes):
    cooled = solve(**COOLED | {"length": 2} | changes)
    case = cooled.case
    area = math.pi * 0.019 * 2 * case.tubes * case.columns
    taken = case.h_coolant * area * (cooled.t_wall - case.t_coolant)
    given = solve(dataclasses.replace(case, t_wall=cooled.t_wall, t_coolant=None, h_coolant=None))
    assert_allclose([cooled.duty, given.duty], taken, rtol=1e-6, atol=0)
    assert_allclose(cooled.profiles["t"][0], cooled.t_wall, **ROUNDING)
    assert pycond.run(case.to_mapping()).t_wall == cooled.t_wall


def test_a_jump_in_the_solver_is_counted_as_error_or_refused(monkeypatch):
    root, smooth = solve(**COOLED).t_wall, methods.solve_film

    def jumping(size):
        def solve_film(case, backend):
            film, factor = smooth(case, backend), 1 + math.copysign(size, root - case.t_wall)
            return dataclasses.replace(film, nu_mean_attached=film.nu_mean_attached * factor)

        monkeypatch.setattr(methods, "solve_film", solve_film)

    jumping(1e-3)
    tube = solve(**COOLED)
    given, taken = tube.h_tube * (tube.t_sat - tube.t_wall), 4000 * (tube.t_wall - 303.15)
    assert_allclose(given, taken, rtol=1e-6, atol=0)
    assert tube.error_estimate > 3e-4
    jumping(0.1)
    with pytest.raises(SolverError, match="no wall temperature balances"):
        solve(**COOLED)


def test_a_coolant_that_freezes_the_film_or_lacks_its_unit():
    water = COOLED | {"fluid": "water"}
    with pytest.raises(InputError, match=r"t_coolant.*freezes\.$"):
        solve(**water | {"t_coolant": "-30 degC", "h_coolant": 1e5})
    with pytest.raises(InputError, match='t_coolant = "20 degC"'):
        solve(**water | {"t_coolant": 20})
    assert warned(solve(**water | {"t_coolant": 20, "h_coolant": 100}), '"20 degC"')


CONTRADICTIONS = {
    "radius or diameter, not both": WALL | {"radius": 0.01},
    "missing key: radius or diameter": WALL | {"diameter": None},
    "the coolant fixes the wall": COOLED | {"t_wall": 310},
    "missing key: h_coolant": COOLED | {"h_coolant": None},
    "missing key: t_coolant": COOLED | {"t_coolant": None},
    "missing key: t_wall": R134A,
    "t_coolant (320 K) must be below": COOLED | {"t_coolant": 320},
    "gaddis-series covers only part": COOLED | {"method": "gaddis-series"},
    "did you mean 'kern'": WALL | {"inundation": "kerns"},
}


@pytest.mark.parametrize("cause", CONTRADICTIONS)
def test_contradictory_keys_name_the_cause(cause):
    for build in (CylinderCase.from_mapping, lambda keys: CylinderCase(**keys)):
        with pytest.raises(InputError, match=re.escape(cause)) as caught:
            build(CONTRADICTIONS[cause])
        assert caught.value.exit_status == 2


def test_the_summary_repeats_the_case_and_leads_with_the_answer(cli, tmp_path):
    (tmp_path / "bank.toml").write_text(pycond.example("bank"), encoding="utf-8")
    printed = cli("run", "bank.toml").stdout
    _, question, answer, *_ = printed.split("\n\n")
    assert all(words in question for words in ("R134a", "19 mm", "40.00 °C", "27.00 °C"))
    names = [line.split()[0] for line in answer.splitlines()]
    assert names == [
        "h_tube", "h_bank", "h_overall", "log_mean_difference", "duty", "condensate_flow",
        "t_wall", "h_mean",
    ]  # fmt: skip
    assert "lower bound" in answer.splitlines()[-1]
    assert "none" not in printed
    assert max(map(len, printed.splitlines())) <= 100


def test_the_examples_say_what_separates(tmp_path):
    text = pycond.example("two-phase")
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert re.findall(r"(\w+) separates", text) == [pycond.run(tmp_path / "case.toml").separation]


def test_a_coolant_search_estimates_the_wake_once(monkeypatch):
    ends = []
    monkeypatch.setattr(totals, "wake_error", lambda still, film, end: ends.append(end) or 0.25)
    tube = solve(**COOLED, u_inf=0.03)
    assert ends == [tube.end_deg]
    assert tube.error_estimate > 0.25
