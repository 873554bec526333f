"""Cuts Fortran into statements as a compiler does, and writes statements back.

fparser's own reader is not used: it keeps columns 73 to 80, and knows nothing of Hollerith text.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from pycond.core.errors import InputError

ENCODING = "latin-1"  # one character for each byte, so that any text passes through unchanged

_FREE_WIDTH = 100
_MOST_NESTED_INCLUDES = 20
_MARKER = re.compile(r'#\s*(?:line\s*)?(\d+)(?:\s+"(.*)"|\s*$)')
_TAB_FORM = re.compile(r"([ \d]{0,5})\t([1-9])?")
INCLUDE = re.compile(r"""\s*include\s*(['"])(.+?)\1\s*(!.*)?$""", re.IGNORECASE)
_END_OF_FILE = re.compile(r"(?im)(^[ \t]*|^[ \t\d]*end[ \w]*|(?=\x1a[\x1a\s]*\Z))\x1a+")
_WHOLE_UNIT = re.compile(
    r"(?ims)\A(?:^[c*!][^\n]*\n|[ \t]*(?:![^\n]*)?\n)*+[ \t\w*()]*"
    r"\b(subroutine|function|program|module|block *data)\b.*^[ \t\d]*end\b"
)
_SPECIAL = re.compile(r"""['"!;]|\d\s*[hH]""")
_COUNT = re.compile(r"(?:[(,/=]|^\s*(?:DATA|FORMAT).*[*X])[\s-]*(\d[\d ]*)$", re.IGNORECASE)


class Form(NamedTuple):
    fixed: bool
    width: int | None = 72  # of a fixed-form line; None if it has no end
    debug_lines: bool = False  # whether a line with D in column 1 is code


class _Line(NamedTuple):
    file: str
    number: int
    text: str


@dataclass(frozen=True)
class FortranStatement:
    """One statement, without its label, comments and continuation marks."""

    file: str
    line: int
    label: int | None
    code: str
    masked: str  # the code in upper case, with # for each character of a text constant

    @cached_property
    def key(self) -> str:
        """The masked code without blanks, which fixed form ignores."""
        return "".join(self.masked.split())

    @cached_property
    def _places(self) -> list[int]:
        return [at for at, letter in enumerate(self.masked) if not letter.isspace()]

    def written(self, start: int = 0, end: int | None = None) -> str:
        """`key[start:end]` as the user wrote it."""
        places = self._places[start:end]
        return self.code[places[0] : places[-1] + 1] if places else ""

    def squeezed(self, start: int = 0, end: int | None = None) -> str:
        """`key[start:end]` with its letter case and its text constants."""
        return "".join(self.code[at] for at in self._places[start:end])

    @cached_property
    def shown(self) -> str:
        return " ".join(self.code.encode(ENCODING).decode(errors="replace").split())


def closing(key: str, opening: int) -> int:
    """Where the bracket at `opening` closes, or the end of the text if it never does."""
    depth = 0
    for at in range(opening, len(key)):
        depth += (key[at] in "([") - (key[at] in ")]")
        if not depth:
            return at
    return len(key)


def split(key: str, separator: str = ",") -> list[str]:
    """Split at each separator that stands outside all brackets."""
    parts, depth, start = [], 0, 0
    for at, letter in enumerate(key):
        depth += (letter in "([") - (letter in ")]")
        if letter == separator and not depth:
            parts.append(key[start:at])
            start = at + 1
    return [*parts, key[start:]]


def mended(text: str) -> str:
    """The text without the marks of old systems: NUL padding, CR line ends and a closing ^Z."""
    text = text.removeprefix("\xef\xbb\xbf").replace("\0", "")
    # Where lines end in LF, compilers pass over a stray CR.
    ends_in_cr = len(re.findall(r"(?<![\r\n])\r+(?![\r\n])", text)) > text.count("\n")
    text = re.sub(r"\r\n?", "\n", text) if ends_in_cr else text.replace("\r", "")
    if "\x1a" not in text:
        return text
    # What follows a ^Z is left over from the disk, unless whole files were joined.
    first, *others = _END_OF_FILE.sub("\\1\0", text).split("\0")
    parts = [first, *filter(_WHOLE_UNIT.search, others)]
    return "".join(part.removesuffix("\n") + "\n" for part in parts)


def read_statements(
    text: str, file: str, form: Form, folders: Sequence[Path]
) -> Iterator[FortranStatement]:
    """The statements of a file, with those of the files it includes from `folders`."""
    lines = _lines(text, file, form, folders, 0)
    for first, label, code, masked in _fixed(lines, form) if form.fixed else _free(lines):
        start = 0
        for part in masked.split(";"):
            if part.strip():
                lead = re.match(r"\s*(\d+)\s", part) if start or not form.fixed else None
                skip, label = (lead.end(), int(lead[1])) if lead else (0, label)
                piece = code[start + skip : start + len(part)]
                yield FortranStatement(first.file, first.number, label, piece, part[skip:])
            start, label = start + len(part) + 1, None


def _lines(
    text: str, file: str, form: Form, folders: Sequence[Path], depth: int
) -> Iterator[_Line]:
    number = 0
    for line in mended(text).split("\n"):
        number += 1
        if marker := _MARKER.match(line):
            number = int(marker[1]) - 1
            if marker[2] is not None:
                file = marker[2].encode(ENCODING).decode(errors="replace").replace("\\\\", "\\")
        elif path := _included(line[: form.width] if form.fixed else line, folders):
            if depth > _MOST_NESTED_INCLUDES:
                raise InputError(f"{file}:{number}: {path} includes itself")
            yield from _lines(
                path.read_bytes().decode(ENCODING), str(path), form, folders, depth + 1
            )
        elif not line.startswith("#"):
            yield _Line(file, number, line.replace("\f", " "))


def _included(line: str, folders: Sequence[Path]) -> Path | None:
    found = INCLUDE.match(line)
    paths = (folder / found[2] for folder in folders) if found else ()
    return next((path for path in paths if path.is_file()), None)


class _Joiner:
    """Gathers the lines of a statement, and masks text constants even across lines."""

    def __init__(self) -> None:
        self.code = self.masked = self._quote = ""
        self._hollerith = 0

    def add(self, line: str) -> None:
        at = 0
        while at < len(line):
            if self._hollerith:
                end = min(len(line), at + self._hollerith)
                self._hollerith -= end - at
            elif self._quote:
                end = line.find(self._quote, at) + 1
                end, self._quote = (end, "") if end else (len(line), self._quote)
            else:
                special = _SPECIAL.search(line, at)
                end = special.end() - 1 if special else len(line)
                self._keep(line[at:end])
                if not special or line[end] == "!":
                    return
                at, end = end, end + 1
                if line[at] in "'\"":
                    self._quote = line[at]
                elif line[at] != ";" and (count := _COUNT.search(self.masked)):
                    self._hollerith = int(count[1].replace(" ", ""))
                else:
                    self._keep(line[at])
                    at = end
            self.code += line[at:end]
            self.masked += "#" * (end - at)
            at = end

    def _keep(self, code: str) -> None:
        self.code += code
        self.masked += code.encode(ENCODING).upper().decode(ENCODING)

    def drop_end(self, count: int) -> None:
        self.code, self.masked = self.code[:-count], self.masked[:-count]


def _fixed(lines: Iterator[_Line], form: Form) -> Iterator[tuple[_Line, int | None, str, str]]:
    first, label, joiner = None, None, _Joiner()
    for line in lines:
        text = line.text
        if text[:1] in ("d", "D") and form.debug_lines:
            text = " " + text[1:]
        if tab := _TAB_FORM.match(text):
            text = f"{tab[1]:5}{tab[2] or ' '}{text[tab.end() :]}"
        text = text[: form.width].ljust(form.width or 6)
        if text[0] in "cCdD*" or not text.strip() or (text.lstrip()[0] == "!" and text[5] != "!"):
            continue
        if "!" in text[:5]:
            continue
        if text[0] != "&" and not re.fullmatch(r"[ \d]*", text[:5]):
            raise InputError(f"{line.file}:{line.number}: columns 1 to 5 hold more than a label")
        if text[5] in " 0" and text[0] != "&":
            if first:
                yield first, label, joiner.code, joiner.masked
            digits = text[:5].replace(" ", "")
            first, label, joiner = line, int(digits) if digits else None, _Joiner()
        joiner.add(text[1:] if text[0] == "&" else text[6:])
    if first:
        yield first, label, joiner.code, joiner.masked


def _free(lines: Iterator[_Line]) -> Iterator[tuple[_Line, int | None, str, str]]:
    first, joiner = None, _Joiner()
    for line in lines:
        text = line.text.strip()
        if not text or text[0] == "!":
            continue
        joiner.add(text[1:] if first and text[0] == "&" else " " + text)
        first = first or line
        if joiner.code.rstrip().endswith("&"):
            joiner.drop_end(len(joiner.code) - joiner.code.rindex("&"))
        else:
            yield first, None, joiner.code, joiner.masked
            first, joiner = None, _Joiner()


def line_marker(file: str, line: int) -> str:
    """Tells a compiler where the next line came from."""
    name = file.replace("\\", "/").replace('"', "'").encode(errors="replace")
    return f'# {line} "{name.decode(ENCODING)}"\n'


def write_statement(place: FortranStatement, label: int | None, code: str, form: Form) -> str:
    """Lines of source, each marked so that the compiler's messages name the user's own line."""
    marker = line_marker(place.file, place.line)
    width = (form.width or 72) - 6 if form.fixed else _FREE_WIDTH
    code = code.rstrip() if form.fixed else code.strip()
    pieces = [code[at : at + width] for at in range(0, len(code), width)]
    if form.fixed:
        return f"{marker}{label or '':<6}" + f"\n{marker}     &".join(pieces) + "\n"
    return f"{marker}{label or ''} " + f"&\n{marker}&".join(pieces) + "\n"
