"""A run as a graph: every value that it assigned or worked out, with those it was made from."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.sites import Outline, Site
from pycond.harness.tracing.slots import Kind, unpack

Array = Any

NO_NAME = 0
_TERMS = 60  # nodes
SINGLE_EPS, DOUBLE_EPS = 2.0**-23, 2.0**-52


class Role(IntEnum):
    ASSIGNED = 0
    STEP = 1  # an operation within a statement
    LEAF = 2  # a literal, or an operand that no recorded statement made
    WRITTEN = 3
    HUB = 4  # stands between the operands and the results of a library call


class Curve(IntEnum):
    """How well a node's weights tell what a change in its parents would do to it."""

    LINEAR = 0
    SMOOTH = 1
    OPAQUE = 2  # the weights give only a size


def view(array: Array) -> Any:
    """The array's own memory as plain numbers, which a loop reads several times as fast."""
    return memoryview(array)


def has_few_bits(values: Array, bits: int) -> Array:
    return np.asarray(values, np.float64).view(np.int64) & ((1 << (53 - bits)) - 1) == 0


def is_round(values: Array) -> Array:
    """Numbers such as 0, 1.5 and 300, which two programs may well both hold by chance."""
    return has_few_bits(values, 10) & np.isfinite(values)


@dataclass(frozen=True, eq=False)
class Flow:
    """Nodes stand in the order that they ran, and each array has one entry for each.

    The parents of node n are `parent[start[n]:start[n + 1]]`. Beside each stands a `weight`, the
    derivative of the node by that parent, and `read_as`, the name under which it was read. The two
    parts of a complex value are two nodes.
    """

    outline: Outline
    rows: Rows
    whole: bool  # whether it reaches the end of the run
    value: Array
    row: Array
    site: Array
    name: Array  # the number of the variable that is assigned or written, or NO_NAME
    role: Array
    kind: Array
    curve: Array
    error: Array  # what its own operation lost by rounding to single precision
    start: Array
    parent: Array
    weight: Array
    read_as: Array
    promoted: bool = False  # whether it is a single-precision program that was built in double

    def __len__(self) -> int:
        return len(self.value)

    @cached_property
    def round(self) -> Array:
        return is_round(self.value)

    @cached_property
    def real(self) -> Array:
        return (self.kind == Kind.SINGLE) | (self.kind == Kind.DOUBLE)

    @cached_property
    def coarse(self) -> Array:
        """Values that have been rounded to single precision, even if a double now holds them."""
        widened = has_few_bits(self.value, 24) & ~has_few_bits(self.value, 16)
        widened &= (
            (self.kind == Kind.DOUBLE)
            & (np.trunc(self.value) != self.value)
            & ~np.isnan(self.value)
        )
        if self.promoted:  # its constants were written for seven digits
            widened |= self.real & ~self.round & (np.diff(self.start) == 0)
        return (self.kind == Kind.SINGLE) & ~self.round | widened

    @cached_property
    def single_share(self) -> float:
        """How many of the assigned reals are single precision."""
        kinds = self.kind[self.real & (self.role == Role.ASSIGNED)]
        return float(np.mean(kinds == Kind.SINGLE)) if len(kinds) else 0.0

    @cached_property
    def child(self) -> Array:
        """For each edge, the node that it leads to."""
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.start))

    @cached_property
    def _edges(self) -> tuple[Any, ...]:
        return tuple(map(view, (self.start, self.parent, self.weight)))

    @cached_property
    def _children(self) -> tuple[Array, Array]:
        order = np.argsort(self.parent, kind="stable")
        firsts = np.searchsorted(self.parent[order], np.arange(len(self) + 1)).astype(np.int32)
        return firsts, self.child[order]

    @cached_property
    def _by_name(self) -> tuple[Array, Array]:
        nodes = np.flatnonzero(self.role == Role.ASSIGNED).astype(np.int32)
        nodes = nodes[np.argsort(self.name[nodes], kind="stable")]
        return self.name[nodes], nodes

    def widened(self) -> "Flow":
        """What double precision would have given along the same path, to first order."""
        single = self.kind == Kind.SINGLE
        error = np.nan_to_num(self.error.astype(float), posinf=0, neginf=0)
        given = single & (np.diff(self.start) == 0) & ~self.round & np.isfinite(self.value)
        error[given] = (
            self.value[given].astype(np.float32).astype(str).astype(float) - self.value[given]
        )
        (start, parent, weight), own = self._edges, view(error)
        for node in np.flatnonzero(self.real & (self.curve != Curve.OPAQUE)).tolist():
            for edge in range(start[node], start[node + 1]):
                own[node] += weight[edge] * own[parent[edge]]
            if not abs(own[node]) < 1e30:
                own[node] = 0.0
        kind = np.where(single, Kind.DOUBLE, self.kind).astype(np.int8)
        return replace(self, value=self.value + error, kind=kind, promoted=True)

    def assignments(self, name: int) -> Array:
        names, nodes = self._by_name
        return nodes[np.searchsorted(names, name) : np.searchsorted(names, name, "right")]

    def parents(self, node: int, most: int = 200) -> list[int]:
        return self.parent[self.start[node] : self.start[node + 1]][:most].tolist()  # type: ignore[no-any-return]

    def children(self, node: int, most: int = 200) -> list[int]:
        firsts, children = self._children
        return children[firsts[node] : firsts[node + 1]][:most].tolist()  # type: ignore[no-any-return]

    def site_of(self, node: int) -> Site:
        return self.outline.sites[int(self.site[node])]

    def place(self, node: int) -> tuple[str, int]:
        site = self.site_of(node)
        return site.file, site.line

    def is_copy(self, node: int) -> bool:
        parents = self.parents(node, 2)
        return len(parents) == 1 and bool(self.value[parents[0]] == self.value[node])

    def indices(self, node: int) -> tuple[int, ...]:
        row = self.rows[self.row[node]]
        return tuple(unpack(np.array([row["element"]]), int(row["rank"]))[0].tolist())

    def number(self, node: int) -> Any:
        """The value as the program held it: whole, logical, real or complex."""
        row = self.rows[self.row[node]]
        if self.role[node] in (Role.ASSIGNED, Role.WRITTEN) and row["complex"]:
            whole = row["kind"] == Kind.INTEGER
            return (
                int(row["real"]) + int(row["imag"]) if whole else complex(row["real"], row["imag"])
            )
        value = float(self.value[node])
        exact = {Kind.INTEGER: int, Kind.LOGICAL: bool}.get(Kind(self.kind[node]))
        return exact(value) if exact and np.isfinite(value) else value

    def statement_end(self, node: int) -> int:
        """What the statement went on to assign or print, or its last step if nothing."""
        while self.role[node] not in (Role.ASSIGNED, Role.WRITTEN):
            place = self.place(node)
            own = [child for child in self.children(node, 8) if self.place(child) == place]
            if not own:
                break
            node = own[0]
        return node

    def operands(self, node: int, most: int = 60) -> Iterator[tuple[int, int]]:
        """The variables that a statement read, as the number of each name and a node."""
        waiting, place = [node], self.place(node)
        while waiting and (most := most - 1) > 0:
            at = waiting.pop()
            for edge in range(self.start[at], min(self.start[at + 1], self.start[at] + 8)):
                parent = int(self.parent[edge])
                if self.read_as[edge]:
                    yield int(self.read_as[edge]), parent
                elif self.role[parent] in (Role.STEP, Role.HUB) and self.place(parent) == place:
                    waiting.append(parent)

    def upstream(self, nodes: Iterable[int], passable: Array | None = None) -> Array:
        """Which nodes these were made from, going back only through `passable` ones if given."""
        passable = np.ones(len(self), bool) if passable is None else passable
        reached = np.zeros(len(self), bool)
        waiting = np.unique(np.fromiter(nodes, np.int64))
        reached[waiting] = True
        flags, open_ = view(reached), view(passable)
        (start, parent, _), stack = self._edges, waiting.tolist()
        while stack:
            node = stack.pop()
            for each in parent[start[node] : start[node + 1]] if open_[node] else ():
                if not flags[each]:
                    flags[each] = True
                    stack.append(each)
        return reached

    def reach(self, node: int) -> Array:
        """Which nodes were made from this one, by any path."""
        reached = np.zeros(len(self), bool)
        reached[node], first = True, self.start[node + 1]
        flags = view(reached)
        for child, parent in zip(self.child[first:].data, self.parent[first:].data, strict=True):
            if flags[parent]:
                flags[child] = True
        return reached

    def influence(self, seeds: Array, passable: Array) -> Array:
        """The derivative of Σ seed·value by each node, along paths through `passable` nodes."""
        total, inner = seeds.astype(np.float64), np.zeros(len(self))
        own, carried, open_ = view(total), view(inner), view(passable)
        start, parent, weight = self._edges
        for node in np.flatnonzero(passable | (seeds != 0))[::-1].tolist():
            if through := own[node] + (carried[node] if open_[node] else 0.0):
                through = max(-1e150, min(through, 1e150))
                for edge in range(start[node], start[node + 1]):
                    carried[parent[edge]] += through * weight[edge]
        return np.nan_to_num(total + inner)

    def region(self, node: int, stops: Callable[[int], Any], most: int) -> dict[int, float]:
        """The nearest ancestors, as far as those that `stops`, each with the node's derivative."""
        start, parents, weights = self._edges
        slopes, waiting = {node: 1.0}, deque([node])
        while waiting and len(slopes) < most:
            at = waiting.popleft()
            for edge in range(start[at], min(start[at + 1], start[at] + most)):
                parent = parents[edge]
                if parent not in slopes and not stops(parent):
                    waiting.append(parent)
                slopes[parent] = slopes.get(parent, 0.0) + slopes[at] * weights[edge]
        return slopes

    def terms(self, node: int) -> float:
        """The largest of the values that a node was last made from, by its effect on the node."""
        while self.is_copy(node):
            (node,) = self.parents(node)
        slopes = self.region(node, lambda _: False, _TERMS)
        with np.errstate(over="ignore", invalid="ignore"):  # the program's own overflow
            sizes = [abs(slope * self.value[n]) for n, slope in slopes.items()]
        return float(np.nanmax([0.0, *sizes]))

    def downstream(self, nodes: Iterable[int], stops: Callable[[int], Any]) -> Iterator[int]:
        """The nodes made from these, the nearest first, as far as those that `stops`."""
        waiting = deque(nodes)
        seen = set(waiting)
        while waiting:
            for child in self.children(waiting.popleft()):
                if child not in seen:
                    seen.add(child)
                    yield child
                    if not stops(child):
                        waiting.append(child)
