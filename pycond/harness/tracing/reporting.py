"""Turns an alignment into a report."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pycond.harness.tracing.findings import DivergenceReport, FirstDifference, Occurrence, listed
from pycond.harness.tracing.matching.alignment import Alignment
from pycond.harness.tracing.matching.arguments import arguments_near, wrong_argument
from pycond.harness.tracing.matching.cells import Entry
from pycond.harness.tracing.matching.faults import Fault
from pycond.harness.tracing.matching.judge import distance_in_ulps
from pycond.harness.tracing.matching.names import Matches, Naming, hints, match
from pycond.harness.tracing.matching.statements import Assignment
from pycond.harness.tracing.recording import Recording
from pycond.harness.tracing.sites import MAIN
from pycond.harness.tracing.slots import Kind, unpack


def report(
    reference: Recording, candidate: Recording, naming: Naming, ulp: float | None, folder: Path
) -> DivergenceReport:
    matches = match(reference, candidate, naming)
    alignment = Alignment(reference, candidate, matches, ulp)
    fault = alignment.run(folder)
    first = (_at_call(fault, alignment) or _first(fault, alignment, matches)) if fault else None
    compared = fault.agreed + 1 if fault else alignment.agreed
    status: Any = "diverges" if first else "agrees" if compared else "nothing-compared"
    if not first and not (reference.complete and candidate.complete):
        status = "incomplete"
    lone = {"reference": matches.reference_only, "candidate": matches.candidate_only}
    return DivergenceReport(
        status,
        compared,
        first,
        {role: sorted(each.shown for each in held.values()) for role, held in lone.items()},
        (*reference.warnings, *candidate.warnings, *_warnings(alignment, matches, first)),
        tuple(_notes(alignment, matches, first)),
        (reference._outline.language, candidate._outline.language),
    )


def _first(fault: Fault, alignment: Alignment, matches: Matches) -> FirstDifference:
    ours = None if fault.kind == "extra" else fault.ours
    theirs = None if fault.kind == "missing" else fault.theirs
    own = ours and alignment.ours[ours.site]
    other = theirs and alignment.theirs[theirs.site]
    if not own:
        assert other
        own = _counterpart(other, alignment.ours)
    if not other:
        waiting = fault.theirs and alignment.theirs[fault.theirs.site]
        near = waiting and not own.is_elsewhere(waiting)
        other = waiting if waiting and near else _counterpart(own, alignment.theirs)
    pair = matches.pairs[own.variable.number]
    sides = [(own, ours), (other, theirs)][:: -1 if alignment.swapped else 1]
    reference = _occurrence(*sides[0], pair.reference.count)
    candidate = _occurrence(*sides[1], pair.candidate.count)
    names = reference.routine, reference.variable
    a, b = sides[0][1], sides[1][1]
    if fault.kind != "value" or not (a and b):
        return FirstDifference("path", *names, reference, candidate)
    return FirstDifference(
        "value", *names, reference, candidate, *_distances(a.value, b.value, a.kind)
    )


def _at_call(fault: Fault, alignment: Alignment) -> FirstDifference | None:
    if not fault.ours or alignment.ours[fault.ours.site].site.name.routine == MAIN:
        return None
    variables = alignment.cells.variables
    ours = arguments_near(alignment.guide, variables[0], fault.ours.position)
    at = fault.theirs.position if fault.theirs else fault.anchor + 1
    found = (
        wrong_argument(ours, arguments_near(alignment.other, variables[1], at)) if ours else None
    )
    if not found:
        return None
    a, b = found[::-1] if alignment.swapped else found
    reference, candidate = (
        Occurrence(s.file, s.line, s.text, s.routine, f"argument of {s.callee}", (), value, 1)
        for s, value, *_ in (a, b)
    )
    names = reference.routine, reference.variable
    return FirstDifference(
        "value", *names, reference, candidate, *_distances(a.value, b.value, a.kind)
    )


def _distances(reference: complex, candidate: complex, kind: int) -> Iterator[float | None]:
    """Absolute, relative and in units of the last place."""
    distance, real = abs(reference - candidate), kind in (Kind.SINGLE, Kind.DOUBLE)
    relative = distance / abs(reference) if reference else math.inf
    ulps = distance_in_ulps(reference, candidate, kind) if real else math.inf
    return (size if math.isfinite(size) else None for size in (distance, relative, ulps))


def _counterpart(statement: Assignment, others: dict[int, Assignment]) -> Assignment:
    """The statement of the other side that would have given the value that it lacks."""
    if statement.partners:
        return statement.partners.most_common(1)[0][0]
    own = [other for other in others.values() if other.variable is statement.variable]
    return min(
        own,
        key=lambda other: (
            other.site.reads != statement.site.reads,
            bool(other.partners),
            abs(other.ordinal - statement.ordinal),
        ),
    )


def _occurrence(statement: Assignment, entry: Entry | None, count: int) -> Occurrence:
    site = statement.site
    indices: tuple[int, ...] = ()
    value: Any = None
    if entry:
        indices = tuple(unpack(np.array([entry.element]), entry.rank)[0].tolist())
        whole = {Kind.INTEGER: int, Kind.LOGICAL: bool}.get(Kind(entry.kind))
        value = whole(entry.value.real) if whole else entry.value
    place = site.file, site.line, site.text
    return Occurrence(*place, site.routine, site.variable, indices, value, count, site.origin)


def _warnings(
    alignment: Alignment, matches: Matches, first: FirstDifference | None
) -> Iterator[str]:
    if first:
        return
    paired = sum(pair.reference.count for pair in matches.pairs)
    lone = sum(holding.count for holding in matches.reference_only.values())
    if 0 < paired < lone:
        share = lone / (lone + paired)
        yield f"{share:.0%} of the reference's values are under names that the candidate lacks."
    if alignment.not_finite:
        yield f"{alignment.not_finite:,} values are infinite or NaN."


def _notes(alignment: Alignment, matches: Matches, first: FirstDifference | None) -> Iterator[str]:
    if suggested := hints(matches):
        yield f"Some of these hold the same values: try --map {' --map '.join(suggested)}"
    elif not matches.pairs and matches.reference_only and matches.candidate_only:
        yield "Pair renamed routines and variables with --map REFERENCE=CANDIDATE."
    sites = (site for site, shift in alignment.judge.shifts.items() if shift)
    if shifted := sorted({alignment.theirs[site].variable.shown for site in sites}):
        yield f"These differ by 1, and were taken for zero-based indices: {listed(shifted)}."
    statements = (alignment.ours[site] for site in alignment.passed_over)
    if lone := [
        f"{s.site.file}:{s.site.line}" for s in statements if not (s.partners or s.successors)
    ]:
        yield f"Statements with no counterpart, whose values were not compared: {listed(lone)}."
    if (vague := alignment.judge.vague) and not first:
        yield f"Rounding blurs {vague:,} of the values so much that their agreement says little."
    kinds = ((pair.reference.kinds, pair.candidate.kinds) for pair in matches.pairs)
    mixed = any((Kind.SINGLE in ours) != (Kind.SINGLE in theirs) for ours, theirs in kinds)
    if first and mixed and (first.kind == "path" or isinstance(first.reference.value, int)):
        yield "The sides differ in precision, so a close test can go either way in a correct port."
