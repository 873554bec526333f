"""Letter case counts where it makes another unit: MW is not mW."""

import re

import numpy as np

from pycond.harness.comparing.align import PAIRED, REWORDED, Pairing
from pycond.harness.reading.printout import Printout

# Each is a unit as it is spelt, and has a namesake in other case. scanner.py notes their capitals.
# MB and Mb are not here, since programs print either for megabytes.
_UNIT = (
    r"[mM](?:[gmsAVWJNKTHFSCLlΩ]|Pa|Hz|eV|Wh|Ah|VA|Nm|Bq|Gy|Sv|Ci|Wb|[Oo]hm|bar|mol|rad|cal|var|pc)"
    r"|[pP](?:[gmsWJV]|Hz|eV)|Pa|pA|Nm|[nupkµμ][sS]|[nuµμ][mM]|mM"
)
_METRE_KELVIN = r"(?<=/)\(?M[KC]\b"  # W/MK, from a program that prints only capitals


def with_unit_changes(reference: Printout, candidate: Printout, pairing: Pairing) -> Pairing:
    """The pairing, with each line in which a unit changed its case marked as reworded."""
    sides = reference, candidate
    if not any(side.lines["capitals"].any() for side in sides):
        return pairing
    ours, theirs, marks = pairing
    one, other = reference["capitals"][ours], candidate["capitals"][theirs]
    if not len(at := np.flatnonzero((one != other) & (marks == PAIRED))):
        return pairing
    traits = reference["key"][ours[at]].astype(np.int64) << 32 | one[at].astype(np.int64) << 16
    _, examples, like = np.unique(traits | other[at], return_index=True, return_inverse=True)
    changed = [_differ(reference.line(ours[n]), candidate.line(theirs[n])) for n in at[examples]]
    marks = marks.copy()
    marks[at[np.take(changed, like)]] = REWORDED
    return Pairing(ours, theirs, marks)


def _differ(*lines: str) -> bool:
    one, other = (re.findall(r"[^\W\d_]{2,}", re.sub(_METRE_KELVIN, "mk", x)) for x in lines)
    spellings = {word.lower() for word in one} & {word.lower() for word in other}
    one, other = ([word for word in words if word.lower() in spellings] for words in (one, other))
    return any(_are_other_units(a, b) for a, b in zip(one, other, strict=False) if a != b)


def _are_other_units(*words: str) -> bool:
    """MS against ms is only a program that prints capitals against one that does not."""
    is_style = any(map(str.isupper, words)) and any(map(str.islower, words))
    are_units = all(re.fullmatch(_UNIT, word) for word in words)
    return are_units and not is_style and words[0].lower() == words[1].lower()
