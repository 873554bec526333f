import json
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond.api import run
from pycond.core.errors import InputError, SolverError
from pycond.studies.impedance import conjugate_study, study

STUDIES = {item.name: item for item in (study.STUDY, conjugate_study.STUDY)}
EXAMPLES = {name: text for item in STUDIES.values() for name, text in item.examples.items()}
AIR = {
    "study": "impedance", "flow": "plug-plate", "velocity": 1.0, "k_fluid": 0.026,
    "diffusivity": 2e-5, "x": [0.75, 1.5],
}  # fmt: skip


def solve_and_plot(keys):
    result = run(keys)
    json.dumps(result.to_dict(), allow_nan=False)
    for plot in STUDIES[keys["study"]].plots(result):
        for curve in plot.curves:
            assert np.shape(curve.x) == np.shape(curve.y)
            assert np.isfinite(np.ma.compressed(curve.y)).all()
    return result


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_run_without_a_word_on_their_range(name):
    warnings = solve_and_plot(tomllib.loads(EXAMPLES[name])).warnings
    assert all("published method" in warning for warning in warnings)


def test_a_heater_can_be_written_as_samples_or_reached_in_time():
    scale = 200 / (0.026 * np.sqrt(np.pi / 2e-5))
    expected = scale * np.array([0.5, 1 - 0.5**0.5])
    for keys in (
        {"flux": 100, "heated": [0.5, 1]},
        {"flux": [100, 100], "wall_x": [0.5, 1]},
        {"flux": 100, "heated": [0.5, 1], "t": 5},
    ):
        rise = run(AIR | keys).stations["wall_rise"]
        np.testing.assert_allclose(rise, expected, rtol=1e-7, atol=0)  # the quadrature's accuracy


def test_a_brief_flash_is_not_missed():
    stations = run(AIR | {"flux": 1e4, "t": 0.5, "duration": "10 us"}).stations
    expected = 2e4 / (0.026 * np.sqrt(np.pi / 2e-5)) * (0.5**0.5 - (0.5 - 1e-5) ** 0.5)
    np.testing.assert_allclose(stations["wall_rise"], expected, rtol=1e-7, atol=0)


def test_a_rise_in_celsius_is_a_difference():
    assert run(AIR | {"wall_rise": "10 °C"}).stations["wall_rise"].tolist() == [10, 10]


def test_a_correlation_of_ones_own():
    own = {"coefficient": 0.453, "reynolds_exponent": 0.5, "wall": "flux"}
    result = run(AIR | {"flow": "laminar-plate", "prandtl": 1, "correlation": own, "flux": 1})
    expected = 0.453 * np.sqrt(np.array(AIR["x"]) / 2e-5)
    np.testing.assert_allclose(result.stations["nu"], expected, rtol=1e-9, atol=0)
    assert result.variant == "as published"


def test_leaving_the_models_range_is_flagged():
    assert "Péclet" in run(AIR | {"flux": 1, "velocity": 1e-4}).warnings[0]
    turbulent = run(AIR | {"flux": 1, "flow": "turbulent-plate", "prandtl": 0.7})
    assert "transition" in turbulent.warnings[-1]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({}, "either flux or wall_rise"),
        ({"flux": 1, "wall_rise": 1}, "either flux or wall_rise"),
        ({"flux": 1, "radius": 1}, "radius: does not apply"),
        ({"flux": 1, "flow": "graetz"}, "missing key: radius"),
        ({"flux": 1, "flow": "graetz", "radius": 1, "t": 1}, "t: does not apply"),
        ({"flux": 1, "duration": 1}, "needs t"),
        ({"flux": 1, "heated": [1, 0.5]}, "end after start"),
        ({"flux": [1, 2], "heated": [0, 1]}, "single flux"),
        ({"flux": [1, 2, 3]}, "found 3 for 2"),
        ({"flux": [1, 2], "wall_x": [1, 0]}, "must not decrease"),
        (
            {"wall_rise": 1, "flow": "plug-tube", "radius": 1, "axial_diffusion": True},
            "steady flux",
        ),
    ],
)
def test_a_bad_case_names_its_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        run(AIR | keys)


sizes = st.floats(-12, 12).map(lambda exponent: 10.0**exponent)
signed = st.one_of(sizes, sizes.map(lambda size: -size), st.just(0.0))
places = st.lists(st.one_of(sizes, st.sampled_from([0.0, 1e-300, 1e-30])), min_size=1, max_size=3)
ends = st.lists(st.one_of(sizes, st.just(0.0)), min_size=2, max_size=2, unique=True).map(sorted)
FLUID = {"velocity": sizes, "k_fluid": sizes, "diffusivity": sizes, "x": places}


@st.composite
def hostile(draw, valid):
    """A valid case, with one key in four spoilt."""
    keys = draw(valid)
    if draw(st.integers(0, 3)) == 3:
        name = draw(st.sampled_from(sorted(set(keys) - {"study"})))
        keys[name] = draw(st.sampled_from([0.0, -1.0, 1e-300, 1e300, float("nan"), "", []]))
    return keys


@st.composite
def impedance_cases(draw):
    flow, optional = draw(
        st.sampled_from([
            ({"flow": st.just("plug-plate")}, {"t": places}),
            ({"flow": st.just("plug-plate"), "t": places}, {"duration": sizes}),
            ({"flow": st.just("plug-tube"), "radius": sizes}, {"t": places}),
            ({"flow": st.just("plug-tube"), "radius": sizes}, {"axial_diffusion": st.just(True)}),
            ({"flow": st.just("graetz"), "radius": sizes}, {}),
            ({"flow": st.sampled_from(["laminar-plate", "turbulent-plate"]), "prandtl": sizes}, {}),
        ])
    )  # fmt: skip
    wall = {draw(st.sampled_from(["flux", "wall_rise"])): signed, "study": st.just("impedance")}
    return draw(st.fixed_dictionaries(FLUID | flow | wall, optional=optional | {"heated": ends}))


PLATE = {"thickness": sizes, "k_wall": sizes, "flux": signed, "heated": ends}
conjugate_cases = st.fixed_dictionaries(FLUID | PLATE | {"study": st.just("conjugate-plate")})


def check_result_or_clear_error(keys):
    try:
        result = solve_and_plot(keys)
    except (InputError, SolverError) as error:
        message = str(error)
    else:
        message = result.status
        if keys["study"] == "conjugate-plate":  # a heater cools nothing, beyond rounding
            rise = result.profile["interface_rise"] * np.sign(result.case.flux)
            assert rise.min() >= -1e-6 * rise.max()
    assert message
    assert "not finite" not in message


@settings(max_examples=60)
@given(hostile(impedance_cases()))
def test_any_impedance_case_ends_cleanly(keys):
    check_result_or_clear_error(keys)


@settings(max_examples=15)
@given(hostile(conjugate_cases))
def test_any_conjugate_case_ends_cleanly(keys):
    check_result_or_clear_error(keys)
