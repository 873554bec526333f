"""The cases on which the two-phase Fortran is held against its twin."""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from pycond.core.native import Backend
from pycond.cylinder.collocation.groups import Groups
from pycond.cylinder.marching import Intervals
from pycond.cylinder.problem import THESIS, Problem
from pycond.cylinder.two_phase import kernels
from pycond.cylinder.two_phase.solver import layer_groups
from pycond.harness.tracing.labelled.compiled import capture
from pycond.harness.tracing.labelled.pairing import Outcome, Pairing
from pycond.harness.tracing.labelled.twin import Twin

TWIN = Twin("pycond.cylinder.two_phase.twin")

# One of each ending: the problem, the grid and the most steps.
CASES: dict[str, tuple[Problem, Intervals, int]] = {
    "thesis data, vapour separates": (THESIS, (5, 16), 200),
    "fast dense vapour, film separates": (THESIS._replace(u_inf=60.0, rho_v=5.0), (4, 12), 200),
    "still vapour": (THESIS._replace(u_inf=0.0), (2, 6), 200),
    "three steps only": (THESIS, (3, 7), 3),
    "a step too long": (THESIS._replace(u_inf=40.0), (2, 2), 3),
    "too much convection for the grid": (THESIS._replace(cp_l=1e30), (2, 8), 200),
}
_STATUSES = ("attached", "film separated", "vapour separated", "no-start", "stalled")


def pairings(random: Iterable[Problem]) -> Iterator[Pairing]:
    cases = CASES | {
        f"random {number}": (problem, (4, 12), 200) for number, problem in enumerate(random, 1)
    }
    for name, case in cases.items():
        yield Pairing("corrected", f"two-phase, {name}", "double", TWIN, partial(run, *case))


def run(
    problem: Problem, grid: Intervals, most_steps: int, backend: Backend, twin: Twin | None
) -> Outcome:
    """Every plane that the Fortran or the twin keeps; with its trace if `twin` is given."""
    case = layer_groups(Groups.of(problem, "two-phase")), grid, most_steps
    trace = None
    if twin is None:
        in_fortran = backend == "fortran"
        march = kernels.march(*case, "readable") if in_fortran else kernels.march_twin(*case)
    elif backend == "fortran":
        march, trace = capture(partial(kernels.march, *case, "traced"), "double")
    else:
        march, trace = twin.capture(
            "layers_march", lambda copy: kernels.march_twin(*case, copy.march), "double"
        )
    return Outcome(_STATUSES[march.status], np.append(march.planes, march.gap), trace)
