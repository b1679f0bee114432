"""Storage for solutions. Populations and archives hold slots in it, and share them freely."""

import numpy as np

from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items, prefetch
from ringstar_cli.kernels.runtime.state import Int16Table, Int32s, Int32Table, Int64s, State

_PER_SLOT = (
    "holders",
    "free",
    "size",
    "ring_cost",
    "assignment_cost",
    "explored",
    "nodes",
    "keys",
    "nearest_cost",
)
_BOOKKEEPING_BYTES = 64  # per slot: its single numbers, and its entry in an archive
_WARMED_NODES, _NODES_PER_CACHE_LINE = 192, 16


class Pool(State):
    """A row per slot. A slot is free again once nothing holds it."""

    holders: Int32s
    free: Int32s  # a stack of free slots
    free_count: int = 0
    size: Int32s  # nodes on the ring
    ring_cost: Int64s
    assignment_cost: Int64s
    explored: Int32s  # whether a Pareto local search has tried all its neighbours
    nodes: Int16Table  # the ring, depot first; in a keyed pool, then the unvisited nodes
    keys: Int32Table  # in a keyed pool: each node's random key
    nearest_cost: Int32Table  # in a keyed pool: each node's assignment cost


def new_pool(costs: Costs, keyed: bool) -> Pool:
    """A pool with no slot yet. The paper's operators need a keyed one."""
    width = costs.serve.shape[1] if keyed else 0
    return Pool(
        holders=np.zeros(0, np.int32),
        free=np.zeros(0, np.int32),
        size=np.zeros(0, np.int32),
        ring_cost=np.zeros(0, np.int64),
        assignment_cost=np.zeros(0, np.int64),
        explored=np.zeros(0, np.int32),
        nodes=np.zeros((0, costs.longest_sequence), np.int16),
        keys=np.zeros((0, width), np.int32),
        nearest_cost=np.zeros((0, width), np.int32),
    )


def slot_bytes(pool: Pool) -> int:
    """The memory that one slot takes, with its entry in an archive."""
    tables = pool.nodes, pool.keys, pool.nearest_cost
    return sum(table.shape[1] * table.itemsize for table in tables) + _BOOKKEEPING_BYTES


def grow_pool(pool: Pool, extra: int) -> None:
    """Add free slots. Tables are resized in place, so memory is not doubled meanwhile."""
    old = len(pool.holders)
    for name in _PER_SLOT:
        table = getattr(pool, name)
        table.resize((old + extra, *table.shape[1:]), refcheck=False)
        setattr(pool, name, table)
    pool.free[pool.free_count : pool.free_count + extra] = np.arange(old, old + extra)[::-1]
    pool.free_count += extra


@inline_kernel
def acquire(pool: Pool) -> int:
    """A free slot, now held once."""
    pool.free_count -= 1
    slot = pool.free[pool.free_count]
    pool.holders[slot] = 1
    return slot


@inline_kernel
def hold(pool: Pool, slot: int) -> int:
    """Hold a slot once more."""
    pool.holders[slot] += 1
    return slot


@inline_kernel
def release(pool: Pool, slot: int) -> None:
    """Give up one hold on a slot."""
    pool.holders[slot] -= 1
    if pool.holders[slot] == 0:
        pool.free[pool.free_count] = slot
        pool.free_count += 1


@inline_kernel
def acquire_copy(pool: Pool, source: Pool, slot: int) -> int:
    """A new slot with a solution of `source`, and with its keys if the pool has any."""
    copy = acquire(pool)
    pool.size[copy] = source.size[slot]
    pool.ring_cost[copy] = source.ring_cost[slot]
    pool.assignment_cost[copy] = source.assignment_cost[slot]
    keys = pool.keys.shape[1]
    nodes = pool.nodes.shape[1] if keys else source.size[slot]
    copy_items(pool.nodes[copy], 0, source.nodes[slot], 0, nodes)
    copy_items(pool.keys[copy], 0, source.keys[slot], 0, keys)
    copy_items(pool.nearest_cost[copy], 0, source.nearest_cost[slot], 0, keys)
    return copy


@kernel
def unshared(pool: Pool, slot: int) -> int:
    """Trade a hold on `slot` for one on an equal solution that may be changed."""
    if pool.holders[slot] == 1:
        return slot
    copy = acquire_copy(pool, pool, slot)
    release(pool, slot)
    return copy


@inline_kernel
def warm(pool: Pool, slot: int) -> None:
    """Start fetching a keyed solution that is needed soon; the processor follows up by itself."""
    for node in range(0, min(pool.nodes.shape[1], _WARMED_NODES), _NODES_PER_CACHE_LINE):
        prefetch(pool.nodes[slot], node)
        prefetch(pool.keys[slot], node)
        prefetch(pool.nearest_cost[slot], node)
