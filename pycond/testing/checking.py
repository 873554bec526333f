"""Runs someone's program on a suite, and compares what it prints with the Fortran."""

import math
import os
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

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
            lines.append(f"{'ok  ' if outcome else 'FAIL'}  {name}: {outcome.summary}")
            lines += [textwrap.indent(line, " " * 6) for line in outcome.details()]
        agreeing = sum(map(bool, self.cases.values()))
        return "\n".join([*lines, f"{agreeing} of {len(self.cases)} cases agree"])

    __repr__ = __str__  # what pytest shows for `assert check(...)`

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
    """Run `command`, a program and its arguments, once for each case of the suite.

    `timeout` is in seconds for one case. Raises InputError if the program cannot be started.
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
