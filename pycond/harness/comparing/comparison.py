"""Compares a candidate with a reference: align first, judge second."""

import filecmp
import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any, Literal

import numpy as np

from pycond.core.errors import InputError, unknown
from pycond.files.text import reading
from pycond.harness.comparing import columns as by_column
from pycond.harness.comparing.align import MISSING, by_lines, in_order
from pycond.harness.comparing.judging import WRONG, Judgement
from pycond.harness.comparing.layout import (
    has_words,
    lone_failure,
    same_layout,
    with_words,
    without_words,
)
from pycond.harness.comparing.noise import without_noise
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.report import report
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.numbers import Numbers, as_printout
from pycond.harness.reading.printout import Array, Printout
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
    sides = [_read(reference, "the reference", reader)]
    if _same_bytes(reference, candidate):
        sides.append(replace(sides[0], source=os.fspath(candidate)))
    else:
        sides.append(_read(candidate, "the candidate", reader))
    notes, optional = [*sides[0].notes, *sides[1].notes], np.arange(0)
    same = words == "compare" or same_layout(*sides)
    if noise is not None:
        second = _read(noise, "the second run", reader)
        sides, optional = without_noise([sides[0], second, sides[1]], Reader(widths), notes)
    failure = () if words else lone_failure(sides, same)
    rules: dict[str | int, by_column.Rule] = dict((columns or {}).items())
    sides = [by_column.without_skipped(side, other, rules) for side, other in permutations(sides)]
    if worded := words == "compare" or (same and not words and len(rules) == len(columns or {})):
        by_cells = any(side.delimited for side in sides) or "skip" in rules.values()
        sides, wording = with_words(sides, by_cells, words == "compare", notes), "compared"
    else:
        wording = "not compared" if words == "ignore" or has_words(sides) else ""
        sides = without_words(sides, words == "ignore", notes)
    if rules or record is not None or not same:
        sides[0] = by_column.in_records(sides[0], sides[1], record)
    (one, other), width = sides, int(sides[0]["column"].max(initial=0))
    names = next((side.names for side in sides if len(side.names) >= width), ())
    default = tolerance or Tolerance()
    default = Tolerance(ulp=0) if not one.printed and default == Tolerance() else default
    numbered = by_column.rules_by_number(rules, names, width)
    pairing = in_order(one, other, worded)
    found = Judgement(one, other, names, default, numbered, bool(words), pairing)
    found = _best(found, worded, optional, notes)
    if rules and record is None and not one.tabular:
        if one.width is None:
            notes.append("columns are counted along each line; if records wrap, give --record")
        if np.count_nonzero(np.diff(one["column"] > 0)) > 2:
            notes.append("a column's rule holds at that place in every table of the file")
    if not found.faults and not (found.verdicts <= WRONG).any():
        if (one["kind"] <= LOGICAL).any():
            raise InputError("every value is skipped or is noise: nothing is left to compare")
        if np.count_nonzero(one.lines["key"]) < 2:
            raise InputError(f"{one.source} holds no numbers")
    outcome = report(found, wording, notes)
    return replace(outcome, problems=failure) if outcome else outcome


def _best(found: Judgement, words: bool, optional: Array, notes: list[str]) -> Judgement:
    """Values in order, unless lines that are missing or extra explain the differences better."""
    one, other = found.reference, found.candidate
    rewrapped = not np.array_equal(one.row_lengths, other.row_lengths)
    uneven, left_over = len(one) != len(other), found.pairing.marks[-1] >= MISSING
    unfit = (rewrapped and one.tabular and other.tabular) or (left_over and words)
    if unfit or found.faults > (0 if uneven else 4):  # two wrong lines are just that
        lined = replace(found, pairing=by_lines(one, other, words, optional))
        return lined if unfit or lined.faults < found.faults + uneven else found
    if rewrapped and one.printed and other.printed:
        notes.append("the lines break at other places: values are matched in order")
    return found


def _same_bytes(*sides: Any) -> bool:
    """Whether both are files, and alike to the byte, so that one reading will do."""
    if not all(isinstance(side, str | os.PathLike) and os.path.isfile(side) for side in sides):
        return False
    filecmp.clear_cache()  # which would miss a change made within one tick of the clock
    with reading(sides[1]):
        return filecmp.cmp(sides[0], sides[1], shallow=False)


def _read(data: Any, name: str, reader: Reader) -> Printout:
    if isinstance(data, str | os.PathLike):
        read = reader.file(data)
    elif isinstance(data, Numbers):
        read = as_printout(data)
    else:
        read = data if isinstance(data, Printout) else from_data(data, name)
    if not len(read):
        raise InputError(f"{read.source} holds no numbers")
    return read
