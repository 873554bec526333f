"""Finds the Fortran statements that read a local variable before their routine has set it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pycond.harness.tracing.recording import Rows
from pycond.harness.tracing.sites import MAIN, Outline, Site, fold
from pycond.harness.tracing.slots import Integers


class UnsetRead(NamedTuple):
    row: int  # of the value that the statement went on to give
    site: Site
    variable: str
    set_earlier: bool  # by an earlier call, so that the author relied on its being kept

    @property
    def computes(self) -> bool:
        """Old code often copies a value that it will not use."""
        return "copy" not in self.site.traits

    def advice(self) -> str:
        name, site = self.variable.upper(), self.site
        where = f"{'the main program' if site.routine == MAIN else site.routine} reads {name}"
        if self.set_earlier:
            return (
                f"At {site.file}:{site.line}, {where}, which this call has not set and which is "
                f"not saved from the last. Add SAVE {name}, or build with -fno-automatic, which "
                "saves every variable as old compilers did."
            )
        return (
            f"At {site.file}:{site.line}, {where} before it is set, so its value is an accident. "
            "Set it first, or build with -fno-automatic, which starts every variable at zero and "
            "saves it between calls, as old compilers did."
        )


def unset_reads(rows: Rows, outline: Outline) -> list[UnsetRead]:
    """The first such read of each variable by each statement, in the order that they ran."""
    by_routine = defaultdict(list)
    order = np.argsort(rows["site"], kind="stable")
    starts = np.searchsorted(rows["site"][order], np.arange(len(outline) + 1))
    for number, site in outline.sites.items():
        if len(at := order[starts[number] : starts[number + 1]]):
            by_routine[site.file, site.routine].append((site, at))
    reads = (read for sites in by_routine.values() for read in _in_routine(sites))
    return sorted(reads, key=lambda read: read.row)


def _in_routine(sites: list[tuple[Site, Integers]]) -> Iterator[UnsetRead]:
    for entry, entered in (each for each in sites if "entry" in each[0].traits):
        for name in entry.reads:
            own = [at for site, at in sites if site.is_assignment and fold(site.variable) == name]
            assigned = np.sort(np.concatenate([[-1], *own]))
            for site, at in sites:
                if site is not entry and name in site.reads:
                    last_set = assigned[np.searchsorted(assigned, at) - 1]
                    began = entered[np.maximum(np.searchsorted(entered, at) - 1, 0)]
                    if len(unset := np.flatnonzero(last_set < began)):
                        first = unset[0]
                        yield UnsetRead(int(at[first]), site, name, bool(last_set[first] >= 0))
