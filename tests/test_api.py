import math
from dataclasses import replace

import numpy as np
import pytest

from pycond import InputError, SolverError, api, registry
from pycond.core.faults import numerical_faults
from pycond.files.cases import read_case


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "tube.toml"
    path.write_text(api.example().replace('"dufort-frankel"', '"nusselt"'), encoding="utf-8")
    return path


def test_a_path_a_mapping_keywords_and_a_case_are_the_same(case):
    result = api.run(case)
    keys = read_case(case)
    assert keys.pop("study") == "cylinder"
    for other in (api.run(str(case)), api.run(keys), api.run(**keys), api.run(result.case)):
        assert other.to_dict() == result.to_dict()


def test_keywords_replace_keys(case):
    result = api.run(case)
    # Nusselt's Nu varies as R^(3/4); the tolerance allows for rounding.
    for source in (case, result.case):
        larger = api.run(source, RADIUS=16 * result.case.radius)
        assert math.isclose(larger.nu_mean, 8 * result.nu_mean, rel_tol=1e-13, abs_tol=0)


def test_a_file_typed_in_france_gives_the_same_case(case):
    clean = api.run(case).case
    typed = case.read_text("utf-8").upper().replace("383.15", "110 °C").replace(".", ",")
    case.write_bytes(typed.replace(" = ", "\xa0= ").replace("\n", "\r\n").encode("cp1252"))
    assert api.run(case).case == clean


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("radius = 0.1", "radius = -1", "radius: must be"),
        ("radius = 0.1", "raduis = 0.1", "did you mean 'radius'"),
        ("k_l = 0.581", "k_l = 0.581 kg", "k_l: 'kg' has the wrong dimension"),
        ('study = "cylinder"', 'study = "cylindre"', "did you mean 'cylinder'"),
    ],
)
def test_a_bad_key_is_reported_with_its_line(case, old, new, cause):
    text = case.read_text("utf-8")
    line = text[: text.index(old)].count("\n") + 1
    case.write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"tube.toml, line {line}: .*{cause}"):
        api.run(case)


def test_wrong_arguments(case):
    with pytest.raises(InputError, match="not int"):
        api.run(3)
    with pytest.raises(InputError, match="not its text"):
        api.run(api.example())
    with pytest.raises(InputError, match="did you mean 'python'"):
        api.run(case, backend="pyton")
    with pytest.raises(InputError, match="did you mean 'cylinder'"):
        api.example("cilinder")


def test_the_backend_chooses_the_solver(case, monkeypatch):
    study = registry.study("cylinder")
    marked = replace(study, solve=lambda _: "compiled", solve_in_python=lambda _: "twin")
    monkeypatch.setattr(registry, "study", lambda _: marked)
    assert (api.run(case), api.run(case, backend="python")) == ("compiled", "twin")


@pytest.mark.parametrize(
    "fault",
    [
        lambda: 1e300**2,
        lambda: 1 / 0.0,
        lambda: math.sqrt(-1),
        lambda: int(math.nan),
        lambda: np.exp(np.array([1e3])),
        lambda: np.zeros(1) / 0,
        lambda: np.linalg.inv(np.zeros((2, 2))),
    ],
)
def test_numerical_faults_become_solver_errors(fault):
    with pytest.raises(SolverError) as caught, numerical_faults():
        fault()
    assert caught.value.status == "not-finite"


def test_a_programming_error_is_not_disguised():
    with pytest.raises(ValueError, match="broadcast"), numerical_faults():
        np.ones(2) + np.ones(3)


def test_every_example_is_a_valid_case_of_its_study(tmp_path):
    studies = api.example_studies()
    assert set(registry.STUDIES) <= set(studies)
    for name, study in studies.items():
        (tmp_path / name).write_text(api.example(name), encoding="utf-8")
        keys = read_case(tmp_path / name)
        assert keys.pop("study") == study.name
        assert set(keys) <= set(study.case_type.key_specs())


def test_a_size_given_as_a_keyword_replaces_the_files_other_size():
    by_diameter = {
        "method": "nusselt",
        "fluid": "water",
        "diameter": 0.02,
        "t_sat": 373,
        "t_wall": 370,
    }
    by_radius = api.run(by_diameter, radius=0.03).case
    assert (by_radius.radius, by_radius.diameter) == (0.03, None)
    assert api.run(by_radius, diameter=0.01).case.radius == 0.005


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"U_inf": -3}, "u_inf: must be at least 0"),
        ({"radius": 250}, 'radius: must be at most 100 m.*write "250 mm"'),
        ({"grid": {"n_omega": 1, "n_phi": 1}}, "grid: n_omega: "),
        ({"raduis": 1}, "unknown key 'raduis'"),
    ],
)
def test_a_bad_keyword_is_not_blamed_on_the_file(case, keys, message):
    with pytest.raises(InputError, match=f"^{message}"):
        api.run(case, **keys)
