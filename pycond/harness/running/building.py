"""Builds a program's files with the user's compiler."""

import os
import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from pycond.core.errors import InputError
from pycond.harness.process import run
from pycond.harness.running import tree
from pycond.harness.running.compiler import SUFFIXES as SUFFIXES
from pycond.harness.running.compiler import (
    anchored,
    find_c_compiler,
    form_of,
    is_preprocessed,
    words,
)
from pycond.harness.running.compiler import find_compiler as find_compiler
from pycond.harness.running.failures import brief, link_failure, printable
from pycond.harness.running.scopes import module_names, place
from pycond.harness.running.source import (
    ENCODING,
    Form,
    FortranStatement,
    line_marker,
    mended,
    read_statements,
    write_statement,
)
from pycond.harness.running.vax import vax_advice

_COMPILE_SECONDS = 1800
_KNOWN_SUFFIX = re.compile(r"\.(f|for|fpp|f90|f95|f03|f08|F|FOR|FPP|F90|F95|F03|F08)")
_OPENMP = {"-fopenmp", "-qopenmp", "-mp"}
# With OpenMP, a line that starts with !$ is code. By whether the form is fixed.
_CONDITIONAL = {
    True: re.compile(r"(?m)^()[!Cc*]\$(?=[ \d]{3}|\t)"),
    False: re.compile(r"(?m)^([ \t]*)!\$(?=[ \t&])"),
}
_MACHINE_FLAG = re.compile(r"-m(32|64)|--target=.*|-fPIC")
_C_FLAG = re.compile(r"-[IDUO].*|-m(?!module|llvm|mlir).+|--target=.*|-f(PIC|fast-math|fp-contr.*)")

# What our own sources compile to, which is the same for every program of this process.
_own_files: dict[tuple[str, ...], dict[str, bytes]] = {}


@dataclass
class SourceFile:
    path: Path
    form: Form
    statements: list[FortranStatement] = field(default_factory=list)
    unreadable: str = ""
    folders: tuple[Path, ...] = ()  # where else in its tree its included files lie
    edited: bool = False  # whether its statements are to be compiled in place of its text


class Builder:
    """Builds one program in `folder`, and writes nothing beside the user's files.

    Each `compile` method that succeeds adds its objects to those that `link` joins. `said` is
    what the compiler printed last. What one builder has read, any other can compile.
    """

    def __init__(self, folder: Path, flags: str | None) -> None:
        self._folder = folder
        self._compiler = find_compiler()
        self._flags = anchored(words(os.environ.get("FFLAGS", "") if flags is None else flags))
        self._here = Path.cwd()
        self._run("--version")
        self.gnu = "GNU Fortran" in self.said
        self._flang = "flang" in self.said
        self._objects: list[str] = []
        self._origins: dict[str, Path] = {}

    def read(self, paths: Sequence[Path]) -> list[SourceFile]:
        """The Fortran files to compile, each module before its users."""
        found = tree.fortran_files(paths, self._flag_folders())
        files = [(self._read(item), item.nested) for item in found]
        # A subfolder often holds old versions, or test programs.
        any_nested = any(nested for _, nested in files)
        taken = {n for file, nested in files if any_nested and not nested for n in _units(file)}
        kept = [file for file, nested in files if not (nested and taken & _units(file))]
        return _in_order(kept)

    def compile(self, file: SourceFile) -> None:
        """The user's own file, as it stands."""
        if file.edited:
            text = "".join(write_statement(s, s.label, s.code, file.form) for s in file.statements)
            if self.compile_copy(file, text):
                return
            raise self._refusal(file, str(file.path.absolute()))
        source = self._original(file)
        if not self._compile(file, source, self._options(file)):
            raise self._refusal(file, source)

    def compile_copy(self, file: SourceFile, text: str, flags: Sequence[str] = ()) -> bool:
        """A rewritten copy in place of the user's file, with more flags after the user's."""
        copy = self._folder / f"{len(self._objects)}.{'f' if file.form.fixed else 'f90'}"
        if self._flang:  # which allows no line marker within a statement
            text = re.sub(r'(?m)^# \d+ ".*"\n(?=(?: {5})?&)', "", text)
        copy.write_bytes(text.encode(ENCODING))
        strict = r"-cpp|-std=f\d+|-pedantic.*"
        options = [flag for flag in self._options(file) if not re.fullmatch(strict, flag)]
        return self._compile(file, copy.name, [*options, *flags])

    def compile_own(self, sources: Mapping[str, str], flags: Sequence[str] = ()) -> bool:
        """Our own files, by name. Of the user's flags they get those that choose the processor."""
        options = (*filter(_MACHINE_FLAG.fullmatch, self._flags), *flags)
        objects = [str(Path(name).with_suffix(".o")) for name in sources]
        key = *self._compiler, *options, *sources, *sources.values()
        if key not in _own_files:
            for name, text in sources.items():
                (self._folder / name).write_text(text, encoding="utf-8")
            if not self._run("-c", *options, *sources):
                return False
            made = [*(self._folder / name for name in objects), *self._folder.glob("pycond_*.mod")]
            _own_files[key] = {path.name: path.read_bytes() for path in made}
        for name, data in _own_files[key].items():
            if name in objects or not (self._folder / name).exists():
                (self._folder / name).write_bytes(data)
        self._objects += objects
        return True

    def link(self, paths: Sequence[Path], flags: Sequence[str] = ()) -> Path:
        """The program, with the C files among `paths`, which are what the user named."""
        program = "program.exe" if os.name == "nt" else "program"
        from_c, refused = self._compile_c(paths)
        if not self._run("-o", program, *self._objects, *from_c, *self._flags, *flags):
            failure = link_failure(self.said, paths, self._origins)
            raise InputError(printable("\n".join([failure, *refused[:1]])))
        return self._folder / program

    def _compile_c(self, paths: Sequence[Path]) -> tuple[list[str], list[str]]:
        """What to link, and why any C file is not part of it.

        A folder may hold C that the program never calls, such as a port or a wrapper for another
        language. So its files go into an archive, from which the linker takes what it needs.
        """
        files = tree.c_files(paths)
        if not files:
            return [], []
        compiler = find_c_compiler()
        if not compiler:
            return [], [f"{files[0]} needs a C compiler: install gcc, or name yours in CC"]
        options = [
            *filter(_C_FLAG.fullmatch, self._flags),
            *anchored(words(os.environ.get("CFLAGS", ""))),
            *(f"-idirafter{folder.absolute()}" for folder in tree.header_folders(paths)),
        ]
        named: list[str] = []
        found: list[str] = []
        refused = []
        for number, file in enumerate(files):
            made, source = f"c{number}.o", str(file.absolute())
            no_main = [] if file in paths else [f"-Dmain=pycond_main_{number}"]
            if self._run("-c", "-w", *options, *no_main, "-o", made, source, tool=compiler):
                (named if file in paths else found).append(made)
            else:
                refused.append(f"{file} does not compile:\n{brief(self.said)}")
        archiver = shutil.which("ar")
        if found and archiver and self._run("rcs", "c.a", *found, tool=[archiver]):
            found = ["c.a"]
        return [*named, *found], refused

    def _flag_folders(self) -> list[Path]:
        return [Path(flag[2:]) for flag in self._flags if flag.startswith("-I")]

    def _search_path(self, file: SourceFile) -> list[Path]:
        return [file.path.parent, *self._flag_folders(), *file.folders]

    def _options(self, file: SourceFile) -> list[str]:
        """Modules are sought among those just built, and last in the user's current folder."""
        last = [f"-I{folder.absolute()}" for folder in (*file.folders, self._here)]
        return ["-I.", f"-I{file.path.absolute().parent}", "-w", *self._flags, *last]

    def _compile(self, file: SourceFile, source: str, options: Sequence[str]) -> bool:
        made = f"{len(self._objects)}.o"
        arguments = ("-c", *options, "-o", made, source)
        # -std=legacy also changes how a program reads its input, so it is only a last resort.
        if compiled := self._run(*arguments) or (self.gnu and self._run("-std=legacy", *arguments)):
            self._objects.append(made)
            self._origins[made] = file.path
        return compiled

    def _run(self, *arguments: str, tool: Sequence[str] = ()) -> bool:
        nothing, out, errors = (self._folder / f"compiler.{end}" for end in ("in", "out", "err"))
        nothing.touch()
        failure = run(
            [*(tool or self._compiler), *arguments],
            stdin=nothing,
            stdout=out,
            stderr=errors,
            timeout=_COMPILE_SECONDS,
            cwd=self._folder,
            env=os.environ | {"TMPDIR": str(self._folder.absolute())},  # in case it is killed
        ).reason
        said = out.read_bytes() + errors.read_bytes()
        self.said = said.decode(errors="replace") or failure or ""
        return failure is None

    def _read(self, found: tree.Found) -> SourceFile:
        path, flags = found.path, [*self._compiler[1:], *self._flags]
        file = SourceFile(path, form_of(path, flags), folders=found.folders)
        text, form = tree.text_of(path), file.form
        if is_preprocessed(path, flags):
            # flang lays the lines out anew, 72 columns wide.
            text, form = self._expanded(file), form._replace(width=72) if self._flang else form
        if not _OPENMP.isdisjoint(flags):
            text = _CONDITIONAL[form.fixed].sub(r"\1  ", text)
        try:
            file.statements = list(read_statements(text, str(path), form, self._search_path(file)))
        except InputError as error:
            file.unreadable = str(error)
        return file

    def _expanded(self, file: SourceFile) -> str:
        """The text after the preprocessor, with its files named as the user would name them."""
        source = self._original(file, only_directives=not self._flang)
        form = "-ffixed-form" if file.form.fixed else "-ffree-form"
        if not self._run("-E", "-cpp", form, *self._options(file), source, "-o", "expanded"):
            raise self._refusal(file, source)
        text = tree.text_of(self._folder / "expanded")
        text = re.sub(r'(?m)^#line (".*") (\d+)$', r"# \2 \1", text)  # flang's order
        whole, given = (
            os.fsencode(os.path.join(folder, "")).decode(ENCODING)
            for folder in (file.path.absolute().parent, os.path.dirname(file.path))
        )
        marker = re.compile(rf'^(#(?:line)? \d+ ")(?:\./)?{re.escape(whole)}', re.MULTILINE)
        return marker.sub(lambda found: found[1] + given, text)

    def _original(self, file: SourceFile, *, only_directives: bool = False) -> str:
        """The user's file, or a copy if a compiler would not know its suffix or its bytes.

        With `only_directives`, INCLUDE lines are left for the statement reader to follow.
        """
        suffix = file.path.suffix
        if _KNOWN_SUFFIX.fullmatch(suffix) and not self._needs_mending(file, file.path, set()):
            return str(file.path.absolute())
        suffix = ".f" if file.form.fixed else ".f90"
        suffix = suffix.upper() if is_preprocessed(file.path, []) else suffix
        return self._mended_copy(file, file.path, suffix, {}, "#" if only_directives else "")

    def _needs_mending(self, file: SourceFile, path: Path, seen: set[Path]) -> bool:
        seen.add(path.resolve())
        text = tree.text_of(path)
        lines = filter(None, map(tree.inclusion, text.split("\n")))
        included = filter(None, (tree.locate(x, path, self._search_path(file)) for x in lines))
        return mended(text) != text.replace("\r\n", "\n") or any(
            self._needs_mending(file, other, seen)
            for other in included
            if other.resolve() not in seen
        )

    def _mended_copy(
        self, file: SourceFile, path: Path, suffix: str, copies: dict[Path, str], lead: str
    ) -> str:
        """The name of a copy of `path`, which includes copies of the files that `path` includes."""
        if path.resolve() not in copies:
            name = copies[path.resolve()] = f"pycond{len(copies)}{suffix}"
            lines = mended(tree.text_of(path)).split("\n")
            for number, line in enumerate(map(tree.inclusion, lines)):
                other = line and tree.locate(line, path, self._search_path(file))
                if line and other and line.string.lstrip().startswith(lead):
                    copy = self._mended_copy(file, other, ".inc", copies, lead)
                    lines[number] = line.string[: line.start(2)] + copy + line.string[line.end(2)]
            text = line_marker(str(path.absolute()), 1) + "\n".join(lines)
            (self._folder / name).write_bytes(text.encode(ENCODING))
        return copies[path.resolve()]

    def _refusal(self, file: SourceFile, source: str) -> InputError:
        said = self.said.replace(str(file.path.absolute()), str(file.path))
        said = said if os.path.isabs(source) else said.replace(source, str(file.path))
        lines = [f"{file.path} does not compile:", brief(said)]
        if advice := vax_advice(file.statements, gnu=self.gnu, dec="-fdec" in self._flags):
            compiler = "gfortran" if self.gnu else "this compiler"
            lines += [f"It uses VAX extensions that {compiler} lacks:", *advice]
        return InputError(printable("\n".join(lines)))


def _units(file: SourceFile) -> set[str]:
    """The names that a file gives to the linker. That of a main program is empty."""
    scopes = {item.scope for item in place(file.statements, {}) if not item.scope.host}
    return {"" if scope.kind == "PROGRAM" else scope.name.upper() or scope.kind for scope in scopes}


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
