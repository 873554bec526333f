"""Builds a library's files and their glue into one shared library, which is kept in memory."""

import hashlib
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.harness.running import tree
from pycond.harness.running.building import Builder, SourceFile
from pycond.harness.running.calling.glue import BINDING, Glue
from pycond.harness.running.calling.routines import Declared, read_routines
from pycond.harness.running.compiler import anchored, find_compiler, words
from pycond.harness.running.failures import brief, missing_symbols, printable
from pycond.harness.running.source import Form, FortranStatement, write_statement
from pycond.harness.running.workspace import workspace

Compile = Callable[[Builder, list[SourceFile]], object]

_MOST_KEPT = 16
_FREE = Form(fixed=False)
# The library's calls go to its own routines, even where Python has one of the same name.
_SHARED = ["-shared", *(["-Wl,--no-undefined,-Bsymbolic"] if sys.platform == "linux" else [])]


class Sources(NamedTuple):
    """What every build of one library starts from. All its paths are absolute."""

    paths: list[Path]
    flags: list[str]
    files: list[SourceFile]
    routines: list[Declared]


class Built(NamedTuple):
    binary: bytes
    glue: dict[int, Glue]  # of each routine that can be called, by its number
    refusals: dict[int, str]  # of the others


_kept: dict[bytes, tuple[Sources, Built]] = {}


def load(paths: Sequence[Path], flags: str | None) -> tuple[Sources, Built]:
    """The plain build, which is made only once for the same sources and flags."""
    paths = [path.absolute() for path in paths]
    given = anchored(words(os.environ.get("FFLAGS", "") if flags is None else flags))
    with _builder(given) as builder:
        files = builder.read(paths)
    key = _fingerprint(paths, given, files)
    if key not in _kept:
        sources = Sources(paths, given, *read_routines(files, open_private=True))
        if not sources.routines:
            why = "".join(f"\n{file.unreadable}" for file in files if file.unreadable)
            named = ", ".join(map(str, paths))
            raise InputError(printable(f"{named} has no subroutine or function{why}"))
        try:
            built = build(sources)
        except InputError:
            if not any(routine.private for routine in sources.routines):
                raise
            # The compiler may have refused the pointers to private routines.
            sources = Sources(paths, given, *read_routines(files, open_private=False))
            built = build(sources)
        if len(_kept) >= _MOST_KEPT:
            del _kept[next(iter(_kept))]
        _kept[key] = sources, built
    return _kept[key]


def build(sources: Sources, compile: Compile | None = None, flags: Sequence[str] = ()) -> Built:
    """`compile` replaces the plain compiling of the files. `flags` are for them and the glue."""
    with _builder([*sources.flags, *flags]) as builder:
        if compile:
            compile(builder, sources.files)
        else:
            for file in sources.files:
                builder.compile(file)
        glue, refusals = _compile_glue(builder, sources)
        try:
            made = builder.link(sources.paths, _SHARED)
        except InputError as error:
            # The routines that need nothing absent can still be called.
            absent = missing_symbols(builder.said)
            of_modules = any(re.search("_MOD_|^_QM", name) for name in absent)
            stubs = {"pycond_absent.f90": "".join(_stubs(absent))}
            if not absent or of_modules or "does not compile" in str(error):
                raise
            builder.compile_own(stubs)
            made = builder.link(sources.paths, _SHARED)
        return Built(made.read_bytes(), glue, refusals)


@contextmanager
def _builder(flags: Sequence[str]) -> Iterator[Builder]:
    with workspace() as folder:
        yield Builder(folder, shlex.join([*flags, "-fPIC"]))


def _fingerprint(paths: Sequence[Path], flags: list[str], files: Sequence[SourceFile]) -> bytes:
    headers = [file for folder in tree.header_folders(paths) for file in folder.glob("*.h")]
    others = [*tree.c_files(paths), *headers, *map(Path, filter(os.path.isfile, flags))]
    texts = [tree.text_of(path) for path in (*(file.path for file in files), *others)]
    statements = [(s.file, s.label, s.code) for file in files for s in file.statements]
    tools = [find_compiler(), os.environ.get("CC"), os.environ.get("CFLAGS")]
    return hashlib.sha256(ascii([tools, flags, paths, texts, statements]).encode()).digest()


def _compile_glue(builder: Builder, sources: Sources) -> tuple[dict[int, Glue], dict[int, str]]:
    """Where the compiler refuses a routine's glue, ask less of it, and then leave it out."""
    refusals = {routine.number: routine.refusal for routine in sources.routines if routine.refusal}
    glue = {r.number: Glue(r) for r in sources.routines if not r.refusal}
    wary: set[int] = set()
    file = SourceFile(sources.files[0].path, _FREE)
    while True:
        parts = [_text(f"pycond_glue_{number}", item.lines()) for number, item in glue.items()]
        text = "".join([_text("pycond_host", [*BINDING, *_for_host(builder.gnu)]), *parts])
        if builder.compile_copy(file, text, ["-ffree-form", "-O0"]):
            return glue, refusals
        blamed = {int(n) for n in re.findall(r"pycond_glue_(\d+)[:(]", builder.said)} & glue.keys()
        if not blamed:
            raise InputError(f"the compiler cannot compile Fortran 2008:\n{brief(builder.said)}")
        for number in blamed:
            routine = glue.pop(number).routine
            if number not in wary:
                wary.add(number)
                glue[number] = Glue(routine, wary=True)
            else:
                said = re.search(rf"(?si)pycond_glue_{number}[:(].*?error: ([^\n]*)", builder.said)
                why = f" ({printable(said[1])})" if said else ""
                refusals[number] = f"its declarations could not be repeated outside it{why}"


def _text(file: str, lines: Iterable[str]) -> str:
    place = FortranStatement(file, 1, None, "", "")
    return "".join(write_statement(place, None, line, _FREE) for line in lines)


def _for_host(gnu: bool) -> list[str]:
    flush = "CALL FLUSH()" if gnu else "FLUSH(6,IOSTAT=I)"  # gfortran can flush every unit
    main = ["PROGRAM PYCOND_MAIN", "END"] if gnu else []
    return ["SUBROUTINE PYCOND_FLUSH()BIND(C)", "INTEGER I", flush, "END", *main]


def _stubs(symbols: Sequence[str]) -> Iterator[str]:
    for number, symbol in enumerate(symbols):
        name = symbol.removesuffix("_")
        said = f"{name} is not among the sources: add its file, or name its library in the flags"
        lines = [f"SUBROUTINE S{number}()BIND(C,NAME='{symbol}')", f"STOP '{said}'", "END"]
        yield _text("pycond_absent", lines)
