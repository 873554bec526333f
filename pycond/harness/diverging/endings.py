"""Judges by recorded values, where the two sides have no output in common."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import Array, Role, is_round
from pycond.harness.diverging.results import Judgement, Mismatch, Result, Tolerance
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.recording import ROW, Rows, rows_of
from pycond.harness.tracing.sites import MAIN, Site
from pycond.harness.tracing.slots import Kind, unpack

_MOST_SPELT = 200  # mismatches of one variable


class _Variable(NamedTuple):
    """What each element of a variable was given last, in the order of the elements."""

    sites: list[Site]
    routine: str
    name: int
    rows: Rows
    at: Array  # the place of each among the recording's rows

    @property
    def is_output(self) -> bool:
        return self.routine == MAIN or any("output" in site.traits for site in self.sites)


def judge_endings(
    reference: Witness, candidate: Witness, tolerance: Tolerance, held: Array, found: Judgement
) -> None:
    """Hold the candidate to what the reference writes or, if that is nothing, ends with."""
    if not (reference.recording.complete and candidate.recording.complete):
        found.needs_whole_run = found.undecided = True
        return
    if reference.finished and candidate.finished:
        _Endings(reference, candidate, tolerance, held, found).judge()


class _Endings:
    def __init__(
        self, ours: Witness, theirs: Witness, tolerance: Tolerance, held: Array, found: Judgement
    ) -> None:
        self._ours, self._theirs, self._held, self._found = ours, theirs, held, found
        self._tolerance = tolerance
        # Labels mark values that someone chose to compare, so each of them counts.
        self._labelled = "labels" in (ours.outline.language, theirs.outline.language)
        self._subscripts = {
            side.names.number(name) for side in (ours, theirs) for name in side.outline.subscripts
        }
        self._counters = {
            side.names.number(name) for side in (ours, theirs) for name in side.outline.counters
        }

    def judge(self) -> None:
        namesakes = defaultdict(list)
        for variable in _variables(self._theirs, self._labelled):
            namesakes[variable.name].append(variable)
        flow = self._ours.flow
        written = np.flatnonzero(flow.role == Role.WRITTEN)
        written = (
            written[[self._ours.names.is_wanted(flow.site_of(n)) for n in written.tolist()]]
            if len(written)
            else written
        )
        wrote = {
            (self._ours.names.routine(flow.site_of(n)), flow.name[n]) for n in written.tolist()
        }
        judged = set()
        variables = list(_variables(self._ours, self._labelled))
        # A routine's last values depend on the order of its calls, so they are a last resort.
        in_main = any(each.routine == MAIN and each.name in namesakes for each in variables)
        for variable in variables:
            others = namesakes[variable.name]
            others = [each for each in others if each.routine == variable.routine] or (
                others if variable.is_output or self._labelled else []
            )
            printed = (variable.routine, variable.name) in wrote
            final = variable.routine == MAIN if in_main else variable.is_output
            if others and (printed or self._labelled or (final and not len(written))):
                options = [self._compared(variable, other, printed) for other in others]
                self._take(*min(options, key=lambda option: len(option[1])))
                judged.add(variable.name)
        if not self._labelled:
            self._judge_written(written[~np.isin(flow.name[written], list(judged))])
        if not judged and not self._found.agreeing:  # the two have nothing to do with each other
            self._found.differing, self._found.mismatches = 0, []

    def _take(self, agreeing: int, mismatches: list[Mismatch]) -> None:
        self._found.agreeing += agreeing
        for mismatch in mismatches:
            self._found.add(mismatch)

    def _compared(
        self, one: _Variable, other: _Variable, printed: bool
    ) -> tuple[int, list[Mismatch]]:
        whole = one.rows["kind"][0] == Kind.INTEGER
        if whole and one.name in self._counters and not printed:
            return 0, []
        single = (one.rows["kind"] == Kind.SINGLE) | self._is_single_fortran() | self._ours.promoted
        expected, actual = _values(one.rows), _values(other.rows)
        allowed = self._tolerance.around(np.abs(expected), single) * (not whole)
        partners = min(
            _arrangements(one.rows, other.rows, expected, actual),
            key=lambda order: np.count_nonzero(~_agree(expected, actual[order], allowed)),
        )
        wrong = ~_agree(expected, actual[partners], allowed)
        if whole:
            wrong |= one.rows["imag"] != other.rows["imag"][partners]
        if whole and not printed and one.name in self._subscripts and applies("zero-based"):
            for shift in (-1, 1):
                wrong &= not np.array_equal(expected + shift, actual[partners])
        if len(other.rows) < len(one.rows):  # an array of zeros needs no assignments in Python
            wrong &= expected != 0
        if not (printed or self._labelled) and wrong.any():
            if len(other.rows) != len(one.rows):  # such as a work array with and without its edges
                wrong &= self._theirs.pool.nearest(expected.real)[1] > allowed.max()
            wrong &= ~self._is_scratch(one, other, partners)
        with np.errstate(invalid="ignore"):
            apart = expected - actual[partners]
        imaginary = np.abs(apart.imag) > np.abs(apart.real)
        places = np.flatnonzero(wrong)
        largest = np.argsort(-np.nan_to_num(np.abs(apart[places]), nan=np.inf))[:_MOST_SPELT]
        places = np.union1d(places[:_MOST_SPELT], places[largest])
        mismatches = [
            Mismatch(
                _result(self._ours, one, at, imaginary[at]),
                _result(self._theirs, other, partners[at], imaginary[at]),
                allowed[at],
                single[at],
                (other.routine, other.name, partners[at]),
            )
            for at in places[np.argsort(one.at[places])]
        ]
        return int(np.count_nonzero(~wrong & ~np.isnan(expected))), mismatches

    def _is_single_fortran(self) -> bool:
        """Such a candidate was written or built so on purpose."""
        return self._theirs.outline.language != "Python" and self._theirs.flow.single_share == 1

    def _is_scratch(self, one: _Variable, other: _Variable, partners: Array) -> Array:
        """Each side gave the variable the other's last value earlier in a loop of another order."""
        flow = self._ours.flow
        if np.bincount(flow.site[flow.assignments(one.name)], minlength=1).max() < 3 * len(
            one.rows
        ):
            return np.zeros(len(one.rows), bool)
        ours, theirs = self._ours.pool, self._theirs.pool
        flags = []
        for rows, pool in ((one.rows, theirs), (other.rows[partners], ours)):
            at, distance = pool.nearest(rows["real"])
            near = distance <= 1e-5 * np.abs(rows["real"])
            flags.append(near & [pool.has(each, one.name) for each in at])
        return flags[0] & flags[1]

    def _judge_written(self, nodes: Array) -> None:
        """Those that have no namesake may be held under any name, or under none."""
        flow = self._ours.flow
        values, single = flow.value[nodes], (flow.kind[nodes] == Kind.SINGLE) | self._ours.promoted
        allowed = self._tolerance.around(values, single)
        holds = self._theirs.pool.nearest(values)[1] <= allowed
        holds |= self._held[self._ours.pool.of_node[nodes]]
        self._found.agreeing += int(np.count_nonzero(holds & ~is_round(values)))
        lacking = nodes[~holds & flow.real[nodes]]
        if not (flow.whole and self._theirs.flow.whole):
            self._found.undecided |= bool(len(lacking)) or not self._found.agreeing
        elif len(lacking):
            site = flow.site_of(lacking[0])
            place = f"{site.variable or 'the value'} that {site.file}:{site.line} writes"
            value = flow.number(lacking[0])
            result = Result(flow.value[lacking[0]], repr(value), place, int(lacking[0]))
            self._found.add(Mismatch(result, None, key="written"))
        elif not self._found.agreeing:
            self._found.agreeing += int(np.count_nonzero(holds))


def _values(rows: Rows) -> Array:
    paired = rows["complex"] & (rows["kind"] != Kind.INTEGER)
    return rows["real"] + 1j * rows["imag"] * paired if paired.any() else rows["real"]


def _agree(expected: Array, actual: Array, allowed: Array) -> Array:
    with np.errstate(invalid="ignore"):
        same = (expected == actual) | (np.isnan(expected) & np.isnan(actual))
        return same | (np.abs(expected - actual) <= allowed)


def _arrangements(ours: Rows, theirs: Rows, expected: Array, actual: Array) -> Iterator[Array]:
    """For each of our elements, one of theirs: in order, transposed, or else the nearest."""
    if len(ours) == len(theirs):
        yield np.arange(len(ours))
        if (rank := int(theirs["rank"][0])) > 1:
            yield np.lexsort(unpack(theirs["element"], rank).T)
        if max(ours["rank"][0], rank) < 2 or ours["rank"][0] == rank:
            return
    order = np.argsort(actual.real)
    above = np.searchsorted(actual.real[order], expected.real).clip(0, len(order) - 1)
    below = np.maximum(above - 1, 0)
    nearer = np.abs(actual[order][below] - expected) < np.abs(actual[order][above] - expected)
    yield order[np.where(nearer, below, above)]


def _variables(side: Witness, every_value: bool) -> Iterator[_Variable]:
    keys: dict[tuple[str, str], list[int]] = defaultdict(list)
    for number, site in side.outline.sites.items():
        if site.is_value and side.names.is_wanted(site):
            spelt = site.variable if side.outline.language == "Python" else site.variable.lower()
            keys[side.names.routine(site), spelt].append(number)
    owner = np.full(len(side.outline), -1)
    for index, numbers in enumerate(keys.values()):
        owner[numbers] = index
    last, at, count = np.empty(0, ROW), np.empty(0, np.int64), 0
    for rows in rows_of(side.recording):
        own = np.flatnonzero(owner[rows["site"]] >= 0)
        last, at = np.concatenate([last, rows[own]]), np.concatenate([at, own + count])
        count += len(rows)
        if not every_value:
            order = np.lexsort((at, last["element"], last["rank"], owner[last["site"]]))
            last, at = last[order], at[order]
            columns = owner[last["site"]], last["rank"], last["element"]
            final = np.logical_or.reduce([np.diff(each, append=-1) != 0 for each in columns])
            last, at = last[final], at[final]
    for index, ((routine, variable), numbers) in enumerate(keys.items()):
        if len(own := np.flatnonzero(owner[last["site"]] == index)):
            # A name in Python may be a number at first and an array later.
            own = own[last["rank"][own] == last["rank"][own[np.argmax(at[own])]]]
            sites = [side.outline.sites[number] for number in numbers]
            yield _Variable(sites, routine, side.names.number(variable), last[own], at[own])


def _result(side: Witness, variable: _Variable, at: int, imaginary: bool) -> Result:
    row, flow = variable.rows[at], side.flow
    site = side.outline.sites[int(row["site"])]
    nodes = np.flatnonzero((flow.row == variable.at[at]) & (flow.role == Role.ASSIGNED))
    node = int(nodes[-1 if imaginary else 0]) if len(nodes) else None
    spelt = repr(float(row["real"]) if node is None else flow.number(node))
    return Result(
        float(row["imag" if imaginary else "real"]),
        spelt,
        f"the last value of {site.variable} in {site.routine}",
        node,
    )
