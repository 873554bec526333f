"""Records the assignments of anyone's Fortran or Python, and finds where two programs part."""

from typing import TYPE_CHECKING

from pycond.core.lazy import lazy_exports

if TYPE_CHECKING:
    from pycond.harness.diverging.calls import diverge
    from pycond.harness.diverging.findings import DivergenceReport, FirstDifference, Occurrence
    from pycond.harness.tracing.calls import trace
    from pycond.harness.tracing.recording import Recording
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "DivergenceReport": "..diverging.findings",
            "FirstDifference": "..diverging.findings",
            "Occurrence": "..diverging.findings",
            "Recording": ".recording",
            "diverge": "..diverging.calls",
            "trace": ".calls",
        },
    )

__all__ = ["DivergenceReport", "FirstDifference", "Occurrence", "Recording", "diverge", "trace"]
