"""Runs another program with no shell, within a time limit and a limit on its output."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, NamedTuple

from pycond.core.errors import InputError
from pycond.files.limits import MB

MAX_OUTPUT_BYTES = 64 * MB

_WINDOWS_CRASH = 0xC0000000  # exit statuses from here up are exceptions
_POLL_SECONDS = 0.02
_ERROR_BYTES, _ERROR_LINES, _BACKTRACE_BYTES = 2000, 8, 50_000
# gfortran's runtime follows its message with a list of addresses, which would crowd it out.
_BACKTRACE = re.compile(
    rb"(?m)^(?:#\d+ +0x.*|\tat .*|.*Backtrace.*:|Could not print backtrace.*)\r?\n"
)

_running: dict["subprocess.Popen[bytes]", Path | None] = {}  # each with its working folder


class Ending(NamedTuple):
    status: int | None  # None if we stopped the program
    reason: str | None  # why it failed; None for status 0


def run_program(
    command: Sequence[str], stdin: Path, stdout: Path, stderr: Path, timeout: float
) -> str | None:
    """Why `command` failed on these files, or None if it exited with status 0."""
    return run(command, stdin=stdin, stdout=stdout, stderr=stderr, timeout=timeout).reason


def run(
    command: Sequence[str],
    *,
    stdin: Path | IO[bytes] | None,
    stdout: Path | None,
    stderr: Path | None,
    timeout: float,
    cwd: Path | None = None,
    env: Mapping[str, str] | None = None,
    max_output: float | None = None,
) -> Ending:
    """Run `command` on these files. A stream that is None is our own.

    Files, unlike pipes, cannot fill up or be held open by a child that the program left behind.
    """
    with ExitStack() as stack:
        given, out, errors = (
            stack.enter_context(open(path, mode)) if isinstance(path, Path) else path
            for path, mode in ((stdin, "rb"), (stdout, "wb"), (stderr, "wb"))
        )
        try:
            process = subprocess.Popen(
                command, stdin=given, stdout=out, stderr=errors, cwd=cwd, env=env,
                start_new_session=sys.platform != "win32",
            )  # fmt: skip
        except (OSError, ValueError) as error:
            raise InputError(f"cannot run {command[0]!r}: {_cause(command[0], error)}") from None
        _running[process] = cwd
        stack.callback(_running.pop, process)
        stack.callback(_stop, process)
        outputs = [path for path in (stdout, stderr) if path]
        return _wait(process, timeout, outputs, max_output or MAX_OUTPUT_BYTES)


def stop_all(folder: Path) -> None:
    """End the programs that other threads are running within `folder`."""
    for process, cwd in list(_running.items()):
        if cwd and cwd.is_relative_to(folder):
            _stop(process)


def last_lines(path: Path) -> list[str]:
    """The end of what a program wrote, safe to show in a terminal."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - _ERROR_BYTES - _BACKTRACE_BYTES, 0))
        text = _BACKTRACE.sub(b"", file.read(_ERROR_BYTES + _BACKTRACE_BYTES))
    lines = text[-_ERROR_BYTES:].decode(errors="replace").strip().splitlines()
    return ["".join(c if c.isprintable() else " " for c in line) for line in lines[-_ERROR_LINES:]]


def _wait(
    process: "subprocess.Popen[bytes]", timeout: float, outputs: Sequence[Path], most: float
) -> Ending:
    deadline = time.monotonic() + timeout
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
        if sum(path.stat().st_size for path in outputs) > most:
            return Ending(None, f"the program wrote more than {most / MB:g} MB")
        if process.returncode is not None:
            return Ending(process.returncode, _failure(process.returncode))
        if time.monotonic() > deadline:
            return Ending(None, f"the program was stopped at the time limit of {timeout:g} s")


def _failure(status: int) -> str | None:
    if status >= _WINDOWS_CRASH:
        return f"the program crashed with status 0x{status:X}"
    if status < 0:
        return f"the program was killed by signal {-status} ({signal.strsignal(-status)})"
    return f"the program exited with status {status}" if status else None


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """End the program and whatever it started.

    Windows has no process groups to signal. It finds children through their parent, so it can
    end them only while the program itself still runs.
    """
    with suppress(OSError):
        if sys.platform != "win32":
            os.killpg(process.pid, signal.SIGKILL)
        elif process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.kill()
    process.wait()


def _cause(program: str, error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        if os.path.isfile(program) and not os.path.dirname(program):
            return f"it is not on the PATH; write ./{program}"
        if " " in program:
            return "no such program; no shell is used, so give each argument as a word of its own"
        return "no such interpreter" if os.path.isfile(program) else "no such program"
    return str(getattr(error, "strerror", None) or error)
