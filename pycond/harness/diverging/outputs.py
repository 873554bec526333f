"""The numbers that a run printed, wrote to each file or returned, and how precisely."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Self
from zipfile import BadZipFile

import numpy as np

from pycond.core.errors import InputError
from pycond.harness.diverging.flow import Array
from pycond.harness.diverging.rules import applies
from pycond.harness.reading.printout import Printout
from pycond.harness.reading.reader import Reader
from pycond.harness.reading.tokens import FAULT, LOGICAL, WHOLE
from pycond.harness.tracing.recording import Recording, rows_of
from pycond.harness.tracing.runs import Run
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import Kind

RETURNED, RECORDED = "the returned value", "the recorded output"

_EXACT = 2**53
_LONG = 6  # digits, from which a number from Python is taken to have been rounded
_NUMPY_UNIT = 1e-8  # an array is printed to eight places
_WORD = re.compile(r"[A-Za-z]\w*")
_WRAPPERS = ("np", "float64", "float32", "int64", "array", "j")
_MOST_WRITTEN, _MOST_RECORDS = 3_000_000, 1000


@dataclass(frozen=True, eq=False)
class Output:
    """Each array has an entry for each number.

    `last` is its last printed place, and `unit` the same if it was rounded there, or else 0.
    `whole` marks integers, and `rest` completes one that no double holds.
    `line` counts from 0. Numbers with the same `shape` stand in lines of the same wording and
    length, or come from the same statement. `token` is a place in `source`.
    """

    name: str
    source: Printout | list[str]  # the text, or the name of each shape
    value: Array
    last: Array
    unit: Array
    whole: Array
    rest: Array
    line: Array
    shape: Array
    token: Array

    def __len__(self) -> int:
        return len(self.value)

    def taking(self, at: Array) -> Self:
        return replace(self, **{f.name: getattr(self, f.name)[at] for f in fields(self)[2:]})

    def spelt(self, at: int) -> str:
        if isinstance(self.source, Printout):
            return self.source.token(self.token[at])
        value = float(self.value[at])
        return str(int(value) + int(self.rest[at])) if self.rest[at] else repr(value)

    def text(self, at: int) -> str:
        """The number's line, if it has one."""
        return self.source.line(self.token[at]) if isinstance(self.source, Printout) else ""

    def words(self, at: int) -> list[str]:
        """Its name, or those between it and the last number before it on its line."""
        if not isinstance(self.source, Printout):
            return [fold(name)] if (name := self.source[self.shape[at]]) else []
        token = self.source.tokens[self.token[at]]
        line = self.source.lines[token["line"]]
        before = self.text(at)[: token["start"] - line["origin"]] if line["key"] else ""
        if at and self.line[at - 1] == self.line[at]:
            earlier = self.source.tokens[self.token[at - 1]]
            before = before[earlier["start"] + earlier["length"] - line["origin"] :]
        return [fold(word) for word in _WORD.findall(before[-200:]) if word not in _WRAPPERS]

    @property
    def headings(self) -> list[str]:
        return list(map(fold, self.source.names)) if isinstance(self.source, Printout) else []

    def is_elided(self) -> bool:
        """NumPy prints only the ends of a long array."""
        text = self.source.whole_text() if isinstance(self.source, Printout) else b""
        return bool(re.search(rb"\d\.? *,? \.\.\.,? +-?\d|\]\s+\.\.\.,?\s+\[", text))

    def place(self, at: int) -> str:
        if not isinstance(self.source, Printout):
            name, own = self.source[self.shape[at]], self.shape == self.shape[at]
            if not name:
                return f"number {at + 1:,} of {self.name}" if len(self) > 1 else self.name
            which = f", number {np.count_nonzero(own[:at]) + 1:,}," if own.sum() > 1 else ""
            return f"{name}{which} in {self.name}"
        on_line = np.flatnonzero(self.line == self.line[at])
        which = f"number {np.searchsorted(on_line, at) + 1} on " * (len(on_line) > 1)
        return f"{which}line {self.line[at] + 1:,} of {self.name}"


def outputs_of(run: Run, outline: Outline) -> tuple[list[Output], dict[str, Path]]:
    """Those that hold numbers, and the files that are not text."""
    outputs, binary = [], {}
    for name, path in run.outputs.items():
        with path.open("rb") as file:
            start = file.read(4096)
        try:
            if name.endswith((".npy", ".npz")):
                outputs.append(_from_arrays(name, _loaded(path)))
            elif b"\0" in start:
                binary[name] = path
            elif start.strip():
                outputs.append(_from_text(name, Reader().file(path, name), outline))
        except (ValueError, OSError, BadZipFile):
            binary[name] = path
    if run.returned:
        outputs.append(_from_arrays(RETURNED, run.returned))
    return [output for output in outputs if len(output)], binary


def recorded_output(recording: Recording) -> Output:
    """What the program printed or returned, as its recording has it."""
    sites = recording._outline.sites
    written = [number for number, site in sites.items() if "written" in site.traits]
    names = [sites[n].variable if n in sites else "" for n in range(len(recording._outline))]
    parts, count = [], 0
    for rows in rows_of(recording):
        parts.append(rows[np.isin(rows["site"], written)])
        if (count := count + len(parts[-1])) > _MOST_WRITTEN:
            raise InputError(
                f"{recording.name} writes over {_MOST_WRITTEN:,} values: give its source"
            )
    if not parts:
        return _from_arrays(RECORDED, [])
    rows = np.concatenate(parts)
    whole = rows["kind"] == Kind.INTEGER
    at = np.repeat(np.arange(len(rows)), 1 + (rows["complex"] & ~whole))
    value = np.where(np.diff(at, prepend=-1) == 0, rows["imag"][at], rows["real"][at])
    value, rest = _normalised(value, np.where(whole, rows["imag"], 0)[at])
    order, zeros = np.arange(len(at)), np.zeros(len(at))
    return Output(
        RECORDED, names, value, zeros, zeros, whole[at], rest, order, rows["site"][at], order
    )


def _normalised(value: Array, rest: Array) -> tuple[Array, Array]:
    """The nearest double to each long whole number, and what is then left."""
    nearest = value + rest
    return np.where(rest != 0, nearest, value), np.where(rest != 0, rest - (nearest - value), 0)


def raw_output(name: str, path: Path, single: bool) -> Output | None:
    """A file of bare reals, or of Fortran's records of them. None if it does not look like one."""
    data = path.read_bytes()
    records: list[bytes] = []
    while (
        len(data) >= 8
        and data[:4] == data[4 + (size := int.from_bytes(data[:4], sys.byteorder)) :][:4]
    ):
        if not size or len(records) > _MOST_RECORDS:
            break
        records.append(data[4 : 4 + size])
        data = data[8 + size :]
    data = path.read_bytes() if data else b"".join(records)
    if len(data) % (4 if single else 8):
        return None
    values = np.frombuffer(data, np.float32 if single else np.float64)
    sizes = np.abs(values[values != 0])
    return _from_arrays(name, [("", values)]) if ((sizes > 1e-37) & (sizes < 1e37)).all() else None


def _loaded(path: Path) -> list[tuple[str, Array]]:
    with path.open("rb") as file:
        saved = np.load(file, allow_pickle=False)
        arrays = [("", saved)] if isinstance(saved, np.ndarray) else list(saved.items())
    return [(name, array) for name, array in arrays if array.dtype.kind in "biufc"]


def _from_arrays(title: str, arrays: Sequence[tuple[str, Array]]) -> Output:
    values, rests, wholes = [np.empty(0)], [np.empty(0)], [np.empty(0, bool)]
    for _, array in arrays:
        flat, whole = array.ravel(), array.dtype.kind in "biuO"
        flat = np.stack([flat.real, flat.imag], axis=1).ravel() if flat.dtype.kind == "c" else flat
        values.append((flat.clip(-1e308, 1e308) if flat.dtype.kind == "O" else flat).astype(float))
        rests.append(np.zeros(len(flat)))
        wholes.append(np.full(len(flat), whole))
        for at in np.flatnonzero(whole & (np.abs(values[-1]) >= _EXACT)):
            rests[-1][at] = _rest(int(flat[at]), values[-1][at])
    shape = np.repeat(np.arange(len(arrays)), np.array([len(each) for each in values[1:]], int))
    zeros, order = np.zeros(len(shape)), np.arange(len(shape))
    value, rest = np.concatenate(values), np.concatenate(rests)
    return Output(
        title,
        [name for name, _ in arrays],
        value,
        zeros,
        zeros,
        np.concatenate(wholes),
        rest,
        shape,
        shape,
        order,
    )


def _rest(exact: int, nearest: float) -> int:
    """Of a very long number, only the last digits."""
    rest = exact - int(nearest)
    return rest if abs(rest) < _EXACT else rest % _EXACT


def _from_text(name: str, printout: Printout, outline: Outline) -> Output:
    at = np.flatnonzero(printout["kind"] <= LOGICAL)
    tokens, keys = printout.tokens[at], printout["key"][at].astype(np.int64)
    value, kind, line = tokens["value"].copy(), tokens["kind"], tokens["line"]
    power = tokens["power"].clip(-320, 308).astype(float)
    unit = np.where(kind < WHOLE, 10.0**power, 0.0)
    rest = np.zeros(len(at))
    for each in np.flatnonzero((kind >= FAULT) | ((kind == WHOLE) & (np.abs(value) >= _EXACT))):
        text = printout.token(at[each]).lower().strip(".")
        if kind[each] == WHOLE and text.lstrip("+-").isdigit():
            rest[each] = _rest(int(text), value[each])
        elif kind[each] == LOGICAL:
            value[each] = text.startswith("t")
        elif "inf" in text:
            value[each] = -np.inf if text.startswith("-") else np.inf
    if "Python" in outline.language and applies("short-numbers"):
        unit = _python_units(value, power, kind == WHOLE, outline, b"[" in printout.whole_text())
    # The exponent of a zero says nothing of how finely it was printed.
    zeros = np.flatnonzero(value == 0)
    unit[zeros[_has_exponent(printout, at[zeros])]] = 0
    shape = keys << 20 | np.bincount(line)[line].clip(0, 2**20 - 1) if len(at) else keys
    return Output(name, printout, value, 10.0**power, unit, kind == WHOLE, rest, line, shape, at)


def _has_exponent(printout: Printout, at: Array) -> Array:
    text = np.frombuffer(printout.whole_text().lower() + b"  ", np.uint8)
    ends = printout["start"][at] + printout["length"][at]
    tails = text[np.maximum(ends[:, None] - np.arange(2, 6), printout["start"][at][:, None])]
    return np.isin(tails, list(b"edq")).any(axis=1)


def _python_units(
    value: Array, power: Array, whole: Array, outline: Outline, arrays: bool
) -> Array:
    """Python drops the zeros at a number's end, so that 0.3 may be 0.30000000."""
    with np.errstate(all="ignore"):
        leading = np.nan_to_num(np.floor(np.log10(np.abs(value))), nan=0, posinf=0, neginf=0)
    digits, last = leading - power + 1, 10.0**power
    unit = np.where(~whole & ((digits >= _LONG) | (-power >= _LONG)) & (power < -1), last, 0.0)
    unit = np.where(arrays & ~whole & (unit == 0), np.minimum(last, _NUMPY_UNIT), unit)
    for form in outline.formats:
        count, letter = int(form[:-1]), form[-1]
        if letter == "g":
            own = np.where((digits <= count) & (value != 0), 10.0 ** (leading - count + 1), 0)
        elif letter == "e":
            own = np.where(~whole & (digits == count + 1), last, 0)
        else:
            own = np.where(-power <= count, 10.0**-count, 0)
        unit = np.maximum(unit, own)
    return unit
