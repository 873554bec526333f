"""Finds the user's compilers, and makes sense of their flags."""

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path

from pycond.core.errors import InputError
from pycond.harness.running.source import Form

FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp")
SUFFIXES = (*FIXED_SUFFIXES, ".f90", ".f95", ".f03", ".f08", ".f18")

# Debian's packages for one version of a compiler install no name without its number.
_COMPILERS = (
    *("gfortran", "flang", "flang-new", "ifx"),
    *(f"{name}-{n}" for name in ("gfortran", "flang", "flang-new") for n in range(30, 8, -1)),
)
_MODULE_FOLDER = re.compile(r"-J|-module-dir=?|-module$")
_FOLDER_FLAGS = ("-isystem", "-idirafter", "-iquote", "-fintrinsic-modules-path")


def words(text: str) -> list[str]:
    try:
        return shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"cannot split {text!r} into words: {error}") from None


def find_compiler() -> list[str]:
    if found := _find("FC", "Fortran", _COMPILERS):
        return found
    raise InputError(
        "no Fortran compiler was found: install gfortran, or name your compiler in FC. "
        "Python scripts and saved traces need none."
    )


def find_c_compiler() -> list[str] | None:
    return _find("CC", "C", ("gcc", "cc", "clang"))


def _find(variable: str, language: str, usual: Sequence[str]) -> list[str] | None:
    if named := os.environ.get(variable, "").strip():
        command = [named] if shutil.which(named) else words(named)
        if found := shutil.which(command[0]):
            return [os.path.abspath(found), *command[1:]]
        raise InputError(
            f"{variable} names the {language} compiler {command[0]!r}, which was not found"
        )
    found = next(filter(None, map(shutil.which, usual)), None)
    return [os.path.abspath(found)] if found else None


def anchored(flags: Sequence[str]) -> list[str]:
    """The flags for a compiler that runs in another folder, and must write only there.

    Paths become absolute, the folder for modules is only read, and named outputs are dropped.
    """
    kept: list[str] = []
    rest = iter(flags)
    for flag in rest:
        if modules := _MODULE_FOLDER.match(flag):
            flag = "-I" + flag[modules.end() :]
        if flag in ("-o", "-MF"):
            next(rest, None)
        elif flag[:2] in ("-I", "-L"):
            kept.append(flag[:2] + os.path.abspath(flag[2:] or next(rest, "")))
        elif flag in _FOLDER_FLAGS:
            kept += [flag, os.path.abspath(next(rest, ""))]
        elif flag != "-c" and not flag.startswith("-MF"):
            is_file = not flag.startswith("-") and os.path.isfile(flag)
            kept.append(os.path.abspath(flag) if is_file else flag)
    return kept


def form_of(path: Path, flags: Sequence[str]) -> Form:
    form = Form(path.suffix.lower() in FIXED_SUFFIXES, debug_lines="-fd-lines-as-code" in flags)
    for flag in flags:
        if flag in ("-ffree-form", "-free", "-ffixed-form", "-fixed"):
            form = form._replace(fixed="fixed" in flag)
        elif length := re.fullmatch(r"-ffixed-line-length[-=](\d+|none)", flag):
            form = form._replace(width=None if length[1] in ("none", "0") else int(length[1]))
        elif flag in ("-132", "-extend-source"):
            form = form._replace(width=132)
    return form


def is_preprocessed(path: Path, flags: Sequence[str]) -> bool:
    for flag in reversed(flags):
        if flag in ("-cpp", "-nocpp") or flag.endswith("-cpp-input"):
            return flag != "-nocpp"
    return path.suffix[1:].isupper() or path.suffix == ".fpp"
