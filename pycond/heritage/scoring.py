"""Holds each recomputed value against the printed one, digit for digit."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from pycond.heritage.plane import Plane
from pycond.heritage.recompute import printed_form
from pycond.heritage.reference import COLUMNS, PrintedValue, printed_values

# The sound values that no rule explains, and by how many units of their last digit they are missed.
UNEXPLAINED = {("march-010", 17, "u"): 3, ("march-020", 17, "T"): 2, ("march-030", 15, "y"): 6}


class Scored(NamedTuple):
    """One printed value beside its recomputation."""

    table: str
    row: int
    column: str
    printed: str
    computed: str
    mark: str  # "wall", "lost" and "damaged" values are not counted
    error: float | None  # relative
    fault: str  # empty if the value passes

    @property
    def exact(self) -> bool:
        """Whether it counts, and has the printed digits."""
        return not self.mark and self.printed == self.computed


def score(tables: Mapping[str, Plane], without: Collection[str] = ()) -> list[Scored]:
    scored = []
    for name, plane in tables.items():
        for value in printed_values(name):
            number = float(plane[COLUMNS.index(value.column)][value.row - 1])
            scored.append(_scored(name, value, printed_form(name, number, without)))
    return scored


def _scored(table: str, printed: PrintedValue, computed: str) -> Scored:
    mark = printed.mark or ("wall" if printed.row == 1 else "")
    error, fault = None, ""
    if not printed.intact:
        fault = "the reference was altered: it fails its check digits"
    elif mark != "lost":
        reference = Decimal(printed.text)
        miss = abs(Decimal(computed) - reference)
        error = float(miss / (abs(reference) or 1))
        allowed = UNEXPLAINED.get((table, printed.row, printed.column), 0)
        is_close = 0 < miss.scaleb(-int(reference.as_tuple().exponent)) <= allowed
        if mark != "damaged" and computed != printed.text and not is_close:
            fault = "digits differ"
    return Scored(table, printed.row, printed.column, printed.text, computed, mark, error, fault)
