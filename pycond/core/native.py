"""The only module that imports the compiled Fortran, and the one that decides on its twin.

The extension is a top-level package of its own, so a source checkout that shadows the
installed `pycond` cannot hide it. An installation made with no compiler has no such package,
and uses the twin. One whose extension is there but does not load is broken, and says so.
"""

import logging
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal, get_args

from pycond.core.errors import ExtensionError, unknown

Backend = Literal["fortran", "python"]

_PACKAGE = "_pycond_fortran"


def check_backend(backend: str) -> None:
    if backend not in get_args(Backend):
        raise unknown("back end", backend, get_args(Backend))


def choose_backend(backend: Backend) -> Backend:
    """The back end that will answer: the one given, or the twin if no Fortran was built."""
    check_backend(backend)
    if backend == "fortran" and not is_built():
        _announce_twin()
        return "python"
    return backend


@cache
def is_built() -> bool:
    """Whether this installation has the extension, working or not."""
    spec = find_spec(_PACKAGE)
    if spec is None or spec.origin is not None:
        return spec is not None
    # An uninstaller may leave the folder behind, with only __pycache__ in it.
    return any(any(Path(folder).glob("*.*")) for folder in spec.submodule_search_locations or ())


@cache
def extension() -> Any:
    """The wrapped API modules of legacy_fortran/api, or an error that says what to do."""
    try:
        if not is_built():
            raise ImportError("pycond was installed without it")
        return import_module(f"{_PACKAGE}.wrapped")
    except ImportError as error:
        raise ExtensionError(
            f"the compiled Fortran could not be loaded: {error}. Reinstall pycond with gfortran "
            'present, or use the pure-Python twin: --backend python (backend="python" in Python).'
        ) from error


@cache
def _announce_twin() -> None:
    """Once. Unless the caller has set up logging, this is one line on standard error."""
    logging.getLogger("pycond").warning(
        "pycond: installed without the compiled Fortran, so its slower Python twin is used."
    )
