"""The units of most case files, converted without Pint, which takes longer to load than a run."""

import math

from pycond.core.unit_grammar import Reading

_BASES = ("m", "kg", "s", "K")
# Powers of the bases → Pint's names, with their sizes in SI. Odd last digits are Pint's own.
_KINDS: dict[tuple[int, int, int, int], dict[str, float]] = {
    (0, 0, 0, 0): {"percent": 0.01},
    (1, 0, 0, 0): {
        "m": 1, "meter": 1, "metre": 1, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "μm": 1e-6,
        "in": 0.0254, "inch": 0.0254, "inches": 0.0254, "ft": 0.3048, "foot": 0.3048,
        "feet": 0.3048,
    },
    (0, 1, 0, 0): {"kg": 1, "g": 1e-3, "lb": 0.45359237},
    (0, 0, 1, 0): {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600},
    (0, 0, 0, 1): {"K": 1, "kelvin": 1, "degC": 1, "degF": 5 / 9, "degR": 5 / 9},
    (1, 1, -2, 0): {"N": 1},
    (2, 1, -2, 0): {"J": 1, "kJ": 1e3, "MJ": 1e6, "cal": 4.184, "kcal": 4184, "Btu": 1055.056},
    (2, 1, -3, 0): {"W": 1, "mW": 1e-3, "kW": 1e3},
    (-1, 1, -2, 0): {
        "Pa": 1, "uPa": 1e-6, "μPa": 1e-6, "mPa": 1e-3, "hPa": 100, "kPa": 1e3, "MPa": 1e6,
        "mbar": 100, "bar": 1e5, "atm": 101325, "psi": 6894.7572931683635,
    },
    (-1, 1, -1, 0): {"cP": 1e-3, "poise": 0.1},
    (2, 0, -1, 0): {"cSt": 1e-6},
}  # fmt: skip
UNITS = {name: (size, powers) for powers, names in _KINDS.items() for name, size in names.items()}
_ZEROS = {"degC": 273.15, "degF": 233.15 + 200 / 9}  # in kelvin


def scale_and_offset(given: Reading, wanted: Reading) -> tuple[float, float] | None:
    """From one unit to another. None unless both are listed here and of one dimension."""
    source, target = _size(given), _size(wanted)
    if source is None or target is None or source[1] != target[1] or _zero(wanted):
        return None
    return source[0] / target[0], _zero(given) / target[0]


def _size(reading: Reading) -> tuple[float, list[int]] | None:
    if not all(name in UNITS and power in range(-4, 5) for name, power in reading):
        return None
    terms = [(*UNITS[name], int(power)) for name, power in reading]
    size = math.prod(math.pow(size, power) for size, _, power in terms)
    dimension = [sum(kind[i] * power for _, kind, power in terms) for i in range(len(_BASES))]
    return (size, dimension) if 0 < size < math.inf else None


def _zero(reading: Reading) -> float:
    """Within a product, a degree is a difference."""
    return _ZEROS.get(reading[0][0], 0) if len(reading) == 1 and reading[0][1] == 1 else 0
