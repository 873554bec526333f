import numpy as np
import pytest
from numpy.testing import assert_allclose

from pycond.core.errors import InputError, SolverError
from pycond.core.units import registry
from pycond.studies.similitude import scale
from pycond.studies.similitude.course import SPHERE, SPHERE_MODEL, SPHERE_PROTOTYPE

ROUNDING = {"rtol": 1e-13, "atol": 0}  # of logarithms up to about 30


def test_scaling_carries_a_physical_law_from_model_to_prototype():
    def stokes(values):
        return 3 * np.pi * values["rho"] * values["nu"] * values["D"] * values["V"]

    model = {"D": np.array([[0.01], [0.2]]), "V": np.array([1, 2, 3]), "rho": 1.2, "nu": 1e-5}
    found = scale(SPHERE, model | {"F": stokes(model)}, {"D": 3, "rho": 900, "nu": 2e-3})
    assert found.prototype["F"].shape == (2, 3)
    assert_allclose(found.prototype["F"], stokes(found.prototype), **ROUNDING)


def test_froude_scaling_and_ratios_without_values():
    units = {"F": "N", "L": "m", "V": "m/s", "g": "m/s^2", "rho": "kg/m^3", "T": "K", "angle": "°"}
    same = {"g": 9.81, "rho": 1000}
    found = scale(units, same | {"L": 1, "angle": 5}, same | {"L": 25})
    assert_allclose([found.ratio["V"], found.ratio["F"]], [5, 25**3], **ROUNDING)
    assert_allclose(found.prototype["angle"], 5, **ROUNDING)
    assert "T" not in found.ratio
    assert "V" not in found.model


def test_values_are_in_the_declared_unit_unless_they_carry_one():
    model = SPHERE_MODEL | {"D": 150, "F": registry().Quantity([25, 50], "N")}
    found = scale(SPHERE | {"D": "mm", "F": "kN"}, model, SPHERE_PROTOTYPE | {"D": "0,4 m"})
    drag = 0.025 * 1000 * 1.3e-6**2 / (1.2 * 1.5e-5**2)  # F/(ρν²) is the same in both
    assert_allclose(found.prototype["F"], [drag, 2 * drag], **ROUNDING)
    assert_allclose(found.prototype["D"], 400, **ROUNDING)


def test_values_that_break_similarity_name_the_group():
    assert scale(SPHERE, SPHERE_MODEL | {"V": 76.9}, SPHERE_PROTOTYPE).model["V"] == 76.9
    with pytest.raises(SolverError, match=r"1/Re \(Reynolds\), is 0.7501 times") as caught:
        scale(SPHERE, SPHERE_MODEL | {"V": 57.7}, SPHERE_PROTOTYPE)
    assert caught.value.status == "not-similar"
    with pytest.raises(SolverError):
        scale(SPHERE, SPHERE_MODEL | {"V": 76.9}, SPHERE_PROTOTYPE, tolerance=1e-4)


def test_too_few_values_name_what_is_missing():
    with pytest.raises(InputError, match=r"too few values to scale F, V, nu: .* such as V$"):
        scale(SPHERE, {"F": 25, "D": 0.15, "rho": 1.2}, SPHERE_PROTOTYPE)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"D": 0}, "model: 'D': the value must be above 0"),
        ({"D": "3 kg"}, "wrong dimension: expected L"),
        ({"D": "?"}, "leave out a value that is sought"),
        ({"D": True}, "not a number"),
        ({"D": 10**400}, "'D'"),
        ({"d": 1}, "unknown variable 'd'"),
        ({"T": "20 °C"}, "use K"),
        ({"D": [1, 2], "F": [1, 2, 3]}, "do not broadcast"),
    ],
)
def test_bad_values_are_named(change, message):
    with pytest.raises(InputError, match=message):
        scale(SPHERE | {"T": "K"}, SPHERE_MODEL | change, SPHERE_PROTOTYPE)
