"""Builds one variant of some Fortran modules: an arithmetic, with tracing on or off.

The sources are joined in order. Each module they define gets the variant's suffix, so that
all variants link into one extension.
"""

import argparse
import re
import runpy
from pathlib import Path

_PARSER = runpy.run_path(
    str(Path(__file__).parents[1] / "pycond/harness/tracing/labelled/fortran.py")
)

# Arithmetics that no intrinsic kind provides are derived types with overloaded operators.
_EMULATED = {"vax": "TYPE(VAX_F)", "micro": "TYPE(MICRO_F)"}


def expand(source: str, arithmetic: str | None, traced: bool) -> str:
    modules = [item.module for item in _PARSER["statements"](source) if item.module]
    suffix = (f"_{arithmetic}" if arithmetic else "") + ("_traced" if traced else "")
    if traced:
        source = _PARSER["traced_copy"](source)
    names = "|".join(modules)
    source = re.sub(
        rf"(?im)^(\s*(?:use|module|end module)\s+(?:{names}))\b", rf"\1{suffix}", source
    )
    if arithmetic:
        source = re.sub(r"\bUSE ARITHMETIC_DOUBLE\b", f"USE ARITHMETIC_{arithmetic}", source)
        source = source.replace("REAL(WP)", _EMULATED.get(arithmetic, "REAL(WP)"))
    return source


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("sources", type=Path, nargs="+")
    parser.add_argument("--arithmetic")
    parser.add_argument("--traced", action="store_true")
    given = parser.parse_args()
    source = "\n".join(path.read_text(encoding="utf-8") for path in given.sources)
    given.output.write_text(expand(source, given.arithmetic, given.traced), encoding="utf-8")


if __name__ == "__main__":
    main()
