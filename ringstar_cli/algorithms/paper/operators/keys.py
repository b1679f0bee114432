"""Random keys (sections 3.3.1, 3.3.2 and 3.3.4): decoding, random solutions and crossover.

A key is a fraction of `KEY_RANGE`. The ring visits nodes by rising key, ties by node index, and
only the depot has the key 0.
"""

from ringstar_cli.algorithms.paper.operators.assignment import UNVISITED, assign_all
from ringstar_cli.algorithms.paper.operators.effort import ASSIGNING_PER_NODE, DECODING_PER_STOP
from ringstar_cli.algorithms.paper.operators.sorting import close_list, merge, sort
from ringstar_cli.kernels.costs import ring_length
from ringstar_cli.kernels.packing import node_of, pack
from ringstar_cli.kernels.pool import Pool, acquire
from ringstar_cli.kernels.rng import below, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import LANES, block_below, copy_items, lowest_bit
from ringstar_cli.kernels.search import Search

KEY_RANGE = 2**31 - 1
VISIT_PROBABILITY = 0.5


@inline_kernel
def visits(pool: Pool, slot: int, node: int) -> bool:
    """Whether a node is on a solution's ring."""
    return pool.keys[slot, node] != UNVISITED


@kernel
def _list_unvisited(pool: Pool, slot: int) -> None:
    keys, nodes, listed = pool.keys[slot], pool.nodes[slot], pool.size[slot]
    for start in range(0, len(keys), LANES):
        unvisited = block_below(keys, start, UNVISITED + 1)
        while unvisited:
            nodes[listed] = start + lowest_bit(unvisited)
            unvisited &= unvisited - 1
            listed += 1


@kernel
def _evaluate(search: Search, slot: int) -> None:
    """Given keys and the ring, list the unvisited nodes and compute both costs."""
    costs, pool = search.costs, search.pool
    _list_unvisited(pool, slot)
    pool.ring_cost[slot] = ring_length(costs, pool.nodes[slot], pool.size[slot])
    assign_all(search, slot)
    search.meter.effort += ASSIGNING_PER_NODE * costs.size


@kernel
def decode(search: Search, slot: int) -> None:
    """Figure 2: make the ring that a slot's keys stand for, and evaluate it."""
    keys, ranked, size = search.pool.keys[slot], search.left, 0
    for node in range(search.costs.size):
        ranked[size] = pack(keys[node], node)
        size += keys[node] != UNVISITED
    sort(ranked, size, search.right)
    for position in range(size):
        search.pool.nodes[slot, position] = node_of(ranked[position])
    search.pool.size[slot] = size
    search.meter.effort += DECODING_PER_STOP * size
    _evaluate(search, slot)


@kernel
def random_solution(search: Search) -> int:
    """A new solution that visits each node with probability one half, in random order."""
    slot = acquire(search.pool)
    keys = search.pool.keys[slot]
    for node in range(search.costs.size):
        visited = uniform(search.rng) < VISIT_PROBABILITY
        keys[node] = 1 + below(search.rng, KEY_RANGE - 1) if visited else UNVISITED
    keys[search.costs.depot] = 0
    decode(search, slot)
    return slot


@kernel
def solution_of_size(search: Search, size: int) -> int:
    """A new solution with this many stops, all choices and orders being equally likely."""
    slot = acquire(search.pool)
    keys, wanted, left = search.pool.keys[slot], size - 1, search.costs.size - 1
    for node in range(search.costs.size):
        if node != search.costs.depot:
            visited = below(search.rng, left) < wanted
            keys[node] = 1 + below(search.rng, KEY_RANGE - 1) if visited else UNVISITED
            wanted, left = wanted - visited, left - 1
    keys[search.costs.depot] = 0
    decode(search, slot)
    return slot


@kernel
def _inherit(search: Search, parent: int, low: int, high: int, end: int) -> int:
    """List a parent's ring nodes in [low, high) in `search.left`, from `end` to a new end."""
    keys, size, ring = search.pool.keys[parent], search.pool.size[parent], search.spare_ring
    copy_items(ring, 0, search.pool.nodes[parent], 0, size)  # to read it in whole blocks
    for start in range(0, size, LANES):
        on_ring = (1 << min(size - start, LANES)) - 1
        inherited = on_ring & block_below(ring, start, high) & ~block_below(ring, start, low)
        while inherited:
            node = ring[start + lowest_bit(inherited)]
            inherited &= inherited - 1
            search.left[end] = pack(keys[node], node)
            end += 1
    return end


@kernel
def cross(search: Search, first: int, second: int, cut: int) -> int:
    """Figure 3: a child with the keys of `first` for nodes below `cut`, else those of `second`.

    Both parents' rings are sorted by key already, so the child's is a merge, in linear time.
    """
    pool, lists, merged, count = search.pool, search.left, search.right, search.costs.size
    child = acquire(pool)
    copy_items(pool.keys[child], 0, pool.keys[first], 0, cut)
    copy_items(pool.keys[child], cut, pool.keys[second], cut, count - cut)
    size = _inherit(search, first, 0, cut, 0)
    middle = close_list(lists, size)
    end = _inherit(search, second, cut, count, middle)
    size += end - middle
    merge(lists, 0, middle, close_list(lists, end), merged)
    for position in range(size):
        pool.nodes[child, position] = node_of(merged[position])
    pool.size[child] = size
    _evaluate(search, child)
    return child


@kernel
def mend_keys(pool: Pool, slot: int, first: int, last: int) -> None:
    """After keys at these ring positions changed, make them spell the ring's order again.

    A key that is out of order is raised just past the one before. If the range is used up, all
    keys are spaced evenly.
    """
    keys, nodes, size = pool.keys[slot], pool.nodes[slot], pool.size[slot]
    for position in range(first, size):
        before, node = nodes[position - 1], nodes[position]
        if keys[node] > 0 and pack(keys[before], before) < pack(keys[node], node):
            if position > last:
                return
        elif keys[before] + 1 < KEY_RANGE:
            keys[node] = keys[before] + 1
        else:
            for place in range(size):
                keys[nodes[place]] = place * (KEY_RANGE // size)
            return
