"""The front of a small fleet, from every plan that there is. It shares no code with the search."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.problem.front import nondominated_rows
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

Plans = NDArray[np.int64]  # a row per plan: its routes, each a set of stops as bits


def fleet_front(instance: Instance) -> Floats:
    """For a depot of 0 and whole costs. Where routes share stops, there must be few vehicles."""
    rules, times = instance.rules, _route_times(instance)
    assignment, riders = _service(instance)
    points = [np.zeros((0, 2))]
    for plans in _plans(instance, np.flatnonzero(times < np.inf)):
        stops = np.bitwise_or.reduce(plans, axis=1)
        length = times[plans].sum(axis=1) + (rules.boarding_cost or 0) * riders[stops, stops]
        keeps = (assignment[stops] < np.inf) & _fit(instance, plans, stops, times, riders)
        points.append(np.column_stack([length, assignment[stops]])[keeps].round(9))
        if rules.vehicles == "fewest" and plans.shape[1] > 0 and any(map(len, points)):
            break
    found = np.concatenate(points)
    return found[nondominated_rows(found)]


def _members(instance: Instance, bits: int) -> list[int]:
    return [stop for stop in range(1, instance.size) if bits >> (stop - 1) & 1]


def _route_times(instance: Instance) -> Floats:
    """The shortest route through each set of stops, by Held and Karp's recursion."""
    rules, sites = instance.rules, np.arange(instance.size)
    legs = instance.ring_costs(sites[:, None], sites)
    first = legs[0] if rules.start is None else _only_at(instance, rules.start)
    last = legs[:, 0] if rules.end is None else _only_at(instance, rules.end)
    ending_at = np.full((1 << (instance.size - 1), instance.size), np.inf)
    times = np.full(len(ending_at), np.inf)
    for bits in range(1, len(times)):
        stops = _members(instance, bits)
        for stop in stops:
            rest = bits ^ 1 << (stop - 1)
            ending_at[bits, stop] = (ending_at[rest] + legs[:, stop]).min() if rest else first[stop]
        times[bits] = (ending_at[bits] + last).min() + instance.stop_costs[stops].sum()
    return np.where(
        times <= (np.inf if rules.max_route is None else rules.max_route), times, np.inf
    )


def _only_at(instance: Instance, site: int | str) -> Floats:
    return np.array([0 if site in ("any", stop) else np.inf for stop in range(instance.size)])


def _service(instance: Instance) -> tuple[Floats, Floats]:
    """By the stops in use: the assignment cost, and the riders of each set of them."""
    rules, count = instance.rules, 1 << (instance.size - 1)
    weights = np.ones(instance.place_count) if instance.weights is None else instance.weights
    walks = instance.walks(np.arange(len(weights))[:, None], np.arange(instance.size))
    has = np.arange(count)[:, None] << 1 >> np.arange(instance.size) & 1
    assignment, riders = np.full(count, np.inf), np.zeros((count, count))
    needed = {*rules.required, *(it for it in (rules.start, rules.end) if isinstance(it, int))}
    for bits in range(count):
        stops = np.array([0, *_members(instance, bits)])
        nearest, walk = stops[walks[:, stops].argmin(axis=1)], walks[:, stops].min(axis=1)
        if instance.places is None:
            nearest[stops] = stops
        is_far = walk > (np.inf if rules.cover is None else rules.cover)
        is_stranded = np.isinf(walk).any() and (rules.cover is None or rules.max_walk is not None)
        is_allowed = needed <= set(stops) and not set(rules.forbidden) & set(stops)
        if is_allowed and not is_stranded and len(stops) <= (rules.max_stops or np.inf):
            assignment[bits] = weights @ (walk if rules.cover is None else is_far)
            riders[bits] = has @ np.bincount(nearest, weights * ~is_far, instance.size)
    return assignment, riders


def _plans(instance: Instance, routes: NDArray[np.intp]) -> Iterator[Plans]:
    """Those with no route, with one, and so on."""
    rules, plans = instance.rules, np.zeros((1, 0), np.int64)
    terminus = 0 if rules.terminus is None else 1 << (rules.terminus - 1)
    yield plans
    while len(plans) and plans.shape[1] < min(rules.most_vehicles, instance.size):
        may_add = routes >= plans.max(axis=1, initial=0)[:, None]
        if not rules.share_stops:
            may_add &= np.bitwise_or.reduce(plans, axis=1)[:, None] & routes & ~terminus == 0
        rows, added = np.nonzero(may_add)
        plans = np.column_stack([plans[rows], routes[added]])
        yield plans


def _fit(
    instance: Instance, plans: Plans, stops: NDArray[np.int64], times: Floats, riders: Floats
) -> NDArray[np.bool_]:
    """Hall's condition: any routes have room for the riders of the stops that only they call at."""
    rules, count = instance.rules, plans.shape[1]
    room = np.full(plans.shape, np.inf if rules.capacity is None else rules.capacity)
    if rules.max_route is not None and rules.boarding_cost:
        room = np.minimum(room, (rules.max_route - times[plans]) / rules.boarding_cost)
    room = np.floor(room + 1e-9) if instance.has_whole_weights else room + 1e-9
    fits = np.ones(len(plans), bool)
    for size in range(1, count + 1 if rules.share_stops or rules.terminus else 2):
        for some in map(list, combinations(range(count), size)):
            others = np.bitwise_or.reduce(np.delete(plans, some, axis=1), axis=1)
            fits &= riders[stops, stops & ~others] <= room[:, some].sum(axis=1)
    return fits
