"""Insert, remove and 2-opt (section 3.3.3): scored from the parent, and built only if kept."""

from typing import NamedTuple

from ringstar_cli.algorithms.paper.operators.assignment import (
    UNVISITED,
    assignment_with,
    assignment_without,
    lower_to,
)
from ringstar_cli.algorithms.paper.operators.effort import building, inserting
from ringstar_cli.algorithms.paper.operators.keys import KEY_RANGE, mend_keys
from ringstar_cli.kernels.meter import UNLIMITED
from ringstar_cli.kernels.packing import node_of, pack, value_of
from ringstar_cli.kernels.pool import Pool, unshared
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items
from ringstar_cli.kernels.search import Search

STAY, INSERT, REMOVE, TWO_OPT = range(4)


class Move(NamedTuple):
    """A change to a solution, and the costs that it leads to."""

    kind: int
    first: int  # the position of the node to insert or remove, or where the reversal starts
    second: int  # the position to insert after, or where the reversal ends
    ring: int
    assignment: int


@inline_kernel
def stay(pool: Pool, slot: int) -> Move:
    """The move that changes nothing."""
    return Move(STAY, 0, 0, pool.ring_cost[slot], pool.assignment_cost[slot])


@kernel
def insert(search: Search, slot: int, position: int) -> Move:
    """Insert the unvisited node at `position` where it lengthens the ring least."""
    costs, pool = search.costs, search.pool
    nodes, size = pool.nodes[slot], pool.size[slot]
    row, following = costs.ring[nodes[position]], nodes[0]
    best = UNLIMITED
    for after in range(size - 1, -1, -1):
        node = nodes[after]
        detour = row[node] + row[following] - costs.ring[node, following]
        best = min(best, pack(detour, after))
        following = node
    search.meter.effort += inserting(size, costs.size)
    assignment = assignment_with(costs, pool, slot, nodes[position])
    return Move(INSERT, position, node_of(best), pool.ring_cost[slot] + value_of(best), assignment)


@kernel
def remove(search: Search, slot: int, position: int) -> Move:
    """Remove the ring node at `position`, which is not the depot's."""
    costs, pool = search.costs, search.pool
    nodes = pool.nodes[slot]
    before, node = nodes[position - 1], nodes[position]
    after = nodes[position + 1 if position + 1 < pool.size[slot] else 0]
    saved = costs.ring[before, node] + costs.ring[node, after] - costs.ring[before, after]
    search.meter.effort += costs.size
    assignment = assignment_without(search, slot, node, search.spare_row)
    return Move(REMOVE, position, 0, pool.ring_cost[slot] - saved, assignment)


@inline_kernel
def two_opt(search: Search, slot: int, first: int, last: int) -> Move:
    """Reverse the ring from position `first` to `last`, with 0 < first < last. O(1)."""
    edge, pool = search.costs.ring, search.pool
    nodes = pool.nodes[slot]
    a, b = nodes[first - 1], nodes[first]
    c, d = nodes[last], nodes[last + 1 if last + 1 < pool.size[slot] else 0]
    change = edge[a, c] + edge[b, d] - edge[a, b] - edge[c, d]
    return Move(TWO_OPT, first, last, pool.ring_cost[slot] + change, pool.assignment_cost[slot])


@kernel
def build(search: Search, slot: int, move: Move) -> int:
    """Trade a hold on `slot` for one on the solution that a move leads to."""
    if move.kind == STAY:
        return slot
    pool = search.pool
    slot = unshared(pool, slot)
    if move.kind == INSERT:
        _build_insert(search, slot, move.first, move.second + 1)
    elif move.kind == REMOVE:
        _build_remove(search, slot, move.first)
    else:
        _build_two_opt(pool, slot, move.first, move.second)
    pool.ring_cost[slot], pool.assignment_cost[slot] = move.ring, move.assignment
    search.meter.effort += building(search.costs.size)
    return slot


@kernel
def _build_insert(search: Search, slot: int, position: int, place: int) -> None:
    pool = search.pool
    nodes, keys, size = pool.nodes[slot], pool.keys[slot], pool.size[slot]
    node = nodes[position]
    ceiling = keys[nodes[place]] if place < size else KEY_RANGE
    keys[node] = (keys[nodes[place - 1]] + ceiling) // 2
    nodes[position] = nodes[size]
    copy_items(nodes, place + 1, nodes, place, size - place)
    nodes[place] = node
    pool.size[slot] += 1
    mend_keys(pool, slot, place, place)
    lower_to(pool.nearest_cost[slot], search.costs.serve[node])


@kernel
def _build_remove(search: Search, slot: int, position: int) -> None:
    pool = search.pool
    nodes, size = pool.nodes[slot], pool.size[slot]
    node = nodes[position]
    assignment_without(search, slot, node, pool.nearest_cost[slot])
    copy_items(nodes, position, nodes, position + 1, size - position - 1)
    nodes[size - 1], pool.keys[slot, node] = node, UNVISITED
    pool.size[slot] -= 1


@kernel
def _build_two_opt(pool: Pool, slot: int, first: int, last: int) -> None:
    nodes, keys = pool.nodes[slot], pool.keys[slot]
    for offset in range((last - first + 1) // 2):
        a, b = nodes[first + offset], nodes[last - offset]
        nodes[first + offset], nodes[last - offset] = b, a
        keys[a], keys[b] = keys[b], keys[a]
    mend_keys(pool, slot, first, last)
