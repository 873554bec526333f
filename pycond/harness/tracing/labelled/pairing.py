"""One computation that can be made in Fortran and in its twin."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from pycond.core.arrays import Floats
from pycond.core.native import Backend
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.twin import Twin


class Outcome(NamedTuple):
    status: str
    numbers: Floats  # every output, flattened
    trace: Trace | None


@dataclass(frozen=True)
class Pairing:
    """`run(backend, None)` uses the shipped code. `run(backend, twin)` traces."""

    program: str
    name: str
    arithmetic: str
    twin: Twin
    run: Callable[[Backend, Twin | None], Outcome]
