import io
import subprocess
import textwrap
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest

from pycond.harness.tracing import trace
from pycond.harness.tracing.python.session import Session
from pycond.harness.tracing.recording import rows_of
from pycond.harness.tracing.sites import Outline
from pycond.harness.tracing.slots import Depth, unpack

PROGRAMS = Path(__file__).with_name("programs")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in the current folder, which starts empty."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text if name.endswith(".f") else textwrap.dedent(text), encoding="utf-8")
        return name

    return write


@pytest.fixture
def unchanged(write, capfd):
    """Trace a Fortran text, and check that it prints what the compiler's own build of it does."""

    def unchanged(name, text, flags="", compiler="gfortran"):
        build = [compiler, "-w", *flags.split(), write(name, text), "-o", "plain"]
        subprocess.run(build, check=True)
        plain = subprocess.check_output("./plain", stdin=subprocess.DEVNULL, text=True)
        capfd.readouterr()
        recording = trace(name, "made.trace", flags=flags, stdin=b"", force=True)
        assert plain
        assert capfd.readouterr().out == plain
        return recording

    return unchanged


@pytest.fixture
def printed_by_python(capsys):
    """What a module's text prints plainly, and what it prints when it is recorded."""

    def printed(code):
        exec(code, {"__name__": "builtins"})
        return capsys.readouterr().out

    def both(text):
        session = Session(stream := io.BytesIO(), Depth(10**6, 10**6), Outline("Python"))
        outputs = printed(compile(text, "p.py", "exec")), printed(session.code(text, "p.py"))
        assert stream.tell()
        return outputs

    return both


def _values_of(recording):
    """By `routine.variable`, each value, with its indices before it if it has any."""
    found, sites = defaultdict(list), recording._outline.sites
    for rows in rows_of(recording):
        for row in rows:
            if (site := sites.get(row["site"])) and site.is_value:
                value = complex(row["real"], row["imag"]) if row["complex"] else row["real"].item()
                indices = unpack(np.array([row["element"]]), int(row["rank"]))[0].tolist()
                found[site.name].append((*indices, value) if indices else value)
    return found


@pytest.fixture
def values_of():
    return _values_of
