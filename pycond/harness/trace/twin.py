"""The first release's path to these names."""

from pycond.harness.tracing.labelled.twin import Twin

__all__ = ["Twin"]
