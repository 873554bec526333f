"""Each case of the corpus gets its true verdict, and each rule is needed by one of them."""

import runpy
from pathlib import Path

import pytest

from pycond.harness.diverging import rules

SCORER = runpy.run_path(str(Path(__file__).parents[3] / "tools" / "score_corpus.py"))
CASES = SCORER["cases"]()


def marked(case):
    marks = [pytest.mark.xfail(reason=case.known_miss, strict=True)] if case.known_miss else []
    return pytest.param(case, id=case.name, marks=marks)


@pytest.mark.parametrize("case", [marked(case) for case in CASES])
def test_the_case_gets_its_true_verdict(case):
    report = case.run()
    assert not case.faults(report), str(report)
    assert report.to_dict()["status"] == report.status
    assert ("The two sides agree" in report._repr_html_()) == report.agrees


@pytest.mark.parametrize("case", [c for c in CASES if c.rule], ids=lambda case: case.rule)
def test_the_case_fails_without_its_rule(case):
    assert case.faults(case.run(without=case.rule))
    assert not rules.switched_off


def test_every_rule_has_a_case_that_passes_with_it():
    assert {case.rule for case in CASES if case.rule and not case.known_miss} == set(rules.RULES)


def test_the_scorer_prints_a_table_and_totals(capsys):
    assert SCORER["main"](["printing/table-transposed", "functions/tuple"]) == 0
    _, first, second, _, totals = capsys.readouterr().out.splitlines()
    assert first.split()[:2] == ["functions/tuple", "agrees"]
    assert second.endswith("right")
    assert totals.startswith("2 of 2 right.")


def test_the_scorer_shows_what_a_rule_is_for(capsys):
    assert SCORER["main"](["printing/table-transposed", "--without", "transposed"]) == 1
    assert "False alarms: 1." in capsys.readouterr().out
