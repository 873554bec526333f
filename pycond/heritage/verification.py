"""The cases on which the 1991 Fortran is held against its twin."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from pycond.core.arrays import Floats
from pycond.core.native import Backend
from pycond.harness.tracing.labelled.pairing import Outcome, Pairing
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage.arguments import arguments_of
from pycond.heritage.backends import TWIN
from pycond.heritage.choices import ARITHMETICS, Arithmetic, Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.heritage.program import run_until_stop
from pycond.heritage.recompute import FITTED_PSIB
from pycond.heritage.results import LegacyStop
from pycond.heritage.routines import Routines

# Short runs that end in each kind of stop, in one edition and arithmetic at least.
STOPS = {
    "hot wall": {"tw": 120.0},
    "no gravity": {"gg": 0.0},
    "huge density": {"rol": 1e20},
    "thick film": {"mul": 1e5},
    "reversed vapour": {"uinf": -50.0},
    "secant never content": {"eps": 0.0, "cp": 10.0, "ll": 1e5, "kl": 1.0},
}


def random_inputs(rng: np.random.Generator) -> LegacyInputs:
    """A short run with each property within a factor of 3 of the thesis'."""
    thesis = LegacyInputs()
    scaled = {
        name: getattr(thesis, name) * 3 ** rng.uniform(-1, 1)
        for name in ("r", "uinf", "rov", "rol", "kl", "gg", "ll", "nul", "cp")
    }
    tw = rng.uniform(20, 150)
    dw = rng.choice([0.04, 0.05, 0.1, 0.125])
    return LegacyInputs(
        **scaled, tw=tw, ts=tw + rng.uniform(1, 40), dw=dw, z1=int(rng.integers(6, 16))
    )


def pairings(rng: np.random.Generator, random_cases: int) -> Iterator[Pairing]:
    cases = {"thesis data": LegacyInputs()}
    cases |= {
        name: LegacyInputs.from_mapping({"z1": 8, "dw": 0.1} | keys) for name, keys in STOPS.items()
    }
    cases |= {f"random {number}": random_inputs(rng) for number in range(1, random_cases + 1)}
    editions: tuple[Edition, ...] = ("tables", "listing")
    for edition in editions:
        for arithmetic in ARITHMETICS:
            for name, inputs in cases.items():
                run = partial(_run, edition, arithmetic, inputs)
                yield Pairing(edition, name, arithmetic, TWIN, run)

    # A whole run always has Y(1) = 0 and integrates from 0, which would hide a wrong sign there.
    # Nor does it ever take the fitted PSIB.
    columns = np.cumsum(rng.uniform(0.1, 1, size=(2, 4)), axis=1)
    for arithmetic in ARITHMETICS:
        run = partial(_single_routines, arithmetic, columns)
        yield Pairing("listing", "single routines", arithmetic, TWIN, run)


def _routines(backend: Backend, arithmetic: Arithmetic, twin: Twin | None) -> Routines:
    routines = Routines(backend, arithmetic, trace=twin is not None)
    routines.twin = twin or TWIN
    return routines


def _single_routines(
    arithmetic: Arithmetic, columns: Floats, backend: Backend, twin: Twin | None
) -> Outcome:
    routines = _routines(backend, arithmetic, twin)
    t, y = columns
    try:
        status, answer = "ok", [*routines.gradient(3, t, y, 0.581), routines.simps(y[0], y[1], 3)]
        data, plane = arguments_of("tables", LegacyInputs()), Plane(y, t, y)
        answer += routines.march("tables", 4, plane, plane, **data, psifit=FITTED_PSIB).psi.values()
    except LegacyStop as stop:
        status, answer = stop.status, []
    return Outcome(status, np.array(answer), routines.trace if twin else None)


def _run(
    edition: Edition,
    arithmetic: Arithmetic,
    inputs: LegacyInputs,
    backend: Backend,
    twin: Twin | None,
) -> Outcome:
    routines = _routines(backend, arithmetic, twin)
    run = run_until_stop(routines, edition, inputs)
    planes = [*run.start_planes.values(), *run.planes.values()]
    columns = [
        run.start or (),
        [*run.psi.values()],
        [*run.nusselt.values()],
        *map(np.ravel, planes),
    ]
    return Outcome(run.status, np.concatenate(columns), routines.trace if twin else None)
