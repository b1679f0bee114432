"""The routes of a fleet, and the load that boards at each of their calls.

A route may be over its limits; the totals say by how much. The calls of a route are at positions 1
to its length, between two entries for the depot.
"""

import numpy as np

from ringstar_cli.algorithms.pils.fleet.limits import NOWHERE, Limits, most_load, overtime
from ringstar_cli.kernels.costs import Costs
from ringstar_cli.kernels.meter import Meter
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import copy_items, lowest_bit
from ringstar_cli.kernels.runtime.state import (
    Int16s,
    Int16Table,
    Int32Table,
    Int64s,
    Int64Table,
    State,
)

WORD = 64  # routes to a word of `callers`
_CALL_EFFORT, _COPY_EFFORT = 40, 6


class Routes(State):
    """A row per route."""

    stops: Int16Table
    legs: Int32Table  # from each position to the next
    amounts: Int64Table
    length: Int16s
    time: Int64s  # of its legs, with the stop costs
    load: Int64s


class Plan(State):
    """A route is saved before its first change, until `keep_plan` or `undo_plan`."""

    costs: Costs
    limits: Limits
    meter: Meter
    routes: Routes
    span: int = 0  # no later route was ever used
    spare: int = 0  # the route that was last found empty
    used: int = 0  # the routes with a call
    call_count: int = 0
    time: int = 0
    missing: int = 0  # legs that do not exist
    overload: int = 0
    overtime: int = 0
    callers: Int64Table  # per node: a bit for each route that calls there
    calls: Int16s  # per node: how many do
    placed: Int64s  # per node: the load that they take on
    saved: Routes
    is_saved: Int16s  # per route
    changed: Int16s  # the routes that are saved
    changed_count: int = 0


def new_plan(costs: Costs, limits: Limits, meter: Meter, vehicles: int) -> Plan:
    """Empty routes."""
    return Plan(
        costs=costs,
        limits=limits,
        meter=meter,
        routes=_new_routes(costs, vehicles),
        callers=np.zeros((costs.size, -(-vehicles // WORD)), np.int64),
        calls=np.zeros(costs.size, np.int16),
        placed=np.zeros(costs.size, np.int64),
        saved=_new_routes(costs, vehicles),
        is_saved=np.zeros(vehicles, np.int16),
        changed=np.zeros(vehicles, np.int16),
    )


def _new_routes(costs: Costs, vehicles: int) -> Routes:
    """Memory that is never written takes no room, so `empty_route` writes a row's depots."""
    shape = vehicles, min(len(costs.usable), costs.max_stops) + 2
    return Routes(
        stops=np.zeros(shape, np.int16),
        legs=np.zeros(shape, np.int32),
        amounts=np.zeros(shape, np.int64),
        length=np.zeros(vehicles, np.int16),
        time=np.zeros(vehicles, np.int64),
        load=np.zeros(vehicles, np.int64),
    )


@kernel
def empty_route(plan: Plan) -> int:
    """A route with no call, or NOWHERE."""
    routes = plan.routes
    if plan.used < plan.span:
        while routes.length[plan.spare] > 0:
            plan.spare = (plan.spare + 1) % plan.span
        return plan.spare
    if plan.span == len(routes.length):
        return NOWHERE
    routes.stops[plan.span, 0] = routes.stops[plan.span, 1] = plan.costs.depot
    plan.span += 1
    return plan.span - 1


@inline_kernel
def padded_time(plan: Plan, route: int) -> int:
    """A route's time, with the margin for its legs and for one more."""
    return plan.routes.time[route] + plan.limits.margin * (plan.routes.length[route] + 2)


@inline_kernel
def room(plan: Plan, route: int) -> int:
    """The load that a route can still take; negative if it has too much."""
    return most_load(plan.limits, padded_time(plan, route)) - plan.routes.load[route]


@inline_kernel
def calls_at(plan: Plan, route: int, stop: int) -> bool:
    """Whether a route calls at a stop."""
    return (plan.callers[stop, route // WORD] & (1 << (route % WORD))) != 0


@inline_kernel
def first_caller(plan: Plan, stop: int) -> int:
    """The first route that calls at a stop, which must have one."""
    word = 0
    while plan.callers[stop, word] == 0:
        word += 1
    return word * WORD + lowest_bit(plan.callers[stop, word])


@inline_kernel
def position_of(plan: Plan, route: int, stop: int) -> int:
    """Where a route calls at one of its stops."""
    position = 1
    while plan.routes.stops[route, position] != stop:
        position += 1
    return position


@kernel
def put(plan: Plan, route: int, position: int, stop: int, amount: int) -> None:
    """Add a call, which gets this position."""
    routes, ring = plan.routes, plan.costs.ring
    _begin_change(plan, route)
    _shift(routes, route, position, position + 1)
    before, after = routes.stops[route, position - 1], routes.stops[route, position + 1]
    _count_leg(plan, route, position - 1, -1)
    routes.stops[route, position], routes.amounts[route, position] = stop, amount
    routes.legs[route, position - 1] = ring[before, stop]
    routes.legs[route, position] = ring[stop, after]
    _count_leg(plan, route, position - 1, 1)
    _count_leg(plan, route, position, 1)
    routes.length[route] += 1
    routes.load[route] += amount
    _count_call(plan, route, position, 1)
    _count_route(plan, route, 1)


@kernel
def take(plan: Plan, route: int, position: int) -> None:
    """Remove a call, with its load."""
    routes = plan.routes
    _begin_change(plan, route)
    _count_call(plan, route, position, -1)
    _count_leg(plan, route, position - 1, -1)
    _count_leg(plan, route, position, -1)
    routes.load[route] -= routes.amounts[route, position]
    _shift(routes, route, position + 1, position)
    routes.length[route] -= 1
    before, after = routes.stops[route, position - 1], routes.stops[route, position]
    routes.legs[route, position - 1] = plan.costs.ring[before, after]
    _count_leg(plan, route, position - 1, 1)
    _count_route(plan, route, 1)


@kernel
def board(plan: Plan, route: int, position: int, amount: int) -> None:
    """Let more board at a call, or fewer."""
    _begin_change(plan, route)
    plan.routes.amounts[route, position] += amount
    plan.routes.load[route] += amount
    plan.placed[plan.routes.stops[route, position]] += amount
    _count_route(plan, route, 1)


@inline_kernel
def _shift(routes: Routes, route: int, start: int, to: int) -> None:
    count = routes.length[route] + 2 - start
    copy_items(routes.stops[route], to, routes.stops[route], start, count)
    copy_items(routes.legs[route], to, routes.legs[route], start, count)
    copy_items(routes.amounts[route], to, routes.amounts[route], start, count)


@inline_kernel
def _begin_change(plan: Plan, route: int) -> None:
    """Save the route if need be, and take it out of the totals."""
    plan.meter.effort += _CALL_EFFORT
    if not plan.is_saved[route]:
        plan.is_saved[route], plan.changed[plan.changed_count] = True, route
        _copy_route(plan.saved, plan.changed_count, plan.routes, route)
        plan.changed_count += 1
    _count_route(plan, route, -1)


@kernel
def _copy_route(target: Routes, to: int, source: Routes, route: int) -> None:
    count = source.length[route] + 2
    copy_items(target.stops[to], 0, source.stops[route], 0, count)
    copy_items(target.legs[to], 0, source.legs[route], 0, count)
    copy_items(target.amounts[to], 0, source.amounts[route], 0, count)
    target.length[to], target.time[to] = source.length[route], source.time[route]
    target.load[to] = source.load[route]


@inline_kernel
def _count_leg(plan: Plan, route: int, position: int, sign: int) -> None:
    leg = plan.routes.legs[route, position]
    plan.routes.time[route] += sign * leg
    if leg >= plan.costs.ring_limit:
        plan.missing += sign


@inline_kernel
def _count_call(plan: Plan, route: int, position: int, sign: int) -> None:
    stop = plan.routes.stops[route, position]
    plan.callers[stop, route // WORD] ^= 1 << (route % WORD)
    plan.calls[stop] += sign
    plan.placed[stop] += sign * plan.routes.amounts[route, position]


@kernel
def _count_route(plan: Plan, route: int, sign: int) -> None:
    routes = plan.routes
    if routes.length[route] > 0:
        plan.used += sign
        plan.call_count += sign * routes.length[route]
        plan.time += sign * routes.time[route]
        plan.overload += sign * max(routes.load[route] - plan.limits.capacity, 0)
        plan.overtime += sign * overtime(plan.limits, padded_time(plan, route), routes.load[route])


@kernel
def keep_plan(plan: Plan) -> None:
    """Let the changes stand."""
    for route in plan.changed[: plan.changed_count]:
        plan.is_saved[route] = False
    plan.changed_count = 0


@kernel
def undo_plan(plan: Plan, missing: int) -> None:
    """Go back to what was last kept, which had so many missing legs."""
    for at in range(plan.changed_count):
        route = plan.changed[at]
        _count_whole(plan, route, -1)
        _copy_route(plan.routes, route, plan.saved, at)
        _count_whole(plan, route, 1)
    plan.missing = missing
    keep_plan(plan)


@kernel
def _count_whole(plan: Plan, route: int, sign: int) -> None:
    for position in range(1, plan.routes.length[route] + 1):
        _count_call(plan, route, position, sign)
    _count_route(plan, route, sign)
    plan.meter.effort += _COPY_EFFORT * plan.routes.length[route]
