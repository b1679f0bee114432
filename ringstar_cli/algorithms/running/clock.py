"""The driver's clock. The real one notes its answers, and a replay's reads them back.

Time and Ctrl-C reach a search only through `is_due`, `reading` and `grants_slice`. Given the
same answers it takes the same steps, on any machine.
"""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event
from time import perf_counter, process_time, thread_time

from ringstar_cli.algorithms.running.budget import CPU, Budget
from ringstar_cli.algorithms.running.notes import Notes, ReplayError, read_notes

READINGS_PER_BUDGET = 4096  # a reading is rounded down to one of these steps, to keep notes short


def processor_clock(workers: int) -> Callable[[], float]:
    """What reads the processor time of a search on so many threads."""
    return process_time if workers > 1 else thread_time


class Clock:
    """Seconds of wall or processor time since it was made."""

    def __init__(self, budget: Budget, workers: int, stop: Event) -> None:
        self._budget, self._stop = budget, stop
        self._read = processor_clock(workers) if budget.clock == CPU else perf_counter
        self._notes, self._waited, self._steps = Notes(), 0, 0
        self._slices, self._was_cut = list[int](), False
        self._origin = self._read()

    def now(self) -> float:
        """For deadlines, the trace and the progress bar. It is not noted: no search may see it."""
        return self._read() - self._origin

    def progress(self, evaluations: int) -> float:
        """The share of the budget spent. It is not noted either."""
        return (self.now() if self._budget.seconds else evaluations) / self._budget.amount

    def is_due(self, deadline: float) -> bool:
        """Whether a deadline has passed, or the user has asked to stop."""
        return self._noted(self._has_passed(deadline))

    def reading(self) -> float:
        """The time, rounded down."""
        self._steps += self._steps_since()
        return self._steps * self._budget.amount / READINGS_PER_BUDGET

    def begin_turns(self, lanes: int) -> None:
        """Lanes on several threads are about to ask for slices, in no fixed order."""
        self._slices, self._was_cut = [0] * lanes, False

    def grants_slice(self, lane: int, deadline: float) -> bool:
        """Whether a lane may go on."""
        if self._has_passed(deadline):
            self._was_cut = True
            return False
        self._slices[lane] += 1
        return True

    def end_turns(self) -> None:
        """If any lane was cut short, note how many slices each one got."""
        if self._noted(self._was_cut):
            self._notes.numbers += self._slices

    def close(self) -> str | None:
        """The notes, unless the clock decided nothing."""
        if not (self._notes.waits or self._notes.numbers):
            return None
        return Notes([*self._notes.waits, self._waited], self._notes.numbers).text()

    def _has_passed(self, deadline: float) -> bool:
        return self._read() - self._origin >= deadline or self._stop.is_set()

    def _noted(self, is_stop: bool) -> bool:
        if is_stop:
            self._notes.waits.append(self._waited)
            self._waited = 0
        else:
            self._waited += 1
        return is_stop

    def _steps_since(self) -> int:
        steps = int(self.now() / self._budget.amount * READINGS_PER_BUDGET) - self._steps
        self._notes.numbers.append(steps)
        return steps


@dataclass(frozen=True)
class Recording:
    """What a replay needs of a run's record, beside the task."""

    notes: str
    evaluations: int


class ReplayClock(Clock):
    """Answers from the notes of an earlier run, whatever the time is."""

    def __init__(self, budget: Budget, recording: Recording, stop: Event) -> None:
        super().__init__(budget, 1, stop)
        notes = read_notes(recording.notes)
        self._recording = recording
        self._waits, self._numbers = deque(notes.waits), deque(notes.numbers)
        self._to_wait = self._take(self._waits)

    def progress(self, evaluations: int) -> float:
        """The share of the run's evaluations that have been made again."""
        if evaluations > self._recording.evaluations:
            raise ReplayError(
                f"the clock's notes lead past the run's {self._recording.evaluations:,} evaluations"
            )
        return evaluations / max(self._recording.evaluations, 1)

    def is_due(self, deadline: float) -> bool:
        """What the run was told."""
        if self._stop.is_set():
            raise ReplayError("the replay was stopped")
        if self._to_wait:
            self._to_wait -= 1
            return False
        self._to_wait = self._take(self._waits)
        return True

    def begin_turns(self, lanes: int) -> None:
        """Look up how many slices each lane had, if any was cut short."""
        self._was_cut = self.is_due(math.inf)
        self._slices = [self._take(self._numbers) if self._was_cut else 0 for _ in range(lanes)]

    def grants_slice(self, lane: int, deadline: float) -> bool:
        """Whether the lane had another slice."""
        self._slices[lane] -= 1
        return (self._slices[lane] >= 0 or not self._was_cut) and not self._stop.is_set()

    def end_turns(self) -> None:
        """There is nothing to note."""

    def close(self) -> str:
        """The notes, which must all have been used."""
        if self._to_wait or self._waits or self._numbers:
            raise ReplayError("the search ended before the clock's notes did")
        return self._recording.notes

    def _steps_since(self) -> int:
        return self._take(self._numbers)

    @staticmethod
    def _take(notes: deque[int]) -> int:
        if not notes:
            raise ReplayError("the clock's notes end before the search does")
        return notes.popleft()
