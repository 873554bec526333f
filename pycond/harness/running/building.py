"""Finds a program's Fortran files, and builds them with the user's compiler."""

import os
import re
import shlex
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from pycond.core.errors import InputError
from pycond.harness.process import run
from pycond.harness.running.scopes import module_names
from pycond.harness.running.source import (
    ENCODING,
    Form,
    FortranStatement,
    included_names,
    read_statements,
)

FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".fpp")
SUFFIXES = (*FIXED_SUFFIXES, ".f90", ".f95", ".f03", ".f08", ".f18")

_COMPILERS = ("gfortran", "flang", "flang-new", "ifx")
_COMPILE_SECONDS = 1800
_MOST_MESSAGE_LINES = 30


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
class SourceFile:
    path: Path
    form: Form
    statements: list[FortranStatement] = field(default_factory=list)
    unreadable: str = ""


class Builder:
    """Builds one program in `folder`, and writes nothing beside the user's files.

    Each `compile` method that succeeds adds its objects to those that `link` joins. `said` is
    what the compiler printed last.
    """

    def __init__(self, folder: Path, flags: str | None) -> None:
        self._folder = folder
        self._compiler = find_compiler()
        given = _words(os.environ.get("FFLAGS", "") if flags is None else flags)
        self._flags = _anchored(given)
        self._run("--version")
        self.gnu = "GNU Fortran" in self.said
        self._lenient = ["-std=legacy", "-w"] if self.gnu else ["-w"]
        self._objects: list[str] = []

    def read(self, paths: Sequence[Path]) -> list[SourceFile]:
        """The files to compile, each module before its users."""
        return _in_order([self._read(path) for path in fortran_files(paths)])

    def compile(self, file: SourceFile) -> None:
        """The user's own file, as it stands."""
        if not self._compile(str(self._original(file)), self._options(file)):
            raise self._refusal(file.path)

    def compile_copy(self, file: SourceFile, text: str, flags: Sequence[str] = ()) -> bool:
        """A rewritten copy in place of the user's file, with more flags after the user's."""
        copy = self._folder / f"{len(self._objects)}.{'f' if file.form.fixed else 'f90'}"
        copy.write_bytes(text.encode(ENCODING))
        strict = r"-cpp|-std=f\d+|-pedantic.*"
        options = [flag for flag in self._options(file) if not re.fullmatch(strict, flag)]
        return self._compile(copy.name, [*options, *flags])

    def compile_own(self, sources: Mapping[str, str], flags: Sequence[str] = ()) -> bool:
        """Our own files, by name. Of the user's flags they get those that choose the processor."""
        machine = [flag for flag in self._flags if re.fullmatch(r"-m(32|64)|--target=.*", flag)]
        for name, text in sources.items():
            (self._folder / name).write_text(text, encoding="utf-8")
        if compiled := self._run("-c", *machine, *flags, *sources):
            self._objects += [str(Path(name).with_suffix(".o")) for name in sources]
        return compiled

    def link(self, paths: Sequence[Path]) -> Path:
        """The program. `paths` are what the user named, for a message."""
        program = "program.exe" if os.name == "nt" else "program"
        if not self._run("-o", program, *self._objects, *self._flags):
            raise InputError(_link_failure(self.said, paths))
        return self._folder / program

    def _options(self, file: SourceFile) -> list[str]:
        return ["-I.", f"-I{file.path.absolute().parent}", *self._lenient, *self._flags]

    def _compile(self, source: str, options: Sequence[str]) -> bool:
        made = f"{len(self._objects)}.o"
        if compiled := self._run("-c", *options, "-o", made, source):
            self._objects.append(made)
        return compiled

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
        self.said = said.decode(errors="replace") or failure or ""
        return failure is None

    def _search_path(self, path: Path) -> list[Path]:
        return [path.parent, *(Path(flag[2:]) for flag in self._flags if flag.startswith("-I"))]

    def _read(self, path: Path) -> SourceFile:
        file, text = SourceFile(path, _form(path, self._flags)), _text(path)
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

    def _original(self, file: SourceFile) -> Path:
        """The user's file, or a copy of it if compilers do not know its suffix."""
        if file.path.suffix.lower() not in (".f77", ".f18"):
            return file.path.absolute()
        copy = self._folder / (file.path.stem + (".f" if file.form.fixed else ".f90"))
        return Path(shutil.copyfile(file.path, copy))

    def _refusal(self, path: Path) -> InputError:
        said = self.said.replace(str(path.absolute()), str(path))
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


def _in_order(files: list[SourceFile]) -> list[SourceFile]:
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
