"""The protocol of `pycond check`: named inputs on standard input, numbers on standard output."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import ArrayLike

from pycond.core.errors import InputError
from pycond.harness.comparing.comparison import compare
from pycond.harness.comparing.outcome import Comparison
from pycond.harness.comparing.tolerance import Tolerance
from pycond.harness.process import last_lines, run_program
from pycond.harness.reading.printout import Printout
from pycond.harness.reading.reader import Reader, from_data

VERSION = 1

_OUTPUT = "the output"


@dataclass(frozen=True)
class Trial:
    """One run of a program: what it is given, and the columns it must print."""

    name: str
    inputs: Mapping[str, ArrayLike]
    expected: Mapping[str, ArrayLike]

    def request(self, suite: str) -> str:
        """The program's standard input. Each number reads back as the very same double."""
        lines = [
            " ".join([name, *map(repr, np.ravel(value).tolist())])
            for name, value in self.inputs.items()
        ]
        return "\n".join([f"pycond-check {VERSION} {suite}", *lines, ""])

    def answer(self) -> str:
        """An output that passes."""
        rows = zip(*(np.ravel(column).tolist() for column in self.expected.values()), strict=True)
        return "\n".join([" ".join(self.expected), *(" ".join(map(repr, row)) for row in rows), ""])


def run_trial(
    command: Sequence[str],
    suite: str,
    trial: Trial,
    tolerance: Tolerance,
    timeout: float,
    ignore: Sequence[str] = (),
) -> Comparison:
    """Run `command` once. Whatever the program does wrong is a failure, not an exception."""
    reader = Reader(ignore=ignore)  # a bad pattern is the caller's fault
    failed = Comparison(
        reference=trial.name, candidate=_OUTPUT, tolerance=str(tolerance), problems=("",)
    )
    with TemporaryDirectory(prefix="pycond-check-", ignore_cleanup_errors=True) as folder:
        stdin, stdout, stderr = (Path(folder, name) for name in ("stdin", "stdout", "stderr"))
        stdin.write_text(trial.request(suite), encoding="ascii", newline="\n")
        if failure := run_program(command, stdin, stdout, stderr, timeout):
            outcome = replace(failed, problems=(failure,))
        else:
            try:
                printed = reader.file(stdout, _OUTPUT)
                outcome = _judged(from_data(trial.expected, "the reference"), printed, tolerance)
            except InputError as error:
                outcome = replace(failed, problems=(str(error).replace(str(stdout), _OUTPUT),))
        if not outcome.problems:
            return outcome
        said = [f"stderr: {line}" for line in last_lines(stderr)]
        return replace(outcome, problems=("\n".join([*outcome.problems, *said]),))


def _judged(expected: Printout, printed: Printout, tolerance: Tolerance) -> Comparison:
    outcome = compare(expected, printed, tolerance)
    if outcome.differing and compare(printed, expected, replace(tolerance, places=0.5)):
        note = "right as far as it is printed: print more digits, or raise --rtol"
        return replace(outcome, patterns=(), notes=(*outcome.notes, note))
    return outcome
