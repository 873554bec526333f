"""F_floating, the REAL*4 of the VAX.

It has 24 significant bits like IEEE single, but rounds ties away from zero, spans 2**-128 to just
under 2**127, underflows straight to zero, and has one zero and no infinity.

A sum, product, quotient or root of two such numbers, taken in double and rounded again, is the
correctly rounded one: 53 bits cannot mistake a near miss for a 24-bit tie.
"""

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from typing import Any, Self, SupportsFloat, overload

from pycond.core.errors import SolverError

SMALLEST = 2.0**-128
LARGEST = (1 - 2.0**-24) * 2.0**127

Operation = Callable[[float, float], float]


class Trap(IntEnum):
    """Numbered as in the Fortran."""

    OVERFLOW = 1
    DIVISION_BY_ZERO = 2
    INVALID_OPERAND = 3


class VaxTrap(SolverError):
    """The value of a reserved operand was asked for.

    Examples
    --------
    >>> try:
    ...     float(1 / VaxFloat(0))
    ... except VaxTrap as trap:
    ...     print(trap.status)
    division-by-zero
    """


def round_to_24_bits(x: SupportsFloat) -> float:
    """The nearest number with 24 significant bits, ties away from zero, whatever its exponent."""
    fraction, exponent = math.frexp(x)
    return math.ldexp(int(fraction * 2**24 + (0.5 if fraction > 0 else -0.5)), exponent - 24)


# `kind(x)`, remembered, since a program meets the same few literals again and again.
converted: Callable[[Any, Any], Any] = lru_cache(maxsize=4096)(operator.call)


def _operator(operation: Operation) -> tuple[Callable[[Any, Any], Any], Callable[[Any, Any], Any]]:
    """The method for `x op other`, and the one for `other op x`."""

    def forward(self: "VaxFloat", other: Any) -> Any:
        if type(other) is not type(self):
            if not isinstance(other, _NUMBERS):
                return NotImplemented
            other = converted(type(self), other)
        return self._combined(operation, other)

    def reflected(self: "VaxFloat", other: Any) -> Any:
        if not isinstance(other, _NUMBERS):
            return NotImplemented
        return converted(type(self), other)._combined(operation, self)

    return forward, reflected


def _comparison(test: Callable[[Any, Any], bool]) -> Callable[[Any, Any], Any]:
    """Comparisons do not round, so that equal numbers hash alike."""
    return lambda self, other: test(self.value, getattr(other, "value", other))


class VaxFloat:
    """One VAX F_floating number, which behaves like any other real number in Python.

    Other numbers mixed with it are rounded first, as a program's literals were. A whole power is
    a chain of products. A real power is computed in double precision and rounded once.

    An overflow or a division by zero does not raise at once, because the Fortran that this class
    mirrors cannot. It yields a *reserved operand*, which spoils everything computed from it, and
    raises `VaxTrap` when it is converted to a float, an int, a bool or formatted digits.

    Parameters
    ----------
    x : real number
        It is rounded to 24 significant bits, ties away from zero.

    Attributes
    ----------
    value : float
        The exact value, or NaN in a reserved operand.
    trap : Trap or None
        What spoilt a reserved operand.

    Examples
    --------
    >>> float(VaxFloat(2**24) + 1)  # a tie; IEEE single gives 16777216.0
    16777218.0
    >>> f"{VaxFloat(2) ** 0.5:.3f}", int(VaxFloat(2.5) ** 2), bool(VaxFloat(0))
    ('1.414', 6, False)
    >>> (VaxFloat(1e38) * 10).trap.name
    'OVERFLOW'
    """

    __slots__ = ("trap", "value")

    value: float
    trap: Trap | None

    def __init__(self, x: SupportsFloat) -> None:
        if isinstance(x, VaxFloat) and x.trap:
            self.value, self.trap = x.value, x.trap
            return
        try:
            nearest = round_to_24_bits(x)
        except (OverflowError, ValueError):  # an infinity, a NaN or a huge integer
            nearest = math.inf
        if abs(nearest) > LARGEST:
            self.value, self.trap = math.nan, Trap.OVERFLOW
        else:
            self.value, self.trap = nearest if abs(nearest) >= SMALLEST else 0.0, None

    @classmethod
    def reserved(cls, trap: Trap) -> Self:
        """The reserved operand that `trap` leaves."""
        spoilt = cls(math.inf)
        spoilt.trap = trap
        return spoilt

    def apply(self, function: Callable[[float], float]) -> Self:
        """A library function such as `math.sin`, computed in double and rounded once."""
        argument = type(self)(self)
        if argument.trap:
            return argument
        try:
            return type(self)(function(argument.value))
        except ValueError:
            return self.reserved(Trap.INVALID_OPERAND)
        except OverflowError:
            return self.reserved(Trap.OVERFLOW)

    def _combined(self, operation: Operation, other: Self) -> Self:
        if self.trap or other.trap:
            return self if self.trap else other
        try:
            return type(self)(operation(self.value, other.value))
        except ZeroDivisionError:
            return self.reserved(Trap.DIVISION_BY_ZERO)

    __add__, __radd__ = _operator(operator.add)
    __sub__, __rsub__ = _operator(operator.sub)
    __mul__, __rmul__ = _operator(operator.mul)
    __truediv__, __rtruediv__ = _operator(operator.truediv)
    __floordiv__, __rfloordiv__ = _operator(operator.floordiv)
    __mod__, __rmod__ = _operator(operator.mod)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __divmod__(self, other: SupportsFloat) -> tuple[Self, Self]:
        return self // other, self % other

    def __rdivmod__(self, other: SupportsFloat) -> tuple[Self, Self]:
        return divmod(type(self)(other), self)

    def __pow__(self, power: SupportsFloat) -> Self:
        if not isinstance(power, _NUMBERS):
            return NotImplemented
        if not isinstance(power, numbers.Integral):
            real = type(self)(power)
            return real if real.trap else self.apply(lambda base: math.pow(base, real.value))
        product = self if power else self.apply(lambda _: 1)
        for bit in f"{abs(int(power)):b}"[1:]:
            product = product * product * self if bit == "1" else product * product
        return 1 / product if power < 0 else product

    def __rpow__(self, base: SupportsFloat) -> Self:
        return type(self)(base) ** self if isinstance(base, _NUMBERS) else NotImplemented

    def __pos__(self) -> Self:
        return self

    def __neg__(self) -> Self:
        negated: Self = 0 - self
        return negated

    def __abs__(self) -> Self:
        return self.apply(abs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _NUMBERS):
            return NotImplemented
        return bool(self.value == getattr(other, "value", other))

    def __hash__(self) -> int:
        return hash(self.value)

    def __float__(self) -> float:
        if self.trap:
            status = self.trap.name.lower().replace("_", "-")
            raise VaxTrap(status, f"VAX floating trap: {status.replace('-', ' ')}")
        return self.value

    def __bool__(self) -> bool:
        return bool(float(self))

    def __int__(self) -> int:
        return int(float(self))

    __trunc__ = __int__

    @overload
    def __round__(self) -> int: ...
    @overload
    def __round__(self, digits: int) -> Self: ...
    def __round__(self, digits: int | None = None) -> "int | Self":
        return round(float(self)) if digits is None else type(self)(round(float(self), digits))

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else str(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.trap.name if self.trap else self.value})"

    # What `numbers.Real` promises besides.
    real = property(lambda self: self)
    imag = 0
    conjugate = __pos__


numbers.Real.register(VaxFloat)
_NUMBERS = (float, int, VaxFloat, numbers.Real, Decimal)  # the common ones first, for speed
