"""The 1991 routines one at a time, from either back end, in any arithmetic."""

from numpy.typing import ArrayLike

from pycond.core.arrays import Floats, whole
from pycond.core.errors import InputError, unknown
from pycond.core.native import Backend, choose_backend
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.twin import Twin
from pycond.heritage.arguments import NUSSELT, PSI, check_edition, ordered, packed, zeros
from pycond.heritage.backends import TWIN, Answer, Call, call_fortran, call_twin, stop_of
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.plane import Plane
from pycond.heritage.results import LegacyStop, MarchedPlanes, Start
from pycond.heritage.twin.arithmetic import KINDS

__all__ = ["LegacyStop", "March", "Plane", "Routines", "Start"]

March = MarchedPlanes  # its released name

_MOST_PANELS = 100_000
_LAST_PLANE = 180
_NO_PLANES = zeros(4, 4)


class Routines:
    """The routines of the 1991 program, one at a time. As published: their defects are kept.

    Each method takes the routine's arguments by their 1991 names, in lower case. They are rounded
    to the arithmetic, and answers come back exactly, as doubles. A trap raises `LegacyStop`.

    Parameters
    ----------
    backend : {"fortran", "python"}
        The compiled Fortran, or its Python twin.
    arithmetic : {"vax", "single", "double", "micro"}
        How numbers are rounded.
    trace : bool
        Whether to record every assignment in `trace`.

    Notes
    -----
    `LegacyInputs` describes the scalars that are inputs of the program. The others are:

    - `phi`, `phi1`, `phi2`: angles from the top of the tube, rad.
    - `teta`, `dx`: the step round the tube, in rad and in m.
    - `psi`, `psia`, `psib`, `psic`: the film's flow on a plane, m²/s.
    - `delta`: the film's thickness, m. `alpha`: its thermal diffusivity, m²/s.
    - `somb`, `somc`: the sensible heat that planes B and C carry, W/m.

    Examples
    --------
    >>> routines = Routines("python", "vax")
    >>> routines.simps(a=0.0, b=1.0, n=4)
    0.5687958598136902
    >>> routines.setup(pi=3.0, r=60.0, kl=1.0, rol=2.0, cp=4.0)
    (1.0, 0.125)
    >>> routines.gradient(3, t=[0, 2, 4, 6], y=[0, 1, 2, 3], kl=1.0)
    (4.0, 4.0)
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
        """Every assignment made so far, if `trace=True` was given."""
        if self._traces is None:
            raise InputError("nothing was traced: pass trace=True")
        return Trace.joined(self._traces, self.arithmetic)

    def simps(self, a: float, b: float, n: int) -> float:
        """SIMPS: the integral of sin(x)**0.66666 from `a` to `b` (rad), over `n` panels."""
        return self._answer("simps", {"a": a, "b": b}, whole("n", n, 1, _MOST_PANELS)).scalars[0]

    def angles(self, pi: float, n: int) -> tuple[float, float]:
        """The angles PHI1 = `pi`/`n` and PHI2 = 2*PHI1 of the start planes, in rad."""
        phi1, phi2 = self._answer("angles", {"pi": pi}, whole("n", n, 1, _MOST_PANELS)).scalars[:2]
        return phi1, phi2

    def setup(self, **scalars: float) -> tuple[float, float]:
        """DX (m) and ALPHA (m²/s), from the scalars pi, r, kl, rol and cp."""
        dx, alpha = self._answer("setup", scalars).scalars[:2]
        return dx, alpha

    def start(self, **scalars: float) -> Start:
        """The head of the listing: the film on planes A and B.

        Parameters
        ----------
        **scalars : float
            phi1, phi2, mul, kl, r, ts, tw, rol, gg and ll.

        Returns
        -------
        Start
            The thicknesses `delta` and `deltb` (m), and the flows `psia` and `psib` (m²/s).
        """
        return Start(*self._answer("start", scalars).scalars[:4])

    def profile(self, rows: int, **scalars: float) -> Plane:
        """A start table: Nusselt's parabola and a linear temperature.

        Parameters
        ----------
        rows : int
            How many rows, the wall included.
        **scalars : float
            dw, rol, gg, phi, delta, mul, psi, ts, tw, and tlast, the last row's temperature (°C).

        Returns
        -------
        Plane
        """
        planes = zeros(whole("rows", rows, 4, 201), 4)
        return self._answer("profile", scalars, planes=planes).plane(1)

    def step(
        self, i: int, ua: ArrayLike, ta: ArrayLike, ub: ArrayLike, tb: ArrayLike, **scalars: float
    ) -> Plane:
        """One DuFort–Frankel step: plane C from planes A and B.

        Parameters
        ----------
        i : int
            The plane, in degrees.
        ua, ta, ub, tb : array_like
            Velocity (m/s) and temperature (°C) on planes A and B, the wall first.
        **scalars : float
            teta, dx, dw, r, uinf, rov, rol, gg, nul, alpha, psia, psib and psic.

        Returns
        -------
        Plane
            Its interior nodes. The first and the last stay zero.
        """
        planes = packed(whole("i", i, 4, _LAST_PLANE), ua=ua, ta=ta, ub=ub, tb=tb)
        return self._answer("step", scalars, i, planes).plane(i)

    def quadratic(self, i: int, **scalars: float) -> float:
        """The velocity at the film's surface, from the vapour's shear.

        Parameters
        ----------
        i : int
            The plane, in degrees.
        **scalars : float
            teta, dx, dw, uinf, rol, mul, psia, psic, and ubelow, the velocity two nodes below.

        Returns
        -------
        float
            m/s.
        """
        return self._answer("quadratic", scalars, whole("i", i, 1, _LAST_PLANE)).scalars[0]

    def intf(self, i: int, u: ArrayLike, t: ArrayLike, y: ArrayLike, **scalars: float) -> float:
        """The sensible heat that a plane carries.

        Parameters
        ----------
        i : int
            The plane, in degrees.
        u, t, y : array_like
            Velocity (m/s), temperature (°C) and height (m), the wall first.
        **scalars : float
            rol, cp and ts.

        Returns
        -------
        float
            W/m.
        """
        planes = packed(whole("i", i, 3, _LAST_PLANE), u=u, t=t, y=y)
        return self._answer("intf", scalars, i, planes).scalars[0]

    def gradient(self, i: int, t: ArrayLike, y: ArrayLike, kl: float) -> tuple[float, float]:
        """The listing's two estimates of the heat flux into the wall.

        Parameters
        ----------
        i : int
            The plane, in degrees.
        t, y : array_like
            Temperature (°C) and height (m), the wall first.
        kl : float
            The liquid's conductivity, W/(m·K).

        Returns
        -------
        tuple of float
            From nodes 1 to 3 and from nodes 2 to 4. A defect leaves them in W/m.
        """
        planes = packed(whole("i", i, 3, _LAST_PLANE), t=t, y=y)
        aa1, aa12 = self._answer("gradient", {"kl": kl}, i, planes).scalars[:2]
        return aa1, aa12

    def secant(self, i: int, **scalars: float) -> float:
        """The listing's search for the flow that balances the heat.

        Parameters
        ----------
        i : int
            The plane, in degrees.
        **scalars : float
            rol, ll, eps, psib, somb, somc, and aa1b, the wall flux on plane B.

        Returns
        -------
        float
            PSIK (m²/s), or 0 if the first trial ends the loop.
        """
        planes = zeros(4, whole("i", i, 3, _LAST_PLANE))
        return float(self._answer("secant", scalars, i, planes).planes[0, i - 1, PSI])

    def march(
        self, edition: Edition, z1: int, a: Plane, b: Plane, **scalars: float
    ) -> MarchedPlanes:
        """The march from plane 4 onwards.

        Parameters
        ----------
        edition : {"tables", "listing"}
            The revision that printed the tables, or the program as printed.
        z1 : int
            The last plane.
        a, b : Plane
            The start planes.
        **scalars : float
            pi, dw, r, uinf, rov, rol, kl, gg, ll, nul, ts, tw and cp. The listing also needs mul,
            eps, psia and psib. The tables edition may be given psifit, to replace its own PSIB.

        Returns
        -------
        MarchedPlanes
            The finished `planes`, their `psi` and `nusselt`, and the `stop`, which is not raised.
        """
        check_edition(edition)
        (ua, ta, ya), (ub, tb, yb) = a, b
        planes = packed(whole("z1", z1, 4, _LAST_PLANE), ua=ua, ta=ta, ya=ya, ub=ub, tb=tb, yb=yb)
        answer = self._until_stop(edition, scalars, 1, planes)
        finished = range(4, answer.last + 1)
        psi, nusselt = answer.planes[0, :, PSI].tolist(), answer.planes[0, :, NUSSELT].tolist()
        return MarchedPlanes(
            {i: answer.plane(i) for i in finished},
            {i: psi[i - 1] for i in finished},
            {i: nusselt[i - 1] for i in finished if edition == "listing"},
            stop_of(edition, answer),
        )

    def _answer(
        self, routine: str, scalars: dict[str, float], n: int = 1, planes: Floats = _NO_PLANES
    ) -> Answer:
        answer = self._until_stop(routine, scalars, n, planes)
        if stop := stop_of(routine, answer):
            raise stop
        return answer

    def _until_stop(self, name: str, scalars: dict[str, float], n: int, planes: Floats) -> Answer:
        call = Call(self.arithmetic, name, n, ordered(name, scalars), planes)
        answer = self._run(call, traced=self._traces is not None)
        if self._traces is not None and answer.trace is not None:
            self._traces.append(answer.trace)
        # Only a trace knows the statement of a trap, so the call is made again with one.
        if answer.status.is_trap and not answer.trace:
            return self._run(call, traced=True)
        return answer

    def _run(self, call: Call, traced: bool) -> Answer:
        if self.backend == "fortran":
            return call_fortran(call, traced)
        return call_twin(call, self.kind, self.twin if traced else None)
