"""Recomputes the flat-plate numbers that the course notes print."""

from dataclasses import replace
from typing import Any

from pycond.studies.flat_plate import course
from pycond.studies.flat_plate.case import FlatPlateCase
from pycond.studies.flat_plate.layer import BoundaryLayer
from pycond.studies.flat_plate.solver import solve
from pycond.studies.flat_plate.stations import stations
from pycond.studies.flat_plate.temperature import pohlhausen_gradient
from pycond.studies.flat_plate.velocity import blasius, blasius_constants

TABLE_ETA = (0, 0.2, 0.4, 0.6, 0.8, 1, 1.4, 1.8, 2.2, 2.6, 3, 4, 5, 6, 7)


def recompute() -> dict[str, float]:
    """Each printed number, by id."""
    parts = {
        "table": _table(),
        "text": _text(),
        "oil": _overall(course.OIL),
        "example-2a": _overall(course.EXAMPLE_2A),
        "example-2b": _overall(course.EXAMPLE_2B),
        "exercise-1": _overall(course.EXERCISE_1),
        "exercise-2": {"density": 101325 / (287 * 300)},
        "exercise-2-cold-20": _overall(replace(course.EXERCISE_2_COLD, length=0.2, x=None)),
        "exercise-2-cold-40": _overall(course.EXERCISE_2_COLD),
        "exercise-2-heated-20": _overall(replace(course.EXERCISE_2_HEATED, length=0.2, x=None)),
        "exercise-2-heated-40": _overall(course.EXERCISE_2_HEATED),
        "exercise-3": _exercise_3(),
        "exercise-4": exercise_4(course.EXERCISE_4),
    }
    return {
        f"{part}-{name.replace('_', '-')}": float(value)
        for part, values in parts.items()
        for name, value in values.items()
    }


def exercise_4(case: FlatPlateCase) -> dict[str, float]:
    """The car roof: h = M/√x, then K·x^(−1/5), and the mean of each zone."""
    whole = _overall(case)
    x, length = whole["x_transition"], case.length
    laminar = _overall(replace(case, length=x, regime="laminar"))
    return whole | {
        "m": laminar["h"] * x**0.5,
        "k": whole["h"] * length**0.2,
        "h_laminar": laminar["h_mean"],
        "h_turbulent": (whole["h_mean"] * length - laminar["h_mean"] * x) / (length - x),
    }


def _table() -> dict[str, float]:
    profile = blasius(TABLE_ETA)
    return {
        f"{name}-{eta:.1f}": value
        for name, column in (("f", profile.f), ("u", profile.u), ("shear", profile.shear))
        for eta, value in zip(TABLE_ETA, column, strict=True)
    }


def _text() -> dict[str, Any]:
    exact, re = blasius_constants(), 1e6
    laminar, turbulent = BoundaryLayer(regime="laminar"), BoundaryLayer(regime="turbulent")
    mixed = BoundaryLayer(model="published")
    return {
        "start": exact.wall_shear,
        "f-5": blasius(5).f,
        "u-5": blasius(5).u,
        "largest-u": blasius(TABLE_ETA).u.max(),
        "outflow": exact.outflow,
        "thickness": exact.thickness,
        "half-cf": laminar.friction(1) / 2,
        "half-cf-mean": laminar.mean_friction(1) / 2,
        "cf-mean": laminar.mean_friction(1),
        "nu": laminar.nusselt(1, 1),
        "nu-mean": laminar.mean_nusselt(1, 1),
        "nu-liquid-metal": 2 * pohlhausen_gradient(1e-12) / 1e-6,
        "nu-turbulent": turbulent.mean_nusselt(1, 1),
        "nu-mixed": turbulent.mean_nusselt(re, 1) - mixed.mean_nusselt(re, 1),
    }


def _overall(case: FlatPlateCase) -> dict[str, float]:
    """A case's results and its local values at the trailing edge."""
    values = {name: column.item() for name, column in stations(case, [case.length]).items()}
    values |= {name: value for name, value, _, _ in solve(case).outputs()}
    if case.t_wall and case.t_inf:
        values["heat_rate"] = abs(values["heat_rate"])
        values["t_film"] = (case.t_wall + case.t_inf) / 2 - 273.15
    return {name: value for name, value in values.items() if isinstance(value, float)}


def _exercise_3() -> dict[str, float]:
    """The exercise gives its own profile and thickness, so only its Re comes from the solver."""
    given, local = course.EXERCISE_3.to_mapping(), course.CUBIC_PROFILE
    reynolds = _overall(course.EXERCISE_3)["reynolds"]
    h_mean = 2 * local * reynolds**0.5 * given["prandtl"] ** (1 / 3) * given["k"] / given["length"]
    heat_rate = h_mean * given["length"] * given["width"] * (given["t_inf"] - given["t_wall"])
    constants = {"nu": local, "nu_mean": 2 * local}
    return constants | {"reynolds": reynolds, "h_mean": h_mean, "heat_rate": heat_rate}
