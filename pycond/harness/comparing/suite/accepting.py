"""Makes the candidate the new baseline, file by file."""

import os
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pycond.core.display import counted
from pycond.core.errors import InputError
from pycond.files.limits import MB
from pycond.files.output import write_atomic
from pycond.files.text import FilePath, reading
from pycond.harness.comparing.align import REWORDED, by_lines
from pycond.harness.comparing.excerpt import quoted
from pycond.harness.comparing.layout import FAILURE, failures
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.outcome import wrapped
from pycond.harness.comparing.pair import same_bytes
from pycond.harness.comparing.suite.folders import (
    Progress,
    compare_files,
    compare_folders,
    plan_folders,
)
from pycond.harness.comparing.suite.rules import options_for_file
from pycond.harness.comparing.suite.summary import in_brief, printable
from pycond.harness.reading.faults import fault_names
from pycond.harness.reading.printout import Printout
from pycond.harness.reading.tokens import FAULT, LOGICAL

# Wider than a comparison's, since a false alarm here costs only a --force.
_FAILURE = re.compile(
    rf"{FAILURE.pattern}|^\W*error\b(?!.*\d\.\d)|failure|\bkilled\b|backtrace|exception"
    r"|\bsig(?:segv|fpe|abrt|bus|term)|core dumped|out of memory|^\s*stop +[1-9]"
)
_DONE = ("replaced", "added")


class Change(NamedTuple):
    path: str
    status: str  # "replaced", "added", "refused" or "missing"
    detail: str = ""


class Acceptance(NamedTuple):
    """What was done to the baseline. The files that agreed are only counted."""

    reference: str
    candidate: str
    changes: list[Change]
    unchanged: int

    @property
    def complete(self) -> bool:
        return all(change.status in _DONE for change in self.changes)

    @property
    def summary(self) -> str:
        statuses = [change.status for change in self.changes]
        counts = [
            f"{statuses.count(x):,} {x}" for x in (*_DONE, "refused", "missing") if x in statuses
        ]
        told = ", ".join(counts + [f"{self.unchanged:,} unchanged"] * bool(self.unchanged))
        return f"of {counted(len(statuses) + self.unchanged, 'file')}, {told}"

    def __str__(self) -> str:
        lines = [f"{'accepted' if self.complete else 'NOT ALL ACCEPTED'}: {self.summary}"]
        lines += [": ".join(filter(None, (x.status, x.path, x.detail))) for x in self.changes]
        return "\n".join(part for line in lines for part in wrapped(printable(line)))

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": "accepted" if self.complete else "incomplete", "summary": self.summary,
            "reference": self.reference, "candidate": self.candidate, "unchanged": self.unchanged,
            "changes": [change._asdict() for change in self.changes],
        }  # fmt: skip


def accept(
    reference: FilePath,
    candidate: FilePath,
    options: Options,
    rules: FilePath | None,
    force: bool,
    progress: Progress = None,
) -> Acceptance:
    """Replace each reference that does not agree, and add those that are new.

    One that agrees is left alone, so that a baseline cannot drift by steps within the tolerance.
    """
    paths = os.fspath(reference), os.fspath(candidate)
    if not any(map(os.path.isdir, paths)):
        return _accept_file(paths, options, rules, force)
    plan = plan_folders(*paths, options, rules, may_be_new=True)
    outcome = compare_folders(plan, progress)
    reasons = {name: in_brief(x) for name, x in outcome.files.items() if not x}
    reasons |= {**outcome.errors, **dict.fromkeys(outcome.extra, "")}
    changes = [
        _change(name, plan.paths(name), plan.options[name], reason, force)
        for name, reason in sorted(reasons.items())
    ]
    kept = "the reference is kept; delete it yourself if it is no longer wanted"
    changes += [Change(name, "missing", kept) for name in outcome.missing]
    return Acceptance(*paths, changes, sum(map(bool, outcome.files.values())))


def _accept_file(
    paths: tuple[str, str], options: Options, rules: FilePath | None, force: bool
) -> Acceptance:
    if not os.path.isfile(paths[1]):
        raise InputError(f"{paths[1]}: no such file on disk")
    options, reason = options_for_file(paths, options, rules)[0] if rules else options, ""
    if os.path.isfile(paths[0]):
        # A slip in the options is an error. A side that cannot be read is for `_change` to judge.
        try:
            outcome = compare_files(os.path.basename(paths[0]), *paths, options, set())
        except InputError as error:
            reason = str(error)
        else:
            if outcome:
                return Acceptance(*paths, [], 1)
            reason = in_brief(outcome)
    return Acceptance(*paths, [_change(paths[0], paths, options, reason, force)], 0)


def _change(
    name: str, paths: tuple[str, str], options: Options, reason: str, force: bool
) -> Change:
    reference, candidate = paths
    exists = os.path.lexists(reference)
    try:
        if not os.path.isfile(candidate) or (exists and not os.path.isfile(reference)):
            return Change(name, "refused", "one side is no regular file")
        if exists and same_bytes(*paths):
            return Change(name, "refused", f"it is the baseline already, and still fails: {reason}")
        if not force and (doubt := _doubt(reference if exists else None, candidate, options)):
            return Change(name, "refused", f"{doubt}; --force accepts it")
        write_atomic(reference, _blocks(candidate), force=True)
    except InputError as error:
        return Change(name, "refused", str(error))
    return Change(name, "replaced" if exists else "added", reason)


def _blocks(path: str) -> Iterator[bytes]:
    with reading(path), open(path, "rb") as file:
        yield from iter(lambda: file.read(MB), b"")


def _doubt(reference: str | None, candidate: str, options: Options) -> str:
    """Why the candidate looks like the output of a run that went wrong, if it does."""
    try:
        new = options.reader.file(candidate)
    except InputError as error:
        return str(error)
    try:
        old = options.reader.file(reference) if reference else options.reader.text([], "")
    except InputError:
        old = options.reader.text([], "")
    if len(old) and not len(new):
        return "it is empty"
    known = {_wording(old, at) for at in failures(old, words=_FAILURE)}
    new_failures = (at for at in failures(new, words=_FAILURE) if _wording(new, at) not in known)
    for what, found in (("NaN or overflow", _new_faults(old, new)), ("failure", new_failures)):
        if (at := next(found, None)) is not None:
            where = f"{'line' if new.printed else new.row_name} {new['line'][at] + 1}"
            return f"a new {what} at {where}: {quoted(new.line(at))}"
    if (old["kind"] <= LOGICAL).any() and not (new["kind"] <= LOGICAL).any():
        return "it has lost all its numbers"
    return ""


def _wording(side: Printout, at: int) -> str:
    """A line without its real numbers. Its integers stay, as "0 failed" is not "3 failed"."""
    return " ".join(re.sub(r"[-+]?\d*\.\d\S*", "", side.line(at).lower()).split())


def _new_faults(old: Printout, new: Printout) -> Iterator[int]:
    """The faults of `new` that do not stand where `old` has their like."""
    faults, partners = np.flatnonzero(new["kind"] == FAULT), np.full(len(new), -1)
    if len(faults) and len(old):
        ours, theirs, marks = by_lines(old, new, False)
        expected = (marks <= REWORDED) & (old["kind"][ours] == FAULT)
        partners[theirs[expected]] = ours[expected]
    for at in faults.tolist():
        if partners[at] < 0 or fault_names(old.token(partners[at])) != fault_names(new.token(at)):
            yield at
