"""Warnings for inputs that are valid, but look as if they were typed in another unit."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pycond.core.errors import SolverError
from pycond.core.units import to_si
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.fluids import Fluid
from pycond.cylinder.state import State, celsius_hint


class _Property(NamedTuple):
    least: float  # of any fluid that condenses, from helium to the liquid metals
    most: float
    factor: float  # by which a sound value may differ from CoolProp's
    units: tuple[str, ...]  # that handbooks use, the commonest first


_DENSITIES = ("g/cm^3", "lb/ft^3", "g/m^3")
_VISCOSITIES = ("mPa*s", "uPa*s", "poise", "lb/ft/hr", "kg/m/hr")
# The factors leave room for another reference temperature, and for superheat counted in h_fg.
# They are under 1.73, the nearest slip, except where temperature alone does as much.
_PROPERTIES = {
    "rho_l": _Property(25, 2.5e4, 1.5, _DENSITIES),
    "rho_v": _Property(0, math.inf, 3, _DENSITIES),
    "mu_l": _Property(2e-6, 0.05, 3, _VISCOSITIES),
    "mu_v": _Property(3e-7, 3e-4, 2, ("uPa*s", "mPa*s", *_VISCOSITIES[2:])),
    "k_l": _Property(0.01, 100, 1.5, ("mW/m/K", "kW/m/K", "Btu/hr/ft/degF", "W/cm/K")),
    "cp_l": _Property(20, 1e6, 1.5, ("kJ/kg/K", "Btu/lb/degF")),
    "h_fg": _Property(5e3, 3e7, 1.5, ("kJ/kg", "Btu/lb", "kcal/kg", "MJ/kg")),
}
# A value this near CoolProp's in one unit needs no rarer unit to explain it.
_CLOSE = 1.25
# Only metals conduct better than this (W/m/K). They all have more than this ρl·h_fg (J/m³), which
# tells them from the liquids whose conductivity looks like theirs when it is in milliwatts.
_METAL_K, _METAL_COHESION = 2.0, 5e8
# Condenser tubes are centimetres across and up to 30 m long. The widest here is under 3/8, so
# that tubes in inches are caught, and above the thesis' 0.2 m.
_NARROWEST, _WIDEST, _WIDEST_IN_INCHES, _LONGEST = 2e-4, 0.35, 2.0, 50.0
# A fan gives a bare tube more than this in W/m²/K, and no liquid gives as much in kW/m²/K.
_LEAST_H_COOLANT = 25.0
_EARTH = {"cm/s^2": 981.0, "ft/s^2": 32.2}


def is_metal(state: State) -> bool:
    """CoolProp has no metals, so a named fluid is never one."""
    found = state.properties
    conducts = _METAL_K < found["k_l"] <= _PROPERTIES["k_l"].most
    return conducts and found["rho_l"] * found["h_fg"] > _METAL_COHESION and not state.own


def explained(error: SolverError, case: CylinderCase) -> SolverError:
    """A solver's failure, with any slip that may be its cause."""
    found = " ".join([*of_fluid(case.fluid, case.state), *of_case(case)])
    return SolverError(error.status, f"{error}. Check the input: {found}") if found else error


def of_fluid(fluid: Fluid, state: State) -> Iterator[str]:
    """Each given property against CoolProp's, or else against the range of all fluids."""
    for name, (least, most, factor, _) in _PROPERTIES.items():
        # A vapour density of zero is the textbooks' way of neglecting it.
        if not (value := getattr(fluid, name)):
            continue
        if own := state.own.get(name):
            least, most = own / factor, own * factor
        elif name == "k_l" and value > _METAL_K and not is_metal(state):
            most = _METAL_K
        if least <= value <= most:
            continue
        unit = Fluid.key_specs()[name].unit
        if own:
            doubt = f"but {fluid.name} has {own:.3g} {unit} here"
        else:
            doubt = f"{'below' if value < least else 'above'} that of any ordinary fluid"
        advice = _advice(name, value, state, least, most)
        yield f"{name} is {value:g} {unit}, {doubt}. {advice}"


def _advice(name: str, value: float, state: State, least: float, most: float) -> str:
    fitting = [(si, text) for si, text in _meanings(name, value, state) if least <= si <= most]
    if own := state.own.get(name):
        fitting.sort(key=lambda meaning: max(meaning[0] / own, own / meaning[0], _CLOSE))
    if fitting:
        return fitting[0][1]
    return f"Check its unit{', or leave it out' if own else ''}."


def _meanings(name: str, value: float, state: State) -> Iterator[tuple[float, str]]:
    """What else the number could stand for, in SI, with the advice that goes with it."""
    for unit in _PROPERTIES[name].units:
        yield value * to_si(f"1 {unit}", Fluid.key_specs()[name].unit), _write(name, value, unit)
    known = state.properties | dict(state.own)
    if name.startswith("mu_"):
        density = known[name.replace("mu", "rho")]
        for unit, size in (("m^2/s", 1.0), ("mm^2/s", 1e-6)):
            dynamic = value * size * density
            advice = f"If it is the kinematic viscosity in {unit}, write {name} = {dynamic:.3g}."
            yield dynamic, advice
    if name.startswith("rho_"):
        yield 1 / value, f"If it is the specific volume in m^3/kg, write {name} = {1 / value:.4g}."
    if name in ("cp_l", "h_fg") and state.molar_mass:
        for unit, size in (("J", 1.0), ("kJ", 1e3)):
            specific = value * size / state.molar_mass
            yield specific, f"If it counts {unit} per mole, write {name} = {specific:.4g}."


def _write(name: str, value: float, unit: str) -> str:
    return f'If it is in {unit}, write {name} = "{value:g} {unit}".'


def of_case(case: CylinderCase) -> Iterator[str]:
    """The sizes, the cold side and gravity."""
    across = 2 * case.radius
    if not _NARROWEST <= across <= _WIDEST:
        name, size = ("diameter", case.diameter) if case.diameter else ("radius", case.radius)
        if across < _NARROWEST:
            advice = _write(name, size * 1000, "m")
        elif across <= _WIDEST_IN_INCHES:
            advice = f'A bare number is in metres: write {name} = "{size:g} in" or "{size:g} cm".'
        else:
            advice = _millimetres(name, size)
        yield f"the tube is {across:g} m across. {advice}"
    if case.length is not None and case.length > _LONGEST:
        yield f"each tube is {case.length:g} m long. {_millimetres('length', case.length)}"
    elif case.length is not None and case.length < across <= _WIDEST:
        yield f"each tube is shorter than it is wide. {_write('length', case.length * 1000, 'm')}"
    if case.h_coolant is not None and case.h_coolant < _LEAST_H_COOLANT:
        yield (
            f"h_coolant is only {case.h_coolant:g} W/m^2/K, as for still air. "
            f"{_write('h_coolant', case.h_coolant, 'kW/m^2/K')}"
        )
    for name, kelvin in case.cold_side.items():
        if (drop := case.state.t_sat - kelvin) > 273.15:
            what = "wall" if name == "t_wall" else "coolant"
            why = ", too far for constant properties" if name == "t_wall" else ""
            yield f"the {what} is {drop:.0f} K below saturation{why}. {celsius_hint(name, kelvin)}"
    for unit, earth in _EARTH.items():
        if abs(case.g / earth - 1) < 0.01:
            yield f"g is {case.g / 9.81:.3g} times the Earth's. {_write('g', case.g, unit)}"


def _millimetres(name: str, value: float) -> str:
    return f'A bare number is in metres: for millimetres, write {name} = "{value:g} mm".'
