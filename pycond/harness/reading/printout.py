"""An output as two tables: one of its lines, and one of the tokens on them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

from pycond.core.arrays import Floats
from pycond.harness.reading.tokens import LOGICAL, WHOLE

Indices = NDArray[Any]  # of integers, as narrow as will do
Mask = NDArray[np.bool_]

# A row holds more values than words. A heading names the columns, and a comment opens with #.
TEXT, ROW, HEADING, COMMENT = range(4)
# `key` is a checksum of the line's words, and 0 if it has none. `start` is a place in the text.
LINE = np.dtype([("number", "i4"), ("start", "i4"), ("key", "u4"), ("count", "i4"), ("role", "u1")])
# `power` is that of the last printed place. `column` is 0 in a line of text.
NOISY = 2**15 - 1  # the power of a token that changes from one run to the next
TOKEN = np.dtype(
    [("value", "f8"), ("start", "i4"), ("column", "i4"), ("power", "i2"), ("length", "u1"),
     ("kind", "u1")]
)  # fmt: skip


@dataclass(frozen=True, kw_only=True, eq=False)
class Printout:
    """Every line of `source` that is not blank."""

    source: str
    text: IO[bytes]
    lines: NDArray[Any]
    tokens: NDArray[Any]
    names: tuple[str, ...]  # of the columns, if a heading gives them
    notes: tuple[str, ...]  # each guess that was made
    delimited: bool
    printed: bool = True  # False for an array, which has no printed places

    @cached_property
    def offsets(self) -> Indices:
        """Each line's first token, and then the number of tokens."""
        return np.cumsum(np.insert(self.lines["count"], 0, 0), dtype=np.int32)

    @cached_property
    def row_lengths(self) -> Indices:
        lengths: Indices = self.lines["count"][self.lines["role"] == ROW]
        return lengths

    @property
    def width(self) -> int | None:
        """The length that all rows share, if they do."""
        lengths = self.row_lengths
        return int(lengths[0]) if len(lengths) and (lengths == lengths[0]).all() else None

    @property
    def tabular(self) -> bool:
        """Whether rows are rows, and cannot be records that were wrapped."""
        return self.delimited and (bool(self.names) or not self.printed)

    @cached_property
    def units(self) -> Floats:
        """One unit of each token's last printed place, with two exceptions.

        A whole number gets just under a half, so that 3 and 4 differ. A zero shows nothing of its
        column's scale (0.0000000E+00 above 6.2599270E-08), so it gets at most the column's median.
        """
        value, column, kind = self.tokens["value"], self.tokens["column"], self.tokens["kind"]
        power = np.clip(self.tokens["power"], -400, 308) + 400
        if len(zeros := np.flatnonzero((value == 0) & (column > 0))):
            ranked = np.sort((column * np.int64(1024) + power)[(value != 0) & (kind <= WHOLE)])
            low, high = (np.searchsorted(ranked, (column[zeros] + n) * 1024) for n in (0, 1))
            zeros, middle = zeros[high > low], ((low + high) // 2)[high > low]
            power[zeros] = np.minimum(power[zeros], ranked[middle] % 1024)
        units: Floats = np.array([float(f"1e{n}") for n in range(-400, 309)])[power]
        units[(kind == WHOLE) & (units == 1)] = 0.499999
        units[(kind > WHOLE) | (not self.printed)] = 0
        return units

    def line_of(self, tokens: Indices) -> Indices:
        return np.searchsorted(self.offsets, tokens, "right") - 1

    def spread(self, by_line: NDArray[Any]) -> NDArray[Any]:
        """A property of each line, for each of its tokens."""
        return np.repeat(by_line, self.lines["count"])

    def count(self, tokens: Mask) -> Indices:
        """How many of these tokens each line has."""
        return np.diff(np.cumsum(np.insert(tokens, 0, False), dtype=np.int32)[self.offsets])

    def without(self, tokens: Mask | None = None, lines: Mask | None = None) -> Self:
        if tokens is not None and tokens.any():
            table = self.lines.copy()
            table["count"] -= self.count(tokens)
            return replace(self, lines=table, tokens=self.tokens.compress(~tokens)).without(
                lines=lines
            )
        if lines is None or not lines.any():
            return self
        gone = self.spread(lines)
        kept = self.tokens.compress(~gone) if gone.any() else self.tokens
        return replace(self, lines=self.lines.compress(~lines), tokens=kept)

    def line(self, at: int) -> str:
        self.text.seek(self.lines["start"][at])
        return self.text.readline().decode(errors="replace").rstrip()

    def token(self, at: int) -> str:
        self.text.seek(self.tokens["start"][at])
        return self.text.read(self.tokens["length"][at]).decode(errors="replace")

    def words(self, at: int) -> str:
        """A line without its numbers."""
        line, origin = bytearray(self.line(at).encode()), self.lines["start"][at]
        for token in self.tokens[self.offsets[at] : self.offsets[at + 1]][::-1]:
            if token["kind"] <= LOGICAL:
                start = token["start"] - origin
                line[start : start + token["length"]] = b" "
        return " ".join(line.decode(errors="replace").split())

    def whole_text(self) -> str:
        self.text.seek(0)
        return self.text.read().decode(errors="replace")


def ranges(starts: Indices, counts: Indices) -> Indices:
    """The runs `range(start, start + count)`, end to end."""
    steps = np.repeat((starts - np.cumsum(counts) + counts).astype(np.int32), counts)
    return np.asarray(steps + np.arange(len(steps), dtype=np.int32))


def line_list(numbers: Indices | list[int]) -> str:
    """Such as "line 4", or "lines 4, 9, 12 and 30 more"."""
    more = f" and {len(numbers) - 3:,} more" if len(numbers) > 3 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:3]))}{more}"
