"""The default bounds on a traced run. They stand here so that `--help` loads no NumPy."""

TRACE_VALUES = 20_000_000
TRACE_DETAIL = 1_500_000  # operations, after which only assignments are recorded
TRACE_SECONDS = 120.0
