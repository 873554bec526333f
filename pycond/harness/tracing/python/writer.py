"""Writes Python's numbers and arrays as slots, up to a `Depth`."""

import math
import struct
import time
from array import ArrayType
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any

import numpy as np

from pycond.harness.tracing.slots import KINDS, MOST_DIMENSIONS, SLOT, Depth, Kind, Mark, pack

_SLOT = struct.Struct("<id").pack
_INDICES = struct.Struct("<iq").pack
_SCALARS = {
    float: Kind.DOUBLE, np.float64: Kind.DOUBLE, np.float32: Kind.SINGLE, int: Kind.INTEGER,
    np.int64: Kind.INTEGER, np.int32: Kind.INTEGER, bool: Kind.LOGICAL, np.bool_: Kind.LOGICAL,
}  # fmt: skip
_INTEGER, _ELEMENT = int(Kind.INTEGER), int(Kind.ELEMENT)  # an enumeration is slow to look in
_NUMERIC = np.ndarray | np.generic | float | complex | int
_FRAMES = ("Series", "DataFrame")
_EXACT = 2**53
_PIECE = 2**16  # elements
_DEEPEST = 16  # lists within lists, which may also hold themselves
_FLUSHED_AT_ONCE = 2000  # a killed program loses nothing of a short trace


class Halt(BaseException):
    """Ends the user's program at a limit."""


class Writer:
    """`values` counts the values written, and `detail` what may still be written in detail.

    A writer with no stream does nothing. It becomes one when it is closed, and in a worker.
    """

    def __init__(
        self,
        stream: IO[bytes] | None = None,
        depth: Depth = Depth(0, 0),  # noqa: B008
        seconds: float = math.inf,
        unseen: Callable[[int, str], None] = lambda site, name: None,
    ) -> None:
        self.stream, self.values, self.detail = stream, 0, depth.detail
        self._depth, self._unseen, self._items = depth, unseen, 0
        self._limit = depth.limit
        self._deadline = time.monotonic() + seconds
        self.write: Callable[[bytes], object] = stream.write if stream else len

    def tick(self) -> None:
        if time.monotonic() > self._deadline:
            raise Halt

    def mark(self, mark: Mark) -> None:
        if self.stream:
            self.stream.write(_SLOT(KINDS * mark + Kind.MARK, 0))
            self.flush()

    def flush(self) -> None:
        if self.stream:
            self.stream.flush()

    def close(self) -> None:
        self.flush()
        self.abandon()

    def abandon(self) -> None:
        self.stream, self.detail, self._deadline = None, 0, math.inf

    def spend(self, operations: int) -> None:
        self.detail -= operations
        if self.detail <= 0:
            self.mark(Mark.BRIEF)
            if self._depth.stop_at == Mark.BRIEF:
                self.close()
                raise Halt

    def value(
        self,
        site: int,
        value: Any,
        indices: Sequence[int] = (),
        axes: Any = None,
        item: bool = False,
    ) -> None:
        """Anything that holds numbers. `axes` are the indices of a section's elements.

        An `item` is printed, not assigned, and is counted apart.
        """
        if not self.stream:
            return
        kind = _SCALARS.get(type(value))
        if kind is None or (kind == _INTEGER and not -_EXACT <= value <= _EXACT):
            if (array := numbers(value)) is not None:
                self._array(site, array, indices, axes, item)
            elif name := _unrecorded_type(value):
                self._unseen(site, name)
            return
        data, rank = _SLOT(KINDS * site + kind, value), len(indices)
        if 0 < rank <= MOST_DIMENSIONS:
            data = _INDICES(KINDS * rank + _ELEMENT, pack(indices)) + data
        if item or self.detail == 1 or not _FLUSHED_AT_ONCE <= self.values < self._limit:
            if self._room(1, item):
                self._send(data, 1)
        else:  # no bound is near, so the calls are spared
            self.write(data)
            self.values += 1
            self.detail -= self.detail > 0

    def elementwise(self, site: int, result: Any, operands: Sequence[Any]) -> None:
        """An operation on arrays: each element's operands, and then its result."""
        made = None if type(result) in (list, tuple) else numbers(result)  # + and * only join lists
        if made is None or made.dtype.kind not in "fc" or not self.stream:
            return
        columns, once = [], b""
        for number, operand in enumerate(map(numbers, operands), site + 1):
            if operand is None or operand.size > made.size:
                return
            if operand.size == 1:
                once += _slots([(number, operand.ravel())]).tobytes()
                continue
            try:
                columns.append((number, np.broadcast_to(operand, made.shape).flat[: self.detail]))
            except ValueError:
                return
        slots = _slots([*columns, (site, made.flat[: self.detail])])
        self._send(once + slots.tobytes(), made.size)

    def total(self, site: int, result: Any, operands: Sequence[Any]) -> None:
        """An operation in which any operand may count towards any result."""
        made = numbers(result)
        if made is None or made.dtype.kind not in "fc" or not self.stream:
            return
        parts = [(number, numbers(each)) for number, each in enumerate(operands, site + 1)]
        flat = [
            (n, part.flat[: self.detail]) for n, part in [*parts, (site, made)] if part is not None
        ]
        data = b"".join(_slots([column]).tobytes() for column in flat)
        self._send(data, made.size + sum(len(part) for _, part in flat) // 4)

    def operand(self, number: int, value: Any) -> None:
        if self.stream and (array := numbers(value)) is not None:
            self.stream.write(_slots([(number, array.ravel())]).tobytes())

    def _send(self, data: bytes, operations: int) -> None:
        if self.stream:
            self.stream.write(data)
            if self.values < _FLUSHED_AT_ONCE:
                self.stream.flush()
        if self.detail > 0:
            self.spend(operations)

    def _room(self, wanted: int, item: bool) -> int:
        """How many of these values may still be written. They are counted as written."""
        granted = min(wanted, self._limit - (self._items if item else self.values))
        if not granted:
            self.mark(Mark.FULL)
            self.close()
            if self._depth.stop_at:
                raise Halt
        self._items += granted * item
        self.values += granted * (not item)
        return granted

    def _array(self, site: int, array: Any, outer: Sequence[int], axes: Any, item: bool) -> None:
        if axes is None or len(axes) > array.ndim > axes[0].ndim:
            axes = np.indices(array.shape, dtype=np.int32, sparse=True)
        rank = len(outer) + len(axes)
        if rank > MOST_DIMENSIONS or (len(axes) and axes[0].ndim != array.ndim):
            rank = 0
        start = 0
        while self.stream and start < array.size:
            piece = slice(start, start + self._room(min(_PIECE, array.size - start), item))
            slots, start = _slots([(site, array.flat[piece])], bool(rank)), piece.stop
            if rank:
                inner = (np.broadcast_to(axis, array.shape).flat[piece] for axis in axes)
                packed = pack([*outer, *(axis.astype(np.int64) for axis in inner)])
                slots["code"][:, 0] = KINDS * rank + (Kind.BLOCK if array.ndim else Kind.ELEMENT)
                slots["value"][:, 0] = np.asarray(packed, np.int64).view(np.float64)
            self._send(slots.tobytes(), len(slots))


def _slots(columns: Sequence[tuple[int, Any]], indexed: bool = False) -> Any:
    """A row of slots for each element of these flat arrays. Room for indices comes first."""
    parts = [(0, 0)] * indexed
    for number, values in columns:
        sort, narrow = values.dtype.kind, values.real.dtype.itemsize <= 4
        kind = {"b": Kind.LOGICAL, "i": Kind.INTEGER, "u": Kind.INTEGER}.get(sort)
        kind = kind if kind is not None else Kind.SINGLE if narrow else Kind.DOUBLE
        if sort == "c":
            parts.append((Kind.IMAGINARY, values.imag))
        elif (
            sort in "iu" and (long := (values > _EXACT) | (values < -_EXACT * (sort == "i"))).any()
        ):
            rest = (values & 2047) * long
            parts.append((Kind.IMAGINARY, rest))
            values = values - rest
        parts.append((KINDS * number + kind, values.real))
    slots = np.empty((len(columns[-1][1]), len(parts)), SLOT)
    with np.errstate(all="ignore"):
        for at, (code, values) in enumerate(parts):
            slots["code"][:, at], slots["value"][:, at] = code, values
    return slots


def numbers(value: Any) -> Any:
    """An array of the numbers in a value, or None. No method of a user's own class is called."""
    first = value
    for _ in range(_DEEPEST):
        if type(first) not in (list, tuple) or not first:
            break
        first = first[0]
    if type(value).__module__.startswith("pandas") and type(value).__name__ in _FRAMES:
        value = value.select_dtypes("number") if value.ndim == 2 else value
    elif not issubclass(type(first), _NUMERIC) or (first is not value and not _is_plain(value)):
        return None
    try:
        array = np.asarray(value)
    except (ValueError, TypeError, OverflowError):  # rows of different lengths
        return None
    return array if array.dtype.kind in "biufc" else None


def _is_plain(items: Any, depth: int = _DEEPEST) -> bool:
    types = set(map(type, items))
    if types <= {list, tuple}:
        return depth > 0 and all(_is_plain(item, depth - 1) for item in items)
    return all(issubclass(each, _NUMERIC) for each in types)


def _unrecorded_type(value: Any) -> str:
    """What to call a value that holds numbers which `numbers` does not give, or else ""."""
    own = type(value)
    if own is int:
        return "int, beyond 64 bits"
    if issubclass(own, np.ndarray | np.generic):
        return f"{own.__name__}, with fields" if np.asarray(value).dtype.names else ""
    if own.__module__.startswith("pandas"):
        return ""
    foreign = own.__module__.partition(".")[0] in ("mpmath", "scipy") and hasattr(own, "shape")
    numeric = issubclass(own, Decimal | Fraction | ArrayType) or hasattr(own, "__array__")
    return own.__name__ if foreign or numeric else ""
