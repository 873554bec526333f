"""What `pycond run` needs to know about a study."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import methodcaller
from typing import Generic, TypeVar

from pycond.core.case import Case
from pycond.core.plot import Plot
from pycond.core.result import Result

CaseT = TypeVar("CaseT", bound=Case)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True, kw_only=True)
class Study(Generic[CaseT, ResultT]):
    name: str  # the `study` key of a case file
    title: str
    case_type: type[CaseT]
    solve: Callable[[CaseT], ResultT]
    plots: Callable[[ResultT], Sequence[Plot]] = methodcaller("_plots")
    examples: Mapping[str, str]  # name → commented TOML; the first is named after the study
    # The same solver without the extension. None for a study that is pure Python anyway.
    solve_in_python: Callable[[CaseT], ResultT] | None = None
    # Key → the keys that say the same in another way, and give way when it is passed to `run`.
    replaces: Mapping[str, Sequence[str]] = field(default_factory=dict)
