import math
import re
from importlib import import_module
from pathlib import Path

import pytest

import pycond
from pycond.harness.tracing.labelled.sources import fortran_sources
from pycond.registry import COMPANIONS

ERRATA = pycond.errata()


def test_no_id_is_used_twice():
    packages = ("pycond.heritage", *COMPANIONS.values())
    ids = [each.id for name in packages for each in import_module(f"{name}.errata").ERRATA]
    assert ids == list(ERRATA)


def test_renaming_an_experiment_cannot_lose_a_released_id():
    released = Path(__file__).with_name("released_ids.txt").read_text("utf-8").split()
    assert set(released) <= set(ERRATA)


@pytest.mark.parametrize("erratum", ERRATA.values(), ids=ERRATA)
def test_experiment_shows_a_finite_difference(erratum):
    assert re.fullmatch(r"[a-z]+(-[a-z0-9]+)+", erratum.id)
    assert all((erratum.title, erratum.printed, erratum.meant, erratum.where))
    assert erratum.certainty in ("certain", "inferred")
    effects = erratum.experiment()
    assert all(each.quantity and math.isfinite(each.wrong + each.right) for each in effects)
    assert any(each.wrong != each.right for each in effects)


def test_cited_statements_exist():
    cited = {label for each in ERRATA.values() for label in re.findall(r"@([\w.-]+\w)", each.where)}
    assert cited
    assert cited <= set(fortran_sources())
