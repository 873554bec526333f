"""Traces a Python function into the Fortran that it calls through `pycond.Fortran`.

The function gets its answers from the plain build. The same calls are then made again in a
recording build, and that stream is put before the function's own.
"""

import os
import shlex
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from pycond.core.errors import PycondError
from pycond.harness.running.calling.build import Built, build
from pycond.harness.running.calling.library import Fortran, diverted
from pycond.harness.running.calling.worker import Call, History, Worker
from pycond.harness.running.compiler import find_compiler
from pycond.harness.tracing.fortran.build import PROMOTION, compile_recording
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import KINDS, SLOT, Depth, Kind, Mark

FROM_PYTHON = "Fortran from Python"  # the language of such a trace

_MOST_KEPT = 8
_kept: dict[tuple[bytes, bool, tuple[str, ...]], tuple[Built, Outline]] = {}


@dataclass
class _Life:
    """The calls that a library took between two resets, and those that it had taken before."""

    library: Fortran
    worker: Worker
    before: list[Call]
    calls: list[tuple[Call, dict[str, Any]]] = field(default_factory=list)
    ended: bool = False

    def call(self, call: Call) -> dict[str, Any]:
        self.calls.append((call, {}))
        self.ended = True  # and so it stays if the call fails, since the next starts afresh
        self.calls[-1][1].update(self.worker.call(call))
        self.ended = False
        return self.calls[-1][1]

    def close(self) -> None:
        self.worker.close()
        self.ended = True


class LibraryCalls:
    """With `promoted`, the answers too come from a build with double precision for single."""

    def __init__(self, outline: Outline, folder: Path, promoted: bool) -> None:
        self._outline, self._folder, self._promoted = outline, folder, promoted
        self.lives: list[_Life] = []
        self.faithful = True  # whether the recording build gave the same answers

    @contextmanager
    def watched(self) -> Iterator[None]:
        token = diverted.set(self._life_of)  # type: ignore[arg-type]
        try:
            yield
        finally:
            diverted.reset(token)
            for life in self.lives if self._promoted else ():
                life.worker.close()

    def inputs_of(self, answer: object) -> set[str]:
        """The arguments that a call left as they were, if this is its answer."""
        own = vars(answer)
        for call, values in (each for life in self.lives for each in life.calls):
            if own.keys() == values.keys() and all(own[name] is values[name] for name in own):
                return {name for name, given in call.given.items() if _is_same(given, values[name])}
        return set()

    def record(self, depth: Depth, place: Path) -> bytes:
        """The slots of all the calls. Their sites are added to the outline."""
        parts, offsets = [], {}
        for life in self.lives:
            stream, outline = self._folder / "library", self._build(life.library)[1]
            if id(outline) not in offsets:
                offsets[id(outline)] = _merge(outline, self._outline)
            # Earlier calls would only cloud the trace, unless they set COMMON up.
            same = self._replay(life, [], depth, stream, place)
            same = same or (
                bool(life.before) and self._replay(life, life.before, depth, stream, place)
            )
            self.faithful &= same
            parts.append(_renumbered(np.fromfile(stream, SLOT), offsets[id(outline)]))
        return b"".join(parts)

    def _life_of(self, library: Fortran) -> _Life:
        earlier = [life for life in self.lives if life.library is library]
        if earlier and not earlier[-1].ended:
            return earlier[-1]
        worker, before = library._worker, [] if earlier else list(library._worker.history.calls)
        if self._promoted:
            worker = self._worker(library, Depth(0, 0), self._folder / "unrecorded", None)
            worker.replay(History(before))
        self.lives.append(_Life(library, worker, before))
        return self.lives[-1]

    def _replay(
        self, life: _Life, first: list[Call], depth: Depth, stream: Path, place: Path
    ) -> bool:
        stream.write_bytes(b"")
        worker, same = self._worker(life.library, depth._replace(stop_at=0), stream, place), True
        try:
            worker.replay(History(first))
            for call, values in life.calls:
                again: dict[str, Any] = {}
                with suppress(PycondError):
                    again = worker.call(call, quiet=True)
                same &= again.keys() == values.keys() and all(
                    map(_is_same, again.values(), values.values())
                )
        except PycondError:
            return False
        finally:
            worker.close()
        return same

    def _worker(self, library: Fortran, depth: Depth, stream: Path, place: Path | None) -> Worker:
        facts = {"_sources": library._sources, "_timeout": library._timeout}
        recording: Any = SimpleNamespace(_built=self._build(library)[0], **facts)
        return Worker(recording, env=depth.environment(stream), cwd=place)

    def _build(self, library: Fortran) -> tuple[Built, Outline]:
        key = library._built.binary, self._promoted, tuple(self._outline.only)
        if key not in _kept:
            outline = Outline("Fortran", only=self._outline.only)
            flags = shlex.join(library._sources.flags)
            gnu = "flang" not in Path(find_compiler()[0]).name
            more = PROMOTION[gnu].split() * self._promoted
            compile_ = partial(compile_recording, outline=outline, flags=flags)
            for old in list(_kept)[: len(_kept) - _MOST_KEPT + 1]:
                del _kept[old]
            _kept[key] = build(library._sources, compile_, more), outline
        return _kept[key]


def _is_same(one: Any, other: Any) -> bool:
    one, other = np.asarray(one), np.asarray(other)
    if one.dtype.kind in "fc" or other.dtype.kind in "fc":
        with suppress(TypeError, ValueError):
            return np.array_equal(one.astype(other.dtype), other, equal_nan=True)
    return np.array_equal(one, other)


def _merge(own: Outline, into: Outline) -> int:
    """Add a library's outline to the function's, and give the number that it starts from."""
    offset = len(into)
    for number, site in own.sites.items():
        inside = Path(site.file).is_relative_to(Path.cwd())
        file = os.path.relpath(site.file) if inside else site.file
        # What the Fortran prints is not the result of the function that calls it.
        shown = {"variable": "", "traits": ()} if "written" in site.traits else {}
        formula = _shifted(site.formula, offset)
        into.sites[number + offset] = replace(site, file=file, formula=formula, **shown)  # type: ignore[arg-type]
    into.operands |= {number + offset: name for number, name in own.operands.items()}
    into.subroutines |= own.subroutines
    into.subscripts |= own.subscripts
    into.counters |= own.counters
    into.untraced += own.untraced
    into.language = FROM_PYTHON
    return offset


def _shifted(formula: Any, offset: int) -> Any:
    match formula:
        case ["operand", number]:
            return ["operand", number + offset]
        case ["total", how, number, operands]:
            return ["total", how, number + offset, [each + offset for each in operands]]
        case [name, *parts] if name != "literal":
            return [name, *(_shifted(part, offset) for part in parts)]
    return formula


def _renumbered(slots: Any, offset: int) -> bytes:
    """Of the marks, only the one that ends the detail still means anything."""
    numbers, kinds = np.divmod(slots["code"], KINDS)
    slots["code"] += KINDS * offset * (kinds <= Kind.LOGICAL)
    return bytes(slots[(kinds != Kind.MARK) | (numbers == Mark.BRIEF)].tobytes())
