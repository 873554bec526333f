"""Pairs the files of two folders by their relative paths, and compares each pair."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.files.text import FilePath, reading
from pycond.harness.comparing.options import Options
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.pair import compare_pair
from pycond.harness.comparing.suite.batch import agreeing
from pycond.harness.comparing.suite.rules import Rules
from pycond.harness.comparing.suite.summary import FolderComparison

Progress = Callable[[int, int], None] | None

_NO_OUTPUTS = {".git", ".gitattributes", ".gitignore", ".gitkeep", ".DS_Store"}
_BATCH_FILES = 250


class Plan(NamedTuple):
    """What is to be compared. Files go by their relative paths, with forward slashes."""

    reference: str
    candidate: str
    wanted: dict[str, bool]  # the reference's files, and whether each is a regular file
    given: dict[str, bool]
    options: dict[str, Options]  # of each file of either side that is not skipped
    rules: Rules

    def paths(self, name: str) -> tuple[str, str]:
        return os.path.join(self.reference, name), os.path.join(self.candidate, name)


def plan_folders(
    reference: FilePath,
    candidate: FilePath,
    options: Options,
    rules_file: FilePath | None,
    spared: Sequence[FilePath] = (),
    may_be_new: bool = False,
) -> Plan:
    """List the files, and refuse whatever is wrong with the rules before any long work."""
    folders = [os.fspath(reference), os.fspath(candidate)]
    is_new = may_be_new and not os.path.lexists(reference)
    for folder in folders[is_new:]:
        if not os.path.isdir(folder):
            cause = "is a file, and the other a folder" if os.path.exists(folder) else "is missing"
            raise InputError(f"{folder} {cause}: give two folders, or two files")
    rules = Rules(rules_file, options)
    seconds = [options.noise, *(table.settings.get("noise") for table in rules.tables)]
    for second in seconds:
        if second is not None and not (
            isinstance(second, str | os.PathLike) and os.path.exists(second)
        ):
            raise InputError(f"noise: {second}: no such file or folder")
    if options.noise is not None and not os.path.isdir(options.noise):
        raise InputError(f"noise: for two folders the second run is a folder, not {options.noise}")
    # One folder may lie in the other, and so may the rules and the report.
    others = {os.path.realpath(path) for path in (*folders, *spared, rules_file, *seconds) if path}
    wanted = {} if is_new else dict(sorted(_files(folders[0], "", others)))
    given = dict(sorted(_files(folders[1], "", others)))
    tables = {name: rules.matching(name) for name in wanted | given}
    used = {n for matched in tables.values() for n in matched}
    if idle := [repr(table.glob) for n, table in enumerate(rules.tables) if n not in used]:
        raise InputError(f"{rules_file}: no file in either folder matches {', '.join(idle)}")
    chosen = {name: x for name, matched in tables.items() if (x := rules.options(matched))}
    if not (chosen.keys() & (given if may_be_new else wanted)):
        raise InputError(f"{folders[may_be_new]} holds no files to compare")
    return Plan(folders[0], folders[1], wanted, given, chosen, rules)


def _files(folder: str, prefix: str, others: set[str]) -> Iterator[tuple[str, bool]]:
    """Links are followed, but not back into a folder that is being listed."""
    real = os.path.realpath(folder)
    try:
        with os.scandir(folder) as listing:
            entries = [entry for entry in listing if entry.name not in _NO_OUTPUTS]
    except OSError as error:
        raise InputError(f"cannot list {folder}: {error.strerror or error}") from None
    for entry in entries:
        is_link = entry.is_symlink()
        if not (os.path.isdir(entry.path) if is_link else entry.is_dir()):
            if f"{real}{os.sep}{entry.name}" not in others:
                yield (
                    prefix + entry.name,
                    os.path.isfile(entry.path) if is_link else entry.is_file(),
                )
        elif os.path.realpath(entry.path) not in others | {real}:
            yield from _files(entry.path, f"{prefix}{entry.name}/", others | {real})


def compare_folders(plan: Plan, progress: Progress = None) -> FolderComparison:
    names = [name for name in plan.wanted if name in plan.options]
    paired = [name for name in names if name in plan.given]
    outcomes: dict[str, Comparison | InputError] = {}
    seen: set[str] = set()
    for name, outcome in _outcomes(plan, paired, seen):
        outcomes[name] = outcome
        if progress:
            progress(len(outcomes), len(paired))
    files = {name: x for name in paired if isinstance(x := outcomes[name], Comparison)}
    errors = {name: str(outcomes[name]) for name in paired if name not in files}
    missing = tuple(name for name in names if name not in plan.given)
    problems = [f"{name} differs" for name, outcome in files.items() if not outcome]
    problems += [f"{name} is missing" for name in missing]
    problems += [f"{name} could not be compared" for name in errors]
    # A label need not be in every file, but one that is in none is a slip.
    labels = dict.fromkeys(label for name in files for label in plan.options[name].labels)
    warnings = [f"no value in any file has the label {x!r}" for x in labels if x not in seen]
    warnings += [f"{name}: {text}" for name, x in files.items() for text in x.warnings]
    noted = sum(bool(outcome.notes) for outcome in files.values() if outcome)
    ruled = f", and the rules in {plan.rules.path}" * bool(plan.rules.tables)
    return FolderComparison(
        reference=plan.reference,
        candidate=plan.candidate,
        tolerance=f"{plan.rules.base.tolerance}{ruled}",
        compared=sum(outcome.compared for outcome in files.values()),
        differing=sum(outcome.differing for outcome in files.values()),
        problems=tuple(problems),
        warnings=tuple(warnings),
        notes=(f"--json gives the notes on {noted:,} of the files that agree",) * bool(noted),
        files=files,
        missing=missing,
        extra=tuple(x for x in plan.given if x not in plan.wanted and x in plan.options),
        skipped=tuple(name for name in plan.wanted if name not in plan.options),
        errors=errors,
    )


def _outcomes(
    plan: Plan, names: list[str], seen: set[str]
) -> Iterator[tuple[str, Comparison | InputError]]:
    alike: dict[Options, list[str]] = defaultdict(list)
    for name in names:
        if plan.wanted[name] and plan.given[name]:
            alike[plan.options[name]].append(name)
        else:  # reading a pipe could wait for ever
            path = plan.paths(name)[plan.wanted[name]]
            yield name, InputError(f"{path} is a broken link, or no regular file")
    for options, group in alike.items():
        for start in range(0, len(group), _BATCH_FILES):
            pairs = {name: plan.paths(name) for name in group[start : start + _BATCH_FILES]}
            settled = agreeing(pairs, options, seen)
            for name, paths in pairs.items():
                try:
                    yield name, settled.get(name) or compare_files(name, *paths, options, seen)
                except InputError as error:
                    yield name, error


def compare_files(
    name: str, reference: str, candidate: str, options: Options, seen: set[str]
) -> Comparison:
    """As for any two files, but a suite may expect one to be empty, as it may a log of errors."""
    if any(blank := [_is_blank(reference), _is_blank(candidate)]):
        side = "reference" if blank[0] else "candidate"
        return Comparison(
            reference=reference, candidate=candidate, tolerance=str(options.tolerance),
            words="compared", problems=() if all(blank) else (f"only the {side} is empty",),
        )  # fmt: skip
    if options.noise is None or not os.path.isdir(options.noise):
        return compare_pair(reference, candidate, options, seen)
    second = os.path.join(options.noise, name)
    if os.path.isfile(second) and not _is_blank(second):
        return compare_pair(reference, candidate, replace(options, noise=second), seen)
    outcome = compare_pair(reference, candidate, replace(options, noise=None), seen)
    lacking = f"{second} is missing or empty, so it shows no noise"
    return replace(outcome, warnings=(lacking, *outcome.warnings))


def _is_blank(path: str) -> bool:
    with reading(path), open(path, "rb") as file:
        return not file.read(4096).strip() and not file.read(1)
