"""Judges the values that have been paired."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pycond.harness.comparing.align import EXTRA, MISSING, REWORDED, Pairing
from pycond.harness.comparing.columns import Rule
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.faults import fault_names
from pycond.harness.reading.printout import NOISY, Array, Printout, each_once
from pycond.harness.reading.tokens import FAULT, GLUED, STAMP, WHOLE

CHUNK = 1 << 15
# COARSE agrees only because the reference has one or two digits. RECOUNTED is an integer that
# changed within a tolerance meant for all values. DATED is a time stamp.
AGREES, COARSE, RECOUNTED, WRONG, DATED, LEFT_OUT = range(6)


@dataclass(frozen=True)
class Judgement:
    """What each pair of tokens comes to. `at` is always a place among the pairs."""

    reference: Printout
    candidate: Printout
    names: tuple[str, ...]
    default: Tolerance
    rules: dict[int, Rule]
    dates: bool  # whether dates and times of day count
    pairing: Pairing
    labels: Mapping[str, Rule] = field(default_factory=dict)
    labelled: Array | None = None  # for each token of the reference, its place in `labels` from 1
    same_faults: bool = False  # whether a NaN or an overflow agrees with its like

    @cached_property
    def verdicts(self) -> Array:
        starts = range(0, len(self.pairing.ours), CHUNK)
        return np.concatenate([self.judge(slice(at, at + CHUNK))[0] for at in starts])

    @cached_property
    def faulty(self) -> Array:
        return np.flatnonzero((self.verdicts == WRONG) | (self.pairing.marks > 0))

    @cached_property
    def faults(self) -> int:
        """How many lines of the two sides this pairing finds fault with."""
        marks, (ours, theirs) = self.pairing.marks[self.faulty], self.lines(self.faulty)
        return len(each_once(ours[marks != EXTRA])) + len(each_once(theirs[marks != MISSING]))

    def tokens(self, at: slice | Array) -> tuple[Array, Array]:
        ours, theirs = self.pairing.ours[at], self.pairing.theirs[at]
        return self.reference.tokens.take(ours), self.candidate.tokens.take(theirs)

    def lines(self, at: slice | Array) -> tuple[Array, Array]:
        ours, theirs = self.pairing.ours[at], self.pairing.theirs[at]
        return self.reference["line"][ours], self.candidate["line"][theirs]

    def judge(self, at: slice | Array) -> tuple[Array, Array]:
        """The verdicts on these pairs, and the distance allowed to each."""
        (one, other), (ours, theirs, marks) = self.tokens(at), (x[at] for x in self.pairing)
        expected, actual, kind = one["value"], other["value"], one["kind"]
        verdicts, allowed = np.int8(WRONG) * (expected != actual), np.zeros(len(one))
        unequal = (np.maximum(kind, other["kind"]) <= WHOLE) & (verdicts == WRONG)
        for group, rule, is_own in self.groups(ours, one["column"]):
            if rule == "skip":
                verdicts[group] = LEFT_OUT
            elif len(open_ := np.flatnonzero(group & unequal)):
                pair, places = (expected[open_], actual[open_]), ours[open_]
                unit = self.reference.units(places) if rule.places else np.zeros(len(places))
                span = self.reference.spans[places] if rule.range_tol else None
                agrees, allowed[open_] = rule.judge(*pair, unit, span)
                verdicts[open_[agrees]], size = AGREES, np.abs(pair[0]) / 100
                whole = kind[open_] == WHOLE
                if (few := agrees & (size < unit) & ~whole).any():
                    third = np.where(size < unit / 10, unit / 100, unit / 10)
                    verdicts[open_[few & ~rule.judge(*pair, third, span)[0]]] = COARSE
                if not is_own and whole.any():
                    verdicts[open_[agrees & whole & (other["kind"][open_] == WHOLE)]] = RECOUNTED
        if self.same_faults:
            for n in np.flatnonzero(
                (kind == FAULT) & (other["kind"] == FAULT) & (verdicts == WRONG)
            ):
                texts = self.reference.token(ours[n]), self.candidate.token(theirs[n])
                if texts[0] == texts[1] or fault_names(texts[0]) == fault_names(texts[1]):
                    verdicts[n] = AGREES
        # Doubles cannot tell long whole numbers apart.
        long = (kind == WHOLE) & (other["kind"] == WHOLE) & (np.abs(expected) >= 2**53)
        for n in np.flatnonzero(long & (verdicts == AGREES) & (self.default == Tolerance())):
            if self.reference.token(ours[n])[-15:] != self.candidate.token(theirs[n])[-15:]:
                verdicts[n] = WRONG
        stamps = (kind == STAMP) & (other["kind"] == STAMP) & (not self.dates)
        verdicts[stamps & (verdicts == WRONG)] = DATED
        uncounted = (kind > GLUED) & (one["column"] == 0) & (verdicts == AGREES)
        noisy = (one["power"] == NOISY) & (kind != FAULT) & (other["kind"] != FAULT)
        verdicts[uncounted | noisy | (marks > REWORDED)] = LEFT_OUT
        return verdicts, allowed

    def groups(self, ours: Array, columns: Array) -> Iterator[tuple[Array, Rule, bool]]:
        """Which of these tokens each rule governs, and whether it was given for them by name."""
        free = np.ones(len(ours), bool)
        if self.labelled is not None:  # a label's rule goes before a column's
            for place, rule in enumerate(self.labels.values(), 1):
                yield self.labelled[ours] == place, rule, True
            free = self.labelled[ours] == 0
        for column, rule in self.rules.items():
            yield free & (columns == column), rule, True
            free = free & (columns != column)
        yield free, self.default, False

    def worst(self, among: Array) -> int:
        """The largest multiple of the tolerance; where that is zero, of the reference."""
        if len(among) > CHUNK:
            among = np.array([*map(self.worst, np.array_split(among, len(among) // CHUNK + 1))])
        (one, other), allowed = self.tokens(among), self.judge(among)[1]
        with np.errstate(all="ignore"):
            gap = np.abs(other["value"] - one["value"])
            keys = np.array([gap, gap / np.abs(one["value"]), gap / allowed])
        keys[:, np.maximum(one["kind"], other["kind"]) > FAULT] = -1  # a word has no distance
        return int(among[np.lexsort(-np.where(np.isnan(keys), np.inf, keys))[0]])
