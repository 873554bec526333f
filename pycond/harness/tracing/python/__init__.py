"""Runs anyone's Python so that it records its assignments."""
