"""The four arithmetics. A number's type says which one it belongs to."""

import math
from collections.abc import Callable
from typing import Any, Protocol, Self

import numpy as np

from pycond.heritage.statuses import Status
from pycond.vax import MicroFloat, VaxFloat
from pycond.vax.floating import converted


class Real(Protocol):
    """A number of one of the `KINDS`. Each rounds a literal to its own kind."""

    def __init__(self, x: float, /) -> None: ...
    def __add__(self, other: Self | float, /) -> Self: ...
    def __sub__(self, other: Self | float, /) -> Self: ...
    def __mul__(self, other: Self | float, /) -> Self: ...
    def __truediv__(self, other: Self | float, /) -> Self: ...
    def __rmul__(self, other: float, /) -> Self: ...
    def __rtruediv__(self, other: float, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __abs__(self) -> Self: ...
    def __lt__(self, other: Self | float, /) -> bool: ...
    def __le__(self, other: Self | float, /) -> bool: ...
    def __gt__(self, other: Self | float, /) -> bool: ...
    def __float__(self) -> float: ...


Column = dict[int, Real]  # by node, or by plane
Planes = dict[int, Column]  # by plane, then node

KINDS: dict[str, Callable[[float], Any]] = {
    "vax": VaxFloat,
    "micro": MicroFloat,
    "single": np.float32,
    "double": np.float64,
}


class Stop(Exception):
    """Raised where the Fortran returns a status."""

    def __init__(self, status: Status) -> None:
        self.status = status


def like(model: Real, literal: float) -> Real:
    """A literal in the arithmetic of `model`."""
    return type(model)(literal)


def stored(x: Any) -> Any:
    """`x` as a variable would hold it. Only in the micro arithmetic is that another number.

    Python cannot overload an assignment. In that arithmetic the twin therefore runs as a copy in
    which each labelled statement passes its value through this function.
    """
    return converted(type(x), x.value) if isinstance(x, MicroFloat) and not x.trap else x


def as_double(x: Any) -> float:
    """The exact value, or NaN for a VAX reserved operand."""
    return x.value if isinstance(x, VaxFloat) else float(x)


def check(*values: Any) -> None:
    """Stop at the first value that a trap has spoilt."""
    for value in values:
        if not math.isfinite(as_double(value)):
            raise Stop(Status(getattr(value, "trap", Status.NOT_FINITE)))


def sine(x: Real) -> Real:
    return _rounded_once(math.sin, x)


def sqrt(x: Real) -> Real:
    return _rounded_once(math.sqrt, x)


def power(x: Real, y: Real) -> Real:
    # math.pow refuses a negative base, except minus infinity.
    return _rounded_once(lambda base: math.pow(-1.0 if base < 0 else base, float(stored(y))), x)


def _rounded_once(function: Callable[[float], float], x: Real) -> Real:
    if isinstance(x, VaxFloat):
        return x.apply(function)
    try:
        return like(x, function(float(x)))
    except ValueError:
        return like(x, math.nan)
