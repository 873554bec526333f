"""The printed tables beside their recomputation in each arithmetic."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from pycond.heritage.choices import Arithmetic
from pycond.heritage.recompute import PROVENANCE, inferred_inputs
from pycond.heritage.reference import START_TABLES, STATIONS
from pycond.heritage.reproduction import Reproduction, reproduce
from pycond.heritage.scoring import Scored
from pycond.report.page.runs import Runs

_ARITHMETIC_NAMES: dict[Arithmetic, str] = {
    "vax": "VAX",
    "micro": "Micro",
    "single": "IEEE single",
    "double": "IEEE double",
}


class Digits(NamedTuple):
    text: str
    differ: bool


class Cell(NamedTuple):
    printed: str
    mark: str  # "", "wall", "lost" or "damaged"
    computed: dict[Arithmetic, list[Digits]]


class PrintedTable(NamedTuple):
    name: str
    title: str
    inferred: str
    rows: dict[int, list[Cell]]


class Printout(NamedTuple):
    """The tables that one machine printed."""

    name: str
    own: Arithmetic
    printed: list[PrintedTable]


class Tables(NamedTuple):
    provenance: str
    arithmetics: dict[Arithmetic, str]
    results: dict[Arithmetic, Reproduction]
    start: Printout
    march: Printout
    leftovers: list[tuple[Scored, int, list[Digits]]]  # with the angle, and the model's reading


def section(runs: Runs) -> Tables:
    results = {name: reproduce(runs.backend, name, march=name) for name in _ARITHMETIC_NAMES}
    rows: dict[str, dict[int, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    for values in zip(*(result.scored for result in results.values()), strict=True):
        first = values[0]
        computed = {
            name: marked(value.computed, first.printed or value.computed)
            for name, value in zip(results, values, strict=True)
        }
        rows[first.table][first.row].append(Cell(first.printed, first.mark, computed))

    def printed(names: Iterable[str]) -> list[PrintedTable]:
        return [PrintedTable(n, _title(n), inferred_inputs(n), rows[n]) for n in names]

    return Tables(
        provenance=PROVENANCE,
        arithmetics=_ARITHMETIC_NAMES,
        results=results,
        start=Printout("start", "vax", printed(START_TABLES)),
        march=Printout("march", "micro", printed(STATIONS)),
        leftovers=[
            (value, STATIONS[value.table], marked(value.computed, value.printed))
            for value in (*results["micro"].damaged, *results["micro"].unexplained)
        ],
    )


def marked(computed: str, printed: str) -> list[Digits]:
    """`computed` in runs of characters that do or do not differ from those of `printed`.

    >>> [run.text for run in marked("2.1154570E-04", "2.115457E-04") if run.differ]
    ['0']
    """
    # Mantissa and exponent apart, so that one dropped digit does not shift the rest.
    parts = zip(computed.partition("E"), printed.partition("E"), strict=True)
    characters = [
        (character, character != theirs[place : place + 1])
        for ours, theirs in parts
        for place, character in enumerate(ours)
    ]
    return [
        Digits("".join(character for character, _ in run), differ)
        for differ, run in groupby(characters, key=lambda pair: pair[1])
    ]


def _title(name: str) -> str:
    if name in STATIONS:
        return f"{STATIONS[name]}° from the top"
    _, plane, difference = name.upper().split("-")
    return f"Plane {plane}, {difference.removesuffix('K')} K"
