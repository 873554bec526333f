"""Writes the recording copy of a Fortran file, a routine at a time."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from pycond.harness.running.scopes import NAME, Placed, Scope, equals_sign
from pycond.harness.running.source import (
    Form,
    FortranStatement,
    closing,
    split,
    write_statement,
)
from pycond.harness.tracing.fortran.assignments import StatementTracer, names_in
from pycond.harness.tracing.guards import Guards
from pycond.harness.tracing.sites import Name, Outline, fold
from pycond.harness.tracing.slots import Mark

# How far to hold back at a line that the compiler has refused.
PLAIN, UNTRACED = 1, 2
Setbacks = Mapping[tuple[str, int], int]

_CONSTRUCT = rf"(?:{NAME}:(?!:))?"
_LOOP = re.compile(rf"{_CONSTRUCT}DO(\d*),?(?:({NAME})=(.*,.*)|(?:WHILE|CONCURRENT)\(.*)?")
_BRACKETED = re.compile(rf"{_CONSTRUCT}(IF|ELSEIF|WHERE|FORALL|SELECT(?:CASE|TYPE|RANK))\(")
_STOP = re.compile(r"(ERROR)?STOP|CALL(EXIT|ABORT)(\(|$)")
_IMPORT = (
    "USE pycond_runtime,ONLY:pycond_put,pycond_at,pycond_each,pycond_pass,pycond_keep,"
    "pycond_index,pycond_axis,pycond_mark,pycond_first,pycond_lbound=>LBOUND,pycond_ubound=>UBOUND"
)


def place_of(statement: FortranStatement) -> tuple[str, int]:
    """As the compiler will name it, without its folder, which compilers spell as they like."""
    return re.split(r"[/\\]", statement.file)[-1], statement.line


def instrument(placed: Sequence[Placed], form: Form, outline: Outline, setbacks: Setbacks) -> str:
    """The text of the copy. Its sites are added to `outline`."""
    for statement, scope, _ in placed:
        if setbacks.get(place_of(statement), 0) >= UNTRACED:
            outline.untraced.append(f"{statement.file}:{statement.line}, in {scope.routine}")
    text: list[str] = []
    declared: dict[int, int] = {}
    for scope, group in groupby(placed, lambda item: item.scope):
        items = list(group)
        if scope.kind == "SUBROUTINE":
            outline.subroutines.add(fold(scope.name))
        elif scope.kind == "PROGRAM":
            outline.program = fold(scope.name)
        runs = any(item.role in ("executable", "function") for item in items)
        if runs:
            lines = _RoutineTracer(scope, items, outline, setbacks, declared).lines()
        else:
            lines = ((item.statement, item.statement.label, item.statement.code) for item in items)
        text += [write_statement(*line, form) for line in lines]
    return "".join(text)


class _RoutineTracer:
    def __init__(
        self,
        scope: Scope,
        items: Sequence[Placed],
        outline: Outline,
        setbacks: Setbacks,
        declared: dict[int, int],
    ) -> None:
        self._scope, self._items, self._outline = scope, items, outline
        self._setbacks, self._declared = setbacks, declared
        self._guards = Guards()  # keyed by the label that ends them, or by a block's depth
        self._depth = 0
        self._masks: list[str] = []  # the header of each open WHERE or FORALL
        self._deferred: list[tuple[FortranStatement, str]] = []
        self._labelled = {i.statement.label: i.statement for i in items if i.statement.label}
        self._new_ends: dict[int, int] = {}

    def lines(self) -> Iterator[tuple[FortranStatement, int | None, str]]:
        first = self._items[0]
        if first.role != "header":
            yield first.statement, None, _IMPORT
        traced, started = self._outline.traces(self._scope.routine), False
        for statement, _, role in self._items:
            label, codes = statement.label, None
            self._guards.close(("jump", label))
            if self._setbacks.get(place_of(statement), 0) >= UNTRACED and role != "header":
                pass
            elif role == "header":
                codes = [statement.code, _IMPORT]
            elif role == "function":
                function = self._tracer(statement).function(equals_sign(statement.key) or 0)
                codes = [function] if function else None
            elif role == "executable" and traced:
                if not started:
                    yield from self._given(statement)
                started, codes = True, self._executable(statement)
            elif role == "executable" and (
                _STOP.match(statement.key) or statement.key.startswith("READ")
            ):
                codes = self._marked(statement)
            for code in codes or [statement.code]:
                yield statement, label, code
                label = None
            self._guards.close(statement.label)
            yield from ((at, None, code) for at, code in self._due())
            if statement.label in self._new_ends:
                yield statement, self._new_ends[statement.label], "CONTINUE"

    def _tracer(self, statement: FortranStatement) -> StatementTracer:
        plain = place_of(statement) in self._setbacks
        return StatementTracer(statement, self._scope, self._outline, plain)

    def _marked(self, statement: FortranStatement) -> list[str] | None:
        """Even an untraced routine says that it stops on purpose, or waits for input."""
        if equals_sign(statement.key) or statement.label:
            return None
        mark = Mark.READING if statement.key.startswith("READ") else Mark.STOPPING
        return [self._tracer(statement).mark(mark), statement.code]

    def _given(self, first: FortranStatement) -> Iterator[tuple[FortranStatement, None, str]]:
        """Record the declared values that the routine uses."""
        used = (item.statement.key for item in self._items if item.role != "declaration")
        for name in dict.fromkeys(name for key in used for name in names_in(key)):
            symbol = self._scope.find(name)
            if symbol and symbol.given and place_of(symbol.given) not in self._setbacks:
                codes = self._tracer(first).declared(symbol, name, self._declared)
                yield from ((symbol.given, None, code) for code in codes)

    def _due(self) -> list[tuple[FortranStatement, str]]:
        """What a WHERE or FORALL assigned, once it is over: no call may stand inside one."""
        if self._masks:
            return []
        due, self._deferred = self._deferred, []
        return due

    def _executable(self, statement: FortranStatement) -> list[str] | None:
        key = statement.key
        if equals_sign(key) is not None:
            return self._simple(statement, 0)
        if loop := _LOOP.fullmatch(key):
            return self._loop(statement, loop)
        if key.startswith(("ENDIF", "ENDSELECT", "ENDDO")):
            self._guards.close(("block", self._depth))
            self._depth -= 1
        elif key.startswith(("ENDWHERE", "ENDFORALL")):
            del self._masks[-1:]
        elif found := _BRACKETED.match(key):
            return self._bracketed(statement, found[1], found.end())
        elif key.startswith(("ELSE", "CASE")) and not key.startswith("ELSEWHERE"):
            self._guards.open(("block", self._depth))
        return self._simple(statement, 0)

    def _bracketed(self, statement: FortranStatement, word: str, start: int) -> list[str] | None:
        key = statement.key
        end = closing(key, start - 1)
        condition, rest = key[start:end], key[end + 1 :]
        tested = names_in(condition)
        self._tracer(statement).note_subscripts(condition)
        if word in ("WHERE", "FORALL"):
            self._masks.append(condition if word == "FORALL" else "")
            if rest:
                self._simple(statement, end + 1)
                self._masks.pop()
        elif word != "IF" or rest == "THEN":
            self._depth += word != "ELSEIF"
            self._guards.open(("block", self._depth), tested)
        elif jump := re.fullmatch(r"GOTO(\d+)|(\d+),(\d+),(\d+)", rest):
            for label in (int(digits) for digits in jump.groups() if digits):
                if label in self._labelled and self._labelled[label].line > statement.line:
                    self._guards.open(("jump", label), tested)
        else:
            self._guards.open("statement", tested)
            codes = self._simple(statement, end + 1)
            self._guards.close("statement")
            return codes and [f"{statement.written(0, end + 1)} THEN", *codes, "END IF"]
        return None

    def _loop(self, statement: FortranStatement, loop: re.Match[str]) -> list[str] | None:
        if loop[2]:
            self._outline.loops.add(Name(fold(self._scope.routine), fold(loop[2])))
            self._outline.subscripts.update(map(fold, [loop[2], *names_in(loop[3])]))
        end = self._labelled.get(int(loop[1] or 0))
        block = end is None or end.key.startswith("ENDDO")
        self._depth += block
        self._guards.open_loop(("block", self._depth) if block else int(loop[1]))
        if end is None or end.label is None or re.match(r"CONTINUE$|ENDDO", end.key):
            return None
        # The last statement will grow into several, so the loop gets a CONTINUE to end on.
        taken = {*self._labelled, *self._new_ends.values()}
        free = next(label for label in range(99999, 0, -1) if label not in taken)
        label = self._new_ends.setdefault(end.label, free)
        return [f"{statement.written(0, loop.start(1))} {label} {statement.written(loop.end(1))}"]

    def _simple(self, statement: FortranStatement, start: int) -> list[str] | None:
        key, tracer = statement.key, self._tracer(statement)
        if (equals := equals_sign(key, start)) is not None:
            if not self._masks:
                return tracer.assignment(start, equals, self._guards)
            loops = [",".join(p for p in split(mask) if ":" in p) for mask in self._masks if mask]
            calls = tracer.afterwards(key[start:equals], "choice", "guarded")
            calls = [*(f"DO CONCURRENT({x})" for x in loops), *calls, *["END DO"] * len(loops)]
            if not tracer.plain:
                self._deferred += [(statement, call) for call in calls]
        elif _STOP.match(key, start):
            return [tracer.mark(Mark.STOPPING), statement.written(start)]
        elif key.startswith("CALL", start):
            return [call] if (call := tracer.call(start)) else None
        elif key.startswith("READ", start) and not tracer.plain:
            return [tracer.mark(Mark.READING), statement.written(start), *_read(tracer, start + 4)]
        return None


def _read(tracer: StatementTracer, start: int) -> list[str]:
    """Calls that record the items of a READ statement."""
    key = tracer.statement.key
    if key[start : start + 1] != "(":
        return _items(tracer, split(key[start:])[1:])
    end = closing(key, start)
    calls = _items(tracer, split(key[end + 1 :].removeprefix(",")))
    status = re.search(rf"IOSTAT=({NAME})[,)]", key[start : end + 1])
    return [f"IF({status[1]}==0)THEN", *calls, "END IF"] if status else calls


def _items(tracer: StatementTracer, items: list[str]) -> list[str]:
    """Implied loops are left out, since running them again would change their variables."""
    return [call for item in items if item for call in tracer.afterwards(item, "given")]
