"""The `[fluid]` table, and the properties it stands for at the case's temperatures."""

from dataclasses import dataclass
from typing import Any

from pycond.core.case import Case, quantity, text
from pycond.core.errors import InputError
from pycond.cylinder.correlations.condensate import LARGEST, SMALLEST
from pycond.cylinder.named_fluids import look_up
from pycond.cylinder.state import State, celsius_hint, check_wall

PROPERTIES = ("rho_l", "rho_v", "mu_l", "mu_v", "k_l", "cp_l", "h_fg")


def _property(unit: str, doc: str) -> Any:
    return quantity(unit, doc, default=None, above=0, at_least=SMALLEST, at_most=LARGEST)


@dataclass(frozen=True, kw_only=True)
class Fluid(Case):
    """A CoolProp name, explicit properties, or a name with some properties overridden."""

    name: str | None = text("CoolProp's name for the fluid", default=None)
    rho_l: float | None = _property("kg/m^3", "liquid density")
    rho_v: float | None = quantity("kg/m^3", "vapour density", default=None, at_least=0)
    mu_l: float | None = _property("Pa*s", "liquid dynamic viscosity")
    mu_v: float | None = _property("Pa*s", "vapour dynamic viscosity")
    k_l: float | None = _property("W/m/K", "liquid conductivity")
    cp_l: float | None = _property("J/kg/K", "liquid specific heat")
    h_fg: float | None = _property("J/kg", "latent heat")


def resolve(
    fluid: Fluid, t_sat: float | None, pressure: float | None, t_wall: float | None
) -> State:
    """The state of `fluid`, saturated at `t_sat` or at `pressure`, over a wall at `t_wall`.

    While the wall's temperature is still to be found, the liquid is taken at saturation.
    """
    given = {name: value for name in PROPERTIES if (value := getattr(fluid, name)) is not None}
    if t_sat is not None and pressure is not None:
        raise InputError("give t_sat or pressure, not both: one fixes the other")
    if fluid.name is not None and (t_sat is not None or pressure is not None):
        state = look_up(fluid.name, t_sat, pressure, t_wall, given)
    elif t_sat is None:
        raise InputError("missing key: t_sat (or pressure, if the fluid has a name)")
    else:
        if t_wall is not None:
            check_wall(t_wall, t_sat)
        state = State(t_sat, given)
    found = state.properties
    missing = ", ".join(name for name in PROPERTIES if name not in found and name != "mu_v")
    if missing and fluid.name is None:
        raise InputError(f"fluid: give a name, or the missing properties: {missing}")
    if missing:
        raise InputError(
            f"fluid: CoolProp has no {missing} for {fluid.name} at this temperature; "
            "give the missing values beside the name"
        )
    if found["rho_v"] >= found["rho_l"]:
        raise InputError(
            f"fluid: rho_v ({found['rho_v']:g}) must be below rho_l ({found['rho_l']:g}). "
            'A bare density is in kg/m^3: write another unit out, as in "1.2 g/cm^3".'
        )
    if fluid.name is not None:
        return state
    coldest = _coldest_liquid(found["rho_l"] * found["h_fg"])
    name, kelvin = ("t_sat", state.t_sat) if t_wall is None else ("t_wall", t_wall)
    if kelvin < coldest:
        raise InputError(
            f"{name}: no fluid with this rho_l and h_fg is liquid at {kelvin:g} K. "
            f"{celsius_hint(name, kelvin)} The same goes for every temperature."
        )
    return State(state.t_sat, found, coldest_wall=coldest)


def _coldest_liquid(cohesion: float) -> float:
    """The temperature (K) below which anything with this ρl·h_fg (J/m³) would be solid.

    Below 50 K the most cohesive liquid is neon, 1.1e8 J/m³. From there to the melting point of
    mercury, ρl·h_fg/T stays under 7e6 J/m³/K (methanol and fluorine at their triple points).
    """
    return 0 if cohesion <= 1.25e8 else min(max(cohesion / 7.5e6, 50), 234)
