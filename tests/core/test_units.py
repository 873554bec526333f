import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond import InputError
from pycond.core.numerals import decimal_mark, split_number
from pycond.core.units import KELVIN_DIFFERENCE, registry, to_si


@pytest.mark.parametrize(
    ("unit", "expected", "spellings"),
    [
        ("m", 0.009, ["9 mm", "9mm", "0,9 cm", "9 MM", "9000 µm", "9D-3", " 9\xa0mm ", "９ mm"]),
        ("K", 383.15, ["110 °C", "110° C", "110 degC", "110 deg c", "110ºC", "110 ℃", "110 C"]),
        ("K", 263.15, ["−10 °C", "-10 Celsius", "263,15 °K", "263.15 k"]),
        ("degC", 110.0, ["383.15 K", "110 °C", "110"]),
        (KELVIN_DIFFERENCE, 10.0, ["10 °C", "10 K", "10 delta_degC"]),
        ("W/m^2/K", 1500.0, ["1500 W/m2K", "1.5 kW/(m²·K)", "1 500 W/m2.°C", "1500 W m-2 K-1"]),
        ("W/m/K", 0.581, ["0,581 W/mK", "581 mW/m-K", "0.581 W·m⁻¹·K⁻¹"]),
        ("J/kg/K", 4180.0, ["4,18 kJ/kgK", "4.18 kJ/kg°C", "4.18 KJ/KG/K"]),
        ("kg/m^3", 1000.0, ["1000 kg/m3", "1 g/cm³", "1 kg/L"]),
        ("Pa*s", 3e-4, ["0.3 mPa.s", "0.3 cP", "3e-4 Pas", "3e-4 kg/ms", "300 µPa s"]),
        ("J/kg", 2250000.5, ["2,250,000.5", "2.250.000,5", "2\u202f250\u202f000,5", "2'250'000.5"]),
        ("", 0.55, ["55 %", "55%", ",55", "+.55"]),
        ("m", 0.01905, ["3/4 in", "3/4in", '3/4"', "¾ in", "0.75 Inch", "3 / 4 IN"]),
        ("m", 0.0381, ["1 1/2 in", "1-1/2 in", "1½ in", "3/2 inches"]),
        ("Pa", 2e5, ["2 bara", "2 bar(a)", "2 bar abs", "200 kPa (abs)", "200 kPaa"]),
        ("J/kg/K", 4184.0, ["1 kcal/kg/K", "1 Kcal/kg°C"]),
        ("J/kg/K", 4186.8, ["1 kcal_it/kg/K", "1 kcal(IT)/kg/K", "1 kcalIT/kg°C"]),
        ("1/s", 2.0, ["2 1/s", "2 /s", "2 s-1", "2 Hz"]),
    ],
)
def test_spellings_give_the_same_double(unit, expected, spellings):
    assert {text: to_si(text, unit) for text in spellings} == dict.fromkeys(spellings, expected)


def test_fahrenheit_is_offset_alone_and_scaled_in_a_product():
    # A few roundings in Pint's factors.
    assert math.isclose(to_si("212 °F", "K"), 373.15, rel_tol=1e-15, abs_tol=0)
    assert math.isclose(to_si("1 J/kg/°F", "J/kg/K"), 1.8, rel_tol=1e-15, abs_tol=0)


# Tables of conversion factors give seven digits, hence 1e-6.
@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("1 Btu/lbm", "J/kg", 2326),
        ("1 BTU/hr-ft2-F", "W/m^2/K", 5.678263),
        ("1 Btu/(h sq ft °R)", "W/m^2/K", 5.678263),
        ("1 btu/lbm-R", "J/kg/K", 4186.8),
        ("1 lbm/cu ft", "kg/m^3", 16.01846),
        ("1 lbm/ft-hr", "Pa*s", 4.133789e-4),
        ("1 Torr", "Pa", 133.3224),
        ("1 mm Hg", "Pa", 133.3224),
        ("1 mmH2O", "Pa", 9.80665),
        ("1 kgf/cm2", "Pa", 98066.5),
        ("1 PSIA", "Pa", 6894.757),
        ("1 fps", "m/s", 0.3048),
        ("671.67 R", "K", 373.15),
    ],
)
def test_engineers_units(text, unit, expected):
    assert math.isclose(to_si(text, unit), expected, rel_tol=1e-6, abs_tol=0)


def test_quantities_and_numpy_scalars():
    quantity = registry().Quantity
    assert to_si(quantity(110, "degC"), "K") == 383.15
    assert to_si(quantity(4.18, "kJ/(kg*K)"), "J/kg/K") == 4180.0
    assert to_si(np.int64(3), "m") == to_si(np.array(3.0), "m") == 3.0


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        ("2 kg", "m", "wrong dimension: expected m"),
        ("110°", "K", "wrong dimension"),
        ("5 deg", "", "wrong dimension"),
        ("1 MPA", "Pa", "unknown unit"),  # milli or mega
        ("1/2", "m", "unknown unit"),
        ("1/0 in", "m", "'1/0 in' divides by zero"),
        ("1-1/0 in", "m", "divides by zero"),
        ("3/4/5 in", "m", "unknown unit"),
        *((f"1 {unit}", "Pa", "gauge pressure") for unit in ("barg", "psig", "kPa(g)", "bar g")),
        ("1 2", "m", "unknown unit"),
        ("1 m**9**9**9", "m", "unknown unit"),
        ("1 m/(s/s)", "m", "unknown unit"),
        ("3 dB", "", "unknown unit"),
        ("18,000", "", "ambiguous: write 18000 for thousands, or 18.000"),
        ("1,2,3", "m", "not a number"),
        ("9" * 5000, "m", "not a number"),
        (10**400, "m", "finite"),
        (True, "m", "not a number"),
        (1j, "m", "not a number"),
        ([1.0], "m", "not a number"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(value, unit, cause):
    with pytest.raises(InputError, match=cause):
        to_si(value, unit)


def test_a_files_other_numbers_settle_a_doubtful_one():
    assert decimal_mark(["1,234", "2,250,000"]) is None
    assert decimal_mark(["0,5", "2.5"]) == decimal_mark(["2.5e-5"]) == "."
    assert decimal_mark(["0,5", "2.5e-5"]) == ","
    assert split_number("9,807", decimal_mark(["9,807", "0,5"])) == (9.807, "")
    with pytest.raises(InputError, match="ambiguous"):
        split_number("18.000", ",")


PIECES = [*"mKsWeC_²⁻½°%/*^().,- 019", "**", "deg", "degC", "nan", "inf", "pi", "dB", "per", "in"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=7), st.sampled_from(["", "m", "K", "W/m/K"]))
def test_any_unit_text_converts_or_is_refused(pieces, unit):
    try:
        value = to_si("1 " + "".join(pieces), unit)
    except InputError:
        return
    assert not math.isnan(value)
