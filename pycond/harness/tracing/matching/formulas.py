"""Evaluates a statement's formula in double precision, with a bound on the error.

A formula is a nested list such as ["+", ["operand", 7], ["literal", 0.1, True]], where True says
that the literal is single precision. Its value is a centre and a radius.
"""

import cmath
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

SINGLE_EPS, DOUBLE_EPS = 2.0**-23, 2.0**-52

Ball = tuple[Any, float]
Evaluator = Callable[[float], Ball]  # takes the relative error of one operation


def is_round(value: Any) -> bool:
    """Whether it is a number such as 0, 1.5 or 300, which every precision holds exactly."""
    return type(value) is not complex and (value * 64) % 1 == 0 and abs(value) < 16384


def _either(name: str) -> Callable[[Any], Any]:
    real, paired = getattr(math, name), getattr(cmath, name)
    return lambda x: paired(x) if isinstance(x, complex) else real(x)


def _power(base: Any, exponent: Any) -> Any:
    whole = isinstance(base, int) and isinstance(exponent, int)
    return int(float(base) ** exponent) if whole else base**exponent


def _remainder(a: Any, b: Any) -> Any:
    return int(math.fmod(a, b)) if isinstance(a, int) and isinstance(b, int) else math.fmod(a, b)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: _either(name) for name in ("exp", "log", "log10", "sin", "cos", "tan")},
    **{name: _either(name) for name in ("sinh", "cosh", "tanh", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("atan2", "hypot", "erf", "erfc", "gamma", "floor")},
    "sqrt": lambda x: cmath.sqrt(x) if isinstance(x, complex) else math.sqrt(max(x, 0)),
    "**": _power,
    "abs": abs,
    "max": max,
    "min": min,
    "mod": _remainder,
    "modulo": operator.mod,
    "sign": lambda a, b: abs(a) if b >= 0 else -abs(a),
    "dim": lambda a, b: max(a - b, 0),
    "real": lambda x: float(x.real),
    "imag": lambda x: x.imag,
    "conjg": lambda x: x.conjugate(),
    "cmplx": complex,
    "int": lambda x: int(x.real),
    "nint": lambda x: int(x + math.copysign(0.5, x)),
    "aint": lambda x: float(int(x)),
    "ceiling": math.ceil,
}


def evaluator(formula: Any, leaf: Callable[[Any], Evaluator]) -> Evaluator:
    """`leaf` makes the evaluator of an "operand" or a "total"."""
    name, *rest = formula
    if name in ("operand", "total"):
        return leaf(formula)
    if name == "literal":
        value, single = rest
        ball = value, SINGLE_EPS * abs(value) if single and not is_round(value) else 0.0
        return lambda eps: ball
    parts = [evaluator(part, leaf) for part in rest]
    if name == "neg":
        return _sum(lambda eps: (0, 0.0), parts[0], -1)
    if name in ("+", "-"):
        return _sum(parts[0], parts[1], 1 if name == "+" else -1)
    if name in ("*", "/"):
        return (_product if name == "*" else _quotient)(*parts)
    return _function(_FUNCTIONS[name], parts)


def _sum(left: Evaluator, right: Evaluator, sign: int) -> Evaluator:
    def evaluate(eps: float) -> Ball:
        (a, da), (b, db) = left(eps), right(eps)
        total = a + sign * b
        # The port may add the terms in another order.
        return total, 0.0 if type(total) is int else da + db + eps * max(abs(a), abs(b))

    return evaluate


def _product(left: Evaluator, right: Evaluator) -> Evaluator:
    def evaluate(eps: float) -> Ball:
        (a, da), (b, db) = left(eps), right(eps)
        product = a * b
        own = 0.0 if type(product) is int else eps * abs(product)
        return product, abs(a) * db + abs(b) * da + da * db + own

    return evaluate


def _quotient(left: Evaluator, right: Evaluator) -> Evaluator:
    def evaluate(eps: float) -> Ball:
        (a, da), (b, db) = left(eps), right(eps)
        if type(a) is int and type(b) is int:
            return int(a / b), 0.0
        if abs(b) <= db:
            return 0.0, math.inf
        quotient = a / b
        return quotient, (da + abs(quotient) * db) / (abs(b) - db) + eps * abs(quotient)

    return evaluate


def _function(function: Callable[..., Any], parts: Sequence[Evaluator]) -> Evaluator:
    def evaluate(eps: float) -> Ball:
        balls = [part(eps) for part in parts]
        centres = [centre for centre, _ in balls]
        value = function(*centres)
        radius = 0.0 if type(value) is int else 2 * eps * abs(value)
        for at, (centre, spread) in enumerate(balls):
            if spread:
                moves = [0.0]
                for moved in (centre - spread, centre + spread):
                    try:  # noqa: SIM105, for speed
                        moves.append(
                            abs(function(*centres[:at], moved, *centres[at + 1 :]) - value)
                        )
                    except (ValueError, ZeroDivisionError):
                        pass
                radius += max(moves)
        return value, radius

    return evaluate


def total(how: str, value: Any, arrays: Sequence[Sequence[tuple[Any, Ball]]], eps: float) -> Ball:
    """A sum over arrays. Each element is its recorded value, and what the other side holds."""
    if how in ("sum", "dot_product", "norm2"):
        terms = [ball for _, ball in arrays[0]]
        if how != "sum":
            terms = [
                (a.conjugate() * b, abs(a) * db + abs(b) * da)
                for (a, da), (_, (b, db)) in zip(terms, arrays[-1], strict=False)
            ]
        centre = sum(term for term, _ in terms)
        rounding = eps * (2 + math.sqrt(len(terms))) * sum(abs(term) for term, _ in terms)
        ball = centre, sum(radius for _, radius in terms) + rounding
        return _function(_FUNCTIONS["sqrt"], [lambda _: ball])(eps) if how == "norm2" else ball
    # The shapes are not known, so take the worst that one row could do.
    peaks = [max(abs(own) for own, _ in array) or 1.0 for array in arrays]
    drifts = [max(abs(c - own) + r for own, (c, r) in array) for array in arrays]
    relative = eps + sum(drift / peak for drift, peak in zip(drifts, peaks, strict=True))
    scale = abs(value) if how == "product" else math.prod(peaks)
    return value, relative * scale * math.sqrt(max(map(len, arrays)))
