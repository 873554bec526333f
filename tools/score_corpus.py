"""Score `pycond diverge` on the project's own corpus of ports.

    python tools/score_corpus.py [--without RULE] [--reports] [PATTERN ...]

The exit status is 1 if a case fails that is not a known miss, or if a known miss passes.

The corpus is tests/harness/diverging/corpus/*.toml. Each table is a case, with these keys:

    reference.KIND   A side's text. KIND is `f`, `f90`, `py` for a script, or `function` for the
    candidate.KIND   body of a Python function, which is by far the quickest to run.
    like             An earlier case of the same file, whose sides, files and options these are.
    change           [old, new]: an edit to the candidate, which by default is the reference's text.
    saved            The roles that are recorded first, and given as saved traces.
    files            Other files in the working folder, by name.
    options          Keyword arguments of `diverge`.
    status           The true verdict, or a list of those that are as good.
    kind, variable   Of the statement to blame. `kind = ""` says that none may be blamed.
    lines            Words on the reference's and on the candidate's blamed line. "" is any line.
    says, omits      A phrase that the report has, and one that it has not.
    rule             A rule of `rules.RULES` without which the case fails.
    known_miss       Why `diverge` does not yet meet the expectation, which is still the true one.
"""

import argparse
import contextlib
import importlib.util
import os
import sys
import tempfile
import textwrap
import time
import tomllib
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from pycond.harness.diverging import rules
from pycond.harness.tracing import DivergenceReport, diverge, trace

CORPUS = Path(__file__).resolve().parents[1] / "tests" / "harness" / "diverging" / "corpus"
ROLES = "reference", "candidate"
INHERITED = *ROLES, "files", "options", "saved"


@dataclass(frozen=True)
class Case:
    name: str
    reference: dict[str, str]
    candidate: dict[str, str]
    status: str | list[str]
    saved: list[str] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    kind: str | None = None
    variable: str | None = None
    lines: tuple[str, str] = ("", "")
    says: str = ""
    omits: str = ""
    rule: str = ""
    known_miss: str = ""

    def source(self, role: str) -> tuple[str, str]:
        """A side's kind, and the text of its file."""
        ((kind, text),) = getattr(self, role).items()
        return kind, f"def main():\n{textwrap.indent(text, '    ')}" if kind == "function" else text

    def run(self, without: str = "") -> DivergenceReport:
        """The report, made in an empty folder, with one rule switched off if it is named."""
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            for name, text in self.files.items():
                Path(name).write_text(text, encoding="utf-8")
            options = {k: v.encode() if k == "stdin" else v for k, v in self.options.items()}
            with _switched_off(without), warnings.catch_warnings():
                # A function runs in this process, and some are meant to overflow.
                warnings.filterwarnings("ignore", module="|".join(ROLES))
                return diverge(self._side("reference"), self._side("candidate"), **options)

    def _side(self, role: str) -> Any:
        kind, text = self.source(role)
        path = Path(f"{role}.{'py' if kind == 'function' else kind}")
        path.write_text(text, encoding="utf-8")
        side: Any = path
        if kind == "function":
            spec = importlib.util.spec_from_file_location(role, path.resolve())
            assert spec
            assert spec.loader
            spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
            side = module.main
        if role in self.saved:
            with _silenced():
                trace(side, side := f"{role}.trace")
        return side

    def faults(self, report: DivergenceReport) -> list[str]:
        """The ways in which a report is not the expected one."""
        if report.status not in ([self.status] if isinstance(self.status, str) else self.status):
            if report.agrees:
                return ["false pass"]
            return ["false alarm" if report.status == "diverges" else f"status {report.status}"]
        first, text, faults = report.first, " ".join(str(report).split()), []
        for key in ("kind", "variable"):
            found = getattr(first, key, "")
            if getattr(self, key) not in (None, found):
                faults.append(f"{key} {found!r}")
        for role, words in zip(ROLES, self.lines, strict=True):
            line = getattr(first, role).line if first else 0
            if words not in ["", *self.source(role)[1].splitlines()][line]:
                faults.append(f"{role} line {line}")
        if self.says not in text:
            faults.append(f"does not say {self.says!r}")
        if self.omits and self.omits in text:
            faults.append(f"says {self.omits!r}")
        return faults


@contextlib.contextmanager
def _switched_off(rule: str) -> Iterator[None]:
    rules.switched_off.update([rule] if rule else [])
    try:
        yield
    finally:
        rules.switched_off.discard(rule)


@contextlib.contextmanager
def _silenced() -> Iterator[None]:
    """`trace` passes on what a program prints, which would break up the table."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere):
            os.dup2(nowhere.fileno(), 1)
            yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def cases() -> list[Case]:
    found = []
    for path in sorted(CORPUS.glob("*.toml")):
        tables = tomllib.loads(path.read_text(encoding="utf-8"))
        for name, table in tables.items():
            model = tables[table.pop("like")] if "like" in table else {}
            for key in model.keys() & INHERITED:
                table.setdefault(key, model[key])
            if "change" in table:
                old, new = table.pop("change")
                ((kind, text),) = table.get("candidate", table["reference"]).items()
                if text.count(old) != 1:
                    raise ValueError(f"{name}: the candidate has {old!r} {text.count(old)} times")
                table["candidate"] = {kind: text.replace(old, new)}
            found.append(Case(f"{path.stem}/{name}", **table))
    return found


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Score `pycond diverge` on its corpus of ports.")
    parser.add_argument("patterns", nargs="*", metavar="PATTERN", help="such as 'printing/*'")
    parser.add_argument("--without", choices=rules.RULES, metavar="RULE", help="switch it off")
    parser.add_argument("--reports", action="store_true", help="show the report of each miss")
    given = parser.parse_args(arguments)
    chosen = [c for c in cases() if any(fnmatch(c.name, p) for p in given.patterns or ["*"])]
    if not chosen:
        parser.error("no case has such a name")
    width, totals = max(len(case.name) for case in chosen), Counter[str]()
    print(f"{'case':{width}}  {'verdict':16}  seconds  outcome")
    for case in chosen:
        start = time.perf_counter()
        try:
            report = case.run(given.without or "")
            status, faults, shown = str(report.status), case.faults(report), str(report)
        except Exception as error:
            status, faults, shown = "none", ["crash"], repr(error)
        outcome = f"MISS: {', '.join(faults)}" if faults else "right"
        if case.known_miss:
            outcome = f"known miss: {case.known_miss}" if faults else "right, but marked as a miss"
        print(f"{case.name:{width}}  {status:16}  {time.perf_counter() - start:7.1f}  {outcome}")
        if faults and given.reports:
            print(textwrap.indent(shown, "    "))
        totals.update(faults or ["right"])
        totals["known"] += bool(faults and case.known_miss)
        totals["unexpected"] += bool(faults) != bool(case.known_miss)
    print(
        f"\n{totals['right']} of {len(chosen)} right. Known misses: {totals['known']}. "
        f"False passes: {totals['false pass']}. False alarms: {totals['false alarm']}. "
        f"Crashes: {totals['crash']}."
    )
    return int(totals["unexpected"] > 0)


if __name__ == "__main__":
    sys.exit(main())
