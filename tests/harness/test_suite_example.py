"""The example suite under each test runner, by the commands that the manual gives."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/suite.md").read_text("utf-8")
COMMANDS = dict(re.findall(r"(?m)^\| (pytest|CTest|Meson) \|.*\| `(.+)` \|$", PAGE))


@pytest.mark.parametrize("runner", ["pytest", "CTest", "Meson"])
def test_the_suite_passes_and_then_catches_a_change(runner, tmp_path):
    if runner == "CTest" and not shutil.which("ctest") and not os.getenv("CI"):
        pytest.skip("CMake is not installed")
    folder = shutil.copytree(ROOT / "examples/suite", tmp_path / "suite")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def run():
        return subprocess.run(
            ["bash", "-c", COMMANDS[runner]],
            cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True,
        )  # fmt: skip

    done = run()
    assert done.returncode == 0, done.stdout + done.stderr
    source = folder / "fin.f90"
    source.write_text(source.read_text().replace("m = 2,", "m = 2.000001_dp,"))
    done = run()
    assert done.returncode != 0
    assert "Efficiency" in done.stdout


def test_the_manual_quotes_the_files_as_they_are():
    quoted = re.findall(r"(?ms)^```\w+\n# from: (\S+)\n(.*?)^```$", PAGE)
    assert len(quoted) == 4
    for name, code in quoted:
        assert code in (ROOT / name).read_text("utf-8"), name
