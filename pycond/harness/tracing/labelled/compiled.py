"""Collects what the traced copies of the Fortran record, and says how they were built."""

import threading
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeVar

import numpy as np

from pycond.core.errors import ExtensionError, SolverError
from pycond.core.native import extension
from pycond.harness.tracing.labelled.fortran import label_code
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.sources import fortran_sources

T = TypeVar("T")

_RECORDING = threading.RLock()  # without OpenMP, all threads share the Fortran's records


class Build(NamedTuple):
    compiler: str
    flags: str  # of the routines that have a twin
    fuses_multiply_add: bool


def build() -> Build:
    api = extension().support_api
    compiler, options = (text.decode().strip() for text in api.describe_build())
    # Search paths say where the build ran, not how it rounds.
    flags = [
        word
        for word in options.split()
        if word.startswith("-")
        and not word.startswith(
            ("-I", "-J", "-fdiag", "-fpre-include", "-module-dir", "-MD", "-MQ", "-MF")
        )
    ]
    # (1 + e)(1 − e) rounds to 1, so the e² survives only if the product is not rounded.
    tiny = 2.0**-30
    return Build(compiler, " ".join(flags), api.probe_multiply_add(1 + tiny, 1 - tiny, -1.0) != 0)


@cache
def _labels_by_code() -> dict[int, str]:
    return {label_code(label): label for label in fortran_sources()}


def capture(call: Callable[[], T], arithmetic: str) -> tuple[T, Trace]:
    """Run `call`, which enters traced Fortran on this thread, and return what was recorded."""
    api = extension().support_api
    with _RECORDING:
        api.clear_trace()
        try:
            answer = call()
            length = api.count_trace()
            if length < 0:
                raise SolverError("trace-too-long", "the trace passed 8,388,608 values: run less")
            records = np.zeros((5, length), order="F")
            if length:
                api.copy_trace(records)
        finally:
            api.clear_trace()
    codes, which = np.unique(records[0], return_inverse=True)
    try:
        names = np.array([_labels_by_code()[int(code)] for code in codes], dtype=object)
    except KeyError:
        raise ExtensionError("the extension was built from other Fortran: reinstall") from None
    return answer, Trace(
        arithmetic, names[which], records[1:4].T.astype(np.int32), records[4].copy()
    )
