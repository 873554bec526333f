"""Which conditions decide whether an assignment runs, as a routine is read from top to bottom."""

from collections.abc import Collection, Hashable
from itertools import count

from pycond.harness.tracing.sites import Trait, fold, traits


class Guards:
    """A condition counts only if it sets an assignment apart from the last to its variable.

    So one that covers both does not count, nor does one outside the innermost loop.
    """

    def __init__(self) -> None:
        self._clock = count()
        self._open: dict[Hashable, tuple[int, set[str]]] = {}
        self._loops: list[tuple[Hashable, int]] = []
        self._assigned: dict[str, int] = {}

    def open(self, key: Hashable, tested: Collection[str] | None = None) -> None:
        """A condition begins that tests these names. With None, its other branch begins."""
        names = self._open.get(key, (0, set()))[1] if tested is None else {*map(fold, tested)}
        self._open[key] = next(self._clock), names

    def open_loop(self, key: Hashable) -> None:
        self._loops.append((key, next(self._clock)))

    def close(self, key: Hashable) -> None:
        self._open.pop(key, None)
        self._loops = [loop for loop in self._loops if loop[0] != key]

    def assign(self, variable: str, reads: Collection[str]) -> tuple[Trait, ...]:
        name = fold(variable)
        since = max(self._assigned.get(name, -1), self._loops[-1][1] if self._loops else -1)
        self._assigned[name] = next(self._clock)
        opened, tested = max(self._open.values(), default=(-1, set()), key=lambda guard: guard[0])
        compared = bool(reads) and {name, *map(fold, reads)} <= tested
        return traits(guarded=opened > since, extreme=opened > since and compared)
