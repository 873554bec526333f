"""Film condensation on a horizontal tube: a 1991 program reconstructed, proved and corrected."""

from typing import TYPE_CHECKING

from pycond.core.errors import ExtensionError, InputError, PycondError, SolverError
from pycond.core.lazy import lazy_exports

if TYPE_CHECKING:
    from pycond.api import example, run
    from pycond.cylinder.sweep import sweep
    from pycond.harness import compare
    from pycond.harness.running.calling import Fortran
    from pycond.harness.tracing import diverge, trace
    from pycond.heritage import load_table, run_legacy
    from pycond.heritage.reproduction import reproduce
    from pycond.registry import errata, reproduce_study
    from pycond.report.page import write_report
    from pycond.report.save import load_result, save_result
    from pycond.testing import check
    from pycond.verification import verify
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "Fortran": ".harness.running.calling",
            "check": ".testing",
            "load_result": ".report.save",
            "save_result": ".report.save",
            "write_report": ".report.page",
            "compare": ".harness",
            "diverge": ".harness.tracing",
            "trace": ".harness.tracing",
            "errata": ".registry",
            "example": ".api",
            "load_table": ".heritage",
            "reproduce": ".heritage.reproduction",
            "reproduce_study": ".registry",
            "run": ".api",
            "run_legacy": ".heritage",
            "sweep": ".cylinder.sweep",
            "verify": ".verification",
        },
    )

__version__ = "0.3.0"

__all__ = [
    "ExtensionError", "Fortran", "InputError", "PycondError", "SolverError", "check", "compare",
    "diverge", "errata", "example", "load_result", "load_table", "reproduce", "reproduce_study",
    "run", "run_legacy", "save_result", "sweep", "trace", "verify", "write_report",
]  # fmt: skip
