"""The card that a result shows of itself in a notebook. Every text that enters is escaped.

A card sets no text colour or background of its own, so it reads on light and dark themes.
"""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Real
from typing import NamedTuple

import numpy as np

_MOST_ROWS = 30  # a longer table shows its first and last rows only
_MOST_ITEMS = 6
_MOST_CHARACTERS = 400
_TINTS = {"as published": "213,94,0", "corrected": "0,114,178"}
_GREY, _AMBER = "128,128,128", "230,159,0"
_TABLE = "border-collapse:collapse;table-layout:auto;width:auto;margin:.4em 0;color:inherit"
_CELL = f"padding:.15em .7em;border-bottom:1px solid rgba({_GREY},.25);max-width:none"


class Row(NamedTuple):
    """One labelled value of a card."""

    name: str
    value: object
    unit: str = ""
    meaning: str = ""


class Sheet(NamedTuple):
    """One table of a card. A folded sheet shows only its caption until it is clicked."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]
    folded: bool = False


def card(
    title: str,
    *,
    variant: str | None = None,
    summary: str = "",
    warnings: Iterable[str] = (),
    rows: Iterable[Row] = (),
    sheets: Iterable[Sheet] = (),
    listing: str = "",
    notes: Iterable[str] = (),
) -> str:
    """The HTML for a `_repr_html_`, with its parts in the order of the arguments.

    `variant` is the badge, "as published" or "corrected". `listing` keeps its lines and spaces.
    """
    parts = [
        f"<div><strong>{escape(title)}</strong> {_badge(variant) if variant else ''}</div>",
        _paragraph(summary) if summary else "",
        *(_warning(warning) for warning in warnings),
        _rows(list(rows)),
        *map(_sheet, sheets),
        f'<pre style="margin:.4em 0">{escape(listing)}</pre>' if listing else "",
        *(_paragraph(f"Note: {note}", "opacity:.8") for note in notes),
    ]
    # The classes keep MathJax from reading a user's dollar signs as a formula.
    return (
        '<div class="pycond-card tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
        f"{''.join(parts)}</div>"
    )


def shown(value: object) -> str:
    """A value as a reader sees it: six digits of a float, and the start of a long tuple."""
    if isinstance(value, tuple):
        more = f", ... ({len(value)} values)" if len(value) > _MOST_ITEMS else ""
        return ", ".join(map(shown, value[:_MOST_ITEMS])) + more
    if value is None or value is np.ma.masked:
        return "none"
    return f"{value:.6g}" if isinstance(value, float | np.floating) else str(value)


def counted(count: int, noun: str) -> str:
    """Such as "1 value" or "1,200 values"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _badge(variant: str) -> str:
    tint = _TINTS.get(variant, _GREY)
    look = f"border:1px solid rgb({tint});background:rgba({tint},.15);border-radius:1em"
    return f'<span style="{look};padding:0 .6em;white-space:nowrap">{escape(variant)}</span>'


def _paragraph(text: str, look: str = "") -> str:
    return f'<div style="margin:.4em 0;max-width:60em;{look}">{escape(text)}</div>'


def _warning(text: str) -> str:
    look = f"border-left:4px solid rgb({_AMBER});background:rgba({_AMBER},.15);padding:.2em .6em"
    return _paragraph(f"Warning: {text}", look)


def _cell(value: object, *, right: bool = False, tag: str = "td") -> str:
    text = shown(value)
    if len(text) > _MOST_CHARACTERS:
        text = text[:_MOST_CHARACTERS] + "…"
    return (
        f'<{tag} style="{_CELL};text-align:{"right" if right else "left"}">{escape(text)}</{tag}>'
    )


def _table(lines: Iterable[str]) -> str:
    return f'<table style="{_TABLE}">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _rows(rows: Sequence[Row]) -> str:
    lines = [
        _cell(row.name, tag="th")
        + _cell(row.value, right=True)
        + _cell("" if row.value is None else row.unit)
        + _cell(row.meaning)
        for row in rows
    ]
    return _table(lines) if lines else ""


def _sheet(sheet: Sheet) -> str:
    count, half = len(sheet.rows), _MOST_ROWS // 3
    kept = list(sheet.rows) if count <= _MOST_ROWS else [*sheet.rows[:half], *sheet.rows[-half:]]
    numeric = [
        any(isinstance(row[column], Real) for row in kept) for column in range(len(sheet.headings))
    ]

    def line(values: Sequence[object], tag: str = "td") -> str:
        pairs = zip(values, numeric, strict=True)
        return "".join(_cell(value, right=right, tag=tag) for value, right in pairs)

    lines = [line(row) for row in kept]
    if count > len(kept):
        gap = f"… {count - len(kept):,} more rows …"
        lines.insert(half, f'<td colspan="{len(numeric)}" style="text-align:center">{gap}</td>')
    table = _table([line(sheet.headings, "th"), *lines])
    if not sheet.caption:
        return table
    return (
        f'<details{"" if sheet.folded else " open"} style="margin:.3em 0">'
        f'<summary style="cursor:pointer;display:list-item">{escape(sheet.caption)}</summary>'
        f"{table}</details>"
    )
