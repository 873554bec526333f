"""Groups and scaling of one case, as tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats
from pycond.core.result import Table
from pycond.core.validity import compressibility
from pycond.studies.similitude.buckingham import Group, pi_groups
from pycond.studies.similitude.case import SimilitudeCase, SimilitudeResult
from pycond.studies.similitude.dimensions import Unit, dimension_text, read_unit
from pycond.studies.similitude.scaling import exp_in_range, log_product, scale
from pycond.studies.similitude.variables import read_units

_Columns = dict[str, tuple[ArrayLike, str]]


def solve(case: SimilitudeCase) -> SimilitudeResult:
    """Find the Π groups of a case and, if it has a model and a prototype, their missing values.

    Parameters
    ----------
    case : SimilitudeCase
        The variables, and any known values.

    Returns
    -------
    SimilitudeResult
        Tables of the variables, the groups and their exponents.

    Examples
    --------
    >>> solve(SimilitudeCase(variables={"t": "s", "l": "m", "g": "m/s^2"})).groups["formula"].item()
    't·g^(1/2)/l^(1/2)'
    """
    units, found = read_units(case.variables), pi_groups(case.variables, case.repeating)
    labels = [f"Π{number}" for number in range(1, len(found.groups) + 1)]
    variables: _Columns = {
        "name": _text(units),
        "unit": _text(case.variables.values()),
        "dimension": _text(dimension_text(unit.dimension) for unit in units.values()),
    }
    groups: _Columns = {
        "group": _text(labels),
        "formula": _text(map(str, found.groups)),
        "known_as": _text(" or ".join(group.known_as) for group in found.groups),
    }
    notes, warnings = [], _warnings(units, found.groups)
    if case.model is not None and case.prototype is not None:
        scaled = scale(case.variables, case.model, case.prototype, case.tolerance)
        for side in ("model", "prototype", "ratio"):
            variables[side] = _numbers([getattr(scaled, side).get(name) for name in units])
        for side in ("model", "prototype"):
            values = getattr(scaled, side)
            groups[side] = _numbers([_value(group, values, units) for group in found.groups])
            if computed := [name for name in values if name not in getattr(case, side)]:
                notes.append(f"Computed for the {side}: {', '.join(computed)}.")
            warnings += _fast(side, values, units, found.groups)
    return SimilitudeResult(
        case=case,
        variant="corrected",
        warnings=tuple(warnings),
        notes=tuple(notes),
        rank=len(found.repeating),
        group_count=len(found.groups),
        repeating=found.repeating,
        variables=Table(**variables),
        groups=Table(**groups),
        exponents=_exponents(labels, found.groups),
    )


def _text(words: Iterable[str]) -> tuple[ArrayLike, str]:
    return np.array(list(words), dtype=str), ""


def _numbers(values: Sequence[Floats | None]) -> tuple[ArrayLike, str]:
    filled = np.array([0 if value is None else value for value in values], dtype=float)
    return np.ma.array(filled, mask=[value is None for value in values]), ""


def _value(group: Group, values: Mapping[str, Floats], units: Mapping[str, Unit]) -> Floats | None:
    if not group.exponents.keys() <= values.keys():
        return None
    logs = {name: np.log(values[name]) + np.log(units[name].size) for name in group.exponents}
    return exp_in_range(f"value of {group}", log_product(group.exponents, logs))


def _exponents(labels: Sequence[str], groups: Sequence[Group]) -> Table:
    """Two whole numbers, because a spreadsheet would take 1/2 for a date."""
    rows = [
        (label, name, power)
        for label, group in zip(labels, groups, strict=True)
        for name, power in group.exponents.items()
    ]
    return Table(
        group=_text(label for label, _, _ in rows),
        variable=_text(name for _, name, _ in rows),
        numerator=([power.numerator for _, _, power in rows], ""),
        denominator=([power.denominator for _, _, power in rows], ""),
    )


def _warnings(names: Iterable[str], groups: Sequence[Group]) -> list[str]:
    if not groups:
        return ["these variables form no dimensionless group, so no law can relate them alone"]
    unused = [name for name in names if not any(name in group.exponents for group in groups)]
    return [f"{name} is in no group: it has no effect, or a variable is missing" for name in unused]


def _fast(
    side: str, values: Mapping[str, Floats], units: Mapping[str, Unit], groups: Sequence[Group]
) -> Iterator[str]:
    """Matching Re alone in a small wind tunnel easily asks for a supersonic stream."""
    named = " ".join(name for group in groups for name in group.known_as)
    speeds = [name for name in values if units[name].dimension == read_unit("m/s").dimension]
    if "Reynolds" in named and len(speeds) == 1 and "Cauchy" not in named:
        for warning in compressibility(float(values[speeds[0]]) * units[speeds[0]].size):
            yield f"{speeds[0]} of the {side}: {warning}"
