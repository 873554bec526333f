"""What the studies' answers, errata and scores show of themselves."""

import re
import tomllib

import pandas as pd
import pytest
from click.testing import CliRunner

import pycond
from pycond import registry
from pycond.cli.app import app
from pycond.core.printed import score
from pycond.studies.impedance import PlugPlate, wall_flux
from pycond.studies.similitude import pi_groups, scale

SHIP = {"V": "knot", "<b>": "m", "g": "m/s^2"}


@pytest.mark.parametrize("name", [name for name in registry.STUDIES if name != "cylinder"])
def test_each_axis_names_its_quantity_and_temperatures_are_in_kelvin(name):
    result = pycond.run(tomllib.loads(pycond.example(name)))
    plots = registry.study(name).plots(result)
    labels = [label for plot in plots for label in (plot.x_label, plot.y_label)]
    assert labels
    assert [text for text in labels if not re.fullmatch(r"[A-Za-z]{4,} .+ \([^°]+\)", text)] == []


def test_answers_have_a_short_repr_and_escaped_html():
    air = PlugPlate(velocity=1.0, k_fluid=0.026, diffusivity=2e-5)
    erratum = pycond.errata()["flat-plate-drag-width"]
    for answer, words in [
        (wall_flux(air, [0.0, 1.0], 10.0), "wall_rise"),
        (pi_groups(SHIP), "Froude"),
        (scale(SHIP, {"<b>": [1, 4], "g": 9.81}, {"<b>": 100, "V": 20, "g": 9.81}), "&lt;b&gt;"),
        (pycond.errata(), "channel-latent-heat"),
        (erratum, "per metre of width"),
        (erratum.experiment()[0], "0.0388"),
        (pycond.reproduce_study("flat-plate"), "by-construction (8)"),
    ]:
        assert len(repr(answer)) <= 100
        assert words in answer._repr_html_()
        assert "<b>" not in answer._repr_html_()
    assert max(len(repr(each)) for each in pycond.errata().values()) <= 100


def test_scores_stay_a_data_frame_and_show_a_failure():
    scores = score("similitude", {"pipe-rank": 3})
    assert repr(scores) == "<Scores: 32 DIFFER, 1 reproduced>"
    assert "The verdict on pipe-groups fails." in scores._repr_html_()
    assert type(scores[scores.holds]) is pd.DataFrame
    assert "pipe-rank" in str(scores)


@pytest.mark.parametrize("study", registry.COMPANIONS)
def test_reproduce_stays_within_100_columns(study):
    done = CliRunner().invoke(app, ["reproduce", "--study", study])
    assert done.exit_code == 0
    assert max(map(len, done.stdout.splitlines())) <= 100
