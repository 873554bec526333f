"""Runs someone's program under the protocol of `pycond check`."""
