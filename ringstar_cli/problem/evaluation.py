"""What a ring costs, and whether it is allowed: the definition that every solver answers to.

A ring is its stops in travel order, the depot first. For a fleet, the depot parts the routes.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ringstar_cli.errors import listing, quoted
from ringstar_cli.problem.assignment import Indexes, assignments_along, walks_to
from ringstar_cli.problem.boarding import SLACK, riders_at, routes_of
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.routes import costs_along, driving_cost, legs, routes_in
from ringstar_cli.problem.wording import length_text, load_text


def ring_cost(instance: Instance, ring: Indexes, served_by: Indexes) -> float:
    """The legs, the stop costs and the boarding; `inf` if a link is missing."""
    per_rider = instance.rules.boarding_cost
    boarding = per_rider * riders_at(instance, served_by).sum() if per_rider else 0.0
    return driving_cost(instance, ring) + float(boarding)


def evaluate(instance: Instance, ring: Indexes) -> tuple[float, float]:
    """Both costs. The second is `inf` if a place needs a stop and has none."""
    [(_, served_by)] = assignments_along(instance, [ring])
    return ring_cost(instance, ring, served_by), float(place_costs(instance, served_by).sum())


def place_costs(instance: Instance, served_by: Indexes) -> Floats:
    """What each place adds to the assignment cost."""
    costs = instance.walk_costs(walks_to(instance, served_by))
    return instance.weighted(np.arange(instance.place_count), costs)


def broken_rules(instance: Instance, ring: Indexes) -> Iterator[str]:
    """Each rule on its stops that a ring breaks, in words."""
    rules, names, count = instance.rules, instance.labels, len(set(ring.tolist()))
    routes = routes_in(instance, ring)
    if ring[0] != instance.depot:
        yield "it does not start at the depot"
    if (terminus := rules.terminus) is not None:
        at, verb = (0, "start") if rules.end is None else (-1, "end")
        if any(route[at] != terminus for route in routes or [ring]):
            yield f"it does not {verb} at {quoted(names[terminus])}"
    if rules.is_fleet:
        yield from _broken_by_routes(instance, routes)
    if rules.max_stops is not None and count > rules.max_stops:
        yield f"it has {count} stops, and the limit is {rules.max_stops}"
    if lacking := [names[stop] for stop in rules.required if stop not in ring]:
        yield f"it lacks the required {listing(lacking)}"
    if banned := [names[stop] for stop in rules.forbidden if stop in ring]:
        yield f"it stops at the forbidden {listing(banned)}"


def _broken_by_routes(instance: Instance, routes: list[Indexes]) -> Iterator[str]:
    rules = instance.rules
    if len(routes) > rules.most_vehicles:
        yield f"it has {len(routes)} routes, and the limit is {rules.most_vehicles}"
    callers = Counter(stop for route in routes for stop in set(route.tolist()))
    shared = [stop for stop, count in callers.items() if count > 1 and stop != rules.terminus]
    if shared and not rules.share_stops:
        yield f"several routes call at {listing([instance.labels[stop] for stop in shared])}"


def _excesses(instance: Instance, ring: Indexes, served_by: Indexes) -> Iterator[str]:
    """The routes that are too full or too long, however their shared stops are divided."""
    capacity, max_route = instance.rules.capacity, instance.rules.max_route
    for number, route in enumerate(routes_of(instance, ring, served_by), 1):
        if capacity is not None and route.load > capacity * (1 + SLACK):
            yield f"route {number} carries {load_text(route.load)}, more than {load_text(capacity)}"
        if max_route is not None and route.cost > max_route * (1 + SLACK):
            cost, limit = length_text(instance, route.cost), length_text(instance, max_route)
            yield f"route {number} takes {cost}, more than {limit}"


def breaches(instance: Instance, ring: Indexes) -> list[str]:
    """All that is wrong with a ring: broken rules, and links that are missing."""
    names, found = instance.labels, list(broken_rules(instance, ring))
    a, b = legs(instance, ring)
    is_missing = np.isinf(costs_along(instance, ring))
    if is_missing.any():
        at = is_missing.argmax()
        found.append(f"there is no link from {quoted(names[a[at]])} to {quoted(names[b[at]])}")
    [(_, served_by)] = assignments_along(instance, [ring])
    is_stranded = np.isinf(place_costs(instance, served_by))
    if stranded := [instance.place_labels[at] for at in np.flatnonzero(is_stranded)]:
        found.append(f"it has no stop in reach of {listing(stranded)}")
    if instance.rules.limits_routes:
        found += _excesses(instance, ring, served_by)
    return found
