"""Defects of the printed tables, and of the unprinted revision that made them."""

from pycond.core.erratum import Catalogue, Effect
from pycond.heritage.arguments import arguments_of
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.errata.bench import (
    INPUTS,
    MICRON,
    PLANE,
    assigned,
    denny_velocity,
    run,
    sound_film,
    sound_step,
    top_microns,
)
from pycond.heritage.errata.head import one_defect
from pycond.heritage.mending import mended
from pycond.heritage.program import START_DIVISOR, start_films, start_table
from pycond.heritage.recompute import TYPED_FILMS, TYPED_LAST_ROW, start_tables
from pycond.heritage.reproduction import reproduce
from pycond.heritage.results import LegacyRun
from pycond.heritage.routines import Routines


def _tables(**changes: float) -> LegacyRun:
    return run(Routines("python"), "tables", **changes)


_catalogue = Catalogue("tables")


@_catalogue.erratum(
    title="The start tables use the kinematic viscosity as the dynamic one",
    printed="Tables that come out only with MUL = 0.316E-6, which is NUL, in m²/s.",
    meant="MUL = NUL*ROL, in Pa·s, as the march has it.",
    where="START, @start.delt; PROFILE, @profile.coef",
    certainty="inferred",
)
def _viscosity() -> list[Effect]:
    return one_defect("tables-viscosity")


@_catalogue.erratum(
    title="The start planes stand at 0.6° and 1.2°",
    printed="Tables headed Δx and 2Δx that come out only with PHI1 = PI/300.",
    meant="PI/180, the step of the text and of the march.",
    where="ANGLES, @angles.phi1",
    certainty="inferred",
)
def _start_angle() -> list[Effect]:
    wrong, right = sound_film(180 / START_DIVISOR), sound_film(1)
    return [
        Effect("interface u of a sound plane A", wrong.plane.u[-1], right.plane.u[-1], "m/s"),
    ]


@_catalogue.erratum(
    title="The search for y overshoots each ω",
    printed="Rows found by adding 1E-9 m to y until ω is passed.",
    meant="The root of equation (27). The text allows this search or Newton's method, and the "
    "fixed step is coarse only because the film is so thin.",
    where="PROFILE, @profile.search",
    certainty="inferred",
)
def _search_step() -> list[Effect]:
    routines = mended()
    film, _ = start_films(routines, INPUTS)
    y = start_table(routines, INPUTS, film, INPUTS.ts).y
    reached = next(omega for omega in assigned(routines, "profile.wy") if omega >= INPUTS.dw)
    return [
        Effect("ω of row 2, plane A", reached, INPUTS.dw),
        Effect("y of the last row, against DELTA", y[-1] / MICRON, film.delta / MICRON, "µm"),
    ]


@_catalogue.erratum(
    title="The first table is headed Ts = 180 °C",
    printed="Ts = 180 °C, Tw = 100 °C and ΔT = 10 °C.",
    meant="110 °C, which its last row shows.",
    where="heading of start-a-10k",
)
def _heading() -> list[Effect]:
    wrong, right = (_tables(z1=4, ts=ts).start_planes["a"].t[1] for ts in (180, INPUTS.ts))
    return [Effect("T in row 2, with the heading's Ts and the program's", wrong, right, "°C")]


@_catalogue.erratum(
    title="The 30 K tables rest on inputs that do not fit each other",
    printed="Tables that come out only with PI = 3.141, a slope of 20/DELTA, and thicknesses "
    "and flows typed in, of unknown origin. The flow is too large for the film, so the rows "
    "run past the top of the parabola.",
    meant="The listing's own DELTA and PSI for TS = 130, and a slope of 30/DELTA.",
    where="PROFILE, inputs of start-a-30k and start-b-30k",
    certainty="inferred",
)
def _typed_inputs() -> list[Effect]:
    typed = start_tables("python", "vax")["start-a-30k"]
    computed = _tables(z1=4, ts=TYPED_LAST_ROW).start_planes["a"]
    thicknesses = TYPED_FILMS[0][0] / MICRON, top_microns(mended(), ts=TYPED_LAST_ROW)
    wrong, right = (plane.u[-1] / plane.u.max() for plane in (typed, computed))
    return [
        Effect("DELTA, typed and as the listing computes it", *thicknesses, "µm"),
        Effect("interface u over the greatest u, plane A", wrong, right),
    ]


@_catalogue.erratum(
    title="The march's first flows belong to other profiles",
    printed="PSIA and PSIB from MUL = NUL*ROL and PI/180; profiles from NUL and PI/300.",
    meant="One viscosity and one angle for both. The two changes nearly cancel.",
    where="TABLES, @tables.mul",
    certainty="inferred",
)
def _mismatched_flows() -> list[Effect]:
    routines = mended()
    run(routines, "tables", z1=4)
    effects = []
    for letter in "ab":
        carried, used = assigned(routines, f"start.psi{letter}")
        name = f"ψ on plane {letter.upper()}: what the march took, and what the profile carries"
        effects.append(Effect(name, used, carried, "m^2/s"))
    return effects


@_catalogue.erratum(
    title="The march reads plane A's temperatures with three decimals",
    printed="Tables that come out only with TA = 101.697, 102.426 and so on.",
    meant="The four decimals of the start table. The effect is in the last digits.",
    where="TABLES, input from unit 1",
    certainty="inferred",
)
def _rounded_temperatures() -> list[Effect]:
    published = _tables(z1=10)
    a, b = (plane.first(INPUTS.march_rows) for plane in published.start_planes.values())
    rounded = a._replace(t=a.t.round(3))
    scalars = arguments_of("tables", INPUTS)
    wrong, right = (
        Routines("python").march("tables", 10, first, b, **scalars).planes[10].t[1]
        for first in (rounded, a)
    )
    return [Effect("T in row 2 at 10°, other defects kept", wrong, right, "°C")]


@_catalogue.erratum(
    title="The march has 25 nodes where the start tables have 26",
    printed="Z2 = 25, which puts the interface at ω = 0.96.",
    meant="Z2 = 26: 25 intervals of 0.04 have 26 ends.",
    where="TABLES, Z2",
    certainty="inferred",
)
def _missing_row() -> list[Effect]:
    wrong, right = (_tables(z1=10, z2=z2).planes[10].y[-1] / MICRON for z2 in (25, 26))
    return [Effect("thickness at 10°, other defects kept", wrong, right, "µm")]


@_catalogue.erratum(
    title="Neither gravity nor the vapour drives the film",
    printed="Tables that come out only with A = 0, as if TETA was never set.",
    meant="TETA = PI/180.",
    where="TABLES, @tables.teta",
    certainty="inferred",
)
def _no_source() -> list[Effect]:
    unset, sound = mended(), mended()
    wrong, right = sound_step(unset, teta=0).u[1], sound_step(sound).u[1]
    force = assigned(unset, "step.a")[0], assigned(sound, "step.a")[0]
    return [
        Effect("source term at 60°", *force, "m/s^2"),
        Effect("u next to the wall, one step of a sound film", wrong, right, "m/s"),
    ]


@_catalogue.erratum(
    title="ψ follows a trial value, not the energy balance",
    printed="Tables that follow PSIC = 1.001*(2*PSIB-PSIA), which grows exponentially.",
    meant="That value as the secant's trial, and the root of the balance as PSIC.",
    where="TABLES, @tables.psic",
    certainty="inferred",
)
def _trial_accepted() -> list[Effect]:
    psi = _tables(z1=170).psi
    return [
        Effect(
            f"ψ at {i}° over ψ at 10°, against Nusselt's",
            psi[i] / psi[10],
            sound_film(i).psi / sound_film(10).psi,
        )
        for i in (90, 170)
    ]


@_catalogue.erratum(
    title="The interface velocity is extrapolated",
    printed="A last row with u = 2*UC(Z2-1)-UC(Z2-2), whatever the vapour's speed.",
    meant="The root of equation (38), which brings in the vapour's shear.",
    where="TABLES, @tables.usurf",
    certainty="inferred",
)
def _last_row() -> list[Effect]:
    u = sound_film(PLANE).plane.u
    name = "interface u of a sound film, vapour at 20 m/s"
    return [Effect(name, 2 * u[-2] - u[-3], denny_velocity(20), "m/s")]


@_catalogue.erratum(
    title="The last two march tables are labelled ten degrees short",
    printed="160 and 170. A last label, 180, follows no table.",
    meant="170 and 180, the stations whose values they hold.",
    where="labels of march-170 and march-180",
    certainty="inferred",
)
def _labels() -> list[Effect]:
    planes = _tables().planes
    return [
        Effect(
            f"thickness at the label's {i - 10}°, and at {i}°",
            planes[i - 10].y[-1] / MICRON,
            planes[i].y[-1] / MICRON,
            "µm",
        )
        for i in (170, 180)
    ]


@_catalogue.erratum(
    title="110 is printed as 109.99999",
    printed="Eight digits, cut from a number that holds about seven.",
    meant="110. The fault is in the machine's decimal conversion, not in the program.",
    where="last row of each march table",
    certainty="inferred",
)
def _last_digit() -> list[Effect]:
    return [Effect("T in the last row", float(print_on_micro(INPUTS.ts)), INPUTS.ts, "°C")]


@_catalogue.erratum(
    title="Three velocities are damaged in our OCR text",
    printed="Three values that miss the recomputed ones in a late digit. One has lost a digit.",
    meant="The recomputed ones. The printed page was probably right.",
    where="march-030, march-150 and march-160",
    certainty="inferred",
)
def _damaged_values() -> list[Effect]:
    return [
        Effect(
            f"u in row {each.row} of {each.table}", float(each.printed), float(each.computed), "m/s"
        )
        for each in reproduce().damaged
    ]


ERRATA = tuple(_catalogue)
