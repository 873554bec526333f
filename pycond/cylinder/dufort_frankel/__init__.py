"""The thesis' DuFort–Frankel method, refined: corrected, not as published."""

from pycond.cylinder.dufort_frankel.grid import GRID_LIMITS
from pycond.cylinder.dufort_frankel.solver import solve, solve_many
from pycond.cylinder.marching import Mean

__all__ = ["GRID_LIMITS", "Mean", "solve", "solve_many"]
