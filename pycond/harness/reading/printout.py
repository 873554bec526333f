"""An output as a table of its tokens, and a table of the lines that they stand on."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import IO, Any, Self

import numpy as np
from numpy.typing import NDArray

from pycond.harness.reading.scales import last_places, ranges_of, series_of
from pycond.harness.reading.tokens import WHOLE

Array = NDArray[Any]

# `origin` is a place in the text. `key` is a checksum of the line's words, and 0 if it has none.
# `cut` says that its columns touch. `capitals` is a checksum of those that may belong to a unit.
LINE = np.dtype([("origin", "i4"), ("key", "u4"), ("role", "u1"), ("cut", "?"), ("capitals", "u2")])
# `line` counts from 0. `column` is 0 in a line of text. `power` is that of the last printed place.
TOKEN = np.dtype(
    [("value", "f8"), ("start", "i4"), ("line", "i4"), ("column", "i4"), ("power", "i2"),
     ("length", "u1"), ("kind", "u1")]
)  # fmt: skip
NOISY = 2**15 - 1  # the power of a token that changes from one run to the next

_UNITS = np.array([float(f"1e{n}") for n in range(-400, 309)])
_SHOWN_BYTES = 100_000  # of one line


@dataclass(frozen=True, eq=False)
class Printout:
    """Every line that is not blank has a token. `at` is always a place among the tokens."""

    source: str
    text: IO[bytes]
    lines: Array
    tokens: Array
    names: tuple[str, ...]  # of the columns, if a heading gives them
    notes: tuple[str, ...]  # each guess that was made
    delimited: bool
    printed: bool = True  # False for an array, which has no printed places
    row_name: str = "row"  # what a line is called, if it was not printed

    def __len__(self) -> int:
        return len(self.tokens)

    def __getitem__(self, field: str) -> Array:
        """For each token, a field of its own or of its line."""
        return (
            self.lines[field][self["line"]] if field in (LINE.names or ()) else self.tokens[field]
        )

    @cached_property
    def firsts(self) -> Array:
        """The first token of each line that has any. The next three are of those lines too."""
        line = self["line"]
        return np.flatnonzero(np.append(len(line) > 0, line[1:] != line[:-1])).astype(np.int32)

    @property
    def keys(self) -> Array:
        return np.take(self.lines["key"], self["line"][self.firsts])

    @property
    def roles(self) -> Array:
        return np.take(self.lines["role"], self["line"][self.firsts])

    @property
    def counts(self) -> Array:
        return np.diff(self.firsts, append=np.int32(len(self)))

    @cached_property
    def row_lengths(self) -> Array:
        return self.counts.compress(self["column"][self.firsts] > 0)

    @property
    def width(self) -> int | None:
        """The length that all rows share, if they do."""
        lengths = self.row_lengths
        return int(lengths[0]) if len(lengths) and not np.ptp(lengths) else None

    @property
    def tabular(self) -> bool:
        """Whether rows are rows, and cannot be records that were wrapped."""
        return self.delimited and (bool(self.names) or not self.printed)

    @cached_property
    def places(self) -> Array:
        """Each token's `power` + 400, but a zero's is lowered to the scale of its neighbours."""
        return last_places(self.tokens, self.lines, self.delimited, self.whole_text()) + 400

    @cached_property
    def spans(self) -> Array:
        """For each token, the range of its column, or of its place in lines with the same words."""
        return ranges_of(self.tokens, series_of(self.tokens, self.lines, self.delimited))

    def units(self, at: Array) -> Array:
        """One unit of the last printed place. A whole number gets under a half: 3 and 4 differ."""
        has_zeros = not self["value"][at].all()
        places = self.places[at] if has_zeros else self["power"][at].clip(-400, 308) + 400
        units, kind = _UNITS[places], self["kind"][at]
        units[(kind == WHOLE) & (units == 1)] = 0.499999
        return np.where((kind <= WHOLE) & self.printed, units, 0)

    def only(self, kept: Array) -> Self:
        return self if kept.all() else replace(self, tokens=self.tokens.compress(kept))

    def on_lines_of(self, some: Array) -> Array:
        """Which tokens share a line with one of these."""
        return np.isin(self["line"], self["line"][some], kind="table")

    def line(self, at: int) -> str:
        return self.numbered_line(self["line"][at])

    def numbered_line(self, line: int) -> str:
        self.text.seek(self.lines["origin"][line])
        return self.text.readline(_SHOWN_BYTES).decode(errors="replace").rstrip()

    def token(self, at: int) -> str:
        self.text.seek(self["start"][at])
        return self.text.read(self["length"][at]).decode(errors="replace")

    def opening(self) -> bytes:
        self.text.seek(0)
        return self.text.read(_SHOWN_BYTES)

    def whole_text(self) -> bytes:
        self.text.seek(0)
        return self.text.read()


def codes_of(text: bytes | bytearray) -> Array:
    return np.frombuffer(text, np.uint8)


def ranges(starts: Array | int, counts: Array) -> Array:
    """The runs `range(start, start + count)`, end to end."""
    steps = np.repeat((starts - np.cumsum(counts) + counts).astype(np.int32), counts)
    steps += np.arange(len(steps), dtype=np.int32)
    return steps


def each_once(lines: Array) -> Array:
    """Lines in order, without their repeats."""
    return lines.compress(np.diff(lines, prepend=-1) != 0)


def line_list(lines: Array) -> str:
    """Such as "line 4", or "lines 4, 9, 12 and 30 more". `lines` count from 0, and may repeat."""
    numbers = each_once(lines) + 1
    more = f" and {len(numbers) - 3:,} more" if len(numbers) > 3 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:3]))}{more}"
