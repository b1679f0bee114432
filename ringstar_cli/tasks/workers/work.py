"""What workers do: pieces of work, on values that each worker receives once."""

import pickle
import traceback
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from threading import Event
from typing import Any, Protocol

from ringstar_cli.errors import InputError

# Picklable, and called as work(*shared values, stop), where `stop` is an Event.
Work = Callable[..., Any]


@dataclass(frozen=True, eq=False)
class Shared:
    """A value that many pieces of work need. A worker keeps the last one of each slot."""

    slot: str
    value: Any
    key: str = field(default_factory=lambda: uuid.uuid4().hex)

    def pickled(self) -> bytes:
        """The value as it travels."""
        return pickle.dumps(self.value, pickle.HIGHEST_PROTOCOL)


@dataclass(frozen=True)
class Failure:
    """Why a piece of work gave no result."""

    cause: str
    worker_died: bool = False


Reply = tuple[int, Any]  # a ticket, with the work's result or a Failure


class Workers(Protocol):
    """Somewhere to send work."""

    count: int  # how many pieces run at a time

    def has_room(self) -> bool:
        """Whether another piece may be submitted now."""

    def submit(self, ticket: int, work: Work, *shared: Shared) -> None:
        """Start a piece of work."""

    def collect(self) -> list[Reply]:
        """Wait briefly, and return the pieces that have ended."""

    def interrupt(self) -> None:
        """Ask the submitted work to end soon. Its results still arrive."""

    def close(self) -> None:
        """Stop all work at once."""


def attempt(work: Work, values: Sequence[Any], stop: Event) -> Any:
    """Do a piece of work; whatever goes wrong becomes its failure alone."""
    try:
        return work(*values, stop)
    except InputError as error:
        return Failure(str(error))
    except Exception as error:
        return Failure("".join(traceback.format_exception_only(error)).strip())
