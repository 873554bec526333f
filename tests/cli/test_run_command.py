import json
import os
import sys
import time
from contextlib import contextmanager

import pytest

from pycond import api
from pycond.cli import run
from pycond.core import progress

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")


def limit(name, size):
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (size, size))


@pytest.fixture
def case(tmp_path):
    path = tmp_path / "tube.toml"
    path.write_text(api.example().replace('"dufort-frankel"', '"nusselt"'), encoding="utf-8")
    return path


def test_the_example_runs_without_heavy_libraries(cli, tmp_path):
    (tmp_path / "tube.toml").write_text(cli("example").stdout, encoding="utf-8")
    done = cli("run", "tube.toml", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert done.returncode == 0
    assert "(corrected)" in done.stdout.splitlines()[0]
    assert f"{api.run(tmp_path / 'tube.toml').h_tube:.6g}" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"scipy", "pandas", "pint", "rich", "matplotlib", "CoolProp"}


def test_examples_are_listed(cli):
    names = [line.split()[0] for line in cli("example", "--list").stdout.splitlines()]
    assert names == list(api.example_studies())


def test_json_is_alone_on_standard_output(cli, case):
    done = cli("run", case, "--json")
    document = json.loads(done.stdout)
    assert document["nu_mean"] == api.run(case).nu_mean
    assert document["warnings"]
    assert done.stderr.splitlines() == [f"warning: {text}" for text in document["warnings"]]


def test_a_terminal_without_greek_letters(cli, case):
    done = cli("run", case, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, "nu_mean" in done.stdout) == (0, True)


def test_bad_input_exits_2(cli):
    done = cli("run", "absent.toml", "--json")
    assert done.returncode == 2
    assert json.loads(done.stdout)["error"] == "absent.toml: no such file"


@linux_only
def test_earlier_results_survive_a_second_run_and_a_failed_write(cli, case, tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}

    assert cli("run", case, "--out", "out").returncode == 0
    earlier = files()
    case.write_text(case.read_text().replace("radius = 0.1", "radius = 0.2"))
    refused = cli("run", case, "--out", "out")
    assert (refused.returncode, "--force" in refused.stderr) == (2, True)
    room = limit("RLIMIT_FSIZE", max(map(len, earlier.values())) // 2)
    failed = cli("run", case, "--out", "out", "--force", preexec_fn=room)
    assert (failed.returncode, "cannot write" in failed.stderr) == (2, True)
    assert files() == earlier


@linux_only
@pytest.mark.parametrize(("name", "cause"), [("huge", "too large"), ("/dev/zero", "not a text")])
def test_refusals_under_a_memory_cap(cli, tmp_path, name, cause):
    (tmp_path / "huge").touch()
    os.truncate(tmp_path / "huge", 10**10)  # sparse
    cap = limit("RLIMIT_AS", 400 * 2**20)
    done = cli("run", name, preexec_fn=cap, env={"OPENBLAS_NUM_THREADS": "1"})
    assert (done.returncode, cause in done.stderr) == (2, True)


def test_solving_and_drawing_each_show_progress(monkeypatch, case, tmp_path):
    out, seen = tmp_path / "out", []

    @contextmanager
    def spinner(activity):
        yield
        seen.append((activity, out.exists()))

    monkeypatch.setattr(run, "spinner", spinner)
    run.command([str(case), "--out", str(out)], standalone_mode=False)
    assert seen == [("Solving", False), ("Drawing the plots", True)]


def test_long_work_shows_progress_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    with progress.spinner("Solving"):
        time.sleep(0.2)
    printed = capsys.readouterr()
    assert (printed.out, "Solving" in printed.err) == ("", True)
