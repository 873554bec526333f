import pytest

from pycond.core.printed import load, score
from pycond.studies.porous import parameter_study
from pycond.studies.porous.errata import ERRATA
from pycond.studies.porous.examples import baseline
from pycond.studies.porous.printed import recompute

EXPERIMENTS = {erratum.id: erratum.experiment for erratum in ERRATA}


def test_the_solver_gives_the_nine_printed_trends():
    scores = score("porous", recompute())
    assert scores.holds.tolist() == [True] * 9
    assert all(number.erratum in ("", *EXPERIMENTS) for number in load("porous"))


def near(value, expected, rtol):
    return value == pytest.approx(expected, rel=rtol, abs=0)


# What each erratum says, as a test of its effects' (wrong, right) pairs.
CLAIMS = {
    "porous-mass-balance": lambda delta, flow: delta[0] > 1.4 * delta[1] and flow[0] > 2,
    "porous-no-influence": lambda froude, viscosity: (
        max(abs(froude[0]), abs(viscosity[0])) < 0.05
        and near(1 + froude[1] / 100, 10**0.25, 0.01)
        and viscosity[1] < -5
    ),
    "porous-coating-buoyancy": lambda flow: near(flow[1] / flow[0], 0.9, 1e-6),
    "porous-update-signs": lambda first, second: first[0] < 0 < 1.5 * second[1] < second[0],
    # δ goes about as the inverse square root of the factor.
    "porous-jakob-sign": lambda delta: near(delta[0] / delta[1], (1.1 / 0.9) ** 0.5, 0.01),
    "porous-extra-reynolds": lambda delta: delta[0] < delta[1] / 1000**0.5,
    "porous-viscosity-ratio": lambda delta: delta[0] < 0.9 * delta[1],
    "porous-surface-velocity": lambda delta: 0.98 < delta[0] / delta[1] < 0.995,
    "porous-interface-node": lambda shear: abs(shear[0]) < 1e-6 * shear[1],
    "porous-form-drag-sign": lambda speed: speed[0] > 64 / 200 > speed[1],  # Darcy's, between
    "porous-heat-diagonal": lambda theta: near(theta, (1, 0.5), 1e-9),
}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_an_erratum_has_the_effect_it_claims(name):
    pairs = [(effect.wrong, effect.right) for effect in EXPERIMENTS[name]()]
    assert CLAIMS[name](*pairs), pairs


@pytest.mark.parametrize("model", ["published", "corrected"])
def test_no_darcy_number_lets_porosity_move_the_stated_case(model):
    # Hence that trend is no evidence for either closure. Only rounding is left.
    for darcy in (0, 1e4, 1e8, 1e12):
        case = baseline(model=model, darcy=darcy, grid={"n_eta": 8, "n_x": 20})
        low, high = parameter_study(case, "porosity", (0.2, 0.8))
        assert near(high.delta_out, low.delta_out, 1e-12)
