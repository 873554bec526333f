"""Leaves out the fields in which two runs of the reference differ."""

import re
from collections.abc import Callable
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from pycond.core.display import counted
from pycond.core.numerals import NUMBER
from pycond.harness.comparing.align import EXTRA, MISSING, PAIRED, REWORDED, Pairing, by_lines
from pycond.harness.comparing.judging import WRONG, Judgement
from pycond.harness.comparing.layout import failures
from pycond.harness.reading.printout import NOISY, Array, Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, STAMP, WHOLE

_FIELD, _BLANK = re.compile(r"([^\s,;=|()\"]+)"), "<noise>"
_CLOCK_NAME = (
    r"(?i)(?<![a-z])(?:cpu|clock|elapsed|(?:run|wall)?tim(?:es?|ing)|took|sec(?:ond)?s?)(?![a-z])"
)
_CLOCK_UNIT = r"(?i) ?\(?(?:m?s|sec(?:ond)?s?)\b(?![-/^])"
_ROUNDING = 1e-4  # a time that differs by less than this fraction was computed, not measured


def without_noise(
    runs: list[Printout],
    reader: Reader,
    notes: list[str],
    judge: Callable[[Printout, Printout, Pairing], Judgement] | None = None,
    warnings: list[str] | None = None,
) -> tuple[list[Printout], Array]:
    """The two sides without their noise, and the keys of the lines that come and go.

    `runs` are the reference, its second run and the candidate. A value is no noise if `judge`
    finds that its two runs agree.
    """
    ours, theirs, marks, unequal = _differences(runs[0], runs[1])
    if (ends := _early_end(runs[0], runs[1], Pairing(ours, theirs, marks))) is not None:
        (notes if warnings is None else warnings).append(
            f"{runs[1].source} stops early, so it shows no noise from line {ends[0] + 1} of "
            f"{runs[0].source} on"
        )
        ours, theirs, marks, unequal = _differences(runs[0], runs[1], ends)
    kind = np.maximum(runs[0]["kind"][ours], runs[1]["kind"][theirs])
    worded = (marks < MISSING) & ((marks > 0) | (unequal & (kind > FAULT) & (kind != STAMP)))
    if worded.any():  # a word is noise only as a whole, so it is replaced in the text
        texts = [run.whole_text().decode(errors="replace").split("\n") for run in runs]
        a, b, marks = by_lines(runs[0], runs[2], True)
        partners = _line_pairs(runs[0], runs[2], a[marks < MISSING], b[marks < MISSING])
        for line, twin in _line_pairs(runs[0], runs[1], ours[worded], theirs[worded]).items():
            _blank([*zip(texts, (line, twin, partners.get(line, -1)), strict=True)])
        runs = [_read_again(run, text, reader) for run, text in zip(runs, texts, strict=True)]
        ours, theirs, marks, unequal = _differences(runs[0], runs[1], ends)
    if judge and len(at := np.flatnonzero(unequal)):
        agree = at[
            judge(runs[0], runs[1], Pairing(ours[at], theirs[at], marks[at])).verdicts < WRONG
        ]
        unequal[agree] = _are_clocks(runs[0], runs[1], ours[agree], theirs[agree])
    reference, noisy = replace(runs[0], tokens=runs[0].tokens.copy()), ours[unequal]
    reference["power"][noisy] = NOISY
    blanks = [found.start() for found in re.finditer(_BLANK.encode(), reference.whole_text())]
    lines = np.searchsorted(reference.lines["origin"], blanks, "right") - 1
    lines = np.append(lines, reference["line"][noisy])
    keys = np.append(runs[0]["key"][ours[marks == MISSING]], runs[1]["key"][theirs[marks == EXTRA]])
    notes.append(
        f"left out as noise: {counted(len(lines), 'field')} on {len(np.unique(lines)):,} of the "
        f"{len(reference.firsts):,} lines of {reference.source}"
        + (f", and {len(keys):,} that only one of its two runs printed" if len(keys) else "")
    )
    return [reference, runs[2]], keys[keys > 0]


def _early_end(one: Printout, other: Printout, pairing: Pairing) -> tuple[int, int] | None:
    """If the second run was cut short or failed, the line of each run at which they part."""
    ours, theirs, marks = pairing
    keys, short = (one.keys, other.keys), len(other.firsts)
    if short < len(one.firsts) and np.array_equal(keys[0][:short], keys[1]):
        last, stopped = (one.firsts[short - 1], other.firsts[-1]), True
    else:
        paired = marks == PAIRED
        known = set(one["key"][[*failures(one)]].tolist())
        failed = [
            at for at in failures(other) if other.lines["key"][other["line"][at]] not in known
        ]
        paired &= theirs < min(failed, default=len(other))
        end = int(np.flatnonzero(paired).max(initial=-1))
        stopped = bool(failed) or MISSING in marks[end + 1 :]
        if end < 0 and stopped:
            return 0, 0
        last = (ours[end], theirs[end]) if stopped else (len(one) - 1, len(other) - 1)
    lines, whole, part = (
        (one["line"][last[0]], other["line"][last[1]]),
        one.line(last[0]),
        other.line(last[1]),
    )
    # A last line may break off in a number, but 0.1 is also a shorter time than 0.15.
    broken = whole.startswith(part) and len(whole) - len(part) > (0 if stopped else 2)
    return (
        (int(lines[0]) + (not broken), int(lines[1]) + (not broken)) if stopped or broken else None
    )


def _are_clocks(one: Printout, other: Printout, ours: Array, theirs: Array) -> Array:
    """Which of these values are timings. Two of those may agree by chance: 0.11 and 0.12."""
    a, b = one["value"][ours], other["value"][theirs]
    with np.errstate(over="ignore"):
        clocks = np.asarray((np.abs(a - b) > _ROUNDING * np.abs(a)) & (one["kind"][ours] <= WHOLE))
    at = ours[clocks]
    place = at - one.firsts[np.searchsorted(one.firsts, at, "right") - 1]
    traits = one["key"][at].astype(np.int64) << 30 | place
    _, examples, like = np.unique(traits, return_index=True, return_inverse=True)
    clocks[clocks] = np.array([_is_clock(one, n) for n in at[examples]], bool)[like]
    return clocks


def _is_clock(side: Printout, at: int) -> bool:
    text, column = side.line(at).encode(), side["column"][at]
    start = side["start"][at] - side.lines["origin"][side["line"][at]]
    before, after = (
        x.decode(errors="replace") for x in (text[:start], text[start + side["length"][at] :])
    )
    name = side.names[column - 1] if 0 < column <= len(side.names) else re.split(r"\d", before)[-1]
    return bool(re.search(_CLOCK_NAME, name) or re.match(_CLOCK_UNIT, after))


def _differences(
    one: Printout, other: Printout, ends: tuple[int, int] | None = None
) -> tuple[Array, Array, Array, Array]:
    """The pairing of two runs above these lines, and which pairs are unequal.

    A fault in both is still a fault.
    """
    if ends:
        one, other = one.only(one["line"] < ends[0]), other.only(other["line"] < ends[1])
    if not (len(one) and len(other)):
        return np.arange(0), np.arange(0), np.arange(0), np.zeros(0, bool)
    ours, theirs, marks = by_lines(one, other, True)
    a, b = one["value"][ours], other["value"][theirs]
    return ours, theirs, marks, (a != b) & ~(np.isnan(a) & np.isnan(b)) & (marks <= REWORDED)


def _line_pairs(one: Printout, other: Printout, ours: Array, theirs: Array) -> dict[int, int]:
    return dict(zip(one["line"][ours].tolist(), other["line"][theirs].tolist(), strict=True))


def _read_again(run: Printout, lines: list[str], reader: Reader) -> Printout:
    blocks = ("\n".join([*lines[at : at + 20_000], ""]) for at in range(0, len(lines), 20_000))
    return reader.text(blocks, run.source) if run.printed else run


def _blank(places: list[tuple[list[str], int]]) -> None:
    """In each of these lines, replace the fields in which the first two differ."""
    lines = [_FIELD.split(text[at]) for text, at in places]
    one, other = lines[0][1::2], lines[1][1::2]
    if len(one) == len(other):  # numbers stay, and are left out as values
        pairs = enumerate(zip(one, other, strict=True))
        differing = (n for n, (a, b) in pairs if a != b and not all(map(NUMBER.fullmatch, (a, b))))
        spans = [(n, n + 1, n, n + 1) for n in differing]
    else:
        steps = SequenceMatcher(None, one, other).get_opcodes()
        spans = [step[1:] for step in steps if step[0] != "equal"]
    for (text, at), pieces in zip(places, lines, strict=True):
        if at >= 0 and (count := len(pieces) // 2) in (len(one), len(other)):
            for span in reversed(spans):
                start, end = span[:2] if count == len(one) else span[2:]
                pieces[2 * start + 1 : 2 * end] = [_BLANK]
            text[at] = "".join(pieces)
