import math

import numpy as np
import pytest

from pycond.core import printed, resources
from pycond.core.errors import InputError

HEADER = ",".join(printed.COLUMNS)


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "folder", lambda _: tmp_path)
    (tmp_path / "demo").mkdir()
    return lambda *lines: (tmp_path / "demo/printed.csv").write_text("\n".join(lines), "utf-8")


def row(value="1.50", verdict="reproduced", right="", rtol="", atol="", erratum="", note=""):
    return f"a,δ,{value},m,{verdict},{right},{rtol},{atol},{erratum},table 1,{note}"


WRONG = {"verdict": "erratum", "erratum": "demo-slip"}
NONE = [math.nan, None]


@pytest.mark.parametrize(
    ("line", "holding", "failing"),
    [
        (row(), [1.49, 1.5, np.float64(1.51)], [1.4899, 1.5101, -1.5, math.inf, *NONE]),
        (row("0.7"), [0.6, 0.8], [0.81]),
        (row("-1.2e4"), [-11000, -13000], [-13001, 12000]),
        (row("300"), [299, 301], [302]),
        (row("+1", rtol="0", atol="0"), [1], [0, -1, 1 + 1e-15]),
        (row("100", rtol="0.1", atol="1"), [89, 111], [88.9, 111.1]),
        (row(right="2.000", **WRONG), [2.001], [1.5, 2.002, *NONE]),
        (row(right="1.51", **WRONG), [1.515], [1.505]),
        (row(verdict="approximate", rtol="0.1", atol="0", note="near"), [1.6], [1.7, *NONE]),
        (row(verdict="by-construction", note="given"), [1.5], [1.6, *NONE]),
        (row(verdict="not-reproducible", note="no data"), [3, *NONE], [1.5, math.inf]),
    ],
)
def test_when_a_verdict_holds(write, line, holding, failing):
    write(HEADER, line)
    for value in holding + failing:
        scored = printed.score("demo", {} if value is None else {"a": value})
        assert scored.holds.tolist() == [any(value is other for other in holding)], value


def test_score_keeps_the_printed_text(write):
    write(HEADER, "", row(right="2.0", note="a slip", **WRONG))
    assert printed.score("demo", {"a": 2, "unprinted": 3}).to_dict("records") == [
        {
            "id": "a", "quantity": "δ", "printed": "1.50", "unit": "m", "computed": 2.0,
            "verdict": "erratum", "right": "2.0", "erratum": "demo-slip", "note": "a slip",
            "holds": True,
        }
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["id,printed"], "line 1: the header must be"),
        ([HEADER], "no printed numbers"),
        ([HEADER, row(), row()], "line 3: id 'a' is used twice"),
        ([HEADER, row("1,5")], "expected 11 cells, found 12"),
        ([HEADER, row("nan")], "printed must be a number"),
        ([HEADER, row("")], "printed is empty"),
        ([HEADER, row(verdict="fine")], "unknown verdict"),
        ([HEADER, row(**WRONG)], "needs the right value"),
        ([HEADER, row(right="2")], "only an erratum"),
        ([HEADER, row(verdict="not-reproducible")], "must say why"),
        ([HEADER, row(verdict="approximate")], "must say why"),
        ([HEADER, row(rtol="0.1")], "both rtol and atol"),
        ([HEADER, row(rtol="-1", atol="0")], "not be negative"),
    ],
)
def test_a_faulty_file_is_refused(write, lines, message):
    write(*lines)
    with pytest.raises(InputError, match=message):
        printed.load("demo")


def test_unknown_study(write):
    write(HEADER, row())
    with pytest.raises(InputError, match="did you mean 'demo'"):
        printed.load("dem")
