"""Builds and runs anyone's program safely, and calls one routine of it."""
