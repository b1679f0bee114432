"""Whether a fleet's routes can carry their riders, for `verify`: a second opinion on boarding."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ringstar_cli.errors import listing
from ringstar_cli.problem.instance import Instance
from ringstar_cli.problem.metrics import Floats

TOLERANCE = 1e-9  # relative, for fractional costs; whole ones must match exactly
_FLOW_UNITS = 2**30  # of all riders, where they are not whole people

Stops = NDArray[Any]


def broken_by_routes(instance: Instance, routes: list[Stops]) -> Iterator[str]:
    """The rules on how many routes there are, and on which of them call where."""
    rules = instance.rules
    if len(routes) > rules.most_vehicles:
        yield f"there are {len(routes)} routes, and the limit is {rules.most_vehicles}"
    if any(len(np.unique(route)) < len(route) for route in routes):
        yield "a route visits a node twice"
    elif routes and not rules.share_stops:
        shared = np.flatnonzero(np.bincount(np.concatenate(routes)) > 1)
        if names := [instance.labels[stop] for stop in shared if stop != rules.terminus]:
            yield f"several routes call at {listing(names)}"


def excesses(
    instance: Instance, routes: list[Stops], driving: Floats, riders: Floats
) -> Iterator[str]:
    """The limits that are passed, given what each route's legs and stops cost."""
    rules = instance.rules
    seats = np.full(len(routes), riders.sum() if rules.capacity is None else rules.capacity)
    if rules.max_route is not None:
        spare = rules.max_route * (1 + TOLERANCE) - driving
        for at in np.flatnonzero(spare < 0):
            yield f"route {at + 1} takes {driving[at]:.13g}, more than {rules.max_route:.13g}"
        if rules.boarding_cost:
            seats = np.minimum(seats, np.maximum(spare, 0) / rules.boarding_cost)
    if riders.any() and (left := _left_behind(instance, routes, seats, riders)):
        yield f"a weight of {left:.6g} finds no room on the routes, within their limits"


def _left_behind(instance: Instance, routes: list[Stops], seats: Floats, riders: Floats) -> float:
    """By a maximum flow: from a source to the stops, on to their routes, and to a sink."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    scale = 1.0
    if not instance.has_whole_weights or riders.sum() > _FLOW_UNITS:
        scale = _FLOW_UNITS / riders.sum()
    demand = np.floor(riders * scale)
    room = np.floor(np.minimum(seats * (1 + TOLERANCE) * scale, _FLOW_UNITS))
    room += 0 if scale == 1 else 1
    stops, vehicles = np.arange(instance.size), instance.size + np.arange(len(routes))
    source, sink, calls = vehicles[-1] + 1, vehicles[-1] + 2, np.concatenate(routes)
    tails = np.concatenate([np.full(len(stops), source), calls, vehicles])
    heads = np.concatenate(
        [stops, np.repeat(vehicles, list(map(len, routes))), np.full(len(routes), sink)]
    )
    widths = np.concatenate([demand, demand[calls], room]).astype(np.int32)
    graph = csr_array((widths, (tails.astype(np.int32), heads.astype(np.int32))), (sink + 1,) * 2)
    return float((demand.sum() - maximum_flow(graph, source, sink).flow_value) / scale)
