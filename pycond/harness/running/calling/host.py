"""The process in which the Fortran runs. It is run as a script, and imports nothing of pycond's.

A request is a task, a routine's number, a folder, and for each argument its data and its sizes.
The data are bytes, None for an absent argument, or the number of a routine.
"""

import ctypes
import marshal
import os
import signal
import sys
import threading
import time
from array import array
from typing import IO, Any

DESCRIBE, MEASURE, CALL = range(3)
ROWS = 16  # of an argument's sizes: the length of its text, and up to 15 extents
HEADER = 8  # bytes, which give the length of a message

_GUARD = b"\xa5" * 256  # follows each argument, to show a write beyond its end
_WATCH_SECONDS = 0.1
_MOST_KEPT = 2**20  # bytes of one routine's arguments
_COMMAND = (ctypes.c_char_p * 2)(b"pycond", None)


def packed(message: Any) -> bytes:
    data = marshal.dumps(message)
    return len(data).to_bytes(HEADER, "little") + data


def _watch(parent: int) -> None:
    """Die with the parent, even one that is killed while the Fortran is in an endless loop."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os.killpg(0, signal.SIGKILL)


class _Frame:
    """The memory for one routine's arguments. It serves again while their `layout` is the same."""

    def __init__(self, task: int, layout: list[Any], own: object, addresses: Any) -> None:
        self.layout, self.data, self.guards = layout, {}, []
        self.table, self._places = array("q", bytes(8 * ROWS * len(layout))), array("Q")
        for column, (size, routine, sizes) in enumerate(layout):
            self.table[column * ROWS : column * ROWS + len(sizes)] = array("q", sizes)
            if size is None:
                self._places.append(0 if routine is None else addresses[routine].value)
                continue
            memory = memoryview(bytearray(size + len(_GUARD)))
            memory[size:] = _GUARD
            self.data[column] = memory[:size]
            self.guards.append(memory[size:])
            self._places.append(ctypes.addressof(ctypes.c_char.from_buffer(memory)))
        tables = (ctypes.c_void_p(item.buffer_info()[0]) for item in (self._places, self.table))
        self.arguments = ctypes.c_int64(task), *tables, own
        self._intact = _GUARD * len(self.guards)

    def after_call(self) -> dict[int, Any]:
        """Each argument's data, or None for one that has been overrun."""
        if b"".join(self.guards) == self._intact:
            return self.data
        return {k: None for k, guard in zip(self.data, self.guards, strict=True) if guard != _GUARD}


def _serve(library: ctypes.CDLL, requests: IO[bytes], replies: IO[bytes]) -> None:
    addresses: dict[int, ctypes.c_void_p] = {}
    frames: dict[int, _Frame] = {}
    flush, flush_c, here = library.pycond_flush, ctypes.CDLL(None).fflush, ""
    while size := int.from_bytes(requests.read(HEADER), "little"):
        task, number, folder, arguments = marshal.loads(requests.read(size))
        if folder != here:
            os.chdir(here := folder)
        layout = [
            (len(data), None, sizes) if type(data) is bytes else (None, data, sizes)
            for data, sizes in arguments
        ]
        frame = frames.get(number) if task == CALL else None
        if not frame or frame.layout != layout:
            own = ctypes.byref(addresses.setdefault(number, ctypes.c_void_p()))
            frame = _Frame(task, layout, own, addresses)
            if task == CALL and size < _MOST_KEPT:
                frames[number] = frame
        for column, memory in frame.data.items():
            memory[:] = arguments[column][0]
        getattr(library, f"pycond_{number}")(*frame.arguments)
        if task == CALL:
            flush()
            flush_c(None)
            replies.write(packed(frame.after_call()))
        else:
            columns = range(0, len(frame.table), ROWS)
            replies.write(packed([frame.table[at : at + ROWS].tolist() for at in columns]))
        replies.flush()


def _main(path: str, parent: str, requests: str, replies: str) -> None:
    threading.Thread(target=_watch, args=[int(parent)], daemon=True).start()
    for end in (requests, replies):
        os.set_inheritable(int(end), False)
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        sys.exit(str(error))
    finally:
        os.remove(path)
    if hasattr(library, "main"):
        # An empty main program, in which gfortran acts on flags such as -ffpe-trap and -fconvert.
        library.main(1, _COMMAND)
    with open(int(requests), "rb") as source, open(int(replies), "wb") as sink:
        _serve(library, source, sink)


if __name__ == "__main__":
    _main(*sys.argv[1:])
