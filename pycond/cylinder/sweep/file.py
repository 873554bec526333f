"""A sweep from a file to a file, in constant memory, that can be interrupted and resumed."""

import hashlib
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from pathlib import Path
from typing import BinaryIO

from pycond import __version__
from pycond.core.errors import InputError
from pycond.core.native import Backend, choose_backend, extension
from pycond.core.progress import progress_bar
from pycond.cylinder.sweep import doubts, records
from pycond.cylinder.sweep.chunks import checked_threads, solve_rows
from pycond.cylinder.sweep.columns import KEYS, REMARKS, TEXT_RESULTS, Layout, Values, require_keys
from pycond.cylinder.sweep.formats import CSV, Format, format_of
from pycond.cylinder.sweep.journal import VERSION, Journal, open_journal, side_files
from pycond.cylinder.sweep.summary import Summary
from pycond.cylinder.sweep.upgrade import released_layout, upgrade
from pycond.files.headings import Column
from pycond.files.output import write_atomic
from pycond.files.tables import CaseTable, Row, open_table
from pycond.files.text import FilePath, reading

_FAILURES_KEPT = 5


def sweep_file(
    cases: FilePath,
    out: FilePath,
    *,
    threads: int | None = None,
    executor: Executor | None = None,
    backend: Backend = "fortran",
    force: bool = False,
    progress: bool = False,
    warn: Callable[[str], None] | None = None,
    units: bool = False,
) -> Summary:
    """Solve a tube for each row of a table in a file, and write the results as they come.

    This is the command ``pycond sweep``. After an interruption, the same call carries on.

    Parameters
    ----------
    cases : path
        A CSV or .xlsx table whose columns are those that `sweep` takes.
    out : path
        The file to write. Its name chooses the format: .csv, .tsv, .xlsx or .json.
    threads, executor, backend, progress, units
        As for `sweep`.
    force : bool, default False
        Replace an existing `out`, once the new results are complete.
    warn : callable, optional
        It is called with each warning about the table, before the work begins.

    Returns
    -------
    Summary
        How many rows were solved, failed or drew a warning.

    Raises
    ------
    InputError
        If the table or `out` cannot be used. A row that fails raises nothing.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cases = pathlib.Path(folder, "cases.csv")
    ...     _ = cases.write_text("fluid,diameter,t_sat,t_wall\\nwater,19 mm,100 degC,95 degC\\n")
    ...     sweep_file(cases, cases.with_name("results.csv")).statuses
    {'ok': 1}
    """
    backend, threads = choose_backend(backend), checked_threads(threads)
    if backend == "fortran":
        extension()  # fail before any file is begun
    cases, out = Path(cases), Path(out)
    form, digest = format_of(out), _digest(cases, out)
    identity = {"input": digest, VERSION: __version__, "back end": backend}
    layout, total, warnings = _survey(cases, form, units)
    statuses: Counter[str] = Counter()
    failures: list[str] = []
    warned = 0
    with open_journal(
        out, identity | {"choice of --units": units or None}, staged=form is not CSV, force=force
    ) as journal:
        if warn is not None:
            for warning in warnings:
                warn(warning)
        if journal.is_early:
            layout = released_layout(journal.path, cases, units, form) or layout
            upgrade(journal.path, cases, layout, form, backend)
        with (
            open_table(cases, layout.keys) as table,
            journal.path.open("r+b" if journal.resumes else "w+b") as file,
        ):
            columns, rows = table.columns, records.cases_of(table)
            for status, *_, row_warnings, _ in _resume(file, table, rows, layout, form):
                statuses[status] += 1
                warned += bool(row_warnings)
            resumed = statuses.total()
            with (
                progress_bar(total, resumed, shown=progress) as advance,
                closing(solve_rows(rows, threads, executor, backend)) as chunks,
            ):
                for chunk in chunks:
                    lines = ([*records.echo(r, columns), *layout.shown(done)] for r, done in chunk)
                    file.write(form.encode(lines).encode())
                    file.flush()
                    for row, outcome in chunk:
                        statuses[outcome[0]] += 1
                        warned += bool(outcome[-2])
                        if outcome[-1] and len(failures) < _FAILURES_KEPT:
                            failures.append(row.error or f"line {row.line}: {outcome[-1]}")
                    advance(len(chunk))
            os.fsync(file.fileno())
        if _digest(cases, out) != digest:
            raise InputError(f"{cases} changed during the sweep: use --force to start again")
        _finish(journal, out, columns, layout, form)
    copied = tuple(column.heading for column in columns if column.key is None)
    return Summary(total, resumed, dict(statuses), tuple(failures), copied, warnings, warned)


def _digest(cases: Path, out: Path) -> str:
    with reading(cases):
        for path in (cases, out):
            if path.exists() and not (path.is_file() or path.is_dir()):
                raise InputError(f"{path} is a pipe or a device: a sweep needs files to resume")
        with cases.open("rb") as file:
            for path in (out, *side_files(out)):
                if path.exists() and path.samefile(cases):
                    raise InputError(f"{path} is the table of cases: give --out another name")
            return hashlib.file_digest(file, "sha256").hexdigest()


def _survey(cases: Path, form: Format, units: bool) -> tuple[Layout, int, tuple[str, ...]]:
    """The layout, the count of rows and the warnings, so that a fault shows before any work."""
    with open_table(cases, KEYS) as table:
        doubted = doubts.of_columns(table.columns)
        try:
            require_keys([column.key for column in table.columns], table.warnings + doubted)
        except InputError as error:
            raise InputError(f"{cases}: {error}") from None
        layout = Layout(table.columns, units)
        total, remarks = _count(table) if doubts.watched(table.columns) else (table.count(), [])
    if not total:
        raise InputError(f"{cases}: no cases under the header")
    if total > form.most_rows:
        raise InputError(f"{total:,} rows do not fit in a workbook: write CSV instead")
    return layout, total, (*table.warnings, *layout.warnings, *doubted, *remarks)


def _count(table: CaseTable) -> tuple[int, list[str]]:
    """The count of rows, and the first few different remarks on them."""
    total, remarks = 0, dict[str, None]()
    for _, values in records.cases_of(table):
        total += 1
        if not isinstance(values, InputError) and len(remarks) < doubts.MOST_REMARKS:
            remarks |= dict.fromkeys(values[REMARKS])
    return total, list(remarks)


def _resume(
    file: BinaryIO,
    table: CaseTable,
    rows: Iterator[tuple[Row, Values]],
    layout: Layout,
    form: Format,
) -> Iterator[list[str]]:
    """Skip the rows already written, yielding their results, and drop a torn last one."""
    header = records.header(table.columns, layout.headings, form.encode)
    start = file.read(len(header))
    if not header.startswith(start):
        raise records.altered(Path(file.name))
    if start != header:
        file.write(header[len(start) :])
        file.flush()
    end = len(header)
    for size, results in records.written(
        file, (row for row, _ in rows), table.columns, form.encode
    ):
        end += size
        if len(results) != len(layout.results):
            raise records.altered(Path(file.name))
        yield results
    file.seek(end)
    file.truncate()


def _finish(
    journal: Journal, out: Path, columns: Sequence[Column], layout: Layout, form: Format
) -> None:
    if journal.path == out and form is CSV:
        return
    is_numeric = [column.key is not None for column in columns]
    is_numeric += [name not in TEXT_RESULTS for name in layout.results]
    numeric = {index for index, holds in enumerate(is_numeric) if holds}
    write_atomic(out, form.convert(journal.path, numeric), journal.may_replace)
    if journal.path != out:
        journal.path.unlink()
