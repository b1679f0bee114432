"""The stops of a ring or a plan as its tables and files list them: a row for each call."""

from typing import NamedTuple

import numpy as np

from ringstar_cli.planning.calls import Onward, onward_of
from ringstar_cli.problem.ring import Ring


class StopRow(NamedTuple):
    """One vehicle at one stop. A fleet's depot is listed once, with no route and no order."""

    node: int
    route: int | None  # from 1
    order: int | None  # on its route, from 1
    load: float  # who boards; at the depot, who walks there
    onward: Onward


def stop_rows(ring: Ring) -> list[StopRow]:
    """In travel order, route after route. Everyone is in the load of just one row."""
    rules, depot, onward = ring.instance.rules, ring.instance.depot, onward_of(ring)
    walking = float(ring.site_loads[depot])
    if not rules.is_fleet:
        calls = list(zip(ring.nodes.tolist(), onward, strict=True))
        if rules.start is not None:
            calls = [*calls[1:], (depot, Onward(None, None, ring.ring_cost))]
        loads = dict(enumerate(ring.site_loads.tolist()))  # a loop may call twice
        return [
            StopRow(node, 1, order, loads.pop(node, 0.0), leg)
            for order, (node, leg) in enumerate(calls, 1)
        ]
    legs = (onward[at] for at in np.flatnonzero(ring.nodes != depot))
    rows = [
        StopRow(node, number, order, load, next(legs))
        for number, route in enumerate(ring.routes, 1)
        for order, (node, load) in enumerate(zip(route.nodes, route.boarding, strict=True), 1)
    ]
    at_depot = StopRow(depot, None, None, walking, Onward(None, None, 0.0))
    return [at_depot, *rows] if rules.start is None else [*rows, at_depot]
