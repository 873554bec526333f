"""Chooses and checks a routine's arguments, and packs its planes into one array."""

from collections.abc import Mapping
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked
from pycond.core.errors import InputError, unknown
from pycond.heritage.choices import Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.twin.entry import SCALARS

# That array is by node, plane and layer. The layers are u, T, y, and these two in the first row.
PSI, NUSSELT = 3, 4
_START_PLANES = {"a": 2, "b": 3}
_MOST_NODES = 10_000


def check_edition(edition: str) -> None:
    if edition not in get_args(Edition):
        raise unknown("edition", edition, get_args(Edition))


def arguments_of(routine: str, inputs: LegacyInputs, **computed: float) -> dict[str, float]:
    """Those of the inputs, and of the values computed from them, that a routine takes."""
    known = inputs.values() | computed
    return {name: known[name] for name in SCALARS[routine] if name in known}


def ordered(routine: str, scalars: Mapping[str, float]) -> dict[str, float]:
    """The scalars, checked, in the order of the twin's arguments."""
    names, known = SCALARS[routine], {"psifit": 0.0, **scalars}
    for name, value in scalars.items():
        if name not in names:
            raise unknown(f"argument of {routine}", name, names)
        if checked(name, value).ndim:
            raise InputError(f"{name} must be one number")
    if missing := [name for name in names if name not in known]:
        raise InputError(f"{routine} also needs {', '.join(missing)}")
    return {name: float(known[name]) for name in names}


def zeros(nodes: int, planes: int) -> Floats:
    return np.zeros((nodes, max(planes, 4), 5), order="F")


def packed(last: int, **columns: ArrayLike) -> Floats:
    """Planes 1 to `last`, with `ua` as u on plane A, `tb` as T on plane B, and `y` on the last."""
    arrays = {name: checked(name, values) for name, values in columns.items()}
    shape, *others = {array.shape for array in arrays.values()}
    if others or len(shape) != 1 or not 4 <= shape[0] <= _MOST_NODES:
        raise InputError(f"{', '.join(arrays)} must have one length, from 4 to {_MOST_NODES:,}")
    planes = zeros(shape[0], last)
    for name, array in arrays.items():
        planes[:, _START_PLANES.get(name[1:], last) - 1, "uty".index(name[0])] = array
    return planes
