"""Rounds of jobs on one or more cores.

Within a round every job reads the same front and keeps its finds to itself. They are merged in a
fixed order afterwards, so the result does not depend on the number of cores.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.walker import SLOTS_PER_STEP, Walker, new_walker, report
from ringstar_cli.algorithms.running.driver import Driver, Lane, slice_effort
from ringstar_cli.algorithms.running.memory import make_room
from ringstar_cli.kernels.archive import Archive, clear, covers, member_slot, offer
from ringstar_cli.kernels.pool import acquire_copy, release
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int16s

_FINDS_BYTES = 4_000_000  # per walker and round; past it, its finds are thinned
_EFFORT_PER_EVALUATION = 80
_EFFORT_PER_SECOND = 1e9


@dataclass(frozen=True)
class Job:
    """A walker's turn: `advance(state)` is resumed until `effort` is spent or it returns True."""

    walker: Walker
    advance: Callable[[Any], bool | None]
    state: Any
    effort: int


def affordable_effort(driver: Driver, per_evaluation: int = _EFFORT_PER_EVALUATION) -> float:
    """The effort that the whole budget buys, on all its cores."""
    if seconds := driver.processor_seconds():
        return seconds * _EFFORT_PER_SECOND
    return driver.budget.amount * per_evaluation


def run_round(driver: Driver, jobs: Sequence[Job]) -> None:
    """Run the jobs, and merge their finds into the front."""
    meter = driver.search.meter
    if driver.budget.evaluations is not None:
        left = driver.budget.evaluations - meter.evaluations
        for at, job in enumerate(jobs):
            job.walker.meter.evaluation_limit = (left + len(jobs) - 1 - at) // len(jobs)
    longest_first = sorted(jobs, key=lambda job: -job.effort)
    driver.side_by_side([_lane(job, meter.effort) for job in longest_first])
    meter.effort += sum(job.effort for job in jobs)
    for job in jobs:
        merge_finds(driver, job.walker)
    driver.observe()


def offer_rings(driver: Driver, rings: Iterable[Int16s]) -> None:
    """Evaluate some rings in full, and take them into the front."""
    search = driver.search
    walker = new_walker(search.costs, search.archive, search.rng)
    make_room([walker.finds], 1, 0)
    for stops in rings:
        load(walker, stops, len(stops))
        report(walker)
        walker.meter.evaluations += 1
        merge_finds(driver, walker)


def merge_finds(driver: Driver, walker: Walker) -> None:
    """Take a walker's finds into the front, and its evaluations into the count."""
    driver.make_room(walker.finds.size)
    _absorb(driver.search.archive, walker.finds)
    driver.search.meter.evaluations += walker.meter.evaluations
    walker.meter.evaluations = 0


def _lane(job: Job, effort_before: int) -> Lane:
    meter, finds = job.walker.meter, job.walker.finds

    def slices() -> Iterator[None]:
        meter.effort = 0
        while meter.effort < job.effort and meter.evaluations < meter.evaluation_limit:
            yield
            make_room([finds], SLOTS_PER_STEP, _FINDS_BYTES)
            length = 2 * slice_effort(effort_before + meter.effort)
            meter.effort_limit = min(meter.effort + length, job.effort)
            if job.advance(job.state):
                return

    return Lane(slices(), finds, meter)


@kernel
def _absorb(front: Archive, finds: Archive) -> None:
    source, target = finds.pool, front.pool
    for member in range(finds.size):
        found = member_slot(finds, member)
        if not covers(front, source.ring_cost[found], source.assignment_cost[found]):
            slot = acquire_copy(target, source, found)
            target.explored[slot] = 0
            offer(front, slot)
            release(target, slot)
    clear(finds)
