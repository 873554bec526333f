"""Aligns the lines of two outputs, judges their values, and reports."""
