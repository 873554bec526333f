"""A fluid at a case's temperatures, and the checks that named and explicit fluids share."""

from typing import NamedTuple

from pycond.core.errors import InputError


class State(NamedTuple):
    """Saturation and the constant properties of a case."""

    t_sat: float
    properties: dict[str, float]  # mu_v may be absent: only the vapour layer needs it
    pressure: float | None = None
    t_reference: float | None = None  # where the liquid's properties were looked up
    warnings: tuple[str, ...] = ()
    coldest_wall: float = 0.0  # K; on a colder one the condensate freezes


def check_wall(t_wall: float, t_sat: float, name: str = "t_wall") -> None:
    if t_wall >= t_sat:
        hint = f" {celsius_hint('t_sat', t_sat)}" if t_wall < t_sat + 273.15 < t_wall + 100 else ""
        raise InputError(
            f"{name} ({t_wall:g} K) must be below the saturation temperature ({t_sat:g} K), "
            f"or nothing condenses.{hint}"
        )


def celsius_hint(name: str, value: float) -> str:
    return f'A bare number is in kelvin: for Celsius, write {name} = "{value:g} degC".'
