"""Defects of the course notes' chapter on similitude.

A slip in a formula that the notes do not carry into their results may be one of transcription,
and is marked as inferred.
"""

from pycond.core.erratum import Catalogue, Effect
from pycond.studies.similitude import course
from pycond.studies.similitude.buckingham import pi_groups
from pycond.studies.similitude.dimensions import read_unit
from pycond.studies.similitude.scaling import scale

_catalogue = Catalogue("similitude")


@_catalogue.erratum(
    title="The sphere has one diameter in its Reynolds number and another in its drag",
    printed="Re = 5.77e5 and 57.7 m/s with D = 0.3 m, then F = 278 N with the stated 0.4 m",
    meant="Re = 7.69e5, 76.9 m/s and F = 156.5 N. Either diameter alone gives that drag.",
    where="example 1",
)
def _two_diameters() -> list[Effect]:
    right = scale(course.SPHERE, course.SPHERE_MODEL, course.SPHERE_PROTOTYPE)
    smaller = scale(course.SPHERE, course.SPHERE_MODEL, course.SPHERE_PROTOTYPE | {"D": 0.3})
    # The course takes the drag coefficient from the first, and the prototype from the second.
    model, full = (
        side["rho"] * (side["V"] * side["D"]) ** 2 for side in (smaller.model, right.prototype)
    )
    mixed_drag = smaller.model["F"] / model * full
    return [
        Effect("velocity of the model", float(smaller.model["V"]), float(right.model["V"]), "m/s"),
        Effect("drag of the prototype", float(mixed_drag), float(right.prototype["F"]), "N"),
    ]


@_catalogue.erratum(
    title="The pressure scale multiplies by the volume ratio",
    printed="P_p/P_m = k_m·k_g³·k_c²",
    meant="P_p/P_m = k_m·k_c²/k_g³, if k_g is prototype over model as k_m is. "
    "The printed form holds if k_g alone is model over prototype, as C_G is earlier.",
    where="dynamic similitude",
    certainty="inferred",
)
def _pressure_scale() -> list[Effect]:
    variables = {"p": "Pa", "mass": "kg", "length": "m", "velocity": "m/s"}
    ratios = {"mass": 1000, "length": 10, "velocity": 2}
    right = float(scale(variables, dict.fromkeys(ratios, 1), ratios).ratio["p"])
    wrong = ratios["mass"] * ratios["length"] ** 3 * ratios["velocity"] ** 2
    return [Effect("pressure ratio, one fluid, 10 times the size, twice the speed", wrong, right)]


@_catalogue.erratum(
    title="The theorem counts base dimensions, not independent ones",
    printed="p = n − m, with m the number of base dimensions involved",
    meant="m is the rank of the dimensional matrix. The two agree in the course's examples.",
    where="statement of the Π theorem",
)
def _rank() -> list[Effect]:
    variables = {"c": "m/s", "E": "Pa", "rho": "kg/m^3"}
    bases = zip(*(read_unit(unit).dimension for unit in variables.values()), strict=True)
    by_count = len(variables) - sum(map(any, bases))
    right = len(pi_groups(variables).groups)
    return [Effect("groups of sound speed, modulus and density", by_count, right)]


@_catalogue.erratum(
    title="The dimensions of λ and h are misprinted",
    printed="[λ] = M·L·T⁻²·Θ⁻¹ and [h] = L²·T⁻²·Θ⁻¹",
    meant="[λ] = M·L·T⁻³·Θ⁻¹ and [h] = M·T⁻³·Θ⁻¹. The printed groups are right.",
    where="convection in a pipe",
    certainty="inferred",
)
def _thermal_dimensions() -> list[Effect]:
    misprinted = course.CONVECTION | {"k": "[M L T-2 Θ-1]", "h": "[L2 T-2 Θ-1]"}
    wrong, right = (
        pi_groups(variables, course.CONVECTION_REPEATING).groups[0].exponents
        for variables in (misprinted, course.CONVECTION)
    )
    return [
        Effect(f"power of {name} in the group of h", float(wrong[name]), float(right.get(name, 0)))
        for name in ("D", "rho")
    ]


@_catalogue.erratum(
    title="The third group is set up with the density twice and no velocity",
    printed="π₃ = D^a·μ^b·ρ^c·λ^d·ρ",
    meant="π₃ = D^a·μ^b·ρ^c·λ^d·V, which gives the printed ρVD/μ",
    where="convection in a pipe",
    certainty="inferred",
)
def _third_group() -> list[Effect]:
    without_velocity = {name: unit for name, unit in course.CONVECTION.items() if name != "V"}
    wrong, right = (len(pi_groups(given).groups) for given in (without_velocity, course.CONVECTION))
    return [Effect("independent groups", wrong, right)]


ERRATA = tuple(_catalogue)
