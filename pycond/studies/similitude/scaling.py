"""Scaling between a model and its prototype, which are similar if every Π group is equal."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from textwrap import shorten
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked, together
from pycond.core.display import Sheet, card, shown
from pycond.core.errors import InputError, SolverError
from pycond.core.numerals import split_number
from pycond.core.units import to_si
from pycond.studies.similitude.buckingham import Group, by_preference, eliminate
from pycond.studies.similitude.dimensions import Unit, dimension_text, read_unit
from pycond.studies.similitude.variables import check_declared, read_table, read_units

# Enough for values rounded to three figures.
TOLERANCE = 0.01


@dataclass(frozen=True)
class Scaling:
    """The values of a model and its prototype, each in its variable's declared unit.

    Attributes
    ----------
    model, prototype : mapping of str to numpy.ndarray
        The given and the computed values. A variable given on neither side is left out.
    ratio : mapping of str to numpy.ndarray
        Prototype over model, for every variable whose ratio is fixed.
    basis : tuple of str
        The variables whose given ratios fix the others.
    """

    model: Mapping[str, Floats]
    prototype: Mapping[str, Floats]
    ratio: Mapping[str, Floats]
    basis: tuple[str, ...]

    def __repr__(self) -> str:
        ratios = ", ".join(f"{name} × {_cell(ratio)}" for name, ratio in self.ratio.items())
        return shorten(f"<Scaling from model to prototype: {ratios}", 99) + ">"

    def _repr_html_(self) -> str:
        sides = (self.model, self.prototype, self.ratio)
        rows = [(name, *(_cell(side.get(name)) for side in sides)) for name in self.ratio]
        sheet = Sheet("", ("variable", "model", "prototype", "ratio"), rows)
        return card("Scaling", sheets=[sheet], notes=["Values are in the declared units."])


def _cell(values: Floats | None) -> str:
    return shown(None if values is None else tuple(np.ravel(values)))


def scale(
    variables: Mapping[str, str],
    model: Mapping[str, ArrayLike],
    prototype: Mapping[str, ArrayLike],
    tolerance: float = TOLERANCE,
) -> Scaling:
    """Complete the values of a model and a prototype so that each Π is the same in both.

    The answer is valid if `variables` holds all that matters and the shapes are similar.
    Source: the course notes, example 1.

    Parameters
    ----------
    variables : mapping of str to str
        The unit of each variable, such as ``"m/s"``, or its dimension, such as ``"[L/T]"``.
    model, prototype : mapping of str to array_like or str
        The known values, all positive. A number or an array is in the variable's declared unit,
        and a string carries its own.
    tolerance : float, default 0.01
        The relative amount by which a group may differ if all its values are given.

    Returns
    -------
    Scaling
        The values of both sides, and their ratios.

    Raises
    ------
    InputError
        If too few values are given to find the rest.
    SolverError
        With the status "not-similar", if the given values make a group differ.

    Examples
    --------
    >>> ship = {"V": "knot", "L": "m", "g": "m/s^2"}
    >>> scale(ship, {"L": [1, 4], "g": 9.81}, {"L": 100, "V": 20, "g": 9.81}).model["V"]
    array([2., 4.])
    """
    units = read_units(variables)
    if checked("tolerance", tolerance, above=0).ndim:
        raise InputError("tolerance must be one number")
    small, full = read_values("model", model, units), read_values("prototype", prototype, units)
    together(**{f"model {name}": value for name, value in small.items()} | full)
    dimensions = {name: unit.dimension for name, unit in units.items()}
    order = by_preference(dimensions)
    logs = {name: np.log(full[name]) - np.log(small[name]) for name in small.keys() & full.keys()}
    found = eliminate(dimensions, sorted(order, key=lambda name: name not in logs))
    basis = tuple(name for name in found.repeating if name in logs)
    for group in found.groups:
        others = {name: power for name, power in group.exponents.items() if name != group.variable}
        if group.variable in logs:
            _check_similar(group, log_product(group.exponents, logs), tolerance)
        elif others.keys() <= set(basis):
            logs[group.variable] = -log_product(others, logs)
    if unfixed := [name for name in units if name in small | full and name not in logs]:
        free = [name for name in found.repeating if name not in basis]
        raise InputError(
            f"too few values to scale {', '.join(unfixed)}: give more variables for both the "
            f"model and the prototype, such as {', '.join(free)}"
        )
    ratio = {name: exp_in_range(f"ratio of {name}", logs[name]) for name in units if name in logs}
    for name in small.keys() - full.keys():
        full[name] = exp_in_range(f"prototype's {name}", np.log(small[name]) + logs[name])
    for name in full.keys() - small.keys():
        small[name] = exp_in_range(f"model's {name}", np.log(full[name]) - logs[name])
    small, full = ({name: side[name] for name in units if name in side} for side in (small, full))
    return Scaling(small, full, ratio, basis)


def read_values(side: str, values: object, units: Mapping[str, Unit]) -> dict[str, Floats]:
    """The values of one side, each in its variable's declared unit."""

    def read(name: str, value: Any) -> Floats:
        check_declared(name, units)
        if hasattr(value, "magnitude") and hasattr(value, "units"):
            return _converted(value.magnitude, f"{value.units:C}", units[name])
        if not isinstance(value, str):
            return _converted(value, "", units[name])
        if (parts := split_number(value)) is None:
            raise InputError(f"{value[:80]!r} is not a number: leave out a value that is sought")
        return _converted(*parts, units[name])

    try:
        return read_table(values, read)
    except InputError as error:
        raise InputError(f"{side}: {error}") from None


def log_product(exponents: Mapping[str, Fraction], logs: Mapping[str, Floats]) -> Floats:
    """The logarithm of a product of powers, which cannot overflow on the way."""
    return np.asarray(sum(float(power) * logs[name] for name, power in exponents.items()), float)


def exp_in_range(what: str, logarithm: Floats) -> Floats:
    if np.any(np.abs(logarithm) > 708):
        raise SolverError("not-finite", f"the {what} is beyond the range of floating-point numbers")
    return np.exp(logarithm)


def _converted(value: Any, unit_text: str, declared: Unit) -> Floats:
    given = read_unit(unit_text) if unit_text else declared
    if given.dimension != declared.dimension:
        raise InputError(
            f"{unit_text!r} has the wrong dimension: expected {dimension_text(declared.dimension)}"
        )
    if given.has_offset or declared.has_offset:
        raise InputError(
            "°C and °F have no ratio: use K, as 293.15 K for a temperature or 20 K for a difference"
        )
    if isinstance(value, int):  # refuses True, and a whole number too large for a float
        value = to_si(value, "")
    with np.errstate(over="ignore", under="ignore"):
        converted = checked("the value", value, above=0) * (given.size / declared.size)
    return checked("the converted value", converted, above=0)[()]


def _check_similar(group: Group, log_ratio: Floats, tolerance: float) -> None:
    differing = log_ratio[np.abs(log_ratio) > np.log1p(tolerance)]
    if differing.size:
        name = f", which is {' or '.join(group.known_as)}," if group.known_as else ""
        factor = exp_in_range(f"ratio of {group}", differing.flat[0])
        raise SolverError(
            "not-similar",
            f"the given values are not similar: {group}{name} is {factor:.4g} times as large in "
            "the prototype as in the model. Leave out one of its values to have it computed, or "
            "drop the variable whose effect you neglect",
        )
