"""Unpacks doubles for one routine, calls it and packs its answer, as heritage_entry.f90 does."""

from collections.abc import Callable, Iterable, Sequence
from inspect import signature
from itertools import takewhile
from typing import Any

import numpy as np

from pycond.core.arrays import Floats
from pycond.heritage.statuses import Status
from pycond.heritage.twin.arithmetic import Planes, Stop, as_double, check
from pycond.heritage.twin.energy import gradient, intf
from pycond.heritage.twin.listing import listing
from pycond.heritage.twin.profile import profile
from pycond.heritage.twin.secant import secant
from pycond.heritage.twin.setup import setup
from pycond.heritage.twin.simps import simps
from pycond.heritage.twin.start import angles, start
from pycond.heritage.twin.step import step
from pycond.heritage.twin.surface import quadratic
from pycond.heritage.twin.tables import tables

_ROUTINES: dict[str, Any] = {each.__name__: each for each in (
    simps, angles, setup, start, profile, step, quadratic, intf, gradient, secant, listing, tables,
)}  # fmt: skip
# A routine takes its counters and real scalars first, and then its arrays.
_COUNTERS, _FIRST_ARRAYS = ("i", "j", "n"), ("u", "ua", "t", "psik")
SCALARS = {
    routine: [
        name
        for name in takewhile(lambda name: name not in _FIRST_ARRAYS, signature(call).parameters)
        if name not in _COUNTERS
    ]
    for routine, call in _ROUTINES.items()
}


def enter(
    kind: Callable[[float], Any], routine: str, n: int, given: Iterable[float], planes: Floats
) -> tuple[list[float], int, Status]:
    """The scalar answers, the last finished plane and the status. `planes` is updated in place."""
    answer: Sequence[Any] = ()
    last, status = 3, Status.OK
    with np.errstate(all="ignore"):
        call, x = _ROUTINES[routine], [kind(value) for value in given]
        u, t, y, psi, nusselt = layers = [_unpack(kind, layer) for layer in planes.T]
        psi_by_plane = {i: column[1] for i, column in psi.items()}
        nusselt_by_plane = {i: column[1] for i, column in nusselt.items()}
        finished: Iterable[int] = ()
        try:
            match routine:
                case "simps":
                    answer = [call(*x, n)]
                case "angles":
                    answer = call(*x, n)
                case "setup" | "start":
                    answer = call(*x)
                case "profile":
                    call(*x, u[1], t[1], y[1])
                case "step":
                    for j in range(2, len(u[n])):
                        call(n, j, *x, u[2], t[2], u[3], t[3], u[n], t[n], y[n])
                case "quadratic":
                    answer = [call(n, *x)]
                case "intf":
                    answer = [kind(0)]
                    for j in range(4, len(u[n]) + 1, 2):
                        answer = [call(n, j, *x, u[n], t[n], y[n], *answer)]
                case "gradient":
                    answer = call(n, *x, t[n], y[n])
                case "secant":
                    call(n, *x, psi_by_plane)
                case "listing":
                    finished = call(*x, u, t, y, psi_by_plane, nusselt_by_plane)
                case "tables":
                    finished = call(*x, u, t, y, psi_by_plane)
            for plane in finished:
                last = plane
            check(*answer)
        except Stop as stop:
            status = stop.status
    for i in psi:
        psi[i][1], nusselt[i][1] = psi_by_plane[i], nusselt_by_plane[i]
    planes.T[...] = [
        [list(map(as_double, column.values())) for column in layer.values()] for layer in layers
    ]
    return list(map(as_double, answer)), last, status


def _unpack(kind: Callable[[float], Any], layer: Floats) -> Planes:
    zero = kind(0.0)
    return {
        i: {j: kind(value) if value else zero for j, value in enumerate(column, 1)}
        for i, column in enumerate(layer.tolist(), 1)
    }
