"""One ring, with who is assigned where."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import plural
from ringstar_cli.problem.assignment import Indexes, assignments_along, walks_to
from ringstar_cli.problem.boarding import routes_of
from ringstar_cli.problem.coverage import share_within
from ringstar_cli.problem.evaluation import place_costs
from ringstar_cli.problem.front import Front
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import Journey, journey_of, leg_lengths
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.routes import Route, routes_in, stops_in
from ringstar_cli.problem.terms import measure_name, weight_name
from ringstar_cli.problem.units import Amount, amount_in
from ringstar_cli.problem.wording import (
    amount_text,
    cost_text,
    length_text,
    load_text,
    share_text,
    walk_text,
)

_STOPS_SHOWN, _ROUTES_SHOWN = 12, 8


@dataclass(frozen=True, eq=False, repr=False)
class Ring:
    """A solution. Stops and places are 0-based positions in the input."""

    instance: Instance
    ring_cost: float
    assignment_cost: float
    nodes: Indexes  # as stored: the depot before each route's stops, which are in travel order
    served_by: Indexes  # each place's nearest stop, or -1; a site on the ring is its own
    served_at: Floats  # each place's assignment cost

    @cached_property
    def stop_nodes(self) -> Indexes:
        """Each stop once, in travel order: the depot is first, or under the rule `start` last."""
        return stops_in(self.instance, self.nodes)

    @property
    def stops(self) -> list[str]:
        """Their names."""
        return [self.instance.labels[node] for node in self.stop_nodes]

    @cached_property
    def walks(self) -> Floats:
        """Each place's walk to its stop, before weighting; `inf` if none is known."""
        return walks_to(self.instance, self.served_by)

    @property
    def mean_walk(self) -> float:
        """The mean over the places that have a walk, by their weights unless those are all 0."""
        has_walk, weights = self.walks < np.inf, self.instance.weights
        if weights is not None and weights[has_walk].any():
            return float(np.average(self.walks[has_walk], weights=weights[has_walk]))
        return float(self.walks[has_walk].mean()) if has_walk.any() else 0.0

    @property
    def longest_walk(self) -> float:
        """The longest walk of any place that has one."""
        return float(self.walks.max(where=self.walks < np.inf, initial=0))

    @cached_property
    def is_covered(self) -> NDArray[np.bool_]:
        """For each place, whether it uses its stop. Only under the rule `cover` may it not."""
        limit = self.instance.cover_limit
        return self.walks < np.inf if limit is None else self.walks <= limit

    @cached_property
    def site_loads(self) -> Floats:
        """For each site, the weight of the places that use it, or their number."""
        weights = self.instance.weights
        weights = None if weights is None else weights[self.is_covered]
        loads = np.bincount(self.served_by[self.is_covered], weights, self.instance.size)
        return loads.astype(float)

    @property
    def loads(self) -> Floats:
        """The same for each stop in order."""
        return self.site_loads[self.stop_nodes]

    @cached_property
    def routes(self) -> list[Route]:
        """Each vehicle's route. One ring has one, unless it is the depot alone."""
        return routes_of(self.instance, self.nodes, self.served_by)

    @property
    def leg_lengths(self) -> Floats | None:
        """On streets, the metres of each leg in travel order."""
        return leg_lengths(self.instance, self.nodes)

    @cached_property
    def journey(self) -> Journey | None:
        """On streets, its `length_km`, `mean_speed_kmh` and `u_turns`."""
        return journey_of(self.instance, self.nodes, self.ring_cost)

    def share_within(self, walk: Amount) -> float:
        """The share of all weight, that left out included, with a stop within a walk."""
        limit = amount_in(self.instance.walk_unit, walk, "within")
        return share_within(self.instance, self.walks, limit)

    def __repr__(self) -> str:
        title = f"{ring_title(self)}, {walks_text(self)}"
        if self.instance.rules.is_fleet:
            return "\n".join([title, *route_lines(self)])
        return f"{title}\nStops and loads: {_calls_text(self.stops, self.loads.tolist())}"


def ring_of(instance: Instance, front: Front, row: int) -> Ring:
    """One row of a front."""
    [(nodes, served_by)] = assignments_along(instance, [front.ring(row)])
    served_at = place_costs(instance, served_by)
    ring_cost, assignment_cost = front.points[row].tolist()
    return Ring(instance, ring_cost, assignment_cost, nodes, served_by, served_at)


def ring_title(ring: Ring) -> str:
    """A ring's size and its two costs. Where walks have a unit, their mean says the second."""
    instance = ring.instance
    parts = [count_text(instance, ring.nodes), cost_text(instance, ring.ring_cost)]
    if instance.rules.cover is not None:
        parts.append(within_text(ring, instance.rules.cover))
    elif not instance.walk_unit:
        parts.append(f"assignment {amount_text(ring.assignment_cost)}")
    return ", ".join(parts)


def count_text(instance: Instance, sequence: Indexes) -> str:
    """How many different stops there are, and for a fleet how many routes."""
    stops = plural(len(stops_in(instance, sequence)), "stop")
    if not instance.rules.is_fleet:
        return stops
    return f"{plural(len(routes_in(instance, sequence)), 'route')}, {stops}"


def route_text(instance: Instance, route: Route) -> str:
    """A route's stops, load and cost, against the limits that it has."""
    rules, load, cost = instance.rules, load_text(route.load), length_text(instance, route.cost)
    if rules.capacity is not None:
        load += f" of {load_text(rules.capacity)}"
    if rules.max_route is not None:
        cost += f" of {length_text(instance, rules.max_route)}"
    measure = measure_name(instance) or "cost"
    return f"{plural(len(route.nodes), 'stop')}, load {load}, {measure} {cost}"


def route_lines(ring: Ring) -> list[str]:
    """The first few routes, each with its first few stops and who boards there."""
    lines = []
    for number, route in enumerate(ring.routes[:_ROUTES_SHOWN], 1):
        lines.append(f"Route {number}: {route_text(ring.instance, route)}")
        lines.append(f"  {_calls_text(route.stops, route.boarding)}")
    if len(ring.routes) > _ROUTES_SHOWN:
        lines.append(f"... and {plural(len(ring.routes) - _ROUTES_SHOWN, 'more route')}")
    return lines


def _calls_text(names: list[str], loads: list[float]) -> str:
    calls = [f"{name} ({load_text(load)})" for name, load in zip(names, loads, strict=True)]
    return " → ".join(calls if len(calls) <= _STOPS_SHOWN else [*calls[:_STOPS_SHOWN], "..."])


def within_text(ring: Ring, walk: float) -> str:
    """The share that a ring has within a walk."""
    share, whole = share_text(ring.share_within(walk)), weight_name(ring.instance)
    return f"{share} of {whole} within {walk_text(ring.instance, walk)}"


def walks_text(ring: Ring) -> str:
    """A ring's mean and longest walk."""
    mean, longest = (walk_text(ring.instance, each) for each in (ring.mean_walk, ring.longest_walk))
    text = f"mean walk {mean}, longest {longest}"
    if unknown := int(np.isinf(ring.walks).sum()):
        text += f" (without {plural(unknown, 'place')} with no known walk)"
    return text
