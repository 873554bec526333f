"""The dissertation's correlations are not ours to tune: the bounds are those in the manual."""

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from numpy.testing import assert_allclose

from pycond.studies.channel import mixture
from pycond.studies.channel.water import water

T, HUMIDITY = (
    grid.ravel() for grid in np.meshgrid(273.15 + np.linspace(10, 98, 12), [0.001, 0.5, 0.95])
)
X = HUMIDITY * mixture.saturation_pressure(T) / 101325
C = mixture.mass_fraction(X)
GAS = mixture.properties(T, C, 101325.0)
CP = C * mixture.vapour_heat_capacity(T) + (1 - C) * mixture.air_heat_capacity(T)


@pytest.mark.parametrize(
    ("ours", "key", "rtol"),
    [
        (1 / GAS.density, "Vha", 0.015),
        (CP, "Cha", 0.015),
        (GAS.viscosity, "M", 0.04),
        (GAS.conductivity, "K", 0.03),
    ],
    ids=["density", "heat-capacity", "viscosity", "conductivity"],
)
def test_the_mixture_against_coolprop(ours, key, rtol):
    assert_allclose(ours, HAPropsSI(key, "T", T, "P", 101325, "Y", X), rtol=rtol, atol=0)


def test_the_saturation_pressure_against_coolprop():
    exact = PropsSI("P", "T", T, "Q", 0, "Water")
    assert_allclose(mixture.saturation_pressure(T), exact, rtol=0.005, atol=0)


def test_the_liquid_fits_against_coolprop():
    t = np.linspace(273.2, 488, 40)
    density, viscosity, conductivity, latent_heat = np.array([water(one) for one in t]).T

    def exact(key, quality=0):
        return PropsSI(key, "T", t, "Q", quality, "Water")

    assert_allclose(density, exact("D"), rtol=0.004, atol=0)
    assert_allclose(viscosity, exact("V"), rtol=0.021, atol=0)
    assert_allclose(conductivity, exact("L"), rtol=0.006, atol=0)
    assert_allclose(latent_heat, exact("H", 1) - exact("H"), rtol=0.0005, atol=0)
