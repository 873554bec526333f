"""The exact dimension and the size of a unit, when nothing says which dimension to expect.

A case key settles a doubtful spelling by the dimension that it needs. Here a wrong guess would
give wrong groups with no sign of it, so a doubtful name is refused.
"""

import math
import re
import reprlib
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.unit_grammar import Factor, factors, is_doubtful, readings
from pycond.core.units import known_readings, registry
from pycond.studies.similitude.formula import formula

Dimension = tuple[Fraction, ...]  # exponents of the BASES

BASES = {
    "M": "[mass]", "L": "[length]", "T": "[time]", "Θ": "[temperature]",
    "I": "[current]", "N": "[substance]", "J": "[luminosity]",
}  # fmt: skip


class Unit(NamedTuple):
    dimension: Dimension
    size: float  # in SI; that of one degree for °C and °F
    has_offset: bool = False  # °C or °F alone


def dimension_text(dimension: Dimension) -> str:
    return formula(dict(zip(BASES, dimension, strict=True)))


def read_unit(text: object) -> Unit:
    """A unit such as "W/m2K" or "Pa*s^(1/2)", or a dimension in brackets such as "[M L-1 T-2]".

    >>> dimension_text(read_unit("W/mK").dimension), read_unit("mm").size
    ('M·L/(T^3·Θ)', 0.001)
    """
    if not isinstance(text, str):
        raise InputError(f'expected a unit such as "m/s", not {reprlib.repr(text)}')
    return _read(text)


@lru_cache(maxsize=1024)
def _read(given: str) -> Unit:
    brackets = re.fullmatch(r"\s*\[(.*)\]\s*", given)
    typed = factors(
        re.sub(r"([^\W\d])(?=[^\W\d⁰¹²³⁴-⁹])", r"\1 ", brackets[1]) if brackets else given
    )
    if typed is None:
        raise InputError(
            f"cannot read {reprlib.repr(given)} as a unit: "
            'expected names and powers, as in "W/(m^2*K)"'
        )
    if brackets:
        parts = [(_base(name), -power if divides else power) for name, power, divides in typed]
    else:
        parts = _named_parts(given, typed)
    dimension = tuple(
        sum((unit.dimension[index] * power for unit, power in parts), Fraction())
        for index in range(len(BASES))
    )
    if sum(abs(math.log10(unit.size) * power) for unit, power in parts) > 250:
        raise InputError(f"the unit {given!r} is too large or too small")
    size = math.prod((unit.size ** float(power) for unit, power in parts), start=1.0)
    is_temperature = len(parts) == 1 and parts[0][1] == 1
    return Unit(dimension, size, is_temperature and parts[0][0].has_offset)


def _named_parts(given: str, typed: list[Factor]) -> list[tuple[Unit, Fraction]]:
    if typed and all(re.fullmatch("[MLTθΘ]+", factor.name) for factor in typed):
        raise InputError(
            f"{given!r} is ambiguous: write [{given}] for a dimension, "
            "or litre, tesla or molar in full"
        )
    for factor in typed:
        if instead := is_doubtful(factor, alone=len(typed) == 1):
            raise InputError(f"{factor.name!r} is ambiguous here: write {instead}")
    known = known_readings(typed) or readings(typed)  # the second, to name the unknown unit
    return [(_named(name), power) for name, power in known[0]]


def _base(symbol: str) -> Unit:
    symbol = symbol.replace("θ", "Θ")
    if symbol not in BASES:
        raise InputError(f"unknown base dimension {symbol!r}: use {', '.join(BASES)}")
    return Unit(tuple(Fraction(base == symbol) for base in BASES), 1.0)


def _named(name: str) -> Unit:
    import pint

    try:
        zero, one = (registry().Quantity(x, registry().Unit(name)).to_base_units() for x in (0, 1))
    except (pint.PintError, ArithmeticError, ValueError, TypeError, KeyError):
        raise InputError(f"unknown unit {name!r}") from None
    powers, has_offset = dict(one.dimensionality), zero.magnitude != 0
    size = float(one.magnitude - zero.magnitude)
    is_logarithmic = has_offset and powers != {"[temperature]": 1}
    if is_logarithmic or size <= 0 or not powers.keys() <= set(BASES.values()):
        raise InputError(f"{name!r} is not a multiple of an SI unit")
    dimension = tuple(Fraction(powers.get(base, 0)) for base in BASES.values())
    return Unit(dimension, size, has_offset)
