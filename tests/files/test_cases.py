import json
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pycond
from pycond import InputError
from pycond.files.cases import read_case
from pycond.files.typed_toml import standard_toml


@pytest.fixture
def read(tmp_path):
    def read(text, name="case.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_case(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("9,81  # m/s²", 9.81),
        ("3,04D-4", 3.04e-4),
        ("\xa0−.5\xa0", -0.5),
        ("2.", 2.0),
        ("18 000", 18000),
        ("110,5 °C", "110.5 °C"),
        ("“spectral”", "spectral"),
        ('“spectral"', "spectral"),
        ("« two-phase »", "two-phase"),
        ("two-phase", "two-phase"),
        ("TRUE", True),
        ("[0,1; 0,25]", [0.1, 0.25]),
        ("[1,2,3]", [1, 2, 3]),
        ("[0.5,1]", [0.5, 1]),
        ("[10 mm, 2d-2]", ["10.0 mm", 0.02]),
        ("{ x = 0,5, y = 2 }", {"x": 0.5, "y": 2}),
        ("9,807\nb = 0,5", 9.807),
        ('"9,807 m/s2"\nb = 0,5', "9.807 m/s2"),
        ("[0,1, 0,2]\nb = 0,5", [0.1, 0.2]),
    ],
)
def test_values_as_people_type_them(read, typed, value):
    assert read(f"\xa0 a\t= {typed}")["a"] == value


def test_standard_toml_is_left_alone():
    text = """
    a = "it's “1,5” # not a comment \\" "  # l'eau
    'b c'.d = 'x = "1"'
    e = '''one
    two, [three'''
    f = [[0,1], [2.5, -3e-2], [],  # comment
      { g = 1_000, h = [true] },
    ]
    [[i]]
    L = +inf
    [i.j]
    k = {l=1,m=2}
    """
    assert tomllib.loads(standard_toml(text, "case")) == tomllib.loads(text)


def test_text_pasted_with_its_code_fence(read):
    assert read("```toml\na = 1\n```\n") == {"a": 1}


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        ("b = 18,000", "18,000 is ambiguous"),
        ("b = [0,1, 0,2]", "in a list is ambiguous"),
        ("b = [0,05]", "in a list is ambiguous"),
        ("b = [1,5 mm]", "in a list is ambiguous"),
        ("a = 2", "given twice"),
        ("b: 2", "expected key = value"),
        ("b =", "expected a value"),
        ('b = "water', "quote . is not closed"),
        ("b = [1", "unclosed array"),
        ("b = " + "[" * 5000, "nested more than 20"),
        ("b." * 5000 + "c = 1", "nested more than 20"),
    ],
    ids=lambda text: text[:20],
)
def test_errors_name_line_and_cause(read, second_line, cause):
    with pytest.raises(InputError, match=f"case.toml, line 2: .*{cause}"):
        read(f"a = 1.5\n{second_line}\n")


SAVED = {"format": "pycond-result", "version": 1, "inputs": {"study": "cylinder"}}


def test_json(read):
    assert read(json.dumps(SAVED), "result.json") == {"study": "cylinder"}
    assert read('{"radius": 0.1}', "no-suffix") == {"radius": 0.1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(SAVED | {"version": 2}), "version 2"),
        (json.dumps(SAVED | {"inputs": 3}), "not a result"),
        (json.dumps(SAVED)[:-5], "line 1: not valid JSON"),
        ('{"g": 1, "g": 2}', "given twice"),
        ("[" * 100_000, "nested"),
        ('{"a":' * 30 + "1" + "}" * 30, "nested"),
        ("[1]", "JSON object"),
        ("{}", "no keys"),
    ],
    ids=lambda text: text[:20],
)
def test_json_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "result.json")


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*"ab01 =,;.[]{}\"'“”#\\\n-", "\nb = ", "1e999", '"""']), max_size=12)
)
def test_any_text_is_read_or_refused(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "any.toml"
    path.write_text("a = " + "".join(pieces), encoding="utf-8")
    try:
        keys = read_case(path)
    except InputError:
        return
    assert "a" in keys


@pytest.mark.parametrize(
    "line",
    [
        'Tsat = "100 degC"',
        "T sat = 373.15",
        "t_sat (°C) = 100",
        "T-sat [°F] = 100 °C",
        "t_sat_C = 100",
        '"t_sat / °C" = 100',
        "Tsat, degC = 100,0",
    ],
)
def test_a_key_may_be_spelt_as_a_heading(tmp_path, line):
    path = tmp_path / "tube.toml"
    path.write_text(
        f"method = nusselt\nfluid = water\nRadius (in) = 3/4\nTwall = 360\n{line}\n", "utf-8"
    )
    case = pycond.run(path).case
    assert (case.t_sat, case.radius) == (373.15, 0.01905)
    assert pycond.run(path, t_sat=370).case.t_sat == 370
    path.write_text(path.read_text("utf-8").replace("360", "3 kg"), "utf-8")
    with pytest.raises(InputError, match="line 4: t_wall: "):
        pycond.run(path)


def test_two_spellings_of_a_key_are_refused():
    with pytest.raises(InputError, match="'t_sat' is given twice"):
        pycond.run(Tsat=373, t_sat=374)
