"""`pycond.Fortran`: what a call takes and gives."""

import inspect
import pydoc
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from pycond import Fortran, InputError, SolverError
from pycond.harness.running.building import Builder
from pycond.testing import Oracle

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
LIBRARIES = Path(__file__).with_name("libraries")
FLANG = shutil.which("flang-new-19") or shutil.which("flang")


@pytest.fixture(scope="module", params=["gfortran", "flang"])
def lib(request):
    if request.param == "flang" and not FLANG:
        pytest.skip("needs flang")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FC", FLANG if request.param == "flang" else "gfortran")
        library = Fortran(LIBRARIES, flags="")
    with library:
        yield library


def test_the_answer_has_every_argument_and_the_users_arrays_are_kept(lib):
    x, y = np.array([1, 2]), np.array([0.1, 0.2])
    out = lib.axpy(2, 3, Y=y, x=x)
    assert list(vars(out)) == ["n", "a", "x", "y"]
    assert out.y.tolist() == [0.1 + 3, 0.2 + 6]
    assert y.tolist() == [0.1, 0.2]
    assert lib.axpy(2, 3, x).y.tolist() == [3, 6]
    assert lib.axpy(0, 3, []).y.shape == (0,)


@settings(max_examples=30)
@given(arrays(np.float32, array_shapes(min_dims=2, max_dims=2)), st.data())
def test_an_element_keeps_its_subscripts_and_its_bits(lib, a, data):
    i, j = (data.draw(st.integers(1, extent)) for extent in a.shape)
    for layout in (a, np.asfortranarray(a), a.ravel("F"), a[::-1].copy()[::-1]):
        out = lib.corner(layout, len(a), i, j)
        assert out.a.tobytes() == layout.tobytes()
        np.testing.assert_equal(out.v, a[i - 1, j - 1])


def test_sizes_come_from_arguments_constants_modules_and_common(lib):
    out = lib.table(3)
    assert (out.t.shape, out.t.dtype, out.t[3, 0]) == ((4, 3), np.int16, 7)
    assert (out.p.shape, out.p.dtype) == ((6,), np.float64)
    assert lib["shapes.padded"]().a.tolist() == [1, 1]
    for n in (5, 6):
        lib.setup(n)
        assert lib.sized().a.shape == (n,)


def test_a_size_that_is_private_leaves_the_others_known(lib):
    assert lib.secret([0, 0, 0], 2).b.shape == (2,)
    with pytest.raises(InputError, match="a must be given"):
        lib.secret(n=2)


def test_complex_logical_and_text(lib):
    out = lib.turn(1 + 2j, True)
    assert (out.turn, out.back, out.z.dtype, out.turn.dtype) == (2 - 1j, False, "c8", "c16")
    out = lib.greet("ADA", ["é", "b"], 2)
    assert (out.greet, out.words.tolist(), out.kind) == ("HI AD", ["é", "ADA"], 3)
    assert lib.greet("ADA", len=2).words.tolist() == ["", "ADA"]
    assert lib.label("a b").label == "a b!"
    assert lib.label("").label == "!"
    out = lib.flip([[True, False], [True, True]], ["a", "bcd"])
    assert (out.mask.tolist(), out.names.tolist()) == ([[False, True], [True, True]], ["bcd", "a"])


def test_modern_routines(lib):
    assert lib.outer([1, 2], [1, 10, 0.1]).outer.tolist() == [[1, 10, 0.1], [2, 20, 0.2]]
    assert vars(lib.scaled(2)) == {"x": 2, "by": None, "more": None, "scaled": 2}
    assert lib.scaled(2, 3, more=[1, 1]).scaled == 8
    assert lib.from_c(2**60, "A").from_c == 2**60 + 65
    assert lib.steps(3).steps.tolist() == [1, 2, 3]
    assert lib.square(3).square == 9
    assert lib["other.padded"]().i == 5


def test_a_private_routine_can_be_called_and_passed(lib):
    assert lib.norm_of([3, 4]).norm_of == 5
    assert lib.apply(lib.norm_of, [1, 2, 2]).apply == 3


def test_a_procedure_that_is_only_called_and_a_name_that_python_reserves(lib):
    out = lib.twice("THIRD", lambda_=9)
    assert (out.f, out.lambda_, out.twice) == ("third", 9, 1)


def test_state_lasts_until_it_is_reset(lib):
    lib["reset"](10)
    assert [lib.count().k, lib.count().k] == [11, 12]
    lib.reset()
    assert lib.count().k == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("axpy(3, 1, [1, 2])", r"axpy: x is too small: X\(N\) needs 3 values, and it has 2"),
        ("axpy(2.0)", "n must be an integer, not 2.0"),
        ("axpy(2**40)", "n is int32, which cannot hold 1099511627776"),
        ("axpy(10**30)", "too large for any integer"),
        ("axpy(2**31 - 1)", "which is too large"),
        ("axpy(x=[1])", "n must be given, since a size depends on it"),
        ("axpy(1, 1j)", "a must be a real number"),
        ("axpy(1, [1, 2])", "a must be one value"),
        ("axpy(1, 1, [[1], [1, 2]])", "x cannot be made an array"),
        ("axpy(1, 1, 1, 1, 1)", r"takes 4 arguments \(n, a, x, y\), not 5"),
        ("axpy(1, n=1)", "n is given twice"),
        ("axpy(1, xx=1)", "did you mean 'x'"),
        ("third(np.ma.masked)", "x has masked values"),
        ("third(1e300)", "x is float32, which cannot hold"),
        ("corner(np.ones((3, 2)), 2)", r"shape \(3, 2\), but A\(LDA, \*\) is \(2, any\)"),
        ("fill(3)", r"a must be given, since A\(1\) has no set size"),
        ("turn(1, 1)", "back must be True or False"),
        ("greet('a', ['longer'], 1)", "words holds 4 characters, not 6"),
        ("greet(len=1)", "who must be given"),
        ("norm_of([[1]])", "x needs 1 dimension, not 2"),
        ("twice(abs)", "A Python function cannot be passed"),
        ("twice()", "f must be given"),
        ("twice('moved')", "cannot be passed"),
        ("twice('outer')", "cannot be passed"),
        ("moved()", r"moved: p is of a derived type, TYPE\(POINT\)"),
        ("grown()", "a is allocatable"),
        ("choose()", "alternate returns"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_the_state(lib, call, words):
    before = lib.count().k
    with pytest.raises(InputError, match=words):
        eval(f"lib.{call}")
    assert lib.count().k == before + 1


@pytest.mark.parametrize(
    ("name", "words"),
    [("axpi", "did you mean 'axpy'"), ("norm", "generic"), ("padded", r'\["other.padded"\]')],
)
def test_a_name_that_is_not_one_routine(lib, name, words):
    with pytest.raises(AttributeError, match=words):
        getattr(lib, name)


def test_a_write_beyond_an_array_of_unknown_size_is_caught(lib):
    with pytest.raises(SolverError, match="fill wrote beyond the end of a"):
        lib.fill(3, [0, 0])
    assert lib.fill(2, [0, 0]).a.tolist() == [1, 2]


def test_a_routine_that_is_missing_stops_only_its_callers(lib):
    with pytest.raises(SolverError, match="absent is not among the sources"):
        lib.needy()


def test_help_repr_and_completion(lib):
    assert repr(lib.axpy) == "<Fortran subroutine axpy(n, a, x, y)>"
    assert "x : REAL*8, DIMENSION(N)" in pydoc.render_doc(lib.axpy)
    assert "function third(x)" in pydoc.render_doc(lib)
    assert "moved(p); cannot be called" in pydoc.render_doc(lib)
    assert list(inspect.signature(lib.twice).parameters) == ["f", "lambda_"]
    assert {"axpy", "reset"} <= set(dir(lib))
    assert "y" in dir(lib.axpy(1))
    assert repr(lib.third(1)) == "Answer(x=1.0, third=0.33333334)"


def test_a_submodule_and_an_argument_named_as_a_statement(write):
    source = """\
        module m
          integer, parameter :: dp = kind(1d0)
          interface
            module subroutine s(x, write)
              real(dp) :: x
              logical :: write
            end subroutine
          end interface
        end
        submodule (m) inner
        contains
          module subroutine s(x, write)
            real(dp) :: x
            logical :: write
            if (write) write (*, *) x
            x = 0.1_dp
          end subroutine
        end"""
    assert vars(Fortran(write("m.f90", source)).s()) == {"x": 0.1, "write": False}


def test_the_compiler_decides_the_kinds(write):
    write("t.f90", "function third(x, n)\nthird = x/n\nend")
    out = Fortran("t.f90", flags="-fdefault-real-8 -fdefault-integer-8").third(1, 3 * 2**40)
    assert out.third == 1 / (3 * 2**40)


def test_flags_that_act_in_the_main_program_hold(write):
    write("t.f90", "function over(x)\nover = 1/x\nend")
    with pytest.raises(SolverError, match="SIGFPE"):
        Fortran("t.f90", flags="-ffpe-trap=zero").over(0)


def test_only_a_changed_source_is_built_again(write, monkeypatch):
    write("s.f90", "subroutine s(i)\ninteger, save :: k = 0\nk = k + 1\ninclude 'i.inc'\nend")
    write("i.inc", "i = k")
    assert Fortran("s.f90").s().i == 1
    with monkeypatch.context() as patch:
        patch.delattr(Builder, "compile")
        assert Fortran("s.f90").s().i == 1
    write("i.inc", "i = -k")
    assert Fortran("s.f90").s().i == -1


def test_glue_that_does_not_compile_costs_only_its_routine(write):
    source = """\
        subroutine odd(x)
          enum, bind(c)
            enumerator :: k = 4
          end enum
          real(k) :: x
        end
        subroutine even(i)
          i = 2
        end"""
    library = Fortran(write("s.f90", source))
    assert library.even().i == 2
    with pytest.raises(InputError, match="odd: its declarations could not be repeated"):
        library.odd()


def test_sources_that_cannot_be_used(write):
    for sources, words in [
        ("absent.f", "no such file"),
        ([], "give a Fortran file"),
        (write("a.py", ""), "not a Fortran file"),
        (write("p.f90", "print *, 1\nend"), "has no subroutine or function"),
        (write("s.f90", "subroutine s\nx = (\nend\nend"), r"s.f90 does not compile:\n.*s.f90:2"),
    ]:
        with pytest.raises(InputError, match=words):
            Fortran(sources)


def test_the_1991_simps_agrees_with_the_oracle():
    fortran = Path(__file__).parents[3] / "legacy_fortran"
    names = "heritage/simps.f90", "support/arithmetic_double.f90", "support/statuses.f90"
    library = Fortran([fortran / name for name in names], flags="-ffp-contract=off")
    oracle = Oracle("python")

    @given(st.floats(0, 1), st.floats(1, 3), st.integers(1, 40))
    def agrees(a, b, n):
        assert library.simps(a, b, n).simps == oracle.simps(a, b, n)

    agrees()
