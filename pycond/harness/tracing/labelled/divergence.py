"""The first statement at which two traces part, and its report."""

import math
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from pycond.core.display import card, counted
from pycond.harness.tracing.labelled.record import SIGNIFICANT_BITS, Record, Trace
from pycond.harness.tracing.labelled.sources import Source, fortran_sources

_COLUMN = 47  # so that the two sides fit in 100


def ulps(reference: float, candidate: float, arithmetic: str) -> float:
    """The distance in units of the reference's last binary place. Two NaNs are 0 apart."""
    if reference == candidate or (math.isnan(reference) and math.isnan(candidate)):
        return 0.0
    if not (math.isfinite(reference) and math.isfinite(candidate)):
        return math.inf
    exponent = math.frexp(reference or candidate)[1] - SIGNIFICANT_BITS[arithmetic]
    return abs(candidate - reference) / max(math.ldexp(1.0, exponent), math.ulp(0.0))


@dataclass(frozen=True)
class Divergence:
    """The first labelled statement at which two traces part.

    Attributes
    ----------
    position : int
        How many values agreed before it.
    reference, candidate : Record or None
        The label, indices and value on each side. None if that side has no such assignment.
    arithmetic : str
        The reference's, which sets the size of a unit in the last place.
    reference_source, candidate_source : Source or None
        The statements as they are written.
    candidate_name : str
        What the report calls the candidate.
    """

    position: int
    reference: Record | None
    candidate: Record | None
    arithmetic: str
    reference_source: Source | None
    candidate_source: Source | None
    candidate_name: str = "twin"

    @property
    def label(self) -> str:
        return self._record.label

    @property
    def _record(self) -> Record:
        record = self.reference or self.candidate
        assert record is not None
        return record

    @property
    def ulps(self) -> float | None:
        """None unless both sides made the same assignment."""
        if self.reference and self.candidate and self.reference[:4] == self.candidate[:4]:
            return ulps(self.reference.value, self.candidate.value, self.arithmetic)
        return None

    def __repr__(self) -> str:
        return f"<Divergence at @{self.label[:40]}{_indices(self._record)}>"

    def __str__(self) -> str:
        return "\n".join([self._heading(), *self._columns(), self._distance()])

    def _repr_html_(self) -> str:
        return card(self._heading(), summary=self._distance(), listing="\n".join(self._columns()))

    def _heading(self) -> str:
        agreed = counted(self.position, "matching value")
        return f"First divergence at @{self.label}{_indices(self._record)}, after {agreed}"

    def _columns(self) -> list[str]:
        own = "Fortran" if self.label in fortran_sources() else "reference"
        left = _side(own, self.reference, self.reference_source)
        right = _side(self.candidate_name, self.candidate, self.candidate_source)
        pairs = zip_longest(left, right, fillvalue="")
        return [f"  {a:<{_COLUMN}} | {b}".rstrip() for a, b in pairs]

    def _distance(self) -> str:
        if self.ulps is None:
            return "The two sides did not make the same assignment here."
        return f"Distance: {self.ulps:.6g} ULP in {self.arithmetic} arithmetic."

    def to_dict(self) -> dict[str, Any]:
        """Values are hexadecimal strings, which keep every bit and NaN too."""

        def side(record: Record | None, source: Source | None) -> dict[str, Any] | None:
            if record is None:
                return None
            return record._asdict() | {
                "value": record.value.hex(),
                "source": source and vars(source),
            }

        distance = self.ulps
        return {
            "label": self.label,
            "position": self.position,
            "reference": side(self.reference, self.reference_source),
            "candidate": side(self.candidate, self.candidate_source),
            "ulps": distance if distance is not None and math.isfinite(distance) else None,
        }


def _indices(record: Record) -> str:
    used = [f"{name}={index}" for name, index in zip("IJK", record[1:4], strict=True) if index]
    return f" ({', '.join(used)})" if used else ""


def _side(name: str, record: Record | None, source: Source | None) -> list[str]:
    if record is None:
        return [name, "(no such assignment)"]
    lines = [
        f"{name}: @{record.label}{_indices(record)}",
        f"{record.value!r} = {record.value.hex()}",
    ]
    if source:
        lines += [f"{source.path}:{source.line}", *textwrap.wrap(source.origin, _COLUMN)]
        lines += textwrap.wrap(" ".join(source.text.replace("&", "").split()), _COLUMN)
    return lines


def differing(reference: Trace, candidate: Trace) -> np.ndarray[Any, np.dtype[np.bool_]]:
    """For each position of the longer trace, whether label, indices or bits differ."""
    common = min(len(reference), len(candidate))
    a, b = reference.values[:common], candidate.values[:common]
    same = (a.view(np.uint64) == b.view(np.uint64)) | (np.isnan(a) & np.isnan(b))
    same &= reference.labels[:common] == candidate.labels[:common]
    same &= (reference.indices[:common] == candidate.indices[:common]).all(axis=1)
    return np.concatenate([~same, np.ones(abs(len(reference) - len(candidate)), dtype=bool)])


def first_divergence(
    reference: Trace, candidate: Trace, sources: Mapping[str, Source] | None = None
) -> Divergence | None:
    """Find the first assignment at which two labelled traces differ in label, indices or bits.

    Parameters
    ----------
    reference, candidate : Trace
    sources : mapping, optional
        The candidate's statement for each label, to be quoted in the report.

    Returns
    -------
    Divergence or None
        None if the traces match bit for bit and in order.

    Examples
    --------
    >>> old, new = (Trace.of([("area", 0, 0, 0, value)], "double") for value in (1.5, 1.75))
    >>> first_divergence(old, new)
    <Divergence at @area>
    """
    positions = np.flatnonzero(differing(reference, candidate))
    if not len(positions):
        return None
    position = int(positions[0])
    ours, theirs = (
        side[position] if position < len(side) else None for side in (reference, candidate)
    )
    return Divergence(
        position,
        ours,
        theirs,
        reference.arithmetic,
        fortran_sources().get(ours.label) if ours else None,
        (sources or {}).get(theirs.label) if theirs else None,
    )
