"""Buckingham's Π theorem, in exact rational arithmetic."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from textwrap import shorten

from pycond.core.display import Row, Sheet, card
from pycond.core.errors import InputError
from pycond.studies.similitude.dimensions import Dimension, read_unit
from pycond.studies.similitude.formula import formula
from pycond.studies.similitude.named import recognise
from pycond.studies.similitude.variables import check_declared, read_names, read_units

# The customary scales: geometric, kinematic, then of mass.
_PREFERRED = ("[L]", "[L/T]", "[M/L3]")


@dataclass(frozen=True)
class Group:
    """A dimensionless product of variables. `str` gives its formula.

    Attributes
    ----------
    variable : str
        The variable that is in no other group. Its exponent is 1.
    exponents : mapping of str to fractions.Fraction
        The exponent of each variable in the product. None is zero.
    known_as : tuple of str
        Names such as ``"1/Re (Reynolds)"``. There are several if units cannot tell them apart.
    """

    variable: str
    exponents: Mapping[str, Fraction]
    known_as: tuple[str, ...]

    def __str__(self) -> str:
        return formula(self.exponents)

    def __repr__(self) -> str:
        return shorten(f"<Group {', '.join([str(self), *self.known_as])}", 99) + ">"


@dataclass(frozen=True)
class PiGroups:
    """A complete, independent set of dimensionless groups.

    Attributes
    ----------
    repeating : tuple of str
        The repeating variables, as many as the rank of the dimensional matrix.
    groups : tuple of Group
        One group for each of the other variables.
    """

    repeating: tuple[str, ...]
    groups: tuple[Group, ...]

    def __repr__(self) -> str:
        return shorten(f"<PiGroups {', '.join(map(str, self.groups))}", 99) + ">"

    def _repr_html_(self) -> str:
        rows = [(str(group), " or ".join(group.known_as)) for group in self.groups]
        repeating = Row("repeating", ", ".join(self.repeating))
        return card("Π groups", rows=[repeating], sheets=[Sheet("", ("group", "known as"), rows)])


def pi_groups(variables: Mapping[str, str], repeating: Sequence[str] | None = None) -> PiGroups:
    """Find the dimensionless groups of a set of variables, by Buckingham's Π theorem.

    n variables whose dimensions have rank r give n − r groups Π = q·∏ rᵢ^aᵢ, one for each q that
    is not among the repeating variables rᵢ. Source: the course notes, "Analyse dimensionnelle".

    Parameters
    ----------
    variables : mapping of str to str
        The unit of each variable, such as ``"m/s"``, or its dimension, such as ``"[L/T]"``.
    repeating : sequence of str, optional
        By default these are a length, a velocity and a density, then others in order. The first
        variable is taken as the one sought, and repeats only if it must.

    Returns
    -------
    PiGroups
        The repeating variables and the groups, with exact exponents.

    Examples
    --------
    >>> found = pi_groups({"F": "N", "D": "m", "V": "m/s", "rho": "kg/m^3", "mu": "Pa*s"})
    >>> [(str(group), *group.known_as) for group in found.groups]
    [('F/(D^2·V^2·rho)', 'Cd (force coefficient)'), ('mu/(D·V·rho)', '1/Re (Reynolds)')]
    """
    dimensions = {name: unit.dimension for name, unit in read_units(variables).items()}
    if repeating is None:
        return eliminate(dimensions, by_preference(dimensions))
    chosen = read_names(repeating)
    for name in chosen:
        check_declared(name, dimensions)
    found = eliminate(dimensions, [*chosen, *by_preference(dimensions)])
    for group in found.groups:
        if group.variable in chosen:
            raise InputError(
                f"the repeating variables are not independent: {group} is dimensionless. "
                f"A valid choice is {', '.join(found.repeating) or 'none'}"
            )
    if len(chosen) < len(found.repeating):
        raise InputError(
            f"too few repeating variables, {len(chosen)} of {len(found.repeating)}: "
            f"add {', '.join(found.repeating[len(chosen) :])}, for instance"
        )
    return found


def by_preference(dimensions: Mapping[str, Dimension]) -> list[str]:
    """The variables, from the best to the worst choice of repeating variable."""
    sought, *others = dimensions
    ranks = {read_unit(text).dimension: rank for rank, text in enumerate(_PREFERRED)}
    return [*sorted(others, key=lambda name: ranks.get(dimensions[name], len(ranks))), sought]


def eliminate(dimensions: Mapping[str, Dimension], order: Iterable[str]) -> PiGroups:
    """Take each variable in `order` as repeating, unless those before it make it dimensionless."""
    # Gaussian elimination. Each row is a product of variables, with its dimension.
    rows: dict[str, tuple[int, Dimension, dict[str, Fraction]]] = {}
    groups = {}
    for name in dict.fromkeys(order):
        left, exponents = dimensions[name], {name: Fraction(1)}
        for pivot, dimension, row in rows.values():
            factor = left[pivot] / dimension[pivot]
            left = tuple(a - factor * b for a, b in zip(left, dimension, strict=True))
            for other, power in row.items():
                exponents[other] = exponents.get(other, 0) - factor * power
        if any(left):
            rows[name] = (next(i for i, power in enumerate(left) if power), left, exponents)
        else:
            exponents = {other: exponents[other] for other in (name, *rows) if exponents[other]}
            groups[name] = Group(name, exponents, tuple(recognise(exponents, dimensions)))
    return PiGroups(tuple(rows), tuple(groups[name] for name in dimensions if name in groups))
