"""The one place where studies are registered. Modules load on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pycond.core.erratum import Errata, Erratum
from pycond.core.errors import unknown
from pycond.core.study import Study

if TYPE_CHECKING:
    import pandas as pd

# `study` key of a case file → module that defines STUDY.
STUDIES = {
    "cylinder": "pycond.cylinder.study",
    "channel": "pycond.studies.channel.study",
    "porous": "pycond.studies.porous.study",
    "impedance": "pycond.studies.impedance.study",
    "conjugate-plate": "pycond.studies.impedance.conjugate_study",
    "flat-plate": "pycond.studies.flat_plate.study",
    "similitude": "pycond.studies.similitude.study",
}

# Name → package with `errata.ERRATA` and `printed.recompute`. Its printed numbers are in
# reference_outputs/<name>/printed.csv.
COMPANIONS = {
    "nusselt": "pycond.cylinder",
    "channel": "pycond.studies.channel",
    "porous": "pycond.studies.porous",
    "impedance": "pycond.studies.impedance",
    "flat-plate": "pycond.studies.flat_plate",
    "similitude": "pycond.studies.similitude",
}


def study(name: object) -> Study[Any, Any]:
    word = str(name).strip().lower()
    if word not in STUDIES:
        raise unknown("study", name, STUDIES)
    found: Study[Any, Any] = import_module(STUDIES[word]).STUDY
    return found


def reproduce_study(name: str) -> "pd.DataFrame":
    """Recompute the numbers that a publication prints, and score each of them.

    Parameters
    ----------
    name : {"nusselt", "channel", "porous", "impedance", "flat-plate", "similitude"}
        The study. For the tables of the 1991 program, use `reproduce`.

    Returns
    -------
    pandas.DataFrame
        One row for each printed number, with the columns `id`, `quantity`, `printed` (as text),
        `unit`, `computed`, `verdict`, `right`, `erratum`, `note` and `holds`. `holds` is true if
        the computed value bears the verdict out. The repr counts the verdicts, and `print` shows
        the rows.

    Examples
    --------
    >>> scores = reproduce_study("similitude")
    >>> scores
    <Scores: 30 reproduced, 3 erratum>
    >>> bool(scores["holds"].all())
    True
    """
    from pycond.core.printed import score

    if name not in COMPANIONS:
        raise unknown("study", name, COMPANIONS)
    return score(name, import_module(f"{COMPANIONS[name]}.printed").recompute())


def errata() -> dict[str, Erratum]:
    """List the known defects of the thesis and of the companion publications.

    Returns
    -------
    dict of str to Erratum
        Each erratum by its id, the thesis' first. An erratum has the texts `title`, `printed`,
        `meant`, `where` and `certainty`. Its ``experiment()`` computes a list of effects, each
        with a `quantity`, its `wrong` and `right` values, and their `unit`.

    Examples
    --------
    >>> errata()["flat-plate-drag-width"].experiment()
    [<Effect drag of one face: wrong 0.0129424, right 0.0388271 N>]
    """
    packages = ("pycond.heritage", *COMPANIONS.values())
    modules = (import_module(f"{package}.errata") for package in packages)
    return Errata({erratum.id: erratum for module in modules for erratum in module.ERRATA})
