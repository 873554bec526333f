import json
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pycond import api
from pycond.core.errors import InputError, SolverError
from pycond.studies.flat_plate import FlatPlateCase, solve
from pycond.studies.flat_plate.study import STUDY

FLOW = {"length": 2, "u_inf": 10, "kinematic_viscosity": 1e-5}
HEAT = FLOW | {"k": 0.03, "prandtl": 0.7, "t_inf": 300, "t_wall": 350}


def run(keys, **changes):
    return solve(FlatPlateCase(**keys | changes))


def test_example_runs_from_the_command_line(cli, tmp_path):
    (tmp_path / "plate.toml").write_text(api.example("flat-plate"), encoding="utf-8")
    document = json.loads(cli("run", "plate.toml", "--json").stdout)
    assert (document["variant"], document["regime"], document["drag"]) == (
        "corrected",
        "mixed",
        None,
    )
    # The course's formulas give 14,279 W; the exact laminar sixth of it is about 1% lower.
    assert_allclose(document["heat_rate"], 14279, rtol=2e-3, atol=0)


def test_oil_example_is_the_courses_and_says_so():
    result = api.run(tomllib.loads(api.example("flat-plate-oil")))
    assert result.variant == "as published"
    assert_allclose(result.heat_rate, -11049, rtol=0, atol=1)
    assert api.run({"study": "flat-plate", **result.case.to_mapping()}).case == result.case


def test_equivalent_properties_give_one_answer():
    one = run(HEAT, rho=2)
    other = run(HEAT, rho=2, kinematic_viscosity=None, mu=2e-5, prandtl=None, cp=1050)
    assert_allclose([other.drag, other.heat_rate], [one.drag, one.heat_rate], rtol=1e-14, atol=0)


def test_outputs_follow_the_properties_given():
    bare = run(FLOW)
    assert (bare.drag, bare.nu_mean, bare.h_mean, bare.heat_rate) == (None,) * 4
    assert [plot.name for plot in STUDY.plots(bare)] == ["thickness", "friction", "profiles"]
    turbulent = run(HEAT, regime="turbulent", t_wall=300)
    assert (turbulent.regime, turbulent.x_transition, turbulent.heat_rate) == ("turbulent", None, 0)
    assert [plot.name for plot in STUDY.plots(turbulent)][-1] == "heat-transfer"


def test_stations_keep_their_order_and_leave_the_totals_alone():
    result = run(HEAT, x=[1.5, 0.25])
    assert result.stations["regime"].tolist() == ["turbulent", "laminar"]
    assert result.heat_rate == run(HEAT).heat_rate


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"t_inf": 20, "t_wall": "140 degC"}, '"20 degC"'),
        ({"u_inf": 1e-3}, "not thin"),
        ({"u_inf": 0.01, "prandtl": 0.01}, "conduction along the flow"),
        ({"regime": "laminar"}, "past transition"),
        ({"u_inf": 100}, "5e5 to 1e7"),
        ({"prandtl": 100}, "turbulent heat transfer law"),
        ({"u_inf": 1, "prandtl": 0.01, "model": "published"}, "limit for Pr → 0"),
    ],
)
def test_leaving_a_laws_range_is_a_warning(changes, warning):
    assert not run(HEAT).warnings
    (only,) = run(HEAT, **changes).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"mu": 1e-5}, "one viscosity"),
        ({"kinematic_viscosity": None}, "one viscosity"),
        ({"kinematic_viscosity": None, "mu": 1e-5}, "mu needs the density"),
        ({"cp": 1000}, "not both"),
        ({"t_inf": None}, "both t_inf and t_wall"),
        ({"k": None}, "needs the conductivity"),
        ({"x": [1, 3]}, "3 m is beyond the plate"),
        ({"x": [0]}, "x: must be above 0"),
    ],
)
def test_incomplete_or_contradictory_cases_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        run(HEAT, **changes)


SIZES = st.sampled_from([5e-324, 1e-300, 1e300, 1.7e308, 0, -1]) | st.floats(-9, 9).map(
    lambda power: 10**power
)


@settings(max_examples=150)
@given(
    st.sampled_from(
        [HEAT, HEAT | {"kinematic_viscosity": None, "mu": 1, "prandtl": None, "cp": 1}]
    ),
    st.dictionaries(
        st.sampled_from([*HEAT, "width", "rho", "re_transition", "x"]), SIZES, max_size=4
    ),
    st.sampled_from(["mixed", "laminar", "turbulent"]),
    st.sampled_from(["corrected", "published"]),
)
def test_any_case_gives_finite_numbers_or_a_named_error(keys, changes, regime, model):
    try:
        result = run(keys | {"rho": 1} | changes, regime=regime, model=model)
        plots = STUDY.plots(result)
    except (InputError, SolverError):
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert all(np.isfinite([curve.x, curve.y]).all() for plot in plots for curve in plot.curves)
