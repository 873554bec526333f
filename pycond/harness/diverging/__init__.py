"""Judges two programs' results, pairs their values, finds the statement to blame, and reports."""
