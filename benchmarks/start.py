"""Time of a whole `pycond run`, with a named fluid and with the same properties typed out."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pycond.cylinder import CylinderCase

TURNS = 7
SIZES = {
    "SI numbers": "diameter = 0.025\nu_inf = 5\nt_sat = 373.15\nt_wall = 368.15\n",
    "with units": 'diameter = "25 mm"\nu_inf = 5\nt_sat = "100 degC"\nt_wall = "95 degC"\n',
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
    print("| Case | Explicit (s) | Named (s) | Ratio | Ratio of CPU time |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for title, size in SIZES.items():
            cases = [Path(folder, f"{name}.toml") for name in fluids]
            for case, fluid in zip(cases, fluids.values(), strict=True):
                case.write_text(f'shear = "two-phase"\n{size}[fluid]\n{fluid}', encoding="utf-8")
            turns = [[*seconds(cases[0]), *seconds(cases[1])] for _ in range(TURNS)]
            explicit, explicit_cpu, named, named_cpu = map(min, zip(*turns, strict=True))
            cpu = f"{named_cpu / explicit_cpu:.1f}" if explicit_cpu else "unknown"
            print(f"| {title} | {explicit:.2f} | {named:.2f} | {named / explicit:.1f} | {cpu} |")


if __name__ == "__main__":
    main()
