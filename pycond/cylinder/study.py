"""The cylinder as `pycond run` sees it."""

from functools import partial

from pycond.core.study import Study
from pycond.cylinder.case import WARMING, CylinderCase
from pycond.cylinder.examples import EXAMPLES
from pycond.cylinder.methods import solve

STUDY = Study(
    name="cylinder",
    title="Film condensation on a horizontal tube",
    case_type=CylinderCase,
    solve=solve,
    examples=EXAMPLES,
    solve_in_python=partial(solve, backend="python"),
    replaces={
        "radius": ["diameter"],
        "diameter": ["radius"],
        "t_coolant": WARMING,
        **dict.fromkeys(WARMING, ("t_coolant",)),
    },
)
