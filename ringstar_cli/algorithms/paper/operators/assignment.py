"""Equation 3 for solutions in a keyed pool: in full, and after one node joins or leaves."""

from ringstar_cli.kernels.costs import FAR, Costs
from ringstar_cli.kernels.pool import Pool
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import LANES, block_at_most, choose, lowest_bit
from ringstar_cli.kernels.runtime.state import Int16s, Int32s

UNVISITED = -1  # the key of a node that is not on the ring
_NOBODY = -1
# Where passing over the stops' rows and scanning each node's sorted stops take equally long:
_SCAN_COST = 300  # for a whole assignment
_RESCAN_COST = 100  # for the nodes of a stop that leaves


@inline_kernel
def _cheapest_stop(costs: Costs, keys: Int32s, node: int, banned: int) -> int:
    """The cost from a node to its nearest ring node other than `banned`."""
    for stop in costs.by_assignment_cost[node]:
        if keys[stop] != UNVISITED and stop != banned:
            return costs.serve[stop, node]
    return FAR


@kernel
def _assign_by_rows(costs: Costs, ring: Int16s, banned: int, nearest: Int32s) -> int:
    """Fill `nearest` from the rows of all ring nodes but `banned`, and return its sum."""
    for node in range(len(nearest)):
        nearest[node] = FAR if node < costs.size else 0
    for position in range(0, len(ring), 4):
        a = costs.serve[_stop(costs, ring, position, banned)]
        b = costs.serve[_stop(costs, ring, position + 1, banned)]
        c = costs.serve[_stop(costs, ring, position + 2, banned)]
        d = costs.serve[_stop(costs, ring, position + 3, banned)]
        for node in range(len(nearest)):
            nearest[node] = min(nearest[node], min(a[node], b[node]), min(c[node], d[node]))
    total = 0
    for node in range(len(nearest)):
        total += nearest[node]
    return total


@inline_kernel
def _stop(costs: Costs, ring: Int16s, position: int, banned: int) -> int:
    """A ring node. The depot stands in for one that is banned or past the end."""
    stop = ring[min(position, len(ring) - 1)]
    return choose(stop == banned, costs.depot, stop)


@kernel
def assign_all(costs: Costs, pool: Pool, slot: int) -> None:
    """Compute a solution's assignment from nothing."""
    nearest, nodes, size = pool.nearest_cost[slot], pool.nodes[slot], pool.size[slot]
    if size * len(nearest) < _SCAN_COST * (costs.size - size):
        pool.assignment_cost[slot] = _assign_by_rows(costs, nodes[:size], _NOBODY, nearest)
        return
    # Among many ring nodes, each unvisited node meets one early in its sorted list.
    for node in range(len(nearest)):
        nearest[node] = 0
    total = 0
    for position in range(size, costs.size):
        node = nodes[position]
        nearest[node] = _cheapest_stop(costs, pool.keys[slot], node, _NOBODY)
        total += nearest[node]
    pool.assignment_cost[slot] = total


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
def assignment_without(costs: Costs, pool: Pool, slot: int, stop: int, moved: Int32s) -> int:
    """The assignment cost if `stop` left the ring. The costs that change are put in `moved`."""
    nearest, row, keys = pool.nearest_cost[slot], costs.serve[stop], pool.keys[slot]
    size, total = pool.size[slot], pool.assignment_cost[slot]
    if size * size * size < _RESCAN_COST * costs.size:  # few stops, each serving many
        return _assign_by_rows(costs, pool.nodes[slot][:size], stop, moved)
    for start in range(0, len(nearest), LANES):
        served = block_at_most(row, start, nearest, start)
        while served:
            node = start + lowest_bit(served)
            served &= served - 1
            cost = _cheapest_stop(costs, keys, node, stop)
            total += cost - nearest[node]
            moved[node] = cost
    return total
