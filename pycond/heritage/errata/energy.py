"""Defects of the listing's heat terms: sensible heat, wall flux and Nusselt number."""

from pycond.core.erratum import Catalogue, Effect
from pycond.heritage.errata.bench import INPUTS, PLANE, run, sound_film, sound_scalars
from pycond.heritage.mending import Edit, InsertBefore, Replace, mended

_OVER_THE_SPAN = Replace("gradient.aa1", "der * kl / (y[3] - y[1])")
_WARM_WALL = InsertBefore("listing.somc0", "t[i][1] = tw")
_DIVIDED = Replace("listing.hc", "aa1c / (ts - tw)")


def _printed_nusselt(edit: Edit) -> list[Effect]:
    wrong, right = (run(each, "listing", z1=4).nusselt[4] for each in (mended(), mended(edit)))
    return [Effect("the listing's NUSSELT, other defects kept", wrong, right)]


_catalogue = Catalogue("listing")


@_catalogue.erratum(
    title="The sensible heat leaves out the interval at the wall",
    printed="Simpson pairs over nodes 2 to 4, 4 to 6 and so on.",
    meant="From node 1. The first interval is the widest and the coldest.",
    where="INTF, @intf.som",
)
def _wall_interval() -> list[Effect]:
    film = sound_film(PLANE)
    wrong = mended().intf(PLANE, *film.plane, **sound_scalars("intf"))
    return [Effect("sensible heat in a sound film at 60°", wrong, film.sensible_heat, "W/m")]


@_catalogue.erratum(
    title="The wall gradient is multiplied by a length",
    printed="Two slopes, weighted by YC(3)+YC(2) and YC(2)+YC(1), and subtracted.",
    meant="The same, divided by YC(3)-YC(1): a sound extrapolation of the slope to the wall.",
    where="GRADIENT, @gradient.der and @gradient.der2",
)
def _wall_gradient() -> list[Effect]:
    _, t, y = sound_film(PLANE).plane
    wrong, right = (
        routines.gradient(PLANE, t, y, INPUTS.kl)[0]
        for routines in (mended(), mended(_OVER_THE_SPAN))
    )
    return [Effect("wall flux of a sound film at 60°", wrong, right, "W/m^2")]


@_catalogue.erratum(
    title="The wall of each new plane is at 0 °C",
    printed="TT=TW is written to the results, but TC(1) is never set, so the VAX leaves it at "
    "zero. NUSSELT is then 280.94, which may be the 280 that the thesis reports.",
    meant="TC(1)=TW.",
    where="main program, before statement 500; read at @gradient.der-first",
)
def _wall_temperature() -> list[Effect]:
    return _printed_nusselt(_WARM_WALL)


@_catalogue.erratum(
    title="h is the flux times ΔT",
    printed="HC=AA1C*(TS-TW)",
    meant="HC=AA1C/(TS-TW)",
    where="main program, @listing.hc",
)
def _heat_coefficient() -> list[Effect]:
    return _printed_nusselt(_DIVIDED)


ERRATA = tuple(_catalogue)
