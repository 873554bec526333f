"""What a comparison of two folders found, as data and as text."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from pycond.core.display import counted
from pycond.harness.comparing.outcome import Comparison, wrapped

_FULL_REPORTS, _MOST_LISTED = 3, 50


@dataclass(frozen=True, kw_only=True, repr=False)
class FolderComparison(Comparison):
    """The verdict of `compare` on two folders. It is true only if every reference file agrees.

    Attributes
    ----------
    files : mapping
        The `Comparison` of each pair that was compared, by its relative path.
    missing, extra, skipped : tuple of str
        The files that the candidate lacks, that only it has, and that a rule leaves out.
    errors : mapping
        Why each remaining pair could not be compared.
    """

    files: Mapping[str, Comparison] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    extra: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()
    errors: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        """A folder may hold no numbers."""

    @property
    def summary(self) -> str:
        """The verdict in one line."""
        differing = sum(not outcome for outcome in self.files.values())
        total = counted(len(self.files) + len(self.missing) + len(self.errors), "file")
        counts = [
            (differing, "differs", "differ"),
            (len(self.missing), "is missing", "are missing"),
            (len(self.errors), "could not be compared", "could not be compared"),
            (len(self.files) - differing, "agrees", "agree"),
        ]
        told = ", ".join(f"{n:,} {one if n == 1 else many}" for n, one, many in counts if n)
        verdict = f"{total}, {counted(self.compared, 'value')}" if self else f"of {total}, {told}"
        aside = (("extra", self.extra), ("skipped", self.skipped))
        return "; ".join([verdict, *(f"{len(names):,} {what}" for what, names in aside if names)])

    def details(self) -> list[str]:
        """The lines of the report below its summary: one for each file, and a few in full."""
        differing = [name for name, outcome in self.files.items() if not outcome]
        lines = [f"differs: {name}: {in_brief(self.files[name])}" for name in differing]
        lines += [f"missing: {name}" for name in self.missing]
        lines += [f"error: {name}: {cause}" for name, cause in self.errors.items()]
        lines += _listed("extra", self.extra)
        lines += _listed("warning", self.warnings) + _listed("note", self.notes)
        lines = [part for line in lines for part in wrapped(printable(line))]
        for name in differing[:_FULL_REPORTS]:
            lines += ["", *map(printable, [f"{name}:", *self.files[name].details()])]
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Data that `json.dumps` accepts."""
        shared = {item.name: getattr(self, item.name) for item in fields(Comparison)}
        files = sorted(self._entries(), key=lambda entry: entry["path"])
        head = {"status": self.status, "agrees": self.agrees, "summary": self.summary}
        return {**head, **shared, "files": files}

    @property
    def status(self) -> str:
        """The verdict in one word. It is "error" if all that fail could not be compared."""
        return (
            "error"
            if self.errors and not self.missing and all(self.files.values())
            else super().status
        )

    def _entries(self) -> Iterator[dict[str, Any]]:
        yield from ({"path": name, **outcome.to_dict()} for name, outcome in self.files.items())
        for name, cause in self.errors.items():
            yield {"path": name, "status": "error", "error": cause}
        for status in ("missing", "extra", "skipped"):
            yield from ({"path": name, "status": status} for name in getattr(self, status))


def in_brief(outcome: Comparison) -> str:
    """What differs in one file, and where first."""
    if not (first := outcome.first):
        return outcome.summary
    where = first.where.partition(", in the text")[0]
    return f"{outcome.summary}; first at {where}: {first.reference} became {first.candidate}"


def printable(text: str) -> str:
    """A file's name may hold characters that would drive a terminal."""
    return (
        text
        if text.isprintable()
        else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    )


def _listed(title: str, items: tuple[str, ...]) -> list[str]:
    more = [f"and {len(items) - _MOST_LISTED:,} more, which --json lists"]
    return [f"{title}: {x}" for x in [*items[:_MOST_LISTED], *more * (len(items) > _MOST_LISTED)]]
