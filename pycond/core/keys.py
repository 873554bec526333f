"""Which key a typed name or a column heading stands for, and in what unit."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from pycond.core.errors import InputError
from pycond.core.numerals import TYPOGRAPHY, split_number
from pycond.core.units import is_unit

_BRACKETED_UNIT = re.compile(r"(.+?)(\(.*\)|\[.*\])", re.DOTALL)
_BEFORE_BARE_UNIT = re.compile(r" in | en |\s*[,/]|[\s_]")


def squeezed(name: str) -> str:
    """T sat, Tsat and t_sat are one name."""
    return re.sub(r"[\s_#-]", "", name).lower()


def unit_in(text: str) -> str:
    """A heading's unit, without its brackets."""
    unit = text.translate(TYPOGRAPHY).strip()
    if unit[:1] + unit[-1:] in ("()", "[]"):
        unit = unit[1:-1].strip()
    return "" if unit in ("-", "SI") else unit


def key_and_unit(heading: str, keys: Mapping[str, str]) -> tuple[str | None, str]:
    """What `heading` names among `keys`, which are given by their `squeezed` names."""
    text = heading.strip()[:100].translate(TYPOGRAPHY)
    if key := keys.get(squeezed(text)):
        return key, ""
    parts = _BRACKETED_UNIT.fullmatch(text)
    if parts and (key := keys.get(squeezed(parts[1]))):
        return key, "" if unit_in(parts[2]) == "1" else unit_in(parts[2])
    for gap in _BEFORE_BARE_UNIT.finditer(text):
        key, unit = keys.get(squeezed(text[: gap.start()])), unit_in(text[gap.end() :])
        if key and not re.search("[,;\t|]", unit) and is_unit(unit):
            return key, unit
    return None, ""


def with_unit(value: Any, unit: str) -> Any:
    """A value under a heading that has a unit. The value's own unit wins."""
    if not unit or isinstance(value, bool):
        return value
    is_array = hasattr(value, "ndim") and value.ndim > 0 and not hasattr(value, "units")
    if is_array or isinstance(value, list | tuple):
        return [with_unit(item, unit) for item in value]
    if isinstance(value, str):
        rest = (split_number(value) or (0, "text"))[1]
        return f"{value} {unit}" if re.fullmatch(r"[-\d/ ]*", rest) else value
    return f"{value} {unit}" if isinstance(value, Real | Decimal) else value


def keyed(given: Mapping[Any, Any], known: Collection[str]) -> dict[str, Any]:
    """The values under their `known` keys: {"Tsat (°C)": 100} gives {"t_sat": "100 °C"}.

    A name that is no key stays as it was typed.
    """
    if all(name in known for name in given):
        return dict(given)
    keys = {squeezed(key): key for key in known}
    values: dict[str, Any] = {}
    for name, value in given.items():
        key, unit = (name, "") if name in known else key_and_unit(str(name), keys)
        if key in values:
            raise InputError(f"key {key!r} is given twice")
        values[key or name] = with_unit(value, unit)
    return values
