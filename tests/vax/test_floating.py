"""Both VAX arithmetics, Python and Fortran, against exact rational arithmetic."""

import copy
import math
import numbers
import operator
import pickle
import random
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pycond.vax import MicroFloat, VaxFloat, VaxTrap
from pycond.vax.floating import LARGEST, SMALLEST, Trap

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]

PROBE = """
program probe
  use arithmetic_vax
  implicit none
  real(wp) :: x, y
  type(vax_f) :: a, b, r(4)
  integer :: status, n
  do
    read (*, *, iostat=status) x, y
    if (status /= 0) exit
    a = rounded(x)
    b = rounded(y)
    r = [a + b, a - b, a*b, a/b]
    print "(4(i2, es26.17e3))", (r(n)%trap, r(n)%value, n = 1, 4)
  end do
end program
"""


def by_the_book(operation, a, b):
    """The result, or the trap, with no floating point involved."""
    if operation is operator.truediv and b == 0:
        return Trap.DIVISION_BY_ZERO
    exact = operation(Fraction(a), Fraction(b))
    if exact == 0:
        return 0
    size, unit = (
        abs(exact),
        Fraction(2) ** (exact.numerator.bit_length() - exact.denominator.bit_length() - 26),
    )
    while size >= unit * 2**24:
        unit *= 2
    nearest = math.floor(size / unit + Fraction(1, 2)) * unit
    if nearest >= Fraction(2) ** 127:
        return Trap.OVERFLOW
    return 0 if nearest < Fraction(2) ** -128 else nearest * (1 if exact > 0 else -1)


def same(trap, value, expected):
    if isinstance(expected, Trap):
        return trap == expected
    return not trap and value == expected and (value != 0 or math.copysign(1, value) == 1)


def operand_pairs(count):
    """Neighbouring exponents and short mantissas make ties; extreme ones overflow and underflow."""
    rng = random.Random(1991)

    def number(exponent):
        mantissa = rng.choice(
            [2**23 + rng.getrandbits(23), 2**23 + (rng.getrandbits(3) << 20), 2**24 - 1]
        )
        return rng.choice([-1, 1]) * math.ldexp(mantissa, max(-127, min(127, exponent)) - 24)

    for _ in range(count):
        exponent = rng.choice([rng.randint(-127, 127), -127, 127, -64, 64])
        other = rng.choice([exponent + rng.randint(-26, 26), exponent, rng.randint(-127, 127)])
        yield number(exponent), number(other) if rng.random() > 0.01 else 0.0


vax_numbers = st.just(0.0) | st.builds(
    lambda sign, mantissa, exponent: sign * math.ldexp(mantissa, exponent - 24),
    st.sampled_from([-1, 1]),
    st.integers(2**23, 2**24 - 1),
    st.integers(-127, 127),
)


@settings(max_examples=500)
@given(vax_numbers, vax_numbers, st.sampled_from(OPERATIONS))
def test_any_operation_is_correctly_rounded(a, b, operation):
    result = operation(VaxFloat(a), VaxFloat(b))
    assert same(result.trap, result.value, by_the_book(operation, a, b))


@pytest.mark.parametrize("operation", OPERATIONS)
def test_ties_overflow_and_underflow(operation):
    seen = set()
    for a, b in operand_pairs(3000):
        result, expected = operation(VaxFloat(a), VaxFloat(b)), by_the_book(operation, a, b)
        assert same(result.trap, result.value, expected), (a, b)
        if expected is Trap.OVERFLOW:
            seen.add("overflow")
        elif not result.trap and result.value == 0 and operation(a, b) != 0:
            seen.add("underflow")
        elif abs(result.value) > 1e-37 and result.value != np.float32(operation(a, b)):
            seen.add("tie")
    # A quotient of two 24-bit numbers is never a tie.
    assert seen == {"overflow", "underflow"} | (
        {"tie"} if operation is not operator.truediv else set()
    )


def test_the_fortran_module_follows_the_same_book(tmp_path):
    support = Path(__file__).parents[2] / "legacy_fortran/support"
    (tmp_path / "probe.f90").write_text(PROBE)
    sources = [support / "statuses.f90", support / "arithmetic_vax.f90", "probe.f90"]
    subprocess.run(["gfortran", "-O3", *sources, "-o", "probe"], cwd=tmp_path, check=True)
    pairs = list(operand_pairs(3000))
    text = "".join(f"{a!r} {b!r}\n" for a, b in pairs)
    lines = subprocess.check_output([tmp_path / "probe"], input=text, text=True).splitlines()
    for (a, b), line in zip(pairs, lines, strict=True):
        fields = line.split()
        for operation, trap, value in zip(OPERATIONS, fields[::2], fields[1::2], strict=True):
            assert same(int(trap), float(value), by_the_book(operation, a, b)), (a, b, operation)


def test_the_edges_of_the_range():
    assert float(VaxFloat(SMALLEST)) == SMALLEST
    assert float(VaxFloat(SMALLEST) / 2) == 0
    assert (VaxFloat(LARGEST) + 2.0**102).trap is Trap.OVERFLOW  # a tie, rounded out of range
    assert float(VaxFloat(LARGEST) + 2.0**101) == LARGEST


def test_a_trap_spoils_everything_and_cannot_pass_as_a_number():
    spoilt = 1 / VaxFloat(0)
    for result in (0 * spoilt, 1 / spoilt, spoilt - spoilt, abs(-spoilt), spoilt.apply(math.sin)):
        with pytest.raises(VaxTrap, match="division by zero"):
            float(result)
    assert VaxFloat(-1).apply(math.sqrt).trap is Trap.INVALID_OPERAND


@pytest.mark.parametrize("kind", [VaxFloat, MicroFloat])
@pytest.mark.parametrize("value", [0.0, 2.5, -2.75, 7.0])
def test_it_behaves_as_a_float_of_the_same_value(kind, value):
    uses = [
        bool, int, round, math.floor, math.ceil, math.trunc, abs, complex, hash, math.atan,
        operator.pos, operator.neg, "{:.3f}".format, "{:+12.4E}".format, copy.deepcopy,
        lambda x: round(x, 2), lambda x: x**2, lambda x: x**3, lambda x: x**0, lambda x: x // 2,
        lambda x: x % 2, lambda x: divmod(x, 2), lambda x: divmod(9, x + 1), lambda x: 16**x,
        lambda x: sum([x, x]), lambda x: sorted([3, x, -1]), lambda x: x + Fraction(1, 2),
        lambda x: np.float32(2) * x, lambda x: x * np.int64(2), lambda x: (x.real, x.imag),
        lambda x: list(x * np.array([1.0, 2.0])), lambda x: x == Fraction(5, 2),
        lambda x: pickle.loads(pickle.dumps(x)), lambda x: isinstance(x, numbers.Real),
    ]  # fmt: skip
    for number, use in enumerate(uses):
        assert use(kind(value)) == use(value), number
    assert kind(kind(value)) == value
    for misuse in (
        lambda x: x + "1",
        lambda x: None * x,
        lambda x: x < "1",
        lambda x: x ** [],
        kind,
    ):
        with pytest.raises(TypeError):
            misuse("1" if misuse is kind else kind(value))


@given(vax_numbers.filter(lambda x: 1e-6 < abs(x) < 1e6))
def test_a_whole_power_is_a_chain_of_products_and_a_real_one_is_rounded_once(value):
    x = VaxFloat(value)
    assert (x**3, x**4, x**-2) == (x * x * x, (x * x) * (x * x), 1 / (x * x))
    assert abs(x) ** 0.25 == VaxFloat(abs(value) ** 0.25)


def test_a_power_traps():
    assert (VaxFloat(-8) ** 0.5).trap is Trap.INVALID_OPERAND
    assert (VaxFloat(0) ** -1).trap is Trap.DIVISION_BY_ZERO
    assert (VaxFloat(2) ** 10**9).trap is (VaxFloat(2) ** 1e9).trap is Trap.OVERFLOW
    for use in (bool, int, round, "{:.3f}".format):
        with pytest.raises(VaxTrap, match="overflow"):
            use(VaxFloat(10**400) ** 0)
