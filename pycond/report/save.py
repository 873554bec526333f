"""Saves a result with its study's name and plots. `pycond.files.results` holds the format."""

from pathlib import Path
from typing import Any

from pycond.api import study_of
from pycond.core.faults import numerical_faults
from pycond.core.plot import Plot
from pycond.core.result import Result
from pycond.files.output import write_all
from pycond.files.results import RESULT_FILE, document_of, files_of, load_result, table_csv
from pycond.files.text import FilePath
from pycond.report.draw import png_bytes

__all__ = [
    "RESULT_FILE",
    "labelled_plots",
    "load_result",
    "result_document",
    "save_result",
    "table_csv",
]


def result_document(result: Result) -> dict[str, Any]:
    return document_of(result, study_of(result.case).name)


def save_result(result: Result, folder: FilePath, force: bool = False) -> list[Path]:
    """Write all the files of a result into a folder, or none of them.

    Parameters
    ----------
    result : Result
        What `run` returned.
    folder : str or Path
        Where ``result.json``, a CSV of each table and a PNG of each plot go. It is made if need be.
    force : bool
        Whether to replace files of the same names.

    Returns
    -------
    list of Path
        The files that were written.

    Examples
    --------
    >>> import tempfile
    >>> import pycond
    >>> groups = pycond.run(study="similitude", variables={"v": "m/s", "x": "m", "t": "s"})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     "result.json" in [path.name for path in pycond.save_result(groups, folder)]
    True
    """
    pictures = {f"{plot.name}.png": png_bytes(plot) for plot in labelled_plots(result)}
    return write_all(folder, files_of(result, study_of(result.case).name, pictures), force)


def labelled_plots(result: Result) -> list[Plot]:
    """The result's plots, each saying in its title whether it is as published or corrected."""
    with numerical_faults():
        return [plot.labelled(result.variant) for plot in study_of(result.case).plots(result)]
