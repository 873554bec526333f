"""Matches the columns of two outputs by name, and gives each column its tolerance."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

import numpy as np

from pycond.core.errors import InputError, unknown
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.printout import Printout

Rule = Tolerance | Literal["skip"]
ColumnRules = Mapping[str | int, Rule] | Mapping[str, Rule] | Mapping[int, Rule]


def column_key(name: object) -> str:
    """A column's name without its unit, letter case or spacing."""
    return "".join(re.sub(r"(?<=\w)\s*[(\[].*", "", str(name)).casefold().split())


def distinct_keys(side: Printout) -> list[str]:
    """Letter case and units count only where they tell two columns apart, as with t and T."""
    options = (list(map(column_key, side.names)), list(side.names))
    return next((keys for keys in options if len(set(keys)) == len(keys)), [])


def are_reordered(reference: Printout, candidate: Printout) -> bool:
    wanted, given = distinct_keys(reference), distinct_keys(candidate)
    return wanted != given and sorted(wanted) == sorted(given) and candidate.width == len(given)


def reordered(reference: Printout, candidate: Printout) -> Printout:
    """The candidate with its columns in the reference's order."""
    order, in_rows = np.arange(len(candidate)), np.flatnonzero(candidate["column"])
    places = list(map(distinct_keys(candidate).index, distinct_keys(reference)))
    order[in_rows] = in_rows.reshape(-1, len(places))[:, places].ravel()
    return replace(candidate, tokens=candidate.tokens.take(order), names=reference.names)


def lone_columns(one: Printout, other: Printout) -> list[str]:
    """The named columns that only `one` has, if the two share any name."""
    theirs = set(map(column_key, other.names))
    lone = [name for name in one.names if column_key(name) not in theirs]
    return lone if len(lone) < len(one.names) else []


def without_skipped(one: Printout, other: Printout, rules: dict[str | int, Rule]) -> Printout:
    """Drop each skipped column that only `one` has, and its rule with it."""
    skipped = {column_key(name): name for name, rule in rules.items() if rule == "skip"}
    lone = [name for name in lone_columns(one, other) or one.names if column_key(name) in skipped]
    # With no heading, only its width tells what the other lacks.
    if not lone or not (lone_columns(one, other) or len(one.names) - len(lone) == other.width):
        return one
    for name in lone:
        rules.pop(skipped[column_key(name)], None)
    dropped = [at for at, name in enumerate(one.names, 1) if name in lone]
    kept = one.tokens[~np.isin(one["column"], dropped)]
    kept["column"] -= np.searchsorted(dropped, kept["column"])
    return replace(one, tokens=kept, names=tuple(name for name in one.names if name not in lone))


def in_records(reference: Printout, candidate: Printout, record: int | None) -> Printout:
    """The reference with the columns of wrapped records, told by `record` or by the candidate."""
    count = int(reference.row_lengths.sum())
    if record is None:
        record, wrapped = candidate.width or 0, not (reference.width or reference.tabular)
        if not (wrapped and 0 < reference.row_lengths.max(initial=0) <= record) or count % record:
            return reference
    if record < 1 or count % record:
        raise InputError(f"the {count:,} values of {reference.source} are not records of {record}")
    tokens = reference.tokens.copy()
    tokens["column"][tokens["column"] > 0] = np.arange(count) % record + 1
    return replace(reference, tokens=tokens)


def rules_by_number(rules: ColumnRules, names: tuple[str, ...], width: int) -> dict[int, Rule]:
    numbered: dict[int, Rule] = {}
    for column, rule in rules.items():
        if rule != "skip" and not isinstance(rule, Tolerance):
            raise InputError(f'column {column}: expected a Tolerance or "skip", not {rule!r}')
        if (number := _number_of(str(column).strip(), names, width)) in numbered:
            raise InputError(f"column {column} is given twice")
        numbered[number] = rule
    return numbered


def _number_of(column: str, names: tuple[str, ...], width: int) -> int:
    if column in names:
        return names.index(column) + 1
    if column.isascii() and column.isdigit():
        if len(column) > 9 or not 1 <= int(column) <= width:
            raise InputError(f"there is no column {column}: they are numbered 1 to {width}")
        return int(column)
    if not names:
        raise InputError(f"no heading names the columns: give {column!r} by its number, from 1")
    alike = [at for at, name in enumerate(names, 1) if column_key(name) == column_key(column)]
    if len(alike) > 1:
        raise InputError(f"{len(alike)} columns could be {column!r}: give its number, from 1")
    if not alike:
        raise unknown("column", column, names)
    return alike[0]
