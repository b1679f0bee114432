"""A route stop by stop: each leg's cost, and the running total."""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.front import reported
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.journey import leg_lengths
from ringstar_cli.problem.metrics import Floats
from ringstar_cli.problem.ring import Ring
from ringstar_cli.problem.routes import Route, costs_along, path_of


@dataclass(frozen=True, eq=False)
class Calls:
    """From end to end, the depot included. The last departure is the route's cost."""

    ring: Indexes  # the route as a solution of its own, which has the depot first
    nodes: Indexes
    boarding: Floats
    legs: Floats  # from each call to the next
    arrivals: Floats  # the running total
    departures: Floats  # the same after the stop and boarding costs


def calls_of(instance: Instance, route: Route) -> Calls:
    """One route's calls."""
    ring = np.array([instance.depot, *route.nodes], np.intp)
    nodes = path_of(instance, ring[1:])
    boarding = np.zeros(len(nodes))
    boarding[nodes != instance.depot] = route.boarding
    legs = costs_along(instance, ring)
    stays = instance.stop_costs[nodes] + (instance.rules.boarding_cost or 0) * boarding
    arrivals = np.append(0, np.cumsum(stays[:-1] + legs))
    return Calls(ring, nodes, boarding, legs, arrivals, arrivals + stays)


@dataclass(frozen=True)
class Onward:
    """The leg that leaves a stop, if one does, and its route's running total after both."""

    leg: float | None
    km: float | None  # along the streets, where that is known
    total: float


def onward_of(ring: Ring) -> list[Onward]:
    """For each of a ring's nodes. A route's last total is its cost."""
    instance, found = ring.instance, list[Onward]()
    for route in ring.routes:
        calls = calls_of(instance, route)
        if instance.rules.start is not None:  # the depot is listed first, but nothing leaves it
            found.append(Onward(None, None, 0.0))
        legs, totals = reported(calls.legs).tolist(), reported(calls.arrivals[1:]).tolist()
        found += map(Onward, legs, _kilometres(instance, calls), totals)
        if instance.rules.end is not None:
            found.append(Onward(None, None, route.cost))
    return found or [Onward(None, None, 0.0)]


def _kilometres(instance: Instance, calls: Calls) -> list[float | None]:
    if (metres := leg_lengths(instance, calls.ring)) is None:
        return [None] * len(calls.legs)
    return [round(each / 1000, 4) if np.isfinite(each) else None for each in metres.tolist()]
