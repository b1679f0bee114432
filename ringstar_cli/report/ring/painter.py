"""Drawing a run's picture on an idle core.

Importing matplotlib takes as long as importing numba, so a second process does the one while the
command does the other. It then sleeps through the search, and draws while the page is written.
"""

import gc
import logging
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ringstar_cli.report.ring.sketch import RunSketch

log = logging.getLogger(__name__)

Files = dict[str, bytes]

_NEEDED = ("ringstar_cli.report.ring.plots", "matplotlib.backends.backend_pdf")


class Painter:
    """Without a process, or if that fails, it draws in this one."""

    def __init__(self, process: subprocess.Popen[bytes] | None = None) -> None:
        self._process, self._is_idle = process, False

    def wait_until_idle(self) -> None:
        """Call this before a search, so that the two never compete for a core."""
        if self._process and self._process.stdout and not self._is_idle:
            self._process.stdout.read(1)
            self._is_idle = True

    def begin(self, sketch: "RunSketch") -> Callable[[], Files]:
        """Start on a picture. The function returned waits for its files."""
        self.wait_until_idle()
        process, self._process = self._process, None
        if process and process.stdin:
            with suppress(OSError), process.stdin:
                pickle.dump(sketch, process.stdin)

        def finish() -> Files:
            if process and process.stdout:
                with suppress(EOFError, pickle.UnpicklingError):
                    files, warnings = pickle.load(process.stdout)
                    for warning in warnings:
                        log.warning(warning)
                    return dict(files)
            return _paint(sketch)

        return finish


@contextmanager
def early_painter() -> Iterator[Painter]:
    """A painter that starts loading now, if there is still a slow import to overlap with."""
    if not _has_imports_ahead():
        yield Painter()
        return
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl-C is for the command alone
    )
    with process:
        try:
            yield Painter(process)
        finally:
            process.kill()


def _has_imports_ahead() -> bool:
    return not {"numba", "matplotlib"} & sys.modules.keys()


def _paint(sketch: "RunSketch") -> Files:
    from ringstar_cli.report.ring.plots import run_picture

    return {f"front.{kind}": it for kind, it in run_picture(sketch).render("png", "pdf").items()}


def _serve() -> None:
    """Load all that drawing needs, say so, and draw one sketch."""
    from logging.handlers import BufferingHandler

    gc.disable()  # it only slows the imports of so short a life
    for module in _NEEDED:
        import_module(module)
    answers = sys.stdout.buffer
    answers.write(b".")
    answers.flush()
    kept = BufferingHandler(sys.maxsize)  # for the command to show
    logging.getLogger("ringstar_cli").addHandler(kept)
    files = _paint(pickle.load(sys.stdin.buffer))
    pickle.dump((files, [record.getMessage() for record in kept.buffer]), answers)
    answers.flush()


if __name__ == "__main__":
    _serve()
