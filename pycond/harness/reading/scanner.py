"""Turns a block of text into lines and tokens, a whole array at a time.

Lines that differ only in their digits share a shape, and shapes that differ only in their words
share an outline. Each outline is read once, and NumPy repeats the answer for its lines.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import chain, count, pairwise
from typing import Any, TypeVar
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from pycond.core.arrays import Floats
from pycond.harness.reading import tokens as kinds
from pycond.harness.reading.faults import CLUES, with_faults
from pycond.harness.reading.plain import plain_rows
from pycond.harness.reading.printout import COMMENT, LINE, ROW, TEXT, TOKEN, Indices, ranges

Item = TypeVar("Item", bound=Hashable)

_CONTROLS = bytes({*range(32), 127} - {*b"\t\n"})
SHAPE = bytes.maketrans(b"0123456789" + _CONTROLS, b"1" * 10 + b" " * len(_CONTROLS))
_COMMENT = re.compile(r"\s*#(?!1| ?aa aa+[^=:]*[=:])")  # but not "#3", nor "# of steps = 4"
_NO_TIME = re.compile(rb"^(?:2[4-9]|[3-9]\d):|:[6-9]\d")  # such as 64:64:64
# A whole number of this many digits is exact in _WIDE, and so is each of these powers of ten.
_WIDE, _DIGITS = (np.longdouble, 19) if np.finfo(np.longdouble).nmant == 63 else (np.float64, 15)
_TENS = np.cumprod(np.array([1] + [10] * 22, _WIDE))


def distinct(items: Iterable[Item]) -> tuple[list[Item], Indices]:
    """Each item once, and the place of each among those."""
    places: dict[Item, int] = defaultdict(count().__next__)
    index = np.fromiter(map(places.__getitem__, items), np.intp)
    return list(places), index


class Block:
    """Whole lines of text. With `quick` false, plain rows are read like any other line."""

    def __init__(self, text: bytes, delimiter: str, mark: str, quick: bool) -> None:
        self.text, self.delimiter, self.mark = text, delimiter, mark
        shape = text.translate(SHAPE)
        self.rows = plain_rows(shape, delimiter, mark) if quick else None
        self.shapes, self.shape_of = distinct(
            (self.rows.rest if self.rows else shape).split(b"\n")[:-1]
        )

    def tables(self, strict: bool) -> list[NDArray[Any]]:
        """Its lines and its tokens. `strict` makes every line a row of cells."""
        parts = (
            [_scan(self.shapes, self.shape_of, self.delimiter, self.mark, strict)]
            if self.shapes
            else []
        )
        parts += [self.rows[:3]] if self.rows else []
        for _, tokens, forms in parts:
            _fill_values(tokens, self.text, forms)
        if len(parts) == 1:
            return [*parts[0][:2]]
        joined = map(np.concatenate, zip(*(part[:2] for part in parts), strict=True))
        return [table.take(np.argsort(table["start"], kind="stable")) for table in joined]


def _scan(
    shapes: list[bytes], shape_of: Indices, delimiter: str, mark: str, strict: bool
) -> tuple[NDArray[Any], NDArray[Any], list[Any]]:
    sizes = np.fromiter(map(len, shapes), np.intp)[shape_of] + 1
    shapes, shape_of = _with_faults(shapes, shape_of)
    plain = _lower(b"\n".join([*shapes, b""]))
    outlines, outline_of = distinct(kinds.outline(plain).split("\n")[:-1])
    by_outline, found, masks, forms = _read(outlines, delimiter, mark, strict)
    lines = by_outline.take(outline_of[shape_of])
    if masks:
        mask = b"".join(map(masks.__getitem__, outline_of.tolist()))
        wording = np.minimum(np.frombuffer(plain, np.uint8), np.frombuffer(mask, np.uint8))
        keys = map(crc32, wording.tobytes().translate(None, b"\0").split(b"\n"))
        lines["key"] = np.fromiter(keys, np.uint32)[shape_of]
    which, lines["start"] = ranges(lines["start"], lines["count"]), np.cumsum(sizes) - sizes
    filled, lines["number"] = lines["number"] > 0, np.arange(1, len(lines) + 1)
    tokens = found.take(which)
    tokens["start"] += np.repeat(lines["start"], lines["count"])
    return lines.compress(filled), tokens, forms


def _lower(text: bytes) -> bytes:
    folded = text.lower() if text.isascii() else text.decode().lower().encode()
    return folded if len(folded) == len(text) else text.lower()


def _with_faults(shapes: list[bytes], shape_of: Indices) -> tuple[list[bytes], Indices]:
    everything = b"\n".join(shapes).lower()
    if not (clues := [re.escape(clue) for clue in CLUES if clue in everything]):
        return shapes, shape_of
    search = re.compile(b"|".join(clues)).search
    suspect = np.flatnonzero(np.array([*map(bool, map(search, everything.split(b"\n")))])[shape_of])
    around, shapes = np.pad(shape_of, 1, constant_values=-1), [*shapes, b""]
    views, view_of = distinct(zip(*(around[suspect + n].tolist() for n in range(3)), strict=True))
    marked, marked_of = distinct(with_faults(*(shapes[at] for at in view)) for view in views)
    shape_of[suspect] = len(shapes) + marked_of[view_of]
    return shapes + marked, shape_of


def _read(
    outlines: list[str], delimiter: str, mark: str, strict: bool
) -> tuple[NDArray[Any], NDArray[Any], list[bytes], list[Any]]:
    """For each outline its line, tokens and mask. A token's `power` is its place in the forms."""
    sizes: list[int] = []  # negative for a row of cells

    def cut(line: str) -> list[str]:
        cells = _cells(line, delimiter, strict) if delimiter else None
        pieces = cells or kinds.pieces_of(
            f"{line.replace('1,1', '1.1') if mark == ',' else line}\n"
        )
        sizes.append(-len(pieces) if cells else len(pieces))
        return pieces

    texts, text_of = distinct(chain.from_iterable(map(cut, outlines)))
    counts, celled = np.abs(sizes), np.less(sizes, 0)
    owner, firsts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
    used = np.bincount(either := 2 * text_of + celled[owner]) > 0  # as free text, or as a cell
    known = [kinds.read_piece(texts[n // 2], mark * (n % 2)) for n in np.flatnonzero(used).tolist()]
    piece_of = (np.cumsum(used) - 1)[either]
    *facts, piece_forms, values, piece_masks = zip(*known, strict=True)
    kind, lead, length, assigned = (np.array(fact)[piece_of] for fact in facts)
    widths = np.fromiter(map(len, piece_masks), np.intp)[piece_of]

    def total(flags: NDArray[Any]) -> Indices:
        return np.add.reduceat(flags, firsts, dtype=np.intp)

    def running(amounts: NDArray[Any]) -> Indices:  # along each line, before each piece
        before: Indices = np.cumsum(amounts) - amounts
        before -= before[firsts][owner]
        return before

    numbers, flags = total(kind <= kinds.FAULT), kind == kinds.FLAG
    words = total((kind == kinds.GLUED) | (kind == kinds.CODE) | (kind == kinds.WORD))
    is_row = np.where(numbers + words, numbers > words + total(flags), total(flags) > 0)
    comments = np.array(["#" in line and bool(_COMMENT.match(line)) for line in outlines]) & ~celled
    is_row = celled | (is_row & (total(assigned) == 0) & ~comments)
    in_row = is_row[owner]
    # T and F are logicals in a row, and in a list that follows = or :.
    opener = np.maximum.accumulate(np.where(flags & ~assigned, 0, np.arange(len(kind))))
    kind[flags & (in_row | (flags[opener] & ~np.roll(assigned, -1)))] = kinds.LOGICAL
    kind[in_row & ((kind == kinds.GLUED) | (kind == kinds.STAMP))] = kinds.CODE
    kept = (kind < kinds.WORD) | (in_row & ((kind == kinds.WORD) | celled[owner]))
    forms, form_of = distinct([None, *piece_forms])
    tokens = np.zeros(len(kind), TOKEN)
    tokens["kind"], tokens["start"] = np.minimum(kind, kinds.WORD), running(widths) + lead
    tokens["length"], tokens["column"] = np.minimum(length, 255), (running(kept) + 1) * in_row
    # Until it is read, a word's value is its true length.
    tokens["value"] = np.where(kind >= kinds.STAMP, length, np.array(values)[piece_of])
    tokens["power"] = np.where(kind >= kinds.STAMP, 0, form_of[1:][piece_of])
    lines = np.zeros(len(counts), LINE)
    lines["count"], lines["role"] = total(kept), np.select([is_row, comments], [ROW, COMMENT], TEXT)
    lines["start"] = np.cumsum(lines["count"]) - lines["count"]
    lines["number"] = [bool(line.strip(" \t" + delimiter)) for line in outlines]
    masks = []
    if any(255 in mask for mask in piece_masks):
        joined = b"".join(map(piece_masks.__getitem__, piece_of.tolist()))
        spans = pairwise([0, *np.cumsum(total(widths)).tolist()])
        # Values that end a line are no part of its wording, since they may wrap.
        masks = [
            joined[start:end].rstrip(b"\0\1").ljust(len(line), b"\0") + b"\xff"
            for (start, end), line in zip(spans, outlines, strict=True)
        ]
    return lines, tokens.compress(kept), masks, forms


def _cells(line: str, delimiter: str, strict: bool) -> list[str] | None:
    """The cells of a row, or None for a title, a remark or complex numbers."""
    line = line.rstrip(" " + delimiter)
    if not strict and (delimiter not in line or re.search(r"1j\b|= *[-+.]?1|^ *# ", line)):
        return None
    if '"' not in line:
        return line.split(delimiter)
    return re.findall(rf'((?: *"[^"]*+")*+[^{delimiter}]*+)[{delimiter}]', line + delimiter)


def _fill_values(tokens: NDArray[Any], text: bytes, forms: list[Any]) -> None:
    form_of = tokens["power"].copy()
    order = np.argsort(form_of, kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(form_of, minlength=len(forms)))[:-1])
    values, powers, starts = tokens["value"], tokens["power"], tokens["start"].astype(np.intp)
    for form, group in zip(forms[1:], groups[1:], strict=True):
        if not form or not len(group):
            continue
        width = max(form.digits + form.exponent) + 1
        fields = np.ndarray(len(text) - width + 1, f"S{width}", text, strides=(1,))[starts[group]]
        values[group], powers[group] = _numbers(fields.view(np.uint8).reshape(-1, width), form)
    beyond = np.flatnonzero(np.isinf(values))  # 1.0Q+400 has no double, so it must be the same text
    values[beyond], tokens["kind"][beyond] = tokens["length"][beyond], kinds.CODE
    if len(words := np.flatnonzero(tokens["kind"] >= kinds.STAMP)):
        spans = map(slice, starts[words].tolist(), (starts + values)[words].astype(int).tolist())
        spelled, word_of = distinct(map(_lower(text).__getitem__, spans))
        values[words] = np.array([*map(kinds.word_value, spelled)])[word_of]
        if (tokens["kind"] == kinds.STAMP).any():
            untimely = np.array([*map(bool, map(_NO_TIME.search, spelled))])[word_of]
            tokens["kind"][words[untimely]] = kinds.CODE


def _numbers(fields: NDArray[np.uint8], form: kinds.Form) -> tuple[Floats, Indices]:
    """The nearest doubles, infinite if out of range, and the powers of their last places."""
    digits, exponent = (fields[:, at] - ord("0") for at in (form.digits, form.exponent))
    whole, scale = (
        np.einsum("ij,j", part, _TENS[: part.shape[1]][::-1].astype(np.uint64))
        for part in (digits[:, -_DIGITS:], exponent[:, -_DIGITS:])
    )
    power = np.clip(float(form.exponent_sign) * scale - form.decimals, -999, 999).astype(np.intp)
    # One operation on exact numbers is rounded correctly. So is its result, when it is narrowed,
    # unless that lands halfway between two doubles. Those, and long numbers, are read from text.
    tens = (_TENS if digits.shape[1] > 15 else _TENS.astype(float))[np.minimum(np.abs(power), 22)]
    wide = np.where(power < 0, whole / tens, whole * tens)
    values = wide.astype(np.float64)
    mirrored = 2 * wide - values
    hard = (np.abs(power) > 22) | digits[:, :-_DIGITS].any(axis=1)
    if (hard := hard | ((mirrored != values) & (mirrored == mirrored.astype(np.float64)))).any():
        mantissas = np.ascontiguousarray(digits[hard] + ord("0")).view(f"S{digits.shape[1]}")
        suffixes = np.array([b"e%d" % n for n in range(power.min(), power.max() + 1)])
        with np.errstate(over="ignore"):
            exact = (mantissas.ravel() + suffixes[power[hard] - power.min()]).astype(np.float64)
        values[hard] = np.where((exact == 0) & digits[hard].any(axis=1), np.inf, exact)
    return form.sign * values, power
