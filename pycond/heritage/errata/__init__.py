"""Defects of the 1991 listing and its tables. Those of the text are in `pycond.cylinder.errata`."""

import re
from dataclasses import replace

from pycond.core.erratum import Erratum
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.heritage.errata import energy, head, secant, sweep, tables


def _located(erratum: Erratum) -> Erratum:
    """The erratum, with each label that it cites followed by its place in the concordance."""

    def place(label: re.Match[str]) -> str:
        return f"{label[0]} [{fortran_sources()[label[1]].origin}]"

    return replace(erratum, where=re.sub(r"@([\w.-]+\w)", place, erratum.where))


ERRATA = tuple(
    _located(erratum) for part in (head, sweep, energy, secant, tables) for erratum in part.ERRATA
)

__all__ = ["ERRATA"]
