"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from threading import Event, Thread

from ringstar_cli.algorithms.running.budget import format_duration
from ringstar_cli.commands.messages import say
from ringstar_cli.report.text import printable
from ringstar_cli.workflows.progress import OnProgress, Progress

_REDRAW_SECONDS = 0.4
_PATIENCE_SECONDS = 1.5  # a shorter wait shows nothing
_LOG_SECONDS = 10
_LOG_SHARE = 0.05  # of the time that a stage has taken, if that is the longer pause
_EARLY_SHARE = 0.1  # before which start-up would distort the measured pace

_Show = Callable[[Progress, float], None]  # receives the seconds that the stage has taken


@contextmanager
def shown_progress() -> Iterator[OnProgress]:
    """Yields the callback that workflows take. Print results only after leaving it.

    A thread does the showing, so a stage need only be announced once, however long it takes.
    """
    latest = Progress("Starting"), time.monotonic()  # with the time at which its stage began
    over = Event()
    display = _display()  # now, since its imports must not take time from a search

    def on_progress(progress: Progress) -> None:
        nonlocal latest
        previous, began = latest
        latest = progress, (began if progress.stage == previous.stage else time.monotonic())

    def watch() -> None:
        if over.wait(_PATIENCE_SECONDS):
            return
        with display as show:
            while not over.is_set():
                progress, began = latest
                show(progress, time.monotonic() - began)
                over.wait(_REDRAW_SECONDS)

    watcher = Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield on_progress
    finally:
        over.set()
        watcher.join()


def _words(progress: Progress, seconds: float) -> str:
    """Such as `Searching: 40%, 12 s left`."""
    share, expected = progress.share, progress.expected_seconds
    parts = ["" if share is None else f"{share:.0%}", progress.detail]
    if share and expected and share < _EARLY_SHARE:
        parts.append(f"{format_duration(round(expected * (1 - share)))} left")
    elif share and share < 1 and seconds >= 1:
        parts.append(f"{format_duration(round(seconds / share - seconds))} left")
    elif seconds >= 1:
        parts.append(f"{format_duration(round(seconds))} so far")
    said = ", ".join(filter(None, parts))
    return f"{progress.stage}: {said}" if said else f"{progress.stage} ..."


class _Log:
    """A line for a new stage, and then at pauses that grow with it."""

    def __init__(self) -> None:
        self._stage, self._logged_at = "", -float("inf")

    def __call__(self, progress: Progress, seconds: float) -> None:
        is_new = progress.stage != self._stage
        pause = _PATIENCE_SECONDS if is_new else max(_LOG_SECONDS, seconds * _LOG_SHARE)
        if time.monotonic() >= self._logged_at + pause:
            self._stage, self._logged_at = progress.stage, time.monotonic()
            say(_words(progress, seconds))


def _display() -> AbstractContextManager[_Show]:
    """One line that is redrawn, or a log where that cannot be done."""
    if not sys.stderr.isatty():
        return nullcontext(_Log())

    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table
    from rich.text import Text

    console = Console(stderr=True)
    live = Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False)

    def show(progress: Progress, seconds: float) -> None:
        line, share = Table.grid(padding=(0, 1)), progress.share
        line.add_row(
            ProgressBar(1, share or 0, width=24, pulse=share is None),
            Text(printable(_words(progress, seconds)), no_wrap=True, overflow="ellipsis"),
        )
        live.update(line, refresh=True)

    @contextmanager
    def bar() -> Iterator[_Show]:
        with live:
            yield show

    return nullcontext(_Log()) if console.is_dumb_terminal else bar()
