"""Leaves out the fields in which two runs of the reference differ."""

import re
from dataclasses import replace

import numpy as np

from pycond.harness.comparing.align import Pairing, by_lines, common_start, in_order
from pycond.harness.reading.printout import NOISY, Indices, Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, STAMP

_FIELD = re.compile(r"([^\s,;=|()\"]+)")
_BLOCK_LINES = 20_000


def without_noise(
    reference: Printout, second: Printout, candidate: Printout, same_layout: bool
) -> tuple[Printout, Printout, Indices, str]:
    """Both sides without the noise, the keys of the lines that come and go, and a note."""
    pairing = _paired(reference, second)
    ours, theirs = _unequal(reference, second, pairing)
    kinds = np.maximum(reference.tokens["kind"][ours], second.tokens["kind"][theirs])
    worded = (kinds > FAULT) & (kinds != STAMP)
    reworded = _partners(reference, second, Pairing(ours[worded], theirs[worded], pairing.changed))
    fields = 0
    if reworded:
        # A word can be noise only as a whole, so it is replaced in the text, which is read again.
        sides = reference, second, candidate
        partners = (
            _partners(reference, candidate, _paired(reference, candidate)) if same_layout else {}
        )
        texts = [side.whole_text().split("\n")[:-1] for side in sides]
        for line, other in reworded.items():
            numbers = (line, other, partners.get(line))
            places = [(text, n - 1) for text, n in zip(texts, numbers, strict=True) if n]
            parts = [_FIELD.split(text[at]) for text, at in places]
            fields += _blank(parts)
            for (text, at), pieces in zip(places, parts, strict=True):
                text[at] = "".join(pieces)
        reference, second, candidate = map(_read_again, sides, texts)
        ours, _ = _unequal(reference, second, pairing := _paired(reference, second))
    reference.tokens["power"][ours] = NOISY
    keys = np.append(reference.lines["key"][pairing.missing], second.lines["key"][pairing.extra])
    lines = len({*reworded, *reference.lines["number"][reference.line_of(ours)].tolist()})
    note = (
        f"left out as noise: {fields + len(ours):,} field{'s' * (fields + len(ours) != 1)} on "
        f"{lines:,} of the {len(reference.lines):,} lines of {reference.source}"
    )
    note += f", and {len(keys):,} that only one of its two runs printed" * bool(len(keys))
    return reference, candidate, keys[keys > 0], note


def _paired(one: Printout, other: Printout) -> Pairing:
    return in_order(one, other, True) or by_lines(one, other, True)


def _unequal(one: Printout, other: Printout, pairing: Pairing) -> tuple[Indices, Indices]:
    a, b = one.tokens["value"][pairing.ours], other.tokens["value"][pairing.theirs]
    unequal = (a != b) & ~(np.isnan(a) & np.isnan(b))  # a fault in both runs is still a fault
    return pairing.ours[unequal], pairing.theirs[unequal]


def _partners(one: Printout, other: Printout, pairing: Pairing) -> dict[int, int]:
    """The numbers of the lines that a pairing joins."""
    ours, theirs = (
        side.lines["number"][np.append(side.line_of(tokens), lines)].tolist()
        for side, tokens, lines in zip((one, other), pairing[:2], pairing.changed, strict=True)
    )
    return dict(zip(ours, theirs, strict=True))


def _blank(lines: list[list[str]]) -> int:
    """In each of these lines, replace the fields in which the first two differ."""
    one, other = lines[0][1::2], lines[1][1::2]
    spans = [
        (n, len(one) - n - 1) for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b
    ]
    if len(one) != len(other):  # all that lies between the common start and the common end
        start = common_start(one, other)
        spans = [(start, common_start(one[start:][::-1], other[start:][::-1]))]
    for pieces in lines:
        if min(len(one), len(other)) <= len(pieces) // 2 <= max(len(one), len(other)):
            for before, after in spans:
                start = 2 * before + 1
                pieces[start : max(len(pieces) - 2 * after - 1, start)] = ["<noise>"]
    return len(spans)


def _read_again(side: Printout, lines: list[str]) -> Printout:
    starts = range(0, len(lines), _BLOCK_LINES)
    blocks = ("\n".join(lines[at : at + _BLOCK_LINES]) + "\n" for at in starts)
    return replace(Reader().text(blocks, side.source), notes=side.notes) if side.printed else side
