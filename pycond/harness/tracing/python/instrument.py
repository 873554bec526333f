"""Compiles a Python module so that its assignments and its arithmetic report to a recorder.

Nothing is evaluated twice, and no name is added: the recorder is a constant of the code.
"""

import ast
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any

from pycond.harness.tracing.python.describe import (
    BINARY,
    ELEMENTARY,
    INERT,
    TOTALS,
    asks_the_time,
    callee,
    copied_name,
    is_library,
    last_name,
    names_read,
    outputs,
    survey,
    value_traits,
)
from pycond.harness.tracing.sites import MAIN, Outline, Site, Trait, fold, traits

_PLACEHOLDER = "\0the recorder\0"
_DEEPEST = 12_000  # frames
_SIGNS = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.Mod: "modulo",
    ast.MatMult: "@",
}  # fmt: skip
_PRINTERS = {"print", "writerow", "writerows", "savetxt", "format", "str", "repr", "dump", "save"}
_FILLERS = {"fill", "sort", "copyto", "putmask", "put", "place", "fill_diagonal"}
_UNEVALUATED = ("annotation", "returns", "pattern", "decorator_list", "type_params")


def instrumented(text: str, path: str, shown: str, outline: Outline, recorder: object) -> CodeType:
    """The module's code. Its sites are added to `outline`, with `shown` as their file."""
    with warnings.catch_warnings(), _room_to_recurse():
        warnings.simplefilter("ignore")
        tree = ast.parse(text, path)
        survey(tree, shown, outline)
        tree = ast.fix_missing_locations(_Instrumenter(text, shown, outline).visit(tree))
        return _bound(compile(tree, path, "exec", dont_inherit=True), recorder)


@contextmanager
def _room_to_recurse() -> Iterator[None]:
    """Generated code has sums of a thousand terms, and each term is a level of the tree."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _DEEPEST))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def _bound(code: CodeType, recorder: object) -> CodeType:
    def bound(constant: object) -> object:
        if isinstance(constant, CodeType):
            return _bound(constant, recorder)
        return recorder if isinstance(constant, str) and constant == _PLACEHOLDER else constant

    return code.replace(co_consts=tuple(map(bound, code.co_consts)))


def _call(name: str, *arguments: Any) -> ast.Call:
    method = ast.Attribute(ast.Constant(_PLACEHOLDER), name, ast.Load())
    nodes = [each if isinstance(each, ast.AST) else ast.Constant(each) for each in arguments]
    return ast.Call(method, nodes, [])  # type: ignore[arg-type]


def _sole(node: ast.expr) -> ast.expr:
    return node.elts[0] if isinstance(node, ast.Tuple) and len(node.elts) == 1 else node


def _is_text(node: ast.AST) -> bool:
    return isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str | bytes)


class _Instrumenter(ast.NodeTransformer):
    """`_routine` and `_statement` say where the node that is being visited stands.

    Each `visit_` method reads what it needs of a node before it rewrites the node's children.
    """

    def __init__(self, text: str, file: str, outline: Outline) -> None:
        self._lines, self._file, self._outline = text.split("\n"), file, outline
        self._routine, self._statement = MAIN, (0, "")
        self._outputs: set[str] = set()

    def visit(self, node: Any) -> Any:
        if not isinstance(node, ast.stmt):
            return super().visit(node)
        if not (self._outline.traces(self._routine) or hasattr(node, "body")):
            return node
        body = getattr(node, "body", None)
        last = max(node.lineno, body[0].lineno - 1) if body else node.end_lineno
        lines = (line for line in self._lines[node.lineno - 1 : last] if line.strip()[:1] != "#")
        outer, self._statement = self._statement, (node.lineno, " ".join(" ".join(lines).split()))
        visited = super().visit(node)
        self._statement = outer
        return visited

    def generic_visit(self, node: ast.AST) -> ast.AST:
        kept = {name: vars(node).pop(name) for name in _UNEVALUATED if name in vars(node)}
        super().generic_visit(node)
        vars(node).update(kept)
        return node

    def visit_Module(self, node: ast.Module) -> ast.AST:
        self._outputs = outputs(node)
        return self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> ast.AST:
        compiled = any("jit" in ast.unparse(each) for each in node.decorator_list)
        if compiled and not os.environ.get("NUMBA_DISABLE_JIT"):
            self._outline.untraced.append(
                f"{node.name}, which is compiled: set NUMBA_DISABLE_JIT=1"
            )
            return node
        outer = self._routine, self._outputs
        self._routine, self._outputs = node.name, outputs(node)
        self._outline.subroutines.add(fold(node.name))
        self.generic_visit(node)
        self._routine, self._outputs = outer
        return node

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_While(self, node: ast.While | ast.For) -> ast.AST:
        self.generic_visit(node)
        node.body.insert(0, ast.copy_location(ast.Expr(_call("tick")), node))
        return node

    visit_For = visit_While

    def visit_Return(self, node: ast.Return) -> ast.AST:
        value = node.value
        if value is None or isinstance(value, ast.Tuple) or fold(self._routine) == MAIN:
            return self.generic_visit(node)
        if fold(last_name(value)) != fold(self._routine):
            site = self._assignment(self._routine, value, "result")
            node.value = _call("value", site, self.visit(value))
        return node

    def visit_Assign(self, node: ast.Assign | ast.AnnAssign) -> Any:
        value = node.value
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        if value is None:
            return node
        if isinstance(value, ast.Lambda) and (name := last_name(targets[0])):
            outer, self._routine = self._routine, name
            site = self._assignment(name, value.body, "result")
            value.body, self._routine = _call("value", site, self.visit(value.body)), outer
            return node
        if len(targets) == 1 and isinstance(targets[0], ast.Name):
            how, site = self._recorder_of(targets[0].id, value)
            node.value = _call(how, site, self.visit(value))
            return node
        after = [call for target in targets for call in self._watch(target, value)]
        node.value = self.visit(value)
        return [node, *(ast.copy_location(ast.Expr(call), node) for call in after)]

    visit_AnnAssign = visit_Assign

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        target, sign = node.target, _SIGNS.get(type(node.op), "@").replace("@", "")
        whole = ast.BinOp(target, node.op, node.value)
        step = self._operation(sign, [target, node.value]) if sign else -1
        if isinstance(target, ast.Name):
            name, site = ast.Name(target.id, ast.Load()), self._assignment(target.id, whole)
            updated = _call("update", step, type(node.op).__name__, name, self.visit(node.value))
            return ast.copy_location(ast.Assign([target], _call("value", site, updated)), node)
        self._watch(target, whole, step)
        node.value = _call("hold", step + 2, self.visit(node.value)) if sign else node.value
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        node.value = self.visit(node.value)  # the arithmetic of an index is of no interest
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        sign = _SIGNS.get(type(node.op))
        if sign == "modulo" and _is_text(node.left):
            items = node.right.elts if isinstance(node.right, ast.Tuple) else None
            if items is None:
                node.right = self._shown(node.right)
            else:
                items[:] = map(self._shown, items)
            return node
        if not sign or _is_text(node.left) or not self._outline.traces(self._routine):
            return self.generic_visit(node)
        operands = [node.left, node.right]
        site = self._total("matmul", operands) if sign == "@" else self._operation(sign, operands)
        name = "multiply" if sign == "@" else "operate"
        call = _call(name, site, type(node.op).__name__, *map(self.visit, operands))
        return ast.copy_location(call, node)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        if not isinstance(node.op, ast.USub) or isinstance(node.operand, ast.Constant):
            return self.generic_visit(node)
        site = self._operation("neg", [node.operand])
        node.operand = _call("hold", site + 1, self.visit(node.operand))
        return _call("applied", site, 1, node)

    def visit_FormattedValue(self, node: ast.FormattedValue) -> ast.AST:
        node.value = self._shown(node.value)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name, owner = callee(node), getattr(node.func, "value", None)
        owner = (
            owner
            if isinstance(node.func, ast.Attribute) and not is_library(node.func.value)
            else None
        )
        if not self._outline.traces(self._routine) or name == "range":
            return node
        if name in _PRINTERS:
            node.func, node.args = self.visit(node.func), list(map(self._shown, node.args))
            return node
        spread = any(isinstance(each, ast.Starred) for each in node.args)
        alone = len(node.args) == 1 and not (spread or node.keywords)
        if name == "append" and owner and alone and last_name(owner):
            site = self._assignment(last_name(owner), node.args[0])
            return _call("append", site, self.visit(owner), self.visit(node.args[0]))
        filled = owner or (node.args[0] if node.args and name != "sort" else None)
        if name in _FILLERS and isinstance(filled, ast.Name):
            site = self._assignment(filled.id, node)
            return _call("filled", site, self.generic_visit(node), ast.Name(filled.id, ast.Load()))
        if name in INERT or spread:
            return self.generic_visit(node)
        return self._computed(node, name, owner)

    def _computed(self, node: ast.Call, name: str, owner: ast.expr | None) -> ast.AST:
        """A call that may make new numbers. It may also store them, as `out=` does."""
        function = name if name in ("max", "min") and len(node.args) == 2 else ELEMENTARY.get(name)
        function = None if owner and not node.args else function
        count = 1 + (function in BINARY)
        outs = [each.value for each in node.keywords if each.arg == "out"]
        if function and last_name(getattr(node.func, "value", node)) in ("np", "numpy"):
            outs += node.args[count:]
        out = last_name(_sole(outs[0])) if outs else ""
        stored = self._assignment(out, node) if out else None
        if function and len(node.args) - count in (0, len(outs)):
            given, site, how = (
                node.args[:count],
                self._operation(function, node.args[:count]),
                "applied",
            )
            owner = None
        else:
            lazy = any(isinstance(each, ast.GeneratorExp) for each in node.args)
            given, how = node.args, "totalled" if lazy else "called"
            site = self._total(TOTALS.get(name, name), [*given, *filter(None, [owner])])
        self.generic_visit(node)
        hold = "hold_copy" if outs else "hold"
        for number, argument in enumerate(node.args[: len(given)], 1):
            if isinstance(argument, ast.GeneratorExp):
                argument.elt = _call("term", site + number, argument.elt)
            else:
                node.args[number - 1] = _call(hold, site + number, argument)
        if owner and isinstance(node.func, ast.Attribute):
            node.func.value = _call(hold, site + len(given) + 1, node.func.value)
        result = _call(how, site, len(given) + bool(owner), node)
        return result if stored is None else _call("value", stored, result)

    def _shown(self, item: ast.expr) -> Any:
        if _is_text(item) or not self._outline.traces(self._routine):
            return self.visit(item)
        if isinstance(item, ast.Starred):
            item.value = self._shown(item.value)
            return item
        reads = tuple(sorted(names_read(item) | self._clock("", item)))
        site = self._add(copied_name(item), traits=("written",), reads=reads)
        return _call("show", site, self.visit(item))

    def _watch(self, target: ast.expr, value: ast.expr, step: int = -1) -> list[ast.expr]:
        """Make `target` report what is stored in it. A name needs the calls that are returned."""
        if isinstance(target, ast.Starred):
            return self._watch(target.value, value)
        if isinstance(target, ast.Tuple | ast.List):
            values = getattr(value, "elts", [])
            values = values if len(values) == len(target.elts) else [value] * len(target.elts)
            pairs = zip(target.elts, values, strict=True)
            return [call for pair in pairs for call in self._watch(*pair)]
        if isinstance(target, ast.Name):
            return [_call(*self._recorder_of(target.id, value), ast.Name(target.id, ast.Load()))]
        if isinstance(target, ast.Attribute):
            how, site = self._recorder_of(target.attr, value)
            target.value = _call("member", site, step, self.visit(target.value), how)
        elif isinstance(target, ast.Subscript):
            site, inner, depth = self._assignment(last_name(target) or "item", value), target, 1
            while isinstance(inner.value, ast.Subscript):
                inner, depth = inner.value, depth + 1
            inner.value = _call("element", site, step, self.visit(inner.value), depth)
        return []

    def _recorder_of(self, name: str, value: ast.expr) -> tuple[str, int]:
        site = self._assignment(name, value)
        if name == "_" or callee(value) in ("empty", "empty_like", "ndarray"):
            return "ignore", site
        return "allocation" if "allocation" in self._outline.sites[site].traits else "value", site

    def _assignment(self, name: str, value: ast.expr, *extra: Trait) -> int:
        found = *value_traits(value), *traits(output=fold(name) in self._outputs), *extra
        self._clock(name, value)
        return self._add(name, traits=found, reads=tuple(sorted(names_read(value))))

    def _clock(self, name: str, value: ast.expr) -> set[str]:
        """Note a variable that is given the time. An item that prints it reads the name "clock"."""
        if not asks_the_time(value):
            return set()
        self._outline.clocks.add(f"{fold(self._routine)}.{fold(name or 'clock')}")
        return {"clock"}

    def _operation(self, function: str, operands: list[ast.expr]) -> int:
        """A site whose operands have the numbers that follow its own."""
        first = len(self._outline) + 1
        formula = [function, *(["operand", first + at] for at in range(len(operands)))]
        return self._with_operands(formula, operands)

    def _total(self, how: str, operands: list[ast.expr]) -> int:
        site = len(self._outline)
        numbers = list(range(site + 1, site + 1 + len(operands)))
        return self._with_operands(["total", how, site, numbers], operands)

    def _with_operands(self, formula: Any, operands: list[ast.expr]) -> int:
        site = self._add("", formula=formula)
        for operand in operands:
            self._outline.add_operand(fold(copied_name(operand)))
        return site

    def _add(self, variable: str, **facts: Any) -> int:
        return self._outline.add(
            Site(self._routine, variable, self._file, *self._statement, **facts)
        )
