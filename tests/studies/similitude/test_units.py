import pytest
from hypothesis import given
from hypothesis import strategies as st

from pycond.core.errors import InputError
from pycond.core.units import to_si
from pycond.studies.similitude.dimensions import dimension_text, read_unit

SPELLINGS = {
    "M·L/(T^3·Θ)": ["W/m/K", "W/mK", "W/mk", "W/(m·K)", "W/m.°C", "W m⁻¹ K⁻¹", "[MLT-3θ-1]"],
    "M/(T^3·Θ)": ["W/m2K", "W/m²°C", "W/(m**2*K)", "Btu/(h*ft^2*degF)"],
    "M/(L·T)": ["Pa s", "Pas", "mPa.s", "kg/m.s", "Ns/m2", "cP", "cp", "Kg m−1 s−1", "[M/LT]"],
    "M·L^2/T^2": ["Nm", "N-m", "J"],
    "M/(L^(1/2)·T^2)": ["MPa*m^(1/2)", "Pa m^0.5", "[M L^(-1/2) T^-2]"],
    "T^3·I^2/(M·L^3)": ["S/m"],
    "T": ["ms", "s", "[T]"],
    "Θ": ["mK", "°C", "K"],
    "1/T": ["1/s", "Hz", "rpm", "s-1"],
    "L^3/T": ["L/min", "m3/h"],
    "1": ["", "1", "-", "%", "rad", "°", "m/m"],
}


@pytest.mark.parametrize("dimension", SPELLINGS)
def test_units_as_people_type_them(dimension):
    for unit in SPELLINGS[dimension]:
        assert dimension_text(read_unit(unit).dimension) == dimension, unit


@pytest.mark.filterwarnings("ignore:.Mm. is read as millimetres")
@pytest.mark.parametrize(
    ("typed", "si"),
    [("Mm", "m"), ("w/m/k", "W/m/K"), ("Btu/lbm", "J/kg"), ("KPA", "Pa")],
)
def test_a_unit_means_the_same_as_in_a_case(typed, si):
    unit = read_unit(typed)
    assert unit.dimension == read_unit(si).dimension
    assert unit.size == pytest.approx(to_si(f"1 {typed}", si), rel=1e-14, abs=0)


def test_sizes():
    for unit, size in {"mm^2/s": 1e-6, "km/h": 1 / 3.6, "1/degF": 1.8, "%": 0.01}.items():
        assert read_unit(unit).size == pytest.approx(size, rel=1e-12, abs=0)  # 460 °F cancels


@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ("kg/ms", "m\\*s or millisecond"),
        ("Nm^-2", "each name apart"),
        ("W/m.C", "degC or coulomb"),
        ("L T-1", r"write \[L T-1\] for a dimension"),
        ("W/(m/K)", "cannot read"),
        ("(W/m)*K", "cannot read"),
        ("m^1/2", "cannot read"),
        ("m/", "cannot read"),
        ("9**9**9", "cannot read"),
        ("2 m", "cannot read"),
        ("furlongz", "unknown unit"),
        ("nan", "unknown unit"),
        ("[Q]", "unknown base dimension"),
        ("dB", "not a multiple"),
        ("km^99", "too large"),
        (3.5, "expected a unit"),
    ],
)
def test_doubtful_units_are_refused(unit, message):
    with pytest.raises(InputError, match=message):
        read_unit(unit)


@given(st.text("mkgsKLT_[]()/*^-.0129 °%é½", max_size=10))
def test_any_text_is_a_unit_or_an_input_error(text):
    try:
        unit = read_unit(text)
    except InputError:
        return
    assert 0 < unit.size < 1e300
