"""Many cylinder cases at once, from a DataFrame or from a file."""

from pycond.cylinder.sweep.file import sweep_file
from pycond.cylinder.sweep.frame import sweep
from pycond.cylinder.sweep.summary import Summary

__all__ = ["Summary", "sweep", "sweep_file"]
