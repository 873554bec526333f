"""Finds where each operand came from: the last node that gave the same bits.

That follows a value through arguments, COMMON, EQUIVALENCE and containers with no analysis. Names
break ties, and serve for round numbers, whose bits say little.
"""

from typing import NamedTuple

import numpy as np

from pycond.harness.diverging.flow import NO_NAME, Array, Curve, Flow, Role, is_round
from pycond.harness.diverging.names import Names
from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Kind

READ = len(Role)  # the role of an operand, until it is linked


class Draft(NamedTuple):
    """Nodes in any order, with the fields of a `Flow`."""

    value: Array
    row: Array
    site: Array
    name: Array
    role: Array
    kind: Array
    curve: Array
    error: Array


def linked(
    expanded: tuple[Draft, int, list[Array]],
    rows: Rows,
    whole: bool,
    outline: Outline,
    names: Names,
) -> Flow:
    draft, recorded, (child, parent, weight) = expanded
    # The steps of a statement come just before its recorded row.
    order = np.lexsort((np.arange(len(draft.row)) < recorded, draft.row)).astype(np.int32)
    place = np.empty_like(order)
    place[order] = np.arange(len(order), dtype=np.int32)
    nodes, child, parent = Draft(*(field[order] for field in draft)), place[child], place[parent]
    del draft, expanded, order, place
    # An operand belongs to the statement that uses it.
    read = nodes.role == READ
    nodes.site[parent[read[parent]]] = nodes.site[child[read[parent]]]
    wanted = np.ones(len(read), bool)
    wanted[child] = False
    source, asked = _sources(nodes, outline, names)
    copies = np.flatnonzero(wanted & ~read & (source >= 0) & (nodes.role != Role.LEAF))
    orphans = np.flatnonzero(wanted & (nodes.role == Role.ASSIGNED) & (source < 0))
    named_child, named_parent = _by_names(nodes, orphans, outline, names)
    nodes.curve[named_child] = Curve.OPAQUE
    read_as = np.concatenate(
        [nodes.name[parent] * read[parent], asked[copies], nodes.name[named_parent]]
    )
    child = np.concatenate([child, copies, named_child])
    parent = np.concatenate([parent, source[copies], named_parent])
    weight = np.concatenate([weight, np.ones(len(copies)), np.zeros(len(named_child))])

    stands_for = _standing(nodes, source, np.isin(nodes.site, list(outline.sites)))
    kept = stands_for == np.arange(len(read))
    nodes.role[read], nodes.name[read] = Role.LEAF, NO_NAME
    number = (np.cumsum(kept) - 1).astype(np.int32)
    real = kept[child] & ~read[child] & (stands_for[parent] >= 0) & (stands_for[parent] < child)
    child, parent, weight = number[child[real]], number[stands_for[parent[real]]], weight[real]
    by_child = np.argsort(child, kind="stable")
    start = np.searchsorted(child[by_child], np.arange(kept.sum() + 1)).astype(np.int32)
    fields = {name: field[kept] for name, field in nodes._asdict().items()}
    edges = {"parent": parent, "weight": weight, "read_as": read_as[real]}
    fields |= {name: field[by_child] for name, field in edges.items()}
    return Flow(outline, rows, whole, start=start, **fields)


def _standing(nodes: Draft, source: Array, placed: Array) -> Array:
    """The node that stands for each. Operands with no source share the first of their value."""
    read = nodes.role == READ
    stands_for = np.where(read, source, np.arange(len(read), dtype=np.int32))
    lone = np.flatnonzero(read & (source < 0) & placed)
    _, first, which = np.unique(nodes.value[lone], return_index=True, return_inverse=True)
    stands_for[lone] = lone[first][which]
    return stands_for


def _last_before(keys: Array, giving: Array, asking: Array) -> Array:
    """For each of `asking`, the last earlier node among those `giving` with the same key, or -1."""
    order = np.argsort(keys, kind="stable").astype(np.int32)
    givers = np.where(giving[order], np.arange(len(order), dtype=np.int32), -1)
    last = np.concatenate([[-1], np.maximum.accumulate(givers)[:-1]])[: len(order)].astype(np.int32)
    found = np.empty(len(order), np.int32)
    same = (last >= 0) & (asking[order] == keys[order][last])
    found[order] = np.where(same, order[last], -1)
    return found


def _sources(nodes: Draft, outline: Outline, names: Names) -> tuple[Array, Array]:
    """For each node, where its value came from or -1, and the name that it was read under."""
    bits = (nodes.value + 0.0).view(np.int64)
    made = (nodes.role == Role.ASSIGNED) | (nodes.role == Role.STEP)
    by_bits = _last_before(bits, made, bits)
    lines, copied = np.full(len(outline), -1), np.zeros(len(outline), np.int32)
    for number, site in outline.sites.items():
        lines[number] = hash((site.file, site.line)) & 0xFFFFFFFF
        if "copy" in site.traits and (
            read := [n for n in site.reads if n not in outline.subscripts]
        ):
            copied[number] = names.number(read[0])
    # A copy asks for the variable that it reads, and gives the one that it assigns.
    asked = np.where(nodes.role == Role.ASSIGNED, copied[nodes.site], nodes.name)
    mixed = [bits ^ (name * np.int64(0x9E3779B97F4A7C1)) for name in (nodes.name, asked)]
    both = np.stack(mixed[::-1], axis=1).ravel()
    giving = np.stack([np.zeros(len(bits), bool), nodes.role == Role.ASSIGNED], axis=1).ravel()
    by_name = _last_before(both, giving, both)[::2] // 2
    telling = ~is_round(nodes.value)
    reads = np.zeros(len(outline), bool)
    reads[[number for number, site in outline.sites.items() if site.reads]] = True
    returned = np.zeros(len(outline), bool)
    returned[[number for number, site in outline.sites.items() if "result" in site.traits]] = True
    fair = (nodes.kind != Kind.INTEGER) & ~np.isin(nodes.value, (0, 1, -1))
    fair &= (asked != NO_NAME) | reads[nodes.site]
    fair |= (nodes.role == Role.WRITTEN) & (nodes.row - nodes.row[by_bits] < 3)
    fair |= returned[nodes.site[by_bits]] & (nodes.row - nodes.row[by_bits] < 4)
    nearby = lines[nodes.site] == lines[nodes.site[by_bits]]
    nearby &= (nodes.role[by_bits] == Role.STEP) | (nodes.role != Role.ASSIGNED)
    source = np.where(telling | fair | nearby, by_bits, -1)
    source = np.where((asked != NO_NAME) & (by_name >= 0), by_name, source)
    if (narrowed := (source < 0) & telling & (nodes.kind == Kind.SINGLE)).any():
        single = nodes.value.astype(np.float32).view(np.int32)
        source = np.where(narrowed, _last_before(single, made, single), source)
    return source.astype(np.int32), asked


def _by_names(nodes: Draft, orphans: Array, outline: Outline, names: Names) -> tuple[Array, Array]:
    """Edges for assignments whose operations were not recorded, as those of integers are not."""
    assigned = np.flatnonzero(nodes.role == Role.ASSIGNED)
    assigned = assigned[np.argsort(nodes.name[assigned], kind="stable")]
    sorted_names = nodes.name[assigned]
    orphans = orphans[np.argsort(nodes.site[orphans], kind="stable")]
    sites, firsts = np.unique(nodes.site[orphans], return_index=True)
    children, parents = [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for site, own in zip(sites.tolist(), np.split(orphans, firsts[1:]), strict=False):
        for name in map(names.number, outline.sites[site].reads):
            given = assigned[slice(*np.searchsorted(sorted_names, [name, name + 1]))]
            before = np.searchsorted(given, own) - 1
            children.append(own[before >= 0])
            parents.append(given[before[before >= 0]])
    return np.concatenate(children), np.concatenate(parents)
