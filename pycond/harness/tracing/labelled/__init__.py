"""Traces of statements that carry a label, which `verify` compares in order and bit for bit."""
