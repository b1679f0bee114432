"""The inside of a worker process. Orders come on standard input; replies go to standard output."""

import os
import pickle
import shutil
import tempfile
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import IO, Any

from ringstar_cli.algorithms.outside.process_tree import end_descendants
from ringstar_cli.tasks.workers.work import attempt

_replies: IO[bytes]
_replying = Lock()


def tell(kind: str, content: Any = None) -> None:
    """Send the parent a message."""
    message = pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL)
    with _replying, suppress(OSError):  # without a parent, this process is about to end
        _replies.write(message)
        _replies.flush()


def serve(scratch: str, preload: str) -> None:
    """Do work until the parent is gone."""
    global _replies
    # The work gets other standard streams, so that what it reads or prints cannot garble ours.
    orders, _replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tempfile.tempdir = scratch  # which is removed however this process ends
    waiting: SimpleQueue[tuple[bytes, dict[str, bytes | None], Event]] = SimpleQueue()
    Thread(target=_listen, args=(orders, waiting, scratch), daemon=True).start()
    if preload:
        import_module(preload)
    kept: dict[str, Any] = {}
    while True:
        work, slots, stop = waiting.get()
        kept |= {slot: pickle.loads(value) for slot, value in slots.items() if value is not None}
        slots = dict.fromkeys(slots)  # frees the pickles
        tell("result", attempt(pickle.loads(work), [kept[slot] for slot in slots], stop))


def _listen(orders: IO[bytes], waiting: SimpleQueue[Any], scratch: str) -> None:
    stop = Event()
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            match pickle.load(orders):
                case None:
                    stop.set()
                case order:
                    stop = Event()
                    waiting.put((*order, stop))
                    del order  # or its pickles would be held until the next one
    end_descendants()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)
