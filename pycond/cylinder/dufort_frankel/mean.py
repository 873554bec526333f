"""Keeps a released import path working."""

from pycond.cylinder.marching import Mean

__all__ = ["Mean"]
