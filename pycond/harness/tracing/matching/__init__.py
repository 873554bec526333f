"""Lines up the values of two recordings, and finds the first that differs."""
