"""The Fortran beside its twin, with what each labelled statement computed on either side."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple

from pycond.core.native import Backend
from pycond.core.resources import folder
from pycond.core.result import Variant
from pycond.cylinder.dufort_frankel import verification as corrected
from pycond.harness.tracing.labelled.divergence import differing
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.sources import Source, fortran_sources
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage import run_legacy
from pycond.heritage.backends import TWIN
from pycond.report.page.runs import Runs

_LAST_TRACED_PLANE = 5
_LABEL = re.compile(r" *[#!] *@[\w.-]+")


class Line(NamedTuple):
    code: str
    comment: str
    label: str  # of the statement that it is part of
    carries_label: bool


class Listing(NamedTuple):
    path: str
    lines: list[Line]


class Statement(NamedTuple):
    times: int
    first: dict[Backend, float]  # its first value on each side that was run


class FilePair(NamedTuple):
    name: str
    variant: Variant
    fortran: Listing
    python: Listing


class Code(NamedTuple):
    files: list[FilePair]
    statements: dict[str, Statement]  # those that the traced runs reach, by label
    origins: dict[str, str]  # each label's place in the 1991 listing; empty for corrected code
    values: int
    mismatches: int | None  # None if the Fortran was not run


def section(runs: Runs) -> Code:
    backend = runs.backend
    sides: tuple[Backend, ...] = ("fortran", "python") if backend == "fortran" else ("python",)
    programs: tuple[Callable[[Backend], Trace], ...] = (_published_trace, _corrected_trace)
    traces = [{side: program(side) for side in sides} for program in programs]
    mismatches = None
    if backend == "fortran":
        mismatches = sum(int(differing(*pair.values()).sum()) for pair in traces)
    return Code(
        files=[*_files(TWIN, "as published"), *_files(corrected.TWIN, "corrected")],
        statements={label: found for pair in traces for label, found in _statements(pair).items()},
        origins={label: source.origin for label, source in fortran_sources().items()},
        values=sum(len(pair["python"]) for pair in traces),
        mismatches=mismatches,
    )


def _published_trace(backend: Backend) -> Trace:
    runs = [
        run_legacy(edition, z1=_LAST_TRACED_PLANE, backend=backend, trace=True)
        for edition in ("tables", "listing")
    ]
    return Trace.joined((run.trace for run in runs if run.trace), "vax")


def _corrected_trace(backend: Backend) -> Trace:
    trace = corrected.run(*corrected.CASES["thesis data, 20 m/s"], backend, corrected.TWIN).trace
    assert trace is not None
    return trace


def _statements(traces: Mapping[Backend, Trace]) -> dict[str, Statement]:
    values: dict[str, dict[Backend, list[float]]] = defaultdict(lambda: defaultdict(list))
    for side, trace in traces.items():
        for record in trace:
            values[record.label][side].append(record.value)
    return {
        label: Statement(len(sides["python"]), {side: v[0] for side, v in sides.items() if v})
        for label, sides in values.items()
    }


def _files(twin: Twin, variant: Variant) -> list[FilePair]:
    fortran, root = fortran_sources(), folder("legacy_fortran").parent
    paths = {source.path: fortran[label].path for label, source in twin.sources.items()}
    return [
        FilePair(
            PurePosixPath(fortran_path).stem,
            variant,
            _listing(fortran_path, (root / fortran_path).read_text("utf-8"), fortran, "!"),
            _listing(path, twin.texts[path[:-3].replace("/", ".")], twin.sources, "#"),
        )
        for path, fortran_path in paths.items()
    ]


def _listing(path: str, text: str, sources: Mapping[str, Source], comment_sign: str) -> Listing:
    labels = {
        source.line + offset: label
        for label, source in sources.items()
        if source.path == path
        for offset in range(len(source.text.splitlines()))
    }
    lines = []
    for number, line in enumerate(text.splitlines(), 1):
        bare, found = _LABEL.subn("", line)
        code, sign, comment = bare.partition(comment_sign)
        lines.append(Line(code, sign + comment, labels.get(number, ""), bool(found)))
    return Listing(path, lines)
