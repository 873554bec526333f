"""The film and the vapour's boundary layer as one flow, in scaled variables."""

from dataclasses import dataclass
from typing import NamedTuple

ATTACHED, FILM_SEPARATED, VAPOUR_SEPARATED, NO_START, STALLED = range(5)


class LayerGroups(NamedTuple):
    inertia: float  # k·ΔT/(μ·h_fg)
    jakob: float  # cp·ΔT/h_fg
    gravity: float  # the film's force is sin φ·(gravity + pressure·cos φ)
    pressure: float
    stream: float  # u = stream·sin φ outside the vapour's layer
    suction: float  # √(inertia·ρl·μl/(ρv·μv))


class LayerMesh(NamedTuple):
    """Interval j lies below node j, so item 0 of each list is not used."""

    n: int
    top: int
    height: list[float]
    follow: list[float]
    mass: list[float]
    conductance: list[float]


@dataclass(slots=True)
class LayerPlane:
    w: list[float]
    f: list[float]
    theta: list[float]
    t: float = 0.0
    d: float = 0.0
    flux: float = 0.0
    grip: float = 0.0


@dataclass(slots=True)
class LayerSetting:
    past_square: list[float]
    past_f: list[float]
    past_theta: list[float]
    pace: float = 0.0
    lead: float = 0.0
    film_force: float = 0.0
    vapour_force: float = 0.0


class LayerMoves(NamedTuple):
    dw: list[float]
    w_by_d: list[float]
    df: list[float]
    f_by_d: list[float]
    dtheta: list[float]
    theta_by_d: list[float]
    ratio: list[float]
    f_by_w: list[float]


def new_plane(n: int, top: int) -> LayerPlane:
    return LayerPlane([0.0] * (top + 1), [0.0] * (top + 1), [0.0] * (n + 1))


def zeros(*lasts: int) -> list[list[float]]:
    """A list from 0 to each of the last indices."""
    return [[0.0] * (last + 1) for last in lasts]
