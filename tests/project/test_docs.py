"""The manual's examples run, and its links lead somewhere.

`python` and `sh` blocks of a page run in order in one empty folder. A block whose first line is
`# file: NAME` is written to that file. `console` and `text` blocks are only shown.
"""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pycond

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    module.name
    for module in pkgutil.walk_packages(pycond.__path__, "pycond.")
    if module.name != "pycond.__main__"
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    namespace = {"__name__": "__main__"}
    for language, code in re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", page.read_text("utf-8")):
        if named := re.match(r"# file: (\S+)\n", code):
            Path(named[1]).write_text(code[named.end() :], "utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        elif language == "sh":
            done = subprocess.run(["bash", "-e", "-c", code], capture_output=True, text=True)
            assert done.returncode == 0, code + done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_tests_exist(page):
    text = re.sub(r"(?ms)^```.*?^```$", "", page.read_text("utf-8"))
    linked = [page.parent / target for target in re.findall(r"\]\((?!#|https?:)([^)#]+)", text)]
    named = [ROOT / path for path in re.findall(r"\b(?:tests|tools|benchmarks)/[\w/.]*\w", text)]
    assert [path for path in linked + named if not path.exists()] == []


def test_the_front_page_lists_every_page_and_lesson():
    listed = (ROOT / "docs/index.md").read_text("utf-8") + "index.md)"
    pages = [*PAGES, *(ROOT / "pycond/lessons").glob("*.ipynb")]
    assert [page.name for page in pages if f"{page.name})" not in listed] == []


def test_the_readme_shows_real_output(cli):
    shown = re.search(r"(?ms)^```text\n(.*?)^```$", PAGES[0].read_text("utf-8"))[1]
    assert set(shown.splitlines()) - {"…"} <= set(cli("reproduce").stdout.splitlines())


def test_docstring_examples():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0
