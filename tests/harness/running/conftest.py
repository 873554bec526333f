import textwrap
from pathlib import Path

import pytest


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file, byte for byte, in the current folder, which starts empty."""
    (tmp_path / "user").mkdir()
    monkeypatch.chdir(tmp_path / "user")
    monkeypatch.delenv("FFLAGS", raising=False)

    def write(name, text):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        free = path.suffix.lower() == ".f90" and "\r" not in text
        path.write_bytes((textwrap.dedent(text) if free else text).encode("latin-1"))
        return name

    return write
