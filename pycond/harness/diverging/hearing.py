"""Runs the two sides as often, and records them as far, as the verdict needs."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from pycond.core.errors import InputError
from pycond.core.trace_limits import TRACE_DETAIL
from pycond.harness.diverging.inquiry import Inquiry
from pycond.harness.diverging.names import Naming
from pycond.harness.diverging.outputs import outputs_of
from pycond.harness.diverging.pairing import Pairing
from pycond.harness.diverging.results import Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.selection import Changing
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.programs import Function, Program, Saved
from pycond.harness.tracing.recording import Recording
from pycond.harness.tracing.runs import Run
from pycond.harness.tracing.slots import Depth, Mark

FIRST_DETAIL = 120_000  # operations: enough for most programs, and about a second's work

Made = TypeVar("Made")


class Hearing:
    """`runs` are the plain runs, made once. A recording is made again only to go deeper."""

    def __init__(
        self, programs: tuple[Program, Program], naming: Naming, tolerance: Tolerance, limit: int
    ) -> None:
        self._programs, self._naming, self._tolerance, self._limit = (
            programs,
            naming,
            tolerance,
            limit,
        )
        # A function changes the working folder of the whole process.
        self._threads = 1 if any(isinstance(each, Function) for each in programs) else 2
        self._recorded: dict[Program, tuple[Depth, tuple[Recording, Run | None]]] = {}
        self._numbers = {"": 0}  # of the names, which must stay the same from inquiry to inquiry
        _together([job for program in programs for job in program.prepare()], 2)
        self.runs = _together([partial(_plain_run, each) for each in programs], self._threads)

    def as_built(self) -> Inquiry:
        """The inquiry into the programs as the user built them."""
        self._depth = Depth(self._limit, FIRST_DETAIL, Mark.BRIEF)
        inquiry = self._inquiry(self._programs, self.runs, ({}, {}))
        if inquiry.judgement.differing or not _is_faithful(inquiry):
            sides = zip(self._programs, (inquiry.reference, inquiry.candidate), strict=True)
            ours, theirs = _together([partial(_changing, *side) for side in sides], self._threads)
            inquiry = inquiry.knowing((ours, theirs))
        whole_run = inquiry.judgement.needs_whole_run
        if not inquiry.is_whole and (whole_run or inquiry.wrong):
            self._depth = Depth(self._limit, TRACE_DETAIL, Mark.FULL if whole_run else Mark.BRIEF)
            changing, inquiry = inquiry.changing, None  # type: ignore[assignment]
            inquiry = self._inquiry(self._programs, self.runs, changing)
        return inquiry

    def promoted(self, built: Inquiry) -> Inquiry | None:
        """The same with the reference in double precision, if that has any use and is sound."""
        narrow = built.reference.flow.coarse.any() and built.candidate.flow.single_share < 0.5
        if built.reference.flow.single_share > 0.5 or not built.is_whole:
            doubtful = bool(built.judgement.differing or built.faults)
        else:  # it would only sharpen the blame, which is not worth a second long analysis
            doubtful = len(built.reference.flow) < 3 * FIRST_DETAIL and bool(
                built.wrong or built.faults
            )
        if not (narrow and doubtful and applies("promotion")) or self._tolerance.ulp is not None:
            return None
        try:
            if not (program := self._programs[0].promoted()):
                return None
            _together(program.prepare(), 2)
            runs = _plain_run(program), self.runs[1]
            inquiry = self._inquiry((program, self._programs[1]), runs, built.changing)
            single = built.reference.flow.single_share > 0.5
            single &= all(each.single or not each.allowed for each in built.judgement.mismatches)
            reference = replace(inquiry.reference, promoted=single)
            inquiry = replace(inquiry, reference=reference, candidate=built.candidate)
        except InputError:  # it does not build so
            return None
        if not inquiry.reference.finished and built.reference.finished:
            return None
        # Wider reals can break EQUIVALENCE, Hollerith text and unformatted input.
        if not inquiry.judgement.agreeing + inquiry.judgement.differing:
            return None
        return (
            inquiry if not inquiry.wrong or _pairs_as_well(inquiry.pairing, built.pairing) else None
        )

    def _inquiry(
        self, programs: Sequence[Program], runs: Sequence[Run | None], changing: Any
    ) -> Inquiry:
        made = _together([partial(self._record, each) for each in programs], self._threads)
        names = self._naming.sides(made[0][0]._outline, made[1][0]._outline, self._numbers)
        ours, theirs = (
            Witness(recording, own, run or recorded_run, recorded_run)
            for (recording, recorded_run), own, run in zip(made, names, runs, strict=True)
        )
        return Inquiry(ours, theirs, self._tolerance, changing)

    def _record(self, program: Program) -> tuple[Recording, Run | None]:
        if isinstance(program, Saved):
            return program.recording, None
        depth = self._depth if program.runs_plainly else Depth(self._limit, TRACE_DETAIL, Mark.FULL)
        if program not in self._recorded or self._recorded[program][0] != depth:
            self._recorded[program] = depth, program.record(depth)
        return self._recorded[program][1]


def _is_faithful(inquiry: Inquiry) -> bool:
    sides = inquiry.reference, inquiry.candidate
    return all(side.is_faithful(own) for side, own in zip(sides, inquiry.changing, strict=True))


def _plain_run(program: Program) -> Run | None:
    return program.run() if program.runs_plainly else None


def _changing(program: Program, side: Witness) -> Changing:
    """A second run shows which numbers are clocks, or accidents."""
    worthwhile = side.outline.clocks or side.outline.language == "Fortran"
    if not (program.runs_plainly and side.finished and worthwhile):
        return {}
    again = {output.name: output.value for output in outputs_of(program.run(), side.outline)[0]}
    return {
        output.name: (values != output.value) & ~np.isnan(output.value)
        for output in side.outputs
        if len(values := again.get(output.name, ())) == len(output)
    }


def _pairs_as_well(promoted: Pairing, built: Pairing) -> bool:
    """It does not if the candidate itself imitates the reference's single precision."""
    enough = promoted.paired.sum() >= 0.7 * built.paired.sum()
    return bool(enough) and len(promoted.residuals) <= 2 * len(built.residuals) + 20


def _together(jobs: Sequence[Callable[[], Made]], threads: int) -> list[Made]:
    """Nothing is waited for after an error, since leaving the workspace ends what still runs."""
    if threads == 1:
        return [job() for job in jobs]
    pool = ThreadPoolExecutor(threads)
    try:
        return [future.result() for future in list(map(pool.submit, jobs))]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
