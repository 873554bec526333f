import csv
import io
import json
import tomllib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from pycond import api
from pycond.core.errors import InputError, SolverError
from pycond.core.printed import load, score
from pycond.report.save import table_csv
from pycond.studies.similitude import SimilitudeCase, course, solve
from pycond.studies.similitude.errata import ERRATA
from pycond.studies.similitude.printed import recompute
from pycond.studies.similitude.study import STUDY

# Erratum → (with the defect, without it) for each effect.
CLAIMS = {
    "two-diameters": [(57.7, 76.9), (278, 156.5)],
    "pressure-scale": [(4e6, 4)],
    "rank": [(0, 1)],
    "thermal-dimensions": [(2, 1), (1, 0)],
    "third-group": [(2, 3)],
}


def test_every_verdict_on_a_printed_number_holds():
    scored = score("similitude", recompute())
    assert scored.id[~scored.holds].tolist() == []
    assert {number.erratum for number in load("similitude")} - {""} <= {e.id for e in ERRATA}


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.id)
def test_erratum_has_the_effect_it_claims(erratum):
    effects = [(effect.wrong, effect.right) for effect in erratum.experiment()]
    claims = CLAIMS[erratum.id.removeprefix("similitude-")]
    assert_allclose(effects, claims, rtol=2e-3, atol=0)  # three figures


@pytest.mark.parametrize(
    ("example", "variables"),
    [("", course.SPHERE), ("-pipe", course.PIPE), ("-convection", course.CONVECTION)],
)
def test_examples_are_the_courses_and_survive_saving(example, variables):
    result = api.run(tomllib.loads(api.example(f"similitude{example}")))
    assert result.case.variables == variables
    assert STUDY.plots(result)
    saved = json.loads(json.dumps(result.case.to_mapping()))
    assert solve(SimilitudeCase.from_mapping(saved)).to_dict() == result.to_dict()


def test_a_case_file_keeps_letter_case_and_units(cli, tmp_path):
    (tmp_path / "case.toml").write_text(
        'study = "similitude"\n[variables]\nt = s\nT = N\nm = g\nL = mm\nn = 1/s\nstrain = 1\n'
        '[model]\nt = 1\nT = 1\nm = 1\nL = 1\n[prototype]\nT = 1\nm = "4 kg"\nL = "1 cm"\n'
    )
    document = json.loads(cli("run", "case.toml", "--json").stdout)
    assert document["variables"]["name"] == ["t", "T", "m", "L", "n", "strain"]
    assert_allclose(document["variables"]["prototype"][0], 200, rtol=1e-13, atol=0)  # √(m·L/T)
    assert_allclose(document["groups"]["model"][0], 1000, rtol=1e-13, atol=0)  # in SI
    assert document["groups"]["model"][1:] == [None, None]


def test_names_stay_text():
    names = ["=1+1", "@x", "a/b", "$ρ$"]
    result = solve(SimilitudeCase(variables=dict.fromkeys(names, "m")))
    assert result.variables["name"].tolist() == names
    assert result.groups["formula"][0] == "[=1+1]/[@x]"
    for table in (result.variables, result.groups, result.exponents):
        cells = [cell for row in csv.reader(io.StringIO(table_csv(table))) for cell in row]
        assert not any(cell.startswith(("=", "@")) for cell in cells)


def test_a_variable_in_no_group_is_a_warning():
    pendulum = solve(SimilitudeCase(variables={"t": "s", "l": "m", "g": "m/s^2", "m": "kg"}))
    assert pendulum.warnings == ("m is in no group: it has no effect, or a variable is missing",)
    assert "no dimensionless group" in solve(SimilitudeCase(variables={"l": "m"})).warnings[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"variables": {}}, "no variables"),
        ({"variables": ["m"]}, "expected a table"),
        ({"variables": {"a": "m", " a": "s"}}, "given twice"),
        ({"variables": {"a\nb": "m"}}, "printable"),
        ({"variables": {f"q{n}": "m" for n in range(101)}}, "at most 100"),
        ({"variables": {"a": "m"}, "repeating": 3}, "name is text"),
        ({"variables": {"a": "m"}, "model": {"a": 1}}, "or neither"),
        ({"variables": {"a": "m"}, "model": {"a": [1, 2]}, "prototype": {}}, "one number"),
    ],
)
def test_bad_cases_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        SimilitudeCase(**keys)


SIZES = st.sampled_from([5e-324, 1e-300, 1e300, 0, -1]) | st.floats(1e-9, 1e9)
CHANGES = st.dictionaries(st.sampled_from(list(course.SPHERE)), SIZES, max_size=2)
UNITS = st.sampled_from(["m^2/s", "m^2/s", "km^80", "s^(1/97)", "kg^99 m^-0.001", "1", "K"])


@given(CHANGES, CHANGES, UNITS)
def test_any_case_gives_finite_numbers_or_a_named_error(model, prototype, unit):
    try:
        result = solve(
            SimilitudeCase(
                variables=course.SPHERE | {"nu": unit},
                model=course.SPHERE_MODEL | model,
                prototype=course.SPHERE_PROTOTYPE | prototype,
            )
        )
    except (InputError, SolverError):
        return
    json.dumps(result.to_dict(), allow_nan=False)
    assert all(np.isfinite(curve.y).all() for plot in STUDY.plots(result) for curve in plot.curves)
