"""What a traced Python program records, and that tracing changes nothing in it."""

import sys
from pathlib import Path

import pytest

from pycond import InputError
from pycond.harness.tracing import diverge, trace
from pycond.harness.tracing.recording import opening_rows
from pycond.testing import Checkpoints

SCRIPT = """\
    import sys
    from dataclasses import dataclass

    import numpy as np

    from helpers import double

    @dataclass
    class Cell:
        t: float = 0.0

    keys = iter([1, 0])
    a = np.zeros((2, 3))
    a[next(keys), -1] = 5
    a[next(keys)][1:] += 2
    a[a > 4] = -1
    row = [0.0] * 2
    row.append(double(1.5))
    row[:2] = 7, 8
    x, (y, word) = 1, (2.5, "text")
    cells = [Cell()]
    cells[0].t = 4.0
    state = {"lambda_": 1.0}
    state["lambda_"] *= 3
    huge = 10**400
    print(a, row, sys.argv[1:], __name__, sys.stdin.read())
    """


def test_a_script_with_its_local_imports(write, capfd, values_of):
    write("port/helpers.py", "def double(x):\n    return 2 * x")
    recording = trace(write("port/run.py", SCRIPT), "made.trace", arguments=["-v"], stdin=b"in")
    printed = "[[ 0.  2.  2.]\n [ 0.  0. -1.]] [7, 8, 3.0] ['-v'] __main__ in\n"
    assert capfd.readouterr().out == printed
    assert values_of(recording) == {
        "main.a": [(1, 2, 5), (0, 1, 2), (0, 2, 2), (1, 2, -1)],
        "double.double": [3],
        "main.row": [(2, 3), (0, 7), (1, 8)],
        "main.x": [1],
        "main.y": [2.5],
        "main.t": [0, 4],
        "main.lambda": [3],
    }
    assert recording.values == 13
    assert not list(Path().rglob("*.pyc"))


def test_a_function_is_left_as_it_was(main_of):
    main = main_of("def main():\n    x = 1.5\n    return lambda: x + 1")
    code, importers = main.__code__, list(sys.meta_path)
    assert diverge(main, lambda: main()).compared == 1
    assert (main.__code__, sys.meta_path) == (code, importers)
    with pytest.raises(InputError, match="not a function with Python source"):
        diverge(main, print)


def test_an_exception_leaves_the_values_so_far(write):
    good = write("good.py", "x = 1.0\ny = 2.0\nz = 3.0")
    found = diverge(good, write("bad.py", "x = 1.0\ny = x / 0\nz = 3.0"))
    assert (found.status, found.compared) == ("incomplete", 1)
    assert "ZeroDivisionError" in found.warnings[0]
    assert "line 2" in found.warnings[0]
    assert diverge(good, write("worse.py", "x = 1.5\ny = x / 0")).first.candidate.line == 1
    assert "SyntaxError" in diverge(good, write("worst.py", "x = (")).warnings[0]


@pytest.mark.parametrize(
    ("body", "options", "words"),
    [("x = 1.0", {"limit": 50}, "limit of 50 values"), ("pass", {"timeout": 0.2}, "time limit")],
)
def test_an_endless_function(main_of, body, options, words):
    main = main_of(f"def main():\n    x = 1.0\n    while True:\n        {body}")
    found = diverge(main, main, **options)
    assert found.status == "incomplete"
    assert words in found.warnings[0]


def test_checkpoints_with_the_users_own_labels(recorded):
    checkpoints = Checkpoints()
    checkpoints("h", 1 / 6)
    assert diverge(recorded("plate.f"), checkpoints).compared == 1
    checkpoints("total", 3.0)
    assert 'checkpoints("total", 3.0)' in str(diverge(recorded("plate.f"), checkpoints))


def test_a_damaged_trace_is_refused(write, windows_files):
    trace(write("p.py", "x = [1.5 * i for i in range(999)]"), "p.trace")
    assert diverge("p.trace", "p.py").compared == 999
    assert not windows_files
    sound = Path("p.trace").read_bytes()
    middle = len(sound) * 2 // 3
    for spoilt in (sound[:-30], sound[:middle] + bytes([sound[middle] ^ 1]) + sound[middle + 1 :]):
        Path("p.trace").write_bytes(spoilt)
        with pytest.raises(InputError, match="damaged"):
            diverge("p.trace", "p.trace")


def test_a_loop_is_recorded_up_to_the_limit_as_its_detail_runs_out(
    write, main_of, values_of, monkeypatch
):
    monkeypatch.setattr("pycond.harness.tracing.calls.TRACE_DETAIL", 4501)
    main = main_of("def main():\n x = [0.5]\n for _ in range(4000):\n  x[0] = x[0] + 1.0")
    recording = trace(main, "made.trace", limit=3000)
    assert values_of(recording)["main.x"] == [(0, n + 0.5) for n in range(3000)]
    rows, whole = opening_rows(recording, 10**6)
    assert (len(rows), whole, recording.complete) == (1 + 4 * 2250, False, False)
