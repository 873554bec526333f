"""The columns of a sweep: the case's keys laid flat, then the results."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from functools import lru_cache
from operator import itemgetter
from typing import Any

from pycond.core.errors import InputError
from pycond.core.units import to_si
from pycond.cylinder.case import WARMING, CylinderCase, Grid
from pycond.cylinder.fluids import PROPERTIES, Fluid
from pycond.cylinder.result import CylinderResult
from pycond.cylinder.totals import Totals
from pycond.files.headings import Column

Values = Mapping[str, Any] | InputError  # a row by key, or why it cannot be solved
REMARKS = "remarks"  # among a row's values: the warnings that come of its other cells

_GRID_KEYS = tuple(Grid.key_specs())
_grid = lru_cache(maxsize=256, typed=True)(Grid)
KEYS = (*(name for name in CylinderCase.key_specs() if name != "grid"), *PROPERTIES, *_GRID_KEYS)
# A row needs one key of each group.
ALTERNATIVES = (
    ("radius", "diameter"),
    ("t_wall", "t_coolant", "t_coolant_in"),
    ("t_sat", "pressure"),
)
_COOLANT = frozenset(("t_coolant", *WARMING, "h_coolant"))

RESULTS = ("status", *Totals._fields, "reason")
TEXT_RESULTS = frozenset(("status", "separation", "warnings", "reason"))
UNITS: dict[str, str] = {
    item.name: item.metadata["output"][0] for item in fields(CylinderResult) if item.metadata
}


class Layout:
    """Which of a table's columns are read, and which results are written beside them."""

    def __init__(self, columns: Sequence[Column], units: bool, keys: Sequence[str] = KEYS) -> None:
        given = {column.key for column in columns}
        warms = given.issuperset(WARMING) and "h_coolant" in given
        is_cooled = warms or given >= {"t_coolant", "h_coolant"}
        # Beside a wall temperature, part of a coolant can only be a note.
        unread = _COOLANT if "t_wall" in given and not is_cooled else frozenset()
        self.keys = [key for key in keys if key not in unread]
        is_found = {"t_sat": "pressure" in given, "t_wall": is_cooled}
        is_found |= dict.fromkeys(("h_overall", "log_mean_difference"), warms)
        self.results = [name for name in RESULTS if is_found.get(name, True)]
        self.headings = [
            f"{name} ({UNITS[name]})" if units and UNITS.get(name) else name
            for name in self.results
        ]
        self.shown = itemgetter(*map(RESULTS.index, self.results))
        self.warnings = [
            f"column {key!r} is only copied: t_wall is used, since a coolant needs h_coolant, "
            "with t_coolant or with t_coolant_in and t_coolant_out"
            for key in KEYS
            if key in unread and key in given
        ]


def require_keys(present: Collection[str | None], hints: Sequence[str]) -> None:
    """Refuse a table in which no row could be a case."""
    needs: list[tuple[str, ...]] = list(ALTERNATIVES)
    if "t_wall" not in present and "t_coolant" in present:
        needs.append(("h_coolant",))
    elif "t_wall" not in present and "t_coolant_in" in present:
        needs += [("t_coolant_out",), ("h_coolant",)]
    missing = [" or ".join(names) for names in needs if not any(name in present for name in names)]
    lacking = [name for name in PROPERTIES if name not in present and name != "mu_v"]
    if lacking and "fluid" not in present:
        missing.append(f"fluid (or else {', '.join(lacking)})")
    if missing:
        raise InputError("; ".join([f"missing column: {', '.join(missing)}", *hints]))


def unclashed(headings: Sequence[Any], results: Collection[str]) -> list[Any]:
    """The input's headings, with "input_" before any that a result column also has."""
    taken = {*results, *headings}

    def renamed(heading: str) -> str:
        return renamed(f"input_{heading}") if heading in taken else heading

    return [renamed(heading) if heading in results else heading for heading in headings]


def passed_over(values: Mapping[str, Any]) -> list[str]:
    """Beside another temperature of the cold side, a row's inlet and outlet are only notes."""
    notes = [key for key in WARMING if key in values]
    if not notes or "t_coolant" in values:
        return notes
    return [*notes, *({"h_coolant"} & values.keys())] if "t_wall" in values else []


def case_from(values: Mapping[str, Any]) -> CylinderCase:
    """The case of one row, given by key with its empty cells left out."""
    keys = dict(values)
    for name in (REMARKS, *passed_over(values)):
        keys.pop(name, None)
    if "radius" in keys and "diameter" in keys and _agree(keys["radius"], keys["diameter"]):
        del keys["diameter"]
    fluid = [keys.pop(name, None) for name in ("fluid", *PROPERTIES)]
    grid = {name: keys.pop(name) for name in _GRID_KEYS if name in keys}
    if not isinstance(fluid[0], str | None):
        raise InputError(f"fluid: must be a name, not {fluid[0]!r}")
    try:
        keys["fluid"] = _fluid(*fluid)
    except TypeError:  # a DataFrame's cell can be anything, hashable or not
        keys["fluid"] = _fluid.__wrapped__(*fluid)
    if grid:
        try:
            keys["grid"] = _grid(**grid)
        except (InputError, TypeError):  # the case will say what is wrong with it
            keys["grid"] = grid
    return CylinderCase.from_mapping(keys)


def _agree(radius: object, diameter: object) -> bool:
    """A spreadsheet may well work one out from the other."""
    try:
        return math.isclose(2 * to_si(radius, "m"), to_si(diameter, "m"), rel_tol=1e-9)
    except InputError:
        return False


@lru_cache(maxsize=256, typed=True)
def _fluid(name: str | None, *properties: Any) -> Fluid:
    """Most sweeps repeat a few fluids, and checking one costs a third of a row."""
    return Fluid(name=name, **dict(zip(PROPERTIES, properties, strict=True)))
