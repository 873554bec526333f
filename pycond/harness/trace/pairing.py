"""The first release's path to these names."""

from pycond.harness.tracing.labelled.pairing import Outcome, Pairing

__all__ = ["Outcome", "Pairing"]
