"""Progress on standard error: a bar for work that can be counted, and a spinner for the rest."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_QUIET_SECONDS = 0.7


@contextmanager
def progress_bar(
    total: int, done: int, *, shown: bool, activity: str = "Solving"
) -> Iterator[Callable[[int], None]]:
    """Yields the function that advances the bar by a number of steps."""
    if not shown:
        yield lambda count: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = activity, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total, completed=done)
        yield lambda count: bar.advance(task, count)


@contextmanager
def spinner(activity: str) -> Iterator[None]:
    """Show on a terminal that work goes on. Quick work ends before Rich is even imported."""
    if not sys.stderr.isatty():
        yield
        return
    with ExitStack() as stack:

        def show() -> None:
            from rich.console import Console
            from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

            columns = SpinnerColumn("line"), activity, TimeElapsedColumn()
            progress = Progress(*columns, console=Console(stderr=True), transient=True)
            stack.enter_context(progress).add_task(activity, total=None)

        timer = threading.Timer(_QUIET_SECONDS, show)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
