"""A solution is one sequence of nodes. The depot, repeated, parts it into routes.

One ring is the case with no repeat.
"""

from dataclasses import dataclass

import numpy as np

from ringstar_cli.problem.assignment import Indexes
from ringstar_cli.problem.directions import Directions
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats


@dataclass(frozen=True)
class Route:
    """One vehicle's stops in travel order, without the depot."""

    stops: list[str]
    nodes: list[int]  # 0-based positions among the sites
    boarding: list[float]  # per stop: the weight that gets on
    load: float
    cost: float  # its legs, with its stop and boarding costs


def routes_in(instance: Instance, sequence: Indexes) -> list[Indexes]:
    """The stops of each route, without the depot. The depot alone has no route."""
    parts = np.split(sequence, np.flatnonzero(sequence == instance.depot))
    routes = [part[part != instance.depot] for part in parts]
    return [route for route in routes if len(route)]


def path_of(instance: Instance, route: Indexes) -> Indexes:
    """A route as it is driven: with the depot at its start, its end, or both."""
    leaves = [instance.depot] if instance.rules.start is None else []
    returns = [instance.depot] if instance.rules.end is None else []
    return np.array([*leaves, *route.tolist(), *returns], np.intp)


def stops_in(instance: Instance, sequence: Indexes) -> Indexes:
    """In travel order, with the depot first, or last where the routes only end there.

    A fleet has each stop once, by its first call.
    """
    stops = sequence
    if instance.rules.is_fleet:
        stops = np.array(list(dict.fromkeys(sequence.tolist())), np.intp)
    return stops if instance.rules.start is None else np.roll(stops, -1)


def legs(instance: Instance, sequence: Indexes) -> tuple[Indexes, Indexes]:
    """Where each leg of all routes starts and ends."""
    starts, ends = sequence, np.roll(sequence, -1)
    if instance.rules.end is not None:
        is_driven = ends != sequence[0]
    elif instance.rules.start is not None:
        is_driven = starts != sequence[0]
    else:
        return starts, ends
    return starts[is_driven], ends[is_driven]


def approaches_along(
    instance: Instance, sequence: Indexes, directions: Directions | None
) -> tuple[Indexes, Indexes]:
    """The same as approaches, with each route in its best directions."""
    starts, ends = legs(instance, sequence)
    if directions is None or len(starts) == 0:
        return starts, ends
    is_at_depot = (starts[1:] == instance.depot) | (ends[:-1] == instance.depot)
    cuts = np.flatnonzero(is_at_depot & instance.rules.is_fleet) + 1
    paths = [
        directions.best(np.append(starts[route[0]], ends[route]), not instance.rules.is_open)
        for route in np.split(np.arange(len(starts)), cuts)
    ]
    return np.concatenate([it[:-1] for it in paths]), np.concatenate([it[1:] for it in paths])


def costs_along(instance: Instance, sequence: Indexes) -> Floats:
    """What each of those legs costs."""
    starts, ends = approaches_along(instance, sequence, instance.directions)
    if instance.directions is None:
        return instance.ring_costs(starts, ends)
    return instance.directions.costs[starts, ends]


def driving_cost(instance: Instance, sequence: Indexes) -> float:
    """The legs and the stop costs; `inf` if a link is missing."""
    return float(costs_along(instance, sequence).sum() + instance.stop_costs[sequence].sum())
