"""Recomputes the numbers that the course notes print on similitude."""

from pycond.studies.similitude import course
from pycond.studies.similitude.buckingham import eliminate
from pycond.studies.similitude.dimensions import read_unit
from pycond.studies.similitude.scaling import scale


def recompute() -> dict[str, float]:
    """Each printed number, by id."""
    numbers: dict[str, float] = {}
    for example, variables, repeating in (
        ("pipe", course.PIPE, course.PIPE_REPEATING),
        ("convection", course.CONVECTION, course.CONVECTION_REPEATING),
        ("sphere", course.SPHERE, ()),
    ):
        # The course's choice is only tried first: `pi_groups` would hold the rank to its length.
        dimensions = {name: read_unit(unit).dimension for name, unit in variables.items()}
        found = eliminate(dimensions, [*repeating, *variables])
        numbers[f"{example}-rank"] = len(found.repeating)
        numbers[f"{example}-groups"] = len(found.groups)
        for group in found.groups:
            for name in found.repeating:
                numbers[f"{example}-{group.variable}-{name}"] = float(group.exponents.get(name, 0))
    sphere = scale(course.SPHERE, course.SPHERE_MODEL, course.SPHERE_PROTOTYPE)
    model = sphere.model
    return numbers | {
        "sphere-reynolds": float(model["V"] * model["D"] / model["nu"]),
        "sphere-model-velocity": float(model["V"]),
        "sphere-drag": float(sphere.prototype["F"]),
    }
