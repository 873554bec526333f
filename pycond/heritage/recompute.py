"""Recomputes the twenty printed tables. Nothing here reads them."""

from collections.abc import Collection

from pycond.core.native import Backend
from pycond.heritage.choices import Arithmetic
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.mending import Replace, mended
from pycond.heritage.program import START_DIVISOR, head, march, start_plane
from pycond.heritage.reference import START_TABLES, STATIONS
from pycond.heritage.routines import Plane, Routines
from pycond.vax import MicroFloat, format_real
from pycond.vax.micro import RULES

# Typed into the profile program for the 30 K tables. Inferred from those tables; origin unknown.
# The temperature rises by 20 K over the film, and the last row says 130.
TYPED_30K = {
    "pi": 3.141,
    "delta": 3.5846e-7,
    "deltb": 6.0282e-7,
    "psia": 8.32e-12,
    "psib": 7.91e-11,
    "ts": 120.0,
    "tlast": 130.0,
}

# The one fitted input of the march, m²/s. It is nine units of the last bit above what START
# computes with a correctly rounded sine and power, and stands for the microcomputer's library.
FITTED_PSIB = 4.7041149e-11

INFERRED = {
    "10k": "PHI1 = PI/300, MUL = NUL, the profile program",
    "30k": "seven inputs of unknown origin: PI = 3.141, both DELTA and PSI, a slope of 20/DELTA, "
    "130 in the last row",
    "march": "the micro arithmetic, MUL = NUL*ROL, TETA = 0, Z2 = 25, UA to 7 digits, TA to 3 "
    "decimals, PSIC = 1.001*(2*PSIB - PSIA), the last row, and in micro one fitted number, "
    f"PSIB = {FITTED_PSIB:.7E}",
}


def inferred_inputs(table: str) -> str:
    return INFERRED["march" if table in STATIONS else table[-3:]]


def printed_form(table: str, value: float, without: Collection[str] = ()) -> str:
    """The digits that the machine which printed this table would give."""
    if table not in STATIONS:
        return format_real(value)
    if "printing" in without:
        return f"{value:#.8g}" if value >= 1 else f"{value:.7E}"
    return print_on_micro(value)


def start_tables(backend: Backend, arithmetic: Arithmetic) -> dict[str, Plane]:
    routines, inputs = Routines(backend, arithmetic), LegacyInputs()
    phi1, phi2 = routines.angles(TYPED_30K["pi"], START_DIVISOR)
    values = {
        "10k": head(routines, inputs.values()),
        "30k": inputs.values() | TYPED_30K | {"phi1": phi1, "phi2": phi2},
    }
    return {
        name: start_plane(routines, values[name[-3:]], name.split("-")[1], inputs.start_rows)
        for name in START_TABLES
    }


def march_routines(backend: Backend, arithmetic: Arithmetic, without: Collection[str]) -> Routines:
    """The Fortran has the whole arithmetic only, so one that lacks a rule runs in the twin."""
    routines = Routines(backend, arithmetic)
    if "stored-flow" in without:
        routines = mended(
            Replace("tables.psic", "1.001 * (2 * psib - psia)"), arithmetic=arithmetic
        )
    if rules := set(without).intersection(RULES):
        routines.backend, routines.kind = "python", MicroFloat.without(*rules)
    return routines


def march_tables(
    routines: Routines, starts: dict[str, Plane], without: Collection[str] = ()
) -> dict[str, Plane]:
    """`starts` should be in VAX arithmetic: the march read the tables that the VAX had printed."""
    a, b = starts["start-a-10k"], starts["start-b-10k"]
    values = LegacyInputs().values()
    if routines.arithmetic == "micro" and "fitted-psib" not in without:
        values["psifit"] = FITTED_PSIB
    marched = march(routines, "tables", values, a, b, without)
    if marched.stop:
        raise marched.stop
    return {name: marched.planes[station] for name, station in STATIONS.items()}
