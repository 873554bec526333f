"""Windows' rules on open files, simulated by the `windows_files` fixture."""

import os
import shutil
import subprocess
import sys

import pytest

from pycond import InputError
from pycond.files.output import write_all, write_atomic


def test_the_simulation_refuses_what_windows_refuses(windows_files, tmp_path):
    folder, other = tmp_path / "folder", tmp_path / "other"
    folder.mkdir()
    other.touch()
    held = folder / "held"
    with held.open("w"):
        for refused in (
            held.unlink,
            lambda: held.rename(tmp_path / "new"),
            lambda: other.replace(held),
            lambda: folder.rename(tmp_path / "new"),
            lambda: shutil.rmtree(folder),
        ):
            with pytest.raises(PermissionError):
                refused()
        child = subprocess.Popen(
            [sys.executable, "-c", "input()"], stdin=subprocess.PIPE, stdout=(given := held.open())
        )
        given.close()
    with pytest.raises(PermissionError):
        held.unlink()
    child.communicate(b"\n")
    with pytest.raises(FileExistsError):
        os.rename(other, held)
    other.replace(held)
    shutil.rmtree(folder)
    assert len(windows_files) == 6


def test_files_are_closed_before_they_are_moved_into_place(windows_files, tmp_path):
    write_atomic(tmp_path / "a.csv", "old")
    write_all(tmp_path, {"a.csv": "new", "b.csv": "new"}, force=True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "a.csv": "new",
        "b.csv": "new",
    }
    assert windows_files == []


def test_a_file_left_open_in_a_spreadsheet_is_named_and_nothing_changes(windows_files, tmp_path):
    old = {"a.csv": "old", "b.csv": "old"}
    write_all(tmp_path, old)
    with (tmp_path / "b.csv").open(), pytest.raises(InputError, match=r"b\.csv: .*another process"):
        write_all(tmp_path, dict.fromkeys(old, "new"), force=True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == old
