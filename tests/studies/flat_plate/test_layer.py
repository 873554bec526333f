import numpy as np
import pytest
from ht import conv_external as ht
from numpy.testing import assert_allclose
from scipy.integrate import quad

from pycond.core.errors import InputError, SolverError
from pycond.studies.flat_plate import (
    BoundaryLayer,
    chilton_colburn,
    friction_from_stanton,
    reynolds_analogy,
    stanton_number,
)

LAMINAR = BoundaryLayer(regime="laminar")
PUBLISHED = BoundaryLayer(regime="laminar", model="published")
TURBULENT = BoundaryLayer(regime="turbulent")
REYNOLDS = np.geomspace(1e3, 5e5, 5)[:, None]


def assert_close_to_ht(ours, theirs, prandtl, rtol):
    expected = np.vectorize(theirs)(REYNOLDS, prandtl)
    assert_allclose(ours.mean_nusselt(REYNOLDS, prandtl), expected, rtol=rtol, atol=0)


def test_published_laminar_law_is_that_of_ht():
    assert_close_to_ht(PUBLISHED, ht.Nu_horizontal_plate_laminar_Baehr, [0.05, 0.7, 9], 1e-14)


def test_both_prandtl_limits_are_those_of_ht():
    # One unit in the last place of its constants, 1.128 and 0.678.
    assert_close_to_ht(PUBLISHED, ht.Nu_horizontal_plate_laminar_Baehr, [1e-3], 1 / 1128)
    assert_close_to_ht(LAMINAR, ht.Nu_horizontal_plate_laminar_Baehr, [1e-8], 1 / 1128)
    assert_close_to_ht(LAMINAR, ht.Nu_horizontal_plate_laminar_Baehr, [100, 1e5], 1 / 678)


def test_exact_law_is_near_churchill_and_ozoes_fit():
    # Not the same law: this bounds the error of a fit that is exact in both limits.
    fit = ht.Nu_horizontal_plate_laminar_Churchill_Ozoe
    assert_close_to_ht(LAMINAR, fit, np.logspace(-5, 5, 41), 0.02)


def test_turbulent_law_is_that_of_ht():
    assert_close_to_ht(TURBULENT, ht.Nu_horizontal_plate_turbulent_Schlichting, [1], 1e-14)

    def kreith(reynolds, prandtl):  # the same law, with 0.036 for the course's 0.037
        return ht.Nu_horizontal_plate_turbulent_Kreith(reynolds, prandtl) * 37 / 36

    assert_close_to_ht(TURBULENT, kreith, [0.6, 7, 60], 1e-14)


@pytest.mark.parametrize("model", ["corrected", "published"])
@pytest.mark.parametrize("re_transition", [0, 1e5, 5e5, 1e7])
def test_means_are_the_integrals_of_the_local_values(model, re_transition):
    layer, end = BoundaryLayer(model=model, re_transition=re_transition), 3e6

    def integral(local):  # over ln Re, from where the rest is below 1e-12
        kink = [np.log(min(max(re_transition, 1), end / 2))]
        return quad(lambda s: local(np.exp(s)), -45, np.log(end), points=kink, epsrel=1e-10)[0]

    drag = integral(lambda re: layer.friction(re) * re) / end
    assert_allclose(layer.mean_friction(end), drag, rtol=1e-9, atol=0)
    heat = integral(lambda re: layer.nusselt(re, 3))
    assert_allclose(layer.mean_nusselt(end, 3), heat, rtol=1e-9, atol=0)


def test_turbulent_thickness_balances_the_momentum_lost():
    # A one-seventh-power profile has θ = 7δ/72, and C_D = 2θ/L. Its 0.072 is 2.8% below 0.074.
    drag = 2 * 7 / 72 * TURBULENT.thickness([1e6, 1e7])
    assert_allclose(drag, TURBULENT.mean_friction([1e6, 1e7]), rtol=0.03, atol=0)


def test_transition_point_is_laminar():
    mixed, after = BoundaryLayer(), np.nextafter(5e5, 1e6)
    assert mixed.friction([5e5, after]).tolist() == [
        LAMINAR.friction(5e5),
        pytest.approx(TURBULENT.friction(after), rel=1e-15, abs=0),
    ]


def test_reynolds_analogy_is_exact_for_laminar_flow_at_prandtl_one():
    stanton = stanton_number(LAMINAR.nusselt(REYNOLDS, 1), REYNOLDS, 1)
    assert_allclose(reynolds_analogy(LAMINAR.friction(REYNOLDS)), stanton, rtol=1e-13, atol=0)


def test_chilton_colburn_holds_over_its_range():
    prandtl = np.geomspace(0.6, 60, 9)
    # Exact for the power laws. Pohlhausen's constant rises from 0.332 to 0.339, by 2%.
    for layer, rtol in ((TURBULENT, 1e-14), (PUBLISHED, 1e-14), (LAMINAR, 0.021)):
        stanton = stanton_number(layer.mean_nusselt(1e5, prandtl), 1e5, prandtl)
        friction = layer.mean_friction(1e5)
        assert_allclose(chilton_colburn(friction, prandtl), stanton, rtol=rtol, atol=0)
        assert_allclose(friction_from_stanton(stanton, prandtl), friction, rtol=rtol, atol=0)


def test_bad_or_extreme_arguments_are_errors():
    with pytest.raises(InputError, match="reynolds must be above 0"):
        LAMINAR.friction([1e4, 0])
    with pytest.raises(InputError, match="do not broadcast"):
        LAMINAR.nusselt([1, 2], [1, 2, 3])
    with pytest.raises(SolverError, match="left the range"):
        TURBULENT.nusselt(1e300, 1e300)
    with pytest.raises(SolverError, match="left the range"):
        chilton_colburn(1e300, 1e-300)
