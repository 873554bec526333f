"""Writing that loses nothing: a file appears whole or not at all, and only `force` replaces one."""

import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from pycond.core.errors import InputError
from pycond.files.text import FilePath

Content = str | bytes | Iterable[bytes]  # the last is written as it comes, in constant memory


def refuse_overwrite(*paths: FilePath, force: bool = False) -> None:
    """Raise now, before any long work, if one of these files may not or cannot be written."""
    for path in map(Path, paths):
        with writing(path):
            if path.is_dir():
                raise InputError(f"cannot write {path}: it is a folder")
            if path.is_file() and not force:
                raise InputError(f"{path} exists: use --force to overwrite it")
            if path.exists() and not os.access(path, os.W_OK):
                raise InputError(f"cannot write {path}: it is read-only")
            if _is_stream(path):
                continue
            folder = next(parent for parent in path.absolute().parents if parent.exists())
            if not folder.is_dir():
                raise InputError(f"cannot write {path}: {folder} is a file, not a folder")
            if not os.access(folder, os.W_OK):
                raise InputError(f"cannot write {path}: {folder} is read-only")


def write_atomic(path: FilePath, content: Content, force: bool = False) -> Path:
    """Write one file, and its folder if need be. Text is UTF-8, with line endings as given."""
    return write_all(Path(path).parent, {Path(path).name: content}, force)[0]


def write_all(folder: FilePath, contents: Mapping[str, Content], force: bool = False) -> list[Path]:
    """Write every file or none: after a full disk or Ctrl-C, earlier files are as they were."""
    paths = [Path(folder, name) for name in contents]
    refuse_overwrite(*paths, force=force)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in zip(paths, contents.values(), strict=True):
            data = content.encode(errors="replace") if isinstance(content, str) else content
            parts = [data] if isinstance(data, bytes) else data
            with writing(path):
                if _is_stream(path):
                    path.write_bytes(b"".join(parts))
                    continue
                target = Path(os.path.realpath(path))  # a symbolic link stays one
                drafts[target] = _beside(target, "new")
                _write_draft(drafts[target], parts, target)
        refuse_overwrite(*drafts, force=force)
        with writing(folder):
            _move_into_place(drafts)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
    return paths


@contextmanager
def writing(path: FilePath) -> Iterator[None]:
    """Turn the system's reasons for not writing `path` into an InputError."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def _is_stream(path: Path) -> bool:
    """A pipe or a device such as /dev/null is written to, never replaced."""
    return path.is_fifo() or path.is_char_device()


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.{suffix}")


def _write_draft(draft: Path, parts: Iterable[bytes], target: Path) -> None:
    draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as file:
        with suppress(OSError):
            shutil.copymode(target, draft)
        file.writelines(parts)
        file.flush()
        os.fsync(file.fileno())


def _move_into_place(drafts: Mapping[Path, Path]) -> None:
    """Rename each draft to its target, and undo them all if that is cut short."""
    backups = {target: _beside(target, "old") for target in drafts if target.exists()}
    for target in backups:
        with writing(target):
            os.rename(target, target)  # does nothing, but Windows refuses it for an open file
    try:
        for target, draft in drafts.items():
            if target in backups:
                try:
                    os.link(target, backups[target])
                except OSError:  # no hard links on this file system
                    os.replace(target, backups[target])
            os.replace(draft, target)
    except BaseException:
        for target, draft in drafts.items():
            if target in backups and backups[target].exists():
                os.replace(backups[target], target)
                backups[target].unlink(missing_ok=True)
            elif target not in backups and not draft.exists():
                target.unlink(missing_ok=True)
        raise
    for backup in backups.values():
        backup.unlink()
