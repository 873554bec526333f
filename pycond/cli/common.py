"""Options and printing that several commands share."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, get_args

import click

from pycond.core.errors import ExtensionError
from pycond.core.native import Backend
from pycond.heritage.choices import ARITHMETICS, Arithmetic

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)
force_option = click.option("--force", is_flag=True, help="Overwrite existing output files.")
backend_option = click.option(
    "--backend",
    type=click.Choice(get_args(Backend)),
    default="fortran",
    help="The compiled Fortran, or its pure-Python twin.",
)


def arithmetic_option(default: Arithmetic) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--arithmetic",
        type=click.Choice(ARITHMETICS),
        default=default,
        help="VAX F_floating, IEEE single or IEEE double.",
    )


def integer(given: str | int) -> int:
    """A script may well pass 2.0 for 2."""
    try:
        return int(re.sub(r"\.0+\s*$", "", str(given)))
    except ValueError:
        raise ValueError(f"{given!r} is not a whole number") from None


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_columns(rows: Iterable[Sequence[object]], align: str) -> None:
    """Print rows as plain aligned columns. `align` has one "<" or ">" for each."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = zip(row, align, widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in padded).rstrip())


@contextmanager
def needing_fortran(what: str) -> Iterator[None]:
    """For a command with no --backend, which the usual message would advise."""
    try:
        yield
    except ExtensionError as error:
        raise ExtensionError(
            f"{what} needs the compiled Fortran, which could not be loaded: {error.__cause__}. "
            "Reinstall pycond with gfortran present. Other commands take --backend python."
        ) from error
