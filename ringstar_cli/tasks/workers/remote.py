"""What runs on a Dask cluster's own machines.

Shared values lie in the scheduler's metadata, once, and a worker fetches one when it first needs
it. Scattered data would die with its workers, and a task's dependency would draw all runs to the
worker that holds it.
"""

import pickle
import platform
from collections import defaultdict
from collections.abc import Sequence
from threading import Event, Lock
from typing import Any, NamedTuple

from distributed import SchedulerPlugin, get_client

from ringstar_cli.errors import InputError
from ringstar_cli.tasks.machine import release
from ringstar_cli.tasks.workers.hosting import dismiss_hosts
from ringstar_cli.tasks.workers.work import attempt

SHELF = "ringstar"  # metadata: SHELF / client / value's key / number of a chunk

_stops: defaultdict[str, Event] = defaultdict(Event)  # by client
_kept: dict[str, tuple[str, Any]] = {}  # by slot: a key and its value
_fetching = Lock()


class Shelved(NamedTuple):
    """Where a shared value lies on the scheduler."""

    slot: str
    key: str
    chunks: int


class Janitor(SchedulerPlugin):
    """Drops a client's values when it leaves, even if it was killed."""

    name = "ringstar-janitor"
    idempotent = True

    def remove_client(self, scheduler: Any, client: str) -> None:
        """Dask calls this."""
        scheduler.task_metadata.get(SHELF, {}).pop(client, None)


def refusal(worker: str, theirs: str, ours: str) -> InputError:
    """The error for a worker of another release."""
    return InputError(
        f"The worker {worker} has another version of ringstar: {theirs}, not {ours}. "
        "Install the same version on every machine."
    )


def work_remotely(work: bytes, shelved: Sequence[Shelved], expected: str, client: str) -> Any:
    """Do one piece of work for a client."""
    if release() != expected:  # it joined after the first check
        raise refusal(f"on {platform.node()}", release(), expected)
    return attempt(pickle.loads(work), [_value(client, each) for each in shelved], _stops[client])


def _value(client: str, shelved: Shelved) -> Any:
    slot, key, chunks = shelved
    with _fetching:
        kept = _kept.get(slot)
        if kept is None or kept[0] != key:
            parts = (
                get_client().get_metadata([SHELF, client, key, str(at)]) for at in range(chunks)
            )
            kept = _kept[slot] = key, pickle.loads(b"".join(parts))
        return kept[1]


def leave(client: str) -> None:
    """End a client's work on this worker, and free what it held."""
    stop_work(client)
    _kept.clear()
    dismiss_hosts()


def stop_work(client: str) -> None:
    """Ask a client's work on this worker to end."""
    _stops[client].set()
