from pathlib import Path

import fin
from hypothesis import given, settings
from hypothesis import strategies as st

import pycond

lib = pycond.Fortran(Path(__file__).with_name("fin.f"))


@settings(max_examples=10, deadline=None, derandomize=True)
@given(n=st.integers(3, 8), b=st.floats(0.001, 0.1), base=st.floats(50, 300))
def test_temperatures(n, b, base):
    found = pycond.diverge(
        lambda: lib.temps(n, b, base, 20.0).t,
        lambda: fin.temperatures(n, b, base, 20.0),
    )
    assert found, str(found)
