"""The twenty printed tables beside their recomputation."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pycond.core.display import Sheet, card
from pycond.core.errors import InputError, unknown
from pycond.core.native import Backend, choose_backend
from pycond.heritage.choices import INGREDIENTS, Arithmetic
from pycond.heritage.recompute import (
    FITTED_PSIB,
    INFERRED,
    PROVENANCE,
    inferred_inputs,
    march_routines,
    march_tables,
    start_tables,
)
from pycond.heritage.reference import COLUMNS, last_row
from pycond.heritage.results import NOTICE
from pycond.heritage.scoring import Scored, score

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Reproduction:
    """The 1991 tables beside their recomputation. As published: physically wrong.

    It is true only if every table is reproduced.

    Attributes
    ----------
    backend : str
        The back end that ran the march.
    arithmetic, march_arithmetic : str
        The arithmetic of the start tables, and that of the march.
    scored : list of Scored
        Every printed value with its table, row, column and recomputed digits.
    start_scores : dict
        How many of the 300 start values match digit for digit, by arithmetic.
    without : tuple of str
        The ingredients that were taken away from the march.
    """

    backend: Backend
    arithmetic: Arithmetic
    scored: list[Scored]
    start_scores: dict[Arithmetic, int]
    march_arithmetic: Arithmetic = "micro"
    without: tuple[str, ...] = ()

    @property
    def failures(self) -> list[Scored]:
        """The values that differ, apart from the unexplained and the damaged ones."""
        return [value for value in self.scored if value.fault]

    @property
    def unexplained(self) -> list[Scored]:
        """The values that are known to differ in their last digits, and differ by no more."""
        return [value for value in self.scored if not (value.mark or value.fault or value.exact)]

    @property
    def damaged(self) -> list[Scored]:
        """The values that are damaged in the OCR text of the thesis. They are not scored."""
        return [value for value in self.scored if value.mark == "damaged"]

    @property
    def fitted(self) -> dict[str, float]:
        """The inputs of the march that were fitted to its tables."""
        is_fitted = self.march_arithmetic == "micro" and "fitted-psib" not in self.without
        return {"psib": FITTED_PSIB} if is_fitted else {}

    @property
    def ok(self) -> bool:
        """Whether every table is reproduced."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        verdict = "reproduced" if self.ok else f"{len(self.failures)} values differ"
        machines = " and ".join(dict.fromkeys((self.arithmetic, self.march_arithmetic)))
        return f"<Reproduction, as published, {self.backend}, {machines}: {verdict}>"

    def _repr_html_(self) -> str:
        groups = {
            "Start, 10 K": (self.arithmetic, self.summary("start", "10k"), INFERRED["10k"]),
            "Start, 30 K": (self.arithmetic, self.summary("start", "30k"), INFERRED["30k"]),
            "March": (self.march_arithmetic, self.summary("march"), INFERRED["march"]),
        }
        headings = ("tables", "arithmetic", "same digits", "of", "inferred from the tables")
        rows = [(name, a, s["exact"], s["compared"], text) for name, (a, s, text) in groups.items()]
        apart = {"Differ": self.failures, "Unexplained": self.unexplained, "Damaged": self.damaged}
        return card(
            "The printed tables of 1991",
            variant="as published",
            summary=("Reproduced." if self.ok else f"{len(self.failures):,} values differ.")
            + (f" The march ran without: {', '.join(self.without)}." if self.without else ""),
            warnings=[NOTICE],
            sheets=[Sheet("", headings, rows)]
            + [
                Sheet(
                    f"{name} ({len(values):,})", Scored._fields[:5], [v[:5] for v in values], True
                )
                for name, values in apart.items()
                if values
            ],
            notes=[PROVENANCE, "u is in m/s, T in °C and y in m."],
        )

    def summary(self, prefix: str, suffix: str = "") -> dict[str, Any]:
        """The score of the tables whose names begin with `prefix` and end with `suffix`.

        Returns
        -------
        dict
            How many values are `compared`, `exact` and `damaged`, the `worst_error` (relative) of
            each column, and `ok`. `boundary` counts the compared values that only repeat an
            input: the saturation temperature in the last row of each table.
        """
        values = [v for v in self.scored if v.table.startswith(prefix) and v.table.endswith(suffix)]
        if not values:
            raise unknown("table", prefix + suffix, ["start", "march", *self._names()])
        sound = [value for value in values if not value.mark]
        return {
            "compared": len(sound),
            "exact": sum(value.exact for value in sound),
            "damaged": sum(value.mark == "damaged" for value in values),
            "boundary": sum(v.column == "T" and v.row == last_row(v.table) for v in sound),
            "worst_error": {
                column: max(value.error or 0.0 for value in sound if value.column == column)
                for column in COLUMNS
            },
            "ok": not any(value.fault for value in values),
        }

    def _names(self) -> Iterable[str]:
        return dict.fromkeys(value.table for value in self.scored)

    def tables(self) -> list[dict[str, Any]]:
        """The summary of each table, with what was inferred for it."""
        return [
            {"table": name, **self.summary(name), "inferred": inferred_inputs(name)}
            for name in self._names()
        ]

    def to_frame(self) -> "pd.DataFrame":
        """One row for each value."""
        import pandas as pd

        return pd.DataFrame(self.scored, columns=Scored._fields)

    def to_dict(self) -> dict[str, Any]:
        """What `pycond reproduce --json` prints."""
        apart = {rise: self.summary("start", rise) for rise in ("10k", "30k")}
        return {
            "variant": "as published",
            "notice": NOTICE,
            "provenance": PROVENANCE,
            "backend": self.backend,
            "arithmetic": self.arithmetic,
            "march_arithmetic": self.march_arithmetic,
            "without": list(self.without),
            "fitted": self.fitted,
            "ok": self.ok,
            "start": self.summary("start") | apart | {"exact_by_arithmetic": self.start_scores},
            "march": self.summary("march"),
            "tables": self.tables(),
            "failures": [value._asdict() for value in self.failures],
            "unexplained": [value._asdict() for value in self.unexplained],
            "damaged": [value._asdict() for value in self.damaged],
        }

    def computed_csv(self) -> str:
        """Every recomputed row, lost ones too, with the digits of 1991."""
        rows: dict[tuple[str, int], list[str]] = {}
        for value in self.scored:
            rows.setdefault((value.table, value.row), []).append(value.computed)
        lines = (f"{table},{row},{','.join(cells)}\n" for (table, row), cells in rows.items())
        return "table,row,u,T,y\n" + "".join(lines)


def reproduce(
    backend: Backend = "fortran",
    arithmetic: Arithmetic = "vax",
    *,
    march: Arithmetic | None = None,
    without: str | Iterable[str] = (),
) -> Reproduction:
    """Recompute the twenty tables printed in 1991, and score them digit for digit.

    By default each table is computed as it was then: the start tables on the VAX, and the march
    on a microcomputer. The results are as published, and physically wrong.

    Parameters
    ----------
    backend : {"fortran", "python"}
        The compiled Fortran, or its Python twin.
    arithmetic : {"vax", "single", "double", "micro"}
        The arithmetic of the start tables. The march always reads those of the VAX.
    march : {"vax", "single", "double", "micro"}, optional
        The arithmetic of the march. If not given, it is "micro" when `arithmetic` is "vax", and
        otherwise the same as `arithmetic`.
    without : str or sequence of str, optional
        Ingredients to take away from the micro march, to see that each is needed: "accumulator",
        "temporaries", "product", "quotient", "reading", "printing", "stored-flow", "short-u" or
        "fitted-psib". Without a rule of the arithmetic, the march runs in the twin.

    Returns
    -------
    Reproduction
        True if every table is reproduced.

    Examples
    --------
    >>> result = reproduce()
    >>> result.ok, result.summary("start")["exact"], result.summary("march")["exact"]
    (True, 300, 1128)
    >>> reproduce(march="vax").summary("march")["exact"]
    385
    """
    backend = choose_backend(backend)
    march = march or ("micro" if arithmetic == "vax" else arithmetic)
    without = tuple(dict.fromkeys([without] if isinstance(without, str) else without))
    for name in without:
        if name not in INGREDIENTS:
            raise unknown("ingredient", name, INGREDIENTS)
        if march != "micro":
            raise InputError(f"{name} is an ingredient of the micro march, not of one in {march}")
    routines = march_routines(backend, march, without)
    compared: Iterable[Arithmetic] = dict.fromkeys(("vax", "single", "double", arithmetic))
    starts = {name: start_tables(backend, name) for name in compared}
    scored = {name: score(tables) for name, tables in starts.items()}
    return Reproduction(
        routines.backend,
        arithmetic,
        scored[arithmetic] + score(march_tables(routines, starts["vax"], without), without),
        {name: sum(value.exact for value in values) for name, values in scored.items()},
        march,
        without,
    )
