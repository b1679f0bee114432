"""Putting the waiting stops where they cost least, while now and then overlooking a position."""

import math
from typing import NamedTuple

from ringstar_cli.algorithms.pils.fleet.limits import NOWHERE, is_shared, most_load, overtime
from ringstar_cli.algorithms.pils.fleet.plan import (
    WORD,
    board,
    calls_at,
    empty_route,
    first_caller,
    padded_time,
    position_of,
    put,
    room,
)
from ringstar_cli.algorithms.pils.fleet.planner import Planner, load_rate, mean_leg
from ringstar_cli.kernels.rng import below, uniform
from ringstar_cli.kernels.runtime.compiler import inline_kernel, kernel
from ringstar_cli.kernels.runtime.machine import lowest_bit, wide

_BLINK_RATE = 0.01
_NO_DETOUR, _ALL_BITS = 2**60, -1
_FEW_CALLS = 400  # in a larger plan, mostly only the routes that pass nearby are tried
_NEARBY_STOPS, _ALL_ROUTES_RATE = 12, 0.02
_ROUTE_EFFORT, _POSITION_EFFORT = 6, 2
# The orders of the stops, with the shares of Christiaens and Vanden Berghe.
_AT_RANDOM, _HEAVY_FIRST, _FAR_FIRST, _ORDERS = 4, 8, 10, 11


class Offer(NamedTuple):
    """What a route asks for taking on some of a stop's riders."""

    price: float
    route: int
    position: int
    amount: int


@kernel
def recreate(planner: Planner) -> None:
    """See that every waiting stop that is open has a call, and a seat for each of its riders."""
    plan, riders = planner.plan, planner.riders
    _sort_waiting(planner)
    for stop in planner.waiting[: planner.waiting_count]:
        planner.is_waiting[stop] = False
        while riders.is_open[stop] and (
            plan.placed[stop] < riders.need[stop] or not plan.calls[stop]
        ):
            offer = _best_offer(planner, stop, riders.need[stop] - plan.placed[stop])
            if calls_at(plan, offer.route, stop):
                board(plan, offer.route, offer.position, offer.amount)
            else:
                put(plan, offer.route, offer.position, stop, offer.amount)
    planner.waiting_count = 0


@kernel
def _sort_waiting(planner: Planner) -> None:
    costs, rng, keys, waiting = (
        planner.plan.costs,
        planner.walker.rng,
        planner.keys,
        planner.waiting,
    )
    order = below(rng, _ORDERS)
    for count in range(planner.waiting_count):
        stop = waiting[count]
        distance = float(costs.ring[costs.depot, stop]) + costs.ring[stop, costs.depot]
        if order < _AT_RANDOM:
            key = uniform(rng)
        elif order < _HEAVY_FIRST:
            key = uniform(rng) - planner.riders.need[stop]
        else:
            key = -distance if order < _FAR_FIRST else distance
        at = count
        while at > 0 and keys[at - 1] > key:
            keys[at], waiting[at] = keys[at - 1], waiting[at - 1]
            at -= 1
        keys[at], waiting[at] = key, stop


@kernel
def _best_offer(planner: Planner, stop: int, amount: int) -> Offer:
    """Riders that a route has no room for cost a guess at one more call, where that is allowed."""
    plan, bits = planner.plan, planner.route_bits
    splitting = math.inf
    if is_shared(plan.limits, stop):
        splitting = 2 * uniform(planner.walker.rng) * mean_leg(planner)
    elif plan.calls[stop]:
        route = first_caller(plan, stop)
        return Offer(0.0, route, position_of(plan, route, stop), amount)
    best = Offer(math.inf, wide(NOWHERE), wide(0), wide(0))
    _mark_routes_to_try(planner, stop)
    for route in plan.changed[: plan.changed_count]:  # first, as their offers rule out most others
        bits[route // WORD] &= ~(1 << (route % WORD))
        if plan.routes.length[route] > 0:
            best = _better_offer(planner, best, route, stop, amount, splitting)
    for word in range(len(bits)):
        marked = bits[word]
        while marked:
            route = word * WORD + lowest_bit(marked)
            marked &= marked - 1
            if plan.routes.length[route] > 0:
                best = _better_offer(planner, best, route, stop, amount, splitting)
    if plan.used < planner.vehicles:
        best = _better_offer(planner, best, empty_route(plan), stop, amount, splitting)
    return best


@inline_kernel
def _mark_routes_to_try(planner: Planner, stop: int) -> None:
    plan, bits = planner.plan, planner.route_bits
    if plan.call_count <= _FEW_CALLS or uniform(planner.walker.rng) < _ALL_ROUTES_RATE:
        for word in range(len(bits)):
            count = max(plan.span - word * WORD, 0)
            bits[word] = _ALL_BITS if count >= WORD else (1 << count) - 1
        return
    for word in range(len(bits)):
        bits[word] = 0
    found = 0
    for other in plan.costs.by_ring_cost[stop]:
        if plan.calls[other]:
            for word in range(len(bits)):
                bits[word] |= plan.callers[other, word]
            found += 1
            if found == _NEARBY_STOPS:
                break
    plan.meter.effort += _ROUTE_EFFORT * found


@inline_kernel
def _better_offer(
    planner: Planner, best: Offer, route: int, stop: int, amount: int, splitting: float
) -> Offer:
    plan, limits = planner.plan, planner.plan.limits
    plan.meter.effort += _ROUTE_EFFORT
    load = plan.routes.load[route]
    too_much = max(load + amount - limits.capacity, 0) - max(load - limits.capacity, 0)
    overloading = load_rate(planner) * too_much
    if overloading >= best.price and (splitting >= best.price or room(plan, route) <= 0):
        return best
    position, detour = best_position(planner, route, stop)
    time = padded_time(plan, route)
    too_long = overtime(limits, time + detour, load + amount) - overtime(limits, time, load)
    price = detour + overloading + planner.time_price * too_long
    if price < best.price:
        best = Offer(price, route, position, amount)
    if detour + splitting < best.price:
        part = most_load(limits, time + detour) - load
        if 0 < part < amount:
            best = Offer(detour + splitting, route, position, part)
    return best


@inline_kernel
def best_position(planner: Planner, route: int, stop: int) -> tuple[int, int]:
    """Where a route best calls at a stop, and the detour."""
    plan = planner.plan
    if calls_at(plan, route, stop):
        return position_of(plan, route, stop), wide(0)
    stops, legs, length = (
        plan.routes.stops[route],
        plan.routes.legs[route],
        plan.routes.length[route],
    )
    arriving, leaving = plan.limits.arriving[stop], plan.costs.ring[stop]
    plan.meter.effort += _POSITION_EFFORT * length
    best, least = wide(1), wide(_NO_DETOUR)
    # A long route overlooks one position, a short one seldom any, and an empty one never.
    overlooked = int(uniform(planner.walker.rng) / _BLINK_RATE) if length > 0 else NOWHERE
    for at in range(length + 1):
        detour = wide(arriving[stops[at]]) + leaving[stops[at + 1]] - legs[at]
        if detour < least and at != overlooked:
            best, least = at + 1, detour
    return best, least


@kernel
def call_anywhere(planner: Planner) -> None:
    """Put a waiting stop at a random position, with nobody boarding yet."""
    plan, rng = planner.plan, planner.walker.rng
    if planner.waiting_count > 0:
        stop, route = planner.waiting[below(rng, planner.waiting_count)], any_route(planner)
        may_call = plan.calls[stop] == 0 or is_shared(plan.limits, stop)
        if planner.riders.is_open[stop] and may_call and not calls_at(plan, route, stop):
            put(plan, route, 1 + below(rng, plan.routes.length[route] + 1), stop, 0)


@kernel
def any_route(planner: Planner) -> int:
    """A route in use, or perhaps a new one."""
    plan = planner.plan
    skipped = below(planner.walker.rng, min(plan.used + 1, planner.vehicles))
    for route in range(plan.span):
        if plan.routes.length[route] > 0:
            if skipped == 0:
                return route
            skipped -= 1
    return empty_route(plan)
