"""The first release's path to these names."""

from pycond.harness.tracing.labelled.sources import Source, fortran_sources

__all__ = ["Source", "fortran_sources"]
