"""The columns of a sweep: the case's keys laid flat, then the results."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

from pycond.core.errors import InputError
from pycond.cylinder.case import CylinderCase, Grid
from pycond.cylinder.fluids import PROPERTIES, Fluid
from pycond.cylinder.totals import Totals
from pycond.files.headings import Column, near_misses

_GRID_KEYS = tuple(Grid.key_specs())
_grid = lru_cache(maxsize=256, typed=True)(Grid)
KEYS = (*(name for name in CylinderCase.key_specs() if name != "grid"), *PROPERTIES, *_GRID_KEYS)

RESULTS = ("status", *Totals._fields, "reason")
TEXT_RESULTS = frozenset(("status", "separation", "warnings", "reason"))

_SPEED = re.compile(r"speed|veloc|vitesse|^[uvw][v0]?(?![^\W_])|\b(m|ft)/s\b", re.IGNORECASE)


def require_keys(present: Collection[str | None], hints: Sequence[str]) -> None:
    """Refuse a table in which no row could be a case."""
    needs = [("radius",), ("t_wall",), ("t_sat", "pressure")]
    missing = [" or ".join(names) for names in needs if not any(name in present for name in names)]
    lacking = [name for name in PROPERTIES if name not in present and name != "mu_v"]
    if lacking and "fluid" not in present:
        missing.append(f"fluid (or else {', '.join(lacking)})")
    if missing:
        raise InputError("; ".join([f"missing column: {', '.join(missing)}", *hints]))


def unread_speeds(columns: Sequence[Column]) -> list[str]:
    """A speed under another name would pass for a label, and leave the vapour still."""
    if any(column.key == "u_inf" for column in columns):
        return []
    return [
        f"column {column.heading!r} is only copied, so the vapour is still; did you mean 'u_inf'?"
        for column in columns
        if column.key is None
        and _SPEED.search(column.heading)
        and not near_misses([column], ["u_inf"])
    ]


def unclashed(headings: Sequence[Any]) -> list[Any]:
    """The input's headings, with "input_" before any that a result column also has."""
    taken = {*RESULTS, *headings}

    def renamed(heading: str) -> str:
        return renamed(f"input_{heading}") if heading in taken else heading

    return [renamed(heading) if heading in RESULTS else heading for heading in headings]


def case_from(values: Mapping[str, Any]) -> CylinderCase:
    """The case of one row, given by key with its empty cells left out."""
    keys = dict(values)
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


@lru_cache(maxsize=256, typed=True)
def _fluid(name: str | None, *properties: Any) -> Fluid:
    """Most sweeps repeat a few fluids, and checking one costs a third of a row."""
    return Fluid(name=name, **dict(zip(PROPERTIES, properties, strict=True)))
