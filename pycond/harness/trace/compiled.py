"""The first release's path to these names."""

from pycond.harness.tracing.labelled.compiled import capture

__all__ = ["capture"]
