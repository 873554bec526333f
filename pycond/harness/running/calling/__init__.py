"""Calls the routines of anyone's Fortran from Python, with no driver.

`routines` reads what each routine takes, `glue` writes the Fortran that calls it, and `build` makes
a shared library of the whole. A `worker` runs that in a process of its own, the `host`, with
`arguments` converted on the way. `library` is what the user sees.
"""

from pycond.harness.running.calling.library import Fortran

__all__ = ["Fortran"]
