"""What the comments of the studies' examples say is true."""

import re
import tomllib

import pytest

import pycond
from pycond.api import example_studies

COARSE = {"grid": {"n_eta": 8, "n_x": 20}}
OPTIONAL_KEY = re.compile(r"(?m)^# (?=\[\w+\]$|\w+ = )")


def run(name, **changes):
    return pycond.run(tomllib.loads(pycond.example(name)), **changes)


@pytest.mark.parametrize(
    "name",
    [
        name
        for name, study in example_studies().items()
        if study.name != "cylinder" and OPTIONAL_KEY.search(study.examples[name])
    ],
)
def test_the_keys_that_are_commented_out_can_be_used(name):
    assert pycond.run(tomllib.loads(OPTIONAL_KEY.sub("", pycond.example(name)))).warnings == ()


def test_the_published_porous_closure_needs_a_dense_vapour():
    with pytest.raises(pycond.SolverError, match="fills the channel"):
        run("porous", model="published", **COARSE)
    assert run("porous", model="published", density_ratio=0.01, **COARSE).delta_out < 1


def test_the_flux_reverses_and_heat_travels_upstream():
    flux = run("impedance-wall-temperature").stations["flux"]
    assert flux[0] > 0 > flux[-1]
    assert run("impedance-axial-diffusion").stations["wall_rise"][0] > 0.1


def test_the_groups_of_convection():
    def names(**changes):
        known = run("similitude-convection", **changes).groups["known_as"]
        return [re.search(r"\((\w+)", text)[1] for text in known]

    assert names() == ["Nusselt", "Prandtl", "Reynolds"]
    assert names(repeating=None) == ["Stanton", "Reynolds", "Péclet"]
