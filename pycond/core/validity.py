"""Limits that every incompressible model shares."""

import math
from collections.abc import Iterator

ROOM_TEMPERATURE = 293.15
_AIR_GAMMA_R = 1.4 * 287.05


def compressibility(speed: float, temperature: float | None = None) -> Iterator[str]:
    """A warning above Mach 0.3. Few cases name their fluid, so air stands for any gas."""
    temperature = temperature or ROOM_TEMPERATURE
    mach = speed / math.sqrt(_AIR_GAMMA_R) / math.sqrt(temperature)
    if mach > 0.3:
        yield (
            f"A speed of {speed:.4g} m/s is {'supersonic, at ' if mach > 1 else ''}Mach "
            f"{mach:.3g} in air at {temperature:.4g} K. Above Mach 0.3 a gas is compressible and "
            "friction heats it, and both are left out here."
        )
