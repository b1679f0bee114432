"""Who rides, and on which vehicle. Where routes share a stop, that is a small flow problem."""

from collections import deque

import numpy as np

from ringstar_cli.problem.assignment import Indexes, walks_to
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.instance import Instance, Nodes
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.routes import Route, driving_cost, routes_in

SLACK = 1e-10  # relative; a route that is over a limit by no more is within it

Call = tuple[int, int]  # a route and a stop


def rides(instance: Instance, stops: Nodes, walks: Floats) -> np.ndarray:
    """Whether places that have these walks to these stops ride from there."""
    limit = np.inf if instance.cover_limit is None else instance.cover_limit
    return np.asarray((stops != instance.depot) & (walks <= limit) & (walks < np.inf))


def riders_at(instance: Instance, served_by: Indexes) -> Floats:
    """The weight that boards at each site."""
    does_ride = rides(instance, served_by, walks_to(instance, served_by))
    weights = None if instance.weights is None else instance.weights[does_ride]
    return np.bincount(served_by[does_ride], weights, instance.size).astype(float)


def most_load(instance: Instance, driving: Floats) -> Floats:
    """What routes can carry whose legs and stops cost this much; 0 if that alone is too much."""
    rules = instance.rules
    most = np.full(len(driving), np.inf if rules.capacity is None else rules.capacity * (1 + SLACK))
    if rules.max_route is not None:
        spare = rules.max_route * (1 + SLACK) - driving
        if rules.boarding_cost:
            most = np.minimum(most, spare / rules.boarding_cost)
        most[spare < 0] = 0
    return np.floor(most) if instance.has_whole_weights else most


def routes_of(instance: Instance, sequence: Indexes, served_by: Indexes) -> list[Route]:
    """The routes, with the riders of shared stops divided so that all fit, if they can."""
    routes = routes_in(instance, sequence)
    driving = [driving_cost(instance, np.append(instance.depot, route)) for route in routes]
    most = most_load(instance, np.array(driving))
    called = [list(dict.fromkeys(route.tolist())) for route in routes]  # a loop may call twice
    boarding = _divided(called, riders_at(instance, served_by), most)
    found = []
    for at, route in enumerate(routes):
        amounts = np.array([boarding.pop((at, stop), 0.0) for stop in route.tolist()])
        cost = driving[at] + (instance.rules.boarding_cost or 0) * amounts.sum()
        load, cost = reported(np.array([amounts.sum(), cost])).tolist()
        stops = [instance.labels[stop] for stop in route]
        found.append(Route(stops, route.tolist(), reported(amounts).tolist(), load, cost))
    return found


def _divided(routes: list[list[int]], riders: Floats, most: Floats) -> dict[Call, float]:
    """All board their stop's first route; those too many are then passed on to others."""
    callers: dict[int, list[int]] = {}
    boarding, room = dict[Call, float](), most.copy()
    for at, route in enumerate(routes):
        for stop in route:
            boarding[at, stop] = 0.0 if stop in callers else float(riders[stop])
            room[at] -= boarding[at, stop]
            callers.setdefault(stop, []).append(at)
    for crowded in range(len(routes)):
        while room[crowded] < 0 and (
            path := _way_to_room(crowded, routes, callers, boarding, room)
        ):
            spacious = path[0][2]
            given = (boarding[giver, stop] for giver, stop, _ in path)
            amount = min(-room[crowded], room[spacious], *given)
            for giver, stop, taker in path:
                boarding[giver, stop] -= amount
                boarding[taker, stop] += amount
            room[crowded], room[spacious] = room[crowded] + amount, room[spacious] - amount
    return boarding


def _way_to_room(
    crowded: int,
    routes: list[list[int]],
    callers: dict[int, list[int]],
    boarding: dict[Call, float],
    room: Floats,
) -> list[tuple[int, int, int]]:
    """The fewest handovers (giver, stop, taker) to a route with room, the last one first."""
    ways: dict[int, list[tuple[int, int, int]]] = {crowded: []}
    queue = deque([crowded])
    while queue:
        giver = queue.popleft()
        for stop in routes[giver]:
            for taker in callers[stop] if boarding[giver, stop] > 0 else ():
                if taker not in ways:
                    ways[taker] = [(giver, stop, taker), *ways[giver]]
                    if room[taker] > 0:
                        return ways[taker]
                    queue.append(taker)
    return []
