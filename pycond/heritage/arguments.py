"""Chooses and checks a routine's arguments, and packs its planes into one array."""

from collections.abc import Mapping
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked
from pycond.core.errors import InputError, unknown
from pycond.heritage.choices import Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.heritage.twin.entry import SCALARS

U, T, Y, PSI, NUSSELT = range(5)  # the layers of that array, whose other axes are node and plane
_MOST_NODES = 10_000


def check_edition(edition: str) -> None:
    if edition not in get_args(Edition):
        raise unknown("edition", edition, get_args(Edition))


def arguments_of(routine: str, inputs: LegacyInputs, **computed: float) -> dict[str, float]:
    """Those of the inputs, and of the values computed from them, that a routine takes."""
    known = inputs.values() | computed
    return {name: known[name] for name in SCALARS[routine] if name in known}


def checked_scalars(routine: str, scalars: Mapping[str, float]) -> dict[str, float]:
    names, known = SCALARS[routine], {"psifit": 0.0, **scalars}
    for name, value in scalars.items():
        if name not in names:
            raise unknown(f"argument of {routine}", name, names)
        if checked(name, value).ndim:
            raise InputError(f"{name} must be one number")
    if missing := [name for name in names if name not in known]:
        raise InputError(f"{routine} also needs {', '.join(missing)}")
    return {name: float(known[name]) for name in names}


def count(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return int(value)


def zeros(nodes: int, planes: int) -> Floats:
    return np.zeros((nodes, max(planes, 4), 5), order="F")


def filled(last: int, columns: Mapping[str, tuple[ArrayLike, int, int]]) -> Floats:
    arrays = {name: checked(name, values) for name, (values, _, _) in columns.items()}
    shapes = {array.shape for array in arrays.values()}
    shape = shapes.pop()
    if shapes or len(shape) != 1 or not 4 <= shape[0] <= _MOST_NODES:
        raise InputError(f"{', '.join(arrays)} must have one length, from 4 to {_MOST_NODES:,}")
    planes = zeros(shape[0], last)
    for name, (_, number, layer) in columns.items():
        planes[:, number - 1, layer] = arrays[name]
    return planes


def plane_of(planes: Floats, number: int) -> Plane:
    return Plane(*(planes[:, number - 1, layer].copy() for layer in (U, T, Y)))
