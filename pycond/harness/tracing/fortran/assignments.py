"""Turns one simple statement into the statements that also record what it assigns."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pycond.harness.running.scopes import NAME, Scope, Symbol, designator_end
from pycond.harness.running.source import FortranStatement, closing, split
from pycond.harness.tracing.fortran.expressions import ELEMENTARY, INQUIRIES, Rewriter, parse
from pycond.harness.tracing.guards import Guards
from pycond.harness.tracing.sites import Outline, Site, Trait, fold, traits
from pycond.harness.tracing.slots import MOST_DIMENSIONS, Mark

_CHOICES = {"max", "min", "abs", "sign"}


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
        if not axes or len(axes) > MOST_DIMENSIONS:
            return [f"CALL pycond_put({site}_4,{self.key})"]
        if all(last is None for _, _, _, last, _ in axes):
            indices = ",".join(f"pycond_index({first})" for _, _, first, _, _ in axes)
            return [f"CALL pycond_at({site}_4,{self.key},{indices})"]
        calls = []
        for number, (array, dimension, first, last, step) in enumerate(axes, 1):
            last = first if last is None else last or f"pycond_ubound({array},{dimension})"
            bounds = first or f"pycond_lbound({array},{dimension})", last, step or "1"
            listed = ",".join(f"pycond_index({bound})" for bound in bounds)
            calls.append(f"CALL pycond_axis({number}_4,{listed})")
        return [*calls, f"CALL pycond_each({site}_4,{self.key})"]


@dataclass(frozen=True)
class StatementTracer:
    """Instruments the parts of one statement. With `plain`, no expression is rewritten."""

    statement: FortranStatement
    scope: Scope
    outline: Outline
    plain: bool

    def assignment(self, start: int, equals: int, guards: Guards) -> list[str] | None:
        """None if it assigns no number."""
        key = self.statement.key
        target, right = Target(self.scope, key[start:equals]), key[equals + 1 :]
        if target.sort == "other" or not right.strip("#"):
            return None
        self.note_subscripts(key[start:])
        text, formula = self._right_side(equals + 1, target)
        site = self.site(
            target, right, *guards.assign(target.name, set(names_in(right)) - ELEMENTARY.keys())
        )
        number = self.outline.add(replace(site, formula=formula))
        unstable = [text for text in target.subscripts if self._may_change(text, target.name)]
        if not unstable:
            return [f"{self.statement.written(start, equals)}={text}", *target.recording(number)]
        held = {subscript: f"pycond_{count}" for count, subscript in enumerate(unstable)}
        steady = "%".join(
            f"{name}({','.join(held.get(each, each) for each in subscripts)})"
            if subscripts
            else name
            for name, subscripts in target.parts
        )
        names = ",".join(f"{name}=>({subscript})" for subscript, name in held.items())
        recording = Target(self.scope, steady).recording(number)
        return [f"ASSOCIATE({names})", f"{steady}={text}", *recording, "END ASSOCIATE"]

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

    def afterwards(self, key: str, *extra: Trait) -> list[str]:
        """Calls that record a variable that some statement other than an assignment has set."""
        target = Target(self.scope, key)
        if designator_end(key) != len(key) or target.sort == "other" or "#" in key:
            return []
        if any(self._may_change(text, target.name) for text in target.subscripts):
            return []
        return target.recording(self.outline.add(self.site(target, "", *extra)))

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
            text = self._rewriter.argument(tree, key[start + 4 : opening]) if tree else ""
            changed |= "pycond_" in text
            written = self.statement.written(at, at + len(argument))
            arguments.append(text if "pycond_" in text else written)
            at += len(argument) + 1
        head = self.statement.written(start, opening + 1)
        return f"{head}{','.join(arguments)})" if changed else None

    def note_subscripts(self, key: str) -> None:
        for found in re.finditer(rf"({NAME})\(", key):
            if self.scope.rank(found[1]):
                inside = key[found.end() : closing(key, found.end() - 1)]
                self.outline.subscripts.update(map(fold, names_in(inside)))

    def site(self, target: Target, right: str, *extra: Trait) -> Site:
        reads = names_in(right)
        called = [name for name in re.findall(rf"({NAME})\(", right) if self._is_function(name)]
        variables = [name for name in reads if name not in ELEMENTARY or name not in called]
        fixed = [(symbol := self.scope.find(name)) and symbol.given for name in variables]
        found = traits(
            constant=right and all(fixed) and target.name not in reads,
            copy=right and designator_end(right) == len(right) and not called,
            opaque=any(name not in ELEMENTARY and name not in INQUIRIES for name in called),
            choice=any(ELEMENTARY.get(name) in _CHOICES or name == "MERGE" for name in called),
            updates=re.search(rf"(?<![\w$]){re.escape(target.key)}(?![\w$])", right),
            whole=set(target.subscripts) <= {":"},
            output=target.name in {*self.scope.printed, *self.scope.dummies, self.scope.result},
            dummy=target.name in self.scope.dummies,
            result=target.name == self.scope.result,
        )
        spelt = re.search(rf"(?i)(?<![\w$]){re.escape(target.name)}(?![\w$])", self.statement.code)
        return Site(
            self.scope.routine,
            spelt[0] if spelt else target.name,
            self.statement.file,
            self.statement.line,
            self.statement.shown,
            (*found, *extra),
            tuple(sorted({fold(name) for name in variables})),
        )

    def _is_function(self, name: str) -> bool:
        return not (self.scope.rank(name) or self.scope.rank(name, component=True))

    def _may_change(self, subscript: str, assigned: str) -> bool:
        """Whether a subscript could give another answer, or have an effect, if it is repeated."""
        called = set(re.findall(rf"({NAME})\(", subscript)) - ELEMENTARY.keys() - INQUIRIES
        return len(split(subscript, ":")) == 1 and (
            bool(re.search(rf"(?<![\w$]){re.escape(assigned)}\(", subscript))
            or any(map(self._is_function, called))
        )

    def _right_side(self, start: int, target: Target) -> tuple[str, Any]:
        right, written = self.statement.key[start:], self.statement.written(start)
        if target.sort != "real" or not names_in(right):
            return written, None
        if re.fullmatch(NAME, right) and self.scope.rank(right):
            return written, [
                "same"
            ]  # an array that is reallocated must keep the bounds of this one
        tree = self._tree(right)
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
        return Rewriter(self.scope, self.outline, self._hidden)

    def _hidden(self, formula: Any, callee: str = "") -> int:
        place = self.statement.file, self.statement.line, self.statement.shown
        return self.outline.add(
            Site(self.scope.routine, "", *place, callee=fold(callee), formula=formula)
        )
