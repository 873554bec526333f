"""Follows a fault back to the call, if the routine was only handed a wrong argument.

In `f(x - h)` no variable holds the slip, so it first shows inside `f`.
"""

import math
from typing import NamedTuple

import numpy as np

from pycond.harness.tracing.recording import ROW, Recording, Rows, rows_of
from pycond.harness.tracing.sites import Site
from pycond.harness.tracing.slots import Integers

_REACH = 50_000  # rows on each side of the fault
_MOST_ARGUMENTS = 200
_ALIKE = 1e-4


class Argument(NamedTuple):
    site: Site
    value: float
    kind: int
    is_current: bool  # whether it was computed for the very call that is at fault


def arguments_near(recording: Recording, variables: Integers, position: int) -> list[Argument]:
    """The computed arguments of the statement that is running at a matched value's position."""
    rows, at = _around(recording, variables, position)
    sites = recording._outline.sites
    before = [row for row in rows[:at].tolist() if row[0] in sites][::-1]
    after = [row for row in rows[at:].tolist() if row[0] in sites]
    latest = next((n for n, row in enumerate(before) if _is_argument(sites[row[0]])), None)
    if latest is None:
        return []
    call = sites[before[latest][0]]
    found: list[Argument] = []
    for direction in (before, after):
        for number, (site_number, kind, *_, value, _) in enumerate(direction):
            site = sites[site_number]
            if site.variable and site.routine == call.routine:
                break
            if _is_argument(site) and (site.file, site.line) == (call.file, call.line):
                current = direction is before and number == latest + len(found)
                found.append(Argument(site, value, kind, current))
    found.sort(key=lambda argument: not argument.is_current)
    return found[:_MOST_ARGUMENTS] if any(argument.is_current for argument in found) else []


def _is_argument(site: Site) -> bool:
    return bool(site.callee) and not site.variable


def _around(recording: Recording, variables: Integers, position: int) -> tuple[Rows, int]:
    kept, at = np.empty(0, ROW), None
    for rows in rows_of(recording):
        matched = np.flatnonzero(variables[rows["site"]] >= 0)
        if at is None:
            kept = kept[-_REACH:]
            at = len(kept) + int(matched[position]) if position < len(matched) else None
            position -= len(matched)
        kept = np.concatenate([kept, rows])
        if at is not None and len(kept) > at + _REACH:
            break
    return kept, at or 0


def wrong_argument(
    ours: list[Argument], theirs: list[Argument]
) -> tuple[Argument, Argument] | None:
    """Calls within one statement may run in any order, so the values are matched as sets."""

    def excess(argument: Argument) -> int:
        own, other = (
            sum(math.isclose(argument.value, each.value, rel_tol=_ALIKE) for each in side)
            for side in (theirs, ours)
        )
        return own - other

    wrong = next((each for each in theirs if excess(each) > 0), None)
    lacking = next((each for each in ours if excess(each) < 0), None)
    return (
        (lacking, wrong) if wrong and lacking and (wrong.is_current or lacking.is_current) else None
    )
