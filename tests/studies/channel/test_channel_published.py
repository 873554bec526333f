import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycond.core.printed import load, score
from pycond.studies.channel import solve
from pycond.studies.channel.errata import ERRATA
from pycond.studies.channel.examples import dissertation_case
from pycond.studies.channel.printed import recompute

BY_ID = {erratum.id: erratum for erratum in ERRATA}


@pytest.fixture(scope="module")
def scores():
    return score("channel", recompute()).set_index("id")


def test_every_verdict_on_a_printed_number_holds(scores):
    assert list(scores.index[~scores.holds]) == []
    assert scores.computed.notna().all()
    assert list(scores.index[scores.verdict == "not-reproducible"]) == ["gradient-inlet"]
    assert {number.erratum for number in load("channel")} - {""} <= set(BY_ID)


def test_the_grid_table_has_the_printed_shape(scores):
    table = scores[scores.index.str.fullmatch(r"flow-\d+x\d+")]
    printed = table.printed.astype(float)
    assert len(table) == 9
    assert_allclose(table.computed, printed, rtol=0.015, atol=0)
    # Apart from one common factor, to a fifth of the table's own spread of 1.3%.
    ratio = table.computed / printed
    assert_allclose(ratio, ratio.mean(), rtol=0.0026, atol=0)


def test_the_stated_mean_properties_miss_the_table():
    assert solve(dissertation_case(properties_at="mean")).liquid_flow_out < 0.985 * 1.347e-3


def test_the_wall_is_saturated_and_balances_sensible_heat_only():
    result = solve(dissertation_case())
    stations, profiles = result.stations, result.profiles
    # The iteration stops at 1e-6 of 363 K, and the wall is 0.3 K above the coolant.
    assert_allclose(stations["heat_flux"], 100 * (stations["t_wall"] - 353.15), rtol=1e-3, atol=0)
    assert_allclose(profiles["humidity"][profiles["y"] == 0.02], 1, rtol=1e-9, atol=0)


def test_a_long_isothermal_channel_ends_in_poiseuille_flow():
    case = dissertation_case(length=200, t_coolant=None, h_coolant=None, t_wall=360.0)
    result = solve(case)
    outlet = result.profiles["z"] == 200
    y, u = result.profiles["y"][outlet], result.profiles["u"][outlet]
    # Central differences are exact for a parabola, which leaves the iteration's tolerance.
    assert_allclose(u / u[0], 1 - (y / 0.02) ** 2, rtol=0, atol=1e-5)
    assert abs(result.mass_imbalance) < 1e-5


# (wrong, right) must lie in these ranges, for each effect in turn.
CLAIMS = {
    "channel-latent-heat": [
        ((1.33, 1.37), (0.309, 0.315)),
        ((80.2, 80.4), (86.63, 86.83)),
        ((1, 2), (99.9, 100.1)),
    ],
    "channel-poiseuille-gradient": [((-3, -1.5), (-1e-6, 1e-6)), ((1.5, 3), (-1e-6, 1e-6))],
    "channel-property-state": [((1.30, 1.32), (1.33, 1.365)), ((7.4, 7.6), (7.94, 7.96))],
    "channel-dry-wall": [((-2, -0.5), (0, 0))],
    "channel-film-formula": [((0.1, 0.2), (0.052, 0.054))],
    "channel-grid-percentages": [((0.74, 0.74), (0.365, 0.375))],
    "channel-dew-point-unit": [((88.6, 88.7), (361.75, 361.85))],
    "channel-dew-point-inequality": [((0, 0), (0.01, np.inf))],
    "channel-coolant-trend": [((-1, -1), (1, 1))],
}


@pytest.mark.parametrize("name", BY_ID)
def test_an_erratum_has_the_effect_it_claims(name):
    for effect, (wrong, right) in zip(BY_ID[name].experiment(), CLAIMS[name], strict=True):
        assert wrong[0] <= effect.wrong <= wrong[1], effect
        assert right[0] <= effect.right <= right[1], effect
