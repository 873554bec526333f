"""Names the VAX extensions that today's compilers refuse, each with what replaces it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pycond.harness.running.scopes import equals_sign
from pycond.harness.running.source import FortranStatement, closing

_MOST_PLACES = 3


class _Extension(NamedTuple):
    name: str
    pattern: str  # matches the start of a statement, in upper case and without blanks
    remedy: str
    with_dec: bool = False  # whether gfortran has it under -fdec
    quoted: bool = False  # whether it stands in what reads as a text constant


def _keyword(name: str, remedy: str, *, with_dec: bool = False) -> _Extension:
    pattern = rf"(OPEN|CLOSE|INQUIRE)\((.*,)?({name.replace(', ', '|')})[=,)]"
    # A first item with no = is the unit, whatever it is called.
    return _Extension(f"{name} in OPEN or CLOSE", rf"(?!\w+\(\w+\)$){pattern}", remedy, with_dec)


_IN_FORMAT = r"""(FORMAT|(READ|WRITE)\([^,]*,(FMT=)?'|(PRINT|READ|TYPE)')(?=\()"""
_EXTENSIONS = (
    _Extension("ACCEPT", r"ACCEPT[*\w#]", "write READ in its place"),
    _Extension("TYPE", r"TYPE(\*|\d|#)", "write PRINT in its place", with_dec=True),
    _Extension(
        "ENCODE", r"ENCODE\(", "for ENCODE (n, f, text) write WRITE (text(1:n), f), on a CHARACTER"
    ),
    _Extension(
        "DECODE", r"DECODE\(", "for DECODE (n, f, text) write READ (text(1:n), f), on a CHARACTER"
    ),
    _Extension(
        "<N> in a format",
        r"FORMAT\(.*<.+>",
        "write the format into a CHARACTER variable as the program runs, "
        "or use a large repeat count",
    ),
    _Extension(
        "Q in a format",
        r"FORMAT(?=\().*[(,/]Q[,)/]",
        "READ with ADVANCE='NO' and SIZE=, or use LEN_TRIM",
    ),
    _Extension("DEFINE FILE", r"DEFINEFILE\w", "OPEN the unit with ACCESS='DIRECT' and RECL="),
    _Extension(
        "a record number after an apostrophe",
        r"(READ|WRITE)\(\w+'",
        "for (u'r) write (u, REC=r)",
        quoted=True,
    ),
    _Extension("FIND", r"FIND\(", "remove it, and give REC= in the next READ"),
    _Extension(
        "DELETE, REWRITE or UNLOCK",
        r"(DELETE|REWRITE)\(|UNLOCK(\d|\((UNIT=)?\d)",
        "there are no indexed files, so use ACCESS='DIRECT' and WRITE with REC=",
    ),
    _Extension("VIRTUAL", r"VIRTUAL\w+\(", "write DIMENSION in its place"),
    _Extension("OPTIONS", r"OPTIONS/", "remove it, and give the compiler's own flags in FFLAGS"),
    _Extension("DICTIONARY", r"DICTIONARY#", "write out the record's declarations"),
    _Extension(
        "INCLUDE from a text library, or with /LIST",
        r"INCLUDE'(.*\(.*\)|.*/(NO)?LIST)'",
        "put the text in a file, and give that file's name alone",
        quoted=True,
    ),
    _Extension(
        'an octal constant such as "17', r'[^\'"]*[=(,+*/.-]"[0-7]+[^"]*$', "write INT(O'17')",
        quoted=True,
    ),
    _Extension("a Radix-50 constant", r"(DATA.*[/,]|.*=)\d+R[A-Z]", "use CHARACTER data"),
    _Extension(
        "STRUCTURE or RECORD", r"(STRUCTURE|RECORD)/\w+/", "use a derived TYPE", with_dec=True
    ),
    _Extension("AUTOMATIC or STATIC", r"(AUTOMATIC|STATIC)\w", "use SAVE for STATIC", True),
    _keyword("TYPE", "write STATUS="),
    _keyword("RECORDSIZE", "write RECL=, in bytes"),
    _keyword("DISPOSE, DISP", "give STATUS= in CLOSE"),
    _keyword("READONLY", "write ACTION='READ'", with_dec=True),
    _keyword("CARRIAGECONTROL", "remove it", with_dec=True),
    _keyword("ASSOCIATEVARIABLE", "ask INQUIRE for NEXTREC="),
    _keyword(
        "SHARED, RECORDTYPE, ORGANIZATION, MAXREC, INITIALSIZE, EXTENDSIZE, BLOCKSIZE, "
        "BUFFERCOUNT, NOSPANBLOCKS, DEFAULTFILE, USEROPEN",
        "remove it",
    ),
    _Extension("NAME in OPEN", r"OPEN\((.*,)?NAME=", "write FILE="),
)  # fmt: skip


def vax_advice(statements: Iterable[FortranStatement], *, gnu: bool, dec: bool) -> list[str]:
    """A line for each extension in use. `dec` is whether gfortran was given -fdec."""
    places: dict[_Extension, list[str]] = {}
    for statement in statements:
        for extension in _used(statement):
            if not (extension.with_dec and dec):
                places.setdefault(extension, []).append(f"{statement.file}:{statement.line}")
    lines = []
    for extension, found in places.items():
        more = f" and {len(found) - _MOST_PLACES} more" if len(found) > _MOST_PLACES else ""
        flag = ", or add -fdec to FFLAGS" if gnu and extension.with_dec else ""
        at = ", ".join(found[:_MOST_PLACES])
        lines.append(f"  {extension.name} ({at}{more}): {extension.remedy}{flag}")
    return lines


def _used(statement: FortranStatement) -> Iterator[_Extension]:
    key, start = statement.key, 0
    if key.startswith("IF(") and equals_sign(key) is None:
        start = closing(key, 2) + 1
    written = "".join(statement.squeezed(start).upper().split())
    key = key[start:]
    if inline := re.match(_IN_FORMAT, written):
        key = key if inline[1] == "FORMAT" else f"FORMAT{written[inline.end() :].split(chr(39))[0]}"
    assigns = equals_sign(key) is not None
    for extension in _EXTENSIONS:
        # A variable may be called ACCEPTED or FIND, so only constants count in an assignment.
        if assigns and "constant" not in extension.name:
            continue
        if re.match(extension.pattern, written if extension.quoted else key):
            yield extension
