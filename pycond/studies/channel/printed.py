"""Recomputes the numbers and trends that the dissertation prints, with the published model."""

from itertools import pairwise

import numpy as np

from pycond.studies.channel.examples import dissertation_case
from pycond.studies.channel.mixture import ZERO_CELSIUS
from pycond.studies.channel.solver import solve

# Inputs of the grid table's percentages, which are arithmetic on its own entries.
_TABLE_ENTRY, _TABLE_REFERENCE = 1.351, 1.346
_ACROSS, _ALONG = (32, 48, 64), (400, 800, 1250)


def recompute() -> dict[str, float]:
    grids = {
        f"{n_y}x{n_z}": solve(dissertation_case(grid={"n_y": n_y, "n_z": n_z}))
        for n_z in _ALONG
        for n_y in _ACROSS
    }
    flows = {name: 1e3 * run.liquid_flow_out for name, run in grids.items()}
    steps = [(f"{a}x{n_z}", f"{b}x{n_z}") for n_z in _ALONG for a, b in pairwise(_ACROSS)]
    steps += [(f"{n_y}x{a}", f"{n_y}x{b}") for n_y in _ACROSS for a, b in pairwise(_ALONG)]
    base = grids["48x800"]
    assert base.dew_point is not None
    stronger = solve(dissertation_case(h_coolant=200))
    colder = solve(dissertation_case(t_coolant=ZERO_CELSIUS + 65))
    percentage = 100 * (_TABLE_ENTRY / _TABLE_REFERENCE - 1)
    changes = {
        "flow-by-h": stronger.liquid_flow_out - base.liquid_flow_out,
        "heat-by-h": stronger.heat_to_coolant - base.heat_to_coolant,
        "end-flow-by-h": stronger.liquid_flow_end - base.liquid_flow_end,
        "flow-by-te": base.liquid_flow_out - colder.liquid_flow_out,
        "flow-by-te-conclusion": base.liquid_flow_out - colder.liquid_flow_out,
        "heat-by-te": base.heat_to_coolant - colder.heat_to_coolant,
        "end-flow-by-te": base.liquid_flow_end - colder.liquid_flow_end,
        "end-fraction-by-te": base.c_end - colder.c_end,
    }
    return {
        "c-inlet": base.c_inlet,
        "c-end": base.c_end,
        "gas-flow-inlet": 1e3 * base.gas_flow_inlet,
        "gas-flow-end": 1e3 * base.gas_flow_end,
        "liquid-flow-end": 1e3 * base.liquid_flow_end,
        "dew-point": base.dew_point - ZERO_CELSIUS,
        "u-inlet": base.u_inlet,
        **{f"flow-{name}": flow for name, flow in flows.items()},
        **{f"step-{coarse}-{fine}": flows[fine] - flows[coarse] for coarse, fine in steps},
        "percent-32x400": percentage,
        "percent-48x1250": percentage,
        "gradient-inlet": float(base.stations["pressure_gradient"][0]),
        "gradient-outlet": float(base.stations["pressure_gradient"][-1]),
        "film-outlet": 1e3 * base.film_thickness_out,
        **{name: float(np.sign(change)) for name, change in changes.items()},
    }
