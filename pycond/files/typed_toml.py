"""Rewrites TOML as people type it into TOML as the standard has it, line for line."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.numerals import TYPOGRAPHY, DecimalMark, decimal_mark, split_number
from pycond.files import limits
from pycond.files.text import FilePath, at_line

_TOKEN = re.compile(
    r"""(?P<string>"{3}(?:[^\\]|\\.|\\\Z)*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z)
                   | "(?:[^"\\\n]|\\[^\n])*+" | '[^'\n]*')
      | (?P<curly>["“”„«][^"“”„«»\\\n]*["“”»] | ['‘’][^'‘’\n]*['‘’])
      | (?P<comment>\#[^\n]*)
      | (?P<heading>(?<![^\n])[ \t]*+[a-zA-Z][\w-]*+[^\n.="'{\#][^\n="'{\#]{1,80}+(?==))
      | (?P<bare>(?:[^][{}=,;\\\#\n"'“”„«‘’] | (?<=\d)[,'’](?=\d))++)
      | (?P<mark>.)""",
    re.VERBOSE | re.DOTALL,
)
_BOOLEANS = {"true": "true", "false": "false", "vrai": "true", "faux": "false"}


class _Token(NamedTuple):
    kind: str
    text: str
    line: int
    within: str  # "key", "value" or "list"
    separators: set[str]  # those of the enclosing list, shared by its tokens


def standard_toml(text: str, path: FilePath) -> str:
    tokens = list(_tokens(text, path))
    mark = decimal_mark(
        token.text.strip("\"'")
        for token in tokens
        if token.within == "value" or (token.within == "list" and not _may_be_several(token))
    )
    pieces = []
    for token in tokens:
        try:
            pieces.append(_rewrite(token, mark))
        except InputError as error:
            raise at_line(path, token.line, error) from None
    return "".join(pieces)


def _tokens(text: str, path: FilePath) -> Iterator[_Token]:
    line, dots, within = 1, 0, "key"
    brackets: list[tuple[str, set[str]]] = []
    for match in _TOKEN.finditer(text):
        kind, piece = str(match.lastgroup), match[0]
        if kind == "curly":
            kind, piece = "string", _quoted(piece[1:-1].strip())
        elif kind == "heading":  # `T sat (°C) = 100`: TOML wants such a key in quotes
            piece = piece.translate(TYPOGRAPHY).strip()
            is_dotted_key = re.fullmatch(r"[\w .-]*\.[\w .-]*", piece)
            kind, piece = "string", piece if is_dotted_key else _quoted(piece)
        elif kind == "bare":
            piece = piece.translate(TYPOGRAPHY).strip()
            dots += piece.count(".") if within == "key" else 0
        elif kind == "mark" and piece in "\"'“”„«‘’":
            raise at_line(path, line, f"the quote {piece} is not closed")
        elif piece == "\\":
            raise at_line(path, line, "a backslash outside quotes")
        elif piece == "=":
            within, dots = "value", 0
        elif piece in "[{" and within != "key":
            within = "list" if piece == "[" else "key"
            brackets.append((within, set()))
        elif piece in "]}" and brackets:
            brackets.pop()
            within = "list" if brackets and brackets[-1][0] == "list" else "value"
        elif piece in ",;" and brackets:
            within = brackets[-1][0]
            brackets[-1][1].add(piece)
            piece = ","
        elif piece == "\n" and not brackets:
            within, dots = "key", 0
        if len(brackets) + dots > limits.NESTING:
            raise at_line(path, line, f"nested more than {limits.NESTING} deep")
        if piece and kind != "comment":
            yield _Token(kind, piece, line, within, brackets[-1][1] if brackets else set())
        line += match[0].count("\n")


def _may_be_several(token: _Token) -> bool:
    """[1,5] has two items, unless semicolons separate that list."""
    is_bare_item = token.kind == "bare" and token.within == "list"
    return is_bare_item and "," in token.text and ";" not in token.separators


def _rewrite(token: _Token, mark: DecimalMark | None) -> str:
    if token.within == "key" or token.kind == "mark":
        return token.text
    if token.kind == "string":
        may_be_thousands = re.match(r"\W?\d+,\d{3}\b", content := token.text[1:-1])
        return _quoted(_settled(content, mark)) if may_be_thousands else token.text
    if not _may_be_several(token):
        return _scalar(token.text, mark)
    items = token.text.split(",")
    could_be_decimal = len(items) == 2 and "." not in token.text
    if could_be_decimal and mark == "," and token.separators:
        return _scalar(token.text, mark)
    could_be_misread = "." not in token.text and (
        mark == "," or (could_be_decimal and token.separators)
    )
    if could_be_misread or not all(map(_is_toml_number, items)):
        raise InputError(
            f"{token.text[:40]} in a list is ambiguous: write decimals with a point, "
            "or separate the items with semicolons"
        )
    return ",".join(_scalar(item, mark) for item in items)


def _scalar(text: str, mark: DecimalMark | None) -> str:
    if _is_toml_number(text):
        return text
    if text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    settled = _settled(text, mark)
    return settled if _is_toml_number(settled) else _quoted(settled)


def _is_toml_number(text: str) -> bool:
    try:
        return len(text) < 100 and type(tomllib.loads(f"x = {text}")["x"]) in (int, float)
    except tomllib.TOMLDecodeError:
        return False


def _settled(text: str, mark: DecimalMark | None) -> str:
    """`text` with its number, if it has one, in a form that needs no context to be read."""
    parts = split_number(text, mark if "," in text else None)
    return text if parts is None else f"{parts[0]!r} {parts[1]}".strip()


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
