"""`pycond compare` against numdiff on a million values, each as a whole process.

A second table is for two folders of a thousand small files. `--folders` gives that alone.
`--growth` also runs ten million values, which takes ten more minutes and 1 GB of disk.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

VALUES, CHUNK, NOISE, TURNS = 1_000_000, 50_000, 1e-8, 3
FILES, FILE_VALUES, FOLDER_TURNS = 1000, 100, 9  # more turns, since each is short
LETTERS = str.maketrans("0123456789", "bcghklmprs")


Writer = Callable[[np.ndarray, int, int], str]  # of values, their first place, and the side


def rows(form: str, width: int, separator: str = "", label: str = "") -> Writer:
    line = label + separator.join([form] * width) + "\n"
    return lambda values, start, side: line * (len(values) // width) % tuple(values.tolist())


def rounded(writer: Writer, offset: float) -> Writer:
    """For fields too short to show the noise. A blank makes the files differ, so both are read."""

    def write_rounded(values: np.ndarray, start: int, side: int) -> str:
        text = writer(offset + 80 * values / (1 + side * NOISE), start, side)
        return text.replace("\n", " \n", side)

    return write_rounded


def decimal_commas(values: np.ndarray, start: int, side: int) -> str:
    return rows("%.6f", 10, ";")(values, start, side).replace(".", ",")


def against_csv(values: np.ndarray, start: int, side: int) -> str:
    return (rows("%.17g", 5, ",") if side else rows("%16.7E", 5))(values, start, side)


def one_line(values: np.ndarray, start: int, side: int) -> str:
    return rows(" %.7E", CHUNK)(values, start, side).rstrip()


def numbered(values: np.ndarray, start: int, side: int) -> str:
    pairs = enumerate(values.tolist(), start)
    return "".join(f" flux{n} = {value:.7E}\n" for n, value in pairs)


def unrelated(values: np.ndarray, start: int, side: int) -> str:
    """Every line has a label of its own, and the candidate has more lines."""
    pairs = enumerate(values.tolist(), start + side * 10**8)
    lines = (f" {str(n).translate(LETTERS)} = {value:.7E}\n" for n, value in pairs)
    return "".join(lines) + " done\n" * side


def dropped(values: np.ndarray, start: int, side: int) -> str:
    return rows("%16.7E", 5)(values[5 * side :], start, side)


# name → how to write a run of values, and the exit status
LAYOUTS = {
    "Fortran columns": (rows("%16.7E", 5), 0),
    "Columns that touch at a sign": (rows("%14.7E", 5), 0),
    "Columns that touch with no sign": (rounded(rows("%7.3f", 10), 549), 0),
    "One value a line": (rows("%.8g", 1), 0),
    "All on one line": (one_line, 0),
    "Six decimals": (rows("%.6f", 10, " "), 0),
    "Short integers": (rounded(rows("%d", 10, " "), 0), 0),
    "Rows of 17 digits": (rows("%.17g", 10, " "), 0),
    "CSV, 17 digits": (rows("%.17g", 10, ","), 0),
    "CSV, decimal commas": (decimal_commas, 0),
    "A printout against a CSV": (against_csv, 0),
    "Labelled lines": (rows(" residual norm ........ %16.7E", 1), 0),
    "Labelled rows": (rows("%.8g", 10, " ", "flux "), 0),
    "X = value": (rows("x = %.8g", 4, ", "), 0),
    "Numbered labels": (numbered, 0),
    "Twenty rows dropped": (dropped, 1),
    "No line in common": (unrelated, 1),
}
# numdiff cannot read these, or takes minutes, so it is given as many values in another layout.
STAND_INS = {
    "All on one line": "Fortran columns",
    "Columns that touch at a sign": "Fortran columns",
    "Columns that touch with no sign": "Six decimals",
    "CSV, decimal commas": "Six decimals",
}
SUITES = ("Fortran columns", "Six decimals", "CSV, 17 digits", "Labelled lines", "X = value")
# The shell starts numdiff far more cheaply than Python would.
EACH = 'cd "$0"; for f in *; do numdiff -s " \\t\\n," -r 1e-6 -a 2e-6 "$f" "$1/$f" || exit; done'


def write(folder: Path, layout: str, count: int) -> list[str]:
    folder.mkdir(exist_ok=True)
    paths = [str(folder / name) for name in ("reference", "candidate")]
    for side, path in enumerate(paths):
        random = np.random.default_rng(0)
        with open(path, "w", encoding="ascii") as file:
            for start in range(0, count, CHUNK):
                values = random.normal(size=CHUNK) * (1 + side * NOISE)
                file.write(LAYOUTS[layout][0](values, start, side))
    return paths


def write_suite(folder: Path, layout: str) -> list[str]:
    """No file is the same on both sides, since that would save a reading."""
    for side, name in enumerate(("expected", "results")):
        (folder / name).mkdir(exist_ok=True)
        random = np.random.default_rng(0)
        for number in range(FILES):
            values = random.normal(size=FILE_VALUES) * (1 + side * 50 * NOISE)
            (folder / name / f"{number}.dat").write_text(LAYOUTS[layout][0](values, 0, side))
    return [str(folder / "expected"), str(folder / "results")]


def cost(command: list[str]) -> tuple[float, float, int]:
    """CPU seconds, peak megabytes and exit status of a process."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return usage.ru_utime + usage.ru_stime, megabytes, process.returncode


def ours(paths: list[str], layout: str) -> tuple[float, float]:
    command = [sys.executable, "-m", "pycond", "compare", "--rtol", "1e-6", "--atol", "2e-6"]
    seconds, megabytes, status = cost(command + paths)
    if status != LAYOUTS[layout][1]:
        raise SystemExit(f"{layout}: exit status {status}")
    return seconds, megabytes


def folders() -> None:
    print("| A thousand files of 100 values | CPU (s) | Times as fast as numdiff on each |")
    print("|---|---:|---:|")
    with TemporaryDirectory() as name:
        for layout in SUITES:
            paths = write_suite(Path(name), layout)
            loop = ["sh", "-c", EACH, *paths]
            turns = [(ours(paths, layout)[0], *cost(loop)) for _ in range(FOLDER_TURNS)]
            seconds, theirs, _, statuses = np.transpose(turns)
            if statuses.any():
                raise SystemExit(f"{layout}: numdiff found a difference")
            ratio = np.median(theirs / seconds)
            print(f"| {layout} | {np.median(seconds):.2f} | {ratio:.1f} |", flush=True)


def single_files(growth: bool) -> None:
    print("| Layout | CPU (s) | Times as fast as numdiff | Memory (MB) |", end="")
    print(" Ten times the values |" * growth + "\n|---" + "|---:" * (3 + growth) + "|")
    with TemporaryDirectory() as name:
        for layout in LAYOUTS:
            paths = others = write(Path(name), layout, VALUES)
            if layout in STAND_INS:
                others = write(Path(name, "other"), STAND_INS[layout], VALUES)
            numdiff = ["numdiff", "-s", r" \t\n,", "-r", "1e-6", "-a", "2e-6", *others]
            turns = [(*ours(paths, layout), cost(numdiff)[0]) for _ in range(TURNS)]
            seconds, megabytes, theirs = np.median(turns, axis=0)
            row = f"| {layout} | {seconds:.2f} | {theirs / seconds:.1f} | {megabytes:.0f} |"
            if growth and layout == "All on one line":
                row += " over the limit of a line |"
            elif growth:
                larger = ours(write(Path(name), layout, 10 * VALUES), layout)[0]
                row += f" {larger / seconds:.1f}× |"
            print(row, flush=True)


def main() -> None:
    if not hasattr(os, "wait4") or not shutil.which("numdiff"):
        print("This benchmark needs numdiff, and Linux or macOS.")
        return
    with TemporaryDirectory() as bytecode:  # an installed package has some, and a checkout may not
        os.environ["PYTHONPYCACHEPREFIX"] = bytecode
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        if "--folders" not in sys.argv:
            single_files("--growth" in sys.argv)
            print()
        folders()


if __name__ == "__main__":
    main()
