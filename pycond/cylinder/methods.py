"""Sends a case to its solver."""

from typing import Any

from pycond.core.errors import InputError
from pycond.core.native import Backend, choose_backend
from pycond.cylinder import dufort_frankel, nusselt
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.coolant import search
from pycond.cylinder.problem import Film
from pycond.cylinder.result import CylinderResult, assemble


def solve(
    case: CylinderCase | None = None, /, *, backend: Backend = "fortran", **keys: Any
) -> CylinderResult:
    """Solve a tube, or a bank of tubes.

    Parameters
    ----------
    case : CylinderCase, optional
        The case. Leave it out to give its keys by name.
    backend : {"fortran", "python"}, default "fortran"
        Whether ``"dufort-frankel"`` runs as compiled Fortran or as its slower Python twin.
    **keys
        The keys of a `CylinderCase`.

    Returns
    -------
    CylinderResult
        The heat transfer, with its warnings, in SI units.

    Raises
    ------
    InputError
        If the case is not valid.
    SolverError
        If the solver finds no answer.

    Examples
    --------
    >>> tube = solve(fluid="water", diameter="20 mm", t_sat="100 degC", t_wall="95 degC")
    >>> print(f"{tube.h_tube:.3g} W/m²/K")
    1.58e+04 W/m²/K
    """
    backend = choose_backend(backend)
    if case is None:
        case = CylinderCase.from_mapping(keys)
    elif keys or not isinstance(case, CylinderCase):
        raise InputError("give either a CylinderCase or its keys by name")
    steps = search(case, backend)
    trial = next(steps)
    while True:
        film = solve_film(trial, backend)
        try:
            trial = steps.send(film)
        except StopIteration as done:
            return assemble(case, trial, film, done.value)


def solve_film(case: CylinderCase, backend: Backend = "fortran") -> Film:
    match case.method:
        case "nusselt":
            return nusselt.solve(case.problem)
        case "spectral":
            from pycond.cylinder import spectral

            return spectral.solve(case.problem, case.shear)
        case "gaddis-series":
            from pycond.cylinder import gaddis

            order = gaddis.DEFAULT_ORDER if case.order is None else case.order
            return gaddis.solve(case.problem, order, case.shear)
        case _ if case.shear == "two-phase":
            from pycond.cylinder.two_phase import solver as two_phase

            return two_phase.solve(case.problem, case.intervals, backend)
        case _:
            return dufort_frankel.solve(case.problem, case.intervals, backend)
