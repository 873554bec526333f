"""The Fortran against its twin, statement by statement."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pycond.core.display import Sheet, card
from pycond.core.errors import InputError
from pycond.core.native import extension
from pycond.core.progress import progress_bar
from pycond.cylinder.dufort_frankel import verification as corrected
from pycond.harness.tracing.labelled.compiled import Build, build
from pycond.harness.tracing.labelled.divergence import Divergence, differing, first_divergence
from pycond.harness.tracing.labelled.pairing import Outcome, Pairing
from pycond.heritage import verification as heritage

MOST_RANDOM_CASES = 1000


@dataclass(frozen=True)
class Verdict:
    """How one case went."""

    program: str  # "tables", "listing" or "corrected"
    arithmetic: str
    case: str
    status: str
    labels: frozenset[str]
    values: int
    mismatches: int
    divergence: Divergence | None


@dataclass(frozen=True)
class Verification:
    """The verdict on each case. It is true only if there is no mismatch."""

    build: Build
    seed: int
    verdicts: tuple[Verdict, ...]

    def __bool__(self) -> bool:
        return not self.mismatches

    def __repr__(self) -> str:
        counts = ", ".join(f"{count:,} {name}" for name, count in self.counts().items())
        return f"<Verification: {counts}>"

    def _repr_html_(self) -> str:
        rows = [(*key, *group.counts().values()) for key, group in self.groups().items()]
        failure = self.first_failure
        return card(
            "The Fortran against its twin",
            summary=f"{self.values:,} values of {self.statements} statements, bit for bit.",
            warnings=[f"{self.mismatches:,} values differ, first in {failure.case}."]
            if failure
            else [],
            sheets=[Sheet("", ("program", "arithmetic", *self.counts()), rows)],
            listing=str(failure.divergence or "") if failure else "",
            notes=["The tables and the listing are as published."],
        )

    @property
    def statements(self) -> int:
        return len(frozenset().union(*(verdict.labels for verdict in self.verdicts)))

    @property
    def values(self) -> int:
        return sum(verdict.values for verdict in self.verdicts)

    @property
    def mismatches(self) -> int:
        return sum(verdict.mismatches for verdict in self.verdicts)

    @property
    def first_failure(self) -> Verdict | None:
        return next((verdict for verdict in self.verdicts if verdict.mismatches), None)

    def groups(self) -> dict[tuple[str, str], "Verification"]:
        """The cases of each program and arithmetic."""
        grouped: dict[tuple[str, str], list[Verdict]] = {}
        for verdict in self.verdicts:
            grouped.setdefault((verdict.program, verdict.arithmetic), []).append(verdict)
        return {
            key: Verification(self.build, self.seed, tuple(part)) for key, part in grouped.items()
        }

    def counts(self) -> dict[str, int]:
        return {
            "cases": len(self.verdicts),
            "statements": self.statements,
            "values": self.values,
            "mismatches": self.mismatches,
        }

    def to_dict(self) -> dict[str, Any]:
        failure = self.first_failure
        return {
            **self.counts(),
            **self.build._asdict(),
            "seed": self.seed,
            "groups": [
                {"program": program, "arithmetic": arithmetic, **group.counts()}
                for (program, arithmetic), group in self.groups().items()
            ],
            "first_mismatch": failure
            and {
                "program": failure.program,
                "arithmetic": failure.arithmetic,
                "case": failure.case,
                "divergence": failure.divergence and failure.divergence.to_dict(),
            },
        }


def pairings(seed: int = 1991, random_cases: int = 4) -> list[Pairing]:
    if not 0 <= random_cases <= MOST_RANDOM_CASES:
        raise InputError(
            f"the random cases must number 0 to {MOST_RANDOM_CASES}, not {random_cases}"
        )
    if seed < 0:
        raise InputError(f"the seed must not be negative, not {seed}")
    rng = np.random.default_rng(seed)
    return [*heritage.pairings(rng, random_cases), *corrected.pairings(rng, random_cases)]


def verify(seed: int = 1991, random_cases: int = 4, *, progress: bool = False) -> Verification:
    """Compare pycond's own Fortran with its Python twin, statement by statement.

    It covers both editions of the 1991 program in each arithmetic, and the corrected scheme.

    Parameters
    ----------
    seed : int
        Seed of the random inputs.
    random_cases : int
        How many random inputs each program gets, besides its fixed ones.
    progress : bool
        Show a progress bar on standard error.

    Returns
    -------
    Verification
        True only if every floating-point assignment gave the same bits on both sides.

    Examples
    --------
    >>> verify(random_cases=0).mismatches
    0
    """
    facts, cases, verdicts = build(), pairings(seed, random_cases), []
    with progress_bar(len(cases), 0, shown=progress, activity="Comparing") as advance:
        for case in cases:
            verdicts.append(judge(case))
            advance(1)
    return Verification(facts, seed, tuple(verdicts))


def judge(pairing: Pairing) -> Verdict:
    extension()  # with none, "fortran" falls back on the twin, which would agree with itself
    shipped = pairing.run("fortran", None)
    fortran, twin = pairing.run("fortran", pairing.twin), pairing.run("python", pairing.twin)
    assert fortran.trace is not None
    assert twin.trace is not None
    answers_agree = _same_answer(shipped, fortran) and _same_answer(shipped, twin)
    return Verdict(
        pairing.program,
        pairing.arithmetic,
        pairing.name,
        shipped.status,
        frozenset(fortran.trace.labels),
        len(fortran.trace),
        int(differing(fortran.trace, twin.trace).sum()) or int(not answers_agree),
        first_divergence(fortran.trace, twin.trace, pairing.twin.sources),
    )


def _same_answer(a: Outcome, b: Outcome) -> bool:
    return a.status == b.status and a.numbers.tobytes() == b.numbers.tobytes()
