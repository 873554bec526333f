"""Statement traces: every labelled assignment of the Fortran, its twin or a user's port."""

import sys

from pycond.harness.tracing.labelled import (
    checkpoints,
    compiled,
    divergence,
    fortran,
    pairing,
    record,
    sources,
    twin,
)
from pycond.harness.tracing.labelled.checkpoints import Checkpoints
from pycond.harness.tracing.labelled.divergence import Divergence, first_divergence
from pycond.harness.tracing.labelled.record import Trace

__all__ = ["Checkpoints", "Divergence", "Trace", "first_divergence"]

# The first release had these modules in this package.
for _moved in (checkpoints, compiled, divergence, fortran, pairing, record, sources, twin):
    sys.modules[f"{__name__}.{_moved.__name__.rpartition('.')[2]}"] = _moved
