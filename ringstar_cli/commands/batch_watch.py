"""What a batch shows while it runs: its progress, and the results of its preview."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from ringstar_cli.commands.batch_flags import BatchFlags
from ringstar_cli.commands.console import print_table
from ringstar_cli.commands.messages import say
from ringstar_cli.commands.progress import shown_progress
from ringstar_cli.report.table import Table
from ringstar_cli.workflows.progress import OnProgress, Progress, unwatched


class BatchWatch:
    """The two callbacks of a batch. Print its own results only after leaving this."""

    def __init__(self, flags: BatchFlags) -> None:
        self._flags, self._display = flags, ExitStack()
        self._show: OnProgress = unwatched

    def __enter__(self) -> Self:
        self._show = self._display.enter_context(shown_progress())
        return self

    def __exit__(self, *_: object) -> None:
        self._display.close()

    def on_progress(self, progress: Progress) -> None:
        """Move the bar."""
        self._show(progress)

    def on_preview(self, tables: Sequence[Table], folder: Path) -> None:
        """Print a preview's results, with the bar out of their way."""
        self._display.close()
        if not self._flags.json:
            for table in tables:
                print_table(table)
        page = folder / "report.html"
        where = f"open {page}" if page.exists() else f"it is in {folder}"
        say(f"\nThat was the preview; {where}. The full batch follows, and may rank otherwise.\n")
        self._show = self._display.enter_context(shown_progress())
