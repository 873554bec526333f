"""Runs a script or a function with its own modules instrumented. Installed ones are left alone."""

import atexit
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
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import decode_source
from itertools import pairwise
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import IO, Any

from pycond.core.errors import InputError
from pycond.harness.tracing.python.instrument import instrumented
from pycond.harness.tracing.python.recorder import Recorder
from pycond.harness.tracing.python.writer import Halt, Writer
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import Depth, Mark

_PYCOND = Path(__file__).resolve().parents[3]
_STANDARD = Path(sysconfig.get_path("stdlib")).resolve()


def _is_own(file: str) -> bool:
    """Whether a file is the user's, and not part of Python or of an installed package."""
    path = Path(file).resolve()
    installed = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return not (installed or path.is_relative_to(_STANDARD) or path.is_relative_to(_PYCOND))


class Session(MetaPathFinder):
    """Instruments the user's modules as they are imported, and writes no bytecode.

    `changed` is called whenever the outline has grown.
    """

    def __init__(
        self,
        stream: IO[bytes],
        depth: Depth,
        outline: Outline,
        seconds: float = float("inf"),
        changed: Callable[[], object] = lambda: None,
    ) -> None:
        self.writer = Writer(stream, depth, seconds, self._name_unseen)
        self.imported: list[str] = []
        self._recorder, self._outline, self._changed = Recorder(self.writer), outline, changed
        self._unseen: set[str] = set()
        self._here = Path.cwd()

    def code(self, text: str, path: str, shown: str = "") -> CodeType:
        code = instrumented(text, path, shown or self.shown(path), self._outline, self._recorder)
        self._changed()
        return code

    def shown(self, path: str) -> str:
        if re.search(r"ipykernel_\d+|^<ipython-input", path):
            return "notebook cell"
        inside = [
            folder for folder in (self._here, Path.cwd()) if Path(path).is_relative_to(folder)
        ]
        return os.path.relpath(path, inside[0]) if inside else path

    def _name_unseen(self, number: int, name: str) -> None:
        if name not in self._unseen:
            self._unseen.add(name)
            site = self._outline.sites[number]
            self._outline.untraced.append(f"{site.file}:{site.line}: values of the type {name}")
            self._changed()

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


def run_script(loaded: set[str]) -> None:
    """The main program of the process that runs a script. Its arguments follow ours.

    `loaded` are the modules that Python itself starts with.
    """
    outline_file, script, *arguments = sys.argv[1:]
    outline = Outline.from_dict(json.loads(Path(outline_file).read_text(encoding="utf-8")))
    own_process = os.getpid()

    def save_outline() -> None:
        if os.getpid() == own_process:
            Path(outline_file).write_text(json.dumps(outline.to_dict()), encoding="utf-8")

    stream = open(os.environ.pop("PYCOND_STREAM"), "wb")  # noqa: SIM115
    depth = Depth(*(int(os.environ.pop(f"PYCOND_{name.upper()}")) for name in Depth._fields))
    session, path = Session(stream, depth, outline, changed=save_outline), os.path.abspath(script)
    sys.argv, module = [script, *arguments], ModuleType("__main__")
    sys.path.insert(0, os.path.dirname(os.path.realpath(script)))
    _forget_shadowed(loaded, sys.path[0])
    sys.meta_path.insert(0, session)
    sys.modules["__main__"], module.__file__ = module, path
    vars(module).update(__builtins__=builtins, __annotations__={}, __cached__=None)
    atexit.register(session.writer.close)  # the script's own exit functions run before it
    if hasattr(os, "register_at_fork"):  # a worker process must not write into our stream
        os.register_at_fork(before=session.writer.flush, after_in_child=session.writer.abandon)
    warnings.showwarning = partial(_shown_at_its_line, warnings.showwarning)
    builtins.input = partial(_marked_input, session.writer, builtins.input)
    try:
        exec(session.code(decode_source(Path(path).read_bytes()), path, script), vars(module))
    except Halt:
        pass
    except SystemExit:
        session.writer.mark(Mark.STOPPING)
        raise
    except Exception as error:
        print(_user_traceback(error), file=sys.stderr)
        sys.exit(1)


def _forget_shadowed(loaded: set[str], folder: str) -> None:
    """The script's own random.py must win over the standard one, which we have imported."""
    tops = {name.partition(".")[0] for name in sys.modules.keys() - loaded}
    specs = {top: PathFinder.find_spec(top, [folder]) for top in tops - {"pycond"}}
    own = {top for top, spec in specs.items() if spec and spec.origin}
    for name in list(sys.modules):
        if name.partition(".")[0] in own - set(sys.builtin_module_names):
            del sys.modules[name]


def _shown_at_its_line(
    show: Callable[..., None], message: object, category: type, file: str, line: int, *rest: object
) -> None:
    """The recorder does the user's arithmetic, so NumPy's warnings would name it as their place."""
    ours = str(Path(__file__).parent)
    for inner, outer in pairwise(traceback.extract_stack()[::-1]):
        if file.startswith(ours) and inner.filename == file:
            file, line = outer.filename, outer.lineno or 0
    show(message, category, file, line, *rest)


def _marked_input(writer: Writer, read: Callable[..., str], *prompt: object) -> str:
    writer.mark(Mark.READING)
    return read(*prompt)


def _user_traceback(error: BaseException) -> str:
    told = traceback.TracebackException.from_exception(error)
    ours = str(Path(__file__).parent)
    compiling = isinstance(error, SyntaxError)
    told.stack[:] = [f for f in told.stack if not (compiling or f.filename.startswith(ours))]
    return "".join(told.format()).rstrip()


def run_function(
    function: Callable[[], object],
    session: Session,
    outline: Outline,
    surroundings: AbstractContextManager[None],
) -> tuple[object, str]:
    """Call it in this process. Give what it returns, and its traceback if it raises."""
    inner, *given = functions_of(function)
    outline.program = fold(inner.__name__)
    files = set().union(*map(_files_reached, [inner, *given]))
    with _importing(session), _swapped(files, session), surroundings:
        try:
            with suppress(Halt):
                return function(), ""
        except SystemExit as stop:
            session.writer.mark(Mark.STOPPING)
            return None, f"SystemExit: {stop.code}" if stop.code else ""
        except Exception as error:
            return None, _user_traceback(error)
    return None, ""


def functions_of(side: Callable[[], object]) -> list[FunctionType]:
    """The function that a side calls, and any that a `partial` passes to it."""
    inner = inspect.unwrap(getattr(side, "func", side))
    inner = getattr(inner, "__func__", inner)
    if not isinstance(inner, FunctionType) or not _source(inner.__code__.co_filename):
        raise InputError(f"cannot trace {side!r}: it is not a function with Python source")
    given = [*getattr(side, "args", ()), *getattr(side, "keywords", {}).values()]
    functions = (each for each in given if isinstance(each, FunctionType))
    return [inner, *(each for each in functions if _is_own(each.__code__.co_filename))]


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
def _importing(session: Session) -> Iterator[None]:
    sys.meta_path.insert(0, session)
    try:
        yield
    finally:
        sys.meta_path.remove(session)
        for name in session.imported:
            sys.modules.pop(name, None)


@contextmanager
def _swapped(files: set[str], session: Session) -> Iterator[None]:
    """Give every function of these files its recording code, for a while."""
    codes: dict[tuple[str, str, int], list[CodeType]] = {}
    for file in sorted(files):
        with suppress(SyntaxError):  # a notebook's cell may hold more than Python
            for code in _nested(session.code(_source(file), file)):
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
