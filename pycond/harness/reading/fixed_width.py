"""Columns that touch with no sign between them: 100.123200.456 written by 2F7.3."""

import re
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise, repeat, takewhile

from pycond.core.numerals import NUMBER

_ROW = re.compile(rb"\n([-+1.EeDdQq* ]++)(?=\n)")
_TOUCHING_MINUS = re.compile(rb"-(?<=[1.]-)(?=1*+\.)")
_TWO_POINTS = re.compile(rb"\.(?:[EeDdQq][-+])?\.")  # in one field, once the digits are gone
_E_FIELD = re.compile(rb" *+[-+]?1?\.1++[EeDdQq][-+]11")


def cuts_of(shapes: list[bytes], widths: Sequence[int]) -> dict[bytes, list[slice]]:
    """The fields of each line that must be cut. In these lines, every digit is 1."""
    text = b"\n".join([b"", *shapes, b""])
    joined = _TWO_POINTS.search(text.translate(None, b"1"))
    rows = _ROW.findall(text) if widths or joined or b"\n " in text or b"  " in text else []
    padded = [row.rstrip() for row in rows if b"  " in row or (row[:1] == b" " and b"." in row)]
    # For each length of line, the padded row that has the most fields.
    counted = sorted((len(row.split()), row) for row in padded if b"1-" not in row)
    models, cuts = {len(row): (count, row) for count, row in counted}, {}
    for shape in rows:
        count, model = models.get(len(row := shape.rstrip()), (0, b""))
        edges = []
        if widths:
            ends = accumulate(chain(widths, repeat(widths[-1])))
            edges = [*takewhile(len(row).__gt__, ends), len(row)]
            edges *= None not in _forms(row, edges)
        elif len(row.split()) < count and len(_TOUCHING_MINUS.sub(b" -", row).split()) < count:
            # `  12100.123` looks like one number, until other rows show I4,F7.3.
            edges = [field.end() for field in re.finditer(rb"\S+", model)]
            edges *= all(forms := _forms(row, edges)) and forms == _forms(model, edges)
        if edges := edges or (_evenly(row) if joined and not widths else []):
            cuts[shape] = [slice(start, end) for start, end in pairwise([0, *edges])]
    return cuts


def _evenly(row: bytes) -> list[int]:
    """Cuts into reals of one form: exponents of two digits, or equal widths."""
    if not _TWO_POINTS.search(row.translate(None, b"1")):
        return []
    if not _E_FIELD.sub(b"", row):
        return [field.end() for field in _E_FIELD.finditer(row)]
    width, rest = divmod(len(row), row.count(b"."))
    forms = set(_forms(row, edges := list(range(width, len(row) + 1, width))))
    return edges if not rest and len(forms) == 1 and all(forms) else []


def _forms(row: bytes, edges: list[int]) -> list[str | None]:
    """What a format fixes in each field, from the point on. None if the field is no value."""
    fields = (row[start:end].strip(b" *").decode() for start, end in pairwise([0, *edges]))
    return [
        field
        and (re.sub(r"^[-+]?1*", "1", field).replace("-", "+") if NUMBER.fullmatch(field) else None)
        for field in fields
    ]
