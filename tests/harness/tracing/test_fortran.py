"""What the recording copy of a Fortran program records, and that it changes nothing."""

import shutil
import subprocess
from pathlib import Path

import pytest

from pycond import InputError
from pycond.harness.tracing import diverge, trace

PROGRAMS = Path(__file__).with_name("programs")


def traced_and_plain(name, tmp_path, capfd):
    flags = ["-std=legacy", "-w", "-J", tmp_path]
    subprocess.run(["gfortran", *flags, PROGRAMS / name, "-o", tmp_path / "plain"], check=True)
    before = {path: path.read_bytes() for path in PROGRAMS.glob("*.*")}
    recording = trace(PROGRAMS / name, tmp_path / "made.trace")
    assert capfd.readouterr().out == subprocess.check_output(tmp_path / "plain", text=True)
    assert {path: path.read_bytes() for path in PROGRAMS.glob("*.*")} == before
    assert recording.warnings == []
    return recording


def test_the_habits_of_old_programs(tmp_path, capfd, values_of):
    found = values_of(traced_and_plain("old_ways.f", tmp_path, capfd))
    # The jump to the loops' last statement must still run it.
    assert found["main.a"] == [(i, j, (i + 0.5 * j) ** 2) for i in (1, 2, 3) for j in (1, 2)]
    assert found["sq.sq"] == [*(value for *_, value in found["main.a"]), 4]
    assert found["main.index"] == [(1, 3), (3, 1)]
    assert found["main.k"] == [(1, 2), (2, 1), (1, 7), (2, 9)]
    assert found["next.ncalls"] == [1, 2]
    assert found["main.z"] == [18.5 + 37j]
    assert found["setup.shared"] == [37, 38]
    scalars = {
        "do30i": 1.5,
        "alias": 2.5,
        "total": 18.5,
        "tab": 2,
        "low": 0,
        "dp": 1 / 3,
        "neg": -6,
    }
    assert {name: found[f"main.{name}"] for name in scalars} == {n: [v] for n, v in scalars.items()}


def test_modules_array_statements_and_pure_routines(tmp_path, capfd, values_of):
    found = values_of(traced_and_plain("new_ways.f90", tmp_path, capfd))
    assert found["main.u"][:7] == [*((i, i) for i in range(5)), (1, 1.5), (3, 27.5)]
    assert found["main.u"][-2:] == [(3, -27.5), (4, -4)]
    assert found["main.v"][0] == (0, 0)
    assert found["main.grid"][6:9] == [(2, 1, 2), (2, 2, 27.5), (2, 3, 4)]
    after_forall = [(1, 1, 10), (2, 1, 20), (1, 2, 1), (2, 2, 27.5), (1, 3, 1), (2, 3, 4)]
    assert found["main.grid"][9:] == after_forall
    assert found["cube.cube"] == [1, 27]
    assert found["joined.mass"] == [4]
    assert found["main.half"] == [0.5]
    assert found["steps.count"] == [0, 0, 0, 0, 1, 2, 3]
    assert found["main.inner"] == [found["main.norm"][0] / 2]


def test_a_folder_is_built_in_the_order_of_its_modules_with_no_shell(write, capfd, values_of):
    folder = "a b;$(touch hit)"
    write(
        f"{folder}/a.F90",
        """\
        use zone
        character(20) :: word
        call get_command_argument(1, word)
        #if WIDE
        x = 2*depth
        #endif
        print '(a)', trim(word)
        end""",
    )
    write(f"{folder}/z.f90", "module zone\nreal :: depth = 3\nend module")
    recording = trace(folder, "made.trace", flags="-DWIDE=1", arguments=["`ls` > *"])
    assert capfd.readouterr().out == "`ls` > *\n"
    assert values_of(recording) == {"main.depth": [3], "main.x": [6]}
    assert [site.line for site in recording._outline.sites.values() if site.variable == "x"] == [5]
    assert sorted(path.name for path in Path().iterdir()) == [folder, "made.trace"]


def test_what_cannot_be_traced_is_built_as_it_is_and_named(write, capfd, values_of):
    source = """\
        character(3) :: word, other = "abc"
        real :: lbound(2)
        associate (x => word)
          x = other
        end associate
        lbound = 1.5
        print *, word
        end"""
    recording = trace(write("p.f90", source), "made.trace")
    assert capfd.readouterr().out.split() == ["abc"]
    assert values_of(recording) == {"main.lbound": [(1, 1.5), (2, 1.5)]}
    assert recording.warnings == ["not traced: p.f90:4, in main"]


def test_two_sets_of_flags(write):
    write("p.f", "      X = 0.1\n      Y = (1.0 + X) - 1.0\n      END\n")
    single = trace("p.f", "single.trace")
    double = trace("p.f", "double.trace", flags="-O2 -fdefault-real-8 -fdefault-integer-8")
    assert diverge(single, double)
    assert diverge(double, single)
    assert diverge(single, "single.trace", ulp=0)
    assert diverge(single, double, ulp=0).first.reference.line == 1
    assert diverge(single, double, ulp=1).first.reference.line == 2


def test_a_crash_leaves_the_trace_so_far(write):
    source = """\
        do i = 1, 30000
          x = i
        end do
        call kill(getpid(), 11)
        end"""
    recording = trace(write("p.f90", source), "made.trace")
    assert (recording.values, recording.complete) == (30000, False)
    assert "last value came from p.f90:2" in recording.warnings[0]


def test_a_stop_with_a_status_is_no_crash(write):
    recording = trace(write("p.f90", "x = 1\nif (x > 0) stop 3\nend"), "made.trace")
    assert recording.complete
    assert "stopped itself at p.f90:2 with status 3" in recording.warnings[0]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("x = 1\n\ny = (x +\nend", r"p.f90 does not compile:\np.f90:3:"),
        ("subroutine s\nend", "has no main program"),
        ("call absent\nend", "does not hold: absent"),
    ],
)
def test_a_program_that_does_not_build(write, source, words):
    with pytest.raises(InputError, match=words):
        trace(write("p.f90", source), "made.trace")
    assert not Path("made.trace").exists()


def test_a_missing_compiler(write, monkeypatch):
    write("p.f90", "end")
    monkeypatch.setenv("FC", "no-such-compiler")
    with pytest.raises(InputError, match="FC names the Fortran compiler 'no-such-compiler'"):
        diverge("p.f90", "p.f90")
    monkeypatch.delenv("FC")
    monkeypatch.setattr(shutil, "which", lambda name: None)
    with pytest.raises(InputError, match="install gfortran"):
        diverge("p.f90", "p.f90")
    assert diverge(write("p.py", "x = 1.5"), "p.py")
