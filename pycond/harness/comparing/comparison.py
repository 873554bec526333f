"""Compares a candidate with a reference: align first, judge second."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from pycond.core.errors import InputError, unknown
from pycond.files.limits import MB
from pycond.files.text import reading
from pycond.harness.comparing import columns as by_column
from pycond.harness.comparing.align import Pairing, by_lines, in_order
from pycond.harness.comparing.judging import Judgement
from pycond.harness.comparing.layout import Sides, same_layout, with_words, without_words
from pycond.harness.comparing.noise import without_noise
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.report import report
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.numbers import Numbers, as_printout
from pycond.harness.reading.printout import HEADING, ROW, Indices, Printout, line_list
from pycond.harness.reading.reader import Reader, from_data
from pycond.harness.reading.tokens import LOGICAL


def compare(
    reference: Any,
    candidate: Any,
    tolerance: Tolerance | None = None,
    *,
    columns: by_column.ColumnRules | None = None,
    record: int | None = None,
    widths: Sequence[int] = (),
    ignore: Sequence[str] = (),
    words: Literal["compare", "ignore"] | None = None,
    noise: Any = None,
    carriage_control: bool = False,
) -> Comparison:
    """Compare the outputs of two programs.

    Parameters
    ----------
    reference, candidate : path, array, DataFrame or mapping of columns
        The output that you trust, and the one to test.
    tolerance : Tolerance, optional
        By default, one unit of the reference's last printed place. An array has no such place,
        so it must be matched exactly.
    columns : mapping, optional
        A column's name or number (from 1), with its own `Tolerance` or ``"skip"``.
    record : int, optional
        The number of values in a record, if records wrap over lines.
    widths : sequence of int
        The widths, in characters, of columns that touch. The last repeats.
    ignore : sequence of str
        Regular expressions. The lines that match are left out.
    words : {"compare", "ignore"}, optional
        Whether words count. By default they do if the two layouts are the same.
    noise : path, optional
        Another run of the reference. The fields in which the two differ are left out.
    carriage_control : bool
        Whether the first column of a printout drives a line printer.

    Returns
    -------
    Comparison
        The verdict. `InputError` is raised if a side cannot be read, or holds no numbers.

    Examples
    --------
    >>> print(compare([1.0, 2.0, 4.0], [1000.0, 2000.0, 4000.0]).patterns[0])
    candidate = reference × 1000 (another unit?)
    """
    if not isinstance(tolerance, Tolerance | None):
        raise InputError(f"the tolerance is written Tolerance(rtol=1e-6), not {tolerance!r}")
    if words not in (None, "compare", "ignore"):
        raise unknown("choice of words", words, ("compare", "ignore"))
    reader = Reader(widths, ignore, carriage_control)
    one = _read(reference, "the reference", reader)
    if noise is None and _same_bytes(reference, candidate):
        other = replace(one, source=os.fspath(candidate))
    else:
        other = _read(candidate, "the candidate", reader)
    notes = [*one.notes, *other.notes]
    optional: Indices = np.arange(0)
    same = words == "compare" or same_layout(one, other)
    if noise is not None:
        second = _read(noise, "the second run", reader)
        one, other, optional, note = without_noise(one, second, other, same)
        notes.append(note)
    rules: dict[str | int, by_column.Rule] = dict((columns or {}).items())
    given = len(rules)
    one, other = (by_column.without_skipped(a, b, rules) for a, b in ((one, other), (other, one)))
    if words == "compare" or (same and not words and len(rules) == given):
        by_cells = one.delimited or other.delimited or "skip" in rules.values()
        wording = "compared"
        one, other = with_words((one, other), by_cells, words == "compare", notes)
    else:
        (one, other), wording = _values_alone((one, other), words == "ignore", notes)
    if rules or record is not None or not same:
        one = by_column.in_records(one, other, record)
    width = int(one.tokens["column"].max(initial=0))
    names = next((side.names for side in (one, other) if len(side.names) >= width), ())
    default = tolerance or Tolerance()
    default = Tolerance(ulp=0) if not one.printed and default == Tolerance() else default
    numbered = by_column.rules_by_number(rules, names, width)
    found = Judgement(
        one, other, Pairing(optional, optional), names, default, numbered, bool(words)
    )
    found = _best(found, wording == "compared", optional, notes)
    if rules and record is None and one.width is None and not one.tabular:
        notes.append("columns are counted along each line; if records wrap, give --record")
    if not found.compared and not found.faults():
        if (one.tokens["kind"] <= LOGICAL).any():
            raise InputError("every value is skipped or is noise: nothing is left to compare")
        if np.count_nonzero(one.lines["key"]) < 2:
            raise InputError(f"{one.source} holds no numbers")
    return report(found, wording, notes)


def _same_bytes(*sides: Any) -> bool:
    """Whether both are files, and alike to the byte, so that one reading will do."""
    if not all(isinstance(side, str | os.PathLike) and os.path.isfile(side) for side in sides):
        return False
    with reading(sides[1]), open(sides[0], "rb") as one, open(sides[1], "rb") as other:
        while (block := one.read(MB)) == other.read(MB):
            if not block:
                return True
    return False


def _read(data: Any, name: str, reader: Reader) -> Printout:
    if isinstance(data, str | os.PathLike):
        read = reader.file(data)
    elif isinstance(data, Numbers):
        read = as_printout(data)
    else:
        read = data if isinstance(data, Printout) else from_data(data, name)
    if not len(read.lines):
        raise InputError(f"{read.source} holds no numbers")
    return read


def _values_alone(sides: Sides, ignored: bool, notes: list[str]) -> tuple[Sides, str]:
    """Both sides ready to be matched value by value, and whether any words go unread."""
    wanted, given = map(by_column.distinct_keys, sides)
    roles = (ROW, HEADING) if sorted(wanted) == sorted(given) else (ROW,)
    unread = not all(np.isin(side.lines["role"], roles).all() for side in sides)
    (one, other), titles = without_words(sides, ignored)
    for side, lines in zip((one, other), titles, strict=True):
        if not (side.tokens["kind"] <= LOGICAL).any():
            raise InputError(f"{side.source} holds no numbers")
        if len(lines):
            left_out = "numbers in a heading that the other side lacks were not compared"
            notes.append(f"{side.source}, {line_list(lines)}: {left_out}")
    if by_column.are_reordered(one, other):
        notes.append("the columns are in another order, and were matched by name")
        other = by_column.reordered(one, other)
    elif wanted and given and wanted != given:
        listed = " against ".join(", ".join(side.names)[:200] for side in sides)
        notes.append(f"columns are matched by position: {listed}")
    return (one, other), "not compared" if unread or ignored else ""


def _best(blank: Judgement, words: bool, optional: Indices, notes: list[str]) -> Judgement:
    """Values in order, unless lines that are missing or extra explain the differences better."""
    one, other = blank.reference, blank.candidate
    plain = replace(blank, pairing=pairing) if (pairing := in_order(one, other, words)) else None
    if plain and plain.faults() < 3:
        if one.printed and other.printed and not np.array_equal(one.row_lengths, other.row_lengths):
            notes.append("the lines break at other places: values are matched in order")
        return plain
    lined = by_lines(one, other, words)
    if not words and 2 * len(lined.ours) < min(len(one.tokens), len(other.tokens)):
        both = np.arange(min(len(one.tokens), len(other.tokens)))  # the lines do not correspond
        return plain or replace(blank, pairing=Pairing(both, both, uneven=True))
    if plain and not len(lined.missing):
        return plain
    lined = lined._replace(
        missing=lined.missing[~np.isin(one.lines["key"][lined.missing], optional)],
        extra=lined.extra[~np.isin(other.lines["key"][lined.extra], optional)],
    )
    found = replace(blank, pairing=lined)
    return plain if plain and plain.faults() <= found.faults() else found
