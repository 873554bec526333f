"""Runs the calls of one build of a library, in a process that keeps their COMMON and SAVE state."""

import os
import threading
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np

from pycond.core.errors import InputError, SolverError
from pycond.harness.running.calling import arguments
from pycond.harness.running.calling.arguments import Array
from pycond.harness.running.calling.build import Built, Compile, Sources, build
from pycond.harness.running.calling.channel import Channel
from pycond.harness.running.calling.glue import Glue
from pycond.harness.running.calling.host import CALL, DESCRIBE, MEASURE
from pycond.harness.running.calling.routines import Declared

_MOST_CALLS, _MOST_BYTES = 1000, 16 * 2**20
_START_SECONDS = 60

Sizes = list[tuple[int | None, list[int | None]]]


class Call(NamedTuple):
    """A call as the user made it, so that a build with other kinds can make it too."""

    routine: Declared
    given: dict[str, Array]  # a procedure is the number of its routine


@dataclass
class History:
    """The calls that brought a worker to its state.

    The first are kept, since they set a library up. `complete` is false once any has been dropped.
    """

    calls: list[Call] = field(default_factory=list)
    complete: bool = True
    size: int = 0

    def add(self, call: Call) -> None:
        if self.complete:
            self.size += sum(array.nbytes for array in call.given.values())
            self.complete = len(self.calls) < _MOST_CALLS and self.size <= _MOST_BYTES
        if self.complete:
            self.calls.append(call)


class Library(Protocol):
    _sources: Sources
    _built: Built
    _timeout: float


class Worker:
    """Makes calls in one build of a library: the plain one, unless `compile` or `flags` is given.

    Its process starts at the first call, and again after `close` or a failure. `history` has the
    calls of the present process, and `_dtypes` the types of the routines that it has described.
    `_measured` has each routine's last sizes with the arguments that gave them, to save asking.
    `env` adds to our environment. With no `cwd`, each call runs in our current folder.
    """

    def __init__(
        self,
        library: Library,
        *,
        compile: Compile | None = None,
        flags: Sequence[str] = (),
        env: Mapping[str, str] | None = None,
        cwd: Path | None = None,
        timeout: float | None = None,
    ) -> None:
        plain = not compile and not flags
        self._built = library._built if plain else build(library._sources, compile, flags)
        self._env, self._cwd = dict(env or {}), cwd and os.path.abspath(cwd)
        self._timeout = timeout or library._timeout
        self._lock = threading.RLock()
        self._channel: Channel | None = None
        self._dtypes: dict[int, list[np.dtype[Any]]] = {}
        self._measured: dict[int, tuple[object, Sizes]] = {}
        self.history = History()

    def call(self, call: Call, *, quiet: bool = False) -> dict[str, Any]:
        """Every argument after the call, in order, and then the value of a function."""
        name = call.routine.name.lower()
        with self._lock:
            try:
                values = self._call(call, quiet)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            except SolverError as error:
                after = "COMMON and saved variables start afresh at the next call."
                raise SolverError(error.status, f"{name} {error}\n{after}") from None
            finally:
                if self._channel and not self._channel.open:
                    self.close()
            self.history.add(call)
            return values

    def replay(self, history: History) -> None:
        """Make another worker's calls, without showing what they print."""
        for call in list(history.calls):
            self.call(call, quiet=True)

    def dtypes(self, routine: Declared) -> list[np.dtype[Any]]:
        """The type of each argument in this build."""
        with self._lock:
            self._started()
            if routine.number not in self._dtypes:
                if refusal := self._built.refusals.get(routine.number):
                    raise InputError(refusal)
                kinds = self._ask(DESCRIBE, routine, [(None, ())] * len(routine.arguments))
                pairs = zip(routine.arguments, kinds, strict=True)
                self._dtypes[routine.number] = [arguments.dtype_of(a, k[0]) for a, k in pairs]
            return self._dtypes[routine.number]

    def close(self) -> None:
        """Let the process exit normally."""
        with self._lock:
            if self._channel:
                self._ending()
            self._channel, self._dtypes, self.history = None, {}, History()

    def _started(self) -> Channel:
        if not self._channel or not self._channel.open:
            self.close()
            self._channel = Channel(self._built.binary, self._env)
            self._ending = weakref.finalize(self, self._channel.close)
        return self._channel

    def _ask(self, task: int, routine: Declared, sent: list[Any], quiet: bool = False) -> Any:
        request = task, routine.number, self._cwd or os.getcwd(), sent
        # A short time limit is meant for the routine, and not for the start of its process.
        timeout = self._timeout if task == CALL else _START_SECONDS
        return self._started().ask(request, timeout, quiet=quiet)

    def _call(self, call: Call, quiet: bool) -> dict[str, Any]:
        routine = call.routine
        dtypes, glue = self.dtypes(routine), self._built.glue[routine.number]
        given = {
            a.name: arguments.converted(a, call.given[a.name], dtype)
            for a, dtype in zip(routine.arguments, dtypes, strict=True)
            if a.name in call.given
        }
        sizes = self._sizes(glue, given)
        values: dict[str, Any] = dict.fromkeys(argument.name for argument in routine.arguments)
        sent: list[tuple[bytes | int | None, tuple[int, ...]]] = []
        for argument, dtype, size in zip(routine.arguments, dtypes, sizes, strict=True):
            array = given.get(argument.name)
            if array is None and "OPTIONAL" in argument.symbol.attributes:
                sent.append((None, ()))
            elif argument.sort != "procedure":
                given[argument.name] = array = arguments.fitted(argument, array, dtype, *size)
                sent.append(arguments.sent(argument, array))
            elif array is None:
                raise InputError(f"{argument.name} must be given: it names a routine to call")
            else:
                passed = self._passed(int(array))
                values[argument.name] = passed.name.lower()
                sent.append((passed.number, ()))
        for place, data in self._ask(CALL, routine, sent, quiet).items():
            argument = routine.arguments[place]
            if data is None:
                self._started().kill()
                raise SolverError("overrun", f"wrote beyond the end of {argument.name}.")
            values[argument.name] = arguments.received(argument, given[argument.name], data)
        return values

    def _passed(self, number: int) -> Declared:
        """The host learns a routine's address as it describes it."""
        if refusal := self._built.refusals.get(number):
            raise InputError(f"the routine cannot be passed: {refusal}")
        routine = self._built.glue[number].routine
        if self._built.glue[number].direct:
            raise InputError(f"{routine.name.lower()} cannot be passed: it works on whole arrays")
        self.dtypes(routine)
        return routine

    def _sizes(self, glue: Glue, given: dict[str, Array]) -> Sizes:
        """The length and the extents that each argument is declared to have in this call."""
        declared = glue.routine.arguments
        if lacking := sorted(glue.measures - given.keys()):
            raise InputError(f"{lacking[0]} must be given, since a size depends on it")
        if not glue.sized:
            return [(None, [None] * len(extents)) for extents in glue.extents]
        sent = [
            arguments.sent(a, given[a.name]) if a.name in glue.measures else (None, ())
            for a in declared
        ]
        last = self._measured.get(glue.routine.number)
        if last and last[0] == sent and glue.steady:
            return last[1]
        columns = self._ask(MEASURE, glue.routine, sent)
        sizes = [
            (
                max(column[0], 0) if argument.length.strip("*") else None,
                [max(column[row], 0) if known else None for row, known in enumerate(extents, 1)],
            )
            for argument, extents, column in zip(declared, glue.extents, columns, strict=True)
        ]
        self._measured[glue.routine.number] = sent, sizes
        return sizes
