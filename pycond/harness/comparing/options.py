"""How to compare one pair of outputs, and how those settings are written as text."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pycond.core.errors import InputError, unknown
from pycond.harness.comparing.columns import Rule
from pycond.harness.comparing.labels import skipped_words
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.reading.reader import Reader

_EXAMPLES = {"column": "T:atol=1e-3 or 1:skip", "label": "'Total energy:atol=1e-6' or Elapsed:skip"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Options:
    """The settings of `compare`, which documents them. They are checked here, once."""

    tolerance: Tolerance = field(default_factory=Tolerance)
    columns: Mapping[Any, Rule] = field(default_factory=dict)
    labels: Mapping[str, Rule] = field(default_factory=dict)
    record: int | None = None
    widths: Sequence[int] = ()
    ignore: Sequence[str] = ()
    mask: Sequence[str] = ()
    words: str | None = None
    noise: Any = None
    carriage_control: bool = False
    nan: str = "fail"
    unformatted: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.tolerance, Tolerance):
            raise InputError(
                f"the tolerance is written Tolerance(rtol=1e-6), not {self.tolerance!r}"
            )
        if self.words not in (None, "compare", "ignore"):
            raise unknown("choice of words", self.words, ("compare", "ignore"))
        if self.nan not in ("fail", "match"):
            raise unknown("choice for NaN", self.nan, ("fail", "match"))
        if not isinstance(self.labels, Mapping):
            raise InputError('labels are written {"Energy": Tolerance(atol=1e-6), "CPU": "skip"}')
        for label, rule in self.labels.items():
            if not isinstance(label, str) or not label.strip(" :="):
                raise InputError(f"a label is the words before a value, not {label!r}")
            if rule != "skip" and not isinstance(rule, Tolerance):
                raise InputError(f'label {label}: expected a Tolerance or "skip", not {rule!r}')
        self.reader  # noqa: B018, which checks the rest

    @cached_property
    def reader(self) -> Reader:
        masks = [self.mask] if isinstance(self.mask, str) else [*self.mask]
        masks += [skipped_words(label) for label, rule in self.labels.items() if rule == "skip"]
        return Reader(self.widths, self.ignore, self.carriage_control, masks, self.unformatted)


def parse_rules(kind: str, texts: Iterable[str]) -> dict[str, Rule]:
    """The rules of each "column" or "label", from such as "T:atol=1e-3"."""
    rules: dict[str, Rule] = {}
    for text in texts:
        name, _, rule = text.rpartition(":")
        if not name:
            raise InputError(f"--{kind} {text}: write it as in {_EXAMPLES[kind]}")
        if name in rules:
            raise InputError(f"{kind} {name} is given twice")
        rules[name] = "skip" if rule.strip().lower() == "skip" else Tolerance.parse(rule)
    return rules


def parse_widths(text: str) -> list[int]:
    try:
        return [int(width) for width in text.split(",")]
    except ValueError:
        raise InputError(f"--widths {text}: write it as in 4,7,7") from None
