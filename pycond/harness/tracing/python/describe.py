"""Reads the traits of an assignment from its syntax tree."""

import ast
import builtins

from pycond.harness.tracing.sites import Trait, fold, traits

_ALLOCATORS = {"zeros", "empty", "ones", "zeros_like", "empty_like", "ones_like", "ndarray"}
_FILLERS = {"full", "full_like"}
_COPIERS = {"copy", "deepcopy", "array", "asarray", "asfortranarray", "astype", "list", "tolist"}
_CONVERTERS = {"float", "int", "complex", "bool", "float32", "float64", "single", "double"}
_CHOICES = {"max", "min", "maximum", "minimum", "fmax", "fmin", "where", "clip", "abs", "copysign"}
_ELEMENTARY = {
    *_CONVERTERS, "abs", "fabs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos",
    "atan", "atan2", "arcsin", "arccos", "arctan", "arctan2", "sinh", "cosh", "tanh", "pow",
    "hypot", "copysign", "sign", "fmod", "floor", "ceil", "round", "trunc", "len", "conj",
}  # fmt: skip
_LIBRARIES = {"np", "numpy", "math", "cmath", "self"}
_COMPREHENSIONS = ast.ListComp, ast.GeneratorExp


def last_name(node: ast.AST) -> str:
    """`x` for `x`, `state.x`, `x[i][j]` and `state["x"]`, and "" for anything else."""
    if isinstance(node, ast.Subscript):
        key = node.slice
        named = isinstance(key, ast.Constant) and isinstance(key.value, str)
        return str(getattr(key, "value", "")) if named else last_name(node.value)
    return str(getattr(node, "id", "") or getattr(node, "attr", ""))


def names_read(node: ast.AST) -> set[str]:
    """The variables in an expression, folded."""
    if isinstance(node, ast.Attribute) and last_name(node.value) in _LIBRARIES - {"self"}:
        return set()
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call) and not isinstance(node.func, ast.Attribute):
        children.remove(node.func)
    own = {fold(last_name(node))} - _LIBRARIES - {""}
    return own.union(*map(names_read, children))


def callee(node: ast.AST) -> str:
    return last_name(node.func) if isinstance(node, ast.Call) else ""


def computed_calls(statement: ast.stmt) -> list[ast.Call]:
    """The calls in a statement's own expressions that may lead to the user's functions."""
    parts = (part for part in ast.iter_child_nodes(statement) if isinstance(part, ast.expr))
    calls = (node for part in parts for node in ast.walk(part) if isinstance(node, ast.Call))
    library = _LIBRARIES - {"self"}
    return [
        call
        for call in calls
        if callee(call) not in _ELEMENTARY
        and not hasattr(builtins, callee(call))
        and getattr(getattr(call.func, "value", None), "id", "") not in library
    ]


def outputs(routine: ast.AST) -> set[str]:
    """The names that a function or module prints or returns."""
    found = set()
    for child in ast.iter_child_nodes(routine):
        if isinstance(child, ast.Return) or callee(child) in ("print", "write"):
            found |= names_read(child)
        elif not isinstance(child, ast.FunctionDef):
            found |= outputs(child)
    return found


def value_traits(value: ast.expr) -> tuple[Trait, ...]:
    nodes = list(ast.walk(value))
    called = {callee(node) for node in nodes} - {""}
    repeated = _repeated(value)
    blank = isinstance(repeated, ast.Constant) and not repeated.value
    if callee(value) in _ALLOCATORS or blank:
        return ("allocation",)
    filled = callee(value) in _FILLERS or repeated is not None
    selects = any(isinstance(node, ast.IfExp) for node in nodes)
    hides = any(isinstance(node, (ast.MatMult, *_COMPREHENSIONS)) for node in nodes)
    return traits(
        constant=filled or (not names_read(value) and called <= _ELEMENTARY),
        copy=filled or _is_copy(value),
        opaque=selects or hides or not called <= _ELEMENTARY,
        choice=selects or called & _CHOICES,
    )


def _repeated(value: ast.expr) -> ast.expr | None:
    """What a list such as `[0.0] * n` or `[[t0] * n for _ in rows]` holds throughout."""
    if isinstance(value, ast.BinOp) and isinstance(value.op, ast.Mult):
        for side in (value.left, value.right):
            if isinstance(side, ast.List) and len(side.elts) == 1:
                return _repeated(side.elts[0]) or side.elts[0]
    if isinstance(value, ast.ListComp):
        return value.elt if isinstance(value.elt, ast.Constant) else _repeated(value.elt)
    return None


def _is_copy(value: ast.expr) -> bool:
    if isinstance(value, ast.Call) and callee(value) in _COPIERS | _CONVERTERS:
        owner = getattr(value.func, "value", None)
        own = owner is not None and last_name(owner) not in (*_LIBRARIES, "copy")
        return any(map(_is_copy, [owner] if owner and own else value.args[:1]))
    return bool(last_name(value))
