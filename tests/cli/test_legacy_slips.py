import json

import pytest

import pycond
from pycond.cli.legacy_slips import doubts, other_command
from pycond.heritage import LegacyInputs


def test_kelvin_draws_a_warning_and_the_program_still_runs_as_published(cli):
    done = cli("legacy", "--ts", "403", "--z1", "4", "--json")
    document = json.loads(done.stdout)
    (warning,) = document["warnings"]
    assert all(words in warning for words in ("ts = 403", "kelvin", "--ts 129.85"))
    assert f"warning: {warning}" in done.stderr
    assert (document["inputs"]["ts"], document["variant"]) == (403, "as published")


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("tw", 373.15, "100"), ("r", 100, "0.1"), ("rol", 0.962, "962"), ("kl", 581, "0.581"),
        ("cp", 4.2, "4200"), ("ll", 2250, "2.25e+06"), ("nul", 0.316, "3.16e-07"),
        ("nul", 3.04e-4, "3.16e-07"), ("mul", 0.3, "0.0003"), ("gg", 981, "9.81"),
        ("gg", 32.2, "9.81456"),
    ],
)  # fmt: skip
def test_each_slip_gives_the_flag_that_was_meant(name, typed, meant):
    (warning,) = doubts(LegacyInputs(**{name: typed}))
    assert warning.endswith(f"--{name} {meant}")


def test_sound_inputs_draw_nothing():
    for changes in ({}, {"ts": 130}, {"ts": "403 K"}, {"mul": 0.316e-6}, {"mul": 3e-4}, {"gg": 0}):
        assert list(doubts(LegacyInputs(**changes))) == []


def test_a_file_for_another_command_is_pointed_there(cli, tmp_path):
    (tmp_path / "case.toml").write_text(pycond.example("steam"), encoding="utf-8")
    done = cli("legacy", "case.toml")
    assert (done.returncode, "Use `pycond run case.toml`" in done.stderr) == (2, True)
    for name, text in {"cases.csv": "fluid,t_sat\n", "own.toml": "R = 0.1\nTZ = 3\n"}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert "pycond sweep" in str(other_command(tmp_path / "cases.csv"))
    assert other_command(tmp_path / "own.toml") is None
