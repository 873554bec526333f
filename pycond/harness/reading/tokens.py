"""What one field of a line is: a number, a logical or a word.

The patterns read a line's outline, in which every digit is 1 and every word is "aaa". A large
file has few outlines, so each is read once.
"""

import math
import re
from typing import NamedTuple
from zlib import crc32

import numpy as np

from pycond.core.numerals import EXPONENT, MANTISSA, NUMBER, without_groups

# The kinds of token. Those up to LOGICAL are values wherever they stand. A GLUED number ends a
# word (STEP100), and a CODE is any other word with digits in it (1.2.3, H2O). A FLAG is a T or F
# that may be a name, a STAMP is a date or a time of day, and a GAP is an empty cell or a lone sign.
REAL, WHOLE, FAULT, LOGICAL, GLUED, FLAG, GAP, STAMP, CODE, WORD, SYMBOL = range(11)
FAULT_MARK = "\x02"  # stands in an outline for stars that overflow, NaN and infinity

_KEYWORDS = (b"true", b"false")
_SEPARATORS = " \t,;:=|()[]{}\"'"
_LEAD = rf"(?:[{re.escape(_SEPARATORS)}]++|\.{{2,}}+|\.(?!1))*+"
# With no letter, a minus and a long exponent need a short mantissa: 12.5-100 is two numbers.
_UNSIGNED = (
    rf"(?:(?=1*+\.){MANTISSA}(?:[edq] 11|\+1{{1,3}}|-1)(?![1.ij])"
    rf"|(?=1?\.){MANTISSA}-111?(?![1.ij])|{MANTISSA}(?:{EXPONENT})?+)"
)
_STAMP = (
    r"(?:1111(?:-11-|/11/|\.11\.)11(?:t11:11(?::11)?)?|1?1(?:/[ 1]?1/|-aaa-)(?:1111|11)"
    r"|1?1(?:-11-|\.11\.|aaa)1111|1?1:[ 1]1:[ 1]1|(?<![(\[,])(?:11:11|1:11(?= ?aa\b)))"
    r"(?:(?<=:.1:.1)\.1++)?(?![-/:.]?1)"
)
_PIECE = re.compile(
    r" *+-?1++\.1++(?:[ed][-+]11)?+(?=[ \n])|"  # most pieces, found quickly
    rf" *+[=:] *+[-+] ++{_UNSIGNED}(?![\w.])|{_LEAD}(?:"  # X = - 2.5
    rf"(?<![-\w./]){_STAMP}"
    r"|[-+]?1++(?=\.\.)|(?<=a )1++(?=\.[ \n])"  # before dot leaders, or a full stop
    # A unit or the next label may follow a number.
    rf"|[-+]?+{_UNSIGNED}(?:[ij]\b|(?!\.?[a-z_]*+1)|(?=(?:m|aa)1\b|[a-z]++1++\.1))"
    rf"|[-+] ++{_UNSIGNED}[ij]\b"
    rf"|(?!v1)[A-Za-z_]++(?=[-+]?(?=1++\.1){_UNSIGNED}(?![1.]))"  # a name that touches a real
    r"|\.?\w++(?:(?:[./\\^]|\*\*|-(?!1*+\.1))\w++)*+"
    rf"|{FAULT_MARK}++|-{{2,}}(?!\.?1)|[<>/!]=|\*++|\+++(?!\.?1)|~++|#++|.|\n)"
)
_NUMBER = re.compile(rf"(?:[-+] *)?{_UNSIGNED}[ij]?")
_WORDS = re.compile(
    rf"(?P<k{FAULT}>{FAULT_MARK}+)|(?P<k{FLAG}>\.?(?:[tf]|TRUE|FALSE)\.?)|(?P<k{GAP}>[-+]?)"
    rf"|(?P<k{STAMP}>{_STAMP}|1:11)|(?P<k{GLUED}>[A-Za-z_]+-?1{{1,15}})|(?P<k{CODE}>.*1.*)"
    rf"|(?P<k{WORD}>.*[A-Za-z].*)|(?P<k{SYMBOL}>.*)"
)
pieces_of = _PIECE.findall


class Form(NamedTuple):
    """Where a number's digits stand, and how to scale them."""

    digits: tuple[int, ...]
    exponent: tuple[int, ...]
    decimals: int
    sign: int
    exponent_sign: int


class Piece(NamedTuple):
    """A token with the separators before it."""

    kind: int
    lead: int
    length: int
    assigned: bool  # it follows = or :
    form: Form | None
    value: float  # if the outline alone settles it
    mask: bytes  # 255 over the line's wording, 1 at a value's place, and 0 elsewhere


def outline(text: bytes) -> str:
    """Text in lower case whose digits are all 1, with each run of letters made "aaa"."""
    for keyword in _KEYWORDS:
        text = text.replace(keyword, keyword.upper())
    codes = np.frombuffer(text, np.uint8)
    letter = (codes >= ord("a")) & (codes <= ord("z"))
    in_word = (codes > 127) | (letter & (np.roll(letter, 1) | np.roll(letter, -1)))
    return np.where(in_word, ord("a"), codes).tobytes().decode("ascii")


def word_value(word: bytes) -> float:
    """A double that stands for a word, so that words and numbers fit in one array."""
    return math.pi + crc32(word.translate(None, b" ")) / 2**32


def read_piece(piece: str, cell_mark: str = "") -> Piece:
    """Classify a piece of free text, or a delimited cell whose decimal mark is `cell_mark`."""
    lead = re.match(r'[ \t"]*' if cell_mark else _LEAD, piece).end()  # type: ignore[union-attr]
    token = piece[lead:].rstrip(' \t"\n')
    plain = token
    if cell_mark:
        thousands = re.fullmatch(r"[-+]?1{1,3}([.,])111", token)
        plain = (
            token.replace(thousands[1], "") if thousands and thousands[1] != cell_mark else token
        )
        plain = without_groups(plain) or token
    form, value, mask = None, math.nan, b"\1"
    if _NUMBER.fullmatch(plain):
        form = _form(token, plain.replace(" ", "").rstrip("ij"))
        kind = REAL if "." in plain or form.exponent else WHOLE
    else:
        kind = int(_WORDS.fullmatch(token).lastgroup[1:])  # type: ignore[union-attr, index]
    if kind == GLUED:
        name = token.rstrip("1").removesuffix("-")
        form, mask = _form(token, token[len(name) :]), b"\xff" * len(name) + b"\1"
    elif kind in (FLAG, GAP):
        value = word_value(token.strip(".-")[:1].lower().encode())
    elif kind == WORD:
        mask = bytes(0 if char in "." + _SEPARATORS else 255 for char in token)
    elif kind == SYMBOL:
        mask = b"\xff" * min(len(token), 3)  # a rule is a rule at any length
    if not token and not cell_mark:
        kind = SYMBOL
    mask = (bytes(lead) + mask[: len(token)]).ljust(len(piece) + bool(cell_mark), b"\0")
    return Piece(kind, lead, len(token), bool({*piece[:lead]} & {*"=:"}), form, value, mask)


def _form(token: str, plain: str) -> Form:
    sign, mantissa, exponent = NUMBER.fullmatch(plain).groups("")  # type: ignore[union-attr]
    places, count = tuple(at for at, char in enumerate(token) if char == "1"), mantissa.count("1")
    signs = (-1 if "-" in part else 1 for part in (sign, exponent))
    return Form(places[:count], places[count:], len(mantissa.partition(".")[2]), *signs)
