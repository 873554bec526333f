"""Options and printing that several commands share."""

import atexit
import gc
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar, get_args

import click

from pycond.core.errors import ExtensionError
from pycond.core.native import Backend, choose_backend, extension, is_built
from pycond.heritage.choices import ARITHMETICS, Arithmetic

Command = TypeVar("Command", bound=Callable[..., Any])

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document and nothing else."
)
force_option = click.option("--force", is_flag=True, help="Overwrite existing output files.")


def _chosen_backend(context: click.Context, _: click.Parameter, backend: Backend) -> Backend:
    """The twin stands in for the default, but not for a `--backend fortran` that was typed."""
    typed = context.get_parameter_source("backend") is click.core.ParameterSource.COMMANDLINE
    if typed and backend == "fortran" and not is_built():
        extension()  # raises, with the reason
    return choose_backend(backend)


backend_option = click.option(
    "--backend",
    type=click.Choice(get_args(Backend)),
    default="fortran",
    callback=_chosen_backend,
    help="The compiled Fortran, or its pure-Python twin.",
)


def arithmetic_option(default: Arithmetic) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--arithmetic",
        type=click.Choice(ARITHMETICS),
        default=default,
        help="VAX F_floating, IEEE single, IEEE double, or micro: that of the machine which "
        "printed the march tables.",
    )


class _DescribedArgument(click.Argument):
    """An argument with a line in --help, which Click's own has only from version 8.5."""

    def __init__(self, *names: Any, help: str, **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.help = help

    def get_help_record(self, ctx: click.Context) -> tuple[str, str]:
        return self.human_readable_name, self.help or ""


def argument(name: str, *, help: str, **settings: Any) -> Callable[[Command], Command]:
    """`click.argument` with `help`, for every version of Click that pycond allows."""
    return click.argument(name, cls=_DescribedArgument, help=help, **settings)


def integer(given: str | int) -> int:
    """A script may well pass 2.0 for 2."""
    try:
        return int(re.sub(r"\.0+\s*$", "", str(given)))
    except ValueError:
        raise click.BadParameter(f"{given!r} is not a whole number") from None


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


def shorten_start_and_exit() -> None:
    """Only for a command that starts no other program, which would inherit the first setting."""
    # OpenBLAS would start a spinning thread on each processor, and nothing here uses them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, and what is left at exit needs no collecting.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
