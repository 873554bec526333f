"""The options of `pycond diverge`, and its reports as JSON, text and HTML."""

import json
import math
from html.parser import HTMLParser

import pytest

from pycond import InputError
from pycond.harness.tracing import diverge

PIPE = """\
    def friction(re):
        f = 0.316 / re**0.25
        return f
    def head(f, v):
        h = f * v * v / 19.62
        return h
    def main():
        v = 1.37
        f = friction(v * 4.1e4)
        h = head(f, v)
        print("f", f)
        print("h", h)
    """


@pytest.fixture
def printing(main_of):
    return lambda value: main_of(f"def main():\n    x = {value!r}\n    print(x)")


@pytest.mark.parametrize(
    ("options", "agrees"),
    [
        ({}, False),
        ({"rtol": 1.1e-3}, True),
        ({"rtol": 0.9e-3}, False),
        ({"atol": 0.21}, True),
        ({"atol": 0.19}, False),
        ({"rtol": 0.6e-3, "atol": 0.1}, True),
        ({"rtol": 0.4e-3, "atol": 0.1}, False),
    ],
)
def test_rtol_and_atol_add_up(printing, options, agrees):
    assert diverge(printing(200.13), printing(200.33), **options).agrees == agrees


def test_only_atol_accepts_a_result_beside_zero(printing):
    assert not diverge(printing(0.0), printing(1.3e-9), rtol=0.5)
    assert diverge(printing(0.0), printing(1.3e-9), atol=1e-8)


def test_a_tolerance_accepts_a_slip_that_spreads_within_it(main_of):
    rough = main_of(PIPE.replace("0.316", "0.3164"))
    assert diverge(main_of(PIPE), rough, rtol=1e-2)
    assert diverge(main_of(PIPE), rough, rtol=1e-3).first.variable == "f"


@pytest.mark.parametrize(("ulp", "agrees"), [(None, True), (0, False), (2, False), (3, True)])
def test_ulp_counts_last_binary_places(main_of, ulp, agrees):
    values = 1.37, 1.37 + 3 * math.ulp(1.37)
    sides = [main_of(f"def main():\n    x = {value!r}\n    return x") for value in values]
    assert diverge(*sides, ulp=ulp).agrees == agrees


def test_ulp_holds_values_that_the_printed_results_do_not_show(main_of):
    text = "def main():\n    x = 0.1 + 0.2 + 0.3\n    print(f'{x:.3f}')"
    sides = main_of(text), main_of(text.replace("0.2 + 0.3", "(0.2 + 0.3)"))
    assert diverge(*sides)
    first = diverge(*sides, ulp=0).first
    assert (first.variable, first.ulps) == ("x", 1)


@pytest.mark.parametrize("name", ["rtol", "atol", "ulp"])
@pytest.mark.parametrize("bound", [-1, math.nan, math.inf])
def test_a_bad_tolerance_is_refused(printing, name, bound):
    with pytest.raises(InputError, match=f"{name} must be a finite number"):
        diverge(printing(1.3), printing(1.3), **{name: bound})


def test_map_pairs_the_variables_of_silent_sides(main_of):
    ours, theirs = (main_of(f"def main():\n    {x}") for x in ("xl = 1.3 * 7", "span = 1.3 / 7"))
    assert diverge(ours, theirs).status == "nothing-compared"
    assert diverge(ours, theirs, map={"xl": "span"}).first.candidate.variable == "span"


def test_ignore_leaves_out_a_result_and_no_other(main_of):
    reference, candidate = main_of(PIPE), main_of(PIPE.replace("19.62", "9.81"))
    found = diverge(reference, candidate, ignore=["h", "head"])
    assert (found.status, found.results, found.others) == ("agrees", 1, ())
    assert diverge(reference, candidate, ignore=["v"]).first.variable == "h"


def test_only_narrows_the_blame_but_does_not_excuse_a_result(main_of):
    reference, candidate = main_of(PIPE), main_of(PIPE.replace("19.62", "9.81"))
    assert diverge(reference, candidate, only=["head"]).first.routine == "head"
    elsewhere = diverge(reference, candidate, only=["friction"])
    assert (elsewhere.status, elsewhere.first) == ("diverges", None)


@pytest.fixture
def scripts(write):
    old = "r = 1.3\narea = 3.14 * r**2\nprint('area', area)\n"
    write({"old.py": old, "new.py": old.replace("3.14", "3.15")})
    return "diverge", "old.py", "new.py"


@pytest.mark.parametrize(
    ("options", "status"),
    [(["--rtol", "0.01"], 0), (["--atol", "0.01"], 1), (["--ignore", "area"], 0)],
)
def test_the_exit_status(cli, scripts, options, status):
    assert cli(*scripts, *options).returncode == status


def test_the_json_document(cli, scripts):
    done = cli(*scripts, "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["status"], document["results"]) == (1, "diverges", 1)
    assert document.keys() >= {"coverage", "compared", "unmatched", "others", "warnings", "notes"}
    assert document["wrong"] == {
        "place": "line 1 of the printed output",
        "reference": repr(3.14 * 1.3**2),
        "candidate": repr(3.15 * 1.3**2),
        "relative": pytest.approx(1 / 314),
        "count": 1,
    }
    first = document["first"]
    assert (first["kind"], first["routine"], first["variable"]) == ("value", "main", "area")
    assert (first["distance"], first["relative"]) == pytest.approx((0.0169, 1 / 314))
    assert first["ulps"] > 1e12
    assert first["candidate"] == {
        "file": "new.py",
        "line": 2,
        "text": "area = 3.15 * r**2",
        "routine": "main",
        "variable": "area",
        "indices": [],
        "value": 3.15 * 1.3**2,
        "count": 1,
        "origin": "",
        "operands": [["r", 1.3]],
    }


@pytest.mark.parametrize("value", ["1e308 * 10", "1e308 * 10 * 0", "1.3 + 2j", "True"])
def test_the_json_is_strict_whatever_the_value(main_of, value):
    sides = (main_of(f"def main():\n    x = {x}\n    return x") for x in ("1.3 * 7", value))
    document = diverge(*sides).to_dict()
    assert json.loads(json.dumps(document, allow_nan=False))["status"] == "diverges"


def test_a_pass_says_how_much_agrees(main_of):
    found = diverge(main_of(PIPE), main_of(PIPE))
    assert str(found) == (
        "The two sides agree: 2 results agree, and 100% of the reference's values were confirmed."
    )
    assert [found.to_dict()[key] for key in ("wrong", "first", "coverage")] == [None, None, 1]


def test_the_text_gives_the_result_then_both_statements_and_their_operands(main_of):
    text = str(diverge(main_of(PIPE), main_of(PIPE.replace("19.62", "9.81"))))
    parts = "1 of 2 results differs", "at h in head", "/ 19.62", "v = 1.37", "/ 9.81", "relative 1,"
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert max(map(len, text.splitlines())) <= 100


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


MARKUP = "<marquee>&amp;\x1b[31m\x07\u202e"


@pytest.mark.parametrize(
    "body",
    [
        f"x = 1.3 * len('{MARKUP}')\n    return x",
        f"x = 1.3 / 7\n    return {{'{MARKUP}': x}}, 1.3",
        f"raise ValueError('{MARKUP}')",
    ],
    ids=["statement", "key", "exception"],
)
def test_control_characters_and_markup_stay_text(main_of, body):
    reference = main_of(f"def main():\n    x = 1.3 * 7\n    return {{'{MARKUP}': x}}")
    found = diverge(reference, main_of(f"def main():\n    {body}"))
    assert "<marquee>&amp;" in str(found)
    assert all(line.isprintable() for line in str(found).split("\n"))
    page = Page(found._repr_html_())
    assert "<marquee>&amp;" in page.text
    assert "marquee" not in page.tags
