"""The compiled two-phase law against `spectral`: processor time and error, case by case."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pycond.cylinder import dufort_frankel, spectral
from pycond.cylinder.problem import Film, Problem

# Rounded saturation properties: rho_l, rho_v, mu_l, mu_v, k_l, cp_l, h_fg.
FLUIDS = {
    "Steam, 1 bar": (958, 0.6, 2.8e-4, 1.2e-5, 0.68, 4216, 2.257e6),
    "Steam, vacuum": (998, 0.017, 1e-3, 1e-5, 0.6, 4180, 2.45e6),
    "R134a": (1147, 50, 1.6e-4, 1.2e-5, 0.075, 1500, 1.63e5),
    "Sodium": (740, 0.27, 1.7e-4, 2e-5, 49, 1270, 3.9e6),
}
SPEEDS = (0.0, 0.1, 1.0, 5.0, 20.0, 60.0)
compiled = partial(dufort_frankel.solve, shear="two-phase")


def cases(fluid: str) -> Iterator[Problem]:
    """A 19 mm tube, 5 K below saturation."""
    return (Problem(0.0095, speed, 5.0, 9.81, *FLUIDS[fluid]) for speed in SPEEDS)


def timed(solve: Callable[[], Film], calls: int = 1) -> tuple[float, Film]:
    start = time.process_time()
    films = [solve() for _ in range(calls)]
    return (time.process_time() - start) / calls, films[0]


def measure(problem: Problem) -> tuple[float, float, float, float]:
    """Seconds of spectral, the Fortran and the twin, and the error. The first two take turns."""
    slow, fast = [], []
    for _ in range(2):
        seconds, true = timed(partial(spectral.solve, problem, "two-phase"))
        slow.append(seconds)
        seconds, film = timed(partial(compiled, problem), calls=30)
        fast.append(seconds)
    twin, _ = timed(partial(compiled, problem, backend="python"))
    return min(slow), min(fast), twin, abs(film.nu_mean_attached / true.nu_mean_attached - 1)


def main() -> None:
    print("| Fluid | `spectral` (ms) | Compiled (ms) | Twin (ms) | Speed-up | Least | Error |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    tables = {fluid: np.array(list(map(measure, cases(fluid)))) for fluid in FLUIDS}
    for name, table in (tables | {"All": np.vstack(list(tables.values()))}).items():
        slow, fast, twin, error = table.T
        times = " | ".join(f"{1e3 * statistics.fmean(t):.3g}" for t in (slow, fast, twin))
        gains = f"{slow.sum() / fast.sum():.0f}× | {min(slow / fast):.0f}×"
        print(f"| {name} | {times} | {gains} | {error.max():.0e} |")


if __name__ == "__main__":
    main()
