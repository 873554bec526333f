"""Watches the numbers in comments that a comparison leaves out, since a header may hold results."""

import re
from collections.abc import Callable

import numpy as np

from pycond.harness.comparing.align import EXTRA, RESHAPED, REWORDED, Pairing, by_lines
from pycond.harness.comparing.excerpt import quoted
from pycond.harness.comparing.judging import WRONG, Judgement
from pycond.harness.reading.printout import NOISY, Printout, line_list
from pycond.harness.reading.tokens import COMMENT, FAULT, LOGICAL, WHOLE

Judge = Callable[[Printout, Printout, Pairing], Judgement]

_FAULT_IN_PROSE = r"(?i)\b(?:nan|inf|infinity)\b|\*{3}"


def in_comments(sides: list[Printout], judge: Judge) -> tuple[list[str], list[str]]:
    """The problems and the warnings. Only a new fault, or a value with a label's rule, fails."""
    if not all(COMMENT in side.lines["role"] for side in sides):
        return [], []
    one, other = (side.only(side["role"] == COMMENT) for side in sides)
    found = judge(one, other, by_lines(one, other, True))
    ours, theirs, marks = found.pairing
    wrong, paired = found.verdicts == WRONG, marks <= REWORDED
    was_fault = paired & (one["kind"][ours] == FAULT)
    is_fault = paired & (other["kind"][theirs] == FAULT)
    # The values of a line that is missing, or that has more or fewer of them, have no partners.
    lost = one.on_lines_of(ours[~paired & (marks != EXTRA)]) & (one["power"] != NOISY)
    changed = lost & (one["kind"] <= LOGICAL)
    changed[ours[wrong & ~(was_fault & is_fault) & (one["kind"][ours] <= LOGICAL)]] = True
    new_faults = other["kind"] == FAULT
    new_faults[theirs[was_fault | (paired & ~wrong)]] = False
    for at in np.flatnonzero((marks == RESHAPED) & changed[ours]):  # in a sentence, NaN is a word
        lines = one.line(ours[at]), other.line(theirs[at])
        before, now = (len(re.findall(_FAULT_IN_PROSE, line)) for line in lines)
        new_faults[theirs[at]] |= now > before
    if new_faults.any() and (changed & (one["kind"] <= WHOLE)).any():
        where = f"{line_list(other['line'][new_faults])} of {other.source}"
        line = quoted(other.line(int(np.argmax(new_faults))))
        return [f"a number in a comment became NaN or overflowed\n{where}: {line}"], []
    if found.labelled is not None:
        rules = [None, *found.labels.values()]
        changed &= np.take([rule != "skip" for rule in rules], found.labelled)
        if (named := changed & (found.labelled > 0)).any():
            where = f"{line_list(one['line'][named])} of {one.source}"
            line = quoted(one.line(int(np.argmax(named))))
            return [f"a labelled value in a comment differs\n{where}: {line}"], []
    if not changed.any():
        return [], []
    line = quoted(one.line(int(np.argmax(changed))))
    return [], [
        f"{line_list(one['line'][changed])} of {one.source}: a number changed in the comment "
        f"{line}; --label or --words compare makes it count"
    ]
