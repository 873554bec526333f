"""Writes the recording copy of a Fortran file, a routine at a time."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from pycond.harness.running.scopes import NAME, Placed, Scope, Sort, equals_sign
from pycond.harness.running.source import Form, FortranStatement, closing, split, write_statement
from pycond.harness.tracing.fortran.assignments import StatementTracer, Target, names_in
from pycond.harness.tracing.fortran.locals import unsaved_locals
from pycond.harness.tracing.sites import Outline, fold
from pycond.harness.tracing.slots import Mark

# How often the compiler has refused a line. After once, its expressions are left as they are.
UNTRACED = 2
Setbacks = Mapping[tuple[str, int], int]

_CONSTRUCT = rf"(?:{NAME}:(?!:))?"
_LOOP = re.compile(rf"{_CONSTRUCT}DO(\d*),?(?:({NAME})=(.*,.*)|(?:WHILE|CONCURRENT)\(.*)?")
_BRACKETED = re.compile(rf"{_CONSTRUCT}(IF|ELSEIF|WHERE|FORALL|SELECT(?:CASE|TYPE|RANK))\(")
_STOP = re.compile(r"(ERROR)?STOP|CALL(EXIT|ABORT)(\(|$)")
_CLOCK = re.compile(
    r"CALL(CPU_TIME|SYSTEM_CLOCK|DATE_AND_TIME|[DEI]?TIME|[FI]?DATE|SECOND)\("
    r"|(?<![\w$])([DE]TIME|SECNDS|(SECOND|TIME8?|M?CLOCK|OMP_GET_WTIME|MPI_WTIME)(?=\(\)))\("
)
_IMPORT = (
    "USE pycond_runtime,ONLY:pycond_put,pycond_at,pycond_each,pycond_pass,pycond_keep,pycond_show,"
    "pycond_index,pycond_axis,pycond_mark,pycond_first,pycond_enter,pycond_second,"
    "pycond_lbound=>LBOUND,pycond_ubound=>UBOUND"
)


@dataclass(frozen=True)
class Copying:
    """What all the routines of a file are instrumented with. Sites are added to `outline`."""

    outline: Outline
    routines: Mapping[str, Sort]  # the program's own, with what each returns
    setbacks: Setbacks
    static: bool  # whether the compiler was told to save or to clear every variable


def place_of(statement: FortranStatement) -> tuple[str, int]:
    """As the compiler will name it, without its folder, which compilers spell as they like."""
    return re.split(r"[/\\]", statement.file)[-1], statement.line


def instrument(placed: Sequence[Placed], form: Form, copying: Copying) -> str:
    """The text of the copy."""
    outline = copying.outline
    for statement, scope, _ in placed:
        if copying.setbacks.get(place_of(statement), 0) >= UNTRACED:
            outline.untraced.append(f"{statement.file}:{statement.line}, in {scope.routine}")
        if clock := _CLOCK.search(statement.key):
            timed = statement.key[clock.end() :] if clock[1] else statement.key.partition("=")[0]
            outline.clocks |= {f"{fold(scope.routine)}.{fold(name)}" for name in names_in(timed)}
        for quote in re.finditer("#+", statement.masked):
            outline.quote(statement.code[quote.start() : quote.end()])
    text: list[str] = []
    declared: dict[int, int] = {}
    for scope, group in groupby(placed, lambda item: item.scope):
        items = list(group)
        if scope.kind == "SUBROUTINE":
            outline.subroutines.add(fold(scope.name))
        elif scope.kind == "PROGRAM":
            outline.program = fold(scope.name)
        if any(item.role in ("executable", "function") for item in items):
            lines = _RoutineTracer(scope, items, copying, declared).lines()
        else:
            lines = ((item.statement, item.statement.label, item.statement.code) for item in items)
        text += [write_statement(*line, form) for line in lines]
    return "".join(text)


class _RoutineTracer:
    """Reads a routine from top to bottom.

    No call may stand inside a WHERE or FORALL, so while `_masks` counts any that are open, the
    calls for what they assign wait in `_deferred`. A loop that ends on a statement that will grow
    gets a CONTINUE to end on, whose label is in `_new_ends`. `declared` numbers the constants of
    the whole file, each of which has one site however many routines use it.
    """

    def __init__(
        self, scope: Scope, items: Sequence[Placed], copying: Copying, declared: dict[int, int]
    ) -> None:
        self._scope, self._items, self._copying, self._declared = scope, items, copying, declared
        self._outline, self._setbacks = copying.outline, copying.setbacks
        self._masks = 0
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
            if role == "executable" and traced and not started:
                yield from self._opening(statement)
                started = True
            if self._setbacks.get(place_of(statement), 0) >= UNTRACED and role != "header":
                pass
            elif role == "header":
                codes = [statement.code, _IMPORT]
            elif role == "function":
                function = self._tracer(statement).function(equals_sign(statement.key) or 0)
                codes = [function] if function else None
            elif role == "executable":
                codes = self._executable(statement) if traced else self._marked(statement)
            for code in codes or [statement.code]:
                yield statement, label, code
                label = None
            if not self._masks:
                yield from ((at, None, code) for at, code in self._deferred)
                self._deferred = []
            if statement.label in self._new_ends:
                yield statement, self._new_ends[statement.label], "CONTINUE"

    def _tracer(self, statement: FortranStatement) -> StatementTracer:
        plain = place_of(statement) in self._setbacks
        routines = self._copying.routines
        return StatementTracer(statement, self._scope, routines, self._outline, plain)

    def _marked(self, statement: FortranStatement) -> list[str] | None:
        """Even an untraced routine says that it stops on purpose, or waits for input."""
        reads = statement.key.startswith("READ")
        if (
            equals_sign(statement.key)
            or statement.label
            or not (reads or _STOP.match(statement.key))
        ):
            return None
        mark = Mark.READING if reads else Mark.STOPPING
        return [self._tracer(statement).mark(mark), statement.code]

    def _opening(self, first: FortranStatement) -> Iterator[tuple[FortranStatement, None, str]]:
        """Record that the routine begins, and the declared values that it uses."""
        held_back = (i.statement for i in self._items if place_of(i.statement) in self._setbacks)
        unrecorded = {name for statement in held_back for name in names_in(statement.key)}
        unsaved = unsaved_locals(self._scope, self._items, unrecorded)
        if unsaved and not self._copying.static and place_of(first) not in self._setbacks:
            yield first, None, self._tracer(first).entry(unsaved)
        used = (item.statement.key for item in self._items if item.role != "declaration")
        for name in dict.fromkeys(name for key in used for name in names_in(key)):
            symbol = self._scope.find(name)
            if symbol and symbol.given and place_of(symbol.given) not in self._setbacks:
                codes = self._tracer(first).declared(symbol, name, self._declared)
                yield from ((symbol.given, None, code) for code in codes)

    def _executable(self, statement: FortranStatement) -> list[str] | None:
        statement = _with_percent_signs(statement, self._scope)
        key = statement.key
        if equals_sign(key) is not None:
            return self._simple(statement, 0)
        if loop := _LOOP.fullmatch(key):
            return self._loop(statement, loop)
        if key.startswith(("ENDWHERE", "ENDFORALL")):
            self._masks -= 1
        elif found := _BRACKETED.match(key):
            return self._bracketed(statement, found[1], found.end())
        return self._simple(statement, 0)

    def _bracketed(self, statement: FortranStatement, word: str, start: int) -> list[str] | None:
        key, tracer = statement.key, self._tracer(statement)
        end = closing(key, start - 1)
        tracer.note_subscripts(key[start:end])
        if word in ("WHERE", "FORALL"):
            self._masks += 1
            if key[end + 1 :]:
                (code,) = self._simple(statement, end + 1) or [statement.written(end + 1)]
                self._masks -= 1
                return [f"{statement.written(0, end + 1)} {code}"]
        elif word in ("IF", "ELSEIF"):
            head, rest = tracer.condition(start, end), key[end + 1 :]
            opens = rest.startswith("THEN") and equals_sign(rest) is None
            if not opens and (codes := self._simple(statement, end + 1)):
                return [f"{head} THEN", *codes, "END IF"]
            return [f"{head} {statement.written(end + 1)}"]
        return None

    def _loop(self, statement: FortranStatement, loop: re.Match[str]) -> list[str] | None:
        if loop[2]:
            self._outline.counters.add(fold(loop[2]))
            self._outline.subscripts.update(map(fold, [loop[2], *names_in(loop[3])]))
        end = self._labelled.get(int(loop[1] or 0))
        if end is None or end.label is None or re.match(r"CONTINUE$|ENDDO", end.key):
            return None
        taken = {*self._labelled, *self._new_ends.values()}
        free = next(label for label in range(99999, 0, -1) if label not in taken)
        label = self._new_ends.setdefault(end.label, free)
        return [f"{statement.written(0, loop.start(1))} {label} {statement.written(loop.end(1))}"]

    def _simple(self, statement: FortranStatement, start: int) -> list[str] | None:
        key, tracer = statement.key, self._tracer(statement)
        if (equals := equals_sign(key, start)) is not None:
            if not self._masks:
                return tracer.assignment(start, equals)
            self._defer(tracer, Target(self._scope, key[start:equals]), key[equals + 1 :])
            return [tracer.masked(start, equals)]
        if _STOP.match(key, start):
            return [tracer.mark(Mark.STOPPING), statement.written(start)]
        if key.startswith("CALL", start):
            return [call] if (call := tracer.call(start)) else None
        if key.startswith("READ", start) and not tracer.plain:
            return [tracer.mark(Mark.READING), statement.written(start), *_read(tracer, start + 4)]
        if items := _first_item(key, start):
            return [f"{statement.written(start, items)} {tracer.output(items, len(key))}"]
        return None

    def _defer(self, tracer: StatementTracer, target: Target, right: str) -> None:
        """Record the whole array afterwards, so that no mask or subscript is worked out again."""
        if tracer.plain or any(subscripts for _, subscripts in target.parts[:-1]):
            where = f"{tracer.statement.file}:{tracer.statement.line}"
            self._outline.untraced.append(f"{where}, in {self._scope.routine}")
        else:
            whole = "%".join(name for name, _ in target.parts)
            self._deferred += [(tracer.statement, call) for call in tracer.afterwards(whole, right)]


def _with_percent_signs(statement: FortranStatement, scope: Scope) -> FortranStatement:
    """A DEC record's P.AREA as P%AREA, which the compilers that know records also take."""
    masked, code = statement.masked, statement.code
    for field in re.finditer(rf"(?<=[\w$)])\.(?=({NAME}))", masked):
        operator = masked[field.end(1) :][:1] == "." and len(field[1]) < 5
        if scope.find(field[1], component=True) and not operator:
            masked, code = (f"{s[: field.start()]}%{s[field.end() :]}" for s in (masked, code))
    if masked == statement.masked:
        return statement
    changed = replace(statement, masked=masked, code=code)
    vars(changed)["shown"] = statement.shown
    return changed


def _first_item(key: str, start: int) -> int | None:
    """Where the list of a PRINT, TYPE or WRITE statement begins, if it has one."""
    if key.startswith("WRITE(", start):
        at = closing(key, start + 5) + 1
        at += key[at : at + 1] == ","
    elif re.match(r"PRINT|TYPE[*\d#]", key[start:]):
        at = start + len(split(key[start:])[0]) + 1
    else:
        return None
    return at if at < len(key) else None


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
    """Implied loops are left out, and so is an element whose subscript is read after it."""
    return [
        call
        for number, item in enumerate(items)
        if item and set(names_in(item)[1:]).isdisjoint(items[number + 1 :])
        for call in tracer.afterwards(item, "", "given")
    ]
