"""Assertions for a test suite. They need no test framework."""

from typing import TYPE_CHECKING, Any

from pycond.harness.comparing.comparison import compare
from pycond.harness.comparing.tolerance import Tolerance

if TYPE_CHECKING:
    from pycond.harness.tracing.labelled.checkpoints import Checkpoints
    from pycond.harness.tracing.labelled.record import Trace


def assert_agrees(
    reference: Any,
    candidate: Any,
    *,
    places: float | None = None,
    rtol: float | None = None,
    atol: float | None = None,
    ulp: int | None = None,
    single: bool = False,
    range_tol: float | None = None,
    **options: Any,
) -> None:
    """Raise AssertionError with the full report unless the candidate agrees.

    Parameters
    ----------
    reference, candidate, **options
        As for `compare`. The reference comes first, and both may be folders.
    places, rtol, atol, ulp, single, range_tol
        As for `Tolerance`.

    Examples
    --------
    >>> assert_agrees([0.3], [0.1 + 0.2], ulp=1)
    """
    __tracebackhide__ = True
    tolerance = Tolerance(
        places=places, rtol=rtol, atol=atol, ulp=ulp, single=single, range_tol=range_tol
    )
    outcome = compare(reference, candidate, tolerance, **options)
    if not outcome.agrees:
        raise AssertionError(str(outcome))


def assert_checkpoints(reference: "Trace", checkpoints: "Checkpoints", *, ulp: float = 0) -> None:
    """Raise AssertionError at the first statement where a port is over `ulp` from the Fortran."""
    __tracebackhide__ = True
    if divergence := checkpoints.first_divergence(reference, max_ulps=ulp):
        raise AssertionError(str(divergence))
