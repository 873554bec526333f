"""The rules file: TOML in which each table's name is a glob, and its keys are options."""

import fnmatch
import os
import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

from pycond.core.errors import InputError, unknown
from pycond.files.limits import CASE_BYTES
from pycond.files.text import FilePath, read_text
from pycond.harness.comparing.options import Options, parse_rules, parse_widths
from pycond.harness.comparing.tolerance import Tolerance

VERSION = 1

_NUMBER, _FLAG = ((int, float), "a number"), ((bool,), "true or false")
_TEXT, _TEXTS = ((str,), "text in quotes"), ((list, str), "a list of texts in quotes")
# Each key, with the types that its value may have and how a message names them.
KEYS: dict[str, tuple[tuple[type, ...], str]] = {
    "rtol": _NUMBER, "atol": _NUMBER, "places": _NUMBER, "ulp": _NUMBER, "range-tol": _NUMBER,
    "single": _FLAG, "column": _TEXTS, "label": _TEXTS, "ignore": _TEXTS, "mask": _TEXTS,
    "record": ((int,), "a whole number"), "widths": ((list, str, int), "a list such as [4, 7]"),
    "words": _TEXT, "nan": _TEXT, "unformatted": _TEXT, "noise": _TEXT,
    "carriage-control": _FLAG, "skip": _FLAG,
}  # fmt: skip
_QUOTE = 'a glob goes in quotes, as in ["*.dat"]'


class Table(NamedTuple):
    glob: str
    pattern: re.Pattern[str]
    settings: dict[str, Any]  # by the names of the fields of `Options` and `Tolerance`


class Rules:
    """The tables of a rules file, over the options that were given for all files."""

    def __init__(self, path: FilePath | None, base: Options) -> None:
        self.path, self.base = path, base
        self.tables = [] if path is None else _tables(path)
        self._merged: dict[tuple[int, ...], Options | None] = {}

    def matching(self, *names: str) -> tuple[int, ...]:
        """The tables whose globs match one of these relative paths."""
        tables, ended = enumerate(self.tables), [f"{name}/" for name in names]
        return tuple(n for n, table in tables if any(map(table.pattern.match, ended)))

    def options(self, tables: tuple[int, ...]) -> Options | None:
        """What these tables come to, or None if they skip the file. Later ones win, key by key."""
        if tables not in self._merged:
            settings = {key: x for n in tables for key, x in self.tables[n].settings.items()}
            try:
                self._merged[tables] = _applied(self.base, settings)
            except InputError as error:
                globs = ", ".join(f'["{self.tables[n].glob}"]' for n in tables)
                raise InputError(f"{self.path}, {globs}: {error}") from None
        return self._merged[tables]


def options_for_file(
    paths: Sequence[FilePath], base: Options, path: FilePath
) -> tuple[Options, tuple[str, ...]]:
    """The options for one pair, and a warning if no table is for it. A glob may match a tail."""
    if not paths:
        raise InputError("rules are chosen by a file's name, and neither side is a file")
    rules, parts = Rules(path, base), Path(paths[0]).parts
    tables = rules.matching(*("/".join(parts[n:]) for n in range(len(parts))))
    if (options := rules.options(tables)) is None:
        raise InputError(f"{path} skips {paths[0]}: nothing is left to compare")
    if isinstance(options.noise, str | os.PathLike) and os.path.isdir(options.noise):
        tails = (Path(options.noise, *parts[n:]) for n in range(1, len(parts) + 1))
        options = replace(options, noise=next(filter(Path.is_file, tails), options.noise))
    return options, () if tables else (f"no glob in {path} matches {paths[0]}",)


def _applied(base: Options, settings: dict[str, Any]) -> Options | None:
    if settings.pop("skip", False):
        return None
    bounds = {} if base.tolerance == Tolerance() else asdict(base.tolerance)
    bounds |= {key: settings.pop(key) for key in asdict(Tolerance()) if key in settings}
    return replace(base, tolerance=Tolerance(**bounds), **settings)


def _tables(path: FilePath) -> list[Table]:
    import tomllib

    try:
        document = tomllib.loads(read_text(path, CASE_BYTES))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "a regular expression goes in 'single quotes'" if "\\" in str(error) else _QUOTE
        raise InputError(f"{path} is not valid TOML: {error}; {hint}") from None
    if not isinstance(version := document.get("version", {}), dict):
        if version != VERSION:
            raise InputError(f"{path} is of version {version!r}, and this pycond reads {VERSION}")
        del document["version"]
    tables = []
    for glob, table in document.items():
        if not isinstance(table, dict):
            raise InputError(f'{path}: {glob!r} stands above every table; put it under ["*"]')
        try:
            settings = dict(_setting(key, x, Path(path).parent) for key, x in table.items())
            # Checked alone too, since a later table could hide a slip. It may rely on a `ulp`.
            _applied(Options(), {"ulp": 0, **settings, "skip": False})
        except InputError as error:
            raise InputError(f'{path}, ["{glob}"]: {error}') from None
        tables.append(Table(glob, _compiled(glob), settings))
    return tables


def _setting(key: str, value: Any, folder: Path) -> tuple[str, Any]:
    if isinstance(value, dict) and key not in KEYS:
        raise InputError(f"{key!r} is a table in a table: {_QUOTE}")
    if (name := key.replace("_", "-")) not in KEYS:
        raise unknown("key", key, KEYS)
    types, wanted = KEYS[name]
    items = value if isinstance(value, list) else [value]
    if type(value) not in types or (KEYS[name] is _TEXTS and {*map(type, items)} - {str}):
        raise InputError(f"{key} must be {wanted}, not {value!r}")
    if name in ("column", "label"):
        return f"{name}s", parse_rules(name, items)
    if name == "widths":
        return name, parse_widths(",".join(map(str, items))) if items else []
    return name.replace("-", "_"), folder / value if name == "noise" else value


def _compiled(glob: str) -> re.Pattern[str]:
    """As in .gitignore: a name matches at any depth, and a folder stands for all that it holds."""
    parts = glob.removeprefix("./").strip("/").split("/")
    anywhere = "/" not in glob.rstrip("/")
    # fnmatch's own * would match a slash, so each part is held within one name.
    names = [
        "(?:[^/]+/)*" if part == "**" else f"{_name(part)}/" for part in ["**"] * anywhere + parts
    ]
    return re.compile("".join(names))


def _name(part: str) -> str:
    pieces = re.findall(r"\*+|\[!?.[^]]*\]|.", part, re.DOTALL)
    one = (fnmatch.translate(piece).removesuffix(r"\Z").removesuffix(r"\z") for piece in pieces)
    return "".join(
        "[^/]*" if p[0] == "*" else f"(?!/){x}" for p, x in zip(pieces, one, strict=True)
    )
