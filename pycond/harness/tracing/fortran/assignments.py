"""Turns one simple statement into the statements that also record what it assigns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pycond.harness.running.scopes import NAME, Scope, Sort, Symbol, designator_end
from pycond.harness.running.source import FortranStatement, closing, split
from pycond.harness.tracing.fortran.expressions import (
    ELEMENTARY,
    INQUIRIES,
    TOTALS,
    Rewriter,
    parse,
)
from pycond.harness.tracing.sites import Outline, Site, Trait, fold, traits
from pycond.harness.tracing.slots import MOST_DIMENSIONS, Mark

_INQUIRY = re.compile(rf"(?<![\w$])({'|'.join(INQUIRIES)})\({NAME}[,)]")


def names_in(key: str) -> list[str]:
    """The names in masked code, without exponents, kinds and operators such as .AND."""
    bare = re.sub(
        r"\.[A-Z]+\.|(?<![\w$])\d+\.?\d*(?:[EDQ][-+]?\d+)?(?:_\w+)?(?![A-Z]+\.)", " ", key
    )
    return re.findall(rf"(?<![\w$])({NAME})", bare)


@dataclass(frozen=True)
class Target:
    """A variable that is assigned, such as `P%U(1:N,J)`."""

    scope: Scope
    key: str

    @cached_property
    def parts(self) -> list[tuple[str, list[str]]]:
        """Each name in it, with its subscripts."""
        pieces = [part.partition("(") for part in split(self.key, "%")]
        return [(name, split(rest[:-1]) if rest else []) for name, _, rest in pieces]

    @property
    def name(self) -> str:
        return self.parts[-1][0]

    @property
    def sort(self) -> str:
        return self.scope.sort(self.name, component=len(self.parts) > 1)

    @property
    def rank(self) -> int:
        return self.scope.rank(self.name, component=len(self.parts) > 1)

    @property
    def subscripts(self) -> list[str]:
        return [subscript for _, subscripts in self.parts for subscript in subscripts]

    @property
    def bounds(self) -> list[str]:
        """Its subscripts, with each range taken apart."""
        return [bound for subscript in self.subscripts for bound in split(subscript, ":") if bound]

    @property
    def is_array(self) -> bool:
        sliced = any(len(split(subscript, ":")) > 1 for subscript in self.subscripts)
        return sliced or bool(self.rank and not self.parts[-1][1])

    def recording(self, site: int) -> list[str]:
        """The calls that record its value, or the value of each of its elements."""
        axes = []
        for number, (name, subscripts) in enumerate(self.parts):
            array = "%".join([*split(self.key, "%")[:number], name])
            rank = self.scope.rank(name, component=number > 0)
            for dimension, subscript in enumerate(subscripts or [":"] * rank, 1):
                first, last, step, *_ = [*split(subscript, ":"), None, None]
                axes.append((array, dimension, first, last, step))
        listed = any("[" in each or "(/" in each for each in self.subscripts)  # as in A([J, K], :)
        if not axes or len(axes) > MOST_DIMENSIONS or listed:
            return [f"CALL pycond_put({site}_4,{self.key})"]
        if all(last is None for _, _, _, last, _ in axes):
            indices = ",".join(f"pycond_index({first})" for _, _, first, _, _ in axes)
            return [f"CALL pycond_at({site}_4,{self.key},{indices})"]
        calls = []
        for number, (array, dimension, first, last, step) in enumerate(axes, 1):
            last = first if last is None else last or f"pycond_ubound({array},{dimension})"
            bounds = first or f"pycond_lbound({array},{dimension})", last, step or "1"
            given = ",".join(f"pycond_index({bound})" for bound in bounds)
            calls.append(f"CALL pycond_axis({number}_4,{given})")
        return [*calls, f"CALL pycond_each({site}_4,{self.key})"]


@dataclass(frozen=True)
class StatementTracer:
    """Instruments the parts of one statement. With `plain`, no expression is rewritten."""

    statement: FortranStatement
    scope: Scope
    routines: Mapping[str, Sort]  # the program's own, with what each returns
    outline: Outline
    plain: bool

    def assignment(self, start: int, equals: int) -> list[str] | None:
        """None if it assigns no number."""
        key = self.statement.key
        target, right = Target(self.scope, key[start:equals]), key[equals + 1 :]
        if target.sort == "other" or not right.strip("#"):
            return None
        self.note_subscripts(key[start:])
        text, formula = self._right_side(equals + 1, target)
        number = self.outline.add(replace(self.site(target, right), formula=formula))
        unstable = [text for text in target.bounds if self._may_change(text, target.name)]
        if not unstable:
            return [f"{self.statement.written(start, equals)}={text}", *target.recording(number)]
        held = {subscript: f"pycond_{count}" for count, subscript in enumerate(unstable)}

        def steadied(subscript: str) -> str:
            return ":".join(held.get(bound, bound) for bound in split(subscript, ":"))

        steady = "%".join(
            f"{name}({','.join(map(steadied, subscripts))})" if subscripts else name
            for name, subscripts in target.parts
        )
        names = ",".join(f"{name}=>({subscript})" for subscript, name in held.items())
        recording = Target(self.scope, steady).recording(number)
        return [f"ASSOCIATE({names})", f"{steady}={text}", *recording, "END ASSOCIATE"]

    def masked(self, start: int, equals: int) -> str:
        """An assignment within a WHERE or FORALL, which can record only its operations."""
        tree = self._tree(self.statement.key[equals + 1 :])
        text = self._rewriter.argument(tree) if tree else ""
        right = text if "pycond_" in text else self.statement.written(equals + 1)
        return f"{self.statement.written(start, equals)}={right}"

    def function(self, equals: int) -> str | None:
        """A statement function, which counts as a routine with one variable."""
        key = self.statement.key
        target = Target(self.scope, key[: key.index("(")])
        if target.sort == "other" or not self.outline.traces(target.name):
            return None
        text, formula = self._right_side(equals + 1, target)
        site = self.site(target, key[equals + 1 :], "result")
        number = self.outline.add(replace(site, routine=site.variable, formula=formula))
        return f"{self.statement.written(0, equals)}=pycond_keep({number}_4,{text})"

    def afterwards(self, key: str, right: str, *extra: Trait) -> list[str]:
        """Calls that record a variable that some statement other than an assignment has set."""
        target = Target(self.scope, key)
        if designator_end(key) != len(key) or target.sort == "other" or "#" in key:
            return []
        if any(self._may_change(text, target.name) for text in target.bounds):
            return []
        return target.recording(self.outline.add(self.site(target, right, *extra)))

    def declared(self, symbol: Symbol, name: str, numbers: dict[int, int]) -> list[str]:
        """Calls that record a PARAMETER or DATA value, the first time that they run."""
        target = Target(self.scope, name)
        if symbol.given is None or target.sort == "other":
            return []
        if id(symbol) not in numbers:
            site = replace(self, statement=symbol.given).site(target, "", "given")
            numbers[id(symbol)] = self.outline.add(replace(site, routine=symbol.routine))
        number = numbers[id(symbol)]
        return [f"IF(pycond_first({number}_4))THEN", *target.recording(number), "END IF"]

    def mark(self, mark: Mark) -> str:
        return f"CALL pycond_mark({mark:d}_4,{self._hidden(None)}_4)"

    def call(self, start: int) -> str | None:
        """A CALL whose computed arguments are recorded, or None if it has none."""
        key = self.statement.key
        opening = key.find("(", start)
        if opening < 0 or closing(key, opening) != len(key) - 1:
            return None
        self.note_subscripts(key[opening + 1 : -1])
        arguments, at, changed = [], opening + 1, False
        for argument in split(key[at:-1]):
            computed = designator_end(argument) < len(argument) or argument.startswith(
                tuple(ELEMENTARY)
            )
            tree = self._tree(argument) if computed else None
            text = self._rewriter.argument(tree) if tree else ""
            changed |= "pycond_" in text
            written = self.statement.written(at, at + len(argument))
            arguments.append(text if "pycond_" in text else written)
            at += len(argument) + 1
        head = self.statement.written(start, opening + 1)
        return f"{head}{','.join(arguments)})" if changed else None

    def condition(self, start: int, end: int) -> str:
        """The statement up to `end`, with the arithmetic of the condition at `start` recorded."""
        key = self.statement.key[start:end]
        tree = self._tree(key) if re.search(r"[-+*]|/[^=]|\(", key) else None
        text = self._rewriter.calls(tree) if tree else ""
        if "pycond_" not in text:
            return self.statement.written(0, end + 1)
        return f"{self.statement.written(0, start)}{text})"

    def output(self, start: int, end: int) -> str:
        """The items of a PRINT or WRITE between these places, each recording what it writes."""
        texts = []
        for item in split(self.statement.key[start:end]):
            stop = start + len(item)
            loop = re.fullmatch(rf"\((.+),{NAME}=[^=]+\)", item)
            if loop and closing(item, 0) == len(item) - 1:
                inner = self.output(start + 1, start + loop.end(1))
                texts.append(f"({inner}{self.statement.written(start + loop.end(1), stop)}")
            elif self._builds_name(item):
                texts.append(self.statement.written(start, stop))
            else:
                texts.append(self._item(item) or self.statement.written(start, stop))
            start = stop + 1
        return ",".join(texts)

    def entry(self, unsaved: set[str]) -> str:
        site = self._bare_site(traits=("entry",), reads=tuple(sorted(map(fold, unsaved))))
        return f"CALL pycond_enter({self.outline.add(site)}_4)"

    def _builds_name(self, item: str) -> bool:
        """An integer written to a character variable is part of a file's name or a format."""
        unit = re.search(rf"WRITE\((?:UNIT=)?({NAME}[^,]*),", self.statement.key)
        if not (unit and self._is_text(unit[1])):
            return False
        return "." not in item and "real" not in map(self.scope.sort, names_in(item))

    def _is_text(self, key: str) -> bool:
        return designator_end(key) == len(key) and Target(self.scope, key).sort == "other"

    def _item(self, key: str) -> str:
        if not key or self.plain or "#" in key:
            return ""
        target, variable = Target(self.scope, key), self._is_variable(key)
        called = [name for name in re.findall(rf"({NAME})\(", key) if self._is_function(name)]
        own = (name for name, sort in self.routines.items() if sort != "other")
        sorts = {target.sort} if variable else set(map(self.scope.sort, names_in(key)))
        if "other" in sorts or not (variable or {*ELEMENTARY, *TOTALS, *own}.issuperset(called)):
            return ""
        tree = None if variable else self._tree(key)
        text, formula = self._rewriter.arithmetic(tree) if tree else (key, None)
        site = self.site(target, key) if variable else self._bare_site(reads=self._reads(key))
        site = replace(site, traits=("written",), formula=formula)
        return f"pycond_show({self.outline.add(site)}_4,{text})"

    def note_subscripts(self, key: str) -> None:
        for found in re.finditer(rf"({NAME})\(", key):
            if self.scope.rank(found[1]):
                inside = key[found.end() : closing(key, found.end() - 1)]
                self.outline.subscripts.update(map(fold, names_in(inside)))

    def site(self, target: Target, right: str, *extra: Trait) -> Site:
        found = traits(
            copy=self._is_variable(right),
            output=target.name in {*self.scope.printed, *self.scope.dummies, self.scope.result},
            result=target.name == self.scope.result,
        )
        spelt = re.search(rf"(?i)(?<![\w$]){re.escape(target.name)}(?![\w$])", self.statement.code)
        variable = spelt[0] if spelt else target.name
        return self._bare_site(variable=variable, traits=(*found, *extra), reads=self._reads(right))

    def _bare_site(self, variable: str = "", **facts: Any) -> Site:
        place = self.statement.file, self.statement.line, self.statement.shown
        return Site(self.scope.routine, variable, *place, **facts)

    def _reads(self, key: str) -> tuple[str, ...]:
        key = _INQUIRY.sub("(", key)
        called = {name for name in re.findall(rf"({NAME})\(", key) if self._is_function(name)}
        return tuple(sorted({fold(name) for name in names_in(key) if name not in called}))

    def _is_variable(self, key: str) -> bool:
        if not key or designator_end(key) != len(key):
            return False
        name, subscripts = Target(self.scope, key).parts[-1]
        return not (subscripts and self._is_function(name))

    def _is_function(self, name: str) -> bool:
        return not (self.scope.rank(name) or self.scope.rank(name, component=True))

    def _may_change(self, subscript: str, assigned: str) -> bool:
        """Whether a subscript could give another answer, or have an effect, if it is repeated."""
        called = set(re.findall(rf"({NAME})\(", subscript))
        called -= {*ELEMENTARY, *INQUIRIES} - self.routines.keys()
        itself = re.search(rf"(?<![\w$]){re.escape(assigned)}\b", _INQUIRY.sub("", subscript))
        return bool(itself) or any(map(self._is_function, called))

    def _right_side(self, start: int, target: Target) -> tuple[str, Any]:
        right, written = self.statement.key[start:], self.statement.written(start)
        # A variable is left bare, so that an array that is reallocated gets its bounds.
        tree = None if self._is_variable(right.removeprefix("+")) else self._tree(right)
        if tree and target.sort != "real" and not self._rewriter.is_real(tree):
            return written, None
        try:
            text, formula = self._rewriter.arithmetic(tree) if tree else (written, None)
        except (RecursionError, ValueError):
            return written, None
        if formula and target.is_array:  # each element's value must follow its own operands
            return f"pycond_pass({self._hidden(formula)}_4,{text})", ["same"]
        return text, formula

    def _tree(self, key: str) -> Any:
        return None if self.plain or "#" in key else parse(key)

    @cached_property
    def _rewriter(self) -> Rewriter:
        return Rewriter(self.scope, self.routines, self.outline, self._hidden)

    def _hidden(self, formula: Any) -> int:
        return self.outline.add(self._bare_site(formula=formula))
