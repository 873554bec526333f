"""Case files: TOML as people type it, or the inputs of a saved result."""

import os
import re
import tomllib
from collections.abc import Iterable
from typing import Any

from pycond.core.errors import InputError
from pycond.core.keys import key_and_unit, squeezed
from pycond.files import limits
from pycond.files.json_text import parse_object
from pycond.files.results import checked_result
from pycond.files.text import FilePath, at_line, read_lines, read_text, reading
from pycond.files.typed_toml import standard_toml

_CAUSES = {
    "Cannot overwrite a value": "this key is given twice",
    "Expected '=' after a key in a key/value pair": "expected key = value",
    "Invalid statement": "expected key = value, or # before a comment",
    "Expected newline or end of document after a statement": "unexpected text after the value",
    "Invalid value": "expected a value",
}


def read_case(path: FilePath) -> dict[str, Any]:
    """The keys of a case file, `study` among them, ready for `Case.from_mapping`."""
    is_json = str(path).lower().endswith(".json")
    text = read_text(path, limits.TEXT_BYTES if is_json else limits.CASE_BYTES)
    with reading(path):
        if is_json or text.lstrip().startswith("{"):
            keys = parse_object(text, path)
            if "format" in keys:
                keys = checked_result(keys, path)["inputs"]
        else:
            keys = _parse_toml(text, path)
    if not keys:
        raise InputError(f"{path} holds no keys: `pycond example` prints a case to start from")
    return keys


def located(error: InputError, path: FilePath, overrides: Iterable[str] = ()) -> InputError:
    """An error with this case file's name and its key's line, unless that key was overridden."""
    named = re.match(r"(?:(\w+): )*(?:unknown key '(\w+)'|unknown (study))?", str(error))
    if named and named.lastindex and os.path.isfile(path):
        key, table = named[named.lastindex], str(error).partition(":")[0]
        if any(_spells(name, key) or _spells(name, table) for name in overrides):
            return error
        typed = (re.match(r"""\s*["']?([^#="']+)["']?\s*=""", line) for line in read_lines(path))
        lines = [n for n, name in enumerate(typed, 1) if name and _spells(name[1], key)]
        if len(lines) == 1:
            return at_line(path, lines[0], error)
    return InputError(f"{path}: {error}")


def _spells(typed: str, key: str) -> bool:
    return key_and_unit(typed, {squeezed(key): key})[0] is not None


def _parse_toml(text: str, path: FilePath) -> dict[str, Any]:
    try:
        return tomllib.loads(standard_toml(text, path))
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).rpartition(" (at ")
        lines = text.rstrip().split("\n")
        found = re.match(r"line (\d+)", place)
        line = min(int(found[1]), len(lines)) if found else len(lines)
        cause = _CAUSES.get(cause, cause[:1].lower() + cause[1:200])
        raise at_line(path, line, f"{cause}: {lines[line - 1].strip()[:80]!r}") from None
