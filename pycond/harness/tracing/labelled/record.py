"""A trace, and its file."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from tokenize import TokenError
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pycond.core.arrays import Floats
from pycond.core.errors import InputError
from pycond.files.output import write_atomic

if TYPE_CHECKING:
    import pandas as pd

FORMAT = "pycond-trace"
VERSION = 1
MAX_FILE_BYTES = 2**30  # unpacked

SIGNIFICANT_BITS = {"vax": 24, "micro": 24, "single": 24, "double": 53}

# What zipfile and NumPy raise for a spoilt archive. RuntimeError is a flipped flag of a member.
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, TokenError, SyntaxError,
    LookupError, ValueError, TypeError, EOFError, RuntimeError,
)  # fmt: skip


@contextmanager
def reading_trace(path: str | PathLike[str]) -> Iterator[None]:
    """Turn whatever goes wrong with a trace file, of any version, into an InputError."""
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except _DAMAGE:
        raise InputError(f"{path} is not a pycond trace, or is damaged") from None


class Record(NamedTuple):
    """One assignment. An index that does not apply is 0."""

    label: str
    i: int
    j: int
    k: int
    value: float  # exact in any of the arithmetics; NaN for a VAX reserved operand


@dataclass(frozen=True, eq=False)
class Trace:
    """Labelled assignments in the order they ran.

    Attributes
    ----------
    arithmetic : {"vax", "micro", "single", "double"}
    labels : ndarray of str
    indices : ndarray of int
        I, J and K in each row. An index that does not apply is 0.
    values : ndarray of float

    Examples
    --------
    >>> Trace.of([("area", 0, 0, 0, 1.5)], "double")[0].value
    1.5
    """

    arithmetic: str
    labels: NDArray[np.object_]
    indices: NDArray[np.int32]
    values: Floats

    @classmethod
    def of(cls, records: Iterable[tuple[str, int, int, int, float]], arithmetic: str) -> Self:
        table = np.array(list(records), dtype=object).reshape(-1, 5)
        return cls(
            arithmetic, table[:, 0], table[:, 1:4].astype(np.int32), table[:, 4].astype(np.float64)
        )

    @classmethod
    def joined(cls, parts: Iterable["Trace"], arithmetic: str) -> Self:
        parts = [cls.of((), arithmetic), *parts]
        return cls(
            arithmetic,
            np.concatenate([part.labels for part in parts]),
            np.concatenate([part.indices for part in parts]),
            np.concatenate([part.values for part in parts]),
        )

    def __repr__(self) -> str:
        return f"<Trace: {len(self):,} values in {self.arithmetic} arithmetic>"

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, position: int) -> Record:
        i, j, k = self.indices[position].tolist()
        return Record(self.labels[position], i, j, k, float(self.values[position]))

    def __iter__(self) -> Iterator[Record]:
        return map(Record, self.labels, *self.indices.T.tolist(), self.values.tolist())

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        i, j, k = self.indices.T
        return pd.DataFrame({"label": self.labels, "i": i, "j": j, "k": k, "value": self.values})

    def save(self, path: str | PathLike[str], *, force: bool = False) -> None:
        """Write a NumPy .npz archive, with each value as the 64 bits of its double."""
        names, which = np.unique(self.labels.astype(str), return_inverse=True)
        archive = io.BytesIO()
        np.savez_compressed(
            archive,
            format=FORMAT,
            version=VERSION,
            arithmetic=self.arithmetic,
            names=names,
            label=which.astype(np.int32),
            indices=self.indices,
            bits=self.values.view(np.uint64),
        )
        write_atomic(path, archive.getvalue(), force=force)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        with reading_trace(path):
            with zipfile.ZipFile(path) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > MAX_FILE_BYTES:
                raise InputError(f"{path} unpacks to more than {MAX_FILE_BYTES:,} bytes")
            with np.load(path, allow_pickle=False) as saved:
                if saved["format"] != FORMAT:
                    raise KeyError("format")
                if saved["version"] != VERSION:
                    raise InputError(
                        f"{path} is a version {saved['version']} trace, and this opens version 1. "
                        "Give it to `diverge`, or upgrade pycond."
                    )
                trace = cls(
                    str(saved["arithmetic"]),
                    saved["names"].astype(object)[saved["label"]],
                    saved["indices"].reshape(len(saved["label"]), 3),
                    saved["bits"].view(np.float64).reshape(len(saved["label"])),
                )
            SIGNIFICANT_BITS[trace.arithmetic]
        return trace
