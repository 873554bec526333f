"""Decides which variable of one side is which variable of the other."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pycond.core.errors import unknown
from pycond.harness.tracing.matching.formulas import is_round
from pycond.harness.tracing.matching.survey import Holding, is_whole, survey
from pycond.harness.tracing.recording import Recording
from pycond.harness.tracing.sites import MAIN, Name, Outline, fold

_MOST_HINTS = 5
_FIRST_VALUES = 50

Holdings = dict[Name, Holding]


class Pair(NamedTuple):
    name: Name
    reference: Holding
    candidate: Holding
    is_index: bool  # a port that counts from zero may hold one less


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


class Matches(NamedTuple):
    pairs: list[Pair]
    reference_only: Holdings
    candidate_only: Holdings


def match(reference: Recording, candidate: Recording, naming: Naming) -> Matches:
    ours, theirs = reference._outline, candidate._outline
    our_names, their_names = _names(ours, theirs), _names(theirs, ours)
    their_names = _renamed(their_names, our_names, naming.renamed, ours.program)
    _name_results(ours, our_names, theirs, their_names)
    _name_results(theirs, their_names, ours, our_names)
    known = {*our_names.values(), *their_names.values()}
    wanted = _wanted(known, naming, ours.program)
    left, right = (
        survey(side, {number: name for number, name in names.items() if name in wanted})
        for side, names in ((reference, our_names), (candidate, their_names))
    )
    for one, other in ((left, right), (right, left)):
        _move_constants(one, other)
        _merge_inlined(one, other)
    # A counter on one side may be a loop variable, which is not recorded, on the other.
    shared = [
        name
        for name in left
        if name in right
        and (name not in ours.loops ^ theirs.loops or left[name].count == right[name].count)
    ]
    indices = _indices([*left.values(), *right.values()], ours.subscripts | theirs.subscripts)
    pairs = [
        Pair(
            name,
            left[name],
            right[name],
            not indices.isdisjoint(_spellings(left[name], right[name])),
        )
        for name in shared
        if left[name].count or right[name].count
    ]
    lone = (
        {n: h for n, h in side.items() if h.count and n not in shared} for side in (left, right)
    )
    return Matches(pairs, *lone)


def _spellings(*holdings: Holding) -> set[str]:
    return {site.name.variable for holding in holdings for site in holding.sites.values()}


def _names(outline: Outline, other: Outline) -> dict[int, Name]:
    """By site. A routine that bears the name of either main program stands for it."""
    elsewhere = {site.name.routine for site in other.sites.values()}
    mains = {outline.program, other.program} - elsewhere - other.subroutines
    return {
        number: site.name._replace(routine=MAIN) if site.name.routine in mains else site.name
        for number, site in outline.sites.items()
        # What Python gets back from a call, Fortran's subroutine has set with no assignment.
        if site.variable
        and site.callee not in other.subroutines
        and not ("result" in site.traits and site.name.routine in other.subroutines | mains)
    }


def _parts(text: str, program: str) -> list[str]:
    *routine, last = (fold(part.strip()) for part in text.split(".", 1))
    return [*(MAIN if name == program else name for name in routine), last]


def _renamed(
    theirs: dict[int, Name], ours: dict[int, Name], renamed: Mapping[str, str], program: str
) -> dict[int, Name]:
    routines: dict[str, str] = {}
    variables: dict[tuple[str, str], Name] = {}  # an empty routine stands for any
    our_words, their_words = ({w for name in s.values() for w in name} for s in (ours, theirs))
    their_routines = {name.routine for name in theirs.values()}
    for pair in renamed.items():
        old, new = (_parts(text, program) for text in pair)
        if old[-1] == program and program not in our_words:
            old[-1] = MAIN
        if old[-1] not in our_words and new[-1] in our_words and old[-1] in their_words:
            old, new = new, old
        for words, known, side in ((old, our_words, "reference"), (new, their_words, "candidate")):
            if strangers := [word for word in words if word not in known]:
                raise unknown(f"name of the {side}", strangers[0], sorted(known))
        if len(old) == len(new) == 1 and new[0] in their_routines:
            routines[new[0]] = old[0]
        scope = new[0] if len(new) == 2 else old[0] if len(old) == 2 else ""
        variables[scope, new[-1]] = Name(old[0] if len(old) == 2 else "", old[-1])

    def rename(name: Name) -> Name:
        routine = routines.get(name.routine, name.routine)
        keys = ((scope, name.variable) for scope in (name.routine, routine, ""))
        found = next((variables[key] for key in keys if key in variables), None)
        if not found or (name in our_set and Name(routine, found.variable) not in our_set):
            return Name(routine, name.variable)
        return Name(found.routine or routine, found.variable)

    our_set = set(ours.values())
    renaming = {name: rename(name) for name in set(theirs.values())} if renamed else {}
    return {number: renaming.get(name, name) for number, name in theirs.items()}


def _name_results(
    outline: Outline, names: dict[int, Name], other: Outline, other_names: dict[int, Name]
) -> None:
    """A RESULT variable that the other side lacks stands for what that side returns."""
    known = set(other_names.values())
    for number, name in names.items():
        if "result" in outline.sites[number].traits and name not in known:
            results = (
                theirs
                for site, theirs in other_names.items()
                if theirs.routine == name.routine and "result" in other.sites[site].traits
            )
            if (found := next(results, None)) and name.variable != name.routine:
                names[number] = found


def _wanted(known: set[Name], naming: Naming, program: str) -> set[Name]:
    routines = {name.routine for name in known}
    only = {MAIN if fold(name) == program else fold(name) for name in naming.only}
    if strangers := sorted(only - routines):
        raise unknown("routine", strangers[0], sorted(routines))
    wanted = {name for name in known if not only or name.routine in only}
    for text in naming.ignored:
        parts = _parts(text, program)
        found = {name for name in known if [*name] == parts or parts in ([name[0]], [name[1]])}
        if not found:
            raise unknown("name", text, sorted({word for name in known for word in name}))
        wanted -= found
    return wanted


def _is_constant(holding: Holding) -> bool:
    sites = holding.sites.values()
    return len(sites) == 1 and all({"given", "constant"} & {*site.traits} for site in sites)


def _move_constants(one: Holdings, other: Holdings) -> None:
    """A routine's PARAMETER is often a constant at the top of the port's module."""
    for name in [name for name in one if name not in other and name.routine != MAIN]:
        top = name._replace(routine=MAIN)
        unique = sum(each.variable == name.variable for each in one) == 1
        if unique and top in other and _is_constant(one[name]) and _is_constant(other[top]):
            one[top] = one.pop(name)


def _merge_inlined(one: Holdings, other: Holdings) -> None:
    """A routine that the other side lacks may be written out in its caller there."""
    routines = {name.routine for name in other}
    lone = [name for name in one if name.routine not in routines and name.routine != MAIN]
    tops = {name: name._replace(routine=MAIN) for name in lone}
    in_main = {
        name.routine
        for name, top in tops.items()
        if top in other and top not in one and _are_alike(one[name], other[top])
    }
    shared = Counter(name.routine for name, top in tops.items() if top in other and top not in one)
    in_main |= {routine for routine, count in shared.items() if count > 1 and in_main}
    for name in lone:
        if name.routine in in_main and tops[name] in other and tops[name] not in one:
            one[tops[name]] = one.pop(name)
            continue
        for host in (each for each in other if each.variable == name.variable and each in one):
            lacking = other[host].count - one[host].count
            closer = 0 < one[name].count < 2 * lacking or lacking > max(one[host].count, 1)
            if closer and one[name].ranks == other[host].ranks:
                one[host].absorb(one.pop(name))
                break


def _are_alike(one: Holding, other: Holding) -> bool:
    """Whether their first values agree, and are not such as agree by chance."""
    count = min(len(one.sample), len(other.sample), _FIRST_VALUES)
    ours, theirs = one.sample["real"][:count], other.sample["real"][:count]
    telling = len(set(ours.tolist())) > 1 or not all(map(is_round, ours.tolist()))
    return telling and bool(np.allclose(ours, theirs, rtol=1e-4, atol=0))


def _indices(holdings: Sequence[Holding], subscripts: set[str]) -> set[str]:
    """The integers that serve as subscripts, that are made from them, or that make them."""
    whole = [holding for holding in holdings if is_whole(holding)]
    sites = [site for holding in whole for site in holding.sites.values()]
    links = [({*site.reads, site.callee} - {""}, site.name.variable) for site in sites]
    found, size = set(subscripts), 0
    while size < (size := len(found)):
        found |= {name for reads, made in links if made in found for name in reads}
    return found | {made for reads, made in links if reads & found and made not in reads}


def hints(matches: Matches) -> list[str]:
    """`--map` arguments for lone variables whose values are alike."""
    found = []
    for name, ours in matches.reference_only.items():
        for other, theirs in matches.candidate_only.items():
            related = name.routine == other.routine or name.variable == other.variable
            if related and _are_alike(ours, theirs):
                part = name.routine == other.routine
                found.append(f"{name[part]}={other[part]}")
    return list(dict.fromkeys(found))[:_MOST_HINTS]
