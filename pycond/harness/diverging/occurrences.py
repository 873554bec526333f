"""Describes a finding's two nodes as a porter knows them: statements, elements and operands."""

import math
import re
from collections.abc import Iterator

import numpy as np

from pycond.harness.diverging.blame import Finding
from pycond.harness.diverging.findings import FirstDifference, Number, Occurrence
from pycond.harness.diverging.flow import Flow, Role
from pycond.harness.diverging.inquiry import Inquiry
from pycond.harness.tracing.sites import fold
from pycond.harness.tracing.slots import Kind

_MOST_OPERANDS = 8
_NOWHERE = Occurrence("", 0, "", "", "", (), None, 0)


def described(finding: Finding, inquiry: Inquiry) -> FirstDifference:
    flows = inquiry.reference.flow, inquiry.candidate.flow
    ours, theirs = (
        _occurrence(flow, node, idle=finding.idle == role)
        for flow, node, role in zip(flows, finding[1:3], ("reference", "candidate"), strict=True)  # type: ignore[arg-type]
    )
    lead = ours if ours.variable or not theirs.variable and ours.file else theirs
    sizes: list[float | None] = [None] * 3
    if finding.ours is not None and ours.value is not None and theirs.value is not None:
        sizes = list(_distances(ours.value, theirs.value, Kind(flows[0].kind[finding.ours])))
    cause = finding.cause
    if finding.kind == "constant":
        at = int(finding.ours is None or not flows[0].coarse[finding.ours])
        cause = _constant_advice(flows[at].value[finding[1 + at]], ("reference", "candidate")[at])
    return FirstDifference(finding.kind, lead.routine, lead.variable, ours, theirs, *sizes, cause=cause)


def _constant_advice(value: float, role: str) -> str:
    short = str(np.float32(abs(value)))
    double = short.replace("e", "d") if "e" in short else f"{short}d0"
    if len(short.partition("e")[0].replace(".", "").strip("0")) > 7:  # worked out, or cut short
        return f"The {role} has {short} in single precision. Give its literals a kind, as in 1.0d0."
    return f"The {role}'s {short} is single precision, so it is {abs(value):.17g}. {double} is not."


def _occurrence(flow: Flow, node: int | None, *, idle: bool) -> Occurrence:
    if node is None:
        return _NOWHERE
    end = flow.statement_end(node)
    site, named = flow.site_of(end), flow.role[end] in (Role.ASSIGNED, Role.WRITTEN)
    literal = flow.role[node] == Role.LEAF
    count = len(flow.assignments(flow.name[end])) if site.variable else 1
    return Occurrence(
        site.file,
        site.line,
        site.text,
        site.routine,
        site.variable,
        flow.indices(end) if named and not idle else (),
        None if idle else flow.number(end if literal else node),
        count,
        site.origin,
        () if idle else tuple(dict.fromkeys(_operands(flow, end)))[:_MOST_OPERANDS],
    )


def _operands(flow: Flow, node: int) -> Iterator[tuple[str, Number]]:
    """The variables that the statement read, as it spells them, in its own order."""
    site, outline = flow.site_of(node), flow.outline
    rows = flow.rows[max(0, flow.row[node] - 200) : flow.row[node] + 1]
    words = {fold(word): word for word in re.findall(r"[A-Za-z_]\w*", site.text)}
    own = []
    for row in rows[-2::-1]:
        number = int(row["site"])
        if number in outline.sites:
            other = outline.sites[number]
            if other.is_assignment and (other.file, other.line) == (site.file, site.line):
                break
        elif outline.operands[number] in site.reads and _belongs(number, flow, node):
            own.append((number, row))
    for number, row in sorted(dict(reversed(own)).items()):
        name = outline.operands[number]
        value = complex(row["real"], row["imag"]) if row["complex"] else float(row["real"])
        yield words.get(name, name), int(value.real) if row["kind"] == Kind.INTEGER else value


def _belongs(operand: int, flow: Flow, node: int) -> bool:
    """Python numbers an operand after its site, and Fortran before."""
    sites, step = flow.outline.sites, -1 if flow.outline.language == "Python" else 1
    while operand not in sites and 0 <= operand < len(flow.outline):
        operand += step
    return operand in sites and (sites[operand].file, sites[operand].line) == flow.place(node)


def _distances(reference: Number, candidate: Number, kind: Kind) -> Iterator[float | None]:
    """Absolute, relative and in units of the reference's last place."""
    distance = abs(reference - candidate)
    relative = distance / abs(reference) if reference else math.inf
    with np.errstate(all="ignore"):
        last = np.spacing((np.float32 if kind == Kind.SINGLE else np.float64)(abs(reference)))
        ulps = distance / np.float64(last) if kind in (Kind.SINGLE, Kind.DOUBLE) else math.inf
    return (float(size) if math.isfinite(size) else None for size in (distance, relative, ulps))
