import importlib.util
import itertools
import textwrap
from pathlib import Path

import pytest

from pycond.harness.tracing import trace

PROGRAMS = Path(__file__).with_name("tracing") / "programs"


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write files in an empty current folder: write({"ref/a.dat": "1.5"})."""
    monkeypatch.chdir(tmp_path)

    def written(files):
        for name, content in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())

    return written


@pytest.fixture(scope="session")
def recorded(tmp_path_factory):
    """The trace of one of the programs in tracing/programs, made once."""
    made = {}

    def recorded(name):
        if name not in made:
            made[name] = trace(PROGRAMS / name, tmp_path_factory.mktemp("trace") / "made.trace")
        return made[name]

    return recorded


@pytest.fixture
def main_of(tmp_path):
    """The function `main` of a module with this text. It is traced in this process, so quickly."""
    numbers = itertools.count()

    def main_of(text):
        path = tmp_path / f"port_{next(numbers)}.py"
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        spec = importlib.util.spec_from_file_location(path.stem, path)
        module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module.main

    return main_of
