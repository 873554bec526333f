"""The twin with chosen statements changed, to measure what one defect does."""

from typing import NamedTuple

from pycond.harness.trace.twin import Twin
from pycond.heritage.backends import TWIN
from pycond.heritage.choices import Arithmetic
from pycond.heritage.routines import Routines


class Edit(NamedTuple):
    """Replaces every `old` by `new` in one module of the twin."""

    module: str
    old: str
    new: str


def mended(*edits: Edit, arithmetic: Arithmetic = "vax") -> Routines:
    """Traced routines that run an edited copy of the twin. The twin itself is left as it is."""
    texts = dict(TWIN.texts)
    for edit in edits:
        name = f"{TWIN.package}.{edit.module}"
        if edit.old not in texts[name]:
            raise LookupError(f"{name} does not contain {edit.old!r}")
        texts[name] = texts[name].replace(edit.old, edit.new)
    routines = Routines("python", arithmetic, trace=True)
    routines.twin = Twin(TWIN.package, texts)
    return routines
