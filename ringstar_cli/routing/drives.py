"""The drives from stop to stop."""

from functools import partial

import numpy as np

from ringstar_cli.problem.metrics import Floats
from ringstar_cli.routing.bus import bus_approaches
from ringstar_cli.routing.networks import Network
from ringstar_cli.routing.osrm.answers import DISTANCE, DURATION
from ringstar_cli.routing.osrm.router import Router, Table, even_slices
from ringstar_cli.routing.osrm.service import Report
from ringstar_cli.routing.snapping import (
    DRIVING,
    Approaches,
    Marks,
    Points,
    off_network,
    warn_of_islands,
)

_FOR_A_BUS = ", or where a bus cannot turn round"


def drives_between(
    stops: Points, depot: int | None, network: Network, router: Router, report: Report
) -> Approaches:
    """A stop that is off the network has none. A warning names those out of the depot's reach."""
    table, size = partial(_table, router, report), len(stops.labels)
    if network.is_bus:
        drives = bus_approaches(stops.positions, router, network.at_kerb, table, report)
    else:
        costs, gaps, _ = table(stops.positions)
        drives = Approaches(stops.positions, np.zeros(0, np.intp), costs, gaps)
    is_lost = off_network(stops, drives.gaps, DRIVING, network, router)
    stop_of, costs = np.append(np.arange(size), drives.two_way), drives.costs
    costs[:, is_lost[stop_of], :] = costs[:, :, is_lost[stop_of]] = np.inf
    costs[:, np.arange(len(stop_of)), np.arange(len(stop_of))] = 0
    if np.isinf(costs[0]).any():
        is_cut_off = ~_on_mainland(np.isfinite(costs[0]), stop_of, depot) & ~is_lost
        warn_of_islands(stops, is_cut_off, DRIVING, _FOR_A_BUS if network.is_bus else "")
    return drives


def _table(router: Router, report: Report, points: Floats) -> Table:
    """Seconds and metres between all points."""
    size = len(points)
    costs, gaps = np.empty((2, size, size)), np.zeros(size)
    for rows in even_slices(size, router.side):
        report("Routing the drives", rows.start / size)
        costs[:, rows], gaps[rows], _ = router.table(points[rows], points, [DURATION, DISTANCE])
    return Table(costs, gaps, gaps)


def _on_mainland(leads: Marks, stop_of: np.ndarray, depot: int | None) -> Marks:
    """The stops in the depot's part of the network; if it is alone there, in the largest part."""
    from scipy.sparse.csgraph import connected_components

    _, parts = connected_components(leads, connection="strong")
    sizes = np.bincount(parts)
    mainland = parts[stop_of == depot]
    if sizes[mainland].max(initial=0) <= 1:
        mainland = sizes.argmax()
    return np.bincount(stop_of, np.isin(parts, mainland)) > 0
