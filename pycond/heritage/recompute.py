"""Recomputes the twenty printed tables. Nothing here reads them."""

from collections.abc import Collection

from pycond.core.native import Backend
from pycond.heritage.choices import Arithmetic
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.mending import Replace, mended
from pycond.heritage.plane import Plane
from pycond.heritage.program import START_DIVISOR, StartFilm, march, start_films, start_table
from pycond.heritage.reference import START_TABLES, STATIONS
from pycond.heritage.routines import Routines
from pycond.vax import MicroFloat, format_real
from pycond.vax.micro import RULES

# Typed into the profile program for the 30 K tables. Inferred from those tables; origin unknown.
TYPED_30K = LegacyInputs(pi=3.141, ts=120.0)  # the temperature rises by 20 K over the film
TYPED_FILMS = ((3.5846e-7, 8.32e-12), (6.0282e-7, 7.91e-11))  # δ and ψ on planes A and B
TYPED_LAST_ROW = 130.0  # °C

# The one fitted input of the march, m²/s. It is nine units of the last bit above what START
# computes with a correctly rounded sine and power, and stands for the microcomputer's library.
FITTED_PSIB = 4.7041149e-11

# The 13 are the start angle, three steps of the profile program, the seven typed inputs, the
# factor 1.001 and the fitted PSIB.
PROVENANCE = (
    "The printed listing overflows, and did not make these tables. The march's algorithm and "
    "arithmetic, and 13 numbers in all, were inferred from the same tables that they are scored on."
)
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
    angles = routines.angles(TYPED_30K.pi, START_DIVISOR)
    typed = (StartFilm(phi, *film) for phi, film in zip(angles, TYPED_FILMS, strict=True))
    computed = start_films(routines, inputs)
    tables = [start_table(routines, inputs, film, inputs.ts) for film in computed]
    tables += [start_table(routines, TYPED_30K, film, TYPED_LAST_ROW) for film in typed]
    return dict(zip(START_TABLES, tables, strict=True))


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
    planes = {letter: starts[f"start-{letter}-10k"] for letter in "ab"}
    psifit = FITTED_PSIB if routines.arithmetic == "micro" and "fitted-psib" not in without else 0
    marched = march(routines, "tables", LegacyInputs(), planes, without, psifit=psifit)
    if marched.stop:
        raise marched.stop
    return {name: marched.planes[station] for name, station in STATIONS.items()}
