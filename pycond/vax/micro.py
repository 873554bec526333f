"""The software floating point of the microcomputer that printed the march tables.

Every rule is inferred from those tables, and docs/recovery.md gives the evidence. The tables say
nothing of its range, its traps or its library, so those are the VAX's.
"""

import operator
from collections.abc import Mapping
from functools import cache, lru_cache
from math import frexp, ldexp, nextafter
from typing import Any, ClassVar, Self

from pycond.core.errors import unknown
from pycond.vax.floating import LARGEST, SMALLEST, Operation, VaxFloat, round_to_24_bits

RULES = ("accumulator", "temporaries", "product", "quotient")


def cut_to_32_bits(x: float) -> float:
    fraction, exponent = frexp(x)
    return ldexp(int(fraction * 2**32), exponent - 32)


def total(x: float, y: float) -> float:
    """The exact sum, cut to 32 bits."""
    nearest = x + y
    lost = y - (nearest - x) if abs(x) > abs(y) else x - (nearest - y)
    # A double that was rounded away from zero may have crossed the place of the cut.
    return cut_to_32_bits(nextafter(nearest, 0) if lost * nearest < 0 else nearest)


def product(x: float, y: float) -> float:
    """Three products of 16-bit halves. The fourth, low by low, is left out."""
    (a, e), (b, f) = frexp(x), frexp(y)
    (a_high, a_low), (b_high, b_low) = (
        divmod(int(abs(a) * 2**32), 2**16),
        divmod(int(abs(b) * 2**32), 2**16),
    )
    top = a_high * b_high + (a_high * b_low >> 16) + (a_low * b_high >> 16)
    return ldexp(-top if a * b < 0 else top, e + f - 32)


def quotient(x: float, y: float) -> float:
    """A division by the divisor's high half, after the dividend is reduced for its low half."""
    (a, e), (b, f) = frexp(x), frexp(y)
    dividend, (high, low) = int(abs(a) * 2**31), divmod(int(abs(b) * 2**32), 2**16)
    dividend -= (dividend >> 16) * low // high
    top = (dividend << 16) // high
    return ldexp(-top if a * b < 0 else top, e - f - 31)


class MicroFloat(VaxFloat):
    """A number of the `micro` arithmetic: a variable of 24 bits, or an operator's result of 32.

    Python cannot see an assignment, so write ``MicroFloat(result)`` where the Fortran would store
    a result in a variable. In all else it behaves as a `VaxFloat` does.

    Parameters
    ----------
    x : real number
        It is rounded to 24 significant bits, ties away from zero.

    Examples
    --------
    >>> third = MicroFloat(1) / 3
    >>> third.value.hex(), MicroFloat(third).value.hex()
    ('0x1.5555555400000p-2', '0x1.5555560000000p-2')
    """

    __slots__ = ("_is_result",)

    _is_result: bool  # whether it is still in the accumulator
    _dropped: ClassVar[frozenset[str]] = frozenset()
    _operations: ClassVar[Mapping[Operation, Operation]] = {
        operator.add: total,
        operator.sub: lambda x, y: total(x, -y),
        operator.mul: product,
        operator.truediv: quotient,
    }

    def __init__(self, x: Any) -> None:
        VaxFloat.__init__(self, x)
        self._is_result = False

    @classmethod
    def without(cls, *rules: str) -> "type[MicroFloat]":
        """The same kind of number with some of its rules taken away.

        Parameters
        ----------
        *rules : str
            Without "accumulator", each result is rounded to 24 bits at once. Without
            "temporaries", a left operand keeps its 32 bits while the right one is computed.
            Without "product" or "quotient", that operation is exact before it is cut.

        Returns
        -------
        type
            A subclass of `MicroFloat`.

        Examples
        --------
        >>> (MicroFloat.without("accumulator")(1) / 3).value.hex()
        '0x1.5555560000000p-2'
        """
        for rule in rules:
            if rule not in RULES:
                raise unknown("rule", rule, RULES)
        return _lacking(cls._dropped.union(rules))

    def _combined(self, operation: Operation, other: Self) -> Self:
        if self.trap or other.trap:
            return self if self.trap else other
        kind: Any = type(self)
        result: Self = _result(kind, operation, self.value, other.value, other._is_result)
        return result


# The 1991 march repeats half of its operations on every plane, so the latest are remembered.
@lru_cache(maxsize=4096)
def _result(kind: Any, operation: Operation, x: float, y: float, y_is_result: bool) -> Any:
    if y_is_result and "temporaries" not in kind._dropped:
        x = round_to_24_bits(x)  # the accumulator was needed for y, so x waited in a variable
    if operation not in kind._operations or (y == 0 and operation is operator.truediv):
        return kind(VaxFloat(x)._combined(operation, VaxFloat(y)))
    value = kind._operations[operation](x, y)
    if SMALLEST <= abs(value) <= LARGEST and "accumulator" not in kind._dropped:
        result = object.__new__(kind)
        result.value, result.trap = value, None
    else:
        result = kind(value)
    result._is_result = True
    return result


@cache
def _lacking(rules: frozenset[str]) -> type[MicroFloat]:
    operations = dict(MicroFloat._operations)
    if "product" in rules:
        operations[operator.mul] = lambda x, y: cut_to_32_bits(x * y)
    if "quotient" in rules:
        operations[operator.truediv] = lambda x, y: cut_to_32_bits(x / y)
    members = {"__slots__": (), "_dropped": rules, "_operations": operations}
    return type(MicroFloat.__name__, (MicroFloat,), members)
