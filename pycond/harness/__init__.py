"""Reads and compares numbers, and tests other programs. Knows nothing of condensation."""

import sys

from pycond.harness.assertions import assert_agrees
from pycond.harness.checking import protocol
from pycond.harness.comparing import columns, comparison, junit, outcome, patterns, tolerance
from pycond.harness.comparing.comparison import compare
from pycond.harness.comparing.outcome import Comparison, Difference
from pycond.harness.comparing.suite.summary import FolderComparison
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading import numbers
from pycond.harness.reading.numbers import Numbers, read_numbers

__all__ = [
    "Comparison", "Difference", "FolderComparison", "Numbers", "Tolerance", "assert_agrees",
    "compare", "read_numbers",
]  # fmt: skip

# The first release had these modules directly in this package.
reader = sys.modules[f"{__name__}.reader"] = numbers
for _moved in (columns, comparison, junit, numbers, outcome, patterns, protocol, tolerance):
    sys.modules[f"{__name__}.{_moved.__name__.rpartition('.')[2]}"] = _moved
