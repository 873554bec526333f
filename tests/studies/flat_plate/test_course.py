import pytest
from numpy.testing import assert_allclose

from pycond.core.printed import load
from pycond.studies.flat_plate.errata import ERRATA
from pycond.studies.flat_plate.printed import recompute

NUMBERS = load("flat-plate")

# Erratum → (with the defect, without it) for each effect.
CLAIMS = {
    "table-entry": [(0.06484, 0.06423)],
    "stream-function": [(3.28529, 3.28327)],
    "outflow": [(0.837105, 0.8604)],
    "wall-gradient": [(0.002128, 0.003010)],
    "local-nusselt": [(3.075, 6.150)],
    "laminar-length": [(0.158, 1.5925)],
    "drag-width": [(0.01294, 0.03883)],
    "area": [(57.41, 114.82)],
    "last-digits": [(25450, 25449), (126.557, 126.562), (8.699, 8.698)],
    "cubic-profile": [(332.8, 302.0)],
    "conductivity": [(38.68, 37.68), (69.03, 67.22), (64.66, 62.96)],
}


@pytest.fixture(scope="module")
def recomputed():
    return recompute()


@pytest.mark.parametrize("number", NUMBERS, ids=lambda number: number.id)
def test_verdict_on_each_printed_number(number, recomputed):
    assert number.holds(recomputed[number.id])


def test_whole_table_is_there():
    assert sum(number.where == "table 1" for number in NUMBERS) == 15 * 3


def test_every_wrong_number_has_its_erratum():
    assert {number.erratum for number in NUMBERS} - {""} <= {erratum.id for erratum in ERRATA}


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.id)
def test_erratum_has_the_effect_it_claims(erratum):
    effects = [(effect.wrong, effect.right) for effect in erratum.experiment()]
    claims = CLAIMS[erratum.id.removeprefix("flat-plate-")]
    assert_allclose(effects, claims, rtol=5e-4, atol=0)  # four figures
    assert all(wrong != right for wrong, right in effects)
