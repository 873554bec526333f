"""Computes each section and fills in the templates."""

from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert

from pycond import __version__
from pycond.core.native import Backend, choose_backend
from pycond.core.progress import progress_bar
from pycond.files.output import refuse_overwrite, write_atomic
from pycond.files.text import FilePath
from pycond.report.page import code, figures, film, opening, steps, tables
from pycond.report.page.runs import Runs

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SECTIONS = {
    "opening": opening.section,
    "tables": tables.section,
    "figures": figures.section,
    "steps": steps.section,
    "film": film.section,
    "code": code.section,
}


def build_report(backend: Backend = "fortran", *, progress: bool = False) -> str:
    """Compute the teaching page on the 1991 program, and return it as text.

    Parameters
    ----------
    backend : {"fortran", "python"}
        With ``"python"`` the compiled Fortran is never loaded. An installation that has no
        compiled Fortran uses ``"python"`` in either case.
    progress : bool
        Whether to show a progress bar on standard error.

    Returns
    -------
    str
        One HTML document that needs no other file and no network.

    Examples
    --------
    >>> from pycond.report.page import build_report
    >>> build_report().splitlines()[0]
    '<!doctype html>'
    """
    backend = choose_backend(backend)
    runs = Runs(backend)
    sections = {}
    with progress_bar(len(_SECTIONS), 0, shown=progress, activity="Computing the page") as advance:
        for name, section in _SECTIONS.items():
            sections[name] = section(runs)
            advance(1)
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "fixed": _fixed,
        "microns": _microns,
        "scientific": _scientific,
        "typeset": _typeset,
    }
    return templates.get_template("page.html").render(
        version=__version__, backend=backend, case=runs.corrected().case, **sections
    )


def write_report(
    path: FilePath, force: bool = False, *, backend: Backend = "fortran", progress: bool = False
) -> Path:
    """Compute the teaching page on the 1991 program, and write it to one HTML file.

    Parameters
    ----------
    path : str or path-like
        The file to write. It is written whole or not at all.
    force : bool
        Whether to replace a file that exists.
    backend : {"fortran", "python"}
        With ``"python"`` the compiled Fortran is never loaded.
    progress : bool
        Whether to show a progress bar on standard error.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Raises
    ------
    InputError
        If the file exists and `force` is false.

    Examples
    --------
    >>> import pycond, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     pycond.write_report(f"{folder}/class.html").name
    'class.html'
    """
    refuse_overwrite(path, force=force)
    return write_atomic(path, build_report(backend, progress=progress), force)


def _typeset(latex: str) -> str:
    """MathML, which a browser draws with no script or download. HTML needs no namespace for it."""
    return '<math display="block">' + convert(str(latex), display="block").partition(">")[2]


def _fixed(number: float, places: int = 0) -> str:
    return f"{number:,.{places}f}"


def _scientific(number: float) -> str:
    """
    >>> _scientific(4.2e-6)
    '4.2×10⁻⁶'
    """
    mantissa, exponent = f"{number:.1e}".split("e")
    return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def _microns(metres: float) -> str:
    """Two decimals below 10 µm, one below 1000 µm."""
    size = metres * 1e6
    return f"{_fixed(size, 2 if size < 10 else 1 if size < 1000 else 0)}\N{NO-BREAK SPACE}µm"
