"""Generates the Python binding of the API modules: f90wrap, then stock f2py.

f90wrap's own f2py driver shares one jump buffer between threads and crashes on Ctrl-C. Stock
f2py with `threadsafe` does not, and releases the GIL. It has no optional arguments and no
abort hook, so every routine returns a status.

f90wrap is needed only here. It has no wheel for some platforms, so the binding must not import it.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Without it f90wrap passes real64 as a C float.
_KIND_MAP = {
    "real": {"": "float", "8": "double", "real64": "double", "dp": "double"},
    "integer": {"": "int", "4": "int", "int32": "int", "8": "long_long", "int64": "long_long"},
}
_F90WRAP = "import sys; from f90wrap.scripts.main import main; sys.exit(main())"


def _python(*arguments: str, cwd: Path) -> None:
    command = [sys.executable, "-X", "utf8", *arguments]
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


def _standing_alone(binding: str) -> str:
    """Routines on scalars and arrays take from f90wrap's runtime only a base class."""
    binding = binding.replace("import _wrapped\n", "from . import _wrapped\n")
    binding = binding.replace("import f90wrap.runtime\n", "")
    binding = binding.replace("(f90wrap.runtime.FortranModule)", "")
    if "f90wrap.runtime" in binding:
        sys.exit("The API modules may expose only routines on scalars and arrays.")
    return binding


def main(output: Path, sources: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        for kind_map in ("kind_map", ".f2py_f2cmap"):
            (work / kind_map).write_text(repr(_KIND_MAP), "utf-8")
        # f90wrap quotes paths in docstrings, where Windows' backslashes would be escapes.
        for source in sources:
            shutil.copy(source, work)
        names = [source.name for source in sources]
        _python("-c", _F90WRAP, "-m", "wrapped", "-k", "kind_map", *names, cwd=work)

        shims = "".join(path.read_text("utf-8") for path in sorted(work.glob("f90wrap_*.f90")))
        shims = re.sub(r"(?m)^(\s*implicit none.*)$", r"\1\n    !f2py threadsafe", shims)
        (work / "shims.f90").write_text(shims, "utf-8")
        _python("-m", "numpy.f2py", "shims.f90", "-m", "_wrapped", "--lower", cwd=work)

        binding = _standing_alone((work / "wrapped.py").read_text("utf-8"))
        (output / "wrapped.py").write_text(binding, "utf-8")
        for generated in ("shims.f90", "_wrappedmodule.c"):
            shutil.copy(work / generated, output)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(argument) for argument in sys.argv[2:]])
