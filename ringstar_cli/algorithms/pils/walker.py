"""A walker: one line of search, with its own solution, aim, queue and finds."""

import numpy as np

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.aim import Aim, has_faults, value
from ringstar_cli.algorithms.pils.tour import OFF_RING, Tour, copy_tour, new_tour
from ringstar_cli.kernels.archive import Archive, covers, new_archive, offer
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.meter import Meter, has_time
from ringstar_cli.kernels.pool import acquire, new_pool, release
from ringstar_cli.kernels.rng import Rng
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items
from ringstar_cli.kernels.runtime.state import Int16s, State

SLOTS_PER_STEP = 48  # the most finds that examining one node, or one kick, can bring
FREE, KICKED, RULED = range(3)  # a lock lasts for one descent, or for good
_WAKE_RADIUS = 8  # entries of a sorted list
_MOST_NEARBY = 64  # stops that any step lists at once


class Walker(State):
    """During a round a walker only reads the shared `front`, and writes to its own `finds`."""

    costs: Costs
    front: Archive
    finds: Archive
    meter: Meter
    rng: Rng
    aim: Aim
    tour: Tour
    accepted: Tour  # where it returns to after a failed kick
    queue: Int16s  # circular: the nodes to examine
    queue_start: int = 0
    queue_length: int = 0
    is_queued: Int16s
    has_new_edge: Int16s
    lock: Int16s  # per node: only a FREE one may join or leave the ring
    kicked: Int16s  # the nodes that are KICKED
    kicked_count: int = 0
    is_curious: bool = False  # whether it also keeps the neighbours that it does not move to
    nearby: Int16s  # scratch space


def new_walker(costs: Costs, front: Archive, rng: Rng) -> Walker:
    """A walker with no solution yet."""
    locks = np.full(costs.size, RULED, np.int16)
    locks[costs.usable], locks[costs.fixed] = FREE, RULED
    return Walker(
        costs=costs,
        front=front,
        finds=new_archive(new_pool(costs, keyed=False)),
        meter=Meter(),
        rng=rng,
        aim=Aim(),
        tour=new_tour(costs),
        accepted=new_tour(costs),
        queue=np.zeros(1 << costs.size.bit_length(), np.int16),
        is_queued=np.zeros(costs.size, np.int16),
        has_new_edge=np.zeros(costs.size, np.int16),
        lock=locks,
        kicked=np.zeros(costs.size, np.int16),
        nearby=np.zeros(_MOST_NEARBY, np.int16),
    )


@inline_kernel
def badness(walker: Walker, ring: int, assignment: int) -> float:
    """A pair of costs under the walker's aim."""
    return value(walker.costs, walker.aim, ring, assignment)


@inline_kernel
def restore(walker: Walker, target: Tour, source: Tour) -> None:
    """Make one of the walker's two tours equal to the other."""
    walker.meter.effort += effort.copying(copy_tour(target, source))


@inline_kernel
def may_evaluate(walker: Walker, count: int) -> bool:
    """Count some evaluations, unless they would pass the budget."""
    meter = walker.meter
    fits = meter.evaluations + count <= meter.evaluation_limit
    meter.evaluations += count if fits else 0
    return fits


@inline_kernel
def wake(walker: Walker, node: int) -> None:
    """Have a node examined."""
    if not walker.is_queued[node]:
        walker.is_queued[node] = 1
        walker.queue[(walker.queue_start + walker.queue_length) & (len(walker.queue) - 1)] = node
        walker.queue_length += 1


@inline_kernel
def wake_end(walker: Walker, stop: int) -> None:
    """Have a stop with a new edge examined; only such a stop starts chains."""
    wake(walker, stop)
    walker.has_new_edge[stop] = 1


@kernel
def wake_around(walker: Walker, stop: int) -> None:
    """A stop has a new edge: wake it, and the unvisited nodes that might fit into that edge."""
    wake_end(walker, stop)
    if walker.tour.size < walker.costs.size:
        for node in walker.costs.by_ring_cost[stop][1:_WAKE_RADIUS]:
            if walker.tour.position[node] == OFF_RING:
                wake(walker, node)


@inline_kernel
def next_awake(walker: Walker) -> int:
    """Take the node that has waited longest."""
    node = walker.queue[walker.queue_start]
    walker.is_queued[node] = 0
    walker.queue_start = (walker.queue_start + 1) & (len(walker.queue) - 1)
    walker.queue_length -= 1
    return node


@inline_kernel
def is_news(walker: Walker, ring: int, assignment: int) -> bool:
    """Whether a ring with these costs has no fault, and neither archive has one as good."""
    if has_faults(walker.costs, ring, assignment):
        return False
    return not (covers(walker.front, ring, assignment) or covers(walker.finds, ring, assignment))


@kernel
def report(walker: Walker) -> None:
    """Keep the current solution if it is news. It takes one free slot at most."""
    tour, pool = walker.tour, walker.finds.pool
    if is_news(walker, tour.ring, tour.assignment):
        slot, depot = acquire(pool), tour.position[walker.costs.depot]
        copy_items(pool.nodes[slot], 0, tour.order, depot, tour.size - depot)
        copy_items(pool.nodes[slot], tour.size - depot, tour.order, 0, depot)
        keep(walker, slot, tour.size, tour.ring, tour.assignment)


@kernel
def keep(walker: Walker, slot: int, size: int, ring: int, assignment: int) -> None:
    """Hand a fresh slot, whose stops are written, over to the finds."""
    pool = walker.finds.pool
    pool.size[slot], pool.ring_cost[slot], pool.assignment_cost[slot] = size, ring, assignment
    offer(walker.finds, slot)
    release(pool, slot)
    walker.meter.effort += effort.keeping(size)


@inline_kernel
def may_go_on(walker: Walker) -> bool:
    """Whether the slice has time, and the finds have room, for examining one more node."""
    return has_time(walker.meter) and walker.finds.pool.free_count >= SLOTS_PER_STEP
