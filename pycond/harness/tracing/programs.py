"""The kinds of side: Fortran files, a Python script, a function, or a trace that exists already."""

import json
import os
import sys
import warnings
import zipfile
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import count
from os import PathLike
from pathlib import Path

from pycond.core.errors import InputError
from pycond.files.text import FilePath
from pycond.harness.running.building import SUFFIXES, Builder, SourceFile
from pycond.harness.running.scratch import Scratch
from pycond.harness.running.tree import C_SUFFIX
from pycond.harness.tracing.fortran.build import PROMOTION, compile_recording
from pycond.harness.tracing.functions import call, source_texts
from pycond.harness.tracing.labelled.checkpoints import Checkpoints
from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.libraries import FROM_PYTHON
from pycond.harness.tracing.recording import Recording, from_labels, load
from pycond.harness.tracing.runs import Run, Settings, in_own_folder, recording_of, run_command
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import Depth

Side = FilePath | Sequence[FilePath] | Callable[[], object] | Recording | Trace | Checkpoints

_PACKAGE_FOLDER = str(Path(__file__).resolve().parents[3])
_RUN_SCRIPT = (
    "import sys; loaded = set(sys.modules); sys.path.append(sys.argv.pop(1)); "
    "from pycond.harness.tracing.python.session import run_script; sys.path.pop(); "
    "run_script(loaded)"
)
_MOST_SCRIPTS, _MOST_SCRIPT_BYTES = 300, 2**20


class Program:
    """One side. It runs in `scratch` once that is set, and until then in place."""

    runs_plainly = True  # whether it can run unrecorded, and so as often as need be

    def __init__(self, paths: Sequence[Path], folder: Path, settings: Settings) -> None:
        self.paths, self.name = paths, ", ".join(map(str, paths))
        self.scratch: Scratch | None = None
        self._folder, self._settings, self._numbers = folder, settings, count()

    def run(self) -> Run:
        raise NotImplementedError

    def record(self, depth: Depth) -> tuple[Recording, Run]:
        raise NotImplementedError

    def prepare(self) -> list[Callable[[], object]]:
        """Work that can be done at the same time as other work, before any run."""
        return []

    def refuse_unreadable(self) -> None:
        pass

    def promoted(self) -> "Program | None":
        """The same program with double precision for single, if it can be had."""
        return None

    def texts(self) -> list[str]:
        """Its source, in which to look for paths that lead out of the working folder."""
        return []

    def _new_folder(self) -> Path:
        folder = self._folder / str(next(self._numbers))
        folder.mkdir(parents=True)
        return folder

    def _new_outline(self, language: str) -> Outline:
        return Outline(language, only=[fold(name) for name in self._settings.only])

    def _execute(self, command: Sequence[str], folder: Path, environment: Mapping[str, str]) -> Run:
        return run_command(command, folder, self._settings, self.scratch, environment)


class FortranProgram(Program):
    """Built twice, each when first needed: from the user's files, and from recording copies."""

    def __init__(
        self, paths: Sequence[Path], folder: Path, settings: Settings, flags: str | None
    ) -> None:
        super().__init__(paths, folder, settings)
        self._flags = os.environ.get("FFLAGS", "") if flags is None else flags
        self._builder = Builder(self._new_folder(), self._flags)
        self._plain: Path | None = None
        self._recording: tuple[Path, Outline] | None = None

    @cached_property
    def _files(self) -> list[SourceFile]:
        return self._builder.read(self.paths)

    def texts(self) -> list[str]:
        return [each.code for file in self._files for each in file.statements if "#" in each.masked]

    def prepare(self) -> list[Callable[[], object]]:
        return [self._build_plain, self._build_recording]

    def run(self) -> Run:
        return self._execute([str(self._build_plain())], self._new_folder(), {})

    def record(self, depth: Depth) -> tuple[Recording, Run]:
        (program, outline), folder = self._build_recording(), self._new_folder()
        run = self._execute([str(program)], folder, depth.environment(folder / "stream"))
        return recording_of(self.name, run, outline, depth), run

    def promoted(self) -> "FortranProgram":
        flags = f"{self._flags} {PROMOTION[self._builder.gnu]}"
        twin = FortranProgram(self.paths, self._new_folder(), self._settings, flags)
        twin.scratch, twin._files = self.scratch, self._files
        return twin

    def _build_plain(self) -> Path:
        if not self._plain:
            for file in self._files:
                self._builder.compile(file)
            self._plain = self._builder.link(self.paths)
        return self._plain

    def _build_recording(self) -> tuple[Path, Outline]:
        if not self._recording:
            builder, outline = (
                Builder(self._new_folder(), self._flags),
                self._new_outline("Fortran"),
            )
            compile_recording(builder, self._files, outline, self._flags)
            self._recording = builder.link(self.paths), outline
        return self._recording


class Script(Program):
    def texts(self) -> list[str]:
        near = sorted(self.paths[0].parent.glob("*.py"))[:_MOST_SCRIPTS]
        small = (
            path for path in near if path.is_file() and path.stat().st_size < _MOST_SCRIPT_BYTES
        )
        return [self._path(), *(path.read_text(errors="replace") for path in small)]

    def refuse_unreadable(self) -> None:
        try:
            with warnings.catch_warnings(action="ignore"):
                compile(self.paths[0].read_bytes(), self.name, "exec", dont_inherit=True)
        except (SyntaxError, ValueError) as error:
            raise InputError(f"{self.name} is not valid Python: {error}") from None

    def run(self) -> Run:
        return self._execute([sys.executable, self._path()], self._new_folder(), {})

    def record(self, depth: Depth) -> tuple[Recording, Run]:
        folder = self._new_folder()
        told = folder / "outline.json"
        told.write_text(json.dumps(self._new_outline("Python").to_dict()), encoding="utf-8")
        command = [
            sys.executable,
            "-P",
            "-c",
            _RUN_SCRIPT,
            _PACKAGE_FOLDER,
            str(told),
            self._path(),
        ]
        settings = depth.environment(folder / "stream") | {"NUMBA_DISABLE_JIT": "1"}
        run = self._execute(command, folder, settings)
        outline = Outline.from_dict(json.loads(told.read_text(encoding="utf-8")))
        return recording_of(self.name, run, in_own_folder(outline, self.scratch), depth), run

    def _path(self) -> str:
        """One that leads to the script's copy, so that what it writes beside itself goes there."""
        path = self.paths[0]
        if path.is_relative_to(Path.cwd()):
            return os.path.relpath(path)
        elsewhere = self.scratch and path.is_absolute() and self.scratch.place_of(path)
        return str(elsewhere if elsewhere and elsewhere.exists() else path)


class Function(Program):
    """It runs once, recorded, since it may change what a second call would find."""

    runs_plainly = False

    def __init__(self, function: Callable[[], object], folder: Path, settings: Settings) -> None:
        super().__init__([], folder, settings)
        self._function, self._promoted, self._calls_fortran = function, False, False
        self.name = getattr(getattr(function, "func", function), "__name__", "function") + "()"

    def texts(self) -> list[str]:
        return source_texts(self._function)

    def record(self, depth: Depth) -> tuple[Recording, Run]:
        outline, folder = self._new_outline("Python"), self._new_folder()
        run = call(
            self._function, folder, outline, depth, self._settings, self.scratch, self._promoted
        )
        self._calls_fortran = outline.language == FROM_PYTHON
        return recording_of(self.name, run, outline, depth), run

    def promoted(self) -> "Function | None":
        twin = Function(self._function, self._new_folder(), self._settings)
        twin.scratch, twin._promoted = self.scratch, True
        return twin if self._calls_fortran else None


class Saved(Program):
    runs_plainly = False

    def __init__(self, recording: Recording, folder: Path, settings: Settings) -> None:
        super().__init__([], folder, settings)
        self.recording, self.name = recording, recording.name


def program_of(side: Side, folder: Path, settings: Settings, flags: str | None) -> Program:
    """`folder` is for whatever the side builds and records."""
    if isinstance(side, Trace):
        side = from_labels(side, "the labelled trace")
    elif isinstance(side, Checkpoints):
        side = from_labels(side.to_trace(), "the checkpoints", side._sources)
    if isinstance(side, Recording):
        return Saved(side, folder, settings)
    if callable(side):
        return Function(side, folder, settings)
    paths = [Path(path) for path in ([side] if isinstance(side, str | PathLike) else side)]
    for path in paths:
        if not os.path.exists(path):
            raise InputError(f"cannot read {path}: there is no such file or folder")
        if not (path.is_file() or path.is_dir()):
            raise InputError(f"{path} is a pipe or a device: a side must be a file or a folder")
    if paths and all(p.is_dir() or p.suffix.lower() in (*SUFFIXES, C_SUFFIX) for p in paths):
        return FortranProgram(paths, folder, settings, flags)
    if len(paths) != 1:
        raise InputError("give one Python script, or any number of Fortran files and folders")
    if paths[0].suffix.lower() == ".py":
        return Script(paths, folder, settings)
    if zipfile.is_zipfile(paths[0]):
        return Saved(load(paths[0]), folder, settings)
    raise InputError(
        f"{paths[0]} is not a Fortran file ({', '.join(SUFFIXES)}), a Python script (.py) "
        "or an undamaged trace"
    )
