"""Leaves out the fields in which two runs of the reference differ."""

import re
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from pycond.core.display import counted
from pycond.core.numerals import NUMBER
from pycond.harness.comparing.align import EXTRA, MISSING, REWORDED, by_lines
from pycond.harness.reading.printout import NOISY, Array, Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, STAMP

_FIELD, _BLANK = re.compile(r"([^\s,;=|()\"]+)"), "<noise>"


def without_noise(
    runs: list[Printout], reader: Reader, notes: list[str]
) -> tuple[list[Printout], Array]:
    """The two sides without their noise, and the keys of the lines that come and go.

    `runs` are the reference, its second run and the candidate.
    """
    ours, theirs, marks, unequal = _differences(*runs[:2])
    kind = np.maximum(runs[0]["kind"][ours], runs[1]["kind"][theirs])
    worded = (marks < MISSING) & ((marks > 0) | (unequal & (kind > FAULT) & (kind != STAMP)))
    if worded.any():  # a word is noise only as a whole, so it is replaced in the text
        texts = [run.whole_text().decode(errors="replace").split("\n") for run in runs]
        a, b, marks = by_lines(runs[0], runs[2], True)
        partners = _line_pairs(runs[0], runs[2], a[marks < MISSING], b[marks < MISSING])
        for line, twin in _line_pairs(runs[0], runs[1], ours[worded], theirs[worded]).items():
            _blank([*zip(texts, (line, twin, partners.get(line, -1)), strict=True)])
        runs = [_read_again(run, text, reader) for run, text in zip(runs, texts, strict=True)]
        ours, theirs, marks, unequal = _differences(*runs[:2])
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


def _differences(one: Printout, other: Printout) -> tuple[Array, Array, Array, Array]:
    """The pairing of two runs, and which pairs are unequal. A fault in both is still a fault."""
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
