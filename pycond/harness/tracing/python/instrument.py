"""Compiles a Python module so that each assignment also reports to the recorder."""

import ast
import os
import re
from copy import deepcopy
from types import CodeType
from typing import Any

from pycond.harness.tracing.guards import Guards
from pycond.harness.tracing.python.describe import (
    callee,
    computed_calls,
    last_name,
    names_read,
    outputs,
    value_traits,
)
from pycond.harness.tracing.sites import MAIN, Name, Outline, Site, Trait, fold, traits

RECORDER = "__pycond__"  # a builtin while a trace is being made


def instrumented(text: str, path: str, shown: str, outline: Outline) -> CodeType:
    """The module's code. Its sites are added to `outline`, with `shown` as their file."""
    tree = ast.parse(text, path)
    for node in ast.walk(tree):
        if isinstance(node, ast.Subscript):
            outline.subscripts |= names_read(node.slice)
        elif callee(node) == "range":
            outline.subscripts |= names_read(node)
    tree = _Instrumenter(text, shown, outline).visit(tree)
    return compile(ast.fix_missing_locations(tree), path, "exec", dont_inherit=True)


def _recorder(name: str) -> ast.expr:
    return ast.Attribute(ast.Name(RECORDER, ast.Load()), name, ast.Load())


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(_recorder(name), list(arguments), [])


def _is_plain(node: ast.expr) -> bool:
    """Whether evaluating it again does nothing new."""
    return isinstance(node, ast.Name) or (isinstance(node, ast.Attribute) and _is_plain(node.value))


def _loaded(node: ast.expr) -> ast.expr:
    copy: Any = deepcopy(node)
    copy.ctx = ast.Load()
    return copy  # type: ignore[no-any-return]


class _Instrumenter(ast.NodeTransformer):
    def __init__(self, text: str, file: str, outline: Outline) -> None:
        self._lines, self._file, self._outline = text.split("\n"), file, outline
        self._routine = MAIN
        self._guards = Guards()
        self._keys = 0
        self._outputs: set[str] = set()

    def visit(self, node: ast.AST) -> Any:
        """Also record the arguments that a statement computes for the user's own functions."""
        calls = computed_calls(node) if isinstance(node, ast.stmt) else []
        visited = super().visit(node)
        for call in calls if self._outline.traces(self._routine) else ():
            for number, argument in enumerate(call.args):
                if isinstance(argument, ast.BinOp | ast.UnaryOp):
                    site = Site(self._routine, "", *self._place(node), callee=fold(callee(call)))
                    call.args[number] = _call(
                        "argument", ast.Constant(self._outline.add(site)), argument
                    )
        return visited

    def _place(self, node: Any) -> tuple[str, int, str]:
        last = node.lineno if hasattr(node, "body") else node.end_lineno
        return (
            self._file,
            node.lineno,
            " ".join(" ".join(self._lines[node.lineno - 1 : last]).split()),
        )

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
        outer = self._routine, self._guards, self._outputs
        self._routine, self._guards, self._outputs = node.name, Guards(), outputs(node)
        self.generic_visit(node)
        self._routine, self._guards, self._outputs = outer
        return node

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        # A new name in a class body could become a field or a member of an enumeration.
        node.body = [self.visit(n) if isinstance(n, ast.FunctionDef) else n for n in node.body]
        return node

    def visit_If(self, node: ast.If) -> ast.AST:
        branches, node.body, node.orelse = (node.body, node.orelse), [], []
        for old, new in zip(branches, (node.body, node.orelse), strict=True):
            if "__name__" not in ast.unparse(node.test):
                self._guards.open(node, names_read(node.test))
            block = ast.Module(old, [])
            self.generic_visit(block)
            new += block.body
        self._guards.close(node)
        return node

    def visit_For(self, node: ast.For) -> ast.AST:
        self._outline.loops |= {Name(fold(self._routine), name) for name in names_read(node.target)}
        self._visit_loop(node)
        return node

    def _visit_loop(self, node: ast.For | ast.While) -> None:
        self._guards.open_loop(node)
        self.generic_visit(node)
        self._guards.close(node)

    def visit_While(self, node: ast.While) -> ast.AST:
        self._visit_loop(node)
        node.body.insert(0, ast.copy_location(ast.Expr(_call("tick")), node))
        return node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        value = node.value
        if value is None or isinstance(value, ast.Tuple) or fold(self._routine) == MAIN:
            return node
        if self._outline.traces(self._routine) and fold(last_name(value)) != fold(self._routine):
            extra = traits(result=True, whole=True, opaque=last_name(value))
            node.value = _call("result", self._site(node, self._routine, value, *extra), value)
        return node

    def visit_Assign(self, node: ast.Assign) -> Any:
        if isinstance(node.value, ast.Lambda) and (name := last_name(node.targets[0])):
            if self._outline.traces(name):
                body = node.value.body
                site = self._site(node, name, body, "result", "whole", routine=name)
                node.value.body = _call("result", site, body)
            return node
        return [node, *(s for t in node.targets for s in self._recording(node, t, node.value))]

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        return [node, *self._recording(node, node.target, node.value)] if node.value else node

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        value = ast.BinOp(_loaded(node.target), node.op, node.value)
        return [node, *self._recording(node, node.target, value)]

    def visit_Expr(self, node: ast.Expr) -> Any:
        """`x.append(v)` assigns a last element, and `x.fill(v)` all of them."""
        call: Any = node.value
        if callee(call) not in ("append", "fill") or len(call.args) != 1:
            return node
        owner = getattr(call.func, "value", None)
        if owner is None or not _is_plain(owner) or not self._outline.traces(self._routine):
            return node
        if callee(call) == "fill":
            return [node, *self._recording(node, owner, call.args[0])]
        site = self._site(node, last_name(owner), call.args[0])
        return [
            node,
            ast.copy_location(ast.Expr(_call("item", site, owner, ast.Constant(-1))), node),
        ]

    def _recording(self, node: ast.stmt, target: ast.expr, value: ast.expr) -> list[ast.stmt]:
        """The statements that record `target`, whose subscripts it changes to keep their values."""
        if isinstance(target, ast.Tuple | ast.List):
            values = getattr(value, "elts", [])
            values = values if len(values) == len(target.elts) else [value] * len(target.elts)
            pairs = zip(target.elts, values, strict=True)
            return [each for pair in pairs for each in self._recording(node, *pair)]
        name, base = last_name(target), target
        subscripts: list[ast.Subscript] = []
        while isinstance(base, ast.Subscript):
            subscripts.insert(0, base)
            base = base.value
        if name in ("", "_") or not self._outline.traces(self._routine):
            return []
        if not _is_plain(base):
            return self._member(node, target, value)
        parts = {ast.unparse(part) for part in ast.walk(value) if last_name(part) == name}
        updates = ast.unparse(target) in parts or (
            fold(name) in names_read(value) and not subscripts
        )
        whole = all(re.fullmatch(r"[:., ()]*", ast.unparse(each.slice)) for each in subscripts)
        keys = [self._kept(subscript) for subscript in subscripts]
        site = self._site(
            node,
            name,
            value,
            *traits(whole=whole, updates=updates, output=fold(name) in self._outputs),
        )
        how = "item" if keys else "value"
        if "allocation" in value_traits(value) and not keys:
            if "empty" in callee(value) or callee(value) == "ndarray":
                return []
            how = "allocation"
        return [ast.copy_location(ast.Expr(_call(how, site, _loaded(base), *keys)), node)]

    def _member(self, node: ast.stmt, target: ast.expr, value: ast.expr) -> list[ast.stmt]:
        """`cells[i].t`, which is recorded as a plain variable t."""
        owner = target
        while isinstance(owner, ast.Subscript):
            owner = owner.value
        if not isinstance(owner, ast.Attribute):
            return []
        name = self._new_name()
        holder, owner.value = owner.value, ast.Name(name, ast.Load())
        recording = self._recording(node, target, value)
        owner.value = ast.NamedExpr(ast.Name(name, ast.Store()), holder)
        return recording

    def _new_name(self) -> str:
        self._keys += 1
        return f"_pycond_{self._keys}"

    def _kept(self, subscript: ast.Subscript) -> ast.expr:
        name, key = self._new_name(), subscript.slice
        if any(isinstance(node, ast.Slice) for node in ast.walk(key)):
            key = ast.Subscript(_recorder("key"), key, ast.Load())
        subscript.slice = ast.NamedExpr(ast.Name(name, ast.Store()), key)
        return ast.Name(name, ast.Load())

    def _site(
        self, node: ast.stmt, variable: str, value: ast.expr, *extra: Trait, routine: str = ""
    ) -> ast.expr:
        found = *value_traits(value), *extra, *self._guards.assign(variable, names_read(value))
        reads = tuple(sorted(names_read(value)))
        place = self._place(node)
        site = Site(routine or self._routine, variable, *place, found, reads, fold(callee(value)))
        return ast.Constant(self._outline.add(site))
