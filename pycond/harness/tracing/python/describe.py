"""Reads facts about a program from its syntax tree."""

import ast
import re

from pycond.harness.tracing.sites import Outline, Trait, fold, traits

# Functions that work element by element, under the names that a formula gives them.
_SAME_NAME = "sqrt exp log log10 sin cos tan sinh cosh tanh asin acos atan atan2 hypot erf erfc abs"
ELEMENTARY = {
    **{name: name for name in _SAME_NAME.split()},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2")},
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "true_divide": "/", "pow": "**",
    "power": "**", "negative": "neg", "fabs": "abs", "absolute": "abs", "maximum": "max",
    "minimum": "min", "fmax": "max", "fmin": "min", "copysign": "sign", "fmod": "mod",
    "conj": "conjg", "complex": "cmplx", "square": "square", "radians": "radians",
    "deg2rad": "radians", "degrees": "degrees", "rad2deg": "degrees", "float32": "real",
}  # fmt: skip
BINARY = {"+", "-", "*", "/", "**", "max", "min", "sign", "mod", "atan2", "hypot", "cmplx"}
TOTALS = {"sum": "sum", "fsum": "sum", "mean": "mean", "dot": "dot_product", "norm": "norm2"}

_ALLOCATORS = {"zeros", "empty", "ones", "zeros_like", "empty_like", "ones_like", "ndarray"}
_COPIERS = {
    "copy", "deepcopy", "array", "asarray", "asfortranarray", "list", "tolist", "float", "float64",
    "double", "reshape", "ravel", "flatten", "transpose", "item",
}  # fmt: skip
# These make no new number, or must be left alone: `resize` counts the references to its array.
INERT = _ALLOCATORS | _COPIERS | {
    "len", "range", "int", "bool", "str", "repr", "print", "write", "format", "isinstance", "type",
    "enumerate", "zip", "append", "extend", "insert", "pop", "get", "resize", "super", "locals",
    "globals", "vars", "open", "where", "concatenate", "hstack", "vstack", "stack", "roll", "full",
    "full_like", "fill", "any", "all", "isnan", "isinf", "isfinite", "size", "shape", "tuple",
    "dict", "sorted", "reversed", "join", "split", "savetxt", "getattr", "setattr", "hasattr",
}  # fmt: skip
_LIBRARIES = {"np", "numpy", "math", "cmath", "self"}
_CLOCKS = {
    "time", "perf_counter", "process_time", "monotonic", "default_timer", "timer", "now", "clock",
    "time_ns", "perf_counter_ns", "localtime", "today", "getrusage", "timeit",
}  # fmt: skip
_WORKERS = {"multiprocessing", "joblib", "mpi4py", "ProcessPoolExecutor", "dask", "ray"}
_FORMAT = re.compile(r"(?:%|:|^)[-+ #0<>^=,_\d]*(?:\.(\d+)([feg%]?)|([feg]))", re.IGNORECASE)
_ROUNDERS = {"round", "around", "round_"}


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


def asks_the_time(node: ast.AST) -> bool:
    return any(callee(each) in _CLOCKS for each in ast.walk(node))


def is_library(node: ast.AST) -> bool:
    return last_name(node) in _LIBRARIES - {"self"} or last_name(node) == "linalg"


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
    repeated = _repeated(value)
    blank = isinstance(repeated, ast.Constant) and not repeated.value
    if callee(value) in _ALLOCATORS or blank:
        return ("allocation",)
    return traits(copy=bool(copied_name(value)))


def copied_name(value: ast.expr) -> str:
    """The variable whose value this is, perhaps in another container."""
    if isinstance(value, ast.Starred):
        return copied_name(value.value)
    if isinstance(value, ast.Call) and callee(value) in _COPIERS:
        owner = getattr(value.func, "value", None)
        own = owner is not None and last_name(owner) not in (*_LIBRARIES, "copy")
        return next(map(copied_name, [owner] if owner and own else value.args), "")
    return "" if isinstance(value, ast.Attribute) and is_library(value.value) else last_name(value)


def survey(tree: ast.Module, file: str, outline: Outline) -> None:
    """Note a module's subscripts, text constants, ways to round and imports in `outline`."""
    prose = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript):
            outline.subscripts |= names_read(node.slice)
        elif isinstance(node, ast.For | ast.comprehension):
            outline.counters |= names_read(node.target)
        elif callee(node) == "range":
            outline.subscripts |= names_read(node)
        elif isinstance(node, ast.Call) and callee(node) in _ROUNDERS:
            given = [*node.args, *(keyword.value for keyword in node.keywords)]
            places = [each.value for each in given if isinstance(each, ast.Constant)]
            outline.formats |= {f"{n}r" for n in places if isinstance(n, int)} or {"0r"}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            if id(node) not in prose:
                outline.quote(node.value)
                outline.formats |= {
                    f"{digits or 6}{(letter or bare or 'g').lower().replace('%', 'f')}"
                    for digits, letter, bare in _FORMAT.findall(node.value)
                    if digits or node.value[0].lower() not in "feg" or len(node.value) == 1
                }
        elif isinstance(node, ast.Import | ast.ImportFrom):
            module = getattr(node, "module", None) or ""
            names = {name.split(".")[0] for name in (module, *(each.name for each in node.names))}
            if not names.isdisjoint(_WORKERS):
                outline.untraced.append(f"{file}:{node.lineno}: whatever runs in worker processes")


def _repeated(value: ast.expr) -> ast.expr | None:
    """What a list such as `[0.0] * n` or `[[t0] * n for _ in rows]` holds throughout."""
    if isinstance(value, ast.BinOp) and isinstance(value.op, ast.Mult):
        for side in (value.left, value.right):
            if isinstance(side, ast.List) and len(side.elts) == 1:
                return _repeated(side.elts[0]) or side.elts[0]
    if isinstance(value, ast.ListComp):
        return value.elt if isinstance(value.elt, ast.Constant) else _repeated(value.elt)
    return None
