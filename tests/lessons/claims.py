"""What each lesson's prose claims. A function is given the notebook's variables after its run."""

import inspect
import math

import numpy as np
from IPython import get_ipython

import pycond
from pycond.harness.tracing import diverge


def lesson_1(nb):
    assert nb.matches["vax"] == (150, 150)
    assert [sum(nb.matches[name]) for name in ("single", "double")] == [254, 63]
    for odd in (1, 3, 5, 7):
        ieee = float(np.float32(2**24) + np.float32(odd))
        assert (float(nb.VaxFloat(2**24) + odd) != ieee) == (odd in (1, 5))
    assert abs(nb.differ - 0.25) < 0.03  # four standard deviations of 4,000 draws
    assert [nb.bits(x).split("|")[1][:8] for x in (0.1, nb.exact)] == ["11001100", "10000000"]
    assert "0|" in nb.bits(nb.parting.candidate.value)
    assert nb.exact == (nb.parting.reference.value + nb.parting.candidate.value) / 2


def lesson_2(nb):
    right = nb.nusselt["delta"][0]
    assert nb.published < 380e-9  # violet light
    assert 190 < right / nb.published < 200
    assert nb.Oracle().corrected(method="spectral").stations["delta"][0] < right
    # The notebook integrates exactly. The program's four panels fall 0.3% short of that.
    mistaken = nb.thickness(nb.nu, nb.shape(nb.phi1, nb.MISTAKES))
    assert math.isclose(mistaken, nb.published, rel_tol=1e-3, abs_tol=0)
    simps = nb.Oracle().simps(0.0, nb.phi1, 4)
    listed = nb.thickness(nb.nu, 4 // 3 * math.sin(nb.phi1) ** (4 / 3) * simps)
    assert math.isclose(listed, nb.published, rel_tol=1e-6, abs_tol=0)
    # The formula leaves out the vapour's density, which is worth 0.9/962/4.
    for degree in (1, 30, 90):
        mended = nb.thickness(nb.nu * nb.rho, nb.shape(math.radians(degree)))
        assert math.isclose(mended, nb.nusselt["delta"][degree], rel_tol=3e-4, abs_tol=0)
    assert min(nb.factors, key=nb.factors.get) == "integer division"
    assert round(math.prod(nb.factors.values())) == 35
    assert round(nb.thickness(nb.nu, nb.shape(nb.phi1)) * 1e6) == 13
    assert nb.stored["KL"] == nb.stored["MUL"] == 0
    assert nb.with_mu.check("[length]^4")
    assert not nb.with_nu.check("[length]^4")
    assert nb.shapes[0] < 1e-6 * nb.shapes[-1]


def lesson_3(nb):
    assert nb.euler > 1e6
    assert abs(nb.dufort / nb.exact - 1) < 0.1
    assert abs(nb.both_halved[-1] / nb.both_halved[-2] - 1) < 0.005
    assert round(nb.both_halved[-1] / nb.exact - 1, 1) == -0.2
    # The limit solves the lesson's modified equation, whose modes decay at these two rates.
    fast, slow = sorted(np.roots([0.1**2, 1, np.pi**2]))
    share = (-(np.pi**2) - fast) / (slow - fast)
    modified = share * np.exp(slow * nb.END) + (1 - share) * np.exp(fast * nb.END)
    assert abs(nb.both_halved[-1] / modified - 1) < 0.005
    assert all(0.0150 < error < 0.0152 for error in nb.halving.values())
    assert nb.lopsided.nu_mean / nb.reference - 1 > 10 * nb.halving[25, 180]


def lesson_4(nb):
    assert abs(nb.orders[0.5] - 4) < 0.05
    assert abs(nb.orders[0.0] - 5 / 3) < 0.05
    assert abs(nb.fast.separation_deg - 144.9) < 0.1
    assert nb.residuals[1][6] < 1e-12
    assert 0.37 < nb.residuals[0][30] / nb.residuals[0][29] < 0.39
    assert 1e-4 <= nb.residuals[-1e-4].min() < 1e-3
    for gap in (1e-4, -1e-4):
        np.testing.assert_allclose(nb.residuals[gap][:8], nb.residuals[0][:8], rtol=0.2, atol=0)


def lesson_5(nb):
    right = nb.solution()
    assert round(right) == 21707
    assert round(nb.first_answer / right - 1, 2) == -0.07
    assert 1e-3 < abs(nb.second_answer / right - 1) < 3e-3
    first = nb.first_finding.first
    assert first.variable == "FORM"
    assert math.isclose(first.candidate.value / first.reference.value, 4 / 3, rel_tol=1e-6)
    assert nb.second_finding.first.variable == "MICRON"

    # The hunt: each mending leads to the next bug, and the third ends it.
    port, found = inspect.getsource(nb.my_port), []
    mendings = [("delta * 1e6", "int(delta * 1e6)"), ("i > 17", "i >= 17"), ("1, n)", "1, n + 1)")]
    for wrong, mended in mendings:
        assert wrong in port
        port = port.replace(wrong, mended)
        first = diverge(nb.original, in_a_cell(port)).first
        found.append(first and (first.kind, first.variable))
    # The strip that is left out shows first at PHI, or in the routine that PHI is passed to.
    assert found in [[("path", "STRIP"), ("path", name), None] for name in ("PHI", "H", "TOTAL")]
    assert (
        nb.check(in_a_cell(port.replace("micron", "thick"))).lower()
        == "keep these variables: main.micron."
    )


def in_a_cell(source):
    get_ipython().run_cell(source)
    return get_ipython().user_ns["my_port"]


def lesson_6(nb):
    trace = pycond.run_legacy("tables", z1=4, arithmetic="micro", trace=True).trace
    last = {record.label: record.value for record in trace}
    assert (last["start.psia"], last["start.psib"]) == (nb.FIRST, nb.SECOND)
    assert pycond.load_table("march-010", as_text=True)["T"].iloc[-1] == "109.99999"
    assert nb.share_possible(nb.start, 23) < 0.6
    assert nb.share_possible(nb.start, 24) == 1
    assert all(nb.share_possible(nb.march, p) < 1 for p in range(20, 27))
    *others, (worst, nudge) = nb.best.values()
    assert (worst < 0.1, nudge) == (True, 9)
    assert nb.SECOND + nudge * nb.LAST_BIT == np.float32(pycond.reproduce().fitted["psib"])
    assert all(misfit > 1 for misfit, _ in others)
    assert nb.best["24 bits, cut"][0] > 7
    *rivals, micro = nb.scores.values()
    assert 1120 <= micro < 1131
    assert max(rivals) < micro / 2
    assert len(nb.damaged) == 3
    assert nb.precision == 27
    last_bit = 2.0 ** (3 - 27)  # of a total between 4 and 8
    assert 0.4 < nb.shortfall / last_bit / 1200 < 0.6
