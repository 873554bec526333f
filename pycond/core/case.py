"""A case is a frozen dataclass whose fields say their unit and range, checked once on entry.

@dataclass(frozen=True, kw_only=True)
class PipeCase(Case):
    length: float = quantity("m", "heated length", above=0)
    model: str = choice(("corrected", "published"), "which equations", default="corrected")
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, Self

from pycond.core.errors import InputError, unknown
from pycond.core.keys import keyed
from pycond.core.units import to_si


@dataclass(frozen=True)
class Key:
    """How one key of a case is read."""

    read: Callable[[Any], Any]
    doc: str
    unit: str = ""
    required: bool = True


@dataclass(frozen=True, kw_only=True)
class Case:
    """Base of every case. Construction converts to SI and validates; solvers trust the result."""

    def __post_init__(self) -> None:
        for name, spec in self.key_specs().items():
            value = getattr(self, name)
            if value is None and type(self).__dataclass_fields__[name].default is None:
                continue
            try:
                object.__setattr__(self, name, spec.read(value))
            except InputError as error:
                raise InputError(f"{name}: {error}{self._misplaced(name, error)}") from None
        self.check()

    def _misplaced(self, table: str, error: InputError) -> str:
        """In TOML, a key added at the end of a file falls in its last table."""
        own = (f"unknown key {name!r}" for name in self.key_specs())
        is_own = str(error).lower().startswith(tuple(own))
        return f" If it is for the whole case, put it above [{table}]." if is_own else ""

    def check(self) -> None:
        """Raise InputError if the keys are valid one by one but not together."""

    @classmethod
    def key_specs(cls) -> dict[str, Key]:
        """Each key's unit, description and reader, in declaration order."""
        case_type: type = cls
        return _key_specs(case_type)

    @classmethod
    def from_mapping(cls, mapping: Mapping[str, Any]) -> Self:
        """Build a case from a file's keys, spelt in any way that a column heading may be."""
        specs = cls.key_specs()
        values = keyed(mapping, specs)
        for name in values:
            if name not in specs:
                raise unknown("key", name, specs)
        missing = [name for name, spec in specs.items() if spec.required and name not in values]
        if missing:
            described = ", ".join(f"{name} ({specs[name].doc})" for name in missing)
            raise InputError(f"missing key: {described}")
        return cls(**values)

    def to_mapping(self) -> dict[str, Any]:
        """The case in SI as plain data that `from_mapping` accepts."""
        values = {name: getattr(self, name) for name in self.key_specs()}
        return {
            name: value.to_mapping() if isinstance(value, Case) else value
            for name, value in values.items()
            if value is not None
        }


@cache
def _key_specs(case_type: type) -> dict[str, Key]:
    return {item.name: item.metadata["key"] for item in fields(case_type) if item.init}


def key(read: Callable[[Any], Any], doc: str, *, unit: str = "", default: Any = MISSING) -> Any:
    """A field with its own reader, which returns the clean value or raises InputError."""
    return field(default=default, metadata={"key": Key(read, doc, unit, default is MISSING)})


def _number_reader(
    unit: str,
    above: float = -math.inf,
    at_least: float = -math.inf,
    below: float = math.inf,
    at_most: float = math.inf,
) -> Callable[[Any], float]:
    def read(value: Any) -> float:
        number = value if type(value) is float else to_si(value, unit)
        if above < number < below and at_least <= number <= at_most:
            return number
        if not math.isfinite(number):
            raise InputError(f"must be finite, not {number}")
        rule, bound = next(
            (rule, bound)
            for rule, bound, holds in (
                ("above", above, number > above),
                ("at least", at_least, number >= at_least),
                ("below", below, number < below),
                ("at most", at_most, number <= at_most),
            )
            if not holds
        )
        hint = ""
        if isinstance(value, int | float):
            if unit == "K" and number <= bound < number + 273.15:
                hint = f'. A bare number is in kelvin: for Celsius, write "{number:g} degC".'
            elif unit == "m" and number / 1000 <= bound < number:
                hint = f'. A bare number is in metres: for millimetres, write "{number:g} mm".'
            elif unit == "W/m^2/K" and number < bound <= number * 1000:
                hint = f'. A bare number is in watts: for kilowatts, write "{number:g} kW/m^2/K".'
            elif not unit and bound == 1 < number <= 100:
                hint = f'. For a percentage, write "{number:g} %".'
        limit = f"{bound:.10g} {unit}".strip()
        raise InputError(f"must be {rule} {limit}, not {number:.10g}{hint}")

    return read


def quantity(unit: str, doc: str, *, default: Any = MISSING, **bounds: float) -> Any:
    """A finite number in the SI `unit` ("" for none). Bounds: above, at_least, below, at_most."""
    return key(_number_reader(unit, **bounds), doc, unit=unit, default=default)


def quantities(
    unit: str, doc: str, *, default: Any = MISSING, max_length: int = 1_000_000, **bounds: float
) -> Any:
    """A non-empty tuple of such numbers. A single number stands for a list of one."""
    read_one = _number_reader(unit, **bounds)

    def read(value: Any) -> tuple[float, ...]:
        is_list = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
        is_list = is_list and getattr(value, "ndim", 1) > 0
        items = list(value) if is_list else [value]
        if not 1 <= len(items) <= max_length:
            raise InputError(f"must hold 1 to {max_length:,} values, not {len(items):,}")
        return tuple(map(read_one, items))

    return key(read, doc, unit=unit, default=default)


def integer(doc: str, *, at_least: int, at_most: int, default: Any = MISSING) -> Any:
    """A whole number. The upper bound is compulsory: it is what refuses an absurd grid."""
    read_number = _number_reader("", at_least=at_least, at_most=at_most)

    def read(value: Any) -> int:
        number = read_number(value)
        if not number.is_integer():
            raise InputError(f"must be a whole number, not {number:g}")
        return int(number)

    return key(read, doc, default=default)


def choice(options: tuple[str, ...], doc: str, *, default: Any = MISSING) -> Any:
    """One of `options`, in any letter case."""

    def read(value: Any) -> str:
        word = str(value).strip().lower()
        if word not in options:
            raise unknown("value", value, options)
        return word

    return key(read, doc, default=default)


def flag(doc: str, *, default: Any = MISSING) -> Any:
    """True or false."""

    def read(value: Any) -> bool:
        word = str(value).strip().lower()
        if word not in ("true", "false"):
            raise InputError(f"must be true or false, not {value!r}")
        return word == "true"

    return key(read, doc, default=default)


def text(doc: str, *, default: Any = MISSING) -> Any:
    """A non-empty string."""

    def read(value: Any) -> str:
        if not isinstance(value, str) or not value.strip():
            raise InputError(f"must be text, not {value!r}")
        return value.strip()

    return key(read, doc, default=default)


def section(case_type: type[Case], doc: str, *, default: Any = MISSING) -> Any:
    """A nested table such as [grid], given as a mapping or as a `case_type`."""

    def read(value: Any) -> Case:
        if isinstance(value, case_type):
            return value
        if not isinstance(value, Mapping):
            raise InputError(f"must be a table with the keys {', '.join(case_type.key_specs())}")
        return case_type.from_mapping(value)

    return key(read, doc, default=default)
