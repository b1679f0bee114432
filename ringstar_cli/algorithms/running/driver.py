"""The Python loop that asks the clock. It runs kernels in slices of under a millisecond.

A search that learns the time only from its driver can be replayed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event
from typing import TypeVar

from ringstar_cli.algorithms.running.budget import CPU, Budget
from ringstar_cli.algorithms.running.clock import Clock, Recording, ReplayClock
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.algorithms.running.trace import Trace
from ringstar_cli.kernels.archive import Archive
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.meter import UNLIMITED, Meter
from ringstar_cli.kernels.search import Search, new_search
from ringstar_cli.problem.instance import Instance

SLICE_EFFORT = 300_000
_FIRST_SLICE_EFFORT = 20_000
_REPORT_SECONDS = 0.1

AlgorithmState = TypeVar("AlgorithmState")


@dataclass(frozen=True)
class Controls:
    """How a caller steers a search from outside."""

    workers: int = 1
    stop: Event = field(default_factory=Event)  # once set, the search ends with what it has
    on_progress: Callable[[float], None] | None = None  # receives the share of the budget spent
    recording: Recording | None = None  # of the run to replay


@dataclass(frozen=True)
class Lane:
    """Work that can run beside other work, as it changes nothing that the others read."""

    slices: Iterator[None]  # a generator that yields before each slice of the work
    finds: Archive  # what it has found that the front does not hold yet
    meter: Meter  # with the evaluations that the search's meter does not hold yet


def slice_effort(effort_so_far: int) -> int:
    """The length of the next slice. The first are short, for the trace's early checkpoints."""
    return min(max(effort_so_far // 4, _FIRST_SLICE_EFFORT), SLICE_EFFORT)


class Driver:
    """One run's budget, clock, memory and threads. The clock starts when the driver is made."""

    def __init__(
        self,
        instance: Instance,
        search: Search,
        budget: Budget,
        seed: int,
        controls: Controls,
        memory: int,
        parent: "Driver | None" = None,
    ) -> None:
        self.instance, self.search = instance, search
        self.budget, self.seed, self.controls = budget, seed, controls
        self.archives = [search.archive]  # an algorithm adds any other that shares the pool
        self.thinned = False
        self.trace: Trace = parent.trace if parent else Trace(search)
        self._memory, self._parent, self._reported = memory, parent, 0.0
        self._threads = ThreadPoolExecutor(controls.workers)  # they end when the driver is dropped
        self._clock: Clock = parent._clock if parent else _new_clock(budget, controls)
        self._began = self._clock.reading() if parent and budget.seconds else 0.0

    def aside(self, costs: Costs, share: float) -> "Driver":
        """A driver that spends a share of the budget on other costs, with an archive of its own."""
        amount = share * self.budget.amount
        if self.budget.seconds:
            budget = Budget(seconds=amount, clock=self.budget.clock)
        else:
            budget = Budget(evaluations=int(amount))
        search = new_search(costs, self.search.rng, keyed=False)
        return Driver(self.instance, search, budget, self.seed, self.controls, self._memory, self)

    def beside(self, search: Search) -> "Driver":
        """A driver for a lane that has a whole search of its own, to make room in its pool."""
        return Driver(
            self.instance, search, self.budget, self.seed, self.controls, self._memory, self
        )

    def processor_seconds(self) -> float | None:
        """The processor time that a time budget buys, on all its cores."""
        seconds = self.budget.seconds
        if seconds is None or self.budget.clock == CPU:
            return seconds
        return seconds * self.controls.workers

    def spent(self) -> float:
        """What has been spent, in the budget's unit. Each call adds to the clock's notes."""
        if self.budget.seconds is None:
            return self.search.meter.evaluations
        return self._clock.reading() - self._began

    def finished(self) -> bool:
        """Whether the search must end. Never before it has one solution to show."""
        return self._has_reached(self._limit(math.inf))

    def make_room(self, slots: int) -> None:
        """See that the pool has this many free slots."""
        if self.search.pool.free_count < slots:
            self.thinned |= make_room(self.archives, slots, self._memory)

    def run(
        self,
        advance: Callable[[Search, AlgorithmState], bool | None],
        state: AlgorithmState,
        share: float = math.inf,
    ) -> None:
        """Resume a kernel until it returns True, `share` more is spent, or the search must end."""
        search, meter, limit = self.search, self.search.meter, self._limit(share)
        meter.evaluation_limit = math.ceil(limit) if self.budget.seconds is None else UNLIMITED
        is_over = self.finished()
        while not is_over:
            self.make_room(search.reserve)
            meter.effort_limit = meter.effort + slice_effort(meter.effort)
            done = advance(search, state)
            self.observe()
            is_over = done or self._has_reached(limit)

    def side_by_side(self, lanes: Sequence[Lane], seconds: float = math.inf) -> None:
        """Run lanes on the workers, each until it ends, `seconds` pass, or the search must end.

        Lanes start in their order, and keep to an evaluation budget by themselves. They must not
        call the driver. The caller merges their finds and evaluations afterwards.
        """
        waiting, ended = iter(enumerate(lanes)), list[Lane]()
        has_result = self.search.meter.evaluations > 0
        end = self._limit(math.inf) if self.budget.seconds else math.inf

        def work(is_observer: bool) -> None:
            for number, lane in waiting:
                own_end = self._limit(seconds) if self.budget.seconds else math.inf
                for done, _ in enumerate(lane.slices):
                    deadline = own_end if done else end  # however few its seconds, it gets a slice
                    if is_observer:  # a lane that another thread is running cannot be read
                        self.observe([*ended, lane])
                    is_needed = not has_result and lane.meter.evaluations == 0
                    if not is_needed and not self._clock.grants_slice(number, deadline):
                        break
                ended.append(lane)

        self._clock.begin_turns(len(lanes))
        helpers = [self._threads.submit(work, False) for _ in range(self.controls.workers - 1)]
        work(True)
        for helper in helpers:
            helper.result()
        self._clock.end_turns()

    def observe(self, lanes: Sequence[Lane] = (), evaluations: int = 0) -> None:
        """Feed the trace and the progress bar, counting work that is not yet in the search."""
        evaluations += self.search.meter.evaluations
        for lane in lanes:
            evaluations += lane.meter.evaluations
        if self._parent:  # finds under other costs mean nothing to its trace
            self._parent.observe((), evaluations)
            return
        progress, seconds = self._clock.progress(evaluations), self._clock.now()
        if self.trace.is_due(progress):
            self.trace.note(progress, seconds, evaluations, [lane.finds for lane in lanes])
        if self.controls.on_progress and seconds > self._reported + _REPORT_SECONDS:
            self._reported = seconds
            self.controls.on_progress(min(progress, 1.0))

    def close(self) -> tuple[bool, str | None]:
        """End the trace. Returns whether the user cut the search short, and the clock's notes."""
        progress = self._clock.progress(self.search.meter.evaluations)
        self.observe()
        self.trace.record(self._clock.now())
        return self.controls.stop.is_set() and progress < 1, self._clock.close()

    def _limit(self, share: float) -> float:
        """The evaluation count or the time at which `share` more is spent, or the whole budget."""
        now = self._clock.now() if self.budget.seconds else self.search.meter.evaluations
        return min(now + share, self._began + self.budget.amount)

    def _has_reached(self, limit: float) -> bool:
        evaluations = self.search.meter.evaluations
        if evaluations == 0:
            return False
        if self.budget.seconds:
            return self._clock.is_due(limit)
        return evaluations >= limit or self._clock.is_due(math.inf)


def _new_clock(budget: Budget, controls: Controls) -> Clock:
    if controls.recording:
        return ReplayClock(budget, controls.recording, controls.stop)
    return Clock(budget, controls.workers, controls.stop)
