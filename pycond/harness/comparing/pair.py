"""Compares one candidate with one reference: align first, judge second."""

import filecmp
import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any

import numpy as np

from pycond.core.errors import InputError
from pycond.files.text import reading
from pycond.harness.comparing import columns as by_column
from pycond.harness.comparing.align import MISSING, Pairing, by_lines, in_order
from pycond.harness.comparing.blank_columns import moved_values
from pycond.harness.comparing.comments import in_comments
from pycond.harness.comparing.judging import WRONG, Judgement
from pycond.harness.comparing.labels import labelled
from pycond.harness.comparing.layout import (
    has_words,
    lone_failure,
    same_layout,
    with_words,
    without_words,
)
from pycond.harness.comparing.noise import without_noise
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.report import report
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.comparing.unit_case import with_unit_changes
from pycond.harness.reading.numbers import Numbers, as_printout
from pycond.harness.reading.printout import Array, Printout
from pycond.harness.reading.reader import Reader, from_data
from pycond.harness.reading.tokens import COMMENT, LOGICAL


def compare_pair(reference: Any, candidate: Any, options: Options, seen: set[str]) -> Comparison:
    """The verdict. Each label of `options` that the reference has is added to `seen`."""
    sides = [read_side(reference, "the reference", options.reader)]
    if same_bytes(reference, candidate):
        sides.append(replace(sides[0], source=os.fspath(candidate)))
    else:
        sides.append(read_side(candidate, "the candidate", options.reader))
    words, judge = options.words, partial(_judge_as_read, options, seen)
    notes, optional, warnings = [*sides[0].notes, *sides[1].notes], np.arange(0), list[str]()
    same = words == "compare" or (not words and _only_words(sides)) or same_layout(*sides)
    if options.noise is not None:
        runs = [sides[0], read_side(options.noise, "the second run", options.reader), sides[1]]
        sides, optional = without_noise(runs, Reader(options.widths), notes, judge, warnings)
    whole, failure = sides, () if words else lone_failure(sides, same)
    rules: dict[str | int, by_column.Rule] = dict(options.columns.items())
    sides = [by_column.without_skipped(side, other, rules) for side, other in permutations(sides)]
    if worded := words == "compare" or (same and not words and len(rules) == len(options.columns)):
        by_cells = any(side.delimited for side in sides) or "skip" in rules.values()
        sides, wording = with_words(sides, by_cells, words == "compare", notes), "compared"
    else:
        wording = "not compared" if words == "ignore" or has_words(sides) else ""
        sides = without_words(sides, words == "ignore", notes)
    if rules or options.record is not None or not same:
        sides[0] = by_column.in_records(sides[0], sides[1], options.record)
    found = _judge(options, seen, rules, sides[0], sides[1], in_order(sides[0], sides[1], worded))
    found, one = _best(found, worded, optional, notes), sides[0]
    if worded and (recased := with_unit_changes(one, sides[1], found.pairing)) is not found.pairing:
        found = replace(found, pairing=recased)
    problems = [] if words == "ignore" else [*moved_values(one, sides[1], found.pairing)]
    if COMMENT in whole[0].lines["role"] and COMMENT not in one.roles:
        commented = in_comments(whole, partial(_judge, options, seen, {}))
        problems, warnings = problems + commented[0], warnings + commented[1]
    if rules and options.record is None and not one.tabular:
        if one.width is None:
            notes.append("columns are counted along each line; if records wrap, give --record")
        if np.count_nonzero(np.diff(one["column"] > 0)) > 2:
            notes.append("a column's rule holds at that place in every table of the file")
    if not (found.faults or (found.verdicts <= WRONG).any()) and (one["kind"] <= LOGICAL).any():
        raise InputError("every value is skipped or is noise: nothing is left to compare")
    outcome = report(found, wording, notes)
    return replace(
        outcome,
        problems=(*outcome.problems, *problems, *(failure if outcome else ())),
        warnings=(*warnings, *outcome.warnings),
    )


def _only_words(sides: list[Printout]) -> bool:
    """Whether one of two texts has no numbers, as an error message may have none."""
    has_values = all((side["kind"] <= LOGICAL).any() for side in sides)
    return not has_values and all(side.printed for side in sides)


def _judge(
    options: Options,
    seen: set[str],
    rules: by_column.ColumnRules,
    one: Printout,
    other: Printout,
    pairing: Pairing,
) -> Judgement:
    width, default = int(one["column"].max(initial=0)), options.tolerance
    names = next((side.names for side in (one, other) if len(side.names) >= width), ())
    default = Tolerance(ulp=0) if not one.printed and default == Tolerance() else default
    return Judgement(
        one, other, names, default, by_column.rules_by_number(rules, names, width),
        bool(options.words), pairing,
        labels=options.labels,
        labelled=labelled(one, options.labels, seen) if options.labels else None,
        same_faults=options.nan == "match",
    )  # fmt: skip


def _judge_as_read(
    options: Options, seen: set[str], one: Printout, other: Printout, pairing: Pairing
) -> Judgement:
    """For two runs of the reference. A column that only the candidate names has no rule here."""
    if options.record is not None:
        one = by_column.in_records(one, other, options.record)
    rules: dict[str | int, by_column.Rule] = {}
    for column, rule in options.columns.items():
        with suppress(InputError):
            by_column.rules_by_number({column: rule}, one.names, int(one["column"].max()))
            rules[column] = rule
    return _judge(options, seen, rules, one, other, pairing)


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


def same_bytes(*sides: Any) -> bool:
    """Whether both are files, and alike to the byte, so that one reading will do."""
    if not all(isinstance(side, str | os.PathLike) and os.path.isfile(side) for side in sides):
        return False
    filecmp.clear_cache()  # which would miss a change made within one tick of the clock
    with reading(sides[1]):
        return filecmp.cmp(sides[0], sides[1], shallow=False)


def read_side(data: Any, name: str, reader: Reader) -> Printout:
    if isinstance(data, str | os.PathLike):
        read = reader.file(data)
    elif isinstance(data, Numbers):
        read = as_printout(data)
    else:
        read = data if isinstance(data, Printout) else from_data(data, name)
    if not len(read):
        raise InputError(f"{read.source} holds no numbers")
    return read
