"""A solution: a ring as an array with positions, and every place's two nearest stops."""

import numpy as np

from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import choose, copy_items
from ringstar_cli.kernels.runtime.state import Int16s, Int32s, Int64s, State
from ringstar_cli.kernels.tables.ticks import padded

OFF_RING = -1


class Tour(State):
    """A solution."""

    size: int = 0
    ring: int = 0
    assignment: int = 0
    order: Int16s  # the stops in travel order; the depot may be anywhere
    position: Int16s  # each node's index in `order`, or OFF_RING
    drop_cost: Int64s  # per stop: what the assignment gains in cost if it leaves
    nearest: Int16s  # per place; the depot stands in for a stop that it lacks
    second: Int16s
    nearest_cost: Int32s
    second_cost: Int32s
    changed_from: int = 0  # the places that may have changed since the last copy
    changed_to: int = 0


def new_tour(costs: Costs) -> Tour:
    """Room for a solution; `load` fills it."""
    order, position = np.zeros((2, padded(costs.size)), np.int16)
    nearest, second = np.zeros((2, padded(costs.places)), np.int16)
    nearest_cost, second_cost = np.zeros((2, padded(costs.places)), np.int32)
    return Tour(
        order=order,
        position=position,
        drop_cost=np.zeros(costs.size, np.int64),
        nearest=nearest,
        second=second,
        nearest_cost=nearest_cost,
        second_cost=second_cost,
    )


@kernel
def copy_tour(target: Tour, source: Tour) -> int:
    """Make a tour equal again to the one that it was last copied from or to; return the words."""
    target.size, target.ring, target.assignment = source.size, source.ring, source.assignment
    copy_items(target.order, 0, source.order, 0, source.size)
    copy_items(target.position, 0, source.position, 0, len(source.position))
    first = min(target.changed_from, source.changed_from)
    count = max(target.changed_to, source.changed_to) - first
    if count <= 0:
        return source.size // 2
    copy_items(target.drop_cost, 0, source.drop_cost, 0, len(source.drop_cost))
    copy_items(target.nearest, first, source.nearest, first, count)
    copy_items(target.second, first, source.second, first, count)
    copy_items(target.nearest_cost, first, source.nearest_cost, first, count)
    copy_items(target.second_cost, first, source.second_cost, first, count)
    target.changed_from = source.changed_from = len(source.nearest)
    target.changed_to = source.changed_to = 0
    return 3 * (len(source.drop_cost) + count) // 2


@inline_kernel
def wrapped(tour: Tour, position: int) -> int:
    """A position that is at most one lap off, brought onto the ring."""
    return position + choose(position < 0, tour.size, choose(position >= tour.size, -tour.size, 0))


@inline_kernel
def after(tour: Tour, stop: int) -> int:
    """The next stop."""
    position = tour.position[stop] + 1
    return tour.order[choose(position == tour.size, 0, position)]


@inline_kernel
def before(tour: Tour, stop: int) -> int:
    """The previous stop."""
    position = tour.position[stop]
    return tour.order[choose(position == 0, tour.size, position) - 1]


@kernel
def renumber(tour: Tour) -> None:
    """Bring the stops' `position` up to date with `order`."""
    for position in range(tour.size):
        tour.position[tour.order[position]] = position


@kernel
def reverse(tour: Tour, first: int, count: int) -> None:
    """Reverse `count` stops from the position `first` on. The caller accounts for the cost."""
    order, left, right = tour.order, first, wrapped(tour, first + count - 1)
    for _ in range(count // 2):
        a, b = order[left], order[right]
        order[left], order[right] = b, a
        tour.position[b], tour.position[a] = left, right
        left = 0 if left + 1 == tour.size else left + 1
        right = (tour.size if right == 0 else right) - 1


@kernel
def swap_stretches(tour: Tour, first: int, one: int, other: int) -> None:
    """Let `one` stops from the position `first` on change places with the next `other`."""
    reverse(tour, first, one + other)
    reverse(tour, first, other)
    reverse(tour, wrapped(tour, first + other), one)


@inline_kernel
def stop_at(tour: Tour, position: int) -> int:
    """The stop at a position that is at most one lap off."""
    return tour.order[wrapped(tour, position)]


@inline_kernel
def is_scan_quicker(costs: Costs, tour: Tour, wanted: int) -> bool:
    """Whether trying every stop finds the nearest few sooner than a sorted list of all nodes."""
    return tour.size * tour.size < 2 * wanted * costs.size


@kernel
def nearby_stops(costs: Costs, tour: Tour, node: int, bound: int, found: Int16s) -> int:
    """Fill `found` with the other stops nearest by ring cost, under `bound`; return how many."""
    row, count = costs.ring[node], 0
    if not is_scan_quicker(costs, tour, len(found)):
        for stop in costs.by_ring_cost[node][1:]:
            if tour.position[stop] != OFF_RING:
                if row[stop] >= bound:
                    break
                found[count] = stop
                count += 1
                if count == len(found):
                    break
        return count
    for stop in tour.order[: tour.size]:
        if row[stop] < bound and stop != node:
            count = min(count + 1, len(found))
            at = count - 1
            while at and row[found[at - 1]] > row[stop]:
                found[at] = found[at - 1]
                at -= 1
            found[at] = stop
            if count == len(found):
                bound = row[found[count - 1]]
    return count
