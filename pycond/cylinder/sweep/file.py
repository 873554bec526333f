"""A sweep from a file to a file, in constant memory, that can be interrupted and resumed."""

import csv
import hashlib
import io
import os
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from pycond import __version__
from pycond.core.errors import InputError
from pycond.core.native import Backend, extension
from pycond.core.progress import progress_bar
from pycond.cylinder.sweep import workbook
from pycond.cylinder.sweep.chunks import checked_threads, solve_rows
from pycond.cylinder.sweep.columns import (
    KEYS,
    RESULTS,
    TEXT_RESULTS,
    require_keys,
    unclashed,
    unread_speeds,
)
from pycond.cylinder.sweep.journal import Journal, open_journal, side_files, whole_records
from pycond.files.dialect import csv_text
from pycond.files.headings import Column
from pycond.files.output import write_atomic
from pycond.files.tables import Row, open_table
from pycond.files.text import FilePath, reading

Encode = Callable[[Iterable[Iterable[object]]], str]

_FAILURES_KEPT = 5


@dataclass(frozen=True)
class Summary:
    rows: int
    resumed: int  # rows that an interrupted run had already written
    statuses: dict[str, int]
    failures: tuple[str, ...]  # the reasons of this run's first few failed rows
    copied_columns: tuple[str, ...]
    warnings: tuple[str, ...]  # about the table; each row has its own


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
) -> Summary:
    """Solve each row of the CSV or .xlsx table `cases`, and write `out` as results come.

    `out` is UTF-8 CSV, or a workbook if it ends in .xlsx. Calling again after an interruption
    resumes. `warn` hears of doubtful columns before the work begins.
    """
    threads = checked_threads(threads, backend)
    if backend == "fortran":
        extension()  # fail before any file is begun
    cases, out = Path(cases), Path(out)
    identity = {"input": _digest(cases, out), "version of pycond": __version__, "back end": backend}
    is_workbook = out.suffix.lower() == ".xlsx"
    total, warnings = _survey(cases, is_workbook)
    encode = _verbatim_csv if is_workbook else csv_text
    statuses: Counter[str] = Counter()
    failures: list[str] = []
    with (
        open_table(cases, KEYS) as table,
        open_journal(out, identity, staged=is_workbook, force=force) as journal,
    ):
        if warn is not None:
            for warning in warnings:
                warn(warning)
        columns, rows = table.columns, iter(table)
        statuses.update(_resume(journal, columns, rows, encode))
        resumed = statuses.total()
        tagged = ((row, InputError(row.error) if row.error else row.values) for row in rows)
        with (
            progress_bar(total, resumed, shown=progress) as advance,
            closing(solve_rows(tagged, threads, executor, backend)) as chunks,
        ):
            for chunk in chunks:
                lines = ([*_echo(row, columns), *outcome] for row, outcome in chunk)
                journal.file.write(encode(lines).encode())
                journal.file.flush()
                for row, (status, *_, reason) in chunk:
                    statuses[status] += 1
                    if reason and len(failures) < _FAILURES_KEPT:
                        failures.append(row.error or f"line {row.line}: {reason}")
                advance(len(chunk))
        if _digest(cases, out) != identity["input"]:
            raise InputError(f"{cases} changed during the sweep: use --force to start again")
        _finish(journal, out, columns, is_workbook)
    copied = tuple(column.heading for column in columns if column.key is None)
    return Summary(total, resumed, dict(statuses), tuple(failures), copied, warnings)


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


def _survey(cases: Path, is_workbook: bool) -> tuple[int, tuple[str, ...]]:
    """The count of rows and the warnings, so that a fault of the table shows before any work."""
    with open_table(cases, KEYS) as table:
        try:
            require_keys([column.key for column in table.columns], table.warnings)
        except InputError as error:
            raise InputError(f"{cases}: {error}") from None
        total = table.count()
    if not total:
        raise InputError(f"{cases}: no cases under the header")
    if is_workbook and total > workbook.MAX_ROWS:
        raise InputError(f"{total:,} rows do not fit in a workbook: write CSV instead")
    return total, (*table.warnings, *unread_speeds(table.columns))


def _echo(row: Row, columns: Sequence[Column]) -> list[object]:
    """The row's inputs: keys as they were understood, and other cells as they were typed."""
    cells: list[object] = []
    for cell, (_, key, unit) in zip(row.cells, columns, strict=True):
        value = row.values.get(key, cell) if key else cell
        if isinstance(value, float):
            cells.append(int(value) if value.is_integer() and abs(value) < 1e15 else value)
        elif unit and value.endswith(f" {unit}"):  # the heading says it
            cells.append(value.removesuffix(f" {unit}").removesuffix(".0"))
        else:
            cells.append(value.strip().replace("\r", "\n"))
    return cells


def _resume(
    journal: Journal, columns: Sequence[Column], rows: Iterator[Row], encode: Encode
) -> Iterator[str]:
    """Skip the rows already written, yielding their statuses, and drop a torn last one."""
    headings = [f"{c.key} ({c.unit})" if c.unit else c.key or c.heading for c in columns]
    header = encode([[*unclashed(headings), *RESULTS]]).encode()
    altered = InputError(
        f"{journal.path} was changed after its sweep was interrupted: remove it to start again"
    )
    start = journal.file.read(len(header))
    if not header.startswith(start):
        raise altered
    if start != header:
        journal.file.write(header[len(start) :])
        journal.file.flush()
    end = len(header)
    for record in whole_records(journal.file):
        row = next(rows, None)
        inputs = row and encode([_echo(row, columns)]).encode()[:-1] + b","
        if not inputs or not record.startswith(inputs):
            raise altered
        end += len(record)
        yield record[len(inputs) :].partition(b",")[0].decode(errors="replace")
    journal.file.seek(end)
    journal.file.truncate()


def _finish(journal: Journal, out: Path, columns: Sequence[Column], is_workbook: bool) -> None:
    os.fsync(journal.file.fileno())
    journal.file.close()
    if is_workbook:
        is_numeric = [column.key is not None for column in columns]
        is_numeric += [name not in TEXT_RESULTS for name in RESULTS]
        numeric = {index for index, holds in enumerate(is_numeric) if holds}
        write_atomic(out, workbook.workbook_bytes(journal.path, numeric), journal.may_replace)
        journal.path.unlink()
    elif journal.path != out:
        if out.exists():
            shutil.copymode(out, journal.path)
        shutil.move(journal.path, os.path.realpath(out))  # a symbolic link stays one


def _verbatim_csv(rows: Iterable[Iterable[object]]) -> str:
    """For a workbook's draft: its cells have types, so text needs no guarding apostrophe."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(rows)
    return buffer.getvalue()
