"""What is known of a program before it runs: its statements, and how each is written."""

import re
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from pycond.harness.running.scopes import MAIN as MAIN

NUMERAL = r"(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"

Trait = Literal[
    "given",  # a value that was declared or read, not computed
    "copy",  # the right side is one variable
    "allocation",  # an array filled with one value, which is all that is recorded
    "output",  # the routine prints the variable, or hands it back
    "result",  # the variable is what its function returns
    "written",  # no assignment, but an item that is printed, or returned by a side's function
    "entry",  # no assignment, but the start of a routine; `reads` are its unsaved locals
]


@dataclass(frozen=True)
class Site:
    """A place that records values. With no `variable`, they are steps within a statement.

    A `formula` is a nested list such as ["+", ["operand", 7], ["literal", 0.1, True]], where True
    says that the literal has no kind. ["total", how, n, operands] is a sum or a library's call,
    whose results are recorded under the number n. ["same"] is the value recorded just before.
    """

    routine: str
    variable: str
    file: str
    line: int
    text: str
    traits: tuple[Trait, ...] = ()
    reads: tuple[str, ...] = ()  # the names on the right side, folded
    formula: Any = None
    origin: str = ""  # where the statement stands in an older document

    @property
    def is_assignment(self) -> bool:
        return bool(self.variable) and "written" not in self.traits

    @property
    def is_value(self) -> bool:
        return self.is_assignment and "allocation" not in self.traits

    @property
    def name(self) -> str:
        return f"{fold(self.routine)}.{fold(self.variable)}"


@dataclass
class Outline:
    """Sites and operands by number, and other facts about the source. All names are folded."""

    language: str
    sites: dict[int, Site] = field(default_factory=dict)
    operands: dict[int, str] = field(default_factory=dict)  # the name that each one reads
    program: str = ""  # the name of the main program
    subroutines: set[str] = field(default_factory=set)
    subscripts: set[str] = field(default_factory=set)  # names that index an array or bound a loop
    untraced: list[str] = field(default_factory=list)  # each is "what: why"
    only: list[str] = field(default_factory=list)
    quoted: set[str] = field(
        default_factory=set
    )  # numbers in text constants, alone and after a word
    phrases: set[str] = field(default_factory=set)  # the words of each text constant
    counters: set[str] = field(default_factory=set)  # loop variables, which are not recorded
    formats: set[str] = field(default_factory=set)  # Python's ways to round, such as "3f" and "2r"
    clocks: set[str] = field(default_factory=set)  # each `routine.variable` that is given the time

    def __len__(self) -> int:
        return len(self.sites) + len(self.operands)

    @property
    def routines(self) -> set[str]:
        own = {fold(site.routine) for site in self.sites.values()}
        return own | self.subroutines | {self.program} - {""}

    def traces(self, routine: str) -> bool:
        names = {fold(routine), self.program} if fold(routine) == MAIN else {fold(routine)}
        return not self.only or not names.isdisjoint(self.only)

    def add(self, site: Site) -> int:
        self.sites[len(self)] = site
        return len(self) - 1

    def add_operand(self, name: str) -> int:
        self.operands[len(self)] = name
        return len(self) - 1

    def quote(self, text: str) -> None:
        """Note a text constant."""
        bare = re.sub(r"%[-+ #\d.]*[a-zA-Z]|\{[^{}]*\}", " ", text)  # without Python's formats
        if 2 < len(phrase := words_of(bare)) < 200:
            self.phrases.add(phrase)
        for word, number in re.findall(rf"(?:([a-z]+)\W*?)?({NUMERAL})", bare.lower()):
            self.quoted |= {number, f"{word} {number}"}

    def to_dict(self) -> dict[str, Any]:
        plain = {
            key: sorted(item) if isinstance(item, set) else item for key, item in vars(self).items()
        }
        return plain | {"sites": {number: vars(site) for number, site in self.sites.items()}}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> "Outline":
        """Version 2 lacks the fields from `quoted` on, and has some that are no longer used."""
        known = [item.name for item in fields(Site)]

        def site(given: dict[str, Any]) -> Site:
            plain = Site(**{name: given[name] for name in known})
            return replace(plain, traits=tuple(plain.traits), reads=tuple(plain.reads))

        return cls(
            saved["language"],
            {int(number): site(given) for number, given in saved["sites"].items()},
            {int(number): name for number, name in saved["operands"].items()},
            saved["program"],
            set(saved["subroutines"]),
            set(saved["subscripts"]),
            saved["untraced"],
            saved["only"],
            set(saved.get("quoted", ())),
            set(saved.get("phrases", ())),
            set(saved.get("counters", [name for _, name in saved.get("loops", ())])),
            set(saved.get("formats", ())),
            set(saved.get("clocks", ())),
        )


def fold(name: str) -> str:
    """A name without its letter case, or the underscores that Python adds, as in `lambda_`."""
    return name.lower().strip("_") or name


def words_of(text: str) -> str:
    return " ".join(re.findall("[a-z]{2,}", text.lower()))


def traits(**held: object) -> tuple[Any, ...]:
    return tuple(trait for trait, holds in held.items() if holds)
