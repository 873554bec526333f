"""A first pass over a recording: how much each variable holds, and a sample of it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from pycond.harness.tracing.recording import ROW, Recording, Rows, rows_of
from pycond.harness.tracing.sites import Name, Site
from pycond.harness.tracing.slots import Integers, Kind, unpack

_SAMPLE = 4096


@dataclass
class Holding:
    """One variable of one side."""

    sites: dict[int, Site] = field(default_factory=dict)
    fills: set[float] = field(default_factory=set)  # what it was allocated with
    count: int = 0
    ranks: set[int] = field(default_factory=set)
    kinds: set[int] = field(default_factory=set)
    corners: list[Integers] = field(default_factory=list)  # its lowest and highest indices
    sample: Rows = field(default_factory=lambda: np.empty(0, ROW))
    peak: float = 0.0

    @property
    def rank(self) -> int:
        """0 for a scalar, and for a name that holds things of several shapes."""
        return max(self.ranks) if len(self.ranks) == 1 else 0

    @property
    def size(self) -> int:
        """How many elements its indices span."""
        return math.prod((np.ptp(self.corners, axis=0) + 1).tolist()) if self.corners else 1

    @property
    def shown(self) -> str:
        site = next(iter(self.sites.values()))
        return f"{site.routine}.{site.variable}"

    def absorb(self, other: "Holding") -> None:
        self.sites |= other.sites
        self.count += other.count
        self.ranks |= other.ranks
        self.kinds |= other.kinds
        self.fills |= other.fills
        if self.rank and other.corners:
            both = np.array([*self.corners, *other.corners])
            self.corners = [both.min(axis=0), both.max(axis=0)]
        self.sample = np.concatenate([self.sample, other.sample])

    def add(self, rows: Rows) -> None:
        self.count += len(rows)
        self.ranks |= {int(rows["rank"].min()), int(rows["rank"].max())}
        self.kinds |= {int(rows["kind"].min()), int(rows["kind"].max())}
        sizes = np.abs(rows["real"])
        self.peak = float(sizes.max(initial=self.peak, where=np.isfinite(sizes)))
        if self.rank:
            indices = np.vstack([unpack(rows["element"], self.rank), *self.corners])
            self.corners = [indices.min(axis=0), indices.max(axis=0)]
        if len(self.sample) < _SAMPLE:
            self.sample = np.concatenate([self.sample, rows[: _SAMPLE - len(self.sample)]])


def survey(recording: Recording, names: Mapping[int, Name]) -> dict[Name, Holding]:
    """`names` gives the variable of each site that is to be compared."""
    outline = recording._outline
    holdings = {name: Holding() for name in names.values()}
    place = {name: number for number, name in enumerate(holdings)}
    which = np.full(len(outline.sites) + len(outline.operands), -1)
    allocations = {}
    for number, name in names.items():
        if "allocation" in outline.sites[number].traits:
            allocations[number] = holdings[name]
        else:
            holdings[name].sites[number], which[number] = outline.sites[number], place[name]
    listed = list(holdings.values())
    for rows in rows_of(recording):
        for number, part in grouped(which[rows["site"]]):
            listed[number].add(rows[part])
        filled = rows[np.isin(rows["site"], list(allocations))]
        for number, fill in set(zip(filled["site"].tolist(), filled["real"].tolist(), strict=True)):
            allocations[number].fills.add(fill)
    return {name: holding for name, holding in holdings.items() if holding.sites}


def grouped(keys: Integers) -> Iterator[tuple[int, Integers]]:
    """The positions that have each key, in order. Negative keys are left out."""
    kept = np.flatnonzero(keys >= 0)
    order = kept[np.argsort(keys[kept], kind="stable")]
    for part in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        if len(part):
            yield int(keys[part[0]]), part


def is_whole(holding: Holding) -> bool:
    return holding.kinds <= {Kind.INTEGER, Kind.LOGICAL}
