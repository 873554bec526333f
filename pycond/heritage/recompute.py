"""Recomputes the twenty printed tables. Nothing here reads them."""

from pycond.core.native import Backend
from pycond.heritage.choices import Arithmetic
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.program import START_DIVISOR, head, march, start_plane
from pycond.heritage.reference import START_TABLES, STATIONS
from pycond.heritage.routines import Plane, Routines
from pycond.vax import format_real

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

INFERRED = {
    "10k": "PHI1 = PI/300, MUL = NUL, the profile program",
    "30k": "typed in, origin unknown: PI = 3.141, both DELTA and PSI, a slope of 20/DELTA",
    "march": "MUL = NUL*ROL, TETA = 0, Z2 = 25, TA to 3 decimals, PSIC = 1.001*(2*PSIB - PSIA), "
    "the last row, the decimal conversions",
}


def inferred_inputs(table: str) -> str:
    return INFERRED["march" if table in STATIONS else table[-3:]]


def printed_form(table: str, value: float) -> str:
    """The digits that the machine which printed this table would give."""
    return print_on_micro(value) if table in STATIONS else format_real(value)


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


def march_tables(routines: Routines, starts: dict[str, Plane]) -> dict[str, Plane]:
    """`starts` should be in VAX arithmetic: the march read the tables that the VAX had printed."""
    a, b = starts["start-a-10k"], starts["start-b-10k"]
    marched = march(routines, "tables", LegacyInputs().values(), a, b)
    if marched.stop:
        raise marched.stop
    return {name: marched.planes[station] for name, station in STATIONS.items()}
