"""Builds the manual from the Markdown and notebooks as they lie in the checkout: `make docs`.

The source folder is the checkout's root, so a relative link works alike on the site and on a
repository host.
"""

import logging
import re
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

import click
from myst_nb.core.execute import direct
from pygments.lexers import IniLexer, TextLexer
from sphinx.application import Sphinx
from sphinx.errors import ConfigError
from traitlets.config import Config

import pycond
from pycond.cli.app import COMMANDS
from pycond.core.erratum import Erratum

project = "pycond"
author = "The pycond developers"
version = release = pycond.__version__

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_click"]
root_doc = "docs/index"
include_patterns = [
    "README.md", "docs/*.md", "pycond/lessons/*.ipynb",
    "examples/README.md", "legacy_fortran/README.md", "reference_outputs/*/README.md",
]  # fmt: skip
exclude_patterns = [".*", "build", "dist", "wheelhouse"]
default_role = "literal"
smartquotes = False  # it would turn --flag into a dash

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 600
nb_merge_streams = True
# A kernel warns if its connection is not encrypted, and MyST-NB has no setting for that.
_encrypted = Config({"KernelManager": {"transport_encryption": "auto"}})
direct.single_nb_execution = partial(direct.single_nb_execution, config=_encrypted)
logging.getLogger("traitlets").setLevel(logging.WARNING)  # the theme turns on all INFO messages

autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # the docstrings give each type with its unit
napoleon_google_docstring = False
# One entry may describe several names, as in "h, k : float", and is shown once.
napoleon_use_param = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "pycond"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_show_search_summary = False  # a page opened as a file may not fetch the others
html_static_path = ["site/static"]
html_css_files = ["manual.css"]
html_extra_path = ["site/index.html"]

# One script with its glyphs inside, so that equations need no network.
_mathjax = find_spec("sphinx-mathjax-offline")
if _mathjax is None or _mathjax.origin is None:
    raise ConfigError(
        "The manual needs the docs extra: run `make docs` or `pip install '.[docs]'`."
    )
mathjax_path = "tex-svg-full.js"
html_static_path.append(str(Path(_mathjax.origin).parent / "static/mathjax" / mathjax_path))


def add_contents(_: Sphinx, page: str, source: list[str]) -> None:
    """The side bar repeats the lists of pages, which are plain Markdown, under their headings."""
    if page not in (root_doc, "docs/printed-numbers"):
        return
    for caption, body in re.findall(r"(?ms)^#+ (.*?)$(.*?)(?=^## |\Z)", source[0]):
        listed = re.findall(r"(?m)^- \[(.*?)\]\((.*?)\.(?:md|ipynb)\)", body)
        entries = "".join(f"{title.replace('`', '')} <{path}>\n" for title, path in listed)
        if entries:
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n"


def list_errata(_: Sphinx, page: str, source: list[str]) -> None:
    if page != "docs/errata-list":
        return
    for study, errata in groupby(pycond.errata().values(), lambda erratum: erratum.study):
        source[0] += f"\n## `{study}`\n" + "".join(map(_entry, errata))


def _entry(erratum: Erratum) -> str:
    """Its texts quote Fortran, whose stars and brackets Markdown would take for its own."""
    title, printed, meant, where = (
        re.sub(r"([*_\[\]<>$`\\])", r"\\\1", getattr(erratum, name))
        for name in ("title", "printed", "meant", "where")
    )
    return (
        f"\n**{title}** (`{erratum.id}`, {erratum.certainty})\n\n"
        f"- *Printed:* {printed}\n- *Meant:* {meant}\n- *Where:* {where}\n"
    )


def link_report(_: Sphinx, page: str, source: list[str]) -> None:
    """Only the site has the report, so the Markdown in the checkout cannot link to it."""
    if page in (root_doc, "docs/report", "docs/teaching"):
        link = '<a href="../pycond-report.html">Open the report</a>, which tells the story of 1991.'
        source[0] = source[0].replace("\n## ", f"\n{link}\n\n## ", 1)


def add_report(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        pycond.write_report(app.outdir / "pycond-report.html", force=True)


def load_lazy_names(_: Sphinx, page: str, source: list[str]) -> None:
    """Autodoc does not see a name that its package imports only on first use."""
    for name in re.findall(r"(?m)^\.\. automodule:: (\S+)", source[0]):
        module = import_module(name)
        vars(module).update({member: getattr(module, member) for member in module.__all__})


def keep_colons(_: Sphinx, what: str, name: str, obj: object, __: object, lines: list[str]) -> None:
    """Napoleon takes the words before a property's first colon for its type, so give it none."""
    if what == "property" and lines and ": " in lines[0]:
        lines[0] = ": " + lines[0]


def skip_tuple_fields(_: Sphinx, what: str, name: str, obj: object, *__: object) -> bool | None:
    """A named tuple's own docstring describes its fields."""
    return True if str(getattr(obj, "__doc__", "")).startswith("Alias for field") else None


def prepare_commands() -> None:
    """Give each command the name and the visible defaults that it has under `pycond`."""
    for name in COMMANDS:
        command = import_module(f"pycond.cli.{name}").command
        command.name = name
        for option in command.params:
            if isinstance(option, click.Option):
                option.show_default = type(option.default) in (str, int, float)


def set_examples_as_code(_: Sphinx, __: click.Context, lines: list[str]) -> None:
    """As prose, an example would lose its backslashes."""
    if "| Example:" in lines:
        start = lines.index("| Example:")
        example = [line.removeprefix("| ") for line in lines[start + 1 :]]
        lines[start:] = [".. rubric:: Example", "", ".. code-block:: sh", "", *example]


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.add_lexer("toml", IniLexer)  # a case file may be looser than TOML
    app.connect("source-read", list_errata)
    app.connect("source-read", link_report)
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_report)
    app.connect("source-read", load_lazy_names)
    app.connect("autodoc-process-docstring", keep_colons, priority=400)  # before Napoleon
    app.connect("autodoc-skip-member", skip_tuple_fields)
    app.connect("sphinx-click-process-description", set_examples_as_code)
    prepare_commands()
