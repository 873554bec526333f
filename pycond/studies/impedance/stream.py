"""The keys that both studies' cases share, and the warnings that follow from them."""

from collections.abc import Iterator
from dataclasses import dataclass

from pycond.core.case import Case
from pycond.core.validity import ROOM_TEMPERATURE, compressibility
from pycond.studies.impedance.flow import positive

PLATE_TRANSITION, _TUBE_TRANSITION = 5e5, 2300


@dataclass(frozen=True, kw_only=True)
class Stream(Case):
    """The equations need neither a viscosity nor an absolute temperature, but the warnings do."""

    velocity: float = positive("m/s", "mean or free-stream velocity")
    k_fluid: float = positive("W/m/K", "thermal conductivity of the fluid")
    diffusivity: float = positive("m^2/s", "thermal diffusivity of the fluid")
    prandtl: float | None = positive("", "Prandtl number", default=None)
    t_inlet: float | None = positive("K", "inlet temperature, for the warnings", default=None)


def turbulence(stream: Stream, length: float, *, in_tube: bool = False) -> Iterator[str]:
    """For a model without eddies. `length` is a tube's diameter, or the run along a plate."""
    prandtl = stream.prandtl or _likely_prandtl(stream)
    reynolds = stream.velocity * length / (prandtl * stream.diffusivity)
    limit = _TUBE_TRANSITION if in_tube else PLATE_TRANSITION
    if reynolds > limit:
        guess = f" Pr = {prandtl:.2g} was guessed from the other properties: give prandtl."
        yield (
            f"The Reynolds number is {reynolds:.3g}, past transition at about {limit:g}: the flow "
            "is probably turbulent, and this solution is laminar."
        ) + ("" if stream.prandtl else guess)


def extremes(stream: Stream, lowest_rise: float) -> Iterator[str]:
    """Warnings for a speed near that of sound, and for a wall below absolute zero."""
    yield from compressibility(stream.velocity, stream.t_inlet)
    t_inlet = stream.t_inlet or ROOM_TEMPERATURE
    if t_inlet + lowest_rise <= 0:
        yield (
            f"The wall is {-lowest_rise:.4g} K colder than the inlet, which puts it below absolute "
            f"zero for an inlet at {t_inlet:g} K."
        ) + ("" if stream.t_inlet else " Give t_inlet if yours is hotter.")


def _likely_prandtl(stream: Stream) -> float:
    """That of a gas if ρ·cp is small, of a liquid metal if k is large, and else of water's ν."""
    if stream.k_fluid / stream.diffusivity < 1e5:
        return 0.7
    return 0.02 if stream.k_fluid > 5 else 1e-6 / stream.diffusivity
