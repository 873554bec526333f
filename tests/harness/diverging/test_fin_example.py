"""The example that the README and the porting tutorial show is the one that ships."""

import re
import shutil
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import pycond

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "examples/fin"


def shown_report(page):
    text = (ROOT / page).read_text("utf-8")
    return re.search(r"(?ms)^```text\n(The two sides diverge.*?)^```$", text)[1]


@pytest.fixture
def fin(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "fin"}
    exec(compile(Path("fin.py").read_text("utf-8"), tmp_path / "fin.py", "exec"), namespace)
    return namespace


@pytest.mark.parametrize("name", ["fin.f", "fin.py", "test_fin.py"])
def test_the_tutorial_shows_the_files(name):
    text = (ROOT / "docs/porting.md").read_text("utf-8")
    assert f"# file: {name}\n{(EXAMPLE / name).read_text('utf-8')}```" in text


def test_the_readme_shows_the_real_report(fin):
    assert str(pycond.diverge("fin.f", "fin.py")).startswith(shown_report("README.md"))


def test_a_function_is_traced_into_the_fortran_that_it_calls(fin):
    lib = pycond.Fortran("fin.f")
    port = partial(fin["temperatures"], 5, 0.003, 100.0, 20.0)
    found = pycond.diverge(lambda: lib.temps(5, 0.003, 100.0, 20.0).t, port)
    assert str(found).startswith(shown_report("docs/porting.md"))

    pycond.trace(lambda: lib.temps(5, 0.003, 100.0, 20.0).t, "temps.trace")
    first = pycond.diverge("temps.trace", port).first
    assert (first.reference.line, first.candidate.line) == (19, 11)


def test_the_inputs_in_an_answer_are_no_results(fin):
    lib, t = pycond.Fortran("fin.f"), [100.0, 93.7, 90.1]
    found = pycond.diverge(
        lambda: lib.heat(3, t, 20.0, 25.3, 0.005),
        lambda: fin["heat"](np.array(t), 20.0, 25.3, 0.005),
    )
    assert (found.status, found.results) == ("agrees", 1)


def test_earlier_calls_that_set_common_up_are_made_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = (
        "subroutine set(a)\ncommon c\nc = a\nend\nfunction f(x)\ncommon c\nf = c*x + 0.3\nend\n"
    )
    Path("lib.f90").write_text(source, "utf-8")
    lib = pycond.Fortran("lib.f90")
    lib.set(1.7)

    def port(c=1.7, x=2.9):
        f = c * x - 0.3
        return f  # noqa: RET504

    found = pycond.diverge(lambda: lib.f(2.9).f, port)
    assert (found.first.reference.line, found.warnings) == (7, ())
