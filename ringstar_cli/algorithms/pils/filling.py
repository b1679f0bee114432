"""Pareto local search: every add, drop and swap of a member, for the points that no aim favours."""

import numpy as np

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.chains import SHALLOW, Chain, new_chain, shorten
from ringstar_cli.algorithms.pils.moves import Exchange, dropping, is_allowed, joinings, sketch
from ringstar_cli.algorithms.pils.service import load
from ringstar_cli.algorithms.pils.tour import OFF_RING
from ringstar_cli.algorithms.pils.walker import (
    Walker,
    is_news,
    may_evaluate,
    may_go_on,
    next_awake,
    report,
    restore,
)
from ringstar_cli.kernels.archive import Archive, member_slots
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.state import Int32s, State

# A member is explored once per entry. A neighbour gets its ring repaired if it would be news
# with a ring shorter by this many mean edges.
SLACKS = (0.0, 0.15, 1.0)
_DELAY_PER_PASS = 8.0  # a factor for each time that a member was explored
_JITTER = 2  # a delay grows at random by up to so many times itself


class Filling(State):
    """The members that a walker is to explore, and how far it has come."""

    walker: Walker
    chain: Chain
    slots: Int32s  # in the front's pool; no other walker has the same
    taken: int = 0
    nodes_left: int = 0  # of the member being explored
    slack: int = 0


def new_filling(walker: Walker) -> Filling:
    """A filling with no member to explore yet."""
    return Filling(walker=walker, chain=new_chain(SHALLOW), slots=np.zeros(0, np.int32))


def most_promising(front: Archive, count: int, rng: np.random.Generator) -> Int32s:
    """The slots of up to `count` members to explore next, the best first.

    They are those explored least, and with the most room between their two neighbours.
    """
    slots, pool = member_slots(front), front.pool
    if len(slots) == 0:
        return slots
    ring, assignment = (
        np.pad(costs[slots], 1, "edge") for costs in (pool.ring_cost, pool.assignment_cost)
    )
    room = (1.0 + ring[2:] - ring[:-2]) * (1.0 + assignment[:-2] - assignment[2:])
    passes = pool.explored[slots]
    delay = _DELAY_PER_PASS**passes * (1 + _JITTER * rng.random(len(slots))) / np.sqrt(room)
    slots, delay = slots[passes < len(SLACKS)], delay[passes < len(SLACKS)]
    if count < len(slots):
        is_soon = delay <= np.partition(delay, count)[count]
        slots, delay = slots[is_soon], delay[is_soon]
    return slots[np.argsort(delay, kind="stable")]


@kernel
def fill(filling: Filling) -> bool:
    """Go on for as long as the slice allows. True once all its members are explored."""
    walker = filling.walker
    while may_go_on(walker):
        if filling.nodes_left:
            filling.nodes_left -= 1
            _try_node(filling, filling.nodes_left)
        elif filling.taken < len(filling.slots):
            _take_member(filling)
        else:
            return True
    return False


@kernel
def _take_member(filling: Filling) -> None:
    walker, pool, slot = filling.walker, filling.walker.front.pool, filling.slots[filling.taken]
    load(walker, pool.nodes[slot], pool.size[slot])
    restore(walker, walker.accepted, walker.tour)
    filling.slack = int(SLACKS[pool.explored[slot]] * walker.tour.ring / walker.tour.size)
    pool.explored[slot] += 1
    filling.taken, filling.nodes_left = filling.taken + 1, walker.costs.size


@kernel
def _try_node(filling: Filling, node: int) -> None:
    walker = filling.walker
    walker.meter.effort += effort.TRYING
    if walker.tour.position[node] != OFF_RING:
        _try_exchange(filling, dropping(walker, node))
    else:
        for exchange in joinings(walker, node):
            _try_exchange(filling, exchange)


@kernel
def _try_exchange(filling: Filling, exchange: Exchange) -> None:
    walker, tour = filling.walker, filling.walker.tour
    if not is_allowed(walker, exchange) or not may_evaluate(walker, 1):
        return
    if not is_news(walker, exchange.ring - filling.slack, exchange.assignment):
        return
    sketch(walker, exchange)
    while walker.queue_length:
        node = next_awake(walker)
        if tour.position[node] != OFF_RING:
            shorten(walker, filling.chain, node)
    report(walker)
    restore(walker, tour, walker.accepted)
