"""Time of a whole `pycond run`, with and without units and a named fluid."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np

from pycond.cylinder import CylinderCase

TURNS = 7
SIZES = {
    "SI numbers": "diameter = 0.025\nu_inf = 5\nt_sat = 373.15\nt_wall = 368.15\n",
    "with units": 'diameter = "25 mm"\nu_inf = 5\nt_sat = "100 degC"\nt_wall = "95 degC"\n',
    "with a rare unit": 'diameter = "984 thou"\nu_inf = 5\nt_sat = 373.15\nt_wall = 368.15\n',
}


def seconds(case: Path) -> tuple[float, float]:
    """Wall time and CPU time. Windows does not report the CPU time of a child."""
    start, before = time.perf_counter(), os.times()
    subprocess.run([sys.executable, "-m", "pycond", "run", case], check=True, capture_output=True)
    after = os.times()
    return time.perf_counter() - start, sum(after[2:4]) - sum(before[2:4])


def main() -> None:
    state = CylinderCase(fluid="water", diameter=0.025, t_sat=373.15, t_wall=368.15).state
    fluids = {
        "explicit": "".join(f"{name} = {value!r}\n" for name, value in state.properties.items()),
        "named": 'name = "water"\n',
    }
    with tempfile.TemporaryDirectory() as folder:
        cases = {}
        for (title, size), (kind, fluid) in product(SIZES.items(), fluids.items()):
            cases[title, kind] = case = Path(folder, f"{len(cases)}.toml")
            case.write_text(f'shear = "two-phase"\n{size}[fluid]\n{fluid}', encoding="utf-8")
        best = np.min([list(map(seconds, cases.values())) for _ in range(TURNS)], axis=0)
    print("| Case | Properties | Time (s) | Against the first row | The same in CPU time |")
    print("|---|---|--:|--:|--:|")
    for (title, kind), (wall, cpu) in zip(cases, best, strict=True):
        ratio = f"{cpu / best[0, 1]:.1f}" if best[0, 1] else "unknown"
        print(f"| {title} | {kind} | {wall:.2f} | {wall / best[0, 0]:.1f} | {ratio} |")


if __name__ == "__main__":
    main()
