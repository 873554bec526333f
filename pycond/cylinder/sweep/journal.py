"""The files of a sweep under way: results that grow, and a marker that lets them be resumed.

The marker, OUT.resume, says which input the rows so far belong to. It is locked while the sweep
runs and removed when it ends. Rows go straight to OUT, unless that would spoil an earlier file
or OUT is not CSV: then they go to OUT.part.
"""

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pycond.core.errors import InputError
from pycond.files.output import refuse_overwrite, writing

VERSION = "version of pycond"
FIRST_VERSION = "0.1.0"  # of two releases, whose unfinished rows are kept

_FORMAT = "pycond-sweep-resume/1"
_MARKER_BYTES = 4096


class Journal(NamedTuple):
    path: Path  # of the rows
    resumes: bool
    may_replace: bool  # whether OUT may be overwritten at the end
    is_early: bool = False  # whether the rows are those of FIRST_VERSION


def side_files(out: Path) -> tuple[Path, Path]:
    return out.parent / f"{out.name}.resume", out.parent / f"{out.name}.part"


@contextmanager
def open_journal(
    out: Path, identity: Mapping[str, object], *, staged: bool, force: bool
) -> Iterator[Journal]:
    """Resume the sweep of the same `identity`, or begin one. A clean exit removes the marker."""
    marker_path, _ = side_files(out)
    refuse_overwrite(out, marker_path, force=True)
    with writing(out):
        out.parent.mkdir(parents=True, exist_ok=True)
        is_spent = False
        try:
            with marker_path.open("a+b", buffering=0) as marker:
                marker.seek(0)
                _lock(marker.fileno(), out)
                saved = _read_marker(marker.read(_MARKER_BYTES), marker_path, force)
                journal = _resumed(out, saved, identity, force)
                if journal is None:
                    is_spent = True  # unless a sweep does begin
                    journal = _begun(out, marker, identity, staged, force)
                    is_spent = False
                yield journal
                marker.truncate(0)
                is_spent = True
        finally:
            # Windows deletes no open file: so not before now, nor if another sweep has just begun.
            if is_spent:
                with suppress(PermissionError):
                    marker_path.unlink(missing_ok=True)


def _resumed(
    out: Path, saved: Mapping[str, object], identity: Mapping[str, object], force: bool
) -> Journal | None:
    path = side_files(out)[1] if saved.get("staged") else out
    if not saved or not path.exists():
        return None
    changed = [name for name, value in identity.items() if saved.get(name) != value]
    is_early = saved.get(VERSION) == FIRST_VERSION
    if is_early and VERSION in changed:
        changed.remove(VERSION)
    if not changed:
        return Journal(path, True, force or bool(saved.get("force")) or path == out, is_early)
    if not force:
        raise InputError(
            f"{path} is an unfinished sweep, but the {changed[0]} has changed since: "
            "put it back to resume, or use --force to start again"
        )
    return None


def _begun(
    out: Path, marker: BinaryIO, identity: Mapping[str, object], staged: bool, force: bool
) -> Journal:
    path = side_files(out)[1] if staged or out.exists() else out
    refuse_overwrite(out, path, force=force)
    # Before the new marker, which must never vouch for the rows of another sweep.
    if path != out:
        path.unlink(missing_ok=True)
    saved = {"format": _FORMAT, **identity, "staged": path != out, "force": force}
    marker.truncate(0)
    marker.write(json.dumps(saved).encode())
    os.fsync(marker.fileno())
    return Journal(path, False, force)


def _read_marker(content: bytes, path: Path, force: bool) -> dict[str, object]:
    with suppress(ValueError, RecursionError):
        saved = json.loads(content)
        if isinstance(saved, dict) and saved.get("format") == _FORMAT:
            return saved
    if content and not force:
        raise InputError(f"{path} is damaged or not pycond's: use --force to start again")
    return {}


def _lock(descriptor: int, out: Path) -> None:
    """The system drops the lock when the process dies, however it dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):  # as POSIX and Windows say it
        raise InputError(f"another sweep is writing {out}") from None
    except OSError:
        pass  # some network file systems have no locks
