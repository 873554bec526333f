"""The values of one file, in reading order, for users who want the numbers themselves."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Self

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.files.text import FilePath
from pycond.harness.reading.printout import ROW, TEXT, Indices, Mask, Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, LOGICAL, WHOLE


@dataclass(frozen=True, kw_only=True, eq=False)
class Numbers:
    """What was read from `source`. The first four fields have one entry for each value."""

    tokens: Sequence[str]  # as printed; a text cell starts with an apostrophe
    values: Floats  # NaN for text cells and stars
    lines: Indices  # from 1
    columns: Indices  # from 1; 0 for a number inside a line of text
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
    def is_label(self) -> Mask:
        """Which values are text cells or logicals."""
        return np.array([token.startswith("'") for token in self.tokens], bool)

    @cached_property
    def units(self) -> Floats:
        """The default tolerance of each value: one unit of its last printed place."""
        return _values_of(as_printout(self)).units

    @cached_property
    def row_lengths(self) -> Indices:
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

    def take(self, indices: Indices) -> Self:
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
) -> Numbers:
    """Read every number in a text file.

    Parameters
    ----------
    path : path
        Any output that `compare` reads.
    widths, ignore, carriage_control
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
    return _numbers(Reader(widths, ignore, carriage_control).file(path))


def parse_numbers(
    text: Iterable[str], source: str, widths: Sequence[int] = (), ignore: Sequence[str] = ()
) -> Numbers:
    """The same for lines that are already in hand."""
    return _numbers(Reader(widths, ignore).text(["".join(f"{line}\n" for line in text)], source))


def as_printout(numbers: Numbers) -> Printout:
    """The text that `numbers` was read from, or else its tokens set out on their lines."""
    if (text := vars(numbers).get("_text")) is None:
        lines = dict(numbers.captions)
        for line, group in groupby(zip(numbers.lines, numbers.tokens, strict=True), lambda x: x[0]):
            cells = [token.removeprefix("'") or "-" for _, token in group]
            lines[line] = " ".join([f"{lines[line]} =", *cells] if line in lines else cells)
        text = "".join(f"{lines.get(n, '')}\n" for n in range(1, max(lines, default=0) + 1))
    printout = Reader().text([text], numbers.source)
    return replace(printout, names=numbers.names, notes=numbers.notes, printed=numbers.printed)


def _values_of(printout: Printout) -> Printout:
    role = printout.spread(printout.lines["role"])
    return printout.without((role != ROW) & ((role != TEXT) | (printout.tokens["kind"] > LOGICAL)))


def _numbers(printout: Printout) -> Numbers:
    kept, text = _values_of(printout), printout.whole_text()
    data, kind = text.encode(), kept.tokens["kind"]
    tokens = [
        "'" * (kind > FAULT) + data[start : start + length].decode(errors="replace")
        for start, length, kind in kept.tokens[["start", "length", "kind"]].tolist()
    ]
    values = np.where(kind <= WHOLE, kept.tokens["value"], np.nan)
    for at in np.flatnonzero(kind == FAULT).tolist():
        if "inf" in tokens[at].lower():
            values[at] = -np.inf if tokens[at][0] == "-" else np.inf
    worded = np.flatnonzero((kept.lines["role"] == TEXT) & (kept.lines["count"] > 0)).tolist()
    numbers = Numbers(
        tokens=tokens, values=values, lines=kept.spread(kept.lines["number"]).astype(np.intp),
        columns=kept.tokens["column"].astype(np.intp), source=kept.source, names=kept.names,
        captions={int(kept.lines["number"][at]): kept.words(at).casefold() for at in worded},
        notes=kept.notes, tabular=kept.tabular,
    )  # fmt: skip
    vars(numbers)["_text"] = text
    return numbers
