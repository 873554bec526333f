"""Chooses the numbers of an output that are results, and pairs the outputs of two sides."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from pycond.harness.diverging.flow import Array
from pycond.harness.diverging.lining import Lining, line_up
from pycond.harness.diverging.outputs import Output
from pycond.harness.diverging.rules import applies
from pycond.harness.diverging.witness import Witness
from pycond.harness.tracing.runs import PRINTED
from pycond.harness.tracing.sites import Outline, fold

# For each output, which of its numbers changed in a second run.
Changing = Mapping[str, Array]
Pair = tuple[Output, Output, Lining]

_ALIKE = 1e-3  # two numbers this near are the same result, right or wrong, when lining up
_MOST_WORDED, _MOST_RENAMED = 20_000, 12
_TIME = re.compile(r"(?i)\b(time|sec(ond)?s?|m?s|cpu|elapsed|took|wall)\b")


def results_in(output: Output, side: Witness, changing: Changing) -> tuple[Output, Array]:
    """Without the numbers that are only text or tell the time, and which of the rest change."""
    changed = changing.get(output.name, np.zeros(len(output), bool))
    output = _as_written(output, side)
    nodes = side.written_node(output.value, output.unit)
    kept = np.ones(len(output), bool)
    if applies("quoted-numbers") and side.outline.quoted:
        for at in np.flatnonzero(output.shape >> 20)[:_MOST_WORDED]:
            number = output.spelt(at).lstrip("+-").lower()
            if number in side.outline.quoted:
                worded = f"{''.join(output.words(at)[-1:]) or '?'} {number}"
                kept[at] = nodes[at] >= 0 and worded not in side.outline.quoted
    if side.outline.clocks and applies("clocks"):
        timed = _timed_sites(side.outline)
        for at in np.flatnonzero(changed | (output.shape >> 20 != 0))[:_MOST_WORDED]:
            node = side.node_of(output, at) if nodes[at] >= 0 and not changed[at] else None
            if changed[at]:  # the recorded run had yet another value
                kept[at] &= not (timed or _TIME.search(output.text(at)))
            elif node is not None:
                kept[at] &= side.flow.site[node] not in timed
            elif timed and (side.flow.whole or output.value[at] < 1):
                kept[at] &= not _TIME.search(" ".join([*output.words(at), output.text(at)[-8:]]))
    return output.taking(kept), changed[kept]


def _as_written(output: Output, side: Witness) -> Output:
    """The recording shows whether Python rounded a number, as its formats alone cannot."""
    if (
        "Python" not in side.outline.language
        or not applies("short-numbers")
        or not output.last.any()
    ):
        return output
    low, high = side.written_range(output.value, output.last)
    exact_low, exact_high = side.written_range(output.value, 0 * output.last)
    exact = (exact_high > exact_low) & (high - low == exact_high - exact_low)
    unit = output.unit.copy()
    if not any(form.endswith("r") for form in side.outline.formats):
        unit[exact] = 0
    nodes = side.written_node(output.value, output.last)
    rounded = np.flatnonzero((high - low == 1) & (exact_high == exact_low))
    moved = np.abs(side.flow.value[nodes[rounded]] - output.value[rounded])
    shown = np.minimum(10.0 ** np.ceil(np.log10(2 * moved)), output.last[rounded])
    unit[rounded] = np.maximum(unit[rounded], shown)
    return replace(output, unit=unit)


def _timed_sites(outline: Outline) -> set[int]:
    """The items that print what was worked out from the time, within a routine."""
    timed, count = set(outline.clocks), 0
    while len(timed) > count:
        count = len(timed)
        fed = {
            number: site
            for number, site in outline.sites.items()
            if any(f"{fold(site.routine)}.{name}" in timed for name in site.reads)
        }
        timed |= {site.name for site in fed.values() if site.is_assignment}
    return {number for number, site in fed.items() if "written" in site.traits}


def paired(ours: list[Output], theirs: list[Output]) -> list[Pair]:
    """Files go by their names. The rest, and what is printed, go by their contents."""
    named = {other.name: other for other in theirs if other.name != PRINTED}
    pairs = [lined_up(one, named[one.name]) for one in ours if one.name in named]
    left, right = (
        [each for each in side if all(each not in pair[:2] for pair in pairs)][:_MOST_RENAMED]
        for side in (ours, theirs)
    )
    options = [
        lined_up(one, other)
        for one in left
        for other in right
        if one.name == other.name or applies("renamed-files")
    ]
    for one, other, lining in sorted(options, key=_likeness, reverse=True):
        free = all(one is not pair[0] and other is not pair[1] for pair in pairs)
        plausible = one.name == other.name or len(one) == len(other) or len(options) == 1
        if free and (plausible or 2 * lining.alike > min(len(one), len(other))):
            pairs.append((one, other, lining))
    return sorted(pairs, key=lambda pair: ours.index(pair[0]))


def lined_up(one: Output, other: Output) -> Pair:
    return one, other, line_up(one, other, partial(_alike, one, other))


def _likeness(option: Pair) -> tuple[float, bool]:
    one, other, lining = option
    same_name = one.name == other.name
    return lining.alike / max(len(one), len(other)) + same_name / 2, len(one) == len(other)


def _alike(one: Output, other: Output, ours: Array, theirs: Array) -> Array:
    a, b = one.value[ours], other.value[theirs]
    with np.errstate(invalid="ignore", over="ignore"):
        near = np.abs(a - b) <= _ALIKE * np.abs(a) + np.maximum(one.unit[ours], other.unit[theirs])
    return near | (a == b) | (np.isnan(a) & np.isnan(b))
