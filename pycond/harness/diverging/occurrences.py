"""Describes a finding's two nodes as a porter knows them: statements, elements and operands."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pycond.harness.diverging.blame import Finding
from pycond.harness.diverging.findings import FirstDifference, Number, Occurrence
from pycond.harness.diverging.flow import Flow, Role
from pycond.harness.diverging.inquiry import Inquiry
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.slots import Kind

_MOST_OPERANDS = 8
_NOWHERE = Occurrence("", 0, "", "", "", (), None, 0)


def described(finding: Finding, inquiry: Inquiry) -> FirstDifference:
    flows = inquiry.reference.flow, inquiry.candidate.flow
    ours, theirs = (
        _occurrence(inquiry.reference, finding.ours, idle=finding.idle == "reference"),
        _occurrence(inquiry.candidate, finding.theirs, idle=finding.idle == "candidate"),
    )
    if finding.printed is not None:
        theirs = replace(theirs, value=flows[1].number(finding.printed), operands=())
    if finding.kind == "unset":  # what it holds in the recorded run is another accident
        ours, theirs = (replace(each, value=None, operands=()) for each in (ours, theirs))
    lead = ours if ours.variable or (not theirs.variable and ours.file) else theirs
    sizes: list[float | None] = [None] * 3
    if (
        finding.ours is not None
        and ours.value is not None
        and theirs.value is not None
        and (finding.kind != "value" or "no counterpart" not in finding.cause)
    ):
        sizes = list(_distances(ours.value, theirs.value, Kind(flows[0].kind[finding.ours])))
    if finding.kind == "constant" and not (sizes[1] or 1) < 1e-3:  # the statements are not alike
        sizes = [None] * 3
    cause = finding.cause
    if finding.kind == "constant":
        at = int(finding.ours is None or not flows[0].coarse[finding.ours])
        cause = _constant_advice(flows[at], finding[1 + at], ("reference", "candidate")[at])  # type: ignore[arg-type]
    return FirstDifference(
        finding.kind, lead.routine, lead.variable, ours, theirs, sizes[0], sizes[1], sizes[2], cause
    )


def _constant_advice(flow: Flow, node: int, role: str) -> str:
    value, text = abs(flow.value[node]), flow.site_of(node).text
    bare = re.findall(r"(?<![\w.])(?:\d+\.\d*|\.\d+|\d+(?=[eE]))(?:[eE][-+]?\d+)?(?![\w.])", text)
    for literal in bare:
        if np.float32(literal) == value:
            double = re.sub("[eE]", "d", literal) if "e" in literal.lower() else f"{literal}d0"
            return (
                f"The {role}'s {literal} is single precision, so it stands for {value:.17g}. "
                f"With {double}, the two would agree here."
            )
    return (
        f"The {role} works this value out in single precision. Give its literals a kind, as in "
        "1.0d0, and the two would agree here."
    )


def _occurrence(side: Witness, node: int | None, *, idle: bool) -> Occurrence:
    flow = side.flow
    if node is None:
        return _NOWHERE
    end = flow.statement_end(node)
    site, named = flow.site_of(end), flow.role[end] in (Role.ASSIGNED, Role.WRITTEN)
    count = len(flow.assignments(flow.name[end])) if site.variable else 1
    return Occurrence(
        site.file,
        site.line,
        site.text,
        site.routine,
        site.variable,
        flow.indices(end) if named and not idle else (),
        None if idle else flow.number(end),
        count,
        site.origin,
        () if idle else _operands(flow, end, side.names),
    )


def _operands(flow: Flow, node: int, names: Names) -> tuple[tuple[str, Number], ...]:
    """The variables that the statement read, as it spells them and in its order."""
    spelt: dict[int, str] = {}
    for word in re.findall(
        r"[A-Za-z_]\w*", flow.site_of(node).text.partition("=")[2] or flow.site_of(node).text
    ):
        spelt.setdefault(names.numbers.get(names.common(word), 0), word)
    read = sorted(
        (each for each in flow.operands(node) if each[0] in spelt),
        key=lambda each: [*spelt].index(each[0]),
    )
    return tuple(dict.fromkeys((spelt[name], flow.number(at)) for name, at in read))[
        :_MOST_OPERANDS
    ]


def _distances(reference: Number, candidate: Number, kind: Kind) -> Iterator[float | None]:
    """Absolute, relative and in units of the reference's last place."""
    distance = abs(reference - candidate)
    relative = distance / abs(reference) if reference else math.inf
    with np.errstate(all="ignore"):
        last = np.spacing((np.float32 if kind == Kind.SINGLE else np.float64)(abs(reference)))
        ulps = distance / np.float64(last) if kind in (Kind.SINGLE, Kind.DOUBLE) else math.inf
    return (float(size) if math.isfinite(size) else None for size in (distance, relative, ulps))
