"""Holds one routine of the port to the Fortran. Both tests fail until the port is mended."""

from pathlib import Path

import fin
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import pycond

lib = pycond.Fortran(Path(__file__).with_name("fin.f"))


@settings(deadline=None)
@given(n=st.integers(3, 11), b=st.floats(0.001, 0.1), base=st.floats(50, 300))
def test_any_fin(n, b, base):
    # REAL*4 rounds each sweep by 1e-7, and the slowest fin remembers about 100 sweeps.
    old = lib.temps(n, b, base, 20.0).t
    np.testing.assert_allclose(fin.temperatures(n, b, base, 20.0), old, rtol=5e-5, atol=0)


def test_statement_by_statement():
    found = pycond.diverge(
        lambda: lib.temps(5, 0.003, 100.0, 20.0).t,
        lambda: fin.temperatures(5, 0.003, 100.0, 20.0),
    )
    assert found, str(found)
