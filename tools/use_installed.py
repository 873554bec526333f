"""Uses the installed pycond in the current folder: python use_installed.py fortran|python.

The argument is the back end that the installation must have. Between them the commands reach
every dependency, so that a lowest version that is too low shows.
"""

import shutil
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

# A dependency that installs one of these hides the user's own folder of that name.
_STRAY = {
    "benchmark", "benchmarks", "build", "data", "doc", "docs", "example", "examples", "lib",
    "scripts", "setup", "src", "test", "testing", "tests", "tools", "util", "utils",
}  # fmt: skip
_CASES = "fluid,radius (mm),u_inf,t_sat (degF),t_wall (degF)\nwater,12.5,2,212,200\n"
_NOTICE = "Python twin is used"


def expect(holds: bool, fault: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {fault}")


def pycond(arguments: str, *, status: int = 0, notices: int = 0) -> str:
    command = [str(Path(sys.executable).with_name("pycond")), *arguments.split()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    shown = f"pycond {arguments}\n{done.stdout}{done.stderr}"
    expect(done.returncode == status, f"exit status {done.returncode} from {shown}")
    expect(done.stderr.count(_NOTICE) == notices, f"not {notices} notices of the twin in {shown}")
    expect("Traceback" not in done.stderr and "leaked" not in done.stderr, f"noise from {shown}")
    return done.stdout


def check_packages() -> None:
    for package in distributions():
        expect(package.name != "f90wrap", "f90wrap, which may need a compiler, was installed")
        names = {file.parts[0].removesuffix(".py") for file in package.files or ()}
        expect(not names & _STRAY, f"{package.name} installs {names & _STRAY} at the top level")


def main(backend: str) -> None:
    check_packages()
    notices = int(backend == "python")
    expect(f"Back end: {backend}" in pycond("--version"), f"the back end is not {backend}")
    expect(pycond("reproduce", notices=notices).endswith("Reproduced.\n"), "not reproduced")
    pycond("verify --cases 0", status=0 if backend == "fortran" else 2)
    Path("tube.toml").write_text(pycond("example"), "utf-8")
    pycond("run tube.toml --out tube", notices=notices)
    Path("cases.csv").write_text(_CASES, "utf-8")
    pycond("sweep cases.csv --out results.xlsx", notices=notices)
    Path("old.txt").write_text(" H = 1.2345E+03\n", "utf-8")
    Path("new.txt").write_text("H = 1234.52\n", "utf-8")
    pycond("compare old.txt new.txt")
    Path("old.f90").write_text("program p\nx = 1.5\ny = 2*x\nend\n", "utf-8")
    Path("new.py").write_text("x = 1.5\ny = 2 * x\n", "utf-8")
    pycond("trace new.py --out new.trace")
    pycond("diverge old.f90 new.trace", status=0 if shutil.which("gfortran") else 2)
    pycond("report --out report.html", notices=notices)


if __name__ == "__main__":
    main(sys.argv[1])
