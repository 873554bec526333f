"""Spacing counts where it says which column a value is in: in a table with blank cells."""

import operator
import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pycond.harness.comparing.align import PAIRED, Pairing
from pycond.harness.reading.printout import Array, Printout, line_list
from pycond.harness.reading.tokens import LOGICAL

Field = re.Match[str]

_MOST_SUSPECTS, _NEAR_ROWS, _HEADING_LINES = 200, 40, 3
_TAB = 32  # wider than any number, so that each tab starts a column
_VALUE = r"(?<![^\s|])(?:[-+(]?\.?\d|\*\*|[-+]?(?i:nan|inf)|[TF](?!\S))[^\s|]*"


class _Table(NamedTuple):
    """The values of one row, those of each row near it, and the names in their heading."""

    row: list[Field]
    rows: list[list[Field]]
    names: list[Field]


def moved_values(reference: Printout, candidate: Printout, pairing: Pairing) -> tuple[str, ...]:
    """The problem, if some value stands in another column of its table than in the reference."""
    sides = reference, candidate
    if any(side.delimited or not side.printed for side in sides):
        return ()
    if not len(at := shifted(reference, candidate, pairing)):
        return ()
    ours, theirs = pairing.ours[at], pairing.theirs[at]
    traits = _offsets(reference, ours).astype(np.int64) << 32 | _offsets(candidate, theirs)
    _, examples, like, counts = np.unique_all(traits)
    one, other = map(_Tables, sides)
    # A place that many rows share is most likely only another spacing.
    rarest = np.argsort(counts, kind="stable")[:_MOST_SUSPECTS]
    moves = {
        like[n]: move
        for n in np.sort(examples[rarest])
        if (move := _move(one.around(ours[n]), other.around(theirs[n])))
    }
    if not moves:
        return ()
    lines = line_list(reference["line"][ours[np.isin(like, [*moves])]])
    first = next(iter(moves.values()))
    return (f"a value moved to another column\n{lines} of {reference.source}: first {first}",)


def shifted(reference: Printout, candidate: Printout, pairing: Pairing) -> Array:
    """The pairs that are spaced unlike, with room for one more value in front of either."""
    ours, theirs, marks = pairing
    if np.array_equal(reference["start"], candidate["start"]):
        return np.arange(0)
    has_tabs = any(b"\t\t" in side.opening() for side in (reference, candidate))
    wide = [
        np.append(True, np.diff(side["start"]) - side["length"][:-1] > side["length"][1:])
        for side in (reference, candidate)
    ]
    at = np.flatnonzero((wide[0][ours] | wide[1][theirs] | has_tabs) & (marks == PAIRED))
    ours, theirs = ours[at], theirs[at]
    unlike = _gaps(reference, ours) != _gaps(candidate, theirs)
    return at.compress(unlike & (reference["kind"][ours] <= LOGICAL))


def _offsets(side: Printout, at: Array) -> Array:
    return np.asarray(side["start"][at] - side.lines["origin"][side["line"][at]])


def _gaps(side: Printout, at: Array) -> Array:
    """How far each token is from the one before it, or from the start of its line."""
    gaps = side["start"][at] - side["start"][at - 1] - side["length"][at - 1]
    return np.where(at > 0, np.minimum(gaps, _offsets(side, at)), _offsets(side, at))


class _Tables:
    """The runs of lines with values in one output, which lines of words alone keep apart."""

    def __init__(self, side: Printout) -> None:
        self.side, worded = side, side.lines["key"] > 0
        worded[side["line"][side["kind"] <= LOGICAL]] = False
        self.breaks = [-1, *np.flatnonzero(worded).tolist(), len(side.lines)]
        self._fields: dict[int, list[Field]] = {}

    def around(self, at: int) -> _Table:
        line = int(self.side["line"][at])
        below = bisect_right(self.breaks, line)
        first = max(self.breaks[below - 1] + 1, line - _NEAR_ROWS)
        rows = range(first, min(self.breaks[below], line + _NEAR_ROWS))
        above = map(self._text, reversed(self.breaks[max(below - _HEADING_LINES, 1) : below]))
        heading = next((text for text in above if re.search(r"[^\W\d]", text)), "")  # not a rule
        names = [*re.finditer(r"[^\s|#]+(?: [^\s|#]+)*", heading)]
        is_heading = len(names) > 1 and not re.search("=|: ", heading)
        return _Table(self._values(line), [*map(self._values, rows)], names * is_heading)

    def _text(self, line: int) -> str:
        return self.side.numbered_line(line).expandtabs(_TAB)

    def _values(self, line: int) -> list[Field]:
        if line not in self._fields:
            text = self._text(line)
            self._fields[line] = [] if "=" in text else [*re.finditer(_VALUE, text)]
        return self._fields[line]


def _move(one: _Table, other: _Table) -> str:
    """Such as "from IN to OUT", if two tables have the same columns, and the row fills others."""
    for tables in _readings(one, other):
        ours, theirs = map(_columns, tables)
        names, fullest = tables[0].names, max(map(len, one.rows + other.rows))
        # Free spacing makes columns by chance. True ones are named, or full in some row, or at
        # the same places on both sides.
        named = len(names) == len(tables[1].names) == len(ours)
        alike = [end for _, end in ours] == [end for _, end in theirs]
        are_true = named or (not names and (fullest == len(ours) or alike))
        if not (ours and len(ours) == len(theirs) and are_true):
            continue
        was, now = _filled(one.row, ours), _filled(other.row, theirs)
        if was != now and len(was) == len(now):
            places = min(was - now), min(now - was)
            old, new = (repr(names[n - 1][0][:40]) if named else f"column {n}" for n in places)
            return f"from {old} to {new}"
    return ""


def _readings(*tables: _Table) -> Iterator[tuple[_Table, ...]]:
    """Ways to find the columns, of which one may be blank throughout on one side."""
    yield tables
    # Names may have one space between them, or may not stand over their values.
    headings = (table.names[0].string if table.names else "" for table in tables)
    split = ([*re.finditer(r"[^\s|#]+", heading)] for heading in headings)
    yield tuple(table._replace(names=names) for table, names in zip(tables, split, strict=True))
    yield tuple(table._replace(names=[]) for table in tables)
    # If every other row of numbers kept its places, the two sides share their columns.
    ends = [[[x.end() for x in row] for row in table.rows if row] for table in tables]
    has_words = not tables[0].row or re.search(r"[^\W\d]{2}", tables[0].row[0].string)
    if not has_words and len(ends[0]) == len(ends[1]) > sum(map(operator.ne, *ends)) == 1:
        yield tuple(_Table(table.row, tables[0].rows + tables[1].rows, []) for table in tables)


def _filled(row: list[Field], columns: list[tuple[int, int]]) -> set[int]:
    return {bisect_right(columns, field.start(), key=min) for field in row}


def _columns(table: _Table) -> list[tuple[int, int]]:
    """Where each column starts and ends. None do, unless the values of each are lined up."""
    if not any(row and "  " in row[0].string for row in table.rows):
        return []
    columns: list[tuple[int, int]] = []
    values = [field for row in table.rows for field in row]
    for start, end in sorted(field.span() for field in values + table.names):
        if columns and start < columns[-1][1]:
            columns[-1] = columns[-1][0], max(end, columns[-1][1])
        else:
            columns.append((start, end))
    for start, end in columns:
        own = (field for field in values if start <= field.start() < end)
        edges = [(x.start(), x.end(), x.start() + f"{x[0]}.".index(".")) for x in own]
        if edges and all(len(set(edge)) > 1 for edge in zip(*edges, strict=True)):
            return []
    return columns if all(len(_filled(row, columns)) == len(row) for row in table.rows) else []
