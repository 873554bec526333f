"""Source trees as people have them, built plainly and from their statements."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pycond import InputError
from pycond.harness.running.building import Builder, find_compiler
from pycond.harness.running.source import Form, mended, read_statements, write_statement
from pycond.harness.running.vax import vax_advice

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
FLANG = shutil.which("flang-new-19") or shutil.which("flang")

SEVEN = "C     A COMMENT\n      I = 3 +\n     &    4\n      PRINT *, I\n      END\n"
CALLS_S = "call s(i)\nprint *, i\nend\n"


def sets(value):
    return f"subroutine s(i)\ni = {value}\nend\n"


@pytest.fixture
def builder(tmp_path, write):
    return lambda flags="": Builder(Path(tempfile.mkdtemp(dir=tmp_path)), flags)


@pytest.fixture
def printed(builder):
    """What a program prints, which must not depend on how it is built, or change its files."""

    def printed(*names, flags=""):
        def state():
            return {p: p.stat().st_mtime_ns for p in Path().rglob("*") if not p.is_symlink()}

        before, paths = state(), [Path(name) for name in names]
        files, plain, copied = builder(flags).read(paths), builder(flags), builder(flags)
        for file in files:
            plain.compile(file)
            text = "".join(write_statement(s, s.label, s.code, file.form) for s in file.statements)
            assert copied.compile_copy(file, text), copied.said
        first, second = (subprocess.check_output([b.link(paths)]) for b in (plain, copied))
        assert first == second
        assert state() == before
        return first.decode("latin-1").strip()

    return printed


def test_subfolders_are_searched_but_not_hidden_ones_or_environments(write, printed):
    write("p/app/m.f90", CALLS_S)
    write("p/src/deep/s.f90", sets(7))
    for name in (".git/s.f90", "env/s.f90", "conda/s.f90", "build/s.f90", "src/._s.f90"):
        write(f"p/{name}", "not Fortran")
    for name in ("env/pyvenv.cfg", "conda/conda-meta/history", "build/CMakeCache.txt"):
        write(f"p/{name}", "")
    if os.name != "nt":
        write("outside.f90", "not Fortran")
        Path("p/src/circle").symlink_to("..")
        Path("p/src/up").symlink_to("../..")
    assert printed("p") == "7"


def test_the_folder_itself_wins_over_its_subfolders(write, printed):
    write("p/m.f90", CALLS_S)
    write("p/s.f90", sets(7))
    write("p/old/s.f90", sets(1))
    write("p/tests/t.f90", "print *, 2\nend")
    assert printed("p", "p/s.f90") == "7"


@pytest.mark.parametrize(
    ("other", "words"),
    [(CALLS_S, "more than one main program"), (sets(1), "defines s more than once")],
)
def test_files_that_clash_are_named(write, printed, other, words):
    write("p/a/m.f90", CALLS_S + sets(7))
    write("p/b/n.f90", other)
    with pytest.raises(InputError, match=rf"{words} \(p.a.m.f90, p.b.n.f90\)"):
        printed("p")


def test_included_files_are_found_and_not_compiled(write, printed):
    write("p/src/m.F90", '#include "../parts/a.F90"\ninclude "c.f90"\nprint *, i + j + k\nend')
    write("p/parts/a.F90", '#  include "b.F90"\ninteger :: i = N\n')
    write("p/parts/b.F90", "#define N 1\n")
    write("p/include/c.f90", "integer :: j = 2\ninclude 'd.inc'\n")
    write("p/include/d.inc", "include 'e.f90' ! nested\n")
    write("p/include/e.f90", "integer :: k = 4\n")
    assert printed("p") == "7"


def test_a_file_with_the_name_of_an_included_one_is_still_compiled(write, printed):
    write("p/a/m.f90", "include 's.f90'\nend")
    write("p/a/s.f90", "call s(i)\nprint *, i\n")
    write("p/b/s.f90", sets(7))
    assert printed("p") == "7"


def test_c_files_are_linked_where_they_are_needed(write, printed):
    write("p/m.f90", CALLS_S)
    write("p/c/s.c", '#include "n.h"\nint more(void);\nvoid s_(int *i) { *i = N + more(); }')
    write("p/c/more.c", "int more(void) { return M; }\nint main(void) { return 1; }")
    write("p/headers/n.h", "#define N 3\n")
    write("p/c/wrapper.c", "#include <absent.h>\n")
    write("p/c/unused.c", "void absent(void);\nvoid unused(void) { absent(); }")
    assert printed("p", flags="-DM=4 -fbackslash") == "7"


def test_a_named_c_file_and_one_that_does_not_compile(write, printed):
    write("m.f90", CALLS_S)
    assert printed("m.f90", write("s.c", "void s_(int *i) { *i = 7; }")) == "7"
    with pytest.raises(InputError, match=r"(?s)does not hold: s\..*s\.c does not compile"):
        printed("m.f90", write("s.c", "void s_(int *i) {"))


@pytest.mark.parametrize("flags", ["-Jmod", "-J mod -c -o m.f90", "-module-dir mod"])
def test_the_module_folder_is_read_and_never_written(write, printed, flags):
    write("mod/stale.f90", "module new\ninteger, parameter :: j = 0\nend")
    write("n.f90", "module new\ninteger, parameter :: j = 4\nend")
    write("m.f90", "use old\nuse new\nprint *, i + j\nend")
    write("mod/old.f90", "module old\ninteger :: i = 3\nend")
    subprocess.run(["gfortran", "-c", "old.f90", "stale.f90"], cwd="mod", check=True)
    assert printed("m.f90", "n.f90", flags=f"{flags} mod/old.o") == "7"


def test_modules_in_the_current_folder_are_read(write, printed):
    write("k.f90", "module k\ninteger, parameter :: i = 7\nend")
    subprocess.run(["gfortran", "-c", "k.f90"], check=True)
    assert printed(write("src/m.f90", "use k\nprint *, i\nend")) == "7"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("P.FOR", SEVEN.replace("\n", "\r\n") + "\x1a"),
        ("p.f", SEVEN.rstrip() + "\x1a\x1a I = 3 +\n     &  left over"),
        ("p.For", SEVEN + "\0" * 40),
        ("p.ftn", SEVEN.replace("\n", "\r")),
        ("p.F77", "#define I J\r" + SEVEN.replace("\n", "\r") + "\x1a\0\0"),
    ],
)
def test_the_marks_of_old_systems(write, printed, builder, name, text):
    assert printed(write(name, text)) == "7"
    [file] = builder().read([Path(name)])
    assert (file.statements[-1].file, file.statements[-1].line) == (name, 5 + ("#" in text))


def test_the_marks_of_old_systems_in_included_files(write, printed):
    write("p/m.F", '#include "a/i.h"\n      INCLUDE "a/j.inc"\n      PRINT *, I + J\n      END\n')
    write("p/a/i.h", "C     THREE\r      I = 3\r\x1a")
    write("p/a/j.inc", "C     FOUR\r      J = 4\r\x1a")
    assert printed("p/m.F") == "7"


def test_files_joined_with_their_marks_are_all_kept(write, printed):
    assert printed(write("p.f90", f"{CALLS_S}\x1a! next\n{sets(7)}\x1a")) == "7"


def test_an_error_in_a_mended_file_names_the_users_line(write, printed):
    with pytest.raises(InputError, match=r"p.f does not compile:\np.f:2:"):
        printed(write("p.f", "      I = 1\r      J = (\r      END\r\x1a"))


@given(
    st.lists(st.text("AB =1'!", min_size=1).map("      X{}".format), min_size=2),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.text("\0\x1a"),
)
def test_mending_gives_back_the_lines(lines, end, padding):
    assert mended(end.join(lines) + end + padding) == "\n".join(lines) + "\n"


def test_the_program_is_the_one_that_the_compiler_alone_gives(write, printed):
    """Under -std=legacy a comma would end the field. Nor is every ^Z or CR a mark."""
    source = """\
        character(9) :: text = '1,2' ! a \x1a here, and a stray \r here
        read (text, '(i5)', iostat=k) i
        print *, k /= 0, len('a\x1ab')
        end"""
    subprocess.run(["gfortran", write("p.f90", source), "-o", "own"], check=True)
    assert printed("p.f90") == subprocess.check_output(["./own"], text=True).strip()


def test_what_only_the_legacy_dialect_allows_is_built(write, printed):
    assert printed(write("p.f90", f"if (.false.) call s(1.0)\n{CALLS_S}{sets(7)}")) == "7"


def test_a_library_points_to_the_way_to_call_it(write, printed):
    with pytest.raises(InputError, match=r"has no main program.*pycond\.Fortran"):
        printed(write("s.f90", sets(7)))


def test_vax_statements_are_named_in_the_error(write, printed):
    source = "      ACCEPT *, X\n      TYPE *, X\n   10 FORMAT (<N>F8.2)\n      END \x1b[2J\n"
    with pytest.raises(InputError, match="VAX extensions that gfortran lacks") as caught:
        printed(write("v.f", source), flags="-fdec")
    assert "ACCEPT (v.f:1): write READ" in str(caught.value)
    assert "<N> in a format (v.f:3)" in str(caught.value)
    assert "TYPE (" not in str(caught.value)
    assert "\x1b" not in str(caught.value)


def advice(code):
    statements = read_statements(f"      {code}", "v.f", Form(True), [])
    return "".join(vax_advice(statements, gnu=True, dec=False))


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("IF (A(1) .GT. 0) ACCEPT 10, X", "write READ"),
        ("TYPE 10, X", "PRINT in its place, or add -fdec"),
        ("ENCODE (8, 20, B) X", "WRITE (text"),
        ("DECODE (8, 20, B) X", "READ (text"),
        ("WRITE (6, '(<N+1>F8.2)') X", "<N>"),
        ("FORMAT (Q, A)", "SIZE="),
        ("DEFINE FILE 1 (10, 20, U, I)", "RECL="),
        ("READ (1'K) X", "REC=r"),
        ("FIND (1'K)", "next READ"),
        ("REWRITE (1) X", "indexed"),
        ("VIRTUAL A(10)", "DIMENSION"),
        ("OPTIONS /G_FLOATING", "FFLAGS"),
        ("DICTIONARY 'A'", "declarations"),
        ("INCLUDE '($SSDEF)'", "text library"),
        ('I = "17', "octal"),
        ("DATA I /3RABC/", "Radix-50"),
        ("RECORD /POINT/ P", "derived TYPE"),
        ("STATIC X", "SAVE"),
        ("OPEN (1, NAME='A')", "FILE="),
        ("OPEN (1, TYPE='OLD')", "STATUS="),
        ("OPEN (1, RECORDSIZE=3)", "RECL="),
        ("OPEN (1, READONLY)", "ACTION="),
        ("OPEN (1, CARRIAGECONTROL='LIST')", "remove it"),
        ("OPEN (1, ASSOCIATEVARIABLE=K)", "NEXTREC="),
        ("OPEN (1, MAXREC=3)", "remove it"),
        ("CLOSE (1, DISP='DELETE')", "STATUS= in CLOSE"),
    ],
)
def test_each_vax_extension_has_its_replacement(code, words):
    assert words in advice(code)


@pytest.mark.parametrize(
    "code",
    [
        "ACCEPTED = 1", "FIND(1) = 2", "IF (A) ENCODE(I) = 2", "TYPE POINT",
        "FORMAT ('<N>', 3H<N>)",
        'A = "17"', "INQUIRE (1, NAME=A)", "CLOSE (SHARED)", "PRINT *, 'ACCEPT *'",
    ],
)  # fmt: skip
def test_standard_fortran_is_not_taken_for_vax(code):
    assert advice(code) == ""


def test_a_compiler_with_a_version_in_its_name_is_found(monkeypatch):
    monkeypatch.delenv("FC", raising=False)
    monkeypatch.setattr(shutil, "which", lambda name: name if name == "flang-new-19" else None)
    assert Path(*find_compiler()).name == "flang-new-19"


@pytest.mark.skipif(not FLANG, reason="needs flang")
def test_flang(write, printed, builder, monkeypatch):
    monkeypatch.setenv("FC", FLANG)
    long = " + 0" * 30
    write("p/m.F90", f'use k\n#include "i.h"\ncall s(i)\ncall c(i)\nprint *, i + j{long}\nend')
    write("p/i.h", "integer :: i\n")
    write("p/lib/k.f90", "module k\ninteger :: j = 3\nend")
    write("p/lib/S.FOR", f"      SUBROUTINE S(I)\r      I = 1 +\r     & N{long}\r      END\r\x1a\0")
    write("p/lib/c.c", "void c_(int *i) { ++*i; }")
    Path("mod").mkdir()
    assert printed("p", flags="-module-dir mod -DN=2 -ffixed-line-length=132") == "7"
    places = {(s.file, s.line) for f in builder().read([Path("p")]) for s in f.statements}
    assert {("p/m.F90", 3), ("p/i.h", 1), ("p/lib/S.FOR", 2)} <= places
