import pytest
from numpy.testing import assert_allclose

from pycond.core.printed import score
from pycond.cylinder import dufort_frankel, spectral
from pycond.cylinder.errata import ERRATA
from pycond.cylinder.printed import recompute
from pycond.cylinder.problem import THESIS

BY_ID = {erratum.id: erratum for erratum in ERRATA}


def effects(name):
    return BY_ID[f"thesis-{name}"].experiment()


def test_printed_numbers_bear_out_their_verdicts():
    scores = score("nusselt", recompute())
    assert scores["holds"].all()
    assert set(scores["erratum"]) - {""} <= set(BY_ID)


def test_advection():
    small, large = effects("advection-dropped")
    assert 0 < 1 - small.wrong / small.right < 1 - large.wrong / large.right < 0.01
    # The experiment has no inertia. Scaling μ and g alike removes it and keeps Nu.
    viscous = THESIS._replace(u_inf=0, cp_l=4220, delta_t=30, mu_l=THESIS.mu_l * 1e6, g=9.81e6)
    assert_allclose(large.right, spectral.solve(viscous, "asymptotic").nu[0], rtol=1e-5, atol=0)


@pytest.mark.parametrize(
    ("name", "wrong", "right", "last_place"),
    [
        ("tube-constant", 0.708, 0.728, 1e-3),
        ("psi-table", 3.428, 3.4495, 1e-4),
        ("vapour-density-ratio", 0.122, 4, 1e-3),
        ("omega-cubic", 3, 1, 1e-12),
    ],
)
def test_first_effect(name, wrong, right, last_place):
    effect = effects(name)[0]
    assert_allclose([effect.wrong, effect.right], [wrong, right], rtol=0, atol=last_place)


def test_labuntsov_as_printed_is_negative():
    assert all(effect.wrong < 0 < effect.right for effect in effects("labuntsov-exponent"))


def test_stated_cases_are_far_above_the_reported_range():
    assert [round(effect.right, -2) for effect in effects("nu-range")] == [1900, 4000]


def test_separation():
    angles = [effect.right for effect in effects("separation-angle")]
    assert_allclose(angles, [180, 180, 144.895], rtol=0, atol=0.5)
    ends = [spectral.solve(THESIS._replace(u_inf=u), "asymptotic").end_deg for u in (16.1, 17.5)]
    assert_allclose(ends, [180, 160], rtol=0, atol=0.5)
    onset = [spectral.solve(THESIS._replace(u_inf=u), "asymptotic") for u in (16.5, 16.6)]
    assert [film.separation for film in onset] == [None, "film"]


def test_one_degree_is_too_coarse():
    (effect,) = effects("coarse-step")
    converged = 2389.289
    assert abs(effect.wrong - converged) > 10 * abs(effect.right - converged)


def test_separation_begins_near_the_speed_that_the_erratum_states():
    ends = [dufort_frankel.solve(THESIS._replace(u_inf=speed)) for speed in (16.5, 16.55)]
    assert [film.separation for film in ends] == [None, "film"]
