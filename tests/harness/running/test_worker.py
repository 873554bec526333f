"""The process in which called Fortran runs: its failures, its output and its end."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from pycond import Fortran, SolverError
from pycond.harness.running.calling import worker
from pycond.harness.running.calling.library import diverted
from pycond.harness.running.calling.worker import Worker

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
OLD = Path(__file__).with_name("libraries") / "old.f"


@pytest.fixture
def lib(write):
    with Fortran(OLD) as library:
        yield library


def until(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@pytest.mark.parametrize(
    ("k", "status", "words"),
    [
        (1, "stopped", "trouble stopped:\n    BAD INPUT"),
        (2, "stopped", "stopped with status 3:\n    STOP 3"),
        (3, "crashed", "Segmentation fault"),
        (4, "stopped", "End of file"),
        (6, "output-limit", "printed more than 64 MB"),
    ],
)
def test_a_failure_is_an_exception_and_the_next_call_starts_afresh(lib, k, status, words):
    lib.count()
    with pytest.raises(SolverError, match=words) as caught:
        lib.trouble(k)
    assert caught.value.status == status
    assert "\x1b" not in str(caught.value)
    assert lib.count().k == 1


def test_an_endless_loop_is_stopped():
    with Fortran(OLD, timeout=0.2) as lib:
        with pytest.raises(SolverError, match=r"time limit of 0\.2 s"):
            lib.trouble(7)
        assert lib.count().k == 1


def test_an_interrupt_stops_the_fortran(lib):
    def interrupt():
        until(Path("looping").exists)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        lib.trouble(8)
    assert lib.count().k == 1


def test_what_is_printed_reaches_python_without_control_characters(lib, capsys):
    lib.trouble(0)
    assert capsys.readouterr().out == " HELLO [2J\n"


def test_files_are_written_at_once_in_the_current_folder(lib, monkeypatch, tmp_path):
    lib.count()
    monkeypatch.chdir(tmp_path)
    lib.trouble(5)
    assert Path("fort.8").read_text().split() == ["KEPT"]


def test_threads_take_turns(lib):
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(lambda _: lib.count().k, range(200))) == list(range(1, 201))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_has_a_process_of_its_own(lib):
    lib["reset"](10)
    if not (child := os.fork()):
        try:
            os._exit(lib.count().k)
        finally:
            os._exit(99)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 1
    assert lib.count().k == 11


def test_a_library_that_is_dropped_ends_its_process():
    before = set(psutil.Process().children())
    assert Fortran(OLD).count().k == 1
    assert set(psutil.Process().children()) <= before


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_nothing_outlives_python(write, tmp_path, name):
    (scratch := tmp_path / "scratch").mkdir()
    script = f"import pycond; pycond.Fortran({str(OLD)!r}).trouble(8)"
    env = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen([sys.executable, "-c", script], env=env) as python:
        assert until(Path("looping").exists)
        [host] = psutil.Process(python.pid).children()
        python.send_signal(getattr(signal, name))

    def gone():
        try:
            return host.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert until(gone)
    assert list(scratch.iterdir()) == []


def test_calls_can_be_diverted_to_another_build_in_the_same_state(lib, tmp_path, capsys):
    compiled = []

    def compile(builder, files):
        for file in files:
            compiled.append(file.path)
            builder.compile(file)

    lib["reset"](10)
    lib.trouble(0)
    capsys.readouterr()
    other = Worker(lib, compile=compile, flags=["-freal-4-real-8"], cwd=tmp_path)
    other.replay(lib._worker.history)
    token = diverted.set(lambda library: other)
    try:
        assert (lib.count().k, lib.third(0.1).third) == (11, 0.1 / 3)
        lib.trouble(5)
    finally:
        diverted.reset(token)
        other.close()
    assert (compiled, capsys.readouterr().out) == ([OLD], "")
    assert (tmp_path / "fort.8").exists()
    assert lib.count().k == 11


@pytest.mark.parametrize(("limit", "most"), [("_MOST_CALLS", 2), ("_MOST_BYTES", 16)])
def test_the_history_is_bounded(lib, monkeypatch, limit, most):
    monkeypatch.setattr(worker, limit, most)
    for k in range(4):
        lib.setup(k)
    history = lib._worker.history
    assert ([call.given["k"] for call in history.calls], history.complete) == ([0, 1], False)
    lib.reset()
    assert (lib._worker.history.calls, lib._worker.history.complete) == ([], True)


def test_a_worker_has_its_own_environment(write):
    write("e.f90", "subroutine ask(s)\ncharacter(4) s\ncall get_environment_variable('W', s)\nend")
    library = Fortran("e.f90")
    other = Worker(library, env={"W": "here"})
    assert other.call(worker.Call(library.ask._declared, {})) == {"s": "here"}
