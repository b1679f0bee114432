"""Adding, dropping and swapping stops."""

from typing import NamedTuple

from ringstar_cli.algorithms.pils.service import close_stop, gains, open_stop
from ringstar_cli.algorithms.pils.tour import OFF_RING, after, before, nearby_stops
from ringstar_cli.algorithms.pils.walker import FREE, Walker, wake_around, wake_end
from ringstar_cli.kernels.costs import FAR
from ringstar_cli.kernels.packing import node_of, pack, value_of
from ringstar_cli.kernels.rng import below, coin
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import choose, copy_items

NOBODY = -1
_INSERTION_STOPS = 4  # a node is tried in the edges of this many stops near it
_ALL_EDGES = 16  # on a ring this short, in every edge
_NO_EDGE = 2**60


class Exchange(NamedTuple):
    """One node joins the ring, one leaves, or both; and the costs that result."""

    joins: int
    behind: int  # the stop after which it joins
    leaves: int
    ring: int
    assignment: int


@inline_kernel
def _detour(walker: Walker, a: int, node: int, b: int) -> int:
    edge = walker.costs.ring
    arriving = edge[a, node] if walker.costs.is_one_way else edge[node, a]  # one row is faster
    return arriving + edge[node, b] - edge[a, b]


@inline_kernel
def dropping(walker: Walker, stop: int) -> Exchange:
    """Drop a stop. O(1)."""
    tour = walker.tour
    saved = _detour(walker, before(tour, stop), stop, after(tour, stop))
    return Exchange(NOBODY, NOBODY, stop, tour.ring - saved, tour.assignment + tour.drop_cost[stop])


@kernel
def joinings(walker: Walker, node: int) -> tuple[Exchange, Exchange, Exchange]:
    """Add an unvisited node; or swap it with either of two stops."""
    tour = walker.tour
    first, second = _rivals(walker, node)
    gain, first_relief, second_relief = gains(walker, node, first, second)
    anywhere, past_first, past_second = _best_edges(walker, node, first, second)
    assignment = tour.assignment - gain
    return (
        Exchange(node, node_of(anywhere), NOBODY, tour.ring + value_of(anywhere), assignment),
        _swapping(walker, node, first, past_first, assignment - first_relief),
        _swapping(walker, node, second, past_second, assignment - second_relief),
    )


@inline_kernel
def _rivals(walker: Walker, node: int) -> tuple[int, int]:
    """The two stops that serve a node's own place. On a full ring, any may have to make way."""
    costs, tour = walker.costs, walker.tour
    place = costs.walks.own_place[node] if costs.is_listed else node
    first, second = tour.nearest[place], tour.second[place]
    if tour.size == costs.max_stops and coin(walker.rng):
        second = tour.order[below(walker.rng, tour.size)]
    return first, second


@inline_kernel
def _best_edges(walker: Walker, node: int, first: int, second: int) -> tuple[int, int, int]:
    """The cheapest edge for a node: of all, and of those that do not touch either stop.

    Each is packed as the detour, above the stop at which the edge starts.
    """
    tour, stops = walker.tour, walker.nearby[:_INSERTION_STOPS]
    is_short = tour.size <= _ALL_EDGES
    count = tour.size if is_short else 2 * nearby_stops(walker.costs, tour, node, FAR, stops)
    anywhere = past_first = past_second = _NO_EDGE
    for at in range(count):
        stop = tour.order[at] if is_short else stops[at // 2]
        is_outgoing = is_short or at % 2 == 0  # a nearby stop is tried with both its edges
        a = choose(is_outgoing, stop, before(tour, stop))
        b = after(tour, a)
        packed = pack(_detour(walker, a, node, b), a)
        anywhere = choose(packed < anywhere, packed, anywhere)
        past_first = choose((packed < past_first) & (a != first) & (b != first), packed, past_first)
        past_second = choose(
            (packed < past_second) & (a != second) & (b != second), packed, past_second
        )
    return anywhere, past_first, past_second


@inline_kernel
def _swapping(walker: Walker, node: int, stop: int, elsewhere: int, assignment: int) -> Exchange:
    """The node takes the stop's place in the ring, or a better one elsewhere."""
    tour = walker.tour
    a, b = before(tour, stop), after(tour, stop)
    best = min(elsewhere, pack(_detour(walker, a, node, b), a))
    ring = tour.ring - _detour(walker, a, stop, b) + value_of(best)
    return Exchange(node, node_of(best), stop, ring, assignment + tour.drop_cost[stop])


@inline_kernel
def is_allowed(walker: Walker, exchange: Exchange) -> bool:
    """A locked node stays as it is, and a full ring takes no further stop."""
    if exchange.joins != NOBODY and walker.lock[exchange.joins] != FREE:
        return False
    if exchange.leaves == NOBODY:
        return walker.tour.size < walker.costs.max_stops
    return walker.lock[exchange.leaves] == FREE


@kernel
def apply(walker: Walker, exchange: Exchange) -> None:
    """Make an exchange, and wake the nodes that it concerns."""
    if exchange.joins != NOBODY:
        _insert(walker, exchange.joins, exchange.behind)
        open_stop(walker, exchange.joins)
    if exchange.leaves != NOBODY:
        drop(walker, exchange.leaves)


@kernel
def drop(walker: Walker, stop: int) -> None:
    """Take a stop off the ring."""
    _remove(walker, stop)
    close_stop(walker, stop)


@inline_kernel
def sketch(walker: Walker, exchange: Exchange) -> None:
    """Make an exchange without reassigning any place: enough to reorder the ring and report it."""
    if exchange.joins != NOBODY:
        _insert(walker, exchange.joins, exchange.behind)
    if exchange.leaves != NOBODY:
        _remove(walker, exchange.leaves)
    walker.tour.assignment = exchange.assignment


@kernel
def _insert(walker: Walker, node: int, behind: int) -> None:
    tour = walker.tour
    ahead, position = after(tour, behind), tour.position[behind] + 1
    tour.ring += _detour(walker, behind, node, ahead)
    copy_items(tour.order, position + 1, tour.order, position, tour.size - position)
    tour.order[position] = node
    tour.size += 1
    _shift_positions(walker, position, 1)
    tour.position[node] = position
    wake_around(walker, node)
    wake_end(walker, behind)
    wake_end(walker, ahead)


@kernel
def _remove(walker: Walker, stop: int) -> None:
    tour = walker.tour
    behind, ahead, position = before(tour, stop), after(tour, stop), tour.position[stop]
    tour.ring -= _detour(walker, behind, stop, ahead)
    tour.size -= 1
    copy_items(tour.order, position, tour.order, position + 1, tour.size - position)
    tour.position[stop] = OFF_RING
    _shift_positions(walker, position, -1)
    wake_end(walker, behind)
    wake_end(walker, ahead)


@inline_kernel
def _shift_positions(walker: Walker, first: int, step: int) -> None:
    """One vectorised pass over all nodes beats renumbering the stops one by one."""
    position = walker.tour.position
    for node in range(len(position)):
        position[node] += step if position[node] >= first else 0
