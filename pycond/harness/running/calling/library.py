"""A Fortran library as Python sees it: the library, its routines, and the answer of a call."""

import inspect
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np

from pycond.core.display import Row, Sheet, card, counted
from pycond.core.errors import InputError, unknown
from pycond.files.text import FilePath
from pycond.harness.running.calling.arguments import as_declared, taken
from pycond.harness.running.calling.build import load
from pycond.harness.running.calling.routines import Argument, Declared, python_name
from pycond.harness.running.calling.worker import Call, Worker
from pycond.harness.running.compiler import SUFFIXES
from pycond.harness.running.failures import printable
from pycond.harness.running.tree import C_SUFFIX

# While this is set, a library's calls go to the worker that it gives, and not to the library's own.
diverted: ContextVar[Callable[["Fortran"], Worker] | None] = ContextVar("diverted", default=None)

_WIDTH = 100


class Fortran:
    """The subroutines and functions of unedited Fortran, to be called by name.

    A call takes arguments by position or by name. One whose size is known may be left out, and
    starts as zeros. The answer has every argument after the call as an attribute, in lower case,
    and a function's value under the function's name. `vars(answer)` lists them in order.

    The Fortran runs in another process. A STOP, a crash or the time limit raises `SolverError`,
    and the next call starts afresh. An argument that does not fit raises `InputError`.

    Parameters
    ----------
    sources : path or sequence of paths
        Files or folders. Any main program among them is left out.
    flags : str, optional
        The compiler's flags, in place of `FFLAGS`. The compiler is `FC`, or the one on the `PATH`.
    timeout : float
        The most seconds that one call may take.
    """

    def __init__(
        self,
        sources: FilePath | Sequence[FilePath],
        *,
        flags: str | None = None,
        timeout: float = 60.0,
    ) -> None:
        if os.name == "nt":
            raise InputError("pycond.Fortran needs Linux or macOS. On Windows, use WSL.")
        if not isinstance(timeout, int | float) or not timeout > 0:
            raise InputError(f"the time limit must be above 0 s, not {timeout!r}")
        if not isinstance(flags, str | None):
            raise InputError(f"the flags must be one string, such as '-O2 -g', not {flags!r}")
        self._sources, self._built = load(_paths(sources), flags)
        self._timeout = timeout
        self._worker = Worker(self)
        self._named: dict[str, list[Declared]] = {}
        for routine in self._sources.routines:
            self._named.setdefault(python_name(routine.name), []).append(routine)
        listing = (f"{routine._form()}{routine._refused()}" for routine in self._routines())
        self.__doc__ = "\n".join(["Routines, each with its own help():", "", *listing])

    def reset(self) -> None:
        """Put COMMON and saved variables back as they were at the start, and close open files.

        This ends the Fortran's process, as does the end of a `with` block or of Python.
        """
        self._current().close()

    def __getitem__(self, name: str) -> "Routine":
        """A routine by its name, or by `module.name` where two modules have the same."""
        module, _, short = str(name).rpartition(".")
        found = self._named.get(python_name(short), [])
        if "." in str(name):
            found = [routine for routine in found if routine.module == module.upper()]
        if len(found) > 1:
            choices = " or ".join(f'["{r.module.lower()}.{r.name.lower()}"]' for r in found)
            raise InputError(f"more than one routine is called {name}: choose with {choices}")
        if found:
            return Routine(self, found[0])
        keys = (statement.key for file in self._sources.files for statement in file.statements)
        if f"INTERFACE{short.upper()}" in keys:
            raise InputError(f"{name} is a generic name: call one of the routines it stands for")
        raise unknown("routine", name, self._named)

    def __getattr__(self, name: str) -> "Routine":
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._named})

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.reset()

    def __repr__(self) -> str:
        forms = ", ".join(routine._form(short=True) for routine in self._routines())
        return _one_line(f"Fortran({counted(len(self._sources.routines), 'routine')}: {forms})")

    def _repr_html_(self) -> str:
        rows = [(routine._form(), routine._refused().lstrip("; ")) for routine in self._routines()]
        named = ", ".join(path.name for path in self._sources.paths)
        return card(f"Fortran: {named}", sheets=[Sheet("", ("Routine", "Note"), rows)])

    def _routines(self) -> list["Routine"]:
        return [Routine(self, routine) for routine in self._sources.routines]

    def _current(self) -> Worker:
        divert = diverted.get()
        return divert(self) if divert else self._worker


class _Help:
    """Gives each routine a docstring of its own, which is written only when it is asked for."""

    def __get__(self, routine: "Routine | None", owner: type) -> str:
        return routine._help() if routine else "A Fortran subroutine or function."


class Routine:
    __doc__ = _Help()

    def __init__(self, library: Fortran, declared: Declared) -> None:
        self._library, self._declared = library, declared
        self.__name__ = python_name(declared.name)
        self._dummies = {argument.name: argument for argument in declared.dummies}

    def __call__(self, /, *values: object, **named: object) -> "Answer":
        try:
            given = self._bound(values, named)
        except InputError as error:
            raise InputError(f"{self.__name__}: {error}") from None
        return Answer(self._library._current().call(Call(self._declared, given)))

    @property
    def __signature__(self) -> inspect.Signature:
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        names = (argument.name for argument in self._declared.dummies)
        return inspect.Signature([inspect.Parameter(name, kind, default=None) for name in names])

    def __repr__(self) -> str:
        return f"<Fortran {self._form()}>"

    def _repr_html_(self) -> str:
        return card(self._form(), listing=self._help().partition("\n\n")[2])

    def _bound(self, values: Sequence[object], named: dict[str, object]) -> dict[str, Any]:
        if refusal := self._library._built.refusals.get(self._declared.number):
            raise InputError(refusal)
        dummies = self._dummies
        if len(values) > len(dummies):
            takes = counted(len(dummies), "argument")
            raise InputError(f"it takes {takes} ({', '.join(dummies)}), not {len(values)}")
        given = dict(zip(dummies, values, strict=False))
        for written, value in named.items():
            if (name := python_name(written)) not in dummies:
                raise unknown("argument", written, dummies)
            if name in given:
                raise InputError(f"{name} is given twice")
            given[name] = value
        return {n: self._taken(dummies[n], v) for n, v in given.items() if v is not None}

    def _taken(self, argument: Argument, value: object) -> Any:
        if argument.sort != "procedure":
            return taken(argument, value)
        routine = self._library[value] if isinstance(value, str) else value
        if isinstance(routine, Routine) and routine._declared in self._library._sources.routines:
            return np.array(routine._declared.number)
        raise InputError(
            f"{argument.name} must name a routine of the same sources. A Python function cannot be "
            "passed: write it in Fortran, and add its file."
        )

    def _form(self, *, short: bool = False) -> str:
        form = f"{self.__name__}({', '.join(a.name for a in self._declared.dummies)})"
        kind = "function" if self._declared.scope.result else "subroutine"
        return form if short else f"{kind} {form}"

    def _refused(self) -> str:
        refusal = self._library._built.refusals.get(self._declared.number)
        return f"; cannot be called: {refusal}" if refusal else ""

    def _help(self) -> str:
        header, lines = self._declared.header, []
        for argument in self._declared.arguments:
            shown = ("INTENT", "OPTIONAL", "VALUE")
            attributes = sorted(a for a in argument.symbol.attributes if a.startswith(shown))
            declared = "PROCEDURE" if argument.sort == "procedure" else argument.type
            declared = re.sub("^DOUBLE", "DOUBLE ", ", ".join([declared, *attributes]))
            lines.append(f"{argument.name} : {declared}{as_declared(argument, named=False)}")
        where = f"From {header.file}:{header.line}{self._refused()}."
        return printable("\n".join([self._form(), "", *lines, "", where]))


class Answer:
    """Every argument after a call, and a function's value. `vars` lists them in order."""

    def __init__(self, values: dict[str, Any]) -> None:
        vars(self).update(values)

    def __getattr__(self, name: str) -> Any:
        if python_name(name) in vars(self):
            return vars(self)[python_name(name)]
        raise AttributeError(str(unknown("argument", name, vars(self))))

    def __repr__(self) -> str:
        """When all will not fit, the last are shown: outputs mostly come after inputs."""
        parts = [f"{name}={_shown(value)}" for name, value in vars(self).items()]
        cut = 0
        while cut < len(parts) - 1 and len(f"Answer(…, {', '.join(parts[cut:])})") > _WIDTH:
            cut += 1
        return _one_line(f"Answer({'…, ' * bool(cut)}{', '.join(parts[cut:])})")

    def _repr_html_(self) -> str:
        rows = [Row(name, _shown(value)) for name, value in vars(self).items()]
        return card("After the call", rows=rows)


def _shown(value: object) -> str:
    if not isinstance(value, np.ndarray):
        return repr(value) if isinstance(value, str) else str(value)
    if value.size > 4 or value.ndim > 1:
        return f"{value.dtype}[{'×'.join(map(str, value.shape))}]"
    return f"[{', '.join(_shown(str(x) if isinstance(x, str) else x) for x in value)}]"


def _one_line(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[: _WIDTH - 2]}…)"


def _paths(sources: FilePath | Sequence[FilePath]) -> list[Path]:
    try:
        paths = [Path(p) for p in ([sources] if isinstance(sources, str | PathLike) else sources)]
    except TypeError:
        paths = []
    if not paths:
        raise InputError("give a Fortran file, a folder, or a list of them")
    for path in paths:
        if not os.path.exists(path):
            raise InputError(
                f"cannot read {ascii(str(path))[:200]}: there is no such file or folder"
            )
        if not path.is_dir() and path.suffix.lower() not in (*SUFFIXES, C_SUFFIX):
            raise InputError(f"{path} is not a Fortran file ({', '.join(SUFFIXES)})")
    return paths
