import numpy as np
import pandas as pd
import pytest

from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.problem import THESIS


@pytest.fixture
def common():
    """The warnings that a sweep and a single run share. Only the run solves the other shear law."""
    own = ("weak suction", 'shear = "two-phase" gives')
    return lambda warnings: [text for text in warnings if text and not text.startswith(own)]


@pytest.fixture
def make_cases():
    """A seeded table of `rows` cases in the thesis' fluid, on a quick grid."""

    def make(rows):
        rng = np.random.default_rng(5)
        varied = {
            "label": [f"run {number}" for number in range(rows)],
            "radius": rng.uniform(0.05, 0.1, rows).round(4),
            "u_inf": rng.uniform(0, 20, rows).round(2),
            "t_wall": rng.uniform(360, 375, rows).round(2),
        }
        fixed = {"t_sat": 383.15, "n_omega": 10, "n_phi": 3600}
        return pd.DataFrame(varied | fixed | {name: getattr(THESIS, name) for name in PROPERTIES})

    return make
