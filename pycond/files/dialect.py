"""Delimited text: finding its separator and heading, splitting it, and writing it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import NamedTuple

from pycond.core.errors import InputError
from pycond.core.numerals import EXPONENT, MANTISSA, NUMBER, DecimalMark, decimal_mark
from pycond.files.headings import keys_named
from pycond.files.text import FilePath, at_line

__all__ = ["DELIMITERS", "as_text", "csv_text", "decimal_mark", "detect_delimiter", "split_rows"]

# The comma comes last: in a file that has one of the others, it may be the decimal mark.
DELIMITERS = ";\t|,"

_DECLARATION = re.compile(r'\s*"?sep=(.)"?[\s,;]*', re.IGNORECASE)
_SIGNED_NUMBER = re.compile(rf"[-+]{MANTISSA}(?:[eE][-+]?\d+)?|-")
_NUMERIC = re.compile(
    rf"[-+]?[.,]?[0-9][0-9.,'’ ]*+(?:{EXPONENT}|[-+][0-9]{{3}})?\s*|(?i:nan)|\*\*+"
)
# A cell like these shows that the commas are those of list-directed or labelled output.
_PRINTOUT = re.compile(r"=\s*[-+.0-9TF]|^\s*\([-+.0-9 ]|^\s*[0-9]+\*|\.[0-9]++\S*+\s+[-+.0-9]")
# So does a list in brackets, or a label before a number, if no heading names the columns.
_LISTED = re.compile(r'[\[{]\s*(?:[-+."\[0-9]|nan|inf)|[A-Za-z]:? +[-+]?(?:\d*\.\d|\d+ ?[,|] )')
_UNIT = re.compile(r"\([^()]*\)|\[[^][]*\]")


class Dialect(NamedTuple):
    """How a file sets out its values. Lines are counted from 1."""

    delimiter: str = ""  # none in free text
    mark: DecimalMark = "."
    names: tuple[str, ...] = ()
    heading: int = 0  # the line with the names, if there is one
    body: int = 0  # the last line above the rows
    margin: int = 0  # empty columns on the left
    doubts: tuple[str, ...] = ()


def find_delimiter(lines: Sequence[str], known: Collection[str] = ()) -> str | None:
    """The separator that makes the best table of these first lines, if any makes one."""
    declared = _DECLARATION.fullmatch(lines[0]) if lines else None
    options = declared[1] if declared and declared[1] in DELIMITERS + " :" else None
    present = [mark for mark in DELIMITERS if known or any(mark in line for line in lines)]
    evidence = {
        delimiter: find_heading([cells for _, cells in _rows(lines, delimiter)], known)[0]
        for delimiter in options or present + [" "] * bool(known) or ","
    }
    best = max(evidence, key=evidence.__getitem__)
    return best if evidence[best] else None


def detect_delimiter(lines: Sequence[str]) -> str | None:
    """The separator of these first lines, or None. They need hold no numbers."""
    return find_delimiter(lines) or find_delimiter([re.sub(r"\w+", "0", line) for line in lines])


def find_heading(rows: Sequence[Sequence[str]], known: Collection[str]) -> tuple[int, int | None]:
    """How strongly these first rows look like a table (0 if not at all), and its heading's index.

    The heading is the row that names most of the `known` keys. With no keys to go by, most rows
    must have one width, and the heading is the first row of words that is as full as they are.
    """
    if known:
        counts = keys_named(rows, known) or [0]
        return max(counts), counts.index(max(counts))
    data = [cells for cells in rows if len(cells) > 1 and _is_data(cells)]
    width, alike = max(Counter(map(len, data)).items(), key=itemgetter(1), default=(0, 0))
    texts = ("".join(cells).strip() for cells in rows)
    if not alike or 2 * alike < sum(bool(re.match(r"(?!#).*\d", text)) for text in texts):
        return 0, None
    full = max(_filled(cells) for cells in data if len(cells) == width)
    for at, cells in enumerate(rows):
        if _is_data(cells) and (_filled(cells), len(cells)) == (full, width):
            break
        is_words = not any(_NUMERIC.fullmatch(cell) or _PRINTOUT.search(cell) for cell in cells)
        if is_words and _filled(cells) + (cells[:1] == [""]) >= max(full, 2):
            return 1, at
    return 1, None


def find_dialect(lines: Sequence[str], delimited: bool = True) -> Dialect:
    """The dialect of a program's output or a saved table, from its first lines."""
    commas, doubts = _has_decimal_commas(lines)
    is_namelist = any(re.match(r"\s*[&$][A-Za-z]\w*(?:\s|$)", line) for line in lines)
    if commas or is_namelist or not delimited or not (delimiter := find_delimiter(lines)):
        return Dialect(mark="," if commas else ".", doubts=doubts)
    rows = _rows(lines, delimiter)
    at = find_heading([cells for _, cells in rows], ())[1]
    line, heading = (0, []) if at is None else rows[at]
    data = [row for row in rows if row[0] > line and _is_data(row[1])] or [(line + 1, heading)]
    if delimiter == "\t" and any("\t\t" in lines[n - 1] for n, _ in data) and not heading:
        return Dialect()  # tabs that only align
    if not heading and any(_LISTED.search(line) for line in lines if delimiter in line):
        return Dialect()
    numbers = [cell for _, cells in data for cell in cells if _NUMERIC.fullmatch(cell)]
    if not (mark := decimal_mark(numbers)) and any("," in cell for cell in numbers):
        mark, doubts = ",", ("a comma in a number was taken for the decimal mark",)
    filled = [cells for _, cells in [*data, (line, heading)] if _filled(cells)]
    margin = min(next(at for at, cell in enumerate(cells) if cell.strip()) for cells in filled)
    names = [cell.strip().lstrip("# ") for cell in heading[margin:]]
    while names and not names[-1]:
        names.pop()
    return Dialect(delimiter, mark or ".", tuple(names), line, data[0][0] - 1, margin, doubts)


def spaced_names(above: Sequence[str], width: int) -> tuple[tuple[str, ...], int | None]:
    """Names for the columns of a printed row, and which line above it has them.

    The line is None if it could as well be a message, such as NOT CONVERGED over two columns, or
    if it holds a number.
    """
    for at, line in reversed(list(enumerate(above))):
        text = line.strip(" #")
        for names in (_UNIT.sub("", text).split(), re.split(r"\t+|\s{2,}", text)):
            named = all(name[:1] not in "([" and re.search(r"[^\W\d]", name) for name in names)
            if len(names) == width and named and not re.search("=|:$|: ", text):
                phrase = re.fullmatch(r"\s*(?:[^\s\d_(\[]{2,}+ ?)++", line)
                is_result = any(map(NUMBER.fullmatch, _UNIT.sub("", text).split()))
                return tuple(names), None if phrase or is_result else at
    return (), None


def _rows(lines: Sequence[str], delimiter: str) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    with suppress(InputError):  # a wrong separator can leave a quote open
        rows.extend(split_rows(lines, delimiter, ""))
    return rows


def _is_data(cells: Sequence[str]) -> bool:
    return any(map(_NUMERIC.fullmatch, cells)) and not any(map(_PRINTOUT.search, cells))


def _filled(cells: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in cells)


def _has_decimal_commas(lines: Sequence[str]) -> tuple[bool, tuple[str, ...]]:
    """Whether rows are like `1,5  2,25`, and what was doubtful if they are like `1,5` alone."""
    numeric = [line for line in lines if re.match(r"\s*[-+]?[0-9][-+.,0-9EeDdQq\s]*+$", line)]
    rows = [line for line in numeric if re.search(r"\d,\d", line) and "." not in line]
    rows = [row for row in rows if all(map(NUMBER.fullmatch, row.replace(",", ".").split()))]
    if 2 * len(rows) <= sum("," in line or "." in line for line in numeric):
        return False, ()
    if any(len(row.split()) > 1 for row in rows):
        return "\t" not in rows[0], ()
    heading = next((line for line in reversed(lines[: lines.index(rows[0])]) if line.strip()), "")
    if "," in heading or any(re.search(r",0[0-9]|,[0-9]+[EeDdQq]", row) for row in rows):
        return "," not in heading, ()
    if len(heading.split()) == 1:
        return True, (f"{rows[0].strip()} was read as one number, as the heading has one name",)
    return False, (f"{rows[0].strip()} was read as two whole numbers, not as one decimal",)


def split_rows(
    lines: Iterable[str], delimiter: str, path: FilePath
) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line number and its cells, unquoted."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A stray quote would otherwise swallow the rows below it as one cell.
            if reader.line_num > line and any(
                part.count(delimiter) >= max(len(cells) - 1, 1)
                for cell in cells
                for part in cell.split("\n")[1:]
            ):
                raise at_line(path, line, "a quote is not closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        limit = csv.field_size_limit()
        raise at_line(
            path, line, f"a cell of over {limit:,} characters, or an open quote"
        ) from None


def as_text(cell: str) -> str:
    """`cell`, with an apostrophe before it if a spreadsheet would run it as a formula.

    >>> as_text("=A1"), as_text("-3.5"), as_text("run 4")
    ("'=A1", '-3.5', 'run 4')
    """
    start = cell.strip()
    is_number = _SIGNED_NUMBER.fullmatch(start.replace(",", "."))
    is_formula = start.startswith(("=", "+", "-", "@")) and not is_number
    return f"'{cell}" if is_formula else cell


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Plain CSV: commas, decimal points, every digit, None as an empty cell, text kept as text."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return buffer.getvalue()
