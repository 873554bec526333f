import json

import pytest
from click.testing import CliRunner

import pycond
from pycond.cli.app import app


def printed(*arguments):
    return CliRunner().invoke(app, ["errata", *arguments], catch_exceptions=False).stdout


def test_list_names_every_erratum_within_100_columns():
    lines = printed().splitlines()
    assert {line.partition(" ")[0] for line in lines} >= set(pycond.errata())
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize("study", ["listing", "flat-plate", " Tables "])
def test_study_filter(study):
    listed = [each["id"] for each in json.loads(printed("--study", study, "--json"))["errata"]]
    assert listed == [name for name in pycond.errata() if name.startswith(study.strip().lower())]


def test_one_erratum_shows_wrong_beside_right():
    text = printed("listing-sine-power")
    assert "As published  Corrected" in text
    assert text.split("µm")[0].split()[-2:] == ["3.4159", "71.365"]
    assert max(map(len, text.splitlines())) <= 100


def test_close_values_get_the_digits_that_part_them():
    assert printed("tables-last-digit").split("°C")[0].split()[-2:] == ["109.99999", "110"]


def test_json_holds_the_effects(cli):
    done = cli("errata", "listing-heat-coefficient", "--json")
    document = json.loads(done.stdout)
    assert (done.returncode, document["study"], document["certainty"]) == (0, "listing", "certain")
    (effect,) = pycond.errata()["listing-heat-coefficient"].experiment()
    assert document["effects"] == [vars(effect)]


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["listing-sin-powr"], "did you mean 'listing-sine-power'"),
        (["labuntsov"], "did you mean 'thesis-labuntsov-exponent'"),
        (["porous"], "--study porous"),
        ([""], "lists them all"),
        (["--study", "chanel"], "did you mean 'channel'"),
        (["tables-heading", "--study", "listing"], "not both"),
    ],
)
def test_bad_names_get_a_hint(arguments, hint):
    with pytest.raises(pycond.InputError, match=hint):
        printed(*arguments)
