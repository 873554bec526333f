"""A sound film to try the routines on. On the published one, each defect hides the next."""

import math
from typing import Any, NamedTuple

import numpy as np

from pycond.heritage.arguments import arguments_of
from pycond.heritage.choices import Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.heritage.program import run_until_stop, start_films
from pycond.heritage.results import LegacyRun
from pycond.heritage.routines import Routines

MICRON = 1e-6
INPUTS = LegacyInputs()
MU = INPUTS.nul * INPUTS.rol
RISE = INPUTS.ts - INPUTS.tw
DEGREE = math.pi / 180
DX = INPUTS.r * DEGREE
PLANE = 60  # where single steps are tried: away from the top and from the bottom


class SoundFilm(NamedTuple):
    plane: Plane  # at ω = 0, 0.04, … 1
    psi: float
    flux: float  # W/m², into the wall
    sensible_heat: float  # W/m, carried by the film


def sound_film(degrees: float) -> SoundFilm:
    """Nusselt's film on the thesis' tube in still vapour, which is exact for a slow film."""
    from scipy.integrate import quad

    phi = degrees * DEGREE
    integral = quad(lambda x: math.sin(x) ** (1 / 3), 0, phi)[0]
    weight = INPUTS.rol * INPUTS.gg
    scale = 4 * MU * INPUTS.kl * INPUTS.r * RISE / (INPUTS.rol * weight * INPUTS.ll)
    delta = (scale * integral / math.sin(phi) ** (4 / 3)) ** 0.25
    psi = weight * math.sin(phi) * delta**3 / (3 * MU)
    # The root of ω = (3η² − η³)/2 that lies in the film.
    omega = np.linspace(0, 1, INPUTS.start_rows)
    eta = 1 + 2 * np.sin(np.arcsin(omega - 1) / 3)
    eta[0] = 0
    plane = Plane(1.5 * psi / delta * eta * (2 - eta), INPUTS.tw + RISE * eta, delta * eta)
    sensible_heat = 3 / 8 * INPUTS.rol * INPUTS.cp * RISE * psi
    return SoundFilm(plane, psi, INPUTS.kl * RISE / delta, sensible_heat)


def sound_scalars(routine: str, i: int = PLANE, **changes: float) -> dict[str, float]:
    """The scalars that `routine` should be given on plane i of the sound film."""
    a, b, c = (sound_film(i + offset) for offset in (-2, -1, 0))
    values = {
        "uinf": 0.0, "mul": MU, "teta": DEGREE, "dx": DX,
        "alpha": INPUTS.kl / (INPUTS.rol * INPUTS.cp),
        "psia": a.psi, "psib": b.psi, "psic": c.psi, "ubelow": float(c.plane.u[-3]),
        "somb": b.sensible_heat, "somc": c.sensible_heat, "aa1b": b.flux,
    }  # fmt: skip
    return arguments_of(routine, INPUTS, **values | changes)


def sound_step(routines: Routines, i: int = PLANE, **changes: float) -> Plane:
    """Plane i from the two sound planes before it."""
    a, b = (sound_film(i + offset).plane for offset in (-2, -1))
    return routines.step(i, a.u, a.t, b.u, b.t, **sound_scalars("step", i, **changes))


def denny_velocity(uinf: float) -> float:
    """The interface velocity by equation (38), given the sound film's interior."""
    a, b, c = (sound_film(PLANE + offset) for offset in (-2, -1, 0))
    suction = INPUTS.rol * INPUTS.dw * c.psi * (3 * c.psi - 4 * b.psi + a.psi) / (MU * DX)
    linear = float(c.plane.u[-3] - 4 * c.plane.u[-2]) + suction
    vapour = 2 * uinf * math.sin(PLANE * DEGREE)
    return (math.sqrt(linear**2 + 12 * suction * vapour) - linear) / 6


def run(routines: Routines, edition: Edition, **changes: Any) -> LegacyRun:
    """A run on the thesis data, as far as it goes."""
    return run_until_stop(routines, edition, LegacyInputs(**changes))


def top_microns(routines: Routines, **changes: Any) -> float:
    """DELTA, the film on plane A, in µm."""
    return start_films(routines, LegacyInputs(**changes))[0].delta / MICRON


def assigned(routines: Routines, label: str) -> list[float]:
    """Each value that the statement `label` has assigned so far."""
    return [record.value for record in routines.trace if record.label == label]
