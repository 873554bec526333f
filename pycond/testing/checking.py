"""Runs someone's program on a suite, and compares what it prints with the Fortran."""

import math
import os
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pycond.core.display import Row, card
from pycond.core.errors import InputError
from pycond.core.native import Backend, choose_backend
from pycond.core.result import Variant
from pycond.files.text import FilePath
from pycond.harness import Comparison, Tolerance
from pycond.harness.checking import protocol
from pycond.heritage.choices import Arithmetic
from pycond.testing.oracle import Oracle
from pycond.testing.suites import SUITES, trials


@dataclass(frozen=True, kw_only=True)
class CheckReport:
    """The outcome of each case. It is true only if all agree, and prints as a report."""

    suite: str
    variant: Variant
    backend: Backend
    arithmetic: Arithmetic
    cases: dict[str, Comparison]

    @property
    def agrees(self) -> bool:
        return all(self.cases.values())

    def __bool__(self) -> bool:
        return self.agrees

    def __str__(self) -> str:
        oracle = "the Fortran" if self.backend == "fortran" else "the Python twin"
        lines = [f"{self.suite}, against {oracle} ({self.variant}, {self.arithmetic} arithmetic)"]
        for name, outcome in self.cases.items():
            verdict = f"{'ok  ' if outcome else 'FAIL'}  {name}: {outcome.summary}"
            lines += textwrap.wrap(verdict, 100, subsequent_indent=" " * 8)
            lines += [textwrap.indent(line, " " * 6) for line in outcome.details()]
        return "\n".join([*lines, self._tally()])

    def __repr__(self) -> str:
        return f"CheckReport({self.suite}, {self.variant}: {self._tally()})"

    def _repr_html_(self) -> str:
        rows = [Row(name, "ok" if c else "FAIL", "", c.summary) for name, c in self.cases.items()]
        title, listing = f"Suite {self.suite}", "" if self else str(self)
        return card(title, variant=self.variant, summary=self._tally(), rows=rows, listing=listing)

    def _tally(self) -> str:
        return f"{sum(map(bool, self.cases.values()))} of {len(self.cases)} cases agree"

    def to_dict(self) -> dict[str, Any]:
        """Data that `json.dumps` accepts."""
        return vars(self) | {
            "status": "agrees" if self.agrees else "differs",
            "agrees": self.agrees,
            "protocol": protocol.VERSION,
            "cases": [{"name": name, **case.to_dict()} for name, case in self.cases.items()],
        }


def check(
    command: Sequence[FilePath],
    suite: str = "simps",
    *,
    case: str | None = None,
    arithmetic: Arithmetic = "double",
    backend: Backend = "fortran",
    rtol: float | None = None,
    atol: float = 0.0,
    timeout: float = 30.0,
    ignore: Sequence[str] = (),
) -> CheckReport:
    """Run a program once for each case of a suite, and compare its answers with the Fortran's.

    Parameters
    ----------
    command : sequence of str or path
        The program and its arguments. No shell reads them.
    suite, case : str
        What the program computes, and optionally the one case to run. ``pycond check --list``
        names the suites.
    arithmetic : {"double", "single", "vax", "micro"}
        The arithmetic of the reference. A corrected suite has only the first.
    backend : {"fortran", "python"}
        Whether the compiled Fortran or its twin gives the reference.
    rtol, atol : float
        The relative and absolute tolerances. Each suite has its own default `rtol`.
    timeout : float
        The time allowed for one case, in seconds.
    ignore : sequence of str
        Regular expressions. The output's lines that match are left out.

    Returns
    -------
    CheckReport
        A program that fails gives a false report. One that cannot start raises `InputError`.

    Examples
    --------
    >>> import sys
    >>> check([sys.executable, "-c", "print(0.5)"], "simps", case="offset")
    CheckReport(simps, as published: 0 of 1 cases agree)
    """
    if isinstance(command, str | os.PathLike) or not command:
        raise InputError('the command is a list of words, such as ["./port", "--fast"]')
    if not 0 < timeout < math.inf:
        raise InputError(f"timeout must be above 0 s and finite, not {timeout}")
    backend = choose_backend(backend)
    chosen = trials(suite, Oracle(backend, arithmetic), case)
    variant = SUITES[suite].variant
    rtol = SUITES[suite].rtol(arithmetic) if rtol is None else rtol
    tolerance = Tolerance(rtol=rtol, atol=atol or None)
    words = [os.fspath(word) for word in command]
    cases = {
        trial.name: protocol.run_trial(words, suite, trial, tolerance, timeout, ignore)
        for trial in chosen
    }
    return CheckReport(
        suite=suite, variant=variant, backend=backend, arithmetic=arithmetic, cases=cases
    )
