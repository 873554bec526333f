"""Test your own code against the Fortran: an oracle, assertions, and suites for any program."""

from typing import TYPE_CHECKING

from pycond.core.lazy import lazy_exports

if TYPE_CHECKING:
    from pycond.harness.assertions import assert_agrees, assert_checkpoints
    from pycond.harness.tracing.labelled.checkpoints import Checkpoints
    from pycond.testing.checking import CheckReport, check
    from pycond.testing.oracle import Oracle
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "CheckReport": ".checking",
            "Checkpoints": "pycond.harness.tracing.labelled.checkpoints",
            "Oracle": ".oracle",
            "assert_agrees": "pycond.harness.assertions",
            "assert_checkpoints": "pycond.harness.assertions",
            "check": ".checking",
        },
    )

__all__ = ["CheckReport", "Checkpoints", "Oracle", "assert_agrees", "assert_checkpoints", "check"]
