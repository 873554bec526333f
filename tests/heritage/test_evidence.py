"""Each ingredient of the reproduction is needed, and each verdict can fail."""

import math
from dataclasses import replace
from functools import partial

import pytest

import pycond
from pycond.heritage import LegacyInputs, Routines, recompute
from pycond.heritage.choices import INGREDIENTS
from pycond.heritage.recompute import TYPED_30K
from pycond.heritage.scoring import score

# The table of docs/recovery.md.
SCORES_WITHOUT = {
    "accumulator": 783, "temporaries": 818, "product": 667, "quotient": 1120, "reading": 1084,
    "printing": 462, "stored-flow": 535, "short-u": 1110, "fitted-psib": 471,
}  # fmt: skip


@pytest.mark.parametrize("name", INGREDIENTS)
def test_taking_away_any_one_ingredient_lowers_the_score(name):
    result = pycond.reproduce(without=name)
    assert result.summary("march")["exact"] == SCORES_WITHOUT[name] < 1128
    assert result.summary("start")["ok"]
    assert not result.ok


@pytest.mark.parametrize("units", [-1, 1])
def test_the_fitted_flow_is_fixed_to_its_last_bit(monkeypatch, units):
    last_bit = math.ldexp(1, math.frexp(recompute.FITTED_PSIB)[1] - 24)
    monkeypatch.setattr(recompute, "FITTED_PSIB", recompute.FITTED_PSIB + units * last_bit)
    assert pycond.reproduce().summary("march")["exact"] < 800


def test_the_flow_fitted_on_the_first_table_alone_predicts_the_other_fifteen(monkeypatch):
    """The search starts from the computed flow, and knows nothing of the shipped fit."""
    starts = recompute.start_tables("fortran", "vax")
    trace = pycond.run_legacy("tables", z1=4, arithmetic="micro", trace=True).trace
    computed = {record.label: record.value for record in trace}["start.psib"]
    last_bit = math.ldexp(1, math.frexp(computed)[1] - 24)

    def tables(units):
        monkeypatch.setattr(recompute, "FITTED_PSIB", computed + units * last_bit)
        return recompute.march_tables(Routines("fortran", "micro"), starts)

    def matches(planes):
        sound = [value for value in score(planes) if not value.mark]
        return sum(value.exact for value in sound), len(sound)

    fits = {units: matches({"march-010": tables(units)["march-010"]}) for units in range(-30, 31)}
    best, second, *_ = sorted(fits, key=fits.get, reverse=True)
    predicted, unfitted = (
        matches({name: plane for name, plane in tables(units).items() if name != "march-010"})
        for units in (best, 0)
    )
    print(f"\n{best:+} last bits: {fits[best]} at 10°, where the next best has {fits[second]}.")
    print(f"The other tables: {predicted}, and {unfitted} with no fit.")
    assert (best, fits[best], fits[second]) == (9, (71, 72), (46, 72))
    assert (predicted, unfitted) == ((1057, 1059), (439, 1059))


def unmoved(monkeypatch, tables, changes):
    """The scored values that still pass with each of `changes` made to the physics in turn."""
    passing = []
    for name, value in changes.items():
        monkeypatch.setattr(recompute, "LegacyInputs", partial(LegacyInputs, **{name: value}))
        monkeypatch.setattr(recompute, "TYPED_30K", replace(TYPED_30K, **{name: value}))
        passing.append({each[:3] for each in score(tables()) if not each.mark and not each.fault})
    return set.intersection(*passing)


def test_the_physics_moves_every_start_value_but_the_boundary_temperature(monkeypatch):
    def tables():
        return recompute.start_tables("fortran", "vax")

    boundary = {(name, 26, "T") for name in tables()}
    assert pycond.reproduce().summary("start")["boundary"] == len(boundary)
    assert unmoved(monkeypatch, tables, {"gg": 12.0, "rol": 1100.0}) == boundary


def test_the_physics_moves_every_march_value_but_the_boundary_temperature(monkeypatch):
    starts = recompute.start_tables("fortran", "vax")  # kept, so that only the march is changed

    def tables():
        return recompute.march_tables(Routines("fortran", "micro"), starts)

    boundary = {(name, 25, "T") for name in tables()}
    assert pycond.reproduce().summary("march")["boundary"] == len(boundary)
    # In so thin a film diffusion swamps all else, so u and T feel only a huge change in it.
    assert unmoved(monkeypatch, tables, {"nul": 1e-14, "cp": 1e12}) == boundary
    assert not unmoved(monkeypatch, tables, {"nul": 1e-14, "cp": 1e12, "ts": 111.0})
