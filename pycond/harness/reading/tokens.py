"""What the fields of a short phrase are: numbers, logicals or words.

The patterns read an outline, in which every digit is 1 and every word is "aaa".
"""

import re
from functools import lru_cache
from typing import NamedTuple

from pycond.core.numerals import EXPONENT, MANTISSA, NUMBER, without_groups
from pycond.harness.reading import dates

# The kinds of token. Those up to LOGICAL are values wherever they stand. A GLUED number ends a
# word (STEP100), and a CODE is any other word with digits in it (1.2.3, H2O). A FLAG is a T or F
# that may be a name, a STAMP is a date or a time of day, and a GAP is an empty cell or a lone sign.
# PROSE stands for a line that holds no value.
REAL, WHOLE, FAULT, LOGICAL, GLUED, FLAG, GAP, STAMP, CODE, WORD, SYMBOL, PROSE = range(12)
# The roles of a line. A row holds more values than words. A heading names the columns.
TEXT, ROW, HEADING, COMMENT = range(4)
SEPARATORS = " \t,;:=|()[]{}\"'"
FAULT_MARK, QUOTED_DELIMITER = "\2", "\3"  # stand-ins, in an outline

# With no letter, a minus and a long exponent need a short mantissa: 12.5-100 is two numbers.
_UNSIGNED = (
    rf"(?:(?=1*+\.){MANTISSA}(?:[dq] 11|e[-+]? 11?|\+1{{1,3}}|-1)(?![1.ij])"
    rf"|(?=1?\.){MANTISSA}-111?(?![1.ij])|{MANTISSA}(?:{EXPONENT})?+)"
)
_FIELD = re.compile(
    rf"(?:[{re.escape(SEPARATORS)}]++|\.{{2,}}+|\.(?!1)|(?<=\. )\.(?=1++\.1))*+"  # separators
    rf"((?<![-\w./]){dates.STAMP}"
    rf"|(?:(?<=[=:])|(?<=[=:] ))[-+] ++{_UNSIGNED}(?![\w.])"  # X = - 2.5
    r"|[-+]?1++(?=\.\.)|(?<=a )1++(?=\.$)"  # before dot leaders, or a full stop
    # A unit or the next label may follow a number.
    rf"|[-+]?+{_UNSIGNED}(?:[ij]\b|(?!\.?[a-z_]*+1)|(?=(?:m|aa)1\b|[a-z]++1++\.1))"
    rf"|[-+] ++{_UNSIGNED}[ij]\b"
    rf"|(?!v1)[A-Za-z_]++(?=[-+]?(?=1++\.1){_UNSIGNED}(?![1.]))"  # a name that touches a real
    r"|\.?\w++(?:(?:[./\\^]|\*\*|-(?!1*+\.1))\w++)*+"
    rf"|{FAULT_MARK}++|{dates.DATE_MARK}++"
    rf"|-{{2,}}(?!\.?1)|[<>/!]=|\*++|\+++(?!\.?1)|~++|#++|.|$)"
)
_KINDS = {
    WHOLE: r"(?:[-+] *)?1+[ij]?",
    REAL: rf"(?:[-+] *)?{_UNSIGNED}[ij]?",
    FAULT: f".*{FAULT_MARK}.*",
    FLAG: r"\.?(?:[tf]|TRUE|FALSE)\.?",
    GAP: "[-+]?",
    STAMP: f"{dates.STAMP}|{dates.DATE_MARK}+",
    GLUED: "[A-Za-z_]+-?1{1,15}",
    CODE: ".*1.*",
    WORD: ".*[A-Za-z].*",
    SYMBOL: ".*",
}
_KIND = re.compile("|".join(f"({form})" for form in _KINDS.values()))
_NO_CELL = re.compile(r'(?! *")(?:.*?(?:1j\b|= *[-+.]?1)| *# )')


class Piece(NamedTuple):
    """A token of a phrase."""

    kind: int
    start: int
    wording: int  # how much of its start belongs to the line's wording
    assigned: bool  # it follows = or :
    is_cell: bool
    text: str
    number: str  # as the number grammar writes it

    @property
    def length(self) -> int:
        return len(self.text)


def lower_case(text: bytes) -> bytes:
    """`text` in lower case, with every byte still in its place."""
    folded = text.lower() if text.isascii() else text.decode(errors="replace").lower().encode()
    return folded if len(folded) == len(text) else text.lower()


@lru_cache(maxsize=1 << 14)
def pieces_of(phrase: str, delimiter: str, mark: str, is_field: bool) -> list[Piece]:
    """The tokens of `phrase`, whose first character is the one that came before it.

    `mark` is the decimal mark. `is_field` says that the phrase was cut at a width that was given.
    """
    cell = phrase[1:-1].replace(QUOTED_DELIMITER, delimiter)
    if delimiter and (delimiter in phrase or '"' in cell[:1]) and not _NO_CELL.match(cell):
        text = plain = cell.strip(' \t"')
        if (thousands := re.fullmatch(r"[-+]?1{1,3}([.,])111", text)) and thousands[1] != mark:
            plain = text.replace(thousands[1], "")
        return [_piece(text, without_groups(plain) or text, cell.find(text), False, True)]
    if is_field and NUMBER.fullmatch(text := phrase[1:].strip()):  # its width says 12.5-100 is one
        plain = re.sub("(?<=[1.])(?=[-+])", "e", text)
        return [_piece(text, plain, phrase.find(text, 1) - 1, False, False)]
    fields = _FIELD.finditer(phrase[0] + phrase[1:].rstrip("\n"), 1)
    return [
        _piece(field[1], field[1], field.start(1) - 1, bool(re.search("[=:]", lead)), False)
        for field in fields
        if (lead := phrase[field.start() : field.start(1)]).strip() or field[1]
    ]


def _piece(text: str, plain: str, start: int, assigned: bool, is_cell: bool) -> Piece:
    kind = [*_KINDS][_KIND.fullmatch(plain).lastindex - 1]  # type: ignore[union-attr, operator]
    kind = kind if text or is_cell else SYMBOL
    name = len(text.rstrip("1").removesuffix("-")) * (kind == GLUED)
    number = plain[name:].replace(" ", "").rstrip("ij") * (kind in (REAL, WHOLE, GLUED))
    wording = {WORD: len(text), SYMBOL: min(len(text), 3)}.get(kind, name)  # a rule has any length
    return Piece(kind, start, wording, assigned, is_cell, text, number)
