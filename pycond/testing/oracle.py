"""The Fortran as the source of right answers for a test."""

from typing import TYPE_CHECKING, Any

from pycond.core.native import Backend
from pycond.cylinder.problem import THESIS
from pycond.heritage.choices import Arithmetic, Edition
from pycond.heritage.program import run_legacy
from pycond.heritage.results import LegacyRun, LegacyStop
from pycond.heritage.routines import Routines

if TYPE_CHECKING:
    from pycond.cylinder.result import CylinderResult

_FLUID_KEYS = ("rho_l", "rho_v", "mu_l", "mu_v", "k_l", "cp_l", "h_fg")
THESIS_FLUID = {name: getattr(THESIS, name) for name in _FLUID_KEYS}
_THESIS_TUBE = {
    "radius": THESIS.radius,
    "u_inf": THESIS.u_inf,
    "g": THESIS.g,
    "t_sat": 383.15,
    "t_wall": 383.15 - THESIS.delta_t,
    "fluid": THESIS_FLUID,
}


class Oracle(Routines):
    """Right answers for a test. `corrected` gives today's; every other method is as published.

    The routines (`simps`, `start`, `step`, `secant`, …) are those of `pycond.heritage.Routines`.

    Parameters
    ----------
    backend : {"fortran", "python"}
        The compiled Fortran, or its Python twin.
    arithmetic : {"double", "vax", "single", "micro"}
        How the 1991 routines round.
    trace : bool
        Whether `trace` records every assignment of the 1991 routines.

    Examples
    --------
    >>> Oracle("python").using(arithmetic="vax").simps(a=0.0, b=1.0, n=4)
    0.5687958598136902
    """

    def __init__(
        self,
        backend: Backend = "fortran",
        arithmetic: Arithmetic = "double",
        *,
        trace: bool = False,
    ) -> None:
        super().__init__(backend, arithmetic, trace=trace)

    def using(self, *, arithmetic: Arithmetic | None = None, trace: bool = False) -> "Oracle":
        """A new oracle in another arithmetic, or one whose `trace` records the 1991 statements."""
        return Oracle(self.backend, arithmetic or self.arithmetic, trace=trace)

    def legacy(self, edition: Edition = "tables", inputs: Any = None, **changes: Any) -> LegacyRun:
        """A whole 1991 run, with the arguments of `pycond.heritage.run_legacy`."""
        run = None
        try:
            run = run_legacy(
                edition,
                inputs,
                arithmetic=self.arithmetic,
                backend=self.backend,
                trace=self._traces is not None,
                **changes,
            )
        except LegacyStop as stop:
            run = stop.run
            raise
        finally:
            if self._traces is not None and run is not None and run.trace is not None:
                self._traces.append(run.trace)
        return run

    def corrected(self, **changes: Any) -> "CylinderResult":
        """The corrected scheme, always in double precision, on the thesis' tube.

        `changes` are keys of a cylinder case, such as `u_inf=5.0` or `fluid="water"`.
        """
        from pycond.cylinder.methods import solve

        return solve(backend=self.backend, **(_THESIS_TUBE | changes))
