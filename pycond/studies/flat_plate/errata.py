"""Defects of the course notes' chapter on the flat plate.

A slip in a formula that the notes do not carry into their results may be one of transcription,
and is marked as inferred.
"""

import math
from dataclasses import replace

from pycond.core.erratum import Catalogue, Effect
from pycond.studies.flat_plate import course
from pycond.studies.flat_plate.printed import exercise_4, recompute
from pycond.studies.flat_plate.solver import solve
from pycond.studies.flat_plate.velocity import blasius, blasius_constants

_H = "W/m^2/K"


def _misprint(quantity: str, printed: float, number_id: str, unit: str = "") -> Effect:
    return Effect(quantity, printed, recompute()[number_id], unit)


_catalogue = Catalogue("flat-plate")


@_catalogue.erratum(
    title="One digit of the Blasius table is wrong",
    printed="f″(4) = 0.06484",
    meant="f″(4) = 0.06423",
    where="table 1",
)
def _table_entry() -> list[Effect]:
    return [_misprint("f″(4)", 0.06484, "table-shear-4.0")]


@_catalogue.erratum(
    title="The text misquotes f(5)",
    printed="f(5) = 3.28529",
    meant="f(5) = 3.28327. The table has 3.28329, and the text's result follows from that.",
    where="the normal velocity, before table 1",
)
def _stream_function() -> list[Effect]:
    return [_misprint("f(5)", 3.28529, "text-f-5")]


@_catalogue.erratum(
    title="The outflow far from the wall is taken at η = 5",
    printed="v∞/U = 0.837105/√Re_x",
    meant="v∞/U = 0.8604/√Re_x: at η = 5, v is still rising",
    where="the normal velocity, before table 1",
)
def _outflow() -> list[Effect]:
    return [Effect("v∞·√Re_x/U", float(blasius(5).v), blasius_constants().outflow)]


@_catalogue.erratum(
    title="A stray 2 in the velocity gradient",
    printed="∂u/∂y = U·√(U/2νx)·f″",
    meant="∂u/∂y = U·√(U/νx)·f″, which the next line uses",
    where="the wall shear stress",
    certainty="inferred",
)
def _wall_gradient() -> list[Effect]:
    case = course.EXERCISE_1
    nu, rho = case.kinematic_viscosity or math.nan, case.rho or math.nan
    gradient = case.u_inf * math.sqrt(case.u_inf / (2 * nu * case.length)) * 0.332
    tau = rho * nu * gradient
    return [_misprint("wall shear stress of exercise 1", tau, "exercise-1-tau", "Pa")]


@_catalogue.erratum(
    title="The local Nusselt number is written with the plate's length",
    printed="Nu(x) = h(x)·L/λ",
    meant="Nu(x) = h(x)·x/λ, which the exercises use",
    where="laminar heat transfer for Pr ≈ 1 and above",
    certainty="inferred",
)
def _local_nusselt() -> list[Effect]:
    case = course.EXERCISE_2_HEATED
    assert case.k
    h = recompute()["exercise-2-heated-20-nu"] * case.k / case.length
    return [_misprint("h half-way along the plate of exercise 2", h, "exercise-2-heated-20-h", _H)]


@_catalogue.erratum(
    title="The laminar length is ten times too short",
    printed="laminar for x < 0.158 m",
    meant="laminar for x < 1.59 m. The heat rates do not depend on it, and are right.",
    where="example 2",
)
def _laminar_length() -> list[Effect]:
    return [_misprint("laminar length", 0.158, "example-2a-x-transition", "m")]


@_catalogue.erratum(
    title="The drag leaves out the plate's width",
    printed="F = ρU²·L·C_D/2 = 0.0130 N",
    meant="F = ρU²·L·b·C_D/2 = 0.0388 N. The printed value is per metre of width.",
    where="exercise 1",
)
def _drag_width() -> list[Effect]:
    per_metre, whole = (
        float(solve(case).stations["drag"][-1])
        for case in (replace(course.EXERCISE_1, width=1), course.EXERCISE_1)
    )
    return [Effect("drag of one face", per_metre, whole, "N")]


@_catalogue.erratum(
    title="The area up to 40 cm is written as that up to 20 cm",
    printed="8.699 × 0.2 × (60 − 27) = 114.82 W",
    meant="8.699 × 0.4 × (60 − 27). The printed result is right.",
    where="exercise 2",
    certainty="inferred",
)
def _area() -> list[Effect]:
    printed = 8.699 * 0.2 * (60 - 27)
    return [_misprint("heat rate up to 40 cm", printed, "exercise-2-heated-40-heat-rate", "W")]


@_catalogue.erratum(
    title="Three results are off in their last digit, by about 0.01% or less",
    printed="Re = 2.5450e4, Nu = 126.557, h = 8.699",
    meant="Re = 2.5449e4, Nu = 126.562, h = 8.698",
    where="exercise 2",
)
def _last_digits() -> list[Effect]:
    return [
        _misprint("Re at 20 cm", 2.5450e4, "exercise-2-cold-20-reynolds"),
        _misprint("mean Nu up to 40 cm", 126.557, "exercise-2-heated-40-nu-mean"),
        _misprint("mean h up to 40 cm", 8.699, "exercise-2-heated-40-h-mean", _H),
    ]


@_catalogue.erratum(
    title="The heat rate is 10% above what the exercise's own formula gives",
    printed="h = 3.328 W/m²/K and 332.8 W",
    meant="3.020 W/m²/K and 302.0 W, taking the illegible Prandtl number as air's 0.7. "
    "The usual constant 0.664, in place of the 0.6 just derived, would give 334 W.",
    where="exercise 3",
    certainty="inferred",
)
def _cubic_profile() -> list[Effect]:
    return [_misprint("heat rate", 332.8, "exercise-3-heat-rate", "W")]


@_catalogue.erratum(
    title="The car roof is solved with another conductivity than the one stated",
    printed="mean h = 64.66 W/m²/K, which needs λ = 0.0267 W/m/K",
    meant="62.96 W/m²/K with the stated 0.026, unless that has lost a digit",
    where="exercise 4",
    certainty="inferred",
)
def _conductivity() -> list[Effect]:
    used, stated = exercise_4(replace(course.EXERCISE_4, k=0.0267)), exercise_4(course.EXERCISE_4)
    names = {"h_laminar": "laminar zone", "h_turbulent": "turbulent zone", "h_mean": "whole roof"}
    return [Effect(f"mean h, {zone}", used[key], stated[key], _H) for key, zone in names.items()]


ERRATA = tuple(_catalogue)
