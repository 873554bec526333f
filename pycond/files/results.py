"""The `pycond-result` format, written and read: result.json, and one CSV for each table."""

import json
import platform
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from pycond import __version__
from pycond.core.errors import InputError
from pycond.core.result import Result, Table
from pycond.files.dialect import csv_text
from pycond.files.json_text import parse_object
from pycond.files.text import FilePath, read_text, reading

RESULT_FILE = "result.json"

_FORMAT = "pycond-result"
_VERSION = 1
_LIBRARIES = ("numpy", "scipy", "pint", "CoolProp")


def document_of(result: Result, study: str) -> dict[str, Any]:
    """What result.json holds and `pycond run --json` prints."""
    from importlib import metadata  # slow to load, and most runs save nothing

    loaded = {name: metadata.version(name) for name in _LIBRARIES if name in sys.modules}
    return {
        "format": _FORMAT,
        "version": _VERSION,
        "study": study,
        **result.to_dict(),
        "units": {
            name: value.units if isinstance(value, Table) else unit
            for name, value, unit, _ in result.outputs()
        },
        "inputs": {"study": study, **result.case.to_mapping()},
        "versions": {"pycond": __version__, "python": platform.python_version(), **loaded},
    }


def files_of(result: Result, study: str, pictures: Mapping[str, bytes]) -> dict[str, str | bytes]:
    """The contents of a result's folder, by file name."""
    contents: dict[str, str | bytes] = {
        f"{name}.csv": table_csv(value)
        for name, value, _, _ in result.outputs()
        if isinstance(value, Table)
    }
    contents |= pictures
    document = document_of(result, study) | {"files": list(contents)}
    return contents | {RESULT_FILE: json.dumps(document, indent=2, allow_nan=False) + "\n"}


def table_csv(table: Table) -> str:
    return csv_text([table.headings, *zip(*table.to_dict().values(), strict=True)])


def load_result(path: FilePath) -> dict[str, Any]:
    """Open a result that `save_result` or ``pycond run --out`` saved.

    Parameters
    ----------
    path : str or Path
        The result's folder, or its ``result.json``.

    Returns
    -------
    dict
        The saved document. Its numbers are in SI, ``units`` gives the unit of each, ``inputs``
        is the case, and each table is a ``Table``.

    Examples
    --------
    >>> import tempfile
    >>> import pycond
    >>> groups = pycond.run(study="similitude", variables={"v": "m/s", "x": "m", "t": "s"})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     paths = pycond.save_result(groups, folder)
    ...     pycond.load_result(folder)["study"]
    'similitude'
    """
    path = Path(path, RESULT_FILE) if Path(path).is_dir() else path
    with reading(path):
        document = checked_result(parse_object(read_text(path), path), path)
    try:
        for name, units in document["units"].items():
            if isinstance(units, dict):
                columns = {key: (_masked(document[name][key]), units[key]) for key in units}
                document[name] = Table(**columns)
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
        raise InputError(f"{path} is damaged: its tables do not match its units") from None
    return document


def checked_result(document: dict[str, Any], path: FilePath) -> dict[str, Any]:
    if document.get("format") != _FORMAT or not isinstance(document.get("inputs"), dict):
        raise InputError(f"{path} is not a result saved by `pycond run`")
    if document.get("version") != _VERSION:
        raise InputError(
            f"{path} has format version {document.get('version')!r}, and this pycond reads "
            f"version {_VERSION}: upgrade pycond"
        )
    return document


def _masked(values: list[Any]) -> Any:
    if None not in values:
        return values
    filler = next((value for value in values if value is not None), 0.0)
    filled = [filler if value is None else value for value in values]
    return np.ma.array(filled, mask=[value is None for value in values])
