"""Runs the scheme on one grid: the tuned Fortran, the readable Fortran or the Python twin."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.core.native import extension
from pycond.cylinder.dufort_frankel.grid import Intervals
from pycond.cylinder.dufort_frankel.twin import film_march
from pycond.cylinder.dufort_frankel.twin.film_model import UNSTABLE, FilmEnd, FilmGroups, FilmPlane
from pycond.cylinder.marching import READABLE_CODES

# "tuned" is the best of the next three that the processor has.
Kernel = Literal["tuned", "portable", "avx2", "avx512", "readable", "traced", "twin"]
TwinMarch = Callable[[FilmGroups, int, int, set[int]], tuple[list[FilmPlane], FilmEnd]]

_TUNED: tuple[Kernel, ...] = ("portable", "avx2", "avx512")
KERNEL_CODES = READABLE_CODES | {name: code for code, name in enumerate(_TUNED)}


class FilmMarch(NamedTuple):
    """Every output of one march, in scaled variables, for the wanted planes that it reached."""

    ending: FilmEnd
    flux: Floats  # by plane
    profiles: Floats  # by plane; y, u or θ; node


March = FilmMarch  # its released name


@cache
def tuned_kernels() -> tuple[Kernel, ...]:
    """Those that this processor can run, the fastest last."""
    return _TUNED[: extension().corrected_api.best_kernel() + 1]


def march(
    groups: FilmGroups, grid: Intervals, kernel: Kernel, wanted: Sequence[int] = ()
) -> FilmMarch:
    """One case. `wanted` planes are ascending, from 1 to n_phi − 1."""
    if kernel == "twin":
        return march_twin(groups, grid, wanted)
    # f2py takes no empty array, and no plane 0 is ever kept.
    planes = np.array(wanted if len(wanted) else [0], dtype=np.int32)
    ending, flux = np.empty((1, 4)), np.empty(len(planes))
    profiles = np.empty((len(planes), 3, grid[0] + 1))
    reached, refused = extension().corrected_api.march_film(
        _code(kernel), np.array([groups], float).T, *grid, planes, ending.T, flux, profiles.T
    )
    _check(refused, kernel, grid)
    return FilmMarch(_endings(ending)[0], flux[:reached], profiles[:reached])


def march_twin(
    groups: FilmGroups, grid: Intervals, wanted: Sequence[int], twin: TwinMarch = film_march.march
) -> FilmMarch:
    """The same from the twin, or from a recording copy of it."""
    try:
        kept, ending = twin(groups, *grid, set(wanted))
    except ZeroDivisionError:  # the Fortran carries an infinity to the same verdict
        kept, ending = [], FilmEnd(UNSTABLE)
    profiles = np.array([(plane.y, plane.u, plane.theta) for plane in kept])
    flux = np.array([plane.flux for plane in kept])
    return FilmMarch(ending, flux, profiles.reshape(len(kept), 3, grid[0] + 1))


def march_many(
    cases: Sequence[FilmGroups], grid: Intervals, kernel: Kernel, threads: int
) -> list[FilmEnd]:
    """Where each of one or more cases ends. A compiled kernel releases the GIL."""
    if kernel == "twin":
        return [march_twin(groups, grid, ()).ending for groups in cases]
    endings = np.empty((len(cases), 4))
    refused = extension().corrected_api.march_films(
        _code(kernel), np.array(cases, float).T, *grid, threads, endings.T
    )
    _check(refused, kernel, grid)
    return _endings(endings)


def _code(kernel: Kernel) -> int:
    return KERNEL_CODES[tuned_kernels()[-1] if kernel == "tuned" else kernel]


def _check(refused: Any, kernel: Kernel, grid: Intervals) -> None:
    if refused:
        raise InputError(f"the {kernel} kernel cannot run on this processor or on the grid {grid}")


def _endings(rows: Floats) -> list[FilmEnd]:
    return [FilmEnd(int(status), *rest) for status, *rest in rows.tolist()]
