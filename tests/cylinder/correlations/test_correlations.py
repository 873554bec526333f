import math

import ht
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

from pycond import InputError
from pycond.cylinder import correlations as c
from pycond.cylinder.correlations.tube import TUBE_CONSTANT

# Çengel's examples neglect the vapour's density.
TUBE = {
    "delta_t": 10, "rho_l": 994, "rho_v": 0, "mu_l": 0.720e-3,
    "k_l": 0.623, "cp_l": 4178, "h_fg": 2407e3, "g": 9.81,
}  # fmt: skip
PLATE = {
    "delta_t": 20, "rho_l": 965.3, "rho_v": 0, "mu_l": 0.315e-3,
    "k_l": 0.675, "cp_l": 4206, "h_fg": 2257e3, "g": 9.81,
}  # fmt: skip
WATER = c.Condensate(**TUBE | {"rho_v": 0.05})
ROUNDING = {"rtol": 1e-13, "atol": 0}


def test_textbook_tube_and_column():
    h = c.nusselt_tube(c.rohsenow(c.Condensate(**TUBE)), 0.03) * 0.729 / TUBE_CONSTANT
    # The book rounds the constant up to 0.729, and prints h to the unit.
    assert_allclose([h, h * c.nusselt_column(3)], [9294, 7062], rtol=0, atol=1)


def test_textbook_plate():
    film = c.rohsenow(c.Condensate(**PLATE))
    plate = c.vertical_plate(film, 2)
    assert plate.regime == "wavy"
    # The book inverts Kutateladze's law with 0.820 for 1/1.22 and 3.70 for 4/1.08.
    # Undo those two roundings and its Re comes out to the unit, and its h to three digits.
    book_reynolds = (plate.reynolds**1.22 * 3.70 / (4 / 1.08)) ** 0.820
    assert_allclose(book_reynolds, 1287, rtol=0, atol=1)
    assert_allclose(plate.h, 5850, rtol=0, atol=5)


def test_plate_agrees_with_ht():
    rng = np.random.default_rng(1)
    delta_t, rho_l, rho_v, k, mu, h_fg, height = np.array(
        [[10, 900, 5, 0.3, 3e-4, 1e6, 0.3]]
    ).T * 10 ** rng.uniform(-0.5, 0.5, (7, 200))
    film = c.Condensate(
        delta_t=delta_t, rho_l=rho_l, rho_v=rho_v, mu_l=mu, k_l=k, cp_l=1, h_fg=h_fg
    )
    theirs = ht.Nusselt_laminar(delta_t, 0, rho_v, rho_l, k, mu, h_fg, height)
    assert_allclose(c.nusselt_plate(film, height), theirs, **ROUNDING)


def test_plate_solves_its_own_correlation_in_each_regime():
    plate = c.vertical_plate(WATER, [0.1, 2, 40])
    scale = WATER.k_l / WATER.viscous_length()
    expected = [
        c.nusselt_plate(WATER, 0.1),
        c.kutateladze(plate.reynolds[1]) * scale,
        c.labuntsov(plate.reynolds[2], WATER.prandtl) * scale,
    ]
    assert_allclose(plate.h, expected, **ROUNDING)


def test_neighbouring_fits_meet():
    # Three-digit constants: each pair was fitted to meet within a fraction of a percent.
    assert_allclose(c.kutateladze(30), 1.4675 / 30 ** (1 / 3), rtol=5e-3, atol=0)
    assert_allclose(c.labuntsov(1600, [1, 10]), c.kutateladze(1600), rtol=5e-3, atol=0)
    # Kirkbride has no Prandtl number; it crosses Labuntsov's curves within the range of water.
    assert c.labuntsov(1e4, 1) < c.kirkbride(1e4) < c.labuntsov(1e4, 5)


def test_tube_mean_is_the_mean_of_its_local_values():
    assert_allclose(TUBE_CONSTANT, 0.7280186, rtol=0, atol=5e-8)
    local = quad(lambda phi: WATER.k_l / c.nusselt_tube_thickness(WATER, 0.03, phi), 0, 180)
    assert_allclose(local[0] / 180, c.nusselt_tube(WATER, 0.03), rtol=1.5e-8, atol=0)  # quad's


def test_psi_solves_nusselts_equation():
    degrees, step = np.arange(5.0, 176, 10), 1e-3
    z, ahead, behind = (c.nusselt_psi(degrees + shift) ** 4 for shift in (0, step, -step))
    phi, slope = np.radians(degrees), (ahead - behind) / math.radians(2 * step)
    # Central differences err by z·(step/5°)² at 175°.
    assert_allclose(0.75 * np.sin(phi) * slope + z * np.cos(phi), 1, rtol=0, atol=1e-5)
    assert_allclose(c.nusselt_psi([0, 1e-300, 180]), [1, 1, np.inf], **ROUNDING)


def test_shear_correlations_have_the_exact_limits():
    weightless = c.Condensate(**TUBE | {"g": 0})
    shear_only = 2 * math.sqrt(2) / math.pi * math.sqrt(994 * 9 * 0.03 / 0.72e-3) * 0.623 / 0.03
    for film, speed, exact in (
        (WATER, 0, c.nusselt_tube(WATER, 0.03)),
        (weightless, 9, shear_only),
    ):
        fits = [
            c.shekriladze_gomelauri(film, 0.03, speed),
            c.fujii_uehara_kurata(film, 0.03, speed, 1e-5),
        ]
        assert_allclose(fits, exact, rtol=0.005 / 0.64, atol=0)  # two-digit constants


def test_arrays_broadcast():
    film = c.Condensate(**TUBE | {"delta_t": [[5], [10]]})
    h = c.shekriladze_gomelauri(film, [0.01, 0.02, 0.03], 4)
    assert h.shape == (2, 3)
    assert_allclose(h[1, 2], c.shekriladze_gomelauri(c.Condensate(**TUBE), 0.03, 4), **ROUNDING)
    assert c.vertical_plate(c.Condensate(**TUBE | {"cp_l": [1e3, 4e3]}), 1).h.shape == (2,)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: c.Condensate(**TUBE | {"delta_t": [1, -1]}), "t_sat − t_wall"),
        (lambda: c.Condensate(**TUBE | {"rho_v": 2000}), "rho_v must be below"),
        (lambda: c.Condensate(**TUBE | {"k_l": math.nan}), "k_l must be finite"),
        (lambda: c.Condensate(**TUBE | {"k_l": [1, 2], "g": [1, 2, 3]}), "shapes"),
        (lambda: c.nusselt_plate(c.Condensate(**TUBE | {"g": 0}), 1), "g must be above 0"),
        (lambda: c.nusselt_tube(WATER, 1e300), "diameter"),
        (lambda: c.nusselt_psi(181), "0 to 180"),
        (lambda: c.kutateladze(5), "30 to 1800"),
        (lambda: c.labuntsov(100, 1), "from 1600"),
        (lambda: c.kirkbride(100), "from 1800"),
        (lambda: c.kern_column(2.5), "whole number"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
