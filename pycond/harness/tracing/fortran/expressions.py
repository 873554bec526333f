"""Rewrites an expression so that it records its operands, and describes it as a formula.

With both, every operation of the statement can be worked out afterwards.
"""

import re
from collections.abc import Callable, Collection
from functools import cache, lru_cache
from typing import Any

from pycond.harness.running.scopes import NAME, Scope
from pycond.harness.running.source import split
from pycond.harness.tracing.sites import Outline, fold

# fparser takes a user's array INDEX for the intrinsic, and then counts its arguments.
_DISGUISE = "Q0Q"
_BINARY = {"Level_2_Expr", "Add_Operand", "Mult_Operand"}
_CALLS = {"Part_Ref", "Structure_Constructor", "Function_Reference"}
_SYNONYMS = {
    "abs": "ABS DABS IABS CABS CDABS ZABS",
    "log": "LOG ALOG DLOG CLOG",
    "log10": "LOG10 ALOG10 DLOG10",
    "max": "MAX AMAX1 DMAX1 MAX0",
    "min": "MIN AMIN1 DMIN1 MIN0",
    "mod": "MOD AMOD DMOD",
    "sign": "SIGN DSIGN ISIGN",
    "real": "REAL DBLE FLOAT DFLOAT SNGL DREAL",
    "imag": "AIMAG DIMAG",
    "conjg": "CONJG DCONJG",
    "cmplx": "CMPLX DCMPLX",
    "int": "INT IFIX IDINT",
    "nint": "NINT IDNINT",
    "aint": "AINT DINT",
    **{name.lower(): f"{name} D{name} C{name} CD{name}" for name in ("SQRT", "EXP", "SIN", "COS")},
    **{
        name.lower(): f"{name} D{name}"
        for name in "TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH DIM ERF ERFC GAMMA".split()  # noqa: SIM905
    },
    **{name.lower(): name for name in ("HYPOT", "MODULO", "FLOOR", "CEILING")},
}
ELEMENTARY = {spelling: name for name, all_ in _SYNONYMS.items() for spelling in all_.split()}
INQUIRIES = {"SIZE", "LBOUND", "UBOUND", "EPSILON", "HUGE", "TINY", "KIND", "LEN", "SHAPE"}
TOTALS = {"SUM", "NORM2", "DOT_PRODUCT", "MATMUL", "PRODUCT", "MAXVAL", "MINVAL"}
_CONVERSIONS = {"real": 1, "int": 1, "nint": 1, "aint": 1, "floor": 1, "ceiling": 1, "cmplx": 2}


@cache
def _parser() -> Callable[[str], Any]:
    from fparser.two import Fortran2003
    from fparser.two.parser import ParserFactory

    ParserFactory().create(std="f2008")
    parse: Callable[[str], Any] = Fortran2003.Expr
    return parse


@lru_cache(maxsize=4096)
def parse(text: str) -> Any:
    """The syntax tree of an expression that holds no text constant, or None."""
    from fparser.two.utils import FparserException

    try:
        return _parser()(re.sub(rf"(?<![\w$.]){NAME}\(", _DISGUISE + r"\g<0>", text))
    except (FparserException, RecursionError):
        return None


def _text(node: Any) -> str:
    return str(node).replace(_DISGUISE, "")


def _kind(node: Any) -> str:
    return type(node).__name__


def _arguments(call: Any) -> list[Any]:
    listed = call.items[1]
    if listed is None:
        return []
    return list(listed.items) if _kind(listed).endswith("_List") else [listed]


class Rewriter:
    """For one statement. `hidden` makes a site for a formula that no variable holds.

    `own` holds the names of the user's routines, which may be those of intrinsic ones.
    """

    def __init__(
        self, scope: Scope, own: Collection[str], outline: Outline, hidden: Callable[[Any], int]
    ) -> None:
        self._scope, self._own, self._outline, self._hidden = scope, own, outline, hidden
        self._folding = False  # whether a constant expression is being taken apart

    def arithmetic(self, node: Any) -> tuple[str, Any]:
        """The text of a numeric expression with each operand recorded, and its formula."""
        kind = _kind(node)
        if not self._folding and self._is_folded(node):
            self._folding = True
            text, formula = self.arithmetic(node)
            self._folding = False
            return f"pycond_second({text},{_text(node)})", formula
        if kind in _BINARY:
            (left, first), (right, second) = map(self.arithmetic, node.items[::2])
            return f"{left}{node.items[1]}{right}", [node.items[1], first, second]
        if kind == "Level_2_Unary_Expr":
            text, formula = self.arithmetic(node.items[1])
            return node.items[0] + text, ["neg", formula] if node.items[0] == "-" else formula
        if kind == "Parenthesis":
            text, formula = self.arithmetic(node.items[1])
            return f"({text})", formula
        if kind == "Int_Literal_Constant":
            return _text(node), ["literal", int(node.items[0]), False]
        if kind == "Real_Literal_Constant":
            digits = node.items[0].replace("D", "E")
            return _text(node), [
                "literal",
                float(digits),
                digits == node.items[0] and not node.items[1],
            ]
        name = self._intrinsic(node)
        if name and any(map(self._is_optional, _arguments(node))):  # MAX(A, B, C) may lack C
            return self._operand(name, _text(node))
        if name in ELEMENTARY:
            return self._elementary(name, _arguments(node))
        if name in TOTALS:
            return self._total(name, _arguments(node))
        return self._operand(node, self.calls(node))

    def calls(self, node: Any) -> str:
        """The text of any expression, with the arithmetic in its functions' arguments recorded."""
        kind = _kind(node)
        if kind in _CALLS and _kind(node.items[0]) in ("Name", "Type_Name"):
            name = _text(node.items[0])
            if self._scope.rank(name) or name in INQUIRIES:
                return _text(node)
            return f"{name}({','.join(map(self.argument, _arguments(node)))})"
        if kind == "Parenthesis":
            return f"({self.calls(node.items[1])})"
        items: Any = getattr(node, "items", ())
        if len(items) == 3 and isinstance(items[1], str) and kind.endswith(("_Expr", "_Operand")):
            side = self.argument if kind == "Level_4_Expr" else self.calls  # of a comparison
            return f"{side(items[0])} {items[1]} {side(items[2])}"
        return _text(node)

    def argument(self, node: Any) -> str:
        """A computed argument is a value that no variable holds, so it gets a site of its own."""
        inner = node.items[1] if _kind(node) == "Parenthesis" else node
        computed = _kind(inner) in (*_BINARY, "Level_2_Unary_Expr")
        computed |= self._intrinsic(inner) in ELEMENTARY and not any(
            map(self._is_optional, _arguments(inner))
        )
        if not computed or not self.is_real(node):
            return self.calls(node)
        text, formula = self.arithmetic(node)
        return f"pycond_pass({self._hidden(formula)}_4,{text})"

    def is_real(self, node: Any) -> bool:
        sorts = {
            self._scope.sort(name, component=bool(percent))
            for percent, name in re.findall(rf"(%? ?)\b({NAME})(?![\w$]* ?%)", _text(node))
            if name not in ELEMENTARY and name not in INQUIRIES
            for percent in [percent.strip()]
        }
        return ("real" in sorts or "." in _text(node)) and "other" not in sorts

    def _intrinsic(self, node: Any) -> str:
        """The name of the function that is called, unless it is one of the user's own names."""
        name = _text(node.items[0]) if _kind(node) in _CALLS else ""
        symbol = self._scope.find(name)
        declared = symbol and (symbol.rank or "EXTERNAL" in symbol.attributes)
        return "" if declared or name in self._own or name in self._scope.dummies else name

    def _is_folded(self, node: Any) -> bool:
        """The compiler works out an operation on PARAMETERs, more exactly than a run would."""
        if _kind(node) not in _BINARY and self._intrinsic(node) not in ELEMENTARY:
            return False
        names = set(re.findall(rf"(?<![\w$.]){NAME}", _text(node)))
        declared = {*self._own, *self._scope.dummies, *filter(self._scope.find, names)}
        names -= ELEMENTARY.keys() - declared
        symbols = (self._scope.find(name) for name in names)
        return bool(names) and all(s and "PARAMETER" in s.attributes for s in symbols)

    def _is_optional(self, node: Any) -> bool:
        symbol = self._scope.find(_text(node))
        return bool(symbol and "OPTIONAL" in symbol.attributes)

    def _elementary(self, name: str, arguments: list[Any]) -> tuple[str, Any]:
        numbers = [node for node in arguments if not _kind(node).endswith("_Spec")]
        numbers = numbers[: _CONVERSIONS.get(ELEMENTARY[name])]
        parts = [self.arithmetic(node) for node in numbers]
        texts = [text for text, _ in parts] + [_text(node) for node in arguments[len(parts) :]]
        return f"{name}({','.join(texts)})", [ELEMENTARY[name], *(formula for _, formula in parts)]

    def _total(self, name: str, arguments: list[Any]) -> tuple[str, Any]:
        arrays = arguments[: 2 if name in ("DOT_PRODUCT", "MATMUL") else 1]
        parts = [self._operand(node, self.argument(node)) for node in arrays]
        texts = [text for text, _ in parts] + [_text(node) for node in arguments[len(parts) :]]
        text, total = self._operand(name, f"{name}({','.join(texts)})")
        how = name.lower() if len(arrays) == len(arguments) else "partial"
        return text, ["total", how, total[1], [formula[1] for _, formula in parts]]

    def _operand(self, node: Any, text: str) -> tuple[str, Any]:
        name = re.match(NAME, split(_text(node).replace(" ", ""), "%")[-1])
        number = self._outline.add_operand(fold(name[0]) if name else "")
        return f"pycond_pass({number}_4,{text})", ["operand", number]
