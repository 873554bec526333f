"""Records the assignments of anyone's Fortran or Python, and finds where two programs part."""

from typing import TYPE_CHECKING

from pycond.core.lazy import lazy_exports

if TYPE_CHECKING:
    from pycond.harness.tracing.calls import diverge, trace
    from pycond.harness.tracing.findings import DivergenceReport, FirstDifference, Occurrence
    from pycond.harness.tracing.recording import Recording
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "DivergenceReport": ".findings",
            "FirstDifference": ".findings",
            "Occurrence": ".findings",
            "Recording": ".recording",
            "diverge": ".calls",
            "trace": ".calls",
        },
    )

__all__ = ["DivergenceReport", "FirstDifference", "Occurrence", "Recording", "diverge", "trace"]
