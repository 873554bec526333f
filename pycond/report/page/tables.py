"""The printed tables beside their recomputation in each arithmetic."""

from collections import defaultdict
from itertools import groupby
from typing import Any, NamedTuple

from pycond.heritage.choices import ARITHMETICS
from pycond.heritage.recompute import inferred_inputs
from pycond.heritage.reference import STATIONS, table_names
from pycond.heritage.reproduction import reproduce
from pycond.report.page.runs import Runs

_ARITHMETIC_NAMES = {"vax": "VAX", "single": "IEEE single", "double": "IEEE double"}


class Digits(NamedTuple):
    text: str
    differ: bool


class Cell(NamedTuple):
    printed: str
    mark: str  # "", "wall", "lost" or "damaged"
    computed: dict[str, list[Digits]]  # by arithmetic


class PrintedTable(NamedTuple):
    name: str
    title: str
    is_march: bool
    inferred: str
    scores: dict[str, dict[str, Any]]  # by arithmetic
    rows: dict[int, list[Cell]]


class Tables(NamedTuple):
    arithmetics: dict[str, str]
    start_scores: dict[str, dict[str, Any]]
    march_score: dict[str, Any]  # in VAX arithmetic
    printed: list[PrintedTable]


def section(runs: Runs) -> Tables:
    results = {str(name): reproduce(runs.backend, name) for name in ARITHMETICS}
    rows: dict[str, dict[int, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    for values in zip(*(result.scored for result in results.values()), strict=True):
        first = values[0]
        computed = {
            name: marked(value.computed, first.printed or value.computed)
            for name, value in zip(results, values, strict=True)
        }
        rows[first.table][first.row].append(Cell(first.printed, first.mark, computed))

    def scores(prefix: str) -> dict[str, dict[str, Any]]:
        return {name: result.summary(prefix) for name, result in results.items()}

    printed = [
        PrintedTable(
            name, _title(name), name in STATIONS, inferred_inputs(name), scores(name), rows[name]
        )
        for name in table_names()
    ]
    return Tables(_ARITHMETIC_NAMES, scores("start"), results["vax"].summary("march"), printed)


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
        return f"March, {STATIONS[name]}° from the top"
    _, plane, difference = name.upper().split("-")
    return f"Start plane {plane}, ΔT = {difference.removesuffix('K')} K"
