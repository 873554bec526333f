"""What `pycond legacy` says of input that seems meant in other units, or for another command."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from pycond.core.errors import InputError
from pycond.core.keys import keyed
from pycond.core.units import to_si
from pycond.files.cases import read_case
from pycond.heritage.inputs import LegacyInputs

# Name → the least and the most for an ordinary film, and the units in which it may have been typed.
# `mul` has no least, since the program's own is the kinematic viscosity.
_USUAL: dict[str, tuple[float, float, tuple[str, ...]]] = {
    "r": (1e-4, 0.35, ("mm",)),
    "rol": (25, 2.5e4, ("g/cm^3",)),
    "kl": (0.01, 150, ("mW/m/K", "kW/m/K")),
    "cp": (20, math.inf, ("kJ/kg/K",)),
    "ll": (5e3, math.inf, ("kJ/kg",)),
    "nul": (1e-8, 5e-5, ("mm^2/s",)),
    "mul": (0, 0.05, ("mPa*s", "uPa*s")),
    "gg": (0, 30, ("cm/s^2", "ft/s^2")),
}
_EARTH = (9.7, 9.9)
_CASE_KEYS = ("study", "fluid", "t_sat", "t_wall", "diameter", "radius")


def doubts(inputs: LegacyInputs) -> Iterator[str]:
    """Warnings alone: the program runs on what it was given, as it did in 1991."""
    for name in ("ts", "tw"):
        if (value := getattr(inputs, name)) >= 273:
            yield (
                f"{name} = {value:g} looks like kelvin, but the 1991 program takes °C: "
                f"for {value:g} K, give --{name} {value - 273.15:.6g}"
            )
    for name, (least, most, units) in _USUAL.items():
        value, si = getattr(inputs, name), LegacyInputs.key_specs()[name].unit
        if value is None or value <= 0 or least <= value <= most:
            continue
        low, high = _EARTH if name == "gg" else (least, most)
        advice = [
            f"if it is in {unit}, give --{name} {meant:.6g}"
            for unit in units
            if low <= (meant := value * to_si(f"1 {unit}", si)) <= high
        ]
        if name == "nul" and not advice and inputs.rol > 0:
            advice = [
                f"if it is the dynamic viscosity in Pa*s, give --nul {value / inputs.rol:.3g}"
            ]
        yield f"{name} = {value:g} {si} is unusual: {advice[0] if advice else 'check its unit'}"


def other_command(path: Path | None) -> InputError | None:
    """The error for a file that was refused because it is no namelist at all."""
    if path is None or not path.is_file():
        return None
    start = "`pycond legacy` takes a namelist with the 1991 names"
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx"):
        return InputError(
            f"{path} is a table, and {start}. Use `pycond sweep {path} --out results.csv`"
        )
    with suppress(InputError):
        if not keyed(read_case(path), _CASE_KEYS).keys().isdisjoint(_CASE_KEYS):
            return InputError(f"{path} is a case file, and {start}. Use `pycond run {path}`")
    return None
