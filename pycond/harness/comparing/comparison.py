"""`compare`, for two outputs or for two folders of them."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from pycond.core.errors import InputError
from pycond.files.text import FilePath
from pycond.harness.comparing.columns import ColumnRules, Rule
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.pair import compare_pair
from pycond.harness.comparing.tolerance import Tolerance


def compare(
    reference: Any,
    candidate: Any,
    tolerance: Tolerance | None = None,
    *,
    columns: ColumnRules | None = None,
    record: int | None = None,
    widths: Sequence[int] = (),
    ignore: Sequence[str] = (),
    words: Literal["compare", "ignore"] | None = None,
    noise: Any = None,
    carriage_control: bool = False,
    labels: Mapping[str, Rule] | None = None,
    mask: Sequence[str] = (),
    nan: Literal["fail", "match"] = "fail",
    unformatted: str | None = None,
    rules: FilePath | None = None,
) -> Comparison:
    """Compare the outputs of two programs.

    Parameters
    ----------
    reference, candidate : path, array, DataFrame or mapping of columns
        The output that you trust, and the one to test. Two folders are compared file by file.
    tolerance : Tolerance, optional
        By default, one unit of the reference's last printed place. An array has no such place,
        so it must be matched exactly.
    columns : mapping, optional
        A column's name or number (from 1), with its own `Tolerance` or ``"skip"``.
    record : int, optional
        The number of values in a record, if records wrap over lines.
    widths : sequence of int
        The widths, in characters, of columns that touch. The last repeats.
    ignore : sequence of str
        Regular expressions. The lines that match are left out.
    words : {"compare", "ignore"}, optional
        Whether words count. By default they do if the two layouts are the same.
    noise : path, optional
        Another run of the reference. The fields in which the two disagree are left out.
    carriage_control : bool
        Whether the first column of a printout drives a line printer.
    labels : mapping, optional
        The words before a value, such as "Total energy", with its own `Tolerance` or ``"skip"``.
    mask : sequence of str
        Regular expressions. The parts of a line that match are left out.
    nan : {"fail", "match"}
        Whether a NaN, an infinity or an overflow agrees where the reference has the same.
    unformatted : str, optional
        What the records of a Fortran unformatted sequential file hold, such as ``"f8"``.
    rules : path, optional
        A TOML file that gives files their own options, by glob.

    Returns
    -------
    Comparison
        The verdict, which for folders is a `FolderComparison`. `InputError` is raised if a side
        cannot be read, or is empty.

    Examples
    --------
    >>> print(compare([1.0, 2.0, 4.0], [1000.0, 2000.0, 4000.0]).patterns[0])
    candidate = reference × 1000 (another unit?)
    """
    options = Options(
        tolerance=Tolerance() if tolerance is None else tolerance,
        columns=columns or {}, labels=labels or {}, record=record, widths=widths, ignore=ignore,
        mask=mask, words=words, noise=noise, carriage_control=carriage_control, nan=nan,
        unformatted=unformatted,
    )  # fmt: skip
    return compare_with(reference, candidate, options, rules)


def compare_with(
    reference: Any,
    candidate: Any,
    options: Options,
    rules: FilePath | None,
    progress: Callable[[int, int], None] | None = None,
    spared: Sequence[FilePath] = (),
) -> Comparison:
    """`progress` is told how many files are done, of how many. `spared` files are no outputs."""
    paths = [side for side in (reference, candidate) if isinstance(side, str | os.PathLike)]
    # The modules for suites are imported late, since most commands compare two files.
    if len(paths) == 2 and any(map(os.path.isdir, paths)):
        from pycond.harness.comparing.suite.folders import compare_folders, plan_folders

        return compare_folders(plan_folders(reference, candidate, options, rules, spared), progress)
    warnings: tuple[str, ...] = ()
    if rules is not None:
        from pycond.harness.comparing.suite.rules import options_for_file

        options, warnings = options_for_file(paths, options, rules)
    seen: set[str] = set()
    outcome = compare_pair(reference, candidate, options, seen)
    # The labels of a rules file are for many files, and need not all be in this one.
    if rules is None and (absent := [label for label in options.labels if label not in seen]):
        raise InputError(f"no value in {outcome.reference} has the label {absent[0]!r}")
    return replace(outcome, warnings=(*warnings, *outcome.warnings)) if warnings else outcome
