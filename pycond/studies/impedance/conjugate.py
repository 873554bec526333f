"""A conducting plate, heated on its back over a strip and cooled by plug flow on its face."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.case import quantities, quantity
from pycond.core.errors import InputError
from pycond.studies.impedance.flow import LARGEST, Complexes, bounded, positive
from pycond.studies.impedance.stream import Stream

_STEP = 0.15  # in ln|p|; the trapezoidal rule then errs by exp(−π²/(2·step)) = 5e-15


def check_heated(heated: tuple[float, ...]) -> None:
    if len(heated) != 2 or heated[1] - heated[0] < 1e-9 * max(heated[1], 1e-3):
        raise InputError(f"heated: must be [start, end], with end after start, not {list(heated)}")


@dataclass(frozen=True, kw_only=True)
class ConjugatePlateCase(Stream):
    """A conducting plate, heated on its back over a strip and cooled by plug flow on its face.

    Parameters
    ----------
    velocity : float
        The mean or free-stream velocity, in m/s.
    k_fluid, diffusivity : float
        The fluid's thermal conductivity in W/m/K, and its thermal diffusivity in m²/s.
    prandtl, t_inlet : float, optional
        The Prandtl number, and the inlet temperature in K. The warnings use them to tell whether
        the flow is turbulent or near the speed of sound, and the wall below absolute zero.
    thickness, k_wall : float
        The plate's thickness in m, and its thermal conductivity in W/m/K.
    flux : float
        The heater's flux into the back, in W/m².
    heated : pair of float
        Where the heater starts and ends, in m from the leading edge.
    x : sequence of float
        The stations to report, in m from the leading edge.

    Examples
    --------
    >>> ConjugatePlateCase(velocity=1, k_fluid=0.026, diffusivity=2e-5, thickness="10 mm",
    ...                    k_wall=10, flux=100, heated=(0.5, 1), x=0.75).thickness
    0.01
    """

    thickness: float = positive("m", "thickness of the plate")
    k_wall: float = positive("W/m/K", "thermal conductivity of the plate")
    flux: float = quantity("W/m^2", "flux into the back", at_least=-LARGEST, at_most=LARGEST)
    heated: tuple[float, ...] = quantities(
        "m", "start and end of the heater", at_least=0, at_most=LARGEST
    )
    x: tuple[float, ...] = quantities(
        "m", "stations, from the leading edge", at_least=0, at_most=LARGEST, max_length=20_000
    )

    def check(self) -> None:
        check_heated(self.heated)

    @property
    def admittance(self) -> float:
        """c in Z = 1/(c·√p)."""
        return self.k_fluid * math.sqrt(self.velocity / self.diffusivity)

    @property
    def spreading_length(self) -> float:
        """The scale (m) over which the plate carries heat along itself."""
        thin: float = (self.k_wall * self.thickness / self.admittance) ** (2 / 3)
        return max(thin, self.thickness)


class PlateState(NamedTuple):
    interface_rise: Floats  # K
    back_rise: Floats  # K
    interface_flux: Floats  # W/m²


def conjugate_plate(case: ConjugatePlateCase, x: ArrayLike) -> PlateState:
    """Find the temperature of both faces of a conducting plate, and its flux into the fluid.

    θ(p, 0) = φ(p)/[k_f·√(U·p/a)·cos pe − k_p·p·sin pe]. The plate is endless, its back is
    insulated outside the heater, and the fluid does not conduct along x. Source: Degiovanni and
    Rémy, Le coefficient h revisité, section IX, with the inversion corrected.

    Parameters
    ----------
    case : ConjugatePlateCase
        The plate, its heater and the fluid.
    x : array_like
        Any places, in m, upstream of the leading edge too.

    Returns
    -------
    PlateState
        The arrays `interface_rise` and `back_rise`, in K above the inlet, and `interface_flux`,
        in W/m².

    Examples
    --------
    >>> case = ConjugatePlateCase(
    ...     velocity=1.0, k_fluid=0.026, diffusivity=2e-5, thickness=0.01, k_wall=10.0,
    ...     flux=100.0, heated=(0.5, 1.0), x=(0.5, 0.75, 1.0),
    ... )
    >>> conjugate_plate(case, case.x).interface_rise.round(4).tolist()
    [2.9613, 9.6833, 10.7718]
    """
    stations = bounded("x", x, 10 * LARGEST)
    start, end = case.heated
    offsets = np.append(stations - start, stations - end)
    longest = max(np.abs(offsets).max(initial=0), case.spreading_length)
    shortest = min(case.thickness, end - start)
    sizes = np.exp(np.arange(math.log(1e-28 / longest), math.log(1e14 / shortest), _STEP))
    steps = np.zeros((offsets.size, 3))
    # The transform exists on p = iω alone: its poles at p > 0 carry heat upstream. There are
    # none above the real axis, so the path may lean to whichever side makes exp(p·x) decay.
    for side, angle in ((offsets > 0, 0.75 * math.pi), (offsets < 0, 0.25 * math.pi)):
        p = sizes * np.exp(1j * angle)
        gains = np.column_stack(_transfer(case, p))
        rows = np.flatnonzero(side)
        for batch in np.array_split(rows, 1 + rows.size // 500):
            steps[batch] = (np.expm1(offsets[batch, None] * p) @ gains).imag * _STEP / math.pi
    switched_on, switched_off = np.split(steps, 2)
    return PlateState(*(case.flux * (switched_on - switched_off)).T.reshape(3, *stations.shape))


def _transfer(case: ConjugatePlateCase, p: Complexes) -> tuple[Complexes, Complexes, Complexes]:
    """The three fields for a unit flux on the back, in a form that cannot overflow if Im p > 0."""
    wave = np.exp(1j * p * case.thickness)
    tangent = np.tan(p * case.thickness)
    fluid, wall = case.admittance * np.sqrt(p), case.k_wall * p
    denominator = fluid - wall * tangent
    interface = 2 * wave / (1 + wave**2) / denominator
    return interface, (1 + fluid / wall * tangent) / denominator, fluid * interface
