"""What an instrumented module calls. Each method does what the plain code did, and records it."""

import operator
import struct
from typing import Any

import numpy as np

from pycond.harness.tracing.python.writer import Writer
from pycond.harness.tracing.slots import KINDS, Kind

_NAMES = {
    "Add": "add", "Sub": "sub", "Mult": "mul", "Div": "truediv", "Pow": "pow", "Mod": "mod",
    "MatMult": "matmul", "FloorDiv": "floordiv", "LShift": "lshift", "RShift": "rshift",
    "BitOr": "or", "BitXor": "xor", "BitAnd": "and",
}  # fmt: skip
_PLAIN = {sign: getattr(operator, f"__{name}__") for sign, name in _NAMES.items()}
_IN_PLACE = {sign: getattr(operator, f"__i{name}__") for sign, name in _NAMES.items()}
_DOUBLE = int(Kind.DOUBLE)
_KINDS = {float: _DOUBLE, np.float64: _DOUBLE, int: int(Kind.INTEGER), np.int64: int(Kind.INTEGER)}
_INTEGERS = {int, *(np.dtype(code).type for code in np.typecodes["AllInteger"])}
_HELD = float, int, complex, np.ndarray, np.generic, list, tuple
_TWO, _THREE = struct.Struct("<idid").pack, struct.Struct("<ididid").pack


class Recorder:
    """`_held` keeps each argument of a call, by its operand's number, until the call returns.

    Beside it stands how much detail was left at that time. If the call used some up, it ran the
    user's own code, whose operations are recorded already.
    """

    def __init__(self, writer: Writer | None = None) -> None:
        self.writer = writer or Writer()
        self.tick = self.writer.tick
        self._held: dict[int, tuple[Any, int]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """A function that is sent to a worker process records nothing there."""
        return Recorder, ()

    def ignore(self, site: int, value: Any) -> Any:
        return value

    def value(self, site: int, value: Any) -> Any:
        self.writer.value(site, value)
        return value

    def show(self, site: int, value: Any) -> Any:
        mixed = type(value) is tuple and len(set(map(type, value))) > 1
        for item in value if mixed else [value]:
            self.writer.value(site, item, item=True)
        return value

    def allocation(self, site: int, array: Any) -> Any:
        """Only what it is filled with."""
        first = array
        while type(first) is list and first:
            first = first[0]
        if type(first) is np.ndarray and first.size:
            first = first.flat[0]
        self.writer.value(site, first, item=True)
        return array

    def append(self, site: int, owner: Any, value: Any) -> Any:
        answer = owner.append(value)
        if type(owner) is list:
            self.writer.value(site, value, [len(owner) - 1])
        return answer

    def filled(self, site: int, answer: Any, array: Any) -> Any:
        if type(array) in (list, np.ndarray):
            self.writer.value(site, array)
        return answer

    def member(self, site: int, step: int, owner: Any, how: str) -> "_Member":
        return _Member(self, site, step, owner, how)

    def element(self, site: int, step: int, base: Any, depth: int) -> "_Element":
        return _Element(self, site, step, base, depth)

    def operate(self, site: int, sign: str, left: Any, right: Any) -> Any:
        result = _PLAIN[sign](left, right)
        writer = self.writer
        if writer.detail > 1 and type(left) is float is type(right) is type(result):
            code = KINDS * site + _DOUBLE  # the commonest case, so it makes no further call
            writer.write(_THREE(code + KINDS, left, code + 2 * KINDS, right, code, result))
            writer.detail -= 1
        elif writer.detail > 0 and type(result) is not int:
            self._binary(site, result, left, right)
        return result

    def update(self, site: int, sign: str, left: Any, right: Any) -> Any:
        if site < 0 or self.writer.detail <= 0:
            return _IN_PLACE[sign](left, right)
        before = _copy(left)
        result = _IN_PLACE[sign](left, right)
        self._binary(site, result, before, before if right is left else right)
        return result

    def multiply(self, site: int, sign: str, left: Any, right: Any) -> Any:
        result = left @ right
        if self.writer.detail > 0:
            self.writer.total(site, result, (left, right))
        return result

    def hold(self, number: int, value: Any) -> Any:
        if self.writer.detail > 0:
            self._held[number] = (
                value if issubclass(type(value), _HELD) else None,
                self.writer.detail,
            )
        return value

    def hold_copy(self, number: int, value: Any) -> Any:
        if self.writer.detail > 0:
            self.hold(number, _copy(value))
        return value

    def term(self, number: int, value: Any) -> Any:
        if self.writer.detail > 0:
            self.writer.operand(number, value)
        return value

    def applied(self, site: int, count: int, result: Any) -> Any:
        operands, _ = self._taken(site, count)
        if not operands or type(result) is int:
            return result
        if count == 2:
            self._binary(site, result, *operands)
        elif type(result) in _KINDS and type(operands[0]) in (float, np.float64):
            code = KINDS * site + _DOUBLE
            self._write(_TWO(code + KINDS, operands[0], code, result))
        else:
            self.writer.elementwise(site, result, operands)
        return result

    def totalled(self, site: int, count: int, result: Any) -> Any:
        if operands := self._taken(site, count)[0]:
            self.writer.total(site, result, operands)
        return result

    def called(self, site: int, count: int, result: Any) -> Any:
        operands, own = self._taken(site, count)
        if not own and any(operand is not None for operand in operands):
            self.writer.total(site, result, operands)
        return result

    def stored(self, step: int, before: Any, after: Any) -> None:
        """The operation of `x[i] += y`, whose y is held."""
        right, _ = self._held.pop(step + 2, (None, 0))
        if step >= 0 and self.writer.detail > 0:
            self._binary(step, after, before, right)

    def _taken(self, site: int, count: int) -> tuple[list[Any], bool]:
        held = [self._held.pop(site + number, (None, 0)) for number in range(1, count + 1)]
        left = self.writer.detail
        if left <= 0:
            return [], False
        return [value for value, _ in held], all(then != left for _, then in held)

    def _binary(self, site: int, result: Any, left: Any, right: Any) -> None:
        first, second = _KINDS.get(type(left)), _KINDS.get(type(right))
        if first is None or second is None:
            self.writer.elementwise(site, result, (left, right))
        elif type(result) in (float, np.float64) and _fits(left) and _fits(right):
            code = KINDS * site
            self._write(
                _THREE(
                    code + KINDS + first, left, code + 2 * KINDS + second, right, code + 2, result
                )
            )

    def _write(self, data: bytes) -> None:
        if self.writer.stream:
            self.writer.write(data)
            self.writer.spend(1)


def _fits(value: Any) -> bool:
    """Whether a number can be written as a double."""
    return type(value) is not int or value.bit_length() < 1000


def _copy(value: Any) -> Any:
    """What an operation in place would overwrite."""
    return value.copy() if type(value) is np.ndarray else value


class _Member:
    """Stands for the owner in `owner.name = value`, so that no getter runs on our account."""

    def __init__(self, recorder: Recorder, site: int, step: int, owner: Any, how: str) -> None:
        object.__setattr__(self, "state", [recorder, site, step, owner, how, None])

    def __getattribute__(self, name: str) -> Any:
        state = object.__getattribute__(self, "state")
        value = getattr(state[3], name)
        state[5] = _copy(value) if state[0].writer.detail > 0 else None
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        recorder, site, step, owner, how, before = object.__getattribute__(self, "state")
        setattr(owner, name, value)
        recorder.stored(step, before, value)
        getattr(recorder, how)(site, value)


class _Element:
    """Stands for `base` in `base[i][j] = value`, and steps down through its `depth` subscripts."""

    __slots__ = ("_base", "_before", "_depth", "_indices", "_recorder", "_site", "_step")

    def __init__(self, recorder: Recorder, site: int, step: int, base: Any, depth: int) -> None:
        self._recorder, self._site, self._step = recorder, site, step
        self._base, self._depth, self._before = base, depth, None
        self._indices: list[int] = []

    def __getitem__(self, key: Any) -> Any:
        value = self._base[key]
        if self._depth == 1:  # an augmented assignment reads before it stores
            self._before = _copy(value) if self._recorder.writer.detail > 0 else None
            return value
        self._indices += _indices(self._base, key) or []
        self._base, self._depth = value, self._depth - 1
        return self

    def __setitem__(self, key: Any, value: Any) -> None:
        base, writer = self._base, self._recorder.writer
        if not writer.stream:
            base[key] = value
            return
        indices, axes = _indices(base, key), None
        if indices is None and type(base) is np.ndarray:  # the assignment may change its own mask
            key = tuple(map(_copy, key)) if type(key) is tuple else _copy(key)
        elif type(base) is list and type(key) is slice and type(value) in (list, tuple):
            first, _, step = key.indices(len(base))
            axes = [first + step * np.arange(len(value))]
        base[key] = value
        if self._step >= 0:
            self._recorder.stored(self._step, self._before, value)
        if type(base) is np.ndarray and base.dtype.kind in "biufc":
            value, axes = base[key], _axes(base, key) if indices is None else None
        writer.value(self._site, value, [*self._indices, *(indices or ())], axes)


def _indices(base: Any, key: Any) -> list[int] | None:
    """Those that a key of plain integers stands for."""
    if type(key) is int and key >= 0:
        return [key]
    parts = key if type(key) is tuple else (key,)
    if not _INTEGERS.issuperset(map(type, parts)):
        return None
    if min(parts, default=0) >= 0:
        return list(map(int, parts))
    sizes = base.shape if type(base) is np.ndarray else [len(base)] if type(base) is list else ()
    pairs = zip(parts, [*sizes, *[0] * len(parts)], strict=False)
    return [int(part + size if part < 0 else part) for part, size in pairs]


def _axes(base: Any, key: Any) -> list[Any]:
    grids: Any = np.indices(base.shape, dtype=np.int32, sparse=True)
    return [np.broadcast_to(grid, base.shape)[key] for grid in grids]
