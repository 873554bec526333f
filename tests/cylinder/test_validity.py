"""The other shear law, the order of the warnings, and what a result says of how it was solved."""

import random
import tomllib

import pytest

import pycond
from pycond.core.errors import ExtensionError, SolverError
from pycond.cylinder import CylinderCase, solve, summary
from pycond.cylinder.examples import EXAMPLES
from pycond.cylinder.plots import plots

R134A = {"fluid": "R134a", "diameter": 0.019, "t_sat": 313.15, "t_wall": 310.15, "u_inf": 3}
SODIUM = tomllib.loads(pycond.example("liquid-metal"))


def test_the_default_law_gives_the_two_phase_figure_first():
    tube, better = solve(**R134A), solve(**R134A, shear="two-phase")
    assert (round(tube.h_tube), round(better.h_tube)) == (3438, 4619)
    assert tube.h_tube_two_phase == better.h_tube
    assert tube.warnings[0].startswith('shear = "two-phase" gives h_tube = 4,619 W/m^2/K, 34% more')
    own, other = summary.rows(tube)[0][:2]
    assert (other.value, "best" in other.meaning, "best" in own.meaning) == (
        better.h_tube, True, False,
    )  # fmt: skip
    html = tube._repr_html_()
    assert (html.count("best estimate"), f"{better.h_tube:.6g}" in html) == (1, True)
    assert better.h_tube_two_phase is None
    assert "best" in summary.rows(better)[0][0].meaning


def test_the_other_law_finds_its_own_wall_whatever_the_method_or_grid():
    keys = R134A | {"t_wall": None, "t_coolant": 303, "h_coolant": 4000, "length": 2}
    better = solve(**keys, shear="two-phase")
    bank = solve(**keys, grid={"n_omega": 10, "n_phi": 3600})
    assert f"a duty of {better.duty:,.0f} W" in bank.warnings[0]
    assert solve(**R134A, method="spectral").h_tube_two_phase == solve(**R134A).h_tube_two_phase


def test_the_figure_is_given_exactly_when_the_laws_differ_by_over_five_percent():
    rng, seen = random.Random(1991), set()
    for _ in range(25):
        keys = R134A | {
            "fluid": rng.choice(["water", "R134a"]),
            "u_inf": 10 ** rng.uniform(-1, 1.3),
        }
        keys["t_wall"] = 313.15 - 10 ** rng.uniform(0, 1.4)
        tube, better = solve(**keys), solve(**keys, shear="two-phase").h_tube
        differs = max(better / tube.h_tube, tube.h_tube / better) > 1.05
        seen.add(differs)
        assert tube.h_tube_two_phase == (better if differs else None)
        assert sum("two-phase" in text for text in tube.warnings) == differs
    assert seen == {True, False}


def test_the_other_law_may_give_less():
    changes = {"shear": "asymptotic", "u_inf": 60, "diameter": 0.012, "t_wall": 1099.4}
    tube = pycond.run(SODIUM | changes | {"fluid": SODIUM["fluid"] | {"rho_v": 0.27}})
    assert tube.h_tube_two_phase < tube.h_tube
    assert "% less than" in tube.warnings[0]


@pytest.mark.parametrize("error", [SolverError("not-converged", "stalled"), ExtensionError("lost")])
def test_without_the_other_law_no_figure_is_guessed(monkeypatch, error):
    given = CylinderCase(**R134A).state.properties | {"mu_v": None}
    assert solve(**R134A | {"fluid": given}).warnings[0].endswith("which needs mu_v")

    def fails(*_):
        raise error

    monkeypatch.setattr("pycond.cylinder.two_phase.solver.solve", fails)
    tube = solve(**R134A)
    assert (tube.h_tube_two_phase, tube.warnings[0][:12]) == (None, "weak suction")


def test_warnings_come_in_the_order_in_which_they_matter():
    warnings = solve(**R134A, tubes=4, length=3000).warnings
    starts = ["each tube is", "shear =", "every row", "separation", "wavy film"]
    assert all(text.startswith(start) for text, start in zip(warnings, starts, strict=True))
    assert "bubble point" in solve(**R134A | {"fluid": "R407C", "u_inf": 0}).warnings[0]


def test_a_bank_in_moving_vapour_is_warned_of_both_errors():
    keys = R134A | {"shear": "two-phase", "tubes": 6}
    moving, still = solve(**keys), solve(**keys | {"u_inf": 0})
    (warning,) = (text for text in moving.warnings if "top row's vapour speed" in text)
    assert all(words in warning for words in ("too high", "weakens inundation"))
    assert f"about {1 - still.h_bank / moving.h_bank:.0%} of it" in warning
    assert not any("top row" in text for text in still.warnings)


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_use_the_better_law_and_only_the_metal_is_warned_of_its_interface(name):
    tube = pycond.run(tomllib.loads(pycond.example(name)))
    assert (tube.shear == "two-phase") == (name != "cylinder")
    others = [text[:47] for text in tube.warnings if not text.startswith(("separation", "wavy"))]
    assert others == ["liquid metal: the resistance of the interface i"] * (name == "liquid-metal")


@pytest.mark.parametrize(
    ("shear", "scheme"), [("asymptotic", "DuFort–Frankel"), ("two-phase", "implicit Newton")]
)
def test_a_result_and_its_plots_say_what_ran(shear, scheme):
    tube = solve(**R134A, shear=shear)
    assert (tube.scheme, tube.method) == (scheme, "dufort-frankel")
    assert "dufort-frankel" not in str(summary.rows(tube))
    assert all(shear in plot.title + plot.curves[0].label for plot in plots(tube))
    assert plots(tube)[0].curves[0].label.startswith(scheme)
