"""Loads CoolProp: as it comes in a user's process, and quickly in pycond's own command.

CoolProp spends seconds on the saturation curves ("superancillaries") of all its fluids when it is
imported. The command imports it without them, then loads each fluid that it needs again, with its
curve. The properties are the same, but the other fluids stay without curves for the life of the
process. So this is never done to a script or a notebook.
"""

import atexit
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

_NO_CURVES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_STANDARD_OUTPUT = 1


@cache
def library() -> Any:
    """The module CoolProp.CoolProp."""
    with _without_curves() if _is_own_command() else nullcontext():
        return import_module("CoolProp.CoolProp")


@cache
def equation_of_state(name: str) -> tuple[Any, bool]:
    """The one CoolProp object of this fluid, and whether the fluid is pure."""
    coolprop = library()
    if _is_own_command():
        coolprop.set_config_bool(coolprop.OVERWRITE_FLUIDS, True)
        coolprop.add_fluids_as_JSON("HEOS", coolprop.get_fluid_param_string(name, "JSON"))
    is_pure = coolprop.get_fluid_param_string(name, "pure") == "true"
    return coolprop.AbstractState("HEOS", name), is_pure


# CoolProp reports each object that outlives the interpreter as a leak.
atexit.register(equation_of_state.cache_clear)


@cache
def _is_own_command() -> bool:
    """Whether Python was started on the `pycond` script, or with `-m pycond`."""
    started = sys.orig_argv[: len(sys.orig_argv) - len(sys.argv[1:])]
    return len(started) > 1 and Path(started[-1]).stem == "pycond"


@contextmanager
def _without_curves() -> Iterator[None]:
    """CoolProp announces the setting on standard output, where it would spoil --json."""
    is_users_setting = _NO_CURVES in os.environ
    os.environ.setdefault(_NO_CURVES, "1")
    sys.stdout.flush()
    kept = os.dup(_STANDARD_OUTPUT)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
    finally:
        os.dup2(kept, _STANDARD_OUTPUT)
        os.close(kept)
        if not is_users_setting:
            del os.environ[_NO_CURVES]
