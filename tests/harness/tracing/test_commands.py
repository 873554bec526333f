"""`pycond trace` and `pycond diverge`, as a user runs them."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PORT_1991 = Path(__file__).with_name("programs") / "port_1991.py"

AREA = "      READ *, R\n      AREA = 3.14159*R**2\n      PRINT '(F6.2)', AREA\n      END\n"


def test_the_1991_program_against_a_plain_port(cli, tmp_path):
    folder = ROOT / "legacy_fortran"
    listed = subprocess.check_output(["make", "-s", "-C", folder, "sources"], text=True)
    made = cli("trace", *(folder / name for name in listed.split()), "--out", "1991.trace")
    assert made.returncode == 0, made.stderr
    assert "Finished plane 180" in made.stdout

    done = cli("diverge", "1991.trace", PORT_1991, "--json", stdin=subprocess.DEVNULL)
    found = json.loads(done.stdout)
    assert (done.returncode, found["status"], found["first"]) == (0, "agrees", None)
    assert found["compared"] > 30_000

    # The slip of a porter who trusts the scheme more than the listing.
    right, wrong = "(above + 2 * here + below) * (tb[2:]", "(above + 2 * here + below) * (tb[:-2]"
    text = PORT_1991.read_text(encoding="utf-8")
    (tmp_path / "planted.py").write_text(text.replace(right, wrong), encoding="utf-8")
    done = cli("diverge", "1991.trace", "planted.py", "--json", stdin=subprocess.DEVNULL)
    first = json.loads(done.stdout)["first"]
    assert (done.returncode, first["variable"]) == (1, "C1")
    assert first["candidate"]["line"] == text[: text.index(right)].count("\n") + 1
    assert Path(first["reference"]["file"]).name == "step.f90"


def test_both_sides_get_the_input_and_the_arguments(cli, write):
    write("area.f", AREA)
    write("area.py", "import sys\nr = float(input())\narea = 3.14159 * r ** int(sys.argv[1])")
    made = cli("trace", "area.f", "--out", "area.trace", input="2\n")
    assert (made.returncode, made.stdout) == (0, " 12.57\n")
    assert "exists" in cli("trace", "area.f", "--out", "area.trace").stderr
    assert cli("diverge", "area.f", "area.py", "--", "2", input="3\n").returncode == 0

    done = cli("diverge", "area.trace", "area.py", "--json", "--", "3", input="2\n")
    found = json.loads(done.stdout)
    assert (done.returncode, found["status"], found["compared"]) == (1, "diverges", 2)
    sides = [found["first"][side] for side in ("reference", "candidate")]
    assert [(side["file"], side["line"]) for side in sides] == [("area.f", 2), ("area.py", 3)]
    assert [side["value"] for side in sides] == pytest.approx([12.56636, 25.13272], rel=1e-6)


def test_a_program_that_waits_for_input(cli, write):
    write("area.f", AREA)
    never_written, held_open = os.pipe()
    try:
        done = cli("trace", "area.f", "--out", "a.trace", "--timeout", "1", stdin=never_written)
        assert done.returncode == 1
        assert "while it waited for input at area.f:1" in done.stderr
        done = cli("diverge", "area.f", "a.trace", "--timeout", "1", stdin=never_written)
    finally:
        os.close(never_written)
        os.close(held_open)
    assert done.returncode == 2
    assert "as it read its input at area.f:1" in " ".join(done.stdout.split())


def test_an_endless_loop(cli, write):
    write("loop.f", "      X = 1.0\n   10 GO TO 10\n      END\n")
    done = cli("trace", "loop.f", "--out", "loop.trace", "--timeout", "1")
    assert done.returncode == 1
    for words in ("time limit of 1 s", "loop.f:1", "endless loop", "saved 1 value"):
        assert words in done.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["diverge", "absent.f", "p.py"], "no such file"),
        (["diverge", "notes.txt", "p.py"], "is not a Fortran file"),
        (["diverge", "p.py", "p.py", "--map", "x"], "OLD=NEW"),
        (["diverge", "p.py", "p.py", "--ulp", "nan"], "finite"),
        (["trace", "p.py", "--out", "p.py", "--force"], "name of a source file"),
    ],
)
def test_bad_input(cli, write, arguments, words):
    write("p.py", "x = 1.0")
    write("notes.txt", "x = 1.0")
    done = cli(*arguments, stdin=subprocess.DEVNULL)
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert Path("p.py").read_text(encoding="utf-8") == "x = 1.0"
