"""Sends a case to its solver."""

from dataclasses import replace
from typing import Any

from pycond.core.errors import InputError, PycondError, SolverError
from pycond.core.native import Backend, choose_backend
from pycond.cylinder import dufort_frankel, nusselt, slips, validity
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.coolant import search
from pycond.cylinder.problem import Film
from pycond.cylinder.result import CylinderResult, assemble
from pycond.cylinder.totals import Totals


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
    try:
        trial, film, found = _searched(case, backend)
    except SolverError as error:
        raise slips.explained(error, case) from None
    other = _under_two_phase(case, backend)
    found = found._replace(warnings=validity.warnings_of(case, trial, found, other))
    h_other = other.h_tube if other and validity.laws_differ(found, other) else None
    return assemble(case, trial, film, found, h_other)


def _searched(case: CylinderCase, backend: Backend) -> tuple[CylinderCase, Film, Totals]:
    """The case at its wall temperature, with its film and its totals."""
    steps = search(case, backend)
    trial = next(steps)
    while True:
        film = solve_film(trial, backend)
        try:
            trial = steps.send(film)
        except StopIteration as done:
            return trial, film, done.value


def _under_two_phase(case: CylinderCase, backend: Backend) -> Totals | None:
    """What the better law gives, if it has a bearing and an answer. It costs milliseconds."""
    if not validity.has_better_law(case):
        return None
    try:
        other = replace(case, shear="two-phase", method="dufort-frankel", grid=None)
        return _searched(other, backend)[2]
    except PycondError:  # as when mu_v is not given; the case's own answer stands
        return None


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
