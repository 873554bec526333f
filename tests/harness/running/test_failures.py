"""Slow input, bad input and signals end `trace` and `diverge` cleanly."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import psutil
import pytest

from pycond import InputError
from pycond.harness.running import feed
from pycond.harness.tracing import diverge, trace

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")

READER = "import sys\nfor line in sys.stdin:\n    x = float(line) * {}\n"
WAITER = "import os, time\nopen({!r}, 'w').write(str(os.getpid()))\ntime.sleep(60)\n"


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@posix
@pytest.mark.parametrize(
    ("words", "name", "building"),
    [
        ("-m pycond diverge wait.py wait.py", "SIGTERM", False),
        ("-m pycond diverge wait.py wait.py", "SIGHUP", False),
        ("-m pycond diverge wait.py wait.py", "SIGINT", False),
        ("-m pycond trace wait.py --out made.trace", "SIGHUP", False),
        ("-m pycond diverge p.f90 p.f90", "SIGTERM", True),
        ("-m pycond trace p.f90 --out made.trace", "SIGHUP", True),
        ("calls.py", "SIGTERM", True),
    ],
)
def test_a_signal_leaves_no_process_or_folder(write, tmp_path, words, name, building):
    pid, temporary, number = tmp_path / "pid", tmp_path / "temporary", getattr(signal, name)
    temporary.mkdir()
    write("wait.py", WAITER.format(str(pid)))
    write("p.f90", "call s\nend\nsubroutine s\nend")
    write("calls.py", "import pycond\npycond.Fortran('p.f90')")
    # Like a real one, this compiler has a child process and a temporary file.
    compiler = (
        f'[ "$1" = --version ] && exit\n: > "$TMPDIR/cc.s"\nsleep 60 & echo $! > "{pid}"\nwait'
    )
    Path(write("slow", f"#!/bin/sh\n{compiler}")).chmod(0o755)
    settings = {"TMPDIR": str(temporary)} | ({"FC": os.path.abspath("slow")} if building else {})
    with subprocess.Popen(
        [sys.executable, *words.split()],
        env=os.environ | settings,
        stdin=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # nohup would have it ignored
    ) as ours:
        wait_for(lambda: pid.exists() and pid.read_text().strip())
        started = [child.pid for child in psutil.Process(ours.pid).children(recursive=True)]
        ours.send_signal(number)
        assert b"Traceback" not in ours.communicate(timeout=50)[1]
    assert ours.returncode in (-number, 128 + number)
    wait_for(lambda: all(map(has_ended, started)))
    assert list(temporary.iterdir()) == []
    assert not Path("made.trace").exists()


def test_piped_input_that_comes_after_the_programs_have_started(write, tmp_path):
    ready = tmp_path / "ready"
    sides = [write(f"{k}.py", f"open({str(ready)!r}, 'w')\n{READER.format(k)}") for k in (2, 3)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", "pycond", "diverge", *sides], **pipes) as ours:
        wait_for(ready.exists)
        report = ours.communicate("1.25\n", timeout=50)[0]
    assert (ours.returncode, "x = 2.5" in report, "x = 3.75" in report) == (1, True, True)


def test_a_pipe_that_is_never_written_holds_up_no_program_that_ignores_it(write, cli):
    never_written, held_open = os.pipe()
    script = os.path.abspath(write("a.py", "print(1.5)"))
    with open(never_written) as pipe, open(held_open, "w"):
        assert cli("diverge", script, script, stdin=pipe).returncode == 0


def test_a_silent_pipe_is_waited_for_only_once(tmp_path):
    never_written, held_open = os.pipe()
    given = feed.Feed(tmp_path / "spool", never_written)
    with open(held_open, "w"):
        given.give_up()
        with given.opened() as file:
            assert file.read() == b""
    given.whole(50)
    os.close(never_written)


@posix
def test_a_named_pipe_as_the_input_and_as_a_side(write):
    os.mkfifo("pipe")
    sides = write("a.py", READER.format(2)), write("b.py", READER.format(3))
    threading.Timer(0.3, Path("pipe").write_text, ["1.25\n"]).start()
    assert diverge(*sides, stdin="pipe").first.candidate.value == 3.75
    with pytest.raises(InputError, match="pipe is a pipe or a device"):
        diverge("pipe", "a.py")


@posix
def test_a_named_pipe_that_nothing_writes_is_not_taken_for_empty_input(write):
    os.mkfifo("pipe")
    with pytest.raises(InputError, match=r"did not end within 0\.1 s"):
        diverge(write("a.py", "x = 1.5"), "a.py", stdin="pipe", timeout=0.1)


@posix
def test_endless_input_is_refused(write, monkeypatch):
    monkeypatch.setattr(feed, "MOST_BYTES", 2**20)
    with pytest.raises(InputError, match="does not end within"):
        diverge(write("a.py", "x = 1.5"), "a.py", stdin="/dev/zero")


def test_the_runtimes_own_message_is_quoted(write):
    write("p.f90", "x = 1\nopen (7, file='IN.DAT', status='old')\nread (7, *) x\nend")
    found = diverge("p.f90", write("p.py", "x = 1.0\nopen('in.dat')"))
    assert found.status == "incomplete"
    assert "Cannot open file 'IN.DAT'" in found.warnings[0]
    assert "No such file or directory: 'in.dat'" in found.warnings[1]


@pytest.mark.parametrize("how", ["input", "link", "argument"])
def test_the_trace_never_replaces_an_input(write, how):
    write("heat.dat", "5.0")
    os.link("heat.dat", "same.dat")
    given = {"arguments": ["./heat.dat"]} if how == "argument" else {"stdin": "heat.dat"}
    out = "same.dat" if how == "link" else "heat.dat"
    with pytest.raises(InputError, match="is an input of the program"):
        trace(write("p.py", "x = 1.5"), out, force=True, **given)
    assert Path(out).read_text() == "5.0"


@pytest.mark.parametrize("source", ["x = (", "x = 1\0", "return 1", "def f(a, a): pass"])
def test_a_script_that_is_not_python_replaces_no_trace(write, source):
    write("old.trace", "kept")
    with pytest.raises(InputError, match="is not valid Python"):
        trace(write("p.py", source), "old.trace", force=True)
    assert Path("old.trace").read_text() == "kept"


@pytest.mark.parametrize(
    "source",
    [
        "d = {}\nd['\\x1b[31mT'] = K",
        "x = K  # \x1b]0;title\x07\nprint('\\x1b[2J\\x9b T =', x)",
        "open('\\x1b[31m.out', 'w').write(str(K))",
        "x = K\nraise ValueError('\\x1b[31m')",
        "x = type('\\x1b[31m', (), {'__array__': 0})()\ny = K",
    ],
)
def test_control_characters_never_reach_the_terminal(write, source):
    if os.name == "nt" and "open" in source:
        pytest.skip("no file can have such a name")
    sides = [write(f"{k}.py", source.replace("K", f"{k}.5")) for k in (2, 3)]
    found = diverge(*sides)
    assert not found
    assert (str(found) + repr(found)).replace("\n", "").isprintable()


def test_control_characters_are_not_in_the_warnings_of_a_trace(write):
    source = "x = type('\\x1b[31m', (), {'__array__': 0})()"
    (warning,) = trace(write("p.py", source), "made.trace").warnings
    assert warning.isprintable()
