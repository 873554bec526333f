"""Judges what the two sides printed, wrote and returned."""

import filecmp
import re
from dataclasses import dataclass, field

import numpy as np

from pycond.core.display import counted
from pycond.harness.diverging.endings import judge_endings
from pycond.harness.diverging.flow import Array, Flow, Role, is_round
from pycond.harness.diverging.lining import Lining, labels_of
from pycond.harness.diverging.messages import other_message, printed_text
from pycond.harness.diverging.outputs import RETURNED, Output, raw_output
from pycond.harness.diverging.results import Judgement, Mismatch, Result, Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.selection import Changing, lined_up, paired, results_in
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.runs import PRINTED
from pycond.harness.tracing.sites import fold

_MOST_ALONE, _FEW = 20, 10
_MOST_SPELT = 1000  # of one output's mismatches: so many each of the first, worst and largest


@dataclass
class Judge:
    """`held` says of each place in the reference's pool whether the candidate holds that value.

    `found` gathers the judgement. `_unsteady` marks, in each output of the reference, the numbers
    that change from run to run, and `_only_held` counts those that the candidate holds unprinted.
    """

    reference: Witness
    candidate: Witness
    tolerance: Tolerance
    held: Array
    changing: tuple[Changing, Changing]
    found: Judgement = field(default_factory=Judgement)
    _unsteady: dict[Output, Array] = field(default_factory=dict)
    _only_held: int = 0

    def judge(self) -> Judgement:
        ours, theirs = self._outputs()
        pairs = [pair for pair in paired(ours, theirs) if not self._is_aside(*pair)]
        for one, other, lining in pairs:
            self._judge_pair(one, other, lining)
        unpaired = [one for one in ours if all(one is not pair[0] for pair in pairs)]
        for one in (each for each in unpaired if self._is_owed(each)):
            self.found.add(Mismatch(_result(self.reference, one, 0), None, key=one.name))
        self._judge_binary_files()
        if self.found.agreeing or self.found.differing or self.found.undecided:
            for one in (each for each in unpaired if not self._is_owed(each)):
                self._judge_unmatched(one, np.arange(len(one)))
        elif applies("final-values"):
            judge_endings(self.reference, self.candidate, self.tolerance, self.held, self.found)
        if message := other_message(self.reference, self.candidate):
            self.found.add(message)
        if self._only_held:
            self.found.notes.append(
                f"The candidate holds {counted(self._only_held, 'result')} of the reference, but "
                "was not seen to print or return them."
            )
        return self.found

    def _outputs(self) -> tuple[list[Output], list[Output]]:
        """A saved trace has only the values that were written, and not their files."""
        sides = self.reference, self.candidate
        live = all(side.run for side in sides)
        if self.reference.names.naming.only and not live:
            return [], []
        chosen: tuple[list[Output], list[Output]] = [], []
        for side, changing, own in zip(sides, self.changing, chosen, strict=True):
            elided = side.recording.complete and any(each.is_elided() for each in side.outputs)
            as_text = (live or len(side.outputs) == 1) and not elided
            for output in side.outputs if as_text else [side.recorded_output]:
                results, self._unsteady[results] = results_in(output, side, changing)
                own += [results] if len(results) else []
        return chosen

    def _is_aside(self, one: Output, other: Output, lining: Lining) -> bool:
        """Beside a long output, the candidate prints a few values that the reference only holds."""
        if lining.alike or len(other) * _FEW > len(one) or any(labels_of(one, other)[1]):
            return False
        distance = self.reference.pool.nearest(other.value)[1]
        allowed = (
            self.tolerance.around(other.value, self.reference.is_single(other)) + other.unit / 2
        )
        return bool(((distance <= allowed) & ~is_round(other.value)).all())

    def _is_owed(self, one: Output) -> bool:
        """A file of the same name must not be empty, and a function must return its result."""
        run = self.candidate.run
        if not (run and self.candidate.finished and applies("missing-rows")):
            return False
        if one.name == RETURNED:
            return run is self.candidate.recorded_run and not self.candidate.outputs
        binary = one.name in self.candidate.binary_files
        return one.name != PRINTED and one.name in run.outputs and not binary

    def _judge_pair(self, one: Output, other: Output, lining: Lining) -> None:
        ours, theirs, _ = lining
        single = self.reference.is_single(one)[ours]
        expected, actual = one.value[ours], other.value[theirs]
        units = one.unit[ours], other.unit[theirs] * (single | ~self._is_float32(other)[theirs])
        allowed = self.tolerance.printed(expected, single, units)
        if self.tolerance.rtol is None and self.tolerance.atol is None:
            allowed[one.whole[ours] & other.whole[theirs] & (units[0] + units[1] == 0)] = 0
        with np.errstate(all="ignore"):
            distance = np.abs(expected - actual + (one.rest[ours] - other.rest[theirs]))
            agrees = (distance <= allowed) | ((expected == actual) & np.isinf(expected))
            excess = np.nan_to_num(distance / allowed, nan=np.inf)
        unfit = self._unfit(one, ours, np.isnan(actual)) | self._is_ignored(one, ours)
        apart = self._echoes(one, other, lining, ~agrees & ~unfit)
        self.found.agreeing += int(np.count_nonzero(agrees & ~unfit))
        wrong = np.flatnonzero(~agrees & ~unfit & ~apart)
        wrong = wrong[np.argsort(ours[wrong])]
        self.found.differing += len(wrong)
        sizes = excess[wrong], np.nan_to_num(distance[wrong], nan=np.inf)
        worst = np.concatenate([np.argsort(-each, kind="stable")[:_MOST_SPELT] for each in sizes])
        scale = float(np.abs(np.nan_to_num(expected[~one.whole[ours]], posinf=0)).max(initial=0))
        for at in wrong[np.union1d(np.arange(min(len(wrong), _MOST_SPELT)), worst)]:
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
        unsteady = self._unsteady.get(one, np.zeros(len(one), bool))[ours]
        if unsteady.any():
            self.found.undecided = True
            self.found.warnings.append(
                "The reference gives other numbers in each run, first at "
                f"{one.place(ours[unsteady][0])}. Fix its random seed, or set its variables."
            )
        lacking = np.flatnonzero(np.isnan(one.value[ours]))
        stars = np.zeros(len(ours), bool)
        stars[lacking] = ["*" in one.spelt(at) for at in ours[lacking]]
        unfit = stars | (np.isnan(one.value[ours]) & theirs_nan)
        if unfit.any():
            self.found.undecided |= bool((unfit & ~stars).any())
            self.found.warnings.append(
                f"{counted(int(unfit.sum()), 'result')} of the reference could not be compared, "
                f"being NaN or too wide for the format, first at {one.place(ours[unfit][0])}."
            )
        return unfit | unsteady

    def _is_ignored(self, one: Output, ours: Array) -> Array:
        side, ignored = self.reference, np.zeros(len(ours), bool)
        names = set(map(fold, side.names.naming.ignored))
        for at in range(len(ours)) if names else ():
            node = side.node_of(one, ours[at])
            ignored[at] = node is not None and side.names.is_ignored(side.flow.site_of(node))
            ignored[at] |= not names.isdisjoint(one.words(ours[at]))
        return ignored

    def _echoes(self, one: Output, other: Output, lining: Lining, wrong: Array) -> Array:
        """Chance pairs: under other words, the candidate only shows one of its inputs."""
        apart, flow = np.zeros(len(wrong), bool), self.candidate.flow
        for at in np.flatnonzero(wrong & (len(one) != len(other)))[:_MOST_SPELT]:
            words = set(one.words(lining.ours[at])), set(other.words(lining.theirs[at]))
            node = self.candidate.node_of(other, lining.theirs[at])
            if all(words) and not words[0] & words[1] and node is not None:
                apart[at] = not _is_computed(flow, node)
        return apart

    def _judge_leftovers(self, one: Output, other: Output, lining: Lining) -> None:
        """A run that was cut short has simply not come to them."""
        if len(lining.ours) == len(one) == len(other):
            return
        labels, alone = labels_of(one, other), []
        sides = (self.reference, one, lining.ours), (self.candidate, other, lining.theirs)
        for (side, output, done), opposite, own in zip(
            sides, (self.candidate, self.reference), labels, strict=True
        ):
            left = np.setdiff1d(np.arange(len(output)), done)
            if not len(left) or not opposite.finished:
                continue
            owed = _of_same_table(side, output, left, done, own)
            if side is self.reference and one.name == other.name == RETURNED:
                owed |= [not one.words(at) for at in left]
            if (owed := owed & applies("missing-rows")).any():
                lone = _result(side, output, left[owed][0])
                key = output.name, side is self.reference
                both = (lone, None) if key[1] else (None, lone)
                self.found.add(Mismatch(both[0], both[1], key=key))
            if side is self.reference:
                self._judge_unmatched(output, left[~owed])
            alone.append(
                [at for at in left[~owed][:_MOST_ALONE] if _is_lone_result(side, output, at)]
            )
        # Each prints a result that the other does not, so the one was meant to be the other.
        if len(alone) == 2 and all(alone):
            results = (
                _result(self.reference, one, alone[0][0]),
                _result(self.candidate, other, alone[1][0]),
            )
            if (
                not abs(results[0].value - results[1].value)
                <= one.unit[alone[0][0]] + other.unit[alone[1][0]]
            ):
                self.found.add(Mismatch(*results, key=(other.name, other.token[alone[1][0]])))

    def _judge_unmatched(self, one: Output, at: Array) -> None:
        """The candidate need not print all that the reference prints, but must work it out."""
        at = at[np.isfinite(one.value[at]) & ~self._is_ignored(one, at)]
        if not len(at) or not self.candidate.finished or not applies("held-results"):
            return
        some = one.taking(at)
        nodes = self.reference.written_node(some.value, some.unit)
        allowed = self.tolerance.around(some.value, self.reference.is_single(some)) + some.unit / 2
        holds = self.candidate.pool.nearest(some.value)[1] <= allowed * 1.000001
        holds |= (nodes >= 0) & self.held[np.append(self.reference.pool.of_node, 0)[nodes]]
        lacking = ~holds & ~is_round(some.value) & (some.value % 1 != 0)
        for each in np.flatnonzero(~holds & ~lacking)[:_MOST_ALONE]:
            lacking[each] = _is_lone_result(self.reference, one, at[each])
        if lacking.any() and not self.candidate.flow.whole:
            self.found.needs_whole_run = self.found.undecided = True
            lacking[:] = False
        if empty := set(re.findall(r"(\w+)\W+none\b", printed_text(self.candidate).lower())):
            lacking[:_MOST_SPELT] |= [not empty.isdisjoint(one.words(n)) for n in at[:_MOST_SPELT]]
        self.found.agreeing += int(np.count_nonzero(holds & ~lacking))
        self._only_held += int(np.count_nonzero(holds & ~lacking))
        if lacking.any():
            self.found.add(
                Mismatch(_result(self.reference, one, at[lacking][0]), None, key=one.name)
            )
        elif not holds.all():
            self.found.warnings.append(
                f"The candidate does not print {counted(int((~holds).sum()), 'number')} of the "
                f"reference, nor was it seen to hold them. The first is {one.place(at[~holds][0])}."
            )

    def _judge_binary_files(self) -> None:
        """Unequal bytes prove nothing, so the values that were written are then looked at."""
        sides, theirs = (self.reference, self.candidate), self.candidate.binary_files
        ours = self.reference.binary_files
        same = {
            name for name in ours.keys() & theirs if filecmp.cmp(ours[name], theirs[name], False)
        }
        self.found.agreeing += len(same)
        if not (unread := sorted(ours.keys() - same)):
            return
        if all(side.outline.language == "Fortran" for side in sides) and theirs:
            if all(side.recording.complete for side in sides):
                self._judge_pair(*lined_up(*(side.recorded_output for side in sides)))
            else:
                self.found.needs_whole_run = self.found.undecided = True
        elif shared := sorted(theirs.keys() & unread):
            for name in shared:
                one, other = (
                    raw_output(name, side.binary_files[name], side.flow.single_share > 0.5)
                    for side in sides
                )
                if one and other and len(one) == len(other):
                    self._judge_pair(*lined_up(one, other))
                    continue
                self.found.undecided = True
                self.found.warnings.append(
                    f"{name} is not text, and the two sides do not write the same bytes. Keep the "
                    "files with --keep, and read them with pycond compare --unformatted."
                )
        elif self.found.agreeing:
            judge_endings(*sides, self.tolerance, self.held, self.found)


def _result(side: Witness, output: Output, at: int) -> Result:
    node = side.node_of(output, at)
    return Result(float(output.value[at]), output.spelt(at), output.place(at), node)


def _is_computed(flow: Flow, node: int) -> bool:
    """Not an input or a constant that is only passed on."""
    made = [each for each in flow.region(node, lambda _: False, 20) if flow.parents(each)]
    worked = (
        "written" in flow.site_of(node).traits and not flow.name[node] and flow.site_of(node).reads
    )
    return bool(worked) or not all(flow.is_copy(n) and flow.role[n] != Role.STEP for n in made)


def _is_lone_result(side: Witness, output: Output, at: int) -> bool:
    """Whether a number was worked out, and is no part of a table."""
    if len(np.unique(output.line[output.shape == output.shape[at]])) > 1:
        return False
    node = side.node_of(output, at)
    return node is not None and _is_computed(side.flow, node)


def _of_same_table(
    side: Witness, output: Output, left: Array, done: Array, labels: list[str]
) -> Array:
    """Which numbers left over have a line, an item or a label like those that were paired."""
    shapes, lines = np.unique(np.stack([output.shape[done], output.line[done]]), axis=1)
    shapes, counts = np.unique(shapes, return_counts=True)
    by_line = np.isin(output.shape[left], shapes[counts > 1]) & ~np.isin(output.line[left], lines)
    low, high = side.written_range(output.value, output.unit)
    nodes = side.written_node(output.value, output.unit)
    sites = np.where(high - low == 1, np.append(side.flow.site, -1)[nodes], -1)
    known = (sites[left] >= 0) & (sites[done] >= 0).any()
    named = np.array([*labels, *[""] * (len(output) - len(labels))])
    # A second number under a paired label must at least repeat the first.
    again = (
        (named[left] != "") & np.isin(named[left], named[done]) & ~np.isin(output.line[left], lines)
    )
    again &= ~np.isin(output.value[left], output.value[done]) & (len(left) < 3)
    return np.where(known, np.isin(sites[left], sites[done]), by_line) | again
