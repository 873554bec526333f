"""Columns that a sweep only copies, but that look as if they were meant to change the answer."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pycond.core.errors import InputError
from pycond.cylinder.case import METHODS
from pycond.cylinder.sweep.columns import ALTERNATIVES, REMARKS, Values
from pycond.files.headings import Column, near_misses

OTHER_STUDIES = ("channel", "conjugate-plate", "flat-plate", "impedance", "porous", "similitude")
MOST_REMARKS = 5  # that are said of the whole table too

_END = r"(?![^\W_])"
# A key → what its other names look like, and what happens without it.
_OTHER_NAMES = {
    "diameter": (rf"diam|^(o\.?d|d_?(o|out|ext)?|dia|ø){_END}", "the tube has no size"),
    "radius": (rf"rayon|radius|^r_?(o|out|ext)?{_END}", "the tube has no size"),
    "t_wall": (rf"(wall|surface).*temp|paroi|^t_?[wp]{_END}", "the wall has no temperature"),
    "t_coolant_in": (
        rf"inlet|entr[ée]e|^t_?(c|w|cw|water)?_?in{_END}",
        "the coolant has no inlet temperature",
    ),
    "t_sat": (rf"(sat|steam|vap).*temp|^t_?[sv]{_END}", "the vapour has no state"),
    "pressure": (rf"press|^p_?(s|sat|v|abs)?{_END}", "the vapour has no state"),
    "u_inf": (
        rf"speed|veloc|vitesse|^vel{_END}|^[uvw]([a-z\d∞]|vap[a-z]*|gas|steam|in[a-z]*|max|mean)?{_END}"
        r"|\b([cm]?m|ft)( ?/ ?s(ec)?\b|[ .·]s\^?(-1|⁻¹))|\b(km/h|mph|fps|fpm|ft/min)\b",
        "the vapour is still",
    ),
    "tubes": (rf"tubes{_END}|^(n_?)?rows{_END}|tube.?(rows|count)|^n_?t?$", "there is one tube"),
    "columns": (rf"columns{_END}|^n_?cols?$", "there is one column"),
    "length": (r"length|longueur|^l\s*($|[(\[])", "there is no duty"),
    "g": (r"gravit|pesanteur", "gravity is the Earth's"),
    "method": (r"solver|scheme|m[eé]thode", "the method is the default"),
    "shear": (r"shear.?(law|model)", "the shear law is the default"),
}
_EMPTY = ("", "none", "nan", "<na>")
_HISTORICAL = re.compile(r"publi|1991|legacy|heritage|thesis|listing|original|tables")


def of_columns(columns: Sequence[Column]) -> list[str]:
    """A key under another name would pass for a label, and its default be used."""
    given = {column.key for column in columns}
    given = given.union(*(pair for pair in ALTERNATIVES if given.intersection(pair)))
    return [
        f"column {column.heading!r} is only copied, so {effect}; did you mean {key!r}?"
        for key, (names, effect) in _OTHER_NAMES.items()
        if key not in given
        for column in columns
        if column.key is None
        and re.search(names, column.heading, re.IGNORECASE)
        and not near_misses([column], [key])
    ]


def watched(columns: Sequence[Column]) -> dict[int, str]:
    """The columns, by place, whose cells can ask for something that a sweep does not solve."""
    names = {place: column.heading.lower() for place, column in enumerate(columns)}
    return {p: n for p, n in names.items() if n in ("study", "model", "variant", "edition")}


def with_remarks(values: Values, cells: Mapping[str, Any]) -> Values:
    """A row's values, refused or with warnings if its `watched` cells call for that."""
    if not cells or isinstance(values, InputError):
        return values
    study = re.sub(r"[\s_]", "-", str(cells.get("study")).strip().lower())
    if study.startswith(OTHER_STUDIES):
        return InputError(
            f"study: a sweep solves only tubes, not {cells['study']!r}; use `pycond run` for that"
        )
    return {**values, REMARKS: tuple(_remarks(values, cells))}


def _remarks(values: Mapping[str, Any], cells: Mapping[str, Any]) -> Iterator[str]:
    for name, cell in cells.items():
        word = str(cell).strip().lower()
        copied = f"{name} {str(cell).strip()[:40]!r} is only copied"
        if name == "study" and word not in ("cylinder", *_EMPTY):
            yield f"{copied}: a sweep solves only tubes"
        elif _HISTORICAL.search(word):
            yield f"{copied}: these results are corrected; `pycond legacy` gives those as published"
        elif word in METHODS and "method" not in values:
            yield f"{copied}: did you mean the column 'method'?"
        elif word == "two-phase" and "shear" not in values:
            yield f"{copied}: did you mean the column 'shear'?"
