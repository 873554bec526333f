"""A sweep from a DataFrame to a DataFrame."""

import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from typing import TYPE_CHECKING

from pycond.core.errors import InputError
from pycond.core.keys import with_unit
from pycond.core.native import Backend, choose_backend
from pycond.core.progress import progress_bar
from pycond.cylinder.sweep import doubts
from pycond.cylinder.sweep.chunks import Outcome, checked_threads, solve_rows
from pycond.cylinder.sweep.columns import (
    KEYS,
    REMARKS,
    TEXT_RESULTS,
    Layout,
    Values,
    require_keys,
    unclashed,
)
from pycond.files.headings import Column, near_misses, read_columns

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    cases: "pd.DataFrame",
    *,
    threads: int | None = None,
    executor: Executor | None = None,
    backend: Backend = "fortran",
    progress: bool = False,
    units: bool = False,
) -> "pd.DataFrame":
    """Solve a tube for each row of a data frame.

    Parameters
    ----------
    cases : pandas.DataFrame
        One case a row. The columns are the keys of a `pycond.cylinder.CylinderCase`, with the
        fluid's properties and the grid's counts as columns of their own. A bare number is in SI
        units. Another unit goes in the cell, or in the heading as in ``"diameter (mm)"``. An empty
        cell takes the default. Other columns are copied.
    threads : int, optional
        Threads to use. The default is one for each processor.
    executor : concurrent.futures.Executor, optional
        Where to send the work instead, such as a process pool or Dask's ``client.get_executor()``.
    backend : {"fortran", "python"}, default "fortran"
        Whether ``"dufort-frankel"`` runs as compiled Fortran or as its slower Python twin.
    progress : bool, default False
        Show a progress bar.
    units : bool, default False
        Put each result's unit in its heading, as in ``"duty (W)"``.

    Returns
    -------
    pandas.DataFrame
        The rows with their index, then ``status``, the scalars of a
        `pycond.cylinder.CylinderResult` in SI units, ``warnings`` and ``reason``. A row that fails
        has a ``reason`` and no numbers.

    Raises
    ------
    InputError
        If a column that every case needs is missing.

    Warns
    -----
    UserWarning
        If a copied column looks as if it was meant as an input.

    Examples
    --------
    >>> import pandas as pd
    >>> tubes = pd.DataFrame({"t_wall (degC)": [90, 120]}).assign(
    ...     fluid="water", diameter="20 mm", pressure="1 atm"
    ... )
    >>> sweep(tubes)["status"].tolist()
    ['ok', 'invalid-input']
    """
    import pandas as pd

    if not isinstance(cases, pd.DataFrame):
        raise InputError(f"cases must be a pandas DataFrame, not {type(cases).__name__}")
    if executor is not None and threads is not None:
        raise InputError("give threads or an executor, not both")
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    backend, threads = choose_backend(backend), checked_threads(threads)
    columns, layout = _columns([str(name) for name in cases.columns], units)
    remarks: dict[str, None] = {}
    rows = enumerate(_values(cases, columns, remarks))
    outcomes: list[Outcome] = []
    with (
        progress_bar(len(cases), 0, shown=progress) as advance,
        closing(solve_rows(rows, threads, executor, backend)) as chunks,
    ):
        for chunk in chunks:
            outcomes += (layout.shown(outcome) for _, outcome in chunk)
            advance(len(chunk))
    for remark in list(remarks)[: doubts.MOST_REMARKS]:
        warnings.warn(remark, stacklevel=2)
    results = pd.DataFrame(outcomes, columns=layout.results)
    results = results.astype({name: float for name in layout.results if name not in TEXT_RESULTS})
    for name in TEXT_RESULTS:
        results[name] = results[name].fillna("").astype(str)
    results = results.set_axis(layout.headings, axis="columns")
    inputs = cases.set_axis(unclashed(list(cases.columns), layout.headings), axis="columns")
    return pd.concat([inputs.reset_index(drop=True), results], axis="columns").set_axis(cases.index)


def _columns(headings: list[str], units: bool) -> tuple[list[Column], Layout]:
    """Headings are understood as a file's are: any letter case, and with units."""
    columns = read_columns(headings, KEYS) if any(map(str.strip, headings)) else []
    doubted = near_misses(columns, KEYS) + doubts.of_columns(columns)
    require_keys([column.key for column in columns], doubted)
    layout = Layout(columns, units)
    for doubt in doubted + layout.warnings:
        warnings.warn(doubt, stacklevel=3)
    return read_columns(headings, layout.keys), layout


def _values(
    cases: "pd.DataFrame", columns: Sequence[Column], remarks: dict[str, None]
) -> Iterator[Values]:
    """Each row by key. The different remarks on the rows gather in `remarks`."""
    keyed = [(i, column.key, column.unit) for i, column in enumerate(columns) if column.key]
    frame = cases.iloc[:, [i for i, _, _ in keyed]]
    watched = {name: cases.iloc[:, i].tolist() for i, name in doubts.watched(columns).items()}
    rows = zip(frame.itertuples(index=False, name=None), frame.isna().to_numpy(), strict=True)
    for number, (cells, absent) in enumerate(rows):
        given = {
            key: with_unit(cell, unit)
            for (_, key, unit), cell, is_absent in zip(keyed, cells, absent, strict=True)
            if not (is_absent or (isinstance(cell, str) and not cell.strip()))
        }
        values = doubts.with_remarks(given, {name: all_[number] for name, all_ in watched.items()})
        if watched and not isinstance(values, InputError):
            remarks |= dict.fromkeys(values[REMARKS])
        yield values
