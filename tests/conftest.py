import errno
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def cli(tmp_path):
    """Run `pycond` as a process in an empty folder: cli("run", "case.toml").returncode."""

    def run(*arguments, env=None, **options):
        return subprocess.run(
            [sys.executable, "-m", "pycond", *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            **options,
        )

    return run


@pytest.fixture
def windows_files(monkeypatch):
    """Windows' rules, in this process: an open file cannot be deleted, renamed or replaced.

    Nor can a folder that holds one, and `os.rename` replaces nothing. A file is open if this
    process or a child has it open. The fixture's value lists the paths that were refused.
    """
    refused = []

    def refuse_if_open(path, dir_fd):
        try:
            target = os.stat(path, dir_fd=dir_fd, follow_symlinks=False)
        except OSError:
            return
        if any(os.path.samestat(target, held) for held in _held_open()):
            refused.append(os.fspath(path))
            raise PermissionError(errno.EACCES, "it is being used by another process", path)

    def deleting(real):
        def delete(path, *, dir_fd=None):
            refuse_if_open(path, dir_fd)
            real(path, dir_fd=dir_fd)

        return delete

    def moving(real, may_replace):
        def move(source, target, *, src_dir_fd=None, dst_dir_fd=None):
            refuse_if_open(source, src_dir_fd)
            refuse_if_open(target, dst_dir_fd)
            if not may_replace and source != target and os.path.lexists(target):
                raise FileExistsError(errno.EEXIST, "the file already exists", target)
            real(source, target, src_dir_fd=src_dir_fd, dst_dir_fd=dst_dir_fd)

        return move

    for name in ("unlink", "remove", "rmdir"):
        monkeypatch.setattr(os, name, deleting(getattr(os, name)))
    monkeypatch.setattr(os, "rename", moving(os.rename, may_replace=False))
    monkeypatch.setattr(os, "replace", moving(os.replace, may_replace=True))
    return refused


def _held_open():
    """The status of each file that this process or a child has open, and of the folders above."""
    held = []
    for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
        with suppress(psutil.Error):
            for file in process.open_files():
                with suppress(OSError):
                    held += map(os.stat, [file.path, *Path(file.path).parents])
    return held
