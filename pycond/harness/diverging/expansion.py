"""Turns the rows of a recording into a `Flow`, by working out each statement's formula."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pycond.harness.diverging import operations
from pycond.harness.diverging.flow import NO_NAME, Array, Curve, Flow, Role
from pycond.harness.diverging.names import Names
from pycond.harness.diverging.provenance import READ, Draft, linked
from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.sites import Outline, Site
from pycond.harness.tracing.slots import Kind

_SOUND = 1e-4  # a formula that misses its recorded result by more was given the wrong operands


class _Term(NamedTuple):
    """One part of a formula, in each run of its statement. `nodes` are its real and imaginary."""

    values: Array
    nodes: tuple[Array, ...]


def flow_of(rows: Rows, whole: bool, outline: Outline, names: Names) -> Flow:
    with np.errstate(all="ignore"):
        expansion = _Expansion(rows, outline, names)
        for number, site in outline.sites.items():
            expansion.expand(number, site)
        return linked(expansion.finish(), rows, whole, outline, names)


class _Expansion:
    """Each row is a node under its own number, and each imaginary part one after those.

    `expand` adds the steps of a formula to `_steps`, and every edge to `_edges`. An operand is for
    now a node with the role READ, which `linked` then replaces by the node that made it.
    """

    def __init__(self, rows: Rows, outline: Outline, names: Names) -> None:
        self._rows, self._python = rows, outline.language == "Python"
        self._order = np.argsort(rows["site"], kind="stable").astype(np.int32)
        self._firsts = np.searchsorted(rows["site"][self._order], np.arange(len(outline) + 1))
        paired = np.flatnonzero(rows["complex"] & (rows["kind"] != Kind.INTEGER))
        self._imaginary = np.full(len(rows), -1, np.int32)
        self._imaginary[paired] = len(rows) + np.arange(len(paired))
        row = np.concatenate([np.arange(len(rows)), paired]).astype(np.int32)
        name, role = np.zeros(len(outline), np.int32), np.full(len(outline), READ, np.int8)
        for number, read in outline.operands.items():
            name[number] = names.number(read)
        for number, site in outline.sites.items():
            name[number] = names.number(site.variable)
            role[number] = Role.ASSIGNED if site.variable else Role.STEP
            role[number] = Role.WRITTEN if "written" in site.traits else role[number]
            role[number] = READ if "entry" in site.traits else role[number]
        sites = rows["site"][row]
        value = np.concatenate([rows["real"], rows["imag"][paired]])
        curve = np.zeros(len(row), np.int8)
        self._base = Draft(
            value,
            row,
            sites,
            name[sites],
            role[sites],
            rows["kind"][row],
            curve,
            np.zeros(len(row)),
        )
        self._steps: list[Draft] = []
        self._edges: list[tuple[Array, Array, Array]] = []
        self._leaves: dict[int, _Term] = {}  # the operands of the site that is being expanded
        self._count, self._any_complex = len(row), bool(len(paired))

    def finish(self) -> tuple[Draft, int, list[Array]]:
        """All nodes, how many of them are rows, and the children, parents and weights."""
        nodes = Draft(*map(np.concatenate, zip(self._base, *self._steps, strict=True)))
        none = np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)
        edges = list(map(np.concatenate, zip(none, *self._edges, strict=True)))
        self._steps, self._edges = [], []
        np.nan_to_num(edges[2], copy=False, posinf=0, neginf=0)
        real = (edges[0] >= 0) & (edges[1] >= 0)  # a value that is not complex has no second part
        return nodes, len(self._base.value), edges if real.all() else [each[real] for each in edges]

    def expand(self, number: int, site: Site) -> None:
        at = self._rows_of(number)
        if not len(at) or not site.formula or site.formula == ["same"]:
            return
        if site.formula[0] == "total" and site.formula[2] == number:
            self._total(number, *site.formula[1:])
            return
        self._leaves.clear()
        try:
            # A literal with no kind is single precision, unless the compiler was told otherwise.
            ways = (True, False) if _has_bare_literal(site.formula) else (True,)
            misses = {way: self._misses(site.formula, at, way) for way in ways}
            narrow = min(ways, key=lambda way: misses[way].sum())
            self._term(site.formula, number, at, narrow, top=True)
        except (IndexError, TypeError, ValueError, OverflowError):
            return  # an operand was never recorded, or a library's function has an everyday name
        self._base.curve[at[misses[narrow] > _SOUND]] = Curve.OPAQUE

    def _rows_of(self, number: int) -> Array:
        return self._order[self._firsts[number] : self._firsts[number + 1]]

    def _recorded(self, at: Array) -> _Term:
        kinds, values = self._base.kind[at], self._base.value[at]
        lowest, highest = kinds.min(), kinds.max()
        narrow = lowest == highest == Kind.SINGLE
        if self._any_complex and (self._imaginary[at] >= 0).any():
            values = values + 1j * self._rows["imag"][at]
            return _Term(
                values.astype(np.complex64) if narrow else values, (at, self._imaginary[at])
            )
        whole = not self._python and lowest == highest and lowest in (Kind.INTEGER, Kind.LOGICAL)
        return _Term(values.astype(np.float32 if narrow else np.int64 if whole else float), (at,))

    def _leaf(self, formula: Any, at: Array, narrow: bool) -> _Term:
        if formula[0] == "literal":
            _, value, bare = formula
            type_ = np.int64 if isinstance(value, int) else np.float32 if bare and narrow else float
            return _Term(np.full(len(at), value, type_), ())
        number = formula[1 if formula[0] == "operand" else 2]
        if number not in self._leaves:
            own = self._rows_of(number)
            self._leaves[number] = self._recorded(own[np.maximum(own.searchsorted(at) - 1, 0)])
        return self._leaves[number]

    def _values(self, formula: Any, at: Array, narrow: bool) -> Array:
        if formula[0] in ("literal", "operand", "total"):
            return self._leaf(formula, at, narrow).values
        return operations.result(formula[0], [self._values(f, at, narrow) for f in formula[1:]])

    def _misses(self, formula: Any, at: Array, narrow: bool) -> Array:
        worked, recorded = self._values(formula, at, narrow), self._recorded(at).values
        misses = np.abs(worked - recorded) / np.maximum(np.abs(recorded), 1e-300)
        return np.where(misses > 0, np.minimum(misses, 1), 0)

    def _term(self, formula: Any, site: int, at: Array, narrow: bool, top: bool = False) -> _Term:
        """Make the nodes of a formula. Those of its last operation are the recorded rows."""
        name = formula[0]
        if name in ("literal", "operand", "total"):
            term = self._leaf(formula, at, narrow)
            if name == "total":
                self._total(site, *formula[1:])
            elif name == "literal":
                (node,) = self._add(term.values[:1], site, at[:1], Role.LEAF)
                term = term._replace(nodes=(np.repeat(node, len(at)),))
            if top:
                self._join(self._recorded(at).nodes, [term], [(1, 0)])
            return term
        parts = [self._term(part, site, at, narrow) for part in formula[1:]]
        operands = [part.values for part in parts]
        curve = Curve.LINEAR if operations.is_linear(name) else Curve.SMOOTH
        if top:
            term = self._recorded(at)
            self._base.curve[at] = curve
        else:
            values = operations.result(name, operands)
            term = _Term(values, self._add(values, site, at, Role.STEP, curve))
        if term.values.dtype in (np.float32, np.complex64):
            wide = [
                x if x.dtype.kind == "i" else x.astype(np.result_type(x, float)) for x in operands
            ]
            lost = operations.result(name, wide) - term.values
            lost = np.where(np.abs(lost) <= _SOUND * np.abs(term.values), lost, 0)
            for back, (nodes, part) in enumerate(
                zip(term.nodes, (lost.real, lost.imag), strict=False)
            ):
                if top:
                    self._base.error[nodes] = part
                else:
                    self._steps[back - len(term.nodes)].error[:] = part
        self._join(term.nodes, parts, operations.slopes(name, operands))
        return term

    def _add(
        self, values: Array, site: int, at: Array, role: Role, curve: Curve = Curve.LINEAR
    ) -> tuple[Array, ...]:
        kind = Kind.SINGLE if values.real.dtype.itemsize == 4 else Kind.DOUBLE
        kind = Kind.INTEGER if values.dtype.kind == "i" else kind
        nodes = []
        for part in (values.real, values.imag) if values.dtype.kind == "c" else (values,):
            same = zip((site, NO_NAME, role, kind, curve, 0), self._base[2:], strict=True)
            filled = (np.full(len(at), each, like.dtype) for each, like in same)
            self._steps.append(Draft(part.astype(np.float64), at, *filled))
            nodes.append(np.arange(self._count, self._count + len(at), dtype=np.int32))
            self._count += len(at)
        return tuple(nodes)

    def _join(
        self, nodes: Sequence[Array], parts: Sequence[_Term], slopes: Sequence[operations.Slope]
    ) -> None:
        for part, (plain, conjugate) in zip(parts, slopes, strict=False):
            by_part = (
                (plain + conjugate, 1j * (plain - conjugate))
                if part.nodes[1:]
                else [plain + conjugate]
            )
            for parent, slope in zip(part.nodes, by_part, strict=True):
                for child, take in zip(nodes, (np.real, np.imag), strict=False):
                    self._edge(child, parent, take(slope))

    def _edge(self, child: Array, parent: Array, weight: Array) -> None:
        self._edges.append((child, parent, np.zeros(len(child)) + weight))

    def _total(self, site: int, how: str, number: int, operands: Sequence[int]) -> None:
        """A sum or a library's call. Each run of it is its operands' rows, then its results."""
        results, base = self._rows_of(number), self._base
        given = [at[at < results.max(initial=0)] for at in map(self._rows_of, operands)]
        if not len(results) or not (given := [at for at in given if len(at)]):
            return
        begins = np.unique(np.searchsorted(results, np.concatenate(given)))
        begins[0] = 0
        run_of = np.searchsorted(begins, np.arange(len(results)), "right") - 1
        runs = [run_of[np.searchsorted(results, at)] for at in given]
        made = self._recorded(results)
        # A result that is one of the operands, as a maximum is, has only been moved.
        moved = np.isin(base.value[results], base.value[np.concatenate(given)])
        for nodes in made.nodes:
            base.role[nodes[nodes >= 0]] = np.where(moved, READ, Role.STEP)[nodes >= 0]
            base.site[nodes[nodes >= 0]], base.name[nodes[nodes >= 0]] = site, NO_NAME
        if len(begins) == len(results) and not made.nodes[1:]:
            weights = _known_weights(how, [base.value[at] for at in given], runs, made.values)
            for at, run, weight in zip(given, runs, weights, strict=False):
                self._edge(results[run], at, weight)
            if weights:
                return
        sizes = np.maximum.reduceat(np.abs(made.values).astype(float), begins)
        (hubs,) = self._add(sizes, site, results[begins], Role.HUB, Curve.OPAQUE)
        for at, run in zip(given, runs, strict=True):
            term = self._recorded(at)
            spread = np.bincount(run, np.abs(term.values), len(begins))
            for nodes in term.nodes:
                self._edge(hubs[run], nodes, (sizes / spread)[run])
        for nodes in made.nodes:
            self._edge(nodes, hubs[run_of], 1.0)


def _has_bare_literal(formula: Any) -> bool:
    if formula[0] == "literal":
        return bool(formula[2])
    return formula[0] not in ("operand", "total") and any(map(_has_bare_literal, formula[1:]))


def _known_weights(how: str, given: list[Array], runs: list[Array], results: Array) -> list[Array]:
    """The derivatives of a sum, mean, norm or scalar product, if the results bear them out."""
    if how in ("dot_product", "matmul") and len(given) == 2 and np.array_equal(*runs):
        weights = given[::-1]
    elif how in ("sum", "mean", "norm2"):
        counts = np.bincount(runs[0])[runs[0]]
        ones = {"sum": 1.0, "mean": 1 / counts, "norm2": np.nan_to_num(given[0] / results[runs[0]])}
        weights = [ones[how] * np.ones(len(counts))]
    else:
        return []
    terms = weights[0] * given[0]
    total, size = (np.bincount(runs[0], each, len(results)) for each in (terms, np.abs(terms)))
    return weights if not (np.abs(total - results) > _SOUND * size).any() else []
