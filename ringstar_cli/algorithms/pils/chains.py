"""Lin-Kernighan chains of 2-opt moves.

Cutting one edge at an anchor stop leaves a path. Each step joins the path's head to a stop on it,
and so reverses a prefix. Steps are only noted, not made: a position is traced through the noted
reversals in a few instructions, and the ring changes only when a chain has paid off.
"""

import numpy as np

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.one_way import reroute
from ringstar_cli.algorithms.pils.relocation import relocate
from ringstar_cli.algorithms.pils.tour import Tour, after, before, nearby_stops, reverse, wrapped
from ringstar_cli.algorithms.pils.walker import Walker, may_evaluate, wake_around
from ringstar_cli.kernels.packing import node_of, pack, value_of
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import choose
from ringstar_cli.kernels.runtime.state import Int64s, State

# A ring whose stops keep changing gains more from many kicks than from deep chains.
DEEP = (5, 3, 1, 1, 1, 1, 1, 1, 1, 1)
SHALLOW = (4, 2, 1, 1)
_CANDIDATES = (8, 5)  # stops considered at the first step, and at later ones
_ROOM = max(_CANDIDATES)
_FORWARDS, _BACKWARDS = 1, -1


class Chain(State):
    """The steps of the chain being tried, by depth."""

    origin: int = 0  # the position of the first head
    direction: int = _FORWARDS
    breadth: Int64s  # how many steps are tried at each depth; 0 ends the chain
    head: Int64s
    gain: Int64s  # edges cut less edges joined, with the path still open
    joined: Int64s  # the stop that the head was joined to
    reversed_count: Int64s
    options: Int64s  # per depth, steps packed as gain, stop and new head; the best last
    option_count: Int64s
    tried: Int64s


def new_chain(breadth: tuple[int, ...]) -> Chain:
    """Room for a chain that tries this many steps at each depth."""
    head, gain, joined, reversed_count, option_count, tried = np.zeros(
        (6, len(breadth) + 1), np.int64
    )
    return Chain(
        breadth=np.array([*breadth, 0], np.int64),
        head=head,
        gain=gain,
        joined=joined,
        reversed_count=reversed_count,
        options=np.zeros(_ROOM * len(breadth), np.int64),
        option_count=option_count,
        tried=tried,
    )


@inline_kernel
def _position(tour: Tour, chain: Chain, depth: int, stop: int) -> int:
    """How far a stop is from the head, after `depth` steps."""
    position = wrapped(tour, (tour.position[stop] - chain.origin) * chain.direction)
    for step in range(depth):
        count = chain.reversed_count[step]
        position = choose(position < count, count - 1 - position, position)
    return position


@inline_kernel
def _stop_at(tour: Tour, chain: Chain, depth: int, position: int) -> int:
    """The inverse of `_position`."""
    for step in range(depth - 1, -1, -1):
        count = chain.reversed_count[step]
        position = choose(position < count, count - 1 - position, position)
    return tour.order[wrapped(tour, chain.origin + position * chain.direction)]


@inline_kernel
def _was_joined(chain: Chain, depth: int, a: int, b: int) -> bool:
    found = False
    for step in range(depth):
        head, joined = chain.head[step], chain.joined[step]
        found |= ((head == a) & (joined == b)) | ((head == b) & (joined == a))
    return found


@inline_kernel
def _list_options(walker: Walker, chain: Chain, depth: int) -> None:
    """The steps that keep the gain positive and cut no edge that the chain joined."""
    tour, edge, head = walker.tour, walker.costs.ring, chain.head[depth]
    stops, options = walker.nearby[: _CANDIDATES[min(depth, 1)]], chain.options[_ROOM * depth :]
    count = 0
    for stop in stops[: nearby_stops(walker.costs, tour, head, chain.gain[depth], stops)]:
        position = _position(tour, chain, depth, stop)
        if position < 2 or position == tour.size - 1:
            continue
        new_head = _stop_at(tour, chain, depth, position - 1)
        if _was_joined(chain, depth, stop, new_head):
            continue
        option = pack(pack(edge[stop, new_head] - edge[head, stop], stop), new_head)
        at = count
        while at and options[at - 1] > option:
            options[at] = options[at - 1]
            at -= 1
        options[at] = option
        count += 1
    chain.option_count[depth], chain.tried[depth] = count, 0
    walker.meter.effort += effort.listing(walker.costs, tour.size)


@kernel
def _best_chain(walker: Walker, chain: Chain, anchor: int) -> tuple[int, int]:
    """Search depth first. Returns the steps and the gain of the first chain that pays off."""
    depth = best_steps = best_gain = 0
    _list_options(walker, chain, 0)
    while depth >= 0:
        if chain.tried[depth] == min(chain.breadth[depth], chain.option_count[depth]):
            if best_steps:
                break
            depth -= 1
            continue
        if not may_evaluate(walker, 1):
            break
        chain.tried[depth] += 1
        option = chain.options[_ROOM * depth + chain.option_count[depth] - chain.tried[depth]]
        chain.joined[depth] = node_of(value_of(option))
        chain.reversed_count[depth] = _position(walker.tour, chain, depth, chain.joined[depth])
        depth += 1
        chain.head[depth] = node_of(option)
        chain.gain[depth] = chain.gain[depth - 1] + value_of(value_of(option))
        closed_gain = chain.gain[depth] - walker.costs.ring[anchor, chain.head[depth]]
        if closed_gain > best_gain:
            best_steps, best_gain = depth, closed_gain
        if chain.breadth[depth]:
            _list_options(walker, chain, depth)
        else:
            chain.option_count[depth] = chain.tried[depth] = 0
    return best_steps, best_gain


@kernel
def _make_step(walker: Walker, anchor: int, head: int, new_head: int) -> None:
    """Reverse the stretch between two heads, or the rest of the ring if that is shorter."""
    tour = walker.tour
    first, last = (head, new_head) if after(tour, anchor) == head else (new_head, head)
    count = wrapped(tour, tour.position[last] - tour.position[first]) + 1
    if 2 * count <= tour.size:
        reverse(tour, tour.position[first], count)
    else:
        reverse(tour, wrapped(tour, tour.position[last] + 1), tour.size - count)
    walker.meter.effort += effort.reversing(min(count, tour.size - count))


@kernel
def shorten(walker: Walker, chain: Chain, anchor: int) -> bool:
    """Reorder the ring around a stop with a new edge, by the first move that pays."""
    if not walker.has_new_edge[anchor]:
        return False
    walker.has_new_edge[anchor] = 0
    if walker.costs.is_one_way:
        return reroute(walker, anchor)
    return walker.tour.size > 3 and (
        _follow_chains(walker, chain, anchor) or relocate(walker, anchor)
    )


@inline_kernel
def _follow_chains(walker: Walker, chain: Chain, anchor: int) -> bool:
    tour = walker.tour
    for direction in (_FORWARDS, _BACKWARDS):
        head = after(tour, anchor) if direction == _FORWARDS else before(tour, anchor)
        chain.origin, chain.direction = tour.position[head], direction
        chain.head[0], chain.gain[0] = head, walker.costs.ring[anchor, head]
        steps, gain = _best_chain(walker, chain, anchor)
        if steps:
            for step in range(steps):
                _make_step(walker, anchor, chain.head[step], chain.head[step + 1])
                wake_around(walker, chain.head[step])
                wake_around(walker, chain.joined[step])
            wake_around(walker, chain.head[steps])
            wake_around(walker, anchor)
            tour.ring -= gain
            return True
    return False
