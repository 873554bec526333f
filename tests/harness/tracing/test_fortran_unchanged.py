"""Legal but awkward Fortran does the same when it is recorded."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from pycond.harness.tracing import diverge, trace
from pycond.harness.tracing.recording import opening_rows
from pycond.harness.tracing.unset import unset_reads

PROGRAMS = Path(__file__).with_name("programs")
FLANG = next(filter(shutil.which, ("flang", "flang-new", "flang-new-19")), None)

UNSAVED = """\
      PROGRAM P
      DO 10 I = 1, 3
      CALL ADD(I, Y)
   10 PRINT *, Y
      END
      SUBROUTINE ADD(I, Y)
      IF (I .EQ. 1) S = 0.
      S = S + 1.5
      Y = S
      END
"""


def text_of(name):
    return (PROGRAMS / name).read_text(encoding="utf-8")


def unset_in(recording):
    rows, _ = opening_rows(recording, 10**6)
    return [(read.site.line, read.variable) for read in unset_reads(rows, recording._outline)]


def test_modern_fortran(unchanged, values_of):
    flags = "-fcheck=bounds -ffpe-trap=zero,invalid,overflow"
    recording = unchanged("p.f90", text_of("awkward.f90"), flags)
    assert (recording.warnings, unset_in(recording)) == ([], [])
    found = values_of(recording)
    assert found["constructs.length"] == [3]
    assert found["constructs.head"] == [9]
    assert found["largest.largest"][0] == 4


def test_old_fortran(unchanged, values_of):
    recording = unchanged("p.f", text_of("awkward.f"))
    assert (recording.warnings, unset_in(recording)) == ([], [])
    written = {site.line for site in recording._outline.sites.values() if "written" in site.traits}
    assert written == {11, 17, 26}  # and not the WRITE to NAME
    assert values_of(recording)["main.s"] == [40, 41, -41, -40]


@pytest.mark.skipif(not FLANG, reason="needs flang")
def test_flang(unchanged, values_of, main_of, monkeypatch):
    monkeypatch.setenv("FC", FLANG)
    source = "real :: a(3), b(3)\na = [1.5, 2.5, 3.5]\nb = 2*a + 1\nprint *, b\nend"
    recording = unchanged("p.f90", source, compiler=FLANG)
    assert values_of(recording)["main.b"] == [(1, 4), (2, 6), (3, 8)]
    port = "import numpy\ndef main():\n a = numpy.array([1.5, 2.5, 3.5])\n b = 2*a - 1\n print(b)"
    first = diverge(recording, main_of(port)).first
    assert (first.variable, first.reference.line, first.candidate.line) == ("b", 3, 4)


def test_openmp(unchanged, values_of, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    source = """\
        !$ use omp_lib
        integer :: n = 1
        real :: a(50000)
        !$ n = omp_get_max_threads()
        !$omp parallel do
        do i = 1, 50000
          a(i) = 0.5*i
        end do
        print *, n, a(50000)
        end"""
    recording = unchanged("p.f90", source, "-fopenmp")
    assert values_of(recording)["main.n"] == [1, 4]
    assert recording.values == 50002


def test_dec_records(unchanged, write, values_of):
    source = """\
      STRUCTURE /PIPE/
        REAL*4 DIA, AREA
      END STRUCTURE
      RECORD /PIPE/ P, Q(2)
      P.DIA = 0.5
      P.AREA = 3.*P.DIA**2/4.
      IF (P.DIA.GT.P.AREA) Q(2).AREA = 2.*P.AREA
      TYPE *, P.AREA, Q(2).AREA
      END
"""
    recording = unchanged("p.f", source, "-fdec")
    assert values_of(recording) == {"main.dia": [0.5], "main.area": [0.1875, (2, 0.375)]}
    write("other.f", source.replace("/4.", "/2."))
    first = diverge(recording, trace("other.f", "other.trace", flags="-fdec")).first
    assert (first.kind, first.reference.line, first.candidate.line) == ("value", 6, 6)


def test_a_local_that_is_not_saved_is_named(write):
    recording = trace(write("p.f", UNSAVED), "made.trace")
    assert unset_in(recording) == [(8, "s")]
    assert "SAVE S, or build with -fno-automatic" in recording.warnings[0]
    found = diverge("p.f", "p.f", reference_flags="-fno-automatic", candidate_flags="-O2")
    assert (found.first.kind, found.first.candidate.line) == ("unset", 8)
    assert "ADD reads S" in found.first.cause


def test_integers_of_64_bits_stay_exact(write, main_of):
    source = "integer(8) :: n, m(2)\nn = 2_8**62 + 1\nm = [-n, huge(n)]\nend"
    ours = trace(write("p.f90", source), "fortran.trace")
    port = (
        "import numpy as np\ndef main():\n n = 2**62 + {}\n m = np.array([-2**62 - 1, 2**63 - 1])"
    )
    for recording in (ours, trace(main_of(port.format(1)), "python.trace")):
        rows, _ = opening_rows(recording, 100)
        values = [n for n, site in recording._outline.sites.items() if site.is_value]
        exact = [int(r["real"]) + int(r["imag"]) for r in rows[np.isin(rows["site"], values)]]
        assert exact == [2**62 + 1, -(2**62) - 1, 2**63 - 1]
    assert diverge(ours, main_of(port.format(1)))
    first = diverge(ours, main_of(port.format(2))).first
    assert (first.reference.value, first.candidate.value) == (2**62 + 1, 2**62 + 2)


@pytest.mark.parametrize(
    ("reference", "candidate", "source", "given"),
    [
        (
            "-O0",
            "-O3 -ffast-math",
            "real :: a(999)\nread *, n\ns = 0\ndo i = 1, n\na(i) = 1.0/i\nend do\n"
            "do i = 1, n\ns = s + a(i)\nend do\nprint *, s\nend",
            b"999",
        ),
        (
            "-O2 -mfma -ffp-contract=off",
            "-O2 -mfma",
            "real(8) :: a, b, c, t, r\nread *, a, b, c\nt = a*b\nr = t + c\nprint *, r\nend",
            b"0.1 10 -1",
        ),
    ],
    ids=["fast-math", "fma"],
)
def test_what_an_optimiser_changes_is_not_hidden(write, reference, candidate, source, given):
    facts = Path("/proc/cpuinfo")
    if "-mfma" in candidate and not (facts.exists() and " fma " in facts.read_text()):
        pytest.skip("needs a processor with FMA")
    flags = {"reference_flags": reference, "candidate_flags": candidate}
    found = diverge(write("p.f90", source), "p.f90", stdin=given, ulp=0, **flags)
    assert (found.status, found.first) == ("diverges", None)
    assert "gives other results when it is recorded" in found.warnings[0]
