"""A bare number is SI; a string carries its unit. Pint is loaded only for a rare unit."""

import math
import re
import reprlib
import unicodedata
import warnings
from decimal import Context, Decimal
from functools import cache, lru_cache
from numbers import Real
from typing import Any

from pycond.core import everyday_units
from pycond.core.errors import InputError
from pycond.core.numerals import TYPOGRAPHY, split_number
from pycond.core.unit_grammar import MAX_LENGTH, Factor, Reading, expression, factors, readings

# The unit of a key that is a temperature difference, for which "10 °C" is 10 K.
KELVIN_DIFFERENCE = "ΔK"

_DECIMAL = Context(prec=40, traps=[])
# What is left of "3/4 in" or "1-1/2 in" once the first number is taken.
_FRACTION = re.compile(r"(?:-?(\d{1,3}))? ?[/⁄] ?(0|[1-9]\d{0,2})(?![\d.,/]) ?(\S.*)")
_GAUGE = re.compile(r"(?i)(?:psi|m?bar|[hkm]?pa|atm|kgf?/cm[2²])[ (_-]*(?:g|ga[u]?ge|eff)\)?|atü")


@cache
def registry() -> Any:
    """The one Pint registry."""
    import pint

    units: Any = pint.UnitRegistry()
    if "mm_H2O" not in units:  # before Pint 0.25
        units.define("mm_H2O = 9.80665 Pa")
    return units


def to_si(value: object, unit: str) -> float:
    """`value` (a number, a string such as "100 mm", or a Pint quantity) in the SI `unit`.

    >>> to_si("110,5 °C", "K")
    383.65
    >>> to_si("12 kW/m2K", "W/(m**2*K)")
    12000.0
    """
    if isinstance(value, str):
        if len(value) <= MAX_LENGTH:
            return _from_text(value, unit)
    elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
        try:
            return float(value)
        except (OverflowError, ValueError):
            raise InputError("must be finite and below 1.8e308") from None
    elif hasattr(value, "magnitude") and hasattr(value, "units"):
        return _convert(to_si(value.magnitude, ""), f"{value.units:C}", unit)
    elif getattr(value, "shape", None) == () and hasattr(value, "tolist"):
        return to_si(value.tolist(), unit)
    raise InputError(f"{reprlib.repr(value)} is not a number")


def is_unit(text: str) -> bool:
    """Whether `text` names a unit of any dimension."""
    return bool(
        _GAUGE.fullmatch(text.translate(TYPOGRAPHY).strip())
        or _everyday(text, "K")
        or _everyday(text, text)
        or _roots(text)
    )


def known_readings(typed: list[Factor]) -> list[Reading]:
    """Those readings of a unit that are multiples of an SI unit, the likeliest first."""
    if any(factor.name == "Mm" for factor in typed):
        warnings.warn('"Mm" is read as millimetres. For 1000 km, write megametre', stacklevel=1)
    return [reading for reading in readings(typed) if _root(expression(reading))]


def _everyday(given: str, unit: str) -> tuple[float, float] | None:
    """The scale and offset without Pint, if the likeliest reading of each unit settles them."""
    source, target = factors(given), factors(unit)
    if source is None or target is None or "Mm" in given:  # which needs its warning
        return None
    return everyday_units.scale_and_offset(readings(source)[0], readings(target)[0])


def _roots(text: str) -> dict[str, tuple[float, Any]]:
    typed = factors(text)
    known = () if typed is None else map(expression, known_readings(typed))
    return {reading: root for reading in known if (root := _root(reading))}


@lru_cache(maxsize=4096)
def _from_text(text: str, unit: str) -> float:
    parts = split_number(
        re.sub("[¼-¾⅛-⅞]", lambda m: " " + unicodedata.normalize("NFKC", m[0]), text)
    )
    if parts is None:
        raise InputError(f"{text!r} is not a number")
    number, given = parts
    if number.is_integer() and (fraction := _FRACTION.fullmatch(given)):
        above, below, given = fraction.groups()
        if below == "0":
            raise InputError(f"{text!r} divides by zero")
        if above is None:
            number /= int(below)
        else:
            number += math.copysign(int(above) / int(below), number)
    return _convert(number, given, unit)


def _convert(number: float, given: str, unit: str) -> float:
    if given in ("", unit):
        return number
    scale, offset = _scale_and_offset(given, unit)
    # In decimal, so that "9 mm" is the same double as 0.009.
    return float(_DECIMAL.fma(Decimal(repr(number)), scale, offset))


@lru_cache(maxsize=256)
def _scale_and_offset(given: str, unit: str) -> tuple[Decimal, Decimal]:
    if _GAUGE.fullmatch(given):
        raise InputError(
            f"{given!r} is a gauge pressure, and the local atmosphere is not known: add it "
            "(1.01325 bar or 14.696 psi at sea level) and give the absolute pressure"
        )
    if found := _everyday(given, unit):
        return _as_defined(found[0]), _as_defined(0.0 if unit == KELVIN_DIFFERENCE else found[1])
    wanted, (wanted_size, wanted_root) = next(iter(_roots(unit).items()), (unit, (math.nan, None)))
    known = _roots(given)
    if not known:
        raise InputError(f"unknown unit {given!r}")
    for reading, (size, root) in known.items():
        if root == wanted_root:
            is_temperature = str(root) == "kelvin" and unit != KELVIN_DIFFERENCE
            offset = registry().convert(0.0, reading, wanted) if is_temperature else 0.0
            return _as_defined(size / wanted_size), _as_defined(offset)
    raise InputError(f"{given!r} has the wrong dimension: expected {unit or 'none'}")


def _as_defined(factor: float) -> Decimal:
    """Pint's 999.9999999999999 is 1000; a factor that is no short decimal keeps every digit."""
    short = f"{factor:.11g}"
    return Decimal(short if math.isclose(float(short), factor, rel_tol=1e-15) else repr(factor))


@lru_cache(maxsize=1024)
def _root(product: str) -> tuple[float, Any] | None:
    """The size of a unit in root units, and those. None if it is unknown or logarithmic."""
    import pint

    try:
        size, root = registry().get_root_units(product)
        linear = str(root) == "kelvin" or registry().convert(0.0, product, root) == 0
    except (pint.PintError, ArithmeticError, ValueError, TypeError, KeyError):
        return None
    return (size, root) if linear and 0 < size < math.inf else None
