"""The stream that a traced program writes: 12-byte slots, each a code and a double.

A code is 8 × number + kind. A value's number is that of its site, or of an operand of a site.
An ELEMENT, BLOCK or IMAGINARY slot describes the value that follows it. Before an integer that no
double holds, the IMAGINARY slot is what must be added to make it exact.

The program finds a `Depth` and the stream's name in its environment.
"""

from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

SLOT = np.dtype([("code", "<i4"), ("value", "<f8")])
KINDS = 8
MOST_DIMENSIONS = 7
_INDEX_BITS = 60

Integers = NDArray[np.int64]


class Kind(IntEnum):
    INTEGER = 0
    SINGLE = 1
    DOUBLE = 2
    LOGICAL = 3
    IMAGINARY = 4
    ELEMENT = 5  # the number is the rank, and the double's bits hold the packed indices
    BLOCK = 6  # the same, for an element of an array statement
    MARK = 7  # the number is a Mark, and the value is a site's number


class Mark(IntEnum):
    READING = 0
    STOPPING = 1
    FULL = 2  # nothing more is recorded
    BRIEF = 3  # from here on, operands and the steps within statements are left out


class Depth(NamedTuple):
    """How much to record."""

    limit: int  # values, after which comes the mark FULL
    detail: int  # values and operations, after which comes the mark BRIEF
    stop_at: int = 0  # the mark at which the program is stopped, or 0 to let it run on

    def environment(self, stream: Path) -> dict[str, str]:
        settings = {f"PYCOND_{name.upper()}": f"{n:d}" for name, n in self._asdict().items()}
        return settings | {"PYCOND_STREAM": str(stream)}


def pack(indices: Any) -> Any:
    """One integer for an element's indices, or an array of them for arrays of indices."""
    bits = _INDEX_BITS // len(indices)
    bias, mask = 1 << (bits - 2), (1 << bits) - 1
    packed = 0
    for index in indices:
        packed = (packed << bits) | ((index + bias) & mask)
    return packed


def unpack(packed: Integers, rank: int) -> Integers:
    """The indices, one row for each packed integer."""
    bits = _INDEX_BITS // max(rank, 1)
    shifts = bits * np.arange(rank - 1, -1, -1)
    indices: Integers = ((packed[:, None] >> shifts) & ((1 << bits) - 1)) - (1 << (bits - 2))
    return indices
