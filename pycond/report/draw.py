"""A Plot as a picture. The same plot gives the same bytes, whatever the Matplotlib settings."""

import hashlib
import io
import re
from pathlib import Path

from pycond.core.errors import unknown
from pycond.core.plot import Plot
from pycond.files.output import write_atomic
from pycond.files.text import FilePath

# By format, the stamps that would differ from one run or version to the next.
_STAMPS = {
    "png": ("Software",),
    "svg": ("Creator", "Date", "Format", "Type"),
    "pdf": ("Creator", "Producer", "CreationDate"),
}
_BEFORE_ID = re.compile(r'( id="|href="#|url\(#)')


def save_plot(plot: Plot, path: FilePath, force: bool = False) -> Path:
    """Write a .png, .svg or .pdf file."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _STAMPS:
        raise unknown("picture format", kind, _STAMPS)
    return write_atomic(path, _picture(plot, kind), force)


def png_bytes(plot: Plot) -> bytes:
    return _picture(plot, "png")


def svg_text(plot: Plot) -> str:
    """An <svg> element for an HTML page, whose ids do not clash with those of another plot."""
    element = "<svg" + _picture(plot, "svg").decode().partition("<svg")[2]
    prefixed = rf"\1p{hashlib.sha256(element.encode()).hexdigest()[:8]}-"
    return re.sub("<[^>]*>", lambda tag: _BEFORE_ID.sub(prefixed, tag[0]), element)


def _picture(plot: Plot, kind: str) -> bytes:
    from matplotlib import figure, style

    from pycond.core.drawing import filled

    picture = io.BytesIO()
    with style.context(["default", {"svg.fonttype": "none", "svg.hashsalt": "pycond"}]):
        drawn = filled(figure.Figure(layout="constrained"), [plot])
        drawn.savefig(picture, format=kind, dpi=150, metadata=dict.fromkeys(_STAMPS[kind]))
    return picture.getvalue()
