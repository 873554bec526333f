"""The default bounds on a run. The commands' help reads them without loading NumPy."""

LIMIT = 20_000_000  # values
TIMEOUT = 120.0  # seconds
