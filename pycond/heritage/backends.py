"""One call of a 1991 routine, made in Fortran or in the twin."""

import math
from collections.abc import Callable
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple, get_args

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.native import extension
from pycond.harness.tracing.labelled.compiled import capture
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage.choices import Edition
from pycond.heritage.plane import Plane
from pycond.heritage.results import LegacyStop
from pycond.heritage.statuses import CAUSES, Status
from pycond.heritage.twin import entry
from pycond.heritage.twin.arithmetic import as_double, stored

TWIN = Twin("pycond.heritage.twin")


class Call(NamedTuple):
    arithmetic: str
    routine: str
    n: int
    scalars: dict[str, float]  # by name, in the order of the twin's arguments
    planes: Floats  # node, plane, layer


class Answer(NamedTuple):
    scalars: list[float]
    planes: Floats
    last: int
    status: Status
    trace: Trace | None

    def plane(self, number: int) -> Plane:
        return Plane(*self.planes[:, number - 1, :3].T.copy())


def call_fortran(call: Call, traced: bool) -> Answer:
    names = "".join(f"{name:>8}" for name in call.scalars)
    given, answer, planes = np.array([*call.scalars.values()]), np.zeros(4), call.planes.copy("F")
    variant = call.arithmetic + ("_traced" if traced else "")

    def enter() -> Any:
        api = extension().heritage_api
        return api.call_heritage(variant, call.routine, call.n, names, given, planes, answer)

    (last, status), trace = capture(enter, call.arithmetic) if traced else (enter(), None)
    return Answer(answer.tolist(), planes, last, Status(status), trace)


def call_twin(call: Call, kind: Callable[[float], Any], traced: Twin | None) -> Answer:
    planes = call.planes.copy()

    def enter(module: ModuleType) -> Any:
        return module.enter(kind, call.routine, call.n, call.scalars.values(), planes)

    (scalars, last, status), trace = (
        traced.capture("entry", enter, call.arithmetic, as_double, store=stored)
        if traced
        else (enter(_storing_entry() if call.arithmetic == "micro" else entry), None)
    )
    return Answer(scalars, planes, last, status, trace)


@cache
def _storing_entry() -> ModuleType:
    return TWIN.recording("entry", lambda label, i, j, k, value: stored(value))


def stop_of(routine: str, answer: Answer) -> LegacyStop | None:
    if answer.status == Status.OK:
        return None
    is_march = routine in get_args(Edition)
    place = f"before finishing plane {answer.last + 1}" if is_march else f"in {routine.upper()}"
    message = f"the 1991 program stopped {place}: {CAUSES[answer.status]}"
    spoilt = (record.label for record in answer.trace or () if not math.isfinite(record.value))
    if answer.status.is_trap and (label := next(spoilt, None)):
        message += f", at `{' '.join(fortran_sources()[label].text.split())}` (@{label})"
    return LegacyStop(answer.status.word, message)
