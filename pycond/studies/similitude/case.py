"""The case and the result of the similitude study."""

from collections.abc import Mapping
from dataclasses import dataclass

from pycond.core.case import Case, key, quantity
from pycond.core.errors import InputError
from pycond.core.plot import Plot
from pycond.core.result import Result, Table, output
from pycond.studies.similitude.buckingham import pi_groups
from pycond.studies.similitude.plots import plots
from pycond.studies.similitude.scaling import TOLERANCE, read_values
from pycond.studies.similitude.variables import read_names, read_table, read_units, unit_text


def _variables(table: object) -> dict[str, str]:
    read_units(table)
    return read_table(table, lambda _, unit: unit_text(unit).strip())


def _values(table: object) -> dict[str, object]:
    return read_table(table, lambda _, value: value)


@dataclass(frozen=True, kw_only=True)
class SimilitudeCase(Case):
    """The variables of a physical problem and, optionally, their values in a model and a prototype.

    Parameters
    ----------
    variables : mapping of str to str
        The unit of each variable, such as ``"m/s"``, or its dimension, such as ``"[L/T]"``.
        Put the variable that you seek first.
    repeating : sequence of str, optional
        The repeating variables, as for `pi_groups`.
    model, prototype : mapping of str to float or str, optional
        The known values of each side. They are held in the units that `variables` declares.
    tolerance : float, default 0.01
        The relative amount by which a group may differ if all its values are given.

    Examples
    --------
    >>> SimilitudeCase(variables={"L": "m", "D": "m"}, model={"L": "50 cm"}, prototype={}).model
    {'L': 0.5}
    """

    variables: Mapping[str, str] = key(_variables, "a table of each variable's unit")
    repeating: tuple[str, ...] | None = key(read_names, "repeating variables", default=None)
    model: Mapping[str, float | str] | None = key(_values, "known values", default=None)
    prototype: Mapping[str, float | str] | None = key(_values, "known values", default=None)
    tolerance: float = quantity(
        "", "by how much a fully given group may differ", above=0, default=TOLERANCE
    )

    def check(self) -> None:
        pi_groups(self.variables, self.repeating)
        if (self.model is None) != (self.prototype is None):
            raise InputError("give both [model] and [prototype], or neither")
        for side in ("model", "prototype") if self.model is not None else ():
            values = read_values(side, getattr(self, side), read_units(self.variables))
            for name, value in values.items():
                if value.ndim:
                    raise InputError(f"{side}: {name!r} must be one number, not a list")
            object.__setattr__(self, side, {name: float(value) for name, value in values.items()})


@dataclass(frozen=True, kw_only=True)
class SimilitudeResult(Result):
    """What `solve` finds for a set of variables.

    Attributes
    ----------
    rank, group_count : int
        The number of independent dimensions, and the number of groups.
    repeating : tuple of str
        The repeating variables.
    variables : Table
        The dimension of each variable, and any values in its declared unit.
    groups, exponents : Table
        The formula, name and value of each group, and the exact power of each variable in it.
    """

    case: SimilitudeCase
    rank: int = output("", "independent dimensions")
    group_count: int = output("", "variables less the rank")
    repeating: tuple[str, ...] = output("", "repeating variables")
    variables: Table = output("", "dimensions, and any values in the declared units")
    groups: Table = output("", "dimensionless groups")
    exponents: Table = output("", "exact power of each variable in each group")

    def _plots(self) -> list[Plot]:
        return plots(self)
