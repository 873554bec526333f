import json
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pycond
from pycond.core.errors import InputError, SolverError
from pycond.studies.channel import parameter_study, solve
from pycond.studies.channel.examples import dissertation_case
from pycond.studies.channel.study import STUDY


def quick(**changes):
    return dissertation_case(**{"model": "corrected", "grid": {"n_y": 12, "n_z": 20}, **changes})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"humidity": 1.01}, "humidity: must be at most 1"),
        ({"t_inlet": 380}, "vapour pressure.*below the total pressure"),
        ({"pressure": 5e4}, "vapour pressure.*below the total pressure"),
        ({"t_inlet": 90}, 't_inlet: must be at least 233.15 K.*"90 degC"'),
        ({"h_coolant": None}, "t_coolant and h_coolant"),
        ({"t_wall": 350}, "t_wall alone"),
        ({"model": "published", "film_resistance": True}, "published model has none"),
        ({"model": "published", "grid": {"n_y": 33}}, "even"),
        ({"properties_at": "mean"}, "at every node"),
        ({"grid": {"n_y": 1000, "n_z": 40_000}}, "at most 2,000,000"),
        ({"vary": {"h_coolant": [10, -1]}}, "vary: h_coolant: must be at least"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        quick(**changes)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"half_width": 2e-5}, "film-fills-channel"),
        ({"half_width": 2e-5, "model": "published"}, "film-fills-channel"),
        ({"t_coolant": 400, "model": "published"}, "not-converged"),
        # Almost pure steam, slow enough to condense whole within the channel.
        (
            {"t_inlet": 373, "humidity": 1, "reynolds": 30, "length": 2, "t_coolant": 275},
            "flow-reversal",
        ),
    ],
)
def test_no_answer_is_a_status(changes, status):
    with pytest.raises(SolverError) as caught:
        solve(quick(**changes))
    assert caught.value.status == status


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"reynolds": 3000}, "turbulent"),
        ({"reynolds": 10}, "diffusion along"),
        ({"reynolds": 200}, "buoyancy"),
        ({"t_coolant": 275, "h_coolant": 1e4}, "diffusivity correlation"),
        ({"t_coolant": 260, "h_coolant": 1e4}, "Frost"),
        ({"t_coolant": 300, "h_coolant": 1e4}, "Fog"),
        ({"t_inlet": 420, "humidity": 0.1}, "saturated steam"),
        ({"length": 1000}, "pressure changes"),
        ({"length": 50}, "wavy"),
        ({"half_width": 5e-4}, "of the gap"),
        ({"model": "published", "humidity": 0.3}, "negative"),
        ({"vary": {"t_coolant": [280]}}, "With t_coolant = 280: "),
    ],
)
def test_leaving_the_models_range_warns(changes, word):
    assert word in " ".join(solve(quick(**changes)).warnings)


@pytest.mark.parametrize("name", STUDY.examples)
def test_an_example_runs_without_warnings_and_has_plots(name):
    result = pycond.run(tomllib.loads(STUDY.examples[name]))
    assert result.warnings == ()
    assert result.variant == ("as published" if "published" in name else "corrected")
    plots = STUDY.plots(result)
    assert len({plot.name for plot in plots}) == (19 if "studies" in name else 11)
    assert all(result.variant in plot.title for plot in plots)


def test_the_command_line(cli, tmp_path):
    (tmp_path / "case.toml").write_text(STUDY.examples["channel"], encoding="utf-8")
    document = json.loads(cli("run", "case.toml", "--json").stdout)
    assert 0.30e-3 < document["liquid_flow_out"] < 0.3121e-3
    assert document["t_wall_out"] == document["stations"]["t_wall"][-1]


def test_a_parameter_study_is_the_same_from_a_case_and_from_python():
    table = solve(quick(vary={"t_coolant": ["65 degC", "75 degC"]})).variations
    flows = [run.liquid_flow_out for run in parameter_study(quick(), "t_coolant", table["value"])]
    assert table["liquid_flow_out"].tolist() == flows
    assert flows[0] > flows[1]
    with pytest.raises(SolverError, match="with half_width = 2e-05"):
        parameter_study(quick(), "half_width", [0.02, 2e-5])


def decades(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


WIDE = {
    "model": st.sampled_from(["corrected", "published"]),
    "length": decades(-4, 5),
    "half_width": decades(-6, 1),
    "t_inlet": st.floats(233.15, 420),
    "humidity": st.floats(0, 1),
    "reynolds": decades(-3, 6),
    "pressure": decades(4, 6.3),
    "t_coolant": st.floats(233.15, 450),
    "h_coolant": decades(-6, 12),
}
HOSTILE = st.sampled_from([0, -1, 5e-324, 1e-300, 1e300, float("nan"), float("inf"), 600])


@settings(max_examples=120)
@given(
    st.fixed_dictionaries(WIDE), st.dictionaries(st.sampled_from(list(WIDE)), HOSTILE, max_size=1)
)
def test_any_case_gives_a_finite_result_or_a_named_error(keys, hostile):
    try:
        result = solve(quick(**keys | hostile))
    except (InputError, SolverError) as error:
        assert getattr(error, "status", "") != "not-finite"  # noqa: PT017
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert STUDY.plots(result)
    if keys["model"] == "corrected":
        assert result.liquid_flow_out >= 0
        assert abs(result.mass_imbalance) < 1e-3
