"""The operations of a formula, on arrays: what each gives, and how it follows its operands."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

Array = Any
# How a result moves with an operand: A·da + B·conj(da). B is 0 unless the operand is complex.
Slope = tuple[Array, Array]

_NUDGE = 1e-5  # relative; a central difference over it is good to 1e-10


def _special(name: str) -> Callable[[Array], Array]:
    def function(x: Array) -> Array:
        import scipy.special

        return getattr(scipy.special, name)(x)

    return function


def _is_whole(x: Array) -> bool:
    return bool(x.dtype.kind == "i")


def _divide(a: Array, b: Array) -> Array:
    return np.trunc(a / b).astype(np.int64) if _is_whole(a) and _is_whole(b) else a / b


def _power(a: Array, b: Array) -> Array:
    return (a.astype(float) ** b).astype(np.int64) if _is_whole(a) and _is_whole(b) else a**b


_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": _divide, "**": _power,
    "neg": np.negative, "mod": np.fmod, "modulo": np.mod, "conjg": np.conj, "imag": np.imag,
    "real": lambda x: np.real(x) * 1.0,
    "cmplx": lambda a, b=0: a + 1j * b,
    "max": lambda *all_: reduce(np.maximum, all_),
    "min": lambda *all_: reduce(np.minimum, all_),
    "sign": lambda a, b: np.copysign(a, b).astype(a.dtype),
    "dim": lambda a, b: np.maximum(a - b, 0),
    "int": lambda x: np.trunc(np.real(x)).astype(np.int64),
    "nint": lambda x: np.trunc(x + np.copysign(0.5, x)).astype(np.int64),
    "floor": lambda x: np.floor(x).astype(np.int64),
    "ceiling": lambda x: np.ceil(x).astype(np.int64),
    "aint": np.trunc,
    **{name: getattr(np, f"arc{name[1:]}") for name in ("asin", "acos", "atan", "atan2")},
    **{name: _special(name) for name in ("erf", "erfc", "gamma")},
}  # fmt: skip
_LINEAR: dict[str, Sequence[Slope]] = {
    "+": [(1, 0), (1, 0)], "-": [(1, 0), (-1, 0)], "neg": [(-1, 0)], "conjg": [(0, 1)],
    "real": [(0.5, 0.5)], "imag": [(-0.5j, 0.5j)], "cmplx": [(1, 0), (1j, 0)],
}  # fmt: skip
_STEPPED = ("int", "nint", "floor", "ceiling", "aint")


def is_linear(name: str) -> bool:
    return name in _LINEAR


def result(name: str, operands: Sequence[Array]) -> Array:
    """In the precision that Fortran would use, in which a whole number widens nothing."""
    reals = [each.dtype for each in operands if not _is_whole(each)]
    if reals:
        operands = [x.astype(np.result_type(*reals)).real if _is_whole(x) else x for x in operands]
    return np.asarray(_function(name)(*operands))


def slopes(name: str, operands: Sequence[Array]) -> Sequence[Slope]:
    wide = [each.astype(np.result_type(each.dtype, np.float64)) for each in operands]
    if name in _LINEAR:
        return _LINEAR[name][: len(wide)]
    if name == "*":
        return [(wide[1], 0), (wide[0], 0)]
    if name == "/":
        return [(1 / wide[1], 0), (-wide[0] / wide[1] ** 2, 0)]
    if name == "abs":
        phase = np.nan_to_num(wide[0] / np.abs(wide[0]))
        return [(np.conj(phase) / 2, phase / 2)]
    if name in _STEPPED:
        return [(0, 0)] * len(wide)
    return [(_central(_function(name), wide, at), 0) for at in range(len(wide))]


def _function(name: str) -> Callable[..., Array]:
    function: Callable[..., Array] = _FUNCTIONS.get(name) or getattr(np, name)
    return function


def _central(function: Callable[..., Array], operands: list[Array], at: int) -> Array:
    step = _NUDGE * np.maximum(np.abs(operands[at]), 1e-290)
    above, below = (
        function(*operands[:at], operands[at] + sign * step, *operands[at + 1 :])
        for sign in (1, -1)
    )
    return (above - below) / (2 * step)
