"""Refuses compiler flags that would change pycond's answers, and says which and why.

Meson gives "native" or "cross", then the compiler's command, its flags and the linker's flags,
each with one word to a line. Known flags are refused by name. A small program then shows what
the compiler really does, whatever a wrapper script or a flag of another name has told it.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

_HARMFUL = {
    r"-Ofast|-f(fast-math|unsafe-math-optimizations)|-mdaz-ftz|-ffp-model=(fast|aggressive)": (
        "changes results, and can flush subnormal numbers to zero in the whole Python process"
    ),
    r"-f(associative-math|reciprocal-math|no-protect-parens|approx-func)|-mrecip.*"
    r"|-mlow-precision-.*|-mfpmath=.*(387|both).*|-mpc(32|64)": "changes how results are rounded",
    r"-f(finite-math-only|no-honor-(nans|infinities)|no-signed-zeros|no-sign-zero)": (
        "drops the checks for NaN, infinity or the sign of zero"
    ),
    r"-f(default-(real|double|integer)-\d+|real-\d+-real-\d+|integer-4-integer-8)": (
        "changes the precision that the source declares"
    ),
    r"-fno-automatic": "makes threads share their local variables",
    r"-fno-realloc-lhs": "leaves arrays unallocated",
}
_PROBE = Path(__file__).with_name("arithmetic_probe.f90")


def named_faults(words: list[str]) -> list[str]:
    return [
        f"{word} {harm}"
        for word in dict.fromkeys(words)
        for pattern, harm in _HARMFUL.items()
        if re.fullmatch(pattern, word)
    ]


def observed_faults(compiler: list[str], flags: list[str], link_flags: list[str]) -> list[str]:
    """Compiled and linked apart, as the extension is: a later -O would hide -Ofast's start-up."""
    # Warnings change no result, and traps are set only by a main program, which pycond lacks.
    flags = [flag for flag in flags if not flag.startswith(("-Werror", "-ffpe-trap"))]
    with tempfile.TemporaryDirectory() as scratch:
        program = str(Path(scratch, "probe.exe"))
        for command in (
            [*compiler, "-O3", *flags, "-ffp-contract=off", "-c", str(_PROBE), "-o", "probe.o"],
            [*compiler, "probe.o", *link_flags, "-o", program],
            [program],
        ):
            done = subprocess.run(
                command, cwd=scratch, capture_output=True, encoding="utf-8", errors="replace"
            )
            if done.returncode:
                return [f"a test of the compiler failed: {done.stderr.strip()}"]
    shown = " ".join(dict.fromkeys([*compiler, *flags, *link_flags]))
    return [f"`{shown}` {line.strip()}" for line in done.stdout.splitlines()]


def main(machine: str, compiler: list[str], flags: list[str], link_flags: list[str]) -> None:
    faults = named_faults([*compiler, *flags, *link_flags])
    if not faults and machine == "native":
        faults = observed_faults(compiler, flags, link_flags)
    if faults:
        sys.exit(
            f"pycond must round exactly as its source says, but {'; '.join(faults)}. "
            "Take the cause out of FFLAGS, LDFLAGS or FC and install again, "
            "or set PYCOND_BUILD=python to install without the Fortran."
        )


if __name__ == "__main__":
    main(sys.argv[1], *(argument.splitlines() for argument in sys.argv[2:]))
