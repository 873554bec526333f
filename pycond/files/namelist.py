"""Fortran namelists of single numbers: `&NAME … /`, or the VAX's `$NAME … $END`.

What is accepted means what it means to gfortran. More is refused, because Fortran takes R=0,1 as
two values, R=1/10 as R=1 and a repeated name as its last value, all without a word.
"""

import math
import re
import warnings
from collections.abc import Collection, Iterator
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.numerals import TYPOGRAPHY, DecimalMark, decimal_mark, parse_number, split_number
from pycond.files import limits
from pycond.files.text import FilePath, at_line, read_text

# A string is matched so that a slash or a ! inside it ends nothing.
_STRING_OR_COMMENT = re.compile(r"""([=,][ \t]*+)(?:'[^'\n]*+'|"[^"\n]*+")++|[!#].*""")
_START = re.compile(r"(?<![^\s/])[&$](?!end)([a-z]\w*)", re.IGNORECASE)
_END = re.compile(r"/|[&$](?:end\w*|(?!\w))", re.IGNORECASE)
_NAME = re.compile(r"\b([a-z]\w*+)\s*+(\([^()=]*\))?\s*+=", re.IGNORECASE)
_NULL_VALUES = ("", "1*")


class _Group(NamedTuple):
    name: str
    start: int
    end: int
    closed: bool = True


def read_namelist(
    path: FilePath, group: str = "", known: Collection[str] = ()
) -> dict[str, float | int]:
    """Each upper-case name with its number. A name with a null value is left out.

    If the file has a group called `group`, that alone is read. Otherwise the first group of each
    name is, unless it sets none of the `known` names. A warning names what was passed over.
    """
    text = read_text(path, limits.NAMELIST_BYTES).translate(TYPOGRAPHY)
    text = _STRING_OR_COMMENT.sub(lambda match: f"{match[1]}'…'" if match[1] else "", text)
    groups = list(_groups(text, path))
    if not groups:
        raise InputError(f"{path} holds no namelist: expected &{group or 'NAME'} R=0.1, … /")
    found: dict[str, tuple[int, str]] = {}
    for chosen in _chosen(groups, group.upper(), set(map(str.upper, known)), text, path):
        for offset, name, value in _assignments(text, chosen, path):
            if name in found:
                raise _at(path, text, offset, f"{name} is given twice")
            if len(found) == limits.NAMELIST_NAMES:
                raise _at(path, text, offset, f"more than {limits.NAMELIST_NAMES} names")
            found[name] = offset, value
    mark = decimal_mark(value for _, value in found.values())
    numbers = {}
    for name, (offset, value) in found.items():
        try:
            numbers[name] = _number(value, mark)
        except InputError as error:
            raise _at(path, text, offset, f"{name}: {error}") from None
    return numbers


def _at(path: FilePath, text: str, offset: int, cause: str) -> InputError:
    return at_line(path, text.count("\n", 0, offset) + 1, cause)


def _groups(text: str, path: FilePath) -> Iterator[_Group]:
    """Each group, with the place of its body. A title or a closing remark is passed over."""
    if not _START.search(text):
        if _NAME.search(text):
            yield _Group("", 0, len(text))
        return
    position = 0
    while True:
        start = _START.search(text, position)
        if stray := _NAME.search(text, position, start.start() if start else len(text)):
            cause = f"{stray[1].upper()} is outside the group: move it in, or put ! before it"
            raise _at(path, text, stray.start(), cause)
        if start is None:
            return
        following = _START.search(text, start.end())
        position = following.start() if following else len(text)
        end = _END.search(text, start.end(), position)
        if end and re.match(r"/(\w|[ \t]*[\d.(])", text[end.start() : end.start() + 80]):
            cause = "a slash ends a namelist: write one number, with no fraction or unit"
            raise _at(path, text, end.start(), cause)
        yield _Group(start[1].upper(), start.end(), end.start() if end else position, bool(end))
        position = end.end() if end else position


def _chosen(
    groups: list[_Group], own_name: str, known: set[str], text: str, path: FilePath
) -> list[_Group]:
    """The groups that a Fortran program with one READ for each name would take."""
    sets = {g: {name[1].upper() for name in _NAME.finditer(text, g.start, g.end)} for g in groups}
    wanted = (
        [group for group in groups if group.name == own_name]
        or [group for group in groups if sets[group] & known]
        or [group for group in groups if sets[group] or group.closed]
        or groups
    )
    first: dict[str, _Group] = {}
    for group in wanted:
        first.setdefault(group.name, group)
    unread = next((g for g in groups if sets[g] and first.get(g.name) != g), None)
    if unread:
        read = " and ".join(f"the first &{name}" for name in first)
        doubt = f"this &{unread.name} is not read. As in Fortran, only {read} is"
        warnings.warn(str(_at(path, text, unread.start, doubt)), stacklevel=4)
    return list(first.values())


def _assignments(text: str, group: _Group, path: FilePath) -> Iterator[tuple[int, str, str]]:
    if not group.closed:
        raise _at(path, text, group.start, "the group is not closed by / or $END")
    names = list(_NAME.finditer(text, group.start, group.end))
    starts = [*(name.start() for name in names), group.end]
    if stray := text[group.start : starts[0]].strip(" \t\n\f,;"):
        offset = text.index(stray, group.start)
        raise _at(path, text, offset, f"expected NAME=value, not {stray[:40]!r}")
    for name, stop in zip(names, starts[1:], strict=True):
        if name[2]:
            raise _at(path, text, name.start(), f"{name[1].upper()} is one number, not an array")
        value = text[name.end() : stop].strip().rstrip(" \t\n\f,;")
        if value not in _NULL_VALUES:
            yield name.start(), name[1].upper(), value.removeprefix("1*")


def _number(value: str, mark: DecimalMark | None) -> float | int:
    word = value
    is_comma_number = re.search(r"\d,\d", word) and parse_number(word.replace(",", ".")) is not None
    if is_comma_number and (parts := split_number(word, mark)) and not parts[1]:
        if mark == ".":
            raise InputError(
                f"{value} is a decimal comma or two values, in a file that has decimal points: "
                f"write {value.replace(',', '.')}"
            )
        word = repr(parts[0])
    if len(word) > 100 or (exact := parse_number(word)) is None:
        raise InputError(f"expected one finite number with no unit, not {value[:40]!r}")
    if not math.isfinite(exact):
        raise InputError(f"{value} is too large")
    return int(word) if word.lstrip("+-").isdigit() else float(exact)
