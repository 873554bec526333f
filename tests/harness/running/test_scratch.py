"""Each side of `diverge` runs in its own copy of the folder, and the user's files stay whole."""

import os
from pathlib import Path

import pytest

from pycond import InputError
from pycond.harness.running import scratch
from pycond.harness.tracing import diverge


def files_in(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_an_old_output_survives_and_each_sides_can_be_kept(write):
    write("HEAT.OUT", "the only copy")
    write("heat.f90", "t = 20.5\nq = 2.0*t\nopen (7, file='HEAT.OUT')\nwrite (7, '(f4.1)') q\nend")
    write("heat.py", "t = 20.5\nq = 3.0 * t\nopen('HEAT.OUT', 'w').write(f'{q}')\nprint('done')")
    before = files_in(".")
    first = diverge("heat.f90", "heat.py", keep="../kept").first
    assert (first.variable, first.candidate.line) == ("q", 2)
    assert files_in(".") == before
    kept = {path.as_posix(): text.strip() for path, text in files_in("../kept").items()}
    assert kept == {
        "../kept/reference/HEAT.OUT": b"41.0",
        "../kept/reference/standard-output.txt": b"",
        "../kept/candidate/HEAT.OUT": b"61.5",
        "../kept/candidate/standard-output.txt": b"done",
    }
    with pytest.raises(InputError, match="already holds"):
        diverge("heat.f90", "heat.py", keep="../kept")


def test_no_run_sees_what_another_did(write):
    for name in ("count", "gone", "sub/moved"):
        write(name, "1")
    source = (
        "import os\nx = 1.5 * len(open('count').read())\nopen('count', 'a').write(' 2')\n"
        "os.remove('gone'); os.rename('sub/moved', 'moved'); os.mkdir('new'); print(x)"
    )
    write("a.py", source)
    before = files_in(".")
    found = diverge("a.py", "a.py")
    assert (found.status, found.warnings) == ("agrees", ())
    assert files_in(".") == before


@pytest.mark.parametrize(
    "path",
    [
        "'../out'",
        "'../results/out'",
        "sys.argv[1]",
        "sys.argv[2]",
        "input()",
        "open('where').read()",
        "os.path.join('..', 'out')",
        "os.path.join(os.pardir, 'results', 'out')",
        "pathlib.Path(__file__).resolve().parent.parent / 'out'",
        "pathlib.Path(__file__).with_name('own')",
        "'linked'",
    ],
)
def test_files_outside_the_folder_are_read_and_not_harmed(write, path):
    write("../data/in", "2.5")
    write("where", "../out")
    for name in ("../out", "../results/out", "own"):
        write(name, "the only copy")
    if path == "'linked'":
        if os.name == "nt":
            pytest.skip("needs symbolic links")
        Path("linked").symlink_to("../out")
    source = "import os, pathlib, sys\nx = {} * float(open('../data/in').read())\n"
    source += f"open({path}, 'w').write(str(x))"
    sides = write("a.py", source.format(3)), write("b.py", source.format(5))
    before = files_in("..")
    given = {"arguments": ["../out", os.path.abspath("own")]} if "argv" in path else {}
    found = diverge(*sides, stdin=b"../out\n" * ("input" in path), **given)
    assert files_in("..") == before
    assert (found.wrong.reference, found.wrong.candidate) == ("7.5", "12.5")


def test_a_script_outside_the_folder_does_not_write_beside_itself(write):
    write("../port/out", "the only copy")
    write(
        "../port/p.py", "import pathlib\npathlib.Path(__file__).with_name('out').write_text('1.5')"
    )
    before = files_in("..")
    assert diverge("../port/p.py", os.path.abspath("../port/p.py"))
    assert files_in("..") == before


def test_a_large_neighbour_that_is_not_named_is_read_in_place(write, monkeypatch):
    monkeypatch.setattr(scratch, "_SPARE_FILES", 3)
    for number in range(9):
        write(f"../tables/{number}", "2.5")
    write("a.py", "import os\nprint(open(os.path.join('..', 'tables', '8')).read())")
    assert diverge("a.py", "a.py").status == "agrees"


@pytest.mark.parametrize(("bound", "words"), [("MOST_BYTES", "MB"), ("MOST_FILES", "150 files")])
def test_a_folder_that_is_too_large_has_a_way_forward(write, monkeypatch, bound, words):
    monkeypatch.setattr(scratch, bound, 150)
    for number in range(160):
        write(f"tables/{number}", "2.5")
    write("a.py", "print(float(open('tables/7').read()))")
    with pytest.raises(InputError, match=f"{words}.*--link tables "):
        diverge("a.py", "a.py")
    assert diverge("a.py", "a.py", link=["tables"])
    with pytest.raises(InputError, match="cannot link absent"):
        diverge("a.py", "a.py", link=["absent"])
