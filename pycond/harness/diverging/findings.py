"""What `diverge` found, as text, JSON and HTML."""

import math
import textwrap
from dataclasses import asdict, dataclass
from typing import Any, Literal

from pycond.core.display import Sheet, card, counted

_ROLES = "reference", "candidate"
_WIDTH = 100
_MOST_NAMES, _MOST_CHARACTERS = 6, 600
_KINDS = {
    "value": "a wrong value",
    "path": "a different path",
    "constant": "a single-precision constant",
    "unset": "a variable that is not set",
}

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
    operands : tuple of (str, number)
        The variables that the statement read, with their values.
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
    operands: tuple[tuple[str, Number], ...] = ()

    def _place(self) -> str:
        return f"{self.file}:{self.line}" if self.file else "no counterpart was found"

    def _gave(self, language: str, kind: str) -> str:
        if self.value is None:
            return "(not run here)" if self.file and kind == "path" else ""
        left, right = "[]" if language == "Python" else "()"
        element = f"{left}{', '.join(map(str, self.indices))}{right}" if self.indices else ""
        return (
            f"{self.variable}{element} = {self.value!r}"
            if self.variable
            else f"gives {self.value!r}"
        )

    def _read(self) -> str:
        return ", ".join(f"{name} = {value:.9g}" for name, value in self.operands)

    def _lines(self, role: str, language: str, kind: str) -> list[str]:
        read = self.operands and f"from {self._read()}"
        texts = self.origin, self.text[:_MOST_CHARACTERS], self._gave(language, kind), read or ""
        details = (line for text in texts for line in _wrapped(text, " " * 4))
        return [*_wrapped(f"{role}  {self._place()}", "  "), *details]


@dataclass(frozen=True)
class FirstDifference:
    """A statement at which two programs part.

    Attributes
    ----------
    kind : {"value", "path", "constant", "unset"}
        "value" if both sides ran the statement and got different numbers. "path" if one ran a
        statement that the other did not, as when a loop runs once more. "constant" for a
        single-precision constant in double-precision code. "unset" if it reads a variable that
        has no value yet.
    routine, variable : str
        As the reference spells them.
    reference, candidate : Occurrence
    distance, relative, ulps : float or None
        The absolute difference, the same over the reference's value, and the same in units of the
        reference's last binary place. None for a path, or where not finite.
    cause : str
        A sentence on the cause, if it is one of the usual ones.
    """

    kind: Literal["value", "path", "constant", "unset"]
    routine: str
    variable: str
    reference: Occurrence
    candidate: Occurrence
    distance: float | None = None
    relative: float | None = None
    ulps: float | None = None
    cause: str = ""

    def _title(self) -> str:
        at = f" at {self.variable}" if self.variable else ""
        return f"{_KINDS[self.kind]}{at} in {self.routine}"

    def _explanation(self) -> str:
        ours, theirs = self.reference, self.candidate
        if self.kind == "path":
            ran, other = ("candidate", "reference")[:: 1 if ours.value is None else -1]
            return (
                f"The {ran} ran its statement where the {other} did not. Look at the loop or "
                f"condition that leads here. The reference gave {self.variable or 'it'} "
                f"{counted(ours.count, 'value')} and the candidate {theirs.count:,}."
            )
        if self.cause or ours.value is None or theirs.value is None:
            return self.cause or "The other side never holds this value, nor one made from it."
        parts = (
            (self.distance, "{:.3g}"),
            (self.relative, "relative {:.3g}"),
            (self.ulps, "{:.3g} ULP"),
        )
        sizes = [form.format(size) for size, form in parts if size is not None]
        return f"Distance: {', '.join(sizes) or 'not finite'}."

    def _brief(self) -> str:
        places = " and ".join(
            each._place() for each in (self.reference, self.candidate) if each.file
        )
        size = f", relative {self.relative:.2g}" if self.relative else ""
        return f"{self._title()}: {places}{size}"


@dataclass(frozen=True)
class WrongResult:
    """A result that differs, as each side spells it or None if it lacks it, and how many do."""

    place: str
    reference: str | None
    candidate: str | None
    relative: float | None
    count: int

    def _sentence(self) -> str:
        if self.candidate is None:
            return f"The candidate lacks {self.place}, which is {self.reference} in the reference."
        if self.reference is None:
            return f"Only the candidate has {self.place}, which is {self.candidate}."
        size = f" (relative {self.relative:.2g})" if self.relative else ""
        return (
            f"For {self.place}, the reference has {self.reference} and the candidate "
            f"{self.candidate}{size}."
        )


@dataclass(frozen=True, repr=False)
class DivergenceReport:
    """The outcome of `diverge`. It is true only if the two sides agree.

    Attributes
    ----------
    status : {"agrees", "diverges", "incomplete", "nothing-compared"}
        "incomplete" means that nothing differed, but a side gave up, crashed or reached a limit.
    results : int
        How many results were compared.
    wrong : object or None
        A result that differs: its ``place``, its text in the ``reference`` and in the
        ``candidate``, their ``relative`` distance, and the ``count`` of results that differ.
    first : FirstDifference or None
        The statement to blame. None if the sides agree, or if no statement was found.
    others : tuple of FirstDifference
        Further differences, harmless or not.
    coverage : float
        The share of the reference's recorded values that the candidate confirms, from 0 to 1.
    compared : int
        How many of the candidate's assigned values were paired, up to `first`.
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
    results: int = 0
    coverage: float = 0.0
    others: tuple[FirstDifference, ...] = ()
    wrong: WrongResult | None = None

    @property
    def agrees(self) -> bool:
        return self.status == "agrees"

    def __bool__(self) -> bool:
        return self.agrees

    def __repr__(self) -> str:
        if not self.first:
            return f"<DivergenceReport: {self.status}, {counted(self.results, 'result')} compared>"
        place = f"{self.first.candidate.file}:{self.first.candidate.line}"[-36:]
        what = f"{self.first.variable[:20]} diverges ({self.first.kind})"
        return _printable(f"<DivergenceReport: {what} at {place}>")

    def __str__(self) -> str:
        parts = [_wrapped(self._verdict())]
        if first := self.first:
            sides = zip((first.reference, first.candidate), _ROLES, self._languages, strict=True)
            parts += [
                _wrapped(self._blame()),
                [
                    line
                    for side, role, language in sides
                    for line in side._lines(role, language, first.kind)
                ],
                _wrapped(first._explanation()),
            ]
        elif self.wrong:
            parts.append(_wrapped(self._blame()))
        if self.others:
            briefs = (line for each in self.others for line in _wrapped(each._brief(), "  "))
            parts.append([f"{self._others_title()}:", *briefs])
        remarks = [*(f"Warning: {text}" for text in self.warnings), *self._remarks()]
        parts.append([line for remark in remarks for line in _wrapped(remark)])
        return "\n\n".join("\n".join(part) for part in parts if part)

    def _repr_html_(self) -> str:
        sheets, summary = [], self._verdict()
        if first := self.first:
            sides = zip((first.reference, first.candidate), _ROLES, self._languages, strict=True)
            rows = [
                (role, side._place(), side.text, side._gave(language, first.kind), side._read())
                for side, role, language in sides
            ]
            headings = "side", "line", "statement", "gives", "from"
            sheets.append(Sheet(f"{self._blame()[:-1]}. {first._explanation()}", headings, rows))
        elif self.wrong:
            summary += f" {self._blame()}"
        if self.others:
            others = [
                (each._title(), each.reference._place(), each.candidate._place())
                for each in self.others
            ]
            sheets.append(Sheet(self._others_title(), ("what", *_ROLES), others, folded=True))
        return card(
            "Reference and candidate",
            summary=summary,
            warnings=self.warnings,
            sheets=sheets,
            notes=self._remarks(),
        )

    def to_dict(self) -> dict[str, Any]:
        """The document that `pycond diverge --json` prints."""

        def plain(items: list[tuple[str, Any]]) -> dict[str, Any]:
            return {key: _for_json(value) for key, value in items}

        return {
            "status": self.status,
            "results": self.results,
            "coverage": self.coverage,
            "compared": self.compared,
            "unmatched": self.unmatched,
            "wrong": self.wrong and asdict(self.wrong),
            "first": self.first and asdict(self.first, dict_factory=plain),
            "others": [asdict(each, dict_factory=plain) for each in self.others],
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }

    def _confirmed(self) -> str:
        share = math.floor(self.coverage * 100 + 1e-9)
        return f"{share}% of the reference's values were confirmed"

    def _verdict(self) -> str:
        results = counted(self.results, "result")
        agree = f"{results} agree{'s' * (self.results == 1)}"
        if wrong := self.wrong:
            count = f"{wrong.count:,} of {results} differ{'s' * (wrong.count == 1)}"
            return f"The two sides diverge: {count}. {wrong._sentence()}"
        if self.first and self.first.kind == "unset":
            return "The two sides diverge: a result depends on a variable that is not set."
        if self.first:
            told = f"{agree}, but " if self.results else ""
            return (
                f"The two sides diverge: {told}one statement gives other values, and they spread."
            )
        if self.status == "nothing-compared":
            return (
                "No verdict: the two sides have no result in common. Make both print the same "
                "numbers, or pair their variables with --map REFERENCE=CANDIDATE."
            )
        if self.status == "incomplete":
            return "No verdict: nothing differs so far, but not every result could be compared."
        return f"The two sides agree: {agree}, and {self._confirmed()}."

    def _blame(self) -> str:
        if not self.first:
            return "No statement was found to explain it."
        if self.first.kind == "constant":
            return (
                f"Only single-precision constants make them differ, first in {self.first.routine}:"
            )
        return f"The cause is {self.first._title()}:"

    def _others_title(self) -> str:
        return "Other differences" if self.first else "Differences that no result shows"

    def _remarks(self) -> list[str]:
        if not self.agrees:
            return [
                *self.notes,
                *[f"In all, {self._confirmed()}."] * bool(self.first),
            ]
        lone = [
            f"{_listed(names)} in the {role}" for role, names in self.unmatched.items() if names
        ]
        return [*self.notes, *[f"Names on one side only: {'; '.join(lone)}."] * bool(lone)]


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


def _printable(line: str) -> str:
    return "".join(c if c.isprintable() else " " for c in line)


def _wrapped(text: str, indent: str = "") -> list[str]:
    """Lines that are safe to show in a terminal."""
    safe = map(_printable, text.split("\n"))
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
    return list(map(_for_json, value)) if isinstance(value, tuple) else value
