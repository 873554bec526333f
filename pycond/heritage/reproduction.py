"""Scores the recomputed tables against the printed ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from pycond.core.native import Backend
from pycond.heritage.choices import ARITHMETICS, Arithmetic
from pycond.heritage.program import NOTICE
from pycond.heritage.recompute import inferred_inputs, march_tables, printed_form, start_tables
from pycond.heritage.reference import COLUMNS, STATIONS, PrintedValue, printed_values
from pycond.heritage.routines import Plane, Routines

if TYPE_CHECKING:
    import pandas as pd


# A start table must match digit for digit. The march's exact rounding path is unknown, so it gets
# a relative tolerance (atol is 0). u and T take about 16 roundings of 6e-8 each. y follows a
# recurrence that amplifies each rounding of ψ at every later plane.
MARCH_RTOL = {"u": 1e-6, "T": 1e-6, "y": 2e-5}


class Scored(NamedTuple):
    table: str
    row: int
    column: str
    printed: str
    computed: str
    mark: str  # "wall", "lost" and "damaged" values are not counted
    error: float | None  # relative
    fault: str  # empty if the value passes


@dataclass(frozen=True)
class Reproduction:
    """The 1991 tables beside their recomputation. As published: physically wrong.

    It is true only if every table is reproduced.
    """

    backend: Backend
    arithmetic: Arithmetic
    scored: list[Scored]
    start_scores: dict[Arithmetic, int]  # digit-for-digit matches, of 300

    @property
    def failures(self) -> list[Scored]:
        return [value for value in self.scored if value.fault]

    @property
    def ok(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        verdict = "reproduced" if self.ok else f"{len(self.failures)} values differ"
        return f"<Reproduction, as published, {self.backend}, {self.arithmetic}: {verdict}>"

    def summary(self, prefix: str) -> dict[str, Any]:
        """The score of the tables whose names begin with `prefix`."""
        values = [value for value in self.scored if value.table.startswith(prefix)]
        sound = [value for value in values if not value.mark]
        return {
            "compared": len(sound),
            "exact": _exact(sound),
            "damaged": sum(value.mark == "damaged" for value in values),
            "worst_error": {
                column: max(value.error or 0.0 for value in sound if value.column == column)
                for column in COLUMNS
            },
            "ok": not any(value.fault for value in values),
        }

    def tables(self) -> list[dict[str, Any]]:
        names = dict.fromkeys(value.table for value in self.scored)
        return [
            {"table": name, **self.summary(name), "inferred": inferred_inputs(name)}
            for name in names
        ]

    def to_frame(self) -> "pd.DataFrame":
        """One row for each value."""
        import pandas as pd

        return pd.DataFrame(self.scored, columns=Scored._fields)

    def to_dict(self) -> dict[str, Any]:
        return {
            "variant": "as published",
            "notice": NOTICE,
            "backend": self.backend,
            "arithmetic": self.arithmetic,
            "ok": self.ok,
            "start": self.summary("start") | {"exact_by_arithmetic": self.start_scores},
            "march": self.summary("march"),
            "tables": self.tables(),
            "failures": [value._asdict() for value in self.failures],
        }

    def computed_csv(self) -> str:
        """Every recomputed row, lost ones too, with the digits of 1991."""
        rows: dict[tuple[str, int], list[str]] = {}
        for value in self.scored:
            rows.setdefault((value.table, value.row), []).append(value.computed)
        lines = (f"{table},{row},{','.join(cells)}\n" for (table, row), cells in rows.items())
        return "table,row,u,T,y\n" + "".join(lines)


def reproduce(backend: Backend = "fortran", arithmetic: Arithmetic = "vax") -> Reproduction:
    """Recompute the twenty printed tables and score them. VAX rounding is each table's own."""
    routines = Routines(backend, arithmetic)
    starts = {name: start_tables(backend, name) for name in ARITHMETICS}
    scored = {name: score(tables) for name, tables in starts.items()}
    return Reproduction(
        backend,
        arithmetic,
        scored[arithmetic] + score(march_tables(routines, starts["vax"])),
        {name: _exact(values) for name, values in scored.items()},
    )


def score(tables: Mapping[str, Plane]) -> list[Scored]:
    return [
        _scored(name, value, float(plane[COLUMNS.index(value.column)][value.row - 1]))
        for name, plane in tables.items()
        for value in printed_values(name)
    ]


def _exact(values: Iterable[Scored]) -> int:
    return sum(value.printed == value.computed for value in values if not value.mark)


def _scored(table: str, printed: PrintedValue, number: float) -> Scored:
    computed = printed_form(table, number)
    mark = printed.mark or ("wall" if printed.row == 1 else "")
    error, fault = None, ""
    if not printed.intact:
        fault = "the reference was altered: it fails its check digits"
    elif mark != "lost":
        reference = float(printed.text)
        error = abs(float(computed) / reference - 1) if reference else abs(float(computed))
        if table in STATIONS and not mark:
            rtol = MARCH_RTOL[printed.column]
            fault = "" if error <= rtol else f"off by {error:.1e}, above {rtol:.0e}"
        elif mark != "damaged" and computed != printed.text:
            fault = "digits differ"
    return Scored(table, printed.row, printed.column, printed.text, computed, mark, error, fault)
