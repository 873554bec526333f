"""`pycond diverge`."""

import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import click

from pycond.cli.common import argument, json_option, print_json
from pycond.cli.tracing_options import (
    WithArguments,
    input_option,
    limit_option,
    only_option,
    timeout_option,
)
from pycond.core.errors import InputError
from pycond.core.progress import spinner

_SIDE = "A Fortran file, a folder of them, a Python script or a saved trace."
_PATIENCE = 2.0  # seconds for a pipe's first byte: some callers leave one open and never write
_MOST_INPUT = 2**28


@click.command(cls=WithArguments)
@argument("reference", help=_SIDE)
@argument("candidate", help=_SIDE)
@click.option(
    "--map",
    "renamed",
    multiple=True,
    metavar="OLD=NEW",
    help="The candidate's name for a routine or variable of the reference. May be repeated.",
)
@only_option
@click.option(
    "--ignore",
    multiple=True,
    metavar="NAME",
    help="Leave out a variable or routine. May be repeated.",
)
@click.option(
    "--ulp",
    type=float,
    help="Allow this many units of the last place; 0 demands the same bits. "
    "By default, values may differ by as much as rounding explains.",
)
@input_option
@click.option("--reference-flags", metavar="FLAGS", help="Compiler flags in place of FFLAGS.")
@click.option("--candidate-flags", metavar="FLAGS", help="The same for the candidate.")
@limit_option
@timeout_option
@json_option
def command(renamed: tuple[str, ...], stdin: str | None, as_json: bool, **options: Any) -> None:
    """Run two programs, and name the first statement at which their values part.

    This runs your code, with no edit to either program. Values match by routine and variable, in
    any letter case. Both programs get the same arguments and standard input.

    Exit status: 0 they agree, 1 they diverge, 2 they could not be compared.

    \b
    Example:
      pycond diverge heat.f heat.py
      pycond diverge old/ new/ --map XL=length < heat.dat
    """
    given = stdin or _piped_input(options["timeout"])
    from pycond.harness.tracing import diverge

    arguments = click.get_current_context().args
    with spinner("Tracing"):
        found = diverge(arguments=arguments, stdin=given, map=_pairs(renamed), **options)
    if as_json:
        print_json(found.to_dict())
    else:
        print(found)
    sys.exit({"agrees": 0, "diverges": 1}.get(found.status, 2))


def _pairs(renamed: tuple[str, ...]) -> dict[str, str]:
    pairs = [item.partition("=") for text in renamed for item in text.split(",")]
    for old, sign, new in pairs:
        if not (old and new):
            raise InputError(f"--map takes OLD=NEW, such as XL=length, not {old + sign + new!r}")
    return {old: new for old, _, new in pairs}


def _piped_input(timeout: float) -> Callable[[], bytes] | None:
    """Start to read our own standard input, and return what waits for all of it."""
    if sys.stdin is None or sys.stdin.isatty():
        return None
    data, began = bytearray(), time.monotonic()

    def read() -> None:
        with suppress(OSError, ValueError):
            while len(data) <= _MOST_INPUT and (piece := os.read(sys.stdin.fileno(), 2**16)):
                data.extend(piece)

    def wait() -> bytes:
        reader.join(max(0, began + _PATIENCE - time.monotonic()))
        if data:
            reader.join(min(timeout, threading.TIMEOUT_MAX))
        if data and (reader.is_alive() or len(data) > _MOST_INPUT):
            raise InputError("the standard input does not end: give a file with --input")
        return bytes(data)

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    return wait
