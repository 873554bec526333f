"""One run of a traced program, and its file."""

import io
import json
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycond.core.display import Row, card
from pycond.core.errors import InputError
from pycond.files.output import write_atomic
from pycond.files.text import FilePath
from pycond.harness.running.failures import printable
from pycond.harness.tracing.labelled.record import FORMAT, Trace, reading_trace
from pycond.harness.tracing.labelled.sources import Source, fortran_sources
from pycond.harness.tracing.sites import MAIN, Outline, Site
from pycond.harness.tracing.slots import KINDS, SLOT, Kind, Mark, pack

VERSION = 3

_CHUNK = 2**17  # slots
_BRIEF = KINDS * Mark.BRIEF + Kind.MARK
_WORTH_PACKING = 2**23  # bytes; a longer stream would take longer to deflate than to record
_MOST_OUTLINE_BYTES = 2**28

# A value with all that describes it. `site` may be an operand's number.
ROW = np.dtype(
    [
        ("site", "i4"), ("kind", "i1"), ("rank", "i1"), ("block", "?"), ("complex", "?"),
        ("element", "i8"), ("real", "f8"), ("imag", "f8"),
    ]
)  # fmt: skip
Rows = NDArray[np.void]


class Ending(NamedTuple):
    """How a run ended. `complete` is false if it crashed or was cut short."""

    complete: bool = True
    message: str = ""
    gave_up: bool = False  # it stopped itself, and said that it had failed


@dataclass(frozen=True, repr=False)
class Recording:
    """The values that a program assigned in one run. They stay on disk.

    `trace` makes one, and `diverge` takes one as either side.

    Attributes
    ----------
    name : str
        The program that ran.
    values : int
        How many values were recorded.
    complete : bool
        False if the program crashed, or reached the limit on time or on values.
    warnings : list of str
        How the run ended, if not normally, and what could not be traced.
    """

    name: str
    values: int
    _outline: Outline
    _ending: Ending
    _open: Callable[[], AbstractContextManager[IO[bytes]]]

    @property
    def complete(self) -> bool:
        return self._ending.complete

    @property
    def warnings(self) -> list[str]:
        ending = [f"{self.name}: {self._ending.message}"] if self._ending.message else []
        return ending + [f"not traced: {printable(what)}" for what in self._outline.untraced]

    def __repr__(self) -> str:
        cut = "" if self.complete else ", incomplete"
        return f"<Recording of {self.name[-50:]}: {self.values:,} values{cut}>"

    def _repr_html_(self) -> str:
        rows = [Row("values", self.values), Row("complete", self.complete)]
        return card(f"Trace of {self.name}", warnings=self.warnings, rows=rows)


def rows_of(recording: Recording) -> Iterator[Rows]:
    """The values and operands in the order they were recorded, a chunk at a time."""
    return (_decode(slots, recording) for slots in _chunks(recording))


def is_detailed(recording: Recording) -> bool:
    """Whether every operation of the whole run was recorded."""
    return recording.complete and not any(
        (slots["code"] == _BRIEF).any() for slots in _chunks(recording)
    )


def opening_rows(recording: Recording, most: int) -> tuple[Rows, bool]:
    """The first rows that were recorded in detail, and whether they reach the end of the run."""
    parts, whole = [np.empty(0, ROW)], recording.complete
    for slots in _chunks(recording):
        brief = np.flatnonzero(slots["code"] == _BRIEF)
        rows = _decode(slots[: brief[0]] if len(brief) else slots, recording)
        parts.append(rows[:most])
        if (most := most - len(rows)) < 0 or len(brief):
            whole = False
            break
    return np.concatenate(parts), whole


def _chunks(recording: Recording) -> Iterator[Rows]:
    """No chunk ends between a value and the slots that describe it."""
    with recording._open() as stream:
        kept = np.empty(0, SLOT)
        while data := stream.read(_CHUNK * SLOT.itemsize):
            slots = np.concatenate([kept, np.frombuffer(data, SLOT, len(data) // SLOT.itemsize)])
            kinds = slots["code"][-2:] % KINDS
            described = int(np.cumprod(((kinds > Kind.LOGICAL) & (kinds < Kind.MARK))[::-1]).sum())
            kept = slots[len(slots) - described :]
            yield slots


def count_values(stream: Path, outline: Outline) -> tuple[int, Site | None]:
    """How many values a stream holds, and the site of the last."""
    is_value = np.zeros((len(outline) + 1, KINDS), bool)
    is_value[[n for n, site in outline.sites.items() if site.is_value], : Kind.LOGICAL + 1] = True
    count, last = 0, None
    with stream.open("rb") as file:
        while data := file.read(_CHUNK * SLOT.itemsize):
            codes = np.frombuffer(data, SLOT, len(data) // SLOT.itemsize)["code"]
            if (found := is_value.take(codes, mode="clip")).any():
                count += int(np.count_nonzero(found))
                last = outline.sites[int(codes[-1 - found[::-1].argmax()]) // KINDS]
    return count, last


def _decode(slots: Rows, recording: Recording) -> Rows:
    numbers, kinds = np.divmod(slots["code"], KINDS)
    values = np.ascontiguousarray(slots["value"])
    at = np.flatnonzero(kinds <= Kind.LOGICAL)
    rows = np.zeros(len(at), ROW)
    rows["site"], rows["kind"], rows["real"] = numbers[at], kinds[at], values[at]
    if len(rows) and not 0 <= rows["site"].min() <= rows["site"].max() < len(recording._outline):
        raise InputError("the trace is damaged: the program may have overwritten memory")
    before = np.maximum(at - 1, 0)
    rows["complex"] = paired = kinds[before] == Kind.IMAGINARY
    rows["imag"] = np.where(paired, values[before], 0)
    before = np.maximum(before - paired, 0)
    rows["block"] = block = kinds[before] == Kind.BLOCK
    indexed = block | (kinds[before] == Kind.ELEMENT)
    rows["rank"] = np.where(indexed, numbers[before], 0)
    rows["element"] = np.where(indexed, values.view(np.int64)[before], 0)
    return rows


def save(recording: Recording, stream: Path, path: FilePath, *, force: bool) -> None:
    """Write the archive whole or not at all."""
    write_atomic(path, _archive(recording, stream), force=force)


class _Pieces(list[bytes]):
    """A file that only gathers what is written, so that an archive can be passed on as it grows."""

    def write(self, data: bytes) -> int:
        self.append(data)
        return len(data)

    def flush(self) -> None:
        pass


def _archive(recording: Recording, stream: Path) -> Iterator[bytes]:
    packing = zipfile.ZIP_DEFLATED if stream.stat().st_size < _WORTH_PACKING else zipfile.ZIP_STORED
    about = {
        "name": recording.name,
        "values": recording.values,
        "ending": recording._ending,
        "outline": recording._outline.to_dict(),
    }
    pieces: Any = _Pieces()
    with zipfile.ZipFile(pieces, "w", packing, compresslevel=1) as archive:
        # As NumPy members, so that a reader of version 1 can tell what this is.
        for name, content in (("format", FORMAT), ("version", VERSION)):
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, np.array(content))
        archive.writestr("about.json", json.dumps(about))
        with stream.open("rb") as file, archive.open("slots", "w", force_zip64=True) as member:
            while data := file.read(2**20):
                member.write(data)
                yield from pieces
                pieces.clear()
    yield from pieces


def load(path: FilePath) -> Recording:
    """Open a saved trace of any version."""
    with reading_trace(path), zipfile.ZipFile(path) as archive:
        version = np.load(io.BytesIO(archive.read("version.npy")), allow_pickle=False)
        if version == 1:
            return from_labels(Trace.load(path), str(path))
        if version not in (2, VERSION):
            raise InputError(f"{path} is a version {version} trace; upgrade pycond to open it")
        with archive.open("about.json") as member:
            about = json.loads(member.read(_MOST_OUTLINE_BYTES))
        outline, ending = Outline.from_dict(about["outline"]), Ending(*about["ending"])
        opener = partial(saved_slots, Path(path).absolute())
        return Recording(about["name"], about["values"], outline, ending, opener)


@contextmanager
def saved_slots(path: Path) -> Iterator[IO[bytes]]:
    with reading_trace(path), zipfile.ZipFile(path) as archive, archive.open("slots") as member:
        yield member


def from_labels(trace: Trace, name: str, sources: Mapping[str, Source] | None = None) -> Recording:
    """A trace of labelled statements, in which `step.uc` is the variable uc of the routine step."""
    labels, which = np.unique(trace.labels.astype(str), return_inverse=True)
    outline = Outline("labels")
    for label in labels.tolist():
        routine, _, variable = label.rpartition(".")
        at = (sources or fortran_sources()).get(label, Source(name, 0, f"@{label}"))
        outline.add(Site(routine or MAIN, variable, at.path, at.line, at.text, origin=at.origin))
    slots = np.empty((len(trace), 2), SLOT)
    slots["code"][:, 0] = KINDS * 3 + Kind.ELEMENT
    slots["value"][:, 0] = pack(trace.indices.T.astype(np.int64)).view(np.float64)
    precision = Kind.DOUBLE if trace.arithmetic == "double" else Kind.SINGLE
    slots["code"][:, 1], slots["value"][:, 1] = KINDS * which + precision, trace.values
    return Recording(name, len(trace), outline, Ending(), partial(io.BytesIO, slots.tobytes()))
