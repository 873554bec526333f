"""What `diverge` found, as text, JSON and HTML."""

import math
import textwrap
from dataclasses import asdict, dataclass
from typing import Any, Literal

from pycond.core.display import Sheet, card, counted

_WIDTH = 100
_MOST_NAMES = 12

Number = bool | int | float | complex


@dataclass(frozen=True)
class Occurrence:
    """One side of the first divergence.

    Attributes
    ----------
    file, line, text
        The statement, as the user wrote it.
    routine, variable : str
        As this side spells them.
    indices : tuple of int
        The element that was assigned, as this side counts. Empty for a scalar.
    value : number or None
        None if this side made no such assignment. The statement is then the one that it would
        have come from.
    count : int
        How many values this side gave the variable in the whole run.
    origin : str
        Where the statement stands in an older document, if that is known.
    """

    file: str
    line: int
    text: str
    routine: str
    variable: str
    indices: tuple[int, ...]
    value: Number | None
    count: int
    origin: str = ""

    def _lines(self, role: str, language: str) -> list[str]:
        left, right = "[]" if language == "Python" else "()"
        element = f"{left}{', '.join(map(str, self.indices))}{right}" if self.indices else ""
        gave = (
            "(not run here)" if self.value is None else f"{self.variable}{element} = {self.value!r}"
        )
        details = (line for text in (self.origin, self.text) for line in _wrapped(text, " " * 4))
        return [f"  {role}  {self.file}:{self.line}", *details, f"    {gave}"]


@dataclass(frozen=True)
class FirstDifference:
    """The first statement at which two programs part.

    Attributes
    ----------
    kind : {"value", "path"}
        "value" if both sides ran the statement and got different numbers. "path" if one ran a
        statement that the other did not, as when a loop runs once more.
    routine, variable : str
        As the reference spells them.
    reference, candidate : Occurrence
    distance, relative, ulps : float or None
        The absolute difference, the same over the reference's value, and the same in units of the
        reference's last binary place. None for a path, or where not finite.
    """

    kind: Literal["value", "path"]
    routine: str
    variable: str
    reference: Occurrence
    candidate: Occurrence
    distance: float | None = None
    relative: float | None = None
    ulps: float | None = None

    def _explanation(self) -> str:
        ours, theirs = self.reference, self.candidate
        if self.kind == "value":
            parts = (
                (self.distance, "{:.3g}"),
                (self.relative, "relative {:.3g}"),
                (self.ulps, "{:.3g} ULP"),
            )
            sizes = [form.format(size) for size, form in parts if size is not None]
            return f"Distance: {', '.join(sizes) or 'not finite'}."
        what = "The two sides took different branches."
        if ours.value is None or theirs.value is None:
            ran, other = ("candidate", "reference")[:: 1 if ours.value is None else -1]
            what = f"The {ran} ran its statement where the {other} did not."
        return (
            f"{what} Look at the loop or condition that leads here. In all, the reference gave "
            f"{self.variable} {counted(ours.count, 'value')} and the candidate {theirs.count:,}."
        )


@dataclass(frozen=True, repr=False)
class DivergenceReport:
    """The outcome of `diverge`. It is true only if the two sides agree.

    Attributes
    ----------
    status : {"agrees", "diverges", "incomplete", "nothing-compared"}
        "incomplete" means that all agreed until a side crashed or reached a limit.
    compared : int
        How many pairs of values were compared, up to the first divergence.
    first : FirstDifference or None
    unmatched : dict
        Under "reference" and "candidate", the names `routine.variable` found on that side only.
    warnings, notes : tuple of str
        What limits the verdict, and what may help to widen it.
    """

    status: Literal["agrees", "diverges", "incomplete", "nothing-compared"]
    compared: int
    first: FirstDifference | None
    unmatched: dict[str, list[str]]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    _languages: tuple[str, str]

    @property
    def agrees(self) -> bool:
        return self.status == "agrees"

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        if not self.first:
            return f"<DivergenceReport: {self.status}, {counted(self.compared, 'value')} compared>"
        place = f"{self.first.candidate.file}:{self.first.candidate.line}"[-36:]
        what = f"{self.first.variable[:20]} diverges ({self.first.kind})"
        return f"<DivergenceReport: {what} at {place}>"

    def __str__(self) -> str:
        lines = _wrapped(self._verdict())
        if self.first:
            lines += ["", *self._sides(), "", *_wrapped(self.first._explanation())]
        remarks = [*(f"Warning: {text}" for text in self.warnings), *self._lone(), *self.notes]
        return "\n".join(lines + [""] * bool(remarks) + [w for r in remarks for w in _wrapped(r)])

    def _repr_html_(self) -> str:
        sheets = []
        if first := self.first:
            rows = [
                (
                    role,
                    f"{s.file}:{s.line}",
                    s.text,
                    s.indices or "",
                    "not run" if s.value is None else repr(s.value),
                )
                for role, s in (("reference", first.reference), ("candidate", first.candidate))
            ]
            sheets = [Sheet("", ("side", "line", "statement", "element", "value"), rows)]
        summary = f"{self._verdict()} {first._explanation() if first else ''}"
        notes = (*self._lone(), *self.notes)
        return card(
            "Statement by statement",
            summary=summary,
            warnings=self.warnings,
            sheets=sheets,
            notes=notes,
        )

    def to_dict(self) -> dict[str, Any]:
        """The document that `pycond diverge --json` prints."""

        def plain(items: list[tuple[str, Any]]) -> dict[str, Any]:
            return {key: _for_json(value) for key, value in items}

        return {
            "status": self.status,
            "compared": self.compared,
            "unmatched": self.unmatched,
            "first": self.first and asdict(self.first, dict_factory=plain),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }

    def _verdict(self) -> str:
        if first := self.first:
            what = "a wrong value" if first.kind == "value" else "a different path"
            return (
                f"First divergence: {what} at {first.variable} in {first.routine}, "
                f"after {counted(self.compared - 1, 'value')} agreed."
            )
        if self.status == "nothing-compared":
            return "Nothing was compared: the two sides have no values under the same names."
        values = counted(self.compared, "value")
        if self.status == "incomplete":
            return f"No verdict: {values} agreed, but a run did not reach its end."
        return f"The two sides agree: {values} compared."

    def _sides(self) -> list[str]:
        assert self.first
        ours = self.first.reference._lines("reference", self._languages[0])
        return ours + self.first.candidate._lines("candidate", self._languages[1])

    def _lone(self) -> list[str]:
        return [
            f"Only in the {role}, so not compared: {listed(names)}."
            for role, names in self.unmatched.items()
            if names
        ]


def listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def _wrapped(text: str, indent: str = "") -> list[str]:
    """Lines that are safe to show in a terminal."""
    safe = ("".join(c if c.isprintable() else " " for c in line) for line in text.split("\n"))
    options: Any = {
        "initial_indent": indent,
        "subsequent_indent": indent,
        "break_on_hyphens": False,
    }
    return [part for line in safe for part in textwrap.wrap(line, _WIDTH, **options)]


def _for_json(value: Any) -> Any:
    if isinstance(value, complex):
        return [_for_json(value.real), _for_json(value.imag)]
    if isinstance(value, float) and not math.isfinite(value):
        return repr(value)
    return list(value) if isinstance(value, tuple) else value
