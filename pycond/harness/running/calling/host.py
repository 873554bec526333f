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
_COMMAND = (ctypes.c_char_p * 2)(b"pycond", None)


def packed(message: Any) -> bytes:
    data = marshal.dumps(message)
    return len(data).to_bytes(HEADER, "little") + data


def _watch(parent: int) -> None:
    """Die with the parent, even one that is killed while the Fortran is in an endless loop."""
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os.killpg(0, signal.SIGKILL)


def _serve(library: ctypes.CDLL, requests: IO[bytes], replies: IO[bytes]) -> None:
    addresses: dict[int, ctypes.c_void_p] = {}
    flush, flush_c, here = library.pycond_flush, ctypes.CDLL(None).fflush, ""
    while size := int.from_bytes(requests.read(HEADER), "little"):
        task, number, folder, arguments = marshal.loads(requests.read(size))
        if folder != here:
            os.chdir(here := folder)
        places, table, buffers = array("Q"), array("q", bytes(8 * ROWS * len(arguments))), []
        for column, (data, sizes) in enumerate(arguments):
            table[column * ROWS : column * ROWS + len(sizes)] = array("q", sizes)
            if isinstance(data, bytes):
                buffers.append((column, buffer := bytearray(data) + _GUARD))
                places.append(ctypes.addressof(ctypes.c_char.from_buffer(buffer)))
            else:
                places.append(0 if data is None else addresses[data].value or 0)
        getattr(library, f"pycond_{number}")(
            ctypes.c_int64(task),
            ctypes.c_void_p(places.buffer_info()[0]),
            ctypes.c_void_p(table.buffer_info()[0]),
            ctypes.byref(addresses.setdefault(number, ctypes.c_void_p())),
        )
        if task == CALL:
            flush()
            flush_c(None)
            end = -len(_GUARD)
            reply: Any = {k: data[:end] if data.endswith(_GUARD) else None for k, data in buffers}
        else:
            reply = [table[at : at + ROWS].tolist() for at in range(0, len(table), ROWS)]
        replies.write(packed(reply))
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
