"""The parts of Nagata's edge assembly crossover, extended to rings with different stops.

Let every unvisited node have an edge to itself. Then two rings differ by closed walks whose edges
belong to each in turn, and exchanging the edges of one such walk leaves every node with two. The
result may fall into several cycles, which are joined again as cheaply as possible. On one-way
costs the walk follows our edges forwards and theirs backwards, so every edge keeps its direction.
"""

import numpy as np

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.walker import Walker
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.rng import below
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items, wide
from ringstar_cli.kernels.runtime.state import Int16s, Int32s, State

NONE = -1
_BEFORE, _AFTER = 0, 1  # a node's two links
_OUR_BIT, _THEIR_BIT = 1, 4  # in `used`, for the link before; the next bit is for the one after
_JOIN_NODES = 5  # a closed walk of four edges
_NO_JOIN = 2**62


class Assembly(State):
    """Links hold two entries per node, from 2 x node: the stops before and after it, or itself."""

    ours: Int16s
    theirs: Int16s
    used: Int16s  # per node: a bit for each of our two links and their two that the walk has taken
    left_at: Int32s  # per node: the step at which the walk left it by one of our edges
    walk: Int16s
    is_member: Int16s  # per node: whether it is on the cycle being joined
    join: Int16s  # the walk that joins it
    members: Int16s


def new_assembly(costs: Costs) -> Assembly:
    """Room for crossing two rings."""
    ours, theirs = np.zeros((2, 2 * costs.size), np.int16)
    used, is_member, members = np.zeros((3, costs.size), np.int16)
    return Assembly(
        ours=ours,
        theirs=theirs,
        used=used,
        left_at=np.full(costs.size, NONE, np.int32),
        walk=np.zeros(2 * costs.size + 2, np.int16),
        is_member=is_member,
        join=np.zeros(_JOIN_NODES, np.int16),
        members=members,
    )


@kernel
def link(links: Int16s, stops: Int16s, size: int) -> None:
    """Fill in the links of the ring `stops[:size]`."""
    for entry in range(len(links)):
        links[entry] = entry >> 1
    previous = stops[size - 1]
    for stop in stops[:size]:
        links[2 * stop], links[2 * previous + 1] = previous, stop
        previous = stop


@inline_kernel
def is_linked(links: Int16s, node: int, other: int) -> bool:
    """Whether an edge joins two nodes, either way."""
    return (links[2 * node] == other) | (links[2 * node + 1] == other)


@inline_kernel
def beyond(links: Int16s, node: int, previous: int) -> int:
    """A node's other neighbour."""
    return links[2 * node] + links[2 * node + 1] - previous


@inline_kernel
def _side_of(links: Int16s, node: int, neighbour: int) -> int:
    """Which of a node's links holds a neighbour, or is `NONE`."""
    return _BEFORE if links[2 * node] == neighbour else _AFTER


@inline_kernel
def _relink(costs: Costs, links: Int16s, a: int, b: int, is_cut: bool) -> None:
    """Cut the edge from a to b, or make it. Without a direction, either link of a node will do."""
    side = _AFTER if costs.is_one_way else _side_of(links, a, b if is_cut else NONE)
    links[2 * a + side] = NONE if is_cut else b
    side = _BEFORE if costs.is_one_way else _side_of(links, b, a if is_cut else NONE)
    links[2 * b + side] = NONE if is_cut else a


@kernel
def trace(links: Int16s, start: int, stops: Int16s) -> int:
    """List the cycle through a node in `stops`, and return its size."""
    previous, node, size = links[2 * start], start, 0
    while size == 0 or node != start:
        stops[size] = node
        previous, node, size = node, beyond(links, node, previous), size + 1
    return size


@kernel
def list_differences(costs: Costs, assembly: Assembly, nodes: Int16s) -> int:
    """List the nodes at which a walk can start, and return how many."""
    count, ours, theirs = 0, assembly.ours, assembly.theirs
    for node in range(costs.size):
        nodes[count] = node
        if costs.is_one_way:
            count += ours[2 * node + 1] != theirs[2 * node + 1]
        else:
            count += beyond(ours, node, 0) != beyond(theirs, node, 0)
    return count


@kernel
def _follow(walker: Walker, assembly: Assembly, node: int, theirs: bool) -> int:
    """Leave a node by an unused edge that only one ring has, and return its other end."""
    if walker.costs.is_one_way:
        return assembly.theirs[2 * node] if theirs else assembly.ours[2 * node + 1]
    links, others = (assembly.theirs, assembly.ours) if theirs else (assembly.ours, assembly.theirs)
    bit, side = _THEIR_BIT if theirs else _OUR_BIT, below(walker.rng, 2)
    is_used = assembly.used[node] & (bit << side) != 0
    if is_used or is_linked(others, node, links[2 * node + side]):
        side = 1 - side
    end = links[2 * node + side]
    assembly.used[node] |= bit << side
    assembly.used[end] |= bit << _side_of(links, end, node)
    return end


@kernel
def closed_walk(walker: Walker, assembly: Assembly, start: int) -> int:
    """Walk by our edges and theirs in turn until a stretch closes; keep it, and count its nodes."""
    node, steps, walk = start, 0, assembly.walk
    while assembly.left_at[node] == NONE:
        assembly.left_at[node], walk[steps] = steps, node
        walk[steps + 1] = _follow(walker, assembly, node, False)
        node = _follow(walker, assembly, walk[steps + 1], True)
        steps += 2
    walk[steps], first = node, assembly.left_at[node]
    for passed in walk[:steps]:
        assembly.used[passed], assembly.left_at[passed] = 0, NONE
    copy_items(walk, 0, walk, first, steps + 1 - first)
    return steps + 1 - first


@kernel
def exchange(costs: Costs, links: Int16s, walk: Int16s) -> int:
    """Give up our edges along a closed walk for theirs, and return the change in length."""
    change = 0
    for step in range(0, len(walk) - 1, 2):
        a, b = walk[step], walk[step + 1]
        _relink(costs, links, a, b, is_cut=True)
        change -= costs.ring[a, b]
    for step in range(1, len(walk) - 1, 2):
        a, b = walk[step + 1], walk[step]
        _relink(costs, links, a, b, is_cut=False)
        change += costs.ring[a, b]
    return change


@kernel
def find_join(walker: Walker, assembly: Assembly, members: Int16s, reach: int) -> None:
    """Set `join` to the cheapest closed walk of four edges that joins a cycle to another.

    Once some way is known, only `reach` neighbours of each member are tried.
    """
    edge, links = walker.costs.ring, assembly.ours
    sides = 1 if walker.costs.is_one_way else 2  # one way, only the edges out of a and into c
    least, best = _NO_JOIN, (0, 0, 0, 0, 0)
    for a in members:
        assembly.is_member[a] = 1
    for a in members:
        for rank, c in enumerate(walker.costs.by_ring_cost[a]):
            if rank > reach and least < _NO_JOIN:
                break
            if assembly.is_member[c] or links[2 * c] == c:
                continue
            for b in links[2 * a + 2 - sides : 2 * a + 2]:
                for d in links[2 * c : 2 * c + sides]:
                    change = edge[a, c] + edge[d, b] - edge[a, b] - edge[d, c]
                    if change < least:
                        least, best = change, (wide(a), wide(b), wide(d), wide(c), wide(a))
    for a in members:
        assembly.is_member[a] = 0
    for step in range(_JOIN_NODES):
        assembly.join[step] = best[step]
    walker.meter.effort += effort.joining(walker.costs, len(members))
