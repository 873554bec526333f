"""Both micro arithmetics, Python and Fortran, against exact rational arithmetic."""

import math
import operator
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond import InputError
from pycond.vax import MicroFloat, VaxTrap
from pycond.vax.floating import LARGEST, SMALLEST, Trap

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
TWO = Fraction(2)

# Each operation on two variables, on a result and a variable, and on two results.
PROBE = """
program probe
  use arithmetic_micro
  implicit none
  real(wp) :: x(4)
  type(micro_f) :: a, b, c, d, kept
  integer :: status
  do
    read (*, *, iostat=status) x
    if (status /= 0) exit
    a = x(1)
    b = x(2)
    c = x(3)
    d = x(4)
LINES
  end do
contains
  subroutine show(x)
    class(micro_f), intent(in) :: x
    print "(i2, es26.17e3)", x%held%trap, x%held%value
  end subroutine
end program
"""
SHAPES = [
    shape.replace("?", sign) for sign in "+-*/" for shape in ("a ? c", "(a*b) ? c", "(a*b) ? (c/d)")
]


def exponent(x):
    """The e for which 2**(e - 1) <= |x| < 2**e."""
    guess = x.numerator.bit_length() - x.denominator.bit_length()
    return guess + (abs(x) >= TWO**guess)


def shortened(x, bits, add=0):
    unit = TWO ** (exponent(x) - bits)
    return math.floor(abs(x) / unit + add) * unit * (-1 if x < 0 else 1)


def rounded(x):
    return shortened(x, 24, Fraction(1, 2))


def halves(x):
    """The first 16 bits of |x|, and the rest."""
    high = abs(shortened(x, 16))
    return high, abs(x) - high


def down(x, unit):
    return x // unit * unit


def by_the_book(operation, x, y):
    """The rules of docs/recovery.md, with no floating point and no shifts."""
    if operation in (operator.add, operator.sub) or x * y == 0:
        return shortened(operation(x, y), 32)
    sign, (y_high, y_low) = -1 if x * y < 0 else 1, halves(y)
    if operation is operator.mul:
        (x_high, x_low), unit = halves(x), TWO ** (exponent(x) + exponent(y) - 32)
        return sign * (x_high * y_high + down(x_high * y_low, unit) + down(x_low * y_high, unit))
    unit = TWO ** (exponent(x) - 31)
    reduced = down(abs(x), unit) - down(abs(shortened(x, 15)) * y_low / y_high, unit)
    return sign * down(reduced / y_high, unit / TWO ** exponent(y))


class Exact:
    def __init__(self, value, is_result=False):
        self.value, self.is_result = Fraction(value), is_result

    def combined(self, operation, other):
        left = rounded(self.value) if other.is_result else self.value
        return Exact(by_the_book(operation, left, other.value), is_result=True)


for each in OPERATIONS:
    setattr(Exact, f"__{each.__name__}__", lambda x, y, each=each: x.combined(each, y))


def evaluated(shape, kind, operands):
    return eval(shape, dict(zip("abcd", map(kind, operands), strict=True))).value


variables = st.builds(
    lambda sign, mantissa, power: sign * math.ldexp(mantissa, power - 24),
    st.sampled_from([-1, 1]),
    st.integers(2**23, 2**24 - 1),
    st.integers(-25, 25),
)


@settings(max_examples=300)
@given(st.tuples(variables | st.just(0.0), variables, variables, variables))
def test_any_expression_follows_the_rules(operands):
    for shape in SHAPES:
        assert evaluated(shape, MicroFloat, operands) == evaluated(shape, Exact, operands), shape


@settings(max_examples=300)
@given(variables, variables, variables)
def test_each_operation_is_close_to_the_exact_one(a, b, c):
    x, y = MicroFloat(a) * b, MicroFloat(c)
    # Relative errors in units of 2**-32. A cut loses under 2. A product of at least 1/4 drops
    # three terms of under 1 each. A quotient's dividend is at least 2**30, and is off by under 3
    # either way; the last cut loses 1 more.
    bounds = [(-2, 0), (-2, 0), (-12, 0), (-16, 12)]
    for operation, (least, most) in zip(OPERATIONS, bounds, strict=True):
        exact, result = operation(Fraction(x.value), Fraction(y.value)), operation(x, y)
        error = (Fraction(result.value) / exact - 1) * 2**32 if exact else result.value
        assert least <= error <= most
        assert MicroFloat(result).value == rounded(Fraction(result.value))


def test_a_tiny_term_still_lowers_a_difference():
    assert (MicroFloat(1) - 1e-30).value == 1 - 2.0**-32


def test_the_fortran_module_follows_the_same_rules(tmp_path):
    support = Path(__file__).parents[2] / "legacy_fortran/support"
    lines = (f"call show({shape})\nkept = {shape}\ncall show(kept)" for shape in SHAPES)
    (tmp_path / "probe.f90").write_text(PROBE.replace("LINES", "\n".join(lines)))
    modules = ("statuses", "arithmetic_vax", "micro_operations", "arithmetic_micro")
    sources = [*(support / f"{name}.f90" for name in modules), "probe.f90"]
    subprocess.run(["gfortran", "-O2", *sources, "-o", "probe"], cwd=tmp_path, check=True)
    rng = random.Random(1991)

    def number(span):
        mantissa = rng.choice([2**23 + rng.getrandbits(23)] * 4 + [2**23, 2**24 - 1])
        return rng.choice([-1, 1]) * math.ldexp(mantissa, rng.randint(-span, span) - 24)

    ordinary = [[number(span) for _ in range(4)] for span in (1, 25) * 150]
    extreme = [[number(127) if rng.random() > 0.1 else 0.0 for _ in range(4)] for _ in range(300)]
    text = "".join(" ".join(map(repr, operands)) + "\n" for operands in ordinary + extreme)
    printed = subprocess.check_output([tmp_path / "probe"], input=text, text=True).split()
    answers = zip(map(int, printed[::2]), map(float, printed[1::2]), strict=True)
    for operands in ordinary:
        for shape in SHAPES:
            exact = evaluated(shape, Exact, operands)
            assert [next(answers), next(answers)] == [(0, exact), (0, rounded(exact))], shape
    traps = set()
    for operands in extreme:
        for shape in SHAPES:
            result = eval(shape, dict(zip("abcd", map(MicroFloat, operands), strict=True)))
            for twin in (result, MicroFloat(result)):
                trap, value = next(answers)
                assert (trap, value.hex()) == (twin.trap or 0, twin.value.hex())
                traps.add(trap)
    assert traps == {0, Trap.OVERFLOW, Trap.DIVISION_BY_ZERO}


def test_the_range_and_the_traps_are_those_of_the_vax():
    assert (MicroFloat(SMALLEST) / 2).value == 0
    assert (MicroFloat(LARGEST) * 2).trap is Trap.OVERFLOW
    with pytest.raises(VaxTrap, match="division by zero"):
        float(2 + 1 / MicroFloat(0))


def test_a_rule_can_be_taken_away():
    third, exact = MicroFloat(1) / 3, MicroFloat.without("product").without("quotient")
    assert (exact(0.7) * 0.3).value == shortened(Fraction(exact(0.7).value * exact(0.3).value), 32)
    assert (exact(1) / 3).value == shortened(Fraction(1, 3), 32)
    assert (third - third).value != 0
    third = MicroFloat.without("temporaries")(1) / 3
    assert (third - third).value == 0
    with pytest.raises(InputError, match="did you mean 'product'"):
        MicroFloat.without("products")
