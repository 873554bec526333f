"""Gives the same standard input to several runs, even while a slow pipe is still filling."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from pycond.core.errors import InputError
from pycond.files.limits import MB

MOST_BYTES = 256 * MB

_PIECE = 2**16
_AT_ONCE = 0.1  # seconds in which a file, or a pipe that is already closed, comes to its end


class Feed:
    """A thread copies the descriptor `source` to the file `spool` as its bytes arrive.

    Once they have ended, a program reads that file. Until then it reads a pipe that follows the
    file, so a program that wants no input never waits for it. `_changed` guards `_size`, `_ended`
    and each follower's `done`.
    """

    def __init__(self, spool: Path, source: int | None = None) -> None:
        self._spool, self._size, self._ended = spool, 0, source is None
        self._changed, self._awaited = threading.Condition(), True
        if source is not None:
            reader = threading.Thread(target=self._fill, args=(source, spool.open("wb", 0)))
            reader.daemon = True
            reader.start()
            reader.join(_AT_ONCE)

    def whole(self, seconds: float) -> Path:
        """The file, once the input has ended."""
        with self._changed:
            if not self._changed.wait_for(lambda: self._ended, min(seconds, threading.TIMEOUT_MAX)):
                raise _unfinished(seconds)
        self.refuse_endless()
        return self._spool

    def start(self) -> str:
        """What has come so far, up to a point."""
        with self._spool.open(errors="replace") as file:
            return file.read(_PIECE)

    def give_up(self) -> None:
        """Later runs get what has come so far, so that each does not wait out the time limit."""
        self._awaited = False

    def refuse_endless(self) -> None:
        if self._size > MOST_BYTES:
            raise InputError(
                f"the standard input does not end within {MOST_BYTES // MB} MB: "
                "give a file with --input"
            )

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """What one run reads."""
        self.refuse_endless()
        if self._ended or not self._awaited:
            with self._spool.open("rb") as file:
                yield file
            return
        reading, writing = os.pipe()
        done = threading.Event()
        threading.Thread(target=self._follow, args=(writing, done), daemon=True).start()
        try:
            with open(reading, "rb") as pipe:
                yield pipe
        finally:
            with self._changed:
                done.set()
                self._changed.notify_all()
        self.refuse_endless()

    def _fill(self, source: int, spool: IO[bytes]) -> None:
        with spool, suppress(OSError):
            while self._size <= MOST_BYTES and (piece := os.read(source, _PIECE)):
                spool.write(piece)
                with self._changed:
                    self._size += len(piece)
                    self._changed.notify_all()
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def _follow(self, writing: int, done: threading.Event) -> None:
        with suppress(OSError), open(writing, "wb") as pipe, self._spool.open("rb", 0) as spool:
            while not done.is_set():
                with self._changed:
                    self._changed.wait_for(
                        lambda: spool.tell() < self._size or self._ended or done.is_set()
                    )
                    ended = self._ended
                if not (piece := spool.read(_PIECE)) and ended:
                    return
                pipe.write(piece)
                pipe.flush()


def feed_of(path: str | os.PathLike[str], spool: Path, seconds: float) -> Feed:
    """The input that a file holds. A pipe or a device is read to its end first."""
    try:
        if os.path.isfile(path):
            Path(path).open("rb").close()
            return Feed(Path(path).absolute())
        source = os.open(path, os.O_RDONLY | getattr(os, "O_NONBLOCK", 0))
        if os.path.isdir(path):
            os.close(source)
            raise IsADirectoryError(0, "it is a folder")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"cannot read the input file {str(path)[:80]!r}: {reason}") from None
    try:
        _await_writer(source, seconds)
        return Feed(Feed(spool, source).whole(seconds))
    finally:
        os.close(source)


def _unfinished(seconds: float) -> InputError:
    return InputError(
        f"the input did not end within {seconds:g} s: give a file, or raise --timeout"
    )


def _await_writer(source: int, seconds: float) -> None:
    """A named pipe reads as empty until something opens it to write."""
    if os.name == "posix":
        import select

        if not select.select([source], [], [], min(seconds, 2**30))[0]:
            raise _unfinished(seconds)
        os.set_blocking(source, True)
