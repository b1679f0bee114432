"""One worker process, seen from its parent.

It is a plain subprocess. `multiprocessing` would import the user's script again in every worker,
and on Windows cannot wait for more than 63 of them.
"""

import pickle
import shutil
import sys
import tempfile
from contextlib import suppress
from queue import SimpleQueue
from subprocess import PIPE, Popen
from threading import Thread
from typing import Any, NamedTuple

from ringstar_cli.algorithms.outside.process_tree import OWN_GROUP, end_process
from ringstar_cli.tasks.workers.work import Shared, Work

_START = (
    "import sys; _, scratch, preload, *sys.path[:] = sys.argv; del sys.argv[1:]; "
    "from ringstar_cli.tasks.workers.serving import serve; serve(scratch, preload)"
)


class Message(NamedTuple):
    """What a worker says: a "result", "died", or a kind of the work's own."""

    sender: "WorkerProcess"
    kind: str
    content: Any = None


class WorkerProcess:
    """Its messages go to `inbox`. It imports `preload` while it waits for its first work."""

    def __init__(
        self, inbox: SimpleQueue[Message], preload: str = "", stderr: int | None = None
    ) -> None:
        self._scratch = tempfile.mkdtemp(prefix="ringstar-")
        self._keys: dict[str, str] = {}  # of the shared values that it holds, by slot
        self.process = Popen(
            [sys.executable, "-u", "-c", _START, self._scratch, preload, *map(str, sys.path)],
            stdin=PIPE,
            stdout=PIPE,
            stderr=stderr,
            **OWN_GROUP,
        )
        Thread(target=self._listen, args=(inbox,), daemon=True).start()

    def start(self, work: Work, *shared: Shared) -> None:
        """Send a piece of work, with those of its values that the worker lacks."""
        slots = {
            each.slot: None if self._keys.get(each.slot) == each.key else each.pickled()
            for each in shared
        }
        self._keys |= {each.slot: each.key for each in shared}
        self._send((pickle.dumps(work), slots))

    def interrupt(self) -> None:
        """Set the `stop` of its current work."""
        self._send(None)

    def kill(self) -> int:
        """End it with all that it started, and return its exit status."""
        end_process(self.process)
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return self.process.returncode

    def _send(self, order: object) -> None:
        assert self.process.stdin
        with suppress(OSError):  # it has died, which the inbox will tell
            pickle.dump(order, self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()

    def _listen(self, inbox: SimpleQueue[Message]) -> None:
        assert self.process.stdout
        with self.process.stdout as replies, suppress(Exception):
            while True:
                inbox.put(Message(self, *pickle.load(replies)))
        inbox.put(Message(self, "died"))
