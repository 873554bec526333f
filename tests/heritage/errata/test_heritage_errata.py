"""What each erratum of the listing and its tables claims, against a closed form if there is one."""

import ast
import math
import re
from functools import cache

import numpy as np
import pytest
from scipy.integrate import quad

import pycond
from pycond.cylinder import nusselt
from pycond.cylinder.problem import THESIS
from pycond.harness.tracing.labelled.sources import labelled_assignments
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage import Routines, mending
from pycond.heritage.corrections import thickness_path
from pycond.heritage.errata import ERRATA
from pycond.heritage.errata.bench import sound_film
from pycond.heritage.mending import InsertBefore, Replace, mended

BY_ID = {erratum.id: erratum for erratum in ERRATA}
PHI1 = 3.14159 / 300
JAKOB = 1000 * 10 / 2250e3
ROUNDING = 2e-6  # some 30 roundings of 24 bits
SMALL_ANGLE = PHI1**2  # sin φ taken for φ
BUOYANCY = 0.9 / 962  # the listing's start leaves out the vapour's weight
STEP = (math.pi / 180) ** 2 * 3  # a second-order step of 1°


@cache
def effects(name):
    return BY_ID[name].experiment()


def near(value, rtol):
    return pytest.approx(value, rel=rtol, abs=0)


def sin(degrees):
    return math.sin(math.radians(degrees))


def flow(degrees):
    """Nusselt's ψ, but for a constant."""
    return quad(lambda x: math.sin(x) ** (1 / 3), 0, math.radians(degrees))[0] ** 0.75


def simpson(exponent, panels):
    y = np.linspace(0, 1, 2 * panels + 1) ** exponent
    return (4 * y[1::2].sum() + 2 * y[2:-1:2].sum() + y[-1]) / (6 * panels)


ETA = np.sort(np.roots([-0.5, 1.5, 0, -0.04]).real)[1]  # y/δ at ω = 0.04

# id → wrong/right of its first effect, and the relative tolerance
RATIOS = {
    "listing-declarations": (0, 0),
    "listing-integer-division": (0.75**0.25, ROUNDING),
    "listing-sine-power": (math.sin(PHI1) ** (2 / 3), ROUNDING),
    "listing-integrand-exponent": ((0.8 * PHI1 ** (1 / 3)) ** 0.25, SMALL_ANGLE),
    "listing-four-panels": ((simpson(1 / 3, 4) / simpson(1 / 3, 256)) ** 0.25, SMALL_ANGLE),
    # With X = 0 the sum is 16·F(H) + F(B), and H = B/8.
    "listing-panel-start": (((16 / 4 + 1) / 24 / simpson(2 / 3, 4)) ** 0.25, SMALL_ANGLE),
    "listing-water-properties": ((0.581 / 0.68) ** 0.75, ROUNDING),
    "listing-commented-march": (0, 0),
    "listing-first-plane": (sin(4) / sin(3), ROUNDING),
    # The share of ∫u·(1 − η)·dη beyond the first node, within the error of uneven panels.
    "listing-wall-interval": (1 - 4 * (ETA**2 - ETA**3 + ETA**4 / 4), 1e-3),
    "listing-heat-coefficient": (100, ROUNDING),
    "listing-residual-dx": (1 / (0.1 * math.pi / 180), 1e-5),  # 1.6% of ψ, in 24 bits
    "listing-residual-sign": ((1 + 3 / 8 * JAKOB) / (1 - 3 / 8 * JAKOB), 2e-5),
    "listing-secant-sweep": (1 + 3 / 8 * JAKOB, 2e-5),
    "listing-secant-absolute": (-1, ROUNDING),
    "listing-unset-answer": (0, 0),
    "tables-viscosity": (962**-0.25, ROUNDING),
    "tables-start-angle": (0.6, STEP),
    "tables-typed-inputs": (3.5846 / (3.689891 * 3**0.25), ROUNDING),
    # ψ goes as φ^3.25/μ^0.25 in the listing's head.
    "tables-mismatched-flows": ((300 / 180) ** 3.25 / 962**0.25, STEP),
    "tables-no-source": (0, 0),
    "tables-last-digit": (109.99999 / 110, 1e-15),
}


@pytest.mark.parametrize("name", RATIOS)
def test_ratio(name):
    first = effects(name)[0]
    assert first.wrong / first.right == near(*RATIOS[name])


def test_every_erratum_has_its_claim_tested():
    own_tests = {name for name in BY_ID if f"test_{name.replace('-', '_')}" in globals()}
    assert own_tests | set(RATIOS) == set(BY_ID)


def test_sound_film_is_nusselts():
    film = nusselt.solve(THESIS._replace(u_inf=0))
    for degrees in (1, 60, 170):
        assert sound_film(degrees).plane.y[-1] == near(film.delta[degrees], BUOYANCY)


def test_thickness_path():
    path = thickness_path()
    thicknesses = [step.thickness for step in path]
    assert thicknesses[0] == pycond.run_legacy("tables", z1=4).start.delta
    assert thicknesses == sorted(set(thicknesses))
    assert thicknesses[-1] == near(nusselt.solve(THESIS).delta[0], BUOYANCY)
    assert path[0].erratum == ""
    assert {step.erratum for step in path[1:]} <= set(BY_ID)


def test_an_edit_must_find_its_statement_and_leaves_the_twin_alone():
    with pytest.raises(LookupError, match="does not contain"):
        mended(Replace("f.expo", "0", part="0.666"))
    with pytest.raises(LookupError, match="no statement"):
        mended(InsertBefore("f.exponent", "phi = 1"))
    assert mended(Replace("f.expo", "0", part="0.66666")).simps(1.0, 2.0, 4) == 1
    assert mended().simps(1.0, 2.0, 4) == Routines().simps(1.0, 2.0, 4) != 1


def reformatted(text):
    """The same code with no annotation, other brackets and spaces, and each value on new lines."""
    tree = ast.parse(text)
    labels = {node: label for label, node in labelled_assignments(tree, text)}
    for node in ast.walk(tree):
        if node in labels:
            value = ast.unparse(node.value).replace(" ", "")
            node.value = ast.Name(f"(  # @{labels[node]}\n{value}\n)")
        elif isinstance(node, ast.arg):
            node.annotation = None
    return re.sub(r"(\w): Column = ", r"\1 = ", ast.unparse(tree))


def test_reformatting_the_twin_breaks_no_erratum(monkeypatch):
    before = {name: effects(name) for name in BY_ID}
    texts = {name: reformatted(text) for name, text in mending.TWIN.texts.items() if "# @" in text}
    assert "Column =" not in texts["pycond.heritage.twin.secant"]
    monkeypatch.setattr(mending, "TWIN", Twin(mending.TWIN.package, texts))
    assert {name: erratum.experiment() for name, erratum in BY_ID.items()} == before


def test_listing_integer_argument():
    (effect,) = effects("listing-integer-argument")
    single = Routines(arithmetic="single")
    assert (effect.wrong, effect.right) == (single.simps(0, 2, 4), single.simps(1, 2, 4))


def test_listing_source_plane():
    early, late = (each.wrong / each.right - 1 for each in effects("listing-source-plane"))
    assert 0 < late < early < 1e-3


def test_listing_temperature_neighbour():
    (effect,) = effects("listing-temperature-neighbour")
    u, t, _ = sound_film(59).plane
    # Conduction outweighs all else here, so the step reflects TA about the neighbours' mean.
    mean = np.average([t[0], t[2]], weights=[u[1], u[1] + u[2]])
    assert effect.right == near(2 * mean - t[1], ROUNDING)
    assert effect.wrong == near(2 * t[2] - t[1], 1e-5)  # less 1/(2·DX·D1) = 5e-4 of 1.5 K


def test_listing_y_step():
    (effect,) = effects("listing-y-step")
    assert effect.right == near(sound_film(60).plane.y[-2] * 1e6, 0.04)  # first order in Δω
    assert 0.4 < effect.wrong / effect.right < 0.5


def test_listing_frozen_planes():
    (effect,) = effects("listing-frozen-planes")
    printed = [pycond.load_table(name).loc[13, "u"] for name in ("march-090", "march-010")]
    assert effect.wrong == near(printed[0] / printed[1], ROUNDING) == near(1, 1e-4)
    assert effect.right == near(((flow(90) / flow(10)) ** 2 / sin(10)) ** (1 / 3), 1e-6)


def test_listing_interface_equation():
    still, fast = effects("listing-interface-equation")
    surface = sound_film(60).plane.u[-1]
    # Both forms are consistent with no shear in still vapour, and equation (38) is the closer.
    assert abs(still.right - surface) < abs(still.wrong - surface) / 10 < 1e-3 * surface
    assert fast.wrong > fast.right > surface


def test_listing_discriminant():
    (effect,) = effects("listing-discriminant")
    # In still vapour the root is −BB1, and the discriminant is its square.
    assert effect.wrong == near((effect.right + effect.right**2) / 2, ROUNDING)


def test_listing_wall_gradient():
    (effect,) = effects("listing-wall-gradient")
    film = sound_film(60)
    assert effect.right == near(film.flux, 1e-4)  # differences of 0.7 K near 100 °C, in 24 bits
    assert effect.wrong == near(effect.right * film.plane.y[2], ROUNDING)


def test_listing_wall_temperature():
    (effect,) = effects("listing-wall-temperature")
    assert effect.wrong == pycond.run_legacy("listing", z1=4).nusselt[4]
    assert f"{effect.wrong:.2f}" in BY_ID["listing-wall-temperature"].printed
    assert effect.right < effect.wrong / 30


def test_listing_unset_flux():
    (effect,) = effects("listing-unset-flux")
    assert abs(effect.wrong) < 100 * ROUNDING
    # The mended secant against Nusselt's flow: a first-order step, with sensible heat.
    assert effect.right == near(100 * (flow(60) / flow(59) - 1), 3 / 8 * JAKOB + 0.002)


def test_listing_secant_shift():
    (effect,) = effects("listing-secant-shift")
    assert effect.right == near(1, ROUNDING)
    assert abs(effect.wrong - 1) > 0.01


def test_listing_secant_stop():
    (effect,) = effects("listing-secant-stop")
    assert effect.right < 1e-3 < 1e3 < effect.wrong


def test_tables_search_step():
    omega, last = effects("tables-search-step")
    assert 0 < omega.wrong - omega.right < 1.5 * 1e-9 / 3.69e-7  # dω/dy is at most 1.5/δ
    assert last.wrong == near(pycond.load_table("start-a-10k")["y"].iloc[-1] * 1e6, ROUNDING)
    assert last.wrong > last.right


def test_tables_heading():
    (effect,) = effects("tables-heading")
    assert effect.right == near(pycond.load_table("start-a-10k").loc[2, "T"], ROUNDING)
    assert effect.wrong > 110


def test_typed_rows_run_past_the_top_of_the_parabola():
    u, effect = pycond.load_table("start-a-30k")["u"], effects("tables-typed-inputs")[1]
    assert effect.wrong == near(u.iloc[-1] / u.max(), ROUNDING)
    assert effect.wrong < 0.75 < 0.999 < effect.right


def test_tables_rounded_temperatures():
    (effect,) = effects("tables-rounded-temperatures")
    assert effect.wrong == near(pycond.load_table("march-010").loc[2, "T"], ROUNDING)
    assert 0 < abs(effect.wrong - effect.right) < 5e-4 + 110 * ROUNDING / 10


def test_tables_missing_row():
    (effect,) = effects("tables-missing-row")
    assert effect.wrong == near(pycond.load_table("march-010")["y"].iloc[-1] * 1e6, 2e-5)
    assert 0 < 1 - effect.wrong / effect.right < 0.04


def test_tables_trial_accepted():
    for effect, degrees in zip(effects("tables-trial-accepted"), (90, 170), strict=True):
        assert effect.right == near(flow(degrees) / flow(10), 1e-4)
        assert effect.wrong > 3 * effect.right


def test_tables_last_row():
    (effect,) = effects("tables-last-row")
    assert effect.wrong == near(sound_film(60).plane.u[-1], 0.04**2 * 2)  # as in still vapour
    assert effect.right > 1.05 * effect.wrong


def test_tables_labels():
    for effect, name in zip(effects("tables-labels"), ("march-170", "march-180"), strict=True):
        assert effect.right == near(pycond.load_table(name)["y"].iloc[-1] * 1e6, 2e-5)
        assert effect.wrong < 0.75 * effect.right


def test_tables_damaged_values():
    misses = [abs(each.wrong / each.right - 1) for each in effects("tables-damaged-values")]
    assert len(misses) == 3
    assert all(1e-6 < miss < 1e-4 for miss in misses)  # sound values agree within 1e-6
