"""Defects of the listing's set-up, of its start planes and of SIMPS."""

import numpy as np

from pycond.core.erratum import Catalogue, Effect
from pycond.heritage.corrections import FIXES, start_thickness
from pycond.heritage.errata.bench import INPUTS, MICRON, MU, RISE, top_microns
from pycond.heritage.mending import Replace, mended

_WATER_KL, _WATER_CP = 0.68, 4220.0  # saturated liquid at 105 °C


def one_defect(erratum: str) -> list[Effect]:
    """The start film with this defect and no other of `FIXES`, and with none."""
    others = [other for other in FIXES if other != erratum]
    wrong, right = start_thickness(*others), start_thickness(*FIXES)
    return [Effect("film at the top, other defects mended", wrong / MICRON, right / MICRON, "µm")]


_catalogue = Catalogue("listing")


@_catalogue.erratum(
    title="Without its declarations, five reals are integers",
    printed="No declarations or set-up. By their initials KL, LL, MUL, NUL and NUSSELT are "
    "then integers, and KL, MUL and NUL are zero.",
    meant="A first page that declares them REAL. The tables show that the program had one.",
    where="main program, before its first printed line",
    certainty="inferred",
)
def _declarations() -> list[Effect]:
    integer, real = top_microns(mended(), kl=int(INPUTS.kl)), top_microns(mended())
    return [Effect("the listing's DELTA, with KL integer and real", integer, real, "µm")]


@_catalogue.erratum(
    title="4/3 is an integer division, and gives 1",
    printed="(4/3*SIN(TETA1)**(4/3.)). Only the second 4/3 has a decimal point.",
    meant="4/(3*SIN(TETA1)**(4/3.)), as in the text. One bracket, moved by two characters, "
    "mends both this and listing-sine-power.",
    where="START, @start.delt1 and @start.delt2",
)
def _integer_division() -> list[Effect]:
    return one_defect("listing-integer-division")


@_catalogue.erratum(
    title="The power of the sine multiplies where it should divide",
    printed="4/3*SIN(TETA1)**(4/3.), which FORTRAN reads from left to right.",
    meant="4/(3*SIN(TETA1)**(4/3.)). The text's formula has the sine below the line.",
    where="START, @start.delt1 and @start.delt2",
)
def _sine_power() -> list[Effect]:
    return one_defect("listing-sine-power")


@_catalogue.erratum(
    title="The integrand's exponent is 2/3, not 1/3",
    printed="F=SIN(PHI)**0.66666",
    meant="F=SIN(PHI)**(1./3.), as in Nusselt's formula and in the text.",
    where="F, @f.expo",
)
def _integrand_exponent() -> list[Effect]:
    return one_defect("listing-integrand-exponent")


@_catalogue.erratum(
    title="Four Simpson panels do not resolve the cusp at the top",
    printed="SIMPS(0,PHI1,4,F), on an integrand whose slope is infinite at zero.",
    meant="More panels, or a change of variable. The error falls as N^(-4/3), not N^(-4); "
    "the fourth root makes it small in the thickness.",
    where="START, @start.delt1 and @start.delt2",
)
def _four_panels() -> list[Effect]:
    return one_defect("listing-four-panels")


@_catalogue.erratum(
    title="SIMPS is given an integer where it reads a real",
    printed="SIMPS(0,PHI1,4,F). FORTRAN 77 passes the bits and converts nothing.",
    meant="SIMPS(0.,PHI1,4,F). It did no harm, because both zeros have the same bits. "
    "Any other limit would be misread.",
    where="START, @start.zero",
)
def _integer_argument() -> list[Effect]:
    misread = float(np.int32(1).view(np.float32))
    wrong, right = (mended(arithmetic="single").simps(a, 2.0, 4) for a in (misread, 1.0))
    return [Effect("what SIMPS(1,2.,4,F) would return, in IEEE single", wrong, right)]


@_catalogue.erratum(
    title="SIMPS never sets X",
    printed="A loop that sums F(X) and F(X+H) and does not move X.",
    meant="X=A+(K-1)*TWOH. Our copy lacks the line, at a page break: the tables need it.",
    where="SIMPS, @simps.x",
    certainty="inferred",
)
def _panel_start() -> list[Effect]:
    unset = mended(Replace("simps.x", "like(a, 0)"))
    wrong, right = top_microns(unset), top_microns(mended())
    return [Effect("the listing's DELTA, with X left at zero and set", wrong, right, "µm")]


@_catalogue.erratum(
    title="The conductivity and specific heat are not those of hot water",
    printed="KL = 0.581 and CP = 1000.",
    meant="About 0.68 W/m/K and 4220 J/kg/K at 105 °C. 0.581 is the conductivity of cold "
    "water, and 1000 is its specific heat in cal/kg/K.",
    where="main program, DATA statements",
    certainty="inferred",
)
def _water_properties() -> list[Effect]:
    sound = mended(*(edit for fix in FIXES.values() for edit in fix.edits))
    wrong, right = (
        kl / top_microns(sound, mul=MU, kl=kl) / MICRON for kl in (INPUTS.kl, _WATER_KL)
    )
    per_cp = RISE / INPUTS.ll
    return [
        Effect("h at the top, other defects mended", wrong, right, "W/m^2/K"),
        Effect("Jakob number, cp·ΔT/h_fg", INPUTS.cp * per_cp, _WATER_CP * per_cp),
    ]


ERRATA = tuple(_catalogue)
