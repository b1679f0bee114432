"""Moves of whole stretches: routes trade their ends, turn round, or follow one another."""

from ringstar_cli.algorithms.pils.fleet.plan import (
    board,
    calls_at,
    empty_route,
    first_caller,
    position_of,
    put,
    take,
)
from ringstar_cli.algorithms.pils.fleet.planner import Planner
from ringstar_cli.algorithms.pils.fleet.recreate import any_route, best_position
from ringstar_cli.algorithms.pils.fleet.stops import stop_near
from ringstar_cli.kernels.rng import coin, uniform
from ringstar_cli.kernels.runtime.compiler import kernel

_SPLITTING_RATE = 0.1  # of the trades, where a vehicle is spare
_TURNING_RATE = 0.3  # of the trades between two routes: the second is first turned round
_JOINING_RATE = 0.25  # of those: all of the second follows all of the first
_FOLLOWING_RATE = 0.55  # the chance to follow for one more stop


@kernel
def trade(planner: Planner, seed: int) -> None:
    """Give a stop near the seed another successor: a stop near it, or the depot."""
    plan, rng = planner.plan, planner.walker.rng
    one = stop_near(planner, seed, plan.calls)
    if not plan.calls[one]:
        return
    other = stop_near(planner, one, plan.calls)
    route, partner = first_caller(plan, one), first_caller(plan, other)
    here, there = position_of(plan, route, one), position_of(plan, partner, other)
    if plan.used < planner.vehicles and uniform(rng) < _SPLITTING_RATE:
        _trade_ends(planner, route, here + 1, empty_route(plan), 1)
    elif partner == route:
        _turn_between(planner, route, min(here, there), max(here, there))
    else:
        if uniform(rng) < _TURNING_RATE:
            _turn_round(planner, partner, 1, plan.routes.length[partner])
            there = position_of(plan, partner, other)
        if uniform(rng) < _JOINING_RATE:
            here, there = plan.routes.length[route], 1
        _trade_ends(planner, route, here + 1, partner, there)


@kernel
def _turn_between(planner: Planner, route: int, first: int, last: int) -> None:
    """Make the calls at two positions neighbours. If they are the same, turn the whole route."""
    if first == last:
        _turn_round(planner, route, 1, planner.plan.routes.length[route])
    elif coin(planner.walker.rng):
        _turn_round(planner, route, first + 1, last)
    else:
        _turn_round(planner, route, first, last - 1)


@kernel
def follow(planner: Planner, seed: int) -> None:
    """Let a second route call at a stop near the seed, and perhaps at the next few of the first."""
    plan, rng = planner.plan, planner.walker.rng
    stop = stop_near(planner, seed, plan.calls)
    if not plan.calls[stop]:
        return
    leader, nearby = first_caller(plan, stop), stop_near(planner, stop, plan.calls)
    route = first_caller(plan, nearby) if coin(rng) else any_route(planner)
    if route == leader:
        return
    position, _ = best_position(planner, route, stop)
    for at in range(position_of(plan, leader, stop), plan.routes.length[leader] + 1):
        stop = plan.routes.stops[leader, at]
        if not calls_at(plan, route, stop):
            put(plan, route, position, stop, 0)
        position = position_of(plan, route, stop) + 1
        if uniform(rng) >= _FOLLOWING_RATE:
            return


@kernel
def _trade_ends(planner: Planner, route: int, cut: int, partner: int, other_cut: int) -> None:
    middle = _lift_end(planner, route, cut, 0)
    count = _lift_end(planner, partner, other_cut, middle)
    for at in range(middle - 1, -1, -1):
        append(planner, partner, planner.stops[at], planner.amounts[at])
    for at in range(count - 1, middle - 1, -1):
        append(planner, route, planner.stops[at], planner.amounts[at])


@kernel
def _turn_round(planner: Planner, route: int, first: int, last: int) -> None:
    kept = planner.plan.routes.length[route] - last
    count = _lift_end(planner, route, first, 0)
    for at in range(kept, count):
        append(planner, route, planner.stops[at], planner.amounts[at])
    for at in range(kept - 1, -1, -1):
        append(planner, route, planner.stops[at], planner.amounts[at])


@kernel
def _lift_end(planner: Planner, route: int, first: int, count: int) -> int:
    """Move a route's calls from `first` on to the scratch space, the last one first."""
    routes = planner.plan.routes
    for position in range(routes.length[route], first - 1, -1):
        planner.stops[count] = routes.stops[route, position]
        planner.amounts[count] = routes.amounts[route, position]
        take(planner.plan, route, position)
        count += 1
    return count


@kernel
def append(planner: Planner, route: int, stop: int, amount: int) -> None:
    """Add a call at the end of a route, unless the route has one at that stop."""
    plan = planner.plan
    if calls_at(plan, route, stop):
        board(plan, route, position_of(plan, route, stop), amount)
    else:
        put(plan, route, plan.routes.length[route] + 1, stop, amount)
