"""Finds the files of a source tree, and the files that they include."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.harness.running.compiler import SUFFIXES
from pycond.harness.running.source import ENCODING, INCLUDE, mended

C_SUFFIX = ".c"

# A folder that holds one of these is an environment, or the output of a build.
_NOT_SOURCES = ("pyvenv.cfg", "conda-meta", "CMakeCache.txt", "meson-private")
_DIRECTIVE = re.compile(r'\s*#\s*include\s*(["<])(.+?)[">]')


class Found(NamedTuple):
    path: Path
    folders: tuple[Path, ...]  # of the tree, with included files that the compiler would miss
    nested: bool  # whether it lies in a subfolder of what the user named


def text_of(path: Path) -> str:
    try:
        return path.read_bytes().decode(ENCODING)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def fortran_files(paths: Sequence[Path], search: Sequence[Path]) -> list[Found]:
    """The files to compile. Of those in a folder, any that another includes is left out."""
    trees = {path: list(_walk(path)) for path in paths if path.is_dir()}
    others = [file for files in trees.values() for file in files]
    sources: dict[Path, Path] = {}
    for path in paths:
        if path in trees:
            files = [file for file in trees[path] if file.suffix.lower() in SUFFIXES]
            if not files and not c_files([path]):
                raise _no_fortran([path])
        else:
            files = [] if path.suffix == C_SUFFIX else [path]
        for file in files:
            sources.setdefault(file.resolve(), file)
    included: set[Path] = set()
    found = {}
    for real, file in sources.items():
        folders = _follow(file, search, others, included)
        found[real] = Found(file, folders, file not in paths and file.parent not in trees)
    kept = [item for real, item in found.items() if item.path in paths or real not in included]
    if not kept:
        raise _no_fortran(paths)
    return kept


def c_files(paths: Sequence[Path]) -> list[Path]:
    files = (file for path in paths for file in (_walk(path) if path.is_dir() else [path]))
    return list({file.resolve(): file for file in files if file.suffix == C_SUFFIX}.values())


def header_folders(paths: Sequence[Path]) -> list[Path]:
    files = (file for path in paths if path.is_dir() for file in _walk(path))
    return list(dict.fromkeys(file.parent for file in files if file.suffix == ".h"))


def inclusion(line: str) -> re.Match[str] | None:
    """An INCLUDE or #include line. The name of its file is group 2."""
    return _DIRECTIVE.match(line) or INCLUDE.match(line[:72]) or INCLUDE.match(line)


def locate(line: re.Match[str], within: Path, folders: Sequence[Path]) -> Path | None:
    """The file that a line of `within` includes. Only #include looks beside `within` first."""
    beside = [within.parent] if line.re is _DIRECTIVE else []
    paths = (folder / line[2] for folder in (*beside, *folders))
    return next(filter(os.path.isfile, paths), None)


def _follow(
    source: Path, search: Sequence[Path], others: Sequence[Path], included: set[Path]
) -> tuple[Path, ...]:
    """Add to `included` all that a source includes. Returns the further folders that it needs."""
    more: list[Path] = []
    waiting, seen = [source], {source.resolve()}
    while waiting:
        file = waiting.pop()
        for line in filter(None, map(inclusion, mended(text_of(file)).split("\n"))):
            path = locate(line, file, [source.parent, *search, *more])
            if not path and (folder := _only_folder(line[2], file, others)):
                more.append(folder)
                path = folder / line[2]
            if path and path.resolve() not in seen:
                seen.add(path.resolve())
                included.add(path.resolve())
                waiting.append(path)
    return tuple(more)


def _only_folder(name: str, within: Path, others: Sequence[Path]) -> Path | None:
    """Where the tree holds a file of this name. Between two we do not guess."""
    if os.path.isfile(within.parent / name):
        return within.parent
    parts = Path(name).parts
    folders = {
        Path(*file.parts[: -len(parts)]) for file in others if file.parts[-len(parts) :] == parts
    }
    return folders.pop() if len(folders) == 1 else None


def _walk(top: Path) -> Iterator[Path]:
    """Each file once, however the folders are linked."""
    seen = {top.resolve()}
    for folder, inner, names in os.walk(top, followlinks=True):
        paths = (Path(folder, name) for name in sorted(names) if not name.startswith("."))
        yield from filter(os.path.isfile, paths)
        wanted = []
        for path in (Path(folder, name) for name in sorted(inner) if not name.startswith(".")):
            foreign = any(os.path.exists(path / name) for name in _NOT_SOURCES)
            real = path.resolve()
            if not foreign and real not in seen and real not in top.resolve().parents:
                seen.add(real)
                wanted.append(path.name)
        inner[:] = wanted


def _no_fortran(paths: Sequence[Path]) -> InputError:
    return InputError(f"{', '.join(map(str, paths))} holds no Fortran file ({', '.join(SUFFIXES)})")
