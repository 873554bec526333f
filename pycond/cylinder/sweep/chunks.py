"""Solves rows a chunk at a time, in parallel, and hands the results back in order."""

import os
from collections import defaultdict, deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from itertools import chain, islice
from typing import Any, TypeVar

from pycond.core.arrays import whole
from pycond.core.errors import InputError, SolverError
from pycond.core.faults import numerical_faults
from pycond.core.native import Backend
from pycond.cylinder import slips, validity
from pycond.cylinder.case import CylinderCase
from pycond.cylinder.coolant import Search, search
from pycond.cylinder.dufort_frankel import solve_many
from pycond.cylinder.dufort_frankel.solver import LANES
from pycond.cylinder.methods import solve_film
from pycond.cylinder.problem import Shear
from pycond.cylinder.sweep.columns import REMARKS, RESULTS, Values, case_from, passed_over
from pycond.cylinder.totals import Solved, Totals

Outcome = tuple[Any, ...]  # one cell for each of RESULTS
Tag = TypeVar("Tag")

MAX_THREADS = 1024
_CHUNK_ROWS = 64
# Each slow row counts as many, so that results keep coming and Ctrl-C is soon heeded.
_SLOW_ROW = 16
_USUAL_NODES = 25 * 18_000
# Chunks in flight on the caller's executor, whose number of workers cannot be asked.
_EXECUTOR_WINDOW = 512


def checked_threads(threads: int | None) -> int:
    if threads is None:
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
        return usable or os.cpu_count() or 1
    return whole("threads", threads, 1, MAX_THREADS)


def solve_rows(
    rows: Iterable[tuple[Tag, Values]], threads: int, executor: Executor | None, backend: Backend
) -> Generator[list[tuple[Tag, Outcome]], None, None]:
    """Each chunk's outcomes beside its rows' tags. Only a few chunks are held at a time.

    The kernel releases the GIL, so one thread checks its next rows while the others march.
    """
    rest = _chunks(rows, backend)
    first = list(islice(rest, 2))
    chunks = chain(first, rest)
    # One thread needs no pool, and a lone chunk is shared out by the kernel itself.
    if executor is None and (threads == 1 or len(first) == 1):
        for chunk in chunks:
            tags, values = zip(*chunk, strict=True)
            yield list(zip(tags, solve_chunk(values, threads, backend), strict=True))
        return
    window, held_back = (2 * threads, threads) if executor is None else (_EXECUTOR_WINDOW, 0)
    unsent: deque[list[tuple[Tag, Values]]] = deque()
    pending: deque[tuple[Sequence[Tag], Future[list[Outcome]]]] = deque()

    def send(chunk: list[tuple[Tag, Values]]) -> None:
        tags, values = zip(*chunk, strict=True)
        pending.append((tags, pool.submit(solve_chunk, values, 1, backend)))

    def oldest() -> list[tuple[Tag, Outcome]]:
        tags, future = pending.popleft()
        return list(zip(tags, future.result(), strict=True))

    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(threads))
        try:
            for chunk in chunks:
                unsent.append(chunk)
                if len(unsent) > held_back:
                    send(unsent.popleft())
                if len(pending) > window:
                    yield oldest()
            for piece in chain.from_iterable(map(_pieces, unsent)):
                send(piece)
            while pending:
                yield oldest()
        finally:
            for _, future in pending:
                future.cancel()


def solve_chunk(rows: Sequence[Values], threads: int, backend: Backend) -> list[Outcome]:
    """Solve these rows together, in several rounds if some have a wall temperature to find."""
    outcomes: dict[int, Outcome] = {}
    cases: dict[int, CylinderCase] = {}
    searches: dict[int, Search] = {}
    trials: dict[int, CylinderCase] = {}
    for index, values in enumerate(rows):
        try:
            if isinstance(values, InputError):
                outcomes[index] = _failure(values)
                continue
            cases[index] = case_from(values)
            searches[index] = search(cases[index], backend)
            trials[index] = next(searches[index])
        except InputError as error:
            outcomes[index] = _failure(error)
    while trials:
        tried, trials = trials, {}
        for index, film in _films(tried, threads, backend).items():
            if isinstance(film, InputError | SolverError):
                outcomes[index] = _failure(film, cases[index])
                continue
            try:
                trials[index] = searches[index].send(film)
            except StopIteration as done:
                outcomes[index] = success(rows[index], cases[index], tried[index], done.value)
            except (InputError, SolverError) as error:
                outcomes[index] = _failure(error, cases[index])
    return [outcomes[index] for index in range(len(rows))]


def _films(
    cases: Mapping[int, CylinderCase], threads: int, backend: Backend
) -> dict[int, Solved | InputError | SolverError]:
    """The cases of the compiled scheme take one call for each shear law."""
    films: dict[int, Solved | InputError | SolverError] = {}
    batches: defaultdict[Shear, dict[int, CylinderCase]] = defaultdict(dict)
    for index, case in cases.items():
        if case.method == "dufort-frankel" and backend == "fortran":
            batches[case.shear][index] = case
            continue
        try:
            with numerical_faults():
                films[index] = solve_film(case, backend)
        except (InputError, SolverError) as error:
            films[index] = error.with_traceback(None)
    for shear, batch in batches.items():
        problems, grids = zip(*((c.problem, c.intervals) for c in batch.values()), strict=True)
        films.update(zip(batch, solve_many(problems, grids, threads, shear), strict=True))
    return films


def success(values: Values, case: CylinderCase, trial: CylinderCase, found: Totals) -> Outcome:
    assert not isinstance(values, InputError)
    warnings = [*values.get(REMARKS, ()), *validity.warnings_of(case, trial, found)]
    if notes := passed_over(values):
        used = next(iter(case.cold_side))
        warnings.insert(0, f"{', '.join(notes)}: only copied, since the row also gives {used}")
    return ("ok", *found[:-1], " | ".join(warnings) or None, None)


def _failure(error: InputError | SolverError, case: CylinderCase | None = None) -> Outcome:
    if isinstance(error, SolverError) and case is not None:
        error = slips.explained(error, case)
    status = error.status if isinstance(error, SolverError) else "invalid-input"
    return (status, *[None] * (len(RESULTS) - 2), str(error))


def _chunks(
    rows: Iterable[tuple[Tag, Values]], backend: Backend
) -> Iterator[list[tuple[Tag, Values]]]:
    chunk, weight = [], 0.0
    for row in rows:
        chunk.append(row)
        weight += _weight(row[1]) if backend == "fortran" else _CHUNK_ROWS
        if weight >= _CHUNK_ROWS:
            yield chunk
            chunk, weight = [], 0.0
    if chunk:
        yield chunk


def _pieces(chunk: list[tuple[Tag, Values]]) -> list[list[tuple[Tag, Values]]]:
    """One of the last chunks, cut up so that the threads finish together.

    Rows with no grid stay together: the few that need the finest grids then share a batch.
    """
    if any(isinstance(values, Mapping) and "n_phi" not in values for _, values in chunk):
        return [chunk]
    return [chunk[start : start + LANES] for start in range(0, len(chunk), LANES)]


def _weight(values: Values) -> float:
    if isinstance(values, InputError):
        return 1
    if str(values.get("method")).strip().lower() in ("spectral", "gaddis-series"):
        return _CHUNK_ROWS if "h_coolant" in values else _SLOW_ROW
    n_omega, n_phi = values.get("n_omega"), values.get("n_phi")
    if isinstance(n_omega, int | float) and isinstance(n_phi, int | float):
        return _SLOW_ROW if n_omega * n_phi > _SLOW_ROW * _USUAL_NODES else 1
    return 1
