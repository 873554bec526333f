"""Turns Python's values into a routine's arguments and back, and refuses what would not fit."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pycond.core.display import counted
from pycond.core.errors import InputError
from pycond.harness.running.calling.routines import Argument

Array = NDArray[Any]

_MOST_BYTES = 2**31  # of an argument that is left out
_TAKES = {
    "integer": ("iu", "an integer"),
    "real": ("iuf", "a real number"),
    "complex": ("iufc", "a number"),
    "logical": ("b", "True or False"),
    "text": ("US", "text"),
}
_WIDEST = {63: 10, 112: 16}.get(np.finfo(np.longdouble).nmant)  # the kind of a long double
_REALS = {_WIDEST: np.longdouble, 4: np.float32, 8: np.float64}
_COMPLEX = {_WIDEST: np.clongdouble, 4: np.complex64, 8: np.complex128}
_WHOLE = {1: np.int8, 2: np.int16, 4: np.int32, 8: np.int64}
_KINDS: dict[str, dict[Any, Any]] = {
    "integer": _WHOLE, "logical": _WHOLE, "real": _REALS, "complex": _COMPLEX,
    "text": {1: np.bytes_}, "procedure": {0: np.int64},
}  # fmt: skip


def dtype_of(argument: Argument, kind: int) -> np.dtype[Any]:
    if kind not in _KINDS[argument.sort]:
        raise InputError(f"{argument.name} is {argument.sort} of kind {kind}, which NumPy lacks")
    dtype: np.dtype[Any] = np.dtype(_KINDS[argument.sort][kind])
    return dtype


def taken(argument: Argument, value: object) -> Array:
    """A copy of the user's value, in its own precision, if it is of a sort that can be passed."""
    name, (kinds, wanted) = argument.name, _TAKES[argument.sort]
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        raise InputError(f"{name} has masked values: fill them first")
    try:
        array = np.array(value)
        if array.dtype.kind == "O":  # such as a column of pandas, or a very large integer
            array = np.array(array.tolist())
        if array.dtype.kind == "O" and all(type(item) is int for item in array.flat):
            if argument.sort == "integer":
                raise InputError(f"{name} is too large for any integer")
            array = array.astype(float)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{name} cannot be made an array: {error}") from None
    if array.dtype.kind not in kinds and array.size:
        found = f"an array of {array.dtype}" if array.ndim else ascii(value)[:40]
        raise InputError(f"{name} must be {wanted}, not {found}")
    if array.ndim and not argument.symbol.rank:
        raise InputError(f"{name} must be one value, not an array of shape {array.shape}")
    return array


def converted(argument: Argument, array: Array, dtype: np.dtype[Any]) -> Array:
    rank = argument.symbol.rank
    if argument.assumed_shape and array.ndim != rank:
        raise InputError(f"{argument.name} needs {counted(rank, 'dimension')}, not {array.ndim}")
    if rank and not array.ndim:
        array = array.reshape(1)
    if argument.sort == "text":
        is_text = array.dtype.kind == "U"
        return np.char.encode(array, "utf-8", "surrogateescape") if is_text else array.astype(dtype)
    if array.dtype == dtype:
        return array
    # The quick way for one value: what an integer of this size could hold, any type can.
    if not array.ndim and array.dtype.kind != "c" and abs(array.item()) < 128**dtype.itemsize:
        return array.astype(dtype)
    with np.errstate(all="ignore"):
        made = array.astype(dtype)
    lost = made != array if dtype.kind == "i" else np.isinf(made) & ~np.isinf(array)
    if lost.any():
        raise InputError(f"{argument.name} is {dtype}, which cannot hold {array[lost].flat[0]}")
    return made


def fitted(
    argument: Argument,
    array: Array | None,
    dtype: np.dtype[Any],
    length: int | None,
    extents: Sequence[int | None],
) -> Array:
    """The argument at its declared size. None stands for what is left out, or is not declared."""
    name, text = argument.name, argument.sort == "text"
    if array is not None and not extents and not text:
        return array
    known = [extent for extent in extents if extent is not None]
    if array is None:
        if len(known) < len(extents) or (text and length is None):
            raise InputError(f"{name} must be given, since {as_declared(argument)} has no set size")
        if math.prod(known) * (length or dtype.itemsize) > _MOST_BYTES:
            raise InputError(f"{name} would have the shape {tuple(known)}, which is too large")
        array = np.zeros(known, "S1" if text else dtype)
    elif extents and not argument.assumed_shape:
        _check_shape(argument, array, extents)
    if not text:
        return array
    longest = int(np.char.str_len(array).max(initial=0))
    if length is not None and longest > length:
        raise InputError(f"{name} holds {counted(length, 'character')}, not {longest}")
    width = longest if length is None else length
    padded = [item.ljust(width) for item in array.flat]
    return np.array(padded, f"S{width}").reshape(array.shape)


def sent(argument: Argument, array: Array) -> tuple[bytes, tuple[int, ...]]:
    """The bytes in Fortran's order, with the length of a text and the extents."""
    if not array.ndim and argument.sort != "text":
        return array.tobytes(), ()
    rank = argument.symbol.rank
    shape = array.shape if array.ndim == rank else (array.size, *[1] * (rank - 1))
    length = int(np.char.str_len(array).max(initial=0)) if argument.sort == "text" else 0
    return array.tobytes("F"), (length, *shape)


def received(argument: Argument, before: Array, data: bytes) -> Any:
    """Reals stay NumPy's, which keeps their precision in sight."""
    if not before.ndim and argument.sort in ("real", "complex", "integer"):
        value = np.frombuffer(data, before.dtype)[0]
        return int(value) if argument.sort == "integer" else value
    array = np.ndarray(before.shape, before.dtype, data, order="F")
    if argument.sort == "text":
        texts = [item.decode(errors="surrogateescape").rstrip(" ") for item in array.flat]
        array = np.array(texts, str).reshape(array.shape)
    elif argument.sort == "logical":
        array = array != 0
    return array.copy(order="K") if array.ndim else array.item()


def as_declared(argument: Argument, *, named: bool = True) -> str:
    shape = f"({', '.join(argument.symbol.shape)})" if argument.symbol.shape else ""
    length = f"*({argument.length})" if argument.length else ""
    if named:
        return f"{argument.symbol.name}{shape}{length}"
    return (f", LEN={argument.length}" if length else "") + (f", DIMENSION{shape}" if shape else "")


def _check_shape(argument: Argument, array: Array, extents: Sequence[int | None]) -> None:
    if array.shape == tuple(extents):
        return
    name, declared = argument.name, as_declared(argument)
    known = [extent for extent in extents if extent is not None]
    if len(known) == len(extents) and array.size < math.prod(known):
        needs = counted(math.prod(known), "value")
        raise InputError(f"{name} is too small: {declared} needs {needs}, and it has {array.size}")
    # With other leading extents, each element would turn up under other subscripts.
    leading = zip(extents[:-1], array.shape, strict=False)
    fits = array.ndim == len(extents) and all(want in (None, has) for want, has in leading)
    if not fits and array.ndim > 1 and len(extents) > 1:
        shape = ", ".join("any" if extent is None else str(extent) for extent in extents)
        raise InputError(f"{name} has the shape {array.shape}, but {declared} is ({shape})")
