"""Local workers.

`concurrent.futures` cannot stop a running task, and one dead process breaks its whole pool. Here
each worker has pipes of its own, so its death costs only its current work.
"""

from contextlib import suppress
from queue import Empty, SimpleQueue

from ringstar_cli.tasks.workers.process import Message, WorkerProcess
from ringstar_cli.tasks.workers.work import Failure, Reply, Shared, Work

_WAIT_SECONDS = 0.25  # for a first reply


class LocalWorkers:
    """Up to `count` processes, started when needed and replaced when they die."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._inbox: SimpleQueue[Message] = SimpleQueue()
        self._workers: list[WorkerProcess] = []
        self._tickets: dict[WorkerProcess, int] = {}

    def start(self, pieces: int, preload: str) -> None:
        """Start the workers for so many pieces, so that they import while the caller compiles."""
        while len(self._workers) < min(pieces, self.count):
            self._workers.append(WorkerProcess(self._inbox, preload))

    def has_room(self) -> bool:
        """Whether a worker is idle or could be started."""
        return len(self._tickets) < self.count

    def submit(self, ticket: int, work: Work, *shared: Shared) -> None:
        """Hand work to an idle worker."""
        self.start(len(self._tickets) + 1, preload="")
        worker = next(each for each in self._workers if each not in self._tickets)
        self._tickets[worker] = ticket
        worker.start(work, *shared)

    def collect(self) -> list[Reply]:
        """The results that are ready, and the pieces whose worker died."""
        replies: list[Reply] = []
        with suppress(Empty):
            while True:
                worker, kind, content = self._inbox.get(timeout=0 if replies else _WAIT_SECONDS)
                if kind == "died":
                    self._workers.remove(worker)
                    content = Failure(f"its worker died (status {worker.kill()})", worker_died=True)
                if worker in self._tickets:
                    replies.append((self._tickets.pop(worker), content))
        return replies

    def interrupt(self) -> None:
        """Ask the running work to end soon."""
        for worker in self._tickets:
            worker.interrupt()

    def close(self) -> None:
        """Kill the workers. They write no results, so nothing is left half done."""
        for worker in self._workers:
            worker.kill()
