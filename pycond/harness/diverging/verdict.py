"""Decides the verdict from the inquiries, and writes the report."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pycond.core.display import counted
from pycond.harness.diverging.blame import Finding
from pycond.harness.diverging.findings import DivergenceReport, FirstDifference, WrongResult
from pycond.harness.diverging.flow import Role
from pycond.harness.diverging.hearing import FIRST_DETAIL
from pycond.harness.diverging.inquiry import Inquiry
from pycond.harness.diverging.occurrences import described
from pycond.harness.diverging.pairing import Cause
from pycond.harness.diverging.results import Mismatch
from pycond.harness.diverging.witness import Witness

_ROLES = "reference", "candidate"
_MOST_OTHERS = 6
_WORTH_A_WORD = 1e-11  # relative
_ROUGH = 1e-3  # a result that single precision has moved by more deserves a warning


@dataclass
class _Ruling:
    """Each finding comes with the inquiry whose nodes it names. `findings` make the verdict."""

    wrong: list[Mismatch] = field(default_factory=list)
    findings: list[tuple[Finding, Inquiry]] = field(default_factory=list)
    asides: list[tuple[Finding, Inquiry]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def find(self, findings: list[Finding], inquiry: Inquiry) -> None:
        self.findings += [(each, inquiry) for each in findings]


def report(built: Inquiry, promoted: Inquiry | None) -> DivergenceReport:
    sharpest, judgement = promoted or built, built.judgement
    ruling = _rule(built, sharpest)
    sides = built.reference, built.candidate
    finished = all(side.finished for side in sides)
    if not finished and not ruling.wrong and not any(side.finished for side in sides):
        ruling.asides, ruling.findings = ruling.findings + ruling.asides, []
    status: Any = "agrees" if judgement.agreeing + judgement.differing else "nothing-compared"
    status = "incomplete" if judgement.undecided or not finished else status
    status = "diverges" if ruling.wrong or ruling.findings else status
    asides = (described(*each) for each in ruling.asides)
    found = [described(*each) for each in ruling.findings]
    found += [each for each in asides if each.relative is None or each.relative > _WORTH_A_WORD]
    places = [_place_of(each) for each in found]
    found = [each for at, each in enumerate(found) if places[at] not in places[:at]]
    first = found.pop(0) if ruling.findings else None
    return DivergenceReport(
        status,
        _compared(*(ruling.findings[0] if first else (None, sharpest))),
        first,
        _unmatched(*sides),
        (
            *(told for side in sides for told in _troubles(side)),
            *judgement.warnings,
            *ruling.warnings,
        ),
        (*ruling.notes, *judgement.notes),
        (sides[0].outline.language, sides[1].outline.language),
        results=judgement.agreeing + judgement.differing,
        coverage=sharpest.coverage,
        others=tuple(found[:_MOST_OTHERS]),
        wrong=_wrong_result(ruling.wrong, built) if ruling.wrong else None,
    )


def _place_of(difference: FirstDifference) -> tuple[str, int]:
    """One line is listed once, however many of the other side's it is paired with."""
    own = difference.candidate if difference.kind in ("value", "path") else difference.reference
    side = (
        own
        if own.file
        else difference.reference
        if difference.reference.file
        else difference.candidate
    )
    return side.file, side.line


def _rule(built: Inquiry, sharpest: Inquiry) -> _Ruling:
    ruling, mismatches = _Ruling(), built.judgement.mismatches
    ruling.find(built.unset(), built)
    if mismatches and sharpest.wrong:
        wrong = sharpest.explained_by(sharpest.faults[0]) if sharpest.faults else sharpest.wrong
        keys = {mismatch.key for mismatch in wrong}
        ruling.wrong = [each for each in mismatches if each.key in keys] or mismatches
        ruling.find(sharpest.faults[:1], sharpest)
        ruling.asides += [
            (each, built) for each in built.constants()[:2] if not mismatches[0].single
        ]
    else:
        ruling.find([] if sharpest.wrong else sharpest.faults[:1], sharpest)
        if mismatches:
            _rule_on_precision(ruling, built, sharpest)
        elif built.tolerance.ulp is not None:
            ruling.find([found] if (found := built.beyond_ulps()) else [], built)
    asides = [*(found for found, _ in sharpest.blame.differing), *sharpest.small_faults]
    if sharpest.faults and ruling.findings:
        asides = sharpest.apart_from(sharpest.faults[0], [*sharpest.faults[1:], *asides])
    ruling.asides[:0] = [(found, sharpest) for found in asides]
    _check_recordings(ruling, built)
    if ruling.wrong and not ruling.findings and sharpest.rounding_grew() and not ruling.warnings:
        ruling.notes.append(
            "Every step agrees to within rounding, but the calculation magnifies it. Compare a "
            "shorter run, or give the distance that you accept with --rtol."
        )
    if ruling.findings and ruling.findings[0][1] is not built:
        ruling.notes.append(
            "The statements' values are those of the reference in double precision."
        )
    if not built.is_whole and built.judgement.agreeing + built.judgement.differing:
        ruling.notes.append(_recorded_part(built, bool(ruling.wrong and not ruling.findings)))
    return ruling


def _rule_on_precision(ruling: _Ruling, built: Inquiry, sharpest: Inquiry) -> None:
    """Some results differ, but only because of how the two sides round."""
    mismatches = built.judgement.mismatches
    doubles = [each for each in mismatches if not each.single]
    singles = sharpest is not built or any(
        built.account.owes_to(cause) for cause in (Cause.REFERENCE_SINGLE, Cause.CANDIDATE_SINGLE)
    )
    constants = built.constants() if doubles and singles else []
    narrowing = built.narrowing() if doubles and not constants else None
    if constants or narrowing or built.tolerance.by_hand:
        ruling.wrong = doubles if constants else mismatches
        exact = built.beyond_ulps() if built.tolerance.ulp is not None else None
        ruling.find([each for each in (exact, narrowing, *constants) if each], built)
        if ruling.findings[:1] and ruling.findings[0][0].kind != "constant" and not narrowing:
            return
        ruling.notes.append(f"{_accepting(mismatches)} accepts the difference.")
        return
    # A result that single precision moves far, by another path, is not the same result.
    turned = [each for each in built.wrong if each.relative > _ROUGH]
    if turned and sharpest is not built and built.is_whole:
        ruling.wrong = turned
        ruling.notes.append(
            "The reference takes another path in single precision. Built in double precision, as "
            "with --reference-flags=-freal-4-real-8, it agrees with the candidate."
        )
        return
    precision = "single-precision rounding in the reference" if singles else "rounding"
    told = f"{counted(built.judgement.differing, 'result')} agreed only to within {precision}."
    worst = max(mismatches, key=lambda each: each.relative)
    if worst.ours and worst.relative > _ROUGH:
        theirs = worst.theirs.spelt if worst.theirs else "nothing"
        told += f" For {worst.ours.place}, the reference has {worst.ours.spelt}"
        told += f" and the candidate {theirs}."
        ruling.warnings.append(told)
    else:
        ruling.notes.append(told)


def _check_recordings(ruling: _Ruling, built: Inquiry) -> None:
    sides = zip(_ROLES, (built.reference, built.candidate), built.changing, strict=True)
    for role, side, changing in sides:
        if not side.is_faithful(changing):
            ruling.findings = [each for each in ruling.findings if each[0].kind == "unset"]
            ruling.asides = []
            ruling.warnings.append(
                f"The {role} gives other results when it is recorded, so no statement is blamed on "
                "the evidence of the recording. The usual causes are an optimiser, which recording "
                "holds back, a random seed, and a variable that is never set."
            )


def _recorded_part(built: Inquiry, unexplained: bool) -> str:
    count = int(np.count_nonzero(built.reference.flow.role == Role.ASSIGNED))
    told = f"The statements were compared over the reference's first {counted(count, 'value')}."
    if unexplained and len(built.reference.flow) > FIRST_DETAIL // 2:
        told += " The cause may lie beyond those: try a shorter run, or --only ROUTINE."
    return told


def _accepting(mismatches: list[Mismatch]) -> str:
    """Options that are loose enough. A result that is all rounding needs an absolute bound."""

    def above(size: float) -> str:
        return f"{10.0 ** math.ceil(math.log10(size * 1.5)):g}" if 0 < size < math.inf else "1e-15"

    relative = [each.relative for each in mismatches if each.relative < _ROUGH]
    absolute = [each.distance for each in mismatches if not each.relative < _ROUGH]
    options = [f"--rtol {above(max(relative))}"] if relative else []
    return " ".join(options + ([f"--atol {above(max(absolute))}"] if absolute else []))


def _wrong_result(wrong: list[Mismatch], built: Inquiry) -> WrongResult:
    lead = min(wrong, key=built.judgement.precedence)
    ours, theirs = lead.ours, lead.theirs
    relative = lead.relative
    return WrongResult(
        (ours or theirs).place,  # type: ignore[union-attr]
        ours and ours.spelt,
        theirs and theirs.spelt,
        relative if math.isfinite(relative) else None,
        built.judgement.differing,
    )


def _compared(finding: Finding | None, inquiry: Inquiry) -> int:
    flow = inquiry.candidate.flow
    end = len(flow) if not finding or finding.theirs is None else finding.theirs
    counted_ = (flow.role[:end] == Role.ASSIGNED) & (inquiry.pairing.partner[:end] > 0)
    values = [
        n
        for n, site in flow.outline.sites.items()
        if site.is_value and inquiry.candidate.names.is_wanted(site)
    ]
    return int(np.count_nonzero(counted_ & np.isin(flow.site[:end], values))) + bool(finding)


def _unmatched(reference: Witness, candidate: Witness) -> dict[str, list[str]]:
    """Names that the other side lacks. Of Python's t and T, only one can be Fortran's T."""
    held = [
        {
            (site.routine, site.variable): side.names.common(site.variable)
            for site in map(side.outline.sites.__getitem__, np.unique(side.flow.site).tolist())
            if site.is_value and side.names.is_wanted(site)
        }
        for side in (reference, candidate)
    ]
    lone = {}
    for role, side, own, other in zip(
        _ROLES, (reference, candidate), held, held[::-1], strict=True
    ):
        shared, spelt = set(other.values()), {variable for _, variable in other}
        cased = side.outline.language == "Python"
        lone[role] = sorted(
            f"{routine}.{variable}"
            for (routine, variable), name in own.items()
            if name not in shared
            or (cased and variable != name and (routine, name) in own and {name, variable} - spelt)
        )
    return lone


def _troubles(side: Witness) -> Iterator[str]:
    """The plain run says what went wrong, and the recorded one may add where."""
    recording, run = side.recording, side.run
    warnings = recording.warnings
    if run and run is not side.recorded_run:
        recorded = side.recorded_run and side.recorded_run.complaint
        if not (run.complaint and recorded) and recording._ending.message:
            warnings = warnings[1:] if recorded or run.complaint else warnings
        if run.complaint and not recorded:
            yield f"{recording.name}: {run.complaint}.{run.quoted()}"
    yield from warnings
