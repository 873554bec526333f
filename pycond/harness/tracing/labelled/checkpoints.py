"""Values that a user's own port emits, to find where it first leaves the Fortran."""

from collections import defaultdict, deque
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.errors import InputError, unknown
from pycond.harness.tracing.labelled.divergence import Divergence, ulps
from pycond.harness.tracing.labelled.record import SIGNIFICANT_BITS, Record, Trace
from pycond.harness.tracing.labelled.sources import Source, caller_source, fortran_sources

ValueT = TypeVar("ValueT", bound=ArrayLike)


class Checkpoints:
    """Collects the values that your own code marks, to compare them with a trace.

    Call it with a label and a value, which it returns: ``d = checkpoints("step.d", d, j=nodes)``.
    A label is one of the shipped Fortran's, or any name of your own. The value may be an array
    that broadcasts with the indices `i`, `j` and `k`. Labels may come in any order, but one that is
    emitted at all must be emitted every time that the reference assigns it.

    Examples
    --------
    >>> old, new = Checkpoints(), Checkpoints()
    >>> old("area", 3.14159 * 2.0**2), new("area", 3.14159 * 2.0**3)
    (12.56636, 25.13272)
    >>> new.first_divergence(old).label
    'area'
    """

    def __init__(self) -> None:
        self._records: list[Record] = []
        self._sources: dict[str, Source] = {}

    def __call__(
        self, label: str, value: ValueT, *, i: ArrayLike = 0, j: ArrayLike = 0, k: ArrayLike = 0
    ) -> ValueT:
        if label not in self._sources:
            if not (isinstance(label, str) and label):
                raise InputError(f"a checkpoint's label must be some text, not {label!r}")
            self._sources[label] = caller_source(1)
        try:
            indices = (np.asarray(index, dtype=np.int64) for index in (i, j, k))
            columns = np.broadcast_arrays(*indices, np.asarray(value, dtype=np.float64))
        except (TypeError, ValueError) as error:
            raise InputError(
                f"checkpoint {label}: values and indices do not fit: {error}"
            ) from None
        rows = zip(*(column.ravel().tolist() for column in columns), strict=True)
        self._records += [Record(label, *row) for row in rows]
        return value

    def __len__(self) -> int:
        return len(self._records)

    def to_trace(self, arithmetic: str = "double") -> Trace:
        """The values so far as a `Trace`, which can be saved.

        Parameters
        ----------
        arithmetic : {"double", "single", "vax", "micro"}
            Sets the size of a unit in the last place when the trace is a reference.
        """
        if arithmetic not in SIGNIFICANT_BITS:
            raise unknown("arithmetic", arithmetic, SIGNIFICANT_BITS)
        return Trace.of(self._records, arithmetic)

    def first_divergence(
        self, reference: "Trace | Checkpoints", *, max_ulps: float = 0
    ) -> Divergence | None:
        """The first emitted statement, in the reference's order, that is missing or too far off.

        Parameters
        ----------
        reference : Trace or Checkpoints
        max_ulps : float
            The distance allowed, in units of the reference's last binary place.

        Returns
        -------
        Divergence or None
            None if all agree.
        """
        if not self._records:
            raise InputError("no checkpoint was emitted, so there is nothing to compare")
        if isinstance(reference, Checkpoints):
            found = self.first_divergence(reference.to_trace(), max_ulps=max_ulps)
            return found and replace(found, reference_source=reference._sources.get(found.label))
        known = {*reference.labels, *fortran_sources()}
        if strangers := [label for label in self._sources if label not in known]:
            raise unknown("statement label", strangers[0], sorted(known))
        waiting: dict[tuple[str, int, int, int], deque[Record]] = defaultdict(deque)
        for record in self._records:
            waiting[record[:4]].append(record)
        agreed = 0
        for expected in reference:
            if expected.label not in self._sources:
                continue
            queue = waiting[expected[:4]]
            emitted = queue.popleft() if queue else None
            if not emitted:
                stray = self._stray(expected.label, reference)
                return self._divergence(agreed, expected.label, expected, stray, reference)
            if not ulps(expected.value, emitted.value, reference.arithmetic) <= max_ulps:
                return self._divergence(agreed, expected.label, expected, emitted, reference)
            agreed += 1
        extra = next((queue[0] for queue in waiting.values() if queue), None)
        return self._divergence(agreed, extra.label, None, extra, reference) if extra else None

    def _stray(self, label: str, reference: Trace) -> Record | None:
        """A value of this label at indices that the Fortran never has: one forgotten or shifted."""
        known = {record[:4] for record in reference if record.label == label}
        strays = (each for each in self._records if each.label == label and each[:4] not in known)
        return next(strays, None)

    def _divergence(
        self, agreed: int, label: str, expected: Record | None, found: Record | None, trace: Trace
    ) -> Divergence:
        sources = fortran_sources().get(label), self._sources[label]
        return Divergence(agreed, expected, found, trace.arithmetic, *sources, "your code")
