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
    """A companion's printed numbers beside the recomputed ones, each with its verdict."""
    from pycond.core.printed import score

    if name not in COMPANIONS:
        raise unknown("study", name, COMPANIONS)
    return score(name, import_module(f"{COMPANIONS[name]}.printed").recompute())


def errata() -> dict[str, Erratum]:
    """Every erratum by id, the thesis' first."""
    packages = ("pycond.heritage", *COMPANIONS.values())
    modules = (import_module(f"{package}.errata") for package in packages)
    return Errata({erratum.id: erratum for module in modules for erratum in module.ERRATA})
