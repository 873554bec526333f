"""The cost of `pycond trace`, and of `pycond diverge` on a long run.

python benchmarks/tracing.py [--against PYTHON]    # also against the pycond of another Python

Times are processor times, and each ratio is the median of several turns.
"""

import os
import sys
from contextlib import chdir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from compare import cost

TURNS = 3
STEP = 2000  # assignments, to within 0.2%
LONG_RUN = 100_000  # steps

FORTRAN = """\
      PROGRAM ROD
      PARAMETER (N = 1000)
      {kind} T(N), TNEW(N), R
      CHARACTER*9 WORD
      CALL GETARG(1, WORD)
      READ (WORD, *) NSTEPS
      R = 0.25
      DO 10 I = 1, N
   10 T(I) = MOD(I*I, 101)
      DO 30 ISTEP = 1, NSTEPS
         DO 20 I = 2, N - 1
   20    TNEW(I) = T(I) + R*(T(I-1) - 2*T(I) + T(I+1))
         DO 30 I = 2, N - 1
   30 T(I) = TNEW(I)
      PRINT *, T(100), T(N/2)
      END
"""
START = """\
import sys
import numpy as np
n, r, steps = 1000, 0.25, int(sys.argv[1])
t = np.arange(1, n + 1) ** 2 % 101.0
"""
LOOPS = """\
t, tnew = t.tolist(), [0.0] * n
for _ in range(steps):
    for i in range(1, n - 1):
        tnew[i] = t[i] + r * (t[i - 1] - 2 * t[i] + t[i + 1])
    for i in range(1, n - 1):
        t[i] = tnew[i]
print(t[99], t[n // 2 - 1])
"""
ARRAYS = """\
tnew = np.zeros(n)
for _ in range(steps):
    tnew[1:-1] = t[1:-1] + r * (t[:-2] - 2 * t[1:-1] + t[2:])
    t[1:-1] = tnew[1:-1]
print(t[99], t[n // 2 - 1])
"""
FILES = {
    "double.f": FORTRAN.format(kind="DOUBLE PRECISION"),
    "single.f": FORTRAN.format(kind="REAL"),
    "loops.py": START + LOOPS,
    "arrays.py": START + ARRAYS,
    "short.py": START + ARRAYS.replace("range(steps)", "range(steps - 1)"),
}
# The steps of a traced run, and of a plain run that is long enough to time.
STEPS = {
    "double.f": (9000, 50_000),
    "single.f": (9000, 50_000),
    "loops.py": (250, 2500),
    "arrays.py": (2500, 50_000),
}


def measured(*command: object, status: int = 0) -> tuple[float, float]:
    seconds, megabytes, ended = cost(list(map(str, command)))
    if ended != status:
        raise SystemExit(f"{' '.join(map(str, command))}: exit status {ended}")
    return seconds, megabytes


def plain(source: str, steps: int) -> float:
    """Building is part of it."""
    if source.endswith(".py"):
        return measured(sys.executable, source, steps)[0]
    return measured("gfortran", "-w", source, "-o", "plain")[0] + measured("./plain", steps)[0]


def traced(python: str, source: str, steps: int) -> tuple[float, float]:
    spent = measured(python, "-m", "pycond", "trace", source, "--out", "made.trace", "--", steps)
    os.remove("made.trace")
    return spent


def recording_turn(source: str, other: str | None) -> list[float]:
    """A run of one step shows what starting and building cost, and that is taken off."""
    steps, many = STEPS[source]
    bare = (plain(source, many) - plain(source, 1)) * steps / many
    whole, megabytes = traced(sys.executable, source, steps)
    ours = whole - traced(sys.executable, source, 1)[0]
    row = [whole, ours / (steps * STEP / 1e6), ours / bare, megabytes]
    if other:
        theirs = traced(other, source, steps)[0]
        row += [(theirs - traced(other, source, 1)[0]) / ours, theirs / whole]
    return row


def recording(other: str | None) -> None:
    heads = ["Values", "CPU (s)", "s a million", "Times slower than plain", "Memory (MB)"]
    heads += ["Times as fast as the other", "With the start-up"] if other else []
    print(f"| Traced | {' | '.join(heads)} |\n|---|{'--:|' * len(heads)}")
    for source, (steps, _) in STEPS.items():
        turns = [recording_turn(source, other) for _ in range(TURNS)]
        figures = " | ".join(f"{median(column):.3g}" for column in zip(*turns, strict=True))
        print(f"| {source} | {steps * STEP:,} | {figures} |", flush=True)


def long_run() -> None:
    print(f"\n| {LONG_RUN * STEP:,} assignments | CPU (s) | Times both plain runs | Memory (MB) |")
    print("|---|--:|--:|--:|")
    for title, port, status in (
        ("The right port", "arrays.py", 0),
        ("A step short", "short.py", 1),
    ):
        command = "-m", "pycond", "diverge", "double.f", port, "--input", os.devnull, "--", LONG_RUN
        turns = []
        for _ in range(TURNS):
            seconds, megabytes = measured(sys.executable, *command, status=status)
            both = plain("double.f", LONG_RUN) + plain(port, LONG_RUN)
            turns.append((seconds, seconds / both, megabytes))
        figures = " | ".join(f"{median(column):.3g}" for column in zip(*turns, strict=True))
        print(f"| {title} | {figures} |", flush=True)


def main() -> None:
    if not hasattr(os, "wait4"):
        print("This benchmark needs Linux or macOS.")
        return
    other = os.path.abspath(sys.argv[-1]) if "--against" in sys.argv else None
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text, encoding="utf-8")
        recording(other)
        long_run()


if __name__ == "__main__":
    main()
