"""What a comparison found, as data and as text."""

import textwrap
from dataclasses import asdict, dataclass, replace
from typing import Any

from pycond.core.display import card, counted
from pycond.core.errors import InputError

_WIDTH = 94  # `check` indents a report by 6


@dataclass(frozen=True, kw_only=True)
class Difference:
    """One pair that does not agree. The measures are None unless both sides are numbers."""

    where: str
    reference_line: int
    candidate_line: int
    column: int | None
    reference: str
    candidate: str
    cause: str  # "value", "not-a-number" or "text"
    absolute: float | None = None
    relative: float | None = None
    ulps: float | None = None
    allowed: float | None = None

    def describe(self, title: str) -> list[str]:
        """The lines of a report that show this pair."""
        lines = [
            f"{title}: {self.where}",
            f"  reference  {self.reference}",
            f"  candidate  {self.candidate}",
        ]
        if self.cause == "not-a-number":
            lines.append(
                "  overflow stars, NaN and infinity never agree, unless alike with --nan match"
            )
        elif self.absolute is not None:
            measures = [f"{self.absolute:.3g}"]
            if self.relative is not None:
                measures.append(f"{self.relative:.3g} relative")
            if self.ulps is not None and self.ulps < 1e4:
                measures.append(f"{self.ulps:.0f} ULP")
            allowed = "" if self.allowed is None else f"; allowed {self.allowed:.3g}"
            lines.append(f"  off by     {', '.join(measures)}{allowed}")
        return lines


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The verdict of `compare`. It is true only if the candidate agrees, and prints as a report."""

    reference: str
    candidate: str
    tolerance: str
    compared: int = 0
    differing: int = 0
    first: Difference | None = None
    worst: Difference | None = None
    problems: tuple[str, ...] = ()  # changed words, missing or extra lines, or a run that failed
    patterns: tuple[str, ...] = ()  # a constant factor or offset
    notes: tuple[str, ...] = ()  # every guess, and whatever was left out
    excerpt: tuple[str, ...] = ()  # the first differences, side by side
    words: str = ""  # "compared" or "not compared", if there are any
    warnings: tuple[str, ...] = ()  # changes that pass, but may be results

    def __post_init__(self) -> None:
        if not (self.compared or self.problems or self.words == "compared"):
            raise InputError(f"{self.reference} holds no numbers to compare")

    @property
    def agrees(self) -> bool:
        return not self.differing and not self.problems

    @property
    def status(self) -> str:
        """The verdict in one word: agrees or differs."""
        return "agrees" if self.agrees else "differs"

    def __bool__(self) -> bool:
        return self.agrees

    @property
    def summary(self) -> str:
        """The verdict in one line."""
        count = counted(self.compared, "value")
        parts = [problem.partition("\n")[0] for problem in self.problems]
        if self.differing:
            parts.append(f"{self.differing:,} of {count} beyond {self.tolerance}")
        if not (parts or self.compared):
            return "the words are the same, and there are no numbers"
        unread = ["words were not compared"] * (self.words == "not compared")
        return "; ".join((parts or [f"{count} within {self.tolerance}"]) + unread)

    def details(self) -> list[str]:
        """The lines of the report below its summary."""
        lines = [line for problem in self.problems for line in problem.split("\n")[1:]]
        if self.first:
            alone = self.first == self.worst
            lines += self.first.describe("first and worst" if alone else "first")
            if self.worst and not alone:
                lines += self.worst.describe("worst")
        lines += [f"pattern: {pattern}" for pattern in self.patterns]
        lines += [*self.excerpt, *(f"warning: {warning}" for warning in self.warnings)]
        lines += [f"note: {note}" for note in self.notes]
        return [part for line in lines for part in wrapped(line)]

    def __str__(self) -> str:
        verdict = "agrees" if self.agrees else self.status.upper()
        return "\n".join([*wrapped(f"{verdict}: {self.summary}"), *self.details()])

    def __repr__(self) -> str:
        where = f"; first at {self.first.where}" if self.first else ""
        text = f"{'agrees' if self.agrees else 'DIFFERS'}: {self.summary}{where}"
        name = type(self).__name__
        return f"{name}({textwrap.shorten(text, 98 - len(name), placeholder=' ...')})"

    def _repr_html_(self) -> str:
        title = f"{self.candidate} {'agrees with' if self else 'DIFFERS from'} {self.reference}"
        listing = "\n".join(replace(self, notes=(), warnings=()).details())
        warnings = (*self.warnings, *self.notes)
        return card(title, summary=self.summary, warnings=warnings, listing=listing)

    def to_dict(self) -> dict[str, Any]:
        """Data that `json.dumps` accepts."""
        head = {"status": self.status, "agrees": self.agrees, "summary": self.summary}
        return {**head, **asdict(self)}


def wrapped(line: str) -> list[str]:
    return textwrap.wrap(line, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
