"""The project's one number grammar: as programs print numbers, and as people type them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from pycond.core.errors import InputError

DecimalMark = Literal[".", ","]

# Word processors put in dashes, no-break spaces and invisible marks.
TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width ASCII
)

# Possessive quantifiers keep every match linear in the length of the text.
MANTISSA = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
EXPONENT = r"[EeDdQq][-+]?+[0-9]++"
# Fortran also writes and reads an exponent with no letter (1.0-100) or a blank sign (0.1E 03).
NUMBER = re.compile(rf"([-+]?+)({MANTISSA})({EXPONENT}|[-+][0-9]++|[EeDdQq] [0-9]++)?")

_LEADING = re.compile(
    rf"([-+]?)(\d{{1,3}}(?:[ '’]\d{{3}})+(?!\d)(?:[.,]\d*)?|[.,]?\d[\d.,]*)({EXPONENT})?", re.ASCII
)
_GROUPED = {
    group: re.compile(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d*)?")
    for group, mark in (",.", ".,")
}
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def parse_number(text: str) -> Decimal | None:
    """The exact value of `text`, or None unless all of it is one number as a program prints it.

    The Decimal keeps the last printed place. `float()` of it is the nearest double.

    >>> parse_number("1.50D+02"), parse_number("5.6765-3"), parse_number("1,5")
    (Decimal('150'), Decimal('0.0056765'), None)
    """
    match = NUMBER.fullmatch(text)
    if match is None or len(power := (match[3] or "0").lstrip("EeDdQq ")) > 6:
        return None
    return Decimal(f"{match[1]}{match[2]}e{power}")


def without_groups(digits: str) -> str | None:
    """Typed digits with a decimal point and no thousands marks, or None if those are misplaced.

    >>> without_groups("1.234,50"), without_groups("1.2.3")
    ('1234.50', None)
    """
    if digits.count(",") + digits.count(".") > 1:
        group = next((group for group in ",." if _GROUPED[group].fullmatch(digits)), None)
        if group is None:
            return None
        digits = digits.replace(group, "")
    return re.sub("[ '’](?=[0-9]{3}(?![0-9]))", "", digits).replace(",", ".")


def split_number(text: str, mark: DecimalMark | None = None) -> tuple[float, str] | None:
    """The number that `text` starts with and what follows it, or None if there is none.

    "1,234" is refused unless `mark` says that the file has decimal commas, and "1.234" if it does.

    >>> split_number("−2 250,5 kJ/kg")
    (-2250.5, 'kJ/kg')
    """
    text = (text if text.isascii() else text.translate(TYPOGRAPHY)).strip()
    match = _LEADING.match(text)
    if match is None:
        return None
    sign, digits, exponent = match.groups()
    if not exponent and _EITHER_WAY.fullmatch(digits) and ("," in digits) != (mark == ","):
        whole, fraction = re.split("[.,]", digits)
        raise InputError(
            f"{digits} is ambiguous: write {whole}{fraction} for thousands, "
            f"or {whole}{mark or '.'}{fraction} for a decimal"
        )
    if (plain := without_groups(digits)) is None:
        return None
    return float(f"{sign}{plain}e{(exponent or 'e0')[1:]}"), text[match.end() :].strip()


def decimal_mark(values: Iterable[str]) -> DecimalMark | None:
    """The decimal mark shown by those `values` that can be read only one way.

    None if none of them has a mark, and a point if both occur. A pasted 1.25e-5 does not
    outweigh decimal commas.

    >>> decimal_mark(["1,234", "9,81 m/s2", "water"])
    ','
    """
    found: DecimalMark | None = None
    for value in values:
        match = _LEADING.match(value.translate(TYPOGRAPHY).strip())
        if match is None or (_EITHER_WAY.fullmatch(match[2]) and not match[3]):
            continue
        marks = re.findall("[.,]", match[2])
        if marks and marks.count(marks[-1]) == 1:
            if marks[-1] == "." and not match[3]:
                return "."
            found = "," if marks[-1] == "," else found or "."
    return found
