"""Array types, and the checks that vectorised functions apply to their arguments."""

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pycond.core.errors import InputError

Floats = NDArray[np.float64]


def checked(
    name: str, values: ArrayLike, *, above: float | None = None, at_least: float | None = None
) -> Floats:
    """`values` as finite doubles within the bound, or an InputError that names the argument."""
    try:
        if np.iscomplexobj(values) or np.ma.is_masked(values):
            raise TypeError
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a real number or an array of them") from None
    rules = [(np.isfinite(array), "finite")]
    if above is not None:
        rules.append((array > above, f"above {above:g}"))
    if at_least is not None:
        rules.append((array >= at_least, f"at least {at_least:g}"))
    for holds, rule in rules:
        if not holds.all():
            raise InputError(f"{name} must be {rule}, not {array[~holds].flat[0]:g}")
    return array


def whole(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return int(value)


def together(**arrays: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """The arrays broadcast to one shape, or an InputError that names them."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"these shapes do not broadcast together: {shapes}") from None


def positive(**arguments: ArrayLike) -> tuple[Floats, ...]:
    """The arguments as finite positive arrays of one shape."""
    return together(**{name: checked(name, value, above=0) for name, value in arguments.items()})
