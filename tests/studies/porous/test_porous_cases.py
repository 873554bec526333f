import json
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pycond
from pycond.core.errors import InputError, SolverError
from pycond.studies.porous import parameter_study, solve
from pycond.studies.porous.examples import baseline
from pycond.studies.porous.study import STUDY


def small(**changes):
    return baseline(**{"model": "corrected", "grid": {"n_eta": 8, "n_x": 15}} | changes)


REFUSALS = {
    "nothing drains": {"density_ratio": 1},
    "divides by it": {"density_ratio": 0, "model": "published"},
    "coating: must be below 1": {"coating": 1},
    "0 for a bare wall": {"coating": 1e-300},
    "porosity: must be at most 1": {"porosity": 40},
    "at most 1,000,000": {"grid": {"n_eta": 500, "n_x": 20_000}},
    "vary: jakob: must be at least": {"vary": {"jakob": [1e-4, 0]}},
}
WARNINGS = {
    "may be turbulent": {"reynolds": 1e6},
    "it is wavy": {"reynolds": 1e5, "jakob": 0.1, "froude": 1e-4},
    "it is turbulent": {"reynolds": 4e5, "jakob": 1, "froude": 1e-6},
    "boundary-layer equations": {"aspect": 0.01},
    "half the channel": {"jakob": 0.3},
    "would not fill it": {"coating": 0.1, "darcy": 1e3, "viscosity_ratio": 1},
    "If 1e-12 is K/A², give 1e+12": {"darcy": 1e-12},
    "inverse of the usual Darcy number": {"darcy": 0, "model": "published", "density_ratio": 0.1},
    "With darcy = 0.001: darcy is": {"vary": {"darcy": [1e-3]}},
    "inverse A/L, give 50": {"aspect": 0.02},
    "below absolute zero": {"jakob": 0.8, "froude": 1e-5},
    "With reynolds = 1e+06: ": {"vary": {"reynolds": [1e6]}},
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_its_cause(message):
    with pytest.raises(InputError, match=message):
        small(**REFUSALS[message])


@pytest.mark.parametrize("words", WARNINGS)
def test_a_doubtful_result_warns(words):
    assert any(words in warning for warning in solve(small(**WARNINGS[words])).warnings)


@pytest.mark.parametrize(
    "changes", [{"froude": 1e3}, {"model": "published", "density_ratio": 6e-4}]
)
def test_a_film_that_fills_the_channel_is_a_status(changes):
    with pytest.raises(SolverError, match="fills the channel by X") as caught:
        solve(small(**changes))
    assert caught.value.status == "film-fills-channel"


@pytest.mark.parametrize(
    ("name", "variant", "figures"),
    [
        ("porous", "corrected", 4),
        ("porous-published", "as published", 4),
        ("porous-studies", "as published", 13),
    ],
)
def test_the_examples(name, variant, figures):
    result = pycond.run(tomllib.loads(STUDY.examples[name]))
    assert (result.variant, result.warnings) == (variant, ())
    assert "gives no density_ratio, darcy or forchheimer" in result.notes[0]
    assert len({plot.name for plot in STUDY.plots(result)}) == figures


def test_the_command_prints_the_outlet_thickness(cli, tmp_path):
    (tmp_path / "wall.toml").write_text(STUDY.examples["porous"], encoding="utf-8")
    printed = json.loads(cli("run", "wall.toml", "--json").stdout)
    assert printed["delta_out"] == pytest.approx(0.002 + 0.081724, rel=0.005, abs=0)


def test_vary_runs_what_parameter_study_runs():
    listed = solve(small(vary={"froude": [1e-2, 1e-3], "darcy": 1e8})).variations
    runs = parameter_study(small(), "froude", [1e-3, 1e-2]) + parameter_study(
        small(), "darcy", [1e8]
    )
    assert listed["key"].tolist() == ["froude", "froude", "darcy"]
    assert listed["delta_out"].tolist() == [run.delta_out for run in runs]
    with pytest.raises(SolverError, match="with froude = 1000"):
        solve(small(vary={"froude": [1e3]}))


EXPONENTS = {
    "reynolds": (-3, 10),
    "froude": (-12, 8),
    "jakob": (-10, 1),
    "prandtl": (-3, 6),
    "aspect": (-2, 6),
    "coating": (-9, 0),
    "conductivity_ratio": (-6, 6),
    "viscosity_ratio": (-12, 8),
    "porosity": (-3, 0),
    "darcy": (-5, 20),
    "density_ratio": (-9, 0),
    "forchheimer": (-3, 3),
}


@settings(max_examples=200)
@given(
    model=st.sampled_from(["corrected", "published"]),
    exponents=st.fixed_dictionaries({}, optional={k: st.floats(*v) for k, v in EXPONENTS.items()}),
    spoiled=st.sampled_from([None] * 20 + list(EXPONENTS)),
    value=st.sampled_from([0.0, -1.0, 1e-300, 1e300, float("nan")]),
)
def test_no_case_crashes_or_gives_nan(model, exponents, spoiled, value):
    keys = {name: 10**power for name, power in exponents.items()}
    try:
        result = solve(small(model=model, **keys | ({spoiled: value} if spoiled else {})))
    except (InputError, SolverError):
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.case.coating <= result.delta_out < 1
    assert result.nu_out > 0
