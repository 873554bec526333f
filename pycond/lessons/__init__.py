"""Six notebooks on numerical heritage, each with an exercise and its solution."""

from pathlib import Path

from pycond.files.output import write_all
from pycond.files.text import FilePath

__all__ = ["copy_lessons"]


def copy_lessons(folder: FilePath, *, force: bool = False) -> list[Path]:
    """Copy the lessons, which are Jupyter notebooks, to a folder. All are written, or none.

    Parameters
    ----------
    folder : str or path-like
        Where to put them. It is created if need be.
    force : bool
        Whether to replace notebooks that are there already, and may hold a student's answers.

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
    return write_all(folder, {path.name: path.read_bytes() for path in notebooks}, force)
