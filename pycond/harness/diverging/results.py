"""What judging the results comes to, and the tolerance that it uses."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import SINGLE_EPS, Array

# Of a result's size. A few roundings in single precision; in double, those of a million steps.
SINGLE_RTOL, DOUBLE_RTOL = 4 * SINGLE_EPS, 1e-12
_TIE = 100  # two sides round to neighbouring digits once in a hundred times, if this far apart


class Tolerance(NamedTuple):
    """The user's say. With none, a result is held to the reference's own precision."""

    rtol: float | None = None
    atol: float | None = None
    ulp: float | None = None

    @property
    def by_hand(self) -> bool:
        return any(bound is not None for bound in self)

    def around(self, reference: Array, single: Array) -> Array:
        size = np.nan_to_num(np.abs(reference), posinf=0)
        if not self.by_hand:
            return np.where(single, SINGLE_RTOL, DOUBLE_RTOL) * size
        with np.errstate(over="ignore", invalid="ignore"):
            last_place = np.where(single, np.spacing(size.astype(np.float32)), np.spacing(size))
        return (self.atol or 0) + (self.rtol or 0) * size + (self.ulp or 0) * last_place

    def printed(self, reference: Array, single: Array, units: tuple[Array, Array]) -> Array:
        """Each side may have rounded by half a unit. Equal values round alike in equal formats."""
        own = self.around(reference, single)
        fine, coarse = np.minimum(*units), np.maximum(*units)
        apart = (fine < coarse) | (fine < _TIE * own)
        return own + (coarse + fine * apart) * 0.500001


class Result(NamedTuple):
    """One side of a result that differs. `node` is its place in that side's flow, if it has one."""

    value: float
    spelt: str
    place: str
    node: int | None = None


class Mismatch(NamedTuple):
    """A side is None if it lacks the result. `key` is the same in any judging of one candidate."""

    ours: Result | None
    theirs: Result | None
    allowed: float = 0.0
    single: bool = False
    key: object = None
    scale: float = 0.0  # of the largest result beside it

    @property
    def distance(self) -> float:
        if not (self.ours and self.theirs):
            return np.inf
        return float(
            np.nan_to_num(abs(self.ours.value - self.theirs.value), nan=np.inf, posinf=np.inf)
        )

    @property
    def relative(self) -> float:
        size = abs(self.ours.value) if self.ours else 0.0
        return self.distance / size if 0 < size < np.inf else np.inf


@dataclass
class Judgement:
    """`mismatches` are in the order of the output. Of a great many, only some are spelt out."""

    agreeing: int = 0
    differing: int = 0
    mismatches: list[Mismatch] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    undecided: bool = False  # some result can be called neither right nor wrong
    needs_whole_run: bool = False  # a longer recording would settle more

    @cached_property
    def _plain(self) -> float:
        return max(min(each.relative, 1.0) for each in self.mismatches) / 100

    def precedence(self, mismatch: Mismatch) -> bool:
        """To sort by: a result that is plainly wrong comes before one wrong in its last digits."""
        return mismatch.relative < self._plain

    def add(self, mismatch: Mismatch) -> None:
        self.differing += 1
        self.mismatches.append(mismatch)
