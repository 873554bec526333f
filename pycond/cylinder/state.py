"""A fluid at a case's temperatures, and the checks that named and explicit fluids share."""

from collections.abc import Mapping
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
    own: Mapping[str, float] = {}  # a named fluid's properties, before any was overridden
    molar_mass: float | None = None  # kg/mol


def check_wall(t_wall: float, t_sat: float, name: str = "t_wall") -> None:
    if t_wall >= t_sat:
        hint = f" {celsius_hint('t_sat', t_sat)}" if t_wall < t_sat + 273.15 < t_wall + 100 else ""
        if t_sat > 273.15 and t_sat - 100 < t_wall - 273.15 < t_sat:
            hint = f" {kelvin_hint(name, t_wall)}"
        raise InputError(
            f"{name} ({t_wall:g} K) must be below the saturation temperature ({t_sat:g} K), "
            f"or nothing condenses.{hint}"
        )


def kelvin_hint(name: str, value: float) -> str:
    """For a number in kelvin that was given the unit degC."""
    return f'If you meant kelvin, write {name} = "{value - 273.15:g} K".'


def celsius_hint(name: str, value: float) -> str:
    return f'A bare number is in kelvin: for Celsius, write {name} = "{value:g} degC".'
