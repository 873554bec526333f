"""The numbers a publication prints, and whether each verdict on them holds when recomputed."""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import TYPE_CHECKING

from pycond.core import resources
from pycond.core.errors import InputError, unknown
from pycond.core.numerals import parse_number

if TYPE_CHECKING:
    import pandas as pd

# "approximate" is near the printed value but misses its digits. "by-construction" agrees, but no
# fault of the model could move it. Neither counts as reproduced.
VERDICTS = ("reproduced", "approximate", "by-construction", "erratum", "not-reproducible")

_SCORED = ("id", "quantity", "printed", "unit", "computed", "verdict", "right", "erratum", "note")


@dataclass(frozen=True)
class PrintedNumber:
    """One row of a printed.csv. Numbers stay text, because their last place is their tolerance."""

    id: str
    quantity: str
    printed: str
    unit: str
    verdict: str
    right: str
    rtol: str
    atol: str
    erratum: str
    where: str
    note: str

    def __post_init__(self) -> None:
        for name in ("id", "quantity", "printed"):
            if not getattr(self, name):
                raise InputError(f"{name} is empty")
        for name in ("printed", "right", "rtol", "atol"):
            if getattr(self, name):
                self._number(name)
        if self.verdict not in VERDICTS:
            raise unknown("verdict", self.verdict, VERDICTS)
        if self.verdict == "erratum" and not (self.right and self.erratum):
            raise InputError("an erratum needs the right value and the erratum's id")
        if self.verdict != "erratum" and self.right:
            raise InputError("only an erratum has a right value")
        if self.verdict not in ("reproduced", "erratum") and not self.note:
            raise InputError(f"the note must say why the number is {self.verdict}")
        if bool(self.rtol) != bool(self.atol):
            raise InputError("set both rtol and atol, or neither")
        if self.rtol.startswith("-") or self.atol.startswith("-"):
            raise InputError("rtol and atol must not be negative")

    def holds(self, computed: float) -> bool:
        """Whether `computed` bears the verdict out. NaN stands for no computed value."""
        if not math.isfinite(computed):
            return self.verdict == "not-reproducible" and math.isnan(computed)
        meets_printed = self._meets(computed, "printed")
        if self.verdict == "erratum":
            return self._meets(computed, "right") and not meets_printed
        return meets_printed != (self.verdict == "not-reproducible")

    def _number(self, name: str) -> Decimal:
        if (number := parse_number(text := getattr(self, name))) is None:
            raise InputError(f"{name} must be a number with a decimal point, not {text!r}")
        return number

    def _meets(self, computed: float, reference: str) -> bool:
        # In decimal, so that 0.8 is exactly one unit from 0.7.
        target = self._number(reference)
        if self.rtol:
            allowed = self._number("atol") + self._number("rtol") * abs(target)
        else:
            allowed = Decimal(1).scaleb(int(target.as_tuple().exponent))
        return abs(Decimal(str(computed)) - target) <= allowed


COLUMNS = tuple(field.name for field in fields(PrintedNumber))


def load(name: str) -> tuple[PrintedNumber, ...]:
    """The checked rows of reference_outputs/<name>/printed.csv."""
    root = resources.folder("reference_outputs")
    paths = {path.parent.name: path for path in sorted(root.glob("*/printed.csv"))}
    if name not in paths:
        raise unknown("study", name, paths)
    numbers: dict[str, PrintedNumber] = {}
    with paths[name].open(encoding="utf-8-sig", newline="") as file:
        reader = csv.reader(file)
        try:
            if tuple(next(reader, ())) != COLUMNS:
                raise InputError(f"the header must be {','.join(COLUMNS)}")
            for cells in filter(None, reader):
                if len(cells) != len(COLUMNS):
                    raise InputError(f"expected {len(COLUMNS)} cells, found {len(cells)}")
                number = PrintedNumber(*map(str.strip, cells))
                if numbers.setdefault(number.id, number) is not number:
                    raise InputError(f"id {number.id!r} is used twice")
            if not numbers:
                raise InputError("there are no printed numbers")
        except InputError as error:
            raise InputError(f"{paths[name]}, line {reader.line_num}: {error}") from None
    return tuple(numbers.values())


def score(name: str, recomputed: Mapping[str, float]) -> "pd.DataFrame":
    """One row for each printed number of study `name`, with `holds` true if its verdict does.

    An `erratum` holds if the computed value meets `right` and not the printed one. A
    `not-reproducible` number holds if there is no value or it misses. Any other holds if the
    value meets it. `printed` and `right` are text, and `computed` is NaN where there is no value.
    """
    from pycond.core.scores import Scores

    rows = []
    for number in load(name):
        computed = float(recomputed.get(number.id, math.nan))
        rows.append(vars(number) | {"computed": computed, "holds": number.holds(computed)})
    return Scores(rows, columns=[*_SCORED, "holds"])
