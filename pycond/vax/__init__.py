"""The two arithmetics of 1991, VAX F_floating and `micro`, and the VAX's list-directed output."""

from pycond.vax.floating import VaxFloat, VaxTrap
from pycond.vax.listdirected import format_real, format_record
from pycond.vax.micro import MicroFloat

__all__ = ["MicroFloat", "VaxFloat", "VaxTrap", "format_real", "format_record"]
