"""Where the `ringstar` command and `python -m ringstar_cli` begin and end.

The commands are imported late, so that Ctrl-C during the imports is answered like any other.
"""

import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

_TYPERS_STATUS_FOR_CTRL_C = 130  # if it comes while the command line is parsed


class _CtrlC:
    """Remembers the signal, since a library that is being imported may raise another error."""

    was_pressed = False

    def __call__(self, *_: object) -> NoReturn:
        self.was_pressed = True
        raise KeyboardInterrupt


def main() -> None:
    """Run the command line."""
    ctrl_c = _CtrlC()
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # and not ignored
            signal.signal(signal.SIGINT, ctrl_c)
        from ringstar_cli.commands.main import main as run_command

        run_command()
    except SystemExit as end:
        if end.code == _TYPERS_STATUS_FOR_CTRL_C:
            _fail("Interrupted.")
        raise
    except (KeyboardInterrupt, Exception) as error:
        if ctrl_c.was_pressed or isinstance(error, KeyboardInterrupt):
            _fail("Interrupted.")
        if isinstance(error, OSError):  # such as the help, printed to a full disk
            _fail(f"Error: {error}.")
        raise
    finally:
        if signal.getsignal(signal.SIGINT) is ctrl_c:
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # while Python exits, it ends silently
        _flush_output()


def _flush_output() -> None:
    """Drop what cannot be written. Python would try again at exit, and end with status 120."""
    has_failed = False
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            has_failed = True
    if has_failed:
        sys.exit(1)


def _fail(message: str) -> NoReturn:
    with suppress(OSError):
        print(message, file=sys.stderr)
    sys.exit(1)


if __name__ == "__main__":
    main()
