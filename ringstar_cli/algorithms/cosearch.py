"""Cosearch: SEEA and IBMOLS as agents that run side by side and meet in the archive.

Section 5 of the paper proposes it, and leaves its design open. Here each agent searches on its own
copy of the archive for one step. Then they meet, and each takes over what the other has found.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ringstar_cli.algorithms.paper.operators.local_search import (
    advance_local_search,
    end_step,
    new_local_search,
)
from ringstar_cli.algorithms.paper.pcs import Parameters, step_length
from ringstar_cli.algorithms.paper.seea import advance_seea, new_seea
from ringstar_cli.algorithms.running.driver import Driver, Lane, slice_effort
from ringstar_cli.kernels.archive import Archive, covers, member_slot, offer
from ringstar_cli.kernels.pool import Pool, acquire_copy, release
from ringstar_cli.kernels.rng import seeded
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int32s
from ringstar_cli.kernels.search import Search, new_search

__all__ = ["Parameters", "run"]


@dataclass(frozen=True)
class Agent:
    """A kernel with its state. Its driver only looks after its memory."""

    driver: Driver
    advance: Callable[[Search, Any], bool | None]
    state: Any

    def lane(self) -> Lane:
        """Its work until the next meeting."""
        return Lane(self._slices(), self.driver.search.archive, self.driver.search.meter)

    def _slices(self) -> Iterator[None]:
        search, meter = self.driver.search, self.driver.search.meter
        while meter.evaluations < meter.evaluation_limit:
            yield
            self.driver.make_room(search.reserve)
            meter.effort_limit = meter.effort + slice_effort(meter.effort)
            self.advance(search, self.state)  # a local search that has ended is launched again


def run(driver: Driver, parameters: Parameters) -> dict[str, int]:
    """Let both agents search for a step and then meet, until the budget ends."""
    evolving, improving = _own_driver(driver, 1), _own_driver(driver, 2)
    local = new_local_search(
        improving, parameters, parameters.ibmols_population, parameters.launch_noise
    )
    seea = Agent(evolving, advance_seea, new_seea(evolving.search, parameters))
    ibmols = Agent(improving, advance_local_search, local)
    step, meetings = step_length(driver.budget, parameters.step), 0
    while not driver.finished():
        _search_apart(driver, seea, ibmols, step)
        _share(driver, seea, ibmols)
        _share(driver, ibmols, seea)
        driver.observe()
        meetings += 1
    end_step(improving.search, local)  # its last population still counts
    _share(driver, ibmols, seea)
    return {"meetings": meetings}


def _own_driver(driver: Driver, number: int) -> Driver:
    rng = seeded(driver.seed, number)
    return driver.beside(new_search(driver.search.costs, rng, keyed=True))


def _search_apart(driver: Driver, first: Agent, second: Agent, step: float) -> None:
    """Each gets a step of time, or a step of evaluations while enough are left."""
    if driver.budget.evaluations is None:
        seconds = step
    else:
        seconds, left = math.inf, driver.budget.evaluations - driver.search.meter.evaluations
        first.driver.search.meter.evaluation_limit = min(int(step), left - left // 2)
        second.driver.search.meter.evaluation_limit = min(int(step), left // 2)
    driver.side_by_side([first.lane(), second.lane()], seconds)


def _share(driver: Driver, finder: Agent, other: Agent) -> None:
    """Hand an agent's new rings to the front and to the other agent, and count its evaluations."""
    search = finder.driver.search
    news = np.empty(search.archive.size, np.int32)
    count = _list_news(search.archive, driver.search.archive, news)
    for taker in (driver, other.driver):
        taker.make_room(count)
        _take_over(taker.search.archive, search.pool, news[:count])
    driver.search.meter.evaluations += search.meter.evaluations
    search.meter.evaluations = 0
    driver.thinned |= finder.driver.thinned


@kernel
def _list_news(own: Archive, front: Archive, news: Int32s) -> int:
    """Write down the slots of the members that the front does not cover, and count them."""
    count = 0
    for member in range(own.size):
        slot = member_slot(own, member)
        if not covers(front, own.pool.ring_cost[slot], own.pool.assignment_cost[slot]):
            news[count] = slot
            count += 1
    return count


@kernel
def _take_over(archive: Archive, source: Pool, slots: Int32s) -> None:
    """Offer copies of another pool's solutions."""
    pool = archive.pool
    for slot in slots:
        copy = acquire_copy(pool, source, slot)
        offer(archive, copy)
        release(pool, copy)
