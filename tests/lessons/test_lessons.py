import re
import symtable
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

import pycond.lessons

NOTEBOOKS = sorted(Path(pycond.lessons.__file__).parent.glob("*.ipynb"))

# Lesson → for each exercise, a mistake that a student might make, and what its check should say.
MISTAKES = {
    "1": {
        "check(lambda x: float(np.float32(x)))": "the VAX gives",
        "check_prediction(lambda x: math.frexp(x)[0] * 2**24 % 1 == 0.5)": "machines agree",
        "check_decoding(lambda word: abs(decode_solution(word)))": "but it is -1.0",
    },
    "2": {
        "check(lambda s: s(1e-3) > 0.5)": "misses: integer division.",
        "check_values(lambda: [0, 2, 1, -4, 0])": "again at: (-7)/2\n",
        "check_units(lambda q, t, d, k: q * t * d / k)": "is in K²",
    },
    "3": {
        "check(lambda n: 180 * n / 25)": "The errors are",
        "check_limit(lambda ratio: exact)": "At 0.1 you give",
        "check_step(lambda ua, ub: step_solution(ub, ub))": "At j = 1 you give",
    },
    "4": {
        "check(lambda phi, n: simpson(lambda x: np.cbrt(np.sin(x)), 0, phi, n))": "order is 1.33",
        "check_extrapolation(lambda coarse, fine: fine + (fine - coarse) / 15)": "left with 8",
        "check_separation(lambda a, s, b, t: b + (b - a) * t / (s - t))": "vanishes at 144.90°",
    },
    "5": {
        "check(port)": "micron = delta * 1e6",
        "check_division(divmod)": "the Fortran gives [-3, -1]",
        "check_loop(lambda i, j, k: [*range(i, j + 1, k), j + k])": "gives [1, 3, 5, 7]",
    },
    "6": {
        "check(lambda x: to_bits(x, 27))": "Your last total is",
        "check_growth(lambda factor: factor)": "the tables grow by 1.0326",
        "check_fit(lambda misfits: 0)": "the hidden angles are off",
    },
}
CHECK_CLAIMS = """
import runpy, types
runpy.run_path({path!r})["lesson_{number}"](types.SimpleNamespace(**globals()))
"""


def tagged(notebook, tag):
    code = (cell for cell in notebook.cells if cell.cell_type == "code")
    return [cell for cell in code if tag in cell.metadata.get("tags", ())]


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
    mistakes = MISTAKES[number]
    claims = CHECK_CLAIMS.format(path=str(Path(__file__).with_name("claims.py")), number=number)
    notebook.cells += map(nbformat.v4.new_code_cell, (claims, *map("print({})".format, mistakes)))

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()

    exercises, solutions = tagged(notebook, "exercise"), tagged(notebook, "solution")
    assert [printed(cell).splitlines()[0] for cell in exercises] == ["Not solved yet."] * 3
    assert [printed(cell) for cell in solutions] == ["The model answer: Solved.\n"] * 3
    assert [cell for cell in notebook.cells if "Solved" in str(cell.get("outputs"))] == solutions
    for cell, complaint in zip(notebook.cells[-3:], mistakes.values(), strict=True):
        assert complaint in printed(cell)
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


def test_the_student_edition_has_the_exercises_and_needs_nothing_from_a_solution(cli, tmp_path):
    assert cli("lessons", "class", "--no-solutions").returncode == 0
    for path in NOTEBOOKS:
        whole, student = (nbformat.read(p, 4) for p in (path, tmp_path / "class" / path.name))
        nbformat.validate(student)
        assert tagged(student, "exercise") == tagged(whole, "exercise")
        assert not re.search(r"solution\(|model answer|folded", str(student.cells))
        code = (cell.source for cell in student.cells if cell.cell_type == "code")
        kept = names("\n".join(source for source in code if not source.startswith("%%")))
        removed = names("\n".join(cell.source for cell in tagged(whole, "solution")))
        assert kept.used & removed.defined <= kept.defined


def names(source):
    """The global names that some code defines, and those that it uses."""
    top = symtable.symtable(source, "lesson", "exec")
    symbols = [symbol for table in (top, *top.get_children()) for symbol in table.get_symbols()]
    return SimpleNamespace(
        defined={symbol.get_name() for symbol in top.get_symbols() if symbol.is_local()},
        used={s.get_name() for s in symbols if s.is_global() and s.is_referenced()},
    )
