"""Random changes that take a walker out of a local optimum."""

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.moves import apply, drop, dropping, joinings
from ringstar_cli.algorithms.pils.tour import (
    OFF_RING,
    after,
    before,
    nearby_stops,
    reverse,
    wrapped,
)
from ringstar_cli.algorithms.pils.walker import (
    FREE,
    KICKED,
    RULED,
    Walker,
    badness,
    report,
    wake,
    wake_around,
)
from ringstar_cli.kernels.costs import FAR
from ringstar_cli.kernels.rng import below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import wide

# The kicks that change the stops, all equally likely.
_KINDS = 6
DROP_STRING, DROP_AROUND, ADD_AROUND, SHIFT_NEARBY, SHIFT_AWAY, RETREAT = range(_KINDS)

_MOST_DROPPED, _MOST_ADDED = 40, 6
_LEAST_ADDING_CHANCE = 0.05
_MOST_STOPS_TO_SHIFT_AWAY = 60
_TIP_DRAWS = 6

_FEWEST_BRIDGE_STOPS, _FEWEST_ONE_WAY_BRIDGE_STOPS = 8, 4
# The share of kicks that are double bridges. It rises with the share of the nodes that are stops.
_LEAST_BRIDGE_RATE, _BRIDGE_RATE_RISE, _FULL_TOUR_BRIDGE_RATE = 0.1, 0.3, 0.9
_BRIDGE_NEIGHBOURS, _MORE_BRIDGE_NEIGHBOURS = 8, 40  # the stops near in space, where it may cut
_BRIDGE_REACH = 30  # the stops near along the ring


@inline_kernel
def _few(walker: Walker, most: int) -> int:
    """A count from 1 to `most`, small ones far more often."""
    draw = uniform(walker.rng)
    return int((most + 1.0) ** (draw * draw))


@inline_kernel
def _random_stop(walker: Walker) -> int:
    return walker.tour.order[below(walker.rng, walker.tour.size)]


@kernel
def kick(walker: Walker) -> None:
    """One of the kicks below. The nodes that join or leave are locked."""
    tour, rng = walker.tour, walker.rng
    if _draws_bridge(walker):
        _double_bridge(walker)
        return
    kind, centre = below(rng, _KINDS), below(rng, walker.costs.size)
    visits_all = tour.size == len(walker.costs.usable)
    if kind == DROP_STRING:
        _drop_string(walker)
    elif kind == RETREAT:
        _retreat(walker)
    elif kind == DROP_AROUND or visits_all:
        _drop_around(walker, _random_stop(walker))
    elif kind == ADD_AROUND:
        _add_around(walker, centre)
    else:  # move the ring: within one area, or from one to another
        shifts_away = kind == SHIFT_AWAY and tour.size <= _MOST_STOPS_TO_SHIFT_AWAY
        _drop_around(walker, _random_stop(walker) if shifts_away else centre)
        _add_around(walker, centre)


@inline_kernel
def _draws_bridge(walker: Walker) -> bool:
    fewest = _FEWEST_ONE_WAY_BRIDGE_STOPS if walker.costs.is_one_way else _FEWEST_BRIDGE_STOPS
    if walker.tour.size < fewest:
        return False
    visited = walker.tour.size / len(walker.costs.usable)
    if visited == 1:
        return uniform(walker.rng) < _FULL_TOUR_BRIDGE_RATE
    return uniform(walker.rng) < _LEAST_BRIDGE_RATE + _BRIDGE_RATE_RISE * visited


@inline_kernel
def _draw_cuts(walker: Walker, stop: int) -> tuple[int, int, int]:
    """Three more places to cut near a stop, as rising numbers of steps from it."""
    tour, rng = walker.tour, walker.rng
    stops = walker.nearby[: _BRIDGE_NEIGHBOURS + _few(walker, _MORE_BRIDGE_NEIGHBOURS)]
    start, reach = tour.position[stop], min(tour.size - 1, _BRIDGE_REACH)
    count = nearby_stops(walker.costs, tour, stop, FAR, stops) if coin(rng) else 0
    a = b = c = 0
    while a == b or b == c:
        if count >= 3:  # close in space
            a = wrapped(tour, tour.position[stops[below(rng, count)]] - start)
            b = wrapped(tour, tour.position[stops[below(rng, count)]] - start)
            c = wrapped(tour, tour.position[stops[below(rng, count)]] - start)
        else:  # close along the ring
            a, b, c = 1 + below(rng, reach), 1 + below(rng, reach), 1 + below(rng, reach)
        least, most = min(a, b, c), max(a, b, c)
        a, b, c = least, a + b + c - least - most, most
    return a, b, c


@kernel
def _double_bridge(walker: Walker) -> None:
    """Cut four edges that lie close together, and put the three pieces in the opposite order."""
    tour, edge, stop = walker.tour, walker.costs.ring, _random_stop(walker)
    start = tour.position[stop]
    a, b, c = _draw_cuts(walker, stop)
    cuts = (
        wide(start),
        wrapped(tour, start + a),
        wrapped(tour, start + b),
        wrapped(tour, start + c),
    )
    for at in range(4):
        end, opposite = tour.order[cuts[at]], tour.order[cuts[(at + 2) % 4]]
        tour.ring += edge[end, after(tour, opposite)] - edge[end, after(tour, end)]
        wake_around(walker, end)
        wake_around(walker, after(tour, end))
    # Any three of the four pieces will do, so the longest stays where it is.
    lengths, stays = (a, b - a, c - b, tour.size - c), 0
    for at in range(4):
        stays = at if lengths[at] > lengths[stays] else stays
    position = wrapped(tour, cuts[(stays + 1) % 4] + 1)
    reverse(tour, position, tour.size - lengths[stays])
    for at in (3, 2, 1):
        reverse(tour, position, lengths[(stays + at) % 4])
        position = wrapped(tour, position + lengths[(stays + at) % 4])
    walker.meter.effort += effort.CALL + effort.reversing(2 * (tour.size - lengths[stays]))


@inline_kernel
def _lock(walker: Walker, node: int) -> None:
    walker.lock[node], walker.kicked[walker.kicked_count] = KICKED, node
    walker.kicked_count += 1


@kernel
def unlock(walker: Walker) -> None:
    """Let the kicked nodes move again."""
    for node in walker.kicked[: walker.kicked_count]:
        walker.lock[node] = FREE
        wake(walker, node)
    walker.kicked_count = 0


@kernel
def shed(walker: Walker) -> None:
    """Drop the stops that are missed least, kicked ones last, until the ring has few enough."""
    tour = walker.tour
    while tour.size > walker.costs.max_stops:
        best, least = walker.costs.depot, (wide(RULED), 0.0)
        for stop in tour.order[: tour.size]:
            option = dropping(walker, stop)
            rank = wide(walker.lock[stop]), badness(walker, option.ring, option.assignment)
            if walker.lock[stop] != RULED and rank < least:
                best, least = stop, rank
        drop(walker, best)
        walker.meter.effort += effort.SCANNING * tour.size


@inline_kernel
def _drop_and_lock(walker: Walker, stop: int) -> None:
    if walker.lock[stop] == FREE:
        drop(walker, stop)
        _lock(walker, stop)


@kernel
def _drop_string(walker: Walker) -> None:
    """Drop some consecutive stops."""
    stop = _random_stop(walker)
    for _ in range(_few(walker, min(walker.tour.size, _MOST_DROPPED))):
        following = after(walker.tour, stop)
        _drop_and_lock(walker, stop)
        stop = following


@kernel
def _retreat(walker: Walker) -> None:
    """Cut back a dead end from its tip, and keep what passes.

    Stops along the way to a tip cost next to nothing, so no descent would drop them one by one.
    """
    tour, tip = walker.tour, _random_stop(walker)
    for _ in range(_TIP_DRAWS):
        tip = _farther_out(walker, tip, _random_stop(walker))
    for _ in range(1 + int(min(tour.size // 2, _MOST_DROPPED) * uniform(walker.rng) ** 2)):
        if walker.lock[tip] != FREE:
            return
        behind, ahead = before(tour, tip), after(tour, tip)
        _drop_and_lock(walker, tip)
        report(walker)
        tip = _farther_out(walker, behind, ahead)


@inline_kernel
def _farther_out(walker: Walker, one: int, other: int) -> int:
    """The stop without which the ring is shorter."""
    return one if dropping(walker, one).ring <= dropping(walker, other).ring else other


@kernel
def _drop_around(walker: Walker, centre: int) -> None:
    """Drop the stops nearest to a node."""
    wanted = _few(walker, min(walker.tour.size, _MOST_DROPPED))
    for node in walker.costs.by_ring_cost[centre]:
        if walker.tour.position[node] != OFF_RING:
            _drop_and_lock(walker, node)
            wanted -= 1
            if wanted == 0:
                return


@kernel
def _add_around(walker: Walker, centre: int) -> None:
    """Add some of the unvisited nodes near a node, spaced about as the stops are."""
    wanted, chance = _few(walker, _MOST_ADDED), 1.0
    for node in walker.costs.by_ring_cost[centre]:
        is_free = walker.tour.position[node] == OFF_RING and walker.lock[node] == FREE
        if is_free and uniform(walker.rng) < chance:
            apply(walker, joinings(walker, node)[0])
            _lock(walker, node)
            chance = max(walker.tour.size / walker.costs.size, _LEAST_ADDING_CHANCE)
            wanted -= 1
            if wanted == 0:
                return
