"""Cases for any solver of the film equations, answered by the corrected scheme."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pycond.cylinder.case import CylinderCase
from pycond.cylinder.result import CylinderResult
from pycond.harness.checking.protocol import Trial
from pycond.testing.oracle import THESIS_FLUID, Oracle

ANGLES = (0, 30, 60, 90, 120, 150)

# Changes to the thesis' tube. None separates, so each has a mean over the whole tube.
TUBES: dict[str, dict[str, Any]] = {
    "thesis": {},
    "still-vapour": {"u_inf": 0.0},
    "small-tube": {
        "radius": 0.0125,
        "u_inf": 4.0,
        "t_wall": 353.15,
        "fluid": THESIS_FLUID | {"k_l": 0.68, "cp_l": 4220.0},
    },
}


def _solved(oracle: Oracle) -> Iterator[tuple[str, dict[str, Any], CylinderResult]]:
    for name, changes in TUBES.items():
        result = oracle.corrected(**changes)
        assert isinstance(result.case, CylinderCase)
        inputs = result.case.problem._asdict()
        del inputs["mu_v"]  # asymptotic shear never uses it
        yield name, inputs, result


def cylinder(oracle: Oracle) -> Iterator[Trial]:
    for name, inputs, result in _solved(oracle):
        rows = np.isin(result.stations["phi_deg"], ANGLES)
        expected = {column: result.stations[column][rows] for column in ("nu", "delta")}
        yield Trial(name, inputs | {"n": len(ANGLES), "phi_deg": ANGLES}, expected)


def cylinder_mean(oracle: Oracle) -> Iterator[Trial]:
    for name, inputs, result in _solved(oracle):
        yield Trial(name, inputs, {"nu_mean": result.nu_mean_attached})
