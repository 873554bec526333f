"""Shows the first differences side by side."""

import operator
from itertools import takewhile

import numpy as np

from pycond.harness.comparing.align import EXTRA, MISSING
from pycond.harness.comparing.judging import CHUNK, Judgement

_SHOWN, _WIDTH = 5, 86


def excerpt(found: Judgement) -> tuple[str, ...]:
    """Each has a line above and below, and is marked as `diff --side-by-side` marks it."""
    sides, (*tokens, marks) = (found.reference, found.candidate), found.pairing
    lines = [np.where(at < 0, -1, side["line"][at]) for side, at in zip(sides, tokens, strict=True)]
    # A row of the excerpt starts wherever either side starts a line.
    starts = np.flatnonzero(np.diff(lines, prepend=np.int32(-2)).any(axis=0))
    faulty = np.unique(np.searchsorted(starts, found.faulty[:CHUNK], "right") - 1)
    rows = np.unique(np.add.outer(faulty[:_SHOWN], [-1, 0, 1]).clip(0, len(starts) - 1))
    digits = len(str(max(len(side.lines) for side in sides)))
    width = _WIDTH // 2 - digits
    shown = [f"{'':{digits}}  {'reference':{width + digits + 5}}candidate"]
    for row, at in zip(rows, starts[rows], strict=True):
        (a, b), ours, theirs = (line[at] + 1 or "" for line in lines), tokens[0][at], tokens[1][at]
        left, right = fitted(a and sides[0].line(ours), b and sides[1].line(theirs), width)
        mark = {MISSING: "<", EXTRA: ">"}.get(marks[at], "|") if row in faulty else " "
        shown.append(f"{a:>{digits}}  {left:{width}} {mark} {b:>{digits}}  {right}".rstrip())
    return tuple(shown)


def quoted(line: str) -> str:
    """A line of an output, short and safe enough for a message."""
    return repr(fitted(line, line, 70)[0])


def fitted(one: str, other: str, width: int) -> list[str]:
    """Two texts fit for a terminal, cut to `width` around the first place where they differ."""
    texts = ["".join(c if c.isprintable() else " " for c in text) for text in (one, other)]
    texts = [" ".join(text.split()) for text in texts]
    same = sum(takewhile(bool, map(operator.eq, *map(str.lower, texts))))
    if texts[0] != texts[1] and same > width - 12:
        start = min(same - width // 2, max(map(len, texts)) - width + 3)
        texts = [f"...{text[start:]}" for text in texts] if start > 3 else texts
    return [text if len(text) <= width else f"{text[: width - 3]}..." for text in texts]
