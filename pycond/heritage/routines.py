"""The 1991 routines one at a time, from either back end, in any arithmetic."""

import math
from collections.abc import Mapping
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, checked
from pycond.core.errors import InputError, unknown
from pycond.core.native import Backend, choose_backend
from pycond.harness.trace import Trace
from pycond.harness.trace.sources import fortran_sources
from pycond.harness.trace.twin import Twin
from pycond.heritage.backends import TWIN, Answer, Call, call_fortran, call_twin
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.results import LegacyStop, Plane, Start
from pycond.heritage.statuses import CAUSES, Status
from pycond.heritage.twin.arithmetic import KINDS
from pycond.heritage.twin.entry import SCALARS

__all__ = ["LegacyStop", "Plane", "Routines", "Start"]

_U, _T, _Y, _PSI, _NUSSELT = range(5)
_MOST_NODES = 10_000
_MOST_PANELS = 100_000
_LAST_PLANE = 180


class MarchedPlanes(NamedTuple):
    """Finished planes by number, with ψ at the interface and the listing's Nusselt number."""

    planes: dict[int, Plane]
    psi: dict[int, float]
    nusselt: dict[int, float]
    stop: LegacyStop | None


class Routines:
    """Each method takes the routine's arguments by their 1991 names, in lower case.

    Arguments are rounded to the arithmetic, and answers come back exactly, as doubles.
    With `trace=True`, `trace` holds every assignment made so far.

    >>> Routines("python", "vax").simps(a=0.0, b=1.0, n=4)
    0.5687958598136902
    """

    def __init__(
        self, backend: Backend = "fortran", arithmetic: Arithmetic = "vax", *, trace: bool = False
    ) -> None:
        if arithmetic not in KINDS:
            raise unknown("arithmetic", arithmetic, KINDS)
        self.backend, self.arithmetic = choose_backend(backend), arithmetic
        self.kind = KINDS[arithmetic]  # of the twin's numbers
        self.twin: Twin = TWIN  # the one that is traced
        self._traces: list[Trace] | None = [] if trace else None

    @property
    def trace(self) -> Trace:
        if self._traces is None:
            raise InputError("nothing was traced: pass trace=True")
        return Trace.joined(self._traces, self.arithmetic)

    def simps(self, a: float, b: float, n: int) -> float:
        """SIMPS: the integral of sin(x)**0.66666 from a to b over n panels."""
        return self._answer("simps", {"a": a, "b": b}, _count("n", n, 1, _MOST_PANELS)).scalars[0]

    def angles(self, pi: float, n: int) -> tuple[float, float]:
        """PHI1 = pi/n and PHI2, twice that."""
        phi1, phi2 = self._answer("angles", {"pi": pi}, _count("n", n, 1, _MOST_PANELS)).scalars[:2]
        return phi1, phi2

    def setup(self, **scalars: float) -> tuple[float, float]:
        """DX and ALPHA from pi, r, kl, rol, cp."""
        dx, alpha = self._answer("setup", scalars).scalars[:2]
        return dx, alpha

    def start(self, **scalars: float) -> Start:
        """The head of the listing, from phi1, phi2, mul, kl, r, ts, tw, rol, gg, ll."""
        return Start(*self._answer("start", scalars).scalars[:4])

    def profile(self, rows: int, **scalars: float) -> Plane:
        """A start table, from dw, rol, gg, phi, delta, mul, psi, ts, tw, tlast."""
        planes = _zeros(_count("rows", rows, 4, 201), 4)
        return _plane(self._answer("profile", scalars, planes=planes).planes, 1)

    def step(
        self, i: int, ua: ArrayLike, ta: ArrayLike, ub: ArrayLike, tb: ArrayLike, **scalars: float
    ) -> Plane:
        """The interior nodes of plane i; the first and last stay zero.

        Scalars: teta, dx, dw, r, uinf, rov, rol, gg, nul, alpha, psia, psib, psic.
        """
        columns = {"ua": (ua, 2, _U), "ta": (ta, 2, _T), "ub": (ub, 3, _U), "tb": (tb, 3, _T)}
        planes = _filled(_count("i", i, 4, _LAST_PLANE), columns)
        return _plane(self._answer("step", scalars, i, planes).planes, i)

    def quadratic(self, i: int, **scalars: float) -> float:
        """The interface velocity, from teta, dx, dw, uinf, rol, mul, psia, psic, ubelow."""
        return self._answer("quadratic", scalars, _count("i", i, 1, _LAST_PLANE)).scalars[0]

    def intf(self, i: int, u: ArrayLike, t: ArrayLike, y: ArrayLike, **scalars: float) -> float:
        """The sensible heat that plane i carries, from rol, cp, ts."""
        columns = {"u": (u, i, _U), "t": (t, i, _T), "y": (y, i, _Y)}
        planes = _filled(_count("i", i, 3, _LAST_PLANE), columns)
        return self._answer("intf", scalars, i, planes).scalars[0]

    def gradient(self, i: int, t: ArrayLike, y: ArrayLike, kl: float) -> tuple[float, float]:
        """The two estimates of the wall flux on plane i."""
        planes = _filled(_count("i", i, 3, _LAST_PLANE), {"t": (t, i, _T), "y": (y, i, _Y)})
        aa1, aa12 = self._answer("gradient", {"kl": kl}, i, planes).scalars[:2]
        return aa1, aa12

    def secant(self, i: int, **scalars: float) -> float:
        """PSIK, from rol, ll, eps, psib, somb, somc, aa1b; 0 if the first trial ends the loop."""
        planes = _zeros(4, _count("i", i, 3, _LAST_PLANE))
        return float(self._answer("secant", scalars, i, planes).planes[0, i - 1, _PSI])

    def march(
        self, edition: Edition, z1: int, a: Plane, b: Plane, **scalars: float
    ) -> MarchedPlanes:
        """Planes 4 to z1 from the start planes. A stop is returned, with the planes before it.

        Scalars: pi, dw, r, uinf, rov, rol, kl, gg, ll, nul, ts, tw, cp, and for the listing also
        mul, eps, psia, psib. The tables edition may be given psifit, to use in place of its PSIB.
        """
        check_edition(edition)
        columns = {
            name + letter: (plane[layer], number, layer)
            for letter, plane, number in (("a", a, 2), ("b", b, 3))
            for layer, name in enumerate(Plane._fields)
        }
        planes = _filled(_count("z1", z1, 4, _LAST_PLANE), columns)
        answer, stop = self._answer_or_stop(edition, scalars, 1, planes)
        finished = range(4, answer.last + 1)
        psi, nusselt = answer.planes[0, :, _PSI].tolist(), answer.planes[0, :, _NUSSELT].tolist()
        return MarchedPlanes(
            {i: _plane(answer.planes, i) for i in finished},
            {i: psi[i - 1] for i in finished},
            {i: nusselt[i - 1] for i in finished if edition == "listing"},
            stop,
        )

    def _answer(
        self, routine: str, scalars: Mapping[str, float], n: int = 1, planes: Floats | None = None
    ) -> Answer:
        planes = _zeros(4, 4) if planes is None else planes
        answer, stop = self._answer_or_stop(routine, scalars, n, planes)
        if stop:
            raise stop
        return answer

    def _answer_or_stop(
        self, routine: str, scalars: Mapping[str, float], n: int, planes: Floats
    ) -> tuple[Answer, LegacyStop | None]:
        call = Call(self.arithmetic, routine, n, _checked_scalars(routine, scalars), planes)
        answer = self._run(call, traced=self._traces is not None)
        if self._traces is not None and answer.trace is not None:
            self._traces.append(answer.trace)
        if answer.status == Status.OK:
            return answer, None
        message = f"the 1991 program stopped in {routine.upper()}"
        if routine in get_args(Edition):
            message = f"the 1991 program stopped before finishing plane {answer.last + 1}"
        message += f": {CAUSES[answer.status]}"
        if answer.status.is_trap:
            # Only a trace knows the statement, so a failed call is made again with one.
            message += _first_spoilt((answer if answer.trace else self._run(call, True)).trace)
        return answer, LegacyStop(answer.status.word, message)

    def _run(self, call: Call, traced: bool) -> Answer:
        if self.backend == "fortran":
            return call_fortran(call, traced)
        return call_twin(call, self.kind, self.twin if traced else None)


def check_edition(edition: str) -> None:
    if edition not in get_args(Edition):
        raise unknown("edition", edition, get_args(Edition))


def arguments_of(routine: str, inputs: LegacyInputs, **computed: float) -> dict[str, float]:
    """Those of the inputs, and of the values computed from them, that a routine takes."""
    known = inputs.values() | computed
    return {name: known[name] for name in SCALARS[routine] if name in known}


def _first_spoilt(trace: Trace | None) -> str:
    for record in trace or ():
        if not math.isfinite(record.value):
            statement = " ".join(fortran_sources()[record.label].text.split())
            return f", at `{statement}` (@{record.label})"
    return ""


def _checked_scalars(routine: str, scalars: Mapping[str, float]) -> dict[str, float]:
    names, known = SCALARS[routine], {"psifit": 0.0, **scalars}
    for name, value in scalars.items():
        if name not in names:
            raise unknown(f"argument of {routine}", name, names)
        if checked(name, value).ndim:
            raise InputError(f"{name} must be one number")
    if missing := [name for name in names if name not in known]:
        raise InputError(f"{routine} also needs {', '.join(missing)}")
    return {name: float(known[name]) for name in names}


def _count(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return int(value)


def _zeros(nodes: int, planes: int) -> Floats:
    return np.zeros((nodes, max(planes, 4), 5), order="F")


def _filled(last: int, columns: Mapping[str, tuple[ArrayLike, int, int]]) -> Floats:
    arrays = {name: checked(name, values) for name, (values, _, _) in columns.items()}
    shapes = {array.shape for array in arrays.values()}
    shape = shapes.pop()
    if shapes or len(shape) != 1 or not 4 <= shape[0] <= _MOST_NODES:
        raise InputError(f"{', '.join(arrays)} must have one length, from 4 to {_MOST_NODES:,}")
    planes = _zeros(shape[0], last)
    for name, (_, number, layer) in columns.items():
        planes[:, number - 1, layer] = arrays[name]
    return planes


def _plane(planes: Floats, number: int) -> Plane:
    return Plane(*(planes[:, number - 1, layer].copy() for layer in (_U, _T, _Y)))
