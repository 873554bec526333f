"""Puts a judgement into words."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pycond.core.display import counted
from pycond.harness.comparing.align import EXTRA, MISSING, RESHAPED, REWORDED
from pycond.harness.comparing.columns import Rule, lone_columns
from pycond.harness.comparing.excerpt import excerpt, fitted, quoted
from pycond.harness.comparing.judging import (
    CHUNK,
    COARSE,
    DATED,
    LEFT_OUT,
    RECOUNTED,
    WRONG,
    Judgement,
)
from pycond.harness.comparing.outcome import Comparison, Difference
from pycond.harness.comparing.patterns import constant_cause
from pycond.harness.comparing.tolerance import Tolerance, ulps_between
from pycond.harness.reading.printout import Array, Printout, each_once, line_list
from pycond.harness.reading.tokens import FAULT, WHOLE

_LINE_FAULTS = {"changed": [REWORDED, RESHAPED], "missing": [MISSING], "extra": [EXTRA]}
_PATTERN_COLUMNS = 50


def report(found: Judgement, words: str, notes: list[str]) -> Comparison:
    reference, candidate, marks = found.reference, found.candidate, found.pairing.marks
    wrong = np.flatnonzero(found.verdicts == WRONG)
    first = found.faulty[marks[found.faulty] < MISSING][:1]
    for verdict, text in (
        (COARSE, "{} only because the reference prints one or two digits"),
        (DATED, "a date or time of day differs, and was not compared; --words compare counts it"),
    ):
        if len(at := np.flatnonzero(found.verdicts == verdict)):
            count = "1 value agrees" if len(at) == 1 else f"{len(at):,} values agree"
            notes.append(f"{_named(reference, found.lines(at)[0])}: {text.format(count)}")
    ruled = [(_column(found, column), rule) for column, rule in found.rules.items()]
    problems = _problems(found, words == "compared", not len(wrong)) if marks.any() else ()
    return Comparison(
        reference=reference.source,
        candidate=candidate.source,
        tolerance=described(found.default, [*ruled, *found.labels.items()]),
        compared=int(np.count_nonzero(found.verdicts <= WRONG)),
        differing=len(wrong),
        first=_difference(found, first[0], bool(marks[first[0]])) if len(first) else None,
        worst=_difference(found, found.worst(wrong), False) if len(wrong) else None,
        problems=problems,
        patterns=_patterns(found, wrong) if len(wrong) > 1 and not problems else (),
        notes=tuple(dict.fromkeys(notes)),
        excerpt=excerpt(found) if found.faults and reference.printed and candidate.printed else (),
        words=words,
        warnings=_recounted(found),
    )


def described(default: Tolerance, rules: Iterable[tuple[str, Rule]]) -> str:
    own = "; ".join(f"{name}: {rule}" for name, rule in rules)
    return f"{default} ({own})" if own else str(default)


def _recounted(found: Judgement) -> tuple[str, ...]:
    """An integer is often a status or a count, for which no tolerance was meant."""
    if not len(at := np.flatnonzero(found.verdicts == RECOUNTED)):
        return ()
    reference, (ours, theirs, _) = found.reference, (places[at[0]] for places in found.pairing)
    change = f"{reference.token(ours)} became {found.candidate.token(theirs)}"
    return (
        f"{_named(reference, found.lines(at)[0])}: {counted(len(at), 'integer')} changed, and "
        f"passed only by the tolerance: {change} in {quoted(reference.line(ours))}",
    )


def _named(side: Printout, lines: Array) -> str:
    noun = "line" if side.printed else side.row_name
    return f"{line_list(lines).replace('line', noun)} of {side.source}"


def _column(found: Judgement, column: int, named: bool = True) -> str:
    name = found.names[column - 1] if named and column <= len(found.names) else ""
    return f"column {column} ({name[:60]})" if name else f"column {column}"


def _difference(found: Judgement, at: int, whole_line: bool) -> Difference:
    reference, candidate, pair = found.reference, found.candidate, slice(at, at + 1)
    ours, theirs, _ = (places[at] for places in found.pairing)
    one, other = found.tokens(pair)
    line, partner = (int(side[0]) + 1 for side in found.lines(pair))
    where = f"{'line' if reference.printed else reference.row_name} {line}"
    if candidate.printed and (line != partner or not reference.printed):
        where += f" (candidate line {partner})"
    column, kind = 0 if whole_line else int(one["column"][0]), max(*one["kind"], *other["kind"])
    if column:  # the names are those of the first table, and a printout may hold others
        named = len(reference.names) in (0, np.sum(reference["line"] == line - 1))
        where += f", {_column(found, column, named or reference.delimited)}"
    elif not whole_line:
        where += f", in the text {fitted(reference.line(ours), candidate.line(theirs), 60)[0]!r}"
    text = Printout.line if whole_line else Printout.token
    texts = fitted(text(reference, ours), text(candidate, theirs), 78)
    cause = "text" if whole_line or kind > FAULT else "value" if kind <= WHOLE else "not-a-number"
    wanted, given = map(repr, texts) if cause == "text" else texts
    difference = Difference(
        where=where, reference_line=line, candidate_line=partner, column=column or None,
        reference=wanted, candidate=given, cause=cause,
    )  # fmt: skip
    if cause != "value":
        return difference
    expected, actual = one["value"], other["value"]
    rule = next(rule for own, rule, _ in found.groups(np.array([ours]), one["column"]) if own[0])
    with np.errstate(all="ignore"):
        steps = ulps_between(expected, actual, rule != "skip" and rule.single)
        sizes = np.abs([actual - expected, actual / expected - 1, steps, found.judge(pair)[1]])
    absolute, relative, ulps, allowed = (float(x) if np.isfinite(x) else None for x in sizes.flat)
    return replace(difference, absolute=absolute, relative=relative, ulps=ulps, allowed=allowed)


def _problems(found: Judgement, words: bool, values_agree: bool) -> tuple[str, ...]:
    reference, candidate, counts, details, total = found.reference, found.candidate, [], [], 0
    for fault, marks in _LINE_FAULTS.items():
        side = candidate if fault == "extra" else reference
        if len(lines := found.lines(np.isin(found.pairing.marks, marks))[fault == "extra"]):
            total += (count := len(each_once(lines)))
            counts.append(counted(count, f"{fault} line"))
            details.append(f"{fault}: {_named(side, lines)}")
    if len(details) == 1 and values_agree and (found.verdicts < WRONG).any():
        details[0] += "; the rest agrees"
    if not words and (surplus := len(candidate) - len(reference)):
        values = counted(abs(surplus), "extra value" if surplus > 0 else "missing value")
        counts = [
            f"{values}: the reference has {len(reference):,} and the candidate {len(candidate):,}"
        ]
    if reference.width and candidate.width and reference.width != candidate.width:
        details.append(f"the rows differ in length: {reference.width} against {candidate.width}")
        for one, other in ((reference, candidate), (candidate, reference)):
            if named := ", ".join(map(repr, lone_columns(one, other)))[:200]:
                details.append(f"only {one.source} has {named}; --column NAME:skip drops one")
    if words and values_agree and total > 1:
        details.append("to compare the values alone, give --words ignore")
    return ("\n".join([", ".join(counts), *details]),)


def _patterns(found: Judgement, wrong: Array) -> tuple[str, ...]:
    """A constant factor or offset that explains every value, or a whole column."""

    def cause(group: Array) -> str | None:
        at = np.flatnonzero(group & (found.verdicts != LEFT_OUT))
        at = at[:: len(at) // CHUNK + 1]  # an even sample of a long output
        at = at[np.maximum(*(side["kind"] for side in found.tokens(at))) <= WHOLE]
        (one, other), (ours, theirs, _) = found.tokens(at), found.pairing
        own = np.maximum(found.judge(at)[1], found.reference.units(ours[at]))
        return constant_cause(
            one["value"], other["value"], (own, found.candidate.units(theirs[at]))
        )

    columns = found.reference["column"][found.pairing.ours]
    if overall := cause(columns >= 0):
        return (overall,)
    causes = {n: cause(columns == n) for n in np.unique(columns[wrong])[:_PATTERN_COLUMNS] if n}
    return tuple(f"in {_column(found, n)}, {text}" for n, text in causes.items() if text)
