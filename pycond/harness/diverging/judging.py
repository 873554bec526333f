"""Judges what the two sides printed, wrote and returned."""

import filecmp
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from pycond.core.display import counted
from pycond.harness.diverging.endings import judge_endings
from pycond.harness.diverging.flow import Array, is_round
from pycond.harness.diverging.lining import Lining, line_up
from pycond.harness.diverging.outputs import Output
from pycond.harness.diverging.results import Judgement, Mismatch, Result, Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.runs import PRINTED
from pycond.harness.tracing.sites import fold, words_of

# For each output, which of its numbers changed in a second run.
Changing = Mapping[str, Array]

_MOST_SPELT = 2000  # mismatches of one output: half the first, and half the worst
_ALIKE = 1e-3  # two numbers this near are the same result, right or wrong, when lining up
_TIMING = re.compile(r"(?i)\b(cpu|elapsed|wall|run ?time|took|timing|execution)")
_TIME = re.compile(r"(?i)\b(time|sec(ond)?s?|ms)\b")
_MOST_WORDED, _MOST_RENAMED = 20_000, 12
_MOST_TEXT = 2**20


@dataclass
class Judge:
    """`held` says of each place in the reference's pool whether the candidate holds that value."""

    reference: Witness
    candidate: Witness
    tolerance: Tolerance
    held: Array
    changing: tuple[Changing, Changing]
    found: Judgement = field(default_factory=Judgement)

    def judge(self) -> Judgement:
        ours, theirs = self._outputs()
        pairs = _paired(ours, theirs)
        for one, other, lining in pairs:
            self._judge_pair(one, other, lining)
        self._judge_binary_files()
        if self.found.agreeing or self.found.differing or self.found.undecided:
            for one in ours:
                if all(one is not pair[0] for pair in pairs):
                    self._judge_unmatched(one, np.arange(len(one)))
        elif applies("final-values"):
            judge_endings(self.reference, self.candidate, self.tolerance, self.held, self.found)
        if applies("messages"):
            self._judge_messages()
        return self.found

    def _outputs(self) -> tuple[list[Output], list[Output]]:
        """A saved trace has only the values that were written, and not their files."""
        sides = self.reference, self.candidate
        live = all(side.run for side in sides)
        if self.reference.names.naming.only and not live:
            return [], []
        ours, theirs = (
            side.outputs if live or len(side.outputs) == 1 else [side.recorded_output]
            for side in sides
        )
        ours = [self._results(one, self.reference, self.changing[0]) for one in ours]
        theirs = [self._results(other, self.candidate, self.changing[1]) for other in theirs]
        return [each for each in ours if len(each)], [each for each in theirs if len(each)]

    def _results(self, output: Output, side: Witness, changing: Changing) -> Output:
        """Without the numbers that are only text, or tell the time."""
        nodes = side.written_node(output.value, output.unit)
        kept = np.ones(len(output), bool)
        worded = np.flatnonzero(output.shape >> 20)[:_MOST_WORDED]
        if applies("quoted-numbers"):
            for at in worded[nodes[worded] < 0]:
                kept[at] = output.spelt(at).lstrip("+-") not in side.outline.quoted
        if side.outline.clock and applies("clocks"):
            changed = changing.get(output.name, np.zeros(len(output), bool))
            kept &= ~changed if side is self.reference else kept
            for at in worded:
                text = output.text(at)
                kept[at] &= not (_TIMING.search(text) or (changed[at] and _TIME.search(text)))
        return output.taking(kept)

    def _judge_pair(self, one: Output, other: Output, lining: Lining) -> None:
        ours, theirs, _ = lining
        single = self.reference.is_single(one)[ours]
        expected, actual = one.value[ours], other.value[theirs]
        units = one.unit[ours], other.unit[theirs] * (single | ~self._is_float32(other)[theirs])
        allowed = self.tolerance.printed(expected, single, units)
        with np.errstate(all="ignore"):
            distance = np.abs(expected - actual + (one.rest[ours] - other.rest[theirs]))
            exact = (one.unit[ours] == 0) & (np.abs(expected) > 2**53) & ~single
            allowed[exact & ((one.rest[ours] != 0) | (other.rest[theirs] != 0))] = 0
            agrees = (distance <= allowed) | ((expected == actual) & np.isinf(expected))
        unfit = self._unfit(one, ours, np.isnan(actual)) | self._is_ignored(one, ours)
        apart = self._about_other_things(one, other, lining, ~agrees & ~unfit)
        self.found.agreeing += int(np.count_nonzero(agrees & ~unfit))
        wrong = np.flatnonzero(~agrees & ~unfit & ~apart)
        wrong = wrong[np.argsort(ours[wrong])]
        self.found.differing += len(wrong)
        with np.errstate(all="ignore"):
            excess = np.nan_to_num(distance[wrong] / allowed[wrong], nan=np.inf)
        worst = np.argsort(-excess, kind="stable")[: _MOST_SPELT // 2]
        scale = float(np.abs(np.nan_to_num(expected[one.unit[ours] > 0], posinf=0)).max(initial=0))
        for at in wrong[np.union1d(np.arange(min(len(wrong), _MOST_SPELT // 2)), worst)]:
            sides = (
                _result(self.reference, one, ours[at]),
                _result(self.candidate, other, theirs[at]),
            )
            key = other.name, other.token[theirs[at]]
            self.found.mismatches.append(Mismatch(*sides, allowed[at], single[at], key, scale))
        self._judge_leftovers(one, other, Lining(ours[~apart], theirs[~apart], lining.alike))

    def _is_float32(self, output: Output) -> Array:
        """NumPy prints one with few digits, but it is the value that is short, not the format."""
        flow, nodes = self.candidate.flow, self.candidate.written_node(output.value, output.unit)
        with np.errstate(over="ignore"):
            whole = output.value.astype(np.float32) == np.append(flow.value, np.nan)[nodes]
        return whole & np.append(flow.coarse, False)[nodes] & (flow.outline.language == "Python")

    def _unfit(self, one: Output, ours: Array, theirs_nan: Array) -> Array:
        """Numbers of the reference that nothing can be held to."""
        changing = self.changing[0].get(one.name)
        unsteady = np.zeros(len(ours), bool)
        if changing is not None and not self.reference.outline.clock:
            unsteady = changing[np.searchsorted(self._tokens(one.name), one.token[ours])]
        if unsteady.any():
            self.found.undecided = True
            self.found.warnings.append(
                f"The reference gives other numbers in each run, first at "
                f"{one.place(ours[unsteady][0])}. Fix its random seed, or set its variables."
            )
        lacking = np.isnan(one.value[ours])
        stars = np.array(
            [lacking[at] and "*" in one.spelt(ours[at]) for at in np.flatnonzero(lacking)], bool
        )
        unfit = lacking & theirs_nan
        unfit[np.flatnonzero(lacking)[stars]] = True
        if unfit.any():
            self.found.undecided |= not stars.all()
            self.found.warnings.append(
                f"{counted(int(unfit.sum()), 'result')} of the reference could not be compared, "
                f"being NaN or too wide for the format, first at {one.place(ours[unfit][0])}."
            )
        return unfit | unsteady

    def _tokens(self, name: str) -> Array:
        return next(output.token for output in self.reference.outputs if output.name == name)

    def _is_ignored(self, one: Output, ours: Array) -> Array:
        side, ignored = self.reference, np.zeros(len(ours), bool)
        for at in range(len(ours)) if side.names.naming.ignored else ():
            node = side.node_of(one, ours[at])
            ignored[at] = node is not None and side.names.is_ignored(side.flow.site_of(node))
            ignored[at] |= one.label(ours[at]) in map(fold, side.names.naming.ignored)
        return ignored

    def _about_other_things(
        self, one: Output, other: Output, lining: Lining, wrong: Array
    ) -> Array:
        """Pairs that only happen to stand in the same place, in lines with no word in common."""
        apart = np.zeros(len(wrong), bool)
        if len(one) != len(other) and applies("held-results"):
            for at in np.flatnonzero(wrong)[:_MOST_SPELT]:
                ours, theirs = lining.ours[at], lining.theirs[at]
                words = [set(words_of(x).split()) for x in (one.text(ours), other.text(theirs))]
                own = self._holds(self.reference, other.taking([theirs]))[0]
                whole = other.value[theirs] % 1 == 0
                apart[at] = all(words) and not words[0] & words[1] and (own or whole)
        return apart

    def _judge_leftovers(self, one: Output, other: Output, lining: Lining) -> None:
        """A run that was cut short has simply not come to them."""
        sides = (self.reference, one, lining.ours), (self.candidate, other, lining.theirs)
        for (side, output, paired), opposite in zip(
            sides, (self.candidate, self.reference), strict=True
        ):
            left = np.setdiff1d(np.arange(len(output)), paired)
            if not len(left) or not opposite.finished:
                continue
            of_table = _of_same_table(side, output, left, paired) & applies("missing-rows")
            if of_table.any():
                lone = _result(side, output, left[of_table][0])
                key = output.name, side is self.reference
                self.found.add(Mismatch(*((lone, None) if key[1] else (None, lone)), key=key))
            if side is self.reference:
                self._judge_unmatched(output, left[~of_table])

    def _judge_unmatched(self, one: Output, at: Array) -> None:
        """The candidate need not print all that the reference prints, but must work it out."""
        at = at[np.isfinite(one.value[at]) & ~self._is_ignored(one, at)]
        if not len(at) or not self.candidate.finished or not applies("held-results"):
            return
        some = one.taking(at)
        nodes = self.reference.written_node(some.value, some.unit)
        holds = self._holds(self.candidate, some)
        holds |= (nodes >= 0) & self.held[np.append(self.reference.pool.of_node, 0)[nodes]]
        self.found.agreeing += int(np.count_nonzero(holds))
        lacking = at[~holds & ~is_round(some.value) & (some.value % 1 != 0)]
        if len(lacking) and not self.candidate.flow.whole:
            self.found.needs_whole_run = self.found.undecided = True
        elif len(lacking):
            self.found.add(Mismatch(_result(self.reference, one, lacking[0]), None, key=one.name))
        if not holds.all():
            self.found.warnings.append(
                f"The candidate does not print {counted(int((~holds).sum()), 'number')} of the "
                f"reference, nor was it seen to hold them. The first is {one.place(at[~holds][0])}."
            )

    def _holds(self, side: Witness, output: Output) -> Array:
        single = self.reference.is_single(output)
        allowed = self.tolerance.around(output.value, single) + output.unit * 0.500001
        return side.pool.nearest(output.value)[1] <= allowed

    def _judge_binary_files(self) -> None:
        """Unequal bytes prove nothing, so the values that were written are then looked at."""
        theirs = self.candidate.binary_files
        unread = []
        for name, path in self.reference.binary_files.items():
            same = name in theirs and filecmp.cmp(path, theirs[name], shallow=False)
            self.found.agreeing += same
            unread += [] if same else [name]
        if unread and self.found.agreeing:
            self.found.notes.append(
                f"{unread[0]} is not text, so its values were compared as recorded."
            )
            judge_endings(self.reference, self.candidate, self.tolerance, self.held, self.found)

    def _judge_messages(self) -> None:
        sides = self.reference, self.candidate
        if not all(side.run and side.finished for side in sides):
            return
        known = self.reference.outline.phrases & self.candidate.outline.phrases
        printed = [_phrases_in(side, known) for side in sides]
        if (ours := printed[0] - printed[1]) and (theirs := printed[1] - printed[0]):
            said = (Result(np.nan, repr(max(each, key=len)), PRINTED) for each in (ours, theirs))
            self.found.add(Mismatch(*said, key="message"))


def _phrases_in(side: Witness, known: set[str]) -> set[str]:
    assert side.run
    with side.run.outputs[PRINTED].open(errors="replace") as file:
        text = f" {words_of(file.read(_MOST_TEXT))} "
    return {phrase for phrase in known if f" {phrase} " in text}


def _result(side: Witness, output: Output, at: int) -> Result:
    node = side.node_of(output, at)
    return Result(
        float(output.value[at]), output.spelt(at), output.place(at), node, output.text(at)
    )


def _of_same_table(side: Witness, output: Output, left: Array, paired: Array) -> Array:
    """Which of the numbers left over come from a line or an item like those that were paired."""
    shapes, lines = np.unique(np.stack([output.shape[paired], output.line[paired]]), axis=1)
    repeated = [
        shape for shape, n in zip(*np.unique(shapes, return_counts=True), strict=True) if n > 1
    ]
    by_line = np.isin(output.shape[left], repeated) & ~np.isin(output.line[left], lines)
    low, high = side.written_range(output.value, output.unit)
    nodes = side.written_node(output.value, output.unit)
    sites = np.where(high - low == 1, np.append(side.flow.site, -1)[nodes], -1)
    known = (sites[left] >= 0) & (sites[paired] >= 0).any()
    return np.where(known, np.isin(sites[left], sites[paired]), by_line)


def _paired(ours: list[Output], theirs: list[Output]) -> list[tuple[Output, Output, Lining]]:
    """Files go by their names. The rest, and what is printed, go by their contents."""
    named = {other.name: other for other in theirs if other.name != PRINTED}
    pairs = [_lined_up(one, named[one.name]) for one in ours if one.name in named]
    left, right = (
        [each for each in side if all(each not in pair for pair in pairs)][:_MOST_RENAMED]
        for side in (ours, theirs)
    )
    options = [
        _lined_up(one, other)
        for one in left
        for other in right
        if one.name == other.name or applies("renamed-files")
    ]
    for one, other, lining in sorted(options, key=_likeness, reverse=True):
        free = all(one not in pair and other not in pair for pair in pairs)
        plausible = one.name == other.name or len(one) == len(other) or len(options) == 1
        if free and (plausible or 2 * lining.alike > min(len(one), len(other))):
            pairs.append((one, other, lining))
    return sorted(pairs, key=lambda pair: ours.index(pair[0]))


def _lined_up(one: Output, other: Output) -> tuple[Output, Output, Lining]:
    return one, other, line_up(one, other, partial(_alike, one, other))


def _likeness(option: tuple[Output, Output, Lining]) -> tuple[float, bool]:
    one, other, lining = option
    same_name = one.name == other.name
    return lining.alike / max(len(one), len(other)) + same_name / 2, len(one) == len(other)


def _alike(one: Output, other: Output, ours: Array, theirs: Array) -> Array:
    a, b = one.value[ours], other.value[theirs]
    with np.errstate(invalid="ignore"):
        near = np.abs(a - b) <= _ALIKE * np.abs(a) + np.maximum(one.unit[ours], other.unit[theirs])
    return near | (a == b) | (np.isnan(a) & np.isnan(b))
