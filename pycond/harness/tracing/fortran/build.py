"""Finds a program's Fortran files, and builds their recording copies with the user's compiler."""

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from pycond.core.errors import InputError
from pycond.harness.process import run
from pycond.harness.tracing.fortran.instrument import UNTRACED, instrument, place_of
from pycond.harness.tracing.fortran.runtime import REAL_KINDS, runtime_sources
from pycond.harness.tracing.fortran.scopes import Scope, module_names, place
from pycond.harness.tracing.fortran.source import (
    ENCODING,
    Form,
    FortranStatement,
    included_names,
    read_statements,
)
from pycond.harness.tracing.sites import Outline

FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp")
SUFFIXES = (*FIXED_SUFFIXES, ".f90", ".f95", ".f03", ".f08", ".f18")

_COMPILERS = ("gfortran", "flang", "flang-new", "ifx")
_COMPILE_SECONDS = 1800
_MOST_RETRIES = 6
_MOST_MESSAGE_LINES = 30
_PLACE = re.compile(r"([^\s/\\:][^/\\:\n]*?)(?::(\d+):\d+|\((\d+)\)):")


def fortran_files(paths: Sequence[Path]) -> list[Path]:
    """The files to compile. In a folder, those that others include are left out."""
    found = []
    for path in paths:
        if not path.is_dir():
            found.append(path)
            continue
        files = sorted(file for file in path.iterdir() if file.suffix.lower() in SUFFIXES)
        if not files:
            raise InputError(f"{path} holds no Fortran file ({', '.join(SUFFIXES)})")
        included = {name for file in files for name in included_names(_text(file))}
        found += [file for file in files if file.name not in included]
    return list(dict.fromkeys(found))


def _text(path: Path) -> str:
    try:
        return path.read_bytes().decode(ENCODING)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def _words(text: str) -> list[str]:
    try:
        return shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
    except ValueError as error:
        raise InputError(f"cannot split {text!r} into words: {error}") from None


def find_compiler() -> list[str]:
    named = os.environ.get("FC", "").strip()
    if named:
        command = [named] if shutil.which(named) else _words(named)
        if found := shutil.which(command[0]):
            return [os.path.abspath(found), *command[1:]]
        raise InputError(f"FC names the Fortran compiler {command[0]!r}, which was not found")
    if found := next(filter(None, map(shutil.which, _COMPILERS)), None):
        return [os.path.abspath(found)]
    raise InputError(
        "no Fortran compiler was found: install gfortran, or name your compiler in FC. "
        "Python scripts and saved traces need none."
    )


@dataclass
class _File:
    path: Path
    form: Form
    statements: list[FortranStatement] = field(default_factory=list)
    unreadable: str = ""


class Builder:
    """Builds in `folder`, and writes nothing beside the user's files."""

    def __init__(self, folder: Path, outline: Outline, flags: str | None) -> None:
        self._folder, self._outline = folder, outline
        self._compiler = find_compiler()
        given = _words(os.environ.get("FFLAGS", "") if flags is None else flags)
        self._flags = _anchored(given)
        self._run("--version")
        self._gnu = "GNU Fortran" in self._said
        self._lenient = ["-std=legacy", "-w"] if self._gnu else ["-w"]
        self._modules: dict[str, Scope] = {}

    def build(self, paths: Sequence[Path]) -> Path:
        """The recording program. Its sites are added to the outline."""
        files = _in_order([self._read(path) for path in fortran_files(paths)])
        objects = self._runtime()
        for number, file in enumerate(files):
            objects.append(f"{number}.o")
            self._compile(file, str(number))
        program = "program.exe" if os.name == "nt" else "program"
        if not self._run("-o", program, *objects, *self._flags):
            raise InputError(_link_failure(self._said, paths))
        return self._folder / program

    def _run(self, *arguments: str) -> bool:
        nothing, out, errors = (self._folder / name for name in ("nothing", "out", "errors"))
        nothing.touch()
        command = [*self._compiler, *arguments]
        failure = run(
            command,
            stdin=nothing,
            stdout=out,
            stderr=errors,
            timeout=_COMPILE_SECONDS,
            cwd=self._folder,
        ).reason
        said = out.read_bytes() + errors.read_bytes()
        self._said = said.decode(errors="replace") or failure or ""
        return failure is None

    def _runtime(self) -> list[str]:
        # The user's flags could change its kinds, so it gets only those that choose the processor.
        machine = [flag for flag in self._flags if re.fullmatch(r"-m(32|64)|--target=.*", flag)]
        for kinds in REAL_KINDS:
            sources = runtime_sources(kinds)
            for name, text in sources.items():
                (self._folder / name).write_text(text, encoding="utf-8")
            if self._run("-c", *machine, *sources):
                return [str(Path(name).with_suffix(".o")) for name in sources]
        raise InputError(f"{self._compiler[0]} cannot compile Fortran 2008:\n{_brief(self._said)}")

    def _search_path(self, path: Path) -> list[Path]:
        return [path.parent, *(Path(flag[2:]) for flag in self._flags if flag.startswith("-I"))]

    def _read(self, path: Path) -> _File:
        file, text = _File(path, _form(path, self._flags)), _text(path)
        if path.suffix[1:].isupper() or path.suffix == ".fpp" or "-cpp" in self._flags:
            form = "-ffixed-form" if file.form.fixed else "-ffree-form"
            source = str(self._original(file))
            if not self._run("-E", "-cpp", form, *self._flags, source, "-o", "expanded"):
                raise self._refusal(path)
            text = _text(self._folder / "expanded")
            text = text.replace(
                f'"{source}"'.encode().decode(ENCODING), f'"{path}"'.encode().decode(ENCODING)
            )
        try:
            file.statements = list(
                read_statements(text, str(path), file.form, self._search_path(path))
            )
        except InputError as error:
            file.unreadable = str(error)
        return file

    def _original(self, file: _File) -> Path:
        """The user's file, or a copy of it if compilers do not know its suffix."""
        if file.path.suffix.lower() not in (".f77", ".f18"):
            return file.path.absolute()
        copy = self._folder / (file.path.stem + (".f" if file.form.fixed else ".f90"))
        return Path(shutil.copyfile(file.path, copy))

    def _compile(self, file: _File, stem: str) -> None:
        """Where the compiler refuses a recording statement, hold back there and try again."""
        include = f"-I{file.path.absolute().parent}"
        options = ["-c", "-I.", include, *self._lenient, *self._flags, "-o", f"{stem}.o"]
        quiet = [flag for flag in options if not re.fullmatch(r"-cpp|-std=f\d+|-pedantic.*", flag)]
        copy = self._folder / (stem + (".f" if file.form.fixed else ".f90"))
        placed = list(place(file.statements, self._modules))
        places = {place_of(statement) for statement in file.statements}
        setbacks: dict[tuple[str, int], int] = {}
        told = len(self._outline.untraced)
        for attempt in range(0 if file.unreadable else _MOST_RETRIES):
            copy.write_bytes(
                instrument(placed, file.form, self._outline, setbacks).encode(ENCODING)
            )
            if self._run(*quiet, copy.name):
                return
            del self._outline.untraced[told:]
            named = {(name, int(a or b)) for name, a, b in _PLACE.findall(self._said)} & places
            if not attempt and not self._run(*options, str(self._original(file))):
                raise self._refusal(file.path)
            if all(setbacks.get(where) == UNTRACED for where in named):
                break
            setbacks |= {where: min(setbacks.get(where, 0) + 1, UNTRACED) for where in named}
        if not self._run(*options, str(self._original(file))):
            raise self._refusal(file.path)
        why = file.unreadable or "the compiler refused its recording copy"
        self._outline.untraced.append(f"{file.path}: {why}")

    def _refusal(self, path: Path) -> InputError:
        said = self._said.replace(str(path.absolute()), str(path))
        return InputError(f"{path} does not compile:\n{_brief(said)}")


def _anchored(flags: list[str]) -> list[str]:
    """The compiler runs in another folder, so the paths among the flags are made absolute."""
    anchored: list[str] = []
    for flag in flags:
        if anchored and anchored[-1] in ("-I", "-L"):
            flag = anchored.pop() + flag
        if flag[:2] in ("-I", "-L") and flag[2:]:
            flag = flag[:2] + os.path.abspath(flag[2:])
        elif not flag.startswith("-") and os.path.isfile(flag):
            flag = os.path.abspath(flag)
        anchored.append(flag)
    return anchored


def _form(path: Path, flags: Sequence[str]) -> Form:
    form = Form(path.suffix.lower() in FIXED_SUFFIXES, debug_lines="-fd-lines-as-code" in flags)
    for flag in flags:
        if flag in ("-ffree-form", "-free", "-ffixed-form", "-fixed"):
            form = form._replace(fixed="fixed" in flag)
        elif length := re.fullmatch(r"-ffixed-line-length[-=](\d+|none)", flag):
            form = form._replace(width=None if length[1] in ("none", "0") else int(length[1]))
        elif flag in ("-132", "-extend-source"):
            form = form._replace(width=132)
    return form


def _in_order(files: list[_File]) -> list[_File]:
    """Each module before its users."""
    names = [module_names(file.statements) for file in files]
    needs = {
        number: [
            other for other, (defined, _) in enumerate(names) if other != number and defined & used
        ]
        for number, (_, used) in enumerate(names)
    }
    try:
        return [files[number] for number in TopologicalSorter(needs).static_order()]
    except CycleError:
        return files


def _brief(said: str) -> str:
    lines = [line for line in said.splitlines() if line.strip()][:_MOST_MESSAGE_LINES]
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def _link_failure(said: str, paths: Sequence[Path]) -> str:
    program = ", ".join(map(str, paths))
    missing = re.findall(r"undefined (?:reference to|symbol:) [`']?(\w+?)_?\b", said)
    if "main" in missing:
        return f"{program} has no main program: add one that calls the routines to be traced"
    if missing:
        return (
            f"{program} calls routines that it does not hold: {', '.join(sorted(set(missing)))}. "
            "Give the folder with all its files, or name a library in FFLAGS."
        )
    if re.search(r"(multiple definition of|duplicate symbol:?) [`']?_?main\b", said):
        return f"{program} has more than one main program: name the files of just one"
    return f"{program} does not link:\n{_brief(said)}"
