"""meson-python, with two changes.

With no compiler it builds a pure-Python wheel, and then asks for no tool that needs one.
PYCOND_BUILD=fortran or PYCOND_BUILD=python makes that choice instead.

meson-python's editable install rebuilds at import, with tools that pip deletes after an isolated
build. This one is the ordinary wheel with the Python package replaced by the path of the checkout.
Python edits are live; after a Fortran edit, install again.
"""

import base64
import hashlib
import os
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

import mesonpy

_CHOICE = "PYCOND_BUILD"  # meson.build reads it too
_TOOLCHAIN = """
project('toolchain', 'c', 'fortran')
assert(meson.get_compiler('fortran').get_id() in ['gcc', 'llvm-flang'], 'not gfortran or flang')
python = import('python').find_installation('{python}').dependency()
meson.get_compiler('c').has_header('Python.h', dependencies: python, required: true)
"""


def _lacking() -> str | None:
    """Why no extension can be built here, if so. Meson is asked, as it will do the building."""
    python = Path(sys.executable).as_posix().replace("'", r"\'")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "meson.build").write_text(_TOOLCHAIN.format(python=python), "utf-8")
        done = subprocess.run(
            [os.environ.get("MESON", "meson"), "setup", "--backend=none", "build"],
            cwd=scratch,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    if done.returncode == 0:
        return None
    return (done.stdout + done.stderr).rpartition("ERROR: ")[2].strip().partition("\n")[0]


def _choose_build() -> str:
    choice = os.environ.get(_CHOICE)
    if not choice:
        if reason := _lacking():
            print(f"Building pycond without its Fortran: {reason}", file=sys.stderr)
        choice = os.environ[_CHOICE] = "python" if reason else "fortran"
    if choice not in ("fortran", "python"):
        sys.exit(f"{_CHOICE} must be fortran or python, not {choice!r}")
    return choice


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    groups = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["dependency-groups"]
    tools = groups["wrapping"] if _choose_build() == "fortran" else []
    return [*mesonpy.get_requires_for_build_wheel(config_settings), *tools]


get_requires_for_build_editable = get_requires_for_build_wheel
get_requires_for_build_sdist = mesonpy.get_requires_for_build_sdist


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    os.environ[_CHOICE] = "python"  # the archive is the same, and no compiler is looked for
    name: str = mesonpy.build_sdist(sdist_directory, config_settings)
    return name


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    _choose_build()
    name: str = mesonpy.build_wheel(wheel_directory, config_settings)
    return name


def build_editable(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        name = build_wheel(scratch, config_settings)
        with zipfile.ZipFile(Path(scratch, name)) as wheel:
            members = {item: wheel.read(item) for item in wheel.namelist()}
    record = next(item for item in members if item.endswith(".dist-info/RECORD"))
    kept = {
        item: data
        for item, data in members.items()
        if item != record and not item.startswith("pycond/")
    }
    kept["pycond-checkout.pth"] = f"{Path.cwd()}\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        lines = []
        for item, data in kept.items():
            wheel.writestr(item, data)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            lines.append(f"{item},sha256={digest},{len(data)}\n")
        wheel.writestr(record, "".join(lines) + f"{record},,\n")
    return name
