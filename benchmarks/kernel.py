"""The tuned kernel against the readable Fortran, a Numba port, the twin and `spectral`."""

import math
import time
import timeit
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from pycond.cylinder import dufort_frankel
from pycond.cylinder.dufort_frankel import kernels
from pycond.cylinder.dufort_frankel.scaling import scale
from pycond.cylinder.problem import THESIS, Film

GRID = (25, 18_000)
GROUPS = scale(THESIS).groups
BATCH = [scale(THESIS._replace(u_inf=speed)).groups for speed in np.linspace(0, 8, 128).tolist()]
RIVAL_BATCH = BATCH[::8]
# Counted in the node loops of the tuned kernel: 25 additions, 23 products and 3 divisions,
# leaving out the conductance that is computed twice.
OPERATIONS_PER_NODE = 51
DIVISIONS_PER_NODE = 3


def best_seconds(call: Callable[[], object], repeats: int) -> float:
    """Processor time, which other work disturbs less."""
    return min(timeit.repeat(call, timer=time.process_time, repeat=repeats, number=1))


def in_turns(*calls: Callable[[], object], rounds: int = 60) -> list[float]:
    """The best elapsed time of each. Taking turns, they all meet the same spells of a busy host."""
    times = [[timeit.timeit(call, number=1) for call in calls] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def lone(kernel: kernels.Kernel) -> Callable[[], object]:
    return partial(kernels.march, GROUPS, GRID, kernel)


def batch(kernel: kernels.Kernel, threads: int = 1) -> Callable[[], object]:
    return partial(kernels.march_many, BATCH, GRID, kernel, threads)


def plain_seconds() -> float:
    """Per case, by the readable Fortran at -O3, which redoes the sweep for each secant trial."""
    return timeit.timeit(batch("readable"), number=1) / len(BATCH)


def numba_rivals() -> tuple[Callable[[], object], Callable[[], object]]:
    """The calls for one case and for RIVAL_BATCH on two threads, once the answers agree."""
    import numba
    import numba_port

    numba.set_num_threads(min(2, numba.get_num_threads()))
    table, numbers, profiles = numba_port.prepare(RIVAL_BATCH, *GRID)
    parallel = partial(numba_port.march_all, table, numbers, profiles, GRID[1])
    tuned = [ending.heat for ending in kernels.march_many(RIVAL_BATCH, GRID, "tuned", 1)]
    np.testing.assert_allclose(parallel(), tuned, rtol=1e-9, atol=0)
    table, numbers, profiles = numba_port.prepare([GROUPS], *GRID)
    serial = partial(numba_port.march, table, numbers[0], profiles[0], GRID[1])
    return serial, parallel


def peak_operations() -> float:
    """Per second of one core, in a matrix product: close to the processor's peak.

    The products are many and short, since a peak taken on a busy host would flatter the kernel.
    """
    matrix = np.ones((768, 768))
    with threadpool_limits(1, "blas"):
        return 2 * len(matrix) ** 3 / best_seconds(lambda: matrix @ matrix, 300)


def peak_divisions() -> float:
    """Per second on one core, in a vectorised loop that does nothing else."""
    import numba

    @numba.njit(error_model="numpy")
    def divide(values, passes):
        for _ in range(passes):
            for index in range(len(values)):
                values[index] = 1.7 / values[index]

    values, passes = np.full(1024, 1.1), 20_000
    return len(values) * passes / best_seconds(partial(divide, values, passes), 300)


def kernel_table() -> Iterator[str]:
    numba_serial, numba_parallel = numba_rivals()
    # name → the call, and how many cases it marches
    calls = {
        "Numba port": (numba_serial, 1),
        "Numba port, two threads": (numba_parallel, len(RIVAL_BATCH)),
        "Readable Fortran, -O3 (plain scheme)": (lone("readable"), 1),
        "Tuned, one case": (lone("tuned"), 1),
        **{f"Tuned, batch, {k}": (batch(k), len(BATCH)) for k in kernels.tuned_kernels()},
        "Tuned, batch, two threads": (batch("tuned", threads=2), len(BATCH)),
    }
    functions, counts = zip(*calls.values(), strict=True)
    times = np.divide(in_turns(*functions), counts)
    serial, parallel, plain, one, *_, best, two = times
    twin = best_seconds(lone("twin"), 5)
    rows = {"Python twin": twin, **dict(zip(calls, times, strict=True))}
    yield f"| {GRID[0]} × {GRID[1]:,} grid | ms a case | Speed, plain scheme = 1 |\n|---|--:|--:|"
    for name, seconds in rows.items():
        yield f"| {name} | {seconds * 1e3:,.2f} | {plain / seconds:.3g} |"

    nodes = (GRID[0] - 1) * (GRID[1] - 1) / best
    operations, peak = nodes * OPERATIONS_PER_NODE, peak_operations()
    ratios = {
        "One case against the Numba port": f"{serial / one:.1f}×",
        "One case against the twin": f"{twin / one:,.0f}×",
        "Batch against the Numba port, two threads each": f"{parallel / two:.0f}×",
        "Two threads against one": f"{best / two:.2f}×",
        "Share of a core's peak arithmetic": (
            f"{operations / peak:.0%} ({operations / 1e9:.0f} of {peak / 1e9:.0f} GFLOP/s)"
        ),
        "Share of its peak division rate": f"{nodes * DIVISIONS_PER_NODE / peak_divisions():.0%}",
    }
    yield "\n| Tuned kernel | Measured |\n|---|--:|"
    yield from (f"| {name} | {ratio} |" for name, ratio in ratios.items())


def accuracy_table() -> Iterator[str]:
    from pycond.cylinder import spectral

    yield "\n| Thesis data | Solver | ms | Error of the mean |\n|---|---|--:|--:|"
    for speed in (2.0, 20.0):
        problem = THESIS._replace(u_inf=speed)
        solvers: dict[str, Callable[[], Film]] = {
            f"{n_omega} × {n_phi:,}": partial(dufort_frankel.solve, problem, (n_omega, n_phi))
            for n_omega, n_phi in ((12, 4800), GRID)
        }
        solvers["default"] = partial(dufort_frankel.solve, problem)
        solvers["`spectral`"] = partial(spectral.solve, problem)
        reference = spectral.solve(problem)
        for name, solver in solvers.items():
            error = abs(solver().nu_mean_attached / reference.nu_mean_attached - 1)
            error = math.hypot(error, reference.error_estimate)
            yield f"| {speed:g} m/s | {name} | {best_seconds(solver, 5) * 1e3:.1f} | {error:.0e} |"


def main() -> None:
    print(*kernel_table(), *accuracy_table(), sep="\n")


if __name__ == "__main__":
    main()
