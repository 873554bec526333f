"""`pycond.Fortran`: a warm call, and a second library from an unchanged source."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from pycond import Fortran

SOURCE = """\
      FUNCTION HYP(A, B)
      HYP = SQRT(A*A + B*B)
      END
      SUBROUTINE AXPY(N, A, X, Y)
      DOUBLE PRECISION A, X(N), Y(N)
      Y = Y + A*X
      END
"""


def median_seconds(action: Callable[[], object], turns: int) -> float:
    times = []
    for _ in range(turns):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def bare_exchange() -> float:
    """What any call to another process must pay: one byte there and back."""
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as cat:
        return median_seconds(lambda: (cat.stdin.write(b"x"), cat.stdout.read(1)), 5000)


def main() -> None:
    if os.name == "nt":
        print("This benchmark needs Linux or macOS.")
        return
    with TemporaryDirectory() as folder:
        path = Path(folder, "small.f")
        path.write_text(SOURCE, "utf-8")
        first = median_seconds(lambda: Fortran(path), 1)
        again = median_seconds(lambda: Fortran(path), 9)
        lib = Fortran(path)
    print(f"The first build takes {1e3 * first:.0f} ms. The same source again takes ", end="")
    print(f"{1e3 * again:.0f} ms, which is {first / again:.0f} times as fast.")
    small, large, bare = np.ones(10), np.ones(10**6), bare_exchange()
    print("\n| Call | Time (ms) | Times a bare exchange between processes |\n|---|--:|--:|")
    for name, call, turns in (
        ("Two scalars", lambda: lib.hyp(3.0, 4.0), 5000),
        ("Two arrays of 10", lambda: lib.axpy(10, 2.0, small), 5000),
        ("Two arrays of a million", lambda: lib.axpy(10**6, 2.0, large), 9),
        ("The first after a reset", lambda: (lib.reset(), lib.hyp(3.0, 4.0)), 9),
    ):
        seconds = median_seconds(call, turns)
        print(f"| {name} | {1e3 * seconds:.3f} | {seconds / bare:,.0f} |")


if __name__ == "__main__":
    main()
