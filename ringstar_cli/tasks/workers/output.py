"""What a hosted solver prints. Only its end is kept, however much there is."""

import os
import re
from contextlib import suppress
from textwrap import indent
from threading import Event, Thread
from typing import IO

FLOOD_BYTES = 20_000_000  # in one run
_KEPT_BYTES = 20_000
_RECORDED_CHARACTERS = 2000
_LINES_SHOWN = 10
_END = b"\0end of run\0"
_STACK = re.compile(rb"Fatal Python error: |(Current t|T)hread 0x\w+ .*\(most recent call first\)")


def end_output() -> None:
    """In the host: mark that all of a run's output has been written."""
    with suppress(OSError):
        os.write(2, _END)


class Output:
    """Reads a host's standard error, which also gets its standard output."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.size, self._kept = 0, b""
        self._ended = Event()
        Thread(target=self._read, args=(stream,), daemon=True).start()

    def begin(self) -> None:
        """Start on a new run."""
        self.size, self._kept = 0, b""
        self._ended.clear()

    def await_end(self) -> None:
        """Give what was written a moment to arrive."""
        self._ended.wait(0.5)

    def cut_stack(self) -> str:
        """Take out the stack that Python printed on a crash, or when asked."""
        found = _STACK.search(self._kept)
        start = found.start() if found else len(self._kept)
        self._kept, stack = self._kept[:start], self._kept[start:]
        return stack.decode(errors="replace")

    def tail(self) -> str:
        """The end of the output."""
        return self._kept.replace(_END, b"").decode(errors="replace")[-_RECORDED_CHARACTERS:]

    def postscript(self) -> str:
        """The last lines, to follow an error message."""
        lines = "\n".join(line[:200] for line in self.tail().strip().splitlines()[-_LINES_SHOWN:])
        return f"\n  It last printed:\n{indent(lines, '    ')}" if lines else ""

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while piece := os.read(stream.fileno(), 65536):
                self.size += len(piece)
                self._kept = (self._kept + piece)[-_KEPT_BYTES:]
                if self._kept.endswith(_END):
                    self._ended.set()
        self._ended.set()
