"""Runs a script or a function with its own modules instrumented. Installed ones are left alone."""

import builtins
import gc
import inspect
import json
import linecache
import os
import re
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import decode_source
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from pycond.core.errors import InputError
from pycond.harness.tracing.python.instrument import RECORDER, instrumented
from pycond.harness.tracing.python.recorder import Halt, Recorder
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import Mark

_PYCOND = Path(__file__).resolve().parents[3]
_STANDARD = Path(sysconfig.get_path("stdlib")).resolve()


def _is_own(file: str) -> bool:
    """Whether a file is the user's, and not part of Python or of an installed package."""
    path = Path(file).resolve()
    installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return not (installed or path.is_relative_to(_STANDARD) or path.is_relative_to(_PYCOND))


def _shown(path: str) -> str:
    if re.search(r"ipykernel_\d+|^<ipython-input", path):
        return "notebook cell"
    return os.path.relpath(path) if Path(path).is_relative_to(Path.cwd()) else path


class _Importer(MetaPathFinder):
    """Instruments the user's modules as they are imported, and writes no bytecode."""

    def __init__(self, outline: Outline, changed: Callable[[], object]) -> None:
        self._outline, self._changed = outline, changed
        self.imported: list[str] = []

    def code(self, text: str, path: str, shown: str = "") -> CodeType:
        code = instrumented(text, path, shown or _shown(path), self._outline)
        self._changed()
        return code

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = None if name in sys.builtin_module_names else PathFinder.find_spec(name, path)
        if not (spec and isinstance(spec.loader, SourceFileLoader) and _is_own(spec.loader.path)):
            return None
        file = spec.loader.path
        text = decode_source(Path(file).read_bytes())
        spec.loader.get_code = lambda _: self.code(text, file)  # type: ignore[assignment,method-assign]
        self.imported.append(name)
        return spec


def run_script() -> None:
    """The main program of the process that runs a script. Its arguments follow ours."""
    outline_file, script, *arguments = sys.argv[1:]
    outline = Outline.from_dict(json.loads(Path(outline_file).read_text(encoding="utf-8")))

    def save_outline() -> None:
        Path(outline_file).write_text(json.dumps(outline.to_dict()), encoding="utf-8")

    recorder = Recorder(
        open(os.environ["PYCOND_STREAM"], "wb"),  # noqa: SIM115, since atexit functions record too
        int(os.environ["PYCOND_LIMIT"]),
        stop_when_full=os.environ["PYCOND_STOP_WHEN_FULL"] == "1",
    )
    importer, path = _Importer(outline, save_outline), os.path.abspath(script)
    sys.argv, module = [script, *arguments], ModuleType("__main__")
    sys.path.insert(0, os.path.dirname(os.path.realpath(script)))
    sys.meta_path.insert(0, importer)
    sys.modules["__main__"], module.__file__ = module, path
    vars(builtins)[RECORDER] = recorder
    if hasattr(os, "register_at_fork"):  # a worker process must not write into our stream
        os.register_at_fork(before=recorder.flush, after_in_child=recorder.close)
    builtins.input = partial(_marked_input, recorder, builtins.input)
    try:
        exec(importer.code(decode_source(Path(path).read_bytes()), path, script), vars(module))
    except Halt:
        pass
    except SystemExit:
        recorder.mark(Mark.STOPPING)
        raise
    except Exception as error:
        print(_user_traceback(error), file=sys.stderr)
        sys.exit(1)
    finally:
        recorder.flush()


def _marked_input(recorder: Recorder, read: Callable[..., str], *prompt: object) -> str:
    recorder.mark(Mark.READING)
    return read(*prompt)


def _user_traceback(error: BaseException) -> str:
    told = traceback.TracebackException.from_exception(error)
    ours = str(Path(__file__).parent)
    compiling = isinstance(error, SyntaxError)
    told.stack[:] = [f for f in told.stack if not (compiling or f.filename.startswith(ours))]
    return "".join(told.format()).rstrip()


def run_function(function: Callable[[], object], recorder: Recorder, outline: Outline) -> str:
    """Call it in this process. Return its traceback if it raises, and otherwise ""."""
    inner = inspect.unwrap(getattr(function, "func", function))
    inner = getattr(inner, "__func__", inner)
    if not isinstance(inner, FunctionType) or not _source(inner.__code__.co_filename):
        raise InputError(f"cannot trace {function!r}: it is not a function with Python source")
    outline.program = fold(inner.__name__)
    importer = _Importer(outline, lambda: None)
    with _recording(recorder, importer), _swapped(_files_reached(inner), importer):
        try:
            with suppress(Halt):
                function()
        except SystemExit:
            recorder.mark(Mark.STOPPING)
        except Exception as error:
            return _user_traceback(error)
    return ""


def _source(file: str) -> str:
    linecache.checkcache(file)
    return "".join(linecache.getlines(file))


def _files_reached(function: FunctionType) -> set[str]:
    """Its own file, and each of the user's files that it can reach by name."""
    files, seen = {function.__code__.co_filename}, set()
    waiting: list[Any] = [function]
    while waiting:
        item = waiting.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, FunctionType):
            file, members = item.__code__.co_filename, [*item.__globals__.values()]
            for cell in item.__closure__ or ():
                with suppress(ValueError):
                    members.append(cell.cell_contents)
        elif isinstance(item, ModuleType):
            file, members = vars(item).get("__file__") or "", [*vars(item).values()]
        else:
            owner = item if isinstance(item, type) else type(item)
            waiting += [m for m in vars(owner).values() if isinstance(m, FunctionType)]
            continue
        if file in files or (file and _is_own(file) and _source(file)):
            files.add(file)
            waiting += members
    return files


@contextmanager
def _recording(recorder: Recorder, importer: _Importer) -> Iterator[None]:
    vars(builtins)[RECORDER] = recorder
    sys.meta_path.insert(0, importer)
    try:
        yield
    finally:
        recorder.close()  # it stays a builtin, since a closure made in the call may live on
        sys.meta_path.remove(importer)
        for name in importer.imported:
            sys.modules.pop(name, None)


@contextmanager
def _swapped(files: set[str], importer: _Importer) -> Iterator[None]:
    """Give every function of these files its recording code, for a while."""
    codes: dict[tuple[str, str, int], list[CodeType]] = {}
    for file in sorted(files):
        with suppress(SyntaxError):  # a notebook's cell may hold more than Python
            for code in _nested(importer.code(_source(file), file)):
                codes.setdefault(_place(code), []).append(code)
    functions = (item for item in gc.get_objects() if type(item) is FunctionType)
    # Two lambdas on one line cannot be told apart.
    originals = {f: f.__code__ for f in functions if len(codes.get(_place(f.__code__), ())) == 1}
    try:
        for function, code in originals.items():
            with suppress(ValueError):  # the file has changed since it was imported
                function.__code__ = codes[_place(code)][0]
        yield
    finally:
        for function, code in originals.items():
            function.__code__ = code


def _place(code: CodeType) -> tuple[str, str, int]:
    return code.co_filename, code.co_name, code.co_firstlineno


def _nested(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)
