"""Legal but awkward Python does the same when it is recorded, and what is left out is named."""

import subprocess
import sys
from pathlib import Path

import pytest

from pycond.harness.tracing import trace

# Each piece begins with a line of its own that gives its name.
AWKWARD = Path(__file__).with_name("programs").joinpath("awkward.txt").read_text(encoding="utf-8")
PIECES = dict(piece.split("\n", 1) for piece in AWKWARD.split("### ")[1:])
PIECES["a long sum"] = "x = 0.5\ny = " + " + ".join(f"{n} * x" for n in range(900)) + "\nprint(y)"

SCRIPTS = {
    "the module's own names": """\
        import sys, atexit
        atexit.register(lambda: print(x + 1))
        x = 1.5
        print(sorted(globals()), __name__, __spec__, sys.argv, sys.getrecursionlimit())""",
    "worker processes": """\
        import multiprocessing
        def flux(t):
            q = 2.0 * t
            return q
        if __name__ == "__main__":
            for way in ("spawn", multiprocessing.get_all_start_methods()[0]):
                with multiprocessing.get_context(way).Pool(1) as pool:
                    print(pool.map(flux, [1.0, 2.0]))""",
}


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("name", PIECES)
def test_awkward_python(name, printed_by_python):
    plain, recorded = printed_by_python(PIECES[name])
    assert plain
    assert recorded == plain


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_script_prints_what_python_would(name, write, capfd):
    plain = subprocess.check_output([sys.executable, write("p.py", SCRIPTS[name])], text=True)
    recording = trace("p.py", "made.trace")
    assert capfd.readouterr().out == plain
    workers = ["not traced: p.py:1: whatever runs in worker processes"]
    assert recording.warnings == (workers if "worker" in name else [])


def test_a_warning_names_the_users_line(write, capfd):
    write("p.py", "import numpy\nx = numpy.zeros(1)\ny = 1 / x")
    plain = subprocess.run([sys.executable, "p.py"], capture_output=True, text=True).stderr
    trace("p.py", "made.trace")
    assert "p.py:3: RuntimeWarning" in plain
    assert capfd.readouterr().err == plain


def test_a_function_that_is_sent_to_a_worker_by_value(write, capfd):
    pytest.importorskip("joblib")
    source = """\
        from joblib import Parallel, delayed
        def flux(t):
            q = 3.0 * t
            return q
        print(Parallel(n_jobs=2)(delayed(flux)(t) for t in (1.0, 2.0)))"""
    recording = trace(write("p.py", source), "made.trace")
    assert capfd.readouterr().out == "[3.0, 6.0]\n"
    assert "worker processes" in recording.warnings[0]


def test_the_scripts_own_modules_win_over_standard_ones(write, capfd, values_of):
    for name in ("random", "json", "decimal"):
        write(f"{name}.py", "def own(x):\n    return x + 0.5")
    source = "import random, json, decimal\nprint(random.own(json.own(decimal.own(1))))"
    assert values_of(trace(write("p.py", source), "made.trace")) == {"own.own": [1.5, 2, 2.5]}
    assert capfd.readouterr().out == "2.5\n"


@pytest.mark.parametrize(
    ("statement", "stored"),
    [
        ("np.multiply(t, 2.0, out=t)", [(0, 6), (1, 2)]),
        ("np.add(t, t, t)", [(0, 6), (1, 2)]),
        ("np.cumsum(t, out=t)", [(0, 3), (1, 4)]),
        ("np.negative(t, out=(t,))", [(0, -3), (1, -1)]),
        ("np.copyto(t, 7.0)", [(0, 7), (1, 7)]),
        ("t.sort()", [(0, 1), (1, 3)]),
        ("np.sort(t)", []),
        ("t = 1.0; math.hypot(2.0, 2.0, t)", [1]),
        ("t = [0.5]; t[9:] = [1.5, 2.5]", [(0, 0.5), (1, 1.5), (2, 2.5)]),
    ],
)
def test_what_is_stored_in_place(write, main_of, values_of, statement, stored):
    head = "import math, numpy as np\ndef main():\n    t = np.array([3.0, 1.0])\n    "
    assert values_of(trace(main_of(head + statement), "made.trace"))["main.t"][2:] == stored


@pytest.mark.parametrize(
    ("value", "named"),
    [
        ("decimal.Decimal(1)", "Decimal"),
        ("fractions.Fraction(1, 3)", "Fraction"),
        ("array.array('d', [1.5])", "array"),
        ("10**30", "int, beyond 64 bits"),
        ("np.zeros(2, 'f8,i4').copy()", "ndarray, with fields"),
        ("type('Quantity', (), {'__array__': None})()", "Quantity"),
    ],
)
def test_numbers_that_are_not_recorded_are_named(write, main_of, value, named):
    source = f"import array, decimal, fractions, numpy as np\ndef main():\n    x = {value}"
    (warning,) = trace(main_of(source), "made.trace").warnings
    assert warning.endswith(f"port_0.py:3: values of the type {named}")
