"""Makes a recording copy of a Python twin. The twin itself has no tracing code."""

import ast
import builtins
import sys
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar

from pycond.harness.tracing.labelled.record import Trace
from pycond.harness.tracing.labelled.sources import Source, labelled_assignments, python_sources

T = TypeVar("T")
Recorder = Callable[[str, int, int, int, Any], Any]

_RECORDER = "_record_"
_INDEX_NAMES = ("i", "j", "k")


class Twin:
    """The modules of one package, each assignment labelled `# @name`."""

    def __init__(self, package: str, edited: Mapping[str, str] | None = None) -> None:
        """`edited` replaces the text of some modules, by name."""
        self.package = package
        self._edited = edited or {}
        self._folder = Path(import_module(package).__path__[0])

    @cached_property
    def texts(self) -> dict[str, str]:
        """The source of each module, by name."""
        paths = sorted(self._folder.glob("[!_]*.py"))
        return {
            f"{self.package}.{path.stem}": path.read_text(encoding="utf-8") for path in paths
        } | dict(self._edited)

    @cached_property
    def sources(self) -> dict[str, Source]:
        """Every labelled statement, by label."""
        return {
            label: source
            for name, text in self.texts.items()
            for label, source in python_sources(text, name.replace(".", "/") + ".py").items()
        }

    def capture(
        self,
        module: str,
        call: Callable[[ModuleType], T],
        arithmetic: str,
        as_double: Callable[[Any], float] = float,
        store: Callable[[Any], Any] = lambda value: value,
    ) -> tuple[T, Trace]:
        """Run `call` on a recording copy of `module`, and return what was recorded.

        Each value passes through `store`, for an arithmetic that rounds on assignment.
        """
        records = []

        def record(label: str, i: int, j: int, k: int, value: Any) -> Any:
            value = store(value)
            records.append((label, i, j, k, as_double(value)))
            return value

        answer = call(self.recording(module, record))
        return answer, Trace.of(records, arithmetic)

    def recording(self, module: str, recorder: Recorder) -> ModuleType:
        """A private copy of `module` that passes each labelled value through `recorder`.

        The assignment stores what the recorder returns. Modules of the package that it imports
        are copied too, unless they only define things and import none that has labels.
        """
        copies: dict[str, ModuleType] = {}

        def load(name: str) -> ModuleType:
            if name not in copies:
                copy = copies[name] = ModuleType(name)
                vars(copy).update({_RECORDER: recorder, "__builtins__": own_builtins})
                import_module(name)  # dataclasses look their module up in sys.modules
                exec(_instrumented(self.texts[name], name), vars(copy))
            return copies[name]

        def own_import(name: str, *rest: Any, **options: Any) -> ModuleType:
            if self._records(name):
                return load(name)
            return builtins.__import__(name, *rest, **options)

        own_builtins = vars(builtins) | {"__import__": own_import}
        return load(f"{self.package}.{module}")

    def _records(self, name: str) -> bool:
        return name in self.texts and (
            "# @" in self.texts[name] or any(map(self._records, _imports(self.texts[name])))
        )


@cache
def _imports(text: str) -> list[str]:
    nodes = ast.parse(text).body
    return [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]


@cache
def _instrumented(text: str, name: str) -> CodeType:
    tree = ast.parse(text)
    _wrap_values(tree, {node: label for label, node in labelled_assignments(tree, text)}, set())
    return compile(ast.fix_missing_locations(tree), sys.modules[name].__file__ or name, "exec")


def _wrap_values(node: ast.AST, labels: dict[ast.Assign, str], in_scope: set[str]) -> None:
    if isinstance(node, ast.FunctionDef):
        in_scope = {argument.arg for argument in (*node.args.args, *node.args.kwonlyargs)}
    elif isinstance(node, ast.For) and isinstance(node.target, ast.Name):
        in_scope = in_scope | {node.target.id}
    elif isinstance(node, ast.Assign) and node in labels:
        indices = [
            ast.Name(index, ast.Load()) if index in in_scope else ast.Constant(0)
            for index in _INDEX_NAMES
        ]
        arguments: list[ast.expr] = [ast.Constant(labels[node]), *indices, node.value]
        node.value = ast.Call(ast.Name(_RECORDER, ast.Load()), arguments, [])
        return
    for child in ast.iter_child_nodes(node):
        _wrap_values(child, labels, in_scope)
