"""Equation 3 for solutions in a keyed pool: in full, and after one node joins or leaves.

A node's cheapest stop is found in its sorted list where stops are dense, and otherwise as the
minimum over the stops' rows. All ways give the same result.
"""

from ringstar_cli.kernels.costs import FAR, Costs
from ringstar_cli.kernels.pool import Pool
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import (
    BLOCK_BYTES,
    LANES,
    block_at_most,
    block_below,
    block_minima,
    copy_items,
    lowest_bit,
)
from ringstar_cli.kernels.runtime.state import Int16s, Int32s
from ringstar_cli.kernels.search import Search
from ringstar_cli.kernels.tables.ranks import UNRANKED

UNVISITED = -1  # the key of a node that is not on the ring

_FEWEST_RANKED = 16  # on a shorter ring, the way back from ranks to costs is not worth it
# Times, in units of reading one block of a stop's ranks:
_PROBE_COST = 2  # trying one stop for one node
_SCAN_COST = 30  # trying a node's stops until one is on the ring
# Where rows and scans take equally long for the nodes of a stop that leaves:
_RESCAN_COST = 100


@inline_kernel
def _cheapest_stop(costs: Costs, keys: Int32s, node: int, banned: int) -> int:
    """The cost from a node to its nearest ring node other than `banned`."""
    for stop in costs.by_assignment_cost[node]:
        if keys[stop] != UNVISITED and stop != banned:
            return costs.serve[stop, node]
    return FAR


@inline_kernel
def _total(costs: Costs, nearest: Int32s) -> int:
    """Clear the padding of a row, and add the row up."""
    total = 0
    for node in range(len(nearest)):
        cost = nearest[node] if node < costs.size else 0
        nearest[node] = cost
        total += cost
    return total


@kernel
def assign_all(search: Search, slot: int) -> None:
    """Compute a solution's assignment from nothing."""
    costs, pool = search.costs, search.pool
    nearest, nodes, size = pool.nearest_cost[slot], pool.nodes[slot], pool.size[slot]
    if size < _FEWEST_RANKED:
        for start in range(0, len(nearest), LANES):
            block_minima(nearest, costs.serve, nodes[:size], start)
    else:
        for node in range(len(nearest)):
            nearest[node] = 0
        waiting, blocks = nodes[size:], len(search.spare_ranks) // BLOCK_BYTES
        probes = len(waiting) * costs.size / size  # if the stops are spread evenly
        if _PROBE_COST * probes < size * blocks:
            waiting = search.spare_ring[: _probe(search, slot)]
        _assign_by_blocks(search, slot, waiting)
    pool.assignment_cost[slot] = _total(costs, nearest)


@kernel
def _probe(search: Search, slot: int) -> int:
    """Try the unvisited nodes' first few stops. Count those left, and list them in `spare_ring`."""
    pool, ranks, waiting = search.pool, search.ranks, search.spare_ring
    keys, nearest, count = (
        pool.keys[slot],
        pool.nearest_cost[slot],
        search.costs.size - pool.size[slot],
    )
    copy_items(waiting, 0, pool.nodes[slot], pool.size[slot], count)
    for rank in range(1, len(ranks.stop)):
        stops, costs, left = ranks.stop[rank], ranks.cost[rank], 0
        for at in range(count):
            node = waiting[at]
            nearest[node], waiting[left] = costs[node], node
            left += keys[stops[node]] == UNVISITED
        count = left
    return count


@kernel
def _assign_by_blocks(search: Search, slot: int, waiting: Int16s) -> None:
    """Assign some nodes, in rising order: by scans, or where a block has many, by ranks."""
    pool = search.pool
    keys, nearest, ring = (
        pool.keys[slot],
        pool.nearest_cost[slot],
        pool.nodes[slot][: pool.size[slot]],
    )
    first = 0
    while first < len(waiting):
        start = waiting[first] // BLOCK_BYTES * BLOCK_BYTES
        last_of_few = first + len(ring) // _SCAN_COST
        if last_of_few < len(waiting) and waiting[last_of_few] < start + BLOCK_BYTES:
            first += _assign_by_ranks(search, ring, start, waiting[first:], nearest)
        else:
            node = waiting[first]
            nearest[node] = _cheapest_stop(search.costs, keys, node, node)
            first += 1


@kernel
def _assign_by_ranks(
    search: Search, ring: Int16s, start: int, waiting: Int16s, nearest: Int32s
) -> int:
    """Assign the first nodes, which lie in the block from `start`, and count them."""
    ranks, best, count = search.ranks, search.spare_ranks, 0
    block_minima(best, ranks.of_stop, ring, start)
    while count < len(waiting) and waiting[count] < start + BLOCK_BYTES:
        node = waiting[count]
        nearest[node] = ranks.cost[best[node], node]
        count += 1
    if search.costs.size > UNRANKED:  # a node that ranks none of the stops needs their costs
        for part in range(start, min(start + BLOCK_BYTES, len(nearest)), LANES):
            if block_below(nearest, part, 0):
                block_minima(nearest, search.costs.serve, ring, part)
    return count


@inline_kernel
def lower_to(nearest: Int32s, row: Int32s) -> None:
    """Let every node move to the stop of this row if that is cheaper."""
    for node in range(len(nearest)):
        nearest[node] = min(nearest[node], row[node])


@kernel
def assignment_with(costs: Costs, pool: Pool, slot: int, stop: int) -> int:
    """The assignment cost if `stop` joined the ring: one pass without branches."""
    nearest, row = pool.nearest_cost[slot], costs.serve[stop]
    total = 0
    for node in range(len(nearest)):
        total += min(nearest[node], row[node])
    return total


@kernel
def assignment_without(search: Search, slot: int, stop: int, moved: Int32s) -> int:
    """The assignment cost if `stop` left the ring. The costs that change are put in `moved`."""
    costs, pool = search.costs, search.pool
    nearest, row, keys = pool.nearest_cost[slot], costs.serve[stop], pool.keys[slot]
    size, total = pool.size[slot], pool.assignment_cost[slot]
    if size * size * size < _RESCAN_COST * costs.size:  # few stops, each serving many
        return _without_by_rows(search, slot, stop, moved)
    for start in range(0, len(nearest), LANES):
        served = block_at_most(row, start, nearest, start)
        while served:
            node = start + lowest_bit(served)
            served &= served - 1
            cost = _cheapest_stop(costs, keys, node, stop)
            total += cost - nearest[node]
            moved[node] = cost
    return total


@kernel
def _without_by_rows(search: Search, slot: int, stop: int, moved: Int32s) -> int:
    """Take the minimum of the other stops' costs, in the blocks where `stop` serves a node."""
    costs, pool = search.costs, search.pool
    nearest, others = pool.nearest_cost[slot], search.spare_ring[: pool.size[slot]]
    for position in range(len(others)):
        node = pool.nodes[slot, position]
        others[position] = costs.depot if node == stop else node
    for start in range(0, len(nearest), LANES):
        if block_at_most(costs.serve[stop], start, nearest, start):
            block_minima(moved, costs.serve, others, start)
        else:
            copy_items(moved, start, nearest, start, LANES)
    return _total(costs, moved)
