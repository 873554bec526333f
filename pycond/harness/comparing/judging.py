"""Judges the values that have been paired."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pycond.core.arrays import Floats
from pycond.harness.comparing.align import Pairing
from pycond.harness.comparing.columns import Rule
from pycond.harness.comparing.outcome import Difference
from pycond.harness.comparing.patterns import constant_cause
from pycond.harness.comparing.tolerance import Tolerance, ulps_between
from pycond.harness.reading.printout import NOISY, Indices, Mask, Printout
from pycond.harness.reading.tokens import FAULT, GLUED, STAMP, WHOLE

_CHUNK, _MAX_PATTERN_COLUMNS = 1 << 15, 50
AGREES, COARSE, DATED, LEFT_OUT, WRONG = range(5)


@dataclass(frozen=True)
class Judgement:
    """What each pair of tokens comes to. `at` is always a place among the pairs."""

    reference: Printout
    candidate: Printout
    pairing: Pairing
    names: tuple[str, ...]
    default: Tolerance
    rules: dict[int, Rule]
    dates: bool  # whether dates and times of day count

    @cached_property
    def verdicts(self) -> Indices:
        """COARSE agrees only because the reference has one or two digits. DATED is a time stamp."""
        verdicts = np.zeros(len(self.pairing.ours), np.uint8)
        for start in range(0, len(verdicts), _CHUNK):
            verdicts[start : start + _CHUNK] = self._judge(slice(start, start + _CHUNK))[0]
        return verdicts

    @cached_property
    def wrong(self) -> Indices:
        return np.flatnonzero(self.verdicts == WRONG)

    @property
    def compared(self) -> int:
        tokens = self.reference.tokens
        values = ((tokens["kind"] <= GLUED) | (tokens["column"] > 0))[self.pairing.ours]
        return int(((values & (self.verdicts <= COARSE)) | (self.verdicts == WRONG)).sum())

    def lines(self, at: Indices) -> tuple[Indices, Indices]:
        ours, theirs = self.pairing.ours[at], self.pairing.theirs[at]
        return self.reference.line_of(ours), self.candidate.line_of(theirs)

    def faults(self) -> int:
        """How many lines this pairing finds fault with."""
        _, _, changed, missing, extra, _ = self.pairing
        lines = np.diff(self.lines(self.wrong)[0], prepend=-1)
        return int(np.count_nonzero(lines)) + len(changed[0]) + len(missing) + len(extra)

    def _judge(self, at: slice | Indices) -> tuple[Indices, Floats]:
        """The verdicts on these pairs, and the distance allowed to each."""
        ours, theirs = self.pairing.ours[at], self.pairing.theirs[at]
        one, other = self.reference.tokens.take(ours), self.candidate.tokens.take(theirs)
        expected, actual = one["value"], other["value"]
        verdicts, allowed = np.where(expected == actual, AGREES, WRONG), np.zeros(len(one))
        numeric = np.maximum(one["kind"], other["kind"]) <= WHOLE
        groups = [(one["column"] == column, rule) for column, rule in self.rules.items()]
        for group, rule in [*groups, (~np.isin(one["column"], [*self.rules]), self.default)]:
            if rule == "skip":
                verdicts[group] = LEFT_OUT
            elif len(open_ := np.flatnonzero(group & numeric & (expected != actual))):
                pair, unit = (expected[open_], actual[open_]), self.reference.units[ours[open_]]
                agrees, allowed[open_] = rule.judge(*pair, unit)
                verdicts[open_[agrees]] = AGREES
                size = np.abs(pair[0]) / 100
                if (few := agrees & (size < unit) & (one["kind"][open_] != WHOLE)).any():
                    third = np.where(size < unit / 10, unit / 100, unit / 10)
                    verdicts[open_[few & ~rule.judge(*pair, third)[0]]] = COARSE
        # Doubles cannot tell long whole numbers apart.
        long = (one["kind"] == WHOLE) & (other["kind"] == WHOLE) & (np.abs(expected) >= 2**53)
        for n in np.flatnonzero(long & (verdicts == AGREES) & (self.default == Tolerance())):
            if self.reference.token(ours[n])[-15:] != self.candidate.token(theirs[n])[-15:]:
                verdicts[n] = WRONG
        stamps = (one["kind"] == STAMP) & (other["kind"] == STAMP) & (not self.dates)
        verdicts[stamps & (verdicts == WRONG)] = DATED
        verdicts[one["power"] == NOISY] = LEFT_OUT
        return verdicts, allowed

    def _kinds(self, at: Indices) -> Indices:
        one, other = self.reference.tokens["kind"], self.candidate.tokens["kind"]
        return np.asarray(np.maximum(one[self.pairing.ours[at]], other[self.pairing.theirs[at]]))

    def _values(self, at: Indices) -> tuple[Floats, Floats]:
        one, other = self.reference.tokens["value"], self.candidate.tokens["value"]
        return one[self.pairing.ours[at]], other[self.pairing.theirs[at]]

    def worst(self, among: Indices) -> int:
        """The largest multiple of the tolerance; where that is zero, of the reference."""
        if len(among) > _CHUNK:
            among = np.array([*map(self.worst, np.array_split(among, len(among) // _CHUNK + 1))])
        expected, actual = self._values(among)
        with np.errstate(all="ignore"):
            gap = np.abs(actual - expected)
            keys = np.array([gap / self._judge(among)[1], gap / np.abs(expected), gap])
        left = np.arange(len(among))
        keys[:, self._kinds(among) > FAULT] = -1  # a word has no distance
        for key in np.where(np.isnan(keys), np.inf, keys):
            left = left[key[left] == key[left].max()]
        return int(among[left[0]])

    def column(self, column: int, named: bool = True) -> str:
        name = self.names[column - 1] if named and column <= len(self.names) else ""
        return f"column {column} ({name[:60]})" if name else f"column {column}"

    def place(self, line: int, other: int, detail: str, *shown: str) -> Difference:
        """A difference of text between two lines."""
        number, theirs = self.reference.lines["number"][line], self.candidate.lines["number"][other]
        where = f"{'line' if self.reference.printed else 'row'} {number}"
        if self.candidate.printed and (number != theirs or not self.reference.printed):
            where += f" (candidate line {theirs})"
        ours, other_text = (text if len(text) <= 80 else f"{text[:77]}..." for text in shown)
        return Difference(
            where=where + detail, reference_line=int(number), candidate_line=int(theirs),
            column=None, reference=ours, candidate=other_text, cause="text",
        )  # fmt: skip

    def difference(self, at: int) -> Difference:
        these, one, other = np.array([at]), self.reference, self.candidate
        ours, theirs, (kind,) = self.pairing.ours[at], self.pairing.theirs[at], self._kinds(these)
        ((line,), (partner,)), column = self.lines(these), int(one.tokens["column"][ours])
        # The names are those of the first table, and a printout may hold others.
        named = one.delimited or one.lines["count"][line] == len(self.names) or not one.names
        detail = self.column(column, named) if column else f"in the text {one.words(line)[:60]!r}"
        shown = map(repr if kind > FAULT else str, (one.token(ours), other.token(theirs)))
        found = replace(self.place(line, partner, f", {detail}", *shown), column=column or None)
        if kind > WHOLE:
            return found if kind > FAULT else replace(found, cause="not-a-number")
        (expected, actual), rule = self._values(these), self.rules.get(column, self.default)
        with np.errstate(all="ignore"):
            absolute, relative, ulps, allowed = (
                float(measure[0]) if np.isfinite(measure[0]) else None
                for measure in (
                    np.abs(actual - expected),
                    np.abs(actual / expected - 1),
                    ulps_between(expected, actual, rule != "skip" and rule.single),
                    self._judge(these)[1],
                )
            )
        return replace(
            found, cause="value", absolute=absolute, relative=relative, ulps=ulps, allowed=allowed
        )

    def patterns(self) -> tuple[str, ...]:
        """A constant factor or offset that explains every value, or a whole column."""

        def cause(group: Mask) -> str | None:
            at = np.flatnonzero(group & (self.verdicts != LEFT_OUT))
            at = at[:: len(at) // _CHUNK + 1]  # an even sample of a long output
            at = at[self._kinds(at) <= WHOLE]
            own = np.maximum(self._judge(at)[1], self.reference.units[self.pairing.ours[at]])
            noise = own, self.candidate.units[self.pairing.theirs[at]]
            return constant_cause(*self._values(at), noise)

        columns = self.reference.tokens["column"][self.pairing.ours]
        if overall := cause(columns >= 0):
            return (overall,)
        affected = np.flatnonzero(np.bincount(columns[self.wrong]))[:_MAX_PATTERN_COLUMNS].tolist()
        causes = {column: cause(columns == column) for column in affected if column}
        return tuple(f"in {self.column(c)}, {text}" for c, text in causes.items() if text)
