"""Workers on an existing Dask cluster. Results come back over the network, not through files."""

import logging
import pickle
import time
from contextlib import suppress
from typing import Any

from distributed import Client

from ringstar_cli.errors import InputError, plural
from ringstar_cli.tasks.machine import release
from ringstar_cli.tasks.workers.remote import (
    SHELF,
    Janitor,
    Shelved,
    leave,
    refusal,
    stop_work,
    work_remotely,
)
from ringstar_cli.tasks.workers.work import Failure, Reply, Shared, Work

log = logging.getLogger(__name__)

_CONNECT_SECONDS = 10
_ROLL_CALL_SECONDS = 1
_LEAST_QUEUE = 500  # tasks in the scheduler's view, so that an adaptive cluster sees the demand
_CHUNK_BYTES = 4_000_000  # the scheduler copies each message several times


class ClusterWorkers:
    """The workers behind a Dask scheduler."""

    def __init__(self, address: str) -> None:
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
        self._address = address
        self._pending: dict[int, tuple[Any, list[Shelved]]] = {}
        self._shelved: dict[str, Shelved] = {}
        self._counted = time.monotonic()
        try:
            self._threads = self._inspect()
            self._client.register_plugin(Janitor())
        except BaseException:
            self.close()
            raise
        self.count = max(self._threads, 1)

    def _inspect(self) -> int:
        """Refuse workers of another release, and count the threads."""
        for worker, theirs in self._client.run(release, on_error="return").items():
            if theirs != release():
                raise refusal(
                    worker, theirs if isinstance(theirs, str) else "none that works", release()
                )
        threads = list(self._client.nthreads().values())
        if not threads:
            log.warning("The cluster has no worker yet; the work waits for one.")
        if max(threads, default=1) > 1:
            log.warning(
                "A worker has several threads; start workers with --nthreads 1 for a fair clock."
            )
        return sum(threads)

    def has_room(self) -> bool:
        """Whether the queue is short."""
        return len(self._pending) < max(_LEAST_QUEUE, 4 * self.count)

    def submit(self, ticket: int, work: Work, *shared: Shared) -> None:
        """Queue a piece of work; earlier tickets run first."""
        shelved = [self._shelved.get(each.key) or self._shelve(each) for each in shared]
        arguments = pickle.dumps(work), shelved, release(), self._client.id
        future = self._client.submit(work_remotely, *arguments, pure=False, priority=-ticket)
        self._pending[ticket] = future, shelved

    def _shelve(self, shared: Shared) -> Shelved:
        content = shared.pickled()
        starts = range(0, len(content), _CHUNK_BYTES)
        for at, start in enumerate(starts):
            place = [SHELF, self._client.id, shared.key, str(at)]
            self._client.set_metadata(place, content[start : start + _CHUNK_BYTES])
        return self._shelved.setdefault(shared.key, Shelved(shared.slot, shared.key, len(starts)))

    def _clear_shelf(self) -> None:
        """Drop the values that no work waits for, but for the newest of each slot."""
        needed = {each.key for _, shelved in self._pending.values() for each in shelved}
        newest = {each.slot: each.key for each in self._shelved.values()}
        for key in self._shelved.keys() - needed - set(newest.values()):
            self._client.set_metadata([SHELF, self._client.id, key], {})
            del self._shelved[key]

    def collect(self) -> list[Reply]:
        """The results that are ready. Dask itself reruns the tasks of a lost worker."""
        if self._client.status != "running":
            raise ConnectionError(f"The scheduler at {self._address} is gone")
        if time.monotonic() > self._counted + _ROLL_CALL_SECONDS:
            self._call_the_roll()
            self._clear_shelf()
        replies: list[Reply] = []
        for ticket in [ticket for ticket, (future, _) in self._pending.items() if future.done()]:
            try:
                result = self._pending[ticket][0].result(timeout=5)
            except TimeoutError:  # its worker died holding the result
                break
            except InputError:
                raise
            except Exception as error:
                result = Failure(f"{type(error).__name__}: {error}", worker_died=True)
            del self._pending[ticket]
            replies.append((ticket, result))
        if not replies:
            time.sleep(0.02)
        return replies

    def _call_the_roll(self) -> None:
        before, self._threads = self._threads, sum(self._client.nthreads().values())
        self._counted, self.count = time.monotonic(), max(self._threads, 1)
        if before and not self._threads:
            log.warning("The cluster has lost its last worker; the work waits until one returns.")
        elif self._threads and not before:
            log.info("The cluster has %s now; going on.", plural(self._threads, "worker"))

    def interrupt(self) -> None:
        """Ask the work to end soon."""
        self._client.run(stop_work, self._client.id, on_error="ignore")

    def close(self) -> None:
        """Withdraw the queue and end this command's work. The cluster lives on."""
        with suppress(Exception):
            if self._pending:
                self._client.cancel([future for future, _ in self._pending.values()])
            self._client.run(leave, self._client.id, callback_timeout=0.5)
        with suppress(Exception):
            self._client.close(timeout=0.5)
