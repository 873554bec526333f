"""Starts the host, passes messages to and from it, and says how it ended."""

import marshal
import os
import select
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pycond.core.errors import SolverError
from pycond.files.limits import MB
from pycond.harness.running.calling import host
from pycond.harness.running.failures import printable

_MOST_OUTPUT = 64 * MB  # of one call
_SHOWN_OF_FAILURE = 2**16  # bytes
_LAST_LINES, _LINE_WIDTH = 8, 300
_EXIT_SECONDS = 10
_CHUNK = 2**16
# What was printed before a crash must not be lost in a buffer.
_SETTINGS = {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y", "GFORTRAN_ERROR_BACKTRACE": "n"}


class Channel:
    """One host process, from its start to its end.

    Messages have two pipes of their own, so nothing that the Fortran prints or reads can touch
    them. `_heard` has what has come, and is not yet dealt with, on the pipe for replies and on the
    host's standard output and error. `_owner` is the process that may use all these.
    """

    def __init__(self, binary: bytes, env: Mapping[str, str]) -> None:
        self._owner = os.getpid()
        (theirs, self._requests), (self._replies, answers) = os.pipe(), os.pipe()
        (self._out, out), (self._errors, errors) = os.pipe(), os.pipe()
        handle, path = tempfile.mkstemp(prefix="pycond-", suffix=".so")  # the host removes it
        with open(handle, "wb") as file:
            file.write(binary)
        arguments = map(str, (host.__file__, path, self._owner, theirs, answers))
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-S", *arguments], env={**os.environ, **_SETTINGS, **env},
            stdin=subprocess.DEVNULL, stdout=out, stderr=errors, pass_fds=(theirs, answers),
            start_new_session=True,
        )  # fmt: skip
        for end in (theirs, answers, out, errors):
            os.close(end)
        self._heard = {end: bytearray() for end in (self._replies, self._out, self._errors)}
        self._poll = select.poll()
        for end in self._heard:
            self._poll.register(end, select.POLLIN)

    @property
    def open(self) -> bool:
        """False too in a forked child, which must leave its parent's host alone."""
        return bool(self._heard) and self._owner == os.getpid()

    def ask(self, request: object, timeout: float, *, quiet: bool = False) -> Any:
        """The reply. After any exception, Ctrl-C included, the host is gone."""
        try:
            reply = self._exchange(request, timeout)
        except BaseException:
            if not quiet:
                self._pass_on(_SHOWN_OF_FAILURE)
            self.kill()
            raise
        self._pass_on(0 if quiet else _MOST_OUTPUT)
        return reply

    def close(self) -> None:
        """Let the host exit as a program does, so that its files are written and closed."""
        if self.open:
            try:
                self._send(bytes(host.HEADER))
                self._await_end()
                self._pass_on(_MOST_OUTPUT)
            finally:
                self.kill()

    def kill(self) -> None:
        if self.open:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            for end in (self._requests, *self._heard):
                os.close(end)
            self._heard = {}

    def _exchange(self, request: object, timeout: float) -> Any:
        self._send(host.packed(request))
        reply, deadline = self._heard[self._replies], time.monotonic() + timeout
        while len(reply) < host.HEADER + int.from_bytes(reply[: host.HEADER], "little"):
            left = deadline - time.monotonic()
            if left < 0:
                raise self._failure("time-limit", f"was stopped at the time limit of {timeout:g} s")
            if self._printed() > _MOST_OUTPUT:
                raise self._failure("output-limit", f"printed more than {_MOST_OUTPUT // MB} MB")
            if self._replies in self._listen(min(left, 1))[1]:
                raise self._ending()
        # What was printed came before the reply, so its start was heard no later.
        while 0 < self._printed() <= _MOST_OUTPUT and self._listen(0)[0]:
            pass
        message = marshal.loads(reply[host.HEADER :])
        reply.clear()
        return message

    def _send(self, data: bytes) -> None:
        rest = memoryview(data)
        with suppress(BrokenPipeError):  # the host has died, as the pipe for replies will show
            while rest:
                rest = rest[os.write(self._requests, rest) :]

    def _listen(self, seconds: float) -> tuple[bool, list[int]]:
        """Whether anything came, and the pipes that have ended."""
        came, ended = False, []
        for end, _ in self._poll.poll(1000 * seconds):
            if data := os.read(end, _CHUNK):
                self._heard[end] += data
                came = True
            else:
                self._poll.unregister(end)
                ended.append(end)
        return came, ended

    def _printed(self) -> int:
        return len(self._heard[self._out]) + len(self._heard[self._errors])

    def _await_end(self) -> int | None:
        deadline = time.monotonic() + _EXIT_SECONDS
        while time.monotonic() < deadline and self._printed() <= _MOST_OUTPUT:
            status = self._process.poll()
            if not self._listen(0.002)[0] and status is not None:
                return status
        return None

    def _ending(self) -> SolverError:
        status = self._await_end()
        if status is not None and status < 0:
            return self._failure("crashed", f"crashed ({signal.strsignal(-status)})")
        return self._failure("stopped", f"stopped with status {status}" if status else "stopped")

    def _failure(self, status: str, what: str) -> SolverError:
        """With the last that was printed, since old programs print their reason and then STOP."""
        said = []
        for end in (self._out, self._errors):
            text = self._heard[end][-_SHOWN_OF_FAILURE:].decode(errors="replace")
            lines = text.partition("Backtrace for this error")[0].splitlines()
            said += [line.strip() for line in lines if line.strip()][-_LAST_LINES:]
        self._heard[self._errors].clear()
        told = "".join(f"\n    {printable(line[:_LINE_WIDTH])}" for line in said)
        return SolverError(status, f"{what}{':' if told else '.'}{told}")

    def _pass_on(self, most: int) -> None:
        for end, stream in ((self._out, sys.stdout), (self._errors, sys.stderr)):
            if heard := self._heard[end]:
                text = heard[max(len(heard) - most, 0) :].decode(errors="replace")
                heard.clear()
                if stream:
                    encoding = getattr(stream, "encoding", None) or "utf-8"
                    text = "\t".join(map(printable, text.split("\t")))
                    stream.write(text.encode(encoding, "replace").decode(encoding))
