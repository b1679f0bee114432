"""Which stop serves which place. A change touches only the places that its stop can concern."""

from ringstar_cli.algorithms.pils import effort
from ringstar_cli.algorithms.pils.tour import OFF_RING, Tour, is_scan_quicker, renumber
from ringstar_cli.algorithms.pils.walker import Walker, wake
from ringstar_cli.kernels.costs import FAR, Costs, first_block, first_place, ring_length
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import (
    LANES,
    block_at_most,
    choose,
    copy_items,
    lowest_bit,
    prefetch,
)
from ringstar_cli.kernels.runtime.state import Int16s
from ringstar_cli.kernels.tables.walks import STRANDED

NO_STOP = FAR - 1  # the cost to a stop that a place lacks; a walk that it cannot take is beyond it
_FEW_STOPS = 48
_PLACES_PER_BLOCK = LANES // 4  # weighing a whole block takes as long as so many single places
_LOOK_AHEAD = 6  # places are mostly reassigned in a row


@inline_kernel
def _counted(costs: Costs, cost: int) -> int:
    """What a place's cost adds to the total."""
    if costs.is_listed:
        return choose(cost >= NO_STOP, STRANDED, cost)
    return cost


@inline_kernel
def _book(costs: Costs, tour: Tour, place: int, sign: int) -> None:
    """Add a place's share to the totals, or with a sign of -1 take it out."""
    now = _counted(costs, tour.nearest_cost[place])
    tour.assignment += sign * now
    tour.drop_cost[tour.nearest[place]] += sign * (_counted(costs, tour.second_cost[place]) - now)


@inline_kernel
def _concerned(costs: Costs, tour: Tour, block: int, start: int) -> int:
    """A bit for each place of a block to which its stop is at least second nearest."""
    return block_at_most(costs.blocks, block * LANES, tour.second_cost, start)


@kernel
def _find_stops(costs: Costs, tour: Tour, place: int) -> None:
    """Set a place's two nearest stops, by its sorted list or, on a short ring, by trying all."""
    nearest, second, nearest_cost, second_cost = costs.depot, costs.depot, NO_STOP, NO_STOP
    if costs.is_listed:
        walks = costs.walks
        ahead = walks.first_choice[min(place + _LOOK_AHEAD, costs.places - 1)]
        prefetch(walks.choice, ahead)
        prefetch(walks.choice_cost, ahead)
        for at in range(walks.first_choice[place], walks.first_choice[place + 1]):
            if tour.position[walks.choice[at]] != OFF_RING:
                if nearest_cost != NO_STOP:
                    second, second_cost = walks.choice[at], walks.choice_cost[at]
                    break
                nearest, nearest_cost = walks.choice[at], walks.choice_cost[at]
    elif is_scan_quicker(costs, tour, 1):
        for stop in tour.order[: tour.size]:
            cost = costs.serve[stop, place]
            if cost < nearest_cost:
                nearest, nearest_cost, second, second_cost = stop, cost, nearest, nearest_cost
            elif cost < second_cost:
                second, second_cost = stop, cost
    else:
        for stop in costs.by_assignment_cost[place]:
            if tour.position[stop] != OFF_RING:
                if nearest_cost != NO_STOP:
                    second, second_cost = stop, costs.serve[stop, place]
                    break
                nearest, nearest_cost = stop, costs.serve[stop, place]
    tour.nearest[place], tour.nearest_cost[place] = nearest, nearest_cost
    tour.second[place], tour.second_cost[place] = second, second_cost


@kernel
def load(walker: Walker, stops: Int16s, size: int) -> None:
    """Become the ring `stops[:size]`."""
    costs, tour = walker.costs, walker.tour
    tour.size, tour.ring, tour.assignment = size, ring_length(costs, stops, size), 0
    tour.changed_from, tour.changed_to = 0, costs.places
    copy_items(tour.order, 0, stops, 0, size)
    for node in range(costs.size):
        tour.position[node], tour.drop_cost[node] = OFF_RING, 0
    renumber(tour)
    for place in range(costs.places):
        _find_stops(costs, tour, place)
        _book(costs, tour, place, 1)
    walker.meter.effort += effort.loading(costs)


@inline_kernel
def gains(walker: Walker, node: int, first: int, second: int) -> tuple[int, int, int]:
    """What adding a node saves, and how much less dropping either stop would then cost."""
    costs, tour = walker.costs, walker.tour
    walker.meter.effort += effort.comparing(costs, node)
    if not costs.is_listed and tour.size < _FEW_STOPS:  # many places are concerned
        row = first_block(costs, node) * LANES
        return _stretch_gains(walker, row, 0, costs.serve.shape[1], first, second)
    gain = first_relief = second_relief = places = 0
    for block in range(first_block(costs, node), first_block(costs, node + 1)):
        start = first_place(costs, node, block)
        near = _concerned(costs, tour, block, start)
        if costs.is_listed and near and not costs.walks.may_strand:
            saving, one, other = _stretch_gains(walker, block * LANES, start, LANES, first, second)
            gain += saving
            first_relief += one
            second_relief += other
            near, places = 0, places + _PLACES_PER_BLOCK
        while near:
            place, places = start + lowest_bit(near), places + 1
            now, fallback = tour.nearest_cost[place], tour.second_cost[place]
            saving, relief = _effects(
                _counted(costs, now), _counted(costs, fallback), _offer(costs, block, near)
            )
            near &= near - 1
            gain += saving
            first_relief += choose(tour.nearest[place] == first, relief, 0)
            second_relief += choose(tour.nearest[place] == second, relief, 0)
    walker.meter.effort += effort.weighing(places)
    return gain, first_relief, second_relief


@inline_kernel
def _stretch_gains(
    walker: Walker, cell: int, start: int, count: int, first: int, second: int
) -> tuple[int, int, int]:
    """The same over consecutive places that all have a stop, in one pass that vectorises."""
    tour, offers = walker.tour, walker.costs.blocks
    gain = first_relief = second_relief = 0
    for at in range(count):
        now, fallback = tour.nearest_cost[start + at], tour.second_cost[start + at]
        saving, relief = _effects(now, fallback, offers[cell + at])
        gain += saving
        first_relief += relief if tour.nearest[start + at] == first else 0
        second_relief += relief if tour.nearest[start + at] == second else 0
    return gain, first_relief, second_relief


@inline_kernel
def _offer(costs: Costs, block: int, near: int) -> int:
    """The cost of a block's stop to the first of the places in a mask."""
    return costs.blocks[block * LANES + lowest_bit(near)]


@inline_kernel
def _effects(now: int, fallback: int, offered: int) -> tuple[int, int]:
    """What a new stop saves a place now, and what more it saves if the place's own stop leaves."""
    return now - min(now, offered), fallback - min(fallback, max(now, offered))


@inline_kernel
def _note_change(tour: Tour, start: int) -> None:
    tour.changed_from = min(tour.changed_from, start)
    tour.changed_to = max(tour.changed_to, start + LANES)


@inline_kernel
def _wake_choices(walker: Walker, place: int) -> None:
    """A place's stop has changed: wake the nodes that would serve it best, or at all."""
    costs = walker.costs
    if not costs.is_listed:
        wake(walker, place)
    elif walker.tour.nearest_cost[place] == NO_STOP:
        for at in range(costs.walks.first_choice[place], costs.walks.first_choice[place + 1]):
            wake(walker, costs.walks.choice[at])
    else:
        for stop in costs.walks.favourites[place]:
            wake(walker, stop)


@kernel
def open_stop(walker: Walker, stop: int) -> None:
    """Let places move to a new stop."""
    costs, tour, places = walker.costs, walker.tour, 0
    for block in range(first_block(costs, stop), first_block(costs, stop + 1)):
        start = first_place(costs, stop, block)
        near = _concerned(costs, tour, block, start)
        while near:
            place, cost = start + lowest_bit(near), _offer(costs, block, near)
            near, places = near & (near - 1), places + 1
            _note_change(tour, start)
            _book(costs, tour, place, -1)
            if cost < tour.nearest_cost[place] or tour.second_cost[place] == NO_STOP:
                wake(walker, tour.nearest[place])
            if cost < tour.nearest_cost[place]:
                tour.second[place] = tour.nearest[place]
                tour.second_cost[place] = tour.nearest_cost[place]
                tour.nearest[place], tour.nearest_cost[place] = stop, cost
                _wake_choices(walker, place)
            else:
                tour.second[place], tour.second_cost[place] = stop, cost
            _book(costs, tour, place, 1)
    walker.meter.effort += effort.comparing(costs, stop) + effort.rebooking(places)


@kernel
def close_stop(walker: Walker, stop: int) -> None:
    """Find other stops for the places that counted on one that has left."""
    costs, tour, places = walker.costs, walker.tour, 0
    for block in range(first_block(costs, stop), first_block(costs, stop + 1)):
        start = first_place(costs, stop, block)
        near = _concerned(costs, tour, block, start)
        while near:
            place = start + lowest_bit(near)
            near, places = near & (near - 1), places + 1
            has_lost_its_stop = tour.nearest[place] == stop
            _note_change(tour, start)
            _book(costs, tour, place, -1)
            _find_stops(costs, tour, place)
            _book(costs, tour, place, 1)
            if has_lost_its_stop:
                _wake_choices(walker, place)
    walker.meter.effort += effort.comparing(costs, stop)
    walker.meter.effort += effort.reassigning(costs, places, tour.size)
