"""Parameter studies: one case run again for each of several values of one key."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np

from pycond.core.case import Case
from pycond.core.errors import InputError, SolverError
from pycond.core.result import Table


@dataclass(frozen=True, kw_only=True)
class VariedCase(Case):
    """A case with an optional section `vary`, which lists values for some of its keys."""

    def __post_init__(self) -> None:
        super().__post_init__()
        try:
            for name, values in self.variations().items():
                for value in values:
                    self.varied(name, value)
        except InputError as error:
            raise InputError(f"vary: {error}") from None

    def variations(self) -> dict[str, tuple[float, ...]]:
        """The distinct values listed for each key under [vary], rising."""
        listed = self.to_mapping().get("vary", {})
        return {name: tuple(sorted(set(values))) for name, values in listed.items()}

    def varied(self, name: str, value: object) -> Self:
        """This case with one key changed and no [vary]."""
        return self.from_mapping(self.to_mapping() | {"vary": None, name: value})


CaseT = TypeVar("CaseT", bound=VariedCase)
ResultT = TypeVar("ResultT")


def solve_each(
    solve: Callable[[CaseT], ResultT], case: CaseT, key: str, values: Iterable[object]
) -> tuple[ResultT, ...]:
    """One result for each value, in order. All are checked before any is solved."""
    results = []
    for value, varied in [(value, case.varied(key, value)) for value in values]:
        try:
            results.append(solve(varied))
        except SolverError as error:
            raise SolverError(error.status, f"with {key} = {value}: {error}") from None
    return tuple(results)


def with_variations(
    base: ResultT, solve: Callable[[Any], ResultT], summary: Iterable[str], along: Iterable[str]
) -> ResultT:
    """`base` with the `summary` outputs and the stations `along` of each run under its [vary]."""
    first: Any = base
    trials = [(key, value) for key, tried in first.case.variations().items() for value in tried]
    if not trials:
        return base
    runs: list[Any] = [solve_each(solve, first.case, key, [value])[0] for key, value in trials]
    warnings = first.warnings
    for (key, value), run in zip(trials, runs, strict=True):
        fresh = (text for text in run.warnings if text not in first.warnings)
        warnings += tuple(f"With {key} = {value:g}: {text}" for text in fresh)
    units = first.stations.units | {item.name: item.unit for item in first.outputs()}

    def stacked(names: Iterable[str], parts: list[Mapping[str, Any]], rows: int) -> Table:
        keys, values = (np.repeat(column, rows) for column in zip(*trials, strict=True))
        columns = {name: (np.hstack([part[name] for part in parts]), units[name]) for name in names}
        return Table(key=(keys, ""), value=(values, ""), **columns)

    totals = stacked(summary, [vars(run) for run in runs], 1)
    local = stacked(along, [run.stations for run in runs], first.stations.rows)
    varied: ResultT = replace(first, warnings=warnings, variations=totals, variation_stations=local)
    return varied
