"""A whole 1991 run: the head, the profile program, then the march, passing numbers as text."""

from collections.abc import Callable, Collection, Mapping
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from pycond.core.errors import InputError
from pycond.core.native import Backend
from pycond.heritage.arguments import arguments_of, check_edition
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.handover import as_read
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.heritage.results import LegacyRun, LegacyStop, MarchedPlanes, Start
from pycond.heritage.routines import Routines
from pycond.vax import format_record

FILE_NAMES = tuple(f"FOR00{unit}.DAT" for unit in range(1, 6))
START_DIVISOR = 300  # plane A stands at PI/300; inferred from the start tables


class StartFilm(NamedTuple):
    """The angle of a start plane, and the film's thickness and flow there."""

    phi: float
    delta: float
    psi: float


def run_legacy(
    edition: Edition = "tables",
    inputs: LegacyInputs | Mapping[str, Any] | str | PathLike[str] | None = None,
    *,
    arithmetic: Arithmetic = "vax",
    backend: Backend = "fortran",
    trace: bool = False,
    **changes: Any,
) -> LegacyRun:
    """Run the 1991 program. Its results are as published, and physically wrong.

    Parameters
    ----------
    edition : {"tables", "listing"}
        The revision that printed the thesis' tables, or the program as printed.
    inputs : LegacyInputs, mapping or path, optional
        The inputs by their 1991 names, or a namelist file. The default is the listing's DATA.
    arithmetic : {"vax", "single", "double", "micro"}
        How numbers are rounded, in every part of the run.
    backend : {"fortran", "python"}
        The compiled Fortran, or its Python twin.
    trace : bool
        Whether to keep every assignment in the run's `trace`.
    **changes
        Single inputs that override `inputs`, in SI with temperatures in °C: ``ts=130``.

    Returns
    -------
    LegacyRun

    Raises
    ------
    LegacyStop
        If the program stopped or trapped. Its `run` holds what was finished.

    Examples
    --------
    >>> run = run_legacy("tables", z1=10, backend="python")
    >>> f"{run.start.delta:.6E}"
    '3.689891E-07'
    """
    if isinstance(inputs, str | PathLike):
        from pycond.files.namelist import read_namelist

        inputs = read_namelist(inputs, "DONNEES", LegacyInputs.key_specs())
    if not isinstance(inputs, LegacyInputs):
        if not isinstance(inputs, Mapping | None):
            raise InputError(f"inputs are a path or a mapping, not {type(inputs).__name__}")
        inputs = LegacyInputs.from_mapping(inputs or {})
    changed = {name.lower(): value for name, value in changes.items()}
    inputs = LegacyInputs.from_mapping(inputs.to_mapping() | changed)
    routines = Routines(backend, arithmetic, trace=trace)
    run = run_until_stop(routines, edition, inputs)
    run.trace = routines.trace if trace else None
    if run.status == "ok":
        return run
    if inputs.ts <= inputs.tw:
        cause = f"TS = {inputs.ts:g} °C is not above TW = {inputs.tw:g} °C"
        run.stop_message += f". {cause}, so nothing condenses"
    stop = LegacyStop(run.status, run.stop_message)
    stop.run = run
    raise stop


def run_until_stop(routines: Routines, edition: Edition, inputs: LegacyInputs) -> LegacyRun:
    """The run as far as it goes. Its status says whether it stopped."""
    check_edition(edition)
    run = LegacyRun(edition=edition, arithmetic=routines.arithmetic, inputs=inputs)
    try:
        a, b = start_films(routines, inputs)
        run.start = Start(a.delta, b.delta, a.psi, b.psi)
        run.files["FOR005.DAT"] = format_record(
            inputs.dw, inputs.rol, inputs.gg, a.phi, a.delta, b.delta,
            inputs.start_viscosity, a.psi, b.psi, inputs.ts, inputs.tw,
        )  # fmt: skip
        dx, _ = routines.setup(**arguments_of("setup", inputs))
        run.files["FOR004.DAT"] = format_record(b.psi, a.psi, dx, inputs.r, a.delta, b.delta)
        for letter, film, name in zip("ab", (a, b), FILE_NAMES, strict=False):
            run.start_planes[letter] = start_table(routines, inputs, film, inputs.ts)
            run.files[name] = _rows(run.start_planes[letter], 0, format_record)
        marched = march(routines, edition, inputs, run.start_planes, psia=a.psi, psib=b.psi)
        run.planes, run.psi, run.nusselt, _ = marched
        run.files["FOR003.DAT"] = _march_file(marched, inputs.tw, routines.arithmetic)
        if marched.stop:
            raise marched.stop
    except LegacyStop as stop:
        run.status, run.stop_message = stop.status, str(stop)
    return run


def start_films(routines: Routines, inputs: LegacyInputs) -> tuple[StartFilm, StartFilm]:
    """The head of the listing: the film on planes A and B."""
    phi1, phi2 = routines.angles(inputs.pi, START_DIVISOR)
    start = routines.start(**arguments_of("start", inputs, phi1=phi1, phi2=phi2))
    return StartFilm(phi1, start.delta, start.psia), StartFilm(phi2, start.deltb, start.psib)


def start_table(routines: Routines, inputs: LegacyInputs, film: StartFilm, tlast: float) -> Plane:
    scalars = arguments_of("profile", inputs, tlast=tlast, **film._asdict())
    return routines.profile(inputs.start_rows, **scalars)


def march(
    routines: Routines, edition: Edition, inputs: LegacyInputs, start_planes: Mapping[str, Plane],
    without: Collection[str] = (), **flows: float,
) -> MarchedPlanes:  # fmt: skip
    """The march knows planes "a" and "b" only as printed, and reads their first Z2 rows."""
    a, b = (start_planes[letter].first(inputs.march_rows) for letter in "ab")
    a, b = as_read(a, b, edition, routines.arithmetic, without)
    marched = routines.march(edition, inputs.z1, a, b, **arguments_of(edition, inputs, **flows))
    if edition == "tables":
        # Its wall row is printed as 0, TW, 0. The listing computes with TC(1) = 0, so shows that.
        for plane in marched.planes.values():
            plane.t[0] = inputs.tw
    return marched


def _micro_record(*items: float | int | str) -> str:
    return format_record(*(f"{print_on_micro(x):>15}" if type(x) is float else x for x in items))


def _rows(plane: Plane, first: int, record: Callable[..., str]) -> str:
    return "".join(record(*row) for row in np.column_stack(plane)[first:].tolist())


def _march_file(marched: MarchedPlanes, tw: float, arithmetic: Arithmetic) -> str:
    """Unit 3. The listing writes the wall row and its footer on every plane."""
    record = _micro_record if arithmetic == "micro" else format_record
    stars, parts = "*" * 5, []
    for number, plane in marched.planes.items():
        printed, is_listing = number % 10 == 0, number in marched.nusselt
        if printed or is_listing:
            parts += [record(0.0, tw, 0.0), _rows(plane, 1, record) if printed else ""]
            parts += [record(stars, float(plane.y[-1]), number)]
        if is_listing:
            parts += [record(f"{stars}NUSSELT = {stars}", marched.nusselt[number])]
    return "".join(parts)
