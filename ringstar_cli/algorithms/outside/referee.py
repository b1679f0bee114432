"""One run of an outside solver: our clock, our costs, our archive and our trace."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from struct import Struct
from struct import error as StructError
from time import perf_counter
from typing import Any

import numba
import numpy as np

from ringstar_cli.algorithms.outside.costing import MALFORMED, judge_many, judge_one, new_evaluator
from ringstar_cli.algorithms.outside.offers import Offers, offers_of, refusal
from ringstar_cli.algorithms.outside.stopwatch import Stopwatch
from ringstar_cli.algorithms.running.budget import Budget
from ringstar_cli.algorithms.running.driver import Controls, Driver
from ringstar_cli.algorithms.running.trace import CHECKPOINTS
from ringstar_cli.algorithms.solve import PLAIN_ARCHIVE_BYTES
from ringstar_cli.kernels.archive import covered_area, member_slots
from ringstar_cli.kernels.costs import costs_of
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.search import new_search
from ringstar_cli.problem.front import Front, front_of, nondominated_rows, reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

_INT64 = np.dtype(np.int64)
_LOOK_SECONDS = 0.1  # between reports of progress
_OVERTIME_SECONDS = 1.0  # of offers after the end, before the solver is made to stop
_STRETCH_COSTS = 10_000_000  # table entries read between two looks at the clock, at most
_STRETCH_OFFERS = 1000  # and offers


class Overtime(BaseException):
    """Ends a solver that goes on offering. Its `except Exception` does not catch this."""


@cache
def _packer(size: int) -> Callable[..., None]:
    return Struct(f"{size}q").pack_into


def _entry_point(function: Any, *arguments: Any) -> Callable[..., Any]:
    """A kernel for arguments of just these types; finding them out takes a microsecond a call."""
    function(*arguments)
    if not hasattr(function, "compile"):  # numba is switched off
        return function
    return function.compile(tuple(map(numba.typeof, arguments)))


class Referee:
    """Offers take the short way until a time or a count is due; `_look` does all else."""

    def __init__(
        self,
        instance: Instance,
        budget: Budget,
        seed: int,
        controls: Controls,
        on_stage: Callable[[str], None],
    ) -> None:
        self.instance, self.budget, self.seed = instance, budget, seed
        search = new_search(costs_of(instance), seeded(seed), keyed=False)
        self.driver = Driver(instance, search, budget, seed, controls, PLAIN_ARCHIVE_BYTES)
        self.watch = Stopwatch()
        self._on_stage = on_stage  # hears "setup", "started", "alive" now and then, and "stopped"
        self.deadline = -math.inf  # until the clock starts
        self.offers = 0
        self._evaluator = new_evaluator(instance, search)
        self._stop = controls.stop
        self._one: Any = self._evaluator.one.data  # a memoryview is filled faster than an array
        self._one_in_bytes: Any = self._evaluator.one_in_bytes.data
        self._byte_sized = list if instance.size <= 256 else None  # as bytes, it is read faster
        self._limit = budget.evaluations or math.inf
        affordable = _STRETCH_COSTS // (instance.size * instance.place_count)
        self._stretch = min(max(affordable, 1), _STRETCH_OFFERS)
        self._checkpoints = list(CHECKPOINTS[:-1])
        self._due_time, self._due_offers = -math.inf, 0.0  # of the next look
        self._reported = -math.inf  # when progress was last reported
        self._ended: float | None = None  # when an offer first came too late
        self._counted = 0  # the offers before that
        self._counts = False  # whether an offer counts now
        # No kernel may be compiled or loaded while the clock runs.
        self._judge_one = _entry_point(judge_one, self._evaluator, 0, False, False)
        judge_many(self._evaluator, False, False)
        self.driver.make_room(self._stretch + 1)
        covered_area(search.archive, 1.0, 1.0)

    def prepare(self) -> None:
        """Our own set-up is done, and the solver's begins."""
        self._on_stage("setup")
        self.watch.prepare()

    def start(self) -> None:
        """Start the clock."""
        self._on_stage("started")
        self.watch.start()
        self.deadline = self.watch.origin + (self.budget.seconds or math.inf)
        self._counts = True

    def stop(self) -> None:
        """Stop the clock, and end the trace."""
        self.watch.stop()
        self._on_stage("stopped")
        end = min(self.watch.origin + self.watch.seconds, self._ended or self.deadline)
        self._trace(end)
        self.driver.trace.record(end - self.watch.origin)

    @property
    def evaluations(self) -> int:
        """The offers that came within the budget."""
        return self.offers if self._ended is None else self._counted

    @property
    def fewest_vehicles(self) -> int | None:
        """If the fewest are wanted: those of the leanest plan so far. No other plans are kept."""
        fleet = self._evaluator.fleet
        return fleet.fewest if fleet.wants_fewest else None

    def progress(self, now: float) -> float:
        """The share of the budget spent."""
        spent = now - self.watch.origin if self.budget.seconds else self.evaluations
        return min(max(spent / self.budget.amount, 0.0), 1.0)

    def running(self) -> bool:
        """Whether an offer would still count."""
        return (
            perf_counter() < self.deadline and self.offers < self._limit and not self._stop.is_set()
        )

    def offer(self, ring: Any, strict: bool = True) -> tuple[float, float]:
        """Hand in a ring, as 0-based nodes in order with the depot first, and get its two costs.

        One that breaks a rule raises a ValueError, or if not `strict` costs (inf, inf).
        """
        now = perf_counter()
        if now >= self._due_time or self.offers >= self._due_offers:
            self._look(now)
        self.offers += 1
        try:
            size, in_bytes = len(ring), type(ring) is self._byte_sized
            if in_bytes:
                self._one_in_bytes[:size] = bytearray(ring)
            elif type(ring) is not np.ndarray:
                _packer(size)(self._one, 0, *ring)
            elif ring.dtype is _INT64:
                self._one[:size] = ring
            elif ring.ndim == 1 and ring.dtype.kind in "iu":
                self._evaluator.one[:size] = ring
            else:
                raise TypeError
        except (TypeError, ValueError, StructError):
            raise refusal(ring, self.instance) from None
        costs = self._judge_one(self._evaluator, size, in_bytes, self._counts)
        if 0 <= costs[0] < math.inf or not (strict or costs[0] == MALFORMED):
            return costs
        raise refusal(ring, self.instance)

    def offer_many(self, rings: Iterable[Any], strict: bool = True) -> Floats:
        """Offer rings in turn, and get a row of two costs for each.

        The fastest form is an integer array with a row per ring, filled up with -1.
        """
        return self.judge(offers_of(rings, self.instance), strict)

    def judge(self, offers: Offers, strict: bool, arrival: float | None = None) -> Floats:
        """The costs of some rings. With the time of their `arrival`, late ones are passed over."""
        points = np.empty((len(offers.offsets) - 1, 2))
        row = 0
        while row < len(points):
            if not arrival or self._counts:
                self._look(arrival or perf_counter())
            if arrival and not self._counts:
                return points[:row]
            end = min(len(points), row + int(self._due_offers - self.offers))
            self.offers += end - row
            fault = self._cost(offers, row, end, points, self._counts)
            if fault == MALFORMED or (fault and strict):
                row += int(np.argmax(points[row:end, 0] == fault))
                raise refusal(offers.ring(row), self.instance, row)
            row = end
        return points

    def front(self) -> Front:
        """The non-dominated rings so far, in the direction in which they were offered."""
        archive = self.driver.search.archive
        slots, pool = member_slots(archive), archive.pool
        sizes, points = pool.size[slots], np.empty((len(slots), 2))
        offsets = np.concatenate([[0], np.cumsum(sizes, dtype=np.int64)])
        nodes = pool.nodes[slots][np.arange(pool.nodes.shape[1]) < sizes[:, None]]
        for row in range(0, len(slots), self._stretch):
            self._cost(Offers(nodes, offsets), row, min(row + self._stretch, len(slots)), points)
        return Front(points, nodes, offsets)

    def final_front(self) -> Front:
        """The front as runs report it."""
        front = self.front()
        points = reported(front.points)
        rows = nondominated_rows(points)
        return front_of(points[rows], [front.ring(row) for row in rows])

    def _cost(
        self, offers: Offers, row: int, end: int, points: Floats, keep: bool = False
    ) -> float:
        evaluator, offsets = self._evaluator, offers.offsets[row : end + 1]
        evaluator.nodes = np.ascontiguousarray(offers.nodes[offsets[0] : offsets[-1]], np.int64)
        evaluator.offsets, evaluator.points = offsets - offsets[0], points[row:end]
        return judge_many(evaluator, offers.padded, keep)

    def _look(self, now: float) -> None:
        """Before an offer: settle whether it counts, and when the next look is due."""
        if self.deadline == -math.inf:
            raise RuntimeError("Rings cannot be offered during set-up.")
        self._due_time, self._due_offers = now + _LOOK_SECONDS, self.offers + self._stretch
        if self._counts and (
            now >= self.deadline or self.offers >= self._limit or self._stop.is_set()
        ):
            self._counts = False
            self._counted = self.offers
            self._ended = min(now, self.deadline)
            return
        if self._ended is not None:
            if now > self._ended + _OVERTIME_SECONDS:
                raise Overtime
            return
        self._trace(now)
        self.driver.make_room(self._stretch + 1)
        next_share = self._checkpoints[0] if self._checkpoints else 1.0
        due = next_share * self.budget.amount
        if self.budget.seconds:
            self._due_time = min(self._due_time, self.watch.origin + due)
        else:
            self._due_offers = min(self._due_offers, max(math.ceil(due), self.offers + 1))
        if now >= self._reported + _LOOK_SECONDS:
            self._reported = now
            self._on_stage("alive")
            if on_progress := self.driver.controls.on_progress:
                on_progress(self.progress(now))

    def _trace(self, now: float) -> None:
        """Record each checkpoint that has passed. No offer has come since, so rows are exact."""
        self.driver.search.meter.evaluations = self.evaluations
        while self._checkpoints and self.progress(now) >= self._checkpoints[0]:
            share, seconds = self._checkpoints.pop(0), self.budget.seconds
            self.driver.trace.record(share * seconds if seconds else now - self.watch.origin)
