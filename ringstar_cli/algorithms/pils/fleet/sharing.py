"""Moving riders between the routes that share a stop: a maximum flow, by augmenting paths."""

from ringstar_cli.algorithms.pils.fleet.limits import NOWHERE
from ringstar_cli.algorithms.pils.fleet.plan import WORD, board, position_of, room
from ringstar_cli.algorithms.pils.fleet.planner import Planner
from ringstar_cli.kernels.runtime.compiler import kernel
from ringstar_cli.kernels.runtime.machine import lowest_bit

_CALL_EFFORT = 3


@kernel
def relieve(planner: Planner) -> None:
    """Pass riders on from the routes with too many, as far as there is room."""
    plan = planner.plan
    has_shared_stops = plan.call_count >= planner.riders.open_count  # which counts the depot
    if not has_shared_stops or (plan.overload == 0 and plan.overtime == 0):
        return
    for route in range(plan.span):
        while room(plan, route) < 0:
            spacious = _path_to_room(planner, route)
            if spacious == NOWHERE:
                break
            _pass_on(planner, route, spacious)


@kernel
def _path_to_room(planner: Planner, crowded: int) -> int:
    """The nearest route with room that riders can be passed on to. `came_from` leads back."""
    plan, routes = planner.plan, planner.plan.routes
    queue, seen = planner.routes, planner.route_bits
    for word in range(len(seen)):
        seen[word] = 0
    seen[crowded // WORD] = 1 << (crowded % WORD)
    queue[0], taken, count = crowded, 0, 1
    while taken < count:
        route, taken = queue[taken], taken + 1
        plan.meter.effort += _CALL_EFFORT * routes.length[route]
        for position in range(1, routes.length[route] + 1):
            stop = routes.stops[route, position]
            if plan.calls[stop] == 1 or routes.amounts[route, position] == 0:
                continue
            for word in range(len(seen)):
                fresh = plan.callers[stop, word] & ~seen[word]
                seen[word] |= fresh
                while fresh:
                    other, fresh = word * WORD + lowest_bit(fresh), fresh & (fresh - 1)
                    planner.came_from[other], planner.came_by[other] = route, stop
                    if room(plan, other) > 0:
                        return other
                    queue[count], count = other, count + 1
    return NOWHERE


@kernel
def _pass_on(planner: Planner, crowded: int, spacious: int) -> None:
    plan = planner.plan
    amount, route = min(-room(plan, crowded), room(plan, spacious)), spacious
    while route != crowded:
        giver, stop = planner.came_from[route], planner.came_by[route]
        amount, route = (
            min(amount, plan.routes.amounts[giver, position_of(plan, giver, stop)]),
            giver,
        )
    route = spacious
    while route != crowded:
        giver, stop = planner.came_from[route], planner.came_by[route]
        board(plan, route, position_of(plan, route, stop), amount)
        board(plan, giver, position_of(plan, giver, stop), -amount)
        route = giver
