"""The suites of `pycond check`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from pycond.core.errors import InputError, unknown
from pycond.core.result import Variant
from pycond.harness.checking.protocol import Trial
from pycond.testing import corrected_suites, historical_suites
from pycond.testing.oracle import Oracle

# A port may order its operations otherwise. On these cases, changing every rounding moves an
# answer by a few epsilon, 1.2e-7 in 24 bits, and by a thousand in the march, whose recurrence for
# the flow amplifies them. In double precision the bound is what is easy to print: eleven digits.
_SINGLE_RTOL, _SINGLE_MARCH_RTOL, _DOUBLE_RTOL = 1e-5, 1e-3, 1e-10
# Any converged method must pass, so this is over ten times the corrected scheme's own error.
_CONVERGED_RTOL = 1e-3


@dataclass(frozen=True)
class Suite:
    variant: Variant
    title: str
    trials: Callable[[Oracle], Iterator[Trial]]
    single_rtol: float = _SINGLE_RTOL

    def rtol(self, arithmetic: str) -> float:
        if self.variant == "corrected":
            return _CONVERGED_RTOL
        return _DOUBLE_RTOL if arithmetic == "double" else self.single_rtol


SUITES = {
    "simps": Suite("as published", "Simpson's rule", historical_suites.simps),
    "start": Suite("as published", "the two start planes", historical_suites.start),
    "step": Suite("as published", "one DuFort-Frankel step", historical_suites.step),
    "secant": Suite("as published", "the secant on the film's flow", historical_suites.secant),
    "march": Suite(
        "as published",
        "the march that printed the tables",
        historical_suites.march,
        _SINGLE_MARCH_RTOL,
    ),
    "cylinder": Suite("corrected", "local Nusselt number and thickness", corrected_suites.cylinder),
    "cylinder-mean": Suite("corrected", "mean Nusselt number", corrected_suites.cylinder_mean),
}


def trials(suite: str, oracle: Oracle, case: str | None = None) -> list[Trial]:
    """A suite's cases with their answers, or only the one named `case`."""
    if suite not in SUITES:
        raise unknown("suite", suite, SUITES)
    if SUITES[suite].variant == "corrected" and oracle.arithmetic != "double":
        raise InputError(f"{suite} is a corrected suite, which has double arithmetic only")
    found = {trial.name: trial for trial in SUITES[suite].trials(oracle)}
    if case is not None and case not in found:
        raise unknown(f"case of {suite}", case, found)
    return [trial for name, trial in found.items() if case in (None, name)]
