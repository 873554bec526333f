"""Columns that touch with no sign between them: 100.123200.456 written by 2F7.3."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise, repeat, takewhile

from pycond.core.numerals import NUMBER
from pycond.harness.reading.printout import codes_of
from pycond.harness.reading.tokens import FAULT_MARK

# Nothing that moves a column is lost by this: signs, exponent letters and faults are made alike.
_ALIKE = bytes.maketrans(f"+EDdQq{FAULT_MARK}".encode(), b"-eeeee*")
_ROW = re.compile(rf"\n([-+1.EeDdQq* {FAULT_MARK}]++)(?=\n)".encode())
_TOUCHING_MINUS = re.compile(rb"-(?<=[1.]-)(?=1*+\.)")
_E_FIELD = re.compile(rb" *+-?1?\.1++e-11")


def cuts_of(shapes: list[bytes], widths: Sequence[int]) -> dict[int, list[int]]:
    """Where the fields end, in each of these lines that must be cut. Every digit in them is 1."""
    codes = codes_of(text := b"\n".join([b"", *shapes, b""]))
    if not _ROW.search(text):
        return {}
    joined, is_padded = _has_two_points(text), ((codes[1:] == 32) & (codes[:-1] <= 32)).any()
    if not (widths or joined or (is_padded and len(shapes) > 1)):
        return {}
    text = text.translate(_ALIKE)
    rows = {line: line.rstrip() for line in set(_ROW.findall(text))}
    padded = (row for row in rows.values() if b"  " in row or (row[:1] == b" " and b"." in row))
    # For each length of line, the padded row that has the most fields.
    counted = sorted((len(row.split()), row) for row in padded if b"1-" not in row)
    models, cuts = {len(row): (count, row) for count, row in counted}, {}
    for line, row in rows.items():
        (count, model), edges = models.get(len(row), (0, b"")), []
        if widths:
            ends = accumulate(chain(widths, repeat(widths[-1])))
            edges = [*takewhile(len(row).__gt__, ends), len(row)]
            edges *= None not in _forms(row, edges)
        elif len(row.split()) < count and len(_TOUCHING_MINUS.sub(b" -", row).split()) < count:
            # `  12100.123` looks like one number, until other rows show I4,F7.3.
            edges = [field.end() for field in re.finditer(rb"\S+", model)]
            edges *= all(forms := _forms(row, edges)) and forms == _forms(model, edges)
        if edges := edges or (_evenly(row) if joined and not widths else []):
            cuts[line] = edges
    lines = text.split(b"\n")[1:] if cuts else []
    return {n: cuts[line] for n, line in enumerate(lines) if line in cuts}


def _has_two_points(shape: bytes) -> bool:
    """Whether some field has, as two reals that touch do."""
    bare = shape.translate(_ALIKE, b"1") if b"." in shape else b""
    return b".." in bare or b".e-." in bare


def _evenly(row: bytes) -> list[int]:
    """Cuts into reals of one form: exponents of two digits, or equal widths."""
    if not _has_two_points(row):
        return []
    if not _E_FIELD.sub(b"", row):
        return [field.end() for field in _E_FIELD.finditer(row)]
    width, rest = divmod(len(row), row.count(b"."))
    forms = set(_forms(row, edges := list(range(width, len(row) + 1, width))))
    return edges if not rest and len(forms) == 1 and all(forms) else []


def _forms(row: bytes, edges: list[int]) -> list[str | None]:
    """What a format fixes in each field, from the point on. None if the field is no value."""
    fields = (row[start:end].strip(b" *").decode() for start, end in pairwise([0, *edges]))
    return [x and (re.sub("^-?1*", "1", x) if NUMBER.fullmatch(x) else None) for x in fields]
