"""What is known of a program before it runs: its assignments, and how each is written."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from pycond.harness.running.scopes import MAIN as MAIN

Trait = Literal[
    "given",  # a value that was declared or read, not computed
    "constant",  # the right side holds no variable
    "copy",  # the right side is one variable
    "allocation",  # an array filled with one value, which is all that is recorded
    "opaque",  # the right side hides work: a sum, a product of matrices, a call
    "choice",  # a maximum, minimum or WHERE, which may well change nothing
    "guarded",  # runs only if a condition holds
    "extreme",  # the condition reads the variable itself, as in a search for the largest
    "updates",  # the right side reads the very thing that is assigned
    "whole",  # the left side has no subscripts
    "dummy",  # the variable is an argument of its routine
    "output",  # the routine prints the variable, or hands it back
    "result",  # the variable is what its function returns
]


class Name(NamedTuple):
    """A variable of a routine, as two sides are matched."""

    routine: str
    variable: str

    def __str__(self) -> str:
        return f"{self.routine}.{self.variable}"


@dataclass(frozen=True)
class Site:
    """One statement that records values. A site with no variable is never compared."""

    routine: str
    variable: str
    file: str
    line: int
    text: str
    traits: tuple[Trait, ...] = ()
    reads: tuple[str, ...] = ()  # the names on the right side, folded
    callee: str = ""  # folded, if the right side is nothing but one call
    formula: Any = None  # see matching/rounding.py
    origin: str = ""  # where the statement stands in an older document

    @property
    def is_value(self) -> bool:
        return bool(self.variable) and "allocation" not in self.traits

    @property
    def name(self) -> Name:
        return Name(fold(self.routine), fold(self.variable))


@dataclass
class Outline:
    """Sites by number, and the facts about names that matching needs. All names are folded."""

    language: str
    sites: dict[int, Site] = field(default_factory=dict)
    operands: dict[int, str] = field(default_factory=dict)  # the name that each one reads
    program: str = ""  # the name of a Fortran main program
    subroutines: set[str] = field(default_factory=set)
    subscripts: set[str] = field(default_factory=set)  # names that index an array or bound a loop
    loops: set[Name] = field(default_factory=set)  # loop variables, which are not recorded
    untraced: list[str] = field(default_factory=list)  # each is "what: why"
    only: list[str] = field(default_factory=list)

    @property
    def routines(self) -> set[str]:
        return (
            {site.name.routine for site in self.sites.values()}
            | self.subroutines
            | {self.program} - {""}
        )

    def traces(self, routine: str) -> bool:
        names = {fold(routine), self.program} if fold(routine) == MAIN else {fold(routine)}
        return not self.only or not names.isdisjoint(self.only)

    def add(self, site: Site) -> int:
        number = len(self.sites) + len(self.operands)
        self.sites[number] = site
        return number

    def add_operand(self, name: str) -> int:
        number = len(self.sites) + len(self.operands)
        self.operands[number] = name
        return number

    def to_dict(self) -> dict[str, Any]:
        plain = {
            key: sorted(item) if isinstance(item, set) else item for key, item in vars(self).items()
        }
        return plain | {"sites": {number: vars(site) for number, site in self.sites.items()}}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> "Outline":
        def site(fields: dict[str, Any]) -> Site:
            return replace(Site(**fields), traits=(*fields["traits"],), reads=(*fields["reads"],))

        return cls(
            saved["language"],
            {int(number): site(fields) for number, fields in saved["sites"].items()},
            {int(number): name for number, name in saved["operands"].items()},
            saved["program"],
            set(saved["subroutines"]),
            set(saved["subscripts"]),
            {Name(*name) for name in saved["loops"]},
            saved["untraced"],
            saved["only"],
        )


def fold(name: str) -> str:
    """A name without its letter case, or the underscores that Python adds, as in `lambda_`."""
    return name.lower().strip("_") or name


def traits(**held: object) -> tuple[Any, ...]:
    return tuple(trait for trait, holds in held.items() if holds)
