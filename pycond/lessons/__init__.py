"""Six notebooks on numerical heritage, each with three exercises and their solutions."""

import json
from pathlib import Path

from pycond.files.output import write_all
from pycond.files.text import FilePath

__all__ = ["copy_lessons"]


def copy_lessons(folder: FilePath, *, force: bool = False, solutions: bool = True) -> list[Path]:
    """Copy the lessons, which are Jupyter notebooks, to a folder. All are written, or none.

    Parameters
    ----------
    folder : str or path-like
        Where to put them. It is created if need be.
    force : bool
        Whether to replace notebooks that are there already, and may hold a student's answers.
    solutions : bool
        Whether to keep the solutions. Without them, the notebooks are a student edition.

    Returns
    -------
    list of pathlib.Path
        The notebooks, in the order of the course.

    Examples
    --------
    >>> import tempfile
    >>> from pycond.lessons import copy_lessons
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     copy_lessons(folder)[0].name
    '1-vax-rounding.ipynb'
    """
    notebooks = sorted(Path(__file__).parent.glob("*.ipynb"))
    read = Path.read_bytes if solutions else _without_solutions
    return write_all(folder, {path.name: read(path) for path in notebooks}, force)


def _without_solutions(path: Path) -> bytes:
    notebook = json.loads(path.read_bytes())
    notebook["cells"] = [
        cell for cell in notebook["cells"] if "solution" not in cell["metadata"].get("tags", ())
    ]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()
