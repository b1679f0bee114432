"""Talking to the user: results on standard output, everything else on standard error."""

import io
import logging
import os
import shlex
import sys

from ringstar_cli.report.text import printable


def say(message: str) -> None:
    """Tell the user something that is no part of the result."""
    # In one piece with its line end, since the thread that shows progress speaks too.
    print(printable(message) + "\n", end="", file=sys.stderr, flush=True)


def show(text: str) -> None:
    """Print part of the result."""
    print(printable(text), flush=True)


def shell_word(path: object) -> str:
    """A path as it must be typed in a command."""
    return shlex.quote(str(path).replace(os.sep, "/"))


class _Handler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(("Warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


def show_log_messages() -> None:
    """Send the package's notes to standard error, and let no name fail to print."""
    logger = logging.getLogger("ringstar_cli")
    logger.handlers = [_Handler()]
    logger.setLevel(logging.INFO)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
