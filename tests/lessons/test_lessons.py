import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import pycond.lessons

NOTEBOOKS = sorted(Path(pycond.lessons.__file__).parent.glob("*.ipynb"))

# Lesson → a mistake that a student might make, and what `check` should say of it.
MISTAKES = {
    "1": ("lambda x: float(np.float32(x))", "the VAX gives"),
    "2": ("lambda s: s(1e-3) > 0.5", "misses: integer division."),
    "3": ("lambda n: 180 * n / 25", "The errors are"),
    "4": ("lambda phi, n: simpson(lambda x: np.cbrt(np.sin(x)), 0, phi, n)", "order is 1.33"),
    "5": ("port", "micron = delta * 1e6"),
    "6": ("lambda x: to_bits(x, 27)", "Your last total is"),
}
CHECK_CLAIMS = """
import runpy, types
runpy.run_path({path!r})["lesson_{number}"](types.SimpleNamespace(**globals()))
"""


def tagged(notebook, tag):
    (cell,) = (cell for cell in notebook.cells if tag in cell.metadata.get("tags", ()))
    return cell


def printed(cell):
    return "".join(output.text for output in cell.outputs)


def test_there_are_six():
    assert [path.name[0] for path in NOTEBOOKS] == list(MISTAKES)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_lesson_opens_with_its_problem_and_teaches_without_assertions(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    prose, code = (
        "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)
        for kind in ("markdown", "code")
    )
    assert len(re.findall("^# ", prose, re.MULTILINE)) == 1
    assert all(part in notebook.cells[0].source for part in ("## The problem", "$$", "| Symbol |"))
    assert not re.search(r"^\s*assert\b", code, re.MULTILINE)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_lesson_runs_unsolved_and_its_claims_hold(path, tmp_path, monkeypatch):
    notebook, number = nbformat.read(path, as_version=4), path.name[0]
    mistake, complaint = MISTAKES[number]
    claims = CHECK_CLAIMS.format(path=str(Path(__file__).with_name("claims.py")), number=number)
    notebook.cells += map(nbformat.v4.new_code_cell, (claims, f"print(check({mistake}))"))

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()

    assert printed(tagged(notebook, "exercise")).startswith("Not solved yet.\n")
    assert printed(tagged(notebook, "solution")).endswith("Solved.\n")
    assert complaint in printed(notebook.cells[-1])
    for cell in notebook.cells:
        pictures = sum("image/png" in output.get("data", ()) for output in cell.get("outputs", ()))
        draws = cell.cell_type == "code" and re.search(r"plt\.show\(\)|\.plot\(", cell.source)
        assert pictures == bool(draws)


def test_command_copies_them_and_keeps_a_students_work(cli, tmp_path):
    done = cli("lessons", "my class")
    assert done.returncode == 0
    assert "jupyter notebook 'my class'" in done.stdout
    copies = sorted((tmp_path / "my class").iterdir())
    assert [path.read_bytes() for path in copies] == [path.read_bytes() for path in NOTEBOOKS]

    copies[2].write_text("my answers")
    refused = cli("lessons", "my class")
    assert (refused.returncode, copies[2].read_text()) == (2, "my answers")
    assert "--force" in refused.stderr

    assert cli("lessons", "my class", "--force").returncode == 0
    assert copies[2].read_bytes() == NOTEBOOKS[2].read_bytes()
