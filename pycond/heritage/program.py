"""A whole 1991 run: the head, the profile program, then the march, passing numbers as text."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar, get_args

import numpy as np

from pycond.core.errors import InputError, unknown
from pycond.core.native import Backend
from pycond.core.result import Variant
from pycond.harness.trace import Trace
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.decimals import print_on_micro
from pycond.heritage.handover import as_read
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.routines import LegacyStop, March, Plane, Routines, Start, needed
from pycond.vax import format_record

if TYPE_CHECKING:
    import pandas as pd

NOTICE = "As published in 1991: historical results, physically wrong. `pycond run` corrects them."
FILE_NAMES = tuple(f"FOR00{unit}.DAT" for unit in range(1, 6))
START_DIVISOR = 300  # plane A stands at PI/300; inferred from the start tables


@dataclass(kw_only=True)
class LegacyRun:
    """What a run computed, exactly, as doubles. As published: physically wrong."""

    variant: ClassVar[Variant] = "as published"

    edition: Edition
    arithmetic: Arithmetic
    inputs: LegacyInputs
    status: str = "ok"
    start: Start | None = None
    start_planes: dict[str, Plane] = field(default_factory=dict, repr=False)  # "a" and "b"
    planes: dict[int, Plane] = field(default_factory=dict, repr=False)  # by degree, from 4
    psi: dict[int, float] = field(default_factory=dict, repr=False)
    nusselt: dict[int, float] = field(default_factory=dict, repr=False)  # `listing` only
    files: dict[str, str] = field(default_factory=dict, repr=False)  # FOR00n.DAT → its text
    trace: Trace | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """A summary that `json.dumps` accepts. The profiles are in `files` and `to_frame`."""
        return {
            "variant": self.variant,
            "notice": NOTICE,
            "edition": self.edition,
            "arithmetic": self.arithmetic,
            "status": self.status,
            "inputs": self.inputs.values(),
            "start": self.start and self.start._asdict(),
            "planes": [
                {
                    "plane": i,
                    "thickness": plane.y[-1],
                    "psi": self.psi[i],
                    "nusselt": self.nusselt.get(i),
                }
                for i, plane in self.planes.items()
            ],
        }

    def to_frame(self) -> "pd.DataFrame":
        """The march: one row for each plane and node, the wall being row 1."""
        import pandas as pd

        rows = [
            (number, row, *values)
            for number, plane in self.planes.items()
            for row, values in enumerate(zip(*plane, strict=True), 1)
        ]
        return pd.DataFrame(rows, columns=["plane", "row", "u", "T", "y"])


def run_legacy(
    edition: Edition = "tables",
    inputs: LegacyInputs | Mapping[str, Any] | str | PathLike[str] | None = None,
    *,
    arithmetic: Arithmetic = "vax",
    backend: Backend = "fortran",
    trace: bool = False,
    **changes: Any,
) -> LegacyRun:
    """Run an edition on `inputs` (a namelist's path, or a mapping), with keywords on top.

    Raises LegacyStop where the program stopped; its `run` holds what was finished.

    >>> f"{run_legacy('tables', z1=10, backend='python').start.delta:.6E}"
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
    run, stop = attempt(routines, edition, inputs)
    run.trace = routines.trace if trace else None
    if stop:
        if inputs.ts <= inputs.tw:
            cause = f"TS = {inputs.ts:g} °C is not above TW = {inputs.tw:g} °C"
            stop = LegacyStop(stop.status, f"{stop}. {cause}, so nothing condenses")
        stop.run = run
        raise stop
    return run


def attempt(
    routines: Routines, edition: Edition, inputs: LegacyInputs
) -> tuple[LegacyRun, LegacyStop | None]:
    """The run as far as it goes, and why it stopped."""
    if edition not in get_args(Edition):
        raise unknown("edition", edition, get_args(Edition))
    run = LegacyRun(edition=edition, arithmetic=routines.arithmetic, inputs=inputs)
    values = inputs.values()
    try:
        values = head(routines, values)
        run.start = Start(*(values[name] for name in Start._fields))
        run.files["FOR005.DAT"] = _record(values, "dw rol gg phi1 delta deltb mul psia psib ts tw")
        values["dx"], _ = routines.setup(**needed("setup", values))
        run.files["FOR004.DAT"] = _record(values, "psib psia dx r delta deltb")
        for letter, unit in (("a", 1), ("b", 2)):
            plane = start_plane(routines, values, letter, inputs.start_rows)
            run.start_planes[letter] = plane
            run.files[f"FOR00{unit}.DAT"] = _rows(plane, 0, format_record)
    except LegacyStop as stop:
        run.status = stop.status
        return run, stop
    marched = march(routines, edition, values, run.start_planes["a"], run.start_planes["b"])
    run.planes, run.psi, run.nusselt = marched.planes, marched.psi, marched.nusselt
    run.files["FOR003.DAT"] = _march_file(marched, values["tw"], routines.arithmetic)
    run.status = marched.stop.status if marched.stop else "ok"
    return run, marched.stop


def head(routines: Routines, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` with the angles, thicknesses and flows of the start planes added."""
    phi1, phi2 = routines.angles(values["pi"], START_DIVISOR)
    values = {**values, "phi1": phi1, "phi2": phi2}
    return values | routines.start(**needed("start", values))._asdict()


def start_plane(routines: Routines, values: Mapping[str, Any], letter: str, rows: int) -> Plane:
    phi, delta, psi = {"a": ("phi1", "delta", "psia"), "b": ("phi2", "deltb", "psib")}[letter]
    own = {"phi": values[phi], "delta": values[delta], "psi": values[psi]}
    return routines.profile(rows, **needed("profile", {"tlast": values["ts"], **values, **own}))


def march(
    routines: Routines,
    edition: Edition,
    values: Mapping[str, Any],
    a: Plane,
    b: Plane,
    without: Collection[str] = (),
) -> March:
    """The march knows the start planes only as printed, and reads their first Z2 rows."""
    a, b = (Plane(*(column[: values["z2"]] for column in plane)) for plane in (a, b))
    typed_a, typed_b = as_read(a, b, edition, routines.arithmetic, without)
    marched = routines.march(edition, values["z1"], typed_a, typed_b, **needed(edition, values))
    if edition == "tables":
        # Its wall row is printed as 0, TW, 0. The listing computes with TC(1) = 0, so shows that.
        for plane in marched.planes.values():
            plane.t[0] = values["tw"]
    return marched


def _record(values: Mapping[str, Any], names: str) -> str:
    return format_record(*(float(values[name]) for name in names.split()))


def _micro_record(*items: float | int | str) -> str:
    return format_record(*(f"{print_on_micro(x):>15}" if type(x) is float else x for x in items))


def _rows(plane: Plane, first: int, record: Callable[..., str]) -> str:
    return "".join(record(*row) for row in np.column_stack(plane)[first:].tolist())


def _march_file(marched: March, tw: float, arithmetic: Arithmetic) -> str:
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
