"""The worked examples, run from a folder outside the checkout as a user would."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest

from pycond.heritage import LegacyStop
from pycond.testing import Checkpoints, Oracle, assert_checkpoints

EXAMPLES = Path(__file__).parents[2] / "examples"


def run_pytest(folder, **environment):
    """As `pytest` in a clone, where the project's own settings lie above the example."""
    shutil.copy(EXAMPLES.parent / "pyproject.toml", folder)
    folder = shutil.copytree(EXAMPLES / "numpy_port", folder / "numpy_port")
    registered = any(e.value == "pycond.testing.plugin" for e in entry_points(group="pytest11"))
    plugin = [] if registered else ["-p", "pycond.testing.plugin"]
    return subprocess.run(
        [sys.executable, "-P", "-m", "pytest", "-q", "--tb=short", *plugin, "test_port.py"],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


def test_the_numpy_port_passes(tmp_path):
    done = run_pytest(tmp_path)
    assert done.returncode == 0, done.stdout
    assert "4 passed" in done.stdout


def test_the_numpy_ports_planted_bug_is_traced_to_its_statement(tmp_path):
    done = run_pytest(tmp_path, PLANT_BUG="1")
    assert "2 failed, 2 passed" in done.stdout
    assert "First divergence at @step.c1-below (I=30, J=2)" in done.stdout
    assert "column 2 (T)" in done.stdout


def compile_port(folder, *flags):
    source = EXAMPLES / "c_port" / "port.c"
    subprocess.run(["cc", *flags, source, "-o", folder / "port", "-lm"], check=True)


def test_the_c_port_passes(cli, tmp_path):
    compile_port(tmp_path, "-O2")
    for suite, cases in (("simps", 4), ("step", 3)):
        done = cli("check", "--suite", suite, "--", "./port")
        assert done.returncode == 0, done.stdout
        assert done.stdout.endswith(f"{cases} of {cases} cases agree\n")


def test_the_c_ports_planted_bug_is_traced_to_its_column(cli, tmp_path):
    compile_port(tmp_path, "-DPLANT_BUG")
    done = cli("check", "--suite", "step", "--", "./port")
    assert done.returncode == 1
    assert "FAIL  thesis: 23 of 69 values" in done.stdout
    assert "row 1 (candidate line 1), column 2 (T)" in done.stdout


def test_loading_the_plugin_imports_nothing_heavy():
    code = "import sys, pycond.testing.plugin; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "click", "_pycond_fortran", "pycond.harness"} & set(loaded)


def test_checkpoints_follow_a_whole_run():
    oracle = Oracle().using(arithmetic="vax", trace=True)
    flows = oracle.legacy("tables", z1=6).psi
    for planes, agrees in (([4, 5, 6], True), ([4, 6], False)):
        checkpoints = Checkpoints()
        checkpoints("tables.psic", [flows[i] for i in planes], i=planes)
        if agrees:
            assert_checkpoints(oracle.trace, checkpoints)
        else:
            with pytest.raises(AssertionError, match=r"@tables\.psic \(I=5\)"):
                assert_checkpoints(oracle.trace, checkpoints)


def test_an_oracle_keeps_the_trace_of_a_run_that_stopped():
    oracle = Oracle(arithmetic="vax", trace=True)
    with pytest.raises(LegacyStop) as stop:
        oracle.legacy("listing")
    assert len(oracle.trace) == len(stop.value.run.trace) > 0


def test_a_checkpoint_that_lacks_its_index_is_shown():
    oracle, checkpoints = Oracle(trace=True), Checkpoints()
    oracle.simps(0.0, 1.0, 1)
    checkpoints("simps.x", 0.0)
    with pytest.raises(AssertionError, match=r"@simps\.x \(K=1\) +\| your code: @simps\.x\n"):
        assert_checkpoints(oracle.trace, checkpoints)
