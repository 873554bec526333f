"""Cases for the 1991 routines, as published. The oracle supplies every answer."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pycond.harness.checking.protocol import Trial
from pycond.heritage.arguments import arguments_of
from pycond.heritage.inputs import LegacyInputs
from pycond.heritage.plane import Plane
from pycond.testing.oracle import Oracle

# Changes to the listing's DATA. Between them they move every input that a routine reads.
_DATA_SETS = {
    "thesis": LegacyInputs(),
    "small-tube": LegacyInputs(r=0.0125, tw=85.0, uinf=15.0, pi=math.pi),
    "other-fluid": LegacyInputs(
        rol=1150.0, rov=50.0, kl=0.075, ll=1.63e5, nul=1.4e-7, cp=1500.0,
        ts=40.0, tw=35.0, gg=3.7, dw=0.1,
    ),
}  # fmt: skip


def _columns(plane: Plane, nodes: slice = slice(None)) -> dict[str, Any]:
    return {"u": plane.u[nodes], "T": plane.t[nodes], "y": plane.y[nodes]}


def simps(oracle: Oracle) -> Iterator[Trial]:
    limits = {
        "thesis": (0.0, 3.14159 / 300, 4),
        "one-panel": (0.0, 1.0, 1),
        "offset": (0.4, 2.9, 7),
        "fine": (0.0, 3.0, 200),
    }
    for name, (a, b, n) in limits.items():
        yield Trial(name, {"a": a, "b": b, "n": n}, {"integral": oracle.simps(a, b, n)})


def start(oracle: Oracle) -> Iterator[Trial]:
    for name, phi1 in zip(_DATA_SETS, (3.14159 / 300, 0.2, 0.7), strict=True):
        inputs = arguments_of("start", _DATA_SETS[name], phi1=phi1, phi2=2 * phi1)
        yield Trial(name, inputs, oracle.start(**inputs)._asdict())


def step(oracle: Oracle) -> Iterator[Trial]:
    """Films of a realistic size: on the thesis' own, diffusion hides every other term."""
    for name, i, speed in zip(_DATA_SETS, (4, 40, 125), (0.01, 0.2, 0.05), strict=True):
        data = _DATA_SETS[name]
        omega = np.arange(data.march_rows) * data.dw
        rise = data.ts - data.tw
        planes: dict[str, Any] = {
            "ua": 0.93 * speed * omega**0.5,
            "ta": data.tw + rise * omega**0.6,
            "ub": speed * omega**0.45,
            "tb": data.tw + rise * omega**0.55,
        }
        teta, psib = data.pi / 180, speed * 1e-4
        own = {"teta": teta, "dx": data.r * teta, "alpha": data.kl / data.rol / data.cp}
        flows = {"psia": 0.91 * psib, "psib": psib, "psic": 1.08 * psib}
        scalars = arguments_of("step", data, **own, **flows)
        plane = oracle.step(i, **planes, **scalars)
        inputs = {"i": i, "z2": data.march_rows, **scalars, **planes}
        yield Trial(name, inputs, _columns(plane, slice(1, -1)))


def secant(oracle: Oracle) -> Iterator[Trial]:
    balances = {
        "thesis": {"psib": 4.7e-11, "somb": 2.4e-4, "somc": 3.1e-4, "aa1b": 6.5e-3},
        "small-tube": {"psib": 2.0e-6, "somb": 7.0, "somc": 400.0, "aa1b": 90.0},
        "other-fluid": {"psib": 5.0e-6, "somb": 30.0, "somc": 25.0, "aa1b": 900.0},
    }
    for name, balance in balances.items():
        inputs = arguments_of("secant", _DATA_SETS[name], **balance)
        yield Trial(name, inputs, {"psik": oracle.secant(4, **inputs)})


def march(oracle: Oracle) -> Iterator[Trial]:
    for name, z1 in zip(_DATA_SETS, (180, 30, 10), strict=True):
        data = _DATA_SETS[name]
        begun = oracle.legacy("tables", data, z1=4).start_planes
        a, b = (begun[letter].first(data.march_rows) for letter in "ab")
        scalars = arguments_of("tables", data)
        marched = oracle.march("tables", z1, a, b, **scalars)
        if marched.stop:
            raise marched.stop
        planes: dict[str, Any] = {"ua": a.u, "ta": a.t, "ub": b.u, "tb": b.t}
        printed = [np.array(marched.planes[i])[:, 1:] for i in range(10, z1 + 1, 10)]
        inputs = {"z1": z1, "z2": data.march_rows, **scalars, **planes}
        yield Trial(name, inputs, _columns(Plane(*np.hstack(printed))))
