"""Says why a build failed, from what the compiler or the linker printed."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

_MOST_LINES = 30


def printable(text: str) -> str:
    """The text with a blank for each control character, other than the ends of its lines."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def brief(said: str) -> str:
    return printable("\n".join([line for line in said.splitlines() if line.strip()][:_MOST_LINES]))


def missing_symbols(said: str) -> list[str]:
    return sorted(set(re.findall(r"undefined (?:reference to|symbol:) [`']?([\w$]+)", said)))


def link_failure(said: str, paths: Sequence[Path], origins: Mapping[str, Path]) -> str:
    """`origins` gives the user's file for each object."""
    program = ", ".join(map(str, paths))
    missing = missing_symbols(said)
    if "main" in missing:
        return (
            f"{program} has no main program. To call its routines from Python, and to compare "
            "them with a port, use pycond.Fortran; or add a main program that calls them."
        )
    if missing:
        names = ", ".join(name.removesuffix("_") for name in missing)
        return (
            f"{program} calls routines that it does not hold: {names}. "
            "Give the folder with all its files, or name a library in FFLAGS."
        )
    if twice := re.findall(r"(?:multiple definition of|duplicate symbol:?) [`']?([\w$]+)", said):
        objects = set(re.findall(r"\b\d+\.o\b", said))
        files = ", ".join(str(path) for made, path in origins.items() if made in objects)
        if {"main", "_main"} & set(twice):
            return f"{program} has more than one main program ({files}): name the files of just one"
        names = ", ".join(dict.fromkeys(name.removesuffix("_") for name in twice))
        return f"{program} defines {names} more than once ({files}): name only the files to use"
    return f"{program} does not link:\n{brief(said)}"
