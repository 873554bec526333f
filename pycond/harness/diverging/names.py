"""Numbers the variables of both sides, so that those with the same name have the same number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pycond.core.errors import unknown
from pycond.harness.tracing.sites import MAIN, Outline, Site, fold


@dataclass(frozen=True)
class Naming:
    """The user's say. Each name is `routine`, `variable` or `routine.variable`."""

    renamed: Mapping[str, str]  # the reference's name, then the candidate's
    only: Sequence[str]
    ignored: Sequence[str]

    @property
    def routines(self) -> list[str]:
        """Those to record, under either side's name. Empty for all."""
        only = {fold(name) for name in self.only}
        pairs = ({fold(old), fold(new)} for old, new in self.renamed.items())
        return sorted(only.union(*(pair for pair in pairs if pair & only)))

    def sides(
        self, reference: Outline, candidate: Outline, numbers: dict[str, int]
    ) -> tuple["Names", "Names"]:
        known = [_known(reference), _known(candidate)]
        for old, new in self.renamed.items():
            _require("name in the reference", old, known[0])
            _require("name in the candidate", new, known[1])
        for name in self.only:
            _require("routine", name, {*reference.routines, *candidate.routines, MAIN})
        for name in self.ignored:
            _require("name", name, known[0] | known[1])
        back = {_last(new): _last(old) for old, new in self.renamed.items()}
        return Names(self, reference, {}, numbers), Names(self, candidate, back, numbers)


@dataclass(frozen=True)
class Names:
    """One side's names, as the reference spells them. Both sides share `numbers`."""

    naming: Naming
    outline: Outline
    renamed: Mapping[str, str]
    numbers: dict[str, int] = field(repr=False)

    def common(self, name: str) -> str:
        return self.renamed.get(fold(name), fold(name))

    def number(self, variable: str) -> int:
        return self.numbers.setdefault(self.common(variable), len(self.numbers))

    def routine(self, site: Site) -> str:
        return MAIN if fold(site.routine) == self.outline.program else self.common(site.routine)

    def is_ignored(self, site: Site) -> bool:
        routines = {fold(site.routine), self.routine(site)}
        routines |= {self.outline.program} if MAIN in routines else set()
        variables = {fold(site.variable), self.common(site.variable)}
        own = {*routines, *variables, *(f"{r}.{v}" for r in routines for v in variables)}
        return not own.isdisjoint(map(_folded, self.naming.ignored))

    def is_wanted(self, site: Site) -> bool:
        """A saved trace holds every routine, whatever `only` says."""
        only, main = self.naming.routines, self.routine(site) == MAIN
        routines = {fold(site.routine), self.routine(site), self.outline.program * main}
        return not self.is_ignored(site) and (not only or not routines.isdisjoint(only))


def _last(name: str) -> str:
    return fold(name.rpartition(".")[2])


def _folded(name: str) -> str:
    return ".".join(map(fold, name.split(".")))


def _known(outline: Outline) -> set[str]:
    sites = [site for site in outline.sites.values() if site.variable]
    names = {name for site in sites for name in (site.name, fold(site.variable))}
    of_main = (name for name in names if name.startswith(f"{MAIN}."))
    program = {outline.program + name.removeprefix(MAIN) for name in of_main}
    return names | program | outline.routines | outline.counters | {MAIN}


def _require(kind: str, name: str, known: set[str]) -> None:
    if _folded(name) not in known:
        raise unknown(kind, name, sorted(each for each in known if ("." in each) == ("." in name)))
