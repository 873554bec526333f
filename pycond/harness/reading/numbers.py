"""The values of one file, in reading order, for users who want the numbers themselves."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from io import BytesIO
from itertools import groupby
from typing import Self

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.core.numerals import NUMBER
from pycond.files.text import FilePath
from pycond.harness.reading.printout import Array, Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, LOGICAL, TEXT, WHOLE


@dataclass(frozen=True, kw_only=True, eq=False)
class Numbers:
    """What was read from `source`. The first four fields have one entry for each value."""

    tokens: Sequence[str]  # as printed; a text cell starts with an apostrophe
    values: Floats  # NaN for text cells and stars
    lines: Array  # from 1
    columns: Array  # from 1; 0 for a number inside a line of text
    source: str
    names: tuple[str, ...] = ()  # of the columns, if a heading gives them
    captions: Mapping[int, str] = field(default_factory=dict)  # line → its words
    notes: tuple[str, ...] = ()  # each guess that was made
    printed: bool = True  # False if the values have no printed places
    tabular: bool = False  # rows are rows, and cannot be records that were wrapped

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        return f"Numbers({self.source}: {len(self)} values)"

    @cached_property
    def is_label(self) -> Array:
        """Which values are text cells or logicals."""
        return np.array([token.startswith("'") for token in self.tokens], bool)

    @cached_property
    def units(self) -> Floats:
        """The default tolerance of each value: one unit of its last printed place."""
        return _values_of(as_printout(self)).units(np.arange(len(self)))

    @cached_property
    def row_lengths(self) -> Array:
        """The number of values on each line that is not a line of text."""
        return np.unique(self.lines[self.columns > 0], return_counts=True)[1]

    @cached_property
    def width(self) -> int | None:
        """The length that all rows share, if they do."""
        return int(self.row_lengths[0]) if len(set(self.row_lengths)) == 1 else None

    def table(self) -> Floats:
        """The rows as a two-dimensional array, without the numbers in lines of text."""
        if self.width is None:
            raise InputError(f"{self.source} has no rows of one length: use .values")
        return self.values[self.columns > 0].reshape(-1, self.width)

    def take(self, indices: Array) -> Self:
        """The values at these places only."""
        tokens = np.array(self.tokens, object)[indices].tolist()
        arrays = {name: getattr(self, name)[indices] for name in ("values", "lines", "columns")}
        return replace(self, tokens=tokens, **arrays)


def read_numbers(
    path: FilePath,
    *,
    widths: Sequence[int] = (),
    ignore: Sequence[str] = (),
    carriage_control: bool = False,
    mask: Sequence[str] = (),
    unformatted: str | None = None,
) -> Numbers:
    """Read every number in a file.

    Parameters
    ----------
    path : path
        Any output that `compare` reads.
    widths, ignore, carriage_control, mask, unformatted
        As for `compare`.

    Returns
    -------
    Numbers
        Its ``values`` are in reading order, and its ``table()`` gives them as rows.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "out").write_text("DELTA = 1.5D-02")
    ...     read_numbers(f"{folder}/out").values.tolist()
    [0.015]
    """
    return _numbers(Reader(widths, ignore, carriage_control, mask, unformatted).file(path))


def parse_numbers(
    text: Iterable[str], source: str, widths: Sequence[int] = (), ignore: Sequence[str] = ()
) -> Numbers:
    """The same for lines that are already in hand."""
    return _numbers(Reader(widths, ignore).text(["".join(f"{line}\n" for line in text)], source))


def as_printout(numbers: Numbers) -> Printout:
    """What `numbers` was read from, or else its tokens set out on their lines."""
    if (read := vars(numbers).get("_printout")) is None:
        lines = {line: f"{words} =" for line, words in numbers.captions.items()}
        for line, group in groupby(zip(numbers.lines, numbers.tokens, strict=True), lambda x: x[0]):
            lines[line] = " ".join([lines.get(line, ""), *(t.lstrip("'") or "-" for _, t in group)])
        text = "".join(f"{lines.get(n, '')}\n" for n in range(1, max(lines, default=0) + 1))
        read = Reader().text([text], numbers.source)
    return replace(read, names=numbers.names, notes=numbers.notes, printed=numbers.printed)


def _values_of(read: Printout) -> Printout:
    return read.only((read["column"] > 0) | ((read["role"] == TEXT) & (read["kind"] <= LOGICAL)))


def _numbers(read: Printout) -> Numbers:
    kept, text = _values_of(read), read.whole_text()
    tokens = [
        "'" * (kind > FAULT) + text[start : start + length].decode(errors="replace")
        for start, length, kind in kept.tokens[["start", "length", "kind"]].tolist()
    ]
    values = np.where(kept["kind"] <= WHOLE, kept["value"], np.nan)
    for at in np.flatnonzero(kept["kind"] == FAULT).tolist():
        if "inf" in tokens[at].lower():
            values[at] = -np.inf if tokens[at][0] == "-" else np.inf
    lines, worded = kept["line"] + np.intp(1), kept.firsts[kept["column"][kept.firsts] == 0]
    bare = (re.sub(rf"(?<!\w){NUMBER.pattern}", " ", kept.line(at)).casefold() for at in worded)
    captions = {int(n): " ".join(text.split()) for n, text in zip(lines[worded], bare, strict=True)}
    numbers = Numbers(
        tokens=tokens, values=values, lines=lines, columns=kept["column"].astype(np.intp),
        captions=captions,
        source=read.source, names=read.names, notes=read.notes, tabular=read.tabular,
        printed=read.printed,
    )  # fmt: skip
    vars(numbers)["_printout"] = replace(read, text=BytesIO(text))  # which can be pickled
    return numbers
