"""Each labelled statement of the 1991 program has a place in the printed listing, or a reason."""

import csv
import re

from pycond.core.resources import folder
from pycond.harness.tracing.labelled.divergence import first_divergence
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.heritage.errata import ERRATA
from pycond.heritage.mending import Replace, mended

PLACE = (
    r"1991 listing, page [1-6], (main program|SIMPS|F), (at |statement \d|\d+ statements? after )"
)
POSITIONS = {"printed": PLACE, "recast": PLACE, "added": "Added: .", "inferred": "Inferred: ."}


def test_every_label_has_one_place_and_every_place_a_label():
    with (folder("legacy_fortran") / "heritage/concordance.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    sources = {
        label: each for label, each in fortran_sources().items() if "/heritage/" in each.path
    }
    assert sorted(row["label"] for row in rows) == sorted(sources)
    for row in rows:
        assert re.match(POSITIONS[row["kind"]], row["position"]), row
        assert row["note"] or row["kind"] != "recast", row
        assert sources[row["label"]].origin == row["position"]


def test_an_erratum_says_where_its_statement_is_printed():
    (where,) = (each.where for each in ERRATA if each.id == "listing-secant-absolute")
    assert "@secant.next [1991 listing, page 4, main program, 9 statements after DO 60]" in where


def test_a_divergence_says_where_its_statement_is_printed():
    sound, altered = mended(), mended(Replace("simps.h", "twoh / 3"))
    for routines in (sound, altered):
        routines.simps(0.0, 1.0, 4)
    message = " ".join(str(first_divergence(sound.trace, altered.trace)).split())
    assert "1991 listing, page 5, SIMPS" in message
