"""`pycond sweep` and `pycond run` as whole processes: speed, threads, scaling and memory.

python benchmarks/sweep.py [--large]    # --large: more turns and cases, in about 20 minutes
python benchmarks/sweep.py --against PYTHON    # CPU time against the pycond of another Python
"""

import random
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
from kernel import plain_seconds

import pycond
from pycond.core.arrays import Floats
from pycond.cylinder.fluids import PROPERTIES
from pycond.cylinder.problem import THESIS

CASES = 4000
GRID = (25, 18_000)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


# A child inherits its parent's peak memory, so a small process starts and measures it.
# The module `resource` makes this benchmark one for Linux and macOS only.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run([sys.executable, "-m", "pycond", *sys.argv[1:]], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def process(*arguments: object) -> Cost:
    printed = subprocess.check_output([sys.executable, "-c", _LAUNCHER, *map(str, arguments)])
    seconds, peak = map(float, printed.split())
    return Cost(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6)


def write_cases(path: Path, count: int, *, named: bool) -> Path:
    """Films that stay attached, so that every case marches the whole grid."""
    draw = random.Random(1991).uniform
    fluid = {"fluid": "water"} if named else {name: getattr(THESIS, name) for name in PROPERTIES}
    fixed = fluid | {"n_omega": GRID[0], "n_phi": GRID[1]}
    with path.open("w") as file:
        print("radius,u_inf,t_sat,t_wall", *fixed, sep=",", file=file)
        for _ in range(count):
            varied = draw(0.05, 0.1), draw(0, 8), draw(375, 385), draw(355, 372)
            print(*varied, *fixed.values(), sep=",", file=file)
    return path


def sweep(folder: Path, count: int, threads: int, *, named: bool = False) -> Cost:
    cases, out = write_cases(folder / "cases.csv", count, named=named), folder / "out.csv"
    out.unlink(missing_ok=True)
    return process("sweep", cases, "--out", out, "--threads", threads)


def spread(values: Floats, unit: str, places: int = 2) -> str:
    """The median, and the middle half of the values."""
    low, middle, high = (f"{value:.{places}f}" for value in np.percentile(values, [25, 50, 75]))
    return f"{middle}{unit} ({low} to {high})"


def speed_rows(folder: Path, turns: int) -> dict[str, str]:
    """Everything is timed in turn, so that a slow spell of the machine weighs on both sides."""
    (folder / "case.toml").write_text(pycond.example())
    times = [
        (
            process("run", folder / "case.toml").seconds,
            *(sweep(folder, *size).seconds for size in ((1, 1), (CASES, 1), (CASES, 2))),
            plain_seconds(),
        )
        for _ in range(turns)
    ]
    run, start, one, two, plain = np.array(times).T
    return {
        "`pycond run`, explicit SI properties": spread(run, " s"),
        "A sweep of one case": spread(start, " s"),
        f"{CASES:,} cases on {GRID[0]} × {GRID[1]:,}, two threads": spread(two, " s"),
        "The plain scheme, one case in process": spread(plain * 1e3, " ms", 1),
        "The sweep against the plain scheme, per case": spread(plain * CASES / two, "×", 0),
        "Two threads against one": spread(one / two, "×"),
    }


def growth_rows(folder: Path, count: int) -> dict[str, str]:
    load, few, many = (sweep(folder, n, 2, named=True) for n in (1, count // 10, count))
    growth = (many.seconds - load.seconds) / (few.seconds - load.seconds)
    return {
        f"Time, {count:,} named-fluid cases against a tenth": f"{many.seconds / few.seconds:.1f}×",
        f"The same, less {load.seconds:.1f} s of start-up with CoolProp": f"{growth:.1f}×",
        "Peak memory of those two": f"{many.megabytes:.0f} MB and {few.megabytes:.0f} MB",
    }


_TIMER = """
import sys, time
from pycond.cylinder.sweep import sweep_file
for line in sys.stdin:
    start = time.process_time()
    sweep_file(line.strip(), line.strip() + ".out", threads=1, force=True)
    print(time.process_time() - start, flush=True)
"""
_KINDS = {
    "A wall": "t_wall\n{},water,0.019,320,312",
    "A wall, two-phase": "t_wall,shear\n{},R134a,0.019,320,312,two-phase",
    "A cooled bank": "t_coolant,h_coolant,tubes,length\n{},water,0.019,320,305,5000,4,2",
}


def against(python: str, turns: int = 41) -> None:
    """Both sides stay loaded and take turns, so that they meet the same spells of the machine."""
    print("| 200 rows of | CPU time against the other pycond |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": folder}
        sides = [
            stack.enter_context(subprocess.Popen([each, "-c", _TIMER], **pipes))
            for each in (sys.executable, python)
        ]

        def seconds(side: subprocess.Popen[str]) -> float:
            print("cases.csv", file=side.stdin, flush=True)
            return float(side.stdout.readline())

        for kind, text in _KINDS.items():
            heading, row = f"u_inf,fluid,diameter,t_sat,{text}".split("\n")
            lines = [heading, *map(row.format, np.linspace(0, 3, 200))]
            Path(folder, "cases.csv").write_text("\n".join(lines))
            ours, theirs = np.array([list(map(seconds, sides)) for _ in range(turns)]).T
            print(f"| {kind} | {spread(ours / theirs, '×')} |")


def main(large: bool = False) -> None:
    turns, count = (121, 100_000) if large else (15, 20_000)
    with tempfile.TemporaryDirectory() as name:
        rows = speed_rows(Path(name), turns) | growth_rows(Path(name), count)
    print("| Whole process | Measured |\n|---|---|")
    for what, measured in rows.items():
        print(f"| {what} | {measured} |")


if __name__ == "__main__":
    if "--against" in sys.argv:
        against(sys.argv[-1])
    else:
        main(large="--large" in sys.argv)
