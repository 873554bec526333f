"""JSON with no repeated key and bounded nesting, and errors that name the line."""

import json
from typing import Any

from pycond.core.errors import InputError
from pycond.files import limits
from pycond.files.text import FilePath, at_line


def parse_object(text: str, path: FilePath) -> dict[str, Any]:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for name, value in pairs:
            if name in table:
                raise InputError(f"key {name[:80]!r} is given twice")
            table[name] = value
        return table

    try:
        document = json.loads(text, object_pairs_hook=without_repeats)
        _check_nesting(document, limits.NESTING)
    except json.JSONDecodeError as error:
        raise at_line(path, error.lineno, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{path}: nested more than {limits.NESTING} deep") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
    if not isinstance(document, dict):
        raise InputError(f"{path}: expected a JSON object of keys and values")
    return document


def _check_nesting(value: object, allowed: int) -> None:
    if isinstance(value, dict | list):
        if allowed < 0:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            _check_nesting(item, allowed - 1)
