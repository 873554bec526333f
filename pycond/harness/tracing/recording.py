"""One run of a traced program, and its file."""

import io
import json
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycond.core.display import Row, card
from pycond.core.errors import InputError
from pycond.files.output import write_atomic
from pycond.files.text import FilePath
from pycond.harness.tracing.labelled.record import FORMAT, Trace, reading_trace
from pycond.harness.tracing.labelled.sources import Source, fortran_sources
from pycond.harness.tracing.sites import MAIN, Outline, Site
from pycond.harness.tracing.slots import KINDS, SLOT, Kind, pack

VERSION = 2

_CHUNK = 2**16  # slots
_WORTH_PACKING = 2**26  # bytes; a longer stream would take longer to deflate than to record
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
        return ending + [f"not traced: {what}" for what in self._outline.untraced]

    def __repr__(self) -> str:
        cut = "" if self.complete else ", incomplete"
        return f"<Recording of {self.name[-50:]}: {self.values:,} values{cut}>"

    def _repr_html_(self) -> str:
        rows = [Row("values", self.values), Row("complete", self.complete)]
        return card(f"Trace of {self.name}", warnings=self.warnings, rows=rows)


def rows_of(recording: Recording) -> Iterator[Rows]:
    """The values and operands in the order they were recorded, a chunk at a time."""
    return read_rows(recording._open, recording._outline)


def read_rows(
    opener: Callable[[], AbstractContextManager[IO[bytes]]], outline: Outline
) -> Iterator[Rows]:
    numbers = len(outline.sites) + len(outline.operands)
    with opener() as stream:
        kept = np.empty(0, SLOT)
        while data := stream.read(_CHUNK * SLOT.itemsize):
            slots = np.concatenate([kept, np.frombuffer(data, SLOT, len(data) // SLOT.itemsize)])
            rows = _decode(slots)
            if len(rows) and not 0 <= rows["site"].min() <= rows["site"].max() < numbers:
                raise InputError("the trace is damaged: the program may have overwritten memory")
            kinds = slots["code"][-2:] % KINDS
            described = int(np.cumprod(((kinds > Kind.LOGICAL) & (kinds < Kind.MARK))[::-1]).sum())
            kept = slots[len(slots) - described :]
            yield rows


def _decode(slots: Rows) -> Rows:
    numbers, kinds = np.divmod(slots["code"], KINDS)
    values = np.ascontiguousarray(slots["value"])
    at = np.flatnonzero(kinds <= Kind.LOGICAL)
    rows = np.zeros(len(at), ROW)
    rows["site"], rows["kind"], rows["real"] = numbers[at], kinds[at], values[at]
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
    """Write the archive whole or not at all. It is put together beside the recording's `stream`."""
    draft = stream.with_name("archive")
    packing = zipfile.ZIP_DEFLATED if stream.stat().st_size < _WORTH_PACKING else zipfile.ZIP_STORED
    about = {
        "name": recording.name,
        "values": recording.values,
        "ending": recording._ending,
        "outline": recording._outline.to_dict(),
    }
    with zipfile.ZipFile(draft, "x", packing, compresslevel=1) as archive:
        # As NumPy members, so that a reader of version 1 can tell what this is.
        for name, content in (("format", FORMAT), ("version", VERSION)):
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, np.array(content))
        archive.writestr("about.json", json.dumps(about))
        archive.write(stream, "slots")
    stream.unlink()
    with draft.open("rb") as file:
        write_atomic(path, iter(partial(file.read, 2**20), b""), force=force)


def load(path: FilePath) -> Recording:
    """Open a saved trace of either version."""
    with reading_trace(path), zipfile.ZipFile(path) as archive:
        version = np.load(io.BytesIO(archive.read("version.npy")), allow_pickle=False)
        if version == 1:
            return from_labels(Trace.load(path), str(path))
        if version != VERSION:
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
