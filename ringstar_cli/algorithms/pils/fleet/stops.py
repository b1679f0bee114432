"""Opening and closing stops, and bringing the calls into line with who then walks where."""

from ringstar_cli.algorithms.pils.fleet.plan import board, first_caller, position_of, room
from ringstar_cli.algorithms.pils.fleet.planner import Planner, take_all, wait
from ringstar_cli.algorithms.pils.fleet.riders import NO_CHOICE, stranded_near, toggle
from ringstar_cli.kernels.rng import Rng, below, coin, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.state import Int16s
from ringstar_cli.kernels.tables.walks import Walks

_SKIP_RATE = 0.6  # the chance to pass over a stop for the next nearest
_NEIGHBOUR_RATE = 0.3  # of the openings: by the legs, and not by some place's walks
_MOST_CANDIDATES = 6
_PRUNING_RATE = 0.6
_FARTHEST = 200  # nodes from the seed


@kernel
def stop_near(planner: Planner, node: int, marks: Int16s) -> int:
    """A marked stop near a node, or perhaps the node itself; the node if there is none."""
    found = node
    for stop in planner.plan.costs.by_ring_cost[node][:_FARTHEST]:
        if marks[stop]:
            found = stop
            if uniform(planner.walker.rng) >= _SKIP_RATE:
                break
    return found


@inline_kernel
def _a_few(rng: Rng) -> int:
    """Mostly 0 or 1."""
    count = below(rng, 2)
    while below(rng, 4) == 0:
        count += 1
    return count


@kernel
def change_stops(planner: Planner, seed: int) -> None:
    """Close a few stops near the seed and open a few, but at least one of either."""
    riders, limits, rng = planner.riders, planner.plan.limits, planner.walker.rng
    for _ in range(_a_few(rng)):
        stop = stop_near(planner, seed, riders.is_open)
        if limits.is_free[stop] and riders.is_open[stop]:
            toggle(riders, stop)
    serve_stranded(planner)
    for _ in range(_a_few(rng)):
        _open_one(planner, seed)
    if riders.toggled_count == 0:
        stop = stop_near(planner, seed, limits.is_free)
        if limits.is_free[stop]:
            toggle(riders, stop)
        serve_stranded(planner)
    if uniform(rng) < _PRUNING_RATE:
        _prune(planner)
    shed(planner, seed)
    settle(planner)


@kernel
def _open_one(planner: Planner, seed: int) -> None:
    riders, walks, rng = planner.riders, planner.plan.costs.walks, planner.walker.rng
    stop = stop_near(planner, seed, planner.plan.limits.is_free)
    if uniform(rng) < _NEIGHBOUR_RATE:
        is_closed = not riders.is_open[stop] and not riders.was_toggled[stop]
        if is_closed and planner.plan.limits.is_free[stop]:
            toggle(riders, stop)
    elif riders.moved_count:
        _open_for(planner, riders.moved[below(rng, riders.moved_count)])
    else:
        _open_for(planner, walks.own_place[stop])


@kernel
def _open_for(planner: Planner, place: int) -> None:
    """Open a stop that is nearer to a place than its own, but not one that was just closed."""
    riders, walks, rng = planner.riders, planner.plan.costs.walks, planner.walker.rng
    if riders.choice[place] > walks.first_choice[place]:
        stop = _random_choice(walks, rng, walks.first_choice[place], riders.choice[place])
        if not riders.was_toggled[stop]:
            toggle(riders, stop)


@inline_kernel
def _random_choice(walks: Walks, rng: Rng, first: int, end: int) -> int:
    """Any, or half of the time one of the nearer ones."""
    share = uniform(rng) if coin(rng) else uniform(rng) ** 3
    return walks.choice[first + int(share * (end - first))]


@kernel
def _rescue(planner: Planner, place: int) -> None:
    """Open a stop for a place that has none: of a few, the one that serves most such places."""
    riders, walks, rng = planner.riders, planner.plan.costs.walks, planner.walker.rng
    first, end = walks.first_choice[place], walks.first_choice[place + 1]
    best, most = walks.choice[first], -1
    for _ in range(2 + below(rng, _MOST_CANDIDATES)):
        stop = _random_choice(walks, rng, first, end)
        served = 0 if riders.was_toggled[stop] else stranded_near(riders, stop)
        if served > most:
            best, most = stop, served
    toggle(riders, best)


@kernel
def serve_stranded(planner: Planner) -> None:
    """Open stops until every place has one, beginning with a random one of those that moved."""
    riders = planner.riders
    if riders.stranded == 0:
        return
    count, start = riders.moved_count, below(planner.walker.rng, riders.moved_count)
    for step in range(count):
        place = riders.moved[(start + step) % count]
        if riders.choice[place] == NO_CHOICE:
            _rescue(planner, place)
    if riders.stranded > 0:  # since before this change
        for place in range(len(riders.choice)):
            if riders.choice[place] == NO_CHOICE:
                _rescue(planner, place)


@kernel
def _prune(planner: Planner) -> None:
    """Close those of the stops that have lost places which are no longer worth their detour."""
    plan, riders, walks = planner.plan, planner.riders, planner.plan.costs.walks
    count = 0
    for place in riders.moved[: riders.moved_count]:
        if riders.earlier_choice[place] != NO_CHOICE:
            wait(planner, walks.choice[riders.earlier_choice[place]])
    for stop in planner.waiting[: planner.waiting_count]:
        if plan.limits.is_free[stop] and plan.calls[stop] and not riders.was_toggled[stop]:
            planner.stops[count], count = stop, count + 1
    for stop in planner.stops[:count]:
        assignment, stranded = riders.assignment, riders.stranded
        toggle(riders, stop)
        loss = (riders.assignment - assignment) / planner.walker.aim.weight
        if riders.stranded > stranded or loss > _detour(planner, stop):
            toggle(riders, stop)


@inline_kernel
def _detour(planner: Planner, stop: int) -> int:
    plan = planner.plan
    route = first_caller(plan, stop)
    stops, legs, at = (
        plan.routes.stops[route],
        plan.routes.legs[route],
        position_of(plan, route, stop),
    )
    return int(legs[at - 1]) + legs[at] - plan.costs.ring[stops[at - 1], stops[at + 1]]


@kernel
def shed(planner: Planner, seed: int) -> None:
    """Close stops until there are few enough: near the seed, or anywhere."""
    costs, riders, rng = planner.plan.costs, planner.riders, planner.walker.rng
    tries = 0
    while riders.open_count > costs.max_stops:
        stop = stop_near(planner, seed if coin(rng) else below(rng, costs.size), riders.is_open)
        tries += 1
        is_spared = riders.was_toggled[stop] and tries < costs.max_stops
        if riders.is_open[stop] and planner.plan.limits.is_free[stop] and not is_spared:
            toggle(riders, stop)


@kernel
def settle(planner: Planner) -> None:
    """Let every stop wait whose riders have changed, and take off the calls that no longer fit."""
    plan, riders, walks = planner.plan, planner.riders, planner.plan.costs.walks
    for stop in riders.toggled[: riders.toggled_count]:
        wait(planner, stop)
    for place in riders.moved[: riders.moved_count]:
        for choice in (riders.earlier_choice[place], riders.choice[place]):
            if choice != NO_CHOICE:
                wait(planner, walks.choice[choice])
    for stop in planner.waiting[: planner.waiting_count]:
        if not riders.is_open[stop]:
            take_all(planner, stop)
        elif plan.calls[stop] and plan.placed[stop] != riders.need[stop]:
            route, more = first_caller(plan, stop), riders.need[stop] - plan.placed[stop]
            position = position_of(plan, route, stop)
            if -plan.routes.amounts[route, position] <= more <= max(room(plan, route), 0):
                board(plan, route, position, more)
            else:
                take_all(planner, stop)
