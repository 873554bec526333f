"""A temporary folder that goes, with every program started from it, however we are stopped."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from pycond.core.errors import InputError
from pycond.harness.process import stop_all

_ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class _Signalled(BaseException):
    """Unwinds the stack. Its argument is the signal."""


def _unwind(number: int, _: object) -> None:
    for each in _ENDINGS:
        if signal.getsignal(each) is _unwind:
            signal.signal(each, signal.SIG_IGN)  # a second one must not cut the tidying short
    raise _Signalled(number)


@contextmanager
def workspace() -> Iterator[Path]:
    """A signal that would have ended us at once still does, but only after the tidying."""
    in_charge = threading.current_thread() is threading.main_thread()
    taken = [each for each in _ENDINGS if in_charge and signal.getsignal(each) == signal.SIG_DFL]
    received = None
    try:
        for each in taken:
            signal.signal(each, _unwind)
        with TemporaryDirectory(prefix="pycond-", ignore_cleanup_errors=True) as name:
            folder = Path(name, "in").resolve()
            folder.mkdir()
            try:
                yield folder
            finally:
                with suppress(OSError):  # so that no other thread can start its next program
                    folder.rename(folder.with_name("out"))
                stop_all(folder)
    except _Signalled as signalled:
        received = signalled.args[0]
        raise
    except OSError as error:  # most likely a full disk
        raise InputError(f"cannot work in the temporary folder: {error}") from None
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)
        if received:
            signal.raise_signal(received)
