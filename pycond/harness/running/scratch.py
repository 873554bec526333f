"""A copy of the working folder for a program to run in, so that the user's files stay whole."""

import os
import re
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from pycond.core.errors import InputError
from pycond.files.limits import MB

MOST_BYTES, MOST_FILES = 500 * MB, 20_000

# No program means to write in these, and they are often large.
_SHARED = {".git", ".hg", ".svn", "node_modules", ".mypy_cache", ".ruff_cache", ".hypothesis"}
_ENVIRONMENT_SIGNS = ("pyvenv.cfg", "conda-meta")
_OUTWARD = re.compile(r"(?<![\w.])(?:\.\.[/\\])+(?!\.\.)[\w.+-]+")
# Ways to the folder above that spell out no whole path.
_CLIMBING = re.compile(
    r"""['"]\.\.[/\\]*['"{%]|\bpardir\b|\.parent\.parent|\.parents\[|cwd\(\)\.parent"""
    r"|dirname\([\w.]*dirname"
)
_MOST_NEIGHBOURS = 5000
_SPARE_BYTES, _SPARE_FILES = 20 * MB, 500  # for what a program only might write
_MOST_INPUTS, _INPUT_BYTES = 200, 2**16  # small files, which may hold the name of an output


class Plan:
    """What to copy and what to link, found once for both sides.

    The folders above the working one are rebuilt from links, so that `../data` can be read.
    What `texts` name out there is copied too, since the program may write it. As far as a
    small allowance goes, so is what it might reach: paths in its input files, the folder above if
    it seems to climb there, and the folder of a script whose path is among `texts`.
    """

    def __init__(self, texts: Iterable[str], linked: Sequence[str], workspace: Path) -> None:
        self.here = Path.cwd()
        self.folders: list[Path] = []
        self.files: list[Path] = []
        self.links: list[Path] = []
        self._linked = {Path(os.path.abspath(name)) for name in linked}
        if absent := [name for name in linked if not os.path.lexists(name)]:
            raise InputError(f"cannot link {absent[0]}: there is no such file or folder")
        self._workspace = workspace.resolve()
        self._bytes: Counter[Path] = Counter()
        self._most = MOST_FILES, MOST_BYTES
        self._add(self.here, self.here, frozenset())
        self._surround(list(texts))

    def _surround(self, texts: list[str]) -> None:
        named, hinted = _outward(texts), _outward(map(_small_text, self.files[:_MOST_INPUTS]))
        scripts = (text for text in texts if text.endswith(".py") and os.path.isfile(text))
        reached = {Path(os.path.abspath(script)).parent for script in scripts}
        reached |= {self.here.parent} if any(map(_CLIMBING.search, texts)) else set()
        copied = {self.here, *(path for path in named if not self.here.is_relative_to(path))}
        reached = {folder for folder in reached if not any(map(folder.is_relative_to, copied))}
        rebuilt = {*self.here.parents, *reached, *(up for each in reached for up in each.parents)}
        self.folders += sorted(rebuilt)
        doubtful = []
        for folder in sorted(rebuilt, reverse=True):
            for path in _entries(folder)[:_MOST_NEIGHBOURS]:
                if path in rebuilt or path == self.here:
                    continue
                if path in named:
                    self._add(path, path, frozenset())
                elif path in hinted or folder in reached:
                    doubtful.append(path)
                else:
                    self.links.append(path)
        self._add_while_small(sorted(doubtful, key=lambda p: (p not in hinted, os.path.isdir(p))))

    def _add_while_small(self, paths: list[Path]) -> None:
        spare = len(self.files) + _SPARE_FILES, self._bytes.total() + _SPARE_BYTES
        self._most, room = spare, True
        lists = self.folders, self.files, self.links
        for path in paths:
            lengths = list(map(len, lists))
            try:
                if room:
                    self._add(path, path, frozenset())
                    continue
            except (InputError, OSError):
                room = len(self.files) <= spare[0]  # a smaller file may still fit
                del self._bytes[path]
                for items, length in zip(lists, lengths, strict=True):
                    del items[length:]
            self.links.append(path)

    def _add(self, path: Path, top: Path, within: frozenset[Path]) -> None:
        """`top` is what the size is charged to, and `within` guards against a circle of links."""
        if path in self._linked or not os.access(path, os.R_OK):
            self.links.append(path)
        elif path.is_file():
            self.files.append(path)
            self._bytes[top] += path.stat().st_size + 1
            if len(self.files) > self._most[0] or self._bytes.total() > self._most[1]:
                raise self._too_large(top)
        elif (real := path.resolve()) == self._workspace or path.name == "__pycache__":
            return
        elif not path.is_dir() or real in within or (path != self.here and _is_shared(path)):
            self.links.append(path)
        else:
            self.folders.append(path)
            for entry in _entries(path):
                self._add(entry, entry if path == self.here else top, within | {real})

    def _too_large(self, last: Path) -> InputError:
        many = len(self.files) > MOST_FILES
        name = os.path.relpath(last if many else self._bytes.most_common(1)[0][0])
        size = f"{MOST_FILES:,} files" if many else f"{MOST_BYTES // MB} MB"
        return InputError(
            f"each side runs in a copy of the current folder, and this one holds over {size}. "
            f"Start from a folder with just the programs' inputs, or give --link {name} to share "
            "what they only read."
        )


class Scratch:
    """One side's copy. `collect` puts it back as it was, so it serves for several runs."""

    def __init__(self, plan: Plan, root: Path) -> None:
        self._plan, self.root = plan, root
        self.folder = self.place_of(plan.here)
        self._stamps: dict[Path, tuple[int, int]] = {}
        self._restore()
        for path in plan.links:
            with suppress(OSError):  # Windows may allow no links
                self.place_of(path).symlink_to(path)

    def place_of(self, path: Path) -> Path:
        return self.root.joinpath(*path.parts[1:])

    def as_original(self, text: str) -> str:
        """`text` with the user's own paths for those in the copy."""
        return text.replace(f"{self.root}{os.sep}", self._plan.here.anchor)

    def collect(self, into: Path) -> dict[str, Path]:
        """Move out each file that the program wrote. The keys are the names it gave them."""
        written = {}
        for number, path in enumerate(sorted(_files(self.root))):
            if self._stamps.get(path) != _stamp(path):
                name = Path(os.path.relpath(path, self.folder)).as_posix()
                written[name] = path.rename(into / f"file-{number}")
        planned = set(map(self.place_of, self._plan.folders))
        for folder, _, _ in os.walk(self.folder, topdown=False):
            if Path(folder) not in planned:
                shutil.rmtree(folder, ignore_errors=True)
        self._restore()
        return written

    def _restore(self) -> None:
        for folder in self._plan.folders:
            self.place_of(folder).mkdir(parents=True, exist_ok=True)
        for path in self._plan.files:
            if not (copy := self.place_of(path)).exists():
                with suppress(FileNotFoundError):  # it has gone since the plan was made
                    shutil.copy2(path, copy)
                    os.utime(copy, ns=(0, min(copy.stat().st_mtime_ns, _long_ago(self.root))))
                    self._stamps[copy] = _stamp(copy)


def _outward(texts: Iterable[str]) -> set[Path]:
    return {Path(os.path.abspath(path)) for text in texts for path in _OUTWARD.findall(text)}


def _small_text(path: Path) -> str:
    with suppress(OSError):
        if path.stat().st_size < _INPUT_BYTES:
            return path.read_text(encoding="latin-1")
    return ""


def _long_ago(root: Path) -> int:
    """A time that no write can be given, however coarse the file system's clock."""
    return root.stat().st_mtime_ns - 3 * 10**9


def _stamp(path: Path) -> tuple[int, int]:
    facts = path.stat()
    return facts.st_mtime_ns, facts.st_size


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def _is_shared(folder: Path) -> bool:
    return folder.name in _SHARED or any((folder / sign).exists() for sign in _ENVIRONMENT_SIGNS)


def _files(folder: Path) -> Iterator[Path]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.is_dir(follow_symlinks=False) and entry.name != "__pycache__":
                yield from _files(Path(entry.path))
            elif entry.is_file(follow_symlinks=False):
                yield Path(entry.path)
