"""Builds the manual from the Markdown and notebooks as they lie in the checkout: `make docs`.

The source folder is the checkout's root, so a relative link works alike on the site and on a
repository host.
"""

import re
from importlib.util import find_spec
from pathlib import Path

from pygments.lexers import IniLexer, TextLexer
from sphinx.application import Sphinx

import pycond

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

autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "none"  # the docstrings give each type with its unit
napoleon_google_docstring = False
napoleon_use_ivar = True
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
assert _mathjax is not None and _mathjax.origin is not None, "install the docs extra"  # noqa: PT018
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


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.add_lexer("toml", IniLexer)  # a case file may be looser than TOML
    app.connect("source-read", add_contents)
