"""What an instrumented Python program calls. It writes the same stream as traced Fortran."""

import math
import time
from collections.abc import Sequence
from numbers import Integral
from struct import Struct
from typing import IO, Any

import numpy as np

from pycond.harness.tracing.slots import KINDS, MOST_DIMENSIONS, SLOT, Kind, Mark, pack

_VALUE, _INDICES = Struct("<id").pack, Struct("<iq").pack
_FLUSHED_AT_ONCE = 20_000  # a killed program loses nothing of a short trace
_CHECKED_EVERY = 4096
_PIECE = 2**17  # elements of an array that are written together
_PLAIN_KINDS: dict[type, int] = {
    float: 2, np.float64: 2, np.float32: 1, int: 0, np.int64: 0, np.int32: 0, bool: 3, np.bool_: 3,
}  # fmt: skip


class Halt(BaseException):
    """Ends the traced program at a limit. An `except Exception` in it does not catch this."""


class Recorder:
    key = np.s_

    def __init__(
        self, stream: IO[bytes], limit: int, *, stop_when_full: bool, seconds: float = math.inf
    ) -> None:
        self._stream, self._write = stream, stream.write
        self._limit, self._stop_when_full = limit, stop_when_full
        self._deadline = time.monotonic() + seconds
        self._values = self._next_check = 0
        self._full = False

    def value(self, site: int, value: Any, element: bytes = b"") -> None:
        kind = _PLAIN_KINDS.get(type(value))
        if kind is None or (kind == 0 and not -1e300 < value < 1e300):
            self._array(site, value, (), element)
        elif self._values < self._next_check:
            self._values += 1
            self._write(element + _VALUE(KINDS * site + kind, value))
        elif self._room(1):
            self._write(element + _VALUE(KINDS * site + kind, value))
            self._stream.flush()

    def result(self, site: int, value: Any) -> Any:
        self.value(site, value)
        return value

    def argument(self, site: int, value: Any) -> Any:
        if isinstance(value, float | np.float32) and self._values < self._limit and not self._full:
            self._write(_VALUE(KINDS * site + Kind.DOUBLE, value))
        return value

    def allocation(self, site: int, array: Any) -> None:
        """Only what it is filled with."""
        while isinstance(array, list) and array:
            array = array[0]
        if isinstance(array, np.ndarray) and array.size:
            array = array.flat[0]
        self.value(site, array)

    def item(self, site: int, base: Any, *keys: Any) -> None:
        """The element or section `base[keys[0]][keys[1]]…`."""
        indices: list[Any] = []
        for key in keys:
            if type(key) is int and isinstance(base, list | np.ndarray):
                indices.append(key if key >= 0 else key + len(base))
            elif not isinstance(base, list | np.ndarray | dict):
                return
            elif not isinstance(key, str):
                parts = key if isinstance(key, tuple) else (key,)
                if not all(type(p) is int or isinstance(p, np.integer) for p in parts):
                    self._section(site, base, key, indices)
                    return
                sizes = getattr(base, "shape", None) or [len(base) * isinstance(base, list)] * len(
                    parts
                )
                indices += [int(p if p >= 0 else p + n) for p, n in zip(parts, sizes, strict=False)]
            if isinstance(base, dict) and key not in base:
                return
            base = base[key]
        if isinstance(base, list | np.ndarray) or not 0 < len(indices) <= MOST_DIMENSIONS:
            self._array(site, base, indices)
        else:
            self.value(site, base, _INDICES(KINDS * len(indices) + 5, pack(indices)))

    def tick(self) -> None:
        if time.monotonic() > self._deadline:
            raise Halt

    def mark(self, mark: Mark) -> None:
        if not self._full:
            self._write(_VALUE(KINDS * mark + Kind.MARK, 0))
            self._stream.flush()

    def flush(self) -> None:
        if not self._stream.closed:
            self._stream.flush()

    def close(self) -> None:
        """Record nothing more."""
        self._full, self._next_check, self._deadline = True, 0, math.inf
        self._stream.close()

    def _room(self, wanted: int) -> int:
        """How many of these values may still be written. They are counted as written."""
        if self._stream.closed:
            return 0
        self.tick()
        if self._values == self._limit:
            self.mark(Mark.FULL)
            self._full = True
            if self._stop_when_full:
                raise Halt
        granted = min(wanted, self._limit - self._values)
        self._values += granted
        if self._values > _FLUSHED_AT_ONCE:
            self._next_check = min(self._values + _CHECKED_EVERY, self._limit)
        return granted

    def _section(self, site: int, base: Any, key: Any, outer: Sequence[int]) -> None:
        if isinstance(base, list) and isinstance(key, slice):
            self._array(site, base[key], outer, axes=[np.arange(len(base))[key]])
        elif isinstance(base, np.ndarray):
            grids: Any = np.indices(base.shape, dtype=np.int32, sparse=True)
            try:
                axes = [np.broadcast_to(grid, base.shape)[key] for grid in grids]
                self._array(site, base[key], outer, axes=axes)
            except IndexError:  # the assignment changed its own index array
                return

    def _array(
        self, site: int, value: Any, outer: Sequence[int], element: bytes = b"", axes: Any = None
    ) -> None:
        """Record anything that holds numbers. `axes` are the indices of a section's elements."""
        array = _numbers(value)
        if array is None:
            return
        if axes is None or len(axes) > array.ndim > axes[0].ndim:
            axes = np.indices(array.shape, dtype=np.int32, sparse=True)
        rank = len(outer) + len(axes)
        if rank > MOST_DIMENSIONS or (axes and axes[0].ndim != array.ndim):
            return
        axes = [np.broadcast_to(axis, array.shape) for axis in axes]
        sort, narrow = array.dtype.kind, array.real.dtype.itemsize <= 4
        kind = {"b": Kind.LOGICAL, "i": Kind.INTEGER, "u": Kind.INTEGER}.get(sort)
        code = KINDS * site + (kind if kind is not None else Kind.SINGLE if narrow else Kind.DOUBLE)
        start = 0
        while start < array.size and (count := self._room(min(_PIECE, array.size - start))):
            piece = slice(start, start + count)
            values, start = array.flat[piece], start + count
            slots = np.empty((count, 1 + bool(rank) + (sort == "c")), SLOT)
            if rank:
                packed = pack([*outer, *(axis.flat[piece].astype(np.int64) for axis in axes)])
                slots["code"][:, 0] = KINDS * rank + Kind.BLOCK
                slots["value"][:, 0] = np.asarray(packed, np.int64).view(np.float64)
            if sort == "c":
                slots["code"][:, -2], slots["value"][:, -2] = Kind.IMAGINARY, values.imag
            slots["code"][:, -1], slots["value"][:, -1] = code, values.real
            self._write(element + slots.tobytes())
        if self._values <= _FLUSHED_AT_ONCE:
            self.flush()


def _numbers(value: Any) -> Any:
    """An array of the numbers in a value, or None. Other objects are left untouched."""
    first = value
    while isinstance(first, list) and first and first[0] is not first:
        first = first[0]
    if not isinstance(first, np.ndarray | np.generic | float | complex | Integral):
        return None
    try:
        array = np.asarray(value)
    except (ValueError, TypeError):  # rows of different lengths
        return None
    return array if array.dtype.kind in "biufc" else None
