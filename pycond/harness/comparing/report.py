"""Puts a judgement into words, and shows the first differences side by side."""

import numpy as np

from pycond.harness.comparing.align import common_start
from pycond.harness.comparing.columns import lone_columns
from pycond.harness.comparing.judging import COARSE, DATED, Judgement
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.reading.printout import Indices, Printout, line_list

_SHOWN, _WIDTH = 5, 86


def report(found: Judgement, words: str, notes: list[str]) -> Comparison:
    reference, candidate, wrong = found.reference, found.candidate, found.wrong
    first = found.difference(wrong[0]) if len(wrong) else None
    for line, other in zip(*(lines[:1] for lines in found.pairing.changed), strict=True):
        if not first or reference.lines["number"][line] <= first.reference_line:
            texts = _from_difference(reference.line(line), candidate.line(other), 78)
            first = found.place(line, other, "", *map(repr, texts))
    for verdict, text in (
        (COARSE, "{} only because the reference prints one or two digits"),
        (DATED, "a date or time of day differs, and was not compared; --words compare counts it"),
    ):
        if len(at := np.flatnonzero(found.verdicts == verdict)):
            count = "1 value agrees" if len(at) == 1 else f"{len(at):,} values agree"
            notes.append(
                f"{_named(reference, np.unique(found.lines(at)[0]))}: {text.format(count)}"
            )
    own = "; ".join(f"{found.column(column)}: {rule}" for column, rule in found.rules.items())
    problems = _problems(found, words == "compared")
    return Comparison(
        reference=reference.source,
        candidate=candidate.source,
        tolerance=f"{found.default} ({own})" if own else str(found.default),
        compared=found.compared,
        differing=len(wrong),
        first=first,
        worst=found.difference(found.worst(wrong)) if len(wrong) else None,
        problems=problems,
        patterns=found.patterns() if len(wrong) > 1 and not problems else (),
        notes=tuple(dict.fromkeys(notes)),
        excerpt=_excerpt(found) if reference.printed and candidate.printed else (),
        words=words,
    )


def _named(side: Printout, lines: Indices) -> str:
    text = line_list(side.lines["number"][lines])
    return f"{text if side.printed else text.replace('line', 'row')} of {side.source}"


def _problems(found: Judgement, words: bool) -> tuple[str, ...]:
    reference, candidate = found.reference, found.candidate
    _, _, (changed, _), missing, extra, uneven = found.pairing
    counts, details = [], []
    for kind, lines in (("changed", changed), ("missing", missing), ("extra", extra)):
        if len(lines):
            counts.append(f"{len(lines):,} {kind} line{'s' * (len(lines) > 1)}")
            details.append(f"{kind}: {_named(candidate if kind == 'extra' else reference, lines)}")
    if len(details) == 1 and not len(found.wrong) and found.compared:
        details[0] += "; the rest agrees"
    sizes = len(reference.tokens), len(candidate.tokens)
    if not words and (surplus := sizes[1] - sizes[0]) and (counts or uneven):
        counts = [
            f"{abs(surplus):,} {'extra' if surplus > 0 else 'missing'} value"
            f"{'s' * (abs(surplus) > 1)}: the reference has {sizes[0]:,} and the candidate "
            f"{sizes[1]:,}"
        ]
    if not counts and not uneven:
        return ()
    if reference.width and candidate.width and reference.width != candidate.width:
        details.append(f"the rows differ in length: {reference.width} against {candidate.width}")
        for one, other in ((reference, candidate), (candidate, reference)):
            if named := ", ".join(map(repr, lone_columns(one, other)))[:200]:
                details.append(f"only {one.source} has {named}; --column NAME:skip drops one")
    if words and not len(found.wrong) and len(changed) + len(missing) + len(extra) > 1:
        details.append("to compare the values alone, give --words ignore")
    return ("\n".join([", ".join(counts) or "the rows differ in length", *details]),)


def _excerpt(found: Judgement) -> tuple[str, ...]:
    """The first differences with a line above and below, marked as `diff --side-by-side` does."""
    sides, (_, _, changed, missing, extra, _) = (found.reference, found.candidate), found.pairing
    early = zip(found.lines(found.wrong[:1000]), changed, strict=True)
    ours, theirs = (np.append(valued, worded[:1000]) for valued, worded in early)
    firsts = np.unique(ours, return_index=True)[1][:_SHOWN]
    faults = [(int(ours[n]), int(theirs[n]), "|") for n in firsts]
    # Lines left over on one side leave the others in step.
    faults += [(a, _across(a, missing, extra), "<") for a in missing[:_SHOWN].tolist()]
    faults += [(_across(b, extra, missing), b, ">") for b in extra[:_SHOWN].tolist()]
    rows = set(faults := sorted(faults)[:_SHOWN])
    for a, b, mark in faults:
        for i, j in ((a - 1, b - 1), (a + (mark != ">"), b + (mark != "<"))):
            known = i in ours or j in theirs or i in missing or j in extra
            if 0 <= i < len(sides[0].lines) and 0 <= j < len(sides[1].lines) and not known:
                rows.add((i, j, "·"))
    digits = len(str(max(side.lines["number"].max(initial=0) for side in sides)))
    width, lines = _WIDTH // 2 - digits, []
    for a, b, mark in sorted(rows):
        cells = [
            ("", "") if mark == absent else (side.lines["number"][at], side.line(at))
            for side, at, absent in zip(sides, (a, b), "><", strict=True)
        ]
        left, right = _from_difference(cells[0][1], cells[1][1], width)
        lines.append(
            f"{cells[0][0]:>{digits}}  {left:{width}} {mark.strip('·'):1} "
            f"{cells[1][0]:>{digits}}  {right}".rstrip()
        )
    return (f"{'':{digits}}  {'reference':{width + digits + 5}}candidate", *lines) if lines else ()


def _across(line: int, own: Indices, other: Indices) -> int:
    """Where a line that was left over would stand on the other side."""
    paired = line - int(np.searchsorted(own, line))
    return paired + int(np.searchsorted(other - np.arange(len(other)), paired))


def _from_difference(one: str, other: str, width: int) -> list[str]:
    """Two lines fit for a terminal, cut to `width` around the first place where they differ."""
    texts = ["".join(c if c.isprintable() else " " for c in text) for text in (one, other)]
    texts = [" ".join(text.split()) for text in texts]
    same = common_start(*map(str.lower, texts)) * (texts[0] != texts[1])
    start = max(min(same - width // 2, max(map(len, texts)) - width + 3), 0) * (same > width - 12)
    texts = ["..." * bool(start) + text[start:] for text in texts]
    return [text if len(text) <= width else f"{text[: width - 3]}..." for text in texts]
