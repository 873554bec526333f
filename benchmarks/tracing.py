"""`pycond trace` against the untraced program, and `pycond diverge` on a million values.

`--large` uses ten million, which takes some minutes and 2 GB of disk.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from compare import cost

NODES = 1000

FORTRAN = """\
      PROGRAM ROD
      PARAMETER (N = {nodes})
      {kind} T(N), TNEW(N), R
      R = 0.25
      DO 10 I = 1, N
   10 T(I) = MOD(I*I, 101)
      DO 30 ISTEP = 1, {steps}
         DO 20 I = 2, N - 1
   20    TNEW(I) = T(I) + R*(T(I-1) - 2*T(I) + T(I+1))
         DO 30 I = 2, N - 1
   30 T(I) = TNEW(I)
      PRINT *, T(N/2)
      END
"""
START = """\
import numpy as np
n, r = {nodes}, 0.25
t = np.arange(1, n + 1) ** 2 % 101.0
"""
PORTS = {
    "loops": START
    + """\
t, tnew = t.tolist(), [0.0] * n
for _ in range({steps}):
    for i in range(1, n - 1):
        tnew[i] = t[i] + r * (t[i - 1] - 2 * t[i] + t[i + 1])
    for i in range(1, n - 1):
        t[i] = tnew[i]
""",
    "arrays": START
    + """\
tnew = np.zeros(n)
for _ in range({steps}):
    tnew[1:-1] = t[1:-1] + r * (t[:-2] - 2 * t[1:-1] + t[2:])
    t[1:-1] = tnew[1:-1]
""",
}


def measured(*command: str) -> tuple[float, float]:
    seconds, megabytes, status = cost(list(command))
    if status:
        raise SystemExit(f"{' '.join(command)}: exit status {status}")
    return seconds, megabytes


def pycond(*arguments: str) -> tuple[float, float]:
    return measured(sys.executable, "-m", "pycond", *arguments)


def write(steps: int) -> None:
    for name, kind in (("double.f", "DOUBLE PRECISION"), ("single.f", "REAL")):
        Path(name).write_text(FORTRAN.format(nodes=NODES, steps=steps, kind=kind), "utf-8")
    for style, text in PORTS.items():
        Path(f"{style}.py").write_text(text.format(nodes=NODES, steps=steps), "utf-8")


def untraced(source: str) -> float:
    if source.endswith(".py"):
        return measured(sys.executable, source)[0]
    subprocess.run(["gfortran", "-w", source, "-o", "plain"], check=True)
    return measured("./plain")[0]


def main() -> None:
    if not hasattr(os, "wait4"):
        print("This benchmark needs Linux or macOS.")
        return
    values = 10**7 if "--large" in sys.argv else 10**6
    sources = "double.f", "single.f", "loops.py", "arrays.py"
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        # What starting and compiling cost is measured on a run of one step, and taken off.
        write(1)
        fixed = {s: (untraced(s), pycond("trace", s, "--out", f"{s}.0")[0]) for s in sources}
        print(f"A short program and its port: {pycond('diverge', 'single.f', 'loops.py')[0]:.1f} s")
        write(100 * values // NODES // 2)
        long = {source: untraced(source) for source in ("double.f", "single.f", "arrays.py")}
        write(values // NODES // 2)
        print(f"\n| Tracing {values:,} values | CPU (s) | Times slower | Memory (MB) |")
        print("|---|---:|---:|---:|")
        for source in sources:
            runs, plain = (100, long[source]) if source in long else (1, untraced(source))
            seconds, megabytes = pycond("trace", source, "--out", f"{source}.trace")
            slower = (seconds - fixed[source][1]) / ((plain - fixed[source][0]) / runs)
            print(f"| {source} | {seconds:.1f} | {slower:.0f} | {megabytes:.0f} |", flush=True)
        print("\n| Comparing | CPU (s) | Memory (MB) |\n|---|---:|---:|")
        for pair in (("double.f", "arrays.py"), ("single.f", "loops.py")):
            seconds, megabytes = pycond("diverge", *(f"{source}.trace" for source in pair))
            print(f"| {' and '.join(pair)} | {seconds:.1f} | {megabytes:.0f} |", flush=True)
        os.chdir(Path(folder).parent)


if __name__ == "__main__":
    main()
