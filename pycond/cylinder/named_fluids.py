"""Saturation properties of a named fluid, from CoolProp."""

import math
from collections.abc import Iterator
from contextlib import suppress
from threading import Lock
from typing import Any

from pycond.core.errors import InputError
from pycond.cylinder.coolprop import equation_of_state, library
from pycond.cylinder.fluid_names import canonical
from pycond.cylinder.state import State, celsius_hint, check_wall, kelvin_hint

# A wall at 0 °C is just under water's triple point, and an ordinary thing to ask for.
_SUPERCOOLING = 0.5
# Colder and thinner than this, a vapour is a temperature typed in Celsius.
_LOWEST_COLD_PRESSURE = 100.0

# Each fluid has one CoolProp object, which is updated and then read.
_LOCK = Lock()


def look_up(
    name: str,
    t_sat: float | None,
    pressure: float | None,
    t_wall: float | None,
    given: dict[str, float],
) -> State:
    """Vapour and h_fg at saturation; saturated liquid at the mean of t_sat and t_wall.

    `given` properties win, and those CoolProp lacks are left out.
    """
    with _LOCK:
        fluid, is_pure = equation_of_state(canonical(name))
        coldest = fluid.Ttriple() - _SUPERCOOLING
        try:
            t_sat, pressure = _saturation(fluid, t_sat, pressure)
            t_reference = t_sat
            if t_wall is not None:
                check_wall(t_wall, t_sat)
                if t_wall < coldest:
                    raise _frozen(fluid, "t_wall", t_wall, t_sat)
                t_reference = max((t_sat + t_wall) / 2, fluid.Ttriple())
            own = _properties(fluid, t_sat, t_reference)
        except InputError:
            raise
        except (ValueError, RuntimeError) as error:
            raise InputError(f"CoolProp finds no saturated {fluid.name()} here: {error}") from None
        warnings = () if is_pure else tuple(_blend_warnings(name, fluid, pressure, t_wall))
        molar_mass = fluid.molar_mass()
    return State(t_sat, own | given, pressure, t_reference, warnings, coldest, own, molar_mass)


def _blend_warnings(name: str, fluid: Any, pressure: float, t_wall: float | None) -> Iterator[str]:
    with suppress(ValueError):  # CoolProp finds no bubble point at the very ends of the range
        fluid.update(library().PQ_INPUTS, pressure, 0)
        if t_wall is not None and t_wall > fluid.T():
            yield (
                f"the wall ({t_wall:.2f} K) is above the bubble point of {name} "
                f"({fluid.T():.2f} K): only part of the blend can condense on it, so the heat "
                "transfer is much lower than this result"
            )
    yield f"{name} is a blend, treated as a pure fluid at its dew point: glide is ignored"


def _saturation(fluid: Any, t_sat: float | None, pressure: float | None) -> tuple[float, float]:
    if t_sat is None:
        assert pressure is not None
        if pressure >= fluid.p_critical():
            raise _supercritical(fluid, "pressure", pressure, fluid.p_critical(), "Pa")
        fluid.update(library().QT_INPUTS, 1, fluid.Ttriple())
        if pressure <= fluid.p():
            raise InputError(
                f"pressure: {pressure:g} Pa is below the triple point of {fluid.name()} "
                f"({fluid.p():.4g} Pa), so no liquid forms. A bare number is in pascals: "
                f'for bars, write pressure = "{pressure:g} bar".'
            )
        fluid.update(library().PQ_INPUTS, pressure, 1)
        return fluid.T(), pressure
    if t_sat >= fluid.T_critical():
        raise _supercritical(fluid, "t_sat", t_sat, fluid.T_critical(), "K")
    if t_sat < fluid.Ttriple():
        raise _frozen(fluid, "t_sat", t_sat, fluid.T_critical())
    fluid.update(library().QT_INPUTS, 1, t_sat)
    if fluid.p() < _LOWEST_COLD_PRESSURE and t_sat < 273.15:
        raise InputError(
            f"t_sat: at {t_sat:g} K, {fluid.name()} vapour is a near vacuum ({fluid.p():.2g} Pa). "
            f"If you do mean it, give the pressure instead. {celsius_hint('t_sat', t_sat)}"
        )
    return t_sat, fluid.p()


def _supercritical(fluid: Any, key: str, value: float, critical: float, unit: str) -> InputError:
    could_be_kelvin = unit == "K" and fluid.Ttriple() <= value - 273.15 < critical
    hint = f". {kelvin_hint(key, value)}"
    return InputError(
        f"{key}: {fluid.name()} is supercritical at {value:g} {unit} and does not condense; "
        f"its critical point is at {critical:g} {unit}{hint if could_be_kelvin else ''}"
    )


def _frozen(fluid: Any, key: str, value: float, hottest: float) -> InputError:
    could_be_celsius = fluid.Ttriple() <= value + 273.15 < hottest
    return InputError(
        f"{key}: {value:g} K is below the triple point of {fluid.name()} ({fluid.Ttriple():g} K), "
        f"where it freezes. {celsius_hint(key, value) if could_be_celsius else ''}".rstrip()
    )


def _properties(fluid: Any, t_sat: float, t_reference: float) -> dict[str, float]:
    fluid.update(library().QT_INPUTS, 0, t_sat)
    h_liquid = fluid.hmass()
    fluid.update(library().QT_INPUTS, 1, t_sat)
    found = {"rho_v": fluid.rhomass(), "h_fg": fluid.hmass() - h_liquid}
    # Half of CoolProp's fluids have no transport model, and it says so by raising.
    with suppress(ValueError):
        found["mu_v"] = fluid.viscosity()
    fluid.update(library().QT_INPUTS, 0, t_reference)
    found |= {"rho_l": fluid.rhomass(), "cp_l": fluid.cpmass()}
    with suppress(ValueError):
        found["mu_l"] = fluid.viscosity()
    with suppress(ValueError):
        found["k_l"] = fluid.conductivity()
    return {name: value for name, value in found.items() if 0 < value < math.inf}
